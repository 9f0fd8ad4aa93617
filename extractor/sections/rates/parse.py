"""The parsers of rates, each for its kind of block."""

from collections.abc import Iterator

from extractor.layout.document import LooseTable, Paragraph, Table
from extractor.sections.common.context import TariffText
from extractor.sections.common.passages import Passage
from extractor.sections.common.vocabulary import any_says
from extractor.sections.rates.entering import enter_rates, qualify
from extractor.sections.rates.loose import loose_rates
from extractor.sections.rates.printed import PrintedRate
from extractor.sections.rates.qualifying import QualifiedRate
from extractor.sections.rates.sentences import paragraph_rates
from extractor.sections.rates.tables import table_rates


def parse_rates(tariff: TariffText) -> None:
    found: list[QualifiedRate] = []
    for passage in tariff.passages:
        if any_says([passage.clause.title, *passage.intro[:1]], "topic.example"):
            continue
        for rates in _printed(tariff, passage):
            found += qualify(tariff, passage, rates)
            tariff.rates_seen.update(rate.item.name for rate in rates)
    enter_rates(tariff, found)


def _printed(tariff: TariffText, passage: Passage) -> Iterator[list[PrintedRate]]:
    """The rates of each table or sentence."""
    match passage.block:
        case Table() as table:
            yield table_rates(tariff, passage, table)
        case LooseTable() as loose:
            yield loose_rates(tariff, passage, loose)
        case Paragraph() as paragraph:
            yield from paragraph_rates(tariff, passage, paragraph)
