"""The figures in a table's cell, and the words that give them their meaning."""

import re
from dataclasses import dataclass, field

from extractor import catalogue
from extractor.layout.document import Table
from extractor.layout.shapes import is_group_label, is_range, is_unit
from extractor.layout.span import Span
from extractor.model import Sector
from extractor.polish.numbers import looks_numeric
from extractor.read.page import Trust
from extractor.sections.common.amounts import Amount, amounts_in
from extractor.sections.common.context import TariffText
from extractor.sections.common.ledger import DOUBTED
from extractor.sections.common.passages import Passage, Spot
from extractor.sections.common.vocabulary import locate, named_in
from extractor.sections.rates.cell_groups import group_column
from extractor.sections.rates.meaning import is_gross
from extractor.sections.rates.stated_units import StatedUnit, stated_unit

_MARK = re.compile(r"(?<!m)[¹²³]|[⁴-⁹]|\*+")
_MARK_ON_THE_LINE = re.compile(r" ?([1-9])\)")
_DECIMAL = re.compile(r",|\.[0-9]{2}(?:[0-9]{2})?$")  # a scan may turn the comma into a point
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
    words: Span = field(default_factory=Span)  # its own in the cell, such as `3-faz.` or `rata miesięczna`


def figures_in(cell: Span, sector: Sector, *, packed: bool = False) -> list[CellFigure]:
    amounts = amounts_in(cell)
    with_unit = [amount for amount in amounts if amount.is_money]
    if with_unit and len(cell.text) < _LONGEST_CELL:
        return _with_words(cell, with_unit)
    decimals = [amount for amount in amounts if _DECIMAL.search(amount.number.text)]
    tables = ("vat", "per", *(f"qualifier.{name}" for name in catalogue.qualifiers(sector)))
    is_worded = len(cell.tokens) > 1 and any(named_in(cell, table) for table in tables)
    if (len(decimals) > 1 or (decimals and is_worded)) and (packed or len(cell.text) < _LONGEST_BARE_CELL):
        return _with_words(cell, decimals)
    if decimals and (lone := _among_strays(cell)):
        return [CellFigure(lone, mark=_mark(cell, 0, len(cell.text)))]
    is_garbled = len(cell.text) < _LONGEST_GARBLED and _GARBLED_DECIMAL.search(cell.text)
    is_illegible = len(cell.text) < _LONGEST_CELL and any(token.word.trust in DOUBTED for token in cell.tokens)
    is_figure = looks_numeric(cell.text) or is_garbled or is_illegible
    return [CellFigure(cell, mark=_mark(cell, 0, len(cell.text)))] if is_figure else []


def _with_words(cell: Span, amounts: list[Amount]) -> list[CellFigure]:
    """A cell puts the words either before each of its figures, or after each."""
    edges = [0, *(edge for amount in amounts for edge in (amount.start, amount.end)), len(cell.text)]
    gaps = [cell.cut(start, end) for start, end in zip(edges[::2], edges[1::2], strict=True)]
    are_after = _WORD.search(gaps[-1].text) and not _WORD.search(gaps[0].text)
    return [
        CellFigure(
            amount.number.cut(0, -1) if _is_glued(cell, amount) else amount.number,
            StatedUnit(amount.unit, amount.unit_span) if amount.is_money else None,
            amount.number.text[-1] if _is_glued(cell, amount) else _mark(cell, amount.start, amount.end),
            words if _WORD.search(words.text) else Span(),
        )
        for amount, words in zip(amounts, gaps[1:] if are_after else gaps, strict=False)
    ]


def _is_glued(cell: Span, amount: Amount) -> bool:
    """A text layer has `0,24561)` for 0,2456 with the mark 1)."""
    return cell.text[amount.end : amount.end + 1] == ")" and "(" not in cell.text and not amount.is_money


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


def words_near(tariff: TariffText, passage: Passage, table: Table, spot: Spot) -> list[Span]:
    """Its labels and headings, with what the formulas' legend and the footnotes say of them."""
    symbols = spot.row.cells[column].merged().span if (column := group_column(table)) is not None else None
    leftmost = spot.row.cells[0].span

    def is_telling(label: Span) -> bool:
        is_symbol = label is symbols and is_group_label(label.text)
        is_bound = is_range(label.text) and "kwh" not in label.folded
        is_other_figure = len(label.text) < _LONGEST_BARE_CELL and any(a.is_money for a in amounts_in(label))
        return not (
            is_symbol
            or is_bound
            or _is_anothers_unit(label, table, spot)
            or (is_other_figure and label is not leftmost)
        )

    beside = [cell.span for cell in spot.row.cells[spot.column + 1 :][:1] if is_unit(cell.span.text)]
    labels = dict.fromkeys((*spot.labels, *beside, *spot.leads))
    near = [*filter(is_telling, labels), *_headings(table, spot)]
    if not any(span.text in tariff.groups.known for span in near) or not stated_unit(near):
        near = tariff.legend.explain(near)
    notes = [note for span in near for mark, note in passage.notes.items() if mark in _MARK.findall(span.text)]
    return [*near, *notes]


def _is_anothers_unit(label: Span, table: Table, spot: Spot) -> bool:
    """A column of units that stands under one rate's title is that rate's alone."""
    column = next((index for index, cell in enumerate(spot.row.cells) if cell.merged().span is label), None)
    if column is None or not is_unit(label.text):
        return False
    titles = [span for span in table.headings[column] if sum(span in headings for headings in table.headings) > 1]
    return not set(titles) <= set(spot.headings) and stated_unit(spot.headings) is not None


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
