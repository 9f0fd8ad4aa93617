"""The quantities of gas that illegal use is charged for."""

import re

from extractor.layout.document import LooseTable, Table
from extractor.layout.shapes import is_range
from extractor.layout.span import Span
from extractor.layout.tables.loose import band_length, split_label
from extractor.model import FigureKey, Section, Unit, value_text
from extractor.polish.bounds import find_bounds
from extractor.polish.numbers import looks_numeric, parse_amount
from extractor.polish.units import find_units
from extractor.sections.common.amounts import amounts_in
from extractor.sections.common.context import Tariff
from extractor.sections.common.entries import Entry
from extractor.sections.common.ledger import Claim
from extractor.sections.common.passages import Passage, Spot, spots_of
from extractor.sections.common.scope import gas_kind_of
from extractor.sections.common.vocabulary import any_says, says
from extractor.sections.rates.cell_groups import groups_at

_PER_KW = {Unit.KWH: Unit.KWH_PER_KW, Unit.M3: Unit.M3_PER_KW}


def parse_flat_quantities(tariff: Tariff, entries: list[Entry]) -> None:
    for passage in tariff.passages:
        block = passage.block
        if isinstance(block, Table) and passage.topic == "illegal_use":
            for spot in spots_of(block):
                _parse_cell(tariff, passage, block, spot)
        elif isinstance(block, LooseTable) and passage.topic == "illegal_use":
            _parse_loose(tariff, passage, block)
    for entry in entries:
        if re.search(r"[0-9] ?(?:kwh|m[3³])", entry.text.folded) and entry.topic == "illegal_use":
            _parse_sentence(tariff, entry)


def band_qualifier(label: Span) -> str:
    """The band's upper end, or `inf`."""
    uppers = [label.text[bound.start : bound.end] for bound in find_bounds(label.text) if bound.upper]
    if not uppers and looks_numeric(label.text):
        uppers = [label.text]
    return value_text(parse_amount(re.sub(r"\.(?=[0-9]{3})", "", uppers[-1]))) if uppers else "inf"


def _quantity_unit(spans: list[Span]) -> Unit | None:
    allowed = (Unit.KWH, Unit.M3, Unit.M3_PER_DAY, *_PER_KW.values())
    return next((mention.unit for span in spans for mention in find_units(span.text) if mention.unit in allowed), None)


def _parse_cell(tariff: Tariff, passage: Passage, table: Table, spot: Spot) -> None:
    span = spot.cell.span
    unit = _quantity_unit(
        [span, *spot.headings, *(label for label in spot.labels if says(label, "flat_quantity.flat"))]
    )
    amounts = amounts_in(span)
    if not (
        unit and spot.labels and spot.column and amounts and amounts[0].start == 0 and len(span.text) < 30
    ) or is_range(span.text):
        return
    key = FigureKey(
        section=Section.ILLEGAL_USE, item="flat_quantity", gas_kind=gas_kind_of([*spot.headings, *spot.row.bands])
    )
    label = spot.labels[-1]
    groups = groups_at(tariff.groups, table, spot)
    if says(table.heading, "flat_quantity.appliance"):
        name = spot.labels[0].text
        keys = [key.model_copy(update={"item": "appliance_quantity", "qualifier": str(spot.number)})]
    elif says(label, "flat_quantity.each_kw"):
        name, unit = label.text, _PER_KW.get(unit, unit)
        above = [label.text[bound.start : bound.end] for bound in find_bounds(label.text) if not bound.upper]
        keys = [key.model_copy(update={"item": "flat_quantity_per_kw", "qualifier": above[0]}) if above else key]
    elif groups:
        name, keys = "", [key.model_copy(update={"group": group}) for group in groups.symbols]
    elif find_bounds(label.text):
        name, keys = label.text, [key.model_copy(update={"qualifier": band_qualifier(label)})]
    else:
        return
    for each in keys:
        tariff.ledger.add_amount(
            Claim(each, amounts[0].number, passage.clause, unit, [groups.span] if groups else [], description=name)
        )


def _parse_loose(tariff: Tariff, passage: Passage, table: LooseTable) -> None:
    unit = _quantity_unit([table.heading, *passage.intro[:1]])
    if unit is None and not tariff.mentions_kwh:
        unit = Unit.M3
    if not any_says([table.heading, *passage.intro[:1]], "flat_quantity.flat"):
        return
    for row in table.rows:
        length = band_length(row.span)
        label, rest = (row.span.cut(0, length), row.span.cut(length)) if length else split_label(row.span)
        groups = None if length else tariff.groups.in_cell(label)
        for group in groups.symbols if groups else [""]:
            key = FigureKey(
                section=Section.ILLEGAL_USE,
                item="flat_quantity",
                group=group,
                qualifier="" if groups else band_qualifier(label),
            )
            doubt = "" if unit else "its unit could not be read"
            tariff.ledger.add_amount(Claim(key, rest, passage.clause, unit or Unit.NONE, doubt=doubt))


def _parse_sentence(tariff: Tariff, entry: Entry) -> None:
    text = entry.text
    if not any_says([text, *entry.passage.intro[:1]], "flat_quantity.flat", "flat_quantity.each_kw"):
        return
    mentions = tariff.groups.in_text(text, in_label=True)
    bounds = find_bounds(text.text)
    amounts = [
        a
        for a in amounts_in(text)
        if a.unit in _PER_KW.values() or (a.unit in _PER_KW and all(b.start != a.start for b in bounds))
    ]
    for index, amount in enumerate(amounts):
        if tariff.ledger.is_claimed(amount.number) or amount.unit is None:
            continue
        key = FigureKey(section=Section.ILLEGAL_USE, item="flat_quantity")
        unit = _PER_KW.get(amount.unit, amount.unit) if says(text, "flat_quantity.each_kw") else amount.unit
        if len(mentions) == len(amounts):
            keys = [key.model_copy(update={"group": group}) for group in mentions[index].symbols]
        elif unit in _PER_KW and bounds and len(amounts) == 1:
            keys = [key.model_copy(update={"qualifier": band_qualifier(text)})]
        else:
            keys = [key]
        for each in keys:
            tariff.ledger.add_amount(Claim(each, amount.number, entry.passage.clause, unit))
