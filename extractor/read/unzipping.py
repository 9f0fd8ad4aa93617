"""ZIP files, of which a DOCX is one too. Nothing is unpacked to disk, so a member's name can lead nowhere."""

import lzma
import zipfile
import zlib
from typing import BinaryIO

from extractor.errors import InputError, LimitError
from extractor.read.options import Limits

_DAMAGE = (zipfile.BadZipFile, zlib.error, lzma.LZMAError, EOFError, OSError, ValueError)
_ENCRYPTED = 0x1
_NAME_IN_UTF8 = 0x800
# Python cannot bound what the other methods unpack to, whatever size a member declares.
_BOUNDED_METHODS = (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED)
_REPACK = "is packed in a way that Taryfa does not read. Unpack the archive and give the folder."


def open_zip(file: BinaryIO) -> zipfile.ZipFile:
    try:
        return zipfile.ZipFile(file)
    except (*_DAMAGE, NotImplementedError) as error:
        raise InputError("is an archive or Word file that is damaged or cut short. Download it again.") from error


def unpacked(archive: zipfile.ZipFile, entry: zipfile.ZipInfo) -> bytes:
    """Never more than the size that the entry declares."""
    if entry.flag_bits & _ENCRYPTED:
        raise InputError("needs a password. Unpack the archive with it and give the folder.")
    if entry.compress_type not in _BOUNDED_METHODS:
        raise InputError(_REPACK)
    try:
        with archive.open(entry) as content:
            return content.read(entry.file_size + 1)
    except NotImplementedError as error:
        raise InputError(_REPACK) from error
    except _DAMAGE as error:
        raise InputError("is damaged. Download or copy it again.") from error


def entry_name(entry: zipfile.ZipInfo) -> str:
    """A name that is not UTF-8 most likely comes from a Polish Windows, which packs in its DOS code page."""
    if entry.flag_bits & _NAME_IN_UTF8:
        return entry.filename
    stored = entry.orig_filename.encode("cp437")
    try:
        return stored.decode()
    except UnicodeDecodeError:
        return stored.decode("cp852")


def check_unpacked_size(size: int, limits: Limits) -> None:
    if size > limits.file_mb * 2**20:
        raise LimitError(f"unpacks to more than the limit of {limits.file_mb} MB. Raise it with --max-file-mb.")
