"""What a calculation gives: lines that cite their clause, and what stands behind them."""

from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal
from enum import StrEnum
from fractions import Fraction
from math import floor

from extractor.calculator.request import Period
from extractor.model import Unit, in_base_unit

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

    @property
    def gross(self) -> Decimal:
        return self.net + self.vat


def rounded(value: Exact, places: int = 0) -> Decimal:
    """Half-up, from the exact value."""
    return Decimal(f"{floor(Fraction(value) * 10**places + Fraction(1, 2))}e-{places}")


def in_zloty(rate: Rate) -> tuple[Fraction, Unit]:
    value, unit = in_base_unit(rate.value, rate.unit) or (rate.value, rate.unit)
    return Fraction(value), unit


def priced(item: str, quantity: Exact, unit: str, rate: Rate, times: Exact = 1, factor: str = "") -> Line:
    """Only the amount is rounded."""
    amount = rounded(Fraction(quantity) * in_zloty(rate)[0] * Fraction(times), 2)
    shown = Decimal(f"{rounded(quantity, 4):f}".rstrip("0").rstrip("."))
    return Line(item, shown, unit, rate, amount, factor)


def basis_of(rates: Iterable[Rate]) -> Basis:
    confirmed = {rate.confirmed for rate in rates if rate.confirmed is not None}
    if True not in confirmed:
        return Basis.CHECKS
    return Basis.PARTLY_GOLDEN if False in confirmed else Basis.GOLDEN
