"""`taryfa export`"""

from pathlib import Path

import click

from extractor.cli.terminal import say
from extractor.export.csv import csv_text
from extractor.store.files import write_atomically
from extractor.store.results import load_decision, result_files


@click.command("export")
@click.argument("paths", nargs=-1, required=True, type=click.Path(path_type=Path))
@click.option("--format", "form", type=click.Choice(["csv"]), default="csv")
@click.option("--out", type=click.Path(path_type=Path), metavar="FILE", help="CSV goes to standard output without it.")
def command(paths: tuple[Path, ...], form: str, out: Path | None) -> None:
    """Write results, or folders of them, as one table."""
    text = csv_text(map(load_decision, result_files(paths)))
    if out:
        write_atomically(out, text.encode())
    else:
        say(text.removesuffix("\n"))
