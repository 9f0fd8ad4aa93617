"""Pages as one sequence of lines and ruled tables."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import groupby, pairwise
from string import ascii_lowercase

from extractor.layout.columns import in_columns
from extractor.layout.corrections import without_struck
from extractor.layout.document import MOST_COLUMNS, Cell, Matrix
from extractor.layout.shapes import has_amount, is_group_label, is_range
from extractor.layout.span import Span, Token
from extractor.layout.tables.carried_over import with_columns_matched
from extractor.layout.tables.level_ruled import with_level_ruled_tables
from extractor.layout.tables.stacked.rows import unstacked
from extractor.read.page import Grid, Page, TextLine, Word

Item = Span | Matrix


def items_of(pages: Iterable[Page]) -> list[Item]:
    items: list[Item] = []
    columns = (column for page in pages for column in in_columns(without_struck(page)))
    for page in with_columns_matched([with_level_ruled_tables(column) for column in columns]):
        for block in page.blocks:
            if isinstance(block, TextLine):
                items.append(_span(_unspaced(block.words), page))
            elif _is_tabbed_line(block) or any(cell.column >= MOST_COLUMNS for cell in block.cells):
                items.append(_span((word for cell in block.cells for word in cell.words), page))
            elif any(cell.words for cell in block.cells):
                items.append(_matrix(block, page))
    return [item for item in items if item]


def page_of(item: Item) -> Page:
    if isinstance(item, Span):
        return item.page
    return next(cell.span for row in item.rows for cell in row if cell.span).page


def span_of(item: Item) -> Span:
    return item if isinstance(item, Span) else item.span


def _is_tabbed_line(grid: Grid) -> bool:
    """A lone line with a tab and no amount: a running head, or a case number beside a date."""
    filled = [" ".join(word.text for word in cell.words) for cell in grid.cells if cell.words]
    is_head = len(filled) == 2 or "".join(filled).lower().startswith("biuletyn")
    is_lone = not grid.spans_known and all(cell.row == 0 for cell in grid.cells) and is_head
    return is_lone and not has_amount(" ".join(filled)) and not is_group_label(filled[0]) and not is_range(filled[0])


def _unspaced(words: Iterable[Word]) -> Iterator[Word]:
    """`D E C Y Z J A` is one word."""
    for is_letter, group in groupby(words, key=lambda word: len(word.text) == 1 and word.text.isalpha()):
        run = list(group)
        text = "".join(word.text for word in run)
        is_close = all(b.left - a.right < 2.5 * (a.bottom - a.top) for a, b in pairwise(run))
        if is_letter and len(set(text)) > 4 and is_close and text.lower() not in ascii_lowercase:
            yield replace(run[0], text=text, right=run[-1].right)
        else:
            yield from run


def _span(words: Iterable[Word], page: Page) -> Span:
    return Span.of(Token(word, page) for word in words if word.text)


def _matrix(grid: Grid, page: Page) -> Matrix:
    height = max(cell.row + cell.rows for cell in grid.cells)
    width = max(cell.column + cell.columns for cell in grid.cells)
    places: dict[tuple[int, int], Cell] = {}
    widths: dict[Cell, float] = {}
    for source in grid.cells:
        cell = Cell(_span(source.words, page))
        widths[cell] = source.width
        for row in range(source.row, source.row + source.rows):
            places.update(((row, column), cell) for column in range(source.column, source.column + source.columns))
    rows = [[places.get((row, column)) or Cell() for column in range(width)] for row in range(height)]
    filled = [row for row in rows if any(cell.span for cell in row)]
    return Matrix(unstacked(filled, widths), grid.spans_known)
