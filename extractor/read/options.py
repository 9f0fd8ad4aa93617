"""What a user can set about reading."""

from collections.abc import Iterable
from dataclasses import dataclass
from enum import StrEnum
from pathlib import Path

from extractor.catalogue import Sector
from extractor.errors import RequestError

SECTOR_NAMES = (*(sector.value for sector in Sector), "all")


class Engine(StrEnum):
    AUTO = "auto"
    TESSEROCR = "tesserocr"
    PYTESSERACT = "pytesseract"
    RAPIDOCR = "rapidocr"


@dataclass(frozen=True, slots=True)
class Limits:
    """Well above what real bulletins need. Each has an option and a `TARYFA_MAX_…` variable of the same name."""

    file_mb: int = 500
    pages: int = 2000
    megapixels: int = 100
    line_length: int = 20_000
    clause_depth: int = 10
    page_seconds: int = 180
    nesting: int = 3


@dataclass(frozen=True, slots=True)
class ReadOptions:
    engine: Engine = Engine.AUTO
    models: Path | None = None  # a folder with another recogniser model
    limits: Limits = Limits()
    sectors: frozenset[Sector] = frozenset({Sector.GAS})  # a tariff of any other is `other`


def sectors_named(names: str | Iterable[str]) -> frozenset[Sector]:
    """The sectors that one or more of `SECTOR_NAMES` stand for."""
    chosen = [names] if isinstance(names, str) else list(names)
    if not chosen or not all(name in SECTOR_NAMES for name in chosen):
        raise RequestError(f"{names!r} names no sector. Choose from {', '.join(SECTOR_NAMES)}.")
    return frozenset(Sector if "all" in chosen else map(Sector, chosen))
