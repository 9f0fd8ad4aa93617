"""Opens one document of any supported type as a sequence of pages."""

from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, BinaryIO, Protocol, TypeVar, runtime_checkable

from extractor.errors import InputError, LimitError, RequestError, SetupError, TaryfaError
from extractor.read.opening import naming
from extractor.read.options import Limits, ReadOptions
from extractor.read.page import Medium, Page
from extractor.read.sniff import FileType, sniff

if TYPE_CHECKING:
    from PIL.Image import Image

_PageT = TypeVar("_PageT", Page, Page | None)


class _PageReader(Protocol):
    page_count: int

    def page(self, number: int) -> Page: ...

    def page_without_ocr(self, number: int) -> Page | None: ...

    def picture(self, number: int, dpi: float) -> "Image | None": ...

    def close(self) -> None: ...


@runtime_checkable
class _Lined(Protocol):
    """A reader whose evidence is a line of text, on the pages that have no picture."""

    def lines(self) -> list[str]: ...

    def has_picture(self, number: int) -> bool: ...


class OpenFile:
    """An open document. Pages are counted on from `pages_before`, read when asked for, and not kept."""

    def __init__(self, reader: _PageReader, name: str | Path, pages_before: int) -> None:
        self._reader = reader
        self._name = name
        self._pages_before = pages_before
        self.page_count = reader.page_count

    def page(self, number: int) -> Page:
        """A damaged page comes back empty, with its `problem`."""
        return self._guarded(self._reader.page, number)

    def page_without_ocr(self, number: int) -> Page | None:
        """Quick. None where the page needs OCR."""
        return self._guarded(self._reader.page_without_ocr, number)

    def picture(self, number: int, dpi: float) -> "Image | None":
        with naming(self._name):
            return self._reader.picture(number - self._pages_before, dpi)

    def has_picture(self, number: int) -> bool:
        return not isinstance(self._reader, _Lined) or self._reader.has_picture(number - self._pages_before)

    def lines(self) -> list[str]:
        """What `Word.line` counts, with tabs between cells."""
        return self._reader.lines() if isinstance(self._reader, _Lined) else []

    def _guarded(self, read: Callable[[int], _PageT], number: int) -> _PageT | Page:
        if not 1 <= number - self._pages_before <= self.page_count:
            raise RequestError(f"{self._name}: has no page {number}. Choose from 1 to {self.page_count}.")
        with naming(self._name):
            try:
                page = read(number - self._pages_before)
                return page if page is None else replace(page, number=number)
            except (TaryfaError, MemoryError):
                raise
            except ImportError as error:
                raise SetupError(f"A library cannot be loaded ({error}). Install Taryfa again.") from error
            except Exception as error:  # decoders and OCR engines raise what they like, and one page must not cost all
                cause = " ".join(str(error).split()).rstrip(".") or type(error).__name__
                return Page(number, Medium.SCAN, problem=f"the page could not be read ({cause})")


@contextmanager
def open_content(
    file: BinaryIO, name: str | Path, options: ReadOptions, *, pages_before: int = 0
) -> Iterator[OpenFile]:
    """`name` is for messages."""
    with naming(name):
        reader = _reader_for(file, options)
    with closing(reader):
        with naming(name):
            check_page_count(reader.page_count, options.limits)
        yield OpenFile(reader, name, pages_before)


def _reader_for(file: BinaryIO, options: ReadOptions) -> _PageReader:
    # Imported here, so that each type of file loads only its own libraries.
    match file_type := sniff(file, options.limits):
        case FileType.PDF:
            from extractor.read.pdf.file import PdfFile

            return PdfFile(file, options)
        case FileType.IMAGE:
            from extractor.read.images import ImageFile

            return ImageFile(file, options)
        case FileType.TEXT:
            from extractor.read.text.pages import TextFile

            return TextFile(file, options.limits)
        case FileType.ZIP:
            raise InputError("is an archive, which has no pages of its own. Open its members.")
        case _:
            from extractor.read.office.file import DocxFile
            from extractor.read.office.libreoffice import as_docx

            is_native = file_type is FileType.DOCX
            return DocxFile(file if is_native else as_docx(file, file_type.name.lower(), options.limits), options)


def check_page_count(count: int, limits: Limits) -> None:
    if count == 0:
        raise InputError("has no pages. Download or copy it again.")
    if count > limits.pages:
        raise LimitError(f"has {count} pages, over the limit of {limits.pages}. Raise it with --max-pages.")
