"""Opens any supported file as a sequence of pages."""

import stat
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import BinaryIO, Protocol

from extractor.errors import InputError, LimitError, TaryfaError
from extractor.read.options import Limits, ReadOptions
from extractor.read.page import Medium, Page
from extractor.read.sniff import FileType, sniff


class _Reader(Protocol):
    page_count: int

    def page(self, number: int) -> Page: ...

    def close(self) -> None: ...


class Document:
    """An open file. Pages are read when asked for, and are not kept."""

    def __init__(self, reader: _Reader, path: Path) -> None:
        self._reader = reader
        self._path = path
        self.page_count = reader.page_count

    def page(self, number: int) -> Page:
        """Counted from 1. A damaged page comes back empty, with its `problem`."""
        if not 1 <= number <= self.page_count:
            raise IndexError(f"page {number} of {self.page_count}")
        with naming(self._path):
            try:
                return self._reader.page(number)
            except TaryfaError:
                raise
            except Exception as error:  # decoders and OCR engines raise what they like, and one page must not cost all
                cause = " ".join(str(error).split()).rstrip(".") or type(error).__name__
                return Page(number, Medium.SCAN, problem=f"the page could not be read ({cause})")


@contextmanager
def open_document(path: Path, options: ReadOptions) -> Iterator[Document]:
    with open_input(path) as file:
        with naming(path):
            reader = _reader_for(file, options)
        with closing(reader):
            with naming(path):
                _check_page_count(reader.page_count, options.limits)
            yield Document(reader, path)


def open_input(path: Path) -> BinaryIO:
    try:
        if not stat.S_ISREG(path.stat().st_mode):  # opening a named pipe would wait for ever
            raise InputError(f"{path}: is not an ordinary file. Give a PDF, a scan or a text file.")
        return path.open("rb")
    except OSError as error:
        raise InputError(f"{path}: cannot be opened ({error.strerror}). Check the path and its permissions.") from error


@contextmanager
def naming(path: Path) -> Iterator[None]:
    """Puts the file's name before the message of a reader, which knows only the content."""
    try:
        yield
    except InputError as error:
        raise type(error)(f"{path}: {error}") from error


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
        from extractor.read.text import read_text

        self._pages = read_text(file.read(), limits)
        self.page_count = len(self._pages)

    def page(self, number: int) -> Page:
        return self._pages[number - 1]

    def close(self) -> None:
        self._pages = []
