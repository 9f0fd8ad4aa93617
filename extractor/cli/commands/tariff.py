"""`taryfa tariff`"""

import json
from collections.abc import Sequence
from dataclasses import replace
from datetime import date, datetime
from pathlib import Path

import click

from extractor.archive.as_json import company_json, tariff_json
from extractor.archive.grouping import Company, find_company, group_by_company
from extractor.archive.in_force import TariffInForce, tariff_on
from extractor.archive.timeline import by_sector
from extractor.cli.options.golden import golden_option, settled, warn_of_unused_audits
from extractor.cli.options.tariffs import decisions_in
from extractor.cli.views.tariff import show_tariff
from extractor.cli.views.terminal import say, say_table, warn
from extractor.errors import RequestError
from extractor.model import Sector, value_text
from extractor.store.results import result_files


@click.command("tariff")
@click.argument("paths", nargs=-1, required=True, type=click.Path(path_type=Path))
@click.option("--company", metavar="NAME", help="Its name, or a part of it. Without it, the companies are listed.")
@click.option(
    "--on",
    "day",
    type=click.DateTime(["%Y-%m-%d", "%d.%m.%Y"]),
    metavar="DAY",
    help="The day, as 2024-03-22. The default is today.",
)
@click.option("--group", metavar="SYMBOL", help="Leave out the figures of other tariff groups.")
@click.option("--sector", type=click.Choice([each.value for each in Sector]), help="Leave out the other sectors.")
@golden_option
@click.option("--json", "as_json", is_flag=True, help="Print one JSON object.")
def command(
    paths: tuple[Path, ...],
    company: str | None,
    day: datetime | None,
    group: str | None,
    sector: str | None,
    golden: Path | None,
    as_json: bool,
) -> None:
    """Show a company's tariff as it stood on a day, each figure with the decision that set it.

    PATHS are results of `taryfa extract`, folders of them, or decisions' own files.
    """
    warn_of_unused_audits(paths, golden)
    decisions = (decision for file in result_files(paths) for decision in decisions_in(file))
    companies = group_by_company(settled((each for each in decisions if sector in (None, each.sector)), golden))
    if not companies:
        wanted = f"a tariff for {sector}" if sector else "a tariff"
        raise RequestError(f"None of these is about {wanted}. `taryfa extract --sector all` reads every sector.")
    if company is None and len(companies) > 1:
        if day or group:
            raise RequestError(f"These results cover {len(companies)} companies. Choose one with --company NAME.")
        _list_companies(companies, as_json)
        return
    chosen = companies[0] if company is None else find_company(companies, company)
    tariff = tariff_on(chosen, day.date() if day else date.today())
    if group:
        tariff = _only_group(tariff, group)
    if as_json:
        say(json.dumps(tariff_json(tariff), ensure_ascii=False, indent=1))
    else:
        show_tariff(tariff)


def _list_companies(companies: Sequence[Company], as_json: bool) -> None:
    if as_json:
        say(json.dumps({"companies": list(map(company_json, companies))}, ensure_ascii=False, indent=1))
        return
    rows = []
    for company in companies:
        days = [day for decision in company.decisions if (day := decision.date_of("date"))]
        span = (value_text(min(days, default=None)), value_text(max(days, default=None)))
        sectors = ", ".join(by_sector(company.decisions))
        rows.append([company.name or "(no name was read)", str(len(company.decisions)), *span, sectors])
    say_table(["Company", "Decisions", "First", "Last", "Sectors"], rows, numeric=(1,))
    warn("Choose one with --company NAME, and a day with --on.")


def _only_group(tariff: TariffInForce, wanted: str) -> TariffInForce:
    groups = dict.fromkeys(entry.figure.group for entry in tariff.figures if entry.figure.group)
    chosen = {group for group in groups if group.replace("-", "").casefold() == wanted.replace("-", "").casefold()}
    if not chosen:
        raise RequestError(f"On {tariff.day} the tariff has no group {wanted}. It has: {', '.join(groups) or 'none'}.")
    return replace(tariff, figures=[entry for entry in tariff.figures if entry.figure.group in {"", *chosen}])
