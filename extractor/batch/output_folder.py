"""The output folder: a name for each input's results, and the receipts that let a run go on where it stopped."""

import hashlib
import itertools
import json
import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import replace
from pathlib import Path, PurePosixPath

from filelock import FileLock, Timeout

from extractor.batch.tasks import Origin, Result
from extractor.batch.versions import recipe
from extractor.errors import OutputError
from extractor.read.options import ReadOptions
from extractor.store import sources
from extractor.store.atomic import write_atomically
from extractor.store.sources import Receipt, Written, location_of, result_path, stem_key

_LONGEST_NAME = 200  # bytes; file systems allow 255
_DRAFT = re.compile(r"\.[0-9a-f]{32}\.tmp")
# What would make a result look hidden, or like a part of another, a golden file or a folder.
_MISLEADING = re.compile(r"^\.|#(?=\d+$)|\.(?=(golden|json)$)", re.I)


@contextmanager
def open_folder(path: Path, options: ReadOptions, tell: Callable[[str], None]) -> Iterator["OutputFolder"]:
    """One run writes to a folder at a time. The system releases the lock however that run ends."""
    with ExitStack() as stack:
        with _writing(path):
            (path / sources.RECEIPTS).mkdir(parents=True, exist_ok=True)
            lock = FileLock(path / sources.RECEIPTS / "lock")
            try:
                stack.enter_context(lock.acquire(blocking=False))
            except Timeout:
                tell(f"{path}: another run is writing here. Waiting for it to end.")
                stack.enter_context(lock.acquire())
            write_atomically(
                path / sources.RECEIPTS / "README", b"Which input each result came from. Taryfa needs it.\n"
            )
            for draft in path.rglob(".*.tmp"):  # left by a run that was killed
                if _DRAFT.fullmatch(draft.name):
                    draft.unlink(missing_ok=True)
        yield OutputFolder(path, recipe(options))


class OutputFolder:
    def __init__(self, path: Path, made_by: str) -> None:
        self.path = path
        self._recipe = made_by
        self._stems = {receipt.location: receipt.stem for receipt in sources.all_receipts(path)}
        self._taken = {stem_key(stem) for stem in self._stems.values()}

    def claim(self, origin: Origin) -> str:
        """The stem of this input's results: the one it had before, or the first that no other input has."""
        location = location_of(origin.path)
        if location not in self._stems:
            stem = next(stem for stem in _stems_for(origin.source_path) if self._is_free(stem, origin))
            self._stems[location] = stem
            self._taken.add(stem_key(stem))
            if moved := sources.read_receipt(self.path, stem):
                self._stems.pop(moved.location, None)
                sources.write_receipt(self.path, replace(moved, location=location))
        return self._stems[location]

    def finished(self, stem: str, origin: Origin) -> Receipt | None:
        """The receipt, if these very results were made from this very input by this version and for these sectors."""
        receipt = sources.read_receipt(self.path, stem)
        made_from = origin.sha256, origin.source_path, self._recipe
        if not receipt or (receipt.sha256, receipt.source_path, receipt.product) != made_from:
            return None
        with suppress(OSError):
            paths = (result_path(self.path, stem, result.part) for result in receipt.results)
            if [_sha256(path.read_bytes()) for path in paths] == [result.sha256 for result in receipt.results]:
                return receipt
        return None

    def write(self, stem: str, origin: Origin, ocr: str, results: Sequence[Result]) -> Receipt:
        """The receipt goes first, so no result is ever without one. It counts only once its results match it."""
        written = tuple(Written(each.part, _sha256(each.content), each.ok, each.flagged) for each in results)
        receipt = Receipt(stem, location_of(origin.path), origin.source_path, origin.sha256, self._recipe, ocr, written)
        if earlier := sources.read_receipt(self.path, stem):
            self._remove(stem, {each.part for each in earlier.results} - {each.part for each in results})
        sources.write_receipt(self.path, receipt)
        for result in results:
            write_atomically(result_path(self.path, stem, result.part), result.content)
        return receipt

    def withdraw(self, path: Path, sha256: str) -> None:
        """For an input that failed: results from content that it no longer has would pass for current ones."""
        stem = self._stems.get(location_of(path))
        earlier = sources.read_receipt(self.path, stem) if stem else None
        if earlier and earlier.sha256 != sha256:
            self._remove(earlier.stem, {result.part for result in earlier.results})
            with _writing(self.path):
                sources.remove_receipt(self.path, earlier.stem)

    def _remove(self, stem: str, parts: set[int | None]) -> None:
        with _writing(self.path):
            for part in parts:
                result_path(self.path, stem, part).unlink(missing_ok=True)

    def _is_free(self, stem: str, origin: Origin) -> bool:
        with _writing(self.path):
            if stem_key(stem) in self._taken:  # but perhaps by this same file, before its archive was moved
                held = sources.read_receipt(self.path, stem)
                return bool(held and held.stem == stem and held.sha256 == origin.sha256 and not held.input.exists())
            files = (result_path(self.path, stem, part) for part in (None, 1))
            return all(not file.exists() or _came_from(file, origin) for file in files)


def _stems_for(source_path: str) -> Iterator[str]:
    """`a.pdf` gives `a`, then `a.pdf`, `a.pdf~2` and so on."""
    path = PurePosixPath(source_path)
    folder = PurePosixPath(*map(_plain, path.parent.parts))
    yield str(folder / _plain(path.stem))
    yield str(folder / _plain(path.name))
    yield from (f"{folder / _plain(path.name)}~{count}" for count in itertools.count(2))


def _plain(name: str) -> str:
    return _MISLEADING.sub("_", name.encode()[:_LONGEST_NAME].decode(errors="ignore"))


def _came_from(file: Path, origin: Origin) -> bool:
    """A file with no receipt is the user's, unless it says itself that it is this input's result."""
    with suppress(OSError, ValueError, KeyError, TypeError):
        source = json.loads(file.read_bytes())["source"]
        return bool((source["sha256"], source["path"]) == (origin.sha256, origin.source_path))
    return False


def _sha256(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


@contextmanager
def _writing(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise OutputError(
            f"{path}: cannot be written ({error.strerror}). Free space or choose another folder."
        ) from error
