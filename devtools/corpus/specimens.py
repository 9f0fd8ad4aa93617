"""The invented decisions, each with its golden JSON."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from extractor.errors import RequestError
from extractor.model import Golden, Kind, Sector
from extractor.store.files import read_record
from extractor.store.results import GOLDEN_SUFFIX

CORPUS = Path(__file__).parents[2] / "corpus"
DECISIONS = CORPUS / "decisions"
GOLDEN = CORPUS.parent / "golden"


@dataclass(frozen=True)
class Specimen:
    name: str
    text: str
    golden: Golden

    @property
    def sectors(self) -> frozenset[Sector]:
        """Every one, unless the decision is there to be turned away by the default."""
        is_other = any((figure.item, figure.value) == ("kind", Kind.OTHER) for figure in self.golden.figures)
        return frozenset({Sector.GAS} if is_other else Sector)


def golden_path(name: str) -> Path:
    return GOLDEN / f"{name}{GOLDEN_SUFFIX}"


def load_specimen(name: str) -> Specimen:
    path = DECISIONS / f"{name}.txt"
    if not path.is_file():
        raise RequestError(f"There is no decision named {name}. Choose from: {', '.join(_all_names())}.")
    return Specimen(name, path.read_text(encoding="utf-8"), read_record(golden_path(name), Golden))


def load_specimens(names: Sequence[str] = ()) -> list[Specimen]:
    """The named decisions, or all of them."""
    return [load_specimen(name) for name in names or _all_names()]


def _all_names() -> list[str]:
    return sorted(path.stem for path in DECISIONS.glob("*.txt"))
