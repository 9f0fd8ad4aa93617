"""Splits a ruled row at the labels stacked in one of its cells. In doubt it stays whole, for the parsers to flag."""

from collections.abc import Mapping
from itertools import pairwise

from extractor.layout.document import Cell
from extractor.layout.shapes import is_group_label, is_range
from extractor.layout.span import Span
from extractor.layout.tables.stacked.bands import Rows, StackedBand, are_net_and_gross, bands_at, cells_of, holds_rows
from extractor.layout.tables.stacked.entries import (
    LEVEL,
    Opening,
    StackEntry,
    is_ended,
    labels_of,
    line_height,
    lines_of,
    units_of,
)

_MOST_WORDS = 500  # in a cell; a longer one is prose


def unstacked(rows: Rows, widths: Mapping[Cell, float]) -> Rows:
    """`widths` has the room in each cell."""
    lines = {cell: lines_of(cell.span) for cell in widths if 0 < len(cell.span.tokens) <= _MOST_WORDS}
    parted: Rows = []
    start = 0
    while start < len(rows):
        bands = filter(holds_rows, bands_at(rows, start, lines, widths))
        band = max(bands, key=lambda band: len(band.priced), default=None)
        parted += _split(band, lines, widths) if band else [rows[start]]
        start += len(band.rows) if band else 1
    return parted


def _split(band: StackedBand, lines: Mapping[Cell, list[Span]], widths: Mapping[Cell, float]) -> Rows:
    rows = {label: [Cell() for _ in band.rows[0]] for label in band.labels}
    is_adrift = any(_is_adrift(stack, band) for stack in band.figures.values())
    for cell in cells_of(band.rows):
        if cell is band.key:
            parts = {label: Cell(label.span) for label in band.labels}
        elif cell in band.figures:
            parts = _figure_cells(band.figures[cell], band, is_adrift=is_adrift)
        elif cell in lines and not all(cell in row for row in band.rows):
            parts = {band.label_of(StackEntry(lines[cell])): cell}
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


def _figure_cells(stack: list[StackEntry], band: StackedBand, *, is_adrift: bool) -> dict[StackEntry, Cell]:
    """A full stack is read in order, whatever its spacing. In one with gaps, each figure has the label beside it."""
    if len(stack) == len(band.priced):
        return {label: Cell(figure.span) for label, figure in zip(band.priced, stack, strict=True)}
    if len(stack) == 1 and (shared := _shared(stack[0], band)):
        return dict.fromkeys(band.priced, shared)
    cells: dict[StackEntry, Cell] = {}
    for figure in stack:
        label = band.label_of(_anchor(figure, band))
        earlier = cells[label].span if label in cells else Span()
        cells[label] = Cell(Span.join([earlier, figure.span]), doubtful=is_adrift)
    return cells


def _anchor(entry: StackEntry, band: StackedBand) -> StackEntry:
    """Several lines are centred on their label, or begin beside it."""
    return entry if band.is_level(entry) else StackEntry(entry.lines[:1])


def _is_adrift(stack: list[StackEntry], band: StackedBand) -> bool:
    """Blank lines of another size have carried its figures off their labels, and perhaps those of other cells too."""
    if len(stack) == len(band.priced) or (len(stack) == 1 and _shared(stack[0], band)):
        return False
    return not all(band.is_level(_anchor(figure, band)) for figure in stack)


def _shared(figure: StackEntry, band: StackedBand) -> Cell | None:
    """A lone figure in the middle of its cell holds for every label. Beside one of them, it may be that one's alone."""
    middles = [(labels[0].top + labels[-1].bottom) / 2 for labels in (band.labels, band.priced)]
    if all(abs(figure.middle - middle) > LEVEL * line_height(figure.lines[0]) for middle in middles):
        return None
    if not band.is_level(figure) or is_range(figure.span.text):
        return Cell(figure.span)
    has_gaps = any(not _is_centred_or_full(stack, figure, band) for stack in band.figures.values())
    return None if has_gaps or len(band.priced) < len(band.labels) else Cell(figure.span, doubtful=True)


def _is_centred_or_full(stack: list[StackEntry], centred: StackEntry, band: StackedBand) -> bool:
    return len(stack) == len(band.priced) or all(centred.is_level(figure) for figure in stack)


def _word_cells(cell: Cell, pieces: list[StackEntry], band: StackedBand) -> dict[StackEntry, Cell]:
    """Units, groups or other labels beside the stack. A cell that is no stack itself holds for every row."""
    is_list_of_groups = all(is_group_label(piece.span.text) for piece in pieces) and not _are_spaced(pieces)
    for labels in (band.priced, band.labels):
        if len(pieces) == len(labels) and not (is_list_of_groups and are_net_and_gross(band.figures)):
            return {label: Cell(piece.span) for label, piece in zip(labels, pieces, strict=True)}
    if len(pieces) < 2 or is_list_of_groups or len({piece.opening for piece in pieces}) > 1:
        return dict.fromkeys(band.labels, cell)
    tops = {piece: StackEntry(piece.lines[:1]) for piece in pieces}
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


def _are_spaced(pieces: list[StackEntry]) -> bool:
    return any(is_ended(above.lines[-1], piece.lines[0], width=0) for above, piece in pairwise(pieces))
