"""Turns a scan into dark print on white paper: without shading, grey fills, dither and speckle."""

from typing import NamedTuple

import cv2
import numpy as np

from extractor.read.scan.pixels import PAPER, Blots, Numbers, Pixels, block, find_blots, ink_of
from extractor.read.scan.prepare.bands import DARK_FILL, dark_bands_inverted, positive

_A4_HEIGHT = 842  # points
_LEAST_CONTRAST = 40
_FAINTEST = 12  # less is the grain of the paper
_FAINT_SHARE = 0.002
_DARKEST_PAPER = 70
_SMALLEST_STOP, _LARGEST_SPECK = 0.008, 0.015  # of a letter's square
_BLACK, _BLACK_WITH_FADED = 15, 40  # the percentage of the ink that is made quite black
_SPECKS_AT_ONCE = 5000
_GHOST_DEPTH = 0.5  # of the print's darkness
_FEWEST_GHOST_LETTERS = 100


class Print(NamedTuple):
    grey: Pixels
    letter: float  # the height of the small letters, in pixels
    letters: Numbers  # left, top, width and height of each blot that looks like a letter
    is_bitonal: bool
    ghost: Pixels | None = None  # much fainter writing that was left out, as the back of the sheet showing through


def point_of_page(grey: Pixels) -> float:
    """The pixels in a point, if this is a sheet of A4: the resolution that a photograph claims means nothing."""
    return float(max(max(grey.shape) / _A4_HEIGHT, 1.5))


def clean(grey: Pixels, point: float, *, keep_ghost: bool = False) -> Print | None:
    """None if nothing on the page looks like print."""
    flat, ghost = _evened(dark_bands_inverted(positive(grey, point), point), point), None
    if not _is_bitonal(grey) and not keep_ghost:
        flat, ghost = _without_ghost(flat, point)
    flat = _stretched(flat, _BLACK_WITH_FADED if keep_ghost else _BLACK)
    blots = find_blots(ink_of(flat))
    if (dithered := _dithered_area(blots, point)) is not None:
        smooth = _stretched(_evened(cv2.GaussianBlur(flat, (0, 0), 0.42 * point), point))
        flat = np.where(dithered, cv2.convertScaleAbs(np.minimum(smooth, 205), alpha=PAPER / 205), flat)
        blots = find_blots(ink_of(flat))
    size = np.maximum(blots.width, blots.height)
    lettered = _are_letters(blots, point)
    if not lettered.any():
        return None
    boxes = np.stack([blots.left, blots.top, blots.width, blots.height], axis=1)[lettered]
    # Lying or standing, the longer side of most small letters is their height.
    letter = float(np.clip(np.percentile(size[lettered], 25), 3 * point, 12 * point))
    _wipe_specks(flat, blots, letter)
    return Print(flat, letter, boxes, _is_bitonal(grey), ghost)


def why_no_print(grey: Pixels) -> str:
    """For a page on which `clean` found none. Empty if it is simply blank."""
    if np.median(grey[::5, ::5]) < _DARKEST_PAPER:
        return "it is too dark; scan the page again"
    smooth = cv2.blur(grey, (3, 3))
    marks = cv2.morphologyEx(smooth, cv2.MORPH_BLACKHAT, block(15, 15))
    is_faint = np.mean((marks >= _FAINTEST) & (marks < 2 * _LEAST_CONTRAST)) > _FAINT_SHARE and not _is_bitonal(grey)
    return "its print is too faint; scan the page darker" if is_faint else ""


def _is_bitonal(grey: Pixels) -> bool:
    sample = grey[::5, ::5]
    return not ((sample > 0) & (sample < PAPER)).any()


def _are_letters(blots: Blots, point: float) -> Numbers:
    shorter, longer = np.minimum(blots.width, blots.height), np.maximum(blots.width, blots.height)
    return np.asarray((shorter >= 0.8 * point) & (longer >= 2.6 * point) & (longer < 40 * point))


def _evened(grey: Pixels, point: float) -> Pixels:
    """Divided by the paper's own brightness, which follows shadows and the grey rows of a table."""
    if _is_bitonal(grey):
        return grey.copy()
    reach = int(5 * point) | 1
    paper = cv2.morphologyEx(cv2.blur(grey, (3, 3)), cv2.MORPH_CLOSE, block(reach, reach))
    # The strokes of a large grey title are as wide as a fill, and far darker than the paper round them.
    step = round(4 * point)
    around = cv2.morphologyEx(np.ascontiguousarray(paper[::step, ::step]), cv2.MORPH_CLOSE, block(5, 5))
    around = cv2.resize(around, paper.shape[::-1], interpolation=cv2.INTER_LINEAR)
    np.copyto(paper, around, where=paper < cv2.convertScaleAbs(around, alpha=DARK_FILL))
    return cv2.divide(grey, np.maximum(paper, _DARKEST_PAPER), scale=PAPER)


def _without_ghost(even: Pixels, point: float) -> tuple[Pixels, Pixels | None]:
    """Where there is much writing with half the print's darkness or less, that shade becomes the paper's."""
    small = np.ascontiguousarray(cv2.blur(even, (2, 2))[::2, ::2])
    marked = small < PAPER - _LEAST_CONTRAST * 3 // 4
    if not marked.any():
        return even, None
    darkness = PAPER - float(np.percentile(even[::2, ::2][even[::2, ::2] < PAPER - _LEAST_CONTRAST * 3 // 4], 3))
    is_print = cv2.dilate(ink_of(small, round(PAPER - _GHOST_DEPTH * darkness)), block(5, 5)) > 0
    faint = marked & ~is_print
    if faint.sum() < 0.1 * marked.sum():
        return even, None
    blots = find_blots(faint.view(np.uint8))
    letters = _are_letters(blots, point / 2) & (np.minimum(blots.width, blots.height) >= point)
    if letters.sum() < _FEWEST_GHOST_LETTERS:
        return even, None
    is_ghost = cv2.resize(blots.mask(letters), even.shape[::-1], interpolation=cv2.INTER_NEAREST)
    shade = float(np.percentile(even[is_ghost > 0], 3))
    ghost = np.where(cv2.dilate(is_ghost, block(5, 5)) > 0, even, PAPER).astype(np.uint8)
    return cv2.convertScaleAbs(even, alpha=PAPER / shade), ghost


def _stretched(flat: Pixels, black_share: int = _BLACK) -> Pixels:
    """So that the print is black and the paper white."""
    if _is_bitonal(flat):
        return flat
    sample = flat[::3, ::3]
    white = float(np.percentile(sample, 40)) - 6
    marked = sample[sample < white - _LEAST_CONTRAST]
    black = min(float(np.percentile(marked, black_share)), white - 2 * _LEAST_CONTRAST) if marked.size else 0
    # The curve keeps hairlines, which blur has made grey, from breaking.
    table = PAPER * np.interp(np.arange(256), (black, max(white, black + 1)), (0, 1)) ** 1.25
    return cv2.LUT(flat, table.astype(np.uint8))


def _dithered_area(blots: Blots, point: float) -> Pixels | None:
    """Where a black-and-white scanner made a grey fill into a crowd of dots."""
    dots = (blots.area > 0) & (np.maximum(blots.width, blots.height) <= 1.5 * point)
    tile = int(4 * point)
    height, width = blots.labels.shape
    counts = np.zeros((height // tile + 1, width // tile + 1), np.float32)
    np.add.at(counts, (blots.top[dots] // tile, blots.left[dots] // tile), 1)
    crowded = cv2.morphologyEx((cv2.blur(counts, (3, 1)) >= 2).astype(np.uint8), cv2.MORPH_OPEN, block(5, 2))
    if np.count_nonzero(crowded) < 20:
        return None
    crowded = cv2.dilate(cv2.morphologyEx(crowded, cv2.MORPH_CLOSE, block(9, 3)), block(3, 3))
    return np.asarray(crowded.repeat(tile, axis=0).repeat(tile, axis=1)[:height, :width] > 0)


def _wipe_specks(grey: Pixels, blots: Blots, letter: float) -> None:
    """A speck right beside print stays: it may be the tail of a comma. A larger one may be a full stop."""
    is_speck = (blots.area > 0) & (blots.area <= max(1, _LARGEST_SPECK * letter**2))
    may_be_stop = blots.area > max(2, _SMALLEST_STOP * letter**2)
    radius = round(letter / 14)
    for chosen, reach in ((is_speck & may_be_stop, letter / 3), (is_speck & ~may_be_stop, letter / 7)):
        for labels in np.array_split(np.flatnonzero(chosen), np.count_nonzero(chosen) // _SPECKS_AT_ONCE + 1):
            around = blots.labels[_windows(blots, labels, round(reach) + radius)]
            is_alone = ((around == 0) | (around == labels[:, None, None])).all(axis=(1, 2))
            grey[_windows(blots, labels[is_alone], radius + 2)] = PAPER


def _windows(blots: Blots, labels: Numbers, radius: int) -> tuple[Numbers, Numbers]:
    """The rows and columns of a square about each blot."""
    steps, (height, width) = np.arange(-radius, radius + 1), blots.labels.shape
    rows = np.clip(blots.down[labels, None] + steps, 0, height - 1)
    return rows[:, :, None], np.clip(blots.across[labels, None] + steps, 0, width - 1)[:, None, :]
