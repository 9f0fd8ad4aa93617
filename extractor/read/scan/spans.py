"""A word's place on its strip, with the readings that it collects."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

import cv2
import numpy as np

from extractor.model import Reading
from extractor.read.page import Trust
from extractor.read.scan.pixels import PAPER, Numbers, Pixels, Rect, ink_of, runs
from extractor.read.scan.reader import Deadline, Reader, Token
from extractor.read.scan.strips import Strip


class Look(NamedTuple):
    """One way to crop and scale print for a reader. Margins are in heights of a capital."""

    name: str
    above: float
    below: float
    side: float
    stretch: float
    blur: float = 0


@dataclass(eq=False)
class Span:
    strip: Strip
    left: int  # in the strip's picture
    right: int
    text: str
    confidence: float
    trust: Trust = Trust.SINGLE
    readings: list[Reading] = field(default_factory=list)

    @property
    def rect(self) -> Rect:
        """On the sheet."""
        strip = self.strip
        baseline = strip.chain.baseline_at(strip.left + (self.left + self.right) / 2)
        top, bottom = round(baseline - 1.1 * strip.rise), round(baseline + 0.3 * strip.rise)
        return Rect(strip.left + self.left, top, strip.left + self.right, bottom)


# Readers take time in line with a picture's width, and lose nothing on prose that is a little narrowed.
_PROSE = Look("", 1.4, 0.5, 0.4, 0.8)
_SHORT = Look("", 1.4, 0.5, 0.4, 1.0)
_LONG_STRIP = 20  # heights of a capital


def view(strip: Strip, left: int, right: int, look: Look, height: int) -> Pixels:
    top, bottom = round(strip.baseline - look.above * strip.rise), round(strip.baseline + look.below * strip.rise)
    side = round(look.side * strip.rise)
    part = strip.picture[max(top, 0) : bottom, left:right]
    margins = (max(-top, 0), max(bottom - len(strip.picture), 0), side, side)
    part = cv2.copyMakeBorder(part, *margins, cv2.BORDER_CONSTANT, value=(PAPER,))
    if look.blur:
        part = cv2.GaussianBlur(part, (0, 0), look.blur * strip.rise)
    width = max(round(part.shape[1] * look.stretch * height / len(part)), height // 2)
    return cv2.resize(part, (width, height), interpolation=cv2.INTER_AREA if height < len(part) else cv2.INTER_LINEAR)


def read_strips(strips: Sequence[Strip], reader: Reader, deadline: Deadline) -> dict[Strip, list[Span]]:
    """The first reading. Ink in which the reader saw nothing becomes one span without text."""
    written = [strip for strip in strips if not strip.is_dash]
    looks = [_PROSE if strip.picture.shape[1] > _LONG_STRIP * strip.rise else _SHORT for strip in written]
    pictures = [
        view(strip, 0, strip.picture.shape[1], look, reader.height) for strip, look in zip(written, looks, strict=True)
    ]
    spans = {strip: [Span(strip, 0, strip.picture.shape[1], "–", 1, Trust.AGREED)] for strip in strips if strip.is_dash}
    for strip, look, tokens in zip(written, looks, reader.read(pictures, deadline), strict=True):
        spans[strip] = _place(strip, tokens or [Token("", 0, 1, 0)], round(look.side * strip.rise))
        for span in spans[strip]:
            span.readings.append(Reading(reader=reader.name, text=span.text))
    return spans


def inked_columns(strip: Strip) -> Numbers:
    top, bottom = round(strip.baseline - 1.2 * strip.rise), round(strip.baseline + 0.15 * strip.rise)
    return np.asarray(ink_of(strip.picture[max(top, 0) : bottom]).any(axis=0))


def _place(strip: Strip, tokens: list[Token], margin: int) -> list[Span]:
    """Readers say only roughly where words lie, so the strip is parted at the best gap near each boundary."""
    inked = inked_columns(strip)
    width = len(inked)
    gaps = runs(~inked)
    gaps = gaps[(gaps[:, 0] > 0) & (gaps[:, 1] < width)]
    cuts = [0]
    for before, after in pairwise(tokens):
        start, end = sorted(edge * (width + 2 * margin) - margin for edge in (before.right, after.left))
        distance = np.maximum(np.maximum(gaps[:, 0] - end, start - gaps[:, 1]), 0)
        merit = np.minimum(gaps[:, 1] - gaps[:, 0], strip.rise) - 0.3 * distance
        usable = np.flatnonzero((gaps[:, 0] > cuts[-1]) & (distance < 1.5 * strip.rise))
        cut = gaps[usable[np.argmax(merit[usable])]].mean() if len(usable) else (start + end) / 2
        cuts.append(min(max(int(cut), cuts[-1] + 1), width - 1))
    spans = []
    for token, (start, end) in zip(tokens, pairwise([*cuts, width]), strict=True):
        columns = np.flatnonzero(inked[start:end]) + start
        left, right = (int(columns[0]), int(columns[-1]) + 1) if len(columns) else (start, max(end, start + 1))
        spans.append(Span(strip, left, right, token.text, token.confidence))
    return spans
