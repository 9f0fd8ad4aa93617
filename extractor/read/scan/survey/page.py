"""Everything that can be known of a level page before a letter of it is read."""

from typing import NamedTuple

from extractor.read.scan.pixels import PAPER, PixelRect, Pixels, find_blots, ink_of
from extractor.read.scan.survey.lying import LyingText, find_lying_text
from extractor.read.scan.survey.rows import find_rows
from extractor.read.scan.survey.rules import Segment, erase_rules, find_rules, scraps_of_rules
from extractor.read.scan.survey.strips import Strip, StripRow
from extractor.read.scan.survey.tables import Pane, TableFrame, find_tables


class SheetSurvey(NamedTuple):
    tables: list[TableFrame]
    cells: dict[Pane, list[StripRow]]
    rows: list[StripRow]  # outside the tables
    rules: list[Segment]  # level, and outside the tables
    lying: list[LyingText]  # left out of all the above, to be turned and surveyed by itself
    stamps: list[PixelRect]

    @property
    def strips(self) -> list[Strip]:
        return [strip for rows in (*self.cells.values(), self.rows) for row in rows for strip in row]


def survey_page(grey: Pixels) -> SheetSurvey:
    blots = find_blots(ink_of(grey))
    ruling = find_rules(grey, blots)
    tables = find_tables(ruling) if ruling else []
    if ruling:
        grey = erase_rules(grey, ruling, [pane.rect for table in tables for pane in table.panes])
        blots = find_blots(ink_of(grey))
    if lying := find_lying_text(blots, tables):
        grey = _blanked(grey, [text.rect for text in lying])
        blots = find_blots(ink_of(grey))
        tables = [table for table in tables if not any(text.rect.holds(table.rect) for text in lying)]
    panes = [pane for table in tables for pane in table.panes]
    cells = [pane.rect for pane in panes]
    scraps = scraps_of_rules(blots, ruling, cells) if ruling else blots.area == 0
    (*in_cells, rows), stamps = find_rows(grey, blots, scraps, cells)
    taken = [table.rect for table in tables] + [text.rect for text in lying]
    rules = [rule for rule in ruling.level if not any(map(rule.lies_in, taken))] if ruling else []
    return SheetSurvey(tables, dict(zip(panes, in_cells, strict=True)), rows, rules, lying, stamps.places)


def survey_cutting(grey: Pixels) -> SheetSurvey:
    """A cutting is taken as one cell."""
    height, width = grey.shape
    pane = Pane(0, 0, 1, 1, PixelRect(0, 0, width, height))
    blots = find_blots(ink_of(grey))
    return SheetSurvey([], {pane: find_rows(grey, blots, blots.area == 0, [pane.rect])[0][0]}, [], [], [], [])


def _blanked(grey: Pixels, rects: list[PixelRect]) -> Pixels:
    blanked = grey.copy()
    for rect in rects:
        rect.of(blanked)[:] = PAPER
    return blanked
