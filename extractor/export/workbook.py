"""The Excel export: rates and groups as an analyst would lay them out, then every figure and finding."""

import io
from collections.abc import Callable, Iterable
from datetime import date
from decimal import Decimal
from typing import Any, NamedTuple

from openpyxl import Workbook

from extractor.export.messages import finding_message
from extractor.export.rows import COLUMNS, Field, figure_rows, sector_of
from extractor.export.summary import SummaryCell, SummaryColumn, SummaryScope
from extractor.export.words import Language, items_of
from extractor.export.worksheet import StatusCell, Worksheet, fitted
from extractor.model import Decision, Figure, Finding, Section, Sector

_PIVOT_SHEETS = {Section.RATE: "heading.rates", Section.GROUP: "heading.groups"}
_FIGURE_WIDTHS = {
    "document": 28, "section": 16, "item": 30, "qualifier": 20, "company": 36, "case_number": 32, "source": 28,
    "description": 50, "reasons": 40, "status": 15,
}  # fmt: skip
_FINDING_WIDTHS = {
    "document": 28, "severity": 15, "check": 22, "meaning": 60, "message": 80, "page": 8, "clause": 9,
    "suggestion": 13, "figures": 50,
}  # fmt: skip


class _PivotRow(NamedTuple):
    decision: tuple[Field, Field, Field]
    scope: SummaryScope
    group: str
    variant: str
    cells: dict[SummaryColumn, StatusCell]


_Pivots = dict[tuple[Section, Sector], list[_PivotRow]]


def workbook_bytes(
    decisions: Iterable[Decision],
    language: Language = Language.ENGLISH,
    more_sheets: Callable[[Any], None] | None = None,
) -> bytes:
    book = Workbook(write_only=True)
    try:
        _fill(book, decisions, language)
        if more_sheets:
            more_sheets(book)
    except BaseException:
        for sheet in book.worksheets:  # an open sheet complains when it is collected
            sheet.close()
        raise
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


def _fill(book: Any, decisions: Iterable[Decision], language: Language) -> None:
    """In English, Figures has the CSV's names, and Findings those of the checks. In Polish they are words."""
    say, facts, is_english = language.say, items_of(Section.DECISION), language is Language.ENGLISH
    fact_widths = [
        fitted(language.item(Section.DECISION, i), least=36 if i in ("company", "case_number") else 16) for i in facts
    ]
    overview = Worksheet(
        book, say("heading.decisions"), [(say("heading.document"), 28), *fact_widths, (say("heading.sector"), 20)]
    )
    figure_widths = [
        fitted(name if is_english else say(f"heading.{name}"), least=_FIGURE_WIDTHS.get(name, 13)) for name in COLUMNS
    ]
    figures = Worksheet(book, say("heading.figures"), figure_widths)
    finding_columns = [name for name in _FINDING_WIDTHS if is_english or name != "check"]
    findings = Worksheet(
        book, say("heading.findings"), [(say(f"heading.{name}"), _FINDING_WIDTHS[name]) for name in finding_columns]
    )
    pivots: _Pivots = {(section, sector): [] for section in _PIVOT_SHEETS for sector in Sector}

    for decision in decisions:
        stated = (_shown(fact, language) if (fact := decision.fact(item)) else None for item in facts)
        overview.add([decision.source.document, *stated, language.term("sector", sector_of(decision))])
        _add_figures(figures, decision, language)
        for finding in decision.findings:
            findings.add(map(_finding_fields(finding, decision, language).get, finding_columns))
        for section in _PIVOT_SHEETS:
            pivots[section, decision.sector] += _pivot_rows(decision, section, language)

    sectors = {sector for (_, sector), rows in pivots.items() if rows}
    for (section, sector), rows in reversed(pivots.items()):
        title = say(_PIVOT_SHEETS[section]) + (f" – {language.term('sector', sector)}" if len(sectors) > 1 else "")
        if rows:
            _write_pivot(book, title, rows, language)


def _shown(figure: Figure, language: Language) -> StatusCell:
    value = figure.value if isinstance(figure.value, Decimal | date) else language.value_of(figure)
    reasons = () if figure.trusted else figure.reasons
    return StatusCell(value, figure.status, "\n".join(language.term("reason", reason) for reason in reasons))


def _add_figures(sheet: Worksheet, decision: Decision, language: Language) -> None:
    for figure, row in zip(decision.figures, figure_rows(decision), strict=True):
        fields = dict(zip(COLUMNS, row, strict=True))
        if language is not Language.ENGLISH:
            fields |= _in_words(figure, decision, language)
        sheet.add(
            StatusCell(field, figure.status) if name in ("value", "status") else field for name, field in fields.items()
        )


def _in_words(figure: Figure, decision: Decision, language: Language) -> dict[str, Field]:
    return {
        "section": language.term("section", figure.section),
        "item": language.item(figure.section, figure.item, decision.sector),
        "qualifier": language.qualifier(figure, decision.sector),
        "value": language.value_of(figure) if isinstance(figure.value, str) else figure.value,
        "unit": language.unit(figure.unit),
        "status": language.term("status", figure.status),
        "gas_kind": language.gas_kind(figure.gas_kind),
        "base_unit": language.unit(figure.base[1]) if figure.base else "",
        "surcharge": language.say("value.yes") if figure.surcharge else "",
        "reasons": " ".join(language.term("reason", reason) for reason in figure.reasons),
        "sector": language.term("sector", sector_of(decision)),
    }


def _finding_fields(finding: Finding, decision: Decision, language: Language) -> dict[str, Field]:
    page, clause = next(((place.page, place.clause) for place in finding.evidence), (None, ""))
    fields: dict[str, Field] = {
        "document": decision.source.document,
        "severity": language.term("severity", finding.severity),
        "check": finding.check,
        "meaning": language.term("reason", finding.check),
        "message": finding.message,
        "page": page,
        "clause": clause,
        "suggestion": finding.suggestion,
        "figures": "\n".join(finding.figures),
    }
    if language is Language.ENGLISH:
        return fields
    involved = (figure for figure in decision.figures if figure.id in finding.figures) if finding.figures else ()
    return fields | {
        "message": finding_message(finding, language, decision.sector),
        "suggestion": finding.suggestion and finding.suggestion.replace(".", ","),
        "figures": "; ".join(language.figure_name(figure, decision.sector) for figure in involved),
    }


def _pivot_rows(decision: Decision, section: Section, language: Language) -> Iterable[_PivotRow]:
    about = (decision.source.document, decision.text_of("company"), decision.date_of("date"))
    rows: dict[tuple[SummaryScope, str, str], _PivotRow] = {}
    for figure in decision.select(section):
        cell = SummaryCell.of(figure, decision.sector, language)
        place = (SummaryScope.of(figure), figure.group, cell.variant)
        rows.setdefault(place, _PivotRow(about, *place, {})).cells[cell.column] = _shown(figure, language)
    return rows.values()


def _write_pivot(book: Any, title: str, rows: list[_PivotRow], language: Language) -> None:
    """One table for all decisions, so that it can be filtered and sorted. Scopes that nobody uses get no column."""
    say = language.say
    scoped = [_scope_fields(row, language) for row in rows]
    scopes = [name for name in scoped[0] if any(fields[name] for fields in scoped)]
    columns = sorted({column for row in rows for column in row.cells})
    widths = [
        (say("heading.document"), 24), (say("heading.group"), 12), (say("heading.company"), 34),
        (say("heading.date"), 12), *(fitted(say(f"heading.{name}")) for name in scopes),
        *(fitted(*column.lines) for column in columns),
    ]  # fmt: skip
    sheet = Worksheet(book, title, widths, frozen=2, index=0)
    for row, fields in zip(rows, scoped, strict=True):
        document, company, day = row.decision
        sheet.add([document, row.group, company, day, *(fields[name] for name in scopes), *map(row.cells.get, columns)])


def _scope_fields(row: _PivotRow, language: Language) -> dict[str, Field]:
    worded = {
        "gas_kind": language.gas_kind(row.scope.gas_kind),
        "protected": language.say("value.yes") if row.scope.protected else "",
    }
    return {"qualifier": row.variant, **row.scope._asdict(), **worded}
