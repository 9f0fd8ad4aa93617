"""A decision as it stands after golden JSON: what is settled, by whom, and what is still open."""

import hashlib
from dataclasses import dataclass
from functools import cached_property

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
from extractor.validate.checks import run_checks
from extractor.validate.golden import apply_golden, compare

_REJECTED = "rejected"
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

    @property
    def id(self) -> str:
        return self.figure.id

    @property
    def state(self) -> str:
        """The figure's status, or `rejected`."""
        rejected = self.entry and self.entry.verdict == _REJECTED and self.figure is self.extracted
        return _REJECTED if rejected else self.figure.status

    @property
    def is_open(self) -> bool:
        return not self.figure.trusted and self.state != _REJECTED

    @property
    def place(self) -> Evidence | None:
        return self.extracted.evidence if self.extracted else None

    @property
    def suggestion(self) -> str | None:
        return next((finding.suggestion for finding in self.findings if finding.suggestion), None)

    def details(self, reason: str) -> list[str]:
        """What the check itself said, where that adds to the plain words for it. Checks speak English."""
        if reason in _SELF_EXPLANATORY:
            return []
        name = Language.ENGLISH.item(self.figure.section, self.figure.item)
        return [f.message.replace(self.figure.label, name) for f in self.findings if f.check == reason]

    @property
    def seen(self) -> str:
        """Changes whenever another tab or a new extraction changes what there is to judge."""
        return digest(self.figure.value, self.figure.unit, self.state, self.entry)


@dataclass(frozen=True)
class FindingPoint:
    """A finding that flags no figure, such as an unclaimed amount or a rate that is missing."""

    finding: Finding
    dismissal: Dismissal | None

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
    def place(self) -> Evidence | None:
        return next(iter(self.finding.evidence), None)

    @property
    def amount(self) -> str:
        """As printed, where the finding is about an unclaimed amount."""
        return self.place.raw if self.place and self.finding.check == "unclaimed_amount" else ""

    @property
    def seen(self) -> str:
        return digest(self.dismissal)

    @property
    def mark(self) -> tuple[str, str]:
        """The `raw` and `clause` of a dismissal that settles this finding and no other kind."""
        return (self.amount, self.place.clause) if self.amount and self.place else (self.finding.message, "")


Point = FigurePoint | FindingPoint


class Audit:
    def __init__(self, extracted: Decision, golden: Golden | None) -> None:
        self.extracted = extracted
        self.golden = golden
        self.decision = apply_golden(extracted, golden) if golden else extracted
        self.figures = {point.id: point for point in self._figure_points()}
        self.findings = {point.id: point for point in self._finding_points()}

    def point(self, point_id: str) -> Point | None:
        return self.figures.get(point_id) or self.findings.get(point_id)

    @cached_property
    def queue(self) -> list[Point]:
        figures = [point for point in self.figures.values() if point.is_open]
        figures.sort(key=lambda point: _URGENCY.get(point.figure.section, len(_URGENCY)))
        return [*figures, *(point for point in self.findings.values() if point.is_open)]

    def tables(self, language: Language) -> list[SummaryTable]:
        """With the rejected figures in their places, so that a rejection can be seen and taken back."""
        figures = tuple(point.figure for point in self.figures.values())
        return summary_tables(self.decision.model_copy(update={"figures": figures}), language)

    def objections_to(self, figure_id: str) -> tuple[str, ...]:
        """The checks that would flag a figure as it now stands, had a person not vouched for it."""
        as_read = {"status": Status.OK, "reasons": ()}
        figures = tuple(f.model_copy(update=as_read) if f.id == figure_id else f for f in self.decision.figures)
        checked = run_checks(self.decision.model_copy(update={"figures": figures}))
        return next((figure.reasons for figure in checked.figures if figure.id == figure_id), ())

    def turn_of(self, page: int) -> int:
        """How a page is turned upright, as far as anything found on it tells."""
        points: list[Point] = [*self.figures.values(), *self.findings.values()]
        return next((point.place.turn % 360 for point in points if point.place and point.place.page == page), 0)

    def unconfirmed(self, table: SummaryTable) -> list[FigurePoint]:
        """What confirming a whole table vouches for. A conflict with golden JSON needs a look of its own."""
        points = (self.figures[figure.id] for figure in table.figures)
        return [point for point in points if point.figure.value is not None and point.entry is None]

    def table_seen(self, table: SummaryTable) -> str:
        return digest(*((point.id, point.seen) for point in self.unconfirmed(table)))

    def _figure_points(self) -> list[FigurePoint]:
        extracted = {figure.id: figure for figure in self.extracted.figures}
        current = extracted | {figure.id: figure for figure in self.decision.figures}
        comparisons = compare(self.extracted, self.golden) if self.golden else []
        entries = {key.id: c.entry for c in comparisons if (key := c.figure or c.entry)}
        about: dict[str, list[Finding]] = {}
        for finding in self.decision.findings:
            for figure_id in finding.figures:
                about.setdefault(figure_id, []).append(finding)
        return [
            FigurePoint(figure, extracted.get(key), entries.get(key), tuple(about.get(key, ())))
            for key, figure in current.items()
        ]

    def _finding_points(self) -> list[FindingPoint]:
        flags = {(figure.id, reason) for figure in self.extracted.figures for reason in figure.reasons}
        dismissals = {(entry.raw, entry.clause): entry for entry in self.golden.dismissed} if self.golden else {}
        standing = set(self.decision.findings)
        points = []
        for finding in self.extracted.findings:
            if any((figure_id, finding.check) in flags for figure_id in finding.figures):
                continue
            raw, clause = FindingPoint(finding, None).mark
            dismissal = dismissals.get((raw, clause)) or dismissals.get((raw, ""))
            if dismissal or finding in standing:
                points.append(FindingPoint(finding, dismissal))
        return points
