"""Electricity connections: a rate for each kW, and one for each metre of a long line."""

import re
from collections.abc import Sequence
from itertools import groupby

from extractor.layout.document import Table
from extractor.layout.shapes import has_amount
from extractor.layout.span import Span
from extractor.model import FigureKey, Section, Unit
from extractor.polish.units import find_units
from extractor.sections.charges.connection.bands import without_unit
from extractor.sections.charges.connection.terms import is_about_connection
from extractor.sections.charges.entering import as_description, numbered, qualifier_of
from extractor.sections.common.amounts import amounts_in
from extractor.sections.common.context import TariffText
from extractor.sections.common.entries import footnote, lines_by_clause
from extractor.sections.common.ledger import Claim
from extractor.sections.common.nearby import shares_of
from extractor.sections.common.passages import Passage, sentences, spots_of
from extractor.sections.common.vocabulary import any_says, locate, named_in
from extractor.sections.rates.meaning import is_gross

_LINES = "qualifier.line"
_ITEMS = {Unit.ZL_PER_KW: "per_capacity", Unit.ZL_PER_METRE: "per_metre"}
_STARS = re.compile(r"\*+\)?")
_FLATTENED_ROW = re.compile(r"(?:IV|VI|V)\b[IV, *)]*(?: [0-9]+,[0-9]{2})+")  # it begins with connection groups


def parse_by_power(tariff: TariffText) -> None:
    for lines in lines_by_clause(tariff.passages):
        if any(_FLATTENED_ROW.fullmatch(line.text) for _, line in lines):
            _parse_flattened_tables(tariff, lines)
    for passage in tariff.passages:
        is_priced = any(has_amount(text.text) for text in passage.texts)
        if is_priced and is_about_connection(passage):
            if isinstance(passage.block, Table):
                _parse_table(tariff, passage, passage.block)
            else:
                for sentence in sentences(passage.own_text):
                    _parse_sentence(tariff, passage, sentence)


def _parse_table(tariff: TariffText, passage: Passage, table: Table) -> None:
    for spot in spots_of(table):
        cell = spot.cell.span
        unit = _unit([cell, *spot.near, table.heading, *passage.intro[:1]])
        if unit and cell.text[:1].isdigit() and has_amount(cell.text) and not is_gross(spot.headings):
            qualifier = qualifier_of(_line(spot.near), _purpose([*spot.near, *spot.row.bands, *passage.intro[:1]]))
            words = [*reversed(spot.labels), *(note for label in spot.labels for note in _note(tariff, passage, label))]
            _enter(tariff, passage, without_unit(cell), unit, qualifier, words)


def _parse_flattened_tables(tariff: TariffText, lines: list[tuple[Passage, Span]]) -> None:
    """`IV 17,07 59,98`, under a heading that names the kinds of line in the order of their columns."""
    heading = Span()
    for is_row, run in groupby(lines, lambda found: bool(_FLATTENED_ROW.fullmatch(found[1].text))):
        if not is_row:
            heading = Span.join(line for _, line in run)
            continue
        kinds = sorted(named_in(heading, _LINES), key=lambda kind: locate(heading, f"{_LINES}.{kind}") or (0, 0))
        unit, purpose = _unit([heading]), _purpose([heading])
        rows = list(run)
        for passage, line in rows:
            numbers = [amount.number for amount in amounts_in(line)]
            if unit and len(numbers) == len(kinds):
                for column, (number, kind) in enumerate(zip(numbers, kinds, strict=True)):
                    labels = _labels_with_rate([row for _, row in rows], column, number)
                    words = [*labels, *(note for label in labels for note in _note(tariff, passage, label))]
                    _enter(tariff, passage, number, unit, qualifier_of(kind, purpose), words)


def _labels_with_rate(rows: Sequence[Span], column: int, rate: Span) -> list[Span]:
    """Connection groups that pay the same share one figure, whose description must name them all."""
    priced = ((row, amounts_in(row)) for row in rows)
    return [
        row.cut(0, amounts[0].start)
        for row, amounts in priced
        if column < len(amounts) and amounts[column].number.text == rate.text
    ]


def _parse_sentence(tariff: TariffText, passage: Passage, sentence: Span) -> None:
    amounts = [amount for amount in amounts_in(sentence) if amount.is_money]
    shares = shares_of(sentence, [(amount.start, amount.end) for amount in amounts], lambda lead: _line([lead]))
    is_per_metre = any_says([sentence, *passage.intro[:1]], "connection.per_metre")
    for amount, words in zip(amounts, shares, strict=True):
        unit = Unit.ZL_PER_METRE if amount.unit is Unit.ZL and is_per_metre else amount.unit
        if unit in _ITEMS and not amount.gross:
            qualifier = qualifier_of(_line([words]), _purpose([sentence, *passage.intro[:1]]))
            _enter(tariff, passage, amount.number, unit, qualifier, [words])


def _unit(spans: Sequence[Span]) -> Unit | None:
    return next((found.unit for span in spans for found in find_units(span.text) if found.unit in _ITEMS), None)


def _line(spans: Sequence[Span]) -> str:
    return next((named[0] for span in spans if len(named := named_in(span, _LINES)) == 1), "")


def _purpose(spans: Sequence[Span]) -> str:
    return "charging" if any_says(spans, "qualifier.purpose.charging") else ""


def _note(tariff: TariffText, passage: Passage, label: Span) -> list[Span]:
    mark = _STARS.search(label.text)
    return [footnote(tariff.passages, passage, mark[0])] if mark else []


def _enter(
    tariff: TariffText, passage: Passage, number: Span, unit: Unit, qualifier: str, words: Sequence[Span]
) -> None:
    key = numbered(tariff, FigureKey(section=Section.CONNECTION, item=_ITEMS[unit], qualifier=qualifier), number)
    tariff.ledger.add_amount(Claim(key, number, passage.clause, unit, description=as_description(*words)))
