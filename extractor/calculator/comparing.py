"""One consumption priced under many tariffs."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

from extractor.calculator.billing import bill, with_yearly_use
from extractor.calculator.groups import DISTRIBUTION, SALE, fitting_groups, gas_of, priced_groups
from extractor.calculator.request import Customer, Period, Usage
from extractor.calculator.result import Bill
from extractor.calculator.terms import Terms
from extractor.calculator.timeline import Tariffs, Timeline
from extractor.errors import RequestError, UntrustedFigureError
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

    `distribution` is added to the tariffs that have no distribution rates of their own.
    """
    customer = with_yearly_use(customer, period, usage)
    offers = [offer for tariff in tariffs for offer in _offers(tariff, period, usage, customer, distribution)]
    return sorted(offers, key=lambda offer: (offer.bill is None, offer.bill.gross if offer.bill else 0))


def _offers(
    tariff: CheckedTariff, period: Period, usage: Usage, customer: Customer, distribution: Tariffs
) -> Iterator[Offer]:
    try:
        terms = Terms(Timeline(tariff), period.first, customer)
        choose = not customer.group and priced_groups(terms, (*SALE, *DISTRIBUTION))
        groups = fitting_groups(terms, customer, (*SALE, *DISTRIBUTION)) if choose else [customer.group]
    except (RequestError, UntrustedFigureError) as error:
        yield Offer(tariff, None, problem=str(error))
        return
    if priced_groups(terms, DISTRIBUTION):
        distribution, customer = (), replace(customer, distribution_group="")
    in_force = not any(Timeline(tariff).warnings(period))
    for group in groups:
        try:
            result = bill(tariff, period, usage, replace(customer, group=group), distribution=distribution)
            yield Offer(tariff, result, gas_of(terms, result.group or result.distribution_group), in_force)
        except (RequestError, UntrustedFigureError) as error:
            yield Offer(tariff, None, problem=str(error))
