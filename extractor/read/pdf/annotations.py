"""Makes what annotations and form fields show a part of their page, so that it is read like the rest of it."""

import ctypes
from collections.abc import Iterator
from typing import Any, NamedTuple

import pypdfium2.raw as pdfium

from extractor.read.pdf import raster
from extractor.read.pdf.fragments import Fragment, Style
from extractor.read.pdf.sheet import PdfSheet, Rect

_SHOW_NO_TEXT = (
    pdfium.FPDF_ANNOT_LINK,
    pdfium.FPDF_ANNOT_POPUP,
    pdfium.FPDF_ANNOT_TEXT,
    pdfium.FPDF_ANNOT_FILEATTACHMENT,
)
_UNSEEN = pdfium.FPDF_ANNOT_FLAG_HIDDEN | pdfium.FPDF_ANNOT_FLAG_NOVIEW
_TYPED_SIZE = 10.0
_TYPED_PITCH = 0.5  # in ems


class Typed(NamedTuple):
    """The text of a box or a field whose look the file leaves to the viewer."""

    text: str
    rect: Rect

    def scaled(self, scale: float) -> "Typed":
        left, top, right, bottom = (scale * side for side in self.rect)
        return Typed(self.text, (left, top, right, bottom))


def flatten(page: Any, sheet: PdfSheet) -> list[Typed] | None:
    """None where there is nothing to do. Otherwise the page has to be loaded again. The file is not changed."""
    if not any(map(_may_show_text, _annotations(page))):
        return None
    raster.render(page, sheet, 1, colour=False)  # PDFium works out missing appearances when it first draws them
    typed = []
    for annotation in _annotations(page):
        if not _may_show_text(annotation):
            pdfium.FPDFAnnot_SetFlags(annotation, pdfium.FPDF_ANNOT_FLAG_HIDDEN)
        elif not pdfium.FPDFAnnot_HasKey(annotation, b"AP") and (text := _typed_text(annotation)):
            typed.append(Typed(text, _rect(annotation, sheet)))
    for set_box in (pdfium.FPDFPage_SetMediaBox, pdfium.FPDFPage_SetCropBox):  # flattening overlooks inherited ones
        set_box(page, sheet.x, sheet.y, sheet.x + sheet.width, sheet.y + sheet.height)
    pdfium.FPDFPage_Flatten(page, pdfium.FLAT_NORMALDISPLAY)
    return typed


def typed_fragments(typed: Typed, sheet: PdfSheet) -> Iterator[Fragment]:
    """Set as a viewer would, from the top left corner of the box."""
    left, top, right, bottom = sheet.turned(typed.rect, 0, sheet.rotate)
    lines = typed.text.splitlines()
    size = max(1.0, min(_TYPED_SIZE, (bottom - top) / len(lines)))
    style = Style(address=0, font="", size=size, turn=sheet.rotate, slant=0, painted=True)
    for number, line in enumerate(lines, 1):
        pitch, start = min(_TYPED_PITCH * size, (right - left) / max(len(line), 1)), 0
        for word in line.split():
            start, end = line.index(word, start), line.index(word, start) + len(word)
            yield Fragment(word, left + start * pitch, left + end * pitch, top + number * size, style, after_space=True)
            start = end


def _annotations(page: Any) -> Iterator[Any]:
    for index in range(pdfium.FPDFPage_GetAnnotCount(page)):
        if annotation := pdfium.FPDFPage_GetAnnot(page, index):
            try:
                yield annotation
            finally:
                pdfium.FPDFPage_CloseAnnot(annotation)


def _may_show_text(annotation: Any) -> bool:
    """Or cover some, or strike it through. An electronic signature's label is no part of what was signed."""
    if pdfium.FPDFAnnot_GetSubtype(annotation) in _SHOW_NO_TEXT or pdfium.FPDFAnnot_GetFlags(annotation) & _UNSEEN:
        return False
    return _string(annotation, b"FT") != "Sig"


def _typed_text(annotation: Any) -> str:
    if pdfium.FPDFAnnot_GetSubtype(annotation) == pdfium.FPDF_ANNOT_FREETEXT:
        return _string(annotation, b"Contents").strip()
    return _string(annotation, b"V").strip() if _string(annotation, b"FT") in ("Tx", "Ch") else ""


def _string(annotation: Any, key: bytes) -> str:
    length = pdfium.FPDFAnnot_GetStringValue(annotation, key, None, 0)
    buffer = (ctypes.c_ushort * (length // 2 + 1))()
    pdfium.FPDFAnnot_GetStringValue(annotation, key, buffer, length)
    return bytes(buffer).decode("utf-16-le", errors="replace").rstrip("\0")


def _rect(annotation: Any, sheet: PdfSheet) -> Rect:
    rect = pdfium.FS_RECTF()
    pdfium.FPDFAnnot_GetRect(annotation, rect)
    (x0, x1), (y0, y1) = sorted((rect.left, rect.right)), sorted((rect.bottom, rect.top))
    return sheet.place(x0, y0, x1, y1, 0)
