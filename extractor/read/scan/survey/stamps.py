"""Finds where stamps and signatures lie: tangles of ink taller than any letter, and writing at a slant."""

from typing import NamedTuple

import cv2
import numpy as np

from extractor.read.scan.pixels import LETTER, Blots, Numbers, PixelRect, Pixels, block
from extractor.read.scan.survey.chains import FEWEST_FOR_SLOPE, LetterChain, find_chains

_SHRINK = 4
_SLANT = 0.03
_WIDEST_STAMP = 42 * LETTER


def is_surround(blots: Blots) -> Numbers:
    """The dark edge of a sheet, or a streak down it: larger than any signature, and part of no line."""
    return np.asarray((blots.height > 25 * LETTER) | (blots.width > 60 * LETTER))


def headline_letters(blots: Blots) -> Numbers:
    """The labels of oversized blots that stand in a level row of large letters, as in a title."""
    is_dense = (blots.area > 0.18 * blots.width * blots.height) & (blots.width < 3 * blots.height)
    large = np.flatnonzero(is_dense & (blots.height > 1.7 * LETTER) & (blots.height < 9 * LETTER))
    labels = large[blots.height[large] > 2.6 * LETTER]
    height = blots.height[labels, None]
    drop = blots.bottom[labels, None] - blots.bottom[large]
    is_level = (np.abs(drop) < 0.4 * LETTER) & (blots.height[large] > 0.55 * height)
    has_tail = (drop > 0.15 * height) & (drop < 0.38 * height) & (blots.height[large] > 0.55 * height)
    is_near = np.abs(blots.left[labels, None] - blots.left[large]) < 20 * LETTER
    return np.asarray(labels[((is_level & is_near).sum(axis=1) >= 4) | ((has_tail & is_near).sum(axis=1) >= 4)])


class Stamps(NamedTuple):
    area: Pixels  # a mask of the page: all that stamps and signatures cover
    tangles: Pixels  # the part of it where ink crosses ink
    lines: list[LetterChain]  # the stamps' own writing

    @property
    def places(self) -> list[PixelRect]:
        outlines = cv2.findContours(self.area[::_SHRINK, ::_SHRINK].copy(), cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)[
            0
        ]
        boxes = (np.array(cv2.boundingRect(outline)) * _SHRINK for outline in outlines)
        return [PixelRect(left, top, left + width, top + height) for left, top, width, height in boxes]


def find_stamps(blots: Blots, letters: Numbers) -> Stamps:
    """`letters` are the labels of the blots that pass for letters."""
    oversized = (blots.height > 2.6 * LETTER) & ~is_surround(blots)
    oversized[letters] = False
    labels = np.flatnonzero(oversized & (blots.width > LETTER // 2))
    across, down = (blots.left + blots.right)[labels] / 2, (blots.top + blots.bottom)[labels] / 2
    crowded = (np.hypot(across[:, None] - across, down[:, None] - down) < 6 * LETTER).sum(axis=1) >= 3
    # One blot of two lines' height is only a tail that touches the line below.
    large = (blots.height[labels] > 3.6 * LETTER) & (blots.width[labels] > 1.5 * LETTER)
    tangles = list(labels[crowded | large, None])
    lines = _slanted(blots, find_chains(blots, letters, 0.4, FEWEST_FOR_SLOPE))
    # A few tails can make one short line seem to slant, and a stamp has more lines than one.
    places = [blots.around(group) for group in tangles] + [line.rect for line in lines]
    lines = [line for line in lines if sum(map(line.rect.grown(2 * LETTER, 4 * LETTER).overlaps, places)) >= 2]
    return Stamps(_hulls(blots, tangles + [line.labels for line in lines]), _hulls(blots, tangles), lines)


def _hulls(blots: Blots, groups: list[Numbers]) -> Pixels:
    height, width = blots.labels.shape
    if not groups:
        return np.zeros((height, width), np.uint8)
    small = np.zeros((height // _SHRINK + 1, width // _SHRINK + 1), np.uint8)
    for labels in groups:
        rect = blots.around(labels)
        points = np.argwhere(np.isin(rect.of(blots.labels), labels))[:, ::-1] + (rect.left, rect.top)
        cv2.fillConvexPoly(small, cv2.convexHull((points // _SHRINK).astype(np.int32)), (1,))
    gap = 2 * LETTER // _SHRINK + 1
    small = cv2.dilate(cv2.morphologyEx(small, cv2.MORPH_CLOSE, block(gap, gap)), block(3, 1))
    return cv2.resize(small, None, fx=_SHRINK, fy=_SHRINK, interpolation=cv2.INTER_NEAREST)[:height, :width]


def _slanted(blots: Blots, chains: list[LetterChain]) -> list[LetterChain]:
    """The chains at a slant to the nearest long line, which on a bent or photographed sheet is not level either."""
    long = [chain for chain in chains if chain.width > _WIDEST_STAMP]

    def slant(chain: LetterChain) -> float:
        nearest = sorted(long, key=lambda line: abs(line.baseline - chain.baseline))[:3]
        return abs(chain.slope - (float(np.median([line.slope for line in nearest])) if nearest else 0))

    return [chain for chain in chains if chain not in long and _is_slanted(blots, chain) and slant(chain) >= _SLANT]


def _is_slanted(blots: Blots, chain: LetterChain) -> bool:
    if abs(chain.slope) < _SLANT or abs(chain.slope) * chain.width < 0.3 * LETTER:
        return False
    feet = blots.top[chain.labels] + blots.height[chain.labels]
    middles = blots.left[chain.labels] + blots.width[chain.labels] / 2
    on_slant = np.count_nonzero(np.abs(feet - chain.baseline_at(0) - chain.slope * middles) <= 1.5)
    on_level = (np.abs(feet[:, None] - feet) <= 1.5).sum(axis=1).max()
    return bool(on_slant >= 5 and on_slant >= on_level + 2)
