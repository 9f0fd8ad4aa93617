"""Finds the words that a line runs through."""

import re

import cv2
import numpy as np

from extractor.read.scan.pixels import LETTER, Numbers, PixelRect, Pixels, block, ink_of, inked_columns, runs
from extractor.read.scan.survey.strips import Strip
from extractor.read.scan.words.spans import WordSpan

# In heights of a capital.
_BAND = (0.32, 0.6)  # above the baseline: where a line through the text runs
_SHORTEST_STROKE = 1.3
_SHORTEST_IN_WORDS = 3.5
_THICKEST_STROKE = 0.22

_LEGIBLE = 0.3  # a confidence
_LEAST_BARE = 0.025  # of a stroke
_HAS_OWN_BAR = re.compile(r"[4AH+]{2,}[.,;:)]?")
_DECIMAL = re.compile(r"\d[,.]\d")


def mark_struck_words(grey: Pixels, strip: Strip, spans: list[WordSpan]) -> None:
    """`grey` is the sheet with its rules, since a long stroke is erased as one."""
    line = PixelRect(strip.left, round(strip.chain.baseline - strip.rise), strip.right, round(strip.chain.baseline))
    margin = min(2 * LETTER, line.left)
    ink = ink_of(line.grown(margin, 0).of(grey))
    if strip.is_dash or strip.of_stamp or len(ink) < LETTER // 2:
        return
    for start, end in _strokes(ink, strip.rise) - margin:
        if start <= -margin + 1 and end >= strip.width + margin - 1:  # a fold or a streak, which runs on past the text
            continue
        for span in spans:
            is_under = min(end, span.right) - max(start, span.left) >= 0.85 * (span.right - span.left)
            if is_under and not span.is_covered and not _may_be_own_ink(span, (end - start) / strip.rise):
                span.is_struck = True


def _may_be_own_ink(span: WordSpan, length: float) -> bool:
    """The bars of `44` line up, and so may the bowls of a short word in heavy print, which still reads well."""
    is_plain_word = span.text.rstrip(".,;:").isalpha() and span.confidence > _LEGIBLE
    return bool(_HAS_OWN_BAR.fullmatch(span.text)) or (is_plain_word and length < _SHORTEST_IN_WORDS)


def _strokes(ink: Pixels, rise: float) -> Numbers:
    """Where each level stroke begins and ends that has letters on it, and shows by itself between them."""
    low, high = (len(ink) - round(share * rise) for share in _BAND)
    band = cv2.dilate(ink[max(high, 0) : low], block(1, 2))
    length = block(round(_SHORTEST_STROKE * rise) | 1, 1)
    level = cv2.morphologyEx(band, cv2.MORPH_OPEN, length, borderType=cv2.BORDER_CONSTANT, borderValue=(0,))
    if not level.any():
        return np.empty((0, 2), int)
    is_bare = ink.sum(axis=0) <= _THICKEST_STROKE * rise
    is_lettered = inked_columns(ink[: max(high, 1) + 1]) | inked_columns(ink[low + 1 :])
    found = []
    for start, end in runs(inked_columns(level)):
        gaps = [
            gap for gap in runs(is_bare[start:end] & ~is_lettered[start:end]) if gap[0] > 0 and gap[1] < end - start
        ]
        # Letters that touch are joined by a pixel here and there. A stroke bridges every gap between them.
        bare = sum(stop - first for first, stop in gaps)
        is_regular = len(gaps) >= (end - start) / (2.5 * rise) and bare >= _LEAST_BARE * (end - start)
        if is_regular and is_lettered[start:end].mean() > 0.55:
            found.append((start, end))
    return np.array(found, int).reshape(-1, 2)


def is_struck_by_hand(span: WordSpan) -> bool:
    """There is always paper above a decimal comma, unless a stroke at any slant runs through the figure."""
    strip = span.strip
    top, bottom = (round(strip.baseline - share * strip.rise) for share in (1.0, 0.1))
    above_foot = round(strip.baseline - 0.3 * strip.rise)
    whole = inked_columns(ink_of(strip.picture[max(top, 0) : bottom, span.left : span.right]))
    upper = inked_columns(ink_of(strip.picture[max(top, 0) : above_foot, span.left : span.right]))
    return bool(_DECIMAL.search(span.text) and whole.all() and upper.mean() > 0.97)
