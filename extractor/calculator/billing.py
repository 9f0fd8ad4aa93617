"""A bill: the period in parts at each change of rate or VAT, and the lines of each part."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from itertools import filterfalse
from typing import Literal

from extractor.calculator import slips, statutes
from extractor.calculator.cautions import cautions
from extractor.calculator.given import GivenTariffs, Tariffs
from extractor.calculator.groups import bounds_of, choose_group, gas_of, groups_named, is_prepaid, priced_groups
from extractor.calculator.lines import LineMaker, PricedDays, shared_out
from extractor.calculator.rates import calorific_value, payable_rates
from extractor.calculator.request import Customer, Period, Usage, check_quantities, split
from extractor.calculator.result import Bill, Line, Trail, in_zloty, quantity_unit, rounded
from extractor.calculator.services import DISTRIBUTION, SALE, network_services, service_name
from extractor.calculator.terms import Terms
from extractor.errors import RequestError
from extractor.law.groups import is_household_symbol
from extractor.model import Sector

_NEARLY_A_YEAR = 355  # days
# What tariffs of each sector charge besides, for which a request has no quantity.
_NOT_COMPUTED = {
    Sector.ELECTRICITY: "Not computed: charges for reactive energy, and for power above the contracted.",
    Sector.HEAT: "Not computed: the charge for heat taken above the ordered capacity.",
}


def bill(
    tariffs: Tariffs,
    period: Period,
    usage: Usage,
    customer: Customer,
    *,
    distribution: Tariffs = (),
    vat_rounding: Literal["total", "line"] = "total",
    vat: Decimal | None = None,
) -> Bill:
    """`tariffs` are a company's tariffs and their changes, in any order. `distribution` is another operator's.

    `vat` is a rate in per cent, in place of the law's.
    """
    check_quantities(vat=vat)
    slips.check_readings(usage, period)
    pricing = _Pricing(tariffs, distribution, period, usage, customer, vat)
    parts, trail, sector = pricing.parts(), pricing.trail, pricing.sector
    maker = LineMaker(sector, period, usage, customer, trail)
    shares = shared_out(usage, [part.period for part in parts], period)
    lines = [line for part, metered in zip(parts, shares, strict=True) for line in maker.lines(part, metered)]
    if not lines:
        raise RequestError(f"Nothing was given to bill. {' '.join(dict.fromkeys(trail.notes))}")
    trail.warnings.extend([*slips.odd_vat(vat), *slips.odd_numbers(customer, usage, period)])
    trail.warnings.extend(slips.unheeded_options(trail, usage, customer))
    last = parts[-1]
    marginal, unit = _marginal_price(last, usage)
    services = dict.fromkeys(payable.service for part in parts for payable in part.payables)
    return Bill(
        **vars(trail.charge(lines)),
        vat=_vat(lines, vat_rounding),
        group=last.group,
        distribution_group=last.network_group,
        marginal_net=rounded(marginal, 6),
        marginal_gross=rounded(marginal * (100 + Fraction(last.vat_rate)) / 100, 6),
        marginal_unit=unit,
        sector=sector,
        covers=" and ".join(service_name(service, sector) for service in services),
    )


def with_yearly_use(customer: Customer, period: Period, usage: Usage) -> Customer:
    """The yearly use in both units where it can be had. A period of a year or more gives it by itself."""
    m3, kwh = customer.annual_m3, customer.annual_kwh
    if m3 is None and kwh is None and period.days >= _NEARLY_A_YEAR:
        years = Fraction(1) if period.days == 366 else Fraction(period.days, 365)
        totals = (usage.m3, sum(usage.zones.values()) if usage.zones else usage.kwh)
        m3, kwh = (None if total is None else rounded(Fraction(total) / years) for total in totals)
    if usage.conversion and kwh is None and m3 is not None:
        kwh = rounded(m3 * usage.conversion)
    elif usage.conversion and m3 is None and kwh is not None:
        m3 = rounded(Fraction(kwh) / Fraction(usage.conversion))
    return replace(customer, annual_m3=m3, annual_kwh=kwh)


class _Pricing:
    """Finds what applies on each day, and keeps what that rested on."""

    def __init__(
        self,
        tariffs: Tariffs,
        distribution: Tariffs,
        period: Period,
        usage: Usage,
        customer: Customer,
        vat: Decimal | None,
    ) -> None:
        self._seller = GivenTariffs(tariffs)
        self._operator = GivenTariffs(distribution) if distribution else None
        self._period, self._usage, self._vat = period, usage, vat
        self._customer = with_yearly_use(customer, period, usage)
        self.sector, self.trail = self._seller.sector, Trail()
        if customer.distribution_group and not distribution:
            raise RequestError("--distribution-group is a group of the operator's tariff. Give --distribution too.")
        if self._operator and self._operator.sector is not self.sector:
            raise RequestError(f"--distribution is for {self._operator.sector}. Give a tariff for {self.sector}.")
        if self._customer.annual_m3 is not None and self._customer.annual_kwh is not None:
            self.trail.heeded.add("conversion")

    def parts(self) -> list[PricedDays]:
        period, readings = self._period, self._usage.readings
        days = [*statutes.statutory_days(self.sector, period), *readings]
        for given in filter(None, (self._seller, self._operator)):
            days.extend(given.turning_days())
            self.trail.warnings.extend(given.warnings(period))
            self.trail.notes.extend(given.notes(period))
        parts: list[PricedDays] = []
        for part in map(self._part, split(period, days)):
            if parts and parts[-1].prices == part.prices and part.period.first not in readings:
                parts[-1] = replace(parts[-1], period=Period(parts[-1].period.first, part.period.last))
            else:
                parts.append(part)
        statutes.remark_on_caps(self.sector, period, self.trail)
        if self.sector in _NOT_COMPUTED:
            self.trail.notes.append(_NOT_COMPUTED[self.sector])
        self._check_changes(parts)
        if any(part.prices != parts[0].prices for part in parts):
            self.trail.heeded.add("readings")
        return parts

    def _check_changes(self, parts: Sequence[PricedDays]) -> None:
        capacities = [each for part in parts for each in part.payables if each.billed_on == "capacity_hour"]
        if len({quantity_unit(payable.rate) for payable in capacities}) > 1:
            raise RequestError("The capacity's unit changes within the period. Bill the days before and after apart.")
        services = [{payable.service for payable in part.payables} for part in parts]
        for part, own in zip(parts, services, strict=True):
            for service in sorted(set().union(*services) - own):
                name = service_name(service, self.sector)
                self.trail.warnings.append(
                    f"No tariff that was given prices {name} from {part.period}, so none is billed."
                )

    def _part(self, days: Period) -> PricedDays:
        customer, trail, zones = self._customer, self.trail, list(self._usage.zones) or [""]
        selling = network = Terms(self._seller, days.first, customer, trail)
        group = network_group = choose_group(selling, customer)
        if self._operator:
            network = Terms(self._operator, days.first, customer, trail)
            network_group = self._operator_group(selling, network, group)
            _remark_on_the_pair(selling, group, network, network_group)
        sale = payable_rates(selling, group, customer, SALE, zones)
        transport = payable_rates(network, network_group, customer, network_services(self.sector), zones)
        if not transport:
            self._say_only_sale_is_billed(network, network_group)
        if not sale and any(payable.service in DISTRIBUTION for payable in transport):
            self._say_only_distribution_is_billed(selling, group)
        calorific = self._calorific(selling, group) if sale else None
        for terms, own_group in ((selling, group), (network, network_group)):
            trail.warnings.extend(cautions(terms, own_group))
        trail.warnings.extend(slips.odd_usage(selling, group, customer, self._usage, self._period))
        payables = [*sale, *statutes.excise(selling, group, sale, days.first), *transport]
        statutes.remark_on_national_rates(network, transport, days)
        gas = gas_of(selling.tariff, group) or gas_of(network.tariff, network_group)
        vat = self._vat
        if vat is None:
            vat = statutes.vat_rate(self.sector, days.first, gas, trail, with_energy=bool(sale))
        return PricedDays(days, payables, group if sale else "", network_group if transport else "", calorific, vat)

    def _say_only_sale_is_billed(self, terms: Terms, group: str) -> None:
        self.trail.notes.append("Distribution is not included. Give the operator's tariff as --distribution.")
        # A heat group that is supplied from a boiler house on the spot pays for no network.
        if self.sector is not Sector.HEAT and priced_groups(terms.tariff, DISTRIBUTION):
            self.trail.warnings.append(
                f"{terms.name} has no distribution rates for {group}, so only the {self.sector} is billed."
            )

    def _say_only_distribution_is_billed(self, terms: Terms, group: str) -> None:
        self.trail.notes.append(f"The {self.sector} itself is not included, only its distribution.")
        sold_to = priced_groups(terms.tariff, SALE)
        if self.sector is Sector.ELECTRICITY and not is_household_symbol(group):  # whose prices alone need approval
            sold_to = list(filterfalse(is_household_symbol, sold_to))
        if sold_to:
            self.trail.warnings.append(
                f"{terms.name} has no {self.sector} price for {group}, so only distribution is billed."
            )

    def _operator_group(self, selling: Terms, network: Terms, sale_group: str) -> str:
        """Unless it is given, the seller's symbol if the operator has that too, and otherwise by the bounds."""
        name, services = self._customer.distribution_group, network_services(self.sector)
        self.trail.heeded.add("distribution_group")
        if not name and groups_named(network.tariff, sale_group, services):
            name = sale_group
        is_large = any(bound.item == "capacity_min" for bound in bounds_of(selling.tariff, sale_group))
        if not name and self._customer.capacity is None and is_large:
            raise RequestError(
                f"{network.name}: the group for a customer of {sale_group} depends on the capacity. "
                "Give --capacity, or --distribution-group."
            )
        # Invoices come from the seller, so the operator has no groups for electronic ones.
        customer = replace(self._customer, group=name, e_invoice=False)
        return choose_group(network, customer, services, "--distribution-group")

    def _calorific(self, terms: Terms, group: str) -> tuple[Decimal, Decimal] | None:
        if self._usage.calorific is None:
            return None
        self.trail.heeded.add("calorific")
        if not terms.rule(terms.tariff.gas, "calorific_correction", group):
            self.trail.warnings.append(
                f"{terms.name} names no calorific correction for {group}, so --calorific is not used."
            )
            return None
        nominal = calorific_value(terms, group)
        if not nominal:
            raise terms.absent("gas/calorific_value")
        return self._usage.calorific, nominal


def _remark_on_the_pair(selling: Terms, group: str, network: Terms, network_group: str) -> None:
    if priced_groups(selling.tariff, DISTRIBUTION):
        selling.trail.notes.append(f"The distribution rates of {selling.name} give way to those of {network.name}.")
    if is_prepaid(selling.tariff, group) != is_prepaid(network.tariff, network_group):
        selling.trail.warnings.append(
            f"Of the seller's {group} and the operator's {network_group}, only one is for a prepaid meter."
        )


def _marginal_price(part: PricedDays, usage: Usage) -> tuple[Fraction, str]:
    """One more unit is spread over the zones as the others were."""
    weights = {zone: Fraction(quantity) for zone, quantity in usage.metered.items()}
    weights = weights if any(weights.values()) else dict.fromkeys(weights, Fraction(1))
    prices: dict[str, Fraction] = defaultdict(Fraction)
    for payable in part.payables:
        if payable.billed_on == "energy" and (unit := quantity_unit(payable.rate)):
            share = Fraction(sum(weights[zone] for zone in payable.zones or weights), sum(weights.values()))
            prices[unit] += in_zloty(payable.rate)[0] * part.correction(payable)[0] * share
    if "m3" in prices:
        return prices["m3"] + prices["kWh"] * Fraction(usage.conversion or 0), "m3"
    return next(((price, unit) for unit, price in prices.items()), (Fraction(0), "kWh"))


def _vat(lines: Sequence[Line], rounding: str) -> Decimal:
    if rounding not in ("total", "line"):
        raise RequestError(f"--vat-rounding is {rounding!r}. Give total or line.")
    taxes: dict[object, Fraction] = defaultdict(Fraction)
    for index, line in enumerate(lines):
        taxes[index if rounding == "line" else line.vat_rate] += Fraction(line.amount * (line.vat_rate or 0)) / 100
    return sum((rounded(tax, 2) for tax in taxes.values()), Decimal("0.00"))
