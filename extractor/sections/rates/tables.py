"""Rates in tables, whichever way they run."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

from extractor import catalogue
from extractor.layout.document import Cover, Table
from extractor.layout.shapes import has_amount, is_blank_mark, is_range
from extractor.layout.span import Span
from extractor.model import Unit
from extractor.polish.numbers import parse_amount
from extractor.polish.units import find_units
from extractor.sections.common.areas import area_of
from extractor.sections.common.context import TariffText
from extractor.sections.common.mentions import Mention
from extractor.sections.common.passages import Passage, Spot, spots_of
from extractor.sections.common.vocabulary import any_says, locate, named_in
from extractor.sections.rates.cell_groups import group_column, group_columns, groups_at
from extractor.sections.rates.cells import CellFigure, figures_in, marks_in, words_near
from extractor.sections.rates.completing import rate_unit
from extractor.sections.rates.glued_marks import without_footnote
from extractor.sections.rates.meaning import (
    fits_size,
    is_gross,
    is_gross_table,
    misfit_item,
    named_outright,
    rate_item,
    rates_in,
)
from extractor.sections.rates.packed import shared_out
from extractor.sections.rates.printed import PrintedRate
from extractor.sections.rates.stated_units import StatedUnit, stated_unit
from extractor.sections.rates.twins import pair_up

_REACH_OF_A_CAPTION = 3
_LONGEST_SUB_HEADING = 4  # words
_LONGEST_TITLE = 200  # characters
_CAPTION_BEGINS = re.compile(r"[:.] [„\"]?(?:Grupa|GRUPA)(?: \w+)? $")
_NO_UNIT = StatedUnit(Unit.NONE, Span())


def table_rates(tariff: TariffText, passage: Passage, table: Table) -> list[PrintedRate]:
    if any_says(passage.intro[:1], f"not_the_tariffs.{tariff.sector}"):
        return []
    found = [(spot, rate) for spot in spots_of(table) for rate in _rates_at(tariff, passage, table, spot)]
    rates = _doubt_shared_figures(_doubt_twin_columns([entry for entry in found if not entry[0].cell.packed]))
    for cell in dict.fromkeys(spot.cell for spot, _ in found if spot.cell.packed):
        rates += shared_out([rate for spot, rate in found if spot.cell is cell])
    if any(rate.groups for rate in rates):  # a transmission rate may have no group, but not beside those that have
        rates = [replace(rate, doubt="its group could not be read") if _lacks_group(rate) else rate for rate in rates]
    return rates


def _doubt_twin_columns(found: list[tuple[Spot, PrintedRate]]) -> list[PrintedRate]:
    """Where a row has two figures under the very same words, one of their columns has lost its own heading."""
    places: dict[tuple[object, ...], dict[Span, int]] = {}
    for spot, rate in found:
        symbols = rate.groups and rate.groups.symbols
        meaning = (
            spot.number,
            symbols,
            rate.item,
            rate.unit,
            rate.gross,
            rate.mark,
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
        items[rate.number.tokens[0]].add((rate.item, rate.unit))
    doubt = "its cell spans the columns of different rates"
    return [replace(rate, doubt=doubt) if len(items[rate.number.tokens[0]]) > 1 else rate for rate in rates]


def _lacks_group(rate: PrintedRate) -> bool:
    return rate.groups is None and not (rate.item.grouped or rate.item.national)


def _rates_at(tariff: TariffText, passage: Passage, table: Table, spot: Spot) -> Iterator[PrintedRate]:
    cell = spot.cell
    centred = not cell.span and cell.cover is Cover.CENTRED
    span = cell.merged().span if centred else cell.span
    if not span or is_blank_mark(span.text) or is_range(span.text) or tariff.ledger.is_claimed(span):
        return
    if spot.column in group_columns(table) or any_says(spot.headings[:1], "rate.no_rate_column"):
        return
    if any_says(spot.near, "rate.factor") and not stated_unit([span, *spot.near]):
        return
    figures = figures_in(span, tariff.sector, packed=cell.packed) if spot.holds_figures or "," in span.text else []
    near = words_near(tariff, passage, table, spot) if figures else []
    symbols = group_column(table)
    is_adrift = cell.doubtful or (symbols is not None and spot.row.cells[symbols].merged().doubtful)
    has_twins = _are_two_alike(figures) and not cell.packed and any_says([span, *near, *passage.intro[:1]], "vat.gross")
    units = _units(figures, stated_unit(near) or _shared_unit(table, spot), in_order=not has_twins)
    for figure, stated in zip(figures, units, strict=True):
        stated = _with_footnote(stated, passage.notes.get(figure.mark))
        number = without_footnote(passage, table, spot, figure.number)
        rate = _meaning(tariff, passage, spot, number, stated, [figure.words, *near] if figure.words else near)
        if rate is None or (centred and not _is_price(rate)):
            continue
        yield replace(
            rate,
            groups=_groups(tariff, passage, table, spot),
            area=_area(tariff, table, spot),
            gross=figure.number is pair_up([each.number for each in figures])[0][1] if has_twins else rate.gross,
            mark=figure.mark or ("" if cell.packed else marks_in(near)),
            shares_cell=len(figures) > 1 and not has_twins,
            doubt="its row is not certain" if is_adrift else rate.doubt,
        )


def _are_two_alike(figures: list[CellFigure]) -> bool:
    units = {figure.unit.unit for figure in figures if figure.unit}
    return len(figures) == 2 and len(units) < 2 and not all(figure.mark for figure in figures)


def _is_price(rate: PrintedRate) -> bool:
    """Only a price is often one merged cell for many groups."""
    return rate.item.service == "sale" and rate.item.billed_on != "month_begun"


def _units(figures: list[CellFigure], stated: StatedUnit | None, *, in_order: bool) -> list[StatedUnit | None]:
    """A cell may hold one figure for each unit of its row, such as the year's and the month's."""
    if stated and in_order and 1 < len(figures) == 1 + len(stated.others) and not any(f.mark for f in figures):
        return [replace(stated, others=()), *stated.others]
    return [figure.unit or stated for figure in figures]


def _with_footnote(stated: StatedUnit | None, note: Span | None) -> StatedUnit | None:
    """A figure's footnote may give it another unit than its column's."""
    own = stated_unit([note]) if note and not has_amount(note.text) else None
    return replace(own, others=(stated,)) if own and stated and own.unit is not stated.unit else stated or own


def _shared_unit(table: Table, spot: Spot) -> StatedUnit | None:
    """Prices by excise use stand under one unit, which alignment may have given to only one of them."""
    kin = [column for column in table.headings if any(named_in(span, "qualifier.excise") for span in column)]
    return stated_unit([span for column in kin for span in column]) if spot.headings in kin else None


def _unit_in_caption(tariff: TariffText, near: list[Span], captions: list[Span]) -> StatedUnit:
    """A caption may give several units, of which one suits this column."""
    for span in captions:
        found = {m.unit: span.cut(m.start, m.end) for m in find_units(span.text) if m.unit and m.is_money}
        suiting = [unit for unit in found if rates_in(tariff.sector, unit) and rate_item(tariff, unit, near, [])]
        if units := [StatedUnit(unit, found[unit]) for unit in suiting or found]:
            return replace(units[0], others=tuple(units[1:]))
    return _NO_UNIT


def _meaning(
    tariff: TariffText, passage: Passage, spot: Spot, number: Span, stated: StatedUnit | None, near: list[Span]
) -> PrintedRate | None:
    far = [*spot.row.bands, *spot.row.earlier_bands[:2], *passage.intro, *passage.background]
    if stated is None:
        is_quantity = any(True for span in spot.headings for _ in find_units(span.text))
        is_named = any(named_outright(span, rates_in(tariff.sector, None)) for span in near if _is_title(span))
        if is_quantity or not ("," in number.text or is_named):
            return None
        stated = _unit_in_caption(tariff, near, far[:_REACH_OF_A_CAPTION])
    readings = [
        rate for unit in (stated, *stated.others) if (rate := _in_unit(tariff, passage, spot, number, unit, near, far))
    ]
    if not readings or not stated.ambiguous:
        return next(iter(readings), None)
    amount = parse_amount(number.text)
    likely = [r for r in readings if amount and r.item.takes(r.unit) and fits_size(r.item, r.unit, amount)]
    return likely[0] if len(likely) == 1 else replace((likely or readings)[0], doubt="its heading gives several units")


def _is_title(span: Span) -> bool:
    return len(span.text) < _LONGEST_TITLE


def _in_unit(
    tariff: TariffText,
    passage: Passage,
    spot: Spot,
    number: Span,
    stated: StatedUnit,
    near: list[Span],
    far: list[Span],
) -> PrintedRate | None:
    unit = rate_unit(tariff.sector, _with_nearer_time(stated, near), [*near, *far[:1]])
    if unit is None and (stated.unit is not Unit.NONE or passage.topic):
        return None
    misfit = misfit_item(tariff, unit, near) if unit and not passage.topic else None
    item = misfit or rate_item(tariff, unit, near, far if unit else [])
    if item is None:
        return None
    return PrintedRate(
        number,
        item,
        unit or Unit.NONE,
        None,
        near,
        spot.row.bands,
        rests_on=[stated.span],
        doubt="" if unit else "its unit could not be read",
        gross=is_gross([*near, *spot.row.bands]) or (not any_says(near, "vat.net") and is_gross_table(passage)),
        earlier_bands=spot.row.earlier_bands,
    )


def _with_nearer_time(stated: StatedUnit, near: list[Span]) -> Unit | None:
    """A row or a column of monthly instalments may stand under the yearly rate's unit."""
    parts = catalogue.unit_parts(stated.unit or "")
    if parts is None or parts.time != "year":
        return stated.unit
    for span in near:
        if stated.span.tokens[0] in span.tokens:
            break
        if named_in(span, "per") == ["month"] and len(span.tokens) <= _LONGEST_SUB_HEADING:
            return Unit(str(parts._replace(time="month")))
    return stated.unit


def _groups(tariff: TariffText, passage: Passage, table: Table, spot: Spot) -> Mention | None:
    found = groups_at(tariff.groups, table, spot)
    if found or group_column(table) is not None or any_says(spot.near, "group.all"):
        return found
    titles = [span for headings in table.headings[: spot.column] for span in headings if _titles_groups(span)]
    for span in (*spot.row.bands, *spot.row.earlier_bands, *titles, *passage.intro[:2], passage.clause.title):
        if mentions := tariff.groups.in_text(span, in_label=span in spot.row.bands or len(span.tokens) == 1):
            return mentions[-1] if len(mentions) == 1 or _is_own_caption(span, mentions[-1]) else None
    return None


def _is_own_caption(span: Span, last: Mention) -> bool:
    """A sentence about several groups may run into the caption of the first one's table."""
    return last.end == len(span.text) and bool(_CAPTION_BEGINS.search(span.text, 0, last.start))


def _titles_groups(span: Span) -> bool:
    """As `Grupa A1` does, in the corner of that group's table."""
    place = locate(span, "symbol.title")
    return place is not None and place[1] < len(span.text)


def _area(tariff: TariffText, table: Table, spot: Spot) -> str:
    """From a column of areas."""
    for cell, headings in zip(spot.row.cells, table.headings, strict=True):
        place = locate(headings[0], "rate.area_column") if headings else None
        name = cell.merged().span
        if place and place[0] == 0 and cell is not spot.cell and name and not has_amount(name.text):
            return "" if named_in(name, "qualifier.zone") else area_of([name], tariff.sector) or name.text.lower()
    return ""
