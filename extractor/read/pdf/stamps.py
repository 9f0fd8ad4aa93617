"""Tells the text of stamps and watermarks from the page's own."""

from collections.abc import Sequence
from statistics import median

from extractor.read.pdf.fragments import Fragment, Style
from extractor.read.pdf.sheet import PdfSheet
from extractor.read.pdf.shelf import Shelf

_LARGE = 1.5  # times the size of the page's text
_PALE = range(140, 250)  # shades; white is for headings on a dark band
_ANOTHER_SHADE = 50
_MOST_TRIED = 200  # fragments
_FEWEST_LETTERS = 3  # a formula's large signs lie across their neighbours too


def without_stamps(fragments: Sequence[Fragment], sheet: PdfSheet) -> tuple[list[Fragment], list[Fragment]]:
    """The page's own text, and the rest: what is slanted, large and pale, or unlike the text that it lies across."""
    if not fragments:
        return [], []
    large = _LARGE * median([fragment.style.size for fragment in fragments])
    light = median([fragment.style.shade for fragment in fragments]) + _ANOTHER_SHADE
    unusual = [each for each in fragments if each.style.size > large or each.style.shade > light]
    looks = set()
    if unusual:
        usual = Shelf((each for each in fragments if each.style.size <= large and each.style.shade <= light), sheet)
        lengths: dict[tuple[str, int, int], int] = {}
        for each in unusual:
            lengths[_look(each.style)] = lengths.get(_look(each.style), 0) + len(each.text)
        for each in unusual[:_MOST_TRIED]:
            is_backdrop = each.style.size > large and each.style.shade > light and each.style.shade in _PALE
            if lengths[_look(each.style)] >= _FEWEST_LETTERS and (is_backdrop or any(usual.across(each))):
                looks.add(_look(each.style))
    level: list[Fragment] = []
    stamped: list[Fragment] = []
    for each in fragments:
        (stamped if each.style.slant or (looks and _look(each.style) in looks) else level).append(each)
    return level, stamped


def _look(style: Style) -> tuple[str, int, int]:
    return style.font, round(style.size), style.shade
