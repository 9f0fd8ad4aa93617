"""Runs programs on a given number of cores, and measures their time and memory."""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import NamedTuple

import click
import psutil

Command = Sequence[str | Path]

_SAMPLE_SECONDS = 0.25


class Usage(NamedTuple):
    seconds: float
    main_mb: int
    worker_mb: int


@contextmanager
def on_cores(count: int) -> Iterator[None]:
    """Programs started meanwhile inherit the restriction. Only Linux has it."""
    if sys.platform != "linux":
        yield
        return
    cores = os.sched_getaffinity(0)
    os.sched_setaffinity(0, sorted(cores)[:count])
    try:
        yield
    finally:
        os.sched_setaffinity(0, cores)


def run(command: Command, **environment: str) -> None:
    done = subprocess.run(command, env=os.environ | environment, capture_output=True, text=True)
    if done.returncode:
        raise click.ClickException(f"{command[0]} failed: {done.stderr[-500:]}")


def taryfa(inputs: Sequence[Path], jobs: int) -> Usage:
    """The whole command, from its start, with an empty cache and an empty output folder."""
    with tempfile.TemporaryDirectory() as scratch, on_cores(jobs), Path(scratch, "log").open("w+") as log:
        command: Command = [
            sys.executable,
            "-m",
            "extractor",
            "extract",
            *inputs,
            f"--out={scratch}/out",
            f"-j{jobs}",
            "--sector=all",
        ]
        began = time.perf_counter()
        process = subprocess.Popen(command, env=os.environ | {"TARYFA_CACHE": scratch}, stdout=log, stderr=log)
        main, worker = _peaks(process)
        seconds = time.perf_counter() - began
        if process.returncode:
            log.seek(0)
            raise click.ClickException(f"taryfa failed: {log.read()[-500:]}")
    return Usage(seconds, round(main / 2**20), round(worker / 2**20))


def _peaks(process: subprocess.Popen[bytes]) -> tuple[int, int]:
    """Waits for the process. Gives its peak resident memory, and that of its largest child."""
    watched = psutil.Process(process.pid)
    main = worker = 0
    while process.returncode is None:
        with suppress(psutil.Error, OSError):
            main = max(main, _peak(watched))
            worker = max([worker, *map(_peak, watched.children())])
        with suppress(subprocess.TimeoutExpired):
            process.wait(_SAMPLE_SECONDS)
    return main, worker


def _peak(process: psutil.Process) -> int:
    """Linux keeps the peak itself. Elsewhere it is the largest sample."""
    if sys.platform != "linux":
        return int(process.memory_info().rss)
    status = Path(f"/proc/{process.pid}/status").read_text().splitlines()
    return sum(int(line.split()[1]) * 1024 for line in status if line.startswith("VmHWM:"))
