"""The lines of a bill. The catalogue says what a rate multiplies, and the rate's unit says for how long."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

from extractor import catalogue
from extractor.calculator.rates import Payable
from extractor.calculator.request import Customer, Period, Usage, months_begun, months_by_days, option_of, split
from extractor.calculator.result import Exact, Line, Rate, Trail, in_zloty, priced, quantity_unit, rounded, shown
from extractor.errors import RequestError
from extractor.model import Sector

_MONTHS_A_YEAR = 12
_KILO = 1000
_KILO_UNITS = {"MWh": "kWh", "MWh/h": "kWh/h", "MW": "kW"}


class _Ordered(NamedTuple):
    """A quantity that a customer may or may not have ordered: its field of `Usage`, and that field's unit."""

    field: str
    unit: str


_ORDERED = {
    "carrier": _Ordered("carrier_m3", "m3"),
    "peak_energy": _Ordered("capacity_fee_kwh", "kWh"),
    "package_month": _Ordered("packages", "package"),
    "volume_month": _Ordered("volume_mwh", "MWh"),
    "injection_hour": _Ordered("injection_mwh_h", "MWh/h"),
    "withdrawal_hour": _Ordered("withdrawal_mwh_h", "MWh/h"),
    "reloaded": _Ordered("reloaded_mwh", "MWh"),
}


@dataclass(frozen=True)
class PricedDays:
    """Days on which everything costs the same."""

    period: Period
    payables: Sequence[Payable]
    group: str  # for the sale
    network_group: str
    calorific: tuple[Decimal, Decimal] | None  # delivered and nominal
    vat_rate: Decimal

    @property
    def prices(self) -> object:
        return [(each.item, each.zones, in_zloty(each.rate)) for each in self.payables], self.calorific, self.vat_rate

    def correction(self, payable: Payable) -> tuple[Fraction, str]:
        if payable.service != "sale" or payable.billed_on != "energy" or self.calorific is None:
            return Fraction(1), ""
        delivered, nominal = self.calorific
        return Fraction(delivered) / Fraction(nominal), f"{delivered}/{nominal}"


@dataclass(frozen=True)
class LineMaker:
    sector: Sector
    period: Period
    usage: Usage
    customer: Customer
    trail: Trail

    def lines(self, days: PricedDays, metered: Mapping[str, Exact]) -> Iterator[Line]:
        for payable in days.payables:
            if line := self._line(payable, days, metered):
                yield replace(line, period=days.period, vat_rate=days.vat_rate, zone=", ".join(payable.zones))

    def _line(self, payable: Payable, days: PricedDays, metered: Mapping[str, Exact]) -> Line | None:
        item, rate = payable.item, payable.rate
        parts = catalogue.unit_parts(rate.unit)
        if parts is None or not (parts.quantity or parts.time):
            raise RequestError(f"{rate.source}: {item} is in {rate.unit or 'no unit'}. Correct that in golden JSON.")
        if payable.billed_on == "energy" and not parts.time:
            taken = sum(Fraction(metered[zone]) for zone in payable.zones or metered)
            return priced(item, self._energy(taken, rate), quantity_unit(rate), rate, *days.correction(payable))
        if not parts.quantity:
            duration, meters = self._duration(payable, parts.time, days.period), self._meters(payable)
            return priced(item, duration, parts.time, rate, meters, f"{meters} meters" if meters > 1 else "")
        quantity, unit = self._quantity(payable, days)
        if quantity is None:
            return None
        scale = _KILO if unit in _KILO_UNITS else 1
        if not parts.time:
            return priced(item, Fraction(quantity) * self._share(days.period), unit, rate, scale)
        duration = self._duration(payable, parts.time, days.period)
        plural = "" if parts.time == "h" or duration == 1 else "s"
        return priced(item, quantity, unit, rate, scale * duration, f"{shown(duration):f} {parts.time}{plural}")

    def _energy(self, taken: Exact, rate: Rate) -> Exact:
        usage, unit = self.usage, quantity_unit(rate)
        fields = {"m3": ("m3",), "GJ": ("gj",)}.get(unit, ("kwh", "m3" if self.sector is Sector.GAS else "zones"))
        self.trail.heeded.update(fields)
        if all(getattr(usage, field) in (None, {}) for field in fields):
            options = " or ".join(map(option_of, fields))
            either = "either " if len(fields) > 1 else ""
            raise RequestError(f"{rate.source}: is priced per {unit}. Give {either}{options}.")
        if unit != "kWh" or self.sector is not Sector.GAS:
            return taken
        if usage.m3 is None:
            return rounded(taken)
        if usage.conversion is None:
            raise RequestError(f"{rate.source}: is priced per kWh. Give --conversion (kWh per m³) with --m3, or --kwh.")
        self.trail.heeded.add("conversion")
        return rounded(Fraction(taken) * Fraction(usage.conversion))

    def _share(self, days: Period) -> Fraction:
        return Fraction(days.days, self.period.days)

    def _duration(self, payable: Payable, time: str, days: Period) -> Fraction:
        """In the rate's unit of time. A yearly rate is paid in twelfths."""
        if time in ("h", "day"):
            return Fraction(days.hours if time == "h" else days.days)
        self.trail.heeded.add("months")
        if self.usage.months is not None:
            months = Fraction(self.usage.months) * self._share(days)
        elif payable.billed_on == "month_begun":
            months = months_begun(self.period) * self._share(days)
        else:
            months = months_by_days(days)
        return months / _MONTHS_A_YEAR if time == "year" else months

    def _meters(self, payable: Payable) -> int:
        if payable.billed_on != "month_begun":
            return 1
        self.trail.heeded.add("meters")
        return int(self.customer.meters)

    def _quantity(self, payable: Payable, days: PricedDays) -> tuple[Decimal | None, str]:
        """What was contracted or ordered, in the unit in which it was given."""
        rate, priced_in = payable.rate, quantity_unit(payable.rate)
        if payable.billed_on not in _ORDERED:
            unit = "MW" if self.sector is Sector.HEAT else priced_in
            if self.customer.capacity is None:
                who = (days.group if payable.service == "sale" else days.network_group) or "a customer"
                raise RequestError(
                    f"{rate.source}: {who} pays for its contracted capacity. Give --capacity, in {unit}."
                )
            self.trail.heeded.add("capacity")
            return self.customer.capacity, unit
        field, unit = _ORDERED[payable.billed_on]
        self.trail.heeded.add(field)
        if (quantity := getattr(self.usage, field)) is None:
            entry = catalogue.find("rate", payable.item, self.sector)
            unbilled = f"Not computed: {entry.label.en if entry else payable.item}. Give {option_of(field)} for it."
            is_always_due = payable.billed_on == "peak_energy"
            (self.trail.warnings if is_always_due else self.trail.notes).append(unbilled)
        elif (unit, priced_in) == ("m3", "t"):
            self.trail.notes.append("The carrier is priced per tonne, and a cubic metre is taken for one.")
            return quantity, priced_in
        elif _KILO_UNITS.get(unit, unit) != priced_in:
            raise RequestError(f"{rate.source}: {payable.item} is in {rate.unit}, and {option_of(field)} in {unit}.")
        return quantity, unit


def shared_out(usage: Usage, parts: Sequence[Period], period: Period) -> list[dict[str, Exact]]:
    """What was metered in each part: by the readings that were given, and between them by days."""
    spans = list(split(period, usage.readings))
    shares: list[dict[str, Exact]] = [{} for _ in parts]
    for zone, total in usage.metered.items():
        meter = [Decimal(0), *(usage.readings[span.first] for span in spans[1:]), total]
        quantities: list[Decimal] = []
        for span, (start, end) in zip(spans, pairwise(meter), strict=True):
            days = [part.days for part in parts if span.first <= part.first <= span.last]
            quantities += _by_days(end - start, days, whole=usage.gj is None)
        for share, quantity in zip(shares, quantities, strict=True):
            share[zone] = quantity
    return shares


def _by_days(total: Decimal, days: Sequence[int], *, whole: bool) -> Iterator[Decimal]:
    """In whole units, or for heat in thousandths. The last part takes what is left, so that none is lost."""
    left = total
    for count in days[:-1]:
        share = min(left, rounded(Fraction(total) * count / sum(days), 0 if whole else 3))
        left -= share
        yield share
    yield left
