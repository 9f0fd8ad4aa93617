"""Finds writing that lies on its side: an upright heading, a whole table, or a note along the margin."""

from typing import NamedTuple

import cv2
import numpy as np

from extractor.read.scan.pixels import LETTER, Blots, Numbers, PixelRect, block
from extractor.read.scan.survey.tables import Pane, TableFrame

_LETTER_GAP = LETTER // 2  # the widest between two letters of a word
_FEWEST_IN_BLOCK = 20  # letters
_SHRINK = 8


class LyingText(NamedTuple):
    rect: PixelRect
    pane: Pane | None = None  # where it is one cell of a level table


class _Neighbours:
    """For each blot, whether it is a letter, and whether the next letter stands beside it or under it."""

    def __init__(self, blots: Blots) -> None:
        self._blots = blots
        longer, shorter = np.maximum(blots.width, blots.height), np.minimum(blots.width, blots.height)
        self.letters = (longer >= 0.55 * LETTER) & (longer <= 2.6 * LETTER) & (shorter >= 3) & (blots.area >= LETTER)
        self.beside = self._followed(blots.labels, blots.right, blots.top, blots.height)
        self.under = self._followed(blots.labels.T, blots.bottom, blots.left, blots.width) & (blots.width > LETTER // 2)

    def _followed(self, labels: Numbers, end: Numbers, start: Numbers, size: Numbers) -> Numbers:
        """Looks on from each blot's end, along three lines."""
        lines = (start[:, None] + size[:, None] * np.array([0.15, 0.5, 0.85])).astype(int)
        steps = np.minimum(end[:, None] + np.arange(_LETTER_GAP), labels.shape[1] - 1)
        return np.asarray(self.letters & self.letters[labels[lines[:, :, None], steps[:, None, :]]].any(axis=(1, 2)))

    def within(self, rect: PixelRect) -> Numbers:
        across, down = self._blots.across, self._blots.down
        inside = (across >= rect.left) & (across < rect.right) & (down >= rect.top) & (down < rect.bottom)
        return np.flatnonzero(inside & self.letters)

    def is_lying(self, rect: PixelRect) -> bool:
        """Capitals and digits are taller than wide, so on their side they are wider than tall."""
        labels = self.within(rect)
        if self.under[labels].sum() <= 1.5 * self.beside[labels].sum():
            return False
        extent = self._blots.around(labels)
        are_wide = np.mean(self._blots.width[labels] >= self._blots.height[labels]) > 0.6
        return bool(are_wide and extent.bottom - extent.top > 1.9 * LETTER)


def find_lying_text(blots: Blots, tables: list[TableFrame]) -> list[LyingText]:
    """`blots` are those of the sheet without its rules."""
    neighbours = _Neighbours(blots)
    free = neighbours.under & ~neighbours.beside
    if not free.any():
        return []
    cells: list[LyingText] = []
    areas: list[PixelRect] = []
    for table in tables:
        lying = [pane for pane in table.panes if _is_tall(pane.rect) and neighbours.is_lying(pane.rect)]
        written = sum(len(neighbours.within(pane.rect)) > 1 for pane in table.panes) if lying else 0
        if len(lying) > 0.6 * written and neighbours.is_lying(table.rect):
            areas.append(table.rect.grown(LETTER, LETTER))
        else:
            cells += [LyingText(pane.rect.grown(-5, -5), pane) for pane in lying]
        free[neighbours.within(table.rect)] = False
    areas += [rect for rect in _crowds(blots, np.flatnonzero(free)) if neighbours.is_lying(rect)]
    return cells + [LyingText(rect) for rect in _united(areas)]


def _is_tall(rect: PixelRect) -> bool:
    return rect.bottom - rect.top > 2.6 * LETTER


def _crowds(blots: Blots, labels: Numbers) -> list[PixelRect]:
    if len(labels) < _FEWEST_IN_BLOCK:
        return []
    places = blots.down[labels] // _SHRINK, blots.across[labels] // _SHRINK
    canvas = np.zeros([side // _SHRINK + 1 for side in blots.labels.shape], np.uint8)
    canvas[places] = 1
    crowd = cv2.connectedComponents(cv2.dilate(canvas, block(4 * LETTER // _SHRINK, 12 * LETTER // _SHRINK)))[1][places]
    large = np.flatnonzero(np.bincount(crowd) >= _FEWEST_IN_BLOCK)
    return [blots.around(labels[crowd == index]).grown(LETTER // 2, 4 * LETTER) for index in large]


def _united(areas: list[PixelRect]) -> list[PixelRect]:
    """A lying table goes together with its title and its notes."""
    united: list[PixelRect] = []
    for area in areas:
        near = [other for other in united if area.grown(4 * LETTER, 0).overlaps(other)]
        lefts, tops, rights, bottoms = zip(area, *near, strict=True)
        united = [other for other in united if other not in near]
        united.append(PixelRect(min(lefts), min(tops), max(rights), max(bottoms)))
    return united
