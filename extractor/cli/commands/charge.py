"""`taryfa charge`"""

from collections.abc import Callable
from datetime import date
from decimal import Decimal
from functools import wraps
from pathlib import Path
from typing import Any

import click

from extractor import calculator
from extractor.calculator import Charge, CheckedTariff, Customer
from extractor.calculator.credits import QUALITY_PARAMETERS
from extractor.cli.options.calculating import DAY, GROUP_OPTIONS, NUMBER, period_from, record_from, shared_options
from extractor.cli.options.tariffs import TariffArguments
from extractor.cli.views.statement import present

_Tariffs = list[CheckedTariff]
_FREEZE_OPTIONS = ("protected", "frozen_fixed")


@click.group("charge")
def command() -> None:
    """Work out a fee, a penalty or a credit, without VAT.

    Each takes TARIFF... as `taryfa bill` does.
    """


def _kind(name: str) -> Callable[[Callable[..., Charge]], click.Command]:
    """A subcommand that loads its tariffs and prints the charge that the function returns."""

    def decorate(work_out: Callable[..., Charge]) -> click.Command:
        @wraps(work_out)
        def run(tariffs: tuple[str, ...], golden: Path | None, as_json: bool, **options: Any) -> None:
            present(work_out(TariffArguments(golden).each(tariffs), **options), as_json)

        with_tariffs = click.argument("tariffs", nargs=-1, required=True, metavar="TARIFF...")
        return command.command(name)(with_tariffs(shared_options("golden", "json")(run)))

    return decorate


@_kind("connection")
@click.option("--capacity", type=NUMBER, help="The connection's capacity: m³/h of gas, or kW.")
@click.option("--length", type=NUMBER, required=True, help="Its whole length, in metres.")
@click.option("--band", default="", help="The tariff's row, where it is not told by capacity: DN25, cable.")
@shared_options("area", "gas_kind")
def _connection(tariffs: _Tariffs, capacity: Decimal | None, length: Decimal, band: str, **options: Any) -> Charge:
    """The fee for a connection to the network."""
    return calculator.connection_fee(tariffs, capacity, length, record_from(Customer, options), band=band)


@_kind("service")
@click.option(
    "--item",
    "items",
    multiple=True,
    help="What is done, such as seal. Repeat it for one visit. Without it, they are listed.",
)
@click.option("--cost", type=NUMBER, help="The invoice or the meter's price that a fee comes on top of.")
@shared_options(*GROUP_OPTIONS)
def _service(tariffs: _Tariffs, items: tuple[str, ...], cost: Decimal | None, **options: Any) -> Charge:
    """The fees for services, or for resuming a supply."""
    return calculator.service_fee(tariffs, items, record_from(Customer, options), cost=cost)


@_kind("overrun")
@click.option("--excess", type=NUMBER, required=True, help="The capacity taken above what was allowed.")
@click.option("--restriction-hours", type=NUMBER, help="How long a supply limit lasted, if that was what was exceeded.")
@click.option("--quantity", type=NUMBER, help="The gas taken over that limit, where the tariff charges for it.")
@shared_options("from", "to", *GROUP_OPTIONS, *_FREEZE_OPTIONS)
def _overrun(tariffs: _Tariffs, excess: Decimal, **options: Any) -> Charge:
    """The penalty for exceeding a capacity in a billing period."""
    period, customer = period_from(options), record_from(Customer, options)
    given = {name: options[name] for name in ("restriction_hours", "quantity")}
    return calculator.overrun_charge(tariffs, period, excess, customer, **given)


@_kind("illegal-use")
@click.option("--power", type=NUMBER, help="The appliances' power in kW, which sets the flat quantity.")
@click.option("--quantity", type=NUMBER, help="kWh, or m³ in a tariff per m³, in place of the flat quantity.")
@click.option("--tampering", is_flag=True, help="The customer had a contract, and interfered with the meter.")
@click.option("--on", "day", type=DAY, help="The day on which it was found out.")
@click.option("--months", type=NUMBER, help="The billing period, where the fixed charges are multiplied too.")
@click.option(
    "--appliance",
    "appliances",
    multiple=True,
    metavar="ROW",
    help="Its row in the tariff's table, or a boiler as 24kW. Repeat it.",
)
@shared_options("reference_price", *GROUP_OPTIONS)
def _illegal_use(tariffs: _Tariffs, **options: Any) -> Charge:
    """The penalty for taking gas illegally."""
    given = {
        name: options[name]
        for name in ("power", "quantity", "reference_price", "tampering", "day", "months", "appliances")
    }
    return calculator.illegal_use_charge(tariffs, record_from(Customer, options), **given)


@_kind("service-credit")
@click.option("--item", required=True, help="Which credit, such as complaint_late. A wrong name lists them.")
@click.option("--days", type=click.IntRange(min=0), metavar="N", help="Days of delay, for a credit that is due daily.")
def _service_credit(tariffs: _Tariffs, item: str, days: int | None) -> Charge:
    """The credit for a missed standard of service."""
    return calculator.service_credit(tariffs, item, days=days)


@_kind("quality-credit")
@click.option("--parameter", type=click.Choice(QUALITY_PARAMETERS), required=True, help="What was out of its limit.")
@click.option("--measured", type=NUMBER, required=True, help="In the limit's unit; calorific in MJ/m³, dew point in K.")
@click.option("--quantity", type=NUMBER, required=True, help="The gas affected: kWh, or m³ in a tariff per m³.")
@click.option("--limit", type=NUMBER, help="In place of the tariff's limit.")
@click.option("--on", "day", type=DAY, help="The day, on which the dew point's limit depends.")
@shared_options("reference_price", *GROUP_OPTIONS)
def _quality_credit(tariffs: _Tariffs, parameter: str, measured: Decimal, quantity: Decimal, **options: Any) -> Charge:
    """The credit for gas of poor quality."""
    given = {name: options[name] for name in ("reference_price", "limit", "day")}
    return calculator.quality_credit(tariffs, parameter, measured, quantity, record_from(Customer, options), **given)


@_kind("supply-credit")
@click.option("--on", "day", type=DAY, required=True, help="The day on which the limit began.")
@click.option("--hours", type=NUMBER, required=True, help="How long it lasted.")
@click.option("--reduction", type=NUMBER, help="The capacity withheld. Without it, the supply was cut off.")
@shared_options(*GROUP_OPTIONS, *_FREEZE_OPTIONS)
def _supply_credit(tariffs: _Tariffs, day: date, hours: Decimal, reduction: Decimal | None, **options: Any) -> Charge:
    """The credit for a limited or interrupted supply."""
    return calculator.supply_credit(tariffs, day, hours, record_from(Customer, options), reduction=reduction)
