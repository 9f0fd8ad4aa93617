"""What a short piece of text looks like, before anyone knows what it means."""

import re
from functools import lru_cache

from extractor.polish.bounds import find_bounds
from extractor.polish.numbers import NUMBER, looks_numeric
from extractor.polish.symbols import SYMBOL, is_symbol_like
from extractor.polish.text import fold
from extractor.polish.units import find_units, unit_after

SUM_FORMULA = r"[0-9][0-9 .,]{0,12}(?i:z. )?\+.{0,40}"
COST_PLUS = r"[^0-9]{3,50} \+"
_DIGIT = re.compile("[0-9]")
_WORD = re.compile(r"[a-z]{4,}")
_YEAR = re.compile(r"(?:19|20)[0-9]{2} ?r")
_NO_SYMBOL = re.compile(r"[0-9]{2,} ?- ?[0-9]+|(?:DO|OD) [0-9]+|VAT|LP\.?|NR|POZ\.?")
_BAND_BEGINNING = re.compile(r"dla |obszar|sie\w |gaz ziemny|odbiorcy |rejon|strefa|w okresie ")
_AMOUNT = re.compile(r"[0-9],[0-9]{2}|[0-9]\.[0-9]{3}\.[0-9]{2}\b|[0-9] ?(?i:z[łlt])\b")
_NO_RANGE = re.compile(r"[0-9]\.[0-9]{2}\.|20[0-9]{2} ?r|miesi|\[|z[łl]")  # a date, a period or money
_BLANK = re.compile(r"[-–—−‐‑~=_.xX×*]{1,3}|brak|nie dotyczy|nd\.?|n/d", re.IGNORECASE)
_ORDINAL = re.compile(r"[0-9]{1,2}(?:\.[0-9]{1,2})?[.)]?|[a-z][.)]|[A-Z]\)")
_FORMULA = re.compile(SUM_FORMULA + r"|[0-9][0-9 ,]{0,9}[*×·xX] ?\([a-zA-Z].{2,9}")
_SURCHARGE = re.compile(COST_PLUS + r" [0-9][0-9 ,]{1,8}(?i: z.)?")
_RANGE_WORD = re.compile(r"pow|pon|w.?[aeg].?cz|wi.[kc]|mniej|rown|roczn|przekr|maks|umown")
_GROUP_WORD = re.compile(r"(?i)^(?:dla )?(?:grup[ay]?(?: odbiorców)?(?: taryfow\w+)?|taryfa|gr\.):? ")
_COINED_SYMBOL = re.compile(r"(?![OQ]\.)[A-Z][A-Za-z]{0,3}[./-]?[0-9]{1,2}(?![0-9])[\w./-]{0,10}")  # `L1/AW`, `A.1.1`
_LIST_GLUE = re.compile(r"(?i)\b(?:i|oraz|od|do|grup\w*)\b|\W")
_LONGEST_RANGE, _LONGEST_LIST, _MOST_BESIDE = 60, 200, 25  # characters
_NUMBER = re.compile(NUMBER)
_SYMBOL = re.compile(SYMBOL)


def is_blank_mark(text: str) -> bool:
    return bool(_BLANK.fullmatch(text))


def is_ordinal(text: str) -> bool:
    return bool(_ORDINAL.fullmatch(text))


@lru_cache(maxsize=4000)
def is_range(text: str) -> bool:
    """`10 < b ≤ 65` or `powyżej 110`, but no heading that merely mentions a bound."""
    if len(text) > _LONGEST_RANGE or not _DIGIT.search(text):
        return False
    return all(map(_RANGE_WORD.match, _WORD.findall(fold(text)))) and _starts_with_bound(text)


@lru_cache(maxsize=4000)
def is_value(text: str) -> bool:
    """An amount with or without its unit, a range, a formula, or the mark for none."""
    if is_blank_mark(text) or _FORMULA.fullmatch(text) or _SURCHARGE.fullmatch(text) or is_range(text):
        return True
    if (number := _NUMBER.match(text)) and (unit := unit_after(fold(text), number.end())):
        return len(text) - unit.end <= _MOST_BESIDE and "[" not in text
    return looks_numeric(text) and not is_group_label(text) and not _YEAR.search(text)


@lru_cache(maxsize=4000)
def without_group_word(text: str) -> str:
    return _GROUP_WORD.sub("", text)


@lru_cache(maxsize=4000)
def is_group_label(text: str) -> bool:
    """One symbol, or a list of them."""
    if _COINED_SYMBOL.fullmatch(without_group_word(text)):
        return True
    if is_symbol_like(without_group_word(text)):
        return not _NO_SYMBOL.fullmatch(text)
    rest, count = _SYMBOL.subn("", text[:_LONGEST_LIST])
    return count > 0 and not _LIST_GLUE.sub("", rest)


def is_unit(text: str) -> bool:
    """Nothing but units of money."""
    units = [found for found in find_units(text) if found.is_money]
    letters = sum(map(str.isalnum, text)) - sum(sum(map(str.isalnum, text[u.start : u.end])) for u in units)
    return bool(units) and letters <= 1  # as in "w zł"


def begins_like_band(folded: str) -> bool:
    """As a row does that says what the rows below it are for."""
    return bool(_BAND_BEGINNING.match(folded))


def has_amount(text: str) -> bool:
    return bool(_AMOUNT.search(text))


def _starts_with_bound(text: str) -> bool:
    bounds = find_bounds(text)
    return bool(bounds) and bounds[0].start < _MOST_BESIDE and not _NO_RANGE.search(text)
