"""Whom a tariff sells gas to, where that is not everyone."""

from extractor.model import FigureKey, Section
from extractor.sections.charges.entering import enter_rule, is_stated
from extractor.sections.common.context import TariffText
from extractor.sections.common.entries import Entry
from extractor.sections.common.vocabulary import any_says, says

_CUSTOMERS = FigureKey(section=Section.GAS, item="customers")


def parse_customers(tariff: TariffText, entries: list[Entry]) -> None:
    if not is_stated(tariff, Section.RATE, "gas_price"):
        return
    scopes = [
        entry
        for entry in entries
        if says(entry.text, "customers.protected", "customers.households")
        and any_says([entry.text, entry.introduction], "customers.scope")
        and not says(entry.text, "customers.not_only")
    ]
    for kind in ("protected", "households"):  # the first includes the second
        for entry in scopes:
            enter_rule(tariff, entry.passage, _CUSTOMERS, entry.text, f"customers.{kind}", kind)
