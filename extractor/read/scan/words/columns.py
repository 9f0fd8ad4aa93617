"""Holds each figure of a table against the others in its column, whose shape it should share."""

import re
from collections import Counter

from extractor.read.page import Trust
from extractor.read.scan.pixels import LETTER
from extractor.read.scan.words.agreement import with_separator
from extractor.read.scan.words.spans import WordSpan

_FIGURE = re.compile(r"(\d+)(?:([.,])(\d+))?")
_REACH = 16 * LETTER  # up and down the column


def check_columns(spans: list[WordSpan]) -> None:
    figures = [(span, span.rect, match) for span in spans if (match := _FIGURE.fullmatch(span.text.replace(" ", "")))]
    decimals = [(rect, match) for span, rect, match in figures if span.trust is Trust.AGREED and match[2] == ","]
    for span, rect, match in figures:
        if match[2] == "," and not span.separator_in_doubt:
            continue
        shapes = Counter(
            (len(other[1]), len(other[3]))
            for place, other in decimals
            if place.left < rect.right and rect.left < place.right and abs(place.top - rect.top) < _REACH
        )
        if match[2]:
            _take_comma(span, sum(count for (_, places), count in shapes.items() if places == len(match[3])))
        elif span.trust is Trust.AGREED and shapes.total() >= 2 and _has_their_digits(match[1], shapes):
            span.trust = Trust.DISPUTED


def _take_comma(span: WordSpan, alike: int) -> None:
    """Among figures with as many places after a comma, a dot is a comma that has lost its tail."""
    if alike and span.trust is Trust.AGREED:
        span.text = with_separator(span.text, ",")
    elif alike and span.separator_in_doubt and span.trust is Trust.DISPUTED:
        span.text, span.trust = with_separator(span.text, ","), Trust.AGREED


def _has_their_digits(digits: str, shapes: Counter[tuple[int, int]]) -> bool:
    """A whole number with as many digits as its neighbours have on both sides of the comma may have lost one."""
    return any(len(digits) >= whole + places for whole, places in shapes)
