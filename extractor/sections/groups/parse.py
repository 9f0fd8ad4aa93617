"""The parsers of groups, in the order in which they run."""

from extractor.layout.document import LooseTable, Paragraph, Table
from extractor.model import Sector
from extractor.sections.common.context import TariffText
from extractor.sections.common.vocabulary import says
from extractor.sections.groups.criteria import is_elsewhere
from extractor.sections.groups.definitions import parse_definitions
from extractor.sections.groups.loose import parse_loose_table
from extractor.sections.groups.pressure import parse_shared_pressure
from extractor.sections.groups.sentences import parse_common_capacity, parse_sentences
from extractor.sections.groups.shared_bounds import settle_shared_bounds
from extractor.sections.groups.symbols import labels_of
from extractor.sections.groups.tables import parse_table
from extractor.sections.groups.zones import parse_zone_hours


def parse_group_criteria(tariff: TariffText) -> None:
    if tariff.sector is Sector.GAS:
        _parse_gas_groups(tariff)
    else:
        parse_definitions(tariff)
    if tariff.sector is Sector.ELECTRICITY:
        parse_zone_hours(tariff)


def _parse_gas_groups(tariff: TariffText) -> None:
    for passage in tariff.passages:
        if isinstance(passage.block, Paragraph) or is_elsewhere(passage, "illegal_use", "connection"):
            continue
        if isinstance(passage.block, Table):
            parse_table(tariff, passage, passage.block)
        elif isinstance(passage.block, LooseTable):
            parse_loose_table(tariff, passage, passage.block)
    parse_sentences(tariff, _tabled_groups(tariff))
    if not any(item.startswith("capacity_") for item in tariff.ledger.items):
        parse_common_capacity(tariff)
    parse_shared_pressure(tariff)
    settle_shared_bounds(tariff.ledger)


def _tabled_groups(tariff: TariffText) -> set[str]:
    """A table of bounds has the last word on each group that it lists, also where its cells are blank."""
    tabled = {figure.group for figure in tariff.ledger.figures.values() if figure.item.endswith(("_min", "_max"))}
    for passage in tariff.passages:
        if not isinstance(passage.block, Paragraph) and says(passage.own_text, "group.capacity", "group.annual"):
            tabled.update(symbol for mention, _ in labels_of(tariff, passage) for symbol in mention.symbols)
    return tabled
