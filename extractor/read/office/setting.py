"""Gives words their places. The file stores none, so they are estimated: well enough to show what lines up."""

import re
from collections.abc import Iterator, Sequence
from itertools import count
from typing import NamedTuple

from extractor.read.office.content import FlowCell, FlowParagraph, TabStop
from extractor.read.office.runs import STRUCK
from extractor.read.office.typefaces import Typeface
from extractor.read.page import Grid, GridCell, Word

LINE_HEIGHT = 14
TEXT_WIDTH = 454  # of A4 between Word's usual margins
_TYPE_HEIGHT = 11
_DEFAULT_TAB = 35.4
_CELL_MARGINS = 11
_SAME_EDGE = 4  # Word makes a column of its own for each sliver by which the edges in two rows differ
_SHARE_BEFORE = {"center": 0.5, "right": 1, "end": 1, "decimal": 1, "bottom": 1}
_LEADER = "....."
_WORD = re.compile(r"(\s*)(\S+)")
_STRUCK_CHARACTER = re.compile(f"(.){STRUCK}")
# A tab after a number or a bullet that was typed by hand is an indent, and begins no column.
_TYPED_MARKER = re.compile(r"^(\s*(?:[0-9.]{1,12}[.)]|[0-9]+(?:\.[0-9]+)+|[A-Za-z][.)]|[IVX]+\.|[-–•]))\t+")


class _SetWord(NamedTuple):
    text: str
    left: float
    right: float


SetLine = list[_SetWord]


def lines_of(paragraph: FlowParagraph, width: float, *, wrap: bool) -> list[SetLine]:
    """An empty line is kept, since it moves down what follows."""
    lines = []
    for text in _TYPED_MARKER.sub(r"\1 ", paragraph.text).split("\n"):
        line = _tabbed(text, paragraph)
        for part in _wrapped(line, width, paragraph.indent) if wrap else [line]:
            room = max(0, width - part[-1].right) if part and "\t" not in text else 0
            lines.append(_moved(part, room * _SHARE_BEFORE.get(paragraph.align, 0)))
    return lines


def words_of(line: SetLine, top: float, number: int) -> Iterator[Word]:
    """`number` is that of the line in `source_lines`."""
    for text, left, right in line:
        struck, kept = "".join(_STRUCK_CHARACTER.findall(text)), _STRUCK_CHARACTER.sub("", text)
        middle = left + (right - left) * len(struck) / len(struck + kept)
        if struck:
            yield Word(struck, left, top, middle, top + _TYPE_HEIGHT, line=number, struck=True)
        if kept:
            yield Word(kept, middle, top, right, top + _TYPE_HEIGHT, line=number)


def grid_of(cells: Sequence[FlowCell], top: float, first_number: int) -> tuple[Grid, float]:
    """The table, and where it ends. Each of its rows counts as one line."""
    columns = _columns(cells)
    texts = [_cell_lines(cell) for cell in cells]
    tops = _row_tops(cells, texts, top)
    set_cells = []
    for cell, lines in zip(cells, texts, strict=True):
        room = tops[cell.row + cell.rows] - tops[cell.row] - len(lines) * LINE_HEIGHT
        heights = count(tops[cell.row] + room * _SHARE_BEFORE.get(cell.align, 0), LINE_HEIGHT)
        words = (
            word
            for line, height in zip(lines, heights, strict=False)
            for word in words_of(_moved(line, cell.left + _CELL_MARGINS / 2), height, first_number + cell.row)
        )
        first, span = columns[cell.left], columns[cell.right] - columns[cell.left]
        set_cells.append(GridCell(cell.row, first, tuple(words), cell.rows, span, width=cell.right - cell.left))
    return Grid(tuple(set_cells)), tops[-1]


def _cell_lines(cell: FlowCell) -> list[SetLine]:
    width = cell.right - cell.left - _CELL_MARGINS
    paragraphs = (each for each in cell.content if isinstance(each, FlowParagraph))
    return [line for paragraph in paragraphs for line in lines_of(paragraph, width, wrap=True)]


def _row_tops(cells: Sequence[FlowCell], texts: Sequence[list[SetLine]], top: float) -> list[float]:
    """A row ends where the last of the cells that end in it has room."""
    endings: dict[int, list[tuple[int, int]]] = {}
    for cell, lines in zip(cells, texts, strict=True):
        endings.setdefault(cell.row + cell.rows, []).append((cell.row, len(lines)))
    tops = [top]
    for row in range(1, max(endings) + 1):
        ends = (tops[first] + lines * LINE_HEIGHT for first, lines in endings.get(row, ()))
        tops.append(max([tops[-1] + LINE_HEIGHT, *ends]))
    return tops


def _columns(cells: Sequence[FlowCell]) -> dict[float, int]:
    """The column that begins at each edge. A cell's own two edges never count as one."""
    edges = {edge for cell in cells for edge in (cell.left, cell.right)}
    ends_of_slivers = {cell.right for cell in cells if cell.right - cell.left <= _SAME_EDGE}
    columns, column, begun = {}, -1, float("-inf")
    for edge in sorted(edges):
        if edge - begun > _SAME_EDGE or edge in ends_of_slivers:
            column, begun = column + 1, edge
        columns[edge] = column
    return columns


def _tabbed(text: str, paragraph: FlowParagraph) -> SetLine:
    first, *others = text.split("\t")
    line = _moved(_spaced(first, paragraph.face), paragraph.indent)
    reached = line[-1].right if line else paragraph.indent
    for piece in others:
        words = _spaced(piece, paragraph.face)
        width = words[-1].right if words else 0
        default = TabStop((reached // _DEFAULT_TAB + 1) * _DEFAULT_TAB)
        stop = next((stop for stop in paragraph.stops if stop.position > reached), default)
        gap = paragraph.face.width_of(" ")
        start = max(stop.position - width * _SHARE_BEFORE.get(stop.align, 0), reached + gap)
        if stop.is_dotted and line and start - reached > 3 * gap:
            line.append(_SetWord(_LEADER, reached + gap, start - gap))
        line += _moved(words, start)
        reached = start + width
    return line


def _spaced(text: str, face: Typeface) -> SetLine:
    words, reached = [], 0.0
    for spaces, word in _WORD.findall(text):
        left = reached + face.width_of(" " * len(spaces))
        reached = left + face.width_of(word.replace(STRUCK, ""))
        if word.strip(STRUCK):
            words.append(_SetWord(word, left, reached))
    return words


def _wrapped(line: SetLine, width: float, indent: float) -> list[SetLine]:
    lines: list[SetLine] = [[]]
    shift = 0.0
    for word in line:
        if lines[-1] and word.right + shift > width:
            lines.append([])
            shift = indent - word.left
        lines[-1] += _moved([word], shift)
    return lines


def _moved(line: SetLine, by: float) -> SetLine:
    return [_SetWord(text, left + by, right + by) for text, left, right in line]
