"""The rates that one customer pays on one day, with the freeze for protected customers."""

from dataclasses import replace
from datetime import date
from decimal import Decimal

from extractor.calculator.groups import DISTRIBUTION, gas_of, is_prepaid
from extractor.calculator.request import Customer
from extractor.calculator.result import Rate, in_zloty
from extractor.calculator.terms import Printed, Terms
from extractor.calculator.timeline import earliest_use
from extractor.errors import RequestError
from extractor.law.dated import in_force
from extractor.law.excise import HEATING_EXCISE, MJ_PER_KWH
from extractor.law.freeze import DISTRIBUTION_FROZEN_AS_OF, FREEZE, SUBSCRIPTION_FROZEN_AS_OF, freeze_on
from extractor.law.groups import without_area
from extractor.model import Section, Unit, in_base_unit

_FROZEN_OPTIONS = {
    "subscription": "frozen_subscription",
    "distribution_fixed": "frozen_fixed",
    "distribution_capacity": "frozen_fixed",
    "distribution_variable": "frozen_variable",
}


def sale_rates(terms: Terms, group: str, customer: Customer) -> dict[str, Rate]:
    """Empty where the tariff sells this group no gas."""
    groups = {printed.figure.group for printed in terms.all(Section.RATE, "gas_price", "subscription")}
    if not groups & {group, without_area(group), ""}:
        if groups:
            terms.warnings.append(f"{terms.name} has no gas price for {group}, so only distribution is billed.")
        return {}
    rates = {"gas_price": gas_price(terms, group, customer)}
    if subscription := standing_or_variable(terms, "subscription", group, customer):
        rates["subscription"] = subscription
    elif not is_prepaid(terms, group):
        _miss(terms, group, "subscription")
    return rates


def distribution_rates(terms: Terms, group: str, customer: Customer) -> dict[str, Rate]:
    """Empty where the tariff has no distribution for this group."""
    rates = {item: rate for item in DISTRIBUTION if (rate := standing_or_variable(terms, item, group, customer))}
    variable, *standing = DISTRIBUTION
    if not rates:
        if terms.all(Section.RATE, *DISTRIBUTION):
            terms.warnings.append(f"{terms.name} has no distribution rates for {group}, so only the gas is billed.")
    elif variable not in rates:
        _miss(terms, group, variable)
    elif not rates.keys() & standing and not is_prepaid(terms, group):
        _miss(terms, group, *standing)
    return rates


def _miss(terms: Terms, group: str, *items: str) -> None:
    """A rate that other groups have was overlooked. One that none has may be no part of this tariff."""
    if terms.all(Section.RATE, *items):
        raise terms.absent(f"rate/{' or '.join(items)}/{group}")
    terms.warnings.append(f"No {' or '.join(items)} rate was found in {terms.name}, so none is billed.")


def standing_or_variable(terms: Terms, item: str, group: str, customer: Customer) -> Rate | None:
    """A subscription or a distribution rate, frozen if the customer is protected on that day."""
    usual = terms.find(Section.RATE, item, group)
    printed_frozen = terms.find(Section.RATE, item, group, ("protected",))
    if not customer.protected or terms.day is None:
        if printed_frozen and not usual:
            raise terms.absent(f"rate/{item}/{group}, for a customer who is not --protected,")
        return usual and terms.rate(usual)
    freeze = freeze_on(terms.day)
    frozen = freeze.subscription if item == "subscription" else freeze.distribution
    if printed_frozen and (frozen or not usual or _has_later_dates(printed_frozen, terms.day)):
        return terms.rate(printed_frozen)
    if usual is None or not frozen:
        return usual and terms.rate(usual)
    field = _FROZEN_OPTIONS[item]
    option = f"--{field.replace('_', '-')}"
    if (given := getattr(customer, field)) is not None:
        return Rate(given, usual.figure.unit, option)
    as_of = SUBSCRIPTION_FROZEN_AS_OF if item == "subscription" else DISTRIBUTION_FROZEN_AS_OF
    if (earliest_use(usual.tariff) or date.max) <= as_of:
        return terms.rate(usual)
    raise RequestError(
        f"{terms.name}: a protected customer pays the {item.replace('_', ' ')} rate of {as_of:%d %B %Y}, "
        f"which the tariff does not print for {group}. Give it as {option}, in {usual.figure.unit}."
    )


def _has_later_dates(printed: Printed, day: date) -> bool:
    """Frozen rates follow the statute's dates, unless they are for a time after the first freeze."""
    return printed.covers(day) and (printed.figure.valid_from or date.min) >= FREEZE[1].start


def gas_price(terms: Terms, group: str, customer: Customer) -> Rate:
    use, day = customer.use, terms.day or date.max
    # A price that names no excise treatment holds none, and before the excise it served every use.
    uses = (use, "") if use == "exempt" or day < HEATING_EXCISE[0].start else (use,)
    usual = terms.find(Section.RATE, "gas_price", group, uses)
    frozen = terms.find(Section.RATE, "gas_price", group, [f"{use}+protected".lstrip("+") for use in uses])
    cap = _cap(terms, day) if customer.protected else None
    if frozen and customer.protected:
        in_first_freeze = freeze_on(day).distribution and (frozen.figure.valid_from or date.min) < FREEZE[1].start
        if in_first_freeze or not usual or _has_later_dates(frozen, day):
            return terms.rate(frozen)
    price = terms.need(Section.RATE, "gas_price", group, uses)
    if cap is None:
        return price
    limit = terms.rate(cap) if isinstance(cap, Printed) else cap
    exempt = price if use == "exempt" else terms.need(Section.RATE, "gas_price", group, ("exempt", ""))
    if in_zloty(exempt)[1] is not in_zloty(limit)[1] or in_zloty(exempt)[0] <= in_zloty(limit)[0]:
        return price
    # The cap holds no excise, so the tariff's own goes on top.
    excise = _convert(price.value, price.unit, limit.unit) - _convert(exempt.value, exempt.unit, limit.unit)
    return replace(limit, value=limit.value + excise) if excise else limit


def _cap(terms: Terms, day: date) -> Printed | Rate | None:
    """The statute says when a cap applies. Its amount is the tariff's, where that prints the cap of those days."""
    law = in_force(FREEZE, day)
    if law is None or law.value.price_cap is None:
        return None
    later = FREEZE[1]
    for printed in terms.all(Section.RATE, "gas_price_cap"):
        figure = printed.figure
        in_grosze = figure.amount and _convert(figure.amount, figure.unit, Unit.GR_PER_KWH)
        is_later = in_grosze == later.value.price_cap or (figure.valid_from or date.min) >= later.start
        if is_later == (law is later):
            return printed
    return Rate(law.value.price_cap, Unit.GR_PER_KWH, law.source)


def _convert(value: Decimal, unit: Unit, to: Unit) -> Decimal:
    base, one = in_base_unit(value, unit), in_base_unit(Decimal(1), to)
    return value if base is None or one is None else base[0] / one[0]


def nominal_calorific_value(terms: Terms, group: str, item: str = "calorific_value") -> Decimal | None:
    """In MJ/m³, for the group's gas. `item` may also name one of the calorific limits of gas quality."""
    section = Section.GAS if item == "calorific_value" else Section.QUALITY
    printed = terms.find(section, item, gas_kind=gas_of(terms, group))
    if printed is None:
        return None
    rate = terms.rate(printed)
    return rate.value * MJ_PER_KWH if rate.unit is Unit.KWH_PER_M3 else rate.value
