"""The files that a PDF carries: attachments, and the documents of a portfolio."""

from collections.abc import Iterator
from contextlib import closing, suppress
from typing import Any, BinaryIO

import pypdfium2
import pypdfium2.raw as pdfium

from extractor.read.options import Limits
from extractor.read.pdf.native import PDFIUM_LOCK
from extractor.read.unzipping import check_unpacked_size

_EMBEDDED = (b"/EmbeddedFile", b"/FileAttachment")
_CHUNK_BYTES = 2**22


def attachments_of(file: BinaryIO, limits: Limits) -> list[tuple[str, bytes]]:
    """The name and content of each. A PDF that does not open has none, and its reader says why."""
    may_be_pinned = _mentions_a_file(file)
    found: dict[bytes, str] = {}  # one file may be both listed and pinned to a page
    with PDFIUM_LOCK, suppress(pypdfium2.PdfiumError), closing(pypdfium2.PdfDocument(file)) as document:
        listed = (document.get_attachment(index) for index in range(document.count_attachments()))
        size = 0
        for source in (listed, _pinned(document, limits) if may_be_pinned else ()):
            for attachment in source:
                content = _content(attachment)
                size += 0 if content in found else len(content)
                check_unpacked_size(size, limits)
                found.setdefault(content, attachment.get_name() or "attachment")
    return [(name, content) for content, name in found.items()]


def _content(attachment: Any) -> bytes:
    try:
        return bytes(attachment.get_data())
    except pypdfium2.PdfiumError:
        return b""


def _pinned(document: Any, limits: Limits) -> Iterator[Any]:
    """Those that stand on a page as a paper clip."""
    for number in range(min(len(document), limits.pages)):
        with suppress(pypdfium2.PdfiumError), closing(document[number]) as page:
            for index in range(pdfium.FPDFPage_GetAnnotCount(page.raw)):
                annotation = pdfium.FPDFPage_GetAnnot(page.raw, index)
                try:
                    if attachment := pdfium.FPDFAnnot_GetFileAttachment(annotation):
                        yield pypdfium2.PdfAttachment(attachment, document)
                finally:
                    pdfium.FPDFPage_CloseAnnot(annotation)


def _mentions_a_file(file: BinaryIO) -> bool:
    """Far quicker than loading every page to look at its annotations."""
    file.seek(0)
    overlap, tail, found = max(map(len, _EMBEDDED)), b"", False
    while not found and (chunk := tail + file.read(_CHUNK_BYTES)) != tail:
        found, tail = any(mark in chunk for mark in _EMBEDDED), chunk[-overlap:]
    file.seek(0)
    return found
