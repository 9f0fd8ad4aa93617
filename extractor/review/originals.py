"""The source document of a result: finding it, making sure that it is unchanged, and showing a place in it."""

import hashlib
import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from PIL import Image

from extractor.errors import InputError
from extractor.model import Decision, Evidence
from extractor.read.picture import page_picture, source_lines
from extractor.review.pictures import close_up, upright, upright_box
from extractor.store.sources import locate_source

_DPI = 200


class SourceLine(NamedTuple):
    number: int
    cells: list[list[str]]
    """The text between tabs, each split so that every second part is the figure."""


@dataclass(frozen=True)
class Original:
    """A file whose content is the very one that a result was read from."""

    path: Path
    sha256: str

    def is_text(self, page: int) -> bool:
        """An archive may hold pages of text beside pages with pictures."""
        return _text_lines(self, page) is not None

    def page(self, number: int, turn: int) -> Image.Image:
        return _upright_page(self, number, turn)

    def close_up(self, place: Evidence) -> Image.Image | None:
        return place.box and close_up(self.page(place.page, place.turn), upright_box(place.box, place.turn))

    def lines(self, place: Evidence, around: int) -> list[SourceLine]:
        """The line of `place` in a text source, between as many as `around` lines on each side."""
        if place.line is None:
            return []
        first = max(1, place.line - around)
        shown = (_text_lines(self, place.page) or [])[first - 1 : place.line + around]
        return [
            SourceLine(number, [_marked(cell, place.raw if number == place.line else "") for cell in text.split("\t")])
            for number, text in enumerate(shown, first)
        ]


class SourceSearch(NamedTuple):
    original: Original | None
    changed: bool = False
    """A file stands where the source should be, with other content."""


def find_original(result_file: Path, decision: Decision, sources: Path | None) -> SourceSearch:
    changed = False
    for path in _candidates(result_file, decision, sources):
        try:
            state = path.stat()
            if not path.is_file():
                continue
            if _sha256(path, state.st_mtime_ns, state.st_size) == decision.source.sha256:
                return SourceSearch(Original(path, decision.source.sha256))
        except (OSError, ValueError):
            continue
        changed = True
    return SourceSearch(None, changed)


def _candidates(result_file: Path, decision: Decision, sources: Path | None) -> Iterator[Path]:
    if recorded := locate_source(result_file, decision):
        yield recorded
    if sources is None:
        return
    below = Path(decision.source.path)
    if not below.is_absolute() and ".." not in below.parts:
        yield sources / below
    yield from (path for path in sources.rglob("*") if path.name == decision.source.name)


@lru_cache(maxsize=256)
def _sha256(path: Path, _modified: int, _size: int) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


@lru_cache(maxsize=8)
def _upright_page(original: Original, number: int, turn: int) -> Image.Image:
    return upright(page_picture(original.path, number, _DPI), turn)


@lru_cache(maxsize=4)
def _text_lines(original: Original, page: int) -> list[str] | None:
    """A page that could not be read has no lines, and no picture either."""
    try:
        return source_lines(original.path, page)
    except InputError:
        return []


def _marked(text: str, raw: str) -> list[str]:
    words = map(re.escape, raw.split())
    pattern = r"\s*".join(words)
    return re.split(rf"(?<![\d,])({pattern})(?!,?\d)", text) if pattern else [text]
