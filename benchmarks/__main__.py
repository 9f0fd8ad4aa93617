"""The one command: runs the parts, and prints their tables in Markdown."""

import compileall
import os
import platform
import re
import shutil
from collections.abc import Sequence
from pathlib import Path

import click
import psutil

import extractor
from benchmarks.parts import Growth, Parts, Race

_PROGRAMS = {
    "ocrmypdf": ["ocrmypdf"],
    "tesseract": ["pdftoppm", "tesseract"],
    "digital": [],
    "real": ["ocrmypdf"],
    "workers": [],
    "bulletin": [],
    "archive": [],
    "packed": [],
    "word": [],
}
_SAMPLES = Path(os.environ.get("TARYFA_SHARED", Path(__file__).parents[2] / "shared"))


@click.command(context_settings={"show_default": True})
@click.argument("names", nargs=-1, type=click.Choice(list(_PROGRAMS)))
@click.option("--data", type=click.Path(path_type=Path), default=_SAMPLES, help="The folder of samples.")
@click.option("--files", type=click.IntRange(1), default=3, help="Scanned files of each grade.")
@click.option("--pages", type=click.IntRange(10), default=250, help="Pages of the long bulletin.")
@click.option("--folder", type=click.IntRange(10), default=2000, help="Files in the large folder. The ZIP has a tenth.")
def _main(names: Sequence[str], data: Path, files: int, pages: int, folder: int) -> None:
    """Time Taryfa beside its peers, with a cold cache. Runs the parts named, or all. Keep the machine quiet."""
    names = names or list(_PROGRAMS)
    for name in names:
        if missing := [program for program in _PROGRAMS[name] if not shutil.which(program)]:
            raise click.ClickException(f"The part {name} needs {missing[0]}. Install it, or name the other parts.")
    # pip has compiled the peers. A checkout under PYTHONDONTWRITEBYTECODE would compile itself in each process.
    compileall.compile_dir(Path(extractor.__file__).parent, quiet=1)
    parts = Parts(data, files, pages, folder)
    rows: list[Race | Growth] = []
    for name in names:
        for row in getattr(parts, name)():
            click.echo(" | ".join(_cells(row)), err=True)
            rows.append(row)
    click.echo(_hardware())
    _print_table("work | pages | peer | peer's time | Taryfa's time | times as fast", Race, rows)
    _print_table("work | pages | time | per page | main process | largest worker", Growth, rows)


def _cells(row: Race | Growth) -> list[str]:
    if isinstance(row, Race):
        times = [f"{row.peer_seconds:.1f} s", f"{row.seconds:.1f} s", f"{row.peer_seconds / row.seconds:.2f}"]
        return [row.work, str(row.pages), row.peer, *times]
    seconds, main_mb, worker_mb = row.usage
    times = [f"{seconds:.1f} s", f"{1000 * seconds / row.pages:.0f} ms"]
    return [row.work, str(row.pages), *times, f"{main_mb} MB", f"{worker_mb} MB"]


def _print_table(headings: str, kind: type, rows: Sequence[Race | Growth]) -> None:
    if chosen := [row for row in rows if isinstance(row, kind)]:
        click.echo(f"\n| {headings} |\n|{' --- |' * (headings.count('|') + 1)}")
        for row in chosen:
            click.echo(f"| {' | '.join(_cells(row))} |")


def _hardware() -> str:
    info = Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.+)", info.read_text()) if info.exists() else None
    return (
        f"{model[1] if model else platform.machine()}, {os.cpu_count()} cores, "
        f"{psutil.virtual_memory().total / 2**30:.0f} GB, {platform.system()}, Python {platform.python_version()}."
    )


_main(prog_name="python -m benchmarks")
