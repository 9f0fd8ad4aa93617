"""What a customer pays besides the bill: connection, overrun and illegal use, by the tariff's own figures."""

from collections.abc import Iterable, Iterator
from datetime import date
from decimal import Decimal, InvalidOperation

from extractor.calculator.billing import CAPACITY_UNITS, QUANTITY_UNITS
from extractor.calculator.groups import DISTRIBUTION, SALE, choose_group
from extractor.calculator.rates import gas_price, standing_or_variable
from extractor.calculator.request import Customer, Period, check_quantities, split
from extractor.calculator.result import Charge, Line, Rate, basis_of, in_zloty, priced, rounded
from extractor.calculator.terms import Terms
from extractor.calculator.timeline import Tariffs, Timeline, earliest_use
from extractor.errors import RequestError
from extractor.law.freeze import FREEZE
from extractor.model import Section, Unit

ANYONE = Customer()

# Until the regulation of 6 February 2008, the multiple for illegal use covered the rates as well as the price.
_PRICE_ALONE_SINCE = date(2008, 3, 1)


def charge_of(lines: Iterable[Line], *all_terms: Terms, notes: Iterable[str] = ()) -> Charge:
    worked_out = tuple(lines)
    basis = basis_of(rate for terms in all_terms for rate in terms.used)
    warnings = dict.fromkeys(warning for terms in all_terms for warning in terms.warnings)
    return Charge(worked_out, basis, tuple(notes), tuple(warnings))


def connection_fee(tariffs: Tariffs, capacity: Decimal, length: Decimal, customer: Customer = ANYONE) -> Charge:
    """`capacity` is the connection's, in the unit of the tariff's table (m³/h). `length` is in metres."""
    check_quantities(capacity=capacity, length=length)
    terms = Terms(Timeline(tariffs), None, customer)
    bands = _bands(terms, Section.CONNECTION, "lump_sum", "per_metre", "per_capacity")
    if not bands:
        raise RequestError(f"{terms.name}: has no connection rates. Give the network operator's tariff.")
    band = _band_for(capacity, bands)
    if band is None:
        raise RequestError(
            f"{terms.name}: its connection rates end at a capacity of {max(bands)}. Ask the operator for a price."
        )
    own_or_common = (band, "")
    lines = [priced("lump_sum", 1, "", terms.need(Section.CONNECTION, "lump_sum", qualifiers=(band,)))]
    if per_capacity := terms.find(Section.CONNECTION, "per_capacity", qualifiers=(band,)):
        offset = terms.find(Section.CONNECTION, "capacity_offset", qualifiers=(band,))
        above = max(Decimal(0), capacity - (terms.rate(offset).value if offset else 0))
        rate = terms.rate(per_capacity)
        lines.append(priced("per_capacity", above, "kWh/h" if rate.unit is Unit.ZL_PER_KWH_H else "m3/h", rate))
    included = terms.need(Section.CONNECTION, "included_length", qualifiers=own_or_common).value
    if (further := rounded(length) - included) > 0:
        rate = terms.need(Section.CONNECTION, "per_metre", qualifiers=own_or_common)
        lines.append(priced("per_metre", further, "m", rate))
    return charge_of(lines, terms, notes=[f"The lump sum covers {included} m."])


def _bands(terms: Terms, section: Section, *items: str) -> dict[Decimal, str]:
    """The qualifiers that are a band's upper bound, by that bound. A lone figure without one has no limit."""
    qualifiers = {printed.figure.qualifier for printed in terms.all(section, *items) if not printed.figure.group}
    if qualifiers == {""}:
        return {Decimal("inf"): ""}
    bands = {}
    for qualifier in qualifiers:
        try:
            bands[Decimal(qualifier)] = qualifier
        except InvalidOperation:
            continue
    return {bound: qualifier for bound, qualifier in bands.items() if not bound.is_nan()}


def _band_for(value: Decimal, bands: dict[Decimal, str]) -> str | None:
    return next((bands[bound] for bound in sorted(bands) if value <= bound), None)


def overrun_charge(
    tariffs: Tariffs, period: Period, excess: Decimal, customer: Customer, *, restriction_hours: Decimal | None = None
) -> Charge:
    """For taking `excess` more than the contracted capacity in a billing period.

    With `restriction_hours`, for taking that much more than a supply limit allowed, while the limit lasted.
    """
    check_quantities(excess=excess, restriction_hours=restriction_hours)
    timeline = Timeline(tariffs)
    item = "multiplier" if restriction_hours is None else "restriction_multiplier"
    turning_days = [*timeline.turning_days(), *(entry.start for entry in FREEZE if customer.protected)]
    lines, all_terms = [], []
    for part in split(period, turning_days if restriction_hours is None else ()):
        terms = Terms(timeline, part.first, customer)
        group = choose_group(terms, customer, DISTRIBUTION)
        rate = standing_or_variable(terms, "distribution_capacity", group, customer)
        if rate is None:
            raise RequestError(f"{terms.name}: {group} has no capacity rate to multiply. Give a group that has one.")
        multiplier = terms.need(Section.OVERRUN, item, group).value
        hours = part.hours if restriction_hours is None else restriction_hours
        unit = CAPACITY_UNITS.get(in_zloty(rate)[1], "")
        lines.append(priced("overrun", excess, unit, rate, multiplier * hours, f"{multiplier} × {hours} h"))
        terms.warnings.extend(timeline.warnings(period))
        all_terms.append(terms)
    return charge_of(lines, *all_terms)


def illegal_use_charge(
    tariffs: Tariffs,
    customer: Customer = ANYONE,
    *,
    power: Decimal | None = None,
    quantity: Decimal | None = None,
    reference_price: Decimal | None = None,
    tampering: bool = False,
) -> Charge:
    """The multiplier × a quantity × a price. Without `quantity`, the flat one for the `power` in kW or the group."""
    check_quantities(power=power, quantity=quantity, reference_price=reference_price)
    terms = Terms(Timeline(tariffs), None, customer)
    multiplier = terms.need(Section.ILLEGAL_USE, "tampering_multiplier" if tampering else "multiplier").value
    notes = []
    if quantity is None:
        quantity = _flat_quantity(terms, customer, power)
        notes.append("The flat quantity is the most that the tariff allows. --quantity sets a smaller one.")
    if clauses := dict.fromkeys(rate.clause for rate in terms.used if rate.clause):
        notes.append(f"The charge follows clause {' and '.join(clauses)}.")
    rates = {"illegal_use": price_of_gas(terms, customer, reference_price)}
    if (earliest_use(terms.layers[-1]) or date.max) < _PRICE_ALONE_SINCE:
        group = choose_group(terms, customer, (*SALE, *DISTRIBUTION))
        if variable := standing_or_variable(terms, "distribution_variable", group, customer):
            rates["distribution_variable"] = variable
        notes.append("Tariffs before 2008 multiply the fixed charges too, for a period that the contract sets.")
    lines = (
        priced(item, quantity, QUANTITY_UNITS.get(in_zloty(rate)[1], ""), rate, multiplier, str(multiplier))
        for item, rate in rates.items()
    )
    return charge_of(lines, terms, notes=notes)


def price_of_gas(terms: Terms, customer: Customer, reference_price: Decimal | None) -> Rate:
    """The reference price, which tariffs per kWh cite and do not print. Tariffs per m³ use the group's price."""
    per_m3 = Unit.ZL_PER_M3 in _base_units(terms)
    if reference_price is not None:
        return Rate(reference_price, Unit.ZL_PER_M3 if per_m3 else Unit.GR_PER_KWH, "--reference-price")
    if not per_m3:
        raise RequestError(
            f"{terms.name}: uses the reference price that the company publishes. Give --reference-price, in gr/kWh."
        )
    return gas_price(terms, choose_group(terms, customer, (*SALE, *DISTRIBUTION)), customer)


def _base_units(terms: Terms) -> Iterator[Unit]:
    return (base[1] for printed in terms.all(Section.RATE) if (base := printed.figure.base))


def _flat_quantity(terms: Terms, customer: Customer, power: Decimal | None) -> Decimal:
    section = Section.ILLEGAL_USE
    bands = _bands(terms, section, "flat_quantity")
    if not bands:
        group = choose_group(terms, customer, (*SALE, *DISTRIBUTION))
        if printed := terms.find(section, "flat_quantity", group):
            return terms.rate(printed).value
        raise RequestError(f"{terms.name}: no flat quantity was found for {group}. Give --quantity.")
    if power is None:
        raise RequestError(f"{terms.name}: the flat quantity depends on the appliances. Give --power, in kW.")
    if (band := _band_for(power, bands)) is not None:
        flat = terms.need(section, "flat_quantity", qualifiers=(band,))
        return flat.value * power if flat.unit in (Unit.KWH_PER_KW, Unit.M3_PER_KW) else flat.value
    top = max(bands)
    base = terms.need(section, "flat_quantity", qualifiers=(bands[top],)).value
    return base + terms.need(section, "flat_quantity_per_kw", qualifiers=(bands[top],)).value * (power - top)
