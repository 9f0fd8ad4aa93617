"""Learning which groups a tariff defines."""

from collections.abc import Sequence

from extractor.layout.document import LooseTable, Paragraph, Row
from extractor.layout.shapes import is_value
from extractor.layout.span import Span
from extractor.layout.tables.loose import split_label
from extractor.model import Sector
from extractor.polish.bounds import find_bounds
from extractor.sections.common.context import TariffText
from extractor.sections.common.mentions import MOST_GROUPS, Mention
from extractor.sections.common.passages import Passage
from extractor.sections.common.scope import gas_kind_of
from extractor.sections.common.vocabulary import says
from extractor.sections.groups.criteria import defines_groups, groups_in, is_elsewhere
from extractor.sections.groups.definitions import definitions_of
from extractor.sections.rates.cell_groups import group_columns, group_headings


def learn_symbols(tariff: TariffText) -> None:
    """Symbols come first, since ranges and damaged symbols are read against them."""
    for passage in tariff.passages:
        for text in passage.texts:
            tariff.groups.note_spellings(text)
    if tariff.sector is not Sector.GAS:
        for definition in definitions_of(tariff):
            _register(tariff, definition.groups, "")
    for passage in tariff.passages:
        labels = labels_of(tariff, passage)
        for mention, context in labels if labels and not is_elsewhere(passage, "connection") else ():
            _register(tariff, mention, gas_kind_of([*context, *passage.intro[:2]]))


def _register(tariff: TariffText, mention: Mention, gas_kind: str) -> None:
    known = tariff.groups.known
    for symbol in mention.symbols:
        if not known.get(symbol) and len(known) < MOST_GROUPS:
            known[symbol] = gas_kind if tariff.sector is Sector.GAS else ""


def labels_of(tariff: TariffText, passage: Passage) -> list[tuple[Mention, Sequence[Span]]]:
    """The groups that a passage lists, each with the words that may name its gas."""
    block = passage.block
    labels: list[tuple[Span, list[Span]]]
    if isinstance(block, Paragraph):
        mentions = groups_in(tariff, block.span)
        return [(mention, [block.span]) for mention in mentions] if mentions and _sets_criteria(passage) else []
    if isinstance(block, LooseTable):
        labels = [(split_label(row.span)[0], [*row.bands, block.heading]) for row in block.rows]
    elif columns := group_columns(block):
        labels = [(row.cells[c].span, [*worded_cells(row, c), *row.bands]) for c in columns for row in block.rows]
    else:
        labels = [(span, []) for span in group_headings(block)]
    return [(mention, context) for span, context in labels if span and (mention := tariff.groups.in_cell(span))]


def _sets_criteria(passage: Passage) -> bool:
    text = passage.own_text
    return defines_groups(passage) and (bool(find_bounds(text.text)) or says(text, "group.prepaid"))


def worded_cells(row: Row, group_column: int | None) -> list[Span]:
    spans = (cell.merged().span for column, cell in enumerate(row.cells) if column != group_column)
    return [span for span in spans if not is_value(span.text)]
