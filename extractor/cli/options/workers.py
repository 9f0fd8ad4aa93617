"""The options that say where many documents are read: --jobs, --no-cache and --scheduler."""

import functools
from collections.abc import Callable, Iterator, Sequence
from typing import TYPE_CHECKING, Any

import click

from extractor.batch.inputs import Input
from extractor.batch.pools.interface import LocalPool, Pool, usable_cores
from extractor.batch.scheduler import Run
from extractor.cli.options.reading import reading_options
from extractor.cli.views.progress import show_progress
from extractor.cli.views.terminal import warn
from extractor.read.options import ReadOptions

if TYPE_CHECKING:
    from extractor.batch.each_file import Extracted

StartRun = Callable[[], Run]


def run_options(function: Callable[..., None]) -> Callable[..., None]:
    """Adds them and the reading options to a command, which gets one argument for all: `start_run`."""

    @click.option(
        "--jobs", "-j", metavar="N", type=click.IntRange(min=1), help="Pages read at once.  [default: all cores]"
    )
    @click.option("--no-cache", is_flag=True, help="Neither use nor keep scanned pages that were read before.")
    @click.option("--scheduler", metavar="ADDRESS", help="Do the work on this Dask cluster.")
    @reading_options
    @functools.wraps(function)
    def with_run(*, jobs: int | None, no_cache: bool, scheduler: str | None, options: ReadOptions, **rest: Any) -> None:
        function(start_run=lambda: Run(_pool(jobs, scheduler), options, cache=not no_cache, tell=warn), **rest)

    return with_run


def _pool(jobs: int | None, scheduler: str | None) -> Pool:
    if scheduler:
        from extractor.batch.pools.cluster import ClusterPool

        return ClusterPool(scheduler, warn)
    return LocalPool(jobs or usable_cores())


def extracted_with_progress(inputs: Sequence[Input], run: Run) -> Iterator["Extracted"]:
    from extractor.batch.each_file import extract_each  # loads pydantic, which a bulk run does without

    with show_progress(inputs) as progress:
        for file, outcome in extract_each(inputs, run, progress.advance):
            progress.end(file, "read" if isinstance(outcome, list) else "failed")
            yield file, outcome
