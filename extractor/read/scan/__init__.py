"""Reads the picture of a page: straightens it, finds its tables and lines, and reads each figure twice."""

import os
from collections.abc import Sequence
from typing import TYPE_CHECKING

from extractor.read.options import ReadOptions
from extractor.read.page import Page, Word

if TYPE_CHECKING:
    from extractor.read.scan.pixels import Pixels

# ONNX Runtime reports to Microsoft unless this is set before it loads. Only this package loads it.
os.environ.setdefault("ORT_DISABLE_TELEMETRY", "1")


def read_scan(image: "Pixels", *, number: int, dpi: float, options: ReadOptions, hidden: Sequence[Word] = ()) -> Page:
    """Read a grey or RGB image. `hidden` is someone else's OCR layer, each word with its box."""
    from extractor.read.scan.flow import read_page  # here, so that asking about engines loads no image library

    return read_page(image, number, dpi, options, hidden)


def read_cutting(image: "Pixels", *, dpi: float, options: ReadOptions) -> list[Word]:
    """Read a small level picture, such as one that stands in a digital page's table, as one cell."""
    from extractor.read.scan.flow import read_level_cutting

    return read_level_cutting(image, dpi, options)
