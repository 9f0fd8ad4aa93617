"""The price freeze for protected customers (art. 62b ust. 1 pkt 2 of the Energy Law)."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from extractor.law.dated import Dated, in_force


@dataclass(frozen=True)
class Freeze:
    price_cap: Decimal | None = None  # gr/kWh
    distribution: bool = False  # the rates of 2022 apply
    subscription: bool = False  # the subscription is at most that of 1 January 2022


_ACT = "Dz.U. 2022 poz. 2687, art. 3"

FREEZE = (
    Dated(date(2023, 1, 1), Freeze(Decimal("20.017"), distribution=True, subscription=True), _ACT),
    Dated(date(2024, 7, 1), Freeze(Decimal("23.965"), subscription=True), f"{_ACT}, as amended in 2024"),
    Dated(date(2025, 1, 1), Freeze(), f"{_ACT}, as amended in 2024"),
)

# The second cap was the largest seller's price for the matching group, which was lower above this capacity in kWh/h.
LARGE_CUSTOMER_ABOVE = 110
LARGE_CUSTOMER_CAP = Dated(FREEZE[1].start, Decimal("23.918"), "Dz.U. 2024 poz. 859, art. 24", checked=False)

SUBSCRIPTION_FROZEN_AS_OF = date(2022, 1, 1)
DISTRIBUTION_FROZEN_AS_OF = date(2022, 12, 31)


def freeze_on(day: date) -> Freeze:
    entry = in_force(FREEZE, day)
    return entry.value if entry else Freeze()
