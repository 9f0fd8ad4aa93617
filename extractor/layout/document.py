"""What the parsers get: paragraphs and tables, each in its clause."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from enum import Enum, auto
from functools import cached_property

from extractor.layout.span import Span
from extractor.read.page import Page

MOST_COLUMNS = 40  # anything wider is read as text, so that its amounts are still reported
_TITLE_LENGTH = 160


class Cover(Enum):
    """Why an empty cell may belong to a merged one."""

    ABOVE = auto()  # the file cannot mark merged cells, and this is the nearest one above
    CENTRED = auto()  # a neighbour is centred on a run of rows that includes this one
    DOUBTFUL = auto()  # the layout allows more than one reading


@dataclass(eq=False)
class Cell:
    """A merged cell is one object, in each place that it spans."""

    span: Span = field(default_factory=Span)
    doubtful: bool = False  # its row or column is not certain
    covered_by: "Cell | None" = None
    cover: Cover = Cover.ABOVE
    packed: bool = False  # it holds the figures of the columns that it spans, and nothing shows whose each is

    def merged(self) -> "Cell":
        """The cell as read where an empty one means "merged"."""
        if self.span or self.covered_by is None:
            return self
        return Cell(self.covered_by.span, doubtful=self.cover is Cover.DOUBTFUL)


@dataclass(eq=False)
class Matrix:
    """A table's cells before its headings are told from its body."""

    rows: list[list[Cell]]
    spans_known: bool
    centres: list[float] = field(default_factory=list)  # of the columns, where alignment alone found them

    @property
    def span(self) -> Span:
        return Span.join(cell.span for cell in dict.fromkeys(cell for row in self.rows for cell in row))


@dataclass(eq=False)
class ClauseNode:
    number: str = ""  # as it would be cited: "4.3.9", "II.3", "8.2 a)"
    parent: "ClauseNode | None" = None
    is_list_item: bool = False
    page: int = 1
    lead: Span = field(default_factory=Span)  # its first paragraph
    range_from: str = ""  # its text may be that of any clause from this one on

    @cached_property
    def title(self) -> Span:
        return self.lead.cut(0, _TITLE_LENGTH)

    @property
    def citation(self) -> str:
        return f"{self.range_from}–{self.number}" if self.range_from else self.number

    def ancestors(self) -> Iterator["ClauseNode"]:
        clause = self.parent
        while clause is not None:
            yield clause
            clause = clause.parent


@dataclass(eq=False)
class Paragraph:
    lines: list[Span]
    clause: ClauseNode = field(default_factory=ClauseNode)

    @cached_property
    def span(self) -> Span:
        return Span.join(self.lines)


@dataclass(eq=False)
class Row:
    cells: list[Cell]
    bands: list[Span]  # the band rows right above its group of rows, nearest first
    earlier_bands: list[Span]  # those before, which may still hold where bands are nested

    @property
    def span(self) -> Span:
        return Span.join(cell.span for cell in dict.fromkeys(self.cells))


@dataclass(eq=False)
class Table:
    headings: list[list[Span]]  # for each column, from the lowest up
    rows: list[Row]
    clause: ClauseNode = field(default_factory=ClauseNode)

    @cached_property
    def heading(self) -> Span:
        return Span.join(dict.fromkeys(span for column in self.headings for span in reversed(column)))


@dataclass(eq=False)
class LooseRow:
    span: Span
    bands: list[Span]
    above: list[Span] = field(default_factory=list)  # the other lines of cells that hold two figures
    below: list[Span] = field(default_factory=list)


@dataclass(eq=False)
class LooseTable:
    """A table in OCR text: spaces between the cells, and nothing at all for an empty one."""

    heading_lines: list[Span]
    rows: list[LooseRow]
    clause: ClauseNode = field(default_factory=ClauseNode)

    @cached_property
    def heading(self) -> Span:
        return Span.join(self.heading_lines)


Block = Paragraph | Table | LooseTable


@dataclass(eq=False)
class Document:
    """One decision. A tariff without its decision has only an annex."""

    pages: list[Page]
    letterhead: list[Span]
    operative: list[Block]
    reasons: Span
    annex: list[Block]
    clauses: list[ClauseNode]
    bulletin_heads: list[Span]
    asides: list[Span]  # slanted or sideways text, such as stamps
    has_decision: bool


def text_of(blocks: list[Block]) -> Span:
    return Span.join(block.span for block in blocks if isinstance(block, Paragraph))
