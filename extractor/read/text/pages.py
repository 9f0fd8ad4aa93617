"""Plain text to pages. Tabs and Markdown pipes mark a table's cells; a form feed begins a page."""

import re
from dataclasses import replace
from itertools import groupby
from typing import BinaryIO

from extractor.errors import InputError, LimitError
from extractor.read.options import Limits
from extractor.read.page import Grid, GridCell, Medium, Page, TextLine, Word
from extractor.read.text.decoding import decode_text
from extractor.read.text.markup import strip_markup

_WORD = re.compile(r"\S+")
_DIVIDER = re.compile(r"[-:|+=\s]*")
# A tab after a clause number or a bullet is an indent, not a column.
_INDENT = re.compile(r"\s*(?:[0-9]{1,2}(?:\.[0-9]{1,2})+\.?|[-–•])?")
_LIST_MARKER = re.compile(r"\s*(?:[0-9]{1,2}|[IVX]{1,4}|[a-z])[.)]")
_BARE_METRE = re.compile(r"(?:^|[/\[(])m$")
_DECIMAL = re.compile("[0-9],[0-9]")
_MOST_CUBES = 20
# How many characters a 3 may stand from its m.
_REACH_AMONG_WORDS = 2
_REACH_ON_A_BARE_LINE = 40
_EXTRA_REACH_IN_A_UNIT = 8

_NumberedLine = tuple[int, str]


class TextFile:
    def __init__(self, file: BinaryIO, limits: Limits) -> None:
        self._content = file.read()
        self._pages = read_text(self._content, limits)
        self.page_count = len(self._pages)

    def page(self, number: int) -> Page:
        return self._pages[number - 1]

    page_without_ocr = page

    def picture(self, number: int, dpi: float) -> None:
        return None

    def has_picture(self, number: int) -> bool:
        return False

    def lines(self) -> list[str]:
        return [line.strip("\f") for line in decode_text(self._content).split("\n")]

    def close(self) -> None:
        self._pages = []


def read_text(data: bytes, limits: Limits) -> list[Page]:
    text = decode_text(data)
    if not text.strip():
        raise InputError("holds no text. Give a decision as text, PDF or image.")
    sheets: list[list[_NumberedLine]] = [[]]
    for number, line in enumerate(text.rstrip().split("\n"), 1):
        if len(line) > limits.line_length:
            raise LimitError(
                f"line {number} has {len(line)} characters, and the limit is {limits.line_length}. "
                "Raise it with --max-line-length."
            )
        first, *later = line.split("\f")
        sheets[-1].append((number, strip_markup(first)))
        sheets.extend([(number, strip_markup(part))] for part in later)
        if len(sheets) > limits.pages:
            raise LimitError(f"has more than {limits.pages} pages. Raise the limit with --max-pages.")
    return [Page(number, Medium.TEXT, _blocks(lines)) for number, lines in enumerate(sheets, 1)]


def _blocks(lines: list[_NumberedLine]) -> tuple[TextLine | Grid, ...]:
    printed = [(number, line) for number, line in lines if line.strip() and not _is_divider(line)]
    rows = [(number, line, _cells(line)) for number, line in printed]
    blocks: list[TextLine | Grid] = []
    for is_table, group in groupby(rows, key=lambda row: bool(row[2])):
        run = list(group)
        if is_table and not all(_is_indented_text(cells) for _, _, cells in run):
            blocks.extend(_grids([(number, cells) for number, _, cells in run]))
        else:
            blocks.extend(TextLine(_words(line.expandtabs(1), number)) for number, line, _ in run)
    return tuple(_lower_stray_cubes(blocks))


def _is_divider(line: str) -> bool:
    return bool(_DIVIDER.fullmatch(line)) and "---" in line


def _cells(line: str) -> list[str]:
    stripped = line.strip()
    if stripped.startswith("|") and stripped.endswith("|") and stripped.count("|") > 2:
        return stripped[1:-1].split("|")
    return line.split("\t") if "\t" in line else []


def _is_indented_text(cells: list[str]) -> bool:
    filled = [cell for cell in cells if cell.strip()]
    if len(filled) == 2 and _LIST_MARKER.fullmatch(filled[0]):
        return not _DECIMAL.search(filled[1])
    return len(filled) == 1 or (len(filled) == 2 and bool(_INDENT.fullmatch(filled[0])))


def _grids(rows: list[tuple[int, list[str]]]) -> list[Grid]:
    """A blank line ends a table, unless its rows are all spaced so."""
    tables = [[rows[0]]]
    for number, cells in rows[1:]:
        last_number, last_cells = tables[-1][-1]
        step = number - last_number
        usual_step = tables[-1][1][0] - tables[-1][0][0] if len(tables[-1]) > 1 else step
        if step > (usual_step if len(cells) == len(last_cells) else 1):
            tables.append([])
        tables[-1].append((number, cells))
    return [
        Grid(
            tuple(
                GridCell(row, column, _words(text, number))
                for row, (number, cells) in enumerate(table)
                for column, text in enumerate(cells)
            ),
            spans_known=False,
        )
        for table in tables
    ]


def _words(text: str, line: int) -> tuple[Word, ...]:
    return tuple(Word(word[0], word.start(), line, word.end(), line + 1, line=line) for word in _WORD.finditer(text))


def _lower_stray_cubes(blocks: list[TextLine | Grid]) -> list[TextLine | Grid]:
    """`pdftotext -layout` puts the 3 of m³ on the line above the m."""
    kept: list[TextLine | Grid] = []
    for block in blocks:
        above = kept[-1] if kept else None
        if isinstance(block, TextLine) and isinstance(above, TextLine) and (cubes := _cubes(above, block)):
            rest = tuple(word for word in above.words if word not in cubes.values())
            kept[-1:] = [TextLine(rest)] if rest else []
            kept.append(TextLine(tuple(replace(w, text=f"{w.text}³") if w in cubes else w for w in block.words)))
        else:
            kept.append(block)
    return kept


def _cubes(above: TextLine, line: TextLine) -> dict[Word, Word]:
    """Each bare `m`, with the 3 that stands nearest above it."""
    threes = [word for word in above.words if word.text == "3"][:_MOST_CUBES]
    metres = [word for word in line.words if _BARE_METRE.search(word.text)][:_MOST_CUBES] if threes else []
    reach = _REACH_ON_A_BARE_LINE if len(threes) == len(above.words) else _REACH_AMONG_WORDS
    pairs = [(min(metres, key=lambda word: abs(word.right - three.left)), three) for three in threes if metres]
    return {
        metre: three
        for metre, three in pairs
        if abs(metre.right - three.left) <= reach + (_EXTRA_REACH_IN_A_UNIT if "/" in metre.text else 0)
    }
