"""Dates, and the periods between them."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date, timedelta

from rapidfuzz import process
from rapidfuzz.distance import Levenshtein

from extractor.polish.text import fold

_MONTHS = "stycznia lutego marca kwietnia maja czerwca lipca sierpnia wrzesnia pazdziernika listopada grudnia".split()  # noqa: SIM905
_ROMAN_MONTHS = "i ii iii iv v vi vii viii ix x xi xii".split()  # noqa: SIM905
_YEAR = r"(?P<year>(?:19|20)[0-9]{2})(?![0-9])"
_DAY = r"(?<![0-9a-z,./{}\]|!?#%&$§])(?<!dnia [0-9l|] )(?P<day>[0-3]?[0-9])"
_NAMED = rf"{_DAY}(?:-?go)?[ .]?(?P<month>[a-z$§][a-z0-9$§]{{0,13}}?)"
_FORMS = (
    re.compile(rf"{_NAMED}[ .]?{_YEAR}"),
    re.compile(rf"(?<=dnia )(?P<day>[1-3] [0-9]) (?P<month>[a-z]{{4,13}}) {_YEAR}"),  # OCR split the day
    re.compile(rf"{_DAY}[./-] ?(?P<month>[01]?[0-9])[./-] ?{_YEAR}"),
    re.compile(rf"(?<![0-9./-]){_YEAR}[.-](?P<month>[01][0-9])[.-](?P<day>[0-3][0-9])(?![0-9])"),
)
_YEARLESS_START = re.compile(
    rf"(?:{_NAMED}|(?<![0-9.])(?P<d>[0-3]?[0-9])\.(?P<m>[01][0-9])\.?) ?(?:do (?:dnia )?|- ?)$"
)
_OPENS = re.compile(r"\b(?:od|poczawszy od|z dniem)(?: godz\S* \S+)?(?: dnia| w dniu| dn\.)? ?$")
_CLOSES = re.compile(r"\b(?:do(?: godz\S* \S+)?(?: konca)?|konczacy sie(?: w dniu)?)(?: dnia| w dniu| dn\.)? ?$")
_WHOLE_YEAR = re.compile(
    rf"(?:w |na )?(?:(?P<half>i|ii|pierwszym|drugim) po.(?:roczu|rocze|owie|owa) |roku? )?{_YEAR}(?: ?r\b| roku?\b|$)"
)
_YEAR_END = re.compile(rf"\bdo konca (?:roku )?{_YEAR}")
_AT_DAYBREAK = re.compile(r"\bgodz\S* 0?[06](?:[:.]?00|⁰⁰)?(?: w)?(?: dni[au]| dn\.)? ?$")
_REACH = 45  # characters in which a word may open or close a period
_OF_AN_ACT = re.compile(r"\bz(?: dnia| dn\.)? ?$")
_DASH_BETWEEN = re.compile(r" ?(?:r\.?|roku)? ?(?:-|÷|a) ?")


@dataclass(frozen=True, slots=True)
class DateMention:
    value: date
    start: int
    end: int

    def dates_an_act(self, folded: str) -> bool:
        """As in `decyzja z dnia …`, in the folded text that it was found in."""
        return bool(_OF_AN_ACT.search(folded[max(0, self.start - 12) : self.start]))


@dataclass(frozen=True, slots=True)
class PeriodMention:
    """Either end may be open."""

    first: DateMention | None = None
    last: DateMention | None = None

    @property
    def start(self) -> int:
        return min(day.start for day in (self.first, self.last) if day)

    @property
    def days(self) -> tuple[date | None, date | None]:
        return (self.first.value if self.first else None, self.last.value if self.last else None)


def parse_date(text: str) -> date | None:
    """`22 marca 2024 r.`, `22.03.2024`, `2024-03-22`."""
    text = re.sub(r"\s?r(?:\.|oku)?$", "", " ".join(text.lower().split()))
    return next((found.value for found in find_dates(text) if (found.start, found.end) == (0, len(text))), None)


def find_dates(text: str) -> list[DateMention]:
    folded = fold(text)
    found = [
        DateMention(value, *match.span())
        for form in _FORMS
        for match in form.finditer(folded)
        if (value := _date(int(match["year"]), match["month"], match["day"].replace(" ", "")))
    ]
    return sorted(found, key=lambda mention: mention.start)


def find_periods(text: str) -> Iterator[PeriodMention]:
    """`od dnia … do dnia …` and its halves. The date of an act (`z dnia …`) is no period."""
    folded = fold(text)
    mentions = find_dates(text)
    if whole := _WHOLE_YEAR.match(folded):
        year, half = int(whole["year"]), whole["half"] or ""
        first, last = date(year, 7 if half in ("ii", "drugim") else 1, 1), date(year, 12, 31)
        last = date(year, 6, 30) if half in ("i", "pierwszym") else last
        yield PeriodMention(DateMention(first, *whole.span()), DateMention(last, *whole.span()))
    if year_end := _YEAR_END.search(folded):
        yield PeriodMention(last=DateMention(date(int(year_end["year"]), 12, 31), *year_end.span()))
    taken = None
    for mention, following in zip(mentions, [*mentions[1:], None], strict=False):
        if mention is taken:
            continue
        offset = max(0, mention.start - _REACH)
        before = folded[offset : mention.start]
        opens = _OPENS.search(before)
        between = folded[mention.end : following.start] if following and following.start - mention.end < _REACH else ""
        if (opens and _CLOSES.search(between)) or _DASH_BETWEEN.fullmatch(between):
            taken = following
            yield PeriodMention(mention, following and _last_day(following, between))
        elif opens:
            yield PeriodMention(first=mention)
        elif start := _yearless_start(before, offset, mention.value):
            yield PeriodMention(start, mention)
        elif _CLOSES.search(before):
            yield PeriodMention(last=_last_day(mention, before))


def _last_day(end: DateMention, before: str) -> DateMention:
    """A gas day runs from six to six, so a period that ends at six on a day does not include that day."""
    return replace(end, value=end.value - timedelta(days=1)) if _AT_DAYBREAK.search(before) else end


def _yearless_start(before: str, offset: int, last: date) -> DateMention | None:
    match = _YEARLESS_START.search(before)
    first = match and _date(last.year, match["month"] or match["m"], match["day"] or match["d"])
    return DateMention(first, offset + match.start(), offset + match.end()) if match and first else None


def _date(year: int, month: str, day: str) -> date | None:
    try:
        return date(year, _month(month), int(day))
    except ValueError:
        return None


def _month(name: str) -> int:
    if name.isdigit():
        return int(name)
    if name in _ROMAN_MONTHS:
        return _ROMAN_MONTHS.index(name) + 1
    near = process.extract(name, _MONTHS, scorer=Levenshtein.distance, score_cutoff=1 if len(name) < 8 else 2)
    # `marja` is as near to March as to May.
    return near[0][2] + 1 if near and (len(near) == 1 or near[0][1] < near[1][1]) else 0
