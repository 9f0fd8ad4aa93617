"""A source as a person sees it: the picture that a `Box` refers to, or the lines that `Evidence.line` counts."""

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from functools import lru_cache
from pathlib import Path

from PIL.Image import Image

from extractor.errors import InputError
from extractor.read.document import OpenFile
from extractor.read.members import open_member, open_members
from extractor.read.opening import Member, open_input, readable_name
from extractor.read.options import Limits, ReadOptions

# The file was admitted when it was extracted, perhaps under raised limits.
_ADMITTED = ReadOptions(
    limits=Limits(file_mb=sys.maxsize, pages=sys.maxsize, megapixels=1000, line_length=sys.maxsize, nesting=100)
)

_Version = tuple[Path, int, int]  # a file, with its size and time of change


def page_picture(path: Path, page_number: int, dpi: float) -> Image:
    """In RGB. Safe to call from several threads."""
    version = _version(path)
    with _opened(version, _member_with(version, page_number)) as document:
        picture = document.picture(page_number, dpi)
    if picture is None:
        raise InputError(f"{readable_name(path)}: page {page_number} is plain text, which has no picture.")
    return picture


def source_lines(path: Path, page_number: int) -> list[str] | None:
    """All the lines of the document that has this page, with tabs between cells. None where the page has a picture."""
    version = _version(path)
    lines, pictured = _text_of(version, _member_with(version, page_number))
    return None if page_number in pictured else lines


def _version(path: Path) -> _Version:
    with open_input(path) as file:
        state = os.fstat(file.fileno())
    return path, state.st_size, state.st_mtime_ns


def _member_with(version: _Version, page_number: int) -> Member:
    members = _members(version)
    if member := next((each for each in members if page_number in each.numbers), None):
        return member
    count = sum(each.page_count for each in members)
    raise InputError(f"{readable_name(version[0])}: has no page {page_number}. Choose one from 1 to {count}.")


@lru_cache(maxsize=256)
def _members(version: _Version) -> list[Member]:
    with open_input(version[0]) as file:
        return [member for member, _ in open_members(file, readable_name(version[0]), _ADMITTED)]


@lru_cache(maxsize=4)
def _text_of(version: _Version, member: Member) -> tuple[list[str], set[int]]:
    """The lines, and the pages that have a picture instead."""
    with _opened(version, member) as document:
        return document.lines(), {number for number in member.numbers if document.has_picture(number)}


@contextmanager
def _opened(version: _Version, member: Member) -> Iterator[OpenFile]:
    with open_input(version[0]) as file, open_member(file, readable_name(version[0]), member, _ADMITTED) as document:
        yield document
