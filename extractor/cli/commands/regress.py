"""`taryfa regress`: a corpus against its baseline."""

import json
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from pathlib import Path

import click

from extractor.cli.options.workers import StartRun, extracted_with_progress, run_options
from extractor.cli.views.regression import excerpts_from, show_regression
from extractor.cli.views.terminal import say, warn
from extractor.errors import InputError, RequestError
from extractor.regression.baseline import Baseline, load_baseline, save_baseline
from extractor.regression.changes import Regression, hold_against
from extractor.regression.measuring import corpus_files, measure
from extractor.regression.reports import as_html, as_json, as_junit
from extractor.store.atomic import write_atomically
from extractor.store.golden import open_golden_folder

_FILE = click.Path(dir_okay=False, readable=False, path_type=Path)


def _share(_context: click.Context, _option: click.Parameter, text: str) -> Fraction:
    with suppress(ValueError, ZeroDivisionError):
        share = Fraction(text.removesuffix("%").replace(",", ".")) / (100 if text.endswith("%") else 1)
        if 0 <= share <= 1:
            return share
    raise click.BadParameter(f"{text!r} is not a share. Write it as 0.01 or as 1%.")


@click.command("regress")
@click.argument("paths", nargs=-1, required=True, metavar="PATH...", type=click.Path(readable=False, path_type=Path))
@click.option("--golden", required=True, metavar="DIR", type=click.Path(path_type=Path), help="The golden files.")
@click.option("--baseline", required=True, metavar="FILE", type=_FILE, help="The verdicts that were last accepted.")
@click.option("--update", is_flag=True, help="Accept today's verdicts, and write them as the baseline.")
@click.option(
    "--allow-flags",
    metavar="SHARE",
    default="0",
    callback=_share,
    help="Let this share of the figures, such as 1%, go from right to flagged.",
)
@click.option("--junit", metavar="FILE", type=_FILE, help="Write JUnit XML here.")
@click.option("--html", metavar="FILE", type=_FILE, help="Write one page here, with a crop of each change.")
@click.option("--json", "wants_json", is_flag=True, help="Print one JSON object.")
@run_options
def command(
    paths: Sequence[Path],
    golden: Path,
    baseline: Path,
    update: bool,
    allow_flags: Fraction,
    junit: Path | None,
    html: Path | None,
    wants_json: bool,
    start_run: StartRun,
) -> None:
    """Extract documents, judge each figure by golden JSON, and list what was gained and lost since the baseline.

    Exits 1 if a figure was lost, or if a document is gone, is unreadable or has no golden file.
    """
    folder = open_golden_folder(golden, warn)
    accepted = _accepted(baseline, update)
    reports = [path for path in (junit, html) if path]
    _check_reports(reports, baseline)
    files = corpus_files(paths, golden, [baseline, *reports])
    with start_run() as run:
        today = replace(measure(extracted_with_progress(files, run), folder, accepted), readers=run.readers)
    if not files:
        today.problems[str(paths[0])] = f"{paths[0]}: holds no documents. Give PDFs, scans, Word or text files."
    regression = hold_against(accepted, today, allow_flags)
    updated = update and not today.problems
    if updated:
        save_baseline(today.as_baseline(), baseline)
    _write_reports(regression, junit, html)
    if wants_json:
        say(json.dumps(as_json(regression) | {"updated": updated}, indent=1))
    else:
        show_regression(regression, baseline if updated else None)
    if update and not updated:
        warn(f"Error: {baseline} was not written, since the corpus could not be judged in full.")
    raise SystemExit(0 if updated or regression.passed else 1)


def _accepted(path: Path, update: bool) -> Baseline:
    if path.exists():
        return load_baseline(path)
    if not update:
        raise InputError(f"{path}: there is no such baseline. Write it by running this with --update.")
    return Baseline(documents={})


def _check_reports(reports: Sequence[Path], baseline: Path) -> None:
    """A report replaces an earlier one, but never a document that was named by a slip."""
    for path in reports:
        is_other_file = path.is_file() and path.stat().st_size and not _begins_with_markup(path)
        if is_other_file or path.resolve() == baseline.resolve():
            raise RequestError(f"{path}: is not a report, and would be overwritten. Choose another name.")


def _begins_with_markup(path: Path) -> bool:
    with suppress(OSError), path.open("rb") as file:
        return file.read(1) == b"<"
    return False


def _write_reports(regression: Regression, junit: Path | None, html: Path | None) -> None:
    if junit:
        write_atomically(junit, as_junit(regression))
    if html:
        write_atomically(html, as_html(regression, excerpts_from(regression.today)))
