"""Reading the catalogue's files, and looking entries up."""

import tomllib
from collections.abc import Mapping
from decimal import Decimal
from functools import cache
from pathlib import Path
from typing import Any

from extractor.catalogue.entries import Choice, Item, Label, Qualifier, Service, Size

_FILES = {"gas": "gas.toml", "heat": "heat.toml", "electricity": "electricity.toml", "": "common.toml"}
_NOT_SECTIONS = ("qualifier", "service")


@cache
def items(section: str | None = None, sector: str | None = None) -> tuple[Item, ...]:
    """In the order of the files. With no sector, those of all sectors, the first of each name alone."""
    found: dict[tuple[str, str], Item] = {}
    for name in _FILES if sector is None else (sector, ""):
        for item in _items_in(name):
            if section in (None, item.section):
                found.setdefault((item.section, item.name), item)
    return tuple(found.values())


@cache
def find(section: str, name: str, sector: str | None = None) -> Item | None:
    return next((item for item in items(section, sector) if item.name == name), None)


@cache
def units() -> tuple[str, ...]:
    """Those that entries name."""
    return tuple(dict.fromkeys(unit for sector in _FILES for item in _items_in(sector) for unit in item.units))


@cache
def qualifiers(sector: str | None = None) -> Mapping[str, Qualifier]:
    return {
        name: Qualifier(owner, name, **_with(entry, choices=_choices(entry.get("choices", {}))))
        for owner in (_FILES if sector is None else ("", sector))
        for name, entry in _file(owner).get("qualifier", {}).items()
    }


@cache
def services(sector: str) -> Mapping[str, Service]:
    return {
        name: Service(**_with(entry, label=Label(**entry["label"])))
        for name, entry in _file(sector).get("service", {}).items()
    }


@cache
def _file(sector: str) -> dict[str, dict[str, dict[str, Any]]]:
    return tomllib.loads(Path(__file__).with_name(_FILES[sector]).read_text("utf-8"), parse_float=Decimal)


@cache
def _items_in(sector: str) -> tuple[Item, ...]:
    return tuple(
        Item(sector, section, name, **_with(entry, label=Label(**entry["label"]), plausible=_sizes(entry)))
        for section, entries in _file(sector).items()
        if section not in _NOT_SECTIONS
        for name, entry in entries.items()
    )


def _with(entry: dict[str, Any], **fields: object) -> dict[str, Any]:
    return entry | fields


def _choices(entries: dict[str, dict[str, Any]]) -> dict[str, Choice]:
    return {
        name: Choice(Label(entry["en"], entry["pl"]), **{key: entry[key] for key in entry.keys() - Label._fields})
        for name, entry in entries.items()
    }


def _sizes(entry: dict[str, Any]) -> list[Size]:
    """`plausible` is one range in the first unit, or a list of ranges that each name their unit."""
    sizes = entry.get("plausible", [])
    if sizes and not isinstance(sizes[0], dict):
        sizes = [{"unit": next(iter(entry.get("units", ())), ""), "range": sizes}]
    return [
        Size(size["unit"], Decimal(low), Decimal(high), size.get("gas_kinds", ()), size.get("before"))
        for size in sizes
        for low, high in [size["range"]]
    ]
