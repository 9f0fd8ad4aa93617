"""Looking up the concepts of the wording.toml files and of the catalogue in a text."""

import tomllib
from collections.abc import Iterable, Iterator
from functools import lru_cache
from itertools import product
from pathlib import Path

from extractor import catalogue
from extractor.layout.span import Span
from extractor.model import Section, Sector
from extractor.polish.phrases import Phrasebook, Place, Wording

_TABLES: dict[str, dict[str, list[str]]] = {
    name: table
    for file in sorted(Path(__file__).parents[1].glob("*/wording.toml"))
    for name, table in tomllib.loads(file.read_text("utf-8")).items()
}
_TIERS = ("says", "implied", "fallback")


def _catalogue_tables() -> Iterator[tuple[str, dict[str, list[str]]]]:
    for sector in Sector:
        for section, tier in product(Section, _TIERS):
            entries = {item.name: getattr(item, tier) for item in catalogue.items(section, sector)}
            yield f"{sector}.{section}.{tier}", {name: patterns for name, patterns in entries.items() if patterns}
        yield f"{sector}.service", {name: list(service.says) for name, service in catalogue.services(sector).items()}
    for name, qualifier in catalogue.qualifiers().items():
        yield f"qualifier.{name}", {part: list(choice.says) for part, choice in qualifier.choices.items()}


_TABLES.update(_catalogue_tables())
_BOOK = Phrasebook({f"{table}.{name}": patterns for table in _TABLES for name, patterns in _TABLES[table].items()})
_CONCEPTS = {table: [(name, f"{table}.{name}") for name in names] for table, names in _TABLES.items()}


@lru_cache(maxsize=4000)
def _wording(text: str) -> Wording:
    return Wording(text, _BOOK)


def locate(span: Span, concept: str) -> Place | None:
    """Where the text first speaks of a concept, such as `rate.subscription`."""
    return _wording(span.text).locate(concept)


def says(span: Span, *concepts: str) -> bool:
    return _says(span.text, concepts)


@lru_cache(maxsize=20_000)
def _says(text: str, concepts: tuple[str, ...]) -> bool:
    return any(map(_wording(text).locate, concepts))


def any_says(spans: Iterable[Span], *concepts: str) -> bool:
    return any(_says(span.text, concepts) for span in spans)


def named_in(span: Span, table: str) -> list[str]:
    """The concepts of a table that the text speaks of, in the table's order."""
    return list(_named_in(span.text, table))


@lru_cache(maxsize=20_000)
def _named_in(text: str, table: str) -> tuple[str, ...]:
    wording = _wording(text)
    return tuple(name for name, concept in _CONCEPTS[table] if wording.locate(concept))


def earliest_in(span: Span, table: str) -> str | None:
    return min(named_in(span, table), key=lambda name: (locate(span, f"{table}.{name}") or (0, 0))[0], default=None)


def items_named(span: Span, sector: Sector, section: Section, tier: str = "says") -> list[str]:
    """The catalogue's items whose words the text holds, in the catalogue's order."""
    return named_in(span, f"{sector}.{section}.{tier}")


def earliest_item(span: Span, sector: Sector, section: Section) -> str | None:
    return earliest_in(span, f"{sector}.{section}.says")


def locate_item(span: Span, sector: Sector, section: Section, name: str) -> Place | None:
    """Where the text names the item, or implies one that has no plainer words."""
    tables = (f"{sector}.{section}.{tier}" for tier in _TIERS)
    table = next((table for table in tables if name in _TABLES[table]), None)
    return locate(span, f"{table}.{name}") if table else None
