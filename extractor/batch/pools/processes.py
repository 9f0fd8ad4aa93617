"""Worker processes. A task that hangs or crashes costs one process, which is replaced, and nothing else.

They are started afresh and never forked: PDFium, ONNX Runtime and Tesseract are not safe across a fork, and
`multiprocessing` can neither stop a single task nor be used inside a Dask worker.
"""

import os
import pickle
import signal
import subprocess
import sys
import threading
import time
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from extractor.batch.tasks import Answer, NextStep, Recognise, Recognised, Skim, Task
from extractor.errors import InputError, LimitError, SetupError

_START_SECONDS = 120.0
_WATCH_SECONDS = 0.2
_MOST_LOST_PAGES = 3  # of those with their own text: each one has the file begun again
_ONE_THREAD = dict.fromkeys(("OMP_THREAD_LIMIT", "OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")


class _Mishap(NamedTuple):
    what: str
    error: type[InputError]  # if it has to cost the whole file
    page: int | None


class Workers:
    """Starts a process whenever all that it has are busy. Safe to call from several threads."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._idle: list[_Process] = []
        self._busy: set[_Process] = set()
        self._closed = False

    def perform(self, task: Task, content: bytes | None = None) -> Answer:
        """A page that hangs or crashes is lost alone, and its file goes on without it."""
        outcome = self._attempt(task, content)
        if not isinstance(outcome, _Mishap):
            return outcome
        if isinstance(task, Recognise):
            from extractor.batch.packing import lost_page, pack  # loads pydantic

            return Recognised(task.number, pack(lost_page(task.number, f"it {outcome.what}")), lasting=False)
        if isinstance(task, Skim) and outcome.page and len(task.lost) < _MOST_LOST_PAGES:
            return self.perform(replace(task, lost=(*task.lost, (outcome.page, f"it {outcome.what}"))), content)
        return outcome.error(f"{task.origin.label}: {f'page {outcome.page} ' if outcome.page else ''}{outcome.what}.")

    def _attempt(self, task: Task, content: bytes | None) -> Answer | _Mishap:
        """A crash gets a second try, since the system may have killed the process for another's sake."""
        for _ in range(2):
            process = self._take()
            answer = process.ask(task, content)
            self._give_back(process, alive=answer is not None)
            if answer is not None:
                return answer
            if process.overdue and process.started:
                limit = task.options.limits.page_seconds
                what = f"took longer than the limit of {limit} s. Raise it with --max-page-seconds"
                return _Mishap(what, LimitError, process.page)
        if not process.started:
            return SetupError("A worker process could not be started. Free some memory, or install Taryfa again.")
        what = f"crashed its worker ({process.ending}). Use fewer --jobs if memory is short"
        return _Mishap(what, InputError, process.page)

    def close(self) -> None:
        with self._lock:
            self._closed = True
            for process in (*self._idle, *self._busy):
                process.kill()
            for process in self._idle:
                process.reap()

    def _take(self) -> "_Process":
        with self._lock:
            if self._closed:
                raise SetupError("The run has ended.")
            process = self._idle.pop() if self._idle else _Process()
            self._busy.add(process)
            return process

    def _give_back(self, process: "_Process", *, alive: bool) -> None:
        with self._lock:
            self._busy.remove(process)
            if alive and not process.overdue and not self._closed:
                self._idle.append(process)
            else:
                process.kill()
                process.reap()


class _Process:
    def __init__(self) -> None:
        self.started = False
        self.overdue = False
        self.page: int | None = None  # the one that it is reading
        self._deadline = 0.0
        try:
            self._child = subprocess.Popen(
                [sys.executable, "-P", "-m", "extractor.batch.pools.worker_main"],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                env=os.environ | _ONE_THREAD | {"PYTHONPATH": os.pathsep.join(filter(None, sys.path))},
                start_new_session=True,  # Ctrl-C is for the parent, which then ends its workers
            )
        except OSError as error:
            raise SetupError(f"A worker process could not be started ({error.strerror}). Use fewer --jobs.") from error

    def ask(self, task: Task, content: bytes | None) -> Answer | None:
        """None if the process died, or was killed for being overdue."""
        requests, replies = self._child.stdin, self._child.stdout
        assert requests and replies
        self._deadline = time.monotonic() + _START_SECONDS
        answered = threading.Event()
        watchdog = threading.Thread(target=self._watch, args=(answered,), daemon=True)
        watchdog.start()
        try:
            pickle.dump((task, content), requests)
            requests.flush()
            while isinstance(reply := pickle.load(replies), NextStep):
                self.started, self.page = True, reply.page
                self._deadline = time.monotonic() + reply.seconds
        except (EOFError, OSError, pickle.UnpicklingError):
            return None
        finally:
            answered.set()
            watchdog.join()
        answer: Answer = reply
        return answer

    def kill(self) -> None:
        """With the programs that it has started, such as `tesseract`."""
        if self._child.returncode is None:
            with suppress(OSError):
                if sys.platform != "win32":
                    os.killpg(self._child.pid, signal.SIGKILL)
                self._child.kill()

    def reap(self) -> None:
        with suppress(OSError), self._child:  # closes the pipes and waits
            pass

    @property
    def ending(self) -> str:
        code = self._child.wait()
        return (signal.strsignal(-code) or "killed").lower() if code < 0 else f"exit code {code}"

    def _watch(self, answered: threading.Event) -> None:
        while not answered.wait(_WATCH_SECONDS):
            if time.monotonic() > self._deadline:
                self.overdue = True
                self.kill()
                return
