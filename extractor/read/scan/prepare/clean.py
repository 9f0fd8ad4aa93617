"""Turns a scan into dark print on white paper: without shading, grey fills, dither and speckle."""

from typing import NamedTuple

import cv2
import numpy as np

from extractor.read.scan.pixels import PAPER, Blots, Numbers, Pixels, block, find_blots, ink_of
from extractor.read.scan.prepare.bands import dark_bands_inverted

_A4_HEIGHT = 842  # points
_LEAST_CONTRAST = 40
_FAINTEST = 12  # less is the grain of the paper
_FAINT_SHARE = 0.002
_DARKEST_PAPER = 70


class Print(NamedTuple):
    grey: Pixels
    letter: float  # the height of the small letters, in pixels
    letters: Numbers  # left, top, width and height of each blot that looks like a letter
    is_bitonal: bool


def point_of_page(grey: Pixels) -> float:
    """The pixels in a point, if this is a sheet of A4: the resolution that a photograph claims means nothing."""
    return float(max(max(grey.shape) / _A4_HEIGHT, 1.5))


def clean(grey: Pixels, point: float) -> Print | None:
    """None if nothing on the page looks like print."""
    flat = _flatten(dark_bands_inverted(grey, point), point)
    blots = find_blots(ink_of(flat))
    if (dithered := _dithered_area(blots, point)) is not None:
        smooth = _flatten(cv2.GaussianBlur(flat, (0, 0), 0.42 * point), point)
        flat = np.where(dithered, cv2.convertScaleAbs(np.minimum(smooth, 205), alpha=PAPER / 205), flat)
        blots = find_blots(ink_of(flat))
    size = np.maximum(blots.width, blots.height)
    lettered = (np.minimum(blots.width, blots.height) >= 0.8 * point) & (size >= 2.6 * point) & (size < 40 * point)
    if not lettered.any():
        return None
    boxes = np.stack([blots.left, blots.top, blots.width, blots.height], axis=1)[lettered]
    # Lying or standing, the longer side of most small letters is their height.
    letter = float(np.clip(np.percentile(size[lettered], 25), 3 * point, 12 * point))
    _wipe_specks(flat, blots, letter)
    return Print(flat, letter, boxes, _is_bitonal(grey))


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


def _flatten(grey: Pixels, point: float) -> Pixels:
    """Divide by the paper's own brightness, which follows shadows and the grey rows of a table, and stretch."""
    if _is_bitonal(grey):
        return grey.copy()
    reach = int(5 * point) | 1
    paper = cv2.morphologyEx(cv2.blur(grey, (3, 3)), cv2.MORPH_CLOSE, block(reach, reach))
    flat = cv2.divide(grey, np.maximum(paper, _DARKEST_PAPER), scale=PAPER)
    sample = flat[::3, ::3]
    white = float(np.percentile(sample, 40)) - 6
    marked = sample[sample < white - _LEAST_CONTRAST]
    black = min(float(np.percentile(marked, 15)), white - 2 * _LEAST_CONTRAST) if marked.size else 0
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
    """A speck right beside print stays: it may be the tail of a comma."""
    reach = round(letter / 7)
    for label in np.flatnonzero(blots.area <= max(1, 0.015 * letter**2))[1:].tolist():
        around = blots.rect(label).grown(reach, reach)
        if np.count_nonzero(around.of(blots.labels)) == blots.area[label]:
            around.of(grey)[:] = PAPER
