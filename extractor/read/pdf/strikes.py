"""Text that a line runs through."""

from collections.abc import Sequence
from typing import Any

from extractor.read.page import Trust
from extractor.read.pdf import native
from extractor.read.pdf.drawing import Drawing, Stroke
from extractor.read.pdf.fragments import Fragment
from extractor.read.pdf.raster import View
from extractor.read.pdf.sheet import PdfSheet, Rect, grown
from extractor.read.pdf.shelf import Shelf

# In ems.
_LOWEST, _HIGHEST = 0.14, 0.55  # above the baseline; an underline is lower
_OVERSHOOT = 1.2
_SHORTEST = 0.35
_ROW = 1.6

_MOST_OF_WORD = 0.8
_DPI = 144
_INK_CONTRAST = 40
_MOST_STROKES = 3000  # more are a drawing


def mark_struck(fragments: Sequence[Fragment], page: Any, sheet: PdfSheet, drawing: Drawing) -> list[Rect]:
    """Marks the fragments, and gives the page's rules without those that strike them.

    A line that fits its words deletes them. One that only happens to cross them, or ends within one, casts doubt.
    """
    if not drawing.strokes or len(drawing.strokes) > _MOST_STROKES:
        return drawing.rules
    shelf = Shelf((each for each in fragments if not each.style.slant), sheet)
    spent = set()
    for stroke in drawing.strokes:
        crossed = [each for each in shelf.under(stroke.rect) if _crosses(stroke, each, sheet)]
        if not crossed or not _shows(stroke, crossed, page, sheet, drawing):
            continue
        deletes = _fits(stroke, crossed, sheet) or _strikes_row(stroke, crossed, drawing.rules, sheet)
        for each in crossed:
            if deletes and _length_within(stroke, each, sheet) >= _MOST_OF_WORD * (each.right - each.left):
                each.struck = True
                spent.add(stroke.rect)
            elif any(character.isdigit() for character in each.text):
                each.trust = Trust.OBSCURED
    return [rule for rule in drawing.rules if rule not in spent]


def _ends(stroke: Stroke, turn: int, sheet: PdfSheet) -> list[tuple[float, float]]:
    """From left to right, on the sheet so turned."""
    return sorted(sheet.turned((x, y, x, y), 0, turn)[:2] for x, y in (stroke.start, stroke.end))


def _length_within(stroke: Stroke, fragment: Fragment, sheet: PdfSheet) -> float:
    (left, _), (right, _) = _ends(stroke, fragment.style.turn, sheet)
    return min(right, fragment.right) - max(left, fragment.left)


def _crosses(stroke: Stroke, fragment: Fragment, sheet: PdfSheet) -> bool:
    (left, start), (right, end) = _ends(stroke, fragment.style.turn, sheet)
    em = fragment.style.size
    if _length_within(stroke, fragment, sheet) < min(_SHORTEST * em, _MOST_OF_WORD * (fragment.right - fragment.left)):
        return False
    if abs(end - start) >= right - left:
        return False
    middle = (max(left, fragment.left) + min(right, fragment.right)) / 2
    height = fragment.baseline - (start + (end - start) * (middle - left) / (right - left))
    is_within_line = all(-_SHORTEST * em < fragment.baseline - y < _OVERSHOOT * em for y in (start, end))
    return _LOWEST * em < height < _HIGHEST * em or (is_within_line and abs(end - start) > _SHORTEST * em)


def _fits(stroke: Stroke, crossed: Sequence[Fragment], sheet: PdfSheet) -> bool:
    style = crossed[0].style
    (left, _), (right, _) = _ends(stroke, style.turn, sheet)
    reach = _OVERSHOOT * style.size
    return min(each.left for each in crossed) - reach < left and right < max(each.right for each in crossed) + reach


def _strikes_row(stroke: Stroke, crossed: Sequence[Fragment], rules: Sequence[Rect], sheet: PdfSheet) -> bool:
    """The words have rules of their own above and below, so this one is no border."""
    word = crossed[0]
    middle, em = (word.left + word.right) / 2, word.style.size
    turned = (sheet.turned(rule, 0, word.style.turn) for rule in rules if rule != stroke.rect)
    heights = [(word.baseline - top) / em for left, top, right, _ in turned if left < middle < right]
    return any(_HIGHEST < each < _ROW for each in heights) and any(-_ROW / 2 < each < 0 for each in heights)


def _shows(stroke: Stroke, crossed: Sequence[Fragment], page: Any, sheet: PdfSheet, drawing: Drawing) -> bool:
    """A merged cell's ground may be painted over a border, and a layer may be off."""
    word = max(crossed, key=lambda each: _length_within(stroke, each, sheet))
    area = grown(sheet.turned(word.rect, word.style.turn, 0), -0.5)
    with native.switched(drawing.texts, active=False):
        drawn = View.of(page, sheet, area, _DPI)
        with native.switched([stroke.address], active=False):
            return drawn.changes_from(View.of(page, sheet, area, _DPI), _INK_CONTRAST).picture.getbbox() is not None
