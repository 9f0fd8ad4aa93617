"""What a company owes its customer: credits for poor service, poor gas and limited supply."""

from datetime import date
from decimal import Decimal
from fractions import Fraction

from extractor import catalogue
from extractor.calculator.gas_charges import gas_tariffs, price_of_gas
from extractor.calculator.given import GivenTariffs, Tariffs
from extractor.calculator.groups import choose_group
from extractor.calculator.rates import calorific_value, capacity_rate, rates_billed_on
from extractor.calculator.request import ANYONE, Customer, Period, check_calorific_value, check_quantities, month_of
from extractor.calculator.result import Charge, Line, Trail, priced, quantity_unit
from extractor.calculator.services import DISTRIBUTION, SUPPLY, network_services
from extractor.calculator.slips import unheeded_options
from extractor.calculator.terms import Terms
from extractor.errors import RequestError
from extractor.law.credits import DAILY_CREDITS
from extractor.law.electricity import season_of
from extractor.model import Section, Sector

_CONCENTRATIONS = ("mg/m3", "µg/m3")
QUALITY_PARAMETERS = (
    *(item.name for item in catalogue.items(Section.QUALITY) if any(map(item.takes, _CONCENTRATIONS))),
    "dew_point",
    "calorific",
)

_COLDEST_DEW_POINT = 200  # kelvin; anything lower was meant in °C
_ZERO_CELSIUS = Decimal("273.15")
_NO_CREDITS = ("average_wage", "wage_divisor")  # what the credits are fractions of


def service_credit(tariffs: Tariffs, item: str, *, days: int | None = None) -> Charge:
    """`item` is one of the tariff's credits, such as `complaint_late`, or `other/2` where it has a qualifier."""
    check_quantities(days=days)
    terms = Terms(GivenTariffs(tariffs), None, ANYONE, trail := Trail())
    stated = terms.tariff.credits
    known = {figure.qualifier.replace("+", "/", 1): figure for figure in stated.all("wage_divisor")}
    known |= {figure.label.partition("/")[2]: figure for figure in stated.amounts if figure.item not in _NO_CREDITS}
    wanted = item if item in known else item.replace("-", "_")
    if wanted not in known:
        remedy = f"Give --item as one of {', '.join(sorted(known))}" if known else "No credit was found in it"
        raise RequestError(f"{terms.name}: has no credit {item}. {remedy}.")
    name, rate = wanted.partition("/")[0], terms.rate(known[wanted])
    if name in DAILY_CREDITS and days is None:
        raise RequestError(f"{name} is due for each day of delay. Give --days.")
    if name not in (*DAILY_CREDITS, "other") and days is not None:
        raise RequestError(f"{name} is due once, and not for each day. Leave out --days.")
    count, unit = (1, "") if days is None else (days, "day")
    if known[wanted].item == "wage_divisor":
        wage = terms.need(Section.CREDIT, stated.amounts, "average_wage")
        return trail.charge([priced(name, count, unit, wage, 1 / Fraction(rate.value), f"1/{rate.value}")])
    if rate.unit.endswith("/h"):
        trail.warnings.append(f"{name} is due for each hour, and this is the credit for one.")
    return trail.charge([priced(name, count, unit, rate)])


def quality_credit(
    tariffs: Tariffs,
    parameter: str,
    measured: Decimal,
    quantity: Decimal,
    customer: Customer = ANYONE,
    *,
    reference_price: Decimal | None = None,
    limit: Decimal | None = None,
    day: date | None = None,
) -> Charge:
    """Quantity × multiplier × price × the share by which the gas missed its limit.

    `measured` is in the unit of the tariff's limit, in MJ/m³ for `calorific`, and in kelvin for `dew_point`.
    `limit` stands in for the tariff's own. The dew point's depends on the `day`.
    """
    check_quantities(measured=measured, quantity=quantity, reference_price=reference_price, limit=limit)
    if parameter not in QUALITY_PARAMETERS:
        raise RequestError(f"--parameter is {parameter}. Give one of {', '.join(QUALITY_PARAMETERS)}.")
    if limit == 0:
        raise RequestError("--limit is 0. Give the limit that the tariff or the network code sets.")
    given, trail = gas_tariffs(tariffs), Trail()
    terms = Terms(given, day, customer, trail)
    if day:
        trail.warnings.extend(given.warnings(Period(day, day)))
    if parameter == "calorific":
        multiplier, limit = _calorific_terms(terms, customer, measured, limit)
        missed, formula = limit - measured, f"({limit} − {measured})/{limit}"
    else:
        multiplier, limit = _upper_limit_terms(terms, parameter, measured, limit)
        missed, formula = measured - limit, f"({measured} − {limit})/{limit}"
    if missed <= 0:
        trail.notes.append(f"{measured} is within the limit of {limit}, so no credit is due.")
        return trail.charge([])
    price = price_of_gas(terms, customer, reference_price)
    times = Fraction(multiplier) * Fraction(missed) / Fraction(limit)
    trail.warnings.extend(unheeded_options(trail, customer))
    return trail.charge([priced(parameter, quantity, quantity_unit(price), price, times, f"{multiplier} × {formula}")])


def _upper_limit_terms(
    terms: Terms, parameter: str, measured: Decimal, limit: Decimal | None
) -> tuple[Decimal, Decimal]:
    stated = terms.tariff.quality.amounts
    if parameter != "dew_point":
        limit = limit or terms.need(Section.QUALITY, stated, parameter).value
        return terms.need(Section.QUALITY, stated, "multiplier").value, limit
    seasons = (season_of(terms.day), "") if terms.day else ("",)
    if limit is None and (figure := terms.find(stated, parameter, qualifiers=seasons)):
        limit = terms.rate(figure).value + (0 if figure.unit == "K" else _ZERO_CELSIUS)
    if limit is None or min(limit, measured) < _COLDEST_DEW_POINT:
        raise RequestError(
            "The dew point's limit depends on the season. Give --on or --limit, and all temperatures in kelvin."
        )
    return terms.need(Section.QUALITY, stated, "dew_point_multiplier").value, limit


def _calorific_terms(
    terms: Terms, customer: Customer, measured: Decimal, limit: Decimal | None
) -> tuple[Decimal, Decimal]:
    """The credit is single below the minimum or the nominal value, and multiplied below the floor."""
    check_calorific_value(measured, "--measured")
    stated = terms.tariff.quality
    group = choose_group(terms, customer, SUPPLY) if customer.group else ""
    rule = terms.rule(stated, "calorific_credit")
    if not rule and "calorific_multiplier" not in stated:
        if terms.states_its_rules:
            raise RequestError(f"{terms.name}: defines no credit for a low calorific value. A bill takes --calorific.")
        terms.trail.warnings.append(
            f"The result for {terms.name} does not say that it defines this credit. Extract it again."
        )
    if terms.rule(stated, "calorific_credit_unless_corrected"):
        terms.trail.notes.append("The credit is not due where the bill was corrected for the calorific value.")
    minimum = None if limit or rule == "below_nominal" else calorific_value(terms, group, "calorific_minimum")
    limit = limit or minimum or (None if rule == "below_minimum" else calorific_value(terms, group))
    if not limit:
        raise terms.absent("quality/calorific_minimum")
    floor = calorific_value(terms, group, "calorific_floor")
    if floor is None or measured >= floor:
        return Decimal(1), limit
    return terms.need(Section.QUALITY, stated.amounts, "calorific_multiplier").value, limit


def supply_credit(
    tariffs: Tariffs, day: date, hours: Decimal, customer: Customer, *, reduction: Decimal | None = None
) -> Charge:
    """The fixed distribution charge, in proportion to how deep and how long a limit from `day` was.

    `reduction` is the capacity that was withheld. Without it, the supply was cut off.
    """
    check_quantities(hours=hours, reduction=reduction)
    given, trail = gas_tariffs(tariffs), Trail()
    trail.warnings.extend(given.warnings(Period(day, day)))
    if reduction is not None and customer.capacity is not None and reduction > customer.capacity:
        raise RequestError(
            f"--reduction is {reduction}, and --capacity only {customer.capacity}. Give what was withheld."
        )
    line = _withheld(Terms(given, day, customer, trail), day, hours, customer, reduction)
    trail.heeded.add("capacity")
    trail.warnings.extend(unheeded_options(trail, customer))
    return trail.charge([line] if line else [])


def _withheld(terms: Terms, day: date, hours: Decimal, customer: Customer, reduction: Decimal | None) -> Line | None:
    group, capacity = choose_group(terms, customer, network_services(Sector.GAS)), customer.capacity
    if rate := capacity_rate(terms, group, customer):
        withheld = capacity if reduction is None else reduction
        if withheld is None:
            raise RequestError(
                f"{group} pays for its capacity. Give --reduction or --capacity, in {quantity_unit(rate)}."
            )
        return priced("supply_limit", withheld, quantity_unit(rate), rate, hours, f"{hours} h")
    rate = next((each.rate for each in rates_billed_on(terms, group, customer, DISTRIBUTION, "month")), None)
    if rate is None:
        terms.trail.notes.append(f"{group} pays no fixed distribution charge, so no credit is due.")
        return None
    months = Fraction(hours) / month_of(day).hours
    if reduction is None:
        return priced("supply_limit", months, "month", rate)
    if not capacity:
        raise RequestError("--reduction counts as a share of the contracted capacity. Give --capacity too.")
    return priced(
        "supply_limit", months, "month", rate, Fraction(reduction) / Fraction(capacity), f"{reduction}/{capacity}"
    )
