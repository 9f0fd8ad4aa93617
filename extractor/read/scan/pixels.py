"""The image types and the few operations on them that every step needs."""

from dataclasses import dataclass
from functools import cached_property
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
_SMALL_PICTURE = 30_000  # pixels


class PixelRect(NamedTuple):
    left: int
    top: int
    right: int
    bottom: int

    def of(self, image: Pixels) -> Pixels:
        return image[max(self.top, 0) : max(self.bottom, 0), max(self.left, 0) : max(self.right, 0)]

    def overlaps(self, other: "PixelRect") -> bool:
        return (
            self.left < other.right and other.left < self.right and self.top < other.bottom and other.top < self.bottom
        )

    def holds(self, other: "PixelRect") -> bool:
        is_wider = self.left <= other.left and other.right <= self.right
        return is_wider and self.top <= other.top and other.bottom <= self.bottom

    def moved(self, across: int, down: int) -> "PixelRect":
        return PixelRect(self.left + across, self.top + down, self.right + across, self.bottom + down)

    def grown(self, across: int, down: int) -> "PixelRect":
        return PixelRect(self.left - across, self.top - down, self.right + across, self.bottom + down)


@dataclass(frozen=True)
class Blots:
    """The connected pieces of ink. The arrays are indexed by label, and label 0 is the paper, with no size."""

    labels: Pixels
    left: Numbers
    top: Numbers
    right: Numbers
    bottom: Numbers
    area: Numbers

    @cached_property
    def width(self) -> Numbers:
        return np.asarray(self.right - self.left)

    @cached_property
    def height(self) -> Numbers:
        return np.asarray(self.bottom - self.top)

    @cached_property
    def across(self) -> Numbers:
        """With `down`, the middle of each blot."""
        return np.asarray(self.left + self.width // 2)

    @cached_property
    def down(self) -> Numbers:
        return np.asarray(self.top + self.height // 2)

    def rect(self, label: int) -> PixelRect:
        return PixelRect(int(self.left[label]), int(self.top[label]), int(self.right[label]), int(self.bottom[label]))

    def around(self, labels: Numbers) -> PixelRect:
        left, top = self.left[labels].min(), self.top[labels].min()
        return PixelRect(int(left), int(top), int(self.right[labels].max()), int(self.bottom[labels].max()))

    def mask(self, chosen: Numbers) -> Pixels:
        """The pixels of the blots for which `chosen` is true."""
        return np.asarray(chosen.astype(np.uint8).take(self.labels))


def find_blots(mask: Pixels) -> Blots:
    if mask.size < _SMALL_PICTURE:
        _, labels, sizes, _ = cv2.connectedComponentsWithStats(mask, connectivity=8)
        sizes[0] = 0
        left, top, width, height, area = sizes.T.astype(int)
        return Blots(labels, left, top, left + width, top + height, area)
    # Measuring only the ink is several times faster than OpenCV's statistics, which visit the paper too.
    try:
        count, labels = cv2.connectedComponents(mask, connectivity=8, ltype=cv2.CV_16U)
    except cv2.error:  # too many for short labels
        count, labels = cv2.connectedComponents(mask, connectivity=8)
    places = np.flatnonzero(mask.view(bool))
    owners = labels.ravel()[places].astype(np.intp)
    down, across = np.divmod(places, mask.shape[1])
    first, last = np.full((2, count), max(mask.shape)), np.zeros((2, count), int)
    for axis, values in enumerate((across, down)):
        np.minimum.at(first[axis], owners, values)
        np.maximum.at(last[axis], owners, values + 1)
    first[:, 0] = 0
    return Blots(labels, first[0], first[1], last[0], last[1], np.bincount(owners, minlength=count))


def ink_of(grey: Pixels, below: int = INK_BELOW) -> Pixels:
    return np.asarray(grey < below).view(np.uint8)


def block(width: int, height: int) -> Pixels:
    return np.ones((height, width), np.uint8)


def inked_columns(mask: Pixels) -> Numbers:
    return np.asarray(mask.any(axis=0))


def widened(flags: Numbers, reach: int) -> Numbers:
    return np.asarray(cv2.dilate(flags.astype(np.uint8)[None], block(2 * reach + 1, 1))[0] > 0)


def runs(flags: Numbers) -> Numbers:
    """The start and end of each run of true values, one run to a row."""
    return np.flatnonzero(np.diff(np.concatenate(([False], flags.astype(bool), [False])))).reshape(-1, 2)
