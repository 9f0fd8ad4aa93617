"""All printing goes through here, so that a document's text or a file's name cannot steer the terminal."""

import re
import sys
from collections.abc import Collection, Iterable, Sequence

import click

from extractor.errors import OutputError

_CONTROL_CODES = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")
_UNBOUNDED_WIDTH = 200


def printable(text: str) -> str:
    return _CONTROL_CODES.sub("\ufffd", text)


def say(text: str = "") -> None:
    """A result, on standard output."""
    _write(printable(text))


def _write(text: str) -> None:
    try:
        click.echo(text)
    except BrokenPipeError:
        raise  # the reader has seen enough, and click ends quietly
    except OSError as error:
        sys.stdout = None  # or Python would try to flush it again as it ends
        raise OutputError(f"standard output cannot be written ({error.strerror}). Send it elsewhere.") from error


def warn(text: str) -> None:
    """Progress or a message, on standard error."""
    click.echo(printable(text), err=True)


def say_table(headings: Sequence[str], rows: Iterable[Sequence[str]], numeric: Collection[int] = ()) -> None:
    """A table on standard output, with the `numeric` columns aligned to the right."""
    from rich import box
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text

    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False)
    for index, heading in enumerate(headings):
        table.add_column(Text(printable(heading)), justify="right" if index in numeric else "left", overflow="fold")
    for row in rows:
        table.add_row(*(Text(printable(cell)) for cell in row))
    console = Console(width=None if sys.stdout.isatty() else _UNBOUNDED_WIDTH)
    with console.capture() as captured:
        console.print(table)
    _write("\n".join(line.rstrip() for line in captured.get().splitlines()))
