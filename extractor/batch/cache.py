"""Scanned pages that have been read, kept by content and reader version. A failure here costs only time.

Each page is a sealed file of its own. There is no database to damage or lock, and a network folder serves as well.
"""

import hashlib
import os
from contextlib import suppress
from pathlib import Path

import platformdirs

from extractor.batch.tasks import PackedPage
from extractor.errors import RequestError

_DEFAULT_MB = 2000
_SEAL_BYTES = 16
_SUFFIX = ".page"
_SHARE_KEPT = 0.8  # of the limit, so that the folder is not listed again for the very next page
_MOST_FAILURES = 3  # in a row. A network folder that is gone may take seconds to say so each time


class PageCache:
    def __init__(self) -> None:
        self._folder = Path(os.environ.get("TARYFA_CACHE") or platformdirs.user_cache_dir("taryfa")) / "pages"
        self._size_limit = _megabytes() * 2**20
        self._size: int | None = None  # counted when the first page is stored
        self._failed_reads = self._failed_writes = 0

    def get(self, key: str) -> PackedPage | None:
        if self._failed_reads >= _MOST_FAILURES:
            return None
        path = self._path(key)
        try:
            stored = path.read_bytes()
        except OSError as error:
            self._failed_reads += not isinstance(error, FileNotFoundError)
            return None
        self._failed_reads = 0
        with suppress(OSError):
            os.utime(path)  # the pages that were used longest ago go first
        seal, page = stored[:_SEAL_BYTES], stored[_SEAL_BYTES:]
        return page if seal == _seal(key, page) else None

    def put(self, key: str, page: PackedPage) -> None:
        """A file that is half written, or that two runs write at once, breaks its seal and is a miss."""
        if self._failed_writes >= _MOST_FAILURES:
            return
        try:
            self._folder.mkdir(parents=True, exist_ok=True)
            self._make_room(_SEAL_BYTES + len(page))
            self._path(key).write_bytes(_seal(key, page) + page)
            self._failed_writes = 0
        except OSError:
            self._failed_writes += 1

    def _path(self, key: str) -> Path:
        return self._folder / (hashlib.sha256(key.encode()).hexdigest()[:32] + _SUFFIX)

    def _make_room(self, needed: int) -> None:
        if self._size is None or self._size + needed > self._size_limit:
            stored = self._oldest_first()
            self._size = sum(size for _, size, _ in stored)
            target = self._size if self._size + needed <= self._size_limit else _SHARE_KEPT * self._size_limit
            for _, size, path in stored:
                if self._size <= target:
                    break
                with suppress(OSError):
                    path.unlink()
                self._size -= size
        self._size += needed

    def _oldest_first(self) -> list[tuple[int, int, Path]]:
        found = []
        for path in self._folder.glob(f"*{_SUFFIX}"):
            with suppress(FileNotFoundError):  # another run may be making room too
                state = path.stat()
                found.append((state.st_mtime_ns, state.st_size, path))
        return sorted(found)


def _seal(key: str, page: PackedPage) -> bytes:
    return hashlib.sha256(key.encode() + page).digest()[:_SEAL_BYTES]


def _megabytes() -> int:
    text = os.environ.get("TARYFA_CACHE_MB") or str(_DEFAULT_MB)
    if not text.isdecimal():
        raise RequestError(f"TARYFA_CACHE_MB is {text!r}. Set it to a whole number of megabytes.")
    return int(text)
