"""What a calculation is asked about: who, when and how much. Each field has an option of the same name."""

from calendar import monthrange
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, fields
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


def check_quantities(**quantities: Decimal | float | None) -> None:
    for name, value in quantities.items():
        option = f"--{name.replace('_', '-')}"
        if isinstance(value, float):
            raise TypeError(f"{name} must be a Decimal or an int, as a float cannot hold an amount exactly")
        if value is not None and not (Decimal(value).is_finite() and 0 <= value < _LARGEST):
            raise RequestError(f"{option} is {value}. Give a number that is not negative and has at most 13 digits.")


def _check_numeric_fields(record: "Customer | Usage") -> None:
    values = {field.name: getattr(record, field.name) for field in fields(record)}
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
    capacity: Decimal | None = None  # contracted, in the tariff's unit: kWh/h, or m³/h before August 2014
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

    def __post_init__(self) -> None:
        _check_numeric_fields(self)
        if self.meters < 1:
            raise RequestError(f"--meters is {self.meters}. Give 1 or more.")
        if self.use not in ("exempt", "heating", "engine"):
            raise RequestError(f"--use is {self.use!r}. Give exempt, heating or engine.")


@dataclass(frozen=True, kw_only=True)
class Usage:
    """The gas taken: `kwh`, or `m3` with the `conversion` factor where the tariff is priced per kWh."""

    m3: Decimal | None = None
    conversion: Decimal | None = None  # kWh/m³
    kwh: Decimal | None = None
    calorific: Decimal | None = None  # as delivered, in MJ/m³
    months: Decimal | None = None  # for the subscription and the monthly fixed rate, in place of the dates' count

    def __post_init__(self) -> None:
        _check_numeric_fields(self)
        if (self.m3 is None) == (self.kwh is None):
            raise RequestError("Give the quantity once: either --kwh, or --m3 (with --conversion if priced per kWh).")
        if self.conversion is not None and not 3 <= self.conversion <= 40:
            raise RequestError(f"--conversion is {self.conversion}. Give kWh per m³, such as 11,254.")
        if self.calorific is not None:
            check_calorific_value(self.calorific, "--calorific")


def check_calorific_value(value: Decimal, option: str) -> None:
    if not 14 <= value <= 140:
        raise RequestError(f"{option} is {value}. Give MJ per m³, such as 39,5 (1 kWh is 3,6 MJ).")
