"""Keeps a pool busy with the tasks of a few files at a time, so that memory does not grow with the archive."""

from collections.abc import Callable, Iterator
from concurrent.futures import FIRST_COMPLETED, Future, wait
from types import TracebackType
from typing import TYPE_CHECKING, Self

from extractor.batch import tasks
from extractor.batch.file_plan import FilePlan
from extractor.batch.pools.interface import Pool
from extractor.errors import SetupError, TaryfaError
from extractor.read.options import ReadOptions

if TYPE_CHECKING:
    from extractor.batch.cache import PageCache

_POLL_SECONDS = 1


class Run:
    """Owns the pool and the cache, and closes them. `tell` gets the hint on installing Tesseract, once."""

    def __init__(self, pool: Pool, options: ReadOptions, *, cache: bool, tell: Callable[[str], None] | None) -> None:
        self.options = options
        self._pool = pool
        self._tell = tell
        self._wants_cache = cache
        self._cache: PageCache | None = None
        self._engines: tasks.Engines | None = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, kind: object, error: object, traceback: TracebackType | None) -> None:
        self._pool.close()

    def plan(self, origin: tasks.Origin, only: tuple[int, ...] | None = None) -> FilePlan:
        return FilePlan(origin, self.options, self.fingerprint, self._opened_cache, only)

    def fingerprint(self, origin: tasks.Origin) -> str:
        """Of the OCR engines where the work is done, which may be another machine. Asked at the first scan."""
        if self._engines is None:
            future = self._pool.submit(tasks.NameEngines(origin, self.options))
            while not wait([future], _POLL_SECONDS).done:
                self._pool.capacity()
            answer = future.result()
            if isinstance(answer, TaryfaError):
                raise answer
            assert isinstance(answer, tasks.Engines)
            self._engines = answer
            if answer.hint and self._tell:
                self._tell(answer.hint)
        return self._engines.fingerprint

    @property
    def readers(self) -> str:
        """The fingerprint, if any page has needed OCR."""
        return self._engines.fingerprint if self._engines else ""

    def advance(self, plans: Iterator[FilePlan]) -> Iterator[FilePlan]:
        """Gives a plan each time that it has moved on: for the last time when it has its outcome."""
        active: list[FilePlan] = []
        under_way: dict[Future[tasks.Answer], FilePlan] = {}
        while True:
            capacity = self._pool.capacity()
            while len(under_way) < capacity and (plan := _next_ready(active, plans)):
                under_way[self._pool.submit(plan.ready.popleft())] = plan
            if not under_way:
                return
            for future in wait(under_way, _POLL_SECONDS, FIRST_COMPLETED).done:
                plan = under_way.pop(future)
                answer = None if future.cancelled() else future.result()
                if isinstance(answer, SetupError):  # every other file would fail in the same way
                    raise answer
                if plan.outcome is None and answer is not None:
                    plan.accept(answer)
                    if plan.outcome is not None:
                        active.remove(plan)
                        self._drop(plan, under_way)
                    yield plan
            if not active:
                under_way.clear()  # what is left belongs to files that have ended

    def _drop(self, plan: FilePlan, under_way: dict[Future[tasks.Answer], FilePlan]) -> None:
        self._pool.forget(plan.origin)
        for future in under_way:
            if under_way[future] is plan:
                future.cancel()

    def _opened_cache(self) -> "PageCache | None":
        if self._wants_cache and self._cache is None:
            from extractor.batch.cache import PageCache

            self._cache = PageCache()
        return self._cache


def _next_ready(active: list[FilePlan], waiting: Iterator[FilePlan]) -> FilePlan | None:
    """The oldest plan with a task to give. Another file is opened only when there is none."""
    if plan := next((plan for plan in active if plan.ready), None):
        return plan
    if plan := next(waiting, None):
        active.append(plan)
    return plan
