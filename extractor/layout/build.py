"""The layout stage from end to end."""

from collections.abc import Sequence
from itertools import pairwise

from extractor.layout.clauses.blocks import blocks_of
from extractor.layout.document import Document
from extractor.layout.furniture import is_bulletin_head, without_furniture
from extractor.layout.mending.pages import mended
from extractor.layout.parts import split_decisions, split_parts
from extractor.layout.span import Span, Token
from extractor.layout.stream import Item, items_of, page_of
from extractor.read.page import Page


def documents_of(pages: Sequence[Page], depth_limit: int) -> list[Document]:
    """Each decision in the file."""
    items = items_to_parse(pages)
    heads = [
        Span.join([item, *(line for line in items[index + 1 : index + 5] if isinstance(line, Span))])
        for index, item in enumerate(items)
        if isinstance(item, Span) and is_bulletin_head(item)
    ]
    decisions = split_decisions(items)
    starts = [0, *(page_of(decision[0]).number for decision in decisions[1:]), len(pages) + 1]
    return [
        _document(decision, [page for page in pages if start <= page.number < max(end, start + 1)], heads, depth_limit)
        for decision, (start, end) in zip(decisions, pairwise(starts), strict=True)
    ]


def items_to_parse(pages: Sequence[Page]) -> list[Item]:
    return items_of(mended(pages))


def _document(items: list[Item], pages: list[Page], bulletin_heads: list[Span], depth_limit: int) -> Document:
    parts = split_parts(without_furniture(items))
    annex, clauses = blocks_of(parts.annex, depth_limit)
    return Document(
        pages=pages,
        letterhead=_texts(parts.letterhead),
        operative=blocks_of(parts.operative, depth_limit)[0],
        reasons=Span.join(_texts(parts.reasons)),
        annex=annex,
        clauses=clauses,
        bulletin_heads=bulletin_heads,
        asides=[Span.of(Token(w, page) for line in page.asides for w in line.words) for page in pages if page.asides],
        has_decision=parts.has_decision,
    )


def _texts(items: list[Item]) -> list[Span]:
    return [item if isinstance(item, Span) else item.span for item in items]
