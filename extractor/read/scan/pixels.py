"""The image types and the few operations on them that every step needs."""

from dataclasses import dataclass
from typing import Any, NamedTuple

import cv2
import numpy as np
from numpy.typing import NDArray

Pixels = NDArray[Any]
Numbers = NDArray[Any]

LETTER = 16
"""Each page is scaled until its small letters are this many pixels high, so that sizes can be constants."""
PAPER = 255
INK_BELOW = 160


class Rect(NamedTuple):
    left: int
    top: int
    right: int
    bottom: int

    def of(self, image: Pixels) -> Pixels:
        return image[max(self.top, 0) : max(self.bottom, 0), max(self.left, 0) : max(self.right, 0)]

    def moved(self, across: int, down: int) -> "Rect":
        return Rect(self.left + across, self.top + down, self.right + across, self.bottom + down)

    def grown(self, across: int, down: int) -> "Rect":
        return Rect(self.left - across, self.top - down, self.right + across, self.bottom + down)


@dataclass(frozen=True)
class Blots:
    """The connected pieces of ink. The arrays are indexed by label, and label 0 is the paper, with no size."""

    labels: Pixels
    left: Numbers
    top: Numbers
    width: Numbers
    height: Numbers
    area: Numbers

    @property
    def right(self) -> Numbers:
        return np.asarray(self.left + self.width)

    @property
    def bottom(self) -> Numbers:
        return np.asarray(self.top + self.height)

    def rect(self, label: int) -> Rect:
        left, top = int(self.left[label]), int(self.top[label])
        return Rect(left, top, left + int(self.width[label]), top + int(self.height[label]))

    def around(self, labels: Numbers) -> Rect:
        left, top = self.left[labels], self.top[labels]
        right, bottom = left + self.width[labels], top + self.height[labels]
        return Rect(int(left.min()), int(top.min()), int(right.max()), int(bottom.max()))

    def mask(self, chosen: Numbers) -> Pixels:
        """The pixels of the blots for which `chosen` is true."""
        return np.asarray(chosen.astype(np.uint8).take(self.labels))


def find_blots(mask: Pixels) -> Blots:
    _, labels, stats, _ = cv2.connectedComponentsWithStats(mask, connectivity=8)
    stats[0] = 0
    return Blots(labels, *(np.ascontiguousarray(column) for column in stats.T))


def ink_of(grey: Pixels, below: int = INK_BELOW) -> Pixels:
    return np.asarray(grey < below).view(np.uint8)


def block(width: int, height: int) -> Pixels:
    return np.ones((height, width), np.uint8)


def runs(flags: Numbers) -> Numbers:
    """The start and end of each run of true values, one run to a row."""
    return np.flatnonzero(np.diff(np.concatenate(([False], flags.astype(bool), [False])))).reshape(-1, 2)
