"""Looking up the concepts of the wording.toml files in a text."""

import tomllib
from collections.abc import Iterable
from functools import lru_cache
from pathlib import Path

from extractor.layout.span import Span
from extractor.polish.phrases import Phrasebook, Place, Wording

_TABLES: dict[str, dict[str, list[str]]] = {
    name: table
    for file in sorted(Path(__file__).parents[1].glob("*/wording.toml"))
    for name, table in tomllib.loads(file.read_text("utf-8")).items()
}
_BOOK = Phrasebook({f"{table}.{name}": patterns for table in _TABLES for name, patterns in _TABLES[table].items()})
_CONCEPTS = {table: [(name, f"{table}.{name}") for name in names] for table, names in _TABLES.items()}


@lru_cache(maxsize=4000)
def _wording(text: str) -> Wording:
    return Wording(text, _BOOK)


def locate(span: Span, concept: str) -> Place | None:
    """Where the text first speaks of a concept, such as `rate.subscription`."""
    return _wording(span.text).locate(concept)


def says(span: Span, *concepts: str) -> bool:
    return any(map(_wording(span.text).locate, concepts))


def any_says(spans: Iterable[Span], *concepts: str) -> bool:
    return any(says(span, *concepts) for span in spans)


def named_in(span: Span, table: str) -> list[str]:
    """The concepts of a table that the text speaks of, in the table's order."""
    wording = _wording(span.text)
    return [name for name, concept in _CONCEPTS[table] if wording.locate(concept)]


def earliest_in(span: Span, table: str) -> str | None:
    return min(named_in(span, table), key=lambda name: (locate(span, f"{table}.{name}") or (0, 0))[0], default=None)
