"""What was gained and lost since the baseline, and whether that passes."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace
from enum import StrEnum
from fractions import Fraction

from extractor.model import Evidence
from extractor.regression.baseline import AcceptedFigure, Baseline
from extractor.regression.measuring import JudgedDocument, Measurement
from extractor.regression.verdicts import GRADED, Judgement, Verdict

_PART = re.compile(r"#[0-9]+$")


class Direction(StrEnum):
    LOST = "lost"
    ALLOWED = "allowed"  # a new flag, within the share that the user allows
    GAINED = "gained"
    CHANGED = "changed"  # neither better nor worse, such as a figure that golden JSON does not list


@dataclass(frozen=True)
class VerdictChange:
    """A verdict of None stands for a figure that is not judged at all."""

    document: str
    figure: str
    direction: Direction
    before: Verdict | None
    after: Verdict | None
    wanted: str
    got: str
    place: Evidence | None
    clause: str

    @property
    def where(self) -> str:
        page, line = (self.place.page, self.place.line) if self.place else (None, None)
        parts = {"page": page, "line": line, "clause": self.clause}
        return ", ".join(f"{name} {value}" for name, value in parts.items() if value)

    @property
    def move(self) -> str:
        return f"{self.before or 'absent'} -> {self.after or 'absent'}"

    def __str__(self) -> str:
        where = f" ({self.where})" if self.where else ""
        values = f": golden {self.wanted}, read {self.got}" if self.after else ""
        return f"{self.document} {self.figure}{where}: {self.move}{values}"


@dataclass(frozen=True)
class Regression:
    today: Measurement
    changes: list[VerdictChange]
    problems: dict[str, str]  # by document
    new_documents: list[str]
    has_other_readers: bool

    @property
    def passed(self) -> bool:
        return not self.problems and not self.counts[Direction.LOST]

    @property
    def counts(self) -> Counter[Direction]:
        return Counter(change.direction for change in self.changes)


def hold_against(baseline: Baseline, today: Measurement, flags_allowed: Fraction = Fraction(0)) -> Regression:
    """`flags_allowed` is the share of the baseline's figures that may go from right to flagged."""
    changes = [change for name, document in today.documents.items() for change in _changes(name, document, baseline)]
    figures = sum(each.verdict in GRADED for held in baseline.documents.values() for each in held.figures.values())
    if sum(map(_is_new_flag, changes)) <= flags_allowed * figures:
        changes = [replace(each, direction=Direction.ALLOWED) if _is_new_flag(each) else each for each in changes]
    gone = {
        name: f"{name}: is in the baseline, and gone from the corpus."
        for name in sorted(baseline.documents)
        if name not in today.documents and not {name, _PART.sub("", name)} & today.problems.keys()
    }
    return Regression(
        today,
        changes,
        problems=today.problems | gone,
        new_documents=[name for name in today.documents if name not in baseline.documents],
        has_other_readers=bool(baseline.readers and today.readers and baseline.readers != today.readers),
    )


def _changes(name: str, document: JudgedDocument, baseline: Baseline) -> Iterator[VerdictChange]:
    """Of a document that is new, only what is wrong is worth a line."""
    earlier = baseline.documents[name].figures if name in baseline.documents else None
    now = {judgement.figure: judgement for judgement in document.judgements}
    for figure in dict.fromkeys([*now, *(earlier or ())]):
        change = _change(name, figure, earlier.get(figure) if earlier else None, now.get(figure))
        if change and (earlier is not None or change.direction is Direction.LOST):
            yield change


def _change(name: str, figure: str, old: AcceptedFigure | None, new: Judgement | None) -> VerdictChange | None:
    before, after = old.verdict if old else None, new.verdict if new else None
    if before is after:
        return None
    place = (new and new.place) or (old and old.place) or None
    clause = (new and new.clause) or (old and old.clause) or ""
    wanted, got = (new.wanted, new.got) if new else ("", "")
    return VerdictChange(name, figure, _direction(before, after), before, after, wanted, got, place, clause)


def _direction(before: Verdict | None, after: Verdict | None) -> Direction:
    if after is Verdict.WRONG or before is Verdict.RIGHT:
        return Direction.LOST
    if after is Verdict.RIGHT or before is Verdict.WRONG:
        return Direction.GAINED
    moves = {(Verdict.FLAGGED, Verdict.MISSING): Direction.LOST, (Verdict.MISSING, Verdict.FLAGGED): Direction.GAINED}
    return moves.get((before, after), Direction.CHANGED) if before and after else Direction.CHANGED


def _is_new_flag(change: VerdictChange) -> bool:
    return (change.before, change.after) == (Verdict.RIGHT, Verdict.FLAGGED)
