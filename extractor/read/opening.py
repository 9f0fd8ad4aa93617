"""Opening an input file, and naming it or a document inside it in messages."""

import os
import stat
from collections.abc import Iterator
from contextlib import contextmanager
from io import BufferedReader
from pathlib import Path
from typing import NamedTuple

from extractor.errors import InputError


class Member(NamedTuple):
    """One of the documents in a file."""

    route: tuple[int, ...] = ()  # its place in each container on the way to it
    name: str = ""  # as `annexes.zip/taryfa.pdf`; empty for the file's own pages
    pages_before: int = 0
    page_count: int = 0
    is_image: bool = False
    problem: str = ""  # why it has no pages

    @property
    def numbers(self) -> range:
        return range(self.pages_before + 1, self.pages_before + self.page_count + 1)


def open_input(path: Path) -> BufferedReader:
    with naming(path):
        try:
            if not stat.S_ISREG(path.stat().st_mode):  # opening a named pipe would wait for ever
                raise InputError("is not an ordinary file. Give a PDF, a scan or a text file.")
            return path.open("rb")
        except OSError as error:
            raise InputError(f"cannot be opened ({error.strerror}). Check the path and its permissions.") from error


@contextmanager
def naming(name: str | Path) -> Iterator[None]:
    """Puts the file's name before the message of a reader, which knows only the content."""
    try:
        yield
    except InputError as error:
        label = readable_name(name) if isinstance(name, Path) else name
        raise type(error)(f"{label}: {error}") from error


def readable_name(path: str | Path) -> str:
    """The same text under every locale. A name that is not UTF-8 most likely comes from a Polish Windows."""
    stored = os.fsencode(path)
    try:
        return stored.decode()
    except UnicodeDecodeError:
        return stored.decode("cp1250", errors="replace")
