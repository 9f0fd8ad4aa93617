"""Measures how a page leans: its skew, and in a photograph its perspective."""

import cv2
import numpy as np

from extractor.read.scan.pixels import LETTER, Numbers, find_blots, ink_of
from extractor.read.scan.prepare.clean import Print

_WIDEST_SKEW = 10.0  # degrees
_NOTICEABLE = 0.008  # a slope
_MISFIT = 0.005
_BANDS = 4
_SHRINK = 3


def skew(boxes: Numbers, letter: float, reach: float = _WIDEST_SKEW) -> float:
    """The angle, in degrees, at which the feet of the letters line up best."""
    if len(boxes) < 12:
        return 0.0
    across, feet = boxes[:, 0] + boxes[:, 2] / 2, boxes[:, 1] + boxes[:, 3]
    best = 0.0
    for around, step, band in ((reach, 0.2, letter / 2), (0.3, 0.02, letter / 6)):
        angles = best + np.array(sorted(np.arange(-around, around + step / 2, step), key=abs))
        best = float(angles[np.argmax([alignment(across, feet, angle, band) for angle in angles])])
    return best


def alignment(across: Numbers, down: Numbers, angle: float, band: float) -> float:
    """How well the points gather on lines of that angle."""
    levels = (down * np.cos(np.radians(angle)) - across * np.sin(np.radians(angle))) * 3 / band
    counts = np.convolve(np.bincount((levels - levels.min()).astype(int)), (1, 2, 3, 2, 1))
    return float(counts @ counts)


def undo_perspective(page: Print, levelled: Numbers) -> Numbers | None:
    """The map that makes lines and upright rules parallel on the page as `levelled` maps it. None if they are."""
    if page.is_bitonal:  # no camera gives that
        return None
    middles = (page.letters[:, :2] + page.letters[:, 2:] / 2) @ levelled[:2, :2].T
    low, high = middles.min(axis=0), middles.max(axis=0)
    centre = (low + high) / 2
    rise, fan = _trend(_slopes_of_lines(middles - centre))
    lean, taper = _trend(
        _slopes_of_uprights(_straight_strokes(page) @ levelled[:2, :2].T - centre, (high - low)[0] / 2)
    )
    if not (fan or lean or taper):
        return None
    to_centre = np.array([[1, 0, -centre[0]], [0, 1, -centre[1]], [0, 0, 1]])
    return np.asarray(np.array([[1, -lean, 0], [-rise, 1, 0], [fan, taper, 1]]) @ to_centre)


def _slopes_of_lines(middles: Numbers) -> Numbers:
    """The height and the slope of the lines in each of a few bands of the page."""
    bands = np.array_split(middles[np.argsort(middles[:, 1])], _BANDS)
    slopes = [
        (np.median(band[:, 1]), np.tan(np.radians(skew(np.hstack([band, 0 * band]), LETTER, 4))))
        for band in bands
        if len(band) >= 60
    ]
    return np.array(slopes).reshape(-1, 2)


def _straight_strokes(page: Print) -> Numbers:
    """The two ends, one after the other, of each long straight stroke."""
    small = cv2.resize(page.grey, None, fx=1 / _SHRINK, fy=1 / _SHRINK, interpolation=cv2.INTER_AREA)
    blots = find_blots(ink_of(small, 215))
    length = 12 * page.letter / _SHRINK
    large = blots.mask((blots.height > length) & (blots.width > length))
    lines = cv2.HoughLinesP(large, 1, np.pi / 720, int(0.8 * length), minLineLength=length, maxLineGap=4)
    return np.empty((0, 2)) if lines is None else np.asarray(lines.reshape(-1, 2) * _SHRINK)


def _slopes_of_uprights(ends: Numbers, half_width: float) -> Numbers:
    """The place and the lean of each upright rule among the text."""
    (x, y), (run, drop) = ends[::2].T, (ends[1::2] - ends[::2]).T
    steep = (np.abs(run) < 0.15 * np.abs(drop)) & (np.abs(x) < half_width + 6 * LETTER)
    lean = run[steep] / drop[steep]
    return np.stack([x[steep] - lean * y[steep], lean], axis=1)


def _trend(samples: Numbers) -> tuple[float, float]:
    """The slope at the centre and its change per pixel. Both are 0 unless the samples clearly agree on them."""
    places, slopes = samples.T
    apart = places[:, None] - places > 10 * LETTER
    if apart.sum() < 3:
        return 0, 0
    change = float(np.median((slopes[:, None] - slopes)[apart] / (places[:, None] - places)[apart]))
    middle = float(np.median(slopes - change * places))
    fitted = middle + change * places
    if np.abs(fitted).max() < _NOTICEABLE or np.percentile(np.abs(slopes - fitted), 70) > _MISFIT:
        return 0, 0
    return middle, change
