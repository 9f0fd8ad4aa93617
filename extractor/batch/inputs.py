"""The files of a run, in an order that does not depend on the file system."""

import hashlib
import os
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from extractor.batch.tasks import Origin
from extractor.errors import InputError
from extractor.read.opening import naming, open_input, readable_name
from extractor.read.options import Limits
from extractor.read.sniff import check_size

SUMMARY_NAME = "taryfa-summary.txt"
# What lies beside decisions in a folder and is none itself. A file given by name is read whatever its name.
_COMPANIONS = {".json", ".csv", ".xlsx", ".md", ".log", ".db", ".ini"}
_TARIFF_TITLE = re.compile(rb"^[#* ]*(?:D ?E ?C ?Y ?Z ?J ?A|POSTANOWIENIE|TARYFA)\b", re.MULTILINE)
_HEAD_BYTES = 4096


class Input(NamedTuple):
    path: Path
    source_path: str  # below the folder that was given
    size: int


class Found(NamedTuple):
    inputs: list[Input]
    passed_over: list[str]


def find_inputs(paths: Iterable[Path], out: Path | None = None) -> Found:
    """A path that cannot be read is listed all the same, and fails in its turn."""
    found = Found([], [])
    seen: set[str] = set()
    entered = {os.path.realpath(out)} if out else set()
    for given in paths:
        is_folder = os.path.isdir(given)  # noqa: PTH112 (Path.is_dir raises where permission is lacking)
        for path in _walk(given, entered) if is_folder else [given]:
            if is_folder and _is_companion(path):
                found.passed_over.append(readable_name(path))
            elif (real := os.path.realpath(path)) not in seen:
                seen.add(real)
                found.inputs.append(as_input(path, given if is_folder else path.parent))
    return found


def _is_companion(path: Path) -> bool:
    """Whatever its name, a PDF is none, and neither is a decision in Markdown."""
    suffix = path.suffix.lower()
    if suffix not in _COMPANIONS or not path.is_file():
        return suffix in _COMPANIONS
    with suppress(OSError), path.open("rb") as file:
        head = file.read(_HEAD_BYTES)
        return not (head.startswith(b"%PDF-") or (suffix == ".md" and _TARIFF_TITLE.search(head)))
    return True


def as_input(path: Path, folder: Path) -> Input:
    size = 0
    with suppress(OSError):
        size = path.stat().st_size
    return Input(path, readable_name(path.relative_to(folder).as_posix()), size)


def identify(file: Input, limits: Limits) -> Origin:
    with open_input(file.path) as content, naming(file.path):
        check_size(os.fstat(content.fileno()).st_size, limits)
        try:
            sha256 = hashlib.file_digest(content, "sha256").hexdigest()
        except OSError as error:
            raise InputError(f"cannot be read ({error.strerror}). Copy it again.") from error
    return Origin(file.path, readable_name(file.path), file.source_path, sha256)


def _walk(folder: Path, entered: set[str]) -> Iterator[Path]:
    """Follows links to folders, but enters each folder once."""
    entered.add(os.path.realpath(folder))
    try:
        paths = sorted(folder.iterdir(), key=os.fsencode)
    except OSError:
        yield folder
        return
    for path in paths:
        if path.name.startswith((".", "~$")) or path.name == SUMMARY_NAME:
            continue
        if not os.path.isdir(path):  # noqa: PTH112
            yield path
        elif os.path.realpath(path) not in entered:
            yield from _walk(path, entered)
