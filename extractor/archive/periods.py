"""The first and last day of a decision, each known only as a range unless the decision states it."""

import calendar
from datetime import date, timedelta
from decimal import Decimal
from typing import NamedTuple, Self

from extractor.model import Decision, Section

# Energy Law, art. 47 ust. 4: a company starts to use a tariff this long after its publication.
SOONEST, LATEST = timedelta(days=14), timedelta(days=45)
_MOST_MONTHS = 600


class Window(NamedTuple):
    """A day that is known to lie between two others, both included."""

    earliest: date
    latest: date

    @classmethod
    def after_publication(cls, day: date) -> Self:
        return cls(day + SOONEST, day + LATEST)

    @property
    def is_exact(self) -> bool:
        return self.earliest == self.latest

    def __str__(self) -> str:
        return str(self.earliest) if self.is_exact else f"{self.earliest} to {self.latest}"


UNKNOWN_START = Window(date.min, date.min)


def day_after(day: date) -> date:
    return day if day == date.max else day + timedelta(days=1)


def first_day(decision: Decision) -> Window | None:
    """Where the document gives no day of publication, the decision's own date stands in for it."""
    if stated := decision.date_of("valid_from"):
        return Window(stated, stated)
    published = decision.date_of("bulletin_date") or decision.date_of("date")
    if published is None or published > date.max - LATEST:
        return None
    # A tariff whose rates all have dates of their own begins with the first of them.
    own = min((rate.valid_from or date.min for rate in decision.select(Section.RATE)), default=date.min)
    return Window(own, own) if published < own <= published + LATEST else Window.after_publication(published)


def last_day(decision: Decision, start: Window, so_far: Window | None) -> Window | None:
    """The tariff's last day after this decision, given the tariff's first day and its last day before it."""
    if stated := decision.date_of("valid_until"):
        return Window(stated, stated)
    fact = decision.fact("validity_months")
    months = int(fact.value) if fact and isinstance(fact.value, Decimal) else 0
    if not 0 < months <= _MOST_MONTHS or start == UNKNOWN_START:
        return so_far
    if so_far is None:
        return Window(_end_of_term(start.earliest, months), _end_of_term(start.latest, months))
    # An extension's months may be the whole new term, or be added to the old one.
    added = _end_of_term(day_after(so_far.latest), months)
    return Window(max(so_far.earliest, _end_of_term(start.earliest, months)), added)


def _end_of_term(first: date, months: int) -> date:
    year, month = divmod(first.year * 12 + first.month - 1 + months, 12)
    if year > date.max.year:
        return date.max
    length = calendar.monthrange(year, month + 1)[1]
    if first.day > length:
        return date(year, month + 1, length)
    return date(year, month + 1, first.day) - timedelta(days=1)
