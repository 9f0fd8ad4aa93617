"""`taryfa read`: a document as the parsers get to see it."""

import re
from pathlib import Path

import click

from extractor.batch.pools.interface import LocalPool, usable_cores
from extractor.batch.scheduler import Run
from extractor.batch.single import read_pages
from extractor.cli.options.reading import reading_options
from extractor.cli.views.terminal import say, warn
from extractor.errors import RequestError
from extractor.layout.render import render_pages
from extractor.read.opening import naming, readable_name
from extractor.read.options import ReadOptions


@click.command("read")
@click.argument("file", type=click.Path(readable=False, path_type=Path))
@click.option("--pages", metavar="3,8-9", help="Only these pages.")
@click.option("--no-cache", is_flag=True, help="Neither use nor keep scanned pages that were read before.")
@reading_options
def command(file: Path, pages: str | None, no_cache: bool, options: ReadOptions) -> None:
    """Print the text of any document, with its tables as tab-separated rows."""
    numbers = [] if pages is None else _page_numbers(pages, options.limits.pages)
    read = read_pages(file, numbers, Run(LocalPool(usable_cores()), options, cache=not no_cache, tell=warn))
    with naming(file):
        say(render_pages(read).rstrip("\n"))
    for page in read:
        if page.problem:
            warn(f"{readable_name(file)}: page {page.number}: {page.problem}")


def _page_numbers(text: str, limit: int) -> list[int]:
    numbers: set[int] = set()
    for part in text.split(","):
        span = re.fullmatch(r"\s*([0-9]{1,9})\s*(?:[-–]\s*([0-9]{1,9})\s*)?", part)
        first, last = (int(span[1]), int(span[2] or span[1])) if span else (0, 0)
        if not 1 <= first <= last:
            raise RequestError(f"--pages {text}: is not a list of pages. Write it as 3,8-9, counting from 1.")
        numbers.update(range(first, min(last, first + limit) + 1))
    return sorted(numbers)
