"""Works out the tables, with their merged cells, from the rules on a page."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from extractor.read.scan.pixels import LETTER, Numbers, PixelRect, Pixels, inked_columns, runs
from extractor.read.scan.survey.rules import Ruling, Segment

# Shares of a cell's side that show a rule.
_PLAIN_WALL = 0.5
_TRACE_OF_WALL = 0.12


class Pane(NamedTuple):
    """The place of a cell."""

    row: int
    column: int
    rows: int
    columns: int
    rect: PixelRect


class TableFrame(NamedTuple):
    rect: PixelRect
    panes: list[Pane]

    def holds(self, rule: Segment) -> bool:
        area = self.rect.grown(LETTER, LETTER // 2)
        return area.top <= rule.at <= area.bottom and area.left <= (rule.start + rule.end) / 2 <= area.right


def find_tables(ruling: Ruling) -> list[TableFrame]:
    tables = []
    for level, upright in _networks(ruling):
        xs, all_ys = _positions(upright, level), _positions(level, upright)
        if len(xs) < 3 or len(all_ys) < 2:  # a frame round a paragraph, or the edge of the paper
            continue
        for ys in _stacked(all_ys, _coverage(ruling.strokes.T, xs, all_ys)):
            sides = _walls(ruling.strokes.T, ruling.letters.T, xs, ys)
            if sides[1:-1].any():
                floors = _walls(ruling.strokes, ruling.letters, ys, xs)
                sides |= _gutters(ruling.letters, xs, ys)
                tables.append(TableFrame(PixelRect(xs[0], ys[0], xs[-1], ys[-1]), _panes(xs, ys, floors, sides.T)))
    return tables


def _networks(ruling: Ruling) -> list[tuple[list[Segment], list[Segment]]]:
    """The groups of rules that touch each other."""
    groups: list[tuple[set[Segment], list[Segment]]] = []
    for upright in ruling.upright:
        level, uprights = {rule for rule in ruling.level if upright.meets(rule, 1.5 * LETTER)}, [upright]
        for group in [group for group in groups if group[0] & level]:
            groups.remove(group)
            level |= group[0]
            uprights += group[1]
        groups.append((level, uprights))
    return [(sorted(level), uprights) for level, uprights in groups if len(level) >= 2]


def _positions(rules: list[Segment], crossing: list[Segment]) -> list[int]:
    """Where rows (or columns) part. Where an outer border is missing, the ends of the crossing rules stand for it."""
    clusters: list[list[Segment]] = []
    for rule in sorted(rules, key=lambda rule: rule.at):
        if clusters and rule.at - clusters[-1][-1].at < 0.8 * LETTER:
            clusters[-1].append(rule)
        else:
            clusters.append([rule])
    found = [round(max(cluster, key=lambda rule: rule.length).at) for cluster in clusters]
    starts, ends = sorted(rule.start for rule in crossing), sorted((rule.end for rule in crossing), reverse=True)
    start, end = starts[len(starts) // 4], ends[len(ends) // 4]
    return [start] * (start < found[0] - 1.6 * LETTER) + found + [end] * (end > found[-1] + 1.6 * LETTER)


def _stacked(ys: list[int], sides: Numbers) -> list[list[int]]:
    """Tables one above another are parted where no upright rule shows. Without borders, that may be a band."""
    if np.median(sides[[0, -1]].max(axis=0)) < _TRACE_OF_WALL:
        ruled = (sides.max(axis=0) >= _TRACE_OF_WALL) | (np.diff(ys) < 3.2 * LETTER)
    else:
        ruled = sides.max(axis=0) >= _TRACE_OF_WALL
    return [ys[first : last + 1] for first, last in runs(ruled)]


def _coverage(mask: Pixels, lines: list[int], stops: list[int], reach: int = 5) -> Numbers:
    """For each level line and each stretch between two stops, the share of it along which the mask is set."""
    shares = np.zeros((len(lines), len(stops) - 1))
    for index, at in enumerate(lines):
        drawn = inked_columns(mask[max(at - reach, 0) : at + reach + 1])
        shares[index] = [drawn[start + 5 : end - 4].sum() / (end - start - 9) for start, end in pairwise(stops)]
    return shares


def _walls(strokes: Pixels, letters: Pixels, lines: list[int], stops: list[int]) -> Numbers:
    """A mere trace of a rule counts too, unless writing runs across it."""
    drawn, crossed = _coverage(strokes, lines, stops), _coverage(letters, lines, stops, 1) > 0
    return np.asarray((drawn >= _PLAIN_WALL) | ((drawn >= _TRACE_OF_WALL) & ~crossed))


def _gutters(letters: Pixels, xs: list[int], ys: list[int]) -> Numbers:
    """Where a column's rule has faded away, clear paper between two texts shows that the cells are two."""
    written = np.zeros((len(xs) + 1, len(ys) - 1), bool)
    for row, (top, bottom) in enumerate(pairwise(ys)):
        columns = inked_columns(letters[top + 3 : bottom - 2])
        written[1:-1, row] = [columns[left:right].any() for left, right in pairwise(xs)]
    return np.asarray(written[:-1] & written[1:] & (_coverage(letters.T, xs, ys, 2 * LETTER // 3) == 0))


def _panes(xs: list[int], ys: list[int], floors: Numbers, sides: Numbers) -> list[Pane]:
    taken = np.zeros((len(ys) - 1, len(xs) - 1), bool)
    panes = []
    for row, column in np.ndindex(taken.shape):
        if taken[row, column]:
            continue
        right, below = column + 1, row + 1
        while right < taken.shape[1] and not sides[row, right] and not taken[row, right]:
            right += 1
        while below < len(taken) and not (floors[below, column:right].any() or sides[below, column + 1 : right].any()):
            below += 1
        taken[row:below, column:right] = True
        panes.append(
            Pane(row, column, below - row, right - column, PixelRect(xs[column], ys[row], xs[right], ys[below]))
        )
    return panes
