"""Giving a whole column or row another meaning, unit or group. Each figure keeps its value and its place."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from extractor.export.words import item_entry
from extractor.model import FigureKey, Unit
from extractor.review.audit import REJECTED, UNSETTLED, Audit, FigurePoint, digest
from extractor.review.edits import StaleError, Verdicts
from extractor.review.typed import EntryError, key_fields, typed_key, typed_unit


class _Move(NamedTuple):
    point: FigurePoint
    key: FigureKey
    unit: Unit


def members_of(audit: Audit, subjects: Sequence[str]) -> list[FigurePoint]:
    if not subjects or not set(subjects) <= set(audit.figures):
        raise StaleError
    return [audit.figures[subject] for subject in dict.fromkeys(subjects)]


def members_seen(points: Sequence[FigurePoint]) -> str:
    return digest(*((point.id, point.seen) for point in points))


def relabel(verdicts: Verdicts, subjects: Sequence[str], seen: str, fields: Mapping[str, str]) -> None:
    """`fields` holds what is to change. With `swap`, the figures that are in the way take the cells left free.

    A flagged figure stays flagged, unless it is among the `subjects` and the person ticked `vouch`.
    """
    audit = verdicts.audit
    points = members_of(audit, subjects)
    if members_seen(points) != seen:
        raise StaleError
    moves = [move for point in points if (move := _move(point, fields, audit))]
    if not moves:
        raise EntryError("unchanged")
    if len({move.key.id for move in moves}) < len(moves):
        raise EntryError("merged")
    swaps = _swaps(moves, audit)
    if swaps and not fields.get("swap"):
        raise EntryError("occupied")
    vouched = {move.point.id for move in moves} if fields.get("vouch") else set()
    moves += swaps
    for move in moves:
        verdicts.reject(move.point.figure)
    for move in moves:
        _arrive(verdicts, move, doubted=move.point.is_open and move.point.id not in vouched)
    _check_arrivals(verdicts, moves)


def _move(point: FigurePoint, fields: Mapping[str, str], audit: Audit) -> _Move | None:
    figure = point.figure
    key = typed_key(fields, audit.decision, key_fields(figure, audit.sector))
    if key.section is not figure.section or _type(key, audit) != _type(figure, audit):
        raise EntryError("item")
    unit = typed_unit(key, fields.get("unit", figure.unit))
    return None if (key.id, unit) == (figure.id, figure.unit) else _Move(point, key, unit)


def _type(key: FigureKey, audit: Audit) -> str:
    entry = item_entry(key.section, key.item, audit.sector)
    return entry.type if entry else ""


def _swaps(moves: Sequence[_Move], audit: Audit) -> list[_Move]:
    leaving = {move.point.id for move in moves}
    swaps = []
    for point, key, _ in moves:
        occupant = audit.figures.get(key.id)
        if occupant and occupant.state != REJECTED and occupant.id not in leaving:
            entry = item_entry(point.figure.section, point.figure.item, audit.sector)
            keeps_unit = entry is None or entry.takes(occupant.figure.unit)
            swaps.append(_Move(occupant, point.figure, occupant.figure.unit if keeps_unit else point.figure.unit))
    return swaps


def _arrive(verdicts: Verdicts, move: _Move, *, doubted: bool) -> None:
    """A figure with no value, or one that cannot be settled, is none the wiser in its new cell."""
    point, figure = move.point, move.point.figure
    has_value = figure.value is not None and point.state != UNSETTLED
    verdicts.give(
        move.key,
        point.place,
        verdict="known" if has_value else "unknown",
        value=figure.value if has_value else None,
        doubted=doubted and has_value,
        unit=move.unit,
        clause=figure.evidence.clause,
        description=figure.description,
        surcharge=figure.surcharge or None,
        comment=point.entry.comment if point.entry else "",
    )


def _check_arrivals(verdicts: Verdicts, moves: Sequence[_Move]) -> None:
    """An entry without an area, gas or dates speaks for figures with any, so it could be taken for another's."""
    audit = verdicts.audit
    assert audit.stored is not None
    after = Audit(audit.extracted, verdicts.edit().applied_to(audit.stored))
    leaving, arriving = {move.point.id for move in moves}, {move.key.id for move in moves}
    expected = {figure.id for figure in audit.decision.figures} - leaving | arriving
    if {figure.id for figure in after.decision.figures} != expected:
        raise EntryError("scope")
