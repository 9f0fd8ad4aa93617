"""Slips in a request: a number in the wrong unit, one that cannot be, or an option that has no effect."""

import re
from collections.abc import Iterator
from decimal import Decimal
from fractions import Fraction
from math import ceil

from extractor import catalogue
from extractor.calculator.groups import bounds_of, gas_of, nominal_kwh_per_m3
from extractor.calculator.request import Customer, Period, Usage, given_fields, months_begun, option_of
from extractor.calculator.result import Rate, Trail
from extractor.calculator.terms import Terms
from extractor.errors import RequestError
from extractor.law.excise import MJ_PER_KWH
from extractor.model import Section, Sector, Unit

NO_EFFECT = "has no effect here."

_USUAL_VAT = range(3, 31)  # per cent
_KWH_PER_M3: dict[str, tuple[Decimal | int, Decimal | int]] = {
    "E": (9, 13), "Lw": (8, Decimal("10.5")), "Ls": (7, Decimal("9.5")), "Ln": (5, 8),
    "propane-butane": (6, 36), "coke-oven": (4, 7), "": (5, 13),
}  # fmt: skip
_GJ_PER_MWH = Fraction(36, 10)
_DOTTED_THOUSANDS = re.compile(r"[1-9][0-9]?\.[0-9]{3}")  # 12.000
_PART_MONTHS = 2  # the first and the last, which other invoices may charge
_LARGE_HEAT_ORDER = 10  # MW
_IDLE_LOAD = Fraction(1, 100)
_BEYOND_A_YEARS_USE = 3  # times
_LEAP_YEAR_DAYS = 366
_ANOTHER_UNIT = Decimal(30)  # times; złoty for grosze is a hundred, less what the rate has changed by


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


def odd_frozen_rate(frozen: Rate, usual: Decimal | None) -> Iterator[str]:
    if frozen.value and usual and not 1 / _ANOTHER_UNIT < frozen.value / usual < _ANOTHER_UNIT:
        yield f"{frozen.source} is {frozen.value} {frozen.unit}, and the tariff's own rate is {usual}."


def odd_usage(terms: Terms, group: str, customer: Customer, usage: Usage, period: Period) -> Iterator[str]:
    yield from _odd_gas(gas_of(terms.tariff, group), usage)
    yield from _odd_load(terms, group, customer, usage, period)
    yield from _more_than_in_a_year(terms, group, customer, usage, period)


def odd_numbers(customer: Customer, usage: Usage, period: Period) -> Iterator[str]:
    """What shows without the tariff."""
    counted = [("m3", usage.m3), ("kwh", usage.kwh), *(("zones", kwh) for kwh in usage.zones.values())]
    for name, value in (*counted, ("annual_m3", customer.annual_m3), ("annual_kwh", customer.annual_kwh)):
        if value and _DOTTED_THOUSANDS.fullmatch(str(value)):
            yield f"{option_of(name)} is {value}, a fraction. If {value * 1000:.0f} was meant, write it without a mark."
    begun = months_begun(period)
    if usage.months is not None and not begun - _PART_MONTHS <= usage.months <= begun:
        yield f"--months is {usage.months}, and the period touches {begun}."
    if (usage.capacity_fee_kwh or 0) > sum(usage.metered.values()):
        yield f"--capacity-fee-kwh is {usage.capacity_fee_kwh}, which is more than the whole quantity."


def _odd_gas(gas: str, usage: Usage) -> Iterator[str]:
    low, high = _KWH_PER_M3.get(gas, _KWH_PER_M3[""])
    holds = f"such gas holds {low} to {high} kWh per m³. 1 kWh is 3,6 MJ."
    if usage.conversion and not low <= usage.conversion <= high:
        yield f"--conversion is {usage.conversion}, and {holds}"
    if usage.calorific and not low <= usage.calorific / MJ_PER_KWH <= high:
        yield f"--calorific is {usage.calorific} MJ per m³, and {holds}"


def _odd_load(terms: Terms, group: str, customer: Customer, usage: Usage, period: Period) -> Iterator[str]:
    capacity, unit = _capacity(terms, group, customer)
    taken = _taken_in(unit, usage)
    if not capacity or taken is None:
        return
    load = taken / (Fraction(capacity) * period.hours)
    if load > 1:
        yield f"A capacity of {capacity} {unit} cannot carry that much in {period.hours} hours. Check the quantity."
    if unit == "MW" and capacity >= _LARGE_HEAT_ORDER and load < _IDLE_LOAD:
        yield f"--capacity is {capacity} MW, which is far more than that heat needs. 1 MW is 1000 kW."


def _more_than_in_a_year(terms: Terms, group: str, customer: Customer, usage: Usage, period: Period) -> Iterator[str]:
    """A group follows from an earlier year's use, so the quantity may exceed that somewhat."""
    if usage.gj is not None:
        return
    stated = [(customer.annual_kwh, Unit.KWH, "--annual-kwh"), (customer.annual_m3, Unit.M3, "--annual-m3")]
    ceilings = (bound for bound in bounds_of(terms.tariff, group) if bound.item == "annual_max" and bound.trusted)
    stated += [(bound.value, bound.unit, f"the bound of {group}") for bound in ceilings]
    own_unit, total = Unit.KWH if usage.m3 is None else Unit.M3, sum(usage.metered.values())
    factor = usage.conversion or nominal_kwh_per_m3(terms.tariff, group)
    for yearly, unit, source in stated:
        taken = total if unit is own_unit else total * factor if unit is Unit.KWH else total / factor
        if yearly and taken > yearly * _BEYOND_A_YEARS_USE * ceil(period.days / _LEAP_YEAR_DAYS):
            yield f"The quantity is far more than a year's use, which {source} puts at {yearly} {unit}."
            return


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
