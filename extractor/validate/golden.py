"""Comparing a decision with its golden JSON, and letting that JSON settle its figures."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from enum import StrEnum
from itertools import filterfalse

from extractor import catalogue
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
from extractor.polish.names import in_nominative
from extractor.store.golden import source_key
from extractor.validate.checks import run_checks
from extractor.validate.golden_names import is_of_the_first_format, names_otherwise
from extractor.validate.integrity import (
    IMPLAUSIBLE_VALUE,
    UNPROVEN_CONFIRMATION,
    doubt,
    evidence_differs,
    is_negative,
    with_findings,
)
from extractor.validate.objection import grouped, printed

GOLDEN_CONFLICT = "golden_conflict"
CANNOT_BE_SETTLED = "cannot_be_settled"
MOVED_IN_DOUBT = "moved_in_doubt"

_UNCLAIMED = "unclaimed_amount"  # one such finding may hold many amounts, and each needs its own dismissal
_NAMES = ("company", "seat")  # copies of one decision differ in their spacing and case


class Outcome(StrEnum):
    AGREES = "agrees"
    SETTLED = "settled"  # a flagged figure, for which golden JSON has a value or a rejection
    OPEN = "open"  # a flagged figure that golden JSON cannot settle either, or one that a person has doubted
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
    entries = grouped(golden.figures, lambda entry: (entry.section, entry.item))
    figures = grouped(decision.figures, lambda figure: (figure.section, figure.item))
    exact = {entry.id: entry for entry in golden.figures}
    comparisons = []
    for figure in decision.figures:
        kind = figure.section, figure.item
        entry = exact.get(figure.id) or _entry_for(figure, entries.get(kind, ()), figures[kind])
        if entry is None:
            is_extra = golden.complete and (kind in entries or is_of_the_first_format(figure))
            comparisons.append(Comparison(Outcome.EXTRA if is_extra else Outcome.UNLISTED, figure, None))
        else:
            comparisons.append(Comparison(_outcome(figure, entry), figure, entry))
    answered = {comparison.entry.id for comparison in comparisons if comparison.entry}
    for entry in (entry for entry in golden.figures if entry.verdict != "rejected" and entry.id not in answered):
        kindred = figures.get((entry.section, entry.item), ())
        if not any(entry.describes(figure) or names_otherwise(entry, figure) for figure in kindred):
            comparisons.append(Comparison(Outcome.MISSING, None, entry))
    return comparisons


def _entry_for(figure: Figure, entries: Sequence[GoldenFigure], kindred: Sequence[Figure]) -> GoldenFigure | None:
    """The one with the narrowest scope. One under another name counts where it agrees, or describes nothing else."""
    fitting = [entry for entry in entries if entry.describes(figure)] or [
        entry
        for entry in entries
        if names_otherwise(entry, figure) and (_same_value(figure, entry) or not any(map(entry.describes, kindred)))
    ]
    return max(fitting, key=lambda entry: len(entry.id), default=None)


def _outcome(figure: Figure, entry: GoldenFigure) -> Outcome:
    if not figure.trusted:
        return Outcome.OPEN if entry.verdict == "unknown" else Outcome.SETTLED
    if entry.verdict == "known" and _same_value(figure, entry):
        return Outcome.AGREES if entry.surcharge in (None, figure.surcharge) else Outcome.CORRECTED
    if entry.verdict == "rejected" and entry.was is None:
        return Outcome.CORRECTED
    if entry.was != value_text(figure.value):
        return Outcome.DIFFERS
    return Outcome.OPEN if entry.verdict == "unknown" else Outcome.CORRECTED


def _same_value(figure: Figure, entry: GoldenFigure) -> bool:
    if isinstance(figure.value, Decimal):
        return figure.value == entry.value and entry.unit in (figure.unit, Unit.NONE)
    ours, theirs = value_text(figure.value), value_text(entry.value)
    if figure.item in _NAMES:
        ours, theirs = ("".join(in_nominative(text).split()).casefold() for text in (ours, theirs))
    return ours == theirs


def apply_golden(decision: Decision, golden: Golden) -> Decision:
    """The decision as golden JSON has it, and checked again if that changed a figure.

    A figure at odds with golden JSON goes to review. So does a typed value that a check objects to, unless its entry
    has kept it. A draft counts only where a person has reviewed it.
    """
    golden = golden.reviewed()
    if any(entry.is_impossible for entry in golden.figures):
        possible = tuple(entry for entry in golden.figures if not entry.is_impossible)
        golden = golden.model_copy(update={"figures": possible})
    figures: list[Figure] = []
    conflicts: list[Finding] = []
    typed: dict[str, GoldenFigure] = {}
    rejected: set[str] = set()
    for comparison in compare(decision, golden):
        figure, entry, outcome = comparison.figure, comparison.entry, comparison.outcome
        if figure and (outcome is Outcome.DIFFERS or (outcome is Outcome.EXTRA and figure.trusted)):
            figures.append(_doubted(figure, GOLDEN_CONFLICT))
            conflicts.append(_conflict(figure, comparison.expected))
        elif figure and entry and outcome is Outcome.OPEN and _is_displaced(figure, entry):
            figures.append(figure.model_copy(update={"value": None, "status": Status.UNREADABLE}))
        elif figure and (entry is None or outcome is Outcome.OPEN):
            figures.append(_doubted(figure, CANNOT_BE_SETTLED) if entry and figure.trusted else figure)
        elif figure and entry and entry.verdict == "rejected":
            rejected.add(figure.id)
        elif entry:
            figures.append(_settled(figure or _missed(entry), entry, _place(entry, golden, decision)))
            if figure is None or _is_typed(figure, entry):
                typed[figures[-1].id] = entry
    settled = decision.model_copy(update={"figures": tuple(figures), "findings": (*decision.findings, *conflicts)})
    if typed or rejected:
        settled = _checked_again(settled, typed)
    return _without_closed_findings(settled, decision, golden, rejected)


def _is_displaced(figure: Figure, entry: GoldenFigure) -> bool:
    """A person has put a figure from another place under this key, so the value read for it is not that one's."""
    return bool(entry.evidence_in) and entry.evidence != figure.evidence


def _doubted(figure: Figure, reason: str) -> Figure:
    return figure.model_copy(update={"status": Status.REVIEW}).flagged(reason)


def _missed(entry: GoldenFigure) -> Figure:
    """Until it has a value it is unreadable, so that no bill overlooks it."""
    key = {name: getattr(entry, name) for name in FigureKey.model_fields}
    place = Evidence(page=1, clause=entry.clause)
    return Figure.model_construct(**key, unit=entry.unit, status=Status.UNREADABLE, evidence=place)


def _place(entry: GoldenFigure, golden: Golden, decision: Decision) -> Evidence | None:
    """A page and a box mean something only in the copy where they were found."""
    copies = (entry.evidence_in,) if entry.evidence_in else golden.source_sha256
    return entry.evidence if source_key(decision) in copies else None


def _settled(figure: Figure, entry: GoldenFigure, place: Evidence | None) -> Figure:
    if entry.verdict != "known":
        return figure
    return figure.model_copy(
        update={
            "value": entry.value,
            "unit": entry.unit or figure.unit,
            "status": Status.REVIEW if entry.doubted else Status.CONFIRMED,
            "reasons": (MOVED_IN_DOUBT,) if entry.doubted else (),
            "evidence": place or figure.evidence,
            "surcharge": figure.surcharge if entry.surcharge is None else entry.surcharge,
            "description": entry.description or figure.description,
        }
    )


def _is_typed(figure: Figure, entry: GoldenFigure) -> bool:
    """Whoever confirms a value as it was read has seen the objections to it. A saved result may hold a typed one."""
    if not _same_value(figure, entry) or entry.was not in (None, value_text(figure.value)):
        return True
    added_earlier = UNPROVEN_CONFIRMATION in figure.reasons and not figure.evidence.raw
    return added_earlier or evidence_differs(figure) or is_negative(figure)


def _checked_again(decision: Decision, typed: Mapping[str, GoldenFigure]) -> Decision:
    checked = run_checks(decision)
    checked = with_findings(checked, list(_implausible(checked, typed)))
    figures = []
    for figure in checked.figures:
        if figure.status is Status.CONFIRMED and UNPROVEN_CONFIRMATION not in figure.reasons:
            entry = typed.get(figure.id)
            unseen = tuple(reason for reason in figure.reasons if entry and reason not in entry.kept)
            status = Status.REVIEW if unseen else Status.CONFIRMED
            figure = figure.model_copy(update={"status": status, "reasons": unseen})
        figures.append(figure)
    return checked.model_copy(update={"figures": tuple(figures)})


def _implausible(decision: Decision, typed: Mapping[str, GoldenFigure]) -> Iterator[Finding]:
    for figure in decision.figures:
        if figure.id in typed and (is_negative(figure) or _is_zero_charge(figure)):
            yield doubt(figure, IMPLAUSIBLE_VALUE, "which is not above zero")
        elif figure.id in typed and not typed[figure.id].unit_fits and not figure.reasons:
            yield doubt(figure, IMPLAUSIBLE_VALUE, "a unit that does not suit it")


def _is_zero_charge(figure: Figure) -> bool:
    """A bound or a length may be nought."""
    return figure.amount == 0 and (figure.unit is Unit.NONE or catalogue.unit_parts(figure.unit) is not None)


def _conflict(figure: Figure, expected: str) -> Finding:
    golden_says = f"golden JSON says {expected}" if expected else "the complete golden file has no such figure"
    return Finding(
        check=GOLDEN_CONFLICT,
        severity=Severity.REVIEW,
        message=f"{figure.label} was read as {printed(figure)}, and {golden_says}.",
        figures=(figure.id,),
        evidence=(figure.evidence,),
    )


def _dismissed_places(golden: Golden, decision: Decision) -> set[tuple[str, str]]:
    """A dismissal outlives a change in how its clause is numbered, where only one amount can be meant."""
    dismissed = {(dismissal.raw, dismissal.clause) for dismissal in golden.dismissed}
    unclaimed = (place for finding in decision.findings if finding.check == _UNCLAIMED for place in finding.evidence)
    only_ones = {
        raw: places[0] for raw, places in grouped(unclaimed, lambda place: place.raw).items() if len(places) == 1
    }
    numbers = {clause.number for clause in decision.clauses}
    return dismissed | {
        (raw, only_ones[raw].clause) for raw, clause in dismissed if raw in only_ones and clause not in numbers
    }


def _without_closed_findings(settled: Decision, read: Decision, golden: Golden, rejected: set[str]) -> Decision:
    """A finding closes with the figures that it flagged. One that flagged none may be dismissed."""
    dismissed = _dismissed_places(golden, settled)
    flags = {(figure.id, reason) for figure in (*read.figures, *settled.figures) for reason in figure.reasons}
    confirmed = {figure.id for figure in settled.figures if figure.status is Status.CONFIRMED and not figure.reasons}
    kept = {(entry.id, check) for entry in golden.figures for check in entry.kept}

    def is_closed(finding: Finding) -> bool:
        if (finding.message, "") in dismissed:
            return True
        if not finding.figures:
            places = [bool({(place.raw, place.clause), (place.raw, "")} & dismissed) for place in finding.evidence]
            return any(places) and (all(places) or finding.check != _UNCLAIMED)
        flagged = [name for name in finding.figures if (name, finding.check) in flags or (name, finding.check) in kept]
        is_settled = all(name in confirmed or name in rejected for name in flagged or finding.figures)
        return finding.severity is Severity.REVIEW and is_settled

    return settled.model_copy(update={"findings": tuple(filterfalse(is_closed, settled.findings))})
