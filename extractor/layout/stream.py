"""Pages as one sequence of lines and ruled tables."""

from collections.abc import Iterable

from extractor.layout.document import Cell, Matrix
from extractor.layout.span import Span, Token
from extractor.read.page import Grid, Line, Page, Word

Item = Span | Matrix


def items_of(pages: Iterable[Page]) -> list[Item]:
    items: list[Item] = []
    for page in pages:
        for block in page.blocks:
            if isinstance(block, Line):
                items.append(_span(block.words, page))
            elif any(cell.words for cell in block.cells):
                items.append(_matrix(block, page))
    return [item for item in items if item]


def page_of(item: Item) -> Page:
    if isinstance(item, Span):
        return item.page
    return next(cell.span for row in item.rows for cell in row if cell.span).page


def _span(words: Iterable[Word], page: Page) -> Span:
    return Span.of(Token(word, page) for word in words if word.text)


def _matrix(grid: Grid, page: Page) -> Matrix:
    height = max(cell.row + cell.rows for cell in grid.cells)
    width = max(cell.column + cell.columns for cell in grid.cells)
    places: dict[tuple[int, int], Cell] = {}
    for source in grid.cells:
        cell = Cell(_span(source.words, page))
        for row in range(source.row, source.row + source.rows):
            places.update(((row, column), cell) for column in range(source.column, source.column + source.columns))
    rows = [[places.get((row, column)) or Cell() for column in range(width)] for row in range(height)]
    return Matrix([row for row in rows if any(cell.span for cell in row)], grid.spans_known)
