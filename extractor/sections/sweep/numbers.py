"""Every number in a text, with what its plain surroundings make of it."""

import re
import tomllib
from collections.abc import Iterator
from dataclasses import dataclass
from enum import Enum, auto
from pathlib import Path

from extractor.layout.span import Span

KNOWLEDGE = tomllib.loads(Path(__file__).with_name("numbers.toml").read_text("utf-8"))
_SIGNS = {name: re.compile(pattern) for name, pattern in KNOWLEDGE["signs"].items()}
_NOT_CHARGED = [re.compile(entry["pattern"]) for entry in KNOWLEDGE["not_charged"].values()]
_HARMLESS = [re.compile(entry["pattern"]) for entry in KNOWLEDGE["harmless"].values()]

# Digits with their separators and footnote mark, and whatever OCR has put among them.
_SLIP = "[OoQlISB§¢#&!|?]"
_NUMBER = re.compile(
    rf"(?:(?<![\w,.]){_SLIP}(?=,?[0-9]))?"
    r"(?:(?<![\w,.-])[0-9]{1,3}(?:(?:\. ?| )[0-9]{3})+(?![0-9])|(?:[0-9]|(?=,[0-9])(?<=[OoQlI])))"
    rf"(?:[.,/]?[0-9]|[.,]?{_SLIP}(?![^\W\dOolI])|, [0-9]{{2,4}}(?= ?(?:z[łlt]|gr)))*(?:[⁰¹²³⁴-⁹*]+[)⁾]?)?"
)
_FINE_DECIMALS = re.compile(r"^[^,]*,[^,]{2,7}$|^[0-9]+\.[0-9]{4}$")
_FRACTION = re.compile(r"[0-9]/[0-9]+")
_COMPARISONS = ("<", ">", "≤", "≥")
_LOOK_BACK = 130


class Nature(Enum):
    MONEY = auto()  # a currency follows it
    SUM = auto()  # it has the grosze of one, or is announced as one
    FACTOR = auto()  # it has decimals, and is announced as a ratio
    BOUND = auto()  # a measure after a comparison
    MEASURE = auto()  # of energy, length, pressure or the like, or a share
    UNCHARGED = auto()  # money, such as the share capital on a stamp
    BARE = auto()


@dataclass(frozen=True)
class PrintedNumber:
    span: Span
    start: int
    end: int
    nature: Nature


def numbers_in(text: Span) -> Iterator[PrintedNumber]:
    """All but the harmless ones: dates, citations, clause numbers, counts of days and so on."""
    folded = text.folded
    matches = list(_NUMBER.finditer(text.text))
    harmless = _harmless_places(folded) if matches else set()
    for match in matches:
        start, end = match.span()
        before = folded[max(0, start - _LOOK_BACK) : start]
        nature = _nature(match[0], before, folded[end : end + _LOOK_BACK])
        is_harmless = harmless.issuperset(at for at in range(start, end) if folded[at] in "0123456789")
        if nature is Nature.MONEY or not is_harmless:
            yield PrintedNumber(text.cut(start, end), start, end, nature)
    yield from _sums_in_words(text)


def names_unit(text: Span) -> bool:
    return bool(_SIGNS["unit"].search(text.folded))


def _harmless_places(folded: str) -> set[int]:
    return {at for pattern in _HARMLESS for match in pattern.finditer(folded) for at in range(*match.span())}


def _nature(printed: str, before: str, after: str) -> Nature:
    if _SIGNS["money"].match(after):
        return Nature.UNCHARGED if any(pattern.search(before) for pattern in _NOT_CHARGED) else Nature.MONEY
    if _SIGNS["measure"].match(after) or _FRACTION.fullmatch(printed):
        return Nature.BOUND if _SIGNS["bounded"].search(before) else Nature.MEASURE
    if _SIGNS["priced"].search(before):
        return Nature.SUM
    if _FINE_DECIMALS.search(printed):
        return Nature.FACTOR if _SIGNS["factor"].search(before) else Nature.SUM
    is_compared = before.rstrip().endswith(_COMPARISONS) or after.lstrip().startswith(_COMPARISONS)
    return Nature.BOUND if is_compared else Nature.BARE


def _sums_in_words(text: Span) -> Iterator[PrintedNumber]:
    for match in _SIGNS["spelled_out"].finditer(text.folded) if "zl" in text.folded else ():
        if not _SIGNS["repeated_in_words"].search(text.folded[max(0, match.start() - _LOOK_BACK) : match.start()]):
            yield PrintedNumber(text.cut(*match.span()), *match.span(), Nature.MONEY)
