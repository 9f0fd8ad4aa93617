"""Which input each result came from. Results hold no absolute path, so a hidden folder beside them does."""

import hashlib
import json
import os
import re
import unicodedata
from collections.abc import Iterator
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from extractor.store.atomic import write_atomically

if TYPE_CHECKING:
    from extractor.model import Decision

RECEIPTS = ".taryfa"
_SUFFIX = ".receipt"


class Written(NamedTuple):
    """One result file."""

    part: int | None
    sha256: str
    ok: int
    flagged: int


@dataclass(frozen=True, slots=True)
class Receipt:
    """What was made from one input, and with what."""

    stem: str  # the results' path below the output folder, without `#2` and `.json`
    location: str  # the input's absolute path, from `location_of`
    source_path: str
    sha256: str
    product: str  # Taryfa's version, and the sectors asked for
    ocr: str  # the engines' fingerprint; empty where no page was a scan
    results: tuple[Written, ...]

    @property
    def input(self) -> Path:
        return Path(os.fsdecode(self.location.encode(errors="surrogateescape")))


def location_of(path: Path) -> str:
    """The same text under every locale, from which the path's bytes can be had again."""
    return os.fsencode(path.resolve()).decode(errors="surrogateescape")


def result_path(folder: Path, stem: str, part: int | None) -> Path:
    return folder / os.fsdecode((f"{stem}.json" if part is None else f"{stem}#{part}.json").encode())


def stem_key(stem: str) -> str:
    """Equal for stems that Windows or macOS would take for one name."""
    return hashlib.sha256(unicodedata.normalize("NFC", stem).casefold().encode(errors="replace")).hexdigest()[:24]


def write_receipt(folder: Path, receipt: Receipt) -> None:
    write_atomically(_receipt_path(folder, receipt.stem), json.dumps(asdict(receipt)).encode())


def remove_receipt(folder: Path, stem: str) -> None:
    _receipt_path(folder, stem).unlink(missing_ok=True)


def read_receipt(folder: Path, stem: str) -> Receipt | None:
    return _load(_receipt_path(folder, stem))


def all_receipts(folder: Path) -> Iterator[Receipt]:
    return filter(None, map(_load, sorted((folder / RECEIPTS).glob(f"*{_SUFFIX}"))))


def locate_source(result_file: Path, decision: "Decision") -> Path | None:
    """Where the input stood when it was read, if a file is still there. Its content may have changed since."""
    result_file = result_file.resolve()
    for folder in result_file.parents:
        below = os.fsencode(result_file.relative_to(folder).as_posix()).decode(errors="replace")
        receipt = read_receipt(folder, re.sub(r"(#\d+)?\.json$", "", below))
        if receipt and receipt.sha256 == decision.source.sha256:
            return receipt.input if receipt.input.is_file() else None
    return None


def _receipt_path(folder: Path, stem: str) -> Path:
    return folder / RECEIPTS / f"{stem_key(stem)}{_SUFFIX}"


def _load(path: Path) -> Receipt | None:
    """A damaged receipt is no receipt: its input is read again."""
    try:
        fields = json.loads(path.read_bytes())
        results = tuple(Written(*result) for result in fields.pop("results"))
        receipt = Receipt(**fields, results=results)
    except (OSError, ValueError, TypeError, KeyError, AttributeError):
        return None
    # Results are deleted on a receipt's word, so it must name nothing outside its folder.
    sound = (
        all(isinstance(value, str) for value in fields.values())
        and all(isinstance(result.part, int | None) for result in results)
        and not Path(receipt.stem).anchor
        and ".." not in Path(receipt.stem).parts
    )
    return receipt if sound else None
