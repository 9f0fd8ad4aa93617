"""The list of decisions: filtered, sorted and cut into pages."""

from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any, Generic, TypeVar

from extractor.export.rows import sector_of
from extractor.polish.text import fold
from extractor.review.audit import AuditProgress
from extractor.review.workspace import Listing

_RowT = TypeVar("_RowT")

_PAGE_SIZE = 100
_FACETS: Mapping[str, Callable[[Listing], Iterable[str]]] = {
    "sector": lambda listing: [sector_of(listing.decision)],
    "kind": lambda listing: [listing.kind],
    "year": lambda listing: [str(listing.day.year)] if listing.day else [],
    "audit": lambda listing: [listing.progress.state],
    "cause": lambda listing: listing.causes,
}
_ORDERS: Mapping[str, Callable[[Listing], Any]] = {
    "company": lambda listing: fold(listing.company or listing.decision.source.document),
    "date": lambda listing: listing.day or date.min,
    "kind": lambda listing: listing.kind,
    "case_number": lambda listing: listing.case_number,
    "confirmed": lambda listing: listing.progress.confirmed / max(1, listing.progress.figures),
    "open": lambda listing: listing.progress.open,
}


@dataclass(frozen=True)
class Paged(Generic[_RowT]):
    rows: Sequence[_RowT]
    asked: int

    @property
    def pages(self) -> int:
        return max(1, -(-len(self.rows) // _PAGE_SIZE))

    @property
    def page(self) -> int:
        return min(max(1, self.asked), self.pages)

    @property
    def shown(self) -> Sequence[_RowT]:
        return self.rows[(self.page - 1) * _PAGE_SIZE : self.page * _PAGE_SIZE]


def chosen(listings: Sequence[Listing], asked: Mapping[str, str]) -> list[Listing]:
    """`q` holds words to find, each facet a value, and `sort` a column, with a minus for the highest first."""
    words = fold(asked.get("q", "")).split()
    found = [listing for listing in listings if all(word in listing.searchable for word in words)]
    for facet, values_of in _FACETS.items():
        if wanted := asked.get(facet):
            found = [listing for listing in found if wanted in values_of(listing)]
    column = asked.get("sort", "")
    if order := _ORDERS.get(column.removeprefix("-")):
        found.sort(key=order, reverse=column.startswith("-"))
    return found


def facets(listings: Sequence[Listing]) -> dict[str, list[str]]:
    """The values that each filter can take in this folder."""
    return {
        facet: sorted({value for listing in listings for value in values_of(listing) if value}, reverse=facet == "year")
        for facet, values_of in _FACETS.items()
    }


@dataclass(frozen=True)
class AuditTally:
    """How far some decisions have been audited."""

    progress: AuditProgress
    states: Counter[str]
    causes: Counter[str]

    @classmethod
    def of(cls, listings: Sequence[Listing]) -> "AuditTally":
        causes: Counter[str] = Counter()
        for listing in listings:
            causes.update(listing.causes)
        progress = AuditProgress(*map(sum, zip(*(listing.progress for listing in listings), strict=True)))
        return cls(progress, Counter(listing.progress.state for listing in listings), causes)
