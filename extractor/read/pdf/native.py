"""PDFium's lock, and those of its functions that are called for every object of a page.

They take and give plain addresses, which can be hashed, and cost half as much as typed pointers.
"""

import ctypes
import threading
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from ctypes import c_int, c_ulong, c_void_p
from typing import Any

import pypdfium2.raw as pdfium

PDFIUM_LOCK = threading.RLock()  # PDFium allows one call at a time, even on different documents
WHITE = 255
_FAR = 30_000.0

Colour = tuple[int, int, int]


def _bound(function: Any, result: Any, *arguments: Any) -> Any:
    """Keeps the interpreter's lock, since releasing it takes longer than such a call."""
    return ctypes.cast(function, ctypes.PYFUNCTYPE(result, *arguments))


def address_of(handle: Any) -> int:
    return ctypes.cast(handle, c_void_p).value or 0


page_object = _bound(pdfium.FPDFPage_GetObject, c_void_p, c_void_p, c_int)
form_object = _bound(pdfium.FPDFFormObj_GetObject, c_void_p, c_void_p, c_ulong)
count_form_objects = _bound(pdfium.FPDFFormObj_CountObjects, c_int, c_void_p)
object_type = _bound(pdfium.FPDFPageObj_GetType, c_int, c_void_p)
object_matrix = _bound(pdfium.FPDFPageObj_GetMatrix, c_int, c_void_p, c_void_p)
has_transparency = _bound(pdfium.FPDFPageObj_HasTransparency, c_int, c_void_p)
_stroke_width = _bound(pdfium.FPDFPageObj_GetStrokeWidth, c_int, c_void_p, c_void_p)
_draw_mode = _bound(pdfium.FPDFPath_GetDrawMode, c_int, c_void_p, c_void_p, c_void_p)
count_segments = _bound(pdfium.FPDFPath_CountSegments, c_int, c_void_p)
path_segment = _bound(pdfium.FPDFPath_GetPathSegment, c_void_p, c_void_p, c_int)
segment_point = _bound(pdfium.FPDFPathSegment_GetPoint, c_int, c_void_p, c_void_p, c_void_p)
segment_type = _bound(pdfium.FPDFPathSegment_GetType, c_int, c_void_p)
count_clip_segments = _bound(pdfium.FPDFClipPath_CountPathSegments, c_int, c_void_p, c_int)
clip_segment = _bound(pdfium.FPDFClipPath_GetPathSegment, c_void_p, c_void_p, c_int, c_int)
text_object = _bound(pdfium.FPDFText_GetTextObject, c_void_p, c_void_p, c_int)
text_matrix = _bound(pdfium.FPDFText_GetMatrix, c_int, c_void_p, c_int, c_void_p)
font_size = _bound(pdfium.FPDFText_GetFontSize, ctypes.c_double, c_void_p, c_int)
loose_box = _bound(pdfium.FPDFText_GetLooseCharBox, c_int, c_void_p, c_int, c_void_p)
char_origin = _bound(pdfium.FPDFText_GetCharOrigin, c_int, c_void_p, c_int, c_void_p, c_void_p)
is_generated = _bound(pdfium.FPDFText_IsGenerated, c_int, c_void_p, c_int)
font_of = _bound(pdfium.FPDFTextObj_GetFont, c_void_p, c_void_p)
render_mode = _bound(pdfium.FPDFTextObj_GetTextRenderMode, c_int, c_void_p)

_fill_colour = _bound(pdfium.FPDFPageObj_GetFillColor, c_int, *[c_void_p] * 5)
_stroke_colour = _bound(pdfium.FPDFPageObj_GetStrokeColor, c_int, *[c_void_p] * 5)
_clip_path = _bound(pdfium.FPDFPageObj_GetClipPath, c_void_p, c_void_p)
_count_clips = _bound(pdfium.FPDFClipPath_CountPaths, c_int, c_void_p)
_count_marks = _bound(pdfium.FPDFPageObj_CountMarks, c_int, c_void_p)
_mark = _bound(pdfium.FPDFPageObj_GetMark, c_void_p, c_void_p, c_ulong)
_mark_name = _bound(pdfium.FPDFPageObjMark_GetName, c_int, c_void_p, c_void_p, c_ulong, c_void_p)
_set_active = _bound(pdfium.FPDFPageObj_SetIsActive, c_int, c_void_p, c_int)

# Written to under the lock.
_CHANNELS = (ctypes.c_uint * 4)()
_CHANNEL_ADDRESSES = [ctypes.addressof(_CHANNELS) + index * ctypes.sizeof(ctypes.c_uint) for index in range(4)]
_WIDTH = (ctypes.c_float * 1)()
_NAME, _NAME_LENGTH = ctypes.create_string_buffer(6), (c_ulong * 1)()
_LAYER = "OC\0".encode("utf-16-le")

PATTERN: Colour = (191, 191, 191)  # what PDFium gives for paint that is a tiled picture


def paint(address: int, *, stroke: bool = False) -> tuple[Colour, int]:
    """An object's colour, and its opacity up to 255."""
    if not (_stroke_colour if stroke else _fill_colour)(address, *_CHANNEL_ADDRESSES):
        return (0, 0, 0), 255
    red, green, blue, alpha = _CHANNELS[:]
    return (red, green, blue), alpha


def paints(address: int) -> tuple[Colour | None, Colour | None]:
    """A path's fill and stroke. None for one that it lacks, or that is wholly transparent."""
    _draw_mode(address, *_CHANNEL_ADDRESSES[:2])
    is_filled, is_stroked = _CHANNELS[:2]
    fill, fill_opacity = paint(address) if is_filled else (None, 0)
    stroke, stroke_opacity = paint(address, stroke=True) if is_stroked else (None, 0)
    return fill if fill_opacity else None, stroke if stroke_opacity else None


def line_width(address: int) -> float:
    return float(_WIDTH[0]) if _stroke_width(address, _WIDTH) else 0


def shade_of(colour: Colour, opacity: int = 255) -> int:
    """How light the paint is on white paper, from 0 to `WHITE`."""
    red, green, blue = colour
    return WHITE - (WHITE - (30 * red + 59 * green + 11 * blue) // 100) * opacity // 255


def clips_of(address: int) -> list[tuple[int, int]]:
    """The clip, and the index of each path in it. PDFium has already dropped a lone one that cuts nothing off."""
    clip = _clip_path(address)
    return [(clip, index) for index in range(_count_clips(clip))]


def is_on_layer(address: int) -> bool:
    for index in range(_count_marks(address)):
        _mark_name(_mark(address, index), _NAME, len(_LAYER), _NAME_LENGTH)
        if _NAME_LENGTH[0] == len(_LAYER) and _NAME.raw == _LAYER:
            return True
    return False


def _activate(addresses: Iterable[int], *, active: bool) -> None:
    """An object that is not active is neither drawn nor read, until its page is closed. The file is not changed."""
    for address in addresses:
        _set_active(address, active)


@contextmanager
def moved_away(addresses: Iterable[int]) -> Iterator[None]:
    """Off the page. Even an object that is not active makes PDFium drop its double from the text."""
    chosen = [ctypes.cast(address, pdfium.FPDF_PAGEOBJECT) for address in addresses]
    for handle in chosen:
        pdfium.FPDFPageObj_Transform(handle, 1, 0, 0, 1, _FAR, _FAR)
    try:
        yield
    finally:
        for handle in chosen:
            pdfium.FPDFPageObj_Transform(handle, 1, 0, 0, 1, -_FAR, -_FAR)


@contextmanager
def switched(addresses: Iterable[int], *, active: bool) -> Iterator[None]:
    chosen = list(addresses)
    _activate(chosen, active=active)
    try:
        yield
    finally:
        _activate(chosen, active=not active)
