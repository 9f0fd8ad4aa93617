"""The parsers of connection fees, by sector."""

from extractor.model import Sector
from extractor.sections.charges.connection.by_capacity import parse_by_capacity
from extractor.sections.charges.connection.by_diameter import parse_by_diameter
from extractor.sections.charges.connection.by_power import parse_by_power
from extractor.sections.charges.connection.terms import parse_terms
from extractor.sections.common.context import TariffText
from extractor.sections.common.entries import Entry

_PARSERS = {Sector.GAS: parse_by_capacity, Sector.HEAT: parse_by_diameter, Sector.ELECTRICITY: parse_by_power}


def parse_connection(tariff: TariffText, entries: list[Entry]) -> None:
    _PARSERS[tariff.sector](tariff)
    if tariff.sector is not Sector.HEAT:
        parse_terms(tariff, entries)
