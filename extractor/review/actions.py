"""What an analyst decides, as a reversible change to golden JSON."""

from collections.abc import Iterable
from datetime import datetime
from typing import Any, Literal, NamedTuple

from extractor.export.words import Language
from extractor.model import Dismissal, FigureKey, Golden, GoldenFigure, value_text
from extractor.model.base import Record
from extractor.review.audit import Audit, FigurePoint, FindingPoint, Point
from extractor.review.typed import EntryError, typed_in, typed_key, typed_unit


class StaleError(Exception):
    """What the analyst was looking at has changed since, in another tab or by a new extraction."""


class Entries(Record):
    figures: tuple[GoldenFigure, ...] = ()
    dismissed: tuple[Dismissal, ...] = ()


class GoldenEdit(Record):
    removed: Entries = Entries()
    added: Entries = Entries()

    def applied_to(self, golden: Golden) -> Golden:
        figures = _without(golden.figures, self.removed.figures)
        if {entry.id for entry in figures} & {entry.id for entry in self.added.figures}:
            raise StaleError
        dismissed = _without(golden.dismissed, self.removed.dismissed)
        return golden.model_copy(
            update={"figures": (*figures, *self.added.figures), "dismissed": (*dismissed, *self.added.dismissed)}
        )


class Action(Record):
    verb: Literal["confirm", "correct", "reject", "reopen", "add", "confirm_table", "undo"]
    subject: str | None = None
    """A point's id, or a table's number."""
    seen: str = ""
    fields: dict[str, str] = {}  # noqa: RUF012 (pydantic copies it)
    change: GoldenEdit = GoldenEdit()
    """The change to undo."""


class Signature(NamedTuple):
    by: str
    at: datetime


def change_for(action: Action, audit: Audit, signature: Signature) -> GoldenEdit:
    if action.verb == "undo":
        return GoldenEdit(removed=action.change.added, added=action.change.removed)
    if action.verb == "confirm_table":
        return _confirm_table(action, audit, signature)
    point = audit.point(action.subject or "")
    if action.verb == "add":
        return _add(action, audit, point, signature)
    if point is None or point.seen != action.seen:
        raise StaleError
    if isinstance(point, FindingPoint):
        return _settle_finding(action, point, signature)
    return _settle_figure(action, audit, point, signature)


def _settle_figure(action: Action, audit: Audit, point: FigurePoint, signature: Signature) -> GoldenEdit:
    figure = point.figure
    # An entry without an area or dates may speak for other figures too, and then it stays.
    own = point.entry and (point.entry.id == point.id or not _is_shared(point.entry, audit))
    removed = Entries(figures=(point.entry,) if point.entry and own else ())
    if action.verb == "reopen" or (action.verb == "reject" and point.extracted is None):
        if not own:
            raise EntryError("shared")
        return GoldenEdit(removed=removed)
    verdict: dict[str, Any]
    if action.verb == "reject":
        verdict = {"verdict": "rejected"}
    elif action.verb == "correct":
        value = typed_in(figure.item, action.fields.get("value", ""))
        verdict = {"value": value, "unit": typed_unit(figure, action.fields.get("unit", figure.unit))}
    elif figure.value is None:
        raise EntryError("empty")
    else:
        verdict = {"value": figure.value, "unit": figure.unit}
    return GoldenEdit(removed=removed, added=Entries(figures=(_entry(point, signature, verdict),)))


def _entry(point: FigurePoint, signature: Signature, verdict: dict[str, Any]) -> GoldenFigure:
    extracted, earlier = point.extracted, point.entry
    fields = point.figure.model_dump(include=set(FigureKey.model_fields)) | verdict | signature._asdict()
    if extracted and extracted.value is not None:
        unchanged = (extracted.value, extracted.unit) == (verdict.get("value"), verdict.get("unit"))
        fields["was"] = None if unchanged else value_text(extracted.value)
    if earlier:
        fields["clause"] = earlier.clause
        said = f"{value_text(earlier.value)} {earlier.unit}".strip() or earlier.verdict
        fields["note"] = f"Replaces {said}" + (f" by {earlier.by}." if earlier.by else ".")
    return GoldenFigure(**fields)


def _is_shared(entry: GoldenFigure, audit: Audit) -> bool:
    return sum(point.entry == entry for point in audit.figures.values()) > 1


def _settle_finding(action: Action, point: FindingPoint, signature: Signature) -> GoldenEdit:
    if action.verb == "reopen" and point.dismissal:
        return GoldenEdit(removed=Entries(dismissed=(point.dismissal,)))
    if action.verb == "reject" and not point.dismissal:
        return GoldenEdit(added=Entries(dismissed=(_dismissal(point, signature),)))
    raise StaleError


def _dismissal(point: FindingPoint, signature: Signature) -> Dismissal:
    raw, clause = point.mark
    return Dismissal(raw=raw, clause=clause, by=signature.by, at=signature.at)


def _confirm_table(action: Action, audit: Audit, signature: Signature) -> GoldenEdit:
    tables = {str(number): table for number, table in enumerate(audit.tables(Language.ENGLISH))}
    table = tables.get(action.subject or "")
    if table is None or audit.table_seen(table) != action.seen:
        raise StaleError
    entries = (
        _entry(point, signature, {"value": point.figure.value, "unit": point.figure.unit})
        for point in audit.unconfirmed(table)
    )
    return GoldenEdit(added=Entries(figures=tuple(entries)))


def _add(action: Action, audit: Audit, point: Point | None, signature: Signature) -> GoldenEdit:
    """Adding a figure from an unclaimed amount settles that amount too."""
    key = typed_key(action.fields, (figure.group for figure in audit.decision.figures))
    entry = GoldenFigure(
        **key.model_dump(),
        value=typed_in(key.item, action.fields.get("value", "")),
        unit=typed_unit(key, action.fields.get("unit", "")),
        clause=action.fields.get("clause", "").strip(),
        by=signature.by,
        at=signature.at,
    )
    if any(entry.describes(other.figure) for other in audit.figures.values()):
        raise EntryError("exists")
    if isinstance(point, FindingPoint) and point.amount and point.is_open:
        return GoldenEdit(added=Entries(figures=(entry,), dismissed=(_dismissal(point, signature),)))
    return GoldenEdit(added=Entries(figures=(entry,)))


def _without(entries: Iterable[Record], unwanted: Iterable[Record]) -> list[Any]:
    kept = list(entries)
    for entry in unwanted:
        if entry not in kept:
            raise StaleError
        kept.remove(entry)
    return kept
