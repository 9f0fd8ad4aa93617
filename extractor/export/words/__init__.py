"""What people read, in English and Polish. The words themselves are the TOML files beside this one."""

import re
import tomllib
from collections.abc import Iterator, Mapping
from datetime import date
from decimal import Decimal
from enum import StrEnum
from functools import cache
from importlib.resources import files
from typing import Any

from extractor import catalogue
from extractor.model import Figure, FigureKey, Section, Value, value_text

SEPARATOR = " · "


@cache
def dictionary() -> Mapping[str, tuple[str, str]]:
    """Every entry as (English, Polish), under a dotted key such as `item.rate.gas_price`."""
    sources = sorted((file for file in files(__name__).iterdir() if file.name.endswith(".toml")), key=str)
    choices = (choice for qualifier in catalogue.qualifiers().values() for choice in qualifier.choices.items())
    return {
        **{f"item.{item.section}.{item.name}": item.label for item in catalogue.items()},
        **{f"qualifier.{name}": choice.label for name, choice in choices},
        **{key: pair for file in sources for key, pair in _entries(tomllib.loads(file.read_text("utf-8")))},
    }


def _entries(table: dict[str, Any], prefix: str = "") -> Iterator[tuple[str, tuple[str, str]]]:
    for name, entry in table.items():
        if isinstance(entry, dict):
            yield from _entries(entry, f"{prefix}{name}.")
        else:
            english, polish = entry
            yield prefix + name, (english, polish)


@cache
def items_of(section: Section) -> tuple[str, ...]:
    """A section's items, in the order in which they are shown."""
    return tuple(item.name for item in catalogue.items(section))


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

    def item(self, section: Section, item: str) -> str:
        return self.term(f"item.{section}", item)

    def unit(self, unit: str) -> str:
        return re.sub("month|day|year|package", lambda word: self.term("unit", word[0]), unit).replace("m3", "m³")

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
        if figure.item == "kind" or text == "yes":
            return self.term("value", text)
        return self.say("scope.surcharge", text) if figure.surcharge else text

    def qualifier(self, key: FigureKey) -> str:
        if key.qualifier.replace(".", "").isdigit():
            number = key.qualifier.replace(".", "," if self is Language.POLISH else ".")
            if key.section is Section.CONNECTION:
                return self.say("scope.band", number)
            if key.item.startswith("flat_quantity"):
                return self.say("scope.band" if key.item == "flat_quantity" else "scope.above", f"{number} kW")
            return f"({number})"
        return ", ".join(self.term("qualifier", part) for part in key.qualifier.split("+") if part)

    def scope(self, key: FigureKey) -> list[str]:
        parts = {name: getattr(key, name) for name in ("area", "gas_kind", "valid_from", "valid_to")}
        return [self.say(f"scope.{name}", self.plain(part)) for name, part in parts.items() if part]

    def figure_name(self, key: FigureKey) -> str:
        """Such as `Gas price · W-1 · for heating · gas Lw`."""
        parts = [self.item(key.section, key.item), key.group, self.qualifier(key), *self.scope(key)]
        return SEPARATOR.join(part for part in parts if part)
