"""One consumption priced under many tariffs."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from enum import StrEnum

from extractor.archive.chains import TariffChain
from extractor.archive.timeline import Timeline, holdings
from extractor.calculator.billing import bill, with_yearly_use
from extractor.calculator.given import GivenTariffs, Tariffs, started
from extractor.calculator.groups import fitting_groups, gas_of, nominal_use_remark, priced_groups
from extractor.calculator.request import Customer, Period, Usage, split
from extractor.calculator.result import Bill, Trail
from extractor.calculator.services import DISTRIBUTION, SUPPLY
from extractor.calculator.slips import NO_EFFECT
from extractor.calculator.terms import Terms
from extractor.errors import RequestError, UntrustedFigureError
from extractor.model import Section, Sector
from extractor.model.vocabulary import CHANGES, WHOLE_TARIFFS
from extractor.validate.gate import CheckedTariff


class Unranked(StrEnum):
    """Why an offer takes no part in the ranking."""

    NOT_IN_FORCE = "not_in_force"
    PARTLY_IN_FORCE = "partly_in_force"
    FRAGMENT = "fragment"  # a change whose tariff is missing
    COPY = "copy"  # another copy of the decision counts, or nothing dates this one
    OTHER_SECTOR = "other_sector"
    NOT_PRICED = "not_priced"


@dataclass(frozen=True)
class Offer:
    """A tariff's bill for one group, or why there is none."""

    tariff: CheckedTariff
    bill: Bill | None
    gas_kind: str = ""
    in_force: bool = True  # false where the period lies outside the tariff's validity
    problem: str = ""
    unranked: Unranked | None = None

    @property
    def ranked(self) -> bool:
        """It is the bill of a whole tariff that was in force. Rank it only among those that cover the same."""
        return self.bill is not None and self.unranked is None

    @property
    def covers(self) -> str:
        return self.bill.covers if self.bill else ""


def compare(
    tariffs: Iterable[CheckedTariff],
    period: Period,
    usage: Usage,
    customer: Customer,
    *,
    distribution: Tariffs = (),
    sector: str | None = None,
    ranked_only: bool = False,
) -> list[Offer]:
    """Cheapest first, with an offer for each group that fits. Last come fragments, and what could not be priced.

    A tariff counts with its changes, and with the tariffs that followed it within the period.
    `distribution` is added to the tariffs that have no distribution rates of their own.
    `sector` follows from the request unless it is given. With `ranked_only`, the others are listed and not priced.
    """
    given = list(tariffs)
    wanted = Sector(sector) if sector else _sector_asked_for(given, usage, customer)
    offers: list[Offer] = []
    for own, unranked in _candidates(given, period):
        if own[0].decision.sector is not wanted:
            problem = f"{own[0].name}: is for {own[0].decision.sector}, and not for {wanted}."
            offers.append(Offer(own[0], None, problem=problem, unranked=Unranked.OTHER_SECTOR))
        elif unranked and ranked_only:
            offers.append(
                Offer(own[0], None, in_force=False, problem=f"{own[0].name}: is not ranked.", unranked=unranked)
            )
        else:
            offers.extend(_offers(own, unranked, period, usage, customer, distribution))
    places = {id(tariff): place for place, tariff in enumerate(given)}
    return sorted(_without_own_idle_options(offers), key=lambda offer: (*_cost(offer), places[id(offer.tariff)]))


def _cost(offer: Offer) -> tuple[object, ...]:
    return offer.bill is None, offer.unranked is Unranked.FRAGMENT, offer.bill.gross if offer.bill else 0


def _sector_asked_for(tariffs: Sequence[CheckedTariff], usage: Usage, customer: Customer) -> Sector:
    if usage.gj is not None:
        return Sector.HEAT
    if usage.zones or customer.phases or customer.billing_period:
        return Sector.ELECTRICITY
    sectors = {tariff.decision.sector for tariff in tariffs}
    only_electricity = usage.kwh is not None and Sector.ELECTRICITY in sectors and Sector.GAS not in sectors
    return Sector.ELECTRICITY if only_electricity else Sector.GAS


def _candidates(
    given: Sequence[CheckedTariff], period: Period
) -> Iterator[tuple[list[CheckedTariff], Unranked | None]]:
    """Each tariff with what is billed along with it, and why it cannot be ranked, if it cannot."""
    checked = {id(tariff.decision): tariff for tariff in given}
    placed: set[int] = set()
    for _, _, timeline in holdings(map(started, given)):
        for chain in timeline.chains:
            placed.update(id(step.decision) for step in chain.steps)
            followers, unranked = _place_in_time(timeline, chain, period)
            own = [checked[id(step.decision)] for each in (chain, *followers) for step in each.steps]
            if not chain.lacks_tariff or any(tariff.decision.select(Section.RATE) for tariff in own):
                yield own, unranked
    for tariff in (tariff for tariff in given if id(tariff.decision) not in placed):
        if tariff.decision.kind not in CHANGES:
            yield [tariff], Unranked.COPY if tariff.decision.kind in WHOLE_TARIFFS else None
        elif tariff.decision.select(Section.RATE):
            yield [tariff], Unranked.FRAGMENT


def _place_in_time(timeline: Timeline, chain: TariffChain, period: Period) -> tuple[list[TariffChain], Unranked | None]:
    """The tariffs that took over from this one within the period, and whether together they cover it."""
    if chain.lacks_tariff:
        return [], Unranked.FRAGMENT
    days = [
        [each for each in timeline.latest(part.first) if not each.has_lapsed]
        for part in split(period, timeline.turning_days())
    ]
    own = next((standing for standing in days[0] if standing.chain is chain), None)
    if own is None:
        is_partly = any(standing.chain is chain for standings in days for standing in standings)
        return [], Unranked.PARTLY_IN_FORCE if is_partly else Unranked.NOT_IN_FORCE
    line = [chain]
    for standings in days[1:]:
        continuing = [each for each in standings if each.chain is line[-1]]
        heirs = continuing or [each for each in standings if each.replaces(own)]
        if len(heirs) != 1 or heirs[0].chain.lacks_tariff:
            return line[1:], Unranked.PARTLY_IN_FORCE
        if heirs[0].chain not in line:
            line.append(heirs[0].chain)
    return line[1:], None


def _offers(
    own: list[CheckedTariff],
    unranked: Unranked | None,
    period: Period,
    usage: Usage,
    customer: Customer,
    distribution: Tariffs,
) -> Iterator[Offer]:
    tariff = own[0]
    try:
        given = GivenTariffs(own)
        terms = Terms(given, period.first, customer, Trail())
        yearly = with_yearly_use(customer, period, usage)
        groups = _groups_to_price(terms, yearly, usage)
    except (RequestError, UntrustedFigureError) as error:
        yield Offer(tariff, None, problem=str(error), unranked=unranked or Unranked.NOT_PRICED)
        return
    if priced_groups(terms.tariff, DISTRIBUTION):
        distribution, customer = (), replace(customer, distribution_group="")
    in_force = unranked in (None, Unranked.COPY) and not any(given.outside_validity(period))
    unranked = unranked or (None if in_force else Unranked.NOT_IN_FORCE)
    for group in groups:
        try:
            result = bill(own, period, usage, replace(customer, group=group), distribution=distribution)
            if not customer.group and (remark := nominal_use_remark(terms.tariff, group, yearly)):
                result = _with_remark(result, *remark)
            if terms.is_undated:
                result = _with_remark(
                    result, f"{terms.name} has no date, so it may not have been in force.", is_warning=True
                )
            yield Offer(tariff, result, gas_of(terms.tariff, group), in_force, unranked=unranked)
        except (RequestError, UntrustedFigureError) as error:
            yield Offer(tariff, None, problem=str(error), unranked=unranked or Unranked.NOT_PRICED)


def _with_remark(result: Bill, remark: str, is_warning: bool) -> Bill:
    return (
        replace(result, warnings=(*result.warnings, remark))
        if is_warning
        else replace(result, notes=(*result.notes, remark))
    )


def _groups_to_price(terms: Terms, customer: Customer, usage: Usage) -> list[str]:
    """A consumption is priced by those who supply it. Storage and transmission are compared by a capacity alone."""
    services = SUPPLY if usage.metered else ()
    if customer.group:
        return [customer.group]
    if not priced_groups(terms.tariff, services):
        raise RequestError(f"{terms.name}: has no sale or distribution rates. Give a tariff that has them.")
    return fitting_groups(terms, customer, services, nominal=True)


def _without_own_idle_options(offers: Sequence[Offer]) -> Iterator[Offer]:
    """One request serves many tariffs, so an option is a slip only where none of them has a use for it."""
    said = [set(offer.bill.warnings) for offer in offers if offer.bill]
    shared = set.intersection(*said) if said else set()
    for offer in offers:
        if offer.bill is None:
            yield offer
            continue
        warnings = tuple(each for each in offer.bill.warnings if each in shared or not each.endswith(NO_EFFECT))
        yield replace(offer, bill=replace(offer.bill, warnings=warnings))
