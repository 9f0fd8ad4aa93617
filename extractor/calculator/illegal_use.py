"""The penalty for taking gas illegally, by the formula that the tariff states."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date
from decimal import Decimal
from fractions import Fraction

from extractor.calculator.gas_charges import gas_tariffs, price_of_gas
from extractor.calculator.given import Tariffs
from extractor.calculator.groups import choose_group, gas_of
from extractor.calculator.rates import rates_billed_on
from extractor.calculator.request import ANYONE, Customer, Period, check_quantities, month_of, option_of
from extractor.calculator.result import Charge, Line, Trail, priced, quantity_unit, rounded
from extractor.calculator.services import DISTRIBUTION, SUPPLY
from extractor.calculator.slips import NO_EFFECT, unheeded_options
from extractor.calculator.terms import Terms
from extractor.errors import RequestError
from extractor.model import Section, Unit
from extractor.model.tariff import upper_bound
from extractor.model.tariff_figures import AmountFigure

# Until the regulation of 6 February 2008, the multiple for illegal use covered the rates as well as the price.
_PRICE_ALONE_SINCE = date(2008, 3, 1)
_DAYS_A_YEAR = 365
_POWER = re.compile(r"([0-9]+(?:[.,][0-9]+)?) ?kW\b", re.IGNORECASE)  # 24 kW


def illegal_use_charge(
    tariffs: Tariffs,
    customer: Customer = ANYONE,
    *,
    power: Decimal | None = None,
    quantity: Decimal | None = None,
    reference_price: Decimal | None = None,
    tampering: bool = False,
    day: date | None = None,
    months: Decimal | None = None,
    appliances: Sequence[str] = (),
) -> Charge:
    """The multiplier × a quantity × a price, and in some tariffs × the fixed charges of so many `months` too.

    Without `quantity`, the flat one for the `power` in kW, the `appliances`, the group or the capacity.
    `day` is when it was found out. An appliance is its row in the tariff's table, or a boiler's power such as `24kW`.
    """
    check_quantities(power=power, quantity=quantity, reference_price=reference_price, months=months)
    given, trail = gas_tariffs(tariffs), Trail()
    terms = Terms(given, day, customer, trail)
    if day:
        trail.warnings.extend(given.warnings(Period(day, day)))
    asked = customer
    multiplier = _multiplier(terms, tampering)
    if appliances:
        gas = gas_of(terms.tariff, choose_group(terms, customer, SUPPLY)) if customer.group else customer.gas_kind
        used, is_daily = _by_appliances(Terms(given, day, replace(customer, gas_kind=gas), trail), appliances)
        if is_daily:
            customer = replace(customer, annual_m3=used * _DAYS_A_YEAR)
            trail.notes.append(f"The appliances count for {used} m3 a day, by which the group is found.")
        elif quantity is None:
            quantity = used
    if quantity is None:
        quantity = _flat_quantity(terms, customer, power)
        trail.notes.append("The flat quantity is the most that the tariff allows. --quantity sets a smaller one.")
    if clauses := dict.fromkeys(rate.clause for rate in trail.used if rate.clause):
        trail.notes.append(f"The charge follows clause {' and '.join(clauses)}.")
    price = price_of_gas(terms, customer, reference_price)
    lines = [priced("illegal_use", quantity, quantity_unit(price), price, multiplier, str(multiplier))]
    lines += _multiplied_rates(terms, customer, quantity, multiplier, months)
    for name, value in (("power", power), ("months", months)):
        if value is not None and name not in trail.heeded:
            trail.warnings.append(f"{option_of(name)} {NO_EFFECT}")
    trail.warnings.extend(unheeded_options(trail, asked))
    return trail.charge(lines)


def _multiplier(terms: Terms, tampering: bool) -> Decimal:
    stated = terms.tariff.illegal_use
    if tampering and "tampering_multiplier" in stated:
        return terms.need(Section.ILLEGAL_USE, stated.amounts, "tampering_multiplier").value
    if tampering and not terms.rule(stated, "covers_tampering"):
        terms.trail.warnings.append(f"No multiplier for tampering was found in {terms.name}, so its only one is taken.")
    return terms.need(Section.ILLEGAL_USE, stated.amounts, "multiplier").value


def _multiplied_rates(
    terms: Terms, customer: Customer, quantity: Decimal, multiplier: Decimal, months: Decimal | None
) -> Iterator[Line]:
    rule = terms.rule(terms.tariff.illegal_use, "multiplied")
    if rule == "price" or (not rule and terms.began >= _PRICE_ALONE_SINCE):
        return
    group, times = choose_group(terms, customer, SUPPLY), str(multiplier)
    for each in rates_billed_on(terms, group, customer, DISTRIBUTION, "energy"):
        yield priced(each.item, quantity, quantity_unit(each.rate), each.rate, multiplier, times)
    if not rule:
        terms.trail.warnings.append("Tariffs before 2008 multiply the fixed charges too, and those are left out.")
        return
    terms.trail.heeded.add("months")
    if months is None:
        months = Decimal(1)
        terms.trail.notes.append("The fixed charges count for one month. --months sets a longer billing period.")
    for each in rates_billed_on(terms, group, customer, SUPPLY, "month_begun", "month"):
        yield priced(each.item, months, "month", each.rate, multiplier, times)
    for each in rates_billed_on(terms, group, customer, SUPPLY, "capacity_hour"):
        capacity, hours = _capacity(terms, customer, group), _hours_of_the_month(terms) * months
        yield priced(
            each.item, capacity, quantity_unit(each.rate), each.rate, multiplier * hours, f"{times} × {hours} h"
        )


def _flat_quantity(terms: Terms, customer: Customer, power: Decimal | None) -> Decimal:
    stated = terms.tariff.illegal_use
    common = [figure.qualifier for figure in stated.all("flat_quantity") if not figure.group]
    bands = {bound: name for name in common if (bound := upper_bound(name)) is not None}
    if not common:
        return _flat_for_the_group(terms, customer)
    if power is None:
        raise RequestError(f"{terms.name}: the flat quantity depends on the appliances. Give --power, in kW.")
    terms.trail.heeded.add("power")

    def need(item: str, band: str) -> tuple[Decimal, Unit]:
        rate = terms.need(Section.ILLEGAL_USE, stated.amounts, item, qualifiers=(band,))
        return rate.value, rate.unit

    if not bands or power <= max(bands):
        flat, unit = need("flat_quantity", bands[min(bound for bound in bands if power <= bound)] if bands else "")
        return flat * power if unit in (Unit.KWH_PER_KW, Unit.M3_PER_KW) else flat
    top = max(bands)
    return need("flat_quantity", bands[top])[0] + need("flat_quantity_per_kw", bands[top])[0] * (power - top)


def _flat_for_the_group(terms: Terms, customer: Customer) -> Decimal:
    stated, group = terms.tariff.illegal_use, choose_group(terms, customer, SUPPLY)
    if figure := terms.find(stated.amounts, "flat_quantity", group):
        return terms.rate(figure).value
    rule = terms.rule(stated, "flat_by_capacity", group)
    if rule == "month":
        return _capacity(terms, customer, group) * _hours_of_the_month(terms)
    if rule == "hours":
        hours = terms.need(Section.ILLEGAL_USE, stated.amounts, "flat_hours", group).value
        return _capacity(terms, customer, group) * hours
    how = "is its capacity times the hours of the illegal use" if rule else "was not found"
    raise RequestError(f"{terms.name}: the flat quantity for {group} {how}. Give --quantity.")


def _capacity(terms: Terms, customer: Customer, group: str) -> Decimal:
    if customer.capacity is None:
        raise RequestError(f"{terms.name}: {group} pays by its capacity. Give --capacity: that of all its appliances.")
    terms.trail.heeded.add("capacity")
    return customer.capacity


def _hours_of_the_month(terms: Terms) -> int:
    if terms.day is None:
        raise RequestError(
            f"{terms.name}: counts the hours of the month in which it was found out. Give --on, that day."
        )
    return month_of(terms.day).hours


def _by_appliances(terms: Terms, appliances: Sequence[str]) -> tuple[Decimal, bool]:
    """What they use together, and whether that is a day's use, which tells only the group."""
    table = terms.tariff.illegal_use.all("appliance_quantity")
    if not table:
        raise RequestError(f"{terms.name}: has no quantities by appliance. Leave out --appliance.")
    return sum((_appliance(terms, table, name) for name in appliances), Decimal(0)), table[0].unit is Unit.M3_PER_DAY


def _appliance(terms: Terms, table: Sequence[AmountFigure], name: str) -> Decimal:
    """A boiler that the table does not list counts in proportion to the nearest, in whole units."""
    boilers = {_kilowatts(found): row.qualifier for row in table if (found := _POWER.search(row.description))}
    if boilers and (asked := _POWER.fullmatch(name)):
        power = _kilowatts(asked)
        nearest = min(boilers, key=lambda listed: abs(listed - power))
        return rounded(Fraction(_appliance(terms, table, boilers[nearest]) * power) / Fraction(nearest))
    if row := terms.find(table, "appliance_quantity", qualifiers=(name,)):
        return terms.rate(row).value
    rows = "; ".join(dict.fromkeys(f"{each.qualifier} {each.description}".strip() for each in table))
    raise RequestError(f"{terms.name}: has no appliance {name}. Give --appliance as the number of one of: {rows}.")


def _kilowatts(found: re.Match[str]) -> Decimal:
    return Decimal(found[1].replace(",", "."))
