"""Which of an item's rates applies, where a tariff tells them apart by zone, season, phases, band and the like."""

from collections.abc import Sequence
from decimal import Decimal

from extractor import catalogue
from extractor.calculator.request import Customer, option_of
from extractor.calculator.terms import Terms
from extractor.errors import RequestError
from extractor.law.electricity import season_of
from extractor.law.groups import is_household_symbol
from extractor.model.tariff import upper_bound
from extractor.model.tariff_figures import AmountFigure

_ANY_ZONE = "all_day"
_LOWEST_BAND_ENDS_BELOW = Decimal(500)  # kWh a year; every other band includes its upper bound
# The qualifiers that a customer chooses, each with its field.
_FIELDS = {"phases": "phases", "billing_period": "billing_period", "reading": "remote_reading", "variant": "variant"}


def qualified_rate(
    terms: Terms, rates: Sequence[AmountFigure], group: str, customer: Customer, zone: str = ""
) -> AmountFigure:
    """Of one item's rates, the one whose qualifier says most of what is true of this customer, day and zone."""
    rates = _in_band(terms, rates, group, customer)
    kinds = _kinds(terms)
    offered = {kinds.get(part, ""): set[str]() for rate in rates for part in _parts(rate)}
    for part in (part for rate in rates for part in _parts(rate)):
        offered[kinds.get(part, "")].add(part)
    chosen = _chosen_parts(terms, customer) | {kinds.get(part, ""): part for part in zone.split("+") if part}
    terms.trail.heeded.update(_FIELDS[kind] for kind in offered if kind in _FIELDS)
    if "season" in offered:
        terms.trail.notes.append("Summer is taken to run from 1 April to 30 September.")
    # What is the same in all of the rates leaves nothing to choose, but a customer's word must not be against it.
    common = frozenset.intersection(*map(_parts, rates))
    true = {*chosen.values(), _ANY_ZONE, *(part for part in common if kinds.get(part) not in _told(chosen))}
    fitting = [rate for rate in rates if _parts(rate) <= true]
    if not fitting:
        raise RequestError(f"{terms.name}: {_what_to_give(rates[0], group, offered, chosen)}")
    most = max(len(_parts(rate)) for rate in fitting)
    found = terms.find(fitting, rates[0].item, group, [rate.qualifier for rate in fitting if len(_parts(rate)) == most])
    assert found
    return found


def zones_of(terms: Terms, rates: Sequence[AmountFigure]) -> list[str]:
    """The zones of the day that these rates tell apart."""
    kinds = _kinds(terms)
    parts = (part for rate in rates for part in rate.qualifier.split("+"))
    return [part for part in dict.fromkeys(parts) if kinds.get(part) == "zone" and part != _ANY_ZONE]


def check_zones(terms: Terms, rates: Sequence[AmountFigure], group: str, given: Sequence[str]) -> None:
    """Each zone of the group needs its quantity, so that none is forgotten."""
    named = {part for zone in given for part in zone.split("+") if part}
    zones = zones_of(terms, rates)
    if zones and not named.issuperset(zones):
        options = " ".join(f"--zone {zone}=KWH" for zone in zones)
        raise RequestError(f"{terms.name}: {group} is priced by zone. Give {options}.")
    if unknown := sorted(named - _kinds(terms).keys()):
        raise RequestError(f"--zone names {unknown[0]}, which is no zone. Give one of {', '.join(zones) or _ANY_ZONE}.")


def _kinds(terms: Terms) -> dict[str, str]:
    """Each part of a qualifier, with the name of the qualifier that it is a choice of."""
    return {part: name for name, kind in catalogue.qualifiers(terms.sector).items() for part in kind.choices}


def _parts(rate: AmountFigure) -> frozenset[str]:
    return frozenset(part for part in rate.qualifier.split("+") if part and upper_bound(part) is None)


def _chosen_parts(terms: Terms, customer: Customer) -> dict[str, str]:
    parts = {
        "instalment": "month",
        "season": season_of(terms.day) if terms.day else "",
        "phases": f"{customer.phases}_phase" if customer.phases else "",
        "billing_period": customer.billing_period.lower(),
        "reading": "remote" if customer.remote_reading else "",
        "variant": f"variant{customer.variant}" if customer.variant else "",
    }
    return {kind: part for kind, part in parts.items() if part}


def _told(chosen: dict[str, str]) -> set[str]:
    """A yearly rate stands in for an unprinted monthly instalment. A lone zone or variant has lost its twin."""
    return {*chosen, "zone", "variant", "day"} - {"instalment"}


def _what_to_give(rate: AmountFigure, group: str, offered: dict[str, set[str]], chosen: dict[str, str]) -> str:
    for kind, parts in offered.items():
        if chosen.get(kind) in parts or kind == "reading" or parts == {_ANY_ZONE}:
            continue
        choices = sorted(parts, key=lambda part: (len(part), part))
        depends = f"{rate.item} of {group} depends on the {kind.replace('_', ' ')}"
        if kind in _FIELDS and not (kind == "variant" and "zone" in chosen):
            values = ", ".join(part.removeprefix("variant").removesuffix("_phase") for part in choices)
            return f"{depends}. Give {option_of(_FIELDS[kind])} as one of {values}."
        zone = f"{chosen['zone']}+" if "zone" in chosen and kind != "zone" else ""
        return f"{depends}. Give {' '.join(f'--zone {zone}{choice}=KWH' for choice in choices)}."
    return f"has no {rate.item} of {group} for {' and '.join(chosen.values())}. `taryfa tariff` lists its rates."


def _in_band(terms: Terms, rates: Sequence[AmountFigure], group: str, customer: Customer) -> list[AmountFigure]:
    """Households pay some fees by the band of their yearly use, and others pay the rate that has no band."""
    bands = {bound: rate.qualifier for rate in rates if (bound := upper_bound(rate.qualifier)) is not None}
    plain = [rate for rate in rates if upper_bound(rate.qualifier) is None]
    if not bands or (plain and not is_household_symbol(group)):
        return plain
    use = customer.annual_kwh
    if use is None:
        raise RequestError(f"{terms.name}: {rates[0].item} depends on the yearly use. Give --annual-kwh.")
    terms.trail.heeded.add("annual_kwh")
    holding = [bound for bound in sorted(bands) if use < bound or use == bound != _LOWEST_BAND_ENDS_BELOW]
    if not holding:
        raise terms.absent(f"rate/{rates[0].item}, for {use} kWh a year,")
    return [rate for rate in rates if rate.qualifier == bands[holding[0]]]
