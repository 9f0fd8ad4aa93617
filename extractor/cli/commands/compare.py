"""`taryfa compare`"""

from typing import Any

import click

from extractor.calculator import Bill, Customer, Offer, Usage, compare
from extractor.cli.options.calculating import BILL_OPTIONS, period_from, record_from, shared_options
from extractor.cli.options.tariffs import TariffArguments
from extractor.cli.views.statement import as_object, groups_of, say_json, warn_of
from extractor.cli.views.terminal import say_table, warn
from extractor.errors import RequestError


@click.command("compare")
@click.argument("tariffs", nargs=-1, required=True, metavar="TARIFF...")
@shared_options(*BILL_OPTIONS)
def command(tariffs: tuple[str, ...], **options: Any) -> None:
    """Price one consumption under many tariffs, cheapest first.

    TARIFF is a result, a folder of results or a source document. Leave out --group and give the yearly use, and each
    tariff's own group is found. --distribution is added to the tariffs that only sell gas.

    \b
    taryfa compare results --from 2025-01-01 --to 2025-12-31 \\
        --m3 1000 --conversion 11,2
    """
    period, usage, customer = period_from(options), record_from(Usage, options), record_from(Customer, options)
    arguments = TariffArguments(options["golden"])
    distribution = arguments.each(options["distribution"])
    offers = compare(arguments.all_with_rates(tariffs), period, usage, customer, distribution=distribution)
    priced = [(offer, offer.bill) for offer in offers if offer.bill]
    unpriced = [offer for offer in offers if not offer.bill]
    for problem in dict.fromkeys(offer.problem for offer in unpriced):
        warn(f"Not priced: {problem}")
    if not priced:
        raise RequestError("No tariff could be priced. Give what the lines above ask for, or other tariffs.")
    warn_of(warning for _, bill in priced for warning in bill.warnings)
    if len({_covers(bill) for _, bill in priced}) > 1:
        warn_of(["These totals do not all cover the same. Give --distribution to complete a seller's."])
    if options["as_json"]:
        say_json(
            {
                "offers": [
                    {**_identity(offer), "covers": _covers(bill), "in_force": offer.in_force, **as_object(bill)}
                    for offer, bill in priced
                ],
                "not_priced": [{**_identity(offer), "problem": offer.problem} for offer in unpriced],
            }
        )
        return
    headings = ["Company", "Document", "Gas", "Group", "Covers", "Net zł", "Gross zł", "Basis", ""]
    rows = (
        [
            *_identity(offer).values(),
            groups_of(bill),
            _covers(bill),
            str(bill.net),
            str(bill.gross),
            bill.basis,
            "" if offer.in_force else "not in force",
        ]
        for offer, bill in priced
    )
    say_table(headings, rows, numeric=(5, 6))


def _identity(offer: Offer) -> dict[str, str]:
    tariff = offer.tariff
    return {"company": tariff.decision.text_of("company"), "document": tariff.name, "gas_kind": offer.gas_kind}


def _covers(bill: Bill) -> str:
    sides = ("distribution" if line.item.startswith("distribution") else "gas" for line in bill.lines)
    return " and ".join(dict.fromkeys(sides))
