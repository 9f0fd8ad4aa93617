"""A page's text as fragments: runs of characters with no space, in one size and on one baseline.

PDFium is asked about the two ends of a run only, which is several times faster than asking about each character.
"""

import ctypes
import math
import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import pypdfium2.raw as pdfium

from extractor.read.pdf.sheet import PdfSheet, Rect

_ASCENT, _DESCENT = 0.8, 0.2
_LEVEL_DEGREES = 1.0
_WIDEST_PITCH = 0.75  # in ems: a run that is wider for its length may hide a gap
_WORD_GAP = 0.3
_UNPAINTED = (pdfium.FPDF_TEXTRENDERMODE_INVISIBLE, pdfium.FPDF_TEXTRENDERMODE_CLIP)
_LINE_END_HYPHEN = "\ufffe"  # PDFium's mark for one; the next line follows it without a break
_RUN = re.compile(f"[^ \t\r\n\xa0\u2000-\u200b\u202f{_LINE_END_HYPHEN}]+{_LINE_END_HYPHEN}?|{_LINE_END_HYPHEN}")

# The same function with the object's address as a plain number, which can be compared and hashed.
_object_address = ctypes.cast(
    pdfium.FPDFText_GetTextObject, ctypes.CFUNCTYPE(ctypes.c_void_p, pdfium.FPDF_TEXTPAGE, ctypes.c_int)
)


@dataclass(frozen=True, slots=True)
class Style:
    """What the characters of one text object share."""

    address: int
    font: str
    size: float
    turn: int  # the turn of the sheet that makes this text upright, or nearly so
    slant: float  # the degrees that it then still rises by; 0 for level text
    painted: bool


@dataclass(slots=True)
class Fragment:
    """Placed on the sheet turned by `style.turn`."""

    text: str
    left: float
    right: float
    baseline: float
    style: Style
    after_space: bool

    @property
    def rect(self) -> Rect:
        size = self.style.size
        return self.left, self.baseline - _ASCENT * size, self.right, self.baseline + _DESCENT * size


def read_fragments(text_page: Any, sheet: PdfSheet) -> list[Fragment]:
    """In the order of the file, without what lies outside the CropBox."""
    return list(_TextPage(text_page, sheet).fragments())


class _TextPage:
    def __init__(self, handle: Any, sheet: PdfSheet) -> None:
        self._handle = handle
        self._sheet = sheet
        self._text = _characters(handle)
        self._styles: dict[int, tuple[Style, float]] = {}
        self._fonts: dict[int, str] = {}
        self._box = pdfium.FS_RECTF()

    def fragments(self) -> Iterator[Fragment]:
        handle, text = self._handle, self._text
        for run in _RUN.finditer(text):
            first, last = run.start(), run.end() - 1
            address = _object_address(handle, first)
            if address and (first == last or address == _object_address(handle, last)):
                whole = self._fragment(first, last, address)
                width = whole.right - whole.left
                if first == last or 0 < width <= _WIDEST_PITCH * whole.style.size * (last - first + 1):
                    if self._on_sheet(whole):
                        yield whole
                    continue
            yield from filter(self._on_sheet, self._split(first, last))

    def _split(self, first: int, last: int) -> list[Fragment]:
        """A run, character by character: it changes style, or character spacing carries it into the next column."""
        parts: list[Fragment] = []
        for index in range(first, last + 1):
            if not (address := _object_address(self._handle, index)):
                continue
            new = self._fragment(index, index, address)
            if parts and parts[-1].style is new.style and new.left - parts[-1].right < _WORD_GAP * new.style.size:
                parts[-1].text += new.text
                parts[-1].right = max(parts[-1].right, new.right)
            else:
                parts.append(new)
        return parts

    def _fragment(self, first: int, last: int, address: int) -> Fragment:
        style, baseline = self._styles.get(address) or self._learn_style(first, address)
        box = self._box
        pdfium.FPDFText_GetLooseCharBox(self._handle, first, box)
        x0, y0, x1, y1 = box.left, box.bottom, box.right, box.top
        if last != first:
            pdfium.FPDFText_GetLooseCharBox(self._handle, last, box)
            x0, y0, x1, y1 = min(x0, box.left), min(y0, box.bottom), max(x1, box.right), max(y1, box.top)
        left, _, right, _ = self._sheet.place(x0, y0, x1, y1, style.turn)
        if style.slant:
            baseline = self._baseline(first, style.turn)
        text = self._text[first : last + 1].replace(_LINE_END_HYPHEN, "-")
        # PDFium adds spaces of its own, also inside words that were set in pieces. Only the file's are believed.
        after_space = first > 0 and self._text[first - 1].isspace()
        if after_space and address != _object_address(self._handle, first - 2):
            after_space = not pdfium.FPDFText_IsGenerated(self._handle, first - 1)
        return Fragment(text, left, right, baseline, style, after_space)

    def _learn_style(self, index: int, address: int) -> tuple[Style, float]:
        text_object = ctypes.cast(address, pdfium.FPDF_PAGEOBJECT)
        matrix = pdfium.FS_MATRIX()
        pdfium.FPDFText_GetMatrix(self._handle, index, matrix)
        stated_size = pdfium.FPDFText_GetFontSize(self._handle, index)
        scale = abs(matrix.a * matrix.d - matrix.b * matrix.c) / (math.hypot(matrix.a, matrix.b) or 1)
        angle = math.degrees(math.atan2(matrix.b, matrix.a)) + (180 if stated_size < 0 else 0)
        quarters = round(angle / 90)
        turn, slant = quarters * 90 % 360, angle - quarters * 90
        font = self._font_name(text_object)
        style = Style(
            address=address,
            font=font,
            size=self._true_size(abs(stated_size) * scale, index, turn),
            turn=turn,
            slant=slant if abs(slant) > _LEVEL_DEGREES else 0,
            painted=pdfium.FPDFTextObj_GetTextRenderMode(text_object) not in _UNPAINTED,
        )
        self._styles[address] = style, self._baseline(index, turn)
        return self._styles[address]

    def _true_size(self, size: float, index: int, turn: int) -> float:
        """A Type 3 font may state a size of 1 or less, and scale its glyphs itself."""
        if size > 2:
            return size
        box = self._box
        pdfium.FPDFText_GetLooseCharBox(self._handle, index, box)
        left, top, right, bottom = self._sheet.place(box.left, box.bottom, box.right, box.top, turn)
        return max(size, bottom - top, 1.6 * (right - left), 0.1)

    def _font_name(self, text_object: Any) -> str:
        font = pdfium.FPDFTextObj_GetFont(text_object)
        address = ctypes.addressof(font.contents) if font else 0
        if address not in self._fonts:
            name = ctypes.create_string_buffer(256)
            pdfium.FPDFFont_GetBaseFontName(font, name, len(name))
            self._fonts[address] = name.value.decode("latin-1")
        return self._fonts[address]

    def _baseline(self, index: int, turn: int) -> float:
        x, y = ctypes.c_double(), ctypes.c_double()
        pdfium.FPDFText_GetCharOrigin(self._handle, index, x, y)
        return self._sheet.place(x.value, y.value, x.value, y.value, turn)[1]

    def _on_sheet(self, fragment: Fragment) -> bool:
        width, height = self._sheet.size(fragment.style.turn)
        return fragment.right > 0 and fragment.left < width and 0 < fragment.baseline < height + fragment.style.size / 2


def _characters(handle: Any) -> str:
    """One character for each of PDFium's indices. Its text of the whole page omits some, and is then of no use."""
    count = pdfium.FPDFText_CountChars(handle)
    if count <= 0:
        return ""
    buffer = (ctypes.c_ushort * (2 * count + 1))()
    written = pdfium.FPDFText_GetText(handle, 0, count, buffer) - 1
    text = bytes(buffer)[: 2 * written].decode("utf-16-le", errors="replace")
    marks = re.finditer(_LINE_END_HYPHEN, text)  # the same mark also stands for a glyph with no character
    if len(text) == count and all(pdfium.FPDFText_IsHyphen(handle, mark.start()) for mark in marks):
        return text
    return "".join(_character(handle, index) for index in range(count))


def _character(handle: Any, index: int) -> str:
    code = pdfium.FPDFText_GetUnicode(handle, index)
    if code == 2 and pdfium.FPDFText_IsHyphen(handle, index):
        return _LINE_END_HYPHEN
    if 0xDC00 <= code <= 0xDFFF:
        return "\u2060"  # the second half of a pair, which `glyphs` removes
    if 0xD800 <= code <= 0xDBFF:
        low = pdfium.FPDFText_GetUnicode(handle, index + 1)
        return chr(0x10000 + ((code - 0xD800) << 10) + low - 0xDC00) if 0xDC00 <= low <= 0xDFFF else "\ufffd"
    return chr(code) if 0 < code <= 0x10FFFF else "\ufffd"
