"""Finds the fragments at a place, without a look at all the others."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterable, Iterator
from operator import attrgetter

from extractor.read.pdf.fragments import Fragment
from extractor.read.pdf.sheet import PdfSheet, Rect, overlap

# The part of a fragment that all its letters fill, in ems above the baseline. Lines set tight do not share it.
_CORE_TOP, _CORE_BOTTOM = 0.55, 0.1
_SIDE_BEARING = 0.1
_BASELINE = attrgetter("baseline")


def by_turn(fragments: Iterable[Fragment]) -> dict[int, list[Fragment]]:
    groups = defaultdict(list)
    for fragment in fragments:
        groups[fragment.style.turn].append(fragment)
    return groups


def core_of(fragment: Fragment) -> Rect:
    em, baseline = fragment.style.size, fragment.baseline
    side = min(_SIDE_BEARING * em, (fragment.right - fragment.left) / 4)
    return fragment.left + side, baseline - _CORE_TOP * em, fragment.right - side, baseline - _CORE_BOTTOM * em


class Shelf:
    def __init__(self, fragments: Iterable[Fragment], sheet: PdfSheet) -> None:
        self._sheet = sheet
        self._rows = {turn: sorted(group, key=_BASELINE) for turn, group in by_turn(fragments).items()}
        self._baselines = {turn: list(map(_BASELINE, rows)) for turn, rows in self._rows.items()}
        self._largest = max((each.style.size for rows in self._rows.values() for each in rows), default=0)

    def under(self, rect: Rect, turn: int = 0) -> Iterator[Fragment]:
        """Those whose core a rectangle touches, which is placed on the sheet so turned."""
        for own_turn, rows in self._rows.items():
            left, top, right, bottom = self._sheet.turned(rect, turn, own_turn)
            baselines = self._baselines[own_turn]
            for each in rows[bisect_left(baselines, top) : bisect_right(baselines, bottom + _CORE_TOP * self._largest)]:
                if each.left < right and left < each.right and overlap(core_of(each), (left, top, right, bottom)):
                    yield each

    def across(self, fragment: Fragment) -> Iterator[Fragment]:
        """Those of other text objects that are printed in the same place."""
        return (each for each in self.under(core_of(fragment), fragment.style.turn) if each.style is not fragment.style)
