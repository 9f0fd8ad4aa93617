"""Slips in a request: a number in the wrong unit, one that cannot be, or an option that has no effect."""

from collections.abc import Iterator
from decimal import Decimal
from fractions import Fraction

from extractor import catalogue
from extractor.calculator.groups import bounds_of, gas_of
from extractor.calculator.request import Customer, Period, Usage, given_fields, option_of
from extractor.calculator.result import Rate, Trail
from extractor.calculator.terms import Terms
from extractor.errors import RequestError
from extractor.model import Section, Sector, Unit

NO_EFFECT = "has no effect here."

_USUAL_VAT = range(3, 31)  # per cent
_KWH_PER_M3 = {"propane-butane": (6, 36), "coke-oven": (4, 7), "": (5, 13)}
_GJ_PER_MWH = Fraction(36, 10)


def unheeded_options(trail: Trail, *records: Customer | Usage) -> Iterator[str]:
    for name in (name for record in records for name in given_fields(record)):
        if name not in trail.heeded:
            yield f"{option_of(name)} {NO_EFFECT}"


def odd_vat(vat: Decimal | None) -> Iterator[str]:
    if vat and not _USUAL_VAT.start <= vat < _USUAL_VAT.stop:
        yield f"--vat is {vat}, and is taken for {vat} %. Give it in per cent, such as 23."


def odd_reference_price(price: Rate) -> Iterator[str]:
    entry = catalogue.find(Section.RATE, "gas_price")
    size = entry and entry.size(price.unit)
    if size and not size[0] <= price.value <= size[1]:
        yield f"--reference-price is {price.value} {price.unit}, and gas costs {size[0]:f} to {size[1]:f}."


def odd_usage(terms: Terms, group: str, customer: Customer, usage: Usage, period: Period) -> Iterator[str]:
    low, high = _KWH_PER_M3.get(gas_of(terms.tariff, group), _KWH_PER_M3[""])
    if usage.conversion and not low <= usage.conversion <= high:
        yield f"--conversion is {usage.conversion}, and such gas holds {low} to {high} kWh per m³. 1 kWh is 3,6 MJ."
    capacity, unit = _capacity(terms, group, customer)
    taken = _taken_in(unit, usage)
    if capacity and taken and taken > Fraction(capacity) * period.hours:
        yield f"A capacity of {capacity} {unit} cannot carry that much in {period.hours} hours. Check the quantity."


def check_readings(usage: Usage, period: Period) -> None:
    so_far = Decimal(0)
    for day, used in sorted(usage.readings.items()):
        if not period.first < day <= period.last:
            raise RequestError(
                f"--reading is for {day}. Give a day after {period.first}, and no later than {period.last}."
            )
        if not so_far <= used <= sum(usage.metered.values()):
            raise RequestError(f"--reading gives {used} for {day}. Give the part of the quantity used before that day.")
        so_far = used


def _capacity(terms: Terms, group: str, customer: Customer) -> tuple[Decimal | None, str]:
    """The customer's, or else the most that the group allows."""
    if terms.sector is not Sector.GAS:
        return customer.capacity, "MW" if terms.sector is Sector.HEAT else "kW"
    if customer.capacity is not None:
        per_m3 = any("m3" in rate.unit for rate in terms.rates(group))
        return customer.capacity, Unit.M3_PER_HOUR if per_m3 else Unit.KWH_PER_HOUR
    ceilings = (bound for bound in bounds_of(terms.tariff, group) if bound.item == "capacity_max" and bound.trusted)
    return next(((bound.value, bound.unit) for bound in ceilings), (None, ""))


def _taken_in(capacity_unit: str, usage: Usage) -> Fraction | None:
    """The quantity in what that capacity carries in an hour."""
    total = Fraction(sum(usage.metered.values()))
    if capacity_unit == "MW":
        return total / _GJ_PER_MWH
    if (capacity_unit == Unit.M3_PER_HOUR) == (usage.m3 is not None):
        return total
    if usage.conversion is None:
        return None
    return total / Fraction(usage.conversion) if usage.m3 is None else total * Fraction(usage.conversion)
