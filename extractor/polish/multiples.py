"""Multiples and fractions, in words or in formulas: `trzykrotnej`, `= 3 × Q`, `1/50`, `jednej czwartej`."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal

from extractor.polish.text import fold

_NUMERALS = {"dwu": 2, "trzy": 3, "cztero": 4, "pi.cio": 5, "sze.cio": 6, "dziesi.cio": 10}
_IN_WORDS = re.compile(
    rf"\b(?:([0-9]{{1,2}}) ?[-~]? ?|({'|'.join(_NUMERALS)})-? ?)krotn|mno[zż]\w+ przez ([0-9]{{1,2}})\b(?!,[0-9])"
)
_SIGN = r"(?: ?[*·×•∙⋅#»«'] ?| x ?|(?<=[0-9])x(?=[a-z])| [.:-] (?=[qc]))"
_FACTOR = r"([0-9]{1,2}(?:,[0-9]{1,2})?)"
# A number that multiplies: with a sign on one side at least, and not a divisor or the 1 in (1 − H/Hn).
_IN_FORMULA = re.compile(
    rf"=(?: ?(?=[0-9,]{{1,5}}{_SIGN})|[^=;]{{1,60}}?{_SIGN}){_FACTOR}(?={_SIGN}|[ .]*$|,? gdzie| ?/|, )"
)
_IN_BARE_PRODUCT = re.compile(rf"(?<![\w,.]){_FACTOR}{_SIGN}[qc]\w{{1,5}}{_SIGN}[qc]")
_ONE_OVER = re.compile(r"(?<![\w/,.])1 ?/ ?([1-9][0-9]{1,2})(?![\w/]|,[0-9])")
_SHARES = {r"¼|1 ?/ ?4|jedn\w+ czwart\w+": 25, r"½|1 ?/ ?2|po.ow[aeyi]\w?": 50}
_SHARE = re.compile(rf"(?<![\w/,.])(?:({'|'.join(_SHARES)})(?![\w/])|([0-9]{{1,3}}) ?%)")


@dataclass(frozen=True, slots=True)
class Multiple:
    value: Decimal
    start: int  # of the number or the numeral
    end: int


def multiples_in_words(text: str) -> Iterator[Multiple]:
    for match in _IN_WORDS.finditer(fold(text)):
        value = match[1] or match[3] or _look_up(_NUMERALS, match[2])
        yield Multiple(Decimal(value), *match.span(match.lastindex or 0))


def formula_factor(text: str) -> Multiple | None:
    folded = fold(text)
    match = _IN_FORMULA.search(folded) or _IN_BARE_PRODUCT.search(folded)
    return Multiple(Decimal(match[1].replace(",", ".")), *match.span(1)) if match else None


def divisors(text: str) -> list[Multiple]:
    """The 50 of `1/50`."""
    return [Multiple(Decimal(match[1]), *match.span(1)) for match in _ONE_OVER.finditer(text)]


def percentages(text: str) -> Iterator[Multiple]:
    """`25 %`, and a quarter or a half as a percentage."""
    for match in _SHARE.finditer(fold(text)):
        yield Multiple(Decimal(match[2] or _look_up(_SHARES, match[1])), *match.span(match.lastindex or 0))


def _look_up(spellings: dict[str, int], word: str) -> int:
    return next(number for spelling, number in spellings.items() if re.fullmatch(spelling, word))
