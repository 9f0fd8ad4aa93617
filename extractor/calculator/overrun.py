"""The penalty for taking more than a capacity or a supply limit allowed, by the formula that the tariff states."""

from collections.abc import Iterator
from decimal import Decimal

from extractor.calculator.gas_charges import gas_tariffs
from extractor.calculator.given import Tariffs
from extractor.calculator.groups import choose_group
from extractor.calculator.rates import capacity_rate, rates_billed_on
from extractor.calculator.request import Customer, Period, check_quantities, split
from extractor.calculator.result import Charge, Line, Rate, Trail, priced, quantity_unit
from extractor.calculator.services import SUPPLY, network_services
from extractor.calculator.slips import NO_EFFECT, unheeded_options
from extractor.calculator.terms import Terms
from extractor.errors import RequestError
from extractor.model import Section, Sector


def overrun_charge(
    tariffs: Tariffs,
    period: Period,
    excess: Decimal,
    customer: Customer,
    *,
    restriction_hours: Decimal | None = None,
    quantity: Decimal | None = None,
) -> Charge:
    """For taking `excess` more than the contracted capacity in a billing period.

    With `restriction_hours`, for taking that much more than a supply limit allowed, while the limit lasted.
    `quantity` is the gas taken meanwhile, which some tariffs charge for too.
    """
    check_quantities(excess=excess, restriction_hours=restriction_hours, quantity=quantity)
    given, trail = gas_tariffs(tariffs), Trail()
    trail.warnings.extend(given.warnings(period))
    if restriction_hours is not None and restriction_hours > period.hours:
        trail.warnings.append(f"--restriction-hours is {restriction_hours}, and the period has only {period.hours}.")
    first = Terms(given, period.first, customer, trail)
    counts_the_period = restriction_hours is None or _limit_counts_the_period(first)
    parts: list[tuple[Rate, Decimal, Decimal]] = []
    for part in split(period, given.turning_days() if counts_the_period else ()):
        terms = Terms(given, part.first, customer, trail)
        group = choose_group(terms, customer, network_services(Sector.GAS))
        rate = capacity_rate(terms, group, customer)
        if rate is None:
            raise RequestError(f"{terms.name}: {group} has no capacity rate to multiply. Give a group that has one.")
        item = "multiplier" if restriction_hours is None else "restriction_multiplier"
        multiplier = terms.need(Section.OVERRUN, terms.tariff.overrun.amounts, item, group).value
        hours = Decimal(part.hours) if counts_the_period or restriction_hours is None else restriction_hours
        if parts and parts[-1][:2] == (rate, multiplier):
            hours += parts.pop()[2]
        parts.append((rate, multiplier, hours))
    lines = [
        priced("overrun", excess, quantity_unit(rate), rate, multiplier * hours, f"{multiplier} × {hours} h")
        for rate, multiplier, hours in parts
    ]
    gas_lines = list(_gas_over_a_limit(first, customer, quantity)) if restriction_hours is not None else []
    if quantity is not None and not gas_lines:
        trail.warnings.append(f"--quantity {NO_EFFECT}")
    trail.warnings.extend(unheeded_options(trail, customer))
    return trail.charge([*lines, *gas_lines])


def _limit_counts_the_period(terms: Terms) -> bool:
    rule = terms.rule(terms.tariff.overrun, "restriction_hours")
    if rule == "period":
        terms.trail.notes.append("The tariff counts all hours of the billing period, however long the limit lasted.")
    elif not rule:
        terms.trail.warnings.append(
            f"The result for {terms.name} does not say which hours count, so those of the limit are taken. "
            "Some tariffs count the whole period's, and charge for the gas too."
        )
    return rule == "period"


def _gas_over_a_limit(terms: Terms, customer: Customer, quantity: Decimal | None) -> Iterator[Line]:
    figure = terms.find(terms.tariff.overrun.amounts, "restriction_gas_multiplier")
    if figure is None:
        return
    if quantity is None:
        terms.trail.warnings.append(
            "The tariff also charges for the gas taken over the limit. Give --quantity to add that."
        )
        return
    group, multiplier = choose_group(terms, customer, SUPPLY), terms.rate(figure).value
    payables = rates_billed_on(terms, group, customer, SUPPLY, "energy")
    if lacking := SUPPLY - {each.service for each in payables}:
        raise terms.absent(f"the rate of {group} for the {' and '.join(sorted(lacking))} of each unit")
    for each in payables:
        yield priced(each.item, quantity, quantity_unit(each.rate), each.rate, multiplier, str(multiplier))
