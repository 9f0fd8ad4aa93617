"""A decision's plain text as blocks to typeset: paragraphs, tables with their merged cells, and page breaks."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby
from typing import NamedTuple

from devtools.corpus.markdown import without_markdown

NUMBERED = re.compile(r"(\d+(\.\d+)*[.)]|[a-z]\)|[-•]) ")
_PAGE_NUMBER = re.compile(r"[-–] ?\d+ ?[-–]|Strona \d+( [z/] \d+)?")
_FULL_LINE = range(62, 121)  # characters
_PAGE_BREAK = re.compile(r"\f|\n{4,}")
_ALIGNED_BY_SPACES = re.compile(r"\S {3,}\S")
_AMOUNT = re.compile(r"[\d ]+,\d+\S?")
_CHAPTER = re.compile(r"(\d{1,2}\.|[IVX]+\.|(Rozdział|Część|§) \S+) ")
_GROUP_SYMBOL = re.compile(r"\S{1,12}( ?[-–,] ?\S{1,12})*")
# In these columns an empty cell continues the one above. Elsewhere it is a blank.
_MERGES_DOWN = re.compile(
    r"[≤≥<>]|umown|roczn|przyłącz|ryczałt|zł/m\b(?!-)|\bmoc[ .]|ciśnieni|jednostka", re.IGNORECASE
)


class Span(NamedTuple):
    """A merged cell, with both ends included."""

    top: int
    left: int
    bottom: int
    right: int


@dataclass(frozen=True)
class Text:
    text: str

    @property
    def is_heading(self) -> bool:
        title = _CHAPTER.match(self.text) and not self.text.endswith((".", ":", ",", ";"))
        return len(self.text) < 110 and bool(title or (self.text.isupper() and not re.search(r"\d{4}", self.text)))


@dataclass(frozen=True)
class AlignedText:
    """A table that is already laid out with spaces."""

    lines: tuple[str, ...]


@dataclass(frozen=True)
class Grid:
    rows: tuple[tuple[str, ...], ...]

    @property
    def heading_rows(self) -> int:
        """The first row, and those below it that begin with an empty cell. None in a table that only runs on."""
        if any(map(_AMOUNT.fullmatch, self.rows[0])):
            return 0
        return next((index for index, row in enumerate(self.rows) if index and row[0]), 1)

    def is_band(self, index: int) -> bool:
        """A row that only names the gas kind or area of the rows below."""
        first, *others = self.rows[index]
        return bool(first) and not any(others) and not _GROUP_SYMBOL.fullmatch(first)

    @property
    def spans(self) -> list[Span]:
        return [span for span in (*self._heading_cells(), *self._body_cells()) if span[:2] != span[2:]]

    def _heading_cells(self) -> Iterator[Span]:
        """A heading takes the empty cells to its right that share its parent, and then the empty ones below."""
        rows = self.rows[: self.heading_rows]
        parents: list[Span | None] = [None] * len(self.rows[0])
        for top, row in enumerate(rows):
            above = list(parents)
            for left in (column for column, text in enumerate(row) if text):
                right, bottom = left, top
                while right + 1 < len(row) and not row[right + 1] and above[right + 1] == above[left]:
                    right += 1
                while bottom + 1 < len(rows) and not any(rows[bottom + 1][left : right + 1]):
                    bottom += 1
                span = Span(top, left, bottom, right)
                parents[left : right + 1] = [span] * (right + 1 - left)
                yield span

    def _body_cells(self) -> Iterator[Span]:
        width = len(self.rows[0])
        merging = [column for column in range(width) if self._merges_down(column)]
        for top in range(self.heading_rows, len(self.rows)):
            if self.is_band(top):
                yield Span(top, 0, top, width - 1)
                continue
            for column in (column for column in merging if self.rows[top][column]):
                bottom = top
                while bottom + 1 < len(self.rows) and not (self.rows[bottom + 1][column] or self.is_band(bottom + 1)):
                    bottom += 1
                yield Span(top, column, bottom, column)

    def _merges_down(self, column: int) -> bool:
        cells = [row[column] for row in self.rows]
        if column == 0 or any("przyłącz" in cell.lower() for cell in self.rows[0]):
            return True
        return any(map(_MERGES_DOWN.search, cells)) and not any(map(_AMOUNT.fullmatch, cells))


Block = Text | AlignedText | Grid


def parse_manuscript(text: str) -> list[list[Block]]:
    """The blocks of each part that begins a new page: after a form feed, or after three blank lines."""
    parts = [
        [block for paragraph in re.split(r"\n *\n", part) for block in _blocks(paragraph.split("\n"))]
        for part in _PAGE_BREAK.split(without_markdown(text))
    ]
    return [part for part in parts if part]


def _blocks(lines: list[str]) -> Iterator[Block]:
    for tabbed, group in groupby(filter(str.strip, lines), key=lambda line: "\t" in line):
        run = list(group)
        if tabbed and len(run) > 1:
            rows = [[cell.strip() for cell in line.split("\t")] for line in run]
            width = max(map(len, rows))
            yield Grid(tuple((*row, *[""] * (width - len(row))) for row in rows))
        elif sum(bool(_ALIGNED_BY_SPACES.search(line)) for line in run) > 1:
            yield AlignedText(tuple(run))
        else:
            yield from map(Text, _unwrapped(run))


def _unwrapped(lines: list[str]) -> list[str]:
    """Joins the lines of a paragraph that the text has already wrapped, and drops its page numbers."""
    paragraphs: list[str] = []
    continues = False
    for line in lines:
        words = " ".join(line.split())
        if continues and not NUMBERED.match(words):
            paragraphs[-1] += f" {words}"
        elif not _PAGE_NUMBER.fullmatch(words):
            paragraphs.append(words)
        continues = len(line) in _FULL_LINE and bool(paragraphs)
    return paragraphs
