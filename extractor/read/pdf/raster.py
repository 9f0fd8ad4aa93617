"""Renders PDF pages: for OCR at the scan's own resolution, and for people at any."""

import ctypes
import math
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import pypdfium2.raw as pdfium
from pypdfium2 import PdfBitmap

from extractor.read.pdf.drawing import Picture
from extractor.read.pdf.fragments import Fragment
from extractor.read.pdf.sheet import PdfSheet
from extractor.read.pixels import believable_dpi

if TYPE_CHECKING:
    from PIL.Image import Image

_DRAWN_DPI = 300  # for what has no resolution of its own
_COARSEST_DPI = 140
_FINEST_DPI = 450
_MOST_PIXELS = 40e6
_GLANCE_DPI = 60
_INSET = 0.05  # in pixels: PDFium rounds an image's edges outwards, even by a floating-point error


def render(page: Any, sheet: PdfSheet, dpi: float, *, colour: bool, smooth: bool = True) -> "Image":
    """pypdfium2's own `render` rounds the size up, which would stretch a scan by a pixel and blur all of it."""
    across, down = sheet.size(sheet.rotate)
    width, height = (max(1, round(side * _affordable(dpi, sheet) / 72)) for side in (across, down))
    matrix = pdfium.FS_MATRIX((width - 2 * _INSET) / across, 0, 0, (height - 2 * _INSET) / down, _INSET, _INSET)
    flags = pdfium.FPDF_ANNOT | (0 if smooth else pdfium.FPDF_RENDER_NO_SMOOTHIMAGE)
    bitmap = PdfBitmap.new_native(width, height, pdfium.FPDFBitmap_BGR if colour else pdfium.FPDFBitmap_Gray)
    try:
        bitmap.fill_rect((255, 255, 255, 255), 0, 0, width, height)
        pdfium.FPDF_RenderPageBitmapWithMatrix(bitmap, page, matrix, pdfium.FS_RECTF(0, 0, width, height), flags)
        picture: Image = bitmap.to_pil()  # shares a buffer that Python owns, so it outlives the bitmap
        return picture
    finally:
        bitmap.close()


def render_for_ocr(page: Any, sheet: PdfSheet, pictures: Sequence[Picture]) -> tuple["Image", float]:
    """The page and its resolution. A scan keeps its pixels as they are, unless it is very coarse or very fine."""
    sharpest = max(pictures, key=lambda picture: max(picture.dpi), default=None)
    dpi, own_pixels = float(_DRAWN_DPI), False
    if sharpest:
        own_dpi = max(sharpest.dpi)
        on_paper = believable_dpi(own_dpi, *_pixels(sheet, own_dpi)) if _is_outsize(sheet) else own_dpi
        own_pixels = _COARSEST_DPI <= on_paper <= _FINEST_DPI
        dpi = own_dpi if own_pixels else _DRAWN_DPI * own_dpi / on_paper
        own_pixels = own_pixels and all(abs(side / dpi - 1) < 0.002 for picture in pictures for side in picture.dpi)
    colour = any(_has_colour(picture, page) for picture in pictures)
    picture = render(page, sheet, dpi, colour=colour, smooth=not own_pixels)
    return picture, believable_dpi(round(_affordable(dpi, sheet), 1), *picture.size)


def hide_showing(page: Any, sheet: PdfSheet, fragments: Sequence[Fragment]) -> list[Fragment]:
    """Leaves the fragments out of later renderings, and gives those that showed.

    An OCR layer may be painted like any text and then covered by its scan. The file is not changed.
    """
    if not fragments:
        return []
    from PIL import ImageChops

    before = render(page, sheet, _GLANCE_DPI, colour=False)
    for address in {fragment.style.address for fragment in fragments}:
        pdfium.FPDFPageObj_SetIsActive(ctypes.cast(address, pdfium.FPDF_PAGEOBJECT), False)
    change = ImageChops.difference(before, render(page, sheet, _GLANCE_DPI, colour=False))
    showing = set()
    for fragment in fragments:
        if fragment.style.address not in showing:
            left, top, right, bottom = sheet.box(fragment.rect, fragment.style.turn)
            width, height = change.size
            area = int(left * width), int(top * height), math.ceil(right * width), math.ceil(bottom * height)
            if change.crop(area).getbbox():
                showing.add(fragment.style.address)
    return [fragment for fragment in fragments if fragment.style.address in showing]


def _is_outsize(sheet: PdfSheet) -> bool:
    """Converters often make each pixel of a scan one point."""
    return max(sheet.width, sheet.height) > 1260


def _pixels(sheet: PdfSheet, dpi: float) -> tuple[int, int]:
    return round(sheet.width * dpi / 72), round(sheet.height * dpi / 72)


def _affordable(dpi: float, sheet: PdfSheet) -> float:
    return min(dpi, 72 * math.sqrt(_MOST_PIXELS / (sheet.width * sheet.height)))


def _has_colour(picture: Picture, page: Any) -> bool:
    metadata = pdfium.FPDF_IMAGEOBJ_METADATA()
    pdfium.FPDFImageObj_GetImageMetadata(picture.handle, page, metadata)
    return bool(metadata.bits_per_pixel > 8 or metadata.colorspace == pdfium.FPDF_COLORSPACE_INDEXED)
