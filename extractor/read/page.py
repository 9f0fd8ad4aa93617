"""The one shape in which text, PDF and scan reach the layout stage.

Positions are on the upright, straightened page, from its top left corner: in points for PDFs and scans,
and in characters and lines for plain text.
"""

from dataclasses import dataclass
from enum import StrEnum

from extractor.model import Box, Reading


class Medium(StrEnum):
    TEXT = "text"
    DIGITAL = "digital"
    SCAN = "scan"


class Trust(StrEnum):
    EXACT = "exact"  # taken from the file's own characters
    AGREED = "agreed"  # independent readings of a scan agree
    SINGLE = "single"  # read once: good for wording, never for a figure
    DISPUTED = "disputed"  # the readings differ, or a mark may have been lost
    OBSCURED = "obscured"  # under a stamp or a signature
    CORRECTED = "corrected"  # written beside a figure that is struck through


@dataclass(frozen=True, slots=True)
class Word:
    """Characters without a space. Raised ones are written as such, on their word: `m³/h`, `103,31¹`, `0,2456¹⁾`."""

    text: str
    left: float
    top: float
    right: float
    bottom: float
    box: Box | None = None
    line: int | None = None
    trust: Trust = Trust.EXACT
    readings: tuple[Reading, ...] = ()
    struck: bool = False  # a line runs through it, so the layout stage deletes it


@dataclass(frozen=True, slots=True)
class TextLine:
    """The words on one baseline, left to right, across the whole page: a row of an unruled table is one line."""

    words: tuple[Word, ...]

    @property
    def text(self) -> str:
        return " ".join(word.text for word in self.words)


@dataclass(frozen=True, slots=True)
class GridCell:
    row: int
    column: int
    words: tuple[Word, ...]  # in reading order
    rows: int = 1
    columns: int = 1
    width: float = 0  # between its rules, where that is known: it tells a wrapped line from one that was ended
    box: Box | None = None


@dataclass(frozen=True, slots=True)
class Grid:
    """A table whose rows and columns the file marks, by rules both ways or by tabs. Empty cells are listed too."""

    cells: tuple[GridCell, ...]
    spans_known: bool = True  # tabs cannot tell a merged cell from an empty one


def words_of(block: TextLine | Grid) -> tuple[Word, ...]:
    return block.words if isinstance(block, TextLine) else tuple(word for cell in block.cells for word in cell.words)


@dataclass(frozen=True, slots=True)
class Rule:
    """A horizontal rule outside any grid, such as one between the rows of a table that has no upright rules."""

    left: float
    right: float
    y: float
    box: Box | None = None


@dataclass(frozen=True, slots=True)
class Page:
    number: int
    medium: Medium
    blocks: tuple[TextLine | Grid, ...] = ()  # from the top down
    rules: tuple[Rule, ...] = ()
    turn: int = 0  # degrees clockwise by which the page was turned to be read
    problem: str = ""  # why the page, or a part of it, could not be read
    asides: tuple[TextLine, ...] = ()  # stamps, watermarks and notes in the margin: slanted or sideways, in no block
    stamps: tuple[Box, ...] = ()  # where a scan has a stamp or a signature
