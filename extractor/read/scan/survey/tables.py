"""Works out the tables, with their merged cells, from the rules on a page."""

from bisect import insort
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from extractor.read.scan.pixels import LETTER, Numbers, PixelRect, runs
from extractor.read.scan.survey.rules import Ruling, Segment
from extractor.read.scan.survey.walls import TRACE_OF_WALL, ColumnLine, coverage, find_floors, find_gutters, find_sides

_SAME_LINE = 0.8 * LETTER  # rules closer than this are one, drawn double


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


def find_tables(ruling: Ruling) -> list[TableFrame]:
    tables = []
    for level, upright in _networks(ruling):
        xs, all_ys = _positions(upright, level), _positions(level, upright)
        if len(xs) < 3 or len(all_ys) < 2:  # a frame round a paragraph, or the edge of the paper
            continue
        lines = {x: ColumnLine.at(x, ruling) for x in xs[1:-1]}
        for ys in _stacked(all_ys, coverage(ruling.strokes.T, xs, all_ys)):
            if parting := [x for x, line in lines.items() if line.parts_columns(ys)]:
                tables.append(_table(ruling, lines, [xs[0], *parting, xs[-1]], ys))
    return tables


def _table(ruling: Ruling, lines: dict[int, ColumnLine], xs: list[int], ruled: list[int]) -> TableFrame:
    inner = [lines[x] for x in xs[1:-1]]
    is_floor = [floors.any() for floors in find_floors(ruling, xs, ruled)]
    ruled = [y for y, is_drawn in zip(ruled, is_floor, strict=True) if is_drawn or y in (ruled[0], ruled[-1])]
    ys = list(ruled)
    unseen = _unseen_heading_walls(ruling, lines, xs, ruled[:2])
    short_ends = [line.end_of_short_wall(*row) for row in pairwise(ruled) for line in inner]
    for end in filter(None, [*short_ends, *unseen.values()]):
        if all(abs(end - y) > _SAME_LINE for y in ys):
            insort(ys, end)
    floors = find_floors(ruling, xs, ys) & np.isin(ys, ruled)[:, None]
    sides = find_sides(ruling, lines, xs, ys)
    if unseen:
        rows = ys.index(ruled[1])
        for column, x in enumerate(xs[1:-1], 1):
            sides[:rows, column] = np.array(ys[:rows]) >= unseen.get(x, ruled[1] + LETTER) - _SAME_LINE
    return TableFrame(PixelRect(xs[0], ys[0], xs[-1], ys[-1]), _panes(xs, ys, floors, sides))


def _unseen_heading_walls(
    ruling: Ruling, lines: dict[int, ColumnLine], xs: list[int], row: list[int]
) -> dict[int, int]:
    """A black-and-white scan of a dark heading shows none of its rules. Where would each upright one begin?"""
    gutters = find_gutters(ruling, lines, xs, row)[0]
    if not gutters.any() or any(lines[x].is_wall(*row) for x in xs[1:-1]):
        return {}
    tops = {x: row[0] if gutters[column] else lines[x].end_of_gutter(*row) for column, x in enumerate(xs[1:-1], 1)}
    return {x: top for x, top in tops.items() if top}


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
        if clusters and rule.at - clusters[-1][-1].at < _SAME_LINE:
            clusters[-1].append(rule)
        else:
            clusters.append([rule])
    found = [round(max(cluster, key=lambda rule: rule.length).at) for cluster in clusters]
    starts, ends = sorted(rule.start for rule in crossing), sorted((rule.end for rule in crossing), reverse=True)
    start, end = starts[len(starts) // 4], ends[len(ends) // 4]
    return [start] * (start < found[0] - 1.6 * LETTER) + found + [end] * (end > found[-1] + 1.6 * LETTER)


def _stacked(ys: list[int], sides: Numbers) -> list[list[int]]:
    """Tables one above another are parted where no upright rule shows. Without borders, that may be a band."""
    if np.median(sides[[0, -1]].max(axis=0)) < TRACE_OF_WALL:
        ruled = (sides.max(axis=0) >= TRACE_OF_WALL) | (np.diff(ys) < 3.2 * LETTER)
    else:
        ruled = sides.max(axis=0) >= TRACE_OF_WALL
    return [ys[first : last + 1] for first, last in runs(ruled)]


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
