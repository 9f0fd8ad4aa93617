"""A page that has both kinds of words: its own text joins the lines and cells that OCR found."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace

from extractor.model import Box
from extractor.read.page import Grid, GridCell, Page, TextLine, Trust, Word, words_of
from extractor.read.pdf.sheet import PdfSheet

_FEWEST_PICTURED_WORDS = 4
_AMOUNT = re.compile(r"\d[,.]\d")
_RUNNING_HEAD = 0.06  # of the page's height, at its top and at its foot
_SAME_WORD = 0.7  # the share of a word's width that another must cover to be the same
_CLASH = 0.3  # likewise, to be printed over it

_Place = tuple[int, int]  # of a block, and of a cell in it


def holds_print(scan: Page) -> bool:
    """Not so where the picture was an ornament, or is illegible."""
    texts = [word.text for block in scan.blocks for word in words_of(block)]
    return len(texts) >= _FEWEST_PICTURED_WORDS or any(map(_AMOUNT.search, texts))


def joined_page(text: Page, scan: Page, sheet: PdfSheet, *, was_drawn: bool) -> Page:
    """Both are read the same way up. `was_drawn` tells whether OCR saw the page's own text too."""
    blocks = [block for block in scan.blocks if words_of(block)]
    guides = [word for block in blocks for word in words_of(block) if word.box]
    is_scan = was_drawn or len(guides) > sum(len(words_of(block)) for block in text.blocks)  # and no stamp on a text
    arrivals: dict[_Place, list[Word]] = {}

    def staying(words: Iterable[Word]) -> tuple[Word, ...]:
        kept = []
        for word in words:
            moved = _in_scan(word, guides, sheet, (scan.turn + sheet.rotate) % 360)
            may_join = was_drawn or (is_scan and not _is_at_edge(word))
            if may_join and (place := _place_of(moved, blocks)):
                arrivals.setdefault(place, []).append(moved)
            else:
                kept.append(moved)
        return tuple(kept)

    apart = [
        TextLine(staying(block.words))
        if isinstance(block, TextLine)
        else Grid(tuple(replace(cell, words=staying(cell.words)) for cell in block.cells))
        for block in text.blocks
    ]
    for (number, index), words in arrivals.items():
        block = blocks[number]
        if isinstance(block, TextLine):
            blocks[number] = TextLine(tuple(sorted(_merged(block.words, words, was_drawn), key=lambda word: word.left)))
        else:
            cell = replace(block.cells[index], words=_in_order(_merged(block.cells[index].words, words, was_drawn)))
            blocks[number] = replace(block, cells=(*block.cells[:index], cell, *block.cells[index + 1 :]))
    ordered = sorted(filter(words_of, apart + blocks), key=lambda block: min(word.top for word in words_of(block)))
    return replace(scan, blocks=tuple(ordered), asides=text.asides + scan.asides)


def _middle(box: Box) -> complex:
    return complex(box.left + box.right, box.top + box.bottom) / 2


def _is_at_edge(word: Word) -> bool:
    return word.box is not None and not _RUNNING_HEAD < _middle(word.box).imag < 1 - _RUNNING_HEAD


def _in_scan(word: Word, guides: Sequence[Word], sheet: PdfSheet, turn: int) -> Word:
    """A scan is straightened before it is read. The word moves as the nearest scanned one did."""
    if word.box is None or not guides:
        return word
    here = _middle(word.box)
    guide, box = min(((each, each.box) for each in guides if each.box), key=lambda pair: abs(_middle(pair[1]) - here))
    left, top, right, bottom = sheet.rect_of(box, turn)
    x, y = (guide.left + guide.right - left - right) / 2, (guide.top + guide.bottom - top - bottom) / 2
    return replace(word, left=word.left + x, top=word.top + y, right=word.right + x, bottom=word.bottom + y)


def _place_of(word: Word, blocks: Sequence[TextLine | Grid]) -> _Place | None:
    for number, block in enumerate(blocks):
        if isinstance(block, Grid):
            holders = (index for index, cell in enumerate(block.cells) if _holds(cell, word))
            if (index := next(holders, None)) is not None:
                return number, index
    lines = (
        number for number, block in enumerate(blocks) if isinstance(block, TextLine) and _is_level(word, block.words[0])
    )
    return next(((number, 0) for number in lines), None)


def _holds(cell: GridCell, word: Word) -> bool:
    if cell.box is None or word.box is None:
        return False
    middle = _middle(word.box)
    return cell.box.left <= middle.real < cell.box.right and cell.box.top <= middle.imag < cell.box.bottom


def _is_level(word: Word, other: Word) -> bool:
    return other.top <= (word.top + word.bottom) / 2 <= other.bottom


def _share(word: Word, others: Iterable[Word]) -> float:
    """How much of the word's width the others cover."""
    level = (other for other in others if _is_level(word, other))
    covered = sum(max(0, min(word.right, other.right) - max(word.left, other.left)) for other in level)
    return covered / max(word.right - word.left, 1)


def _merged(scanned: Sequence[Word], typed: Sequence[Word], was_drawn: bool) -> list[Word]:
    if was_drawn:  # the exact word replaces its reading, unless it is only a few letters of a drawn word
        rest = [word for word in scanned if _share(word, typed) < _SAME_WORD]
        return rest + [word for word in typed if _share(word, rest) < _SAME_WORD]
    repeated = {word for word in scanned if _share(word, (each for each in typed if each.text == word.text)) > _CLASH}
    scanned = [word for word in scanned if word not in repeated]
    return [
        replace(word, trust=Trust.OBSCURED) if _share(word, others) > _CLASH else word
        for words, others in ((scanned, typed), (typed, scanned))
        for word in words
    ]


def _in_order(words: Iterable[Word]) -> tuple[Word, ...]:
    lines: list[list[Word]] = []
    for word in sorted(words, key=lambda word: word.top + word.bottom):
        if not lines or not _is_level(word, lines[-1][0]):
            lines.append([])
        lines[-1].append(word)
    return tuple(word for line in lines for word in sorted(line, key=lambda word: word.left))
