"""White print on a dark band, as in some tables' headings, becomes dark print in a frame."""

import cv2
import numpy as np

from extractor.read.scan.pixels import PAPER, Numbers, PixelRect, Pixels, block, ink_of

DARK_FILL = 0.62  # of the paper's brightness
_MOST_INK = 0.3  # of a page
_MOSTLY = 0.7
_GRAIN = 12  # grey levels by which a fill varies
_BLACK = 25  # no rule shows on a fill darker than this


def positive(grey: Pixels, point: float) -> Pixels:
    """Fax software and microfilm give whole pages white on black. Unlike a sheet on a dark desk, the white is thin."""
    step = round(point)
    light = (grey[::step, ::step] > PAPER // 2).view(np.uint8)
    if not 0 < light.mean() < _MOST_INK:
        return grey
    is_thin = cv2.erode(light, block(4, 4)).sum() < 0.2 * light.sum()
    has_contrast = np.percentile(grey[::step, ::step][light > 0], 90) - np.median(grey[::step, ::step]) > PAPER // 2
    return cv2.bitwise_not(grey) if is_thin and has_contrast else grey


def dark_bands_inverted(grey: Pixels, point: float) -> Pixels:
    step = round(point)
    small = np.ascontiguousarray(grey[::step, ::step])
    paper = float(np.percentile(small[::4, ::4], 80))
    outlines = _outlines_of_bands(ink_of(small, round(DARK_FILL * paper)))
    if not outlines:
        return grey
    inverted = grey.copy()
    for outline in outlines:
        _invert(inverted, outline * step + step // 2, paper, step)
    return inverted


def _outlines_of_bands(dark: Pixels) -> list[Numbers]:
    """The picture has a pixel to a point. A band has solid margins, where bold print has paper between its letters."""
    margins = cv2.morphologyEx(dark, cv2.MORPH_OPEN, block(31, 2))
    if not margins.any():
        return []
    solid = cv2.bitwise_or(margins, cv2.morphologyEx(dark, cv2.MORPH_OPEN, block(4, 9)))
    bands = cv2.morphologyEx(solid, cv2.MORPH_CLOSE, block(3, 3))
    filled = cv2.drawContours(np.zeros_like(dark), _outlines(bands), -1, (1,), cv2.FILLED)
    # Thick rules enclose the white cells too.
    filled = cv2.bitwise_and(
        filled, cv2.bitwise_or(cv2.morphologyEx(bands, cv2.MORPH_CLOSE, block(1, 11)), _is_mostly(dark))
    )
    bands = cv2.morphologyEx(filled, cv2.MORPH_OPEN, block(31, 9))
    return [outline for outline in _outlines(bands) if _is_band(outline, dark)]


def _is_mostly(dark: Pixels) -> Pixels:
    return (cv2.blur(dark * PAPER, (15, 7)) > 0.45 * PAPER).view(np.uint8)


def _outlines(mask: Pixels) -> list[Numbers]:
    return list(cv2.findContours(mask, cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)[0])


def _is_band(outline: Numbers, dark: Pixels) -> bool:
    left, top, width, height = cv2.boundingRect(outline)
    is_scanner_lid = min(left, top, dark.shape[1] - left - width, len(dark) - top - height) <= 0
    inside = cv2.fillPoly(np.zeros_like(dark), [outline], (1,)) > 0
    return not is_scanner_lid and bool(dark[inside].mean() > _MOSTLY)


def _invert(grey: Pixels, outline: Numbers, paper: float, step: int) -> None:
    """Whatever differs from the fill is ink: the light print, and the rules that are darker still."""
    left, top, width, height = cv2.boundingRect(outline)
    rect = PixelRect(left, top, left + width, top + height).grown(3 * step, 3 * step)
    part = rect.of(grey)
    outline = outline - (max(rect.left, 0), max(rect.top, 0))
    rough = cv2.dilate(cv2.fillPoly(np.zeros_like(part), [outline], (1,)), block(4 * step + 1, 4 * step + 1))
    # The outline is coarse, and the band's own edge makes the straighter frame.
    dark = cv2.morphologyEx(ink_of(part, round(DARK_FILL * paper)) & rough, cv2.MORPH_OPEN, block(3, 3))
    band = cv2.drawContours(np.zeros_like(part), _outlines(dark), -1, (1,), cv2.FILLED)
    band = cv2.morphologyEx(cv2.fillPoly(band, [outline], (1,)), cv2.MORPH_OPEN, block(5 * step, 5 * step))
    frame = max(step, 2)
    inside = cv2.erode(band, block(2 * frame + 1, 2 * frame + 1)) > 0
    if not inside.any():
        return
    fill = float(np.median(part[inside]))
    lightest = max(float(np.percentile(part[inside], 99.5)), fill + 4 * _GRAIN)
    levels, shades = [fill + _GRAIN, lightest], [paper, 0.0]
    if fill > _BLACK:
        levels, shades = [0.55 * fill - _GRAIN / 2, fill - _GRAIN / 2, *levels], [0.0, paper, *shades]
    part[band.view(bool) & ~inside] = 0
    part[inside] = np.interp(part[inside], levels, shades)
