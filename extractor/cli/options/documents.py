"""PATH arguments that may be results, documents, or folders of either."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from pathlib import Path

from extractor.batch.inputs import Input, find_inputs
from extractor.cli.options.workers import StartRun, extracted_with_progress
from extractor.errors import InputError, TaryfaError
from extractor.model import Decision
from extractor.store.results import load_decision, result_files

_HEAD_BYTES = 200
_BEFORE_JSON = b"\xef\xbb\xbf\xff\xfe \t\r\n"
_OTHER_FORMATS = (b'"taryfa-baseline"', b'"taryfa-regression"')


def decisions_under(paths: Sequence[Path], start_run: StartRun) -> Iterator[Decision | TaryfaError]:
    """In the order of the paths, with an error in the place of each file that could not be read."""
    files = [file for path in paths for file in _files(path)]
    extracted = {}
    if documents := list(dict.fromkeys(file for file in files if isinstance(file, Input))):
        with start_run() as run:
            extracted = dict(extracted_with_progress(documents, run))
    for file in files:
        outcome = extracted[file] if isinstance(file, Input) else _loaded(file)
        yield from outcome if isinstance(outcome, list) else [outcome]


def _files(path: Path) -> Sequence[Path | Input]:
    """A result is a path, and a document an input. A folder that holds results stands for those alone."""
    if not path.is_dir():
        return [path] if _head(path).lstrip(_BEFORE_JSON).startswith(b"{") else find_inputs([path]).inputs
    results = []
    with suppress(InputError):
        results = [file for file in result_files([path]) if not any(mark in _head(file) for mark in _OTHER_FORMATS)]
    if any(b'"taryfa-decision"' in _head(file) for file in results):
        return results
    if found := find_inputs([path]).inputs or results:
        return found
    raise InputError(f"{path}: holds no results and no documents. Check the path.")


def _head(path: Path) -> bytes:
    with suppress(OSError):
        if path.is_file():
            with path.open("rb") as file:
                return file.read(_HEAD_BYTES).replace(b"\0", b"")
    return b""


def _loaded(path: Path) -> list[Decision] | InputError:
    try:
        return [load_decision(path)]
    except InputError as error:
        return error
