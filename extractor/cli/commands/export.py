"""`taryfa export`"""

from pathlib import Path

import click

from extractor.cli.options.golden import golden_option, settled
from extractor.cli.views.terminal import say, warn
from extractor.errors import RequestError
from extractor.export.csv import csv_text
from extractor.export.words import Language
from extractor.store.atomic import write_atomically
from extractor.store.results import load_decision, result_files

_DEFAULT_WORKBOOK = Path("taryfa.xlsx")


@click.command("export")
@click.argument("paths", nargs=-1, required=True, type=click.Path(path_type=Path))
@click.option("--format", "form", type=click.Choice(["csv", "xlsx"]), help="By default as --out ends, or else csv.")
@click.option(
    "--out",
    type=click.Path(dir_okay=False, path_type=Path),
    help=f"Without it CSV goes to standard output, and a workbook to {_DEFAULT_WORKBOOK}.",
)
@golden_option
@click.option("--polish", is_flag=True, help="CSV with semicolons, decimal commas and a BOM, or a workbook in Polish.")
def command(paths: tuple[Path, ...], form: str | None, out: Path | None, golden: Path | None, polish: bool) -> None:
    """Write results, or folders of them, as CSV or an Excel workbook."""
    files = list(result_files(paths))
    if out and out.exists() and any(file.exists() and out.samefile(file) for file in files):
        raise RequestError(f"{out}: is one of the results to export. Choose another name for --out.")
    decisions = settled(map(load_decision, files), golden)
    if form == "xlsx" or (form is None and out and out.suffix.lower() == ".xlsx"):
        from extractor.export.workbook import workbook_bytes  # slow to import

        if out is None and _DEFAULT_WORKBOOK.exists():
            raise RequestError(f"{_DEFAULT_WORKBOOK}: exists already. Name the workbook with --out FILE.")
        out = out or _DEFAULT_WORKBOOK
        content = workbook_bytes(decisions, Language.POLISH if polish else Language.ENGLISH)
    elif out:
        content = csv_text(decisions, polish).encode()
    else:
        say(csv_text(decisions, polish).removesuffix("\n"))
        return
    write_atomically(out, content)
    warn(f"Wrote {out}")
