"""What statutes add to an electricity bill."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from extractor.law.dated import Dated


@dataclass(frozen=True)
class EnergyExcise:
    """In zł/MWh."""

    general: Decimal
    households: Decimal


_FULL = EnergyExcise(Decimal("5.00"), Decimal("5.00"))
_CUT = EnergyExcise(Decimal("4.60"), Decimal("0.00"))
_ACT = "Excise Act, art. 89 ust. 3"

ELECTRICITY_EXCISE = (
    Dated(date(2009, 3, 1), EnergyExcise(Decimal("20.00"), Decimal("20.00")), _ACT, checked=False),
    Dated(date(2019, 1, 1), _FULL, _ACT),  # Dz.U. 2018 poz. 2538
    Dated(date(2022, 1, 1), _CUT, "Excise Act, art. 163d and 164a"),  # Dz.U. 2021 poz. 2349
    Dated(date(2022, 6, 1), _CUT, "Excise Act, art. 163d and 164a, as prolonged", checked=False),
    Dated(date(2023, 1, 1), _FULL, _ACT),
)
# Sellers' tariffs printed their prices with the excise in them, then either way, and now without it. Neither day was
# checked against a source.
PRICES_WITH_EXCISE_BEFORE = date(2019, 1, 1)
PRICES_WITHOUT_EXCISE_SINCE = date(2022, 1, 1)

# The first day of each statutory fee, from which a tariff that lacks it is incomplete. Not checked against a source.
FEES_SINCE = {"oze_rate": date(2016, 7, 1), "cogeneration_rate": date(2019, 1, 25), "capacity_fee": date(2021, 1, 1)}

# The national quality rate follows the transmission operator's tariff, with no amendment of the others. In zł/kWh.
QUALITY_RATE_CHANGES = (Dated(date(2026, 2, 1), Decimal("0.0332"), "the transmission tariff", checked=False),)

# Tariffs that price the seasons apart define them so.
_SUMMER_MONTHS = range(4, 10)


def season_of(day: date) -> str:
    return "summer" if day.month in _SUMMER_MONTHS else "winter"


def season_starts(year: int) -> tuple[date, date]:
    return date(year, _SUMMER_MONTHS.start, 1), date(year, _SUMMER_MONTHS.stop, 1)
