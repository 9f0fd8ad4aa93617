"""Ranges, in signs or in words: `110 < b ≤ 715`, `nie większej niż 10 m³/h`, `powyżej 300 do 1 200`."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from extractor.model import Unit
from extractor.polish.measures import measure_after
from extractor.polish.numbers import NUMBER
from extractor.polish.text import fold
from extractor.polish.units import unit_after

_BELOW = r"(?:<=|=<|[<≤⩽£€«]{1,2})"
_ABOVE = r"(?:>=|=>|[>≥⩾»]{1,2})"
_THAN = r"(?:jednak |zas )?(?:lub rown\w+ |badz rown\w+ )?(?:niz|od|jak)?"
_NOT = r"nie(?: (?:[a-z]+ ){0,2}|[a-z]+ac[a-z]+ (?:[a-z]+ )?|)"  # a verb may stand between it and what it negates
_LESS = r"(?:mniejsz|nizsz|mniej|krotsz)\w*"
_MORE = r"(?:wi\wksz|wyzsz|wi\wcej|d\wuzsz)\w*"
# A letter between the variable and the number is OCR's reading of `≤`.
_UPPER = re.compile(
    rf"(?:{_BELOW}|\b[abc] ?[sl]|\b(?:do|ponizej|maks\w*\.?|max\.?|najwyzej|{_NOT}przekr[ao]cz\w*"
    rf"|nie ?przewyzsz\w*|{_NOT}{_MORE} {_THAN}|(?<!nie ){_LESS} {_THAN}|{_LESS} lub rown\w+)) ?$"
)
_LOWER = re.compile(
    rf"(?:{_ABOVE}|\b(?:od|pow\.|powyzej|ponad|najmniej|przekr[ao]cz\w*|{_NOT}{_LESS} {_THAN}|{_MORE} {_THAN})) ?$"
)
_LEADS_UP = re.compile(rf" ?{_BELOW} ?[a-z]{{1,2}}(?![a-z])| ?[-÷] ?(?=[0-9])")
_LEADS_DOWN = re.compile(rf" ?{_ABOVE} ?[a-z](?![a-z])")
_RANGE_DASH = re.compile(r"(?:^|(?<!\b[a-z] -)(?<!\b[a-z]{2} -) |\()[0-9]+ ?[-÷] ?$")
_IN_SYMBOL = re.compile(r"(?:(?<![abc])(?<!<[ABC])(?<!\bB(?=[LS]$))[A-Z][a-z]?(?:[-–]| [-–] )?|[0-9A-Z]\.)$")
_VARIABLE_BEFORE = re.compile(rf"(?<![a-z/])([a-z]) ?(?:{_BELOW}|{_ABOVE}|[sl]) ?$")
_VARIABLE_AFTER = re.compile(rf" ?(?:{_BELOW}|{_ABOVE}) ?([a-z])")
_NUMBER = re.compile(NUMBER)


@dataclass(frozen=True, slots=True)
class Bound:
    upper: bool
    start: int  # of the number
    end: int
    variable: str = ""
    unit: Unit | None = None
    after: int = 0  # where the bound ends, with its unit


def find_bounds(text: str) -> list[Bound]:
    folded = fold(text)
    bounds = []
    for start, end in _numbers(folded):
        if _IN_SYMBOL.search(text[max(0, start - 6) : start]):
            continue
        mention = unit_after(folded, end) or measure_after(folded, end)
        stop = mention.end if mention else end
        before, after = folded[max(0, start - 40) : start], folded[stop : stop + 8]
        upper = _is_upper(before, after)
        if upper is not None:
            variable = _VARIABLE_BEFORE.search(before) or _VARIABLE_AFTER.match(after)
            unit = mention.unit if mention else None
            bounds.append(Bound(upper, start, end, variable[1] if variable else "", unit, stop))
    return bounds


def _numbers(folded: str) -> Iterator[tuple[int, int]]:
    """In `b < 10 300 < a`, OCR has run two cells together, and there is no 10 300."""
    for number in _NUMBER.finditer(folded):
        start, end = number.span()
        is_between = _VARIABLE_BEFORE.search(folded[max(0, start - 6) : start]) and _VARIABLE_AFTER.match(folded, end)
        if is_between and " " in number[0]:
            yield from ((start, folded.index(" ", start)), (folded.index(" ", start) + 1, end))
        else:
            yield start, end


def _is_upper(before: str, after: str) -> bool | None:
    upper, lower = _UPPER.search(before), _LOWER.search(before)
    if upper and lower:  # "nie większej niż" holds "większej niż": the longer phrase is the one meant
        return upper.start() <= lower.start()
    if upper or lower:
        return bool(upper)
    if _RANGE_DASH.search(before) or _LEADS_DOWN.match(after):
        return True
    return False if _LEADS_UP.match(after) else None
