"""`python -m corpus`."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

import click

from corpus.fresh import with_fresh_figures
from corpus.media import MEDIA, build
from corpus.specimens import Specimen, load_specimens
from corpus.style import Rules
from extractor.cli.terminal import say, warn
from extractor.errors import TaryfaError
from extractor.store.files import write_atomically
from extractor.store.golden import golden_bytes
from extractor.store.results import GOLDEN_SUFFIX

_names = click.argument("names", nargs=-1)
_fresh_figures = click.option("--fresh-figures", is_flag=True, help="Give each decision other figures, by the seed.")
_rules = click.option("--rules", type=click.Choice(Rules, False), help="One table style, in place of the seed's.")


class _Corpus(click.Group):
    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except TaryfaError as error:
            warn(f"Error: {error}")
            ctx.exit(error.exit_code)


@click.group(cls=_Corpus, context_settings={"help_option_names": ["-h", "--help"]})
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
        write_atomically(out / f"{specimen.name}{GOLDEN_SUFFIX}", golden_bytes(specimen.golden))
        for medium in media:
            say(str(build(specimen, medium, seed, out, rules)))


def _specimens(names: Sequence[str], seed: int, fresh_figures: bool) -> Iterator[Specimen]:
    for specimen in load_specimens(names):
        yield with_fresh_figures(specimen, seed) if fresh_figures else specimen
