"""The rates that one customer pays on one day."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal

from extractor import catalogue
from extractor.calculator.freeze import gas_price, usual_or_frozen
from extractor.calculator.groups import gas_of, is_prepaid
from extractor.calculator.qualifiers import check_zones, qualified_rate, zones_of
from extractor.calculator.request import Customer
from extractor.calculator.result import Rate
from extractor.calculator.services import SUPPLY, billed_items, network_services, service_of
from extractor.calculator.terms import Terms
from extractor.errors import RequestError
from extractor.law.electricity import FEES_SINCE
from extractor.law.excise import MJ_PER_KWH
from extractor.law.groups import is_household_symbol, is_unmetered_symbol
from extractor.model import Section, Sector, Unit
from extractor.model.tariff_figures import AmountFigure


@dataclass(frozen=True)
class Payable:
    """A rate, and what the catalogue says it multiplies."""

    item: str
    service: str
    billed_on: str
    rate: Rate
    zones: tuple[str, ...] = ()  # the zones of the request that it prices, where it does not price them all


def payable_rates(
    terms: Terms, group: str, customer: Customer, services: Collection[str], zones: Sequence[str] = ("",)
) -> list[Payable]:
    """Empty where the tariff offers this group none of these services."""
    offered = _services_for(terms, group) & set(services)
    entries = [entry for entry in billed_items(terms.sector, offered).values() if offered]
    entries = _at_one_point(terms, group, customer, entries)
    payables = [payable for entry in entries for payable in _payables(terms, entry, group, customer, zones)]
    _check_complete(terms, group, offered, payables)
    _note_the_unbilled(terms, group, services)
    return payables


def _services_for(terms: Terms, group: str) -> set[str]:
    """A supply rate that names no group serves all. A terminal's does not, and a statutory fee makes no service."""
    entries = billed_items(terms.sector)
    billed = [(rate, entries[rate.item]) for rate in terms.rates(group) if rate.item in entries]
    own = {entry.service for rate, entry in billed if rate.group}
    common = {entry.service for rate, entry in billed if not rate.group and not entry.national}
    return own | (common & SUPPLY if own else common)


def _at_one_point(terms: Terms, group: str, customer: Customer, entries: list[catalogue.Item]) -> list[catalogue.Item]:
    """A contracted capacity is either for entering a transmission network or for leaving it."""
    stated = {rate.item for rate in terms.rates(group)}
    points = [entry for entry in entries if entry.service == "transmission" and entry.name in stated]
    if len(points) < 2:
        return entries
    if not customer.point:
        raise RequestError(f"{terms.name}: {group} has a rate for entry and one for exit. Give --point entry or exit.")
    terms.trail.heeded.add("point")
    return [entry for entry in entries if entry not in points or entry.name.endswith(customer.point)]


def _payables(
    terms: Terms, entry: catalogue.Item, group: str, customer: Customer, zones: Sequence[str]
) -> Iterator[Payable]:
    def payable(rate: Rate, own_zones: Sequence[str] = ()) -> Payable:
        return Payable(entry.name, entry.service, entry.billed_on, rate, tuple(own_zones))

    rates = [rate for rate in terms.rates(group) if rate.item == entry.name]
    if any(rate.group for rate in rates) or (group and entry.grouped and entry.service not in SUPPLY):
        rates = [rate for rate in rates if rate.group]
    if "excise" in entry.qualifiers:
        yield payable(gas_price(terms, group, customer))
    elif "freeze" in entry.qualifiers:
        yield from map(payable, filter(None, [usual_or_frozen(terms, entry, group, customer)]))
    elif rates and "zone" in entry.qualifiers:
        check_zones(terms, rates, group, zones)
        by_zone = {zone: qualified_rate(terms, rates, group, customer, zone) for zone in zones}
        for figure in {id(figure): figure for figure in by_zone.values()}.values():
            own_zones = [zone for zone in zones if by_zone[zone] is figure]
            yield payable(terms.rate(figure), own_zones if zones_of(terms, rates) else ())
    elif rates:
        figure = qualified_rate(terms, rates, group, customer)
        # Others than households pay a fee with household bands on the energy of certain hours alone.
        in_some_hours = "household_band" in entry.qualifiers and entry.billed_on == "energy" and not figure.qualifier
        if in_some_hours and is_household_symbol(group):
            raise terms.absent(f"rate/{entry.name}, for a household,")
        yield Payable(
            entry.name, entry.service, "peak_energy" if in_some_hours else entry.billed_on, terms.rate(figure)
        )


def _kind_of(entry: catalogue.Item) -> str:
    """A service has a rate of each kind that the catalogue has for it, such as one for energy and one for time."""
    if entry.national:
        return entry.name
    return entry.billed_on if entry.billed_on in ("energy", "month_begun", "carrier", "reloaded") else "time"


def _check_complete(terms: Terms, group: str, services: set[str], payables: Sequence[Payable]) -> None:
    """A rate that other groups have was overlooked. One that none has may be no part of this tariff."""
    entries = billed_items(terms.sector, services) if services else {}
    found = {_kind_of(entries[payable.item]) for payable in payables}
    for kind in dict.fromkeys(map(_kind_of, entries.values())):
        if kind in found or _may_lack(terms, group, kind):
            continue
        items = [name for name, entry in entries.items() if _kind_of(entry) == kind]
        # Heat groups differ in what they buy, so there a gap is no proof of a loss.
        if terms.sector is not Sector.HEAT and any(rate.item in items for rate in terms.all_rates()):
            raise terms.absent(f"rate/{' or '.join(items)}/{group}")
        terms.trail.warnings.append(f"No {' or '.join(items)} rate was found in {terms.name}, so none is billed.")
    for payable in payables:
        if payable.rate.value == 0 and payable.rate.confirmed is False and not _may_be_zero(terms, group, payable):
            terms.trail.warnings.append(f"{payable.rate.source} gives {payable.item} of {group} as zero. Check that.")


def _may_lack(terms: Terms, group: str, kind: str) -> bool:
    if kind in ("time", "month_begun") and is_prepaid(terms.tariff, group):
        return True
    if kind in FEES_SINCE:
        return terms.day is not None and terms.day < FEES_SINCE[kind]
    is_unmetered = terms.sector is Sector.ELECTRICITY and is_unmetered_symbol(group)
    return kind in ("carrier", "reloaded") or (kind == "month_begun" and is_unmetered)


def _may_be_zero(terms: Terms, group: str, payable: Payable) -> bool:
    """A charge that was abolished is printed as nought for every group."""
    entry = billed_items(terms.sector)[payable.item]
    alike = [rate.value for rate in terms.all_rates() if rate.item == payable.item]
    is_abolished = len(alike) > 1 and not any(alike)
    return entry.national or is_abolished or _may_lack(terms, group, _kind_of(entry))


def _note_the_unbilled(terms: Terms, group: str, services: Collection[str]) -> None:
    billed = billed_items(terms.sector, _services_for(terms, group))
    for rate in terms.rates(group):
        entry = catalogue.find(Section.RATE, rate.item, terms.sector)
        is_cap = "protected" in rate.qualifier
        if entry and rate.item not in billed and not is_cap and service_of(rate, terms.sector) in services:
            terms.trail.notes.append(f"{terms.name} also has a rate that is not billed here: {entry.label.en}.")


def rates_billed_on(
    terms: Terms, group: str, customer: Customer, services: Collection[str], *bases: str
) -> list[Payable]:
    """Those of the group's rates for these services that a bill multiplies by one of these, such as `energy`."""
    offered = _services_for(terms, group) & set(services)
    entries = [
        entry for entry in billed_items(terms.sector).values() if entry.service in offered and entry.billed_on in bases
    ]
    entries = _at_one_point(terms, group, customer, entries)
    return [payable for entry in entries for payable in _payables(terms, entry, group, customer, ("",))]


def capacity_rate(terms: Terms, group: str, customer: Customer) -> Rate | None:
    """What the group pays for each hour of its contracted capacity."""
    payables = rates_billed_on(terms, group, customer, network_services(terms.sector), "capacity_hour")
    return payables[0].rate if payables else None


def calorific_value(terms: Terms, group: str, item: str = "calorific_value") -> Decimal | None:
    """In MJ/m³, for the group's gas: the nominal one, or the limit of gas quality that `item` names."""
    gas = gas_of(terms.tariff, group)
    stated: list[AmountFigure] = [*terms.tariff.gas.amounts, *terms.tariff.quality.amounts]
    figure = terms.find((each for each in stated if not gas or each.gas_kind in (gas, "")), item)
    if figure is None:
        return None
    rate = terms.rate(figure)
    return rate.value * MJ_PER_KWH if rate.unit is Unit.KWH_PER_M3 else rate.value
