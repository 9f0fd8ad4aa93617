"""Which gas and which days a figure is for, and whether it is frozen."""

from collections.abc import Iterable, Sequence
from datetime import date
from functools import lru_cache

from extractor.layout.span import Span
from extractor.polish.dates import PeriodMention, find_periods
from extractor.sections.common.vocabulary import any_says, named_in, says

_FREEZE_ENACTED = date(2022, 12, 1)
FREEZE_YEARS = range(2023, 2026)


def gas_kind_of(spans: Iterable[Span]) -> str:
    """By the nearest text that names any, unless it names several."""
    for span in spans:
        if kinds := named_in(span, "gas_kind"):
            return kinds[0] if len(kinds) == 1 else ""
    return ""


@lru_cache(maxsize=4000)
def _periods_in(text: str) -> tuple[PeriodMention, ...]:
    return tuple(find_periods(text))


def period_of(spans: Iterable[Span]) -> tuple[PeriodMention, Span] | None:
    for span in spans:
        if periods := _periods_in(span.text):
            return (periods[0], span) if len(periods) == 1 else None
    return None


def mentions_freeze(span: Span, issued: date | None) -> bool:
    return (issued is None or issued >= _FREEZE_ENACTED) and says(span, "freeze.law", "freeze.customers")


def is_frozen(spans: Sequence[Span], issued: date | None) -> bool:
    """Whether the nearest text that says whom the rates are for gives them to protected customers."""
    if issued and issued < _FREEZE_ENACTED:
        return False
    for index, span in enumerate(spans):
        if says(span, "freeze.excluded") and not _only_reserves(span):
            return False
        if says(span, "freeze.law"):
            return True
        if says(span, "freeze.customers"):
            found = period_of(spans[: index + 2])
            days = found[0].days if found else ()
            return any(day and day.year in FREEZE_YEARS for day in days) or any_says(spans[index:][:2], "freeze.law")
    return False


def _only_reserves(span: Span) -> bool:
    """A closing "subject to clause …" takes nobody out of a sentence that is about the freeze."""
    reserved = span.folded.find("z zastrzezeniem")
    return reserved > 0 and says(span.cut(0, reserved), "freeze.law", "freeze.customers") and "inn" not in span.folded
