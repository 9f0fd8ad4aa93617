"""What a check has to say, and the few helpers that the checks share."""

import re
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from enum import StrEnum
from typing import NamedTuple, TypeVar

from rapidfuzz.distance import Levenshtein

from extractor.model import Decision, Evidence, Figure, Section, value_text
from extractor.model.vocabulary import WHOLE_TARIFFS

MOST_COMPARED = 50  # far more groups than a real ladder has; keeps the search for a slip linear

_ItemT = TypeVar("_ItemT")
_KeyT = TypeVar("_KeyT", bound=Hashable)


class Check(StrEnum):
    """The stable names of the checks. docs/checks.md explains each."""

    EXCISE_GAP = "excise_gap"
    GROSS_VAT = "gross_vat"
    CREDIT_WAGE = "credit_wage"
    INSTALMENT = "instalment"
    NATIONAL_RATE = "national_rate"
    EM_MULTIPLE = "em_multiple"
    GROUP_BOUNDS = "group_bounds"
    GROUP_RATES = "group_rates"
    FIGURE_SIZE = "figure_size"
    DECIMAL_PLACES = "decimal_places"
    ANNEX_STAMP = "annex_stamp"
    FREEZE_DATES = "freeze_dates"
    DATE_ORDER = "date_order"
    CITED_CLAUSE = "cited_clause"


@dataclass(frozen=True)
class Objection:
    """With no culprits it is a note, unless `needs_review` says that something is missing."""

    check: Check
    message: str
    culprits: Sequence[Figure] = ()
    witnesses: Sequence[Figure] = ()  # involved, and not doubted
    places: Sequence[Evidence] = ()  # other than those of the figures
    suggestion: Decimal | None = None
    needs_review: bool = False


class Valued(NamedTuple):
    """A figure that has a number."""

    figure: Figure
    value: Decimal

    @property
    def places(self) -> int:
        return decimal_places(self.value)


def amounts(figures: Iterable[Figure]) -> list[Valued]:
    return [Valued(figure, figure.value) for figure in figures if isinstance(figure.value, Decimal)]


def decimal_places(value: Decimal) -> int:
    return max(0, -int(value.as_tuple().exponent))


def last_place(value: Decimal) -> Decimal:
    """One unit of the last printed digit."""
    return Decimal(1).scaleb(-decimal_places(value))


def one_slip_apart(one: object, other: object) -> bool:
    """Whether one character misread, lost or added turns one into the other."""
    return Levenshtein.distance(str(one), str(other), score_cutoff=1) <= 1


def least_trusted(figures: Sequence[Figure]) -> list[Figure]:
    """Of figures that contradict each other, those that are doubted already, or else all."""
    return [figure for figure in figures if not figure.trusted] or list(figures)


def is_typeset(figure: Figure) -> bool:
    """Whether it is a PDF's own text, in which no comma or digit can have been lost."""
    return figure.evidence.box is not None and not figure.evidence.readings


def grouped(items: Iterable[_ItemT], key: Callable[[_ItemT], _KeyT]) -> dict[_KeyT, list[_ItemT]]:
    groups = defaultdict(list)
    for item in items:
        groups[key(item)].append(item)
    return dict(groups)


def family(figure: Figure) -> tuple[str, str, str]:
    """Groups that share a gas, an area and their letters are steps of one ladder, such as W-1 to W-5."""
    return figure.gas_kind, figure.area, re.split(r"[-0-9]", figure.group, maxsplit=1)[0]


def is_protected(figure: Figure) -> bool:
    return "protected" in figure.qualifier.split("+")


def is_whole_tariff(decision: Decision) -> bool:
    """Amendments and corrections list only what they change, so nothing can be missed in them."""
    return decision.text_of("kind") in WHOLE_TARIFFS


def decided_on(decision: Decision) -> date | None:
    """The decision's date, or failing that its bulletin's, where it is beyond doubt."""
    for item in ("date", "bulletin_date"):
        for figure in decision.select(Section.DECISION, item):
            if figure.trusted and isinstance(figure.value, date):
                return figure.value
    return None


def printed(figure: Figure) -> str:
    return f"{value_text(figure.value)} {figure.unit}".strip()
