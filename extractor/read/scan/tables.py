"""Works out the tables, with their merged cells, from the rules on a page."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from extractor.read.scan.pixels import LETTER, Numbers, Pixels, Rect
from extractor.read.scan.rules import Ruling, Segment

_LEAST_WALL = 0.4  # the share of a cell's side that must show a rule


class Pane(NamedTuple):
    """The place of a cell."""

    row: int
    column: int
    rows: int
    columns: int
    rect: Rect


class Table(NamedTuple):
    rect: Rect
    panes: list[Pane]

    def holds(self, rule: Segment) -> bool:
        area = self.rect.grown(LETTER, LETTER // 2)
        return area.top <= rule.at <= area.bottom and area.left <= (rule.start + rule.end) / 2 <= area.right


def find_tables(ruling: Ruling) -> list[Table]:
    tables = []
    for level, upright in _networks(ruling):
        ys = _positions(level, upright)
        xs = _positions(upright, level)
        if len(xs) < 3 or len(ys) < 2:  # a frame round a paragraph, or the edge of the paper
            continue
        floors = _walls(ruling.level_mask, ys, xs)
        sides = _walls(ruling.upright_mask.T, xs, ys).T
        if sides[:, 1:-1].any():
            tables.append(Table(Rect(xs[0], ys[0], xs[-1], ys[-1]), _panes(xs, ys, floors, sides)))
    return tables


def _networks(ruling: Ruling) -> list[tuple[list[Segment], list[Segment]]]:
    """The groups of rules that touch each other."""
    groups: list[tuple[set[Segment], list[Segment]]] = []
    for upright in ruling.upright:
        level, uprights = {rule for rule in ruling.level if upright.meets(rule)}, [upright]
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
    start, end = starts[len(starts) // 3], ends[len(ends) // 3]
    return [start] * (start < found[0] - 1.6 * LETTER) + found + [end] * (end > found[-1] + 1.6 * LETTER)


def _walls(mask: Pixels, lines: list[int], stops: list[int]) -> Numbers:
    """For each level line and each stretch between two stops, whether a rule is drawn there."""
    walls = np.zeros((len(lines), len(stops) - 1), bool)
    for index, at in enumerate(lines):
        drawn = mask[max(at - LETTER // 2, 0) : at + LETTER // 2].any(axis=0)
        walls[index] = [drawn[start + 5 : end - 4].mean() >= _LEAST_WALL for start, end in pairwise(stops)]
    return walls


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
        panes.append(Pane(row, column, below - row, right - column, Rect(xs[column], ys[row], xs[right], ys[below])))
    return panes
