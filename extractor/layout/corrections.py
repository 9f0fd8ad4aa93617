"""Deletes words that are struck through. A figure written beside a struck one takes its place, for review."""

import re
from collections.abc import Sequence
from dataclasses import replace

from extractor.polish.numbers import looks_numeric
from extractor.read.page import Grid, Page, TextLine, Trust, Word, words_of

_LONGEST_NOTE = 4  # in words: a figure with its unit, and someone's initials
_REACH = 1.3  # in line heights, above or below the struck figure
_BESIDE = 2.0  # likewise, along its line
_DIGIT = re.compile("[0-9]")


def without_struck(page: Page) -> Page:
    if not any(word.struck for block in page.blocks for word in words_of(block)):
        return page
    notes = [line for line in (*page.blocks, *page.asides) if isinstance(line, TextLine) and _is_note(line)]
    texts = [words for block in page.blocks for words in _texts(block)]
    gaps = [gap for words in texts if (gap := _unreplaced(words))]
    written: dict[Word, TextLine] = {}
    for note in notes:
        # Beside several struck figures, a note is left where it stands, and reported as an amount that nothing claims.
        if len(near := [gap for gap in gaps if _is_beside(note, gap)]) == 1 and near[0] not in written:
            written[near[0]] = note
    blocks = (_corrected_block(block, written) for block in page.blocks if block not in written.values())
    asides = tuple(line for line in page.asides if line not in written.values())
    return replace(page, blocks=tuple(filter(words_of, blocks)), asides=asides)


def _texts(block: TextLine | Grid) -> list[tuple[Word, ...]]:
    return [block.words] if isinstance(block, TextLine) else [cell.words for cell in block.cells]


def _is_figure(word: Word) -> bool:
    return looks_numeric(word.text) or (word.struck and bool(_DIGIT.search(word.text)))


def _is_note(line: TextLine) -> bool:
    return (
        len(line.words) <= _LONGEST_NOTE and any(map(_is_figure, line.words)) and not any(w.struck for w in line.words)
    )


def _unreplaced(words: Sequence[Word]) -> Word | None:
    """The last struck figure of a line or a cell, unless a new one stands next to it."""
    struck = [word for word in words if word.struck and _is_figure(word)]
    standing = [word for word in words if not word.struck and _is_figure(word)]
    return struck[-1] if struck and not any(_is_next_to(word, struck[-1]) for word in standing) else None


def _lines_apart(word: Word, other: Word) -> float:
    return abs(word.top + word.bottom - other.top - other.bottom) / 2 / max(other.bottom - other.top, 1)


def _is_next_to(word: Word, struck: Word) -> bool:
    gap = max(word.left - struck.right, struck.left - word.right) / max(struck.bottom - struck.top, 1)
    return gap < _BESIDE and _lines_apart(word, struck) < 2 * _REACH


def _is_beside(note: TextLine, struck: Word) -> bool:
    """In the margin of its line, or right above or below it."""
    figure = next(filter(_is_figure, note.words))
    is_over = figure.left < struck.right and struck.left < figure.right
    return _lines_apart(figure, struck) < (_REACH if is_over else _REACH / 2)


def _corrected_block(block: TextLine | Grid, written: dict[Word, TextLine]) -> TextLine | Grid:
    if isinstance(block, TextLine):
        return TextLine(_corrected(block.words, written))
    return replace(block, cells=tuple(replace(cell, words=_corrected(cell.words, written)) for cell in block.cells))


def _corrected(words: Sequence[Word], written: dict[Word, TextLine]) -> tuple[Word, ...]:
    """A change that was typed in the same place, as Word prints a tracked one, is as good as the rest of the text."""
    struck = [word for word in words if word.struck and _is_figure(word)]
    gap = _unreplaced(words)
    kept: list[Word] = []
    for word in words:
        if word in written:
            kept += [
                replace(word, text=new.text, box=new.box, readings=new.readings, trust=Trust.CORRECTED, struck=False)
                for new in filter(_is_figure, written[word].words)
            ]
        elif not word.struck:
            is_new = word.trust is not Trust.EXACT and any(_is_next_to(word, each) for each in struck)
            may_be_new = gap is not None and gap not in written and word is words[-1]
            kept.append(replace(word, trust=Trust.CORRECTED) if _is_figure(word) and (is_new or may_be_new) else word)
    return tuple(kept)
