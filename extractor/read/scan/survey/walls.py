"""Decides, for each side of each place in a table's lattice, whether a rule parts it from its neighbour."""

from itertools import pairwise
from typing import NamedTuple

import cv2
import numpy as np

from extractor.read.scan.pixels import LETTER, Numbers, PixelRect, Pixels, block, inked_columns, runs, widened
from extractor.read.scan.survey.rules import Ruling

# Shares of a cell's side that show a rule.
_WHOLE_WALL = 0.95
_PLAIN_WALL = 0.5
TRACE_OF_WALL = 0.12

_ON_THE_LINE = 5  # pixels to each side
_WORD_SPACE = 3 * LETTER // 4
_GUTTER = 2 * LETTER // 3  # of clear paper, to each side
_LINE_OF_TEXT = 1.3 * LETTER


class ColumnLine(NamedTuple):
    """What lies along the line between two columns. Each array has a value for each row of pixels of the sheet."""

    strokes: Pixels  # the ink on the line itself, a few pixels wide
    is_traced: Numbers  # by ink that is no letter
    is_crossed: Numbers  # writing runs across it
    is_touched: Numbers  # writing ends on it, as with a closing quote
    is_clear: Numbers  # no writing comes near it

    @classmethod
    def at(cls, x: int, ruling: Ruling) -> "ColumnLine":
        def between(left: int, right: int, mask: Pixels) -> Pixels:
            return mask[:, max(x + left, 0) : max(x + right + 1, 1)]

        def writing(left: int, right: int) -> Numbers:
            ink = between(left, right, ruling.ink) > between(left, right, ruling.drawn)
            return np.asarray(np.convolve(ink.sum(axis=1), np.ones(LETTER // 2), "same") >= LETTER // 2)

        reach = LETTER // 2
        strokes = cv2.dilate(
            np.maximum(between(-reach, reach, ruling.strokes), between(-reach, reach, ruling.ink)), block(3, 1)
        )
        is_traced = inked_columns(between(-_ON_THE_LINE, _ON_THE_LINE, ruling.strokes).T)
        is_crossed = (writing(-_WORD_SPACE, -4) & writing(4, _WORD_SPACE)) | between(-1, 1, ruling.letters).any(axis=1)
        is_touched = writing(-reach, -4) | writing(4, reach)
        return cls(
            strokes, is_traced, is_crossed, is_touched, ~inked_columns(between(-_GUTTER, _GUTTER, ruling.letters).T)
        )

    def is_whole(self, top: int, bottom: int) -> bool:
        """No letter reaches from one floor to the next, straight as a rule."""
        return bool(self.strokes[top + 3 : bottom - 2].mean(axis=0).max() >= _WHOLE_WALL)

    def has_writing_across(self, top: int, bottom: int) -> bool:
        return bool(np.count_nonzero(self.is_crossed[top + 5 : bottom - 4]) >= 3)

    def trace(self, top: int, bottom: int) -> float:
        return float(self.is_traced[top + 5 : bottom - 4].mean())

    def is_wall(self, top: int, bottom: int) -> bool:
        """A mere trace of a rule counts too, unless writing runs across it."""
        least = _PLAIN_WALL if self.is_touched[top + 5 : bottom - 4].any() else TRACE_OF_WALL
        is_broken_wall = self.trace(top, bottom) >= least and not self.has_writing_across(top, bottom)
        return is_broken_wall or self.is_whole(top, bottom)

    def parts_columns(self, ys: list[int]) -> bool:
        """A stroke of a signature may pass for a rule in a row or two, among the letters of its stamp."""
        rows = list(pairwise(ys))
        whole = [row for row in rows if self.is_whole(*row)]
        in_the_open = [row for row in rows if self.trace(*row) >= _PLAIN_WALL and not self.has_writing_across(*row)]
        if len(whole) >= min(4, len(rows) / 2) or len(in_the_open) >= min(3, len(rows) / 4):
            return True
        return any(row in in_the_open for row in whole) or any(self.end_of_short_wall(*row) for row in rows)

    def end_of_short_wall(self, top: int, bottom: int) -> int | None:
        """Where a rule that stands on a row's floor ends, under a line of writing that runs across."""
        drawn = runs(self.strokes[top : bottom - 2].any(axis=1) & self.is_traced[top : bottom - 2]) + top
        if not len(drawn) or drawn[-1, 1] < bottom - 3:
            return None
        end = int(drawn[-1, 0])
        is_short = min(end - top, bottom - end) > _LINE_OF_TEXT and self.is_whole(end, bottom)
        return end if is_short and self.has_writing_across(top, end) else None

    def end_of_gutter(self, top: int, bottom: int) -> int | None:
        """Where clear paper begins under a line of writing that runs across, and goes on to the row's floor."""
        written = np.flatnonzero(~self.is_clear[top : bottom - 3])
        end = top + int(written[-1]) + 2 if len(written) else top
        return end if min(end - top, bottom - end) > _LINE_OF_TEXT and self.has_writing_across(top, end) else None


def coverage(mask: Pixels, lines: list[int], stops: list[int], reach: int = _ON_THE_LINE) -> Numbers:
    """For each level line and each stretch between two stops, the share of it along which the mask is set."""
    shares = np.zeros((len(lines), len(stops) - 1))
    for index, at in enumerate(lines):
        drawn = inked_columns(mask[max(at - reach, 0) : at + reach + 1])
        shares[index] = [drawn[start + 5 : end - 4].sum() / (end - start - 9) for start, end in pairwise(stops)]
    return shares


def find_floors(ruling: Ruling, xs: list[int], ys: list[int]) -> Numbers:
    """For each level line and each column, whether it is ruled there. A line that strikes a cell's text is no floor."""
    drawn, crossed = coverage(ruling.strokes, ys, xs), coverage(ruling.letters, ys, xs, 1) > 0
    floors = (drawn >= _PLAIN_WALL) | ((drawn >= TRACE_OF_WALL) & ~crossed)
    for row, column in np.argwhere(floors & (drawn < _WHOLE_WALL)).tolist():
        floors[row, column] = not _runs_through_writing(ruling, PixelRect(xs[column], ys[row], xs[column + 1], ys[row]))
    return np.asarray(floors)


def _runs_through_writing(ruling: Ruling, line: PixelRect) -> bool:
    inner = line.grown(-_ON_THE_LINE, 0)
    on, above, below = (inked_columns(inner.moved(0, down).grown(0, 1).of(ruling.ink)) for down in (0, -6, 6))
    through = widened(above, LETTER // 3) & widened(below, LETTER // 3)
    return bool(on.any() and np.count_nonzero(on & through) > 0.6 * np.count_nonzero(on))


def find_sides(ruling: Ruling, lines: dict[int, ColumnLine], xs: list[int], ys: list[int]) -> Numbers:
    """For each row and each upright line, whether it is ruled there."""
    sides = np.ones((len(ys) - 1, len(xs)), bool)
    for row, (top, bottom) in enumerate(pairwise(ys)):
        sides[row, 1:-1] = [lines[x].is_wall(top, bottom) for x in xs[1:-1]]
    return sides | find_gutters(ruling, lines, xs, ys)


def find_gutters(ruling: Ruling, lines: dict[int, ColumnLine], xs: list[int], ys: list[int]) -> Numbers:
    """Where a column's rule has faded away, clear paper between two texts shows that the cells are two."""
    gutters = np.zeros((len(ys) - 1, len(xs)), bool)
    for row, (top, bottom) in enumerate(pairwise(ys)):
        columns = inked_columns(ruling.letters[top + 3 : bottom - 2])
        written = [columns[left:right].any() for left, right in pairwise(xs)]
        for index, x in enumerate(xs[1:-1], 1):
            is_clear = lines[x].is_clear[top:bottom].all() and not lines[x].has_writing_across(top, bottom)
            gutters[row, index] = written[index - 1] and written[index] and is_clear
    return gutters
