"""A decision's figures arranged as tables. The terminal, the workbook and the web page all draw these."""

from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from datetime import date
from typing import NamedTuple, TypeVar

from extractor.export.words import SEPARATOR, Language, items_of
from extractor.model import Decision, Figure, Section

KeyT = TypeVar("KeyT", bound=Hashable)

_PROTECTED = "protected"
_USES = ("", "exempt", "heating", "engine")


class SummaryScope(NamedTuple):
    """What all the figures of one table have in common."""

    area: str = ""
    gas_kind: str = ""
    protected: bool = False
    valid_from: date | None = None
    valid_to: date | None = None

    @classmethod
    def of(cls, figure: Figure) -> "SummaryScope":
        protected = _PROTECTED in figure.qualifier.split("+")
        return cls(figure.area, figure.gas_kind, protected, figure.valid_from, figure.valid_to)


class SummaryColumn(NamedTuple):
    """Columns sort in the order in which they are shown."""

    rank: tuple[int, int]
    heading: str
    detail: str
    unit: str

    @classmethod
    def of(cls, figure: Figure, language: Language) -> "SummaryColumn":
        qualifiers = [] if figure.section is Section.CONNECTION else figure.qualifier.split("+")
        use = "+".join(part for part in qualifiers if part != _PROTECTED)
        rank = (_rank(items_of(figure.section), figure.item), _rank(_USES, use))
        heading = language.item(figure.section, figure.item)
        return cls(rank, heading, language.term("qualifier", use), language.unit(figure.unit))

    @property
    def lines(self) -> list[str]:
        return [line for line in (self.heading, self.detail, self.unit) if line]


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


def summary_tables(decision: Decision, language: Language = Language.ENGLISH) -> list[SummaryTable]:
    """Every figure stands in exactly one cell. Groups and rates are group by item, connection fees band by item."""
    return [table for section in Section for table in _section_tables(section, decision.select(section), language)]


def _section_tables(section: Section, figures: list[Figure], language: Language) -> Iterator[SummaryTable]:
    by_shape = _grouped(figures, lambda figure: bool(_row_heading(figure, language)))
    for scope, scoped in _grouped(by_shape.get(True, []), SummaryScope.of).items():
        yield _pivot(scope, scoped, language)
    if listed := by_shape.get(False):
        if section is Section.DECISION:
            listed.sort(key=lambda figure: _rank(items_of(section), figure.item))
        rows = tuple(SummaryRow(language.figure_name(figure), (figure,)) for figure in listed)
        yield SummaryTable(section, language.term("section", section), rows)


def _pivot(scope: SummaryScope, figures: list[Figure], language: Language) -> SummaryTable:
    section = figures[0].section
    columns = tuple(sorted({SummaryColumn.of(figure, language) for figure in figures}))
    rows = []
    for heading, members in _grouped(figures, lambda figure: _row_heading(figure, language)).items():
        cells = {SummaryColumn.of(figure, language): figure for figure in members}
        rows.append(SummaryRow(heading, tuple(cells.get(column) for column in columns)))
    title = [language.term("section", section), *language.scope(figures[0])]
    if scope.protected:
        title.append(language.term("qualifier", _PROTECTED))
    corner = language.say("heading.band" if section is Section.CONNECTION else "heading.group")
    return SummaryTable(section, SEPARATOR.join(title), tuple(rows), corner, columns, scope)


def _row_heading(figure: Figure, language: Language) -> str:
    """Empty for a figure that belongs in a list."""
    if figure.section is Section.CONNECTION and figure.qualifier:
        return SEPARATOR.join(part for part in (figure.group, language.qualifier(figure)) if part)
    return figure.group if figure.section in (Section.GROUP, Section.RATE) else ""


def _rank(order: Sequence[str], name: str) -> int:
    return order.index(name) if name in order else len(order)


def _grouped(figures: Iterable[Figure], key: Callable[[Figure], KeyT]) -> dict[KeyT, list[Figure]]:
    groups: dict[KeyT, list[Figure]] = {}
    for figure in figures:
        groups.setdefault(key(figure), []).append(figure)
    return groups
