"""`taryfa extract`: decisions from files and folders."""

from collections.abc import Sequence
from pathlib import Path

import click

from extractor.batch.folder_run import Ended, extract_archive
from extractor.batch.inputs import SUMMARY_NAME, Found, Input, find_inputs
from extractor.batch.output_folder import open_folder
from extractor.batch.scheduler import Run
from extractor.batch.summary import Summary, counted
from extractor.cli.options.workers import StartRun, extracted_with_progress, run_options
from extractor.cli.views.progress import show_progress
from extractor.cli.views.terminal import say, warn
from extractor.errors import InputError, TaryfaError
from extractor.read.opening import readable_name
from extractor.store.atomic import write_atomically

_INTERRUPTED = 130  # as shells report Ctrl-C


@click.command("extract")
@click.argument("paths", nargs=-1, required=True, metavar="PATH...", type=click.Path(readable=False, path_type=Path))
@click.option("--out", metavar="DIR", type=click.Path(readable=False, path_type=Path), help="Write the results here.")
@run_options
def command(paths: Sequence[Path], out: Path | None, start_run: StartRun) -> None:
    """Read decisions from text, PDFs, scans, Word files and ZIPs, or from folders of them.

    With --out, each decision becomes a JSON file, and running the same command again does only what is left.
    Without it, each decision is printed.
    """
    found = find_inputs(paths, out)
    if not found.inputs:
        raise InputError(f"{readable_name(paths[0])}: holds no documents. Give PDFs, scans, Word or text files.")
    try:
        with start_run() as run:
            summary = _write(found, out, run) if out else _print(found.inputs, run)
    except KeyboardInterrupt:
        warn("Stopped. Run the same command again to go on from here." if out else "Stopped.")
        raise SystemExit(_INTERRUPTED) from None
    for cause in summary.causes:
        warn(f"Error: {cause}")
    raise SystemExit(summary.exit_code)


def _write(found: Found, out: Path, run: Run) -> Summary:
    summary = Summary(found.passed_over)
    earlier = 0
    with open_folder(out, run.options, warn) as folder:
        with show_progress(found.inputs) as progress:

            def on_end(ended: Ended) -> None:
                nonlocal earlier
                earlier += ended.earlier
                summary.add(ended.outcome)
                progress.end(ended.file, _state(ended), earlier=ended.earlier)

            extract_archive(found.inputs, folder, run, progress.advance, on_end)
        write_atomically(out / SUMMARY_NAME, summary.text().encode(errors="replace"))
    if summary.files or len(found.inputs) > 1:
        say(summary.totals)
    if earlier:
        say(f"{counted(earlier, 'file')} had been done by an earlier run.")
    if summary.files:
        say(f"Results and {SUMMARY_NAME} are in {readable_name(out)}")
    return summary


def _state(ended: Ended) -> str:
    if isinstance(ended.outcome, TaryfaError):
        return "failed"
    alone = Summary([])
    alone.add(ended.outcome)
    return "already done" if ended.earlier else alone.figures


def _print(inputs: Sequence[Input], run: Run) -> Summary:
    """File by file, in their order."""
    from extractor.cli.views.decision import show_decision

    summary = Summary([])
    for file in inputs:
        ((_, outcome),) = extracted_with_progress([file], run)
        if isinstance(outcome, TaryfaError):
            summary.add(outcome)
            continue
        for decision in outcome:
            if summary.decisions:
                say()
            summary.decisions += 1
            show_decision(decision)
    return summary
