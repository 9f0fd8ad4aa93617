"""`taryfa bill`"""

from typing import Any

import click

from extractor.calculator import Customer, Usage, bill
from extractor.cli.options.calculating import BILL_OPTIONS, NUMBER, period_from, record_from, shared_options
from extractor.cli.options.tariffs import TariffArguments
from extractor.cli.views.statement import present


@click.command("bill")
@click.argument("tariffs", nargs=-1, required=True, metavar="TARIFF...")
@shared_options(*BILL_OPTIONS)
@click.option(
    "--vat-rounding",
    type=click.Choice(["total", "line"], case_sensitive=False),
    default="total",
    help="Round VAT once on the total, the default, or on each line.",
)
@click.option("--vat", type=NUMBER, metavar="PER_CENT", help="A VAT rate in place of the law's.")
def command(tariffs: tuple[str, ...], **options: Any) -> None:
    """Work out a bill for gas, heat or electricity.

    TARIFF is a result of `taryfa extract`, or a source document. Give a tariff's changes and successors too, in
    any order, each with the day it came into use if you know it: OLD NEW@2025-01-01.

    \b
    taryfa bill tariff.json --group W-3 --from 01.01.2025 --to 28.02.2025 \\
        --m3 120 --conversion 11,254
    taryfa bill operator.pdf --group G12 --from 2026-03-01 --to 2026-03-31 \\
        --zone peak=300 --zone off_peak=500 --phases 3 --billing-period 1m \\
        --annual-kwh 9000
    """
    period, usage, customer = period_from(options), record_from(Usage, options), record_from(Customer, options)
    arguments = TariffArguments(options["golden"])
    result = bill(
        arguments.each(tariffs),
        period,
        usage,
        customer,
        distribution=arguments.each(options["distribution"]),
        vat_rounding=options["vat_rounding"],
        vat=options["vat"],
    )
    present(result, options["as_json"])
