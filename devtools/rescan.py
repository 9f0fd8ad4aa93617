"""Scans a digital PDF in simulation, and compares its tables with the original's, cell by cell.

python -m devtools.rescan tariff.pdf --page 40 --page 41 --grade office --seed 7
"""

import io
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from enum import StrEnum
from pathlib import Path
from random import Random
from typing import NamedTuple

import click
import pypdfium2
from rapidfuzz.distance import Indel, Levenshtein

from devtools.corpus.scanner import GRADES, Grade, scan
from extractor.layout.build import items_to_parse
from extractor.layout.document import Matrix
from extractor.read.document import open_content
from extractor.read.options import ReadOptions
from extractor.read.page import Page, Trust

_ALIKE = 0.5  # less alike than this, two rows are not the same row
_SAME_WORDING = 0.9
_DASHES = str.maketrans("–—−", "---")


class CellOutcome(StrEnum):
    SAME = "same"
    FLAGGED = "flagged"
    LOST = "lost"  # its row was not found, or has other cells
    DIFFERENT = "different"


class _Entry(NamedTuple):
    text: str
    is_doubted: bool


class ComparedCell(NamedTuple):
    outcome: CellOutcome
    printed: str
    read: str


def compare_with_scan(pdf: bytes, grade: Grade, seed: int) -> list[ComparedCell]:
    """Each cell of the original that holds a digit."""
    return compare_tables(_read(pdf), _read(scan(pdf, grade, Random(seed))))


def compare_tables(original: Sequence[Page], scanned: Sequence[Page]) -> list[ComparedCell]:
    return [
        _compare(printed, read[column] if len(read) == len(row) else None, read)
        for row, read in _paired(_rows(original), _rows(scanned))
        for column, printed in enumerate(row)
        if any(map(str.isdigit, printed.text))
    ]


def _read(pdf: bytes) -> list[Page]:
    with open_content(io.BytesIO(pdf), "the PDF", ReadOptions()) as document:
        return [document.page(number) for number in range(1, document.page_count + 1)]


def _rows(pages: Sequence[Page]) -> list[list[_Entry]]:
    doubted = (Trust.DISPUTED, Trust.OBSCURED)
    return [
        [
            _Entry(cell.span.text, any(token.word.trust in doubted for token in cell.span.tokens))
            for cell in dict.fromkeys(row)
        ]
        for item in items_to_parse(pages)
        if isinstance(item, Matrix)
        for row in item.rows
    ]


def _paired(printed: list[list[_Entry]], read: list[list[_Entry]]) -> Iterator[tuple[list[_Entry], list[_Entry]]]:
    """Each printed row, with the row that was read in its place, or with none."""
    printed_texts, read_texts = (
        ["|".join(_plain(cell.text) for cell in row) for row in rows] for rows in (printed, read)
    )
    steps = Levenshtein.opcodes(printed_texts, read_texts)
    for step in steps:
        for index in range(step.src_start, step.src_end):
            if step.tag == "equal":
                yield printed[index], read[step.dest_start + index - step.src_start]
                continue
            nearby = range(max(step.dest_start - 3, 0), min(step.dest_end + 3, len(read)))
            likeness = [(Indel.normalized_similarity(printed_texts[index], read_texts[at]), at) for at in nearby]
            best, at = max(likeness, default=(0, 0))
            yield printed[index], read[at] if best >= _ALIKE else []


def _compare(printed: _Entry, read: _Entry | None, row: list[_Entry]) -> ComparedCell:
    if read is None:
        return ComparedCell(CellOutcome.LOST, printed.text, " | ".join(cell.text for cell in row))
    if read.is_doubted:
        return ComparedCell(CellOutcome.FLAGGED, printed.text, read.text)
    one, other = _plain(printed.text), _plain(read.text)
    same_digits = list(filter(str.isdigit, one)) == list(filter(str.isdigit, other))
    is_wording = sum(map(str.isalpha, one)) > 20 and Indel.normalized_similarity(one, other) >= _SAME_WORDING
    is_same = one == other or (same_digits and is_wording)
    return ComparedCell(CellOutcome.SAME if is_same else CellOutcome.DIFFERENT, printed.text, read.text)


def _plain(text: str) -> str:
    return "".join(text.split()).translate(_DASHES)


def excerpt(path: Path, pages: Sequence[int]) -> bytes:
    """The chosen pages, or all of them."""
    output = io.BytesIO()
    with pypdfium2.PdfDocument(path) as whole, pypdfium2.PdfDocument.new() as part:
        part.import_pages(whole, [number - 1 for number in pages] or None)
        part.save(output)
    return output.getvalue()


@click.command(help=__doc__)
@click.argument("pdf", type=click.Path(exists=True, dir_okay=False, path_type=Path))
@click.option("--page", "pages", type=click.IntRange(1), multiple=True, help="Only this page. May be repeated.")
@click.option("--grade", type=click.Choice(list(GRADES)), default="office", show_default=True)
@click.option("--seed", type=int, default=1, show_default=True)
@click.option("--stamps/--no-stamps", default=True, help="Whether pages are stamped before they are scanned.")
def main(pdf: Path, pages: tuple[int, ...], grade: str, seed: int, stamps: bool) -> None:
    chosen = GRADES[grade] if stamps else replace(GRADES[grade], stamped=0)
    cells = compare_with_scan(excerpt(pdf, pages), chosen, seed)
    for cell in cells:
        if cell.outcome is not CellOutcome.SAME:
            click.echo(f"{cell.outcome:10} “{cell.printed}” was read as “{cell.read}”")
    counts = Counter(cell.outcome for cell in cells)
    click.echo(", ".join(f"{counts[outcome]} {outcome}" for outcome in CellOutcome))


if __name__ == "__main__":
    main()
