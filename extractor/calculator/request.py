"""What a calculation is asked about: who, when and how much. Each field has an option of the same name."""

from calendar import monthrange
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import MISSING, dataclass, field, fields
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from fractions import Fraction
from typing import Literal
from zoneinfo import ZoneInfo

from extractor.errors import RequestError

_GAS_DAY_STARTS = time(6)
_DAY = timedelta(days=1)
_YEARS = range(1990, 2200)
_LARGEST = 10**13


def option_of(name: str) -> str:
    return {"zones": "--zone", "readings": "--reading"}.get(name, f"--{name.replace('_', '-')}")


def given_fields(record: "Customer | Usage") -> list[str]:
    """Those that are not at their default."""
    defaults: dict[str, object] = {
        each.name: {} if each.default is MISSING else each.default for each in fields(record)
    }
    return [name for name, default in defaults.items() if getattr(record, name) != default]


def check_quantities(**quantities: Decimal | float | None) -> None:
    for name, value in quantities.items():
        option = option_of(name)
        if isinstance(value, float):
            raise TypeError(f"{name} must be a Decimal or an int, as a float cannot hold an amount exactly")
        if value is not None and not (Decimal(value).is_finite() and 0 <= value < _LARGEST):
            raise RequestError(f"{option} is {value}. Give a number that is not negative and has at most 13 digits.")


def _check_numeric_fields(record: "Customer | Usage") -> None:
    values = {each.name: getattr(record, each.name) for each in fields(record)}
    check_quantities(**{name: value for name, value in values.items() if isinstance(value, Decimal | int | float)})


@dataclass(frozen=True)
class Period:
    """Both days are included."""

    first: date
    last: date

    def __post_init__(self) -> None:
        if self.first > self.last:
            raise RequestError(
                f"The period runs backwards, from {self.first} to {self.last}. Give the earlier day as --from."
            )
        if self.first.year not in _YEARS or self.last.year not in _YEARS:
            raise RequestError(f"The period is {self}. Give days between {_YEARS[0]} and {_YEARS[-1]}.")

    def __str__(self) -> str:
        return f"{self.first} to {self.last}"

    @property
    def days(self) -> int:
        return (self.last - self.first).days + 1

    @property
    def hours(self) -> int:
        """Real hours, from 06:00 to 06:00 in Warsaw: 743 in March, 745 in October."""
        warsaw = ZoneInfo("Europe/Warsaw")
        start, end = (datetime.combine(day, _GAS_DAY_STARTS, warsaw) for day in (self.first, self.last + _DAY))
        return round((end.timestamp() - start.timestamp()) / 3600)


def months_begun(period: Period) -> int:
    return (period.last.year - period.first.year) * 12 + period.last.month - period.first.month + 1


def months_by_days(period: Period) -> Fraction:
    """Each calendar month counts by the share of its days that lie in the period."""
    first, last = month_of(period.first), month_of(period.last)
    before, after = (period.first - first.first).days, (last.last - period.last).days
    return months_begun(period) - Fraction(before, first.days) - Fraction(after, last.days)


def month_of(day: date) -> Period:
    return Period(day.replace(day=1), day.replace(day=monthrange(day.year, day.month)[1]))


def split(period: Period, starts: Iterable[date]) -> Iterator[Period]:
    """The period in parts, a new one beginning on each of these days that lies inside it."""
    first = period.first
    for start in sorted({day for day in starts if period.first < day <= period.last}):
        yield Period(first, start - _DAY)
        first = start
    yield Period(first, period.last)


@dataclass(frozen=True, kw_only=True)
class Customer:
    """Which of a tariff's rates apply. Without `group`, it follows from the capacity and the yearly use."""

    group: str = ""
    distribution_group: str = ""
    area: str = ""
    gas_kind: str = ""
    capacity: Decimal | None = None  # contracted: kWh/h of gas (m³/h before August 2014), MW of heat, kW of power
    annual_m3: Decimal | None = None
    annual_kwh: Decimal | None = None
    prepaid: bool = False
    e_invoice: bool = False
    meters: int = 1
    use: Literal["exempt", "heating", "engine"] = "exempt"
    protected: bool = False
    # What the freeze prescribes and a tariff may not print, each in the unit of the rate that it replaces.
    frozen_subscription: Decimal | None = None
    frozen_fixed: Decimal | None = None
    frozen_variable: Decimal | None = None
    pressure: Decimal | None = None  # of the gas, in MPa; without it the customer is on a low-pressure network
    point: Literal["", "entry", "exit"] = ""  # of a transmission network, where a group has a rate for each
    phases: int | None = None
    billing_period: str = ""  # such as `2m` or `10d`
    remote_reading: bool = False
    variant: int | None = None  # which of a group's two rates applies, in printed order

    def __post_init__(self) -> None:
        _check_numeric_fields(self)
        if self.meters < 1:
            raise RequestError(f"--meters is {self.meters}. Give 1 or more.")
        if self.use not in ("exempt", "heating", "engine"):
            raise RequestError(f"--use is {self.use!r}. Give exempt, heating or engine.")
        if self.phases not in (None, 1, 3):
            raise RequestError(f"--phases is {self.phases}. Give 1 or 3.")


ANYONE = Customer()


@dataclass(frozen=True, kw_only=True)
class Usage:
    """What was taken. Gas is `kwh`, or `m3` with the `conversion` factor where the tariff is priced per kWh.

    Heat is `gj`, and electricity is `kwh` or `zones`.
    """

    m3: Decimal | None = None
    conversion: Decimal | None = None  # kWh/m³
    kwh: Decimal | None = None
    calorific: Decimal | None = None  # as delivered, in MJ/m³
    months: Decimal | None = None  # for the subscription and the monthly fixed rate, in place of the dates' count
    readings: Mapping[date, Decimal] = field(default_factory=dict, hash=False)  # how much was used before each day
    gj: Decimal | None = None
    carrier_m3: Decimal | None = None
    zones: Mapping[str, Decimal] = field(default_factory=dict, hash=False)  # kWh in `peak`, `peak+workday`, …
    capacity_fee_kwh: Decimal | None = None  # used in the hours of the capacity fee, by others than households
    packages: Decimal | None = None
    volume_mwh: Decimal | None = None
    injection_mwh_h: Decimal | None = None
    withdrawal_mwh_h: Decimal | None = None
    reloaded_mwh: Decimal | None = None

    def __post_init__(self) -> None:
        _check_numeric_fields(self)
        for quantity in (*self.zones.values(), *self.readings.values()):
            check_quantities(**{"zones" if self.zones else "readings": quantity})
        if len(given := [name for name in given_fields(self) if name in ("m3", "kwh", "gj", "zones")]) > 1:
            raise RequestError(f"Give the quantity once: either {' or '.join(map(option_of, given))}.")
        if self.zones and self.readings:
            raise RequestError("--reading cannot be shared among zones. Bill the days before and after it apart.")
        if self.conversion is not None and not 3 <= self.conversion <= 40:
            raise RequestError(f"--conversion is {self.conversion}. Give kWh per m³, such as 11,254.")
        if self.calorific is not None:
            check_calorific_value(self.calorific, "--calorific")

    @property
    def metered(self) -> Mapping[str, Decimal]:
        """The quantity in each zone, or under an empty name the whole of it. Empty where none was given."""
        whole = next((quantity for quantity in (self.m3, self.kwh, self.gj) if quantity is not None), None)
        return self.zones if whole is None else {"": Decimal(whole)}


def check_calorific_value(value: Decimal, option: str) -> None:
    if not 14 <= value <= 140:
        raise RequestError(f"{option} is {value}. Give MJ per m³, such as 39,5 (1 kWh is 3,6 MJ).")
