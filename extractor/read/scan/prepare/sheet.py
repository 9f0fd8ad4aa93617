"""Sets a page upright and level at a standard size, and maps places on it back to the original."""

from dataclasses import dataclass
from functools import cached_property

import cv2
import numpy as np

from extractor.model import Box
from extractor.read.scan.pixels import LETTER, PAPER, Numbers, PixelRect, Pixels
from extractor.read.scan.prepare.clean import Print
from extractor.read.scan.prepare.slant import alignment, skew, undo_perspective

_LONGEST_SIDE = 6000
_MARGIN = 2 * LETTER  # round a part or a cutting
_CAPITAL = 1.4 * LETTER


@dataclass(frozen=True)
class LevelSheet:
    grey: Pixels
    turn: int
    scale: float  # its pixels to one of the original's
    forward: Numbers  # the 3×3 map from the original
    original_size: tuple[int, int]

    @cached_property
    def _backward(self) -> list[list[float]]:
        """To shares of the original."""
        width, height = self.original_size
        return list((np.diag([1 / width, 1 / height, 1]) @ np.linalg.inv(self.forward)).tolist())

    def box(self, rect: PixelRect) -> Box:
        """In plain arithmetic, since it is asked for each word."""
        corners = [
            [a * x + b * y + c for a, b, c in self._backward]
            for x in (rect.left, rect.right)
            for y in (rect.top, rect.bottom)
        ]
        across, down = [x / w for x, _, w in corners], [y / w for _, y, w in corners]
        return Box(*(round(min(max(edge, 0), 1), 4) for edge in (min(across), min(down), max(across), max(down))))

    def rect(self, box: Box) -> PixelRect:
        width, height = self.original_size
        corners = _mapped(self.forward, box.left * width, box.top * height, box.right * width, box.bottom * height)
        return PixelRect(*corners.min(axis=0).astype(int).tolist(), *corners.max(axis=0).astype(int).tolist())

    def part(self, rect: PixelRect, turn: int) -> "LevelSheet":
        """A part of it, turned clockwise, with paper all round."""
        rect = rect._replace(left=max(rect.left, 0), top=max(rect.top, 0))
        height, width = rect.of(self.grey).shape
        onward = np.vstack([cv2.getRotationMatrix2D((0, 0), -turn, 1), (0, 0, 1)])
        onward[:2, 2] = _MARGIN - _mapped(onward, rect.left, rect.top, rect.left + width, rect.top + height).min(axis=0)
        grey = np.pad(np.rot90(rect.of(self.grey), -turn // 90), _MARGIN, constant_values=PAPER)
        grey = np.ascontiguousarray(grey)
        return LevelSheet(grey, (self.turn + turn) % 360, self.scale, onward @ self.forward, self.original_size)


def likely_turns(page: Print) -> list[int]:
    """The four turns, the likeliest first."""
    boxes = page.letters
    lying = _pieces_when_smeared(page, down=True) < _pieces_when_smeared(page, down=False)
    turn = 90 if lying else 0
    boxes = _turned(boxes, turn)
    angle = skew(boxes, page.letter)
    across = boxes[:, 0] + boxes[:, 2] / 2
    # More letters rise above the line than hang below it, so their feet line up better than their heads.
    heads, feet = (alignment(across, y, angle, page.letter / 8) for y in (boxes[:, 1], boxes[:, 1] + boxes[:, 3]))
    if heads > feet:
        turn += 180
    return [(turn + more) % 360 for more in (0, 180, 90, 270)]


def straighten(page: Print, turn: int) -> LevelSheet:
    height, width = page.grey.shape
    scale = min(LETTER / page.letter, _LONGEST_SIDE / max(width, height))
    angle = skew(_turned(page.letters, turn), page.letter)
    forward = np.vstack([cv2.getRotationMatrix2D((0, 0), angle - turn, scale), (0, 0, 1)])
    keystone = undo_perspective(page, forward)
    if keystone is not None:
        forward = keystone @ forward
    corners = _mapped(forward, 0, 0, width, height)
    forward[:2] -= corners.min(axis=0)[:, None] * forward[2]
    size = np.ceil(np.ptp(corners, axis=0)).astype(int).tolist()
    source = _softened(page.grey, scale)
    if keystone is None:
        grey = cv2.warpAffine(source, forward[:2], size, borderValue=(PAPER,))
    else:
        grey = cv2.warpPerspective(source, forward, size, borderValue=(PAPER,))
    return LevelSheet(grey, turn, scale, forward, (width, height))


def enlarged(cutting: Print) -> LevelSheet:
    """A cutting that is known to be level. Its few letters may all be digits, so the tallest set the scale."""
    height, width = cutting.grey.shape
    scale = _CAPITAL / float(np.percentile(cutting.letters[:, 3], 75))
    forward = np.array([[scale, 0, _MARGIN], [0, scale, _MARGIN], [0, 0, 1]])
    size = (round(width * scale) + 2 * _MARGIN, round(height * scale) + 2 * _MARGIN)
    grey = cv2.warpAffine(_softened(cutting.grey, scale), forward[:2], size, borderValue=(PAPER,))
    return LevelSheet(grey, 0, scale, forward, (width, height))


def _softened(grey: Pixels, scale: float) -> Pixels:
    """Ready to be shrunk without losing its hairlines."""
    return cv2.GaussianBlur(grey, (0, 0), 0.42 / scale) if scale < 0.9 else grey


def _mapped(matrix: Numbers, left: float, top: float, right: float, bottom: float) -> Numbers:
    corners = np.array([(left, top, 1), (right, top, 1), (right, bottom, 1), (left, bottom, 1)]) @ matrix.T
    return np.asarray(corners[:, :2] / corners[:, 2:])


def _turned(boxes: Numbers, turn: int) -> Numbers:
    for _ in range(turn // 90):
        left, top, width, height = boxes.T
        boxes = np.stack([-top - height, left, height, width], axis=1)
    return boxes


def _pieces_when_smeared(page: Print, *, down: bool) -> int:
    """Letters stand closer than lines do, so smearing along the lines leaves the fewer pieces."""
    shrink = max(page.letter / 5, 1)
    canvas = np.zeros([int(side / shrink) + 4 for side in page.grey.shape], np.uint8)
    for left, top, width, height in (page.letters / shrink).tolist():
        if down:
            canvas[int(top) : int(top + height + 3), int(left + width * 0.3) : int(left + width * 0.7) + 1] = 1
        else:
            canvas[int(top + height * 0.3) : int(top + height * 0.7) + 1, int(left) : int(left + width + 3)] = 1
    return int(cv2.connectedComponents(canvas)[0])
