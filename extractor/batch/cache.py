"""Scanned pages that have been read, kept by content and reader version. A failure here costs only time."""

import hashlib
import os
import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

import diskcache
import platformdirs

from extractor.batch.tasks import PackedPage
from extractor.errors import RequestError

_DEFAULT_MB = 2000
_SEAL_BYTES = 16
_LOCK_SECONDS = 5
_DAMAGE = (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB)


class _BytesOnly(diskcache.Disk):  # type: ignore[misc]
    """diskcache unpickles any row that says it is a pickle. A cache file must not be able to run code."""

    def fetch(self, mode: int, filename: str | None, value: Any, read: bool) -> bytes:
        return value if isinstance(value, bytes) else b""


class PageCache:
    def __init__(self) -> None:
        self._folder = Path(os.environ.get("TARYFA_CACHE") or platformdirs.user_cache_dir("taryfa")) / "pages"
        self._size_limit = _megabytes() * 2**20
        self._store: Any = None

    def get(self, key: str) -> PackedPage | None:
        with self._forgiving():
            stored = self._open().get(key, b"")
            seal, page = stored[:_SEAL_BYTES], bytes(stored[_SEAL_BYTES:])
            if seal == _seal(key, page):
                return page
        return None

    def put(self, key: str, page: PackedPage) -> None:
        with self._forgiving():
            self._open().set(key, _seal(key, page) + page)

    def close(self) -> None:
        if self._store is not None:
            self._store.close()
            self._store = None

    def _open(self) -> Any:
        if self._store is None:
            self._store = diskcache.Cache(
                self._folder,
                timeout=_LOCK_SECONDS,
                disk=_BytesOnly,
                size_limit=self._size_limit,
                eviction_policy="least-recently-used",
                disk_min_file_size=2**30,  # all in one database, whose writes are atomic
            )
        return self._store

    @contextmanager
    def _forgiving(self) -> Iterator[None]:
        try:
            yield
        except (sqlite3.Error, OSError, ValueError, diskcache.Timeout) as error:
            if getattr(error, "sqlite_errorcode", 0) & 0xFF in _DAMAGE:
                self.close()
                with suppress(OSError):
                    for file in self._folder.glob(f"{diskcache.core.DBNAME}*"):
                        file.unlink()


def _seal(key: str, page: PackedPage) -> bytes:
    return hashlib.sha256(key.encode() + page).digest()[:_SEAL_BYTES]


def _megabytes() -> float:
    text = os.environ.get("TARYFA_CACHE_MB") or str(_DEFAULT_MB)
    if not text.isdecimal():
        raise RequestError(f"TARYFA_CACHE_MB is {text!r}. Set it to a whole number of megabytes.")
    return int(text)
