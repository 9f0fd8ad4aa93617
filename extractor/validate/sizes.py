"""A figure's size fits its unit, its time and its column.

The ranges are ours, not the law's. They are several times wider than real tariffs need, and are meant to catch a lost
or shifted decimal comma and a figure under the wrong heading.
"""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from statistics import median

from extractor.model import Decision, Figure, Section, Unit, in_base_unit
from extractor.validate.objection import Check, Objection, amounts, decided_on, family, grouped, printed

_Range = tuple[str, str]

_PER_CAPACITY: dict[Unit, _Range] = {
    Unit.ZL_PER_KWH_H_HOUR: ("0.00005", "0.05"),
    Unit.ZL_PER_M3_H_HOUR: ("0.001", "0.3"),
}
_PRICE: dict[Unit, _Range] = {Unit.ZL_PER_KWH: ("0.045", "1.5"), Unit.ZL_PER_M3: ("0.2", "16")}
_PRICE_BEFORE_THE_CRISIS: dict[Unit, _Range] = {Unit.ZL_PER_KWH: ("0.045", "0.5"), Unit.ZL_PER_M3: ("0.2", "4.5")}
_PRICE_OF_OTHER_GASES: dict[Unit, _Range] = {Unit.ZL_PER_KWH: ("0.02", "1.5"), Unit.ZL_PER_M3: ("0.05", "40")}
_OTHER_GASES = ("propane-butane", "coke-oven")
_CRISIS = date(2021, 1, 1)

# Rates, in their base unit. A unit that an item does not list does not suit it.
_RATES: dict[str, dict[Unit, _Range]] = {
    "gas_price": _PRICE,
    "gas_price_cap": _PRICE,
    "subscription": {Unit.ZL_PER_MONTH: ("0.8", "3000")},
    "distribution_fixed": {Unit.ZL_PER_MONTH: ("0.5", "5000")},
    "distribution_capacity": _PER_CAPACITY,
    "distribution_variable": {Unit.ZL_PER_KWH: ("0.0002", "0.4"), Unit.ZL_PER_M3: ("0.002", "2.5")},
}
_TRANSMISSION: dict[Unit, _Range] = {
    Unit.ZL_PER_KWH_H_HOUR: ("0.00001", "0.05"),
    Unit.ZL_PER_M3_H_HOUR: ("0.0001", "0.5"),
}

# Other figures, by (item, unit) in the printed unit, and failing that by (section, unit).
_OTHERS: dict[tuple[str, Unit], _Range] = {
    ("validity_months", Unit.NONE): ("1", "60"),
    ("average_wage", Unit.ZL): ("1000", "30000"),
    ("credit", Unit.ZL): ("0.5", "2500"),
    ("fee", Unit.ZL): ("1", "9000"),
    ("illegal_use", Unit.ZL): ("3", "20000"),
    ("hydrogen_sulphide", Unit.MG_PER_M3): ("1", "30"),
    ("mercury", Unit.UG_PER_M3): ("5", "100"),
    ("mercury", Unit.MG_PER_M3): ("0.005", "0.1"),
    ("total_sulphur", Unit.MG_PER_M3): ("8", "200"),
    ("mercaptan_sulphur", Unit.MG_PER_M3): ("3", "80"),
    ("gas", Unit.MJ_PER_M3): ("14", "135"),
    ("gas", Unit.KWH_PER_M3): ("4", "38"),
    ("quality", Unit.MJ_PER_M3): ("14", "135"),
    ("quality", Unit.KWH_PER_M3): ("4", "38"),
    ("multiplier", Unit.NONE): ("1", "10"),
    ("tampering_multiplier", Unit.NONE): ("1", "10"),
    ("restriction_multiplier", Unit.NONE): ("1", "15"),
    ("calorific_multiplier", Unit.NONE): ("1", "10"),
    ("dew_point_multiplier", Unit.NONE): ("0.02", "2"),
    ("flat_quantity", Unit.KWH_PER_KW): ("50", "9000"),
    ("included_length", Unit.METRE): ("2", "100"),
    ("lump_sum", Unit.ZL): ("250", "90000"),
    ("per_metre", Unit.ZL_PER_METRE): ("8", "1500"),
    ("per_capacity", Unit.ZL_PER_M3_H): ("0.5", "600"),
    ("per_capacity", Unit.ZL_PER_KWH_H): ("0.05", "60"),
}

_PRICE_SPREAD = 2  # the groups of one gas pay nearly the same price


def check_sizes(decision: Decision) -> Iterator[Objection]:
    day = decided_on(decision)
    for figure, value in amounts(decision.figures):
        if problem := size_problem(figure, value, day):
            yield Objection(Check.FIGURE_SIZE, f"{figure.label} is {printed(figure)}, {problem}.", culprits=[figure])
    yield from _odd_prices(decision, day)


def size_problem(figure: Figure, value: Decimal, day: date | None) -> str | None:
    """Why this figure cannot have this value, if it cannot."""
    if figure.section is not Section.RATE:
        limits = _OTHERS.get((figure.item, figure.unit)) or _OTHERS.get((figure.section, figure.unit))
        free = value == 0 and figure.unit.startswith("zł")
        return _outside(value, limits, Decimal(1)) if limits and not free else None
    ranges = _rate_ranges(figure, day)
    scale, unit = in_base_unit(Decimal(1), figure.unit) or (Decimal(1), figure.unit)
    if unit not in ranges:
        return "a unit that does not suit such a rate" if figure.item in _RATES else None
    if value == 0 and figure.item != "gas_price":
        return None
    return _outside(value, ranges[unit], scale)


def _rate_ranges(figure: Figure, day: date | None) -> dict[Unit, _Range]:
    if figure.item.startswith("transmission"):
        return _TRANSMISSION
    ranges = _RATES.get(figure.item, {})
    if figure.gas_kind in _OTHER_GASES:
        if figure.item == "gas_price":
            return _PRICE_OF_OTHER_GASES
        # A cubic metre of propane-butane holds three times the energy.
        return {unit: (low, str(Decimal(high) * 3)) for unit, (low, high) in ranges.items()}
    return _PRICE_BEFORE_THE_CRISIS if figure.item == "gas_price" and day and day < _CRISIS else ranges


def _outside(value: Decimal, limits: _Range, scale: Decimal) -> str | None:
    low, high = ((Decimal(limit) / scale).normalize() for limit in limits)
    return None if low <= value <= high else f"outside the plausible {low:f} to {high:f}"


def _odd_prices(decision: Decision, day: date | None) -> Iterator[Objection]:
    prices = [price for price in amounts(decision.select(Section.RATE, "gas_price")) if not size_problem(*price, day)]
    columns = grouped(
        prices, lambda price: (family(price.figure), price.figure.qualifier, price.figure.unit, price.figure.valid_from)
    )
    for column in columns.values():
        if len(column) < 3:
            continue
        usual = median(price.value for price in column)
        for figure, value in column:
            if not usual / _PRICE_SPREAD <= value <= usual * _PRICE_SPREAD:
                message = f"{figure.label} is {printed(figure)}, and the groups beside it pay about {usual}."
                yield Objection(Check.FIGURE_SIZE, message, culprits=[figure])
