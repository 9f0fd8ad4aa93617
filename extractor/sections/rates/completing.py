"""Completing a unit that is printed in part: `zł` for a subscription is per month."""

from collections.abc import Sequence

from extractor import catalogue
from extractor.catalogue import Item, UnitParts
from extractor.layout.span import Span
from extractor.model import Sector, Unit
from extractor.sections.common.vocabulary import named_in
from extractor.sections.rates.meaning import named_by, named_outright, ordinary_rates, rates_in


def rate_unit(sector: Sector, unit: Unit | None, near: Sequence[Span]) -> Unit | None:
    """The unit of a rate, or None if the words make it no rate's."""
    if unit is None or rates_in(sector, unit):
        return unit
    named = _named(sector, near)
    if unit in (Unit.ZL, Unit.ZL_PER_METRE, Unit.NONE) and [item.billed_on for item in named] == ["month_begun"]:
        return Unit.ZL_PER_MONTH
    if unit is Unit.ZL_PER_METRE:  # the raised 3 was lost
        return Unit.ZL_PER_M3 if named and all(item.takes(Unit.ZL_PER_M3) for item in named) else None
    parts = catalogue.unit_parts(unit)
    if parts is None or parts.time:
        return unit if parts and named else None  # a misprint, which a check will name
    times = [time for span in near for time in named_in(span, "per")]
    for whole in (_per(parts, time) for time in times):
        if any(item.default or any(named_by(span, [item]) for span in near) for item in rates_in(sector, whole)):
            return whole
    # Where the words give no time, a rate per kW or MW is in the first unit that the catalogue gives it.
    own = (_per(parts, full.time) for item in named for name in item.units if (full := catalogue.unit_parts(name)))
    return next((whole for whole in own if parts.quantity and any(item.takes(whole) for item in named)), None)


def _per(parts: UnitParts, time: str) -> Unit:
    return Unit(str(parts._replace(time=time)))


def _named(sector: Sector, near: Sequence[Span]) -> list[Item]:
    """The rates in the nearest text that names any by words that need no unit."""
    for span in near:
        if named := named_outright(span, ordinary_rates(sector)):
            return named
    return []
