"""Where tasks are done: the interface, and the two ways that need no server."""

import os
from concurrent.futures import Future, ThreadPoolExecutor
from typing import Protocol

from extractor.batch.pools.processes import Workers
from extractor.batch.tasks import Answer, Origin, Task


class Pool(Protocol):
    def capacity(self) -> int:
        """How many tasks to keep under way. Also called while nothing happens, and raises if the pool is gone."""

    def submit(self, task: Task) -> Future[Answer]: ...

    def forget(self, origin: Origin) -> None:
        """No more tasks will come for this file."""

    def close(self) -> None: ...


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class LocalPool:
    """Up to `jobs` worker processes, each started when there is work for it."""

    def __init__(self, jobs: int) -> None:
        self._jobs = jobs
        self._workers = Workers()
        self._threads = ThreadPoolExecutor(jobs)

    def capacity(self) -> int:
        return self._jobs + 1  # one waits, so that no worker idles while a result is written

    def submit(self, task: Task) -> Future[Answer]:
        return self._threads.submit(self._workers.perform, task)

    def forget(self, origin: Origin) -> None:
        pass

    def close(self) -> None:
        self._workers.close()
        self._threads.shutdown(cancel_futures=True)


class InlinePool:
    """The caller's own process. Nothing can stop a task there, so the limit on time does not apply."""

    def capacity(self) -> int:
        return 1

    def submit(self, task: Task) -> Future[Answer]:
        from extractor.batch.performing import perform

        future: Future[Answer] = Future()
        future.set_result(perform(task, None, lambda _step: None))
        return future

    def forget(self, origin: Origin) -> None:
        pass

    def close(self) -> None:
        pass
