"""A page's text as fragments: runs of characters with no space, in one size and on one baseline.

PDFium is asked about the two ends of a run only, which is several times faster than asking about each character.
"""

import ctypes
import math
import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import groupby
from typing import Any

import pypdfium2.raw as pdfium

from extractor.model import Reading
from extractor.read.page import Trust
from extractor.read.pdf import native
from extractor.read.pdf.accents import NOTHING, with_accents_joined
from extractor.read.pdf.sheet import PdfSheet, Rect

_ASCENT, _DESCENT = 0.8, 0.2
_LEVEL_DEGREES = 1.0
_WIDEST_PITCH = 0.75  # in ems: a run that is wider for its length may hide a gap
_WORD_GAP = 0.3
_UNPAINTED = (pdfium.FPDF_TEXTRENDERMODE_INVISIBLE, pdfium.FPDF_TEXTRENDERMODE_CLIP)
_LINE_END_HYPHEN = "\ufffe"  # PDFium's mark for one; the next line follows it without a break
_RUN = re.compile(f"[^ \t\r\n\xa0\u2000-\u200b\u202f{_LINE_END_HYPHEN}]+{_LINE_END_HYPHEN}?|{_LINE_END_HYPHEN}")


@dataclass(slots=True, eq=False)
class Style:
    """What the characters of one text object share."""

    address: int
    font: str
    size: float
    turn: int  # the turn of the sheet that makes this text upright, or nearly so
    slant: float  # the degrees that it then still rises by; 0 for level text
    painted: bool
    shade: int = 0  # on white paper, from black to 255


@dataclass(slots=True, eq=False)
class Fragment:
    """Placed on the sheet turned by `style.turn`."""

    text: str
    left: float
    right: float
    baseline: float
    style: Style
    after_space: bool
    index: int = 0  # of its first character, in the page's text
    struck: bool = False
    trust: Trust = Trust.EXACT
    readings: tuple[Reading, ...] = ()

    @property
    def rect(self) -> Rect:
        size = self.style.size
        return self.left, self.baseline - _ASCENT * size, self.right, self.baseline + _DESCENT * size


@contextmanager
def read_text(page: Any, sheet: PdfSheet) -> Iterator["TextPage"]:
    handle = pdfium.FPDFText_LoadPage(page)
    try:
        yield TextPage(handle, sheet)
    finally:
        pdfium.FPDFText_ClosePage(handle)


class TextPage:
    def __init__(self, handle: Any, sheet: PdfSheet) -> None:
        self._handle = handle
        self._address = native.address_of(handle)
        self._sheet = sheet
        self._styles: dict[int, tuple[Style, float]] = {}
        self._fonts: dict[int, str] = {}
        self._numbers = (ctypes.c_float * 6)()  # a box or a matrix
        self._origin = (ctypes.c_double * 2)()
        self._text = with_accents_joined(_characters(handle), self._upright_ink)

    def fragments(self) -> Iterator[Fragment]:
        """In the order of the file, without what lies outside the CropBox."""
        page, object_at = self._address, native.text_object
        for run in _RUN.finditer(self._text):
            first, last = run.start(), run.end() - 1
            address = object_at(page, first)
            if address and (first == last or address == object_at(page, last)):
                whole = self._fragment(first, last, address)
                width = whole.right - whole.left
                if first == last or 0 < width <= _WIDEST_PITCH * whole.style.size * (last - first + 1):
                    if self._on_sheet(whole):
                        yield whole
                    continue
            yield from filter(self._on_sheet, self._split(first, last))

    def letters(self, fragment: Fragment) -> list[Fragment]:
        places = range(fragment.index, fragment.index + len(fragment.text))
        return [self._fragment(index, index, fragment.style.address) for index in places]

    def ink_of(self, index: int, turn: int) -> Rect:
        """The tight box of a character."""
        left, right, bottom, top = sides = [ctypes.c_double() for _ in range(4)]
        pdfium.FPDFText_GetCharBox(self._handle, index, *sides)
        return self._sheet.place(left.value, bottom.value, right.value, top.value, turn)

    def _upright_ink(self, index: int) -> Rect:
        return self.ink_of(index, round(math.degrees(self._angle(index)) / 90) * 90 % 360)

    def _split(self, first: int, last: int) -> list[Fragment]:
        """A run that changes style, or that character spacing carries into the next column."""
        parts: list[Fragment] = []
        addresses = [native.text_object(self._address, index) for index in range(first, last + 1)]
        for address, group in groupby(range(first, last + 1), key=lambda index: addresses[index - first]):
            if not address:
                continue
            places = list(group)
            whole = self._fragment(places[0], places[-1], address)
            if len(places) == 1 or 0 < whole.right - whole.left <= _WIDEST_PITCH * whole.style.size * len(places):
                parts.append(whole)
                continue
            for letter in self.letters(whole):
                if letter.index > whole.index and letter.left - parts[-1].right < _WORD_GAP * letter.style.size:
                    parts[-1].text += letter.text
                    parts[-1].right = max(parts[-1].right, letter.right)
                else:
                    parts.append(letter)
        return parts

    def _fragment(self, first: int, last: int, address: int) -> Fragment:
        style, baseline = self._styles.get(address) or self._learn_style(first, address)
        page, box, text, sheet = self._address, self._numbers, self._text, self._sheet
        native.loose_box(page, first, box)
        x0, y1, x1, y0, _, _ = box[:]
        if last != first:
            native.loose_box(page, last, box)
        if style.turn:
            left, _, right, _ = sheet.place(
                min(x0, box[0]), min(y0, box[3]), max(x1, box[2]), max(y1, box[1]), style.turn
            )
        else:  # as nearly every word is, so it is worth the short cut
            left, right = min(x0, box[0]) - sheet.x, max(x1, box[2]) - sheet.x
        if style.slant:
            baseline = self._baseline(first, style.turn)
        # PDFium adds spaces of its own, also inside words that were set in pieces. Only the file's are believed.
        after_space = first > 0 and text[first - 1].isspace()
        if after_space and address != native.text_object(page, first - 2):
            after_space = not native.is_generated(page, first - 1)
        characters = text[first : last + 1].replace(_LINE_END_HYPHEN, "-")
        return Fragment(characters, left, right, baseline, style, after_space, first)

    def _angle(self, index: int) -> float:
        """Leaves the character's matrix in the buffer."""
        native.text_matrix(self._address, index, self._numbers)
        return math.atan2(self._numbers[1], self._numbers[0])

    def _learn_style(self, index: int, address: int) -> tuple[Style, float]:
        stated_size = native.font_size(self._address, index)
        angle = math.degrees(self._angle(index)) + (180 if stated_size < 0 else 0)
        a, b, c, d = self._numbers[:4]
        quarters = round(angle / 90)
        turn, slant = quarters * 90 % 360, angle - quarters * 90
        mode = native.render_mode(address)
        style = Style(
            address,
            self._font_name(address),
            self._true_size(abs(stated_size * (a * d - b * c)) / (math.hypot(a, b) or 1), index, turn),
            turn,
            slant if abs(slant) > _LEVEL_DEGREES else 0,
            mode not in _UNPAINTED,
            native.shade_of(*native.paint(address, stroke=mode == pdfium.FPDF_TEXTRENDERMODE_STROKE)),
        )
        self._styles[address] = style, self._baseline(index, turn)
        return self._styles[address]

    def _true_size(self, size: float, index: int, turn: int) -> float:
        """A Type 3 font may state a size of 1 or less, and scale its glyphs itself."""
        if size > 2:
            return size
        native.loose_box(self._address, index, self._numbers)
        x0, y1, x1, y0 = self._numbers[:4]
        left, top, right, bottom = self._sheet.place(x0, y0, x1, y1, turn)
        return max(size, bottom - top, 1.6 * (right - left), 0.1)

    def _font_name(self, address: int) -> str:
        font = native.font_of(address)
        if font not in self._fonts:
            name = ctypes.create_string_buffer(256)
            pdfium.FPDFFont_GetBaseFontName(ctypes.cast(font, pdfium.FPDF_FONT), name, len(name))
            self._fonts[font] = name.value.decode("latin-1")
        return self._fonts[font]

    def _baseline(self, index: int, turn: int) -> float:
        native.char_origin(self._address, index, self._origin, ctypes.byref(self._origin, 8))
        x, y = self._origin[:]
        return self._sheet.place(x, y, x, y, turn)[1]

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
        return NOTHING  # the second half of a pair, which `glyphs` removes
    if 0xD800 <= code <= 0xDBFF:
        low = pdfium.FPDFText_GetUnicode(handle, index + 1)
        return chr(0x10000 + ((code - 0xD800) << 10) + low - 0xDC00) if 0xDC00 <= low <= 0xDFFF else "\ufffd"
    return chr(code) if 0 < code <= 0x10FFFF else "\ufffd"
