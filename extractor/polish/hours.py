"""Hours of the day: `6⁰⁰ - 13⁰⁰`, `22:00–6:00`, `od godz. 6.00 do godz. 13.00`."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from extractor.polish.text import fold

_TIME = r"([01]?[0-9]|2[0-4])(?: ?[:.]? ?([03]0|[⁰³]⁰))?"
_UNTIL = r"(?: ?[-÷] ?| do (?:godz\S* )?)"
_NOT_HOURS = r"(?![0-9]|[,.][0-9]| ?(?:k[wv]|dni|mies|sty|lut|mar|kwi|maj|cze|lip|sie|wrz|paz|lis|gru))"
_STRETCH = re.compile(rf"(?<![a-z0-9])(?<![0-9][.,:]){_TIME}{_UNTIL}{_TIME}{_NOT_HOURS}")
_WORD = re.compile("[a-z]{3}")
_LOWERED = str.maketrans("⁰³", "03")


@dataclass(frozen=True, slots=True)
class Hours:
    text: str  # such as 06:00-13:00
    start: int
    end: int


def find_hours(text: str) -> Iterator[Hours]:
    """Bare numbers are hours only in a text that speaks of hours, or has no words."""
    folded = fold(text)
    may_be_bare = "godz" in folded or not _WORD.search(folded)
    for match in _STRETCH.finditer(folded):
        if may_be_bare or (match[2] and match[4]):
            yield Hours(f"{_clock(match[1], match[2])}-{_clock(match[3], match[4])}", *match.span())


def _clock(hour: str, minutes: str | None) -> str:
    return f"{int(hour):02}:{(minutes or '00').translate(_LOWERED)}"
