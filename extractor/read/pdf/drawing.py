"""What a page holds besides text: rules, pictures, letters drawn as outlines, and whatever could hide or strike it."""

import ctypes
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import pairwise, product
from typing import Any, NamedTuple

import pypdfium2.raw as pdfium

from extractor.read.pdf import native
from extractor.read.pdf.native import Colour
from extractor.read.pdf.paths import (
    Matrix,
    Point,
    Shape,
    bounds_of,
    is_rectangle,
    matrix_of,
    on_rect,
    shapes_of,
    to_sheet,
)
from extractor.read.pdf.sheet import PdfSheet, Rect, bounds, grown, overlap

_THICKEST_RULE = 3.2
_LEVEL = 0.8
_LIGHT = 140
_WHITE = (255, 255, 255)
_CELL_MARGINS = 16.0
_TILES = 32  # along the page's longer side
_DEEPEST_FORM = 15
_FEWEST_OUTLINE_POINTS = 7
_LARGEST_LETTER = 40.0
_SHORTEST_STROKE = 2.5
_WIDEST_SCRIBBLE = 14.0
_SEAM = 0.5  # between two strips of one picture


@dataclass(frozen=True, slots=True)
class Picture:
    address: int
    rect: Rect
    pixels: tuple[int, int]
    dpi: tuple[float, float]


class Paint(NamedTuple):
    """A fill or a picture, which may lie over or under text."""

    rect: Rect
    order: int  # of drawing
    shade: int | None  # None for a picture


class Stroke(NamedTuple):
    """A line that is no side of a box."""

    address: int
    start: Point
    end: Point
    rect: Rect


class _Fill(NamedTuple):
    address: int
    rect: Rect
    colour: Colour


@dataclass(slots=True)
class Drawing:
    """Placed on the sheet as stored. A rule is a rectangle with no width or no height."""

    rules: list[Rect] = field(default_factory=list)
    strokes: list[Stroke] = field(default_factory=list)
    pictures: list[Picture] = field(default_factory=list)
    outlines: list[Rect] = field(default_factory=list)  # filled shapes as small and intricate as a letter
    covers: list[Paint] = field(default_factory=list)
    greys: list[Rect] = field(default_factory=list)  # fills that may be tiled pictures
    frames: list[int] = field(default_factory=list)  # the objects that draw boxes
    texts: dict[int, int] = field(default_factory=dict)  # each text object, and its order of drawing
    in_forms: set[int] = field(default_factory=set)  # of those


def read_drawing(page: Any, sheet: PdfSheet) -> Drawing:
    drawing = Drawing()
    fills: list[_Fill] = []
    holder = native.address_of(page)
    objects = [native.page_object(holder, index) for index in range(pdfium.FPDFPage_CountObjects(page))]
    of_page = to_sheet(sheet)
    for order, (kind, address, outer) in enumerate(_objects(objects, of_page, 0)):
        if kind == pdfium.FPDF_PAGEOBJ_TEXT:
            drawing.texts[address] = order
            if outer is not of_page:
                drawing.in_forms.add(address)
        elif kind == pdfium.FPDF_PAGEOBJ_PATH:
            _add_path(address, matrix_of(address, outer), order, drawing, fills)
        elif kind == pdfium.FPDF_PAGEOBJ_SHADING:
            _add_gradient(address, outer, order, drawing)
        else:
            _add_image(address, matrix_of(address, outer), order, drawing)
    for fill in _rules_among(fills, sheet):
        _add_rule(fill.address, fill.rect, drawing)
    _take_rules_from_pictures(drawing)
    whole = (0, 0, sheet.width, sheet.height)
    drawing.rules = [rule for rule in drawing.rules if overlap(rule, whole)]
    drawing.pictures = [picture for picture in drawing.pictures if overlap(picture.rect, whole)]
    drawing.outlines = [outline for outline in drawing.outlines if overlap(outline, whole)]
    return drawing


def _objects(addresses: list[int], outer: Matrix, depth: int) -> Iterator[tuple[int, int, Matrix]]:
    """An object's matrix leads only to the form that holds it, so each comes with those of its forms."""
    for address in addresses:
        kind = native.object_type(address)
        if kind != pdfium.FPDF_PAGEOBJ_FORM:
            yield kind, address, outer
        elif depth < _DEEPEST_FORM:
            inner = [native.form_object(address, index) for index in range(native.count_form_objects(address))]
            yield from _objects(inner, matrix_of(address, outer), depth + 1)


def _add_image(address: int, matrix: Matrix, order: int, drawing: Drawing) -> None:
    rect = on_rect(matrix, 0, 0, 1, 1)
    width, height = ctypes.c_uint(), ctypes.c_uint()
    pdfium.FPDFImageObj_GetImagePixelSize(ctypes.cast(address, pdfium.FPDF_PAGEOBJECT), width, height)
    across, down = abs(complex(*matrix[:2])), abs(complex(*matrix[2:4]))
    if across and down:
        dpi = 72 * width.value / across, 72 * height.value / down
        drawing.pictures.append(Picture(address, rect, (width.value, height.value), dpi))
        drawing.covers.append(Paint(rect, order, None))


def _take_rules_from_pictures(drawing: Drawing) -> None:
    """Some printer drivers draw a dotted rule as a thin picture, and others a whole picture as many thin strips."""
    wholes: list[Picture] = []
    for picture in drawing.pictures:
        if wholes and _is_next_strip(wholes[-1].rect, picture.rect):
            wholes[-1] = replace(wholes[-1], rect=bounds([wholes[-1].rect, picture.rect]))
        else:
            wholes.append(picture)
    for thin in (picture for picture in wholes if _is_thin(picture.rect)):
        _add_rule(thin.address, thin.rect, drawing)
    drawing.pictures = [picture for picture in wholes if not _is_thin(picture.rect)]


def _is_next_strip(earlier: Rect, strip: Rect) -> bool:
    along = 0 if strip[2] - strip[0] > strip[3] - strip[1] else 1
    is_as_long = all(abs(earlier[side] - strip[side]) < _SEAM for side in (along, along + 2))
    return _is_thin(strip) and is_as_long and overlap(earlier, strip, _SEAM)


def _add_gradient(address: int, outer: Matrix, order: int, drawing: Drawing) -> None:
    """Distiller turns a rule that was drawn cell by cell into one gradient of a single colour."""
    sides = [ctypes.c_float() for _ in range(4)]
    if pdfium.FPDFPageObj_GetBounds(ctypes.cast(address, pdfium.FPDF_PAGEOBJECT), *sides):
        rect = on_rect(outer, *(side.value for side in sides))
        if _is_thin(rect):
            _add_rule(address, rect, drawing)
        else:
            drawing.covers.append(Paint(rect, order, None))


def _add_rule(address: int, thin: Rect, drawing: Drawing) -> None:
    rule = _axis(thin)
    drawing.rules.append(rule)
    if rule[2] - rule[0] + rule[3] - rule[1] >= _SHORTEST_STROKE:
        drawing.strokes.append(Stroke(address, rule[:2], rule[2:], rule))


def _add_path(address: int, matrix: Matrix, order: int, drawing: Drawing, fills: list[_Fill]) -> None:
    fill, stroke = native.paints(address)
    shapes = shapes_of(address, matrix)
    if stroke and shapes:
        reach = native.line_width(address) * abs(complex(*matrix[:2])) / 2
        if 2 * reach > _THICKEST_RULE:
            drawing.covers += [Paint(grown(bounds_of(each), reach), order, native.shade_of(stroke)) for each in shapes]
        if stroke != fill:
            for shape in shapes:
                _add_stroked(address, shape, drawing)
    if fill:
        _add_filled(address, shapes, fill, order, drawing, fills)


def _add_stroked(address: int, shape: Shape, drawing: Drawing) -> None:
    left, top, right, bottom = rect = bounds_of(shape)
    if _is_thin(rect, _LEVEL):
        _add_rule(address, rect, drawing)
        return
    sides = [bounds_of(pair) for pair in pairwise(shape) if pair[1][2]]
    rules = [_axis(side) for side in sides if _is_thin(side, _LEVEL)]
    drawing.rules += rules
    if len(rules) == len(shape) - 1:
        drawing.frames.append(address)
    elif len(shape) == 2 or (_is_thin(rect, _WIDEST_SCRIBBLE) and shape[0][:2] != shape[-1][:2]):
        along = sorted(shape, key=lambda point: point[right - left < bottom - top])
        drawing.strokes.append(Stroke(address, along[0][:2], along[-1][:2], rect))


def _add_filled(
    address: int, shapes: list[Shape], colour: Colour, order: int, drawing: Drawing, fills: list[_Fill]
) -> None:
    plain = []
    for shape in shapes:
        rect = bounds_of(shape)
        if len(shape) < _FEWEST_OUTLINE_POINTS or is_rectangle(shape):
            plain.append(rect)
        elif max(rect[2] - rect[0], rect[3] - rect[1]) <= _LARGEST_LETTER and not _is_faint(address, colour):
            drawing.outlines.append(rect)
        if not _is_thin(rect):
            drawing.covers.append(Paint(rect, order, native.shade_of(colour)))
            if colour == native.PATTERN:
                drawing.greys.append(rect)
    if len(plain) == 2 and not _is_thin(plain[0]) and _coincide(*plain):  # a frame: one rectangle less another
        left, top, right, bottom = plain[0]
        plain = [(left, y, right, y) for y in (top, bottom)] + [(x, top, x, bottom) for x in (left, right)]
    fills += [_Fill(address, rect, colour) for rect in plain]


def _is_faint(address: int, colour: Colour) -> bool:
    """As a watermark is. White is for print on a dark ground."""
    return colour != _WHITE and native.shade_of(*native.paint(address)) > _LIGHT


def _rules_among(fills: list[_Fill], sheet: PdfSheet) -> Iterator[_Fill]:
    """The thin fills that show. Shades are indexed by tiles of the page, so that time grows in line with the fills."""

    def tile(position: float) -> int:
        return int(min(max(position / max(sheet.width, sheet.height), 0), 1) * _TILES)

    thin = [fill for fill in fills if _is_thin(fill.rect)]
    shades = defaultdict(list)
    for fill in fills if any(max(each.colour) >= _LIGHT for each in thin) else ():
        if fill.colour != _WHITE and not _is_thin(fill.rect):
            left, top, right, bottom = map(tile, grown(fill.rect, 3))
            for place in product(range(left, right + 1), range(top, bottom + 1)):
                shades[place].append(fill)
    for fill in thin:
        x, y = (fill.rect[0] + fill.rect[2]) / 2, (fill.rect[1] + fill.rect[3]) / 2
        if max(fill.colour) < _LIGHT or _shows(fill, shades[tile(x), tile(y)]):
            yield fill


def _shows(light: _Fill, shades: list[_Fill]) -> bool:
    """Word fills a shaded cell's margins, and the seams of a merged cell, with strips that are no rules."""
    strip = light.rect
    beside = [shade for shade in shades if overlap(strip, shade.rect, 1)]
    if light.colour == _WHITE:
        return bool(beside)
    along = 0 if strip[2] - strip[0] > strip[3] - strip[1] else 1
    length = strip[along + 2] - strip[along]
    alike = (shade.rect for shade in beside if shade.colour == light.colour)
    return not any(length < rect[along + 2] - rect[along] + _CELL_MARGINS for rect in alike)


def _coincide(one: Rect, other: Rect) -> bool:
    return all(0 < abs(a - b) <= _THICKEST_RULE for a, b in zip(one, other, strict=True))


def _is_thin(rect: Rect, thickness: float = _THICKEST_RULE) -> bool:
    return rect[2] - rect[0] <= thickness or rect[3] - rect[1] <= thickness


def _axis(rect: Rect) -> Rect:
    left, top, right, bottom = rect
    if right - left >= bottom - top:
        return left, (top + bottom) / 2, right, (top + bottom) / 2
    return (left + right) / 2, top, (left + right) / 2, bottom
