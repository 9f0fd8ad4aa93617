"""A unit of money by its parts: `zł/kW/month` is złoty, per kilowatt, per month."""

from functools import cache
from itertools import product
from typing import NamedTuple

# Each part with (the power of ten by which a figure is multiplied, the part that results).
_MONEY = {"zł": (0, "zł"), "gr": (-2, "zł")}
_QUANTITIES = {
    "MWh": (-3, "kWh"),
    "MWh/h": (-3, "kWh/h"),
    "MW": (-3, "kW"),
    **{quantity: (0, quantity) for quantity in ("", "kWh", "kWh/h", "kW", "m3", "m3/h", "GJ", "t", "package", "m")},
}
_TIMES = ("", "h", "day", "month", "year")
_PAID_ONCE = ("", "m", "kW", "MW", "kWh/h", "MWh/h", "m3/h", "package")  # with no time, these make a fee and no rate


class UnitParts(NamedTuple):
    money: str
    quantity: str = ""
    time: str = ""

    def __str__(self) -> str:
        quantity = f"({self.quantity})" if "/" in self.quantity else self.quantity
        return "/".join(filter(None, (self.money, quantity, self.time)))


MONEY_UNITS = {str(parts): parts for parts in map(UnitParts._make, product(_MONEY, _QUANTITIES, _TIMES))}


def unit_parts(unit: str) -> UnitParts | None:
    """None for what is not money."""
    return MONEY_UNITS.get(unit)


@cache
def base_unit(unit: str) -> tuple[int, str] | None:
    """The power of ten that brings a rate to złoty and kilo-units, and the unit that results. None for no rate."""
    parts = unit_parts(unit)
    if parts is None or (parts.quantity in _PAID_ONCE and not parts.time):
        return None
    (of_money, money), (of_quantity, quantity) = _MONEY[parts.money], _QUANTITIES[parts.quantity]
    return of_money + of_quantity, str(UnitParts(money, quantity, parts.time))
