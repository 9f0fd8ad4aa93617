"""What a company owes its customer: credits for poor service, poor gas and limited supply."""

from datetime import date
from decimal import Decimal
from fractions import Fraction

from extractor.calculator.billing import CAPACITY_UNITS, QUANTITY_UNITS
from extractor.calculator.charges import ANYONE, charge_of, price_of_gas
from extractor.calculator.groups import DISTRIBUTION, SALE, choose_group
from extractor.calculator.rates import nominal_calorific_value, standing_or_variable
from extractor.calculator.request import Customer, Period, check_calorific_value, check_quantities, month_of
from extractor.calculator.result import Charge, in_zloty, priced
from extractor.calculator.terms import Terms
from extractor.calculator.timeline import Tariffs, Timeline
from extractor.errors import RequestError
from extractor.law.credits import DAILY_CREDITS
from extractor.model import Section

QUALITY_PARAMETERS = ("hydrogen_sulphide", "mercury", "total_sulphur", "mercaptan_sulphur", "dew_point", "calorific")

_COLDEST_DEW_POINT = 200  # kelvin; anything lower was meant in °C


def service_credit(tariffs: Tariffs, item: str, *, days: int | None = None) -> Charge:
    """`item` is one of the tariff's credits, such as `complaint_late`, or `other/2` where it has a qualifier."""
    check_quantities(days=days)
    terms = Terms(Timeline(tariffs), None, ANYONE)
    known = {printed.figure.label.partition("/")[2]: printed for printed in reversed(terms.all(Section.CREDIT))}
    known.pop("average_wage", None)  # what the credits are fractions of
    printed = known.get(item.replace("-", "_")) or known.get(item)
    if printed is None:
        remedy = f"Give --item as one of {', '.join(sorted(known))}" if known else "No credit was found in it"
        raise RequestError(f"{terms.name}: has no credit {item}. {remedy}.")
    name = printed.figure.item
    if name in DAILY_CREDITS and days is None:
        raise RequestError(f"{name} is due for each day of delay. Give --days.")
    if name not in (*DAILY_CREDITS, "other") and days is not None:
        raise RequestError(f"{name} is due once, and not for each day. Leave out --days.")
    count, unit = (1, "") if days is None else (days, "day")
    return charge_of([priced(name, count, unit, terms.rate(printed))], terms)


def quality_credit(
    tariffs: Tariffs,
    parameter: str,
    measured: Decimal,
    quantity: Decimal,
    customer: Customer = ANYONE,
    *,
    reference_price: Decimal | None = None,
    limit: Decimal | None = None,
) -> Charge:
    """Quantity × multiplier × price × the share by which the gas missed its limit.

    `measured` is in the unit of the tariff's limit, in MJ/m³ for `calorific`, and in kelvin for `dew_point`.
    `limit` stands in for the tariff's own, and the dew point always needs it.
    """
    check_quantities(measured=measured, quantity=quantity, reference_price=reference_price, limit=limit)
    if parameter not in QUALITY_PARAMETERS:
        raise RequestError(f"--parameter is {parameter}. Give one of {', '.join(QUALITY_PARAMETERS)}.")
    if limit == 0:
        raise RequestError("--limit is 0. Give the limit that the tariff or the network code sets.")
    terms = Terms(Timeline(tariffs), None, customer)
    if parameter == "calorific":
        multiplier, limit = _calorific_terms(terms, customer, measured, limit)
        missed, formula = limit - measured, f"({limit} − {measured})/{limit}"
    else:
        multiplier, limit = _upper_limit_terms(terms, parameter, measured, limit)
        missed, formula = measured - limit, f"({measured} − {limit})/{limit}"
    if missed <= 0:
        return charge_of([], terms, notes=[f"{measured} is within the limit of {limit}, so no credit is due."])
    price = price_of_gas(terms, customer, reference_price)
    times = Fraction(multiplier) * Fraction(missed) / Fraction(limit)
    unit = QUANTITY_UNITS.get(in_zloty(price)[1], "")
    return charge_of([priced(parameter, quantity, unit, price, times, f"{multiplier} × {formula}")], terms)


def _upper_limit_terms(
    terms: Terms, parameter: str, measured: Decimal, limit: Decimal | None
) -> tuple[Decimal, Decimal]:
    if parameter != "dew_point":
        limit = limit or terms.need(Section.QUALITY, parameter).value
        return terms.need(Section.QUALITY, "multiplier").value, limit
    if limit is None or min(limit, measured) < _COLDEST_DEW_POINT:
        raise RequestError("The dew point's limit depends on the season. Give --limit and --measured, both in kelvin.")
    return terms.need(Section.QUALITY, "dew_point_multiplier").value, limit


def _calorific_terms(
    terms: Terms, customer: Customer, measured: Decimal, limit: Decimal | None
) -> tuple[Decimal, Decimal]:
    """The credit is single below the minimum (in old tariffs, the nominal value), and multiplied below the floor."""
    check_calorific_value(measured, "--measured")
    group = choose_group(terms, customer, (*SALE, *DISTRIBUTION)) if customer.group else ""
    limit = limit or nominal_calorific_value(terms, group, "calorific_minimum") or nominal_calorific_value(terms, group)
    if not limit:
        raise terms.absent("quality/calorific_minimum")
    floor = nominal_calorific_value(terms, group, "calorific_floor")
    below_floor = floor is not None and measured < floor
    return terms.need(Section.QUALITY, "calorific_multiplier").value if below_floor else Decimal(1), limit


def supply_credit(
    tariffs: Tariffs, day: date, hours: Decimal, customer: Customer, *, reduction: Decimal | None = None
) -> Charge:
    """The fixed distribution charge, in proportion to how deep and how long a limit from `day` was.

    `reduction` is the capacity that was withheld. Without it, the supply was cut off.
    """
    check_quantities(hours=hours, reduction=reduction)
    timeline = Timeline(tariffs)
    terms = Terms(timeline, day, customer)
    terms.warnings.extend(timeline.warnings(Period(day, day)))
    group, capacity = choose_group(terms, customer, DISTRIBUTION), customer.capacity
    if reduction is not None and capacity is not None and reduction > capacity:
        raise RequestError(f"--reduction is {reduction}, and --capacity only {capacity}. Give what was withheld.")
    if rate := standing_or_variable(terms, "distribution_capacity", group, customer):
        withheld, unit = capacity if reduction is None else reduction, CAPACITY_UNITS.get(in_zloty(rate)[1], "")
        if withheld is None:
            raise RequestError(f"{group} pays for its capacity. Give --reduction or --capacity, in {unit}.")
        return charge_of([priced("supply_limit", withheld, unit, rate, hours, f"{hours} h")], terms)
    rate = standing_or_variable(terms, "distribution_fixed", group, customer)
    if rate is None:
        return charge_of([], terms, notes=[f"{group} pays no fixed distribution charge, so no credit is due."])
    months = Fraction(hours) / month_of(day).hours
    if reduction is None:
        return charge_of([priced("supply_limit", months, "month", rate)], terms)
    if not capacity:
        raise RequestError("--reduction counts as a share of the contracted capacity. Give --capacity too.")
    share = Fraction(reduction) / Fraction(capacity)
    return charge_of([priced("supply_limit", months, "month", rate, share, f"{reduction}/{capacity}")], terms)
