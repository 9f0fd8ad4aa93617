"""The Excel export: rates and groups as an analyst would lay them out, then every figure and finding."""

import io
from collections.abc import Iterable, Sequence
from datetime import date
from decimal import Decimal
from typing import Any, NamedTuple

from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.comments import Comment
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.utils import get_column_letter

from extractor.errors import RequestError
from extractor.export.rows import COLUMNS, Field, figure_rows, storable
from extractor.export.summary import SummaryColumn, SummaryScope, summary_tables
from extractor.export.words import Language, items_of
from extractor.model import Decision, Figure, Section, Status

_MOST_ROWS = 1_048_576
_FILLS = {
    Status.REVIEW: PatternFill("solid", fgColor="FFE9A8"),
    Status.UNREADABLE: PatternFill("solid", fgColor="F8C9C4"),
    Status.CONFIRMED: PatternFill("solid", fgColor="D9EFDC"),
}
_PIVOT_SHEETS = {Section.RATE: "heading.rates", Section.GROUP: "heading.groups"}
_FIGURE_WIDTHS = {"document": 28, "item": 24, "company": 36, "case_number": 32, "source": 28, "description": 50}
_FINDING_WIDTHS = {
    "document": 28, "severity": 15, "check": 22, "meaning": 60, "message": 80, "page": 8, "clause": 9,
    "suggestion": 13, "figures": 50,
}  # fmt: skip


class _Shown(NamedTuple):
    """What a cell needs of a figure. Far lighter than the figure, for an export of thousands of decisions."""

    value: Field
    status: Status
    why: str = ""


class _PivotRow(NamedTuple):
    decision: tuple[Field, Field, Field]
    scope: SummaryScope
    group: str
    cells: dict[SummaryColumn, _Shown]


class _Worksheet:
    """Rows under a frozen, filtered heading. Text is stored as text, whatever it begins with."""

    def __init__(self, book: Any, title: str, widths: Sequence[tuple[str, int]], frozen: int = 1, index: int = 0):
        self._sheet = book.create_sheet(title, index)
        self._last_column = get_column_letter(len(widths))
        self._rows = 1
        for number, (_, width) in enumerate(widths, 1):
            self._sheet.column_dimensions[get_column_letter(number)].width = width
        self._sheet.freeze_panes = f"{get_column_letter(frozen + 1)}2"
        self._sheet.row_dimensions[1].height = 6 + 15 * max(heading.count("\n") + 1 for heading, _ in widths)
        self._sheet.append([self._heading(heading) for heading, _ in widths])

    def add(self, fields: Iterable[Field | _Shown]) -> None:
        self._rows += 1
        if self._rows > _MOST_ROWS:
            raise RequestError("These results have more rows than a sheet can hold. Export fewer, or use --format csv.")
        self._sheet.append([self._figure(f) if isinstance(f, _Shown) else self._field(f) for f in fields])
        self._sheet.auto_filter.ref = f"A1:{self._last_column}{self._rows}"

    def _heading(self, text: str) -> Any:
        cell = self._cell(text)
        cell.font = Font(name="Calibri", bold=True, color="FFFFFF")
        cell.fill = PatternFill("solid", fgColor="24486B")
        cell.alignment = Alignment(wrap_text=True, vertical="top")
        return cell

    def _figure(self, shown: _Shown) -> Any:
        cell = self._cell(shown.value)
        if shown.status in _FILLS:
            cell.fill = _FILLS[shown.status]
        if shown.why:
            cell.comment = Comment(storable(shown.why), "Taryfa", height=90, width=300)
        return cell

    def _field(self, field: Field) -> Any:
        return None if field in (None, "") else self._cell(field)

    def _cell(self, field: Field) -> Any:
        cell = WriteOnlyCell(self._sheet, storable(str(field)) if isinstance(field, str) else field)
        if isinstance(field, str):
            cell.data_type = "s"
            if field.startswith(("=", "+", "-", "@")):
                cell.quotePrefix = True  # stays text even after someone edits the cell
        elif isinstance(field, Decimal):
            places = len(format(field, "f").partition(".")[2])
            cell.number_format = "0." + "0" * places if places else "0"
        elif isinstance(field, date):
            cell.number_format = "yyyy-mm-dd"
        return cell


def workbook_bytes(decisions: Iterable[Decision], language: Language = Language.ENGLISH) -> bytes:
    book = Workbook(write_only=True)
    try:
        _fill(book, decisions, language)
    except BaseException:
        for sheet in book.worksheets:  # an open sheet complains when it is collected
            sheet.close()
        raise
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


def _fill(book: Any, decisions: Iterable[Decision], language: Language) -> None:
    say, facts = language.say, items_of(Section.DECISION)
    fact_widths = [(language.item(Section.DECISION, i), 36 if i in ("company", "case_number") else 24) for i in facts]
    overview = _Worksheet(book, say("heading.decisions"), [(say("heading.document"), 28), *fact_widths])
    figures = _Worksheet(
        book, say("heading.figures"), [(name, _FIGURE_WIDTHS.get(name, 13)) for name in COLUMNS], index=1
    )
    finding_widths = [(say(f"heading.{name}"), width) for name, width in _FINDING_WIDTHS.items()]
    findings = _Worksheet(book, say("heading.findings"), finding_widths, index=2)
    pivots: dict[Section, list[_PivotRow]] = {section: [] for section in _PIVOT_SHEETS}

    for decision in decisions:
        stated = (decision.fact(item) for item in facts)
        overview.add([decision.source.document, *(_shown(fact, language) if fact else None for fact in stated)])
        _add_figures(figures, decision)
        _add_findings(findings, decision, language)
        _collect_pivots(pivots, decision, language)

    for section, title in reversed(_PIVOT_SHEETS.items()):
        if pivots[section]:
            _write_pivot(book, say(title), pivots[section], language)


def _shown(figure: Figure, language: Language) -> _Shown:
    value = figure.value if isinstance(figure.value, Decimal | date) else language.value_of(figure)
    reasons = () if figure.trusted else figure.reasons
    return _Shown(value, figure.status, "\n".join(language.term("reason", reason) for reason in reasons))


def _add_figures(sheet: _Worksheet, decision: Decision) -> None:
    for figure, row in zip(decision.figures, figure_rows(decision), strict=True):
        sheet.add(
            _Shown(field, figure.status) if name in ("value", "status") else field
            for name, field in zip(COLUMNS, row, strict=True)
        )


def _add_findings(sheet: _Worksheet, decision: Decision, language: Language) -> None:
    for finding in decision.findings:
        page, clause = next(((place.page, place.clause) for place in finding.evidence), (None, ""))
        severity, meaning = language.term("severity", finding.severity), language.term("reason", finding.check)
        sheet.add(
            [decision.source.document, severity, finding.check, meaning, finding.message, page, clause,
             finding.suggestion, "\n".join(finding.figures)]
        )  # fmt: skip


def _collect_pivots(pivots: dict[Section, list[_PivotRow]], decision: Decision, language: Language) -> None:
    about = (decision.source.document, decision.text_of("company"), decision.date_of("date"))
    for table in summary_tables(decision, language):
        if table.section not in pivots:
            continue
        if table.columns:
            for row in table.rows:
                cells = {col: _shown(f, language) for col, f in zip(table.columns, row.cells, strict=True) if f}
                pivots[table.section].append(_PivotRow(about, table.scope, row.heading, cells))
            continue
        for figure in table.figures:  # such as the price cap, which has no group
            column = SummaryColumn.of(figure, language)
            pivots[table.section].append(
                _PivotRow(about, SummaryScope.of(figure), "", {column: _shown(figure, language)})
            )


def _write_pivot(book: Any, title: str, rows: list[_PivotRow], language: Language) -> None:
    """One table for all decisions, so that it can be filtered and sorted. Scopes that nobody uses get no column."""
    say = language.say
    scopes = [name for name in SummaryScope._fields if any(getattr(row.scope, name) for row in rows)]
    columns = sorted({column for row in rows for column in row.cells})
    widths = [
        (say("heading.document"), 24), (say("heading.group"), 12), (say("item.decision.company"), 34),
        (say("item.decision.date"), 12), *(_fitted(say(f"heading.{name}")) for name in scopes),
        *(_fitted(*column.lines) for column in columns),
    ]  # fmt: skip
    sheet = _Worksheet(book, title, widths, frozen=2)
    for row in rows:
        document, company, day = row.decision
        scope = row.scope._asdict() | {"protected": say("value.yes") if row.scope.protected else ""}
        sheet.add([document, row.group, company, day, *(scope[name] for name in scopes), *map(row.cells.get, columns)])


def _fitted(*lines: str) -> tuple[str, int]:
    """A heading, and a width that leaves room for its filter button."""
    return "\n".join(lines), max(12, *(len(line) + 4 for line in lines))
