"""Result files: one JSON file for each decision."""

from collections.abc import Iterable, Iterator
from pathlib import Path

from extractor.errors import InputError
from extractor.model import Decision
from extractor.model.conformity import first_fault
from extractor.store.files import read_record

GOLDEN_SUFFIX = ".golden.json"


def decision_bytes(decision: Decision) -> bytes:
    """The same decision always gives the same bytes. Fields at their defaults are left out."""
    body = decision.model_dump_json(indent=1, exclude_defaults=True)
    head = f'{{\n "format": "{decision.format}",\n "schema_version": {decision.schema_version},'
    return (head + body[1:] + "\n").encode()


def load_decision(path: Path) -> Decision:
    decision = read_record(path, Decision)
    if fault := first_fault(decision):
        raise InputError(f"{path}: field {fault[0]}: {fault[1]}. Correct that field.")
    return decision


def result_files(paths: Iterable[Path]) -> Iterator[Path]:
    """The files given, and the results below the folders given, without golden files and hidden folders."""
    for path in paths:
        if not path.is_dir():
            yield path
            continue
        found = sorted(
            file
            for file in path.rglob("*.json")
            if not file.name.endswith(GOLDEN_SUFFIX)
            and not any(part.startswith(".") for part in file.relative_to(path).parts)
        )
        if not found:
            raise InputError(f"{path}: holds no results. Run `taryfa extract FILES --out {path}` first.")
        yield from found
