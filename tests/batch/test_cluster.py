"""A real scheduler and real workers, on loopback."""

import json
import socket
import subprocess
from pathlib import Path, PureWindowsPath

import psutil
import pytest

from extractor.batch.tasks import Origin, Recognise
from extractor.read.opening import Member
from extractor.read.options import ReadOptions
from tests.batch.rigged.sitecustomize import CRASH, WAIT

pytest.importorskip("distributed")

LOOPBACK = ("--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0")


def start_cluster(rig, workers):
    """The workers stand in an empty folder, where the inputs' relative paths lead nowhere."""
    elsewhere = rig.folder / "elsewhere"
    elsewhere.mkdir()
    quiet = {"cwd": elsewhere, "stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    note = rig.folder / "scheduler.json"
    scheduler = rig.start("scheduler", *LOOPBACK, "--port", "0", "--scheduler-file", note, module="dask", **quiet)
    rig.wait_until(lambda: note.exists() and note.read_text().endswith("}"))
    address = json.loads(note.read_text())["address"]
    flags = ("--nthreads", "1", "--no-nanny", "--local-directory", elsewhere)
    started = [rig.start("worker", address, *LOOPBACK, *flags, module="dask", **quiet) for _ in range(workers)]
    return address, scheduler, started


def waiting_process(rig):
    return rig.wait_until(lambda: next((pid for pid, grey in rig.log() if grey == WAIT), None))


def test_a_worker_killed_in_mid_run_changes_no_result(rig):
    rig.scan("in/a.tiff", 10, WAIT, 11, 12, 13, 14)
    rig.scan("in/crash.tiff", CRASH)
    rig.text("in/sub/b.txt")
    address, _, workers = start_cluster(rig, 2)

    process = rig.start("extract", "in", "--out", "out", "--no-cache", "--scheduler", address)
    holder = psutil.Process(waiting_process(rig)).ppid()
    (victim,) = (worker for worker in workers if worker.pid == holder)
    victim.kill()
    rig.wait_until(lambda: sum(grey == WAIT for _, grey in rig.log()) == 2)
    (rig.folder / "go").touch()

    assert (rig.finish(process).returncode, rig.results()) == (3, ["a.json", "sub/b.json"])
    rig.extract(out="local")
    assert rig.contents() == rig.contents("local")


def test_a_scheduler_that_dies_ends_the_run_with_one_line(rig):
    rig.scan("in/a.tiff", WAIT)
    address, scheduler, _ = start_cluster(rig, 1)
    process = rig.start("extract", "in", "--out", "out", "--scheduler", address)
    waiting_process(rig)
    scheduler.kill()
    run = rig.finish(process)
    assert (run.returncode, run.stderr.count("\n")) == (7, 1)
    assert run.stderr.startswith(f"Error: {address}: ")


def test_an_address_with_no_scheduler_is_refused(monkeypatch):
    from extractor.batch.pools import cluster
    from extractor.errors import SetupError

    monkeypatch.setattr(cluster, "_CONNECT_SECONDS", 0.3)
    with socket.socket() as held:
        held.bind(("127.0.0.1", 0))
        with pytest.raises(SetupError, match="no Dask scheduler answers"):
            cluster.ClusterPool(f"tcp://127.0.0.1:{held.getsockname()[1]}")


def test_a_task_travels_without_a_path_object():
    from extractor.batch.pools import cluster

    origin = Origin(PureWindowsPath("C:/in/a.pdf"), "a.pdf", "a.pdf", "0" * 64)
    portable = cluster._portable(Recognise(origin, ReadOptions(models=PureWindowsPath("/srv/models")), 2, Member()))
    assert b"pathlib" not in portable
    task = cluster._restored(portable)
    assert (task.number, task.origin.label, task.options.models) == (2, "a.pdf", Path("/srv/models"))


def test_a_mismatch_of_python_or_dask_is_named():
    from extractor.batch.pools import cluster

    def has(python, dask):
        return {"packages": {"python": f"{python}.final.0", "distributed": dask}}

    versions = {"client": has("3.11.2", "2025.1.0"), "scheduler": has("3.11.9", "2025.1.0"), "workers": {}}
    assert cluster._mismatch(versions) == ""
    versions["workers"] = {"a": has("3.13.0", "2025.1.0"), "b": has("3.13.0", "2025.9.0")}
    assert (
        "a worker has Python 3.13, and this machine 3.11; a worker has Dask 2025.9.0, and this machine 2025.1.0."
    ) in cluster._mismatch(versions)
