"""Finds the rows of dots that lead from a label to its amount. Readers make words of them."""

import numpy as np

from extractor.read.scan.pixels import LETTER, Blots, Numbers

_LARGEST_DOT = 0.45 * LETTER
_WIDEST_GAP = LETTER
_FEWEST_DOTS = 5


def leader_dots(blots: Blots) -> Numbers:
    """For each blot, whether it is one."""
    is_dot = (blots.area >= 3) & (np.maximum(blots.width, blots.height) <= _LARGEST_DOT)
    dots = np.flatnonzero(is_dot)
    steps = np.minimum(blots.right[dots, None] + np.arange(_WIDEST_GAP), blots.labels.shape[1] - 1)
    ahead = blots.labels[blots.down[dots, None], steps]
    nearest = ahead[np.arange(len(dots)), (ahead > 0).argmax(axis=1)]
    following = np.zeros(len(is_dot), int)  # the next dot, or the paper
    following[dots] = np.where(is_dot[nearest] & (nearest != dots), nearest, 0)
    row = [dots]
    for _ in range(_FEWEST_DOTS - 1):
        row.append(following[row[-1]])
    found = np.zeros(len(is_dot), bool)
    found[np.array(row)[:, row[-1] > 0]] = True
    return found
