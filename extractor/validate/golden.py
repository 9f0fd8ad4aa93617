"""Comparing a decision with its golden JSON, and letting that JSON settle its figures."""

from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from enum import StrEnum

from extractor.model import (
    Decision,
    Evidence,
    Figure,
    FigureKey,
    Finding,
    Golden,
    GoldenFigure,
    Severity,
    Status,
    Unit,
    value_text,
)
from extractor.validate.objection import grouped, printed

GOLDEN_CONFLICT = "golden_conflict"

_NAMES = ("company", "seat")  # copies of one decision differ in their spacing and case


class Outcome(StrEnum):
    AGREES = "agrees"
    SETTLED = "settled"  # a flagged figure, for which golden JSON has a value or a rejection
    OPEN = "open"  # a flagged figure that golden JSON cannot settle either
    CORRECTED = "corrected"  # an `ok` figure that differs, and golden JSON records that very correction
    DIFFERS = "differs"  # an `ok` figure that differs
    MISSING = "missing"  # in golden JSON only
    EXTRA = "extra"  # not in a golden file that is complete
    UNLISTED = "unlisted"  # not in a golden file that covers only some figures


FAILING = (Outcome.DIFFERS, Outcome.CORRECTED, Outcome.MISSING)


@dataclass(frozen=True)
class Comparison:
    outcome: Outcome
    figure: Figure | None
    entry: GoldenFigure | None

    @property
    def expected(self) -> str:
        """What golden JSON holds: a value with its unit, `unknown` or `rejected`."""
        if self.entry is None:
            return ""
        entry = self.entry
        return f"{value_text(entry.value)} {entry.unit}".strip() if entry.verdict == "known" else entry.verdict


def compare(decision: Decision, golden: Golden) -> list[Comparison]:
    """One comparison for each extracted figure, in order, and then one for each golden figure that is absent."""
    entries = grouped(golden.figures, lambda entry: entry.label)
    exact = {entry.id: entry for entry in golden.figures}
    comparisons = []
    for figure in decision.figures:
        entry = exact.get(figure.id) or max(
            (entry for entry in entries.get(figure.label, ()) if entry.describes(figure)),
            key=lambda entry: len(entry.id),  # the entry with the narrowest scope
            default=None,
        )
        if entry is None:
            comparisons.append(Comparison(Outcome.EXTRA if golden.complete else Outcome.UNLISTED, figure, None))
        else:
            comparisons.append(Comparison(_outcome(figure, entry), figure, entry))
    figures = grouped(decision.figures, lambda figure: figure.label)
    for entry in golden.figures:
        if entry.verdict != "rejected" and not any(map(entry.describes, figures.get(entry.label, ()))):
            comparisons.append(Comparison(Outcome.MISSING, None, entry))
    return comparisons


def _outcome(figure: Figure, entry: GoldenFigure) -> Outcome:
    if not figure.trusted:
        return Outcome.OPEN if entry.verdict == "unknown" else Outcome.SETTLED
    if entry.verdict == "known" and _same_value(figure, entry):
        return Outcome.AGREES
    if entry.verdict == "rejected" and entry.was is None:
        return Outcome.CORRECTED
    recorded = entry.verdict != "unknown" and entry.was == value_text(figure.value)
    return Outcome.CORRECTED if recorded else Outcome.DIFFERS


def _same_value(figure: Figure, entry: GoldenFigure) -> bool:
    if isinstance(figure.value, Decimal):
        return figure.value == entry.value and entry.unit in (figure.unit, Unit.NONE)
    ours, theirs = value_text(figure.value), value_text(entry.value)
    if figure.item in _NAMES:
        ours, theirs = ("".join(text.split()).casefold() for text in (ours, theirs))
    return ours == theirs


def apply_golden(decision: Decision, golden: Golden) -> Decision:
    """The decision as golden JSON has it. A figure at odds with it goes to review, with a `golden_conflict` finding."""
    figures: list[Figure] = []
    conflicts, settled = [], set()
    for comparison in compare(decision, golden):
        figure, entry = comparison.figure, comparison.entry
        if figure is None:
            figures.extend(_added(entry))
        elif comparison.outcome is Outcome.DIFFERS or (comparison.outcome is Outcome.EXTRA and figure.trusted):
            figures.append(figure.model_copy(update={"status": Status.REVIEW}).flagged(GOLDEN_CONFLICT))
            conflicts.append(_conflict(figure, comparison.expected))
        elif entry is None or comparison.outcome is Outcome.OPEN:
            figures.append(figure)
        else:
            settled.add(figure.id)
            if entry.verdict == "known":
                confirmed = {"value": entry.value, "unit": entry.unit or figure.unit, "status": Status.CONFIRMED}
                figures.append(figure.model_copy(update={**confirmed, "reasons": ()}))
    dismissed = {(dismissal.raw, dismissal.clause) for dismissal in golden.dismissed}
    still_open = [finding for finding in decision.findings if not _is_closed(finding, decision, settled, dismissed)]
    return decision.model_copy(update={"figures": tuple(figures), "findings": (*still_open, *conflicts)})


def _added(entry: GoldenFigure | None) -> Iterator[Figure]:
    """A figure that extraction missed. If its value is unknown it is unreadable, so that no bill overlooks it."""
    if entry is not None:
        yield Figure(
            **entry.model_dump(include=set(FigureKey.model_fields)),
            value=entry.value,
            unit=entry.unit,
            status=Status.CONFIRMED if entry.verdict == "known" else Status.UNREADABLE,
            evidence=Evidence(page=1, clause=entry.clause),
        )


def _conflict(figure: Figure, expected: str) -> Finding:
    golden_says = f"golden JSON says {expected}" if expected else "the complete golden file has no such figure"
    return Finding(
        check=GOLDEN_CONFLICT,
        severity=Severity.REVIEW,
        message=f"{figure.label} was read as {printed(figure)}, and {golden_says}.",
        figures=(figure.id,),
        evidence=(figure.evidence,),
    )


def _is_closed(finding: Finding, decision: Decision, settled: set[str], dismissed: set[tuple[str, str]]) -> bool:
    """A finding closes with the figures that it flagged. One that flagged none may be dismissed by its message."""
    flagged = {figure.id for figure in decision.figures if finding.check in figure.reasons} & set(finding.figures)
    if (finding.message, "") in dismissed:
        return True
    if finding.figures:
        return finding.severity is Severity.REVIEW and settled.issuperset(flagged or finding.figures)
    return any({(place.raw, place.clause), (place.raw, "")} & dismissed for place in finding.evidence)
