"""Finds the straight rules on a level page, also faint and broken ones, and erases them."""

from dataclasses import dataclass
from typing import NamedTuple

import cv2
import numpy as np

from extractor.read.scan.chains import is_letter
from extractor.read.scan.pixels import LETTER, PAPER, Blots, Numbers, Pixels, Rect, block

_FAINTEST = 28  # mean darkness along a rule
_SIDE = 5  # how far to each side of a rule there should be paper
_DRIFT = 5  # how far apart two pieces of one rule may lie


class Segment(NamedTuple):
    """A rule. A level one runs from x = start to x = end at y = at, and an upright one the other way round."""

    start: int
    end: int
    at: float

    @property
    def length(self) -> int:
        return self.end - self.start

    def meets(self, other: "Segment", slack: float = 0.7 * LETTER) -> bool:
        """Whether it touches a rule that runs the other way."""
        reached = self.start - slack <= other.at <= self.end + slack
        return reached and other.start - slack <= self.at <= other.end + slack


@dataclass(frozen=True)
class Ruling:
    level: list[Segment]
    upright: list[Segment]
    level_mask: Pixels
    upright_mask: Pixels


def find_rules(grey: Pixels, blots: Blots) -> Ruling:
    dark = cv2.bitwise_not(grey | (_lettering(blots) * PAPER))
    level_pixels = _ridges(dark, 2 * LETTER + 1)
    level = [rule for rule in _segments(level_pixels, 3 * LETTER // 2, 3 * LETTER) if rule.length >= 2 * LETTER]
    upright: list[Segment] = []
    upright_pixels = np.zeros(dark.shape[::-1], np.uint8)
    if len(level) >= 2:
        upright_pixels = _ridges(cv2.transpose(dark), 3 * LETTER // 2 + 1)
        upright = _segments(upright_pixels, LETTER // 2, 5 * LETTER // 4)
    long = [rule for rule in upright if rule.length > 6 * LETTER and _drawn(rule, upright_pixels) > 0.5]
    upright = [rule for rule in upright if rule in long or _spans_a_row(rule, level, long)]
    level = [rule for rule in level if rule.length > 5 * LETTER or sum(map(rule.meets, upright)) >= 2]
    return Ruling(level, upright, _along(level_pixels, level), cv2.transpose(_along(upright_pixels, upright)))


def erase_rules(grey: Pixels, ruling: Ruling) -> Pixels:
    level = cv2.dilate(ruling.level_mask, block(5, 3))
    upright = cv2.dilate(ruling.upright_mask, block(3, 5))
    return np.asarray(grey | ((level | upright) * PAPER))


def scraps_of_rules(blots: Blots, ruling: Ruling) -> Numbers:
    """What erasing left of a ragged or broken rule, and might be read as a 1 or a dash."""
    scraps = np.zeros(len(blots.area), bool)
    across, down = (blots.left, blots.right), (blots.top, blots.bottom)
    for rules, (start, end), (low, high) in ((ruling.level, across, down), (ruling.upright, down, across)):
        for band in map(_band, rules):
            beside = (end > band.left - LETTER // 2) & (start < band.right + LETTER // 2)
            scraps |= beside & (low >= band.top) & (high <= band.bottom)
    return scraps


def _lettering(blots: Blots) -> Pixels:
    """The free-standing letters, whose stems and serifs would line up into false rules."""
    shaped = is_letter(blots) & (blots.area > 0.16 * blots.width * blots.height)
    thin = blots.width <= _SIDE + 1
    mask = np.zeros(blots.labels.shape, np.uint8)
    beside = np.zeros(blots.labels.shape, np.uint8)
    for label in np.flatnonzero(shaped & ~thin).tolist():
        rect = blots.rect(label)
        rect.grown(1, 1).of(mask)[:] = 1
        rect.grown(LETTER, 0).of(beside)[:] = 1
    # A bare stroke is a letter only among letters. Elsewhere it is a piece of a broken rule.
    for label in np.flatnonzero(shaped & thin & (blots.height < 2.1 * LETTER)).tolist():
        rect = blots.rect(label)
        if rect.of(beside).mean() > 0.4:
            rect.grown(1, 1).of(mask)[:] = 1
    return mask


def _ridges(dark: Pixels, length: int) -> Pixels:
    """The pixels of thin level lines: dark on average with paper on both sides, or unbroken for a long way."""
    mean = cv2.blur(dark, (length, 1))
    padded = cv2.copyMakeBorder(mean, _SIDE, _SIDE, 0, 0, cv2.BORDER_CONSTANT)
    sides = cv2.max(padded[: -2 * _SIDE], padded[2 * _SIDE :])
    ridge = (mean > _FAINTEST) & (dark > _FAINTEST) & (cv2.convertScaleAbs(sides, alpha=3) < mean)
    solid = cv2.morphologyEx((dark > 90).view(np.uint8), cv2.MORPH_OPEN, block(5 * LETTER + 1, 1))
    return np.asarray(ridge.view(np.uint8) | solid)


def _segments(pixels: Pixels, shortest: int, widest_gap: int) -> list[Segment]:
    mended = cv2.morphologyEx(cv2.dilate(pixels, block(1, 3)), cv2.MORPH_CLOSE, block(LETTER // 2 + 1, 1))
    long_enough = cv2.morphologyEx(mended, cv2.MORPH_OPEN, block(shortest + 1, 1))
    contours, _ = cv2.findContours(long_enough, cv2.RETR_LIST, cv2.CHAIN_APPROX_SIMPLE)
    joined: list[Segment] = []
    for left, top, width, height in sorted(cv2.boundingRect(contour) for contour in contours):
        if height > LETTER * 0.75 + width * 0.01:
            continue
        piece = Segment(left, left + width, top + (height - 1) / 2)
        for index, rule in enumerate(joined):
            if abs(rule.at - piece.at) <= _DRIFT and piece.start - rule.end <= widest_gap:
                at = (rule.at * rule.length + piece.at * piece.length) / (rule.length + piece.length)
                joined[index] = Segment(rule.start, max(rule.end, piece.end), at)
                break
        else:
            joined.append(piece)
    return joined


def _spans_a_row(upright: Segment, level: list[Segment], long: list[Segment]) -> bool:
    """A short rule must run right from one level rule to the next, unless it continues a long one."""
    continues = any(abs(upright.at - other.at) <= _DRIFT for other in long)
    met = [rule.at for rule in level if upright.meets(rule, 0.8 * LETTER if continues else 0.3 * LETTER)]
    return bool(met) and max(met) - min(met) > 1.3 * LETTER


def _band(rule: Segment) -> Rect:
    return Rect(rule.start, round(rule.at), rule.end, round(rule.at) + 1).grown(4, _DRIFT + rule.length // 300)


def _drawn(rule: Segment, pixels: Pixels) -> float:
    return float(_band(rule).of(pixels).any(axis=0).mean())


def _along(pixels: Pixels, rules: list[Segment]) -> Pixels:
    kept = np.zeros_like(pixels)
    for rule in rules:
        _band(rule).of(kept)[:] = _band(rule).of(pixels)
    return kept
