"""Splits a ruled row at the labels stacked in one of its cells. In doubt it stays whole, for the parsers to flag."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise, zip_longest

from extractor.layout.document import Cell
from extractor.layout.shapes import is_group_label, is_ordinal, is_range
from extractor.layout.span import Span
from extractor.layout.tables.stacked.entries import (
    LEVEL,
    Entry,
    Opening,
    figures_of,
    is_ended,
    labels_of,
    line_height,
    lines_of,
    units_of,
)
from extractor.polish.numbers import FOOTNOTE_MARK

_MOST_WORDS = 500  # in a cell; a longer one is prose
_MARKED = re.compile(f"{FOOTNOTE_MARK}$|^{FOOTNOTE_MARK}")
_SIZE = re.compile("[0-9 x×/]+")  # a pipe's, such as 2 x 25

_Rows = list[list[Cell]]


@dataclass(frozen=True)
class _Band:
    """The ruled rows that one cell of labels spans."""

    rows: _Rows
    key: Cell
    labels: list[Entry]
    figures: dict[Cell, list[Entry]]  # of the other cells that lie within it

    @cached_property
    def priced(self) -> list[Entry]:
        """The labels that have figures of their own, unlike the line that leads into a list."""
        beside = {self.label_of(figure) for stack in self.figures.values() for figure in stack}
        followers = [*self.labels[1:], None]
        leads = {label for label, following in zip(self.labels, followers, strict=True) if _leads(label, following)}
        counts = {len(stack) for stack in self.figures.values()}
        listed = [label for label in self.labels if label not in leads]
        return listed if len(listed) in counts else [each for each in self.labels if each in listed or each in beside]

    def label_of(self, entry: Entry) -> Entry:
        return min(self.labels, key=lambda label: label.distance(entry))

    def is_level(self, entry: Entry) -> bool:
        return self.label_of(entry).is_level(entry)


def unstacked(rows: _Rows, widths: Mapping[Cell, float]) -> _Rows:
    """`widths` has the room in each cell."""
    lines = {cell: lines_of(cell.span) for cell in widths if 0 < len(cell.span.tokens) <= _MOST_WORDS}
    parted: _Rows = []
    start = 0
    while start < len(rows):
        bands = filter(_holds_rows, _bands(rows, start, lines, widths))
        band = max(bands, key=lambda band: len(band.priced), default=None)
        parted += _split(band, lines, widths) if band else [rows[start]]
        start += len(band.rows) if band else 1
    return parted


def _bands(rows: _Rows, start: int, lines: Mapping[Cell, list[Span]], widths: Mapping[Cell, float]) -> Iterator[_Band]:
    """One for each cell of several lines that begins in this row, and may hold labels."""
    above = rows[start - 1] if start else []
    filled = [cell for cell in dict.fromkeys(rows[start]) if cell in lines]
    for key in filled:
        if len(lines[key]) < 2 or key in above or not _may_label(lines[key], is_first=key is filled[0]):
            continue
        spanned = [row for row in rows[start:] if key in row]
        outside = {key, *above, *(cell for row in rows[start + len(spanned) :][:1] for cell in row)}
        if any(cell.span and cell in outside and not all(cell in row for row in spanned) for cell in _cells(spanned)):
            continue
        first_column = rows[start].index(key)
        inside = [cell for cell in _cells([row[first_column:] for row in spanned]) if cell not in outside]
        figures = {cell: stack for cell in inside if cell in lines and (stack := figures_of(lines[cell]))}
        if figures:
            units = [units_of(lines[cell]) for cell in inside if cell in lines]
            labels = units_of(lines[key]) or labels_of(lines[key], widths[key], _row_starts(lines[key], units, figures))
            yield _settled(_Band(spanned, key, labels, figures), widths[key])


def _row_starts(labels: list[Span], units: list[list[Entry]], figures: dict[Cell, list[Entry]]) -> list[Entry]:
    """Two figures may be a net and a gross one. Two units, or a figure on each of many lines, are several rows."""
    stacks = [stack for stack in units if len(stack) > 1]
    stacks += [stack for stack in figures.values() if len(stack) == len(labels) > 2]
    return [entry for stack in stacks for entry in stack]


def _cells(rows: _Rows) -> list[Cell]:
    return list(dict.fromkeys(cell for row in rows for cell in row))


def _may_label(lines: list[Span], *, is_first: bool) -> bool:
    """Ranges may, and sizes in the first column. Amounts and the rows' numbers do not."""
    if all(is_ordinal(line.text) and not line.text.isdigit() for line in lines):
        return False
    if not figures_of(lines) or any(is_range(line.text) for line in lines):
        return True
    return is_first and all(_SIZE.fullmatch(line.text) for line in lines)


def _settled(band: _Band, width: float) -> _Band:
    """With the lines that only seemed to begin a label or a figure given back to the one above."""
    figures = {cell: _with_variants_joined(stack, band) for cell, stack in band.figures.items()}
    beside = {band.label_of(figure) for stack in figures.values() for figure in stack}
    labels = band.labels[:1]
    for label, following in zip_longest(band.labels[1:], band.labels[2:]):
        last = labels[-1]
        is_over = last in beside or is_ended(last.lines[-1], label.lines[0], width)
        has_a_job = label in beside or _leads(label, following)
        is_listed = label.opening in (Opening.BULLET, last.opening) and label.opening is not Opening.CAPITAL
        if is_listed or (is_over and has_a_job) or last.lines[-1].text.endswith(":"):
            labels.append(label)
        else:
            last.lines += label.lines
            if label in beside:
                beside.add(last)
    return _Band(band.rows, band.key, labels, figures if _differ(labels, figures, width) else {})


def _differ(labels: list[Entry], figures: dict[Cell, list[Entry]], width: float) -> bool:
    """Two lines may be one label beside a net and a gross figure. Two labels begin alike."""
    if len(labels) != 2 or any(label.opening is Opening.BULLET for label in labels):
        return True
    first, second = labels
    if first.opening is not second.opening:
        return False
    share_a_word = first.lines[0].tokens[0].word.text == second.lines[0].tokens[0].word.text
    is_staggered = len({stack[0].middle > first.bottom + line_height(first.lines[0]) / 2 for stack in figures.values()})
    is_plain = first.opening is Opening.SYMBOL or share_a_word or is_staggered > 1
    return is_plain or is_ended(first.lines[-1], second.lines[0], width)


def _with_variants_joined(stack: list[Entry], band: _Band) -> list[Entry]:
    """Two figures that footnotes tell apart are one entry, unless each has a label."""
    joined = stack[:1]
    for above, figure in pairwise(stack):
        are_marked = all(_MARKED.search(each.span.text) for each in (above, figure))
        are_labelled = band.is_level(above) and band.is_level(figure) and band.label_of(above) != band.label_of(figure)
        if are_marked and not are_labelled and joined[-1] is above:
            joined[-1] = Entry(above.lines + figure.lines)
        else:
            joined.append(figure)
    return joined


def _leads(label: Entry, following: Entry | None) -> bool:
    if following is None:
        return False
    opens_list = following.opening is Opening.BULLET and label.opening is not Opening.BULLET
    return opens_list or label.lines[-1].text.endswith(":")


def _holds_rows(band: _Band) -> bool:
    if not band.figures or len(band.priced) < 2:
        return False
    ruled_rows = {next(index for index, row in enumerate(band.rows) if cell in row) for cell in band.figures}
    if len(ruled_rows) > 1 and not all(label.opening is Opening.BULLET for label in band.priced):
        return False  # a merged cell, all of whose lines hold for each of its rows
    labelled = {band.label_of(figure) for stack in band.figures.values() for figure in stack if band.is_level(figure)}
    return len(labelled) > 1 or any(len(stack) == len(band.priced) for stack in band.figures.values())


def _split(band: _Band, lines: Mapping[Cell, list[Span]], widths: Mapping[Cell, float]) -> _Rows:
    rows = {label: [Cell() for _ in band.rows[0]] for label in band.labels}
    is_adrift = any(_is_adrift(stack, band) for stack in band.figures.values())
    for cell in _cells(band.rows):
        if cell is band.key:
            parts = {label: Cell(label.span) for label in band.labels}
        elif cell in band.figures:
            parts = _figure_cells(band.figures[cell], band, is_adrift=is_adrift)
        elif cell in lines and not all(cell in row for row in band.rows):
            parts = {band.label_of(Entry(lines[cell])): cell}
        elif cell.span:
            pieces = (units_of(lines[cell]) or labels_of(lines[cell], widths[cell])) if cell in lines else []
            parts = _word_cells(cell, pieces, band)
        else:
            continue
        for column in {column for row in band.rows for column, each in enumerate(row) if each is cell}:
            for label, part in parts.items():
                _put(part, rows[label], column)
    return list(rows.values())


def _put(cell: Cell, row: list[Cell], column: int) -> None:
    """Where two ruled cells fall to one label, the words of both are kept."""
    held = row[column]
    row[column] = Cell(Span.join([held.span, cell.span]), doubtful=True) if held.span else cell


def _figure_cells(stack: list[Entry], band: _Band, *, is_adrift: bool) -> dict[Entry, Cell]:
    """A full stack is read in order, whatever its spacing. In one with gaps, each figure has the label beside it."""
    if len(stack) == len(band.priced):
        return {label: Cell(figure.span) for label, figure in zip(band.priced, stack, strict=True)}
    if len(stack) == 1 and (shared := _shared(stack[0], band)):
        return dict.fromkeys(band.priced, shared)
    cells: dict[Entry, Cell] = {}
    for figure in stack:
        label = band.label_of(_anchor(figure, band))
        earlier = cells[label].span if label in cells else Span()
        cells[label] = Cell(Span.join([earlier, figure.span]), doubtful=is_adrift)
    return cells


def _anchor(entry: Entry, band: _Band) -> Entry:
    """Several lines are centred on their label, or begin beside it."""
    return entry if band.is_level(entry) else Entry(entry.lines[:1])


def _is_adrift(stack: list[Entry], band: _Band) -> bool:
    """Blank lines of another size have carried its figures off their labels, and perhaps those of other cells too."""
    if len(stack) == len(band.priced) or (len(stack) == 1 and _shared(stack[0], band)):
        return False
    return not all(band.is_level(_anchor(figure, band)) for figure in stack)


def _shared(figure: Entry, band: _Band) -> Cell | None:
    """A lone figure in the middle of its cell holds for every label. Beside one of them, it may be that one's alone."""
    middles = [(labels[0].top + labels[-1].bottom) / 2 for labels in (band.labels, band.priced)]
    if all(abs(figure.middle - middle) > LEVEL * line_height(figure.lines[0]) for middle in middles):
        return None
    if not band.is_level(figure) or is_range(figure.span.text):
        return Cell(figure.span)
    has_gaps = any(not _is_centred_or_full(stack, figure, band) for stack in band.figures.values())
    return None if has_gaps or len(band.priced) < len(band.labels) else Cell(figure.span, doubtful=True)


def _is_centred_or_full(stack: list[Entry], centred: Entry, band: _Band) -> bool:
    return len(stack) == len(band.priced) or all(centred.is_level(figure) for figure in stack)


def _word_cells(cell: Cell, pieces: list[Entry], band: _Band) -> dict[Entry, Cell]:
    """Units, groups or other labels beside the stack. A cell that is no stack itself holds for every row."""
    for labels in (band.priced, band.labels):
        if len(pieces) == len(labels):
            return {label: Cell(piece.span) for label, piece in zip(labels, pieces, strict=True)}
    is_list_of_groups = all(is_group_label(piece.span.text) for piece in pieces) and not _are_spaced(pieces)
    if len(pieces) < 2 or is_list_of_groups or len({piece.opening for piece in pieces}) > 1:
        return dict.fromkeys(band.labels, cell)
    tops = {piece: Entry(piece.lines[:1]) for piece in pieces}
    starts = {band.label_of(top): Cell(piece.span) for piece, top in tops.items() if band.is_level(top)}
    are_symbols = pieces[0].opening is Opening.SYMBOL
    begin_with_rows = len(starts) == len(pieces) and (band.labels[0] in starts or band.priced[0] in starts)
    if not begin_with_rows or not (are_symbols or _are_spaced(pieces)):
        cell.doubtful = are_symbols
        return dict.fromkeys(band.labels, cell)
    cells, current = {}, Cell()
    for label in band.labels:  # each holds down to the next
        cells[label] = current = starts.get(label, current)
    return cells


def _are_spaced(pieces: list[Entry]) -> bool:
    return any(is_ended(above.lines[-1], piece.lines[0], width=0) for above, piece in pairwise(pieces))
