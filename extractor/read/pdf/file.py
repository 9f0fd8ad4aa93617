"""A PDF file. Decides for each page between its own text, OCR, and both."""

import re
import threading
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from dataclasses import replace
from typing import TYPE_CHECKING, Any, BinaryIO, NamedTuple

import pypdfium2
import pypdfium2.raw as pdfium

from extractor.errors import InputError
from extractor.read.options import ReadOptions
from extractor.read.page import Grid, Line, Page, Word
from extractor.read.pdf import raster
from extractor.read.pdf.digital import digital_page
from extractor.read.pdf.drawing import Picture, read_drawing
from extractor.read.pdf.fragments import Fragment, read_fragments
from extractor.read.pdf.glyphs import is_nonsense, mend_characters
from extractor.read.pdf.sheet import PdfSheet, Rect
from extractor.read.pixels import check_pixels, recognise

if TYPE_CHECKING:
    from PIL.Image import Image

_PDFIUM = threading.RLock()  # PDFium allows one call at a time, even on different documents
_NARROWEST_PICTURE = 0.25  # of the page's shorter side; a narrower one is a logo or a signature
_SMALLEST_PICTURES = 0.02  # of the page's area, together
_MUCH = 0.25  # of the page's area
_LONGEST_STAMP = 40  # in words
_FEWEST_OUTLINES = 150
_FEWEST_PICTURED_WORDS = 4
_AMOUNT = re.compile(r"\d[,.]\d")


class _Content(NamedTuple):
    fragments: list[Fragment]
    painted: list[Fragment]  # without an invisible OCR layer
    rules: list[Rect]
    pictures: list[Picture]
    needs_ocr: bool


class PdfFile:
    def __init__(self, file: BinaryIO, options: ReadOptions) -> None:
        self._options = options
        with _PDFIUM:
            try:
                self._document = pypdfium2.PdfDocument(file)
            except pypdfium2.PdfiumError as error:
                if error.err_code in (pdfium.FPDF_ERR_PASSWORD, pdfium.FPDF_ERR_SECURITY):
                    raise InputError("needs a password. Open it with the password and save a copy without.") from error
                raise InputError("is a damaged PDF. Download or copy it again.") from error
            self.page_count = len(self._document)

    def page(self, number: int) -> Page:
        with self._open(number) as (page, sheet):
            content = self._content(page, sheet, number)
            if not content.needs_ocr:
                return digital_page(number, content.painted, content.rules, sheet)
            shown = raster.hide_showing(page.raw, sheet, content.painted)
            image, dpi = raster.render_for_ocr(page.raw, sheet, content.pictures)
        scan = recognise(image, number, dpi, self._options, _hidden_words(content.fragments, shown, sheet))
        return _combined(digital_page(number, shown, content.rules, sheet), scan) if shown else scan

    def page_without_ocr(self, number: int) -> Page | None:
        with self._open(number) as (page, sheet):
            content = self._content(page, sheet, number)
        return None if content.needs_ocr else digital_page(number, content.painted, content.rules, sheet)

    def picture(self, number: int, dpi: float) -> "Image":
        try:
            with self._open(number) as (page, sheet):
                return raster.render(page.raw, sheet, dpi, colour=True)
        except pypdfium2.PdfiumError as error:
            raise InputError(f"page {number} is damaged. Download or copy the file again.") from error

    def close(self) -> None:
        with _PDFIUM:
            self._document.close()

    @contextmanager
    def _open(self, number: int) -> Iterator[tuple[Any, PdfSheet]]:
        with _PDFIUM, closing(self._document[number - 1]) as page:
            left, bottom, right, top = page.get_bbox()  # the CropBox within the MediaBox, inherited ones too
            yield page, PdfSheet(left, bottom, right - left, top - bottom, page.get_rotation())

    def _content(self, page: Any, sheet: PdfSheet, number: int) -> _Content:
        with closing(page.get_textpage()) as text_page:
            fragments = mend_characters(read_fragments(text_page.raw, sheet))
        drawing = read_drawing(page.raw, sheet)
        for picture in drawing.pictures:
            check_pixels(*picture.pixels, number, self._options.limits)
        pictures = _large(drawing.pictures, sheet)
        painted = [fragment for fragment in fragments if fragment.style.painted]
        if is_nonsense(painted) or _is_askew(painted, pictures):
            # The text has to be rendered, and a small picture beside it must not set the resolution.
            return _Content([], [], [], pictures if _cover(pictures, sheet) > _MUCH else [], needs_ocr=True)
        needs_ocr = bool(pictures) or drawing.outlines >= _FEWEST_OUTLINES or bool(drawing.pictures and not painted)
        return _Content(fragments, painted, drawing.rules, pictures, needs_ocr)


def _is_askew(painted: Sequence[Fragment], pictures: Sequence[Picture]) -> bool:
    """So much slanted text is the page itself, and no stamp."""
    slanted = sum(bool(fragment.style.slant) for fragment in painted)
    return not pictures and slanted > max(_LONGEST_STAMP, len(painted) / 2)


def _large(pictures: Sequence[Picture], sheet: PdfSheet) -> list[Picture]:
    """Pictures that could hold text worth reading. A scan may be stored in strips or tiles, so areas are added up."""
    narrowest = _NARROWEST_PICTURE * min(sheet.width, sheet.height)
    wide = [each for each in pictures if max(each.rect[2] - each.rect[0], each.rect[3] - each.rect[1]) >= narrowest]
    if _cover(pictures, sheet) > _MUCH:
        return wide or list(pictures)
    return wide if _cover(wide, sheet) >= _SMALLEST_PICTURES else []


def _cover(pictures: Sequence[Picture], sheet: PdfSheet) -> float:
    areas = ((right - left) * (bottom - top) for left, top, right, bottom in (each.rect for each in pictures))
    return sum(areas) / (sheet.width * sheet.height)


def _hidden_words(fragments: Sequence[Fragment], shown: Sequence[Fragment], sheet: PdfSheet) -> list[Word]:
    visible = {fragment.style.address for fragment in shown}
    return [
        Word(each.text, *sheet.turned(each.rect, each.style.turn, sheet.rotate), sheet.box(each.rect, each.style.turn))
        for each in fragments
        if each.style.address not in visible
    ]


def _combined(digital: Page, scan: Page) -> Page:
    """A page with both kinds of text: a pasted table, or a scan under a bulletin's running head."""
    pictured = [block for block in scan.blocks if _words(block)]
    texts = [word.text for block in pictured for word in _words(block)]
    if len(texts) < _FEWEST_PICTURED_WORDS and not any(map(_AMOUNT.search, texts)):
        return replace(digital, problem=scan.problem)  # the picture was an ornament, or is illegible
    blocks = [*digital.blocks, *pictured]
    if digital.turn == scan.turn:
        blocks.sort(key=lambda block: min(word.top for word in _words(block)))
    return replace(scan, blocks=tuple(blocks), asides=digital.asides + scan.asides)


def _words(block: Line | Grid) -> Sequence[Word]:
    return block.words if isinstance(block, Line) else [word for cell in block.cells for word in cell.words]
