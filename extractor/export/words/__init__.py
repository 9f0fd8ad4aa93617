"""What people read, in English and Polish. The words themselves are the TOML files beside this one."""

import re
import textwrap
import tomllib
from collections.abc import Iterable, Iterator, Mapping, Sequence
from datetime import date
from decimal import Decimal
from enum import StrEnum
from functools import cache
from importlib.resources import files
from typing import Any

from extractor import catalogue
from extractor.model import Figure, FigureKey, Section, Value, value_text

SEPARATOR = " · "
TOP_BAND = "inf"
BAND = re.compile(rf"[0-9]{{1,9}}(\.[0-9]{{1,3}})?|{TOP_BAND}")

_UNIT_WORD = re.compile("month|day|year|package")
_LONGEST_DESCRIPTION = 90


@cache
def dictionary() -> Mapping[str, tuple[str, str]]:
    """Every entry as (English, Polish), under a dotted key such as `reason.excise_gap`."""
    sources = sorted((file for file in files(__name__).iterdir() if file.name.endswith(".toml")), key=str)
    return {key: pair for file in sources for key, pair in _entries(tomllib.loads(file.read_text("utf-8")))}


def _entries(table: dict[str, Any], prefix: str = "") -> Iterator[tuple[str, tuple[str, str]]]:
    for name, entry in table.items():
        if isinstance(entry, dict):
            yield from _entries(entry, f"{prefix}{name}.")
        else:
            english, polish = entry
            yield prefix + name, (english, polish)


@cache
def items_of(section: Section, sector: str | None = None) -> tuple[str, ...]:
    """A section's items, in the order in which they are shown. A decision begins with who and what it is."""
    items = catalogue.items(section, sector)
    if section is Section.DECISION:
        items = tuple(sorted(items, key=lambda item: bool(item.sector)))
    return tuple(item.name for item in items)


def item_entry(section: str, item: str, sector: str | None) -> catalogue.Item | None:
    """The sector's own entry, or else another sector's."""
    return catalogue.find(section, item, sector) or catalogue.find(section, item)


def values_of(key: FigureKey) -> Sequence[str]:
    """The only texts that it can be, where the catalogue lists them."""
    entry = catalogue.find(key.section, key.item)
    return entry.values if entry else ()


def ways_of(entry: catalogue.Item | None) -> dict[str, catalogue.Qualifier]:
    """The item's qualifiers, in the order in which their parts are joined."""
    return {name: catalogue.qualifiers(entry.sector)[name] for name in entry.qualifiers} if entry else {}


@cache
def qualifier_naming(part: str, sector: str | None) -> catalogue.Qualifier | None:
    """Such as the zones, for the part `peak`."""
    candidates = (*catalogue.qualifiers(sector).values(), *catalogue.qualifiers().values())
    return next((qualifier for qualifier in candidates if part in qualifier.choices), None)


def qualifier_parts(qualifier: str) -> list[str]:
    return qualifier.split("+") if qualifier else []


class Language(StrEnum):
    ENGLISH = "en"
    POLISH = "pl"

    def say(self, key: str, *details: object) -> str:
        english, polish = dictionary()[key]
        return (polish if self is Language.POLISH else english).format(*details)

    def term(self, topic: str, name: str) -> str:
        """The words for a name that comes from a result, which may be newer than this dictionary."""
        key = f"{topic}.{name}"
        return self.say(key) if key in dictionary() else name.replace("_", " ")

    def label(self, label: catalogue.Label) -> str:
        return label.pl if self is Language.POLISH else label.en

    def item(self, section: str, item: str, sector: str | None = None) -> str:
        entry = item_entry(section, item, sector)
        return self.label(entry.label) if entry else item.replace("_", " ")

    def line(self, item: str, sector: str) -> str:
        """What a bill's line is for: a tariff's rate, or a statute's."""
        return (
            self.item(Section.RATE, item, sector) if item_entry(Section.RATE, item, sector) else self.term("line", item)
        )

    def unit(self, unit: str) -> str:
        return _UNIT_WORD.sub(lambda word: self.term("unit", word[0]), unit).replace("m3", "m³")

    def plain(self, value: Value | None) -> str:
        """A value as a person would type it."""
        if self is Language.POLISH and isinstance(value, Decimal):
            return value_text(value).replace(".", ",")
        if self is Language.POLISH and isinstance(value, date):
            return f"{value.day:02}.{value.month:02}.{value.year}"
        return value_text(value)

    def value_of(self, figure: Figure) -> str:
        if figure.value is None:
            return self.say("status.unreadable")
        text = self.plain(figure.value)
        if text == "yes" or values_of(figure):
            return self.term("value", text)
        return self.say("scope.surcharge", text) if figure.surcharge else text

    def qualifier(self, key: FigureKey, sector: str | None = None) -> str:
        return self.parts(key.section, key.item, qualifier_parts(key.qualifier), sector)

    def parts(self, section: str, item: str, parts: Iterable[str], sector: str | None) -> str:
        """Some parts of an item's qualifier, in words."""
        return ", ".join(self._part(section, item, part, sector) for part in parts)

    def _part(self, section: str, item: str, part: str, sector: str | None) -> str:
        if qualifier := qualifier_naming(part, sector):
            return self.label(qualifier.choices[part].label)
        if not BAND.fullmatch(part):
            return part.replace("_", " ")
        if part == TOP_BAND:
            return self.say("scope.top_band")
        number = self.plain(Decimal(part))
        ways = ways_of(item_entry(section, item, sector)).values()
        if unit := next((way.bounds_in for way in ways if way.bounds_in), ""):
            return self.say("scope.band", f"{number} {self.unit(unit)}")
        if section == Section.CONNECTION:
            return self.say("scope.band", number)
        if item.startswith("flat_quantity"):
            return self.say("scope.band" if item == "flat_quantity" else "scope.above", f"{number} kW")
        return f"({number})"

    def gas_kind(self, kind: str) -> str:
        """A symbol such as `Lw` is the same in both languages."""
        return self.term("gas_kind", kind)

    def scope(self, key: FigureKey) -> list[str]:
        days = {"valid_from": self.plain(key.valid_from), "valid_to": self.plain(key.valid_to)}
        parts = {"area": key.area, "gas_kind": self.gas_kind(key.gas_kind), **days}
        return [self.say(f"scope.{name}", part) for name, part in parts.items() if part]

    def figure_name(self, key: FigureKey, sector: str | None = None) -> str:
        """Such as `Gas price · W-1 · for heating · gas Lw`. A mere number gives way to the document's own words."""
        qualifier = self.qualifier(key, sector)
        description = " ".join(getattr(key, "description", "").split())
        if description and (qualifier.startswith("(") or key.item == "other"):
            qualifier = textwrap.shorten(description, _LONGEST_DESCRIPTION, placeholder="…")
        parts = [self.item(key.section, key.item, sector), key.group, qualifier, *self.scope(key)]
        return SEPARATOR.join(part for part in parts if part)
