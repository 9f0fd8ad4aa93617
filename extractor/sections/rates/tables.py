"""Rates in tables, whichever way they run."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

from extractor.layout.document import Cover, Table
from extractor.layout.shapes import has_amount, is_blank_mark, is_group_label, is_range
from extractor.layout.span import Span
from extractor.model import Unit
from extractor.polish.numbers import looks_numeric
from extractor.polish.units import RATE_UNITS, find_units
from extractor.read.page import Medium
from extractor.sections.common.amounts import amounts_in
from extractor.sections.common.context import Tariff
from extractor.sections.common.ledger import DOUBTED
from extractor.sections.common.passages import Passage, Spot, spots_of
from extractor.sections.common.scope import Mention, area_of
from extractor.sections.common.vocabulary import any_says, locate, named_in
from extractor.sections.groups.shared_bounds import unit_words, without_footnote
from extractor.sections.rates.cell_groups import group_column, group_columns, groups_at
from extractor.sections.rates.entering import PrintedRate, enter_rates
from extractor.sections.rates.meaning import StatedUnit, is_gross, is_gross_table, rate_item, rate_unit, stated_unit
from extractor.sections.rates.twins import pair_up

_MARK = re.compile(r"(?<!m)[¹²³⁴]|\*+")
_NO_RATE_COLUMN = re.compile(r"^l\.? ?p\b|liczba|odczyt|ci.nieni|^nr\b|ciep.. spalania")


def parse_rate_table(tariff: Tariff, passage: Passage, table: Table) -> None:
    rates = _doubt_twin_columns(
        [(spot, rate) for spot in spots_of(table) for rate in _rates_at(tariff, passage, table, spot)]
    )
    rates = _doubt_shared_figures(rates)
    if any(rate.groups for rate in rates):  # a transmission rate may have no group, but not beside those that have
        rates = [replace(rate, doubt="its group could not be read") if _lacks_group(rate) else rate for rate in rates]
    enter_rates(tariff, passage, rates)


def _doubt_twin_columns(found: list[tuple[Spot, PrintedRate]]) -> list[PrintedRate]:
    """Where a row has two figures under the very same words, one of their columns has lost its own heading."""
    places: dict[tuple[object, ...], dict[Span, int]] = {}
    for spot, rate in found:
        meaning = (
            spot.number,
            rate.groups and rate.groups.symbols,
            rate.item,
            rate.gross,
            *(span.text for span in rate.near),
        )
        places.setdefault(meaning, {}).setdefault(spot.cell.span, spot.column)
    twins = {column for cells in places.values() if len(list(filter(None, cells))) > 1 for column in cells.values()}
    doubt = "another column has the same heading"
    return [replace(rate, doubt=doubt) if spot.column in twins else rate for spot, rate in found]


def _doubt_shared_figures(rates: list[PrintedRate]) -> list[PrintedRate]:
    """One figure is no two sorts of rate: the rule between two cells was lost."""
    items = defaultdict(set)
    for rate in rates:
        items[rate.number.tokens[0]].add(rate.item)
    doubt = "its cell spans the columns of different rates"
    return [replace(rate, doubt=doubt) if len(items[rate.number.tokens[0]]) > 1 else rate for rate in rates]


def _lacks_group(rate: PrintedRate) -> bool:
    return rate.groups is None and rate.item.startswith("transmission") and rate.number.page.medium is Medium.SCAN


def _rates_at(tariff: Tariff, passage: Passage, table: Table, spot: Spot) -> Iterator[PrintedRate]:
    cell = spot.cell
    centred = not cell.span and cell.cover is Cover.CENTRED
    span = cell.merged().span if centred else cell.span
    if not span or is_blank_mark(span.text) or is_range(span.text) or tariff.ledger.is_claimed(span):
        return
    if spot.column in group_columns(table) or any(_NO_RATE_COLUMN.search(h.folded) for h in spot.headings[:1]):
        return
    near = _near(table, spot)
    if not any(span.text in tariff.groups.known for span in near) or not stated_unit(near):
        near = tariff.legend.explain(near)
    near += [note for span in near for mark, note in passage.notes.items() if mark in _MARK.findall(span.text)]
    numbers, symbols = _numbers(span) if spot.holds_figures or "," in span.text else [], group_column(table)
    for number, own_unit in numbers:
        rate = _meaning(
            passage,
            spot,
            without_footnote(passage, table, spot, number),
            own_unit or stated_unit(near) or _shared_unit(table, spot),
            near,
        )
        if rate is None or (centred and rate.item != "gas_price"):
            continue
        rate = replace(
            rate,
            rests_on=unit_words(table, rate.unit, rate.rests_on),
            groups=_groups(tariff, passage, table, spot),
            area=_area(table, spot),
        )
        if len(numbers) == 2 and any_says([span, *near, *passage.intro[:1]], "vat.gross"):
            rate = replace(rate, gross=number is pair_up([numbers[0][0], numbers[1][0]])[0][1])
        elif len(numbers) > 1:
            rate = replace(rate, doubt="its cell holds several figures")
        is_adrift = cell.doubtful or (symbols is not None and spot.row.cells[symbols].merged().doubtful)
        yield replace(rate, doubt="its row is not certain") if is_adrift else rate


def _gross_first(heading: Span) -> bool:
    gross, net = locate(heading, "vat.gross"), locate(heading, "vat.net")
    return bool(gross and net and gross < net)


def _numbers(span: Span) -> list[tuple[Span, StatedUnit | None]]:
    amounts = amounts_in(span)
    with_unit = [amount for amount in amounts if amount.is_money]
    if with_unit and len(span.text) < 90:
        return [(amount.number, StatedUnit(amount.unit, amount.unit_span)) for amount in with_unit]
    decimals = [amount.number for amount in amounts if "," in amount.number.text]
    if len(decimals) > 1 and len(span.text) < 50:
        return [(number, None) for number in decimals]
    # Letters of a stamp may have strayed into the cell.
    figures = [token for token in span.tokens if re.search("[0-9]", token.word.text)]
    is_wordy = re.search(r"[^\W\d]{3}", span.text) and (span.page.medium is not Medium.SCAN or len(span.tokens) > 3)
    if len(figures) == 1 and len(span.tokens) > 1 and decimals and not is_wordy:
        return [(Span.of(figures), None)]
    is_garbled = len(span.text) < 10 and re.search(r"\w,\w", span.text)
    is_illegible = len(span.text) < 90 and any(token.word.trust in DOUBTED for token in span.tokens)
    return [(span, None)] if looks_numeric(span.text) or is_garbled or is_illegible else []


def _near(table: Table, spot: Spot) -> list[Span]:
    """A heading that names no more than net or gross stands under its twin's title, if alignment hid that."""
    headings = spot.headings
    if len(headings) == 1 and len(headings[0].tokens) <= 2 and named_in(headings[0], "vat"):
        twin = spot.column + (-1 if is_gross(headings) != _gross_first(table.heading) else 1)
        headings = [*headings, *(table.headings[twin] if 0 < twin < len(table.headings) else [])]
    symbols = spot.row.cells[column].merged().span if (column := group_column(table)) is not None else None
    labels = [
        label
        for label in spot.labels
        if not is_range(label.text) and not (label is symbols and is_group_label(label.text))
    ]
    return [*labels, *headings]


def _shared_unit(table: Table, spot: Spot) -> StatedUnit | None:
    """Prices by excise use stand under one unit, which alignment may have given to only one of them."""
    if not any(named_in(span, "qualifier.excise") for span in spot.headings):
        return None
    return stated_unit(
        [span for column in table.headings if any(named_in(s, "qualifier.excise") for s in column) for span in column]
    )


def _unit_in_caption(near: list[Span], captions: list[Span]) -> StatedUnit:
    """A caption may give several units, of which one suits this column."""
    for span in captions:
        found = {m.unit: span.cut(m.start, m.end) for m in find_units(span.text) if m.unit and m.is_money}
        suiting = [unit for unit in found if unit in RATE_UNITS and rate_item(unit, near, [])] or list(found)
        if suiting:
            return StatedUnit(suiting[0], found[suiting[0]], ambiguous=len(suiting) > 1)
    return StatedUnit(Unit.NONE, Span())


def _meaning(
    passage: Passage, spot: Spot, number: Span, stated: StatedUnit | None, near: list[Span]
) -> PrintedRate | None:
    far = [*spot.row.bands, *spot.row.earlier_bands[:2], *passage.intro, *passage.background]
    if stated is None:
        is_quantity = any(True for span in spot.headings for _ in find_units(span.text))
        named = rate_item(None, near, [])
        if is_quantity or not (named or "," in number.text):
            return None
        stated = _unit_in_caption(near, far[:3])
    unit = rate_unit(stated.unit, [*near, *far[:1]])
    if unit is None and stated.unit is not Unit.NONE:
        return None
    item = rate_item(unit, near, far if unit else [])
    if item is None or (unit is None and passage.topic):
        return None
    doubt = (
        "its unit could not be read" if unit is None else "its heading gives several units" if stated.ambiguous else ""
    )
    return PrintedRate(
        number,
        item,
        unit or Unit.NONE,
        None,
        near,
        spot.row.bands,
        rests_on=[stated.span],
        doubt=doubt,
        gross=is_gross([*near, *spot.row.bands]) or (not any_says(near, "vat.net") and is_gross_table(passage)),
        earlier_bands=spot.row.earlier_bands,
    )


def _groups(tariff: Tariff, passage: Passage, table: Table, spot: Spot) -> Mention | None:
    found = groups_at(tariff.groups, table, spot)
    if found or group_column(table) is not None or any_says(spot.near, "group.all"):
        return found
    for span in (*spot.row.bands, *passage.intro[:2]):
        if mentions := tariff.groups.in_text(span, in_label=span in spot.row.bands):
            return mentions[0] if len(mentions) == 1 else None
    return None


def _area(table: Table, spot: Spot) -> str:
    """From a column of areas."""
    for cell, headings in zip(spot.row.cells, table.headings, strict=True):
        if (
            headings
            and re.match(r"obszar|rejon|strefa|lokalizacja|oddzia", headings[0].folded)
            and cell is not spot.cell
        ):
            name = cell.merged().span
            if name and not has_amount(name.text):
                return area_of([name]) or name.text.lower()
    return ""
