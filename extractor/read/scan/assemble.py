"""Puts the words that were read into lines and grids, measured in points."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from extractor.read.page import Grid, GridCell, Medium, Page, Rule, TextLine, Trust, Word
from extractor.read.scan.pixels import LETTER
from extractor.read.scan.prepare.sheet import LevelSheet
from extractor.read.scan.survey.lying import LyingText
from extractor.read.scan.survey.page import SheetSurvey
from extractor.read.scan.survey.strips import Strip, StripRow
from extractor.read.scan.survey.tables import Pane, TableFrame
from extractor.read.scan.words.spans import WordSpan

_ILLEGIBLE = "\ufffd"
_WIDEST_NOTE = 5 * LETTER  # two lines along the margin


class ReadSheet(NamedTuple):
    sheet: LevelSheet
    survey: SheetSurvey
    spans: dict[Strip, list[WordSpan]]

    def point(self, dpi: float) -> float:
        """The size of one of its pixels."""
        return 72 / dpi / self.sheet.scale


def assemble(number: int, main: ReadSheet, lying: dict[LyingText, ReadSheet], dpi: float) -> Page:
    point = main.point(dpi)
    headings = {
        text.pane: _on_one_line(cell_words(read, dpi), text, point) for text, read in lying.items() if text.pane
    }
    placed = list(_blocks(main, headings, dpi))
    asides: list[TextLine] = []
    for text, read in lying.items():
        if text.pane:
            continue
        blocks = [block for _, block in sorted(_blocks(read, {}, dpi, text.rect.top * point), key=_height)]
        if text.rect.right - text.rect.left <= _WIDEST_NOTE:
            asides += [block for block in blocks if isinstance(block, TextLine)]
        else:
            # Where the sheet was turned for the sake of a table, what now lies on its side was printed upright.
            is_above = read.sheet.turn == 0 and _is_above(read, main)
            placed += [(-1 if is_above else text.rect.top, block) for block in blocks]
    rules = [
        Rule(rule.start * point, rule.end * point, rule.at * point, main.sheet.box(rule.rect))
        for rule in sorted(main.survey.rules, key=lambda rule: rule.at)
    ]
    in_order = tuple(block for _, block in sorted(placed, key=_height))
    stamps = tuple(map(main.sheet.box, main.survey.stamps))
    return Page(number, Medium.SCAN, in_order, tuple(rules), main.sheet.turn, asides=tuple(asides), stamps=stamps)


def cell_words(cutting: ReadSheet, dpi: float) -> list[Word]:
    return [word for rows in cutting.survey.cells.values() for word in _row_words(rows, cutting, dpi, 0)]


def _height(placed: tuple[float, TextLine | Grid]) -> float:
    return placed[0]


def _is_above(one: ReadSheet, other: ReadSheet) -> bool:
    """On the page as it was given."""
    tops = [min((read.sheet.box(strip.chain.rect).top for strip in read.spans), default=1) for read in (one, other)]
    return tops[0] < tops[1]


def _on_one_line(words: list[Word], text: LyingText, point: float) -> tuple[Word, ...]:
    """A cell's lying words take their places side by side, in the middle of its height."""
    left, top, right, bottom = (edge * point for edge in text.rect)
    step, middle, half = (right - left) / max(len(words), 1), (top + bottom) / 2, LETTER * point
    return tuple(
        replace(
            word, left=left + index * step, right=left + (index + 0.9) * step, top=middle - half, bottom=middle + half
        )
        for index, word in enumerate(words)
    )


def _blocks(
    read: ReadSheet, headings: dict[Pane, tuple[Word, ...]], dpi: float, drop: float = 0
) -> Iterator[tuple[float, TextLine | Grid]]:
    """Each with its height on the sheet. Their words are moved down by `drop` points."""
    for table in read.survey.tables:
        grid = _grid(table, read, headings, dpi, drop)
        if any(cell.words for cell in grid.cells):
            yield table.rect.top, grid
    for row in read.survey.rows:
        if legible := [strip for strip in row if any(span.text for span in read.spans[strip])]:
            yield row[0].chain.baseline, TextLine(_row_words([legible], read, dpi, drop))


def _grid(table: TableFrame, read: ReadSheet, headings: dict[Pane, tuple[Word, ...]], dpi: float, drop: float) -> Grid:
    cells = []
    for pane in table.panes:
        words = headings.get(pane) or _row_words(read.survey.cells[pane], read, dpi, drop)
        width = (pane.rect.right - pane.rect.left) * read.point(dpi)
        cells.append(GridCell(pane.row, pane.column, words, pane.rows, pane.columns, width, read.sheet.box(pane.rect)))
    return Grid(tuple(cells))


def _row_words(rows: list[StripRow], read: ReadSheet, dpi: float, drop: float) -> tuple[Word, ...]:
    """The words of a row share its top and bottom."""
    point = read.point(dpi)
    words = []
    for row in rows:
        main = max(row, key=lambda strip: strip.chain.width)
        top, bottom = ((main.chain.baseline + share * main.rise) * point + drop for share in (-1.1, 0.3))
        spans = [span for strip in row for span in read.spans[strip]]
        words += [word for span in spans for word in _words(span, read.sheet, point, top, bottom)]
    return tuple(words)


def _words(span: WordSpan, sheet: LevelSheet, point: float, top: float, bottom: float) -> list[Word]:
    """Usually one word, and more where the second reader saw spaces that the first had missed."""
    text, rect = span.text or _ILLEGIBLE, span.rect
    trust = span.trust if span.text or span.trust is Trust.OBSCURED else Trust.DISPUTED
    step = (rect.right - rect.left) / len(text)
    words, start, readings = [], 0, tuple(span.readings)
    for part in text.split(" "):
        left, right = rect.left + start * step, rect.left + (start + len(part)) * step
        box = sheet.box(rect._replace(left=round(left), right=round(right)))
        place = left * point, top, right * point, bottom
        words.append(Word(part, *place, box, trust=trust, readings=readings, struck=span.is_struck))
        start += len(part) + 1
    return [word for word in words if word.text]
