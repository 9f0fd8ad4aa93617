"""The figures in a table's cell, and the words that give them their meaning."""

import re
from dataclasses import dataclass

from extractor.layout.document import Table
from extractor.layout.shapes import is_group_label, is_range
from extractor.layout.span import Span
from extractor.polish.numbers import looks_numeric
from extractor.read.page import Trust
from extractor.sections.common.amounts import amounts_in
from extractor.sections.common.context import Tariff
from extractor.sections.common.ledger import DOUBTED
from extractor.sections.common.passages import Passage, Spot
from extractor.sections.common.vocabulary import locate, named_in
from extractor.sections.rates.cell_groups import group_column
from extractor.sections.rates.meaning import is_gross
from extractor.sections.rates.stated_units import StatedUnit, stated_unit

_MARK = re.compile(r"(?<!m)[¹²³]|[⁴-⁹]|\*+")
_MARK_ON_THE_LINE = re.compile(r" ?([1-9])\)")
_WORD = re.compile(r"[^\W\d]{3}")
_GARBLED_DECIMAL = re.compile(r"\w,\w")
_LONGEST_CELL = 90  # of figures with their units
_LONGEST_BARE_CELL = 50
_LONGEST_GARBLED = 10
_MOST_STRAY_WORDS = 2


@dataclass(frozen=True)
class CellFigure:
    number: Span
    unit: StatedUnit | None = None  # its own
    mark: str = ""


def figures_in(cell: Span) -> list[CellFigure]:
    amounts = amounts_in(cell)
    with_unit = [amount for amount in amounts if amount.is_money]
    if with_unit and len(cell.text) < _LONGEST_CELL:
        return [CellFigure(a.number, StatedUnit(a.unit, a.unit_span), _mark(cell, a.start, a.end)) for a in with_unit]
    decimals = [amount for amount in amounts if "," in amount.number.text]
    if len(decimals) > 1 and len(cell.text) < _LONGEST_BARE_CELL:
        return [CellFigure(amount.number, mark=_mark(cell, amount.start, amount.end)) for amount in decimals]
    if decimals and (lone := _among_strays(cell)):
        return [CellFigure(lone)]
    is_garbled = len(cell.text) < _LONGEST_GARBLED and _GARBLED_DECIMAL.search(cell.text)
    is_illegible = len(cell.text) < _LONGEST_CELL and any(token.word.trust in DOUBTED for token in cell.tokens)
    is_figure = looks_numeric(cell.text) or is_garbled or is_illegible
    return [CellFigure(cell, mark=_mark(cell, 0, len(cell.text)))] if is_figure else []


def _among_strays(cell: Span) -> Span | None:
    """Letters of a stamp may have strayed into the cell."""
    figures = [token for token in cell.tokens if any(map(str.isdigit, token.word.text))]
    strays = [token.word for token in cell.tokens if token not in figures]
    words = [word for word in strays if _WORD.search(word.text)]
    is_wordy = any(word.trust is Trust.EXACT or len(strays) > _MOST_STRAY_WORDS for word in words)
    return Span.of(figures) if len(figures) == 1 and strays and not is_wordy else None


def _mark(cell: Span, start: int, end: int) -> str:
    if raised := _MARK.search(cell.text, start, end + 2):
        return raised[0]
    on_the_line = _MARK_ON_THE_LINE.match(cell.text, end)
    return on_the_line[1] if on_the_line else ""


def marks_in(spans: list[Span]) -> str:
    return "".join(mark for span in spans for mark in _MARK.findall(span.text))


def words_near(tariff: Tariff, passage: Passage, table: Table, spot: Spot) -> list[Span]:
    """Its labels and headings, with what the formulas' legend and the footnotes say of them."""
    symbols = spot.row.cells[column].merged().span if (column := group_column(table)) is not None else None

    def is_telling(label: Span) -> bool:
        return not (label is symbols and is_group_label(label.text)) and (
            not is_range(label.text) or "kwh" in label.folded
        )

    near = [*filter(is_telling, (*spot.labels, *spot.leads)), *_headings(table, spot)]
    if not any(span.text in tariff.groups.known for span in near) or not stated_unit(near):
        near = tariff.legend.explain(near)
    notes = [note for span in near for mark, note in passage.notes.items() if mark in _MARK.findall(span.text)]
    return [*near, *notes]


def _headings(table: Table, spot: Spot) -> list[Span]:
    """A heading that names no more than net or gross stands under its twin's title, if alignment hid that."""
    headings = spot.headings
    if len(headings) == 1 and len(headings[0].tokens) <= 2 and named_in(headings[0], "vat"):
        twin = spot.column + (-1 if is_gross(headings) != _gross_first(table.heading) else 1)
        return [*headings, *(table.headings[twin] if 0 < twin < len(table.headings) else [])]
    return headings


def _gross_first(heading: Span) -> bool:
    gross, net = locate(heading, "vat.gross"), locate(heading, "vat.net")
    return bool(gross and net and gross < net)
