"""`taryfa export`"""

from collections.abc import Sequence
from pathlib import Path

import click

from extractor.cli.options.golden import golden_option, settled, warn_of_unused_audits
from extractor.cli.views.terminal import say, warn
from extractor.errors import RequestError
from extractor.export.csv import csv_text
from extractor.export.words import Language
from extractor.store.atomic import write_atomically
from extractor.store.results import load_decision, result_files

_DEFAULT_NAMES = {"xlsx": "taryfa.xlsx", "sqlite": "taryfa.sqlite", "parquet": "taryfa.parquet"}
_BY_SUFFIX = {".xlsx": "xlsx", ".sqlite": "sqlite", ".sqlite3": "sqlite", ".db": "sqlite", ".parquet": "parquet"}
_TIDY = ("sqlite", "parquet")


@click.command("export")
@click.argument("paths", nargs=-1, required=True, type=click.Path(path_type=Path))
@click.option(
    "--format", "form", type=click.Choice(["csv", *_DEFAULT_NAMES]), help="By default as --out ends, or else csv."
)
@click.option(
    "--out",
    type=click.Path(path_type=Path),
    help="A file, or for Parquet a folder. By default standard output for CSV, or else taryfa.xlsx and so on.",
)
@golden_option
@click.option("--polish", is_flag=True, help="CSV with semicolons, decimal commas and a BOM, or a workbook in Polish.")
def command(paths: tuple[Path, ...], form: str | None, out: Path | None, golden: Path | None, polish: bool) -> None:
    """Write results, or folders of them, as CSV, an Excel workbook, or tidy tables in SQLite or Parquet.

    The tidy tables apply each folder's own audit. CSV and the workbook apply only the one that --golden names.
    """
    form = form or (_BY_SUFFIX.get(out.suffix.lower()) if out else None) or "csv"
    files = list(result_files(paths))
    out = _target(out, form, files)
    if out and form in _TIDY:
        if polish:
            raise RequestError("--polish is for CSV and the workbook. The tidy tables have one set of names.")
        _write_tables(paths, golden, form, out)
    else:
        warn_of_unused_audits(paths, golden)
        decisions = settled(map(load_decision, files), golden)
        if out is None:
            say(csv_text(decisions, polish).removesuffix("\n"))
            return
        if form == "xlsx":
            from extractor.dataset.building import Dataset  # these are slow to import
            from extractor.dataset.sheets import archive_workbook

            write_atomically(out, archive_workbook(Dataset(decisions), Language.POLISH if polish else Language.ENGLISH))
        else:
            write_atomically(out, csv_text(decisions, polish).encode())
    warn(f"Wrote {out}")


def _target(out: Path | None, form: str, files: Sequence[Path]) -> Path | None:
    """None for standard output."""
    if out is None:
        if form in _DEFAULT_NAMES and (out := Path(_DEFAULT_NAMES[form])).exists():
            raise RequestError(f"{out}: exists already. Give a name with --out.")
    elif out.exists() and any(file.exists() and out.samefile(file) for file in files):
        raise RequestError(f"{out}: is one of the results to export. Choose another name for --out.")
    elif form == "parquet" and out.is_file():
        raise RequestError(
            f"{out}: is a file, and Parquet needs a folder for its tables. Choose another name for --out."
        )
    elif form != "parquet" and out.is_dir():
        raise RequestError(f"{out}: is a folder. Give --out the name of a file.")
    return out


def _write_tables(paths: Sequence[Path], golden: Path | None, form: str, out: Path) -> None:
    from extractor.dataset.archive import load_dataset
    from extractor.dataset.columns import TABLES
    from extractor.dataset.formats import parquet_bytes, sqlite_bytes

    dataset = load_dataset(paths, golden, warn)
    tables = {name: dataset.table(name) for name in TABLES}
    if form == "sqlite":
        write_atomically(out, sqlite_bytes(tables))
        return
    for name, rows in tables.items():
        write_atomically(out / f"{name}.parquet", parquet_bytes(name, rows))
