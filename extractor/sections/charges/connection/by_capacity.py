"""Gas connections: a lump sum for each band of capacity, and a rate for each further metre."""

import re
from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise

from extractor.layout.document import LooseTable, Paragraph, Table
from extractor.layout.shapes import is_blank_mark, is_range
from extractor.layout.span import Span
from extractor.layout.tables.loose import band_length
from extractor.model import Section, Unit
from extractor.polish.bounds import find_bounds
from extractor.polish.numbers import looks_numeric, parse_amount
from extractor.polish.units import find_units
from extractor.sections.charges.connection.bands import (
    CAPACITY_UNITS,
    FORMULA,
    Band,
    band_in,
    capacity_unit,
    without_unit,
)
from extractor.sections.charges.connection.terms import is_about_connection
from extractor.sections.common.amounts import Amount, amounts_in
from extractor.sections.common.context import TariffText
from extractor.sections.common.nearby import first_words, last_words
from extractor.sections.common.passages import Passage, Spot, sentences, spots_of
from extractor.sections.common.scope import gas_kind_of
from extractor.sections.common.vocabulary import any_says, locate, says
from extractor.sections.rates.meaning import is_gross
from extractor.sections.rates.stated_units import stated_unit
from extractor.sections.rates.twins import are_twins, pair_up

_MAY_HOLD_FEE = re.compile(r"[0-9](?:,-)? ?(?:z|pln|\+)")
_LOOSE_CELL = re.compile(rf"{FORMULA.pattern}|[0-9] [0-9]{{3}}(?:,[0-9]{{2}})?(?= |$)|\S+")
_LENGTH_OR_DIAMETER = re.compile(r"[0-9] ?m[mb]?\b(?![3³/])")
_PHRASE_END = re.compile(r"[,;+]|$")
_DIGIT = re.compile("[0-9]")
_GROSS_ONLY = "it is printed with VAT only"
_MOST_WORDS_BETWEEN_TWINS = 3


def parse_by_capacity(tariff: TariffText) -> None:
    for passage in tariff.passages:
        block = passage.block
        if isinstance(block, Table) and passage.topic == "connection":
            for spot in spots_of(block):
                _parse_cell(tariff, passage, block, spot)
        elif isinstance(block, LooseTable) and passage.topic == "connection":
            _parse_loose(tariff, passage, block)
    tabled = {figure.item for figure in tariff.ledger.figures.values() if figure.section is Section.CONNECTION}
    for passage in tariff.passages:
        text = passage.own_text
        if isinstance(passage.block, Paragraph) and _MAY_HOLD_FEE.search(text.folded) and is_about_connection(passage):
            for before, sentence in pairwise([Span(), *sentences(text)]):
                if not says(sentence, "connection.discount"):
                    _parse_sentence(tariff, passage, sentence, [before, *passage.intro[:1]], tabled)


def _parse_cell(tariff: TariffText, passage: Passage, table: Table, spot: Spot) -> None:
    cell = spot.cell.merged()
    span = cell.span
    if not _holds_fee(span):
        return
    near = tariff.legend.explain([*spot.headings, *(label for label in spot.labels if not is_range(label.text))])
    has_formulas = _has_formulas(table, spot.column)
    item = _item(span, near) or ("lump_sum" if has_formulas else None)
    if item is None:
        return
    if is_gross(spot.headings):
        tariff.ledger.dismiss(span)
        return
    label = _band_label(table, spot)
    unit = capacity_unit([label, table.heading, table.rows[0].cells[0].span])
    doubt = "the cell may be merged with other rows" if cell.doubtful else ""
    band = Band(tariff, passage, label, unit, gas_kind_of([*spot.headings, *spot.row.bands]), doubt)
    if item == "lump_sum":
        band.add_lump_sum(span, among_formulas=has_formulas)
    else:
        band.add(item, without_unit(span))
    if item == "per_capacity" and (offset := _offset(near, table.heading, label)):
        band.add("capacity_offset", offset)


def _holds_fee(cell: Span) -> bool:
    if not cell or is_blank_mark(cell.text) or is_range(cell.text):
        return False
    return cell.text[0].isdigit() or looks_numeric(cell.text)


def _offset(near: Sequence[Span], heading: Span, label: Span) -> Span:
    """A rate for each unit of capacity may count only those above a number, or above the band's lower end."""
    for span in near:
        is_rate_title = says(span, "connection.each_capacity") or stated_unit([span])
        if is_rate_title and (above := _lower_end(span)):
            return above
    return _lower_end(label) if any_says([*near, heading], "connection.above_lower_end") else Span()


def _lower_end(span: Span) -> Span:
    lower = (bound for bound in find_bounds(span.text) if not bound.upper and bound.unit is not Unit.METRE)
    return next((span.cut(bound.start, bound.end) for bound in lower), Span())


@lru_cache(maxsize=64)
def _has_formulas(table: Table, column: int) -> bool:
    return any(FORMULA.match(row.cells[column].span.folded) for row in table.rows)


def _item(cell: Span, near: Sequence[Span]) -> str | None:
    stated = stated_unit([cell, *near])
    unit = stated.unit if stated else None
    is_per_capacity = unit in CAPACITY_UNITS.values() or any_says(near[:2], "connection.each_capacity")
    if is_per_capacity and "+" not in cell.text:
        return "per_capacity"
    if unit is Unit.ZL_PER_METRE or any_says([cell, *near[:2]], "connection.per_metre"):
        return "per_metre"
    if stated:
        return "lump_sum" if unit is Unit.ZL else None
    is_capacity = any(map(_names_capacity, [cell, *near[:1]]))
    return "lump_sum" if any_says(near, "connection.lump_sum") and not is_capacity else None


def _band_label(table: Table, spot: Spot) -> Span:
    """Bands run across the top, or down the column of capacities."""
    top_rows = (
        row
        for row in table.rows[:2]
        if says(row.cells[0].span, "connection.capacity") or _names_capacity(row.cells[spot.column].span)
    )
    above = [*spot.headings, *(row.cells[spot.column].span for row in top_rows)]
    if across := next(filter(_is_band, above), None):
        return across
    ends = [
        (cell.merged().span, headings[0])
        for cell, headings in zip(spot.row.cells, table.headings, strict=True)
        if (any_says(headings, "connection.capacity") or _names_capacity(Span.join(headings)))
        and not stated_unit(headings)
        and _DIGIT.search(cell.merged().span.text)
    ]
    # The two ends of a band may have a column each, and the top band only a lower one.
    for end, title in ends:
        if is_range(end.text) or not _titles_lower_end(title):
            return end
    if ends:
        return Span.join([first_words(ends[0][1], 1), ends[0][0]])
    return next(filter(_is_band, spot.labels), None) or band_in([*spot.near, *spot.row.bands])


def _titles_lower_end(title: Span) -> bool:
    return says(first_words(title, 1), "group.lower") and not says(title, "group.upper")


def _is_band(span: Span) -> bool:
    return is_range(span.text) and not _LENGTH_OR_DIAMETER.search(span.text)


def _names_capacity(span: Span) -> bool:
    return any(mention.unit in CAPACITY_UNITS for mention in find_units(span.text))


def _parse_loose(tariff: TariffText, passage: Passage, table: LooseTable) -> None:
    units = [m.unit for m in find_units(table.heading.text) if m.unit in (Unit.ZL, Unit.ZL_PER_METRE)]
    for row in table.rows:
        length = band_length(row.span)
        band = Band(tariff, passage, row.span.cut(0, length), capacity_unit([table.heading]))
        rest = row.span.cut(length)
        cells = [rest.cut(*cell.span()) for cell in _LOOSE_CELL.finditer(rest.folded) if _DIGIT.search(cell[0])]
        if len(cells) == 4 and are_twins(*cells[:2]):
            tariff.ledger.dismiss(rest)
            cells = [net for net, _ in pair_up(cells)]
        if not length or not cells:
            continue
        if "+" in rest.text and (len(cells) > 2 or "+" in FORMULA.sub("", rest.folded)):
            band.add_damaged_formula(rest)
            continue
        if len(cells) > 2:
            band.add("lump_sum", rest)
            continue
        lump_sum, *per_metre = cells[::-1] if units[:1] == [Unit.ZL_PER_METRE] and _rises(cells) else cells
        band.add_lump_sum(lump_sum)
        for cell in per_metre:
            band.add("per_metre", cell)


def _rises(cells: list[Span]) -> bool:
    """A metre costs less than the whole connection, whichever column comes first."""
    first, last = (parse_amount(cell.text) for cell in (cells[0], cells[-1]))
    return len(cells) == 2 and first is not None and (last is None or first < last)


def _parse_sentence(tariff: TariffText, passage: Passage, sentence: Span, before: list[Span], tabled: set[str]) -> None:
    """Where a table has given an item by band, an amount for no band is some other charge."""
    start = 0
    amounts = amounts_in(sentence)
    twins = {net: gross for net, gross in pairwise(amounts) if _is_gross_twin(sentence, net, gross)}
    fees = [amount for amount in amounts if amount.is_money and amount not in twins.values()]
    item = None
    for amount in amounts:
        formula = FORMULA.match(sentence.folded, amount.start)
        if amount.start < start or not (amount.is_money or formula):
            continue
        end = twins.get(amount, amount).end
        tariff.ledger.dismiss(sentence.cut(amount.end, end))
        lead, after = sentence.cut(start, amount.start), _own_phrase(sentence.cut(end))
        label = band_in([*_words_with_band(sentence, amount, fees), sentence, *before])
        band = Band(tariff, passage, label, capacity_unit([label]), doubt=_GROSS_ONLY if amount.gross else "")
        start = formula.end() if formula else end
        if formula:
            band.add_lump_sum(sentence.cut(*formula.span()))
        elif amount.unit in CAPACITY_UNITS.values():
            band.add("per_capacity", amount.number)
            if offset := _lower_end(first_words(after, 5)):
                band.add("capacity_offset", offset)
        else:
            same_again = item if label and amount.unit is Unit.ZL and _is_for_another_band(lead, after) else None
            is_listed_band = bool(label) and passage.clause.is_list_item
            item = _worded_item(amount, lead, after, is_listed_band=is_listed_band) or same_again
            if item and (label or item not in tabled):
                band.add(item, amount.number)


def _words_with_band(sentence: Span, amount: Amount, fees: Sequence[Amount]) -> list[Span]:
    """Bands stand before their amounts, unless the first amount has none before it."""
    before = sentence.cut(0, amount.start)
    if not fees or band_in([sentence.cut(0, fees[0].start)]):
        return [before]
    following = next((fee.start for fee in fees if fee.start > amount.start), None)
    return [sentence.cut(amount.end, following), before]


def _is_for_another_band(lead: Span, after: Span) -> bool:
    return any_says([last_words(lead, 8), first_words(after, 3)], "connection.capacity")


def _is_gross_twin(text: Span, net: Amount, gross: Amount) -> bool:
    is_beside = len(text.cut(net.end, gross.start).tokens) <= _MOST_WORDS_BETWEEN_TWINS
    return is_beside and not net.gross and (bool(gross.gross) or are_twins(net.number, gross.number))


def _own_phrase(after: Span) -> Span:
    """The few words after an amount, up to where those of the next begin."""
    end = _PHRASE_END.search(after.text)
    phrase = first_words(after.cut(0, end.start() if end else None), 6)
    joint = locate(phrase, "connection.joint")
    return phrase.cut(0, joint[0]) if joint else phrase


def _worded_item(amount: Amount, lead: Span, after: Span, *, is_listed_band: bool) -> str | None:
    if amount.unit is Unit.ZL_PER_METRE or any_says([lead, after], "connection.per_metre"):
        return "per_metre"
    is_named = says(lead, "connection.lump_sum") or says(first_words(after, 3), "connection.lump_sum_after")
    return "lump_sum" if amount.unit is Unit.ZL and (is_named or is_listed_band) else None
