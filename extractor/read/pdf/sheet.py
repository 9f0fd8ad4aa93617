"""Positions on a PDF page, however it is cropped and turned."""

from collections.abc import Iterable
from dataclasses import dataclass

from extractor.model import Box

_PLACES = 10_000  # a box is given to four decimal places

Rect = tuple[float, float, float, float]
"""Left, top, right and bottom, in points from the top left corner."""


@dataclass(frozen=True, slots=True)
class PdfSheet:
    """The visible part of a page. A `turn` is in degrees clockwise from the page as stored, before its /Rotate."""

    x: float
    y: float
    width: float
    height: float
    rotate: int

    def place(self, x0: float, y0: float, x1: float, y1: float, turn: int) -> Rect:
        """A rectangle in the PDF's own coordinates, whose y runs upwards, on the page so turned."""
        top = self.y + self.height
        rect = x0 - self.x, top - y1, x1 - self.x, top - y0
        return self.turned(rect, 0, turn) if turn else rect

    def size(self, turn: int) -> tuple[float, float]:
        return (self.height, self.width) if turn % 180 else (self.width, self.height)

    def turned(self, rect: Rect, turn: int, new_turn: int) -> Rect:
        if turn == new_turn:
            return rect
        left, top, right, bottom = rect
        width, height = self.size(turn)
        match (new_turn - turn) % 360:
            case 90:
                return height - bottom, left, height - top, right
            case 180:
                return width - right, height - bottom, width - left, height - top
            case _:
                return top, width - right, bottom, width - left

    def box(self, rect: Rect, turn: int) -> Box:
        left, top, right, bottom = self.turned(rect, turn, self.rotate)
        width, height = self.size(self.rotate)
        if left < 0 or top < 0 or right > width or bottom > height:
            left, right = (min(max(side, 0), width) for side in (left, right))
            top, bottom = (min(max(side, 0), height) for side in (top, bottom))
        x, y = _PLACES / width, _PLACES / height  # `round` is too slow for every word
        return Box(
            (left * x + 0.5) // 1 / _PLACES,
            (top * y + 0.5) // 1 / _PLACES,
            (right * x + 0.5) // 1 / _PLACES,
            (bottom * y + 0.5) // 1 / _PLACES,
        )

    def rect_of(self, box: Box, turn: int) -> Rect:
        width, height = self.size(self.rotate)
        rect = box.left * width, box.top * height, box.right * width, box.bottom * height
        return self.turned(rect, self.rotate, turn)


def bounds(rects: Iterable[Rect]) -> Rect:
    lefts, tops, rights, bottoms = zip(*rects, strict=True)
    return min(lefts), min(tops), max(rights), max(bottoms)


def grown(rect: Rect, margin: float) -> Rect:
    return rect[0] - margin, rect[1] - margin, rect[2] + margin, rect[3] + margin


def area_of(rect: Rect) -> float:
    return (rect[2] - rect[0]) * (rect[3] - rect[1])


def contains(outer: Rect, inner: Rect) -> bool:
    return outer[0] <= inner[0] and outer[1] <= inner[1] and inner[2] <= outer[2] and inner[3] <= outer[3]


def overlap(one: Rect, other: Rect, margin: float = 0) -> bool:
    return (
        one[0] < other[2] + margin
        and other[0] < one[2] + margin
        and one[1] < other[3] + margin
        and other[1] < one[3] + margin
    )
