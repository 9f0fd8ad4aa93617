"""The parsers of charges, in the order in which they run."""

from extractor.sections.charges.connection import parse_connection
from extractor.sections.charges.credits_and_fees import parse_charges
from extractor.sections.charges.flat_quantities import parse_flat_quantities
from extractor.sections.charges.multipliers import parse_multipliers
from extractor.sections.charges.quality import parse_gas
from extractor.sections.common.context import Tariff
from extractor.sections.common.entries import Entry


def parse_before_rates(tariff: Tariff, entries: list[Entry]) -> None:
    """These tables hold amounts in the units of rates, so they are claimed first."""
    parse_connection(tariff)
    parse_flat_quantities(tariff, entries)


def parse_after_rates(tariff: Tariff, entries: list[Entry]) -> None:
    parse_gas(tariff, entries)
    parse_multipliers(tariff, entries)
    parse_charges(tariff, entries)
