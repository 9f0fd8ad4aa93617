"""Pages as one sequence of lines and ruled tables."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import groupby, pairwise
from string import ascii_lowercase

from extractor.layout.document import MOST_COLUMNS, Cell, Matrix
from extractor.layout.shapes import has_amount, is_group_label, is_range, is_value
from extractor.layout.span import Span, Token
from extractor.read.page import Grid, Line, Page, Word

Item = Span | Matrix

_MOST_STACKED_WORDS = 500


def items_of(pages: Iterable[Page]) -> list[Item]:
    items: list[Item] = []
    for page in pages:
        for block in page.blocks:
            if isinstance(block, Line):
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
    for source in grid.cells:
        cell = Cell(_span(source.words, page))
        for row in range(source.row, source.row + source.rows):
            places.update(((row, column), cell) for column in range(source.column, source.column + source.columns))
    rows = [[places.get((row, column)) or Cell() for column in range(width)] for row in range(height)]
    filled = [row for row in rows if any(cell.span for cell in row)]
    return Matrix([part for row in filled for part in _unstacked(row)], grid.spans_known)


def _unstacked(row: list[Cell]) -> list[list[Cell]]:
    """A table with upright rules and none between its rows has several of them in one row of cells."""
    stacks = [_lines_of(cell.span) for cell in row]
    labels = next((lines for lines in stacks if len(lines) > 1 and all(map(_is_row_label, lines))), [])
    figures = [
        lines for lines in stacks if lines is not labels and len(lines) > 1 and all(is_value(x.text) for x in lines)
    ]
    if not labels or not figures:
        return [row]
    parts = [[Cell() for _ in row] for _ in labels]
    for column, lines in enumerate(stacks):
        for line in lines:
            offset, nearest = min((abs(label.middle - line.middle), index) for index, label in enumerate(labels))
            cell = parts[nearest][column]
            cell.span = Span.join([cell.span, line])
            cell.doubtful = offset > (line.tokens[0].word.bottom - line.tokens[0].word.top) / 2
    return parts


def _is_row_label(line: Span) -> bool:
    return (is_group_label(line.text) or is_range(line.text)) and not line.text.endswith((",", " i"))


def _lines_of(span: Span) -> list[Span]:
    lines: list[list[Token]] = []
    for token in span.tokens[:_MOST_STACKED_WORDS]:
        if not lines or token.word.top > (lines[-1][0].word.top + lines[-1][0].word.bottom) / 2:
            lines.append([])
        lines[-1].append(token)
    return [span] if len(lines) == 1 or len(span.tokens) > _MOST_STACKED_WORDS else [Span.of(line) for line in lines]
