"""Looking up the concepts of wording.toml in a text."""

import tomllib
from collections.abc import Iterable
from functools import cache
from importlib.resources import files

from extractor.layout.span import Span


@cache
def _tables() -> dict[str, dict[str, list[str]]]:
    return tomllib.loads(files("extractor.sections").joinpath("wording.toml").read_text(encoding="utf-8"))


def locate(span: Span, concept: str) -> tuple[int, int] | None:
    """Where the text first speaks of a concept, such as `rate.subscription`."""
    places = span.wording.remembered
    if concept not in places:
        table, name = concept.split(".")
        places[concept] = span.wording.locate(_tables()[table][name])
    return places[concept]


def says(span: Span, *concepts: str) -> bool:
    return any(locate(span, concept) is not None for concept in concepts)


def any_says(spans: Iterable[Span], *concepts: str) -> bool:
    return any(says(span, *concepts) for span in spans)


def named_in(span: Span, table: str) -> list[str]:
    """The concepts of a table that the text speaks of, in the table's order."""
    return [name for name in _tables()[table] if says(span, f"{table}.{name}")]


def earliest_in(span: Span, table: str) -> str | None:
    return min(named_in(span, table), key=lambda name: (locate(span, f"{table}.{name}") or (0, 0))[0], default=None)
