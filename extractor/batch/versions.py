"""Digests of the code itself, so that an edit counts as a new version even where the version number stays."""

import hashlib
import re
from collections.abc import Iterable
from functools import cache
from pathlib import Path

from extractor.read.options import ReadOptions

_PACKAGE = Path(__file__).parent.parent
_AFTER_EXTRACTION = {"calculator", "cli", "export", "dataset", "regression", "review"}
_POLISH_IMPORT = re.compile(r"^\s*from extractor\.polish\.(\w+) import", re.M)


@cache
def product_version() -> str:
    """Of everything that can change a result."""
    return _digest(file for file in _sources(_PACKAGE) if file.relative_to(_PACKAGE).parts[0] not in _AFTER_EXTRACTION)


def recipe(options: ReadOptions) -> str:
    """What a result depends on, besides its input and the OCR engines."""
    return " ".join([product_version(), *sorted(options.sectors)])


@cache
def reader_version() -> str:
    """Of everything that can change a scanned page. Better parsers leave it as it is."""
    files = _sources(_PACKAGE / "read")
    for file in files:  # grows by what it imports
        names = _POLISH_IMPORT.findall(file.read_text("utf-8", errors="replace"))
        files += {_PACKAGE / "polish" / f"{name}.py" for name in names}.difference(files)
    return _digest(files)


def _sources(folder: Path) -> list[Path]:
    return [
        file
        for file in folder.rglob("*")
        if "__pycache__" not in file.parts and not file.name.startswith(".") and file.is_file()
    ]


def _digest(files: Iterable[Path]) -> str:
    digest = hashlib.sha256()
    for name, file in sorted((file.relative_to(_PACKAGE).as_posix(), file) for file in files):
        digest.update(name.encode() + b"\0" + file.read_bytes().replace(b"\r\n", b"\n"))
    return digest.hexdigest()[:16]
