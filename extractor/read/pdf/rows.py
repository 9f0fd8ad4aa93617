"""Rows of a table that has upright rules, but none between the lines of its body."""

import re
from bisect import bisect_right
from collections import defaultdict
from itertools import pairwise

from extractor.read.pdf.fragments import Fragment
from extractor.read.pdf.lines import rows_of
from extractor.read.pdf.sheet import Rect

_FIGURE = re.compile(r"\d[\d.]*,\d+[\d*)]*")
_NO_FIGURE = re.compile(r"[-–—xX]+")
_ON_ONE_LINE = 0.3  # ems

Filled = dict[Rect, list[Fragment]]


def with_unruled_rows(filled: Filled, turn: int) -> Filled:
    """Cuts a row of cells where it plainly holds several rows. In doubt it stays whole, for the parsers to flag."""
    bands: dict[tuple[float, float], Filled] = defaultdict(dict)
    for cell in sorted(filled):
        bands[cell[1], cell[3]][cell] = filled[cell]
    parted: Filled = {}
    for (top, bottom), band in bands.items():
        is_level = all(fragment.style.turn == turn for fragments in band.values() for fragment in fragments)
        cuts = _cuts(list(band.values())) if is_level else []
        for (left, _, right, _), fragments in band.items():
            cells = [(left, upper, right, lower) for upper, lower in pairwise([top, *cuts, bottom])]
            parted.update({cell: [] for cell in cells})
            for fragment in fragments:
                parted[cells[bisect_right(cuts, fragment.baseline)]].append(fragment)
    return parted


def _cuts(cells: list[list[Fragment]]) -> list[float]:
    """Above each line but the first on which a label begins and a figure stands."""
    labels, *others = (rows_of(fragments) for fragments in cells)
    starts = [line[0] for line in labels if line[0].text[0].isupper() or line[0].text[0].isdigit()]
    columns = [lines for lines in others if _holds_figures(lines)]
    if len(starts) < 2 or not columns:
        return []
    # Two lines may be one label beside a net and a gross figure. Then they do not begin alike.
    first, second = starts[0].text[0], starts[1].text[0]
    if len(starts) == 2 and first != second and not (first + second).isdigit():
        return []
    figures = [line[0] for lines in columns for line in lines]
    if all(_beside(start, figures) for start in starts) and all(_beside(figure, starts) for figure in figures):
        return [start.rect[1] for start in starts[1:]]
    return []


def _holds_figures(lines: list[list[Fragment]]) -> bool:
    texts = ["".join(fragment.text for fragment in line) for line in lines]
    return any(map(_FIGURE.fullmatch, texts)) and all(_FIGURE.fullmatch(t) or _NO_FIGURE.fullmatch(t) for t in texts)


def _beside(fragment: Fragment, others: list[Fragment]) -> bool:
    return any(abs(fragment.baseline - other.baseline) < _ON_ONE_LINE * fragment.style.size for other in others)
