"""An existing Dask cluster as a pool. Files travel with their tasks, so the workers need no shared disk."""

import dataclasses
import logging
import pickle
import time
import warnings
from collections.abc import Callable
from concurrent.futures import Future
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from extractor.batch.pools.processes import Workers
from extractor.batch.tasks import READS_THE_FILE, Answer, Origin, Task
from extractor.batch.versions import product_version
from extractor.errors import InputError, SetupError
from extractor.read.opening import open_input

_CONNECT_SECONDS = 10
_WORKERLESS_SECONDS = 120
_RECOUNT_SECONDS = 2

# On each Dask worker. Its threads cannot be stopped and must not share PDFium, so they only wait for these.
_workers = Workers()


class ClusterPool:
    def __init__(self, address: str, tell: Callable[[str], None] | None = None) -> None:
        try:
            import distributed
        except ImportError as error:
            raise SetupError('--scheduler needs Dask. Install it with: pip install "taryfa[dask]"') from error
        for name in ("distributed", "distributed.client"):  # its errors reach the user as ours, without tracebacks
            logging.getLogger(name).setLevel(logging.CRITICAL + 1)
        self._address = address
        self._dask: Any = distributed
        try:
            with warnings.catch_warnings():
                warnings.filterwarnings("ignore", "Mismatched versions")
                self._client = self._dask.Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
            self._mismatch = _mismatch(self._client.get_versions())
        except (OSError, ValueError) as error:
            raise self._unreachable() from error
        if self._mismatch and tell:
            tell(f"Warning: {address}: {self._mismatch}")
        self._contents: dict[Origin, Any] = {}
        self._submitted: set[Any] = set()  # Dask drops a task whose future nobody holds
        self._threads = 0
        self._counted = -float("inf")
        self._last_staffed = time.monotonic()

    def capacity(self) -> int:
        now = time.monotonic()
        if now - self._counted > _RECOUNT_SECONDS:
            if self._client.status != "running":
                raise self._unreachable()
            try:
                self._threads, self._counted = sum(self._client.nthreads().values()), now
            except OSError as error:
                raise self._unreachable() from error
            if self._threads:
                self._last_staffed = now
            elif now - self._last_staffed > _WORKERLESS_SECONDS:
                raise SetupError(f"{self._address}: has no workers. Start some with `dask worker {self._address}`.")
        return 2 * self._threads or 1

    def submit(self, task: Task) -> Future[Answer]:
        answer: Future[Answer] = Future()
        answer.set_running_or_notify_cancel()
        try:
            content = self._content(task.origin) if isinstance(task, READS_THE_FILE) else None
            remote = self._submit(_perform, _portable(task), content, product_version())
        except InputError as error:
            answer.set_result(error)
            return answer
        self._submitted.add(remote)
        remote.add_done_callback(partial(self._deliver, task.origin, answer))
        return answer

    def forget(self, origin: Origin) -> None:
        self._contents.pop(origin, None)

    def close(self) -> None:
        self._client.close()

    def _content(self, origin: Origin) -> Any:
        """Sent once for all its pages. As a task, since scattered data is lost with the worker that holds it."""
        if origin not in self._contents:
            with open_input(origin.path) as file:
                self._contents[origin] = self._submit(bytes, file.read())
        return self._contents[origin]

    def _submit(self, *call: Any) -> Any:
        if self._client.status != "running":
            raise self._unreachable()
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Sending large graph")
            return self._client.submit(*call, pure=False)

    def _deliver(self, origin: Origin, answer: Future[Answer], remote: Any) -> None:
        try:
            answer.set_result(remote.result())
        except self._dask.KilledWorker:
            answer.set_result(
                InputError(f"{origin.label}: every Dask worker that took it died. Give them more memory.")
            )
        except BaseException as error:  # also a cancelled future, which is how a lost scheduler shows
            cause = " ".join(f"{type(error).__name__}: {error}".split())[:200]
            remedy = self._mismatch or "Check that it is running and that its workers have Taryfa, then run this again."
            answer.set_result(SetupError(f"{self._address}: the cluster failed ({cause}). {remedy}"))
        finally:
            self._submitted.discard(remote)

    def _unreachable(self) -> SetupError:
        return SetupError(f"{self._address}: no Dask scheduler answers there. Check the address, and that it runs.")


def _mismatch(versions: dict[str, Any]) -> str:
    """Names what differs between this machine and the cluster, from what `Client.get_versions` gives."""
    here = _releases(versions["client"])
    machines = [
        ("its scheduler", versions["scheduler"]),
        *(("a worker", each) for each in versions["workers"].values()),
    ]
    differences = dict.fromkeys(
        f"{machine} has {name} {release}, and this machine {here[name]}"
        for machine, reported in machines
        for name, release in _releases(reported).items()
        if release != here[name]
    )
    return f"Versions differ: {'; '.join(differences)}. Install the same ones everywhere." if differences else ""


def _releases(reported: dict[str, Any]) -> dict[str, str]:
    packages = reported.get("packages", {})
    python = ".".join(str(packages.get("python")).split(".")[:2])
    return {"Python": python, "Dask": str(packages.get("distributed"))}


def _portable(task: Task) -> bytes:
    """With its paths as text, since a Windows path cannot be made on Linux, nor the other way round."""
    models = task.options.models
    fields = {field.name: getattr(task, field.name) for field in dataclasses.fields(task)}
    fields |= {"origin": task.origin[1:], "options": replace(task.options, models=None)}
    return pickle.dumps((type(task), fields, models and models.as_posix()))


def _restored(portable: bytes) -> Task:
    kind, fields, models = pickle.loads(portable)
    fields["origin"] = Origin(Path(), *fields["origin"])
    fields["options"] = replace(fields["options"], models=models and Path(models))
    task: Task = kind(**fields)
    return task


def _perform(task: bytes, content: bytes | None, version: str) -> Answer:
    if version != product_version():
        return SetupError("A Dask worker has another version of Taryfa. Install this one there and restart the worker.")
    return _workers.perform(_restored(task), content)
