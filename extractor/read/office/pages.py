"""Sets a Word file's content on pages. A picture that could hold text gets a page of its own, to be read as a scan."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace

from extractor.errors import LimitError
from extractor.read.office.content import FlowCell, Flowing, FlowNote, FlowParagraph, FlowPicture, FlowTable, Unreadable
from extractor.read.office.runs import PAGE_BREAK, PAGE_TURN, UNKNOWN
from extractor.read.office.setting import LINE_HEIGHT, TEXT_WIDTH, grid_of, lines_of, words_of
from extractor.read.options import Limits
from extractor.read.page import Grid, Medium, Page, TextLine

_NARROWEST_PICTURE = 150  # points; a narrower one is a logo or a signature
_FIGURE = re.compile(r"[0-9],[0-9]|[0-9] ?zł")


def pages_of(content: Iterable[Flowing], limits: Limits) -> list[Page | FlowPicture]:
    setter = _PageSetter(limits)
    setter.add_all(content)
    setter.end_page()
    return setter.pages


class _PageSetter:
    """Pages end where the file says that they do. A paragraph or a table stays whole, on the page where it begins."""

    def __init__(self, limits: Limits) -> None:
        self.pages: list[Page | FlowPicture] = []
        self._limits = limits
        self._blocks: list[TextLine | Grid] = []
        self._notes: list[FlowNote] = []
        self._unread: list[str] = []
        self._top = 0.0
        self._next_line = 1

    def add_all(self, content: Iterable[Flowing]) -> None:
        for each in content:
            match each:
                case FlowParagraph():
                    self._add_paragraph(each)
                case FlowTable():
                    self._add_table(each.cells)
                case FlowNote():
                    self._notes.append(each)
                case Unreadable():
                    self._unread.append(each.what)
                case FlowPicture() if each.width >= _NARROWEST_PICTURE:
                    self.end_page()
                    self.pages.append(each)

    def end_page(self) -> None:
        self._add_notes()
        if self._blocks or self._unread:
            self._add_page()

    def _add_page(self) -> None:
        unread = " and ".join(dict.fromkeys(self._unread))
        problem = unread and f"it holds {unread}. Save the file as PDF and give that"
        self.pages.append(Page(len(self.pages) + 1, Medium.DIGITAL, tuple(self._blocks), problem=problem))
        self._blocks, self._unread, self._top = [], [], 0

    def _add_notes(self) -> None:
        notes, self._notes = self._notes, []
        for note in notes:
            self.add_all(note.content)

    def _add_paragraph(self, paragraph: FlowParagraph) -> None:
        if len(paragraph.text) > self._limits.line_length:
            raise LimitError(
                f"has a paragraph of {len(paragraph.text)} characters, and the limit is {self._limits.line_length}. "
                "Raise it with --max-line-length."
            )
        for index, text in enumerate(paragraph.text.split(PAGE_BREAK)):
            before, turn, _ = text.partition(PAGE_TURN)
            turns_first = bool(turn) and len(before.split()) <= 1  # at most its number stands before the turn
            if index or turns_first:
                self.end_page()
            for line in lines_of(replace(paragraph, text=text.replace(PAGE_TURN, "")), TEXT_WIDTH, wrap=False):
                if line:
                    self._blocks.append(TextLine(tuple(words_of(line, self._top, self._next_line))))
                    self._next_line += 1
                self._top += LINE_HEIGHT
            if turn and not turns_first:
                self.end_page()

    def _add_table(self, cells: Sequence[FlowCell]) -> None:
        if _is_frame(cells):
            self.add_all(each for cell in cells for each in cell.content)
            return
        turning_rows = {cell.row for cell in cells if PAGE_TURN in _text_of(cell)}
        if 0 in turning_rows:
            self.end_page()
        grid, self._top = grid_of([_for_grid(cell) for cell in cells], self._top, self._next_line)
        self._blocks.append(grid)
        if any(map(_is_only_a_picture, cells)) and any(_FIGURE.search(_text_of(cell)) for cell in cells):
            self._unread.append("a picture in a table's cell")
        self._next_line += max(cell.row + cell.rows for cell in grid.cells)
        self.add_all(each for cell in cells for each in cell.content if not isinstance(each, FlowParagraph))
        self._add_notes()
        for _ in turning_rows - {0}:  # so that later pages have the numbers that Word shows
            self._add_page()


def _is_frame(cells: Sequence[FlowCell]) -> bool:
    """A table that only arranges other things on the page: a box, a letterhead, or tables side by side."""
    if any(isinstance(each, FlowTable) for cell in cells for each in cell.content):
        return True
    is_one_row = all(cell.row == 0 for cell in cells)
    is_one_column = len({cell.left for cell in cells}) <= 1
    return is_one_column or (is_one_row and not any(_FIGURE.search(_text_of(cell)) for cell in cells))


def _text_of(cell: FlowCell) -> str:
    return " ".join(each.text for each in cell.content if isinstance(each, FlowParagraph))


def _is_only_a_picture(cell: FlowCell) -> bool:
    return not _text_of(cell).strip() and any(isinstance(each, FlowPicture | Unreadable) for each in cell.content)


def _for_grid(cell: FlowCell) -> FlowCell:
    if _is_only_a_picture(cell):  # it must not pass for an empty cell, or for a merged one
        return replace(cell, content=[FlowParagraph(UNKNOWN)])
    paragraphs = (each for each in cell.content if isinstance(each, FlowParagraph))
    return replace(cell, content=[replace(each, text=each.text.replace(PAGE_TURN, "")) for each in paragraphs])
