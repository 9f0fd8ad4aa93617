"""What a user can set about reading."""

from dataclasses import dataclass
from enum import StrEnum
from pathlib import Path

from extractor.model.vocabulary import Sector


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


@dataclass(frozen=True, slots=True)
class ReadOptions:
    engine: Engine = Engine.AUTO
    models: Path | None = None  # a folder with another recogniser model
    limits: Limits = Limits()
    sectors: frozenset[Sector] = frozenset({Sector.GAS})  # a tariff of any other is `other`
