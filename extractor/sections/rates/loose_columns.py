"""Which rates the heading of an OCR table speaks of."""

import re
from collections import Counter
from dataclasses import dataclass

from extractor.layout.document import LooseTable
from extractor.layout.span import Span
from extractor.model import Unit
from extractor.polish.units import PER_CAPACITY_HOUR, PER_VOLUME, RATE_UNITS, find_units
from extractor.sections.common.passages import Passage
from extractor.sections.common.vocabulary import named_in, says
from extractor.sections.rates.meaning import rate_item

_USES_BY_PRICE = ("exempt", "heating", "engine")


@dataclass(frozen=True)
class Column:
    item: str
    unit: Unit
    use: str = ""


def loose_columns(table: LooseTable, passage: Passage) -> list[Column]:
    """In the order in which tariffs usually print them."""
    heading = table.heading
    units = _units(heading)
    for row in () if units else table.rows[:12]:
        units |= _units(row.span)
    units = units or _units(Span.join(passage.intro[:1]))
    if (
        units.total() == 1
        and not named_in(heading, "qualifier.excise")[1:]
        and not says(heading, "rate.entry", "rate.exit")
    ):
        (unit,) = units
        item = rate_item(unit, [heading], passage.intro)
        if (
            item
            and len({name for name in named_in(heading, "rate") if name in ("price", "subscription", "variable")}) < 2
        ):
            return [Column(item, unit, "".join(named_in(heading, "qualifier.excise")) if item == "gas_price" else "")]
    volumes = [unit for unit in units if unit in PER_VOLUME]
    volume = volumes[0] if len(volumes) == 1 else None
    prices = _prices(heading, volume) if volume else []
    variable = [Column("distribution_variable", volume)] if volume and says(heading, "rate.variable") else []
    return [*prices, *_monthly(heading, units[Unit.ZL_PER_MONTH], bool(prices)), *_hourly(heading, units), *variable]


def _units(span: Span) -> Counter[Unit]:
    return Counter(mention.unit for mention in find_units(span.text) if mention.unit and mention.unit in RATE_UNITS)


def _prices(heading: Span, unit: Unit) -> list[Column]:
    uses = [use for use in _USES_BY_PRICE if use in named_in(heading, "qualifier.excise")]
    return [Column("gas_price", unit, use) for use in uses or [""]] if says(heading, "rate.price") else []


def _monthly(heading: Span, count: int, has_prices: bool) -> list[Column]:
    fixed = says(heading, "rate.fixed")
    # A heading that OCR destroyed is still known by its unit, where no other rate has that unit.
    by_unit = has_prices and count > fixed and not says(heading, "rate.distribution")
    subscription = says(heading, "rate.subscription") or by_unit
    items = ["subscription"] * subscription + ["distribution_fixed"] * (fixed and count > subscription)
    return [Column(item, Unit.ZL_PER_MONTH) for item in items]


def _hourly(heading: Span, units: Counter[Unit]) -> list[Column]:
    unit = next((unit for unit in units if unit in PER_CAPACITY_HOUR), None)
    if not unit and Unit.ZL_PER_M3 in units and re.search(r"[\[{(]z\S{3,}h[)\]}]", heading.folded):
        unit = Unit.ZL_PER_M3_H_HOUR  # garbled, and the only hourly unit that such a tariff can have
    sides = [f"transmission_{side}" for side in ("entry", "exit") if says(heading, f"rate.{side}")]
    return [Column(item, unit) for item in sides or ["distribution_capacity"]] if unit else []
