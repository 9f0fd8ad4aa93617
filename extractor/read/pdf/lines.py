"""Joins fragments of one direction into words and lines. Distances are in ems of the text beside them."""

import math
import re
from bisect import bisect_right
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from operator import attrgetter

from extractor.read.page import TextLine, Trust, Word
from extractor.read.pdf.fragments import Fragment
from extractor.read.pdf.sheet import PdfSheet, Rect
from extractor.read.text.markup import RAISED

_SAME_BASELINE = 0.25
_SAME_WORD = 0.13
_SCRIPT_GAP = 0.35
_SCRIPT_SHIFT = 0.65
_LOWEST_RISE = 0.14
_SMALLER = 0.9
_OVERPRINT = 0.15
_CLASH = 0.3
_NARROWEST_SPACE = 0.05  # one that takes less room is a ghost, except at the end of a dot leader
_LEADERS = ("..", "…")
_SURE = (Trust.EXACT, Trust.AGREED)
_DIGIT = re.compile("[0-9]")
_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
_RAISED_CHARACTERS = "⁰¹²³⁴⁵⁶⁷⁸⁹⁾"
_MARK = re.compile(r"\(?[0-9].*")
_LEFT = attrgetter("left")


def lines_of(fragments: Sequence[Fragment], sheet: PdfSheet, turn: int) -> list[TextLine]:
    """Lines in reading order, with their words placed on the sheet turned by `turn`."""
    return [TextLine(tuple(_words(row, sheet, turn))) for row in rows_of(fragments)]


def rows_of(fragments: Sequence[Fragment]) -> list[list[Fragment]]:
    """The fragments of each line, with what is raised or lowered beside them."""
    rows = _on_baselines(fragments)
    for index, row in enumerate(rows):
        for neighbour in rows[max(0, index - 2) : index] + rows[index + 1 : index + 3]:
            _move_scripts(row, neighbour)
    return [row for row in rows if row]


def slanted_lines(fragments: Iterable[Fragment], sheet: PdfSheet, turn: int) -> list[TextLine]:
    """The lines of a stamp or a watermark, whose words the file gives in their order."""
    lines: list[list[Word]] = []
    last_level, last_style = math.inf, None
    for fragment in fragments:
        style = fragment.style
        slant = math.radians(style.slant)
        level = fragment.baseline * math.cos(slant) + fragment.left * math.sin(slant)
        word = word_of(fragment, sheet, turn)
        if style is not last_style and abs(level - last_level) > style.size * 0.6:
            lines.append([word])
        elif fragment.after_space:
            lines[-1].append(word)
        else:
            lines[-1][-1] = replace(lines[-1][-1], text=lines[-1][-1].text + word.text)
        last_level, last_style = level, style
    return [TextLine(tuple(words)) for words in lines]


def _on_baselines(fragments: Iterable[Fragment]) -> list[list[Fragment]]:
    rows: list[list[Fragment]] = []
    reach = -math.inf
    for fragment in sorted(fragments, key=attrgetter("baseline")):
        if fragment.baseline > reach:
            rows.append([])
            reach = fragment.baseline + _SAME_BASELINE * fragment.style.size
        rows[-1].append(fragment)
    for row in rows:
        row.sort(key=_LEFT)
    return rows


def _move_scripts(row: list[Fragment], host: list[Fragment]) -> None:
    """Moves raised and lowered fragments to the row of the word that they belong to."""
    if not row or not host or abs(row[0].baseline - host[0].baseline) > max(host[0].style.size, host[-1].style.size):
        return
    staying = []
    last_moved = None
    for fragment in row:
        place = bisect_right(host, fragment.left, key=_LEFT)
        before, after = host[place - 1] if place else None, host[place] if place < len(host) else None
        if (
            (before and _is_script(fragment, before, fragment.left - before.right))
            or (after and _is_script(fragment, after, (after.left - fragment.right) / 2))
            or (last_moved and _continues(fragment, last_moved))
        ):
            host.insert(place, fragment)
            last_moved = fragment
        else:
            staying.append(fragment)
    row[:] = staying


def _is_script(fragment: Fragment, base: Fragment, gap: float) -> bool:
    em = base.style.size
    if abs(base.baseline - fragment.baseline) > _SCRIPT_SHIFT * em:
        return False
    if fragment.style.size < _SMALLER * em:
        return -0.6 * em < gap < _SCRIPT_GAP * em
    # Raised without being made smaller.
    is_mark = len(fragment.text) <= 2 and fragment.text[0].isdigit() and fragment.left > base.left
    return is_mark and fragment.baseline < base.baseline and abs(gap) < _SAME_WORD * em


def _continues(fragment: Fragment, script: Fragment) -> bool:
    em = script.style.size
    return abs(fragment.style.size - em) < 0.1 and fragment.left - script.right < _SAME_WORD * em


def _words(row: Sequence[Fragment], sheet: PdfSheet, turn: int) -> Iterator[Word]:
    base = previous = doubted = row[0]  # `base` is the word's last fragment on the line's own baseline
    text, (left, top, right, bottom) = base.text, base.rect
    for fragment in row[1:]:
        em = base.style.size
        gap = (fragment.left - right) / em
        if gap < 0 and fragment.text == previous.text and _doubles(fragment, previous):
            continue
        if gap < -_CLASH and _are_figures(previous, fragment):
            doubted.trust = fragment.trust = Trust.OBSCURED
        addition = None if fragment.struck != base.struck else _addition(fragment, base, text, gap)
        if addition is None:
            yield _word(_as_mark(text, base, fragment), (left, top, right, bottom), doubted, sheet, turn)
            base, doubted, text, (left, top, right, bottom) = fragment, fragment, fragment.text, fragment.rect
        else:
            text, right = text + addition, max(right, fragment.right)
            if fragment.style.size >= _SMALLER * em and base.baseline - fragment.baseline <= _LOWEST_RISE * em:
                base = fragment
            if doubted.trust in _SURE and fragment.trust is not Trust.EXACT:
                doubted = fragment
        previous = fragment
    yield _word(text, (left, top, right, bottom), doubted, sheet, turn)


def _are_figures(one: Fragment, other: Fragment) -> bool:
    """Of one size, and neither deleted: so one is printed over the other, and is not its footnote mark."""
    is_one_size = min(one.style.size, other.style.size) > _SMALLER * max(one.style.size, other.style.size) - 1
    return is_one_size and all(not each.struck and _DIGIT.search(each.text) for each in (one, other))


def _doubles(fragment: Fragment, previous: Fragment) -> bool:
    """Bold faked by printing twice, and not two narrow letters side by side."""
    return fragment.left - previous.left < min(_OVERPRINT * previous.style.size, (previous.right - previous.left) / 2)


def _addition(fragment: Fragment, base: Fragment, word: str, gap: float) -> str | None:
    """What the fragment adds to the word before it. None where it begins a new word."""
    if gap > _SCRIPT_GAP:
        return None
    is_spaced = fragment.after_space and (abs(gap) > _NARROWEST_SPACE or word.endswith(_LEADERS))
    if is_spaced and fragment.style is base.style:
        return None
    em = base.style.size
    rise = (base.baseline - fragment.baseline) / em
    smaller = fragment.style.size < _SMALLER * em
    if rise > (_LOWEST_RISE if smaller else _SAME_BASELINE) and _is_mark(fragment.text, word):
        return fragment.text.translate(RAISED)
    if rise > _LOWEST_RISE and smaller and fragment.text == "o":
        return "°"
    if gap > _SAME_WORD or is_spaced or _is_raised_beside(base, fragment):
        return None
    if smaller and rise < -0.05 and word[-1].isdigit():  # an index must not lengthen a number
        return fragment.text.translate(_SUBSCRIPTS)
    return fragment.text


def _is_mark(raised: str, word: str) -> bool:
    """A footnote's number, or the bracket or comma of one that was set in pieces."""
    return bool(_MARK.fullmatch(raised)) or (word[-1] in _RAISED_CHARACTERS and raised[0] in "),")


def _is_raised_beside(mark: Fragment, text: Fragment) -> bool:
    em = text.style.size
    return mark.style.size < _SMALLER * em and text.baseline - mark.baseline > _LOWEST_RISE * em


def _as_mark(text: str, base: Fragment, following: Fragment) -> str:
    """A footnote's number stands raised before its text."""
    if (
        len(text) <= 3
        and _MARK.match(text)
        and following.left - base.right < following.style.size
        and _is_raised_beside(base, following)
    ):
        return text.translate(RAISED)
    return text


def word_of(fragment: Fragment, sheet: PdfSheet, turn: int) -> Word:
    return _word(fragment.text, fragment.rect, fragment, sheet, turn)


def _word(text: str, rect: Rect, part: Fragment, sheet: PdfSheet, turn: int) -> Word:
    """`part` is its least trusted fragment."""
    own_turn = part.style.turn
    left, top, right, bottom = sheet.turned(rect, own_turn, turn)
    return Word(text, left, top, right, bottom, sheet.box(rect, own_turn), None, part.trust, part.readings, part.struck)
