"""A reversible change to golden JSON, and the entries that it is made of."""

from collections.abc import Iterable
from datetime import datetime
from typing import Any, NamedTuple, Self

from extractor.model import Dismissal, Evidence, Figure, FigureKey, Golden, GoldenFigure, value_text
from extractor.model.base import Record
from extractor.review.audit import Audit
from extractor.store.golden import source_key


class StaleError(Exception):
    """What the analyst was looking at has changed since, in another tab or by a new extraction."""


class Signature(NamedTuple):
    by: str
    at: datetime


class GoldenEntries(Record):
    figures: tuple[GoldenFigure, ...] = ()
    dismissed: tuple[Dismissal, ...] = ()


class GoldenEdit(Record):
    removed: GoldenEntries = GoldenEntries()
    added: GoldenEntries = GoldenEntries()

    def applied_to(self, golden: Golden) -> Golden:
        figures = _without(golden.figures, self.removed.figures)
        if {entry.id for entry in figures} & {entry.id for entry in self.added.figures}:
            raise StaleError
        dismissed = _without(golden.dismissed, self.removed.dismissed)
        return golden.model_copy(
            update={"figures": (*figures, *self.added.figures), "dismissed": (*dismissed, *self.added.dismissed)}
        )

    def undone(self) -> Self:
        return type(self)(removed=self.added, added=self.removed)


class Verdicts:
    """Collects what a person says of figures, one verdict to a key, and gives the edit that records it."""

    def __init__(self, audit: Audit, signature: Signature) -> None:
        self.audit = audit
        self._signature = signature
        self._entries: dict[str, GoldenFigure | None] = {}
        self._stored = {entry.id: entry for entry in audit.stored.figures} if audit.stored else {}
        self._dismissed: list[Dismissal] = []

    def give(self, key: FigureKey, place: Evidence | None = None, **verdict: Any) -> None:
        """What an earlier entry says beside its value stays, unless the verdict says otherwise."""
        point = self.audit.figures.get(key.id)
        fields = _key_of(key) | self._signature._asdict()
        if point and (earlier := point.entry):
            said = f"{value_text(earlier.value)} {earlier.unit}".strip() or earlier.verdict
            fields["note"] = f"Replaces {said}" + (f" by {earlier.by}." if earlier.by else ".")
            if verdict.get("verdict") != "rejected":
                lasting = ("clause", "evidence", "evidence_in", "description", "surcharge", "comment")
                fields |= {name: getattr(earlier, name) for name in lasting}
        if point and (read := point.extracted) and read.value is not None:
            is_as_read = (read.value, read.unit) == (verdict.get("value"), verdict.get("unit"))
            fields["was"] = None if is_as_read else value_text(read.value)
        if place:
            fields |= {"evidence": place, "evidence_in": source_key(self.audit.extracted)}
        self._entries[key.id] = GoldenFigure(**fields | verdict)

    def reject(self, key: FigureKey) -> None:
        """A figure that a person added needs no rejection: its entry goes."""
        if self.audit.figures[key.id].extracted:
            self.give(key, verdict="rejected")
        else:
            self.withdraw(key, None)

    def withdraw(self, key: FigureKey, read: Figure | None) -> None:
        """In a draft, the line goes back to what was read, so that regression tests still know the figure."""
        is_draft = self.audit.stored is not None and self.audit.stored.draft
        self._entries[key.id] = _drafted(read) if read and is_draft else None

    def dismiss(self, raw: str, clause: str) -> None:
        self._dismissed.append(Dismissal(raw=raw, clause=clause, by=self._signature.by, at=self._signature.at))

    def edit(self) -> GoldenEdit:
        replaced = tuple(self._stored[key] for key in self._entries if key in self._stored)
        added = GoldenEntries(figures=tuple(filter(None, self._entries.values())), dismissed=tuple(self._dismissed))
        return GoldenEdit(removed=GoldenEntries(figures=replaced), added=added)


def _key_of(key: FigureKey) -> dict[str, Any]:
    return {name: getattr(key, name) for name in FigureKey.model_fields}


def _drafted(read: Figure) -> GoldenFigure:
    if read.trusted:
        return GoldenFigure(**_key_of(read), value=read.value, unit=read.unit)
    return GoldenFigure(**_key_of(read), verdict="unknown")


def _without(entries: Iterable[Record], unwanted: Iterable[Record]) -> list[Any]:
    kept = list(entries)
    for entry in unwanted:
        if entry not in kept:
            raise StaleError
        kept.remove(entry)
    return kept
