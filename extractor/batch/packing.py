"""Pages as compressed JSON, for the cache and for the way between processes."""

import zlib
from functools import cache

from pydantic import TypeAdapter

from extractor.batch.tasks import PackedPage
from extractor.read.page import Page


def pack(page: Page) -> PackedPage:
    return zlib.compress(_adapter().dump_json(page, exclude_defaults=True), level=3)


def unpack(packed: PackedPage) -> Page:
    return _adapter().validate_json(zlib.decompress(packed))


@cache
def _adapter() -> TypeAdapter[Page]:
    return TypeAdapter(Page)
