"""`taryfa compare`"""

from functools import partial
from typing import Any

import click

from extractor.calculator import Customer, Usage, compare
from extractor.calculator.comparing import Unranked
from extractor.cli.options.calculating import BILL_OPTIONS, period_from, record_from, shared_options
from extractor.cli.options.tariffs import TariffArguments
from extractor.cli.views.ranking import offers_object, show_ranking, warn_of_problems
from extractor.cli.views.statement import say_json, warn_of
from extractor.errors import RequestError


@click.command("compare")
@click.argument("tariffs", nargs=-1, required=True, metavar="TARIFF...")
@shared_options(*BILL_OPTIONS, "sector")
@click.option("--all", "with_unranked", is_flag=True, help="Also price what was not in force, and list it apart.")
def command(tariffs: tuple[str, ...], with_unranked: bool, **options: Any) -> None:
    """Price one consumption under the tariffs in force, cheapest first.

    TARIFF is a result, a folder of results or a source document. Leave out --group and give the yearly use, and each
    tariff's own group is found. --distribution is added to the tariffs that only sell.

    \b
    taryfa compare results --from 2025-01-01 --to 2025-12-31 \\
        --m3 1000 --conversion 11,2
    """
    period, usage, customer = period_from(options), record_from(Usage, options), record_from(Customer, options)
    arguments = TariffArguments(options["golden"])
    distribution = arguments.each(options["distribution"])
    given = list(arguments.all_with_rates(tariffs))
    priced = partial(compare, given, period, usage, customer, distribution=distribution, sector=options["sector"])
    everything = with_unranked or options["as_json"]
    offers = priced(ranked_only=not everything)
    if not everything and not any(offer.ranked for offer in offers):
        offers, everything = priced(), True
    warn_of_problems([offer for offer in offers if everything or offer.unranked is Unranked.NOT_PRICED])
    bills = [offer.bill for offer in offers if offer.bill]
    if not bills:
        raise RequestError("No tariff could be priced. Give what the lines above ask for, or other tariffs.")
    warn_of(warning for bill in bills for warning in bill.warnings)
    if len({bill.covers for bill in bills}) > 1:
        warn_of(["These totals do not all cover the same. Give --distribution to complete a seller's."])
    if options["as_json"]:
        say_json(offers_object(offers))
    else:
        show_ranking(offers)
