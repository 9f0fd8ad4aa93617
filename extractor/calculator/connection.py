"""The fee for a connection to the network."""

import re
from collections.abc import Iterator, Sequence
from datetime import date
from decimal import Decimal
from fractions import Fraction

from extractor.calculator.given import GivenTariffs, Tariffs
from extractor.calculator.request import ANYONE, Customer, check_quantities
from extractor.calculator.result import Charge, Line, Trail, priced, quantity_unit, rounded
from extractor.calculator.slips import NO_EFFECT, unheeded_options
from extractor.calculator.terms import Terms
from extractor.errors import RequestError
from extractor.model import Section, Sector
from extractor.model.tariff import ConnectionBand
from extractor.model.tariff_figures import AmountFigure

_FORMULA = re.compile(r"[0-9].*[+×*].*[0-9]")  # 3 898,62 + 44,46 × (b – 25)
_WHOLE_METRES_USUAL_SINCE = date(2008, 3, 1)


def connection_fee(
    tariffs: Tariffs, capacity: Decimal | None, length: Decimal, customer: Customer = ANYONE, *, band: str = ""
) -> Charge:
    """`capacity` is the connection's, in the unit of the tariff's table (m³/h or kW). `length` is in metres.

    `band` names a row that is not told by capacity, such as `DN25` or `cable`.
    """
    check_quantities(capacity=capacity, length=length)
    terms = Terms(GivenTariffs(tariffs), None, customer, trail := Trail())
    row = _band(terms, capacity, band)
    _refuse_half_a_formula(terms, row)
    lines = [priced("lump_sum", 1, "", terms.rate(row.lump_sum))] if row.lump_sum else []
    lines += [*_for_capacity(terms, row, capacity), *_for_length(terms, row, length)]
    trail.warnings.extend(unheeded_options(trail, customer))
    return trail.charge(lines)


def _band(terms: Terms, capacity: Decimal | None, name: str) -> ConnectionBand:
    bands = terms.tariff.connection_bands
    if not bands:
        raise RequestError(f"{terms.name}: has no connection rates. Give the network operator's tariff.")
    bounds = sorted({band.up_to for band in bands if band.up_to is not None})
    names = list(dict.fromkeys(band.name for band in bands if band.name))
    if name or (len(names) > 1 and not bounds):
        chosen = [band for band in bands if name and band.name.casefold() in (name.casefold(), f"dn{name}")]
        if not chosen:
            raise RequestError(
                f"{terms.name}: has a rate for each kind of connection. Give --band as one of {', '.join(names)}."
            )
    elif not bounds:
        chosen = list(bands)
    elif capacity is None:
        raise RequestError(f"{terms.name}: the fee depends on the connection's capacity. Give --capacity.")
    elif capacity > bounds[-1]:
        raise RequestError(
            f"{terms.name}: its connection rates end at a capacity of {bounds[-1]}. Ask the operator for a price."
        )
    else:
        chosen = [band for band in bands if band.up_to == min(bound for bound in bounds if capacity <= bound)]
    return _merged(terms, [*chosen, *(band for band in bands if not band.name)])


def _merged(terms: Terms, bands: Sequence[ConnectionBand]) -> ConnectionBand:
    """A band's own parts, and those that the tariff states once for all bands."""
    figures = [part for band in bands for _, part in band if isinstance(part, AmountFigure)]
    qualifiers = (bands[0].name, "")
    parts = {item: terms.find(figures, item, qualifiers=qualifiers) for item in {figure.item for figure in figures}}
    return ConnectionBand.model_validate({"name": bands[0].name, **parts})


def _refuse_half_a_formula(terms: Terms, band: ConnectionBand) -> None:
    """A part that was printed, or that the bands around it have, is missing and not nought."""
    printed = band.lump_sum.evidence.raw if band.lump_sum else ""
    formulas = [other for other in terms.tariff.connection_bands if other.per_capacity and other.name != band.name]
    follows_a_formula = any(other.up_to and band.up_to and other.up_to < band.up_to for other in formulas)
    offsets = sum(other.capacity_offset is not None for other in formulas)
    expected = {
        "lump_sum": terms.sector is Sector.GAS,
        "per_capacity": band.capacity_offset or _FORMULA.search(printed) or follows_a_formula,
        "capacity_offset": band.per_capacity and ("(" in printed or offsets == len(formulas) > 1),
    }
    for item, is_expected in expected.items():
        if is_expected and getattr(band, item) is None:
            raise terms.absent(f"connection/{item}/{band.name}".rstrip("/"))
    if band.per_capacity and not band.capacity_offset and offsets:
        terms.trail.warnings.append("Another band counts only the capacity above a bound, and this one all of it.")


def _for_capacity(terms: Terms, band: ConnectionBand, capacity: Decimal | None) -> Iterator[Line]:
    if band.per_capacity is None:
        if capacity is not None and band.name and band.up_to is None:
            terms.trail.warnings.append(f"--capacity {NO_EFFECT}")
        return
    rate = terms.rate(band.per_capacity)
    if capacity is None:
        raise RequestError(f"{terms.name}: the fee depends on the capacity. Give --capacity, in {quantity_unit(rate)}.")
    offset = terms.rate(band.capacity_offset).value if band.capacity_offset else 0
    yield priced("per_capacity", max(Decimal(0), capacity - offset), quantity_unit(rate), rate)


def _for_length(terms: Terms, band: ConnectionBand, length: Decimal) -> Iterator[Line]:
    """A rate per metre that stands alone, as for heat, is for the whole length."""
    included = Decimal(0)
    if band.lump_sum or band.per_capacity or "included_length" in terms.tariff.connection:
        stated = terms.tariff.connection.amounts
        included = terms.need(Section.CONNECTION, stated, "included_length", qualifiers=(band.name, "")).value
        terms.trail.notes.append(f"The {'lump sum' if band.lump_sum else 'rate for capacity'} covers {included} m.")
    if length > included and (further := _measured(terms, length) - included) > 0:
        if band.per_metre is None:
            raise terms.absent(f"connection/per_metre/{band.name}".rstrip("/"))
        yield priced("per_metre", further, "m", terms.rate(band.per_metre))


def _measured(terms: Terms, length: Decimal) -> Decimal:
    """The length, rounded as the tariff says."""
    if precision := terms.find(terms.tariff.connection.amounts, "length_precision"):
        step = terms.rate(precision).value
        return rounded(Fraction(length) / Fraction(step)) * step if step else length
    if length == rounded(length):
        return length
    is_usual = terms.sector is Sector.GAS and terms.began >= _WHOLE_METRES_USUAL_SINCE
    if terms.states_its_rules or not is_usual:
        remarks = terms.trail.notes if terms.states_its_rules and not is_usual else terms.trail.warnings
        remarks.append(f"No rule for rounding the length was found in {terms.name}, so it counts as given.")
        return length
    terms.trail.warnings.append(
        f"The result for {terms.name} does not say how the length is rounded, so whole metres are taken."
    )
    return rounded(length)
