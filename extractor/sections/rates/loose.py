"""Rates in OCR tables, where a row's figures must be matched to columns by their shape and the heading's words."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from decimal import Decimal
from itertools import combinations, groupby, permutations

from extractor.layout.document import LooseRow, LooseTable
from extractor.layout.shapes import is_blank_mark
from extractor.layout.span import Span
from extractor.layout.tables.loose import split_label
from extractor.model import Unit, in_base_unit
from extractor.polish.bounds import find_bounds
from extractor.polish.numbers import decimal_places, looks_numeric, parse_amount
from extractor.polish.units import RATE_UNITS, find_units
from extractor.sections.common.context import Tariff
from extractor.sections.common.passages import Passage
from extractor.sections.common.vocabulary import any_says, locate, says
from extractor.sections.rates.entering import PrintedRate, enter_rates
from extractor.sections.rates.loose_columns import Column, loose_columns
from extractor.sections.rates.meaning import is_gross_table
from extractor.sections.rates.twins import are_twins, pair_up

_MOST_ROWS_TRIED = 12
_EITHER_OR = {"distribution_fixed", "distribution_capacity"}
_CONCEPTS = {
    "gas_price": "rate.price",
    "subscription": "rate.subscription",
    "distribution_fixed": "rate.fixed",
    "distribution_capacity": "rate.fixed",
    "distribution_variable": "rate.variable",
    "transmission_entry": "rate.entry",
    "transmission_exit": "rate.exit",
}
# The most that a rate can be in its base unit, well beyond any seen.
_CEILINGS: dict[Unit, Decimal | int] = {
    Unit.ZL_PER_KWH: 3,
    Unit.ZL_PER_M3: 20,
    Unit.ZL_PER_KWH_H_HOUR: Decimal("0.025"),
    Unit.ZL_PER_M3_H_HOUR: Decimal("0.25"),
}


_Order = tuple[Column, ...]


def parse_loose_rates(tariff: Tariff, passage: Passage, table: LooseTable) -> None:
    rows = [(row, cells) for row in table.rows if (cells := _cells(row)) and not tariff.ledger.is_claimed(cells[-1])]
    columns = loose_columns(table, passage)
    if not rows or not columns:
        return
    with_vat = any_says([table.heading, *passage.intro[:1]], "vat.gross")
    is_paired = with_vat and sum(are_twins(*cells[:2]) for _, cells in rows if len(cells) > 1) * 2 > len(rows)
    figures = [pair_up(cells) if is_paired else [(cell, None) for cell in cells] for _, cells in rows]
    orders = _best_orders(columns, table, [[net for net, _ in row] for row in figures[:_MOST_ROWS_TRIED]])
    rates = []
    for (row, _), pairs in zip(rows, figures, strict=True):
        fits = [fit for order in orders for fit in _fits(order, [net for net, _ in pairs])]
        groups = tariff.groups.in_cell(split_label(row.span)[0])
        for index, (net, gross) in enumerate(pairs if fits else ()):
            column, *others = dict.fromkeys(fit[index] for fit in fits)
            rate = PrintedRate(
                net, column.item, column.unit, groups, [], [*row.bands, table.heading], use=column.use or None
            )
            if others or (
                says(table.heading, "vat.net") and with_vat and not is_paired and "netto" not in row.span.folded
            ):
                rate = replace(rate, doubt="its column is not certain")
            if not is_blank_mark(net.text):
                rates += [replace(rate, gross=is_gross_table(passage) and not is_paired)]
                rates += [replace(rate, number=gross, gross=True)] if gross else []
    enter_rates(tariff, passage, rates)


def _cells(row: LooseRow) -> list[Span]:
    label, rest = split_label(row.span)
    if not label or (find_bounds(rest.text) and not re.search("[0-9],[0-9]", rest.text)):
        return []
    bounds = [bound.after for bound in find_bounds(rest.text) if "," not in rest.text[bound.start : bound.end]]
    rest = rest.cut(max(bounds, default=0))
    pieces = re.finditer(r"[0-9] [0-9]{3},[0-9]{2}(?!\S)|[^\s(]\S*?(?=(?<=[0-9]{2})\)|\s|$)", rest.text)
    cells = [rest.cut(*piece.span()) for piece in pieces if not re.fullmatch(r"[1-9]\)", piece[0])]
    return [cell for cell in cells if looks_numeric(cell.text) or cell.text in ("-", "–", "—", "x", "X")]


def _best_orders(columns: list[Column], table: LooseTable, rows: list[list[Span]]) -> list[_Order]:
    """The orders of columns that agree with each heading line, and leave the fewest rows unexplained."""
    lines = [(_named_order(line), _unit_order(line)) for line in table.heading_lines]
    orders = [order for order in permutations(columns) if _keeps_kin_together(order)]
    orders = [order for order in orders if all(_follows(order, *line) for line in lines)] or orders
    explained = {order: sum(any(True for _ in _fits(order, row, strict=True)) for row in rows) for order in orders}
    best = max(explained.values())
    return [order for order in orders if explained[order] == best] if best else []


def _keeps_kin_together(order: _Order) -> bool:
    families = [family for family, _ in groupby(column.item.partition("_")[0] for column in order)]
    return len(families) == len(set(families))


def _named_order(line: Span) -> list[str]:
    places = {concept: place for concept in set(_CONCEPTS.values()) if (place := locate(line, concept))}
    return sorted(places, key=lambda concept: places[concept])


def _unit_order(line: Span) -> list[Unit]:
    return [mention.unit for mention in find_units(line.text) if mention.unit in RATE_UNITS]


def _follows(order: _Order, concepts: list[str], units: list[Unit]) -> bool:
    present = [_CONCEPTS[column.item] for column in order]
    named, measured = iter(present), iter(column.unit for column in order)
    return all(concept in named for concept in concepts if concept in present) and all(
        unit in measured for unit in units
    )


def _fits(order: _Order, cells: Sequence[Span], *, strict: bool = False) -> Iterator[_Order]:
    """Each way of giving a row's figures to columns. A full row needs no telling shape: a misprint stays in place."""
    amounts = [parse_amount(cell.text) for cell in cells]
    fitting = [
        chosen
        for chosen in combinations(order, len(cells))
        if all(amount is None or _has_shape(column, amount) for column, amount in zip(chosen, amounts, strict=True))
        and _is_ranked({column: amount for column, amount in zip(chosen, amounts, strict=True) if amount is not None})
    ]
    usual = [chosen for chosen in fitting if not {column.item for column in chosen} >= _EITHER_OR]
    yield from usual or fitting or ([order] if len(cells) == len(order) and not strict else [])


def _has_shape(column: Column, amount: Decimal) -> bool:
    if column.unit is Unit.ZL_PER_MONTH:
        return decimal_places(amount) in (0, 2) and amount >= 1
    base = in_base_unit(amount, column.unit)
    return decimal_places(amount) >= 2 and base is not None and base[0] <= _CEILINGS[base[1]]


def _is_ranked(amounts: dict[Column, Decimal]) -> bool:
    """Excise only adds to a price, and gas costs more than its distribution."""
    prices = {column.use: amount for column, amount in amounts.items() if column.item == "gas_price"}
    variable = [amount for column, amount in amounts.items() if column.item == "distribution_variable"]
    exempt = prices.get("exempt", min(prices.values(), default=None))
    if exempt is None:
        return True
    heating, engine = prices.get("heating"), prices.get("engine")
    engine_fits = heating is None or engine is None or (heating > exempt and (engine >= heating or engine == exempt))
    return (
        engine_fits
        and all(exempt <= price <= 2 * exempt for price in prices.values())
        and all(rate < exempt for rate in variable)
    )
