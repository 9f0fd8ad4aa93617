"""Renders PDF pages: for OCR at the scan's own resolution, and for people at any."""

import ctypes
import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

import pypdfium2.raw as pdfium
from pypdfium2 import PdfBitmap

from extractor.read.pdf.drawing import Picture
from extractor.read.pdf.sheet import PdfSheet, Rect, area_of
from extractor.read.pixels import believable_dpi

if TYPE_CHECKING:
    from PIL.Image import Image

DRAWN_DPI = 300  # for what has no resolution of its own
_COARSEST_DPI = 140
_FINEST_DPI = 450
_MOST_PIXELS = 40e6
_INSET = 0.05  # in pixels: PDFium rounds an image's edges outwards, even by a floating-point error


@dataclass(frozen=True, slots=True)
class View:
    """A part of a page in grey, as it is shown."""

    picture: "Image"
    sheet: PdfSheet
    corner: tuple[int, int]  # its place in a picture of the whole page
    scale: float  # its pixels to a point

    @classmethod
    def of(cls, page: Any, sheet: PdfSheet, area: Rect, dpi: float) -> "View":
        """`area` is placed on the sheet as stored."""
        scale = _affordable(dpi, sheet) / 72
        width, height = sheet.size(sheet.rotate)
        left, top, right, bottom = sheet.turned(area, 0, sheet.rotate)
        x, y = int(max(left, 0) * scale), int(max(top, 0) * scale)
        size = max(math.ceil(min(right, width) * scale) - x, 1), max(math.ceil(min(bottom, height) * scale) - y, 1)
        return cls(_drawn(page, pdfium.FS_MATRIX(scale, 0, 0, scale, -x, -y), size, 0), sheet, (x, y), scale)

    def changes_from(self, other: "View", least: int) -> "View":
        """White where the two differ by so many shades, and black elsewhere."""
        from PIL import ImageChops

        changes = ImageChops.difference(self.picture, other.picture).point([0] * least + [255] * (256 - least))
        return replace(self, picture=changes)

    def crop(self, rect: Rect, turn: int) -> "Image":
        """As it stands on the sheet so turned."""
        left, top, right, bottom = (side * self.scale for side in self.sheet.turned(rect, turn, self.sheet.rotate))
        x, y = self.corner
        width, height = self.picture.size
        left, top = min(max(int(left) - x, 0), width - 1), min(max(int(top) - y, 0), height - 1)
        right, bottom = min(math.ceil(right) - x, width), min(math.ceil(bottom) - y, height)
        part = self.picture.crop((left, top, max(right, left + 1), max(bottom, top + 1)))
        return part if turn == self.sheet.rotate else part.rotate(self.sheet.rotate - turn, expand=True)


def render(page: Any, sheet: PdfSheet, dpi: float, *, colour: bool, smooth: bool = True) -> "Image":
    """pypdfium2's own `render` rounds the size up, which would stretch a scan by a pixel and blur all of it."""
    across, down = sheet.size(sheet.rotate)
    width, height = (max(1, round(side * _affordable(dpi, sheet) / 72)) for side in (across, down))
    matrix = pdfium.FS_MATRIX((width - 2 * _INSET) / across, 0, 0, (height - 2 * _INSET) / down, _INSET, _INSET)
    flags = pdfium.FPDF_ANNOT | (0 if smooth else pdfium.FPDF_RENDER_NO_SMOOTHIMAGE)
    return _drawn(page, matrix, (width, height), flags, colour=colour)


def _drawn(page: Any, matrix: Any, size: tuple[int, int], flags: int, *, colour: bool = False) -> "Image":
    bitmap = PdfBitmap.new_native(*size, pdfium.FPDFBitmap_BGR if colour else pdfium.FPDFBitmap_Gray)
    try:
        bitmap.fill_rect((255, 255, 255, 255), 0, 0, *size)
        pdfium.FPDF_RenderPageBitmapWithMatrix(bitmap, page, matrix, pdfium.FS_RECTF(0, 0, *size), flags)
        picture: Image = bitmap.to_pil()  # shares a buffer that Python owns, so it outlives the bitmap
        return picture
    finally:
        bitmap.close()


def render_for_ocr(page: Any, sheet: PdfSheet, pictures: Sequence[Picture]) -> tuple["Image", float]:
    """The page and its resolution. A scan keeps its pixels as they are, unless it is very coarse or very fine."""
    sharpest = max(pictures, key=lambda picture: max(picture.dpi), default=None)
    dpi, own_pixels = float(DRAWN_DPI), False
    if sharpest:
        own_dpi = max(sharpest.dpi)
        on_paper = believable_dpi(own_dpi, *_pixels(sheet, own_dpi)) if _is_outsize(sheet) else own_dpi
        own_pixels = _COARSEST_DPI <= on_paper <= _FINEST_DPI
        dpi = own_dpi if own_pixels else DRAWN_DPI * own_dpi / on_paper
        own_pixels = own_pixels and all(abs(side / dpi - 1) < 0.002 for picture in pictures for side in picture.dpi)
    if _is_layered(pictures, sheet) and not _is_outsize(sheet) and dpi < DRAWN_DPI:
        dpi, own_pixels = DRAWN_DPI, False
    colour = any(_has_colour(picture, page) for picture in pictures)
    picture = render(page, sheet, dpi, colour=colour, smooth=not own_pixels)
    return picture, believable_dpi(round(_affordable(dpi, sheet), 1), *picture.size)


def _is_layered(pictures: Sequence[Picture], sheet: PdfSheet) -> bool:
    """Office copiers store coarse colours under a fine mask of the print, whose resolution PDFium does not tell."""
    return sum(area_of(picture.rect) > sheet.width * sheet.height / 2 for picture in pictures) > 1


def _is_outsize(sheet: PdfSheet) -> bool:
    """Converters often make each pixel of a scan one point."""
    return max(sheet.width, sheet.height) > 1260


def _pixels(sheet: PdfSheet, dpi: float) -> tuple[int, int]:
    return round(sheet.width * dpi / 72), round(sheet.height * dpi / 72)


def _affordable(dpi: float, sheet: PdfSheet) -> float:
    return min(dpi, 72 * math.sqrt(_MOST_PIXELS / (sheet.width * sheet.height)))


def _has_colour(picture: Picture, page: Any) -> bool:
    if not picture.address:
        return True
    metadata = pdfium.FPDF_IMAGEOBJ_METADATA()
    pdfium.FPDFImageObj_GetImageMetadata(ctypes.cast(picture.address, pdfium.FPDF_PAGEOBJECT), page, metadata)
    return bool(metadata.bits_per_pixel > 8 or metadata.colorspace == pdfium.FPDF_COLORSPACE_INDEXED)
