"""One consumption priced under many tariffs."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from datetime import date

from extractor.archive.lookalikes import case_key
from extractor.archive.periods import first_day
from extractor.calculator.billing import bill, with_yearly_use
from extractor.calculator.groups import DISTRIBUTION, SALE, fitting_groups, gas_of, priced_groups
from extractor.calculator.request import Customer, Period, Usage
from extractor.calculator.result import Bill
from extractor.calculator.terms import Terms
from extractor.calculator.timeline import Tariffs, Timeline, earliest_use, is_change
from extractor.errors import RequestError, UntrustedFigureError
from extractor.model import Kind, Section
from extractor.validate.gate import CheckedTariff


@dataclass(frozen=True)
class Offer:
    """A tariff's bill for one group, or why there is none."""

    tariff: CheckedTariff
    bill: Bill | None
    gas_kind: str = ""
    in_force: bool = True  # false where the period lies outside the tariff's validity
    problem: str = ""


def compare(
    tariffs: Iterable[CheckedTariff], period: Period, usage: Usage, customer: Customer, *, distribution: Tariffs = ()
) -> list[Offer]:
    """Cheapest first, with an offer for each group that fits, and last the tariffs that could not be priced.

    A change counts with the tariff that it names, from the last day on which it can have come into use.
    `distribution` is added to the tariffs that have no distribution rates of their own.
    """
    customer = with_yearly_use(customer, period, usage)
    offers = [
        offer for chain in _chains(list(tariffs)) for offer in _offers(chain, period, usage, customer, distribution)
    ]
    return sorted(offers, key=lambda offer: (offer.bill is None, offer.bill.gross if offer.bill else 0))


def _chains(tariffs: list[CheckedTariff]) -> list[list[CheckedTariff]]:
    """Each tariff with the changes that name it. A change that names none of them stands alone, if it has rates."""
    chains = [[tariff] for tariff in tariffs if not is_change(tariff)]
    by_case = {case_key(chain[0].decision.text_of("case_number")): chain for chain in chains}
    for change in sorted(filter(is_change, tariffs), key=lambda change: earliest_use(change) or date.max):
        cited, window = case_key(change.decision.text_of("amends")), first_day(change.decision)
        if cited in by_case and cited and window:
            needs_day = change.start is None and change.decision.kind is Kind.AMENDMENT
            by_case[cited].append(CheckedTariff(change.decision, start=window.latest) if needs_day else change)
            by_case.setdefault(case_key(change.decision.text_of("case_number")), by_case[cited])
        elif change.decision.select(Section.RATE):
            chains.append([change])
    return chains


def _offers(
    chain: list[CheckedTariff], period: Period, usage: Usage, customer: Customer, distribution: Tariffs
) -> Iterator[Offer]:
    tariff = chain[0]
    try:
        terms = Terms(Timeline(chain), period.first, customer)
        choose = not customer.group and priced_groups(terms, (*SALE, *DISTRIBUTION))
        groups = fitting_groups(terms, customer, (*SALE, *DISTRIBUTION)) if choose else [customer.group]
    except (RequestError, UntrustedFigureError) as error:
        yield Offer(tariff, None, problem=str(error))
        return
    if priced_groups(terms, DISTRIBUTION):
        distribution, customer = (), replace(customer, distribution_group="")
    in_force = not any(Timeline(chain).warnings(period))
    for group in groups:
        try:
            result = bill(chain, period, usage, replace(customer, group=group), distribution=distribution)
            yield Offer(tariff, result, gas_of(terms, result.group or result.distribution_group), in_force)
        except (RequestError, UntrustedFigureError) as error:
            yield Offer(tariff, None, problem=str(error))
