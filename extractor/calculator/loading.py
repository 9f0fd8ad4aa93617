"""A stored result as a checked tariff."""

from datetime import date
from os import PathLike
from pathlib import Path

from extractor.store.golden import open_golden_folder
from extractor.store.results import load_decision
from extractor.validate.gate import CheckedTariff


def load_tariff(
    path: str | PathLike[str], *, golden: str | PathLike[str] | None = None, start: date | None = None
) -> CheckedTariff:
    """Reads a JSON file that `taryfa extract` wrote, and checks it. `golden` is a folder of golden files."""
    decision = load_decision(Path(path))
    found = None if golden is None else open_golden_folder(Path(golden)).find(decision)
    return CheckedTariff(decision, found, start=start)
