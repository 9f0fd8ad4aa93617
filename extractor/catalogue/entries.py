"""The entries of the catalogue."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from enum import StrEnum
from typing import Literal, NamedTuple

from extractor.catalogue.money import base_unit

Patterns = Sequence[str]  # in the notation of docs/wording.md


class Sector(StrEnum):
    GAS = "gas"
    HEAT = "heat"
    ELECTRICITY = "electricity"


class Label(NamedTuple):
    en: str
    pl: str


@dataclass(frozen=True)
class Size:
    """The range that a figure can lie in. It is several times wider than real tariffs need, and is not the law's."""

    unit: str
    low: Decimal
    high: Decimal
    gas_kinds: Sequence[str] = ()  # it holds for these alone
    before: date | None = None  # it holds for decisions before this day alone

    def holds_for(self, gas_kind: str, day: date | None) -> bool:
        is_early = self.before is None or (day is not None and day < self.before)
        return is_early and (not self.gas_kinds or gas_kind in self.gas_kinds)


@dataclass(frozen=True, eq=False)
class Item:
    """One thing that a tariff can state."""

    sector: str  # empty where every sector has it
    section: str
    name: str
    label: Label
    type: Literal["amount", "date", "text"] = "amount"
    values: Sequence[str] = ()  # the only texts that it can be
    units: Sequence[str] = ()  # a multiple of one fits too: `zł/kWh` admits `gr/kWh` and `zł/MWh`
    qualifiers: Sequence[str] = ()  # in the order in which their parts are joined
    plausible: Sequence[Size] = ()  # the first that holds is used
    says: Patterns = ()  # words that name it
    implied: Patterns = ()  # words that name it where its unit agrees, and no words name another
    fallback: Patterns = ()  # the same, where nothing else around the figure names any item
    default: bool = False  # its unit alone names it
    service: str = ""
    billed_on: str = ""  # what a bill multiplies it by: `energy`, `month`, `capacity`, …
    grouped: bool = True  # a rate with no group has lost it
    national: bool = False  # the law sets it, so that all tariffs of one day agree

    def takes(self, unit: str) -> bool:
        return any(_scale(own, unit) is not None for own in self.units)

    def size(self, unit: str, gas_kind: str = "", day: date | None = None) -> tuple[Decimal, Decimal] | None:
        """The least and the most that it can be in this unit."""
        for size in self.plausible:
            if size.holds_for(gas_kind, day) and (power := _scale(size.unit, unit)) is not None:
                return size.low.scaleb(power), size.high.scaleb(power)
        return None


def _scale(source: str, target: str) -> int | None:
    """The power of ten that turns a figure in one unit into the other, if they measure the same."""
    (from_power, from_base), (to_power, to_base) = (base_unit(unit) or (0, unit) for unit in (source, target))
    return from_power - to_power if from_base == to_base else None


@dataclass(frozen=True)
class Choice:
    """One part of a figure's qualifier, such as the zone `peak`."""

    label: Label
    says: Patterns = ()
    groups: str = ""  # a regular expression for the symbols of the groups that usually have it
    alone: bool = False  # those groups have no other part


@dataclass(frozen=True, eq=False)
class Qualifier:
    """A way in which a tariff tells figures of one item apart, such as by zone."""

    sector: str
    name: str
    choices: Mapping[str, Choice] = field(default_factory=dict)
    read_from: Literal["words", "unit", "bounds", "marks", "law"] = "words"
    bounds_in: str = ""  # the unit of the bounds, whose upper one is the part
    groups: str = ""  # a regular expression for the symbols of the groups that have it even with no marks
    prevails: str = ""  # the part that is meant where one phrase names it and another
    optional: bool = False  # some groups or zones may have it, and others not
    for_no_group: bool = False  # it names the customers of a rate that has no group
    only_apart: bool = False  # a figure for all its parts has none

    def usual_for(self, group: str) -> list[str]:
        """The parts that such a group usually has."""
        return [name for name, choice in self.choices.items() if re.fullmatch(choice.groups or ".*", group)]

    def choices_for(self, group: str) -> list[str]:
        """The parts that such a group can have."""
        alone = [name for name, choice in self.choices.items() if choice.alone]
        own = [name for name in alone if name in self.usual_for(group)]
        return own or [name for name in self.choices if name not in alone or not group]


@dataclass(frozen=True)
class Service:
    """What a rate pays for. The rates of a service `apart` are read only where the text is about that service."""

    label: Label
    says: Patterns = ()
    apart: bool = False
