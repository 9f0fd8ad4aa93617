"""Rates in OCR tables, where a row's figures must be matched to columns by their shape and the heading's words."""

import re
from collections.abc import Iterator
from dataclasses import replace

from extractor import catalogue
from extractor.layout.document import LooseRow, LooseTable
from extractor.layout.shapes import is_blank_mark
from extractor.layout.span import Span
from extractor.layout.tables.loose import split_label
from extractor.polish.bounds import find_bounds
from extractor.polish.numbers import looks_numeric
from extractor.sections.common.context import TariffText
from extractor.sections.common.passages import Passage
from extractor.sections.common.vocabulary import any_says, says
from extractor.sections.rates.loose_columns import LooseColumn, loose_columns
from extractor.sections.rates.loose_fitting import LooseFigure, Order, best_orders, place, unit_of
from extractor.sections.rates.meaning import is_gross_table
from extractor.sections.rates.printed import PrintedRate
from extractor.sections.rates.twins import are_twins, pair_up

_MOST_ROWS_TRIED = 12
_DECIMAL = re.compile("[0-9],[0-9]")
_FIRST_FIGURE = re.compile(r"(?<!\S)[0-9][0-9 .]*,")
_GLUED_MARK = re.compile(r"([0-9]+,[0-9]{2,})([1-9])\)")
_PIECE = re.compile(r"[0-9]{1,3} [0-9]{3},[0-9]{2}(?!\S)|[^\s(]\S*?(?=(?<=[0-9]{2})\)|\s|$)")
_MARK = re.compile(r"[1-9]\)")
_BLANKS = ("-", "–", "—", "x", "X")


def loose_rates(tariff: TariffText, passage: Passage, table: LooseTable) -> list[PrintedRate]:
    rows = [(row, lines) for row in table.rows if (lines := _lines(row))]
    rows = [(row, lines) for row, lines in rows if not tariff.ledger.is_claimed(lines[-1][-1].number)]
    columns = loose_columns(tariff, table, passage) if rows else []
    if not columns:
        return []
    with_vat = any_says([table.heading, *passage.intro[:1]], "vat.gross")
    twins = sum(are_twins(line[0].number, line[1].number) for _, (line, *_) in rows if len(line) > 1)
    is_paired = with_vat and twins * 2 > len(rows)
    if is_paired:
        rows = [(row, [_paired(line) for line in lines]) for row, lines in rows]
    mentions = [tariff.groups.in_cell(split_label(row.span)[0]) for row, _ in rows]
    symbols = [mention.symbols[0] if mention else "" for mention in mentions]
    samples = [(symbol, lines) for symbol, (_, lines) in zip(symbols, rows, strict=True)]
    orders = best_orders(columns, table.heading_lines, samples[:_MOST_ROWS_TRIED])
    may_be_gross = says(table.heading, "vat.net") and with_vat and not is_paired
    rates = []
    for (row, lines), groups, symbol in zip(rows, mentions, symbols, strict=True):
        for rate in _placed(orders, symbol, lines, is_gross=is_gross_table(passage) and not is_paired):
            is_unsure = may_be_gross and not says(row.span, "vat.net")
            doubt = "its column is not certain" if is_unsure else rate.doubt
            rates.append(
                replace(rate, groups=groups, near=_row_words(row), bands=[*row.bands, table.heading], doubt=doubt)
            )
    return rates


def _placed(
    orders: list[Order], group: str, lines: list[list[LooseFigure]], *, is_gross: bool
) -> Iterator[PrintedRate]:
    for figure, (column, *others) in place(orders, group, lines).items():
        if is_blank_mark(figure.number.text):
            continue
        unit, is_clear = unit_of(column, figure)
        rate = PrintedRate(
            figure.number,
            column.item,
            unit,
            None,
            [],
            doubt="" if is_clear and not others and _is_sure(column, group) else "its column is not certain",
            gross=is_gross,
            parts={column.qualifier: column.part} if column.part else {},
            mark=figure.mark,
        )
        yield rate
        if figure.gross:
            yield replace(rate, number=figure.gross, gross=True)


def _is_sure(column: LooseColumn, group: str) -> bool:
    return not column.is_unsure or len(catalogue.qualifiers()[column.qualifier].choices_for(group)) == 1


def _row_words(row: LooseRow) -> list[Span]:
    """Those between its symbol and its figures, such as a season."""
    rest = split_label(row.span)[1]
    figure = _FIRST_FIGURE.search(rest.text)
    return [words] if (words := rest.cut(0, figure.start() if figure else 0)) and words.text[-1] not in _BLANKS else []


def _paired(line: list[LooseFigure]) -> list[LooseFigure]:
    return [LooseFigure(net, gross=gross) for net, gross in pair_up([figure.number for figure in line])]


def _lines(row: LooseRow) -> list[list[LooseFigure]]:
    """The figures on each of the row's lines."""
    label, rest = split_label(row.span)
    bounds = find_bounds(rest.text)
    if not label or (bounds and not _DECIMAL.search(rest.text)):
        return []
    ends = [bound.after for bound in bounds if "," not in rest.text[bound.start : bound.end]]
    lines = [*row.above, rest.cut(max(ends, default=0)), *row.below]
    return [figures for line in lines if (figures := _figures(line, is_stacked=len(lines) > 1))]


def _figures(line: Span, *, is_stacked: bool) -> list[LooseFigure]:
    figures: list[LooseFigure] = []
    for piece in (line.cut(*match.span()) for match in _PIECE.finditer(line.text)):
        if is_stacked and (glued := _GLUED_MARK.fullmatch(piece.tokens[0].word.text)):
            if piece.text != ")":
                figures.append(LooseFigure(piece.cut(0, glued.end(1)), mark=glued[2]))
            continue
        is_mark = _MARK.fullmatch(piece.text) or (is_stacked and piece.text in ("1", "2"))
        if is_mark and figures:
            figures[-1] = replace(figures[-1], mark=piece.text[0] if is_stacked else "")
        elif not is_mark and (looks_numeric(piece.text) or piece.text in _BLANKS):
            figures.append(LooseFigure(piece))
    return figures
