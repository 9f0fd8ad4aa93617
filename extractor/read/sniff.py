"""Tells a file's type from its content, and refuses what is not a document."""

import os
import re
from enum import Enum, auto
from typing import BinaryIO

from extractor.errors import InputError, LimitError
from extractor.read.options import Limits
from extractor.read.unzipping import open_zip


class FileType(Enum):
    PDF = auto()
    IMAGE = auto()
    TEXT = auto()
    ZIP = auto()
    DOCX = auto()
    DOC = auto()
    RTF = auto()
    ODT = auto()


_HEAD_BYTES = 4096
_TAIL_BYTES = 65536
_PDF_MARK_WITHIN = 1024
# The least shares of bytes.
_PRINTABLE_IN_TEXT = 0.98
_PRINTABLE_IN_UTF16 = 0.8
_ZEROS_IN_UTF16 = 0.7
_IMAGE = re.compile(rb"\x89PNG|\xff\xd8\xff|II[*+]\0|MM\0[*+]|GIF8[79]a|BM.{4}\0{4}|RIFF.{4}WEBP|\0{3}\x0cjP  ", re.S)
_WEB_PAGE = re.compile(
    rb"\s*(<\?xml[^>]*>\s*)?(<!--|<(!doctype\s+html|html|head|body|script|meta)\b)"
    rb"|From: <Saved by|MIME-Version:",
    re.I,
)
_ZIP_MARKS = (b"PK\x03\x04", b"PK\x05\x06")
_COMPOUND_FILE_MARK = b"\xd0\xcf\x11\xe0"
_WORD_STREAM, _LOCKED_STREAM = (name.encode("utf-16-le") for name in ("WordDocument", "EncryptedPackage"))
_OPEN_DOCUMENT = b"mimetypeapplication/vnd.oasis.opendocument."
_OTHER_OFFICE = "is an office file that is no text document, such as a spreadsheet. Save it as PDF and give that file."
_FOREIGN = (
    (rb"\x1f\x8b|7z\xbc\xaf|Rar!\x1a", "is an archive. Unpack it and give the folder."),
    (rb".{4}ftyp(hei|mif1|avif)", "is a HEIC or AVIF photograph. Save it as JPEG and give that file."),
    (rb'\s*\{\s*"', "is JSON, not a decision. Give the decision's PDF, scan or text."),
    (rb"\s*<\?xml", "is XML, not a decision. Give the decision's PDF, scan or text."),
)
_UTF16_MARKS = (b"\xff\xfe", b"\xfe\xff")
_CONTROL_BYTES = bytes(set(range(32)) - set(b"\t\n\v\f\r\x1a"))


def sniff(file: BinaryIO, limits: Limits) -> FileType:
    """Errors do not name the file."""
    size = file.seek(0, os.SEEK_END)
    check_size(size, limits)
    head = _bytes_at(file, 0, _HEAD_BYTES).removeprefix(b"\xef\xbb\xbf")
    if is_image(head):
        return FileType.IMAGE
    if head.startswith(_ZIP_MARKS):
        return _zipped_type(file, head)
    if head.startswith(_COMPOUND_FILE_MARK):
        return _compound_type(_bytes_at(file, 0, size))
    if head.startswith(rb"{\rtf"):
        return FileType.RTF
    for pattern, refusal in _FOREIGN:
        if re.match(pattern, head, re.S):
            raise InputError(refusal)
    if b"%PDF-" in head[:_PDF_MARK_WITHIN]:
        _check_ending(_bytes_at(file, max(0, size - _TAIL_BYTES), _TAIL_BYTES))
        return FileType.PDF
    if _WEB_PAGE.match(head[2:].replace(b"\0", b"") if head.startswith(_UTF16_MARKS) else head):
        raise InputError("is a web page, not a decision. Open it in a browser and download the PDF that it links to.")
    if not _could_be_text(head):
        raise InputError("is not a document. Give a PDF, a scan (TIFF, PNG, JPEG), a Word file or plain text.")
    return FileType.TEXT


def is_image(head: bytes) -> bool:
    return bool(_IMAGE.match(head))


def _zipped_type(file: BinaryIO, head: bytes) -> FileType:
    with open_zip(file) as archive:
        names = archive.namelist()
    file.seek(0)
    if "[Content_Types].xml" in names:
        if any(name.startswith("word/") for name in names):
            return FileType.DOCX
        raise InputError(_OTHER_OFFICE)
    if {"mimetype", "content.xml"} <= set(names):
        if _OPEN_DOCUMENT not in head or _OPEN_DOCUMENT + b"text" in head:
            return FileType.ODT
        raise InputError(_OTHER_OFFICE)
    return FileType.ZIP


def _compound_type(content: bytes) -> FileType:
    """The old container of Microsoft Office, which also wraps a DOCX that has a password."""
    if _WORD_STREAM in content:
        return FileType.DOC
    if _LOCKED_STREAM in content:
        raise InputError("needs a password. Open it with the password and save a copy without.")
    raise InputError(_OTHER_OFFICE)


def check_size(size: int, limits: Limits) -> None:
    if size == 0:
        raise InputError("is empty. Download or copy it again.")
    if size > limits.file_mb * 2**20:
        raise LimitError(f"is larger than the limit of {limits.file_mb} MB. Raise it with --max-file-mb.")


def _bytes_at(file: BinaryIO, offset: int, count: int) -> bytes:
    file.seek(offset)
    content = file.read(count)
    file.seek(0)
    return content


def _check_ending(tail: bytes) -> None:
    """PDFium opens many a half-downloaded file, and would give its first pages as if they were all."""
    _, mark, rest = tail.rpartition(b"%%EOF")
    if not mark or b" obj" in rest:
        raise InputError("is a PDF that was cut short. Download or copy it again.")


def _could_be_text(head: bytes) -> bool:
    if head.startswith(_UTF16_MARKS):
        return True
    even, odd = head[0::2], head[1::2]
    for high, low in ((even, odd), (odd, even)):  # UTF-16 without its mark: every second byte is mostly zero
        if high.count(0) > _ZEROS_IN_UTF16 * len(high) and _mostly_printable(low, _PRINTABLE_IN_UTF16):
            return True
    return _mostly_printable(head, _PRINTABLE_IN_TEXT)


def _mostly_printable(content: bytes, share: float) -> bool:
    return len(content.translate(None, _CONTROL_BYTES)) >= share * len(content)
