"""A PDF file. Decides for each page between its own text, OCR, and both."""

from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from dataclasses import replace
from typing import TYPE_CHECKING, Any, BinaryIO, NamedTuple

import pypdfium2
import pypdfium2.raw as pdfium

from extractor.errors import InputError, SetupError
from extractor.read.options import ReadOptions
from extractor.read.page import Page, Word
from extractor.read.pdf import native, raster
from extractor.read.pdf.annotations import Typed, flatten, typed_fragments
from extractor.read.pdf.cuttings import Cutting, cut_out, read_cuttings
from extractor.read.pdf.digital import digital_page, main_turn
from extractor.read.pdf.drawing import Drawing, read_drawing
from extractor.read.pdf.fragments import Fragment
from extractor.read.pdf.glyphs import is_nonsense, mend_characters
from extractor.read.pdf.joining import holds_print, joined_page
from extractor.read.pdf.native import PDFIUM_LOCK
from extractor.read.pdf.patches import Patches, covers_much, find_patches, is_title_page
from extractor.read.pdf.sheet import PdfSheet, Rect
from extractor.read.pdf.strikes import mark_struck
from extractor.read.pdf.visibility import PageText, read_visible
from extractor.read.pixels import check_pixels, recognise

if TYPE_CHECKING:
    from PIL.Image import Image

_LONGEST_STAMP = 40  # in words
_SMALLEST_PAGE, _A4 = 450.0, 842.0  # the longer side, in points
_FEWEST_PAGES_WITH_COVER = 3


class _Content(NamedTuple):
    text: PageText
    rules: list[Rect]
    patches: Patches
    drawing: Drawing


class PdfFile:
    def __init__(self, file: BinaryIO, options: ReadOptions) -> None:
        self._options = options
        self._typed: dict[int, list[Typed]] = {}  # of each page that has been prepared
        with PDFIUM_LOCK:
            try:
                self._document = pypdfium2.PdfDocument(file)
            except pypdfium2.PdfiumError as error:
                if error.err_code in (pdfium.FPDF_ERR_PASSWORD, pdfium.FPDF_ERR_SECURITY):
                    raise InputError("needs a password. Open it with the password and save a copy without.") from error
                raise InputError("is a damaged PDF. Download or copy it again.") from error
            self.page_count = len(self._document)

    def page(self, number: int) -> Page:
        with self._prepared(number) as (page, sheet):
            text, rules, patches, drawing = content = self._content(page, sheet, number)
            if patches.need_whole_page:
                with native.switched(() if patches.is_mingled else drawing.texts, active=False):
                    image, dpi = raster.render_for_ocr(page, sheet, patches.pictures)
            else:
                turn = main_turn(text.shown, sheet.rotate)
                cuttings = [cut_out(patch, turn, page, sheet, drawing) for patch in patches.cuttings]
        if not patches.need_whole_page:
            return self._with_cuttings(number, content, cuttings, sheet)
        scan = recognise(image, number, dpi, self._options, _as_words(text.hidden, sheet))
        return _with_scan(scan, text.shown, rules, sheet, was_drawn=patches.is_mingled) if text.shown else scan

    def page_without_ocr(self, number: int) -> Page | None:
        with self._prepared(number) as (page, sheet):
            text, rules, patches, _ = self._content(page, sheet, number)
        return None if patches.need_whole_page or patches.cuttings else digital_page(number, text.shown, rules, sheet)

    def picture(self, number: int, dpi: float) -> "Image":
        try:
            with self._open(number) as (page, sheet):
                return raster.render(page, sheet, dpi, colour=True)
        except pypdfium2.PdfiumError as error:
            raise InputError(f"page {number} is damaged. Download or copy the file again.") from error

    def close(self) -> None:
        with PDFIUM_LOCK:
            self._document.close()

    @contextmanager
    def _open(self, number: int) -> Iterator[tuple[Any, PdfSheet]]:
        with PDFIUM_LOCK, closing(self._document[number - 1]) as page:
            left, bottom, right, top = page.get_bbox()  # the CropBox within the MediaBox, inherited ones too
            yield page.raw, PdfSheet(left, bottom, right - left, top - bottom, page.get_rotation())

    @contextmanager
    def _prepared(self, number: int) -> Iterator[tuple[Any, PdfSheet]]:
        """The page with its annotations in it, at the size of paper. One that had to be changed is loaded again."""
        with self._open(number) as (page, sheet):
            if number in self._typed or not self._prepare(number, page, sheet):
                yield page, sheet
                return
        with self._open(number) as opened:
            yield opened

    def _prepare(self, number: int, page: Any, sheet: PdfSheet) -> bool:
        typed = flatten(page, sheet)
        scale = _enlarge(page, sheet)
        self._typed[number] = [each.scaled(scale) for each in typed or ()]
        return typed is not None or scale != 1

    def _content(self, page: Any, sheet: PdfSheet, number: int) -> _Content:
        drawing = read_drawing(page, sheet)
        for picture in drawing.pictures:
            check_pixels(*picture.pixels, number, self._options.limits)
        shown, hidden = map(mend_characters, read_visible(page, sheet, drawing))
        if is_nonsense(shown) or (_is_askew(shown) and not covers_much(drawing.pictures, sheet)):
            # The text has to be rendered, and a small picture beside it must not set the resolution.
            pictures = drawing.pictures if covers_much(drawing.pictures, sheet) else ()
            return _Content(PageText([], []), [], Patches(pictures=pictures, is_mingled=True), drawing)
        shown += [fragment for typed in self._typed[number] for fragment in typed_fragments(typed, sheet)]
        text = PageText(shown, hidden)
        is_cover = number == 1 and self.page_count >= _FEWEST_PAGES_WITH_COVER and is_title_page(shown)
        patches = find_patches(text, page, sheet, drawing, is_cover=is_cover)
        return _Content(text, mark_struck(shown, page, sheet, drawing), patches, drawing)

    def _with_cuttings(self, number: int, content: _Content, cuttings: Sequence[Cutting], sheet: PdfSheet) -> Page:
        """A machine with no OCR still reads the page's own text."""
        shown = content.text.shown
        try:
            drawn = list(read_cuttings(cuttings, shown, sheet, self._options)) if cuttings else []
        except SetupError as error:
            return replace(
                digital_page(number, shown, content.rules, sheet), problem=f"some words are pictures. {error}"
            )
        return digital_page(number, shown + drawn, content.rules, sheet)


def _enlarge(page: Any, sheet: PdfSheet) -> float:
    """PDFium ignores /UserUnit, so a page that has one seems tiny. It is made as large as A4. Gives the factor."""
    if not 0 < max(sheet.width, sheet.height) < _SMALLEST_PAGE:
        return 1
    scale = _A4 / max(sheet.width, sheet.height)
    box = [scale * side for side in (sheet.x, sheet.y, sheet.x + sheet.width, sheet.y + sheet.height)]
    pdfium.FPDFPage_TransFormWithClip(page, pdfium.FS_MATRIX(scale, 0, 0, scale, 0, 0), None)
    pdfium.FPDFPage_SetMediaBox(page, *box)
    pdfium.FPDFPage_SetCropBox(page, *box)
    return scale


def _is_askew(shown: Sequence[Fragment]) -> bool:
    """So much slanted text is the page itself, and no stamp."""
    return sum(bool(fragment.style.slant) for fragment in shown) > max(_LONGEST_STAMP, len(shown) / 2)


def _as_words(fragments: Sequence[Fragment], sheet: PdfSheet) -> list[Word]:
    return [
        Word(each.text, *sheet.turned(each.rect, each.style.turn, sheet.rotate), sheet.box(each.rect, each.style.turn))
        for each in fragments
    ]


def _with_scan(scan: Page, text: Sequence[Fragment], rules: list[Rect], sheet: PdfSheet, *, was_drawn: bool) -> Page:
    """A pasted table, words typed over a scan, or a scan under a bulletin's running head, perhaps on its side."""
    if not holds_print(scan):
        return replace(digital_page(scan.number, text, rules, sheet), problem=scan.problem)
    turn = (scan.turn + sheet.rotate) % 360
    level = digital_page(scan.number, [each for each in text if each.style.turn == turn], rules, sheet)
    sideways = digital_page(scan.number, [each for each in text if each.style.turn != turn], rules, sheet)
    page = joined_page(level, scan, sheet, was_drawn=was_drawn)
    return replace(page, blocks=sideways.blocks + page.blocks, asides=page.asides + sideways.asides)
