"""A decision as the terminal shows it."""

from extractor.cli.views.terminal import say, say_table
from extractor.export.summary import SummaryTable, summary_tables
from extractor.export.words import Language
from extractor.model import Decision, Evidence, Figure, Status
from extractor.review.audit import Audit, FigurePoint
from extractor.validate.objection import grouped

_ENGLISH = Language.ENGLISH
_LONGEST_RAW = 40
_MARKS = {Status.REVIEW: "? ", Status.CONFIRMED: "✓ "}


def show_decision(decision: Decision) -> None:
    """The facts, the tariff's tables, and then whatever a person should look at."""
    say(decision.source.document)
    for table in summary_tables(decision):
        say()
        (_show_pivot if table.columns else _show_list)(table)
    audit = Audit(decision, None)
    _show_flags(audit)
    _show_findings(audit)


def _show_pivot(table: SummaryTable) -> None:
    say(table.title)
    headings = ["\n".join(column.lines) for column in table.columns]
    rows = ([row.heading, *map(_marked, row.cells)] for row in table.rows)
    say_table([table.corner, *headings], rows, numeric=range(1, len(headings) + 1))


def _show_list(table: SummaryTable) -> None:
    rows = (
        [row.heading, _marked(figure), _ENGLISH.unit(figure.unit)]
        for row, figure in zip(table.rows, table.figures, strict=True)
    )
    say_table([table.title, "", ""], rows, numeric=() if table.is_prose else (1,))


def _show_flags(audit: Audit) -> None:
    rows = [
        [
            _ENGLISH.figure_name(point.figure, audit.sector),
            point.figure.evidence.raw[:_LONGEST_RAW],
            _place(point.place),
            _why(point, audit.sector),
        ]
        for point in audit.figures.values()
        if point.is_open
    ]
    if rows:
        say()
        say_table(["To review", "Read as", "Where", "Why"], rows)


def _why(point: FigurePoint, sector: str) -> str:
    said = (
        point.details(reason, _ENGLISH, sector) or [_ENGLISH.term("reason", reason)] for reason in point.figure.reasons
    )
    return "\n".join(line for lines in said for line in lines)


def _show_findings(audit: Audit) -> None:
    first_places = (same[0] for same in grouped(audit.findings.values(), lambda point: point.finding).values())
    points = sorted(first_places, key=lambda point: not point.is_open)
    if points:
        say()
        say_table(
            ["Findings", "Where", ""], ([point.state, _place(point.place), point.finding.message] for point in points)
        )


def _marked(figure: Figure | None) -> str:
    return "" if figure is None else _MARKS.get(figure.status, "") + _ENGLISH.value_of(figure)


def _place(evidence: Evidence | None) -> str:
    if evidence is None:
        return ""
    place = f"line {evidence.line}" if evidence.line else f"page {evidence.page}"
    return f"{place}, clause {evidence.clause}" if evidence.clause else place
