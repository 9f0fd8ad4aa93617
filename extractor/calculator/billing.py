"""A bill: the period in parts at each change of rate or VAT, and the lines of each part."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from fractions import Fraction
from typing import Literal

from extractor.calculator.cautions import cautions
from extractor.calculator.groups import DISTRIBUTION, SALE, choose_group, groups_named
from extractor.calculator.rates import distribution_rates, nominal_calorific_value, sale_rates
from extractor.calculator.request import Customer, Period, Usage, check_quantities, months_begun, months_by_days, split
from extractor.calculator.result import Bill, Exact, Line, Rate, basis_of, in_zloty, priced, rounded
from extractor.calculator.terms import Terms
from extractor.calculator.timeline import Tariffs, Timeline
from extractor.errors import RequestError
from extractor.law.dated import in_force
from extractor.law.freeze import FREEZE, freeze_on
from extractor.law.vat import VAT_ON_GAS, VAT_ON_SERVICES
from extractor.model import Section, Unit

CAPACITY_UNITS = {Unit.ZL_PER_KWH_H_HOUR: "kWh/h", Unit.ZL_PER_M3_H_HOUR: "m3/h"}
QUANTITY_UNITS = {Unit.ZL_PER_KWH: "kWh", Unit.ZL_PER_M3: "m3"}

_NEARLY_A_YEAR = 355  # days


@dataclass(frozen=True)
class _Part:
    """Days on which everything costs the same."""

    period: Period
    rates: dict[str, Rate]
    groups: tuple[str, str]  # for the sale and for distribution
    calorific: tuple[Decimal, Decimal] | None  # delivered and nominal
    vat_rate: Decimal

    @property
    def prices(self) -> object:
        return {item: in_zloty(rate) for item, rate in self.rates.items()}, self.calorific, self.vat_rate

    def correction(self, item: str) -> tuple[Fraction, str]:
        if item != "gas_price" or self.calorific is None:
            return Fraction(1), ""
        delivered, nominal = self.calorific
        return Fraction(delivered) / Fraction(nominal), f"{delivered}/{nominal}"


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
    """Several tariffs follow one another by their `start`. `distribution` is another operator's tariff.

    `vat` is a rate in per cent, in place of the law's.
    """
    check_quantities(vat=vat)
    pricing = _Pricing(tariffs, distribution, usage, with_yearly_use(customer, period, usage), vat)
    parts = pricing.parts(period)
    if len({in_zloty(rate)[1] for part in parts if (rate := part.rates.get("distribution_capacity"))}) > 1:
        raise RequestError("The capacity's unit changes within the period. Bill the days before and after apart.")
    lines = [
        replace(line, period=part.period, vat_rate=part.vat_rate)
        for part, metered in zip(parts, _shares(usage, parts, period), strict=True)
        for line in _lines(part, metered, period, usage, customer)
    ]
    last = parts[-1]
    marginal, unit = _marginal_price(last, usage)
    return Bill(
        lines=tuple(lines),
        basis=basis_of(pricing.used),
        notes=tuple(dict.fromkeys(pricing.notes)),
        warnings=tuple(dict.fromkeys(pricing.warnings)),
        vat=_vat(lines, vat_rounding),
        group=last.groups[0],
        distribution_group=last.groups[1],
        marginal_net=rounded(marginal, 6),
        marginal_gross=rounded(marginal * (100 + Fraction(last.vat_rate)) / 100, 6),
        marginal_unit=unit,
    )


def with_yearly_use(customer: Customer, period: Period, usage: Usage) -> Customer:
    """The yearly use in both units where it can be had. A period of a year or more gives it by itself."""
    m3, kwh = customer.annual_m3, customer.annual_kwh
    if m3 is None and kwh is None and period.days >= _NEARLY_A_YEAR:
        years = Fraction(1) if period.days == 366 else Fraction(period.days, 365)
        m3, kwh = (None if total is None else rounded(Fraction(total) / years) for total in (usage.m3, usage.kwh))
    if usage.conversion and kwh is None and m3 is not None:
        kwh = rounded(m3 * usage.conversion)
    elif usage.conversion and m3 is None and kwh is not None:
        m3 = rounded(Fraction(kwh) / Fraction(usage.conversion))
    return replace(customer, annual_m3=m3, annual_kwh=kwh)


class _Pricing:
    """Finds what applies on each day, and keeps what that rested on."""

    def __init__(
        self, tariffs: Tariffs, distribution: Tariffs, usage: Usage, customer: Customer, vat: Decimal | None
    ) -> None:
        self._seller = Timeline(tariffs)
        self._operator = Timeline(distribution) if distribution else None
        if customer.distribution_group and not distribution:
            raise RequestError("--distribution-group is a group of the operator's tariff. Give --distribution too.")
        self._usage, self._customer, self._vat = usage, customer, vat
        self.used: list[Rate] = []
        self.notes: list[str] = []
        self.warnings: list[str] = []

    def parts(self, period: Period) -> list[_Part]:
        days = [entry.start for series in (VAT_ON_GAS, FREEZE) for entry in series]
        for timeline in filter(None, (self._seller, self._operator)):
            days.extend(timeline.turning_days())
            self.warnings.extend(timeline.warnings(period))
            self.notes.extend(timeline.notes(period))
        parts: list[_Part] = []
        for days_alike in split(period, days):
            part = self._part(days_alike)
            if parts and parts[-1].prices == part.prices:
                parts[-1] = replace(parts[-1], period=Period(parts[-1].period.first, days_alike.last))
            else:
                parts.append(part)
            if self._customer.protected and not freeze_on(days_alike.first).price_cap:
                self.notes.append(f"No freeze for protected customers applied from {days_alike}.")
        return parts

    def _part(self, period: Period) -> _Part:
        customer = self._customer
        selling = network = Terms(self._seller, period.first, customer)
        group = network_group = choose_group(selling, customer, (*SALE, *DISTRIBUTION))
        if self._operator:
            network = Terms(self._operator, period.first, customer)
            network_group = self._operator_group(selling, network, group)
        sale = sale_rates(selling, group, customer)
        transport = distribution_rates(network, network_group, customer)
        if not transport:
            self.notes.append("Distribution is not included. Give the operator's tariff as --distribution.")
        if not sale:
            self.notes.append("The gas itself is not included, only its distribution.")
        calorific = self._calorific(selling, group) if sale else None
        for terms, own_group in ((selling, group), (network, network_group)):
            self.used.extend(terms.used)
            self.warnings.extend([*terms.warnings, *cautions(terms, own_group)])
        groups = (group if sale else "", network_group if transport else "")
        return _Part(period, sale | transport, groups, calorific, self._vat_rate(period.first, with_gas=bool(sale)))

    def _operator_group(self, selling: Terms, network: Terms, sale_group: str) -> str:
        """Unless it is given, the seller's symbol if the operator has that too, and otherwise by the bounds."""
        name = self._customer.distribution_group
        if not name and groups_named(network, sale_group, DISTRIBUTION):
            name = sale_group
        if not name and self._customer.capacity is None and selling.find(Section.GROUP, "capacity_min", sale_group):
            raise RequestError(
                f"{network.name}: the group for a customer of {sale_group} depends on the capacity. "
                "Give --capacity, or --distribution-group."
            )
        return choose_group(network, replace(self._customer, group=name), DISTRIBUTION, "--distribution-group")

    def _calorific(self, terms: Terms, group: str) -> tuple[Decimal, Decimal] | None:
        if self._usage.calorific is None:
            return None
        applies = terms.find(Section.GAS, "calorific_correction", group)
        if applies is None:
            self.warnings.append(f"{terms.name} names no calorific correction for {group}, so --calorific is not used.")
            return None
        terms.vouch(applies)
        nominal = nominal_calorific_value(terms, group)
        if not nominal:
            raise terms.absent("gas/calorific_value")
        return self._usage.calorific, nominal

    def _vat_rate(self, day: date, *, with_gas: bool) -> Decimal:
        if self._vat is not None:
            return self._vat
        law = in_force(VAT_ON_GAS if with_gas else VAT_ON_SERVICES, day)
        if law is None:
            raise RequestError(f"The VAT rate of {day} is not known. Give it as --vat, in per cent.")
        if not law.checked:
            self.notes.append(f"The VAT rate of {law.value} % was not checked against the statute. --vat sets another.")
        return law.value


def _shares(usage: Usage, parts: Sequence[_Part], period: Period) -> Iterator[Decimal]:
    """The metered quantity by days, in whole units. The last part takes what is left, so that none is lost."""
    total = left = Decimal(usage.kwh or usage.m3 or 0)
    for part in parts[:-1]:
        share = min(left, rounded(Fraction(total) * part.period.days / period.days))
        left -= share
        yield share
    yield left


def _lines(part: _Part, metered: Decimal, period: Period, usage: Usage, customer: Customer) -> Iterator[Line]:
    share = Fraction(part.period.days, period.days)
    for item, rate in part.rates.items():
        unit = in_zloty(rate)[1]
        if unit in QUANTITY_UNITS:
            yield priced(item, _quantity(metered, rate, usage), QUANTITY_UNITS[unit], rate, *part.correction(item))
        elif unit in CAPACITY_UNITS:
            if customer.capacity is None:
                raise RequestError(
                    f"{part.groups[1]} pays for its contracted capacity. Give --capacity, in {CAPACITY_UNITS[unit]}."
                )
            hours = part.period.hours
            yield priced(item, customer.capacity, CAPACITY_UNITS[unit], rate, hours, f"{hours} h")
        elif unit is Unit.ZL_PER_MONTH:
            months: Exact = months_begun(period) * share if item == "subscription" else months_by_days(part.period)
            if usage.months is not None:
                months = Fraction(usage.months) * share
            meters = customer.meters if item == "subscription" else 1
            yield priced(item, months, "month", rate, meters, f"{meters} meters" if meters > 1 else "")
        else:
            raise RequestError(f"{rate.source}: {item} is in {rate.unit or 'no unit'}. Correct that in golden JSON.")


def _quantity(metered: Decimal, rate: Rate, usage: Usage) -> Decimal:
    if in_zloty(rate)[1] is Unit.ZL_PER_M3:
        if usage.m3 is None:
            raise RequestError(f"{rate.source}: is priced per m³. Give --m3 in place of --kwh.")
        return metered
    if usage.m3 is None:
        return rounded(metered)
    if usage.conversion is None:
        raise RequestError(f"{rate.source}: is priced per kWh. Give --conversion (kWh per m³) with --m3, or --kwh.")
    return rounded(Fraction(metered) * Fraction(usage.conversion))


def _marginal_price(part: _Part, usage: Usage) -> tuple[Fraction, str]:
    prices: dict[Unit, Fraction] = defaultdict(Fraction)
    for item, rate in part.rates.items():
        price, unit = in_zloty(rate)
        prices[unit] += price * part.correction(item)[0]
    if prices[Unit.ZL_PER_M3]:
        return prices[Unit.ZL_PER_M3] + prices[Unit.ZL_PER_KWH] * Fraction(usage.conversion or 0), "m3"
    return prices[Unit.ZL_PER_KWH], "kWh"


def _vat(lines: Sequence[Line], rounding: str) -> Decimal:
    if rounding not in ("total", "line"):
        raise RequestError(f"--vat-rounding is {rounding!r}. Give total or line.")
    taxes: dict[object, Fraction] = defaultdict(Fraction)
    for index, line in enumerate(lines):
        taxes[index if rounding == "line" else line.vat_rate] += Fraction(line.amount * (line.vat_rate or 0)) / 100
    return sum((rounded(tax, 2) for tax in taxes.values()), Decimal("0.00"))
