"""Pages as text, with tables as tab-separated rows."""

from collections.abc import Iterator, Sequence

from extractor.layout.clauses.blocks import with_unruled_tables
from extractor.layout.document import Cell, Matrix
from extractor.layout.mending.pages import mended
from extractor.layout.stream import items_of
from extractor.read.page import Page


def render_pages(pages: Sequence[Page]) -> str:
    return "\n".join(line for page in mended(pages) for line in _page_lines(page))


def _page_lines(page: Page) -> Iterator[str]:
    yield f"--- page {page.number} ({page.medium}) ---"
    if page.problem:
        yield f"[not read: {page.problem}]"
    for item in with_unruled_tables(items_of([page])):
        if isinstance(item, Matrix):
            yield from ("", *_table_lines(item), "")
        else:
            yield item.text


def _table_lines(matrix: Matrix) -> Iterator[str]:
    """A merged cell is printed once, in its first place."""
    printed: set[Cell] = set()
    for row in matrix.rows:
        texts = []
        for cell in row:
            texts.append("" if cell in printed else cell.span.text)
            printed.add(cell)
        yield "\t".join(texts)
