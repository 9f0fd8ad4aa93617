"""Each run of text in which a tariff can hold a number, the words that the layout has set aside among them."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from extractor.layout.document import Block, ClauseNode, Document, LooseRow, LooseTable, Paragraph, Table
from extractor.layout.span import Span, Token
from extractor.read.page import Page, TextLine, Word

_ORDINAL = re.compile(r"[0-9]{1,2}[.)]?")
_MOST_WORDS_IN_FIGURE = 6  # a longer cell is a label, or a sentence


@dataclass(frozen=True, eq=False)
class ColumnTexts:
    headings: Sequence[Span]
    cells: Sequence[Span]


@dataclass(frozen=True)
class TextPlace:
    text: Span
    context: Span  # the row that a cell stands in
    clause: ClauseNode | None = None
    table: Table | LooseTable | None = None
    holds_figures: bool = False  # it is where a table has its figures, and not its labels
    column: ColumnTexts | None = None
    is_set_aside: bool = False  # a stamp, or what was taken for a running head or the like


def places_of(block: Block) -> Iterator[TextPlace]:
    if isinstance(block, Paragraph):
        yield TextPlace(block.span, block.span, block.clause)
        return
    headings = block.heading_lines if isinstance(block, LooseTable) else [s for spans in block.headings for s in spans]
    for text in dict.fromkeys((*headings, *(band for row in block.rows for band in row.bands))):
        yield TextPlace(text, text, block.clause, block)
    if isinstance(block, LooseTable):
        lines = (line for row in block.rows for line in (*row.above, row.span, *row.below))
        yield from (TextPlace(line, line, block.clause, block, holds_figures=True) for line in lines)
        return
    yield from _cells_of(block)


def _cells_of(table: Table) -> Iterator[TextPlace]:
    rows = [
        row for row in table.rows if not _numbers_the_columns([c.span.text for c in dict.fromkeys(row.cells) if c.span])
    ]
    columns = [ColumnTexts(headings, [row.cells[n].span for row in rows]) for n, headings in enumerate(table.headings)]
    for row in rows:
        context = Span.join(dict.fromkeys(cell.merged().span for cell in row.cells))
        for cell, column in zip(row.cells, columns, strict=True):
            text = cell.span
            if text and not (cell is row.cells[0] and _ORDINAL.fullmatch(text.text)):
                is_short = len(text.tokens) <= _MOST_WORDS_IN_FIGURE
                yield TextPlace(text, context, table.clause, table, holds_figures=is_short, column=column)


def _numbers_the_columns(texts: list[str]) -> bool:
    return len(texts) > 2 and [text.strip("-.() ") for text in texts] == [str(n + 1) for n in range(len(texts))]


def places_set_aside(document: Document, claimed: Iterable[Token]) -> Iterator[TextPlace]:
    """Stamps, and the lines within the tariff that reached no block."""
    for aside in document.asides:
        yield TextPlace(aside, aside, is_set_aside=True)
    kept = [token for block in document.annex for text in texts_of(block) for token in text.tokens]
    if not kept:
        return
    seen = {_position(token.page, token.word) for token in kept}
    first, last = min(seen), max(seen)
    seen.update(_position(token.page, token.word) for token in claimed)
    for page in {id(token.page): token.page for token in kept}.values():  # a column is a page of its own
        for block in page.blocks:
            for words in [block.words] if isinstance(block, TextLine) else [cell.words for cell in block.cells]:
                positions = [_position(page, word) for word in words]
                if positions and first < positions[0] < last and seen.isdisjoint(positions):
                    line = Span.of(Token(word, page) for word in words if word.text and not word.struck)
                    yield TextPlace(line, line, is_set_aside=True)


def texts_of(block: Block) -> list[Span]:
    if isinstance(block, Paragraph):
        return [block.span]
    stacked = [line for row in block.rows if isinstance(row, LooseRow) for line in (*row.above, *row.below)]
    return [block.heading, *(span for row in block.rows for span in (row.span, *row.bands)), *stacked]


def _position(page: Page, word: Word) -> tuple[int, float, float]:
    return page.number, word.top, word.left
