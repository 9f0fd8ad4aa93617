"""The documents in one file. Most files are one; a ZIP holds several, and a PDF may carry more after its own pages.

Their pages are counted on from one document to the next, so that a page number names one place in the whole file.
"""

import io
import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import PurePosixPath
from typing import BinaryIO, NamedTuple

from extractor.errors import InputError, LimitError
from extractor.read.document import OpenFile, check_page_count, open_content
from extractor.read.opening import Member, naming
from extractor.read.options import Limits, ReadOptions
from extractor.read.sniff import FileType, sniff
from extractor.read.unzipping import check_unpacked_size, entry_name, open_zip, unpacked

# Signatures, metadata and what file managers leave behind.
_NO_DOCUMENTS = {".xml", ".xades", ".sig", ".p7s", ".json", ".db", ".ini", ".joboptions"}
_NUMBER = re.compile("[0-9]+")
_HIDDEN = re.compile(r"(?:^|/)(?:\.[^./]|~\$|__MACOSX/)")


class _Packed(NamedTuple):
    name: str
    size: int
    content: Callable[[], bytes]


def open_members(file: BinaryIO, label: str, options: ReadOptions) -> Iterator[tuple[Member, OpenFile | None]]:
    """Each document in turn, open until the next is asked for. One inside the file that does not open has a problem."""
    pages = 0
    failures: list[InputError] = []
    for member, content in _Unpacker(label, options.limits).walk(file, Member()):
        try:
            if isinstance(content, InputError):
                with naming(_full_name(label, member)):
                    raise content
            with open_content(content, _full_name(label, member), options, pages_before=pages) as document:
                yield member._replace(pages_before=pages, page_count=document.page_count), document
                pages += document.page_count
        except InputError as error:
            if not member.route:
                raise
            failures.append(error)
            yield member._replace(problem=str(error).removeprefix(f"{_full_name(label, member)}: ")), None
        with naming(label):
            check_page_count(pages or 1, options.limits)
    if not pages:
        raise failures[0] if failures else InputError(f"{label}: holds no documents. Check that it is the right file.")


@contextmanager
def open_member(file: BinaryIO, label: str, member: Member, options: ReadOptions) -> Iterator[OpenFile]:
    """One that `open_members` has listed, without unpacking the others."""
    name = _full_name(label, member)
    with naming(name):
        for index in member.route:
            file = io.BytesIO(_packed_in(file, sniff(file, options.limits), options.limits)[index].content())
    with open_content(file, name, options, pages_before=member.pages_before) as document:
        yield document


def _full_name(label: str, member: Member) -> str:
    return f"{label}/{member.name}" if member.name else label


class _Unpacker:
    """Goes through containers depth first. The limits count for all of them together."""

    def __init__(self, label: str, limits: Limits) -> None:
        self._label = label
        self._limits = limits
        self._size = self._count = 0

    def walk(self, file: BinaryIO, member: Member) -> Iterator[tuple[Member, BinaryIO | InputError]]:
        try:
            file_type = sniff(file, self._limits)
            inside = _packed_in(file, file_type, self._limits)
        except InputError as error:
            yield member, error
            return
        if file_type is not FileType.ZIP:
            yield member._replace(is_image=file_type is FileType.IMAGE), file
        with naming(self._label):
            self._admit(inside, depth=len(member.route) + 1)
        for index, packed in enumerate(inside):
            inner = Member((*member.route, index), f"{member.name}/{packed.name}".lstrip("/"))
            try:
                content = io.BytesIO(packed.content())
            except InputError as error:
                yield inner, error
            else:
                yield from self.walk(content, inner)

    def _admit(self, inside: list[_Packed], depth: int) -> None:
        limits = self._limits
        self._size += sum(packed.size for packed in inside)
        self._count += len(inside)
        check_unpacked_size(self._size, limits)
        if self._count > limits.pages:
            raise LimitError(f"holds more files than the limit of {limits.pages} pages. Raise it with --max-pages.")
        if inside and depth > limits.nesting:
            raise LimitError(f"has files nested more than {limits.nesting} deep. Raise it with --max-nesting.")


def _packed_in(file: BinaryIO, file_type: FileType, limits: Limits) -> list[_Packed]:
    """In the order of their names."""
    found = []
    if file_type is FileType.ZIP:
        archive = open_zip(file)
        entries = (entry for entry in archive.infolist() if not entry.filename.endswith("/"))
        found = [_Packed(entry_name(entry), entry.file_size, partial(unpacked, archive, entry)) for entry in entries]
    elif file_type is FileType.PDF:
        from extractor.read.attachments import attachments_of  # loads PDFium

        found = [_Packed(name, len(content), partial(bytes, content)) for name, content in attachments_of(file, limits)]
    return sorted((packed for packed in found if _may_be_document(packed.name)), key=_natural_order)


def _may_be_document(name: str) -> bool:
    return not _HIDDEN.search(name) and PurePosixPath(name).suffix.lower() not in _NO_DOCUMENTS


def _natural_order(packed: _Packed) -> str:
    """`strona 2` before `strona 10`."""
    return _NUMBER.sub(lambda digits: digits[0].zfill(12), packed.name.casefold())
