"""Opens any supported file as a sequence of pages."""

from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import BinaryIO, Protocol, TypeVar

from extractor.errors import InputError, LimitError, RequestError, SetupError, TaryfaError
from extractor.read.opening import naming
from extractor.read.options import Limits, ReadOptions
from extractor.read.page import Medium, Page
from extractor.read.sniff import FileType, sniff

_PageT = TypeVar("_PageT", Page, Page | None)


class _Reader(Protocol):
    page_count: int

    def page(self, number: int) -> Page: ...

    def page_without_ocr(self, number: int) -> Page | None: ...

    def close(self) -> None: ...


class OpenFile:
    """An open file. Pages are counted from 1, read when asked for, and not kept."""

    def __init__(self, reader: _Reader, name: str | Path) -> None:
        self._reader = reader
        self._name = name
        self.page_count = reader.page_count

    def page(self, number: int) -> Page:
        """A damaged page comes back empty, with its `problem`."""
        return self._guarded(self._reader.page, number)

    def page_without_ocr(self, number: int) -> Page | None:
        """Quick. None where the page needs OCR."""
        return self._guarded(self._reader.page_without_ocr, number)

    def _guarded(self, read: Callable[[int], _PageT], number: int) -> _PageT | Page:
        if not 1 <= number <= self.page_count:
            raise RequestError(f"{self._name}: has no page {number}. Choose from 1 to {self.page_count}.")
        with naming(self._name):
            try:
                return read(number)
            except (TaryfaError, MemoryError):
                raise
            except ImportError as error:
                raise SetupError(f"A library cannot be loaded ({error}). Install Taryfa again.") from error
            except Exception as error:  # decoders and OCR engines raise what they like, and one page must not cost all
                cause = " ".join(str(error).split()).rstrip(".") or type(error).__name__
                return Page(number, Medium.SCAN, problem=f"the page could not be read ({cause})")


@contextmanager
def open_content(file: BinaryIO, name: str | Path, options: ReadOptions) -> Iterator[OpenFile]:
    """`name` is for messages."""
    with naming(name):
        reader = _reader_for(file, options)
    with closing(reader):
        with naming(name):
            _check_page_count(reader.page_count, options.limits)
        yield OpenFile(reader, name)


def _reader_for(file: BinaryIO, options: ReadOptions) -> _Reader:
    # Imported here, so that each type of file loads only its own libraries.
    match sniff(file, options.limits):
        case FileType.PDF:
            from extractor.read.pdf.file import PdfFile

            return PdfFile(file, options)
        case FileType.IMAGE:
            from extractor.read.images import ImageFile

            return ImageFile(file, options)
        case FileType.TEXT:
            return _TextFile(file, options.limits)


def _check_page_count(count: int, limits: Limits) -> None:
    if count == 0:
        raise InputError("has no pages. Download or copy it again.")
    if count > limits.pages:
        raise LimitError(f"has {count} pages, over the limit of {limits.pages}. Raise it with --max-pages.")


class _TextFile:
    def __init__(self, file: BinaryIO, limits: Limits) -> None:
        from extractor.read.text.pages import read_text

        self._pages = read_text(file.read(), limits)
        self.page_count = len(self._pages)

    def page(self, number: int) -> Page:
        return self._pages[number - 1]

    page_without_ocr = page

    def close(self) -> None:
        self._pages = []
