"""Whether a stored figure is still what extraction wrote. A result is a text file, and people edit it."""

import re
from collections.abc import Iterator
from decimal import Decimal

from extractor.model import Decision, Figure, Finding, Section, Severity, Status
from extractor.validate.objection import grouped, printed

DUPLICATE_FIGURE = "duplicate_figure"
EVIDENCE_DIFFERS = "evidence_differs"
IMPLAUSIBLE_VALUE = "implausible_value"
UNPROVEN_CONFIRMATION = "unproven_confirmation"

_BELOW_ZERO_TOO = ("°C",)
_PLAIN_NUMBER = re.compile(r"[0-9]+(?:[ .][0-9]{3})*(?:[,.][0-9]+)?")  # 1 297,70 or 1.370,00
_DECIMAL_COMMA = re.compile(r"[0-9]+,[0-9]+")


def integrity_findings(decision: Decision) -> Iterator[Finding]:
    """Each names the one figure that it doubts."""
    for figure in decision.figures:
        if figure.status is Status.OK and evidence_differs(figure):
            yield doubt(figure, EVIDENCE_DIFFERS, f"and the document prints {figure.evidence.raw}")
        if figure.trusted and is_negative(figure):
            yield doubt(figure, IMPLAUSIBLE_VALUE, "which is below zero")
        if figure.status is Status.OK and is_zero_rate(figure) and not figure.evidence.raw:
            yield doubt(figure, IMPLAUSIBLE_VALUE, "and nothing shows that the document prints a zero")
    for figure, *twins in grouped(decision.figures, lambda figure: figure.id).values():
        if others := [twin for twin in twins if (twin.value, twin.unit) != (figure.value, figure.unit)]:
            yield doubt(figure, DUPLICATE_FIGURE, f"and the result also gives it as {printed(others[0])}")


def is_negative(figure: Figure) -> bool:
    return figure.amount is not None and figure.amount < 0 and figure.unit not in _BELOW_ZERO_TOO


def is_zero_rate(figure: Figure) -> bool:
    return figure.section is Section.RATE and figure.amount == 0


def evidence_differs(figure: Figure) -> bool:
    """For an amount printed as a plain number. Words, formulas and mended readings cannot be held against it."""
    place, amount = figure.evidence, figure.amount
    if amount is None or figure.section is Section.DECISION:
        return False
    raw = " ".join(place.raw.split())
    if not _PLAIN_NUMBER.fullmatch(raw):
        return False
    if not place.readings and _DECIMAL_COMMA.fullmatch(raw):
        return Decimal(raw.replace(",", ".")) != amount
    seen = (raw, *(reading.text for reading in place.readings))
    return _digits(f"{amount:f}") not in map(_digits, seen)


def _digits(text: str) -> str:
    return re.sub(r"[^0-9]", "", text).strip("0")


def doubt(figure: Figure, check: str, why: str) -> Finding:
    message = f"{figure.label} is {printed(figure)}, {why}."
    places = (figure.evidence,)
    return Finding(check=check, severity=Severity.REVIEW, message=message, figures=(figure.id,), evidence=places)


def with_findings(decision: Decision, findings: list[Finding]) -> Decision:
    """The decision with these findings added, and the figures that they name flagged."""
    if not findings:
        return decision
    checks = grouped(findings, lambda finding: finding.figures[0])
    figures = []
    for figure in decision.figures:
        for finding in checks.get(figure.id, ()):
            figure = figure.flagged(finding.check)
        figures.append(figure)
    return decision.model_copy(update={"figures": tuple(figures), "findings": (*decision.findings, *findings)})
