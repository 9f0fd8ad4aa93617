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
from extractor.read.page import Page
from extractor.store.atomic import write_atomically

_MOST_DRAWN_PAGES = 8


@click.command("read")
@click.argument("file", type=click.Path(readable=False, path_type=Path))
@click.option("--pages", metavar="3,8-9", help="Only these pages.")
@click.option("--no-cache", is_flag=True, help="Neither use nor keep scanned pages that were read before.")
@click.option(
    "--draw",
    metavar="OUT.png",
    type=click.Path(dir_okay=False, path_type=Path),
    help="Also draw what was found over the pages: rules, cells, clauses, stamps and doubted words.",
)
@reading_options
def command(file: Path, pages: str | None, draw: Path | None, no_cache: bool, options: ReadOptions) -> None:
    """Print the text of any document, with its tables as tab-separated rows."""
    if draw and draw.suffix.lower() != ".png":
        raise RequestError(f"--draw {draw}: is not the name of a PNG file. End it in .png.")
    if draw and draw.exists() and file.exists() and draw.samefile(file):
        raise RequestError(f"--draw {draw}: is the document itself. Choose another name.")
    numbers = [] if pages is None else _page_numbers(pages, options.limits.pages)
    read = read_pages(file, numbers, Run(LocalPool(usable_cores()), options, cache=not no_cache, tell=warn))
    with naming(file):
        say(render_pages(read).rstrip("\n"))
    for page in read:
        if page.problem:
            warn(f"{readable_name(file)}: page {page.number}: {page.problem}")
    if draw:
        _draw(file, read, draw, options)


def _draw(file: Path, pages: list[Page], out: Path, options: ReadOptions) -> None:
    from extractor.cli.views.overlay import DPI, overlay_png  # here, so that printing loads no image library
    from extractor.layout.overlay import outlines_of
    from extractor.read.picture import page_picture

    pictures = {page.number: page_picture(file, page.number, DPI) for page in pages[:_MOST_DRAWN_PAGES]}
    with naming(file):
        content = overlay_png(pictures, outlines_of(pages, options.limits.clause_depth))
    write_atomically(out, content)
    if len(pages) > len(pictures):
        warn(f"{out}: shows the first {len(pictures)} of {len(pages)} pages. Choose others with --pages.")


def _page_numbers(text: str, limit: int) -> list[int]:
    numbers: set[int] = set()
    for part in text.split(","):
        span = re.fullmatch(r"\s*([0-9]{1,9})\s*(?:[-–]\s*([0-9]{1,9})\s*)?", part)
        first, last = (int(span[1]), int(span[2] or span[1])) if span else (0, 0)
        if not 1 <= first <= last:
            raise RequestError(f"--pages {text}: is not a list of pages. Write it as 3,8-9, counting from 1.")
        numbers.update(range(first, min(last, first + limit) + 1))
    return sorted(numbers)
