"""The closed word lists of the schema. The catalogue has the items of each section."""

from decimal import Decimal
from enum import StrEnum
from typing import Self

from extractor import catalogue
from extractor.catalogue import Sector as Sector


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
    COEFFICIENT = "coefficient"


class Unit(StrEnum):
    """Besides these members, `Unit("zł/MW/day")` gives any money per quantity and time, and any unit of an item."""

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
    ZL_PER_MWH_MONTH = "zł/MWh/month"
    ZL_PER_PACKAGE_MONTH = "zł/package/month"
    ZL_PER_KW = "zł/kW"
    ZL_PER_KW_MONTH = "zł/kW/month"
    ZL_PER_MW_MONTH = "zł/MW/month"
    ZL_PER_MW_YEAR = "zł/MW/year"
    ZL_PER_GJ = "zł/GJ"
    ZL_PER_TONNE = "zł/t"
    KW = "kW"
    MW = "MW"

    @classmethod
    def _missing_(cls, value: object) -> Self | None:
        if not isinstance(value, str) or not (catalogue.unit_parts(value) or value in catalogue.units()):
            return None
        unit = str.__new__(cls, value)
        unit._name_ = unit._value_ = value
        cls._value2member_map_[value] = unit  # so that `is` holds, as for a member
        return unit


def in_base_unit(amount: Decimal, unit: Unit) -> tuple[Decimal, Unit] | None:
    """The same rate in złoty, and per kWh or kW in place of MWh or MW. None for what is not a rate."""
    base = catalogue.base_unit(unit)
    return base and (amount.scaleb(base[0]), Unit(base[1]))
