"""What a worker can be asked to do, and what it answers. Plain values, since they cross processes and machines."""

from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from extractor.errors import TaryfaError
from extractor.read.opening import Member
from extractor.read.options import ReadOptions

PackedPage = bytes
"""A page as compressed JSON. Only workers unpack one."""


class Origin(NamedTuple):
    """An input file."""

    path: Path
    label: str  # for messages
    source_path: str  # below the input folder
    sha256: str


@dataclass(frozen=True, slots=True)
class Task:
    origin: Origin
    options: ReadOptions


@dataclass(frozen=True, slots=True)
class Skim(Task):
    """Read the pages that need no OCR. If that is all of them, and `only` is not given, parse them too."""

    only: tuple[int, ...] | None = None
    lost: tuple[tuple[int, str], ...] = ()  # pages to leave alone, each with what it did to an earlier worker


@dataclass(frozen=True, slots=True)
class NameEngines(Task):
    """Say what would read a scan."""


@dataclass(frozen=True, slots=True)
class Recognise(Task):
    number: int
    member: Member


@dataclass(frozen=True, slots=True)
class Screen(Task):
    """Say whether the first pages show that the rest is not worth its OCR."""

    pages: tuple[PackedPage, ...]


@dataclass(frozen=True, slots=True)
class Parse(Task):
    pages: tuple[PackedPage, ...]
    members: tuple[Member, ...]


READS_THE_FILE = (Skim, Recognise)


class NextStep(NamedTuple):
    """What a worker is about to do, for the watchdog."""

    seconds: float  # that it may take
    page: int | None = None


class Skimmed(NamedTuple):
    members: tuple[Member, ...]
    pages: dict[int, PackedPage | None]  # None where OCR is needed
    lasting: bool


class Engines(NamedTuple):
    fingerprint: str
    hint: str | None


class Recognised(NamedTuple):
    number: int
    page: PackedPage
    lasting: bool  # False where the page failed, since another try may go better


class Screened(NamedTuple):
    off_topic: bool


class Result(NamedTuple):
    content: bytes
    part: int | None
    ok: int
    flagged: int


class Parsed(NamedTuple):
    results: tuple[Result, ...]
    lasting: bool = True


Answer = Skimmed | Engines | Recognised | Screened | Parsed | TaryfaError
