"""Whether a stored figure is still what extraction wrote. A result is a text file, and people edit it."""

import re
from collections.abc import Iterator
from decimal import Decimal

from extractor.model import Decision, Figure, Finding, Section, Severity, Status
from extractor.polish.numbers import looks_numeric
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
    rates_show_their_text = any(rate.evidence.raw for rate in decision.select(Section.RATE))
    for figure in decision.figures:
        if figure.status is Status.OK and evidence_differs(figure):
            yield doubt(figure, EVIDENCE_DIFFERS, f"and the document prints {figure.evidence.raw}")
        if figure.trusted and is_negative(figure):
            yield doubt(figure, IMPLAUSIBLE_VALUE, "which is below zero")
        is_bare_rate = figure.section is Section.RATE and figure.status is Status.OK and not figure.evidence.raw
        if is_bare_rate and (rates_show_their_text or figure.amount == 0):
            yield doubt(figure, IMPLAUSIBLE_VALUE, "and nothing shows that the document prints it")
    for figure, *twins in grouped(decision.figures, lambda figure: figure.id).values():
        if others := [twin for twin in twins if (twin.value, twin.unit) != (figure.value, figure.unit)]:
            yield doubt(figure, DUPLICATE_FIGURE, f"and the result also gives it as {printed(others[0])}")


def is_negative(figure: Figure) -> bool:
    return figure.amount is not None and figure.amount < 0 and figure.unit not in _BELOW_ZERO_TOO


def evidence_differs(figure: Figure) -> bool:
    """A plain number must be the amount, and a rate's other text must hold its digits. Words say nothing."""
    place, amount = figure.evidence, figure.amount
    if amount is None or figure.section is Section.DECISION:
        return False
    raw = " ".join(place.raw.split())
    seen = (raw, *(reading.text for reading in place.readings))
    if not _PLAIN_NUMBER.fullmatch(raw):
        is_held = any(_digits(f"{amount:f}") in _digits(text) for text in seen)
        return figure.section is Section.RATE and looks_numeric(raw) and not is_held
    if not place.readings and _DECIMAL_COMMA.fullmatch(raw):
        return Decimal(raw.replace(",", ".")) != amount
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
