"""Physical measures and percentages, which are never money: `0,5 MPa`, `–5 °C`, `0,2 % mol`, `720 godzin`."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from extractor.model import Unit
from extractor.polish.numbers import NUMBER
from extractor.polish.text import fold
from extractor.polish.units import UnitMention

MPA, KPA, CELSIUS, KELVIN, PERCENT, HOUR, DAY = map(Unit, ("MPa", "kPa", "°C", "K", "%", "h", "day"))

_SPELLINGS = {
    MPA: r"mpa",
    KPA: r"kpa",
    CELSIUS: r"(?:[°º⁰˚o] ?|st\. ?|stopni\w* )c(?:elsjusza)?",
    KELVIN: r"k",
    PERCENT: r"%|proc\.|procent\w*",
    HOUR: r"h|godz\w*",
    Unit.KW: r"kw",
    DAY: r"dob\w?|dni\w*",
}
_ANY = "(?:" + "|".join(f"({spelling})" for spelling in _SPELLINGS.values()) + ")"
_AFTER_NUMBER = re.compile(rf" ?\[?{_ANY}(?:(?<=%)|(?![a-z]))")
_ALONE = re.compile(rf"(?:^|(?<=[\[(])|(?<=\bw )){_ANY}(?= ?[\])]|$|(?<=%))")
_NUMBER = re.compile(rf"(?<![^\W\d_]){NUMBER}")
# A dash with a space after it is punctuation, and one after a digit is a range.
_MINUS = re.compile(r"(?<![0-9])(?:-|minus )$")


@dataclass(frozen=True, slots=True)
class Measure:
    start: int  # of the number, after its sign
    end: int
    unit: Unit | None
    after: int  # where it ends, with its unit
    sign_start: int | None = None  # of its minus


def measure_after(folded: str, position: int) -> UnitMention | None:
    """The unit that stands right after a number."""
    match = _AFTER_NUMBER.match(folded, position)
    return _mention(match) if match else None


def units_named(text: str) -> list[Unit]:
    """The units that stand alone, as in a heading: `Ciśnienie [MPa]`."""
    return [unit for match in _ALONE.finditer(fold(text)) if (unit := _mention(match).unit)]


def find_measures(text: str) -> Iterator[Measure]:
    """Every number, with its unit where that is one of these."""
    folded = fold(text)
    for number in _NUMBER.finditer(folded):
        start, end = number.span()
        unit = measure_after(folded, end)
        minus = _MINUS.search(folded, max(0, start - 7), start)
        sign_start = minus.start() if minus else None
        yield Measure(start, end, unit.unit if unit else None, unit.end if unit else end, sign_start)


def _mention(match: re.Match[str]) -> UnitMention:
    return UnitMention(list(_SPELLINGS)[(match.lastindex or 1) - 1], *match.span())
