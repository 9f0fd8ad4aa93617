"""What a calculation gives: lines that cite their clause, and what stands behind them."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from decimal import Decimal
from enum import StrEnum
from fractions import Fraction
from math import floor

from extractor import catalogue
from extractor.calculator.request import Period
from extractor.model import Sector, Unit, in_base_unit

Exact = Fraction | Decimal | int


class Basis(StrEnum):
    """What stands behind the tariff's figures that were used."""

    GOLDEN = "golden"
    PARTLY_GOLDEN = "partly_golden"
    CHECKS = "checks"


@dataclass(frozen=True)
class Rate:
    """A figure that a calculation used, in its printed unit, and where it came from."""

    value: Decimal
    unit: Unit
    source: str  # a document's name, a statute or an option
    clause: str = ""
    page: int | None = None
    confirmed: bool | None = None  # by golden JSON; None for what no tariff printed
    figure: str = ""  # the id of the figure in that document
    path: str = ""  # the document's path below the input folder


@dataclass(frozen=True)
class Line:
    item: str
    quantity: Decimal  # part months are shown to four places, and priced exactly
    unit: str
    rate: Rate
    amount: Decimal
    factor: str = ""  # what else the line was multiplied by, such as `38.71/39.50`
    period: Period | None = None
    vat_rate: Decimal | None = None  # per cent
    zone: str = ""  # of the day, where the rate depends on it


@dataclass(frozen=True)
class Charge:
    """A fee, a penalty or a credit, without VAT."""

    lines: tuple[Line, ...]
    basis: Basis
    notes: tuple[str, ...]  # how it was worked out
    warnings: tuple[str, ...]  # why it may not be what was meant

    @property
    def net(self) -> Decimal:
        return sum((line.amount for line in self.lines), Decimal("0.00"))


@dataclass(frozen=True)
class Bill(Charge):
    vat: Decimal
    group: str
    distribution_group: str
    marginal_net: Decimal  # złoty for one more `marginal_unit`, at the rates of the last day
    marginal_gross: Decimal
    marginal_unit: str
    sector: Sector = Sector.GAS
    covers: str = ""  # such as `gas`, `distribution` or `gas and distribution`

    @property
    def gross(self) -> Decimal:
        return self.net + self.vat


@dataclass
class Trail:
    """What a calculation has rested on so far, and what it has to say."""

    used: list[Rate] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    heeded: set[str] = field(default_factory=set)  # the fields of the request that had a bearing

    def charge(self, lines: Iterable[Line]) -> Charge:
        worked_out = tuple(lines)
        notes, warnings = (tuple(dict.fromkeys(said)) for said in (self.notes, self.warnings))
        return Charge(worked_out, basis_of(self.used), notes, warnings)


def rounded(value: Exact, places: int = 0) -> Decimal:
    """Half-up, from the exact value."""
    return Decimal(f"{floor(Fraction(value) * 10**places + Fraction(1, 2))}e-{places}")


def shown(quantity: Exact) -> Decimal:
    """To at most four places."""
    return Decimal(f"{rounded(quantity, 4):f}".rstrip("0").rstrip("."))


def in_zloty(rate: Rate) -> tuple[Fraction, Unit]:
    value, unit = in_base_unit(rate.value, rate.unit) or (rate.value, rate.unit)
    return Fraction(value), unit


def quantity_unit(rate: Rate) -> str:
    """What the rate is paid for, in kilo-units: `kWh` for zł/MWh, `m3/h` for zł/(m3/h)/h."""
    parts = catalogue.unit_parts(in_zloty(rate)[1])
    return parts.quantity if parts else ""


def priced(item: str, quantity: Exact, unit: str, rate: Rate, times: Exact = 1, factor: str = "") -> Line:
    """Only the amount is rounded."""
    amount = rounded(Fraction(quantity) * in_zloty(rate)[0] * Fraction(times), 2)
    return Line(item, shown(quantity), unit, rate, amount, factor)


def basis_of(rates: Iterable[Rate]) -> Basis:
    confirmed = {rate.confirmed for rate in rates if rate.confirmed is not None}
    if True not in confirmed:
        return Basis.CHECKS
    return Basis.PARTLY_GOLDEN if False in confirmed else Basis.GOLDEN
