"""The gas rates that a customer pays on one day, by the use of the gas and the freeze for protected customers."""

from dataclasses import replace
from datetime import date
from decimal import Decimal

from extractor import catalogue
from extractor.calculator.groups import bounds_of
from extractor.calculator.request import Customer, option_of
from extractor.calculator.result import Rate, in_zloty
from extractor.calculator.services import SALE, SUPPLY
from extractor.calculator.slips import odd_frozen_rate
from extractor.calculator.terms import Terms
from extractor.errors import RequestError
from extractor.law import freeze as law
from extractor.law.dated import in_force
from extractor.law.excise import HEATING_EXCISE
from extractor.model import Section, Unit, in_base_unit
from extractor.model.tariff_figures import AmountFigure

# By what a frozen rate is billed on, the field of a customer that stands in for an unprinted one.
_FROZEN_FIELDS = {
    "month_begun": "frozen_subscription",
    "month": "frozen_fixed",
    "capacity_hour": "frozen_fixed",
    "energy": "frozen_variable",
}
_FREEZE_REMARK = "in 2023 and 2024 households and other protected customers paid less. Give --protected to apply it."
_SECOND_FREEZE = law.FREEZE[1]


def usual_or_frozen(terms: Terms, entry: catalogue.Item, group: str, customer: Customer) -> Rate | None:
    """A subscription or a network rate, frozen if the customer is protected on that day."""
    usual = terms.find(terms.rates(group), entry.name, group)
    printed_frozen = terms.find(terms.rates(group), entry.name, group, ("protected",))
    freeze = law.freeze_on(terms.day or date.max)
    is_frozen = freeze.subscription if entry.service in SALE else freeze.distribution
    is_owed = bool(usual) and is_frozen and entry.service in SUPPLY  # whether or not the tariff prints it
    if not customer.protected or terms.day is None:
        if printed_frozen and not usual:
            raise terms.absent(f"rate/{entry.name}/{group}, for a customer who is not --protected,")
        if is_owed:
            _warn_of_the_freeze(terms)
        return terms.rate(usual) if usual else None
    if freeze.price_cap:
        terms.trail.heeded.add("protected")
    if printed_frozen and (is_frozen or not usual or _is_for_later_days(terms, printed_frozen)):
        terms.trail.heeded.add("protected")
        return terms.rate(printed_frozen)
    if usual and is_owed:
        return _unprinted_frozen_rate(terms, usual, entry, group, customer)
    return terms.rate(usual) if usual else None


def _warn_of_the_freeze(terms: Terms) -> None:
    applies = "The freeze may apply"
    if terms.tariff.gas.text("customers"):
        applies = f"{terms.name} sells to protected customers only, so the freeze applies"
    if not any(warning.endswith(_FREEZE_REMARK) for warning in terms.trail.warnings):
        terms.trail.warnings.append(f"{applies}: {_FREEZE_REMARK}")


def _unprinted_frozen_rate(
    terms: Terms, usual: AmountFigure, entry: catalogue.Item, group: str, customer: Customer
) -> Rate:
    field, is_subscription = _FROZEN_FIELDS[entry.billed_on], entry.service in SALE
    if (given := getattr(customer, field)) is not None:
        terms.trail.heeded.add(field)
        if is_subscription and (own := terms.rate(usual)).value < given:
            terms.trail.notes.append("The subscription of 1 January 2022 is a ceiling, and the tariff's is lower.")
            return own
        rate = Rate(given, usual.unit, option_of(field))
        terms.trail.warnings.extend(odd_frozen_rate(rate, usual.value))
        return rate
    as_of = law.SUBSCRIPTION_FROZEN_AS_OF if is_subscription else law.DISTRIBUTION_FROZEN_AS_OF
    if date.min < terms.origin(usual).start.earliest <= as_of:
        return terms.rate(usual)
    raise RequestError(
        f"{terms.name}: a protected customer pays the {usual.item.replace('_', ' ')} rate of {as_of}, "
        f"which the tariff does not print for {group}. Give it as {option_of(field)}, in {usual.unit}."
    )


def _is_for_later_days(terms: Terms, frozen: AmountFigure) -> bool:
    """Frozen rates follow the statute's dates, unless they are for a time after the first freeze."""
    return not terms.days_outside(frozen) and (frozen.valid_from or date.min) >= _SECOND_FREEZE.start


def gas_price(terms: Terms, group: str, customer: Customer) -> Rate:
    use, day, rates = customer.use, terms.day or date.max, terms.rates(group)
    if day >= HEATING_EXCISE[0].start:
        terms.trail.heeded.add("use")
    if law.freeze_on(day).price_cap:
        terms.trail.heeded.add("protected")
        if not customer.protected:
            _warn_of_the_freeze(terms)
    # A price that names no excise treatment holds none, and before the excise it served every use.
    uses = (use, "") if use == "exempt" or day < HEATING_EXCISE[0].start else (use,)
    usual = terms.find(rates, "gas_price", group, uses)
    frozen = terms.find(rates, "gas_price", group, [f"{use}+protected".lstrip("+") for use in uses])
    if frozen and customer.protected:
        in_first_freeze = law.freeze_on(day).distribution and (frozen.valid_from or date.min) < _SECOND_FREEZE.start
        if in_first_freeze or not usual or _is_for_later_days(terms, frozen):
            terms.trail.heeded.add("protected")
            return terms.rate(frozen)
    price = terms.need(Section.RATE, rates, "gas_price", group, uses)
    cap = _cap(terms, group, customer, day) if customer.protected else None
    if cap is None:
        return price
    exempt = price if use == "exempt" else terms.need(Section.RATE, rates, "gas_price", group, ("exempt", ""))
    if in_zloty(exempt)[1] is not in_zloty(cap)[1] or in_zloty(exempt)[0] <= in_zloty(cap)[0]:
        return price
    if cap.value == law.LARGE_CUSTOMER_CAP.value and cap.page is None:
        terms.trail.warnings.append(f"The cap of {cap.value} gr/kWh for large customers rests on a press report.")
    # The cap holds no excise, so the tariff's own goes on top.
    excise = _convert(price.value, price.unit, cap.unit) - _convert(exempt.value, exempt.unit, cap.unit)
    return replace(cap, value=cap.value + excise) if excise else cap


def _cap(terms: Terms, group: str, customer: Customer, day: date) -> Rate | None:
    """The statute says when a cap applies. Its amount is the tariff's, where that prints the cap of those days."""
    entry = in_force(law.FREEZE, day)
    if entry is None or entry.value.price_cap is None:
        return None
    printed = [rate for rate in terms.rates(group) if rate.item == "gas_price_cap"]
    for figure in sorted(printed, key=lambda cap: -terms.steps.index(terms.origin(cap))):
        in_grosze = figure.value and _convert(figure.value, figure.unit, Unit.GR_PER_KWH)
        is_later = (
            in_grosze == _SECOND_FREEZE.value.price_cap or (figure.valid_from or date.min) >= _SECOND_FREEZE.start
        )
        if is_later == (entry is _SECOND_FREEZE):
            return terms.rate(figure)
    if entry is _SECOND_FREEZE and _is_large(terms, group, customer):
        return Rate(law.LARGE_CUSTOMER_CAP.value, Unit.GR_PER_KWH, law.LARGE_CUSTOMER_CAP.source)
    return Rate(entry.value.price_cap, Unit.GR_PER_KWH, entry.source)


def _is_large(terms: Terms, group: str, customer: Customer) -> bool:
    """By the group's bounds, and where they leave it open by the customer's capacity."""
    bounds = {bound.item: bound.value for bound in bounds_of(terms.tariff, group)}
    least, most = bounds.get("capacity_min") or 0, bounds.get("capacity_max")
    if most and most <= law.LARGE_CUSTOMER_ABOVE:
        return False
    return least >= law.LARGE_CUSTOMER_ABOVE or (customer.capacity or 0) > law.LARGE_CUSTOMER_ABOVE


def _convert(value: Decimal, unit: Unit, to: Unit) -> Decimal:
    base, one = in_base_unit(value, unit), in_base_unit(Decimal(1), to)
    return value if base is None or one is None else base[0] / one[0]
