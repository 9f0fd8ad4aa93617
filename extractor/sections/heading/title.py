"""The first words of a tariff, which name it and its company, and bear the regulator's stamp."""

from itertools import takewhile

from extractor.layout.document import Document, Paragraph, text_of
from extractor.layout.span import Span

_MOST_BLOCKS = 40
_LONGEST = 1500


def title_page(document: Document) -> Span:
    """It runs on into the first clauses, since a list of addressees or a stamp's debris may pass for one."""
    return text_of(document.annex[:_MOST_BLOCKS]).cut(0, _LONGEST)


def title_lines(document: Document) -> list[Span]:
    """The paragraphs above the first clause."""
    blocks = takewhile(lambda block: block.clause.parent is None, document.annex[:_MOST_BLOCKS])
    return [block.span.cut(0, _LONGEST) for block in blocks if isinstance(block, Paragraph)]
