"""Pages as compressed JSON, for the cache and for the way between processes."""

import zlib
from functools import cache

from pydantic import TypeAdapter

from extractor.batch.tasks import PackedPage
from extractor.read.page import Medium, Page, TextLine


def pack(page: Page) -> PackedPage:
    return zlib.compress(_adapter().dump_json(page, exclude_defaults=True), level=3)


def unpack(packed: PackedPage) -> Page:
    return _adapter().validate_json(zlib.decompress(packed))


def lost_page(number: int, problem: str) -> Page:
    """What stands for a page that hung or crashed its worker."""
    return Page(number, Medium.SCAN, problem=problem)


def has_text(page: Page) -> bool:
    return any(
        block.words if isinstance(block, TextLine) else any(c.words for c in block.cells) for block in page.blocks
    )


@cache
def _adapter() -> TypeAdapter[Page]:
    return TypeAdapter(Page)
