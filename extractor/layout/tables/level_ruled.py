"""A table with a rule under every row and none between its columns, whose labels wrap, as a grid."""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

from extractor.layout.shapes import is_value
from extractor.polish.numbers import looks_numeric
from extractor.read.page import Grid, GridCell, Page, Rule, TextLine, Word

_FEWEST_ROWS = 3
_MOST_LINES = 8  # in a row
_SAME_END = 4.0  # in points
_GUTTER = 0.9  # in line heights

_Band = list[TextLine]


def with_level_ruled_tables(page: Page) -> Page:
    """Where a heading or a title runs across columns, the lines stay, and are read by their alignment."""
    blocks = list(page.blocks)
    for bands in _stacks(page) if len(page.rules) > _FEWEST_ROWS else ():
        if grid := _grid(bands):
            taken = {id(line) for band in bands for line in band}
            first = next(index for index, block in enumerate(blocks) if id(block) in taken)
            blocks[first:] = [grid, *(block for block in blocks[first:] if id(block) not in taken)]
    return page if len(blocks) == len(page.blocks) else replace(page, blocks=tuple(blocks))


def _stacks(page: Page) -> Iterator[list[_Band]]:
    """Runs of rules of one length, with a few lines between each two."""
    lines = [block for block in page.blocks if isinstance(block, TextLine) and block.words]
    bands: list[_Band] = []
    for above, below in pairwise(page.rules):
        band = [line for line in lines if above.y < (line.words[0].top + line.words[0].bottom) / 2 < below.y]
        if _are_alike(above, below) and len(band) <= _MOST_LINES and all(_is_within(line, below) for line in band):
            bands += [band] if band else []
        else:
            yield bands
            bands = []
    yield bands


def _are_alike(rule: Rule, other: Rule) -> bool:
    return abs(rule.left - other.left) < _SAME_END and abs(rule.right - other.right) < _SAME_END


def _is_within(line: TextLine, rule: Rule) -> bool:
    return rule.left - _SAME_END < line.words[0].left and line.words[-1].right < rule.right + _SAME_END


def _grid(bands: Sequence[_Band]) -> Grid | None:
    if len(bands) < _FEWEST_ROWS:
        return None
    starts = _column_starts([word for band in bands for line in band for word in line.words])
    rows = [[_cell(band, column, starts) for column in range(len(starts))] for band in bands]
    body = [(band, row) for band, row in zip(bands, rows, strict=True) if any(map(_is_figure, row[1:]))]
    has_wrapped_label = any(len(band) > 1 for band, _ in body)
    has_title = any(sum(map(bool, row)) < 2 for row in rows)  # which may stand between two tables
    if 2 * len(body) <= len(rows) or not has_wrapped_label or has_title:
        return None
    if any(_holds_several(cell) for row in rows for cell in row):
        return None
    return Grid(tuple(GridCell(index, *each) for index, row in enumerate(rows) for each in enumerate(row)))


def _column_starts(words: Sequence[Word]) -> list[float]:
    starts: list[float] = []
    reach = -float("inf")
    for word in sorted(words, key=lambda word: word.left):
        if word.left > reach + _GUTTER * (word.bottom - word.top):
            starts.append(word.left)
        reach = max(reach, word.right)
    return starts


def _cell(band: _Band, column: int, starts: Sequence[float]) -> tuple[Word, ...]:
    return tuple(word for line in band for word in line.words if bisect_right(starts, word.left) == column + 1)


def _is_figure(words: Sequence[Word]) -> bool:
    return bool(words) and is_value(" ".join(word.text for word in words))


def _holds_several(words: Sequence[Word]) -> bool:
    """Figures of two columns or of two rows, or a figure that stands far from its label."""
    for word, following in pairwise(words):
        height = word.bottom - word.top
        is_apart = following.left - word.right > 2 * _GUTTER * height
        is_below = following.top > word.top + height / 2 and looks_numeric(word.text)
        if (is_apart or is_below) and (looks_numeric(following.text) or is_value(following.text)):
            return True
    return False
