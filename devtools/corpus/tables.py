"""Sets one table: column widths, merged cells, rules and shading."""

import re
from typing import Any

from reportlab.lib import colors
from reportlab.lib.enums import TA_CENTER, TA_LEFT, TA_RIGHT
from reportlab.pdfbase.pdfmetrics import stringWidth
from reportlab.platypus import Paragraph, Table

from devtools.corpus.fonts import registered
from devtools.corpus.manuscript import Grid
from devtools.corpus.markup import paragraph, unbreakable
from devtools.corpus.style import Rules, Style

_FIGURE = re.compile(r"[\d ]+,\d+\S?|[-–x]")
_LONG_TEXT = 40  # characters; such a cell is set flush left
_SHORT_TEXT = 22  # characters; such a cell of the body is never wrapped
_SHADE = colors.Color(0.85, 0.85, 0.85)


def set_table(grid: Grid, style: Style, width: float) -> Table:
    size = style.table_size
    while sum(_column_widths(grid, style, size, wrapped=True)) > width and size > 5:
        size -= 0.5
    cells = [
        [_cell(grid, row, column, style, size) for column in range(len(texts))] for row, texts in enumerate(grid.rows)
    ]
    return Table(
        cells,
        colWidths=_fitted_widths(grid, style, size, width),
        style=_commands(grid, style),
        repeatRows=grid.heading_rows if style.repeat_headings else 0,
        rowSplitRange=(grid.heading_rows + 1, -1),
        spaceBefore=4,
        spaceAfter=style.size,
    )


def _cell(grid: Grid, row: int, column: int, style: Style, size: float) -> Paragraph:
    text = grid.rows[row][column]
    if row < grid.heading_rows or grid.is_band(row):
        return paragraph(text, style, size=size, bold=style.bold_headings, alignment=TA_CENTER)
    if any(len(grid.rows[index][column]) > _LONG_TEXT for index in _body_rows(grid)):
        return paragraph(text, style, size=size, alignment=TA_LEFT)
    right = style.figures_right and _FIGURE.fullmatch(text)
    return paragraph(text, style, size=size, alignment=TA_RIGHT if right else TA_CENTER)


def _body_rows(grid: Grid) -> list[int]:
    return [index for index in range(grid.heading_rows, len(grid.rows)) if not grid.is_band(index)]


def _side_padding(style: Style) -> float:
    """Without upright rules, only white space parts the columns."""
    return style.cell_padding + (5 if style.rules in (Rules.ROWS, Rules.NONE) else 1)


def _column_widths(grid: Grid, style: Style, size: float, *, wrapped: bool) -> list[float]:
    """What each column needs with its text wrapped as far as it can be, or not at all."""
    font = registered(style.family.bold)
    across = {(span.top, span.left) for span in grid.spans if span.right > span.left}
    widths = [size] * len(grid.rows[0])
    for row, texts in enumerate(grid.rows):
        for column, text in enumerate(texts):
            if (row, column) not in across:
                whole = not wrapped or (row >= grid.heading_rows and len(text) <= _SHORT_TEXT)
                pieces = [text] if whole else unbreakable(text).split(" ")
                widths[column] = max(widths[column], *(stringWidth(piece, font, size) for piece in pieces))
    return [width + 2 * _side_padding(style) + 1 for width in widths]


def _fitted_widths(grid: Grid, style: Style, size: float, width: float) -> list[float]:
    """Each column gets its least width, and a share of the rest that grows with its text."""
    least = _column_widths(grid, style, size, wrapped=True)
    wishes = [
        most - own + 30 for own, most in zip(least, _column_widths(grid, style, size, wrapped=False), strict=True)
    ]
    spare = min(width - sum(least), 2 * sum(wishes))
    return [own + spare * wish / sum(wishes) for own, wish in zip(least, wishes, strict=True)]


def _commands(grid: Grid, style: Style) -> list[tuple[Any, ...]]:
    everywhere = ((0, 0), (-1, -1))
    commands: list[tuple[Any, ...]] = [
        # Without rules, a merged cell can only be told by the row in which it begins.
        ("VALIGN", *everywhere, "TOP" if style.rules is Rules.NONE else "MIDDLE"),
        ("TOPPADDING", *everywhere, style.cell_padding),
        ("BOTTOMPADDING", *everywhere, style.cell_padding + 1),
        ("LEFTPADDING", *everywhere, _side_padding(style)),
        ("RIGHTPADDING", *everywhere, _side_padding(style)),
        *(("SPAN", (span.left, span.top), (span.right, span.bottom)) for span in grid.spans),
    ]
    if style.rules in (Rules.FULL, Rules.GREY):
        commands.append(("GRID", *everywhere, style.rule_width, colors.black))
    if style.rules is Rules.ROWS:
        commands += [(side, *everywhere, style.rule_width, colors.black) for side in ("LINEABOVE", "LINEBELOW")]
    if style.rules is Rules.GREY:
        commands.append(("ROWBACKGROUNDS", *everywhere, (_SHADE, None)))
    return commands
