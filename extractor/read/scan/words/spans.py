"""A word's place on its strip, with the readings that it collects."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

import cv2
import numpy as np

from extractor.model import Reading
from extractor.read.page import Trust
from extractor.read.scan.pixels import PAPER, Numbers, PixelRect, Pixels, ink_of, inked_columns, runs
from extractor.read.scan.reader import Deadline, Guess, Reader
from extractor.read.scan.survey.strips import Strip


class Look(NamedTuple):
    """One way to crop and scale print for a reader. Margins are in heights of a capital."""

    name: str
    above: float
    below: float
    stretch: float
    blur: float = 0
    side: int = 0  # pixels of paper at each end


@dataclass(eq=False)
class WordSpan:
    strip: Strip
    left: int  # in the strip's picture
    right: int
    text: str
    confidence: float
    trust: Trust = Trust.SINGLE
    readings: list[Reading] = field(default_factory=list)
    separator_in_doubt: bool = False  # the digits are agreed, but not whether a comma or a dot parts them
    is_struck: bool = False

    @property
    def is_covered(self) -> bool:
        return bool(self.strip.covered[self.left : self.right].any())

    @property
    def rect(self) -> PixelRect:
        """On the sheet."""
        strip = self.strip
        baseline = strip.chain.baseline_at(strip.left + (self.left + self.right) / 2)
        top, bottom = round(baseline - 1.1 * strip.rise), round(baseline + 0.3 * strip.rise)
        return PixelRect(strip.left + self.left, top, strip.left + self.right, bottom)


# Readers take time in line with a picture's width, and lose nothing on prose that is a little narrowed.
_PROSE = Look("", 1.45, 0.5, 0.85, 0.03)
PLAIN = Look("", 1.3, 0.45, 1.0, 0.03)
_LONG_STRIP = 16  # heights of a capital
_TAB = 0.8  # likewise
_DASHES = frozenset("-–—")
_PLAIN_LETTERS = re.compile(r"[^\W\d_][a-ząćęłńóśźż]+[.,;:]?")
_LETTER_WIDTHS = {
    **dict.fromkeys("iljłIJ.,:;!|'`()[]/", 0.55),
    **dict.fromkeys('tfr-"„”*', 0.72),
    **dict.fromkeys("mwMW%—", 1.6),
}


def view(strip: Strip, left: int, right: int, look: Look, reader: Reader) -> Pixels:
    top, bottom = round(strip.baseline - look.above * strip.rise), round(strip.baseline + look.below * strip.rise)
    part = strip.picture[max(top, 0) : bottom, left:right]
    part = _framed(part, max(-top, 0), max(bottom - len(strip.picture), 0), 2 * (left > 0) + look.side)
    if look.blur:
        part = cv2.GaussianBlur(part, (0, 0), look.blur * strip.rise)
    scale = reader.height / len(part)
    size = (max(round(part.shape[1] * look.stretch * scale), 4), reader.height)
    part = cv2.resize(part, size, interpolation=cv2.INTER_AREA if scale < 1 else cv2.INTER_LINEAR)
    return _framed(part, 0, 0, reader.margin)


def _framed(part: Pixels, above: int, below: int, side: int) -> Pixels:
    return cv2.copyMakeBorder(part, above, below, side, side, cv2.BORDER_CONSTANT, value=(PAPER,))


def read_parts(parts: Sequence[tuple[Strip, int, int]], reader: Reader, deadline: Deadline) -> list[list[WordSpan]]:
    """The first reading of each strip between two columns. Ink that gave nothing is a span without text."""
    pictures = [
        view(strip, left, right, _PROSE if right - left > _LONG_STRIP * strip.rise else PLAIN, reader)
        for strip, left, right in parts
    ]
    found = []
    for (strip, left, right), guesses in zip(parts, reader.read(pictures, deadline), strict=True):
        written_out = [guess for guess in guesses if guess.text != "_"]  # Tesseract's way with a wide space
        found.append(_place(strip, left, right, written_out or guesses or [Guess("", 0)]))
        for span in found[-1]:
            span.readings.append(Reading(reader=reader.name, text=span.text))
    return found


def read_strips(strips: Sequence[Strip], reader: Reader, deadline: Deadline) -> dict[Strip, list[WordSpan]]:
    """A lone dash is known by its shape."""
    written = [strip for strip in strips if not strip.is_dash]
    dashes = {strip: [WordSpan(strip, 0, strip.width, "–", 1, Trust.AGREED)] for strip in strips if strip.is_dash}
    read = read_parts([(strip, 0, strip.width) for strip in written], reader, deadline)
    return dashes | dict(zip(written, read, strict=True))


def _place(strip: Strip, left: int, right: int, guesses: list[Guess]) -> list[WordSpan]:
    """Readers say only roughly where words lie, so they are fitted to the gaps in the ink."""
    top, bottom = round(strip.baseline - 1.2 * strip.rise), round(strip.baseline + 0.1 * strip.rise)
    inked = inked_columns(ink_of(strip.picture[max(top, 0) : bottom, left:right]))
    pieces = left + (runs(inked) if inked.any() else np.array([[0, len(inked)]]))
    if len(pieces) < len(guesses) or strip.covered.any():
        pieces = _chopped(pieces, max(int(strip.rise / 2), 1) if len(pieces) >= len(guesses) else 2)
    if len(pieces) < len(guesses):
        guesses = [Guess("".join(guess.text for guess in guesses), 0)]
    guesses = [
        guess._replace(text=re.sub(r"^\$(?=\d|$)", "§", guess.text)) for guess in guesses
    ]  # neither reader has §
    spans = _fitted(strip, pieces, guesses)
    real = [guess for guess, span in zip(guesses, spans, strict=True) if not _is_imagined_dash(span, spans)]
    if real and len(real) < len(guesses):
        spans = _fitted(strip, pieces, real)
    return spans if strip.covered.any() else _with_missed_spaces(spans, pieces)


def _fitted(strip: Strip, pieces: Numbers, guesses: list[Guess]) -> list[WordSpan]:
    widths = np.array([sum(map(_letter_width, guess.text)) or 1 for guess in guesses])
    return [
        WordSpan(strip, int(pieces[first, 0]), int(pieces[last - 1, 1]), *guess)
        for guess, (first, last) in zip(guesses, pairwise(_fit(pieces, widths, strip.rise)), strict=True)
    ]


def _is_imagined_dash(span: WordSpan, line: list[WordSpan]) -> bool:
    """Tesseract sees one in the tab after a clause's number. It is then fitted to a letter."""
    if span.text not in _DASHES:
        return False
    strip = span.strip
    inked_rows = np.count_nonzero(ink_of(strip.picture[:, span.left : span.right]).any(axis=1))
    neighbours = line[max(line.index(span) - 1, 0) :][:3]
    has_wide_gap = any(other.left - one.right > _TAB * strip.rise for one, other in pairwise(neighbours))
    return has_wide_gap and bool(inked_rows > 0.45 * strip.rise)


def _with_missed_spaces(spans: list[WordSpan], pieces: Numbers) -> list[WordSpan]:
    """Parts two words that were read as one, where the ink has a gap as wide as the line's other spaces."""
    if len(spans) < 3:
        return spans
    space = max(0.85 * np.median([other.left - one.right for one, other in pairwise(spans)]), 0.3 * spans[0].strip.rise)
    gaps = [
        (int(end), int(start)) for end, start in zip(pieces[:-1, 1], pieces[1:, 0], strict=True) if start - end >= space
    ]
    parted = []
    for span in spans:
        inner = [gap for gap in gaps if span.left < gap[0] and gap[1] < span.right]
        if len(inner) != 1 or not _PLAIN_LETTERS.fullmatch(span.text):
            parted.append(span)
            continue
        ((end, start),) = inner
        reached = np.cumsum([_letter_width(letter) for letter in span.text])
        share = (end - span.left) / (span.right - span.left - (start - end))
        at = int(np.argmin(np.abs(reached[:-1] - share * reached[-1]))) + 1
        parted.append(WordSpan(span.strip, span.left, end, span.text[:at], span.confidence))
        parted.append(WordSpan(span.strip, start, span.right, span.text[at:], span.confidence))
    return parted


def _letter_width(letter: str) -> float:
    return _LETTER_WIDTHS.get(letter, 1.3 if letter.isupper() else 1.0)


def _chopped(pieces: Numbers, step: int) -> Numbers:
    return np.array([(at, min(at + step, end)) for start, end in pieces for at in range(start, end, step)])


def _fit(pieces: Numbers, widths: Numbers, rise: float) -> list[int]:
    """The piece with which each word begins, so that words part at wide gaps and are as wide as their letters."""
    if len(widths) == 1:
        return [0, len(pieces)]
    gaps = np.append(pieces[1:, 0] - pieces[:-1, 1], 0)
    unit = (pieces[-1, 1] - pieces[0, 0] - np.sort(gaps)[1 - len(widths) :].sum()) / widths.sum()
    reward = 10 * np.minimum(gaps / rise, 0.8)
    extent = (pieces[:, 1] - pieces[:, :1]).astype(np.float32)  # from the start of one piece to the end of another
    extent[extent <= 0] = np.inf
    cost = np.full(len(pieces) + 1, np.inf)
    cost[0] = 0
    starts = []
    for width in widths:
        total = cost[:-1, None] + np.abs(extent / unit - width) * (2.5 / np.sqrt(width + 1))
        starts.append(total.argmin(axis=0))
        cost[0], cost[1:] = np.inf, total.min(axis=0) - reward
    bounds = [len(pieces)]
    for start in reversed(starts):
        bounds.append(int(start[bounds[-1] - 1]))
    return bounds[::-1]
