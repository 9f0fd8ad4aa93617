"""The parsers of rates, each for its kind of block."""

from extractor.layout.document import LooseTable, Paragraph, Table
from extractor.sections.common.context import Tariff
from extractor.sections.common.vocabulary import any_says
from extractor.sections.rates.loose import parse_loose_rates
from extractor.sections.rates.sentences import parse_rate_paragraph
from extractor.sections.rates.tables import parse_rate_table


def parse_rates(tariff: Tariff) -> None:
    for passage in tariff.passages:
        if any_says([passage.clause.title, *passage.intro[:1]], "topic.example"):
            continue
        match passage.block:
            case Table() as table:
                parse_rate_table(tariff, passage, table)
            case LooseTable() as loose:
                parse_loose_rates(tariff, passage, loose)
            case Paragraph() as paragraph:
                parse_rate_paragraph(tariff, passage, paragraph)
