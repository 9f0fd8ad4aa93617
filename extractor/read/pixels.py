"""What scans in PDFs and in image files share: their size, their resolution and their colour."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from extractor.errors import LimitError
from extractor.read.options import Limits, ReadOptions
from extractor.read.page import Page, Word

if TYPE_CHECKING:
    from PIL.Image import Image

_A4_INCHES = (8.27, 11.69)
_SHEET_INCHES = (3.0, 17.5)  # the longer side: from a cutting to A3
_LOWEST_DPI = 90  # 72 is what cameras and converters write when they do not know
_COLOURED = 24  # the difference between channels that JPEG noise on grey does not reach


def check_pixels(width: int, height: int, number: int, limits: Limits) -> None:
    if width * height > limits.megapixels * 10**6:
        raise LimitError(
            f"page {number} has {width} × {height} pixels, over the limit of {limits.megapixels} megapixels. "
            "Raise it with --max-megapixels."
        )


def believable_dpi(stated: float, width: int, height: int) -> float:
    """The stated resolution if it makes the picture a sheet of paper, or else the one that makes it fit A4."""
    short, long = sorted((width, height))
    if stated >= _LOWEST_DPI and _SHEET_INCHES[0] <= long / stated <= _SHEET_INCHES[1]:
        return stated
    return max(short / _A4_INCHES[0], long / _A4_INCHES[1], _LOWEST_DPI)


def recognise(picture: "Image", number: int, dpi: float, options: ReadOptions, hidden: Sequence[Word] = ()) -> Page:
    """OCR of a picture in mode L or RGB. Its libraries are loaded at the first scan."""
    import numpy as np

    from extractor.read.scan import read_scan

    if picture.mode == "RGB" and np.ptp(np.asarray(picture.reduce(4)), axis=2).max() < _COLOURED:
        picture = picture.convert("L")
    return read_scan(np.array(picture), number=number, dpi=dpi, options=options, hidden=hidden)


def recognise_cutting(picture: "Image", dpi: float, options: ReadOptions) -> list[Word]:
    """OCR of a few level words. They are placed in points from its corner, and their boxes are shares of it."""
    import numpy as np

    from extractor.read.scan import read_cutting

    return read_cutting(np.array(picture.convert("L")), dpi=dpi, options=options)
