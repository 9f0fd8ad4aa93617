"""Holds each scanned figure against the others in its column, whose shape it should share."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from statistics import median

from extractor.layout.mending.runs import WordRun, engine_of
from extractor.read.page import Trust, Word

_FIGURE = re.compile(r"(?P<whole>\d{1,3}(?:[ .]\d{3})+(?=[.,]\d\d$)|\d[\d ]*)(?:(?P<point>[.,])(?P<fraction>\d+))?")
_MARKED = re.compile(r"\d+[.,](?P<fraction>\d+)[⁰¹²³⁴-⁹]")
_COMMA = re.compile(r"\d ?, ?\d")
_STOPPED = re.compile(r"\d+(,\d+)?\.")
_YEAR = re.compile(r"(19|20)\d\d")
_AFTER_YEAR = re.compile(r"r\b|rok")
_REACH = 9  # up and down an unruled column, in heights of a line
_SET_APART = 1.0  # from the next word, likewise, in a row of an unruled table
_MOST_READINGS = 0.7
_WIDTH_TOLERANCE = 0.55  # of a digit


@dataclass(eq=False)
class _Figure:
    run: WordRun
    start: int
    end: int
    whole: str
    point: str
    fraction: str

    @property
    def first(self) -> Word:
        return self.run.words[self.start]

    @property
    def right(self) -> float:
        return self.run.words[self.end - 1].right

    @property
    def digits(self) -> str:
        return _digits(self.whole + self.fraction)

    @property
    def has_sure_comma(self) -> bool:
        """Nobody writes thousands after a zero."""
        return bool(self.fraction) and (self.whole == "0" or (self.point == "," and self.first.trust is Trust.AGREED))

    @property
    def was_seen_with_comma(self) -> bool:
        return any(_COMMA.search(reading.text) for reading in self.first.readings)

    @property
    def length(self) -> float:
        """In digits. A comma or a space is half as wide as one."""
        return (len(self.whole + self.point + self.fraction) + len(self.digits)) / 2

    @property
    def digit_width(self) -> float:
        return (self.right - self.first.left) / self.length

    def stands_under(self, other: "_Figure") -> bool:
        if self.run.is_cell or other.run.is_cell:
            return self.run.column is other.run.column
        is_near = abs(self.first.top - other.first.top) < _REACH * (self.first.bottom - self.first.top)
        return is_near and self.first.left < other.right and other.first.left < self.right

    def set(self, trust: Trust, *, comma: bool = False) -> None:
        for index in range(self.start, self.end):
            self.run.words[index] = replace(self.run.words[index], trust=trust)
        if comma:
            last = self.run.words[self.end - 1]
            text = f"{last.text[: -len(self.fraction) - 1]},{self.fraction}"
            self.run.words[self.end - 1] = replace(last, text=text)


def mend_figures(page: Sequence[WordRun]) -> None:
    figures = [figure for run in page for figure in _tabulated(run)]
    for figure in figures:
        if figure.point == "," and figure.first.trust is Trust.AGREED:
            continue
        column = [other for other in figures if other is not figure and figure.stands_under(other)]
        if figure.fraction:
            _settle_comma(figure, [other for other in column if len(other.fraction) == len(figure.fraction)])
        elif figure.first.trust is Trust.AGREED and _has_lost_comma(figure, column):
            figure.set(Trust.DISPUTED)
    for run in page:
        _doubt_cut_digits(run)
        _settle_years(run)
        _drop_stops_before_units(run)


def _tabulated(run: WordRun) -> Iterator[_Figure]:
    """The figures of a cell, or of a row that is set out in columns. The parts of `3 477,98` share their readings."""
    start = 0
    for end in range(1, len(run.words) + 1):
        if end < len(run.words) and _were_read_together(run.words[end - 1], run.words[end]):
            continue
        match = _FIGURE.fullmatch(" ".join(word.text for word in run.words[start:end]))
        if match and (run.is_cell or _is_set_apart(run.words, start, end)):
            yield _Figure(run, start, end, match["whole"], match["point"] or "", match["fraction"] or "")
        start = end


def _were_read_together(one: Word, other: Word) -> bool:
    is_close = one.top == other.top and other.left - one.right < _SET_APART * (one.bottom - one.top)
    return is_close and bool(one.readings) and one.readings == other.readings


def _is_set_apart(words: list[Word], start: int, end: int) -> bool:
    room = _SET_APART * (words[start].bottom - words[start].top)
    is_clear_before = start == 0 or words[start].left - words[start - 1].right > room
    return is_clear_before and (end == len(words) or words[end].left - words[end - 1].right > room)


def _settle_comma(figure: _Figure, alike: list[_Figure]) -> None:
    """Among figures with as many places after a comma, a dot is a comma that has lost its tail."""
    seen = sum(other.was_seen_with_comma for other in alike)
    if not any(other.has_sure_comma for other in alike) and seen < max(2, len(alike) / 2):
        return
    trust = figure.first.trust
    doubts_only_the_comma = trust is Trust.DISPUTED and _digits_are_agreed(figure) and _is_as_wide_as(figure, alike)
    if trust is Trust.AGREED or doubts_only_the_comma:
        figure.set(Trust.AGREED, comma=True)


def _digits_are_agreed(figure: _Figure) -> bool:
    """Whether both engines, and most of their readings, saw these digits, and nobody put the comma elsewhere."""
    readings = [reading for reading in figure.first.readings if engine_of(reading.reader) != "text layer"]
    same = [reading for reading in readings if _digits(reading.text) == figure.digits]
    fractions = {match[1] for reading in same if (match := re.search(r"[.,] ?(\d+)\D*$", reading.text))}
    has_every_engine = {engine_of(reading.reader) for reading in same} == {engine_of(each.reader) for each in readings}
    return has_every_engine and len(same) >= max(2, _MOST_READINGS * len(readings)) and fractions == {figure.fraction}


def _is_as_wide_as(figure: _Figure, alike: list[_Figure]) -> bool:
    """A digit that both engines missed still takes up its room."""
    digit = median(other.digit_width for other in alike)
    return (figure.digit_width - digit) * figure.length <= _WIDTH_TOLERANCE * digit


def _has_lost_comma(figure: _Figure, column: list[_Figure]) -> bool:
    """A whole number with as many digits as its neighbours have on both sides of the comma may have lost one."""
    lengths = [len(other.digits) for other in column if other.has_sure_comma]
    return len(lengths) >= 2 and len(figure.digits) >= min(lengths)


def _doubt_cut_digits(run: WordRun) -> None:
    """`0,751²` among figures with four places is 0,7512, with the foot of its last digit gone."""
    for index, word in enumerate(run.words):
        if (marked := _MARKED.fullmatch(word.text)) and word.trust is Trust.AGREED:
            others = (_FIGURE.fullmatch(other.text) for other in run.column)
            places = {len(other["fraction"]) for other in others if other and other["fraction"]}
            if len(marked["fraction"]) + 1 in places and len(marked["fraction"]) not in places:
                run.words[index] = replace(word, trust=Trust.DISPUTED)


def _settle_years(run: WordRun) -> None:
    """The ink may leave room for a comma, but a year has none."""
    for index, (word, following) in enumerate(pairwise(run.words)):
        is_year = word.trust is Trust.DISPUTED and _YEAR.fullmatch(word.text) and _AFTER_YEAR.match(following.text)
        if is_year and len(word.readings) > 1 and all(reading.text == word.text for reading in word.readings):
            run.words[index] = replace(word, trust=Trust.AGREED)


def _drop_stops_before_units(run: WordRun) -> None:
    """In `ponad 110. kWh/h` the stop is a speck. At the start of a line it may end a row's number."""
    for index, (word, following) in enumerate(pairwise(run.words)):
        is_unit = following.text[:1].islower() and "/" in following.text
        if index and is_unit and _STOPPED.fullmatch(word.text):
            run.words[index] = replace(word, text=word.text[:-1])


def _digits(text: str) -> str:
    return re.sub(r"\D", "", text)
