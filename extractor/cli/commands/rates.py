"""`taryfa rates`"""

import json
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import click

from extractor.cli.options.calculating import DAY, NUMBER
from extractor.cli.views.terminal import say, say_table, warn
from extractor.dataset.archive import load_dataset, rate_query
from extractor.dataset.profiles import ANY_HOUSEHOLD, households
from extractor.dataset.rows import RateRow
from extractor.dataset.selecting import by_value, is_trusted, rate_days, rate_detail
from extractor.export.csv import table_text
from extractor.export.words import Language
from extractor.model import Section, Sector, value_text


@click.command("rates")
@click.argument("paths", nargs=-1, required=True, metavar="PATH...", type=click.Path(path_type=Path))
@click.option("--on", type=DAY, help="Only the rates in force on this day.")
@click.option("--from", "first", type=DAY, help="Only those in force on some day from this one.")
@click.option("--to", "last", type=DAY, help="Only those in force on some day up to this one.")
@click.option("--company", default="", metavar="NAME", help="A part of its name is enough.")
@click.option("--sector", type=click.Choice([*(sector.value for sector in Sector), "all"]), default="all")
@click.option("--group", default="", metavar="G", help="A group's symbol, such as W-3.")
@click.option("--item", default="", metavar="ITEM", help="Such as gas_price or subscription.")
@click.option("--qualifier", default="", metavar="PART", help="Such as exempt or peak.")
@click.option("--profile", type=click.Choice([ANY_HOUSEHOLD, *households()]), help="What a typical household pays.")
@click.option("--capacity", type=NUMBER, help="The groups that fit this capacity: kWh/h of gas, or kW.")
@click.option("--annual-kwh", type=NUMBER, help="The groups that fit this yearly use.")
@click.option("--annual-m3", type=NUMBER, help="The same, in m³.")
@click.option("--sort", type=click.Choice(["highest", "lowest"]), help="By value within each item, flagged rates last.")
@click.option("--top", type=click.IntRange(min=1), metavar="N", help="Only the first N rows.")
@click.option(
    "--format",
    "form",
    type=click.Choice(["table", "csv", "json"]),
    help="By default a table on a terminal, or else csv.",
)
@click.option("--golden", type=click.Path(path_type=Path), metavar="DIR", help="By default each folder's own `golden`.")
def command(
    paths: tuple[Path, ...], sort: str | None, top: int | None, form: str | None, golden: Path | None, **filters: Any
) -> None:
    """List rates across companies, each with the days on which it was in force.

    PATH is a result or a folder of results. Amendments, corrections, extensions and the folder's audit are applied.

    \b
    taryfa rates out --on 2024-06-01 --profile house --item gas_price
    """
    query = rate_query(**filters)
    rows = list(query.rows(load_dataset(paths, golden, warn)))
    rows = (by_value(rows, highest_first=sort == "highest") if sort else rows)[:top]
    if flagged := sum(not is_trusted(row) for row in rows):
        warn(f"Warning: {flagged} of these rates cannot be trusted. Settle them with `taryfa review`.")
    if not rows:
        warn("No rate fits.")
    form = form or ("table" if sys.stdout.isatty() else "csv")
    if form == "json":
        say(json.dumps([_as_object(row) for row in rows], ensure_ascii=False, indent=1))
    elif form == "csv":
        say(table_text(list(RateRow.model_fields), ([value for _, value in row] for row in rows)).removesuffix("\n"))
    elif rows:
        _show(rows)


def _as_object(row: RateRow) -> dict[str, object]:
    """Amounts are strings, as in all of Taryfa's JSON, and never in scientific notation."""
    amounts = {"value": value_text(row.value) or None, "base_value": value_text(row.base_value) or None}
    return row.model_dump(mode="json") | amounts


def _show(rows: Sequence[RateRow]) -> None:
    words = Language.ENGLISH
    lines = (
        [
            row.company or row.source,
            words.item(Section.RATE, row.item, row.sector),
            rate_detail(row, words),
            ("" if is_trusted(row) else "? ") + row.printed,
            words.unit(row.unit),
            rate_days(row, words),
        ]
        for row in rows
    )
    say_table(["Company", "Charge", "Group", "Value", "Unit", "In force"], lines, numeric=(3,))
