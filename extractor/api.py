"""The functions that `extractor` exports."""

import os
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from extractor.errors import InputError
from extractor.export.csv import csv_text
from extractor.model import Decision, Sector
from extractor.read.options import Engine, ReadOptions, sectors_named
from extractor.store.atomic import write_atomically
from extractor.store.golden import open_golden_folder
from extractor.store.results import decision_bytes, load_decision
from extractor.validate.checks import run_checks
from extractor.validate.golden import FAILING, apply_golden, compare

_Path = str | os.PathLike[str]
_SectorName = Sector | Literal["gas", "heat", "electricity", "all"]


@dataclass(frozen=True)
class Validation:
    decision: Decision
    """After the cross-checks, and with the golden values applied."""
    differences: tuple[str, ...]
    """The ids of the `ok` figures that differ from golden JSON, and of the golden figures that are absent."""


def extract(
    path: _Path,
    *,
    engine: Literal["auto", "tesserocr", "pytesseract", "rapidocr"] = "auto",
    cache: bool = True,
    sector: _SectorName | Iterable[_SectorName] = "gas",
) -> list[Decision]:
    """The checked decisions in a text, PDF or image file. A tariff of a sector not asked for is `other`."""
    from extractor.batch.single import extract_file  # the readers are slow to load

    return extract_file(Path(path), ReadOptions(Engine(engine), sectors=sectors_named(sector)), cache=cache)


def load(path: _Path) -> Decision:
    """A result that `taryfa extract` or `save` wrote."""
    return load_decision(Path(path))


def save(decision: Decision, path: _Path) -> None:
    write_atomically(Path(path), decision_bytes(decision))


def check(decision: Decision, *, golden: _Path | None = None) -> Validation:
    """What `taryfa validate` does. `golden` is a folder, which must hold this decision's golden file."""
    checked = run_checks(decision)
    if golden is None:
        return Validation(checked, ())
    truth = open_golden_folder(Path(golden)).find(checked)
    if truth is None:
        raise InputError(
            f"{golden}: holds no golden file for {decision.source.document}. Write one with `taryfa review`."
        )
    failing = (found.figure or found.entry for found in compare(checked, truth) if found.outcome in FAILING)
    return Validation(apply_golden(checked, truth), tuple(key.id for key in failing if key))


def to_csv(decisions: Iterable[Decision]) -> str:
    """The table that `taryfa export --format csv` writes."""
    return csv_text(decisions)
