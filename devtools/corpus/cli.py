"""`python -m devtools.corpus`. Only the commands that extract load the reader."""

import sys
from collections.abc import Iterator, Sequence
from dataclasses import replace
from hashlib import sha256
from itertools import product
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NoReturn

import click

from devtools.corpus.baselines import REAL_BULLETINS, SIMULATED_SCANS
from devtools.corpus.fresh import with_fresh_figures
from devtools.corpus.media import MEDIA, build
from devtools.corpus.specimens import GOLDEN, Specimen, golden_path, load_specimens
from devtools.corpus.style import Rules
from extractor.cli.errors import ReportingGroup
from extractor.cli.options.reading import reading_options
from extractor.cli.views.terminal import say, warn
from extractor.read.options import ReadOptions
from extractor.store.atomic import write_atomically
from extractor.store.golden import golden_bytes
from extractor.store.results import GOLDEN_SUFFIX

_names = click.argument("names", nargs=-1)
_fresh_figures = click.option("--fresh-figures", is_flag=True, help="Give each decision other figures, by the seed.")
_rules = click.option("--rules", type=click.Choice(Rules, False), help="One table style, in place of the seed's.")


@click.group(cls=ReportingGroup, context_settings={"help_option_names": ["-h", "--help"]})
def main() -> None:
    """Typeset, scan and score the invented decisions. NAMES are those in corpus/decisions; none means all."""


@main.command("build")
@_names
@click.option("--medium", "media", type=click.Choice(MEDIA), multiple=True, default=["digital"], help="Repeatable.")
@click.option("--seed", default=0, show_default=True, help="Decides the style, the damage and any fresh figures.")
@_fresh_figures
@_rules
@click.option("--out", type=click.Path(file_okay=False, path_type=Path), required=True, help="The folder to write to.")
def _build(
    names: Sequence[str], media: Sequence[str], seed: int, fresh_figures: bool, rules: Rules | None, out: Path
) -> None:
    """Write decisions as text, PDFs or simulated scans, with their golden JSON."""
    for specimen in _specimens(names, seed, fresh_figures):
        paths = [build(specimen, medium, seed, out, rules) for medium in media]
        golden = specimen.golden
        if not golden.case_number:  # then only a file's hash leads to its golden JSON
            golden = golden.model_copy(
                update={"source_sha256": tuple(sha256(p.read_bytes()).hexdigest() for p in paths)}
            )
        write_atomically(out / f"{specimen.name}{GOLDEN_SUFFIX}", golden_bytes(golden))
        say("\n".join(map(str, paths)))


@main.command("score")
@_names
@click.option("--medium", "media", type=click.Choice(MEDIA), multiple=True, default=["text"], help="Repeatable.")
@click.option("--seed", "seeds", type=int, multiple=True, default=[0], help="Repeatable. The default is 0.")
@_fresh_figures
@_rules
@click.option("--show", is_flag=True, help="List each figure that is not right.")
@click.option("--jobs", type=click.IntRange(min=1), default=1, help="Pages to read at once.")
@click.option("--no-cache", is_flag=True, help="Read every page again.")
@click.option("--out", type=click.Path(file_okay=False, path_type=Path), help="Keep the documents in this folder.")
@reading_options
def _score(
    names: Sequence[str],
    media: Sequence[str],
    seeds: Sequence[int],
    fresh_figures: bool,
    rules: Rules | None,
    show: bool,
    jobs: int,
    no_cache: bool,
    out: Path | None,
    options: ReadOptions,
) -> None:
    """Build, extract and compare with golden JSON. Exits 1 if any figure is wrong."""
    from devtools.corpus.scores import HEADING, Score, markdown_table, score_file
    from extractor.regression.verdicts import Verdict

    scores: dict[str, list[Score]] = {medium: [] for medium in media}
    say(HEADING)
    with TemporaryDirectory() as scratch:
        for medium, seed in product(scores, seeds):
            for specimen in _specimens(names, seed, fresh_figures):
                path = build(specimen, medium, seed, (out or Path(scratch)) / f"seed-{seed}", rules)
                its_options = replace(options, sectors=specimen.sectors)
                score = score_file(path, specimen.golden, its_options, jobs=jobs, cache=not no_cache)
                scores[medium].append(score)
                say(score.line(f"{path.name} (seed {seed})" if len(seeds) > 1 else path.name, show_misses=show))
    say()
    say(markdown_table(scores))
    sys.exit(any(score.counts[Verdict.WRONG] for own in scores.values() for score in own))


@main.command("rewrite-baseline")
@click.option("--jobs", type=click.IntRange(min=1), help="Pages to read at once.  [default: all cores]")
def _rewrite_baseline(jobs: int | None) -> None:
    """Accept today's verdicts on corpus/scans and the real bulletins. Always exits 1, so as not to pass for a test."""
    for corpus in (SIMULATED_SCANS, REAL_BULLETINS):
        if corpus.documents.is_dir():
            corpus.accept(*(["--jobs", str(jobs)] if jobs else []))
        else:
            warn(f"{corpus.documents} is not there, so {corpus.baseline.name} stays as it is.")
    _never_pass(SIMULATED_SCANS.baseline.parent)


@main.command("rewrite-golden")
@click.argument("names", nargs=-1, required=True)
def _rewrite_golden(names: Sequence[str]) -> None:
    """Take the trusted figures of the named texts into their golden JSON. Always exits 1, like rewrite-baseline."""
    from devtools.corpus.relabel import with_extracted_figures

    for specimen in load_specimens(names):
        golden = with_extracted_figures(specimen)
        say(f"{specimen.name}: {len(set(golden.figures) - set(specimen.golden.figures))} figures changed or added")
        write_atomically(golden_path(specimen.name), golden_bytes(golden))
    _never_pass(GOLDEN)


def _never_pass(path: Path) -> NoReturn:
    warn(f"Rewrote {path}. Check `git diff` against the documents before you commit it.")
    sys.exit(1)


def _specimens(names: Sequence[str], seed: int, fresh_figures: bool) -> Iterator[Specimen]:
    for specimen in load_specimens(names):
        yield with_fresh_figures(specimen, seed) if fresh_figures else specimen
