"""Progress of a run, on standard error: a bar on a terminal, and a plain line for each file elsewhere."""

import sys
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from datetime import timedelta
from typing import TYPE_CHECKING

from extractor.batch.inputs import Input
from extractor.cli.views.terminal import printable, warn
from extractor.read.opening import readable_name

if TYPE_CHECKING:
    import rich.progress

_FILE_BYTES = 50_000  # what any file costs, in bytes of scan
_QUIET_SECONDS = 30


class Progress:
    """Work is reckoned by file size, which is known before any file is opened and is far larger for scans."""

    def __init__(self, inputs: Sequence[Input], bar: "rich.progress.Progress | None") -> None:
        self._count = len(inputs)
        self._total = sum(map(_weight, inputs))
        self._ended = 0
        self._done = 0.0
        self._shares: dict[Input, float] = {}
        self._began = self._last_line = time.monotonic()
        self._bar = bar
        self._row = bar.add_task("", total=self._total, status="") if bar else None

    def advance(self, file: Input, share: float) -> None:
        self._done += (share - self._shares.get(file, 0)) * _weight(file)
        self._shares[file] = share
        if not self._bar and time.monotonic() - self._last_line > _QUIET_SECONDS:
            self._line(file, f"{share:.0%} read")
        self._draw(file)

    def end(self, file: Input, state: str, *, earlier: bool = False) -> None:
        self._ended += 1
        if earlier:  # it took no time, so it says nothing of the time left
            self._total -= _weight(file)
        else:
            self._done += (1 - self._shares.pop(file, 0)) * _weight(file)
        self._draw(file)
        if not self._bar and self._count > 1:
            self._line(file, state)

    def _line(self, file: Input, state: str) -> None:
        self._last_line = time.monotonic()
        left = self._time_left() if self._last_line - self._began > _QUIET_SECONDS else ""
        name = readable_name(file.path).replace("\n", "\ufffd")
        warn(f"[{self._ended}/{self._count}] {name}: {state}" + (f" ({left})" if left else ""))

    def _draw(self, file: Input) -> None:
        if self._bar and self._row is not None:
            status = f"{self._ended}/{self._count} files  {self._time_left()}"
            name = printable(file.source_path)[-30:]
            self._bar.update(self._row, total=self._total, completed=self._done, status=status, description=name)

    def _time_left(self) -> str:
        if not self._done or self._ended == self._count:
            return ""
        seconds = (time.monotonic() - self._began) * (self._total - self._done) / self._done
        return f"{timedelta(seconds=round(max(0, seconds)))} left"


@contextmanager
def show_progress(inputs: Sequence[Input]) -> Iterator[Progress]:
    if not sys.stderr.isatty():
        yield Progress(inputs, None)
        return
    from rich import console, progress

    columns = (
        progress.BarColumn(),
        progress.TaskProgressColumn(),
        progress.TextColumn("{task.fields[status]}  {task.description}", markup=False),
    )
    with progress.Progress(*columns, console=console.Console(stderr=True), transient=True) as bar:
        yield Progress(inputs, bar)


def _weight(file: Input) -> int:
    return file.size + _FILE_BYTES
