"""The points of a path, on the sheet."""

import ctypes
from collections.abc import Sequence

import pypdfium2.raw as pdfium

from extractor.read.pdf import native
from extractor.read.pdf.sheet import PdfSheet, Rect

Matrix = tuple[float, float, float, float, float, float]
Point = tuple[float, float]
Shape = Sequence[tuple[float, float, bool]]
"""The points of one part of a path, and whether a straight line leads to each."""

# Written to under PDFium's lock.
_NUMBERS = (ctypes.c_float * 6)()
_X = ctypes.addressof(_NUMBERS)
_Y = _X + ctypes.sizeof(ctypes.c_float)


def matrix_of(address: int, outer: Matrix) -> Matrix:
    """The object's own matrix, and then the outer one."""
    if not native.object_matrix(address, _X):
        return outer
    a, b, c, d, e, f = _NUMBERS[:]
    p, q, r, s, t, u = outer
    return a * p + b * r, a * q + b * s, c * p + d * r, c * q + d * s, e * p + f * r + t, e * q + f * s + u


def on_rect(matrix: Matrix, left: float, bottom: float, right: float, top: float) -> Rect:
    a, b, c, d, e, f = matrix
    return bounds_of([(a * x + c * y + e, b * x + d * y + f, True) for x in (left, right) for y in (bottom, top)])


def to_sheet(sheet: PdfSheet) -> Matrix:
    return 1.0, 0.0, 0.0, -1.0, -sheet.x, sheet.y + sheet.height


def shapes_of(address: int, matrix: Matrix) -> list[Shape]:
    return _shapes([native.path_segment(address, index) for index in range(native.count_segments(address))], matrix)


class Clips:
    """What the clips of objects outside forms surely leave. Many objects share one."""

    def __init__(self, sheet: PdfSheet) -> None:
        self._matrix = to_sheet(sheet)
        self._windows: dict[int, Rect] = {}

    def windows(self, address: int) -> list[Rect]:
        """One for each path of the clip. It is empty for one that is no rectangle."""
        return [self._window(clip, path) for clip, path in native.clips_of(address)]

    def _window(self, clip: int, path: int) -> Rect:
        first = native.clip_segment(clip, path, 0)
        if first not in self._windows:
            segments = [
                native.clip_segment(clip, path, index) for index in range(native.count_clip_segments(clip, path))
            ]
            shapes = _shapes(segments, self._matrix)
            self._windows[first] = (
                bounds_of(shapes[0]) if len(shapes) == 1 and is_rectangle(shapes[0]) else (0, 0, 0, 0)
            )
        return self._windows[first]


def _shapes(segments: list[int], matrix: Matrix) -> list[Shape]:
    a, b, c, d, e, f = matrix
    shapes: list[list[tuple[float, float, bool]]] = []
    for segment in segments:
        native.segment_point(segment, _X, _Y)
        kind = native.segment_type(segment)
        if kind == pdfium.FPDF_SEGMENT_MOVETO or not shapes:
            shapes.append([])
        x, y = _NUMBERS[0], _NUMBERS[1]
        shapes[-1].append((a * x + c * y + e, b * x + d * y + f, kind == pdfium.FPDF_SEGMENT_LINETO))
    return list(shapes)


def bounds_of(shape: Shape) -> Rect:
    xs, ys, _ = zip(*shape, strict=True)
    return min(xs), min(ys), max(xs), max(ys)


def is_rectangle(shape: Shape) -> bool:
    """However many points it is drawn with."""
    left, top, right, bottom = bounds_of(shape)
    corners = {(x, y) for x in (left, right) for y in (top, bottom)}
    is_on_sides = all(x in (left, right) or y in (top, bottom) for x, y, _ in shape)
    return is_on_sides and corners <= {point[:2] for point in shape} and all(point[2] for point in shape[1:])
