"""Joins letters that stand side by side into chains, and measures each chain's baseline."""

from dataclasses import dataclass

import cv2
import numpy as np

from extractor.read.scan.pixels import LETTER, Blots, Numbers, PixelRect

FEWEST_FOR_SLOPE = 7  # letters
_SHRINK = 2
_SHORT_CHAIN = 20  # blots; in a longer one the whole letters outvote the broken


@dataclass(frozen=True, eq=False)
class LetterChain:
    labels: Numbers
    rect: PixelRect
    baseline: float  # at the middle of the chain
    slope: float
    rise: float  # of capitals and digits above the baseline

    @property
    def width(self) -> int:
        return self.rect.right - self.rect.left

    def baseline_at(self, x: float) -> float:
        return self.baseline + self.slope * (x - (self.rect.left + self.rect.right) / 2)


def is_letter(blots: Blots) -> Numbers:
    return np.asarray((blots.height >= 0.55 * LETTER) & (blots.height <= 2.6 * LETTER) & (blots.area >= LETTER))


def find_chains(blots: Blots, labels: Numbers, reach: float = 0.55, fewest: int = 1) -> list[LetterChain]:
    """Letters belong together when their middles overlap once each is widened by `reach` times its height."""
    if not len(labels):
        return []
    area = blots.around(labels)
    left, top = blots.left[labels] - area.left, blots.top[labels] - area.top
    width, height = blots.width[labels], blots.height[labels]
    core, wing = np.minimum(0.18 * height, 0.3 * LETTER), reach * np.maximum(height, LETTER)
    middle = top + height / 2
    cores = np.stack([np.maximum(left - wing, 0), left + width + wing, middle - core, middle + core], axis=1)
    canvas = np.zeros(((area.bottom - area.top) // _SHRINK + 1, (area.right - area.left) // _SHRINK + 1), np.uint8)
    for start, end, upper, lower in (cores / _SHRINK).astype(int).tolist():
        canvas[upper : lower + 1, start : end + 1] = 1
    groups = cv2.connectedComponents(canvas, connectivity=4)[1][(middle / _SHRINK).astype(int), left // _SHRINK]
    order = np.argsort(groups, kind="stable")
    parts = np.split(labels[order], np.flatnonzero(np.diff(groups[order])) + 1)
    return [measure(blots, part) for part in parts if len(part) >= fewest]


def measure(blots: Blots, labels: Numbers, *, is_level: bool = False) -> LetterChain:
    rect = blots.around(labels)
    top, feet = _whole_letters(blots, labels)
    across = blots.across[labels] - (rect.left + rect.right) / 2
    slope = 0.0
    if not is_level and len(labels) >= FEWEST_FOR_SLOPE and rect.right - rect.left >= 6 * LETTER:
        slope = _slope(across, feet)
    level = feet - slope * across
    votes = (np.abs(level[:, None] - level) <= 1.5) @ blots.area[labels]
    standing = np.abs(level - level[np.argmax(votes)]) <= 1.5
    if len(labels) <= _SHORT_CHAIN:
        standing = _under_raised_ones(standing, top, feet)
    baseline = float(level[standing].mean())
    rises = np.sort((baseline + slope * across - top)[level > baseline - 0.2 * LETTER])
    rise = min(rises[int(0.93 * len(rises))], 1.55 * rises[len(rises) // 2])
    return LetterChain(labels, rect, baseline, slope, float(max(rise, 0.8 * LETTER)))


def _under_raised_ones(standing: Numbers, top: Numbers, feet: Numbers) -> Numbers:
    """The minutes of 7⁰⁰ outvote the hour. Unlike a letter with a tail, the hour begins lower than they do."""
    height = feet - top
    if standing.sum() < 2:
        return standing
    is_larger = height > 1.25 * height[standing].max()
    lower = is_larger & (top > top[standing].max()) & (feet > feet[standing].max() + 0.3 * height)
    return np.asarray(lower if lower.any() else standing)


def _whole_letters(blots: Blots, labels: Numbers) -> tuple[Numbers, Numbers]:
    """The top and foot of each blot. In a short chain, the pieces of a broken letter count as one."""
    top, feet = blots.top[labels], blots.bottom[labels]
    if len(labels) > _SHORT_CHAIN:
        return top, feet
    middle = blots.across[labels, None]
    stacked = (blots.left[labels] <= middle) & (middle < blots.right[labels])
    return np.where(stacked, top, top.max()).min(axis=1), np.where(stacked, feet, 0).max(axis=1)


def _slope(across: Numbers, feet: Numbers) -> float:
    """The median slope between far-apart letters, which the few that hang below the line cannot sway."""
    step = len(across) // 24 + 1
    run, drop = across[::step, None] - across[::step], feet[::step, None] - feet[::step]
    far = run > np.ptp(across) / 4
    slopes = np.sort(drop[far] / run[far])
    return float(slopes[(len(slopes) - 1) // 2] + slopes[len(slopes) // 2]) / 2 if len(slopes) else 0.0
