"""What the ink of a word shows by its shape alone, where readers are apt to err together."""

import re
from enum import Enum, auto

import numpy as np

from extractor.read.scan.pixels import LETTER, PAPER, Numbers, Pixels, find_blots, ink_of, inked_columns, runs
from extractor.read.scan.words.spans import WordSpan

_THICKEST_SERIF = 0.155  # in heights of a capital
_TALLEST_SMALL_LETTER = 0.86
_WIDEST_DIGIT = 0.77
_FOOT_OF_ONE = 0.185  # in some fonts as heavy as a small dot
_DIGITS_ONLY = re.compile(r"\d[\d ]*\d[.,;:]?")
_SYMBOL_WITHOUT_DOT = re.compile(r"[A-Z]{1,2}-\d\d[A-Z_\d]*[.,;:]?")


class LowMark(Enum):
    DOT = auto()
    COMMA = auto()  # it hangs below the line


def _ink(span: WordSpan) -> tuple[Pixels, Numbers, Numbers]:
    """The word's ink, and for each column how high above the baseline its ink begins and ends."""
    strip = span.strip
    ink = ink_of(strip.picture[:, span.left : span.right])
    heights = (strip.baseline - np.arange(len(ink)))[:, None] / strip.rise
    return ink, np.where(ink, heights, np.inf).min(axis=0), np.where(ink, heights, -np.inf).max(axis=0)


def low_mark(span: WordSpan) -> LowMark | None:
    """The mark that stands at the foot of a number, between two of its digits."""
    _, lowest, highest = _ink(span)
    rise = span.strip.rise
    tall = np.flatnonzero(highest > 0.6)
    if not len(tall):
        return None
    inner = slice(tall[0] + round(0.3 * rise), max(tall[-1] - round(0.3 * rise), 0))
    foot = np.clip(np.percentile(lowest[tall], 25), -0.05, 0.1)
    if np.count_nonzero(lowest[inner] < foot - 0.11) >= 2:
        return LowMark.COMMA
    thinnest = _FOOT_OF_ONE if re.search(r"1\d", span.text) else _THICKEST_SERIF
    return None if dot_position(span, thinnest) is None else LowMark.DOT


def dot_position(span: WordSpan, thinnest: float = _THICKEST_SERIF) -> float | None:
    """How far along a number a dot stands between its digits, even one that has run into them."""
    _, lowest, highest = _ink(span)
    tall = np.flatnonzero(highest > 0.6)
    strip = span.strip
    foot = strip.picture[round(strip.baseline - 0.36 * strip.rise) :, span.left : span.right]
    thickness = (PAPER - foot).sum(axis=0) / PAPER / strip.rise
    dotted = runs((thickness > thinnest) & (highest < 0.36) & (lowest < 0.1))
    for start, end in dotted if len(tall) else ():
        if end - start >= 2 and tall[0] < start and end <= tall[-1]:
            return float(((start + end) / 2 - tall[0]) / (tall[-1] - tall[0]))
    return None


def may_have_lost_comma(span: WordSpan) -> bool:
    """Whether a number read as whole has a low mark, or room for one, between its digits."""
    if _SYMBOL_WITHOUT_DOT.fullmatch(span.text):
        return dot_position(span) is not None
    if not _DIGITS_ONLY.fullmatch(span.text):
        return False
    mark = low_mark(span)
    is_suspect = mark is LowMark.DOT or _has_room_for_comma(span)
    return mark is LowMark.COMMA or (is_suspect and not _is_close_set_after_one(span))


def _is_close_set_after_one(span: WordSpan) -> bool:
    """A bold 1 has a foot as heavy as a dot. With a comma, digits would stand 1.8 of their widths apart."""
    digits, pieces = re.findall(r"\d", span.text), _digit_places(span)
    if len(pieces) != len(digits) or "1" not in digits[:-1] or set(digits) == {"1"}:
        return False
    pitches = np.diff(pieces.mean(axis=1))
    pitches = np.delete(pitches, -3) if re.search(r"\d \d{3}\W?$", span.text) else pitches
    return bool(pitches.max() < 1.5 * np.diff(pieces).max())


def count_digits(span: WordSpan) -> int:
    return int(np.count_nonzero(np.diff(_digit_places(span)) >= 0.12))


def _digit_places(span: WordSpan) -> Numbers:
    """Where each digit begins and ends above the commas and serifs, in heights of a capital."""
    strip = span.strip
    places: list[list[float]] = []
    for start, end in runs(inked_columns(_ink(span)[0][: round(strip.baseline - 0.3 * strip.rise)])) / strip.rise:
        if places and end - places[-1][0] <= _WIDEST_DIGIT:  # faint print breaks a 0 in two
            places[-1][1] = end
        else:
            places.append([start, end])
    return np.array(places).reshape(-1, 2)


def _has_room_for_comma(span: WordSpan) -> bool:
    """Digits stand at an even pitch. Only the space before the last three may be wider."""
    digits, pieces = span.text.rstrip(".,;:"), _digit_places(span)
    if not digits.isdigit() or len(pieces) < 2:
        return False
    if len(pieces) != len(digits):
        return bool((pieces[1:, 0] - pieces[:-1, 1]).max() > (0.62 if "1" in digits else 0.42))
    pitches = np.diff(pieces.mean(axis=1))
    wide = (pitches > 1.02) & (pitches > (1.2 * pitches.min() if len(pitches) > 1 else 0))
    return bool(wide.any() and not (len(digits) > 3 and wide[-3] and wide.sum() == 1))


def has_raised_ink(span: WordSpan, height: float = 0.35) -> bool:
    """Whether something the size of a raised digit stands in a word, or right after it."""
    strip = span.strip
    blots = find_blots(ink_of(strip.picture[:, span.left : span.right + round(0.5 * strip.rise)]))
    return bool(((blots.height >= height * strip.rise) & (blots.bottom < strip.baseline - 0.24 * strip.rise)).any())


def is_crossed(span: WordSpan) -> bool:
    """Whether a stroke runs out of a number, above or below, further than any digit or comma reaches."""
    strip = span.strip
    blots = find_blots(_ink(span)[0])
    within = (blots.top < strip.baseline - 0.1 * strip.rise) & (blots.bottom > strip.baseline - 0.7 * strip.rise)
    beyond = (blots.top < strip.baseline - 1.35 * strip.rise) | (blots.bottom > strip.baseline + 0.45 * strip.rise)
    return bool((within & beyond).any())


def has_underscore(span: WordSpan) -> bool:
    _, lowest, highest = _ink(span)
    return bool(np.diff(runs(np.isfinite(lowest) & (highest < 0.02))).max(initial=0) >= 0.2 * span.strip.rise)


def is_lower_case(span: WordSpan) -> bool:
    return bool(_ink(span)[2].max() < _TALLEST_SMALL_LETTER)


def small_characters(span: WordSpan) -> list[bool]:
    """For each character that stands on the line, whether it is only as tall as a small letter."""
    strip = span.strip
    blots = find_blots(_ink(span)[0])
    standing = np.flatnonzero((blots.height > 0.5 * strip.rise) & (blots.bottom > strip.baseline - 0.2 * strip.rise))
    heads = (strip.baseline - blots.top[standing[np.argsort(blots.across[standing])]]) / strip.rise
    return [bool(head < _TALLEST_SMALL_LETTER) for head in heads]


def before_lowered_capitals(span: WordSpan) -> list[bool] | None:
    """For a word that ends in a subscript of capitals: whether each letter before that is a small one."""
    blots = find_blots(_ink(span)[0])
    letters = np.flatnonzero(blots.height > 0.35 * blots.height.max())
    letters = letters[np.argsort(blots.across[letters])]
    if len(letters) < 2:
        return None
    capital = blots.height[letters[0]]
    drops, heights = (blots.bottom[letters] - blots.bottom[letters[0]]) / capital, blots.height[letters] / capital
    is_lowered = (drops > 0.06) & (heights > 0.53) & (heights < 0.8)
    first = int(is_lowered.argmax())
    return [bool(height < _TALLEST_SMALL_LETTER) for height in heights[:first]] if is_lowered[first:].all() else None


def gaps(span: WordSpan) -> Numbers:
    """The width of each gap between a word's characters, in heights of a capital. A comma counts as a character."""
    pieces = runs(inked_columns(_ink(span)[0][: round(span.strip.baseline)]))
    return np.asarray((pieces[1:, 0] - pieces[:-1, 1]) / span.strip.rise)


def gap_after_comma(span: WordSpan) -> float:
    """How much further the first comma stands from the middle of the next digit than of the last, in capitals."""
    _, lowest, highest = _ink(span)
    digits = runs(highest > 0.45) / span.strip.rise
    tail = np.flatnonzero((highest < 0.36) & (lowest < -0.08)) / span.strip.rise
    if len(digits) < 2 or not len(tail := tail[(tail > digits[0, 1]) & (tail < digits[-1, 0])]):
        return 0
    before, after = digits[digits[:, 1] <= tail[0]][-1], digits[digits[:, 0] > tail[0]][0]
    comma = tail[tail < after[0]].mean()
    half_before, half_after = (min(end - start, _WIDEST_DIGIT) / 2 for start, end in (before, after))
    return float((after[0] + half_after - comma) - (comma - before[1] + half_before))


def count_strokes(span: WordSpan) -> int:
    """How many upright strokes a word is made of. None at all, if it has anything else."""
    strip = span.strip
    middle = _ink(span)[0][round(strip.baseline - 0.7 * strip.rise) : round(strip.baseline - 0.3 * strip.rise)]
    strokes = runs(inked_columns(middle))
    are_upright = all(
        middle[:, start:end].any(axis=1).all() and end - start < 0.3 * strip.rise for start, end in strokes
    )
    return len(strokes) if are_upright else 0


def begins_with_section_sign(span: WordSpan) -> bool:
    """Whether a line's first character is as narrow as a digit, and reaches further down than the next."""
    blots = find_blots(ink_of(span.strip.picture))
    characters = np.flatnonzero(blots.height > 0.6 * blots.height.max())
    if len(characters) < 2:
        return False
    sign, digit = characters[np.argsort(blots.left[characters])[:2]]
    hangs = blots.bottom[sign] - blots.bottom[digit] >= 0.1 * blots.height[digit]
    return bool(
        hangs
        and blots.height[sign] > 1.08 * blots.height[digit]
        and 0.3 < blots.width[sign] / blots.height[sign] < 0.65
    )


def is_slash(span: WordSpan) -> bool:
    """Whether the ink is one even stroke that leans, with no flag or bar at its head."""
    ink = _ink(span)[0]
    ink = ink[ink.any(axis=1)]
    if len(ink) < 0.8 * span.strip.rise:
        return False
    widths, starts = ink.sum(axis=1), ink.argmax(axis=1)
    return bool(widths.max() <= np.median(widths) + 1 and starts[1] - starts[-2] > 0.18 * len(ink))


def is_one_small_letter(span: WordSpan) -> bool:
    blots = find_blots(_ink(span)[0])
    width, height = span.right - span.left, blots.height.max()
    return bool(0.6 * height <= width <= 1.4 * height and height < 1.25 * LETTER)
