"""Finds where stamps and signatures lie: tangles of ink taller than any letter, and writing at a slant."""

import cv2
import numpy as np

from extractor.read.scan.chains import Chain, find_chains
from extractor.read.scan.pixels import LETTER, Blots, Numbers, Pixels, block

_SHRINK = 4
_SLANT = 0.03


def headline_letters(blots: Blots) -> Numbers:
    """The labels of oversized blots that stand in a level row, as in a title."""
    large = (blots.height > 2.6 * LETTER) & (blots.height < 9 * LETTER) & (blots.width < 2 * blots.height)
    labels = np.flatnonzero(large & (blots.area > 0.18 * blots.width * blots.height))
    feet, middles = blots.bottom[labels], blots.left[labels]
    beside = (np.abs(feet[:, None] - feet) < 0.4 * LETTER) & (np.abs(middles[:, None] - middles) < 20 * LETTER)
    return np.asarray(labels[beside.sum(axis=1) >= 3])


def stamped_area(blots: Blots, letters: Numbers) -> Pixels:
    """A mask of the page. `letters` are the labels of the blots that pass for letters."""
    tangled = (blots.height > 3.6 * LETTER) & (blots.width > 1.5 * LETTER)
    tangled[letters] = False
    # The dark edge of a sheet is as large, and covers nothing.
    tangled &= (blots.height < 25 * LETTER) & (blots.width < 50 * LETTER)
    seeds = [np.array([label]) for label in np.flatnonzero(tangled)]
    seeds += [chain.labels for chain in find_chains(blots, letters, 0.4) if _is_slanted(blots, chain)]
    height, width = blots.labels.shape
    if not seeds:
        return np.zeros((height, width), np.uint8)
    small = np.zeros((height // _SHRINK + 1, width // _SHRINK + 1), np.uint8)
    for labels in seeds:
        rect = blots.around(labels)
        points = np.argwhere(np.isin(rect.of(blots.labels), labels))[:, ::-1] + (rect.left, rect.top)
        cv2.fillConvexPoly(small, cv2.convexHull((points // _SHRINK).astype(np.int32)), (1,))
    gap = 2 * LETTER // _SHRINK + 1
    small = cv2.dilate(cv2.morphologyEx(small, cv2.MORPH_CLOSE, block(gap, gap)), block(3, 1))
    return np.asarray(small.repeat(_SHRINK, axis=0).repeat(_SHRINK, axis=1)[:height, :width])


def _is_slanted(blots: Blots, chain: Chain) -> bool:
    if abs(chain.slope) < _SLANT or abs(chain.slope) * chain.width < 0.3 * LETTER:
        return False
    feet = blots.top[chain.labels] + blots.height[chain.labels]
    middles = blots.left[chain.labels] + blots.width[chain.labels] / 2
    on_slant = np.count_nonzero(np.abs(feet - chain.baseline_at(0) - chain.slope * middles) <= 1.5)
    on_level = (np.abs(feet[:, None] - feet) <= 1.5).sum(axis=1).max()
    return bool(on_slant >= 5 and on_slant >= on_level + 2)
