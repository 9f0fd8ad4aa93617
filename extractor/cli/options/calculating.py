"""Option types that take Polish spellings, and the options that the calculating commands share."""

import re
from collections.abc import Callable, Mapping
from dataclasses import fields
from datetime import date
from decimal import Decimal
from pathlib import Path
from typing import Any, TypeVar

import click

from extractor.calculator import Customer, Period, Usage
from extractor.cli.views.terminal import warn
from extractor.model import Sector
from extractor.polish.dates import parse_date

_CommandT = TypeVar("_CommandT", bound=Callable[..., Any])
_RecordT = TypeVar("_RecordT", Customer, Usage)

_WHOLE = ("m3", "kwh", "zones", "readings", "annual_m3", "annual_kwh", "capacity", "quantity")  # usually whole numbers
_DOTTED_THOUSANDS = re.compile(r"[0-9]{1,3}((\.[0-9]{3}){2,}(,[0-9]+)?|\.[0-9]{3},[0-9]+)")


class _Number(click.ParamType):  # type: ignore[type-arg]  # generic only from click 8.4
    """Unlike in a document, a single point is always a decimal point: `11.254` is a conversion factor."""

    name = "number"

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Decimal:
        text = "".join(str(value).split())
        if _DOTTED_THOUSANDS.fullmatch(text):
            text = text.replace(".", "")
        if not re.fullmatch(r"[0-9]{1,13}([.,][0-9]{1,10})?", text):
            self.fail(f"{value!r} is not a number of zero or more. Write it as 11,254 or 11.254.", param, ctx)
        if param and param.name in _WHOLE and re.fullmatch(r"[1-9][0-9]{0,2}\.[0-9]{3}", text):
            warn(f"Warning: the point in {param.opts[0]} {text} is taken for a decimal point. Thousands take none.")
        return Decimal(text.replace(",", "."))


class _Day(click.ParamType):  # type: ignore[type-arg]
    name = "date"

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> date:
        day = value if isinstance(value, date) else parse_date(value)
        return day or self.fail(f"{value!r} is not a date. Write it as 2025-01-31 or 31.01.2025.", param, ctx)


NUMBER, DAY = _Number(), _Day()


def _quantities_by(
    key: Callable[[str], Any],
) -> Callable[[click.Context, click.Parameter, tuple[str, ...]], dict[Any, Decimal]]:
    """For an option that is repeated, as KEY=QUANTITY."""

    def collect(ctx: click.Context, param: click.Parameter, pairs: tuple[str, ...]) -> dict[Any, Decimal]:
        quantities = {}
        for pair in pairs:
            name, equals, quantity = pair.partition("=")
            if not equals or not name.strip() or key(name) in quantities:
                raise click.BadParameter(f"{pair!r} is not {param.metavar}, or names the same thing twice.")
            quantities[key(name)] = NUMBER.convert(quantity, param, ctx)
        return quantities

    return collect


def _zone(name: str) -> str:
    return name.strip().lower().replace("-", "_")


def _option(name: str, text: str, **settings: Any) -> Callable[[Any], Any]:
    return click.option(name, help=text, **settings)


_OPTIONS = {
    "from": click.option("--from", "first", type=DAY, required=True, help="The first day."),
    "to": click.option("--to", "last", type=DAY, required=True, help="The last day, which is included."),
    "m3": _option("--m3", "The metered volume.", type=NUMBER),
    "conversion": _option("--conversion", "kWh per m³, where the tariff is priced per kWh.", type=NUMBER),
    "kwh": _option("--kwh", "The energy, in place of --m3.", type=NUMBER),
    "calorific": _option("--calorific", "The delivered calorific value.", type=NUMBER, metavar="MJ_PER_M3"),
    "months": _option("--months", "Months of subscription and fixed rate, in place of the dates' count.", type=NUMBER),
    "group": _option("--group", "The tariff group. By default it follows from the capacity and the yearly use."),
    "area": _option("--area", "The tariff area, by name or by its suffix."),
    "gas_kind": _option("--gas-kind", "E, Lw, Ls and so on, where the tariff has several."),
    "capacity": _option(
        "--capacity", "Contracted: kWh/h of gas (m³/h in a tariff per m³), MW of heat, kW of power.", type=NUMBER
    ),
    "annual_m3": _option("--annual-m3", "The yearly use, to find the group.", type=NUMBER),
    "annual_kwh": _option("--annual-kwh", "The same in kWh.", type=NUMBER),
    "prepaid": _option("--prepaid", "Find the group for a prepaid meter.", is_flag=True),
    "e_invoice": _option("--e-invoice", "Find the group for electronic invoices.", is_flag=True),
    "meters": _option("--meters", "Metering systems, each of which pays a subscription.", type=int, metavar="N"),
    "use": _option(
        "--use",
        "The excise treatment. Households are exempt, the default, even when they heat.",
        type=click.Choice(["exempt", "heating", "engine"], case_sensitive=False),
    ),
    "protected": _option("--protected", "Apply the freeze of 2023 and 2024 on the days it covers.", is_flag=True),
    "frozen_subscription": _option("--frozen-subscription", "The subscription of 1 January 2022.", type=NUMBER),
    "frozen_fixed": _option("--frozen-fixed", "The fixed or capacity rate of 2022, if not printed.", type=NUMBER),
    "frozen_variable": _option("--frozen-variable", "The variable rate of 2022, if not printed.", type=NUMBER),
    "reading": click.option(
        "--reading",
        "readings",
        multiple=True,
        metavar="DAY=QUANTITY",
        callback=_quantities_by(lambda day: DAY.convert(day, None, None)),
        help="How much of the quantity was used before the day of a change, in place of a share by days.",
    ),
    "pressure": _option("--pressure", "The gas's pressure, to find the group.", type=NUMBER, metavar="MPA"),
    "point": _option(
        "--point", "Of a transmission network, where a group has both.", type=click.Choice(["entry", "exit"])
    ),
    "packages": _option("--packages", "Storage: the packages ordered.", type=NUMBER),
    "volume_mwh": _option("--volume-mwh", "Storage: the working volume.", type=NUMBER),
    "injection_mwh_h": _option("--injection-mwh-h", "Storage: the injection capacity.", type=NUMBER),
    "withdrawal_mwh_h": _option("--withdrawal-mwh-h", "Storage: the withdrawal capacity.", type=NUMBER),
    "reloaded_mwh": _option("--reloaded-mwh", "A terminal: the LNG loaded onto lorries.", type=NUMBER),
    "gj": _option("--gj", "Heat: the heat taken.", type=NUMBER),
    "carrier_m3": _option("--carrier-m3", "Heat: the carrier taken.", type=NUMBER),
    "zone": click.option(
        "--zone",
        "zones",
        multiple=True,
        metavar="ZONE=KWH",
        callback=_quantities_by(_zone),
        help="Electricity: the energy in one zone, as peak=300. Give it once for each.",
    ),
    "phases": _option("--phases", "Electricity: the meter's phases.", type=int, metavar="1|3"),
    "billing_period": _option(
        "--billing-period", "Electricity: how often it is billed, as 2m or 10d.", metavar="PERIOD"
    ),
    "remote_reading": _option("--remote-reading", "Electricity: the meter is read remotely.", is_flag=True),
    "variant": _option(
        "--variant", "Electricity: which of a group's two rates, in printed order.", type=int, metavar="1|2"
    ),
    "capacity_fee_kwh": _option(
        "--capacity-fee-kwh", "Electricity: what a business used in the fee's hours.", type=NUMBER
    ),
    "sector": _option(
        "--sector",
        "Whose tariffs count, if the request does not show it.",
        type=click.Choice([each.value for each in Sector]),
    ),
    "distribution": _option(
        "--distribution", "The network operator's tariff. Repeat it for a change.", multiple=True, metavar="TARIFF"
    ),
    "distribution_group": _option("--distribution-group", "The group in the operator's tariff."),
    "reference_price": _option(
        "--reference-price", "The company's published price: gr/kWh, or zł/m³ in a tariff per m³.", type=NUMBER
    ),
    "golden": _option("--golden", "A folder of golden files.", type=click.Path(path_type=Path), metavar="DIR"),
    "json": click.option("--json", "as_json", is_flag=True, help="Print one JSON object."),
}

GROUP_OPTIONS = ("group", "area", "gas_kind", "capacity", "annual_m3", "annual_kwh", "pressure", "point")
BILL_OPTIONS = (
    *("from", "to", "m3", "conversion", "kwh", *GROUP_OPTIONS, "prepaid", "e_invoice", "use", "calorific", "months"),
    *("meters", "protected", "frozen_subscription", "frozen_fixed", "frozen_variable", "reading"),
    *("packages", "volume_mwh", "injection_mwh_h", "withdrawal_mwh_h", "reloaded_mwh", "gj", "carrier_m3"),
    *("zone", "phases", "billing_period", "remote_reading", "variant", "capacity_fee_kwh"),
    *("distribution", "distribution_group", "golden", "json"),
)


def shared_options(*names: str) -> Callable[[_CommandT], _CommandT]:
    def decorate(command: _CommandT) -> _CommandT:
        for name in reversed(names):
            command = _OPTIONS[name](command)
        return command

    return decorate


def record_from(record: type[_RecordT], options: Mapping[str, Any]) -> _RecordT:
    """Each field of a request has an option of the same name."""
    return record(
        **{field.name: options[field.name] for field in fields(record) if options.get(field.name) is not None}
    )


def period_from(options: Mapping[str, Any]) -> Period:
    return Period(options["first"], options["last"])
