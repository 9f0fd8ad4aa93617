"""What a page holds besides text: rules, pictures, and letters drawn as outlines."""

import ctypes
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise, product
from typing import Any

import pypdfium2.raw as pdfium
from pypdfium2 import PdfMatrix

from extractor.read.pdf.sheet import PdfSheet, Rect, overlap

_THICKEST_RULE = 3.2
_LEVEL = 0.8
_LIGHT = 140
_WHITE = (255, 255, 255)
_CELL_MARGINS = 16.0
_TILES = 32  # along the page's longer side
_DEEPEST_FORM = 15
_FEWEST_OUTLINE_POINTS = 9

_Colour = tuple[int, int, int]
_Point = tuple[float, float]


@dataclass(frozen=True, slots=True)
class Picture:
    handle: Any
    rect: Rect
    pixels: tuple[int, int]
    dpi: tuple[float, float]


@dataclass(slots=True)
class Drawing:
    """Placed on the sheet as stored. A rule is a rectangle with no width or no height."""

    rules: list[Rect] = field(default_factory=list)
    pictures: list[Picture] = field(default_factory=list)
    outlines: int = 0  # filled shapes as intricate as a letter


def read_drawing(page: Any, sheet: PdfSheet) -> Drawing:
    drawing = Drawing()
    fills: list[tuple[Rect, _Colour]] = []
    objects = (pdfium.FPDFPage_GetObject(page, index) for index in range(pdfium.FPDFPage_CountObjects(page)))
    to_sheet = PdfMatrix(1, 0, 0, -1, -sheet.x, sheet.y + sheet.height)
    for kind, handle, matrix in _graphics(objects, to_sheet, 0):
        if kind == pdfium.FPDF_PAGEOBJ_PATH:
            _add_path(handle, matrix, drawing, fills)
        elif kind == pdfium.FPDF_PAGEOBJ_SHADING:
            _add_gradient(handle, matrix, drawing)
        else:
            _add_image(handle, matrix, drawing)
    drawing.rules += _rules_among(fills, sheet)
    whole = (0, 0, sheet.width, sheet.height)
    drawing.rules = [rule for rule in drawing.rules if overlap(rule, whole)]
    drawing.pictures = [picture for picture in drawing.pictures if overlap(picture.rect, whole)]
    return drawing


def _graphics(objects: Iterator[Any], outer: PdfMatrix, depth: int) -> Iterator[tuple[int, Any, PdfMatrix]]:
    """An object's matrix leads only to the form that holds it, so the forms' matrices are multiplied in."""
    own = pdfium.FS_MATRIX()
    for handle in objects:
        kind = pdfium.FPDFPageObj_GetType(handle)
        if kind == pdfium.FPDF_PAGEOBJ_TEXT:
            continue
        matrix = PdfMatrix.from_raw(own).multiply(outer) if pdfium.FPDFPageObj_GetMatrix(handle, own) else outer
        if kind != pdfium.FPDF_PAGEOBJ_FORM:
            yield kind, handle, matrix
        elif depth < _DEEPEST_FORM:
            count = pdfium.FPDFFormObj_CountObjects(handle)
            inner = [pdfium.FPDFFormObj_GetObject(handle, index) for index in range(count)]
            yield from _graphics(iter(inner), matrix, depth + 1)


def _add_image(handle: Any, matrix: PdfMatrix, drawing: Drawing) -> None:
    rect = matrix.on_rect(0, 0, 1, 1)
    width, height = ctypes.c_uint(), ctypes.c_uint()
    pdfium.FPDFImageObj_GetImagePixelSize(handle, width, height)
    across, down = abs(complex(matrix.a, matrix.b)), abs(complex(matrix.c, matrix.d))
    if _is_thin(rect):  # some printer drivers draw dotted rules so
        drawing.rules.append(_axis(rect))
    elif across and down:
        dpi = 72 * width.value / across, 72 * height.value / down
        drawing.pictures.append(Picture(handle, rect, (width.value, height.value), dpi))


def _add_gradient(handle: Any, matrix: PdfMatrix, drawing: Drawing) -> None:
    """Distiller turns a rule that was drawn cell by cell into one gradient of a single colour."""
    sides = [ctypes.c_float() for _ in range(4)]
    if pdfium.FPDFPageObj_GetBounds(handle, *sides):
        rect = matrix.on_rect(*(side.value for side in sides))
        if _is_thin(rect):
            drawing.rules.append(_axis(rect))


def _add_path(handle: Any, matrix: PdfMatrix, drawing: Drawing, fills: list[tuple[Rect, _Colour]]) -> None:
    filled, stroked = ctypes.c_int(), ctypes.c_int()
    pdfium.FPDFPath_GetDrawMode(handle, filled, stroked)
    fill = _colour(pdfium.FPDFPageObj_GetFillColor, handle) if filled.value else None
    stroke = _colour(pdfium.FPDFPageObj_GetStrokeColor, handle) if stroked.value else None
    shapes = _shapes(handle, matrix)
    if stroke and stroke != fill:
        for shape in shapes:
            sides = (_bounds([start, end]) for (start, _), (end, straight) in pairwise(shape) if straight)
            drawing.rules += [_axis(side) for side in sides if _is_thin(side, _LEVEL)]
    if fill:
        plain = [_bounds([point for point, _ in shape]) for shape in shapes if len(shape) < _FEWEST_OUTLINE_POINTS]
        drawing.outlines += len(shapes) - len(plain)
        if len(plain) == 2 and not _is_thin(plain[0]) and _coincide(*plain):  # a frame: one rectangle less another
            left, top, right, bottom = plain[0]
            plain = [(left, y, right, y) for y in (top, bottom)] + [(x, top, x, bottom) for x in (left, right)]
        fills += [(rect, fill) for rect in plain]


def _shapes(handle: Any, matrix: PdfMatrix) -> list[list[tuple[_Point, bool]]]:
    """The points of each part of a path, and whether a straight line leads to them."""
    shapes: list[list[tuple[_Point, bool]]] = []
    x, y = ctypes.c_float(), ctypes.c_float()
    for index in range(pdfium.FPDFPath_CountSegments(handle)):
        segment = pdfium.FPDFPath_GetPathSegment(handle, index)
        pdfium.FPDFPathSegment_GetPoint(segment, x, y)
        kind = pdfium.FPDFPathSegment_GetType(segment)
        if kind == pdfium.FPDF_SEGMENT_MOVETO or not shapes:
            shapes.append([])
        shapes[-1].append((matrix.on_point(x.value, y.value), kind == pdfium.FPDF_SEGMENT_LINETO))
    return shapes


def _colour(getter: Any, handle: Any) -> _Colour | None:
    """None for paint that is wholly transparent."""
    red, green, blue, alpha = (ctypes.c_uint() for _ in range(4))
    if not getter(handle, red, green, blue, alpha):
        return 0, 0, 0
    return (red.value, green.value, blue.value) if alpha.value else None


def _rules_among(fills: list[tuple[Rect, _Colour]], sheet: PdfSheet) -> Iterator[Rect]:
    """The thin fills that show. Shades are indexed by tiles of the page, so that time grows in line with the fills."""

    def tile(position: float) -> int:
        return int(min(max(position / max(sheet.width, sheet.height), 0), 1) * _TILES)

    shades = defaultdict(list)
    for rect, colour in fills:
        if colour != _WHITE and not _is_thin(rect):
            left, top, right, bottom = map(tile, (rect[0] - 3, rect[1] - 3, rect[2] + 3, rect[3] + 3))
            for place in product(range(left, right + 1), range(top, bottom + 1)):
                shades[place].append((rect, colour))
    for rect, colour in fills:
        middle = tile((rect[0] + rect[2]) / 2), tile((rect[1] + rect[3]) / 2)
        if _is_thin(rect) and _shows(rect, colour, shades[middle]):
            yield _axis(rect)


def _shows(strip: Rect, colour: _Colour, shades: list[tuple[Rect, _Colour]]) -> bool:
    """Word fills a shaded cell's margins, and the seams of a merged cell, with strips that are no rules."""
    if max(colour) < _LIGHT:
        return True
    beside = [(rect, shade) for rect, shade in shades if overlap(strip, rect, 1)]
    if colour == _WHITE:
        return bool(beside)
    along = 0 if strip[2] - strip[0] > strip[3] - strip[1] else 1
    length = strip[along + 2] - strip[along]
    return not any(shade == colour and length < rect[along + 2] - rect[along] + _CELL_MARGINS for rect, shade in beside)


def _bounds(points: list[_Point]) -> Rect:
    xs, ys = zip(*points, strict=True)
    return min(xs), min(ys), max(xs), max(ys)


def _coincide(one: Rect, other: Rect) -> bool:
    return all(0 < abs(a - b) <= _THICKEST_RULE for a, b in zip(one, other, strict=True))


def _is_thin(rect: Rect, thickness: float = _THICKEST_RULE) -> bool:
    return min(rect[2] - rect[0], rect[3] - rect[1]) <= thickness


def _axis(rect: Rect) -> Rect:
    left, top, right, bottom = rect
    if right - left >= bottom - top:
        return left, (top + bottom) / 2, right, (top + bottom) / 2
    return (left + right) / 2, top, (left + right) / 2, bottom
