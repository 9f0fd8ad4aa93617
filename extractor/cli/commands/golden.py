"""`taryfa golden`: draft golden files."""

from collections.abc import Sequence
from pathlib import Path

import click

from extractor.batch.summary import Summary, counted
from extractor.cli.options.documents import decisions_under
from extractor.cli.options.workers import StartRun, run_options
from extractor.cli.views.terminal import say, warn
from extractor.errors import InputError, TaryfaError
from extractor.model import Decision, Kind
from extractor.regression.drafts import Drafted, write_drafts
from extractor.store.golden import GoldenFolder


@click.command("golden")
@click.argument("paths", nargs=-1, required=True, metavar="PATH...", type=click.Path(readable=False, path_type=Path))
@click.option("--out", required=True, metavar="DIR", type=click.Path(path_type=Path), help="The golden folder.")
@run_options
def command(paths: Sequence[Path], out: Path, start_run: StartRun) -> None:
    """Write a draft golden file for each decision in results, documents or folders of either.

    A draft says that nobody has checked it. It serves `taryfa regress` at once, and confirms nothing for a bill until
    a person has reviewed it. A decision that has a golden file keeps it.
    """
    folder = GoldenFolder(out)
    if folder.problems:  # a broken file may be the one of any decision, which must not get a second
        raise InputError(folder.problems[0])
    decisions: list[Decision] = []
    failed = Summary([])
    for outcome in decisions_under(paths, start_run):
        if isinstance(outcome, TaryfaError):
            failed.add(outcome)
        else:
            decisions.append(outcome)
    drafts = sorted(write_drafts(decisions, folder), key=lambda each: each.decision.source.path)
    for drafted in drafts:
        say(_line(drafted))
    new = sum(drafted.is_new for drafted in drafts)
    say(f"{counted(new, 'draft')} written. {counted(len(drafts) - new, 'decision')} had a golden file already.")
    for cause in failed.causes:
        warn(f"Error: {cause}")
    raise SystemExit(failed.exit_code)


def _line(drafted: Drafted) -> str:
    decision = drafted.decision
    if not drafted.is_new:
        return f"{decision.source.document}: has {drafted.path}"
    flagged = sum(not figure.trusted for figure in decision.figures)
    hint = " It is no tariff of the sectors asked for: see --sector." if decision.kind is Kind.OTHER else ""
    figures = counted(len(decision.figures), "figure")
    return f"{decision.source.document}: drafted {drafted.path} with {figures}, {flagged} flagged.{hint}"
