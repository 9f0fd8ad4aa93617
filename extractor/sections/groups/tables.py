"""The criteria of gas groups in a table whose columns are known."""

import re
from collections.abc import Sequence

from extractor.layout.document import Table
from extractor.layout.shapes import is_blank_mark
from extractor.layout.span import Span
from extractor.model import Unit
from extractor.polish.bounds import Bound
from extractor.polish.measures import units_named
from extractor.polish.numbers import FOOTNOTE_MARK
from extractor.polish.units import find_units
from extractor.sections.common.context import TariffText
from extractor.sections.common.entries import footnote
from extractor.sections.common.ledger import DOUBTED, evidence_of
from extractor.sections.common.passages import Passage, Spot, spots_of
from extractor.sections.common.vocabulary import any_says, says
from extractor.sections.groups.criteria import (
    MEASURES,
    USUAL_LETTERS,
    GroupPlace,
    bounds_with_units,
    lost_hour,
    measure_of,
    pressure_range,
)
from extractor.sections.groups.symbols import worded_cells
from extractor.sections.rates.cell_groups import group_column, groups_at

_PLAIN_NUMBER = re.compile(r"[0-9][0-9 .]*")
_COUNT = re.compile(rf"[0-9]{{1,3}}{FOOTNOTE_MARK}?")
_STRAY_DIGITS = re.compile(r" [0-9]{1,2}$")  # the end of a number that was read apart
_LONE_LETTER = re.compile(r"\b[a-z]\b")
_FOOTNOTE = re.compile(rf"{FOOTNOTE_MARK}$")
_LONGEST_SIDE_TITLE = 25


def parse_table(tariff: TariffText, passage: Passage, table: Table) -> None:
    column = group_column(table)
    for spot in spots_of(table):
        cell = spot.cell.merged().span
        # Rates are most of a tariff's cells, and bound nothing.
        if not cell or any(unit.is_money for span in (*spot.headings[:1], cell) for unit in find_units(span.text)):
            continue
        if groups := groups_at(tariff.groups, table, spot):
            context = [*worded_cells(spot.row, column), *spot.row.bands, *spot.row.earlier_bands, *passage.intro[:2]]
            place = GroupPlace(tariff, passage, groups, context, [cell, *spot.headings])
            # With groups across the top, the row's label says what is measured.
            titles = [*spot.headings[:1], *(spot.labels[:1] if column is None else ())]
            _parse_marks(place, spot)
            _parse_readings(place, spot, titles)
            _parse_bounds(place, spot, titles)


def _parse_marks(place: GroupPlace, spot: Spot) -> None:
    cell = spot.cell.span
    place.add_marks(cell)
    if len(cell.tokens) == 1 and says(cell, "group.yes") and spot.headings:
        place.add_marks(spot.headings[0])
    if len(place.groups.symbols) == 1 and (mark := _FOOTNOTE.search(cell.text)):
        note = footnote(place.tariff.passages, place.passage, mark[0])
        if says(note, "group.note_defines"):
            place.add_marks(note)


def _parse_readings(place: GroupPlace, spot: Spot, titles: list[Span]) -> None:
    titles = [*titles, *spot.headings[1:2]]
    if _COUNT.fullmatch(spot.cell.span.text) and any_says(titles, "group.readings"):
        item = "self_readings" if any_says(titles, "group.self_readings") else "readings"
        for claim in place.claims(item, spot.cell.span):
            place.tariff.ledger.add_amount(claim)


def _parse_bounds(place: GroupPlace, spot: Spot, titles: list[Span]) -> None:
    cell = spot.cell.merged()
    near = [*spot.headings, *(span for span in spot.labels if not bounds_with_units(span))]
    bounds = bounds_with_units(cell.span) or _bare_bound(cell.span, titles)
    if not bounds:
        _report_illegible(place, spot)
    for bound, unit in bounds:
        measure = measure_of(cell.span, bound, unit)
        if unit is None:
            measure = _measure_by_headings(near, bound) or measure
        if measure is None:
            continue
        if _is_astray(bound, measure, near):
            doubt = "its letter is that of another column"
        else:
            doubt = "the cell may be merged with other rows" if cell.doubtful else lost_hour(cell.span, bound)
        stray = _STRAY_DIGITS.match(cell.span.text, bound.end)
        number = cell.span.cut(bound.start, stray.end() if stray else bound.end)
        place.add_bound(
            number, bound.upper, measure, unit or _unit_of([*near, *place.passage.intro[:1]], measure), doubt
        )


def _report_illegible(place: GroupPlace, spot: Spot) -> None:
    span = spot.cell.span
    is_doubted = any(token.word.trust in DOUBTED for token in span.tokens)
    if is_doubted and not is_blank_mark(span.text) and any_says(spot.headings, "group.capacity", "group.annual"):
        message = f"The bounds of {', '.join(place.groups.symbols)} cannot be read: “{span.text}”."
        place.tariff.ledger.report("unreadable_figure", message, evidence_of(span, place.passage.clause))


def _is_astray(bound: Bound, measure: str, headings: Sequence[Span]) -> bool:
    """A bound on `a` under the heading of `b` may have slipped a column."""
    if USUAL_LETTERS.get(bound.variable, measure) == measure:
        return False
    return not any(bound.variable in _LONE_LETTER.findall(span.folded) for span in headings)


def _bare_bound(span: Span, titles: list[Span]) -> list[tuple[Bound, Unit | None]]:
    """A plain number under the heading "od" or "do", or in a row that is labelled "moc umowna – do"."""
    if not _PLAIN_NUMBER.fullmatch(span.text):
        return []
    endings = [title.cut(title.folded.rfind(" - ") + 1) for title in titles]
    endings = [ending for ending in endings if len(ending.text) <= _LONGEST_SIDE_TITLE]
    sides = [side for side in ("lower", "upper") for ending in endings if says(ending, f"group.{side}")]
    return [(Bound(sides == ["upper"], 0, len(span.text)), None)] if len(sides) == 1 else []


def _measure_by_headings(near: Sequence[Span], bound: Bound) -> str | None:
    if len(near) > 1 and pressure_range(near[0]):
        near = near[1:]  # a band row that was taken for the lowest heading
    for span in near:
        named = [measure for measure in ("capacity", "annual") if says(span, f"group.{measure}")]
        if "capacity" not in named:
            if says(span, "group.readings"):
                return None
            named = [measure for measure in ("unevenness", "pressure") if says(span, f"group.{measure}")][:1] or named
        if named:
            return named[0] if len(named) == 1 else USUAL_LETTERS.get(bound.variable)
    by_unit = {MEASURES[unit] for span in near for unit in _units(span) if unit in MEASURES}
    return by_unit.pop() if len(by_unit) == 1 and USUAL_LETTERS.get(bound.variable) != "unevenness" else None


def _unit_of(spans: Sequence[Span], measure: str) -> Unit | None:
    # No yearly quantity is in metres: the raised 3 was lost.
    units = (Unit.M3 if unit is Unit.METRE else unit for span in spans for unit in _units(span))
    return next((unit for unit in units if MEASURES.get(unit) == measure), None)


def _units(span: Span) -> list[Unit]:
    return [*(found.unit for found in find_units(span.text) if found.unit), *units_named(span.text)]
