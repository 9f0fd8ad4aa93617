"""The quantities of gas or electricity that illegal use is charged for."""

import re

from extractor.layout.document import LooseTable, Table
from extractor.layout.shapes import is_range
from extractor.layout.span import Span
from extractor.layout.tables.loose import band_length, split_label
from extractor.model import FigureKey, Section, Sector, Unit
from extractor.polish.bounds import find_bounds
from extractor.polish.measures import HOUR, find_measures
from extractor.polish.units import find_units
from extractor.sections.charges.connection.bands import FORMULA, without_unit
from extractor.sections.charges.entering import as_description, band_qualifier, enter_rule, numbered
from extractor.sections.common.amounts import Amount, amounts_in
from extractor.sections.common.context import TariffText
from extractor.sections.common.entries import Entry
from extractor.sections.common.ledger import Claim
from extractor.sections.common.nearby import last_words, words_after
from extractor.sections.common.passages import Passage, Spot, spots_of
from extractor.sections.common.scope import gas_kind_of
from extractor.sections.common.vocabulary import any_says, locate, named_in, says
from extractor.sections.rates.cell_groups import groups_at

_FLAT = FigureKey(section=Section.ILLEGAL_USE, item="flat_quantity")
_APPLIANCE = FigureKey(section=Section.ILLEGAL_USE, item="appliance_quantity")
_BY_CAPACITY = FigureKey(section=Section.ILLEGAL_USE, item="flat_by_capacity")
_PER_KW = {Unit.KWH: Unit.KWH_PER_KW, Unit.M3: Unit.M3_PER_KW}
_QUANTITY_UNITS = (*_PER_KW, *_PER_KW.values(), Unit.M3_PER_DAY)
_MAY_HOLD_QUANTITY = re.compile(r"[0-9] ?(?:kwh|m[3³])")
_WORDS_OF_RATE = 6  # as in `energii elektrycznej za każdy 1 A`
_LONGEST_QUANTITY = 30  # characters in its cell


def parse_flat_quantities(tariff: TariffText, entries: list[Entry]) -> None:
    illegal_use = [entry for entry in entries if _may_set_quantity(entry) and entry.topic == "illegal_use"]
    if tariff.sector is Sector.ELECTRICITY:
        for entry in illegal_use:
            _parse_electricity(tariff, entry)
    if tariff.sector is not Sector.GAS:
        return
    for passage in tariff.passages:
        block = passage.block
        if isinstance(block, Table) and passage.topic == "illegal_use":
            parents = {entry.cells[-1][0]: entry.parent for entry in entries if entry.passage is passage}
            for spot in spots_of(block):
                _parse_cell(tariff, passage, block, spot, parents.get(spot.row.cells[-1].span, Span()))
        elif isinstance(block, LooseTable) and passage.topic == "illegal_use":
            _parse_loose(tariff, passage, block)
    for entry in illegal_use:
        _parse_sentence(tariff, entry)
        _parse_by_capacity(tariff, entry)
    for entry in illegal_use:
        _enter_lost_per_kw(tariff, entry)


def _may_set_quantity(entry: Entry) -> bool:
    text = entry.text
    return bool(_MAY_HOLD_QUANTITY.search(text.folded)) or says(text, "flat_quantity.hours", "flat_quantity.each_kw")


def _quantity_unit(spans: list[Span]) -> Unit | None:
    units = (mention.unit for span in spans for mention in find_units(span.text))
    return next((unit for unit in units if unit in _QUANTITY_UNITS), None)


def _parse_cell(tariff: TariffText, passage: Passage, table: Table, spot: Spot, parent: Span) -> None:
    span = spot.cell.span
    unit = _quantity_unit([span, *spot.headings, *(s for s in spot.labels if says(s, "flat_quantity.flat"))])
    if unit in _PER_KW and (formula := FORMULA.fullmatch(span.folded)) and formula["capacity_offset"]:
        _enter_formula(tariff, passage, spot, formula, unit)
        return
    number = _quantity_in(span)
    if not (unit and number and spot.labels and spot.column):
        return
    key = _FLAT.model_copy(update={"gas_kind": gas_kind_of([*spot.headings, *spot.row.bands])})
    label = spot.labels[-1]
    groups = groups_at(tariff.groups, table, spot)
    if says(table.heading, "flat_quantity.appliance"):
        name = as_description(parent, spot.labels[0])
        keys = [key.model_copy(update={"item": "appliance_quantity", "qualifier": str(spot.number)})]
    elif says(label, "flat_quantity.each_kw"):
        name, unit, keys = label.text, _PER_KW.get(unit, unit), [_per_kw_key(key, label)]
    elif groups:
        name, keys = "", [key.model_copy(update={"group": group}) for group in groups.symbols]
    elif find_bounds(label.text):
        name, keys = label.text, [key.model_copy(update={"qualifier": band_qualifier(label)})]
    else:
        return
    tariff.ledger.dismiss(spot.labels[0] if keys[0].item == "appliance_quantity" else label)
    for each in keys:
        tariff.ledger.add_amount(
            Claim(each, number, passage.clause, unit, [groups.span] if groups else [], description=name)
        )


def _quantity_in(cell: Span) -> Span:
    if len(cell.text) >= _LONGEST_QUANTITY or is_range(cell.text):
        return Span()
    return without_unit(cell) if any(amount.start == 0 for amount in amounts_in(cell)) else Span()


def _enter_formula(tariff: TariffText, passage: Passage, spot: Spot, formula: re.Match[str], unit: Unit) -> None:
    """`15 000 + 200 × (c − 100)` is the quantity at 100 kW, and one for each further kW."""
    cell = spot.cell.span
    base, per_kw, power = (cell.cut(*formula.span(part)) for part in ("lump_sum", "per_capacity", "capacity_offset"))
    key = _FLAT.model_copy(
        update={"qualifier": band_qualifier(power), "gas_kind": gas_kind_of([*spot.headings, *spot.row.bands])}
    )
    tariff.ledger.dismiss(Span.join([cell, *spot.labels[-1:]]))
    tariff.ledger.add_amount(Claim(key, base, passage.clause, unit, [power]))
    key = key.model_copy(update={"item": "flat_quantity_per_kw"})
    tariff.ledger.add_amount(Claim(key, per_kw, passage.clause, _PER_KW[unit], [power]))


def _per_kw_key(key: FigureKey, label: Span) -> FigureKey:
    """A quantity for each kW may count only those above some power."""
    above = [label.text[bound.start : bound.end] for bound in find_bounds(label.text) if not bound.upper]
    return key.model_copy(update={"item": "flat_quantity_per_kw", "qualifier": above[0]}) if above else key


def _parse_loose(tariff: TariffText, passage: Passage, table: LooseTable) -> None:
    around = [table.heading, *passage.intro[:1]]
    if not any_says(around, "flat_quantity.flat"):
        return
    unit = _quantity_unit(around) or (None if tariff.mentions_kwh else Unit.M3)
    doubt = "" if unit else "its unit could not be read"
    for row in table.rows:
        length = band_length(row.span)
        label, rest = (row.span.cut(0, length), row.span.cut(length)) if length else split_label(row.span)
        groups = None if length else tariff.groups.in_cell(label)
        tariff.ledger.dismiss(label)
        for group in groups.symbols if groups else [""]:
            key = _FLAT.model_copy(update={"group": group, "qualifier": "" if groups else band_qualifier(label)})
            tariff.ledger.add_amount(Claim(key, rest, passage.clause, unit or Unit.NONE, doubt=doubt))


def _parse_sentence(tariff: TariffText, entry: Entry) -> None:
    text = entry.text
    if not any_says([text, *entry.passage.intro[:1]], "flat_quantity.flat", "flat_quantity.each_kw"):
        return
    mentions = tariff.groups.in_text(text, in_label=True)
    bounds = find_bounds(text.text)
    starts_of_bounds = {bound.start for bound in bounds}
    amounts = [amount for amount in amounts_in(text) if _is_quantity(amount, starts_of_bounds)]
    for index, amount in enumerate(amounts):
        if tariff.ledger.is_claimed(amount.number) or amount.unit is None:
            continue
        unit = _PER_KW.get(amount.unit, amount.unit) if says(text, "flat_quantity.each_kw") else amount.unit
        if len(mentions) == len(amounts):
            keys = [_FLAT.model_copy(update={"group": group}) for group in mentions[index].symbols]
        elif unit in _PER_KW and bounds and len(amounts) == 1:
            keys = [_FLAT.model_copy(update={"qualifier": band_qualifier(text)})]
        elif unit in _PER_KW and any_says([text, entry.introduction], "flat_quantity.appliance"):
            _enter_appliance(tariff, entry, amount, text.cut(amounts[index - 1].end if index else 0, amount.start))
            continue
        else:
            keys = [_FLAT]
        for key in keys:
            tariff.ledger.add_amount(Claim(key, amount.number, entry.passage.clause, unit))


def _enter_appliance(tariff: TariffText, entry: Entry, amount: Amount, name: Span) -> None:
    """They are numbered as a table's rows would be."""
    earlier = sum(figure.item == _APPLIANCE.item for figure in tariff.ledger.figures.values())
    key = _APPLIANCE.model_copy(update={"qualifier": str(earlier + 1)})
    unit = amount.unit or Unit.NONE
    tariff.ledger.add_amount(Claim(key, amount.number, entry.passage.clause, unit, description=as_description(name)))


def _is_quantity(amount: Amount, starts_of_bounds: set[int]) -> bool:
    return amount.unit in _PER_KW.values() or (amount.unit in _PER_KW and amount.start not in starts_of_bounds)


def _parse_by_capacity(tariff: TariffText, entry: Entry) -> None:
    """The quantity may be the capacity times some hours."""
    text = entry.text
    if not says(text, "flat_quantity.by_capacity"):
        return
    hours = [text.cut(found.start, found.end) for found in find_measures(text.text) if found.unit is HOUR]
    kinds = ["hours"] if len(hours) == 1 else named_in(text, "flat_hours")
    is_for_others = says(text, "payers.others")
    mentions = [] if is_for_others else tariff.groups.in_text(text, in_label=True)
    if entry.cells and (in_label := tariff.groups.in_cell(entry.cells[0][0])):
        mentions = [in_label]
    for group in [symbol for mention in mentions for symbol in mention.symbols] or [""] if kinds else ():
        key = _BY_CAPACITY.model_copy(update={"group": group})
        enter_rule(tariff, entry.passage, key, text, "flat_quantity.hours", kinds[0])
        if kinds == ["hours"]:
            key = key.model_copy(update={"item": "flat_hours"})
            tariff.ledger.add_amount(Claim(key, hours[0], entry.passage.clause, HOUR))


def _enter_lost_per_kw(tariff: TariffText, entry: Entry) -> None:
    """Under bands of power, "for each kW above …" is a last row even where its quantity cannot be read."""
    place = locate(entry.text, "flat_quantity.each_kw")
    if place is None:
        return
    stated = [figure for figure in tariff.ledger.figures.values() if figure.item.startswith(_FLAT.item)]
    bands = [figure for figure in stated if figure.qualifier.isdigit() and figure.unit in _PER_KW]
    if bands and len(bands) == len(stated):
        top = max(bands, key=lambda figure: int(figure.qualifier))
        key = FigureKey(section=Section.ILLEGAL_USE, item="flat_quantity_per_kw", qualifier=top.qualifier)
        tariff.ledger.add(Claim(key, entry.text.cut(place[0]), entry.passage.clause, _PER_KW[top.unit]), None)


def _parse_electricity(tariff: TariffText, entry: Entry) -> None:
    """A quantity for a kind of meter, or for each ampere of its fuse."""
    for amount in amounts_in(entry.text):
        if amount.unit is Unit.KWH:
            unit = Unit("kWh/A") if _is_per_ampere(entry, amount) else Unit.KWH
            key = numbered(tariff, _FLAT, amount.number, each_apart=True)
            description = as_description(entry.text.cut(0, amount.start))
            tariff.ledger.add_amount(Claim(key, amount.number, entry.passage.clause, unit, description=description))


def _is_per_ampere(entry: Entry, amount: Amount) -> bool:
    """In a table that has lost its rules, a row's first line may stand above its letter, and end the row before."""
    if entry.cells:
        return says(entry.text, "flat_quantity.each_ampere")
    before = entry.text.cut(0, amount.start) or last_words(entry.passage.previous, _WORDS_OF_RATE)
    return any_says([before, words_after(entry.text, amount.end, _WORDS_OF_RATE)], "flat_quantity.each_ampere")
