"""The closed word lists of the schema. docs/schema.md explains the items of each section."""

from decimal import Decimal
from enum import StrEnum

RATE_ITEMS = (
    *("gas_price", "gas_price_cap", "subscription", "distribution_fixed", "distribution_capacity"),
    *("distribution_variable", "transmission_entry", "transmission_exit"),
)
RATE_QUALIFIERS = ("exempt", "heating", "engine", "protected")


class Status(StrEnum):
    OK = "ok"
    REVIEW = "review"
    UNREADABLE = "unreadable"
    CONFIRMED = "confirmed"


class Kind(StrEnum):
    APPROVAL = "approval"
    AMENDMENT = "amendment"
    EXTENSION = "extension"
    CORRECTION = "correction"
    REFUSAL = "refusal"
    DISCONTINUANCE = "discontinuance"
    TARIFF_ONLY = "tariff_only"
    OTHER = "other"


# The order matters: decisions of one day are chained in it.
WHOLE_TARIFFS = (Kind.APPROVAL, Kind.TARIFF_ONLY)
CHANGES = (Kind.AMENDMENT, Kind.EXTENSION, Kind.CORRECTION)


class Sector(StrEnum):
    GAS = "gas"
    HEAT = "heat"
    ELECTRICITY = "electricity"


class Section(StrEnum):
    DECISION = "decision"
    GAS = "gas"
    GROUP = "group"
    RATE = "rate"
    CREDIT = "credit"
    QUALITY = "quality"
    FEE = "fee"
    OVERRUN = "overrun"
    ILLEGAL_USE = "illegal_use"
    CONNECTION = "connection"


class Unit(StrEnum):
    NONE = ""
    GR_PER_KWH = "gr/kWh"
    ZL_PER_KWH = "zł/kWh"
    ZL_PER_MWH = "zł/MWh"
    ZL_PER_M3 = "zł/m3"
    GR_PER_M3 = "gr/m3"
    ZL_PER_MONTH = "zł/month"
    GR_PER_KWH_H_HOUR = "gr/(kWh/h)/h"
    ZL_PER_KWH_H_HOUR = "zł/(kWh/h)/h"
    ZL_PER_MWH_H_HOUR = "zł/(MWh/h)/h"
    ZL_PER_M3_H_HOUR = "zł/(m3/h)/h"
    GR_PER_M3_H_HOUR = "gr/(m3/h)/h"
    ZL = "zł"
    ZL_PER_METRE = "zł/m"
    ZL_PER_M3_H = "zł/(m3/h)"
    ZL_PER_KWH_H = "zł/(kWh/h)"
    KWH_PER_HOUR = "kWh/h"
    M3_PER_HOUR = "m3/h"
    KWH = "kWh"
    M3 = "m3"
    METRE = "m"
    KWH_PER_KW = "kWh/kW"
    M3_PER_KW = "m3/kW"
    M3_PER_DAY = "m3/day"
    MG_PER_M3 = "mg/m3"
    UG_PER_M3 = "µg/m3"
    MJ_PER_M3 = "MJ/m3"
    KWH_PER_M3 = "kWh/m3"


# Each unit of a rate, as (the power of ten to multiply by, the unit in złoty that results).
_BASE_UNITS = {
    Unit.GR_PER_KWH: (-2, Unit.ZL_PER_KWH),
    Unit.ZL_PER_KWH: (0, Unit.ZL_PER_KWH),
    Unit.ZL_PER_MWH: (-3, Unit.ZL_PER_KWH),
    Unit.ZL_PER_M3: (0, Unit.ZL_PER_M3),
    Unit.GR_PER_M3: (-2, Unit.ZL_PER_M3),
    Unit.ZL_PER_MONTH: (0, Unit.ZL_PER_MONTH),
    Unit.GR_PER_KWH_H_HOUR: (-2, Unit.ZL_PER_KWH_H_HOUR),
    Unit.ZL_PER_KWH_H_HOUR: (0, Unit.ZL_PER_KWH_H_HOUR),
    Unit.ZL_PER_MWH_H_HOUR: (-3, Unit.ZL_PER_KWH_H_HOUR),
    Unit.ZL_PER_M3_H_HOUR: (0, Unit.ZL_PER_M3_H_HOUR),
    Unit.GR_PER_M3_H_HOUR: (-2, Unit.ZL_PER_M3_H_HOUR),
}


def in_base_unit(amount: Decimal, unit: Unit) -> tuple[Decimal, Unit] | None:
    """The same rate in złoty per kWh, m³, month or capacity-hour. None for what is not a rate."""
    if unit not in _BASE_UNITS:
        return None
    power, base = _BASE_UNITS[unit]
    return amount.scaleb(power), base
