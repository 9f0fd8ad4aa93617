"""A decision as the terminal shows it."""

from extractor.cli.terminal import say, say_table
from extractor.export.summary import Table, summary_tables
from extractor.export.words import Language
from extractor.model import Decision, Evidence, Figure, Section, Severity, Status

_ENGLISH = Language.ENGLISH
_MARKS = {Status.REVIEW: "? ", Status.CONFIRMED: "✓ "}


def show_decision(decision: Decision) -> None:
    """The facts, the tariff's tables, and then whatever a person should look at."""
    say(decision.source.document)
    for table in summary_tables(decision):
        say()
        (_show_pivot if table.columns else _show_list)(table)
    _show_flags(decision)
    _show_findings(decision)


def _show_pivot(table: Table) -> None:
    say(table.title)
    headings = ["\n".join(column.lines) for column in table.columns]
    rows = ([row.heading, *map(_marked, row.cells)] for row in table.rows)
    say_table([table.corner, *headings], rows, numeric=range(1, len(headings) + 1))


def _show_list(table: Table) -> None:
    rows = (
        [row.heading, _marked(figure), _ENGLISH.unit(figure.unit)]
        for row, figure in zip(table.rows, table.figures, strict=True)
    )
    say_table([table.title, "", ""], rows, numeric=() if table.section is Section.DECISION else (1,))


def _show_flags(decision: Decision) -> None:
    rows = [
        [
            _ENGLISH.figure_name(figure),
            _marked(figure),
            _place(figure.evidence),
            " ".join(_ENGLISH.term("reason", reason) for reason in figure.reasons),
        ]
        for figure in decision.figures
        if not figure.trusted
    ]
    if rows:
        say()
        say_table(["To review (marked ?)", "Value", "Where", "Why"], rows, numeric=(1,))


def _show_findings(decision: Decision) -> None:
    findings = sorted(decision.findings, key=lambda finding: finding.severity is Severity.NOTE)
    if findings:
        say()
        rows = ([f.severity, _place(f.evidence[0]) if f.evidence else "", f.message] for f in findings)
        say_table(["Findings", "Where", ""], rows)


def _marked(figure: Figure | None) -> str:
    return "" if figure is None else _MARKS.get(figure.status, "") + _ENGLISH.value_of(figure)


def _place(evidence: Evidence) -> str:
    place = f"line {evidence.line}" if evidence.line else f"page {evidence.page}"
    return f"{place}, clause {evidence.clause}" if evidence.clause else place
