"""A decision's figures arranged as tables. The terminal, the workbook and the web page all draw these."""

from collections.abc import Iterable, Iterator, Sequence
from datetime import date
from typing import NamedTuple

from extractor.export.words import (
    SEPARATOR,
    Language,
    item_entry,
    items_of,
    qualifier_naming,
    qualifier_parts,
    values_of,
    ways_of,
)
from extractor.model import Decision, Figure, Section
from extractor.validate.objection import grouped

_PROTECTED = "protected"
_MOST_COLUMNS = 7  # as many as fit half a laptop's screen
_BY_GROUP = (Section.GROUP, Section.RATE, Section.COEFFICIENT)


class SummaryScope(NamedTuple):
    """What all the figures of one table have in common."""

    area: str = ""
    gas_kind: str = ""
    protected: bool = False
    valid_from: date | None = None
    valid_to: date | None = None

    @classmethod
    def of(cls, figure: Figure) -> "SummaryScope":
        protected = _PROTECTED in qualifier_parts(figure.qualifier)
        return cls(figure.area, figure.gas_kind, protected, figure.valid_from, figure.valid_to)


class SummaryColumn(NamedTuple):
    """Columns sort in the order in which they are shown."""

    rank: tuple[int, int]
    heading: str
    detail: str
    unit: str

    @property
    def lines(self) -> list[str]:
        return [line for line in (self.heading, self.detail, self.unit) if line]


class SummaryCell(NamedTuple):
    """Where a figure stands."""

    figure: Figure
    column: SummaryColumn
    variant: str
    """What tells its row from the group's others, such as a season or a band of capacity."""

    @classmethod
    def of(cls, figure: Figure, sector: str, language: Language) -> "SummaryCell":
        across, down = _split_qualifier(figure, sector)
        way = qualifier_naming(across[0], sector) if across else None
        rank = (_rank(items_of(figure.section, sector), figure.item), list(way.choices).index(across[0]) if way else -1)
        detail, variant = (language.parts(figure.section, figure.item, parts, sector) for parts in (across, down))
        heading = language.item(figure.section, figure.item, sector)
        return cls(figure, SummaryColumn(rank, heading, detail, language.unit(figure.unit)), variant)

    @property
    def row(self) -> str:
        return SEPARATOR.join(part for part in (self.figure.group, self.variant) if part)


class SummaryRow(NamedTuple):
    heading: str
    cells: tuple[Figure | None, ...]


class SummaryTable(NamedTuple):
    """Without `columns` it is a list: one figure to a row, each with a unit of its own."""

    section: Section
    title: str
    rows: tuple[SummaryRow, ...]
    corner: str = ""
    columns: tuple[SummaryColumn, ...] = ()
    scope: SummaryScope = SummaryScope()

    @property
    def figures(self) -> list[Figure]:
        return [cell for row in self.rows for cell in row.cells if cell]

    @property
    def is_prose(self) -> bool:
        return _is_prose(self.figures[0])


def summary_tables(decision: Decision, language: Language = Language.ENGLISH) -> list[SummaryTable]:
    """Every figure stands in exactly one cell. Groups and rates are group by item, connection fees band by item."""
    tables = (table for section in Section for table in _section_tables(section, decision, language))
    # Descriptions of groups can run to pages, and would push the rates out of sight.
    return sorted(tables, key=lambda table: table.is_prose and table.section is not Section.DECISION)


def _section_tables(section: Section, decision: Decision, language: Language) -> Iterator[SummaryTable]:
    sector = decision.sector
    by_shape = grouped(decision.select(section), _has_row)
    for scope, figures in grouped(by_shape.get(True, []), SummaryScope.of).items():
        for cells in _narrowed([SummaryCell.of(figure, sector, language) for figure in figures]):
            yield _pivot(scope, cells, sector, language)
    for listed in grouped(by_shape.get(False, []), _is_prose).values():
        if section in (Section.DECISION, Section.RATE):
            listed.sort(key=lambda figure: _rank(items_of(section, sector), figure.item))
        rows = tuple(SummaryRow(language.figure_name(figure, sector), (figure,)) for figure in listed)
        yield SummaryTable(section, language.term("section", section), rows)


def _has_row(figure: Figure) -> bool:
    """Any other figure belongs in a list."""
    if _is_prose(figure):
        return False
    if figure.section is Section.CONNECTION:
        return bool(figure.qualifier)
    return figure.section in _BY_GROUP and bool(figure.group)


def _is_prose(figure: Figure) -> bool:
    """Such as who belongs to a group. It needs a table's whole width."""
    is_free_text = isinstance(figure.value, str) and figure.value != "yes" and not values_of(figure)
    return is_free_text or figure.section is Section.DECISION


def _split_qualifier(figure: Figure, sector: str) -> tuple[list[str], list[str]]:
    """The parts that head its column, which are those of its item's first qualifier, and those that head its row."""
    parts = [part for part in qualifier_parts(figure.qualifier) if part != _PROTECTED]
    ways = ways_of(item_entry(figure.section, figure.item, sector))
    if figure.section is Section.CONNECTION or not ways:
        return [], parts
    first = next(iter(ways.values())).choices
    return [part for part in parts if part in first], [part for part in parts if part not in first]


def _narrowed(cells: list[SummaryCell]) -> Iterator[list[SummaryCell]]:
    """A table that is too wide is cut between its items. One item that is still too wide is cut between its rows."""
    items = sorted(grouped(cells, lambda cell: cell.figure.item).values(), key=lambda item: item[0].column.rank)
    order = {id(cell): place for place, cell in enumerate(cells)}
    for side_by_side in _packed(items):
        rows = grouped(sorted(side_by_side, key=lambda cell: order[id(cell)]), lambda cell: cell.row)
        yield from _packed(rows.values())


def _packed(pieces: Iterable[list[SummaryCell]]) -> list[list[SummaryCell]]:
    """Each piece joins the first table in which there is room for its columns."""
    tables: list[tuple[set[SummaryColumn], list[SummaryCell]]] = []
    for piece in pieces:
        needed = {cell.column for cell in piece}
        roomy = (table for table in tables if needed <= table[0] or len(table[0] | needed) <= _MOST_COLUMNS)
        if table := next(roomy, None):
            table[0].update(needed)
            table[1].extend(piece)
        else:
            tables.append((needed, list(piece)))
    return [cells for _, cells in tables]


def _pivot(scope: SummaryScope, cells: list[SummaryCell], sector: str, language: Language) -> SummaryTable:
    first = cells[0].figure
    columns = tuple(sorted({cell.column for cell in cells}))
    rows = []
    for heading, members in grouped(cells, lambda cell: cell.row).items():
        by_column = {cell.column: cell.figure for cell in members}
        rows.append(SummaryRow(heading, tuple(by_column.get(column) for column in columns)))
    title = [language.term("section", first.section), *language.scope(first)]
    if scope.protected:
        title.append(language.parts(first.section, first.item, [_PROTECTED], sector))
    if len(columns) > 1 and len({column.heading for column in columns}) == 1 and all(c.detail for c in columns):
        title[0] = columns[0].heading  # said once, in place of over every column
        columns = tuple(column._replace(heading="") for column in columns)
    corner = language.say("heading.band" if first.section is Section.CONNECTION else "heading.group")
    return SummaryTable(first.section, SEPARATOR.join(title), tuple(rows), corner, columns, scope)


def _rank(order: Sequence[str], name: str) -> int:
    return order.index(name) if name in order else len(order)
