"""A ruled table that goes on over a page, where one part lacks upright rules that the other has."""

from collections.abc import Sequence
from dataclasses import replace

from extractor.read.page import Grid, Page

_MOST_LINES_BETWEEN = 4  # at the foot of one page, or the head of the next
_SAME_WALL = 0.012  # of the table's width


def with_columns_matched(pages: Sequence[Page]) -> list[Page]:
    """The part with fewer columns gets those of the other, as merged cells."""
    matched = list(pages)
    for index in range(1, len(matched)):
        before, page = matched[index - 1 : index + 1]
        last = _first_grid(before.blocks[: -_MOST_LINES_BETWEEN - 2 : -1])
        first = _first_grid(page.blocks[: _MOST_LINES_BETWEEN + 1])
        if last and first and not _is_introduced(first, page):
            matched[index - 1], matched[index] = _refined(before, last, first), _refined(page, first, last)
    return matched


def _first_grid(blocks: Sequence[object]) -> Grid | None:
    return next((block for block in blocks if isinstance(block, Grid)), None)


def _is_introduced(grid: Grid, page: Page) -> bool:
    """A table of its own has a sentence or a numbered title over it."""
    lines = [line.words for line in page.blocks[: page.blocks.index(grid)] if not isinstance(line, Grid) and line.words]
    return any(words[-1].text.endswith(":") or (words[0].text[0].isdigit() and len(words) > 1) for words in lines)


def _walls(grid: Grid) -> dict[int, float]:
    """Where each column begins, from the table's left side. Empty where widths are not known."""
    walls = {0: 0.0}
    for cell in sorted(grid.cells, key=lambda cell: cell.column):
        if not cell.width or cell.column not in walls:
            return {}
        walls.setdefault(cell.column + cell.columns, walls[cell.column] + cell.width)
    return walls


def _refined(page: Page, grid: Grid, other: Grid) -> Page:
    own, finer = _walls(grid), _walls(other)
    if not own or len(own) >= len(finer):
        return page
    columns = {column: min(finer, key=lambda each: abs(finer[each] - x)) for column, x in own.items()}
    slack = _SAME_WALL * max(finer.values())
    are_shared = all(abs(finer[columns[column]] - x) < slack for column, x in own.items())
    if not are_shared or max(columns.values()) != max(finer) or len(set(columns.values())) < len(own):
        return page
    cells = tuple(
        replace(cell, column=columns[cell.column], columns=columns[cell.column + cell.columns] - columns[cell.column])
        for cell in grid.cells
    )
    return replace(page, blocks=tuple(replace(grid, cells=cells) if each is grid else each for each in page.blocks))
