"""Finds the cells of ruled tables with pdfplumber's table finder.

It is given the rules that PDFium has already read. Letting it parse the page again would take ten times as long.
"""

import math
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import product
from typing import Any

from extractor.read.pdf.sheet import Rect, bounds, grown, overlap

_TOLERANCE = 3.0
_SHORTEST_EDGE = 5.0
_NARROWEST_CELL = 5.5
# Far more than any table has. The finder's time grows with their square, and a map or graph paper would stall it.
_MOST_RULES = 1000
_MOST_CROSSINGS = 4000
_TALLEST_BAND = 150.0  # a taller cell across the whole table is the inside of a page frame

_Edge = dict[str, Any]
_Point = tuple[float, float]


def joined(rules: Sequence[Rect]) -> list[Rect]:
    """Rules drawn cell by cell, dashed or doubled, as single long ones."""
    if len(rules) < 2:
        return list(rules)
    from pdfplumber.table import merge_edges  # slow to load, and many documents have no rules

    edges = merge_edges([_edge(rule) for rule in rules], *[_TOLERANCE] * 4)
    return [rect for rect in map(_rect, edges) if max(rect[2] - rect[0], rect[3] - rect[1]) >= _SHORTEST_EDGE]


def find_tables(rules: Sequence[Rect]) -> list[list[Rect]]:
    """The cells of each table, from joined rules. A frame, a box and a stack of boxes are not tables."""
    if len(rules) > _MOST_RULES or all(top == bottom for _, top, _, bottom in rules):
        return []
    from pdfplumber.table import cells_to_tables, edges_to_intersections

    tables = []
    for network in _networks(rules):
        left, top, right, bottom = frame = bounds(network)
        # Closes a table that has no outer border, or that runs on from or to another page.
        border = [(left, y, right, y) for y in (top, bottom)] + [(x, top, x, bottom) for x in (left, right)]
        closed = joined(network + border)
        edges = [_edge(rule) for rule in closed + _unseen_floors(closed)]
        crossings = edges_to_intersections(edges, _TOLERANCE, _TOLERANCE)
        if len(crossings) <= _MOST_CROSSINGS:
            tables += cells_to_tables([cell for cell in _cells(crossings) if not _is_framed_text(cell, frame)])
    tables = [[cell for cell in table if not _is_sliver(cell)] for table in tables]
    return [table for table in tables if len({cell[0] for cell in table}) > 1]


def _cells(crossings: dict[_Point, dict[str, list[_Edge]]]) -> Iterator[Rect]:
    """The smallest closed box at each crossing. pdfplumber's own search takes a third of the time of reading a page."""
    along: dict[int, list[_Point]] = defaultdict(list)  # each rule's crossings, in order
    rules_at: dict[_Point, set[int]] = {}
    for point in sorted(crossings):
        rules_at[point] = {id(edge) for edges in crossings[point].values() for edge in edges}
        for rule in rules_at[point]:
            along[rule].append(point)
    for point, rules in rules_at.items():
        x, y = point
        later = sorted(other for rule in rules for other in along[rule][bisect_right(along[rule], point) :])
        below, beside = [each[1] for each in later if each[0] == x], [each[0] for each in later if each[1] == y]
        for bottom, right in product(below, beside):
            corner = rules_at.get((right, bottom))
            if corner and corner & rules_at[right, y] and corner & rules_at[x, bottom]:
                yield x, y, right, bottom
                break


def numbered(sides: Iterable[float]) -> dict[float, int]:
    """The number of the row or column that begins at each side. The two strokes of a wide border count as one."""
    numbers: dict[float, int] = {}
    number, reach = -1, -math.inf
    for side in sorted(sides):
        if side >= reach:
            number, reach = number + 1, side + _NARROWEST_CELL
        numbers[side] = number
    return numbers


def _unseen_floors(rules: Sequence[Rect]) -> list[Rect]:
    """An upright rule that stops short of a level one ends at a border that is not drawn, from wall to wall."""
    level = [rule for rule in rules if rule[1] == rule[3]]
    upright = [rule for rule in rules if rule[1] != rule[3]]
    floors = set()
    for x, top, _, bottom in upright:
        for y in (top, bottom):
            if any(overlap((x, y, x, y), rule, _NARROWEST_CELL) for rule in level):
                continue
            walls = [wall[0] for wall in upright if wall[1] < y - _TOLERANCE and y + _TOLERANCE < wall[3]]
            left, right = [wall for wall in walls if wall < x], [wall for wall in walls if wall > x]
            if left and right:
                floors.add((max(left), y, min(right), y))
    return joined(sorted(floors))


def _networks(rules: Sequence[Rect]) -> list[list[Rect]]:
    """Groups of rules that touch one another."""
    level = [rule for rule in rules if rule[1] == rule[3]]
    groups: list[set[Rect]] = []
    for upright in (rule for rule in rules if rule[1] != rule[3]):
        left, top, right, bottom = grown(upright, _TOLERANCE)
        group = {
            upright,
            *(rule for rule in level if top <= rule[1] <= bottom and rule[0] <= right and left <= rule[2]),
        }
        apart = [other for other in groups if group.isdisjoint(other)]
        groups = [*apart, group.union(*(other for other in groups if not group.isdisjoint(other)))]
    return [sorted(group) for group in groups if len(group) > 2]


def _is_sliver(cell: Rect) -> bool:
    return min(cell[2] - cell[0], cell[3] - cell[1]) < _NARROWEST_CELL


def _is_framed_text(cell: Rect, frame: Rect) -> bool:
    return cell[3] - cell[1] > _TALLEST_BAND and cell[2] - cell[0] > 0.9 * (frame[2] - frame[0])


def _edge(rule: Rect) -> _Edge:
    left, top, right, bottom = rule
    sides = {"x0": left, "x1": right, "top": top, "bottom": bottom, "doctop": top}
    return sides | {"width": right - left, "height": bottom - top, "orientation": "h" if top == bottom else "v"}


def _rect(edge: _Edge) -> Rect:
    """Snapping by addition leaves edges on one line a rounding error apart, and the finder compares exactly."""
    return round(edge["x0"], 3), round(edge["top"], 3), round(edge["x1"], 3), round(edge["bottom"], 3)
