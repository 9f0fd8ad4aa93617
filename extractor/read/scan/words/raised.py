"""Raised marks: of footnotes, as in 0,2456¹⁾, and the minutes of 6⁰⁰.

A mark is found by its ink, read by itself, and kept from the readers of its word, who would take it for a digit.
"""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np

from extractor.model import Reading
from extractor.read.page import Trust
from extractor.read.scan.engines import Readers
from extractor.read.scan.pixels import PAPER, Blots, Numbers, PixelRect, find_blots, ink_of, inked_columns, runs
from extractor.read.scan.reader import Deadline
from extractor.read.scan.survey.chains import LetterChain
from extractor.read.scan.survey.strips import Strip
from extractor.read.scan.words.spans import Look, WordSpan, read_parts, view

# In heights of a capital.
_LOWEST_FOOT = 0.24
_LOWEST_BRACKET = 0.1
_HIGHEST_CHARACTER = 1.1
_SMALLEST = 0.3
_TALLEST_QUOTE = 0.42
_FOOT_OF_CUT_DIGIT = 0.34
_WIDEST_RAISED_DIGIT, _WIDEST_DIGIT = 0.52, 0.72
_WITHIN_MARK = 0.4  # the widest gap
_BESIDE_WORD = 1.0
_PUNCTUATION = 0.8

_LOOKS = (
    Look("", 1.4, 0.5, 1.1, 0.03, side=4),
    Look("loose crop", 1.8, 0.8, 1.3, 0.05, side=8),
    Look("", 1.25, 0.4, 1),
)
_MARK = re.compile(r"\(?\d{1,2}\)?(?:,?\d\)?)*|\*{1,3}\)?")
_SLIPS = str.maketrans("lI|!iOo°º¹²³⁴}]J•·xX", "1111100001234)))****", " .")
_RAISED = str.maketrans("0123456789()", "⁰¹²³⁴⁵⁶⁷⁸⁹⁽⁾")
_METRE = re.compile(r"(?:^|[^A-Za-z]|[Nncdkł])m(?![a-ząćęłńóśźż-])")
_UNIT_LIKE = re.compile(r"[/[{|]|^.?z[łlb]\S{0,4}$|^m.{0,2}h\W?$")
_ENDS_IN_DIGIT = re.compile(r"\d\W{0,2}$")
_CUT_SHORT = re.compile(r"\d[.,_–-]+$")  # so that the mark is more likely the head of a digit
_NO_MARK = re.compile("[”\"'’/]")  # a quote, or a part of a unit whose baseline was misjudged
_CLOSING = re.compile(r"[].,:;)]{1,2}")
_UNREAD = "*"


@dataclass(eq=False)
class RaisedMark:
    strip: Strip
    left: int
    right: int
    alone: Strip  # its own picture, with its own baseline
    pieces: int
    may_be_cut_digit: bool  # it reaches no higher than a digit that has lost its foot
    follows_figure: bool = False
    readings: list[Reading] = field(default_factory=list)
    text: str = ""
    is_agreed: bool = False


def lift_marks(spans: dict[Strip, list[WordSpan]], readers: Readers, deadline: Deadline) -> list[RaisedMark]:
    """Takes the marks out of their strips, whose words are then read anew."""
    marks = [mark for strip, words in spans.items() if words and not strip.is_dash for mark in _find(strip, words)]
    _read(marks, readers, deadline)
    marks = [mark for mark in marks if mark.text]
    parts = []
    for strip in dict.fromkeys(mark.strip for mark in marks):
        own = [mark for mark in marks if mark.strip is strip]
        for mark in own:
            strip.picture[: round(strip.baseline), max(mark.left - 1, 0) : mark.right + 1] = PAPER
        # A stop or a bracket after a mark cannot be read by itself, and stays with the words before.
        cuts = [_after_stop(strip, mark.right) for mark in own if strip.width - mark.right > _PUNCTUATION * strip.rise]
        parts += [(strip, *part) for edges in pairwise([0, *cuts, strip.width]) if (part := _inked(strip, *edges))]
        spans[strip] = []
    for (strip, _, _), words in zip(parts, read_parts(parts, readers.first, deadline), strict=True):
        spans[strip] += words
    return marks


def restore_marks(marks: Sequence[RaisedMark], spans: dict[Strip, list[WordSpan]]) -> None:
    """A mark joins the word before it. One that opens a note is a word of its own."""
    for mark in marks:
        words = spans[mark.strip]
        before = [span for span in words if span.left < mark.left]
        text = mark.text.translate(_RAISED)
        if before and before[-1].text and mark.left - before[-1].right < _BESIDE_WORD * mark.strip.rise:
            word = before[-1]
            stem = word.text.rstrip(".,:;)] ") if word.right > mark.right else word.text
            is_cut_short = _CUT_SHORT.search(stem)
            word.text, word.right = stem + text + word.text[len(stem) :].strip(), max(word.right, mark.right)
            for closing in [span for span in words[len(before) :][:1] if _CLOSING.fullmatch(span.text)]:
                word.text, word.right = word.text + closing.text, closing.right
                words.remove(closing)
            if word.trust is Trust.AGREED and (is_cut_short or not mark.is_agreed):
                word.trust = Trust.DISPUTED
                word.readings += mark.readings
        else:
            trust = Trust.AGREED if mark.is_agreed else Trust.SINGLE
            words.insert(len(before), WordSpan(mark.strip, mark.left, mark.right, text, 1, trust, mark.readings))


def _after_stop(strip: Strip, column: int) -> int:
    """The column past a comma or stop that stands there."""
    ink = ink_of(strip.picture[:, column:])
    for start, end in runs(inked_columns(ink))[:1]:
        if (
            not ink[: round(strip.baseline - _SMALLEST * strip.rise), start:end].any()
            and end - start < 0.35 * strip.rise
        ):
            return column + int(end)
    return column


def _inked(strip: Strip, left: int, right: int) -> tuple[int, int] | None:
    columns = np.flatnonzero(ink_of(strip.picture[:, left:right]).sum(axis=0) >= 2)
    return (
        (max(left + int(columns[0]) - 2, left), min(left + int(columns[-1]) + 3, right)) if len(columns) > 2 else None
    )


def _find(strip: Strip, words: list[WordSpan]) -> list[RaisedMark]:
    blots = find_blots(ink_of(strip.picture))
    marks = []
    for labels in _raised_groups(strip, blots):
        rect = blots.around(labels)
        before = [span for span in words if span.left < rect.left - 2]
        word = before[-1].text if before else ""
        follows_figure = bool(_ENDS_IN_DIGIT.search(word))
        is_cube = len(labels) == 1 and _is_of_unit(strip, rect, word)
        is_quote = blots.height[labels].max() < _TALLEST_QUOTE * strip.rise and not follows_figure
        is_times = len(labels) == 1 and _is_lone_star(strip, rect)
        is_covered = strip.covered[rect.left : rect.right].any()
        if not (is_cube or is_quote or is_times or is_covered or _is_within_word(strip, blots, labels)):
            alone, may_be_cut = _alone(strip, blots, labels), _may_be_cut_digit(strip, rect)
            marks.append(RaisedMark(strip, rect.left, rect.right, alone, len(labels), may_be_cut, follows_figure))
    return marks


def _is_lone_star(strip: Strip, rect: PixelRect) -> bool:
    """As in a formula. It is as wide as it is high, which no digit is."""
    width, height = rect.right - rect.left, rect.bottom - rect.top
    before = strip.picture[:, max(rect.left - round(0.25 * strip.rise), 0) : rect.left]
    return height < 0.55 * strip.rise and width >= 0.8 * height and not ink_of(before).any()


def _may_be_cut_digit(strip: Strip, rect: PixelRect) -> bool:
    """A digit that has lost its foot is no higher than the others, and either reaches low or is as wide as they."""
    foot, head, width = (
        size / strip.rise for size in (strip.baseline - rect.bottom, strip.baseline - rect.top, rect.right - rect.left)
    )
    return head < _HIGHEST_CHARACTER and (foot < _FOOT_OF_CUT_DIGIT or _WIDEST_RAISED_DIGIT < width < _WIDEST_DIGIT)


def _is_of_unit(strip: Strip, rect: PixelRect, word: str) -> bool:
    """The ³ of m³ is read with its unit, however badly the m was."""
    above_small_letters = PixelRect(
        rect.left - round(0.6 * strip.rise), 0, rect.left - 1, round(strip.baseline - 0.85 * strip.rise)
    )
    follows_small_letter = not ink_of(above_small_letters.of(strip.picture)).any()
    return bool(_METRE.search(word) or (follows_small_letter and _UNIT_LIKE.search(word)))


def _is_within_word(strip: Strip, blots: Blots, labels: Numbers) -> bool:
    """What is left of a faint character rises no higher than its neighbours, and has the next one close behind."""
    rect = blots.around(labels)
    is_high = strip.baseline - rect.top > _HIGHEST_CHARACTER * strip.rise
    after = (blots.left >= rect.right - 2) & (blots.area > 2)
    is_followed = (after & (blots.left < rect.right + _WITHIN_MARK * strip.rise)).any()
    is_bracket = (blots.bottom > strip.baseline + 0.15 * strip.rise) & (blots.height > strip.rise)
    goes_on = (
        after & ~is_bracket & (blots.left < rect.right + 1.2 * strip.rise) & (blots.height > 0.5 * strip.rise)
    ).any()
    is_one_character = len(labels) == 1 and rect.right - rect.left < _WIDEST_DIGIT * strip.rise
    is_lone = is_one_character or blots.height[labels].min() < _TALLEST_QUOTE * strip.rise
    return bool(not is_high and is_lone and is_followed and goes_on)


def _raised_groups(strip: Strip, blots: Blots) -> list[Numbers]:
    foot, head = ((strip.baseline - edge) / strip.rise for edge in (blots.bottom, blots.top))
    sizeable = blots.height >= _SMALLEST * strip.rise
    raised = sizeable & (foot > _LOWEST_FOOT) & (head > 0.9)
    if not raised.any():
        return []
    # An accent has its letter beneath it, and the upper half of a broken digit has the lower half.
    low = np.flatnonzero((blots.area > 2) & (foot < _LOWEST_BRACKET) & (head > 0))
    for label in np.flatnonzero(raised):
        shared = np.minimum(blots.right[low], blots.right[label]) - np.maximum(blots.left[low], blots.left[label])
        raised[label] = not (shared >= 0.5 * np.minimum(blots.width[low], blots.width[label])).any()
    brackets = sizeable & (foot > _LOWEST_BRACKET) & (head > 1.02) & (blots.width < 0.45 * blots.height)
    labels = np.flatnonzero(raised | brackets)
    labels = labels[np.argsort(blots.left[labels])]
    standing = blots.across[low[blots.height[low] > 0.5 * strip.rise]]
    apart = [
        index
        for index, (one, other) in enumerate(pairwise(labels), 1)
        if blots.left[other] - blots.right[one] > _WITHIN_MARK * strip.rise
        or ((standing > blots.across[one]) & (standing < blots.across[other])).any()
    ]
    return [group for group in np.split(labels, apart) if raised[group].any()]


def _alone(strip: Strip, blots: Blots, labels: Numbers) -> Strip:
    """The mark as a strip, measured by its widest character, which is no bracket."""
    rect = blots.around(labels)
    digit = blots.rect(labels[np.argmax(blots.area[labels] * blots.width[labels])])
    picture = strip.picture[: round(strip.baseline), max(rect.left - 1, 0) : rect.right + 1].copy()
    chain = LetterChain(labels, rect, digit.bottom, 0, max(digit.bottom - digit.top, 0.5 * strip.rise))
    return Strip(picture, strip.left + rect.left, digit.bottom, chain, strip.covered[:0])


def _read(marks: list[RaisedMark], readers: Readers, deadline: Deadline) -> None:
    for look in _LOOKS:
        for reader in dict.fromkeys(readers):
            pictures = [view(mark.alone, 0, mark.alone.width, look, reader) for mark in marks]
            for mark, guesses in zip(marks, reader.read(pictures, deadline), strict=True):
                text = "".join(guess.text for guess in guesses)
                mark.readings.append(Reading(reader=f"{reader.name}, the raised mark", text=text))
        for mark in marks:
            _settle(mark, by_one_engine=readers.first is readers.second)
        marks = [mark for mark in marks if not mark.is_agreed]


def _settle(mark: RaisedMark, *, by_one_engine: bool) -> None:
    """A mark with a bracket is a mark whatever it says. Without one, it may be a quote or a scrap."""
    seen = [(reading.reader, reading.text.translate(_SLIPS)) for reading in mark.readings]
    marks = [(reader, text) for reader, text in seen if _MARK.fullmatch(text) and len(text) >= mark.pieces]
    votes = Counter(text for _, text in marks).most_common(2)
    if votes and votes[0][1] >= 2:
        mark.text = votes[0][0]
        engines = {reader for reader, text in marks if text == mark.text}
        is_unrivalled = len(votes) == 1 or votes[0][1] > votes[1][1] + 1
        is_backed = by_one_engine or len(engines) == 2 or (len(votes) == 1 and votes[0][1] == len(_LOOKS))
        mark.is_agreed = is_backed and is_unrivalled and not (mark.may_be_cut_digit and mark.pieces == 1)
    elif mark.follows_figure and not any(_NO_MARK.search(text) for _, text in seen):
        mark.text = votes[0][0] if votes else _UNREAD
    else:
        mark.text = ""
