"""The months and the season that a text names, without a year."""

import re

from extractor import catalogue
from extractor.layout.span import Span
from extractor.sections.common.nearby import first_words, words_before
from extractor.sections.common.vocabulary import locate, named_in, says

MONTHS = tuple(catalogue.qualifiers()["month"].choices)

_NAMES = "qualifier.month"
_SUMMER = list(MONTHS[3:9])
_WINTER = [*MONTHS[9:], *MONTHS[:3]]
_ROMAN = ("I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX", "X", "XI", "XII")
_DAY_AND_MONTH = re.compile(r"(?<![0-9.,:])[0-3]?[0-9](?:\.(0[1-9]|1[0-2])(?![0-9])|[ .]([IVX]{1,4})\b)")


def months_in(span: Span) -> list[str]:
    """`od 1 kwietnia do 30 września`, `1.10 – 31.03` and `maj, czerwiec`, month by month."""
    if says(span, "calendar.quarter") and (number := first_words(span, 1).text) in _ROMAN[:4]:
        return list(MONTHS[3 * _ROMAN.index(number) :][:3])
    named = sorted((place, month) for month in named_in(span, _NAMES) if (place := locate(span, f"{_NAMES}.{month}")))
    named = named or [(m.span(), month) for m in _DAY_AND_MONTH.finditer(span.text) if (month := _month_of(m))]
    if len(named) != 2:
        return [month for _, month in named]
    (first_place, first), (last_place, last) = named
    between = span.cut(first_place[1], last_place[0])
    if "-" not in between.folded and not says(words_before(between, len(between.text), 3), "calendar.until"):
        return [first, last]
    start = MONTHS.index(first)
    return [MONTHS[(start + step) % 12] for step in range((MONTHS.index(last) - start) % 12 + 1)]


def _month_of(match: re.Match[str]) -> str:
    if match[1]:
        return MONTHS[int(match[1]) - 1]
    return roman_month(match[2])


def roman_month(numeral: str) -> str:
    return MONTHS[_ROMAN.index(numeral)] if numeral in _ROMAN else ""


def season_of(span: Span) -> str:
    """`summer` is April to September, and `winter` the rest."""
    if months := months_in(span):
        return "summer" if months == _SUMMER else "winter" if months == _WINTER else ""
    named = named_in(span, "qualifier.season")
    return named[0] if len(named) == 1 else ""
