"""Finds the straight rules on a level page, also faint and broken ones, and erases them."""

from dataclasses import dataclass
from typing import NamedTuple

import cv2
import numpy as np

from extractor.read.scan.pixels import (
    LETTER,
    PAPER,
    Blots,
    Numbers,
    PixelRect,
    Pixels,
    block,
    find_blots,
    ink_of,
    inked_columns,
    runs,
    widened,
)
from extractor.read.scan.survey.chains import is_letter

_FAINTEST = 28  # mean darkness along a rule
_SIDE = 5  # how far to each side of a rule there should be paper
_DOT_GAP = 12  # the widest in a dotted or dashed rule
_DRIFT = 5  # how far apart two pieces of one rule may lie


class Segment(NamedTuple):
    """A rule. A level one runs from x = start to x = end at y = at, and an upright one the other way round."""

    start: int
    end: int
    at: float

    @property
    def length(self) -> int:
        return self.end - self.start

    @property
    def rect(self) -> PixelRect:
        """Of a level rule."""
        return PixelRect(self.start, round(self.at), self.end, round(self.at) + 1)

    def lies_in(self, rect: PixelRect) -> bool:
        """Of a level rule."""
        area = rect.grown(LETTER, LETTER // 2)
        return area.top <= self.at <= area.bottom and area.left <= (self.start + self.end) / 2 <= area.right

    def meets(self, other: "Segment", slack: float = 0.7 * LETTER) -> bool:
        """Whether it touches a rule that runs the other way."""
        reached = self.start - slack <= other.at <= self.end + slack
        return reached and other.start - slack <= self.at <= other.end + slack


@dataclass(frozen=True)
class Ruling:
    level: list[Segment]
    upright: list[Segment]
    drawn: Pixels  # a mask of those rules
    drawn_level: Pixels  # of the level ones alone
    ink: Pixels
    letters: Pixels  # a mask of the free-standing letters
    strokes: Pixels  # a mask of all other ink, however faint


def find_rules(grey: Pixels, blots: Blots) -> Ruling | None:
    letters = _lettering(blots)
    dark = cv2.bitwise_not(grey | (letters * PAPER))
    level_pixels = _with_dotted_rules(_ridges(dark, 2 * LETTER + 1), letters)
    level = [rule for rule in _segments(level_pixels, 6 * LETTER, letters) if rule.length >= 2 * LETTER]
    if not level:
        return None
    turned = cv2.transpose(dark)
    upright_pixels = _with_dotted_rules(_ridges(turned, LETTER + 1), None)
    candidates = [rule for rule in _segments(upright_pixels, 7 * LETTER // 2, None) if not _is_stems(rule, turned)]
    long = [rule for rule in candidates if rule.length > 6 * LETTER and _reaches_rules(rule, level, upright_pixels)]
    upright = [rule for rule in candidates if rule in long or _spans_a_row(rule, level, long, upright_pixels)]
    level = [rule for rule in level if rule.length > 5 * LETTER or sum(map(rule.meets, upright)) >= 2]
    if not level:
        return None
    level_mask = cv2.dilate(_along(level_pixels, level), block(5, 3))
    drawn = cv2.bitwise_or(level_mask, cv2.transpose(cv2.dilate(_along(upright_pixels, upright), block(5, 3))))
    return Ruling(level, upright, drawn, level_mask, ink_of(grey), letters, (dark > 1.5 * _FAINTEST).view(np.uint8))


def erase_rules(grey: Pixels, ruling: Ruling, cells: list[PixelRect]) -> Pixels:
    """What passed for an upright rule in the midst of a merged cell is the stem of a letter, and stays."""
    drawn = ruling.drawn.copy()
    for cell in cells:
        _midst(cell).of(drawn)[:] = _midst(cell).of(ruling.drawn_level)
    return np.asarray(grey | (drawn * PAPER))


def _midst(cell: PixelRect) -> PixelRect:
    return cell.grown(-LETTER, -_DRIFT)


def scraps_of_rules(blots: Blots, ruling: Ruling, cells: list[PixelRect]) -> Numbers:
    """What erasing left of a ragged or broken rule, and might be read as a 1 or a dash."""
    near = np.zeros(blots.labels.shape, np.uint8)
    for rule in ruling.upright:
        _band(rule).grown(LETTER, 0).of(near.T)[:] = 1
    for cell in cells:
        _midst(cell).of(near)[:] = 0
    for rule in ruling.level:
        _band(rule).grown(LETTER, 0).of(near)[:] = 1
    near[ruling.letters.view(bool)] = 0
    for cell in cells:
        cv2.rectangle(near, cell[:2], cell[2:], (1,), 2 * _DRIFT - 1)
    scraps = np.bincount(blots.labels[near.view(bool)], minlength=len(blots.area)) >= 0.9 * blots.area
    small = (blots.height >= 3) & (blots.height < 0.6 * LETTER) & (blots.width < 0.5 * LETTER)
    tall = blots.mask(is_letter(blots) & ~scraps) if (scraps & small).any() else near
    for label in np.flatnonzero(scraps & small).tolist():
        left, top, right, _ = blots.rect(label)
        # A comma hangs as low as a close rule, with a digit on each side of it.
        sides = (PixelRect(left - LETTER, top - 8, left, top - 2), PixelRect(right, top - 8, right + LETTER, top - 2))
        scraps[label] = not all(side.of(tall).any() for side in sides)
    return np.asarray(scraps)


def _lettering(blots: Blots) -> Pixels:
    """The boxes of the free-standing letters, whose stems and serifs would line up into false rules."""
    labels = np.flatnonzero(
        is_letter(blots) & ((blots.width < 1.5 * LETTER) | (blots.area > 0.16 * blots.width * blots.height))
    )
    # A bare stroke or corner is a letter only among letters. Alone it may be a piece of a broken rule.
    is_listed = np.zeros(len(blots.area), bool)
    is_listed[labels] = True
    steps, last = np.arange(2 * LETTER // 3), blots.labels.shape[1] - 1
    beside = np.clip(np.hstack([blots.left[labels, None] - 1 - steps, blots.right[labels, None] + steps]), 0, last)
    rows = blots.top[labels, None] + blots.height[labels, None] * np.array([3, 5, 8]) // 10
    among_letters = is_listed[blots.labels[rows[:, :, None], beside[:, None, :]]].any(axis=(1, 2))
    is_sure = among_letters & (blots.height[labels] < 2.2 * LETTER)
    others = [label for label in labels[~is_sure] if not _is_cross(blots.rect(label).of(blots.labels) == label)]
    kept = np.concatenate([labels[is_sure], np.array(others, int)])
    mask = np.zeros(blots.labels.shape, np.uint8)
    boxes = np.stack([blots.left - 1, blots.top - 1, blots.right + 1, blots.bottom + 1], axis=1)[kept]
    for left, top, right, bottom in np.maximum(boxes, 0).tolist():
        mask[top:bottom, left:right] = 1
    return mask


def _is_cross(ink: Pixels) -> bool:
    """Whether the ink lies along one level and one upright line."""
    row, column = int(ink.sum(axis=1).argmax()), int(ink.sum(axis=0).argmax())
    rest = ink.copy()
    rest[max(row - 3, 0) : row + 4] = rest[:, max(column - 3, 0) : column + 4] = False
    return bool(rest.sum() <= 0.03 * ink.sum())


def _ridges(dark: Pixels, length: int) -> Pixels:
    """The pixels of thin level lines: dark on average with paper on both sides, or unbroken for a long way."""
    found = np.zeros_like(dark)
    coarse = cv2.resize(
        dark[:, : dark.shape[1] // 64 * 64 or None], (dark.shape[1] // 64 or 1, len(dark)), interpolation=cv2.INTER_AREA
    )
    rows = widened(coarse.max(axis=1) > _FAINTEST, _SIDE + 1)  # most rows are empty, and can be passed over
    if not rows.any():
        return found
    dark = dark[rows]
    mean = cv2.blur(dark, (length, 1))
    padded = cv2.copyMakeBorder(mean, _SIDE, _SIDE, 0, 0, cv2.BORDER_CONSTANT)
    sides = cv2.max(padded[: -2 * _SIDE], padded[2 * _SIDE :])
    ridge = (mean > _FAINTEST) & (dark > _FAINTEST) & (cv2.convertScaleAbs(sides, alpha=3) < mean)
    ridge &= mean > cv2.convertScaleAbs(cv2.dilate(mean, block(1, 2 * _SIDE - 1)), alpha=0.5)  # not a 7's bar beside it
    solid = cv2.morphologyEx((dark > 90).view(np.uint8), cv2.MORPH_OPEN, block(5 * LETTER + 1, 1))
    found[rows] = cv2.bitwise_or(ridge.view(np.uint8), solid)
    return found


def _with_dotted_rules(pixels: Pixels, letters: Pixels | None) -> Pixels:
    """Long rows of dots are joined up, but for those that lead on from a word."""
    rows = np.flatnonzero(widened(inked_columns(pixels.T), 2))
    if not len(rows):
        return pixels
    joined = cv2.morphologyEx(cv2.dilate(pixels[rows], block(1, 3)), cv2.MORPH_CLOSE, block(_DOT_GAP + 1, 1))
    for contour in cv2.findContours(joined, cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)[0]:
        left, top, width, height = cv2.boundingRect(contour)
        if width < 4 * LETTER:
            continue
        rect = PixelRect(left, int(rows[top]), left + width, int(rows[top + height - 1]) + 1)
        is_dotted = len(runs(inked_columns(rect.of(pixels)))) > width / LETTER
        word_before = PixelRect(left - LETTER, rect.top - LETTER // 2, left, rect.top)
        if is_dotted and not (letters is not None and word_before.of(letters).any()):
            rect.of(pixels)[:] |= cv2.morphologyEx(rect.of(pixels), cv2.MORPH_CLOSE, block(_DOT_GAP + 1, 3))
    return pixels


def _segments(pixels: Pixels, widest_gap: int, letters: Pixels | None) -> list[Segment]:
    """Pieces on one line, joined across their gaps, if enough of the whole is drawn.

    Dashes with `letters` between them are left apart. An upright rule does go on past the writing in a merged cell.
    """
    contours, _ = cv2.findContours(cv2.dilate(pixels, block(3, 3)), cv2.RETR_LIST, cv2.CHAIN_APPROX_SIMPLE)
    joined: list[Segment] = []
    for left, top, width, height in sorted(tuple(cv2.boundingRect(contour)) for contour in contours):
        if width < max(LETTER // 2, 1.5 * height) or height > LETTER * 0.75 + width * 0.01:
            continue
        piece = Segment(left, left + width, top + (height - 1) / 2)
        for index, rule in enumerate(joined):
            gap = piece.start - rule.end
            if gap <= widest_gap and abs(rule.at - piece.at) <= (_DRIFT if gap < LETTER else 3):
                dashes = max(rule.length, piece.length) < 4 * LETTER
                if dashes and letters is not None and letters[round(piece.at), rule.end : piece.start].any():
                    continue
                at = (rule.at * rule.length + piece.at * piece.length) / (rule.length + piece.length)
                joined[index] = Segment(rule.start, max(rule.end, piece.end), at)
                break
        else:
            joined.append(piece)
    return [rule for rule in joined if _drawn(rule, pixels).mean() > 0.4]


def _is_stems(upright: Segment, dark: Pixels) -> bool:
    """Digits that touch a rule are not free-standing, and their stems line up. They have ink beside them."""
    at = round(upright.at)
    band = PixelRect(upright.start, at - LETTER, upright.end, at + LETTER + 1).of(dark) > 2 * _FAINTEST
    if len(band) <= 2 * LETTER:
        return False
    drawn = inked_columns(band[LETTER - 2 : LETTER + 3])
    beside = inked_columns(band[: LETTER - _SIDE]) | inked_columns(band[_SIDE - LETTER :])
    return bool(drawn.mean() < 0.85 and (drawn & beside).sum() > 0.5 * drawn.sum())


def _reaches_rules(upright: Segment, level: list[Segment], pixels: Pixels) -> bool:
    """A column of ones is as straight as a broken rule, but it stops short of each level rule that it passes."""
    drawn = _drawn(upright, pixels)
    passed = np.array([round(rule.at) - upright.start for rule in level if upright.meets(rule, _DRIFT)], int)
    sides = [places[(places >= 0) & (places < len(drawn))] for places in (passed - 5, passed + 5)]
    taller_than_digits = drawn.mean() > 0.55 and np.diff(runs(drawn)).max() > 2.1 * LETTER
    return bool(taller_than_digits or all(len(places) and drawn[places].mean() > 0.3 for places in sides))


def _spans_a_row(upright: Segment, level: list[Segment], long: list[Segment], pixels: Pixels) -> bool:
    """A short rule must run right from one level rule to the next, unless it continues a long one of its own table."""
    reach = 6 * LETTER  # across a band row
    if any(
        abs(upright.at - o.at) <= 3 and o.start - reach < upright.end and upright.start < o.end + reach for o in long
    ):
        met = [rule.at for rule in level if upright.meets(rule, 1.2 * LETTER)]
    else:
        met = [rule.at for rule in level if upright.meets(rule, 3) and _reaches_rules(upright, level, pixels)]
    return bool(met) and max(met) - min(met) > 1.3 * LETTER


def _band(rule: Segment) -> PixelRect:
    return rule.rect.grown(4, _DRIFT + rule.length // 300)


def _drawn(rule: Segment, pixels: Pixels) -> Numbers:
    return np.asarray(_band(rule)._replace(left=rule.start, right=rule.end).of(pixels).any(axis=0))


def _along(pixels: Pixels, rules: list[Segment]) -> Pixels:
    """The pixels of the rules. A short stroke off a rule's middle may be part of a digit."""
    kept = np.zeros_like(pixels)
    for rule in rules:
        band = _band(rule)
        pieces = find_blots(np.ascontiguousarray(band.of(pixels)))
        central = np.abs(pieces.down + max(band.top, 0) - rule.at) <= 3
        band.of(kept)[:] |= pieces.mask((pieces.area > 0) & (central | (pieces.width >= 2 * LETTER)))
    return kept
