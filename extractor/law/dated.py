"""A value that the law sets from a given day."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from typing import Generic, TypeVar

ValueT = TypeVar("ValueT")


@dataclass(frozen=True)
class Dated(Generic[ValueT]):
    start: date
    value: ValueT
    source: str
    checked: bool = True  # a value that was not checked against its source may warn, and never overrules a document


def in_force(series: Sequence[Dated[ValueT]], day: date) -> Dated[ValueT] | None:
    """The entry that applies on a day, in a series ordered by start. None before the first."""
    return next((entry for entry in reversed(series) if entry.start <= day), None)
