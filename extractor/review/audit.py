"""A decision as it stands after golden JSON: what is settled, by whom, and what is still open."""

import hashlib
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from extractor.export.messages import finding_message
from extractor.export.summary import SummaryTable, summary_tables
from extractor.export.words import Language
from extractor.model import (
    Decision,
    Dismissal,
    Evidence,
    Figure,
    Finding,
    Golden,
    GoldenFigure,
    Section,
    Severity,
    Status,
)
from extractor.store.golden import source_key
from extractor.validate.golden import CANNOT_BE_SETTLED, GOLDEN_CONFLICT, apply_golden, compare
from extractor.validate.objection import grouped

REJECTED, UNSETTLED = "rejected", "unsettled"

_UNCLAIMED = "unclaimed_amount"
_SELF_EXPLANATORY = ("readers_differ", "under_stamp", "unreadable_figure")
# A bill waits for rates and groups, so the queue begins with them.
_URGENCY = {Section.RATE: 0, Section.GROUP: 1}


def digest(*parts: object) -> str:
    return hashlib.sha256(repr(parts).encode(errors="replace")).hexdigest()[:16]


@dataclass(frozen=True)
class FigurePoint:
    figure: Figure
    extracted: Figure | None
    """Absent for a figure that only golden JSON has."""
    entry: GoldenFigure | None
    findings: tuple[Finding, ...]
    place: Evidence | None
    """Absent for a figure that was added without a mark in this copy."""

    @property
    def id(self) -> str:
        return self.figure.id

    @property
    def state(self) -> str:
        """The figure's status, `rejected`, or `unsettled` where a person has said why the source cannot settle it."""
        if self.entry is None or GOLDEN_CONFLICT in self.figure.reasons:
            return self.figure.status
        if self.entry.verdict == REJECTED:
            return REJECTED
        return UNSETTLED if self.entry.verdict == "unknown" and self.entry.comment else self.figure.status

    @property
    def is_open(self) -> bool:
        return not self.figure.trusted and self.state not in (REJECTED, UNSETTLED)

    @property
    def is_judged(self) -> bool:
        """A person has given a verdict on its value. Moving a flagged figure is none."""
        return self.entry is not None and not self.entry.doubted

    @property
    def is_objected_to(self) -> bool:
        """A person typed this value, a check objects to it, and nobody has kept it yet."""
        is_typed = self.is_judged and self.entry is not None and self.entry.verdict == "known"
        return is_typed and self.is_open and GOLDEN_CONFLICT not in self.figure.reasons

    @property
    def cause(self) -> str:
        return next(iter(self.figure.reasons), "unreadable_figure" if self.figure.value is None else CANNOT_BE_SETTLED)

    @property
    def suggestion(self) -> str | None:
        return next((finding.suggestion for finding in self.findings if finding.suggestion), None)

    def details(self, reason: str, language: Language, sector: str) -> list[str]:
        """What the check itself said, where that adds to the plain words for it."""
        if reason in _SELF_EXPLANATORY:
            return []
        said = (finding_message(finding, language, sector) for finding in self.findings if finding.check == reason)
        return list(filter(None, said))

    @property
    def seen(self) -> str:
        """Changes whenever another tab or a new extraction changes what there is to judge."""
        return digest(self.figure.value, self.figure.unit, self.state, self.figure.reasons, self.entry)


@dataclass(frozen=True)
class FindingPoint:
    """A finding that flags no figure, such as an unclaimed amount or a rate that is missing."""

    finding: Finding
    place: Evidence | None
    dismissal: Dismissal | None = None

    @cached_property
    def id(self) -> str:
        return f"finding/{digest(self.finding.check, self.finding.message, self.place)}"

    @property
    def state(self) -> str:
        return "dismissed" if self.dismissal else self.finding.severity

    @property
    def is_open(self) -> bool:
        return self.state == Severity.REVIEW

    @property
    def cause(self) -> str:
        return self.finding.check

    @property
    def amount(self) -> str:
        """As printed, where the finding is about an unclaimed amount."""
        return self.place.raw if self.place and self.finding.check == _UNCLAIMED else ""

    @property
    def seen(self) -> str:
        return digest(self.dismissal)

    @property
    def mark(self) -> tuple[str, str]:
        """The `raw` and `clause` of a dismissal that settles this finding and no other kind."""
        return (self.amount, self.place.clause) if self.amount and self.place else (self.finding.message, "")


Point = FigurePoint | FindingPoint


class AuditProgress(NamedTuple):
    """That nothing is flagged does not mean that anybody has looked."""

    figures: int = 0
    confirmed: int = 0
    unsettled: int = 0
    open: int = 0

    @property
    def state(self) -> str:
        if self.open:
            return "open"
        return "audited" if self.confirmed + self.unsettled == self.figures > 0 else "unconfirmed"


class Audit:
    def __init__(self, extracted: Decision, golden: Golden | None) -> None:
        self.extracted = extracted
        self.sector = extracted.sector
        self.stored = golden
        self.golden = golden and golden.reviewed()
        self.decision = apply_golden(extracted, golden) if golden else extracted
        self.figures = {point.id: point for point in self._figure_points()}
        self.findings = {point.id: point for point in self._finding_points()}

    def point(self, point_id: str) -> Point | None:
        return self.figures.get(point_id) or self.findings.get(point_id)

    @cached_property
    def causes(self) -> dict[str, list[Point]]:
        """What is open, by its cause, since points with one cause are settled in one way."""
        figures = [point for point in self.figures.values() if point.is_open]
        figures.sort(key=lambda point: _URGENCY.get(point.figure.section, len(_URGENCY)))
        points: list[Point] = [*figures, *(point for point in self.findings.values() if point.is_open)]
        return grouped(points, lambda point: point.cause)

    @property
    def queue(self) -> list[Point]:
        return [point for points in self.causes.values() for point in points]

    @cached_property
    def progress(self) -> AuditProgress:
        states = [point.state for point in self.figures.values() if point.state != REJECTED]
        return AuditProgress(len(states), states.count(Status.CONFIRMED), states.count(UNSETTLED), len(self.queue))

    def tables(self, language: Language) -> list[SummaryTable]:
        """With the rejected figures in their places, so that a rejection can be seen and taken back.

        A figure that was only moved to another cell is not shown twice.
        """
        points = self.figures.values()
        moved = {point.place for point in points if point.entry and point.entry.evidence and point.state != REJECTED}
        figures = tuple(point.figure for point in points if point.state != REJECTED or point.place not in moved)
        return summary_tables(self.decision.model_copy(update={"figures": figures}), language)

    def turn_of(self, page: int) -> int:
        """How a page is turned upright, as far as anything found on it tells."""
        points: list[Point] = [*self.figures.values(), *self.findings.values()]
        return next((point.place.turn % 360 for point in points if point.place and point.place.page == page), 0)

    def unconfirmed(self, table: SummaryTable) -> list[FigurePoint]:
        """What confirming a whole table vouches for. A conflict with golden JSON needs a look of its own."""
        points = (self.figures[figure.id] for figure in table.figures)
        return [point for point in points if point.figure.value is not None and not point.is_judged]

    def table_seen(self, table: SummaryTable) -> str:
        return digest(*((point.id, point.seen) for point in self.unconfirmed(table)))

    def _figure_points(self) -> Iterator[FigurePoint]:
        extracted = {figure.id: figure for figure in self.extracted.figures}
        current = extracted | {figure.id: figure for figure in self.decision.figures}
        comparisons = compare(self.extracted, self.golden) if self.golden else []
        entries = {named.id: each.entry for each in comparisons if (named := each.figure or each.entry)}
        about: dict[str, list[Finding]] = {}
        for finding in self.decision.findings:
            for figure_id in finding.figures:
                about.setdefault(figure_id, []).append(finding)
        for key, figure in current.items():
            read, entry = extracted.get(key), entries.get(key)
            is_marked_here = entry and entry.evidence and entry.evidence_in in ("", source_key(self.extracted))
            place = entry.evidence if entry and is_marked_here else read.evidence if read else None
            yield FigurePoint(figure, read, entry, tuple(about.get(key, ())), place)

    def _finding_points(self) -> Iterator[FindingPoint]:
        """The findings that stand, some of them raised by a correction, and those that a person has dismissed."""
        figures = (*self.extracted.figures, *self.decision.figures)
        flags = {(figure.id, reason) for figure in figures for reason in figure.reasons}
        dismissals = {(entry.raw, entry.clause): entry for entry in self.golden.dismissed} if self.golden else {}
        standing = set(self.decision.findings)
        for finding in dict.fromkeys((*self.extracted.findings, *self.decision.findings)):
            if any((figure_id, finding.check) in flags for figure_id in finding.figures):
                continue
            is_amount = finding.check == _UNCLAIMED  # each of its amounts is judged apart
            for place in (finding.evidence if is_amount else finding.evidence[:1]) or [None]:
                raw, clause = FindingPoint(finding, place).mark
                marks = ((raw, clause), (raw, ""), (finding.message, ""))
                dismissal = next(filter(None, map(dismissals.get, marks)), None)
                if dismissal or is_amount or finding in standing:
                    yield FindingPoint(finding, place, dismissal)
