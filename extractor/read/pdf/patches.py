"""Ink with no text behind it: which of it may be print, and whether a cutting or the whole page has to be read."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from statistics import median
from typing import Any

from extractor.read.pdf import native
from extractor.read.pdf.drawing import Drawing, Picture
from extractor.read.pdf.fragments import Fragment
from extractor.read.pdf.raster import DRAWN_DPI, View
from extractor.read.pdf.sheet import PdfSheet, Rect, area_of, bounds, grown, overlap
from extractor.read.pdf.shelf import Shelf
from extractor.read.pdf.visibility import PageText

_NARROWEST_PICTURE = 0.25  # of the page's shorter side; a narrower one is a logo or a signature
_SMALLEST_PICTURE = 0.02  # of the page's area
_MUCH = 0.25  # likewise
_MARGIN = 0.09  # of the page's height: where running heads and their logos stand
_USUAL_SIZE = 10.0
_TALLEST_WORD, _TALLEST_PHRASE, _LOWEST_WORD = 1.7, 3.5, 0.4  # in ems of the page's text
_LETTER_GAP = 7.0  # in points
_FEWEST_OUTLINES = 150  # that make a page of outlined text
_MOST_CUTTINGS = 40
_MOST_PIECES = 2000
_TITLE_SIZE, _MOST_TITLE_WORDS = 18.0, 200
_MOST_EMBLEMS, _MOST_EMBLEM_COVER = 8, 0.4  # on a title page, and their share of it
_FEWEST_WORDS_ON_GROUND = 30
_GLANCE_DPI = 100
_PALE, _PAPER, _PRINT_CONTRAST = 170, 220, 30  # shades


@dataclass(frozen=True, slots=True)
class Patches:
    """Placed on the sheet as stored."""

    cuttings: Sequence[Rect] = ()  # words and figures among the text
    pictures: Sequence[Picture] = ()  # scans and pasted tables
    is_mingled: bool = False  # drawn words and text alternate all over the page

    @property
    def need_whole_page(self) -> bool:
        return bool(self.pictures) or self.is_mingled


def covers_much(pictures: Sequence[Picture], sheet: PdfSheet) -> bool:
    return sum(area_of(each.rect) for each in pictures) > _MUCH * sheet.width * sheet.height


def is_title_page(text: Sequence[Fragment]) -> bool:
    """Of a first page with more behind it. Its pictures are logos, seals and signatures, however large."""
    words = sum(each.after_space for each in text)
    return words < _MOST_TITLE_WORDS and any(each.style.size >= _TITLE_SIZE for each in text)


def find_patches(text: PageText, page: Any, sheet: PdfSheet, drawing: Drawing, *, is_cover: bool) -> Patches:
    pictures = [*drawing.pictures, *_tiled_pictures(page, sheet, drawing)]
    if not pictures and not drawing.outlines:
        return Patches()
    if len(drawing.outlines) >= _FEWEST_OUTLINES:
        return Patches(pictures=pictures if covers_much(pictures, sheet) else (), is_mingled=True)
    if pictures and (not text.shown or len(pictures) > _MOST_PIECES):
        return Patches(pictures=pictures)
    wholes = _clusters([each.rect for each in pictures], across=1, down=1)
    if is_cover and _are_emblems(wholes, sheet):
        return Patches()
    is_in_text = _text_test(text, drawing.rules, sheet)
    large = [each for each in wholes if _is_large(each, sheet)]
    if not large and covers_much(pictures, sheet):
        large = wholes
    grounds = [each for each in large if _is_ground(each, text.shown, page, sheet, drawing)]
    drawn = _clusters(drawing.outlines, across=_LETTER_GAP, down=1, turn=sheet.rotate)
    cuttings = [each for each in (*wholes, *drawn) if each not in large and is_in_text(each)]
    within = [each for each in pictures if any(overlap(each.rect, whole) for whole in large if whole not in grounds)]
    return Patches(cuttings, within, is_mingled=len(cuttings) > _MOST_CUTTINGS)


def _are_emblems(wholes: Sequence[Rect], sheet: PdfSheet) -> bool:
    shares = [area_of(each) / (sheet.width * sheet.height) for each in wholes]
    return len(shares) <= _MOST_EMBLEMS and max(shares, default=0) < _MUCH and sum(shares) < _MOST_EMBLEM_COVER


def _shades(rect: Rect, page: Any, sheet: PdfSheet, drawing: Drawing) -> tuple[int, int]:
    """The darkest and the lightest there, without the text and the rules."""
    with native.switched([*drawing.texts, *drawing.frames, *(each.address for each in drawing.strokes)], active=False):
        counts = View.of(page, sheet, grown(rect, -2), _GLANCE_DPI).picture.histogram()
    shades = [shade for shade, count in enumerate(counts) if count]
    return shades[0], shades[-1]


def _is_ground(picture: Rect, text: Sequence[Fragment], page: Any, sheet: PdfSheet, drawing: Drawing) -> bool:
    """A pale watermark or tint, with the page's text over it. A faint scan has a running head at most."""
    if sum(each.after_space for each in Shelf(text, sheet).under(picture)) < _FEWEST_WORDS_ON_GROUND:
        return False
    return _shades(picture, page, sheet, drawing)[0] > _PALE


def _tiled_pictures(page: Any, sheet: PdfSheet, drawing: Drawing) -> Iterator[Picture]:
    """A shape that is filled with a picture passes for a grey one, until it is drawn."""
    for rect in drawing.greys:
        if _is_large(rect, sheet):
            darkest, lightest = _shades(rect, page, sheet, drawing)
            if lightest > _PAPER and lightest - darkest > _PRINT_CONTRAST:
                yield Picture(0, rect, (0, 0), (DRAWN_DPI, DRAWN_DPI))


def _is_large(rect: Rect, sheet: PdfSheet) -> bool:
    is_wide = max(rect[2] - rect[0], rect[3] - rect[1]) >= _NARROWEST_PICTURE * min(sheet.width, sheet.height)
    return is_wide and area_of(rect) >= _SMALLEST_PICTURE * sheet.width * sheet.height


def _clusters(rects: Sequence[Rect], *, across: float, down: float, turn: int = 0) -> list[Rect]:
    """The bounds of each group of neighbours: a scan's strips or tiles, or the letters of a phrase."""
    if turn % 180:
        across, down = down, across
    clusters: list[Rect] = []
    for rect in rects:
        whole = rect
        while near := [each for each in clusters if overlap(each, _widened(whole, across, down))]:
            clusters = [each for each in clusters if each not in near]
            whole = bounds([whole, *near])
        clusters.append(whole)
    return clusters


def _widened(rect: Rect, across: float, down: float) -> Rect:
    return rect[0] - across, rect[1] - down, rect[2] + across, rect[3] + down


def _text_test(text: PageText, rules: Sequence[Rect], sheet: PdfSheet) -> Callable[[Rect], bool]:
    """Whether a small patch stands where words would: in a line, in a cell, or over text that it hides."""
    shown, hidden = Shelf(text.shown, sheet), Shelf(text.hidden, sheet)
    em = median(each.style.size for each in text.shown) if text.shown else _USUAL_SIZE
    turn = text.shown[len(text.shown) // 2].style.turn if text.shown else sheet.rotate
    width, height = sheet.size(turn)

    def is_in_text(patch: Rect) -> bool:
        left, top, right, bottom = sheet.turned(patch, 0, turn)
        ems = (bottom - top) / em
        if ems < _LOWEST_WORD:
            return False
        if any(hidden.under(patch)):
            return True
        if any(shown.under(grown(patch, -1))):
            return False  # a ground, a seal or a signature, with the text showing through
        if ems < _TALLEST_WORD and any(shown.under((0, top, width, bottom), turn)):
            return True
        is_in_margin = bottom < _MARGIN * height or top > (1 - _MARGIN) * height
        return not is_in_margin and (_is_in_cell(patch, rules) or (ems < _TALLEST_PHRASE and right - left > em))

    return is_in_text


def _is_in_cell(patch: Rect, rules: Sequence[Rect]) -> bool:
    x, y = (patch[0] + patch[2]) / 2, (patch[1] + patch[3]) / 2
    walls = [left for left, top, _, bottom in rules if top < y < bottom]
    return len(set(walls)) > 2 and min(walls) < x < max(walls)
