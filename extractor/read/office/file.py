"""A DOCX file as pages."""

import io
from contextlib import closing
from math import ceil
from typing import TYPE_CHECKING, BinaryIO

from extractor.errors import InputError, LimitError
from extractor.read.office.content import FlowPicture
from extractor.read.office.flow import WordDocument
from extractor.read.office.package import DAMAGED, Package
from extractor.read.office.pages import pages_of
from extractor.read.office.runs import STRUCK
from extractor.read.options import ReadOptions
from extractor.read.page import Grid, Medium, Page, TextLine, Word
from extractor.read.sniff import is_image

if TYPE_CHECKING:
    from PIL.Image import Image

    from extractor.read.images import ImageFile

_CROP_DPI = 300
_UNREAD_PICTURE = (
    "it is a picture that is linked, damaged or in a format such as EMF. Save the file as PDF and give that"
)


class DocxFile:
    def __init__(self, file: BinaryIO, options: ReadOptions) -> None:
        self._options = options
        self._package = Package(file, options.limits)
        try:
            self._pages = pages_of(WordDocument(self._package).content(), options.limits)
        except RecursionError as error:
            raise InputError(DAMAGED) from error
        if not self._pages:
            raise InputError("holds no text. Check that it is the right file.")
        self.page_count = len(self._pages)

    def page(self, number: int) -> Page:
        page = self._pages[number - 1]
        if isinstance(page, Page):
            return page
        try:
            with closing(self._image(page)) as image:
                return image.page(1)
        except LimitError:
            raise
        except InputError:
            return Page(number, Medium.SCAN, problem=_UNREAD_PICTURE)

    def page_without_ocr(self, number: int) -> Page | None:
        page = self._pages[number - 1]
        return page if isinstance(page, Page) else None

    def picture(self, number: int, dpi: float) -> "Image | None":
        page = self._pages[number - 1]
        if isinstance(page, Page):
            return None
        with closing(self._image(page)) as image:
            return image.picture(1, dpi)

    def has_picture(self, number: int) -> bool:
        return isinstance(self._pages[number - 1], FlowPicture)

    def lines(self) -> list[str]:
        """One for each line of a paragraph, and for each row of a table."""
        blocks = (block for page in self._pages if isinstance(page, Page) for block in page.blocks)
        return [
            line
            for block in blocks
            for line in ([_shown(block.words)] if isinstance(block, TextLine) else _rows(block))
        ]

    def close(self) -> None:
        self._package.close()

    def _image(self, picture: FlowPicture) -> "ImageFile":
        """As much of the picture as Word shows."""
        from extractor.read.images import ImageFile

        content = self._package.content(picture.part)
        if not is_image(content):
            raise InputError(DAMAGED)
        whole = ImageFile(io.BytesIO(content), self._options)
        if not any(picture.crop):
            return whole
        with closing(whole):
            return ImageFile(_cropped(whole.picture(1, _CROP_DPI), picture.crop), self._options)


def _rows(grid: Grid) -> list[str]:
    rows: list[dict[int, str]] = [{} for _ in range(max(cell.row + cell.rows for cell in grid.cells))]
    for cell in grid.cells:
        rows[cell.row][cell.column] = _shown(cell.words)
    return ["\t".join(row.get(column, "") for column in range(max(row, default=0) + 1)) for row in rows]


def _shown(words: tuple[Word, ...]) -> str:
    return " ".join(STRUCK.join(word.text) + STRUCK if word.struck else word.text for word in words)


def _cropped(image: "Image", crop: tuple[float, ...]) -> BinaryIO:
    left, top, right, bottom = crop
    if left + right >= 1 or top + bottom >= 1:
        raise InputError(DAMAGED)
    width, height = image.size
    box = int(left * width), int(top * height), ceil((1 - right) * width), ceil((1 - bottom) * height)
    content = io.BytesIO()
    image.crop(box).save(content, "PNG", dpi=(_CROP_DPI, _CROP_DPI), compress_level=1)
    return content
