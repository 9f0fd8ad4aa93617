"""Which of a page's text can be seen. Only text that something could hide is drawn, and held against the bare page."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from extractor.read.page import Trust
from extractor.read.pdf import native
from extractor.read.pdf.drawing import Drawing
from extractor.read.pdf.fragments import Fragment, TextPage, read_text
from extractor.read.pdf.paths import Clips
from extractor.read.pdf.raster import View
from extractor.read.pdf.sheet import PdfSheet, bounds, contains, grown
from extractor.read.pdf.shelf import Shelf, core_of

_DPI = 144
_PALE = 200  # a shade: lighter text may be lost on the paper
_CLEAR_CONTRAST = 70  # between shades
_FAINTEST_INK = 16  # likewise
_SMALLEST_TYPE = 1.5  # in points
_WIDEST_BLANK, _LOWEST_INK = 0.3, 0.4  # in ems: a fragment with less ink is looked at letter by letter
_LEGIBLE_SHARE = 0.5  # of a letter's width, and of its height
_MOST_LAYERS = 4  # of text printed in one place


class PageText(NamedTuple):
    shown: list[Fragment]
    hidden: list[Fragment]


def read_visible(page: Any, sheet: PdfSheet, drawing: Drawing) -> PageText:
    """PDFium drops a character that repeats one in the same place, so the page is read again without what is hidden."""
    remains: list[Fragment] = []
    hidden: list[Fragment] = []
    done: set[int] = set()
    for _ in range(_MOST_LAYERS):
        with native.moved_away(done), read_text(page, sheet) as text:
            fragments = [each for each in text.fragments() if each.style.address not in done]
            parts = _shown_parts(fragments, text, page, sheet, drawing)
        spoilt = {each.style.address for each, shown in parts.items() if shown != [each]}
        hidden += [each for each, shown in parts.items() if shown != [each]]
        remains += [part for each in fragments if each.style.address in spoilt for part in parts.get(each, [each])]
        fragments = [each for each in fragments if each.style.address not in spoilt]
        done |= spoilt
        if not (spoilt and fragments):
            break
    _doubt_stumps(remains, hidden, fragments, sheet)
    return PageText(fragments + remains, hidden)


def _shown_parts(
    fragments: Sequence[Fragment], text: TextPage, page: Any, sheet: PdfSheet, drawing: Drawing
) -> dict[Fragment, list[Fragment]]:
    """What shows of each fragment that was in doubt."""
    parts: dict[Fragment, list[Fragment]] = {
        each: [] for each in fragments if not each.style.painted or each.style.size < _SMALLEST_TYPE
    }
    suspects = _suspects([each for each in fragments if each not in parts] if parts else fragments, sheet, drawing)
    if not suspects:
        return parts
    area = grown(bounds(sheet.turned(each.rect, each.style.turn, 0) for each in suspects), 2)
    with native.switched(drawing.texts, active=False):
        bare = View.of(page, sheet, area, _DPI)
        for layer in _layers(suspects, sheet):
            with native.switched({each.style.address for each in layer}, active=True):
                ink = View.of(page, sheet, area, _DPI).changes_from(bare, _FAINTEST_INK)
            parts.update((each, _inked(each, ink, text)) for each in layer)
    return parts


def _suspects(fragments: Sequence[Fragment], sheet: PdfSheet, drawing: Drawing) -> list[Fragment]:
    """Pale, clipped, on a layer, under something, or on a ground of its own shade."""
    shades = {each.style.address: each.style.shade for each in fragments}
    doubted = {address for address, shade in shades.items() if shade > _PALE or _may_be_unpainted(address, drawing)}
    suspects = dict.fromkeys(each for each in fragments if each.style.address in doubted)
    suspects.update(dict.fromkeys(_clipped(fragments, shades.keys() - doubted, sheet)))
    if drawing.covers and fragments:
        shelf, lightest = Shelf(fragments, sheet), max(shades.values())
        for cover in drawing.covers:
            may_blend = cover.shade is not None and cover.shade < lightest + _CLEAR_CONTRAST
            for each in shelf.under(cover.rect):
                is_covered = cover.order > drawing.texts.get(each.style.address, 0)
                if is_covered or (may_blend and abs((cover.shade or 0) - each.style.shade) < _CLEAR_CONTRAST):
                    suspects[each] = None
    return list(suspects)


def _may_be_unpainted(address: int, drawing: Drawing) -> bool:
    """A form's own clip, layer and mask cannot be asked for."""
    if address in drawing.in_forms:
        return True
    return bool(native.has_transparency(address)) or native.is_on_layer(address)


def _clipped(fragments: Sequence[Fragment], addresses: set[int], sheet: PdfSheet) -> Iterator[Fragment]:
    """Word clips each cell's text to the cell, which seldom cuts any off."""
    clips = Clips(sheet)
    windows = {address: found for address in addresses if (found := clips.windows(address))}
    for each in (each for each in fragments if each.style.address in windows) if windows else ():
        core = sheet.turned(core_of(each), each.style.turn, 0)
        if not all(contains(window, core) for window in windows[each.style.address]):
            yield each


def _layers(fragments: Sequence[Fragment], sheet: PdfSheet) -> Iterator[list[Fragment]]:
    """Sets of text objects that keep clear of one another, so that none is credited with another's ink."""
    shelf = Shelf(fragments, sheet)
    clashes: dict[int, set[int]] = defaultdict(set)
    for each in fragments:
        for other in shelf.across(each):
            clashes[each.style.address].add(other.style.address)
            clashes[other.style.address].add(each.style.address)
    depths: dict[int, int] = {}
    for address, others in clashes.items():
        taken = {depths.get(other) for other in others}
        depths[address] = next((depth for depth in range(_MOST_LAYERS) if depth not in taken), 0)
    for depth in {0, *depths.values()}:
        yield [each for each in fragments if depths.get(each.style.address, 0) == depth]


def _inked(fragment: Fragment, ink: View, text: TextPage) -> list[Fragment]:
    turn, em = fragment.style.turn, fragment.style.size * ink.scale
    columns, rows = ink.crop(fragment.rect, turn).getprojection()
    if fragment.style.slant:  # its box is a rough one
        return [fragment] if any(columns) else []
    if sum(rows) > _LOWEST_INK * em and bytes(max(2, int(_WIDEST_BLANK * em))) not in bytes(columns):
        return [fragment]
    letters = text.letters(fragment)
    shown = [letter for letter in letters if _is_legible(ink, text, letter)]
    return [fragment] if len(shown) == len(letters) else shown


def _is_legible(ink: View, text: TextPage, letter: Fragment) -> bool:
    """A glyph with no ink of its own has nothing to hide."""
    left, top, right, bottom = rect = text.ink_of(letter.index, letter.style.turn)
    if min(right - left, bottom - top) * ink.scale < 0.1:
        return bool(ink.crop(grown(letter.rect, 1), letter.style.turn).getbbox())
    columns, rows = ink.crop(rect, letter.style.turn).getprojection()
    least = _LEGIBLE_SHARE * ink.scale
    return sum(columns) >= least * (right - left) and sum(rows) >= least * (bottom - top)


def _doubt_stumps(remains: list[Fragment], hidden: list[Fragment], others: list[Fragment], sheet: PdfSheet) -> None:
    """What is left of a word that is partly covered is no whole word, unless the rest of it was typed anew."""
    if not remains:
        return
    stumps, retyped = Shelf(remains, sheet), Shelf(others, sheet)
    for word in hidden:
        if not any(retyped.across(word)):
            for stump in stumps.under(word.rect, word.style.turn):
                if stump.style is word.style and word.index <= stump.index < word.index + len(word.text):
                    stump.trust = Trust.OBSCURED
