"""The layout stage from end to end."""

from collections.abc import Sequence

from extractor.layout.blocks import blocks_of
from extractor.layout.document import Document
from extractor.layout.furniture import is_bulletin_head, without_furniture
from extractor.layout.parts import split_decisions, split_parts
from extractor.layout.span import Span
from extractor.layout.stream import Item, items_of, page_of
from extractor.read.page import Page


def documents_of(pages: Sequence[Page], depth_limit: int) -> list[tuple[Document, int]]:
    """Each decision in the file, with the page on which it begins."""
    items = items_of(pages)
    heads = [
        Span.join([item, *(line for line in items[index + 1 : index + 4] if isinstance(line, Span))])
        for index, item in enumerate(items)
        if isinstance(item, Span) and is_bulletin_head(item)
    ]
    return [
        (_document(part, heads, depth_limit), page_of(part[0]).number if part else 1) for part in split_decisions(items)
    ]


def _document(items: list[Item], bulletin_heads: list[Span], depth_limit: int) -> Document:
    parts = split_parts(without_furniture(items))
    annex, clauses = blocks_of(parts.annex, depth_limit)
    return Document(
        letterhead=_texts(parts.letterhead),
        operative=blocks_of(parts.operative, depth_limit)[0],
        reasons=Span.join(_texts(parts.reasons)),
        annex=annex,
        clauses=clauses,
        bulletin_heads=bulletin_heads,
        has_decision=parts.has_decision,
    )


def _texts(items: list[Item]) -> list[Span]:
    return [item if isinstance(item, Span) else item.span for item in items]
