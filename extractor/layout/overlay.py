"""What the reading and layout stages found, as boxes on the pages, for a person to check by eye."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from enum import Enum
from itertools import groupby
from typing import NamedTuple

from extractor.layout.build import items_to_parse
from extractor.layout.clauses.blocks import blocks_of
from extractor.layout.document import Block, ClauseNode, Paragraph, Table
from extractor.layout.furniture import without_furniture
from extractor.layout.span import Span
from extractor.layout.stream import span_of
from extractor.model import Box
from extractor.read.page import Grid, Page, Trust, Word, words_of

_SURE = (Trust.EXACT, Trust.AGREED, Trust.SINGLE)


class Feature(Enum):
    RULE = "rules"
    CELL = "cells"
    DOUBTFUL_CELL = "row or column in doubt"
    CLAUSE = "clauses"
    STAMP = "stamps and heads"
    DOUBTED = "doubted words"
    STRUCK = "struck words"


class Outline(NamedTuple):
    feature: Feature
    page: int
    box: Box
    label: str = ""


def outlines_of(pages: Sequence[Page], depth_limit: int) -> list[Outline]:
    items = items_to_parse(pages)
    kept = without_furniture(items)
    blocks, _ = blocks_of(kept, depth_limit)
    text = {token.word.box for item in kept for token in span_of(item).tokens}
    furniture = (Span.of(token for token in span_of(item).tokens if token.word.box not in text) for item in items)
    doubted = (token for item in items for token in span_of(item).tokens if token.word.trust not in _SURE)
    return [
        *(outline for page in pages for outline in _read_on(page)),
        *(outline for span in furniture for outline in _around(span, Feature.STAMP)),
        *(outline for token in doubted for outline in _around(Span.of([token]), Feature.DOUBTED)),
        *_cells(blocks),
        *_clauses(blocks),
    ]


def _read_on(page: Page) -> Iterator[Outline]:
    cells = (cell for block in page.blocks if isinstance(block, Grid) for cell in block.cells)
    boxes = [(Feature.RULE, box) for box in (*(rule.box for rule in page.rules), *(cell.box for cell in cells))]
    boxes += [(Feature.STAMP, box) for box in (*page.stamps, *(_bounds(line.words) for line in page.asides))]
    boxes += [(Feature.STRUCK, word.box) for block in page.blocks for word in words_of(block) if word.struck]
    return (Outline(feature, page.number, box) for feature, box in boxes if box)


def _cells(blocks: Iterable[Block]) -> Iterator[Outline]:
    for table in (block for block in blocks if not isinstance(block, Paragraph)):
        if not isinstance(table, Table):
            yield from (outline for row in table.rows for outline in _around(row.span, Feature.DOUBTFUL_CELL))
            continue
        for cell in dict.fromkeys(cell for row in table.rows for cell in row.cells):
            yield from _around(cell.span, Feature.DOUBTFUL_CELL if cell.doubtful else Feature.CELL)
        titles = [
            *(span for column in table.headings for span in column),
            *(b for row in table.rows for b in row.bands),
        ]
        yield from (outline for span in dict.fromkeys(titles) for outline in _around(span, Feature.CELL))


def _clauses(blocks: Iterable[Block]) -> Iterator[Outline]:
    texts: dict[ClauseNode, list[Span]] = defaultdict(list)
    for block in blocks:
        if block.clause.number:
            texts[block.clause] += block.lines if isinstance(block, Paragraph) else [row.span for row in block.rows]
    for clause, spans in texts.items():
        yield from _around(Span.join(spans), Feature.CLAUSE, clause.citation)


def _around(span: Span, feature: Feature, label: str = "") -> Iterator[Outline]:
    """One for each page or column that the text stands on."""
    for _, group in groupby(span.tokens, key=lambda token: id(token.page)):
        tokens = list(group)
        if box := _bounds(token.word for token in tokens):
            yield Outline(feature, tokens[0].page.number, box, label)


def _bounds(words: Iterable[Word]) -> Box | None:
    boxes = [word.box for word in words if word.box]
    if not boxes:
        return None
    lefts, tops, rights, bottoms = zip(*boxes, strict=True)
    return Box(min(lefts), min(tops), max(rights), max(bottoms))
