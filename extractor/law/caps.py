"""Price caps for heat and electricity. A bill does not model them, and warns of the days that they may cover."""

from dataclasses import dataclass
from datetime import date


@dataclass(frozen=True)
class PriceCap:
    sector: str
    first: date
    last: date
    what: str
    source: str
    checked: bool = True


PRICE_CAPS = (
    PriceCap(
        "electricity", date(2019, 1, 1), date(2019, 12, 31), "prices were held at those of 2018", "Dz.U. 2018 poz. 2538"
    ),
    PriceCap(
        "electricity",
        date(2022, 12, 1),
        date(2025, 12, 31),
        "prices, and for a time network rates and the capacity fee, were capped for households and some others",
        "Dz.U. 2022 poz. 2127 and 2243, as prolonged",
        checked=False,
    ),
    PriceCap(
        "heat",
        date(2022, 10, 1),
        date(2025, 6, 30),
        "prices were capped for households and public institutions",
        "Dz.U. 2022 poz. 1967, as prolonged by Dz.U. 2024 poz. 859",
        checked=False,  # the first day
    ),
)
