"""The criteria of gas groups in a table of OCR text, whose columns are not known."""

import re
from itertools import islice

from extractor.layout.document import LooseTable
from extractor.layout.span import Span
from extractor.layout.tables.loose import split_label
from extractor.model import Unit
from extractor.polish.bounds import Bound
from extractor.polish.units import find_units
from extractor.sections.common.context import TariffText
from extractor.sections.common.passages import Passage
from extractor.sections.groups.criteria import MEASURES, USUAL_LETTERS, GroupPlace, bounds_with_units, measure_of

_BEFORE_UNIT = re.compile(r"\b[a-z]?[\[l1i]?(?=m\W{0,2}/|kwh)")  # the variable and the bracket in `blm’/h]`
_BOUNDS_IN_A_ROW = 3


def parse_loose_table(tariff: TariffText, passage: Passage, table: LooseTable) -> None:
    units: dict[str, Unit] = {}
    for found in find_units(_BEFORE_UNIT.sub(" ", table.heading.folded)):
        if found.unit and MEASURES.get(found.unit) in ("capacity", "annual"):
            units.setdefault(MEASURES[found.unit], found.unit)
    for row in table.rows:
        label, rest = split_label(row.span)
        if groups := tariff.groups.in_cell(label) if label else None:
            context = [*row.bands, table.heading, *passage.intro[:1]]
            _parse_row(GroupPlace(tariff, passage, groups, context, [table.heading]), rest, units)


def _parse_row(place: GroupPlace, row: Span, units: dict[str, Unit]) -> None:
    place.add_marks(row)
    for bound, _ in bounds_with_units(row):
        number = row.cut(bound.start, bound.end)
        own = measure_of(row, bound, bound.unit)
        if "," in number.text:  # capacities and yearly quantities are whole numbers
            if own in ("pressure", "unevenness"):
                place.add_bound(number, bound.upper, own, bound.unit)
            continue
        measure = _measure(place.tariff, bound, number, units)
        doubt = "" if measure else "it may bound the capacity or the yearly quantity"
        measure = measure or "capacity"
        place.add_bound(number, bound.upper, measure, bound.unit or units.get(measure), doubt)


def _measure(tariff: TariffText, bound: Bound, number: Span, units: dict[str, Unit]) -> str | None:
    by_letter = USUAL_LETTERS.get(bound.variable)
    if by_letter in ("capacity", "annual"):
        return by_letter
    if bound.unit and bound.unit in MEASURES:
        return MEASURES[bound.unit]
    if len(units) == 1:
        return next(iter(units))
    # A lower bound whose letter is lost continues the upper bound of the row above.
    above = islice(reversed(tariff.ledger.figures.values()), _BOUNDS_IN_A_ROW)
    continued = {figure.item for figure in above if figure.item.endswith("_max") and figure.evidence.raw == number.text}
    return continued.pop().removesuffix("_max") if len(continued) == 1 else None
