"""The network's pressure, which a band row or an introduction states once for many groups."""

from collections.abc import Collection, Iterator

from extractor.layout.document import LooseTable, Paragraph, Table
from extractor.layout.span import Span
from extractor.layout.tables.loose import split_label
from extractor.sections.common.context import TariffText
from extractor.sections.common.mentions import Mention
from extractor.sections.common.passages import spots_of
from extractor.sections.common.vocabulary import says
from extractor.sections.groups.criteria import CHARGE_TOPICS, GroupPlace, is_elsewhere, pressure_range
from extractor.sections.groups.symbols import worded_cells
from extractor.sections.rates.cell_groups import group_column, groups_at

# Groups, the words that may state their pressure, and those that may name their gas and area.
_Listed = tuple[Mention | None, list[Span], list[Span]]


def parse_shared_pressure(tariff: TariffText) -> None:
    """The first table that gives a group a pressure defines it. The table of rates may only repeat it."""
    bounded = {figure.group for figure in tariff.ledger.figures.values() if figure.item.startswith("pressure_")}
    for passage in tariff.passages:
        if isinstance(passage.block, Paragraph) or is_elsewhere(passage, *CHARGE_TOPICS):
            continue
        intro = passage.intro[:1] if says(passage.own_text, "group.capacity", "group.annual") else []
        bands = dict.fromkeys(band for row in passage.block.rows for band in row.bands)
        if not any(map(pressure_range, (*bands, passage.own_text, *intro))):
            continue
        newly_bounded: set[str] = set()
        for groups, above, context in _listed(tariff, passage.block):
            # A band that names another network ends what was said of the one before.
            stated = next((s for s in (*above, *intro) if pressure_range(s) or _names_network(s, bands)), None)
            if groups is None or stated is None or not pressure_range(stated):
                continue
            if bounded.isdisjoint(groups.symbols):
                GroupPlace(tariff, passage, groups, [*context, *passage.intro[:2]]).add_pressure(stated)
                newly_bounded.update(groups.symbols)
            else:
                for bound, _ in pressure_range(stated):
                    tariff.ledger.dismiss(stated.cut(bound.start, bound.end))
        bounded |= newly_bounded


def _names_network(span: Span, bands: Collection[Span]) -> bool:
    return span in bands and says(span, "group.network")


def _listed(tariff: TariffText, table: Table | LooseTable) -> Iterator[_Listed]:
    if isinstance(table, LooseTable):
        for row in table.rows:
            label, _ = split_label(row.span)
            above = [*row.bands, *table.heading_lines[-1:]]
            yield tariff.groups.in_cell(label) if label else None, above, [*row.bands, table.heading]
        return
    column = group_column(table)
    for spot in spots_of(table):
        if column in (None, spot.column):
            bands = [*spot.row.bands, *spot.row.earlier_bands]
            context = [*worded_cells(spot.row, column), *bands]
            yield groups_at(tariff.groups, table, spot), [*bands, *spot.headings], context
