"""Small patches of a born-digital page, read by OCR and given back as fragments of its text."""

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

from extractor.read.options import ReadOptions
from extractor.read.pdf import native
from extractor.read.pdf.drawing import Drawing
from extractor.read.pdf.fragments import Fragment, Style
from extractor.read.pdf.raster import View
from extractor.read.pdf.sheet import PdfSheet, Rect, contains, grown
from extractor.read.pdf.shelf import Shelf
from extractor.read.pixels import recognise_cutting

if TYPE_CHECKING:
    from PIL.Image import Image

_SLACK = 2.0  # in points: a full stop is too plain to count as an outline
_DPI = 600  # coarser, a full stop passes for a speck
_PAPER = 60  # in pixels, all round
_SHORTEST_BORDER = 14.0
_DARK = 110  # a shade
_BASELINE = 0.8  # of a word's height
_BESIDE = 0.5  # in ems: a word this near to a line's baseline stands on it


class Cutting(NamedTuple):
    picture: "Image"
    left: float
    top: float
    turn: int  # of the sheet on which it is upright, and placed


def cut_out(patch: Rect, turn: int, page: Any, sheet: PdfSheet, drawing: Drawing) -> Cutting:
    """Dark on white, without the text and the borders that reach into it."""
    from PIL import ImageOps

    borders = [each.address for each in drawing.strokes if _is_border(each.rect, patch)]
    area = grown(patch, _SLACK)
    with native.switched([*drawing.texts, *borders, *drawing.frames], active=False):
        picture = View.of(page, sheet, area, _DPI).crop(sheet.turned(area, 0, turn), turn)
    counts = picture.histogram()
    ground = counts.index(max(counts))
    if ground < _DARK:
        picture, ground = ImageOps.invert(picture), native.WHITE - ground
    left, top, _, _ = grown(sheet.turned(area, 0, turn), _PAPER * 72 / _DPI)
    return Cutting(ImageOps.expand(picture, _PAPER, ground), left, top, turn)


def _is_border(rule: Rect, patch: Rect) -> bool:
    length = max(rule[2] - rule[0], rule[3] - rule[1])
    return length > _SHORTEST_BORDER and not contains(grown(patch, _SLACK), rule)


def read_cuttings(
    cuttings: Sequence[Cutting], text: Sequence[Fragment], sheet: PdfSheet, options: ReadOptions
) -> Iterator[Fragment]:
    shelf = Shelf(text, sheet)
    for cutting in cuttings:
        words = recognise_cutting(cutting.picture, _DPI, options)
        if not any(character.isalnum() for word in words for character in word.text):
            continue  # a bullet or an ornament
        for index, word in enumerate(words):
            left, right, top = cutting.left + word.left, cutting.left + word.right, cutting.top + word.top
            size = word.bottom - word.top
            baseline = top + _BASELINE * size
            beside = shelf.under((0, top, sheet.size(cutting.turn)[0], baseline), cutting.turn)
            level = [each for each in beside if abs(each.baseline - baseline) < _BESIDE * each.style.size]
            if level:
                nearest = min(level, key=lambda each: (-round(each.style.size), abs(each.left - left)))
                baseline, size = nearest.baseline, nearest.style.size
            style = Style(address=0, font="", size=size, turn=cutting.turn, slant=0, painted=True)
            yield Fragment(word.text, left, right, baseline, style, index > 0, trust=word.trust, readings=word.readings)
