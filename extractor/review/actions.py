"""What an analyst decides, as a reversible change to golden JSON."""

from collections.abc import Callable, Mapping
from typing import Literal

from extractor.export.words import Language
from extractor.model import Figure, FigureKey, GoldenFigure, Unit
from extractor.model.base import Record
from extractor.review.audit import REJECTED, Audit, FigurePoint, FindingPoint, Point
from extractor.review.edits import GoldenEdit, GoldenEntries, Signature, StaleError, Verdicts
from extractor.review.relabelling import relabel
from extractor.review.typed import EntryError, typed_amount, typed_in, typed_key, typed_place, typed_unit

FORMULA = ("lump_sum", "per_capacity", "capacity_offset")  # of a connection fee: a + b × (capacity − c)

_Fields = Mapping[str, str]


class Action(Record):
    verb: Literal[
        "confirm", "correct", "keep", "unsettled", "formula", "reject", "reopen", "add",
        "confirm_table", "relabel", "undo",
    ]  # fmt: skip
    subject: str | None = None
    """A point's id, or a table's number."""
    subjects: tuple[str, ...] = ()
    """The figures to relabel."""
    seen: str = ""
    fields: dict[str, str] = {}  # noqa: RUF012 (pydantic copies it)
    change: GoldenEdit = GoldenEdit()
    """The change to undo."""


def edit_for(action: Action, audit: Audit, signature: Signature) -> GoldenEdit:
    if action.verb == "undo":
        return action.change.undone()
    verdicts = Verdicts(audit, signature)
    point = audit.point(action.subject or "")
    if action.verb == "confirm_table":
        _confirm_table(verdicts, action)
    elif action.verb == "relabel":
        relabel(verdicts, action.subjects, action.seen, action.fields)
    elif action.verb == "add":
        _add(verdicts, point, action.fields)
    elif point is None or point.seen != action.seen:
        raise StaleError
    elif isinstance(point, FigurePoint):
        _FIGURE_VERBS[action.verb](verdicts, point, action.fields)
    elif action.verb == "reopen" and point.dismissal:
        return GoldenEdit(removed=GoldenEntries(dismissed=(point.dismissal,)))
    elif action.verb == "reject" and not point.dismissal:
        verdicts.dismiss(*point.mark)
    else:
        raise StaleError
    return verdicts.edit()


def _confirm(verdicts: Verdicts, point: FigurePoint, _: _Fields) -> None:
    if point.figure.value is None:
        raise EntryError("empty")
    verdicts.give(point.figure, value=point.figure.value, unit=point.figure.unit)


def _correct(verdicts: Verdicts, point: FigurePoint, fields: _Fields) -> None:
    figure = point.figure
    value, unit = typed_in(figure, fields.get("value", "")), typed_unit(figure, fields.get("unit", figure.unit))
    others: dict[str, object] = {"comment": fields["comment"].strip()} if "comment" in fields else {}
    if "surcharge" in fields:
        surcharge = fields["surcharge"] == "yes"
        others["surcharge"] = None if surcharge == bool(point.extracted and point.extracted.surcharge) else surcharge
    if point.entry and (point.entry.value, point.entry.unit) == (value, unit):
        others["kept"] = point.entry.kept
    verdicts.give(figure, None, value=value, unit=unit, **others)


def _keep(verdicts: Verdicts, point: FigurePoint, _: _Fields) -> None:
    if not (point.entry and point.is_objected_to):
        raise StaleError
    kept = tuple(dict.fromkeys((*point.entry.kept, *point.figure.reasons)))
    verdicts.give(point.figure, value=point.figure.value, unit=point.figure.unit, kept=kept, note=point.entry.note)


def _leave_unsettled(verdicts: Verdicts, point: FigurePoint, fields: _Fields) -> None:
    if not (comment := fields.get("comment", "").strip()):
        raise EntryError("comment")
    verdicts.give(point.figure, verdict="unknown", unit=point.figure.unit, comment=comment)


def _reject(verdicts: Verdicts, point: FigurePoint, _: _Fields) -> None:
    verdicts.reject(point.figure)


def _reopen(verdicts: Verdicts, point: FigurePoint, _: _Fields) -> None:
    """An entry without an area or dates may speak for other figures too, and then it stays."""
    entry = point.entry
    if entry is None or (entry.id != point.id and _is_shared(entry, verdicts.audit)):
        raise EntryError("shared")
    verdicts.withdraw(entry, point.extracted)


def _is_shared(entry: GoldenFigure, audit: Audit) -> bool:
    return sum(point.entry == entry for point in audit.figures.values()) > 1


def formula_keys(figure: Figure) -> dict[str, FigureKey]:
    """The parts of the formula that this figure's band has, or could have."""
    band = figure.model_dump(include=set(FigureKey.model_fields))
    return {item: FigureKey(**band | {"item": item}) for item in FORMULA}


def _correct_formula(verdicts: Verdicts, point: FigurePoint, fields: _Fields) -> None:
    """A part that is left empty is not in the formula."""
    capacity = fields.get("unit", "")
    units = {
        "lump_sum": Unit.ZL,
        "per_capacity": f"zł/({capacity})" if "/" in capacity else f"zł/{capacity}",
        "capacity_offset": capacity,
    }
    texts = {item: fields.get(item, "").strip() for item in FORMULA}
    if not (texts["lump_sum"] or texts["per_capacity"]) or (texts["capacity_offset"] and not texts["per_capacity"]):
        raise EntryError("formula")
    for item, key in formula_keys(point.figure).items():
        present = verdicts.audit.figures.get(key.id)
        if texts[item]:
            place = None if present else point.place
            verdicts.give(key, place, value=typed_amount(texts[item]), unit=typed_unit(key, units[item]))
        elif present and present.state != REJECTED:
            verdicts.reject(key)


_FIGURE_VERBS: Mapping[str, Callable[[Verdicts, FigurePoint, _Fields], None]] = {
    "confirm": _confirm,
    "correct": _correct,
    "keep": _keep,
    "unsettled": _leave_unsettled,
    "formula": _correct_formula,
    "reject": _reject,
    "reopen": _reopen,
}


def _confirm_table(verdicts: Verdicts, action: Action) -> None:
    audit = verdicts.audit
    tables = {str(number): table for number, table in enumerate(audit.tables(Language.ENGLISH))}
    table = tables.get(action.subject or "")
    if table is None or audit.table_seen(table) != action.seen:
        raise StaleError
    for point in audit.unconfirmed(table):
        _confirm(verdicts, point, {})


def _add(verdicts: Verdicts, point: Point | None, fields: _Fields) -> None:
    """Adding a figure from an unclaimed amount settles that amount too, and takes its place."""
    audit = verdicts.audit
    key = typed_key(fields, audit.decision)
    value, unit = typed_in(key, fields.get("value", "")), typed_unit(key, fields.get("unit", ""))
    wanted = GoldenFigure(**key.model_dump(), verdict="unknown")
    if any(wanted.describes(other.figure) for other in audit.figures.values()):
        raise EntryError("exists")
    place = typed_place(fields, audit.decision)
    if place is None and isinstance(point, FindingPoint) and point.amount and point.is_open:
        verdicts.dismiss(*point.mark)
        place = point.place
    verdicts.give(key, place, value=value, unit=unit, clause=fields.get("clause", "").strip())
