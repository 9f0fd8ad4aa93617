"""One sheet of a workbook, written row by row."""

from collections.abc import Iterable, Sequence
from datetime import date
from decimal import Decimal
from typing import Any, NamedTuple

from openpyxl.cell import WriteOnlyCell
from openpyxl.comments import Comment
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.utils import get_column_letter

from extractor.errors import RequestError
from extractor.export.rows import Field, storable
from extractor.model import Status

_MOST_ROWS = 1_048_576
_FILLS: dict[str, PatternFill] = {
    Status.REVIEW: PatternFill("solid", fgColor="FFE9A8"),
    Status.UNREADABLE: PatternFill("solid", fgColor="F8C9C4"),
    Status.CONFIRMED: PatternFill("solid", fgColor="D9EFDC"),
}
_NOT_PLAINLY_TEXT = ("=", "+", "-", "@", "#")  # a formula, or an error value
_UNDER_HEADING = Alignment(horizontal="left")
_NARROWEST = 12
_FILTER_BUTTON = 4  # characters


class StatusCell(NamedTuple):
    """What a cell needs of a figure. Far lighter than the figure, for an export of thousands of decisions."""

    value: Field
    status: str
    why: str = ""


def fitted(*lines: str, least: int = _NARROWEST) -> tuple[str, int]:
    """A heading, and a width that leaves room for its filter button."""
    return "\n".join(lines), max(least, *(len(line) + _FILTER_BUTTON for line in lines))


class Worksheet:
    """Rows under a frozen, filtered heading. Text is stored as text, whatever it begins with."""

    def __init__(
        self, book: Any, title: str, widths: Sequence[tuple[str, int]], frozen: int = 1, index: int | None = None
    ):
        self._sheet = book.create_sheet(title, index)
        self._last_column = get_column_letter(len(widths))
        self._rows = 1
        for number, (_, width) in enumerate(widths, 1):
            self._sheet.column_dimensions[get_column_letter(number)].width = width
        self._sheet.freeze_panes = f"{get_column_letter(frozen + 1)}2"
        self._sheet.row_dimensions[1].height = 6 + 15 * max(heading.count("\n") + 1 for heading, _ in widths)
        self._sheet.append([self._heading(heading) for heading, _ in widths])

    def add(self, fields: Iterable[Field | StatusCell]) -> None:
        self._rows += 1
        if self._rows > _MOST_ROWS:
            raise RequestError("These results have more rows than a sheet can hold. Export fewer, or use --format csv.")
        self._sheet.append([self._figure(f) if isinstance(f, StatusCell) else self._field(f) for f in fields])
        self._sheet.auto_filter.ref = f"A1:{self._last_column}{self._rows}"

    def _heading(self, text: str) -> Any:
        """One of several lines has a unit, and stands over numbers."""
        cell = self._cell(text)
        cell.font = Font(name="Calibri", bold=True, color="FFFFFF")
        cell.fill = PatternFill("solid", fgColor="24486B")
        cell.alignment = Alignment(wrap_text=True, vertical="top", horizontal="right" if "\n" in text else "left")
        return cell

    def _figure(self, shown: StatusCell) -> Any:
        cell = self._cell(shown.value)
        if shown.status in _FILLS:
            cell.fill = _FILLS[shown.status]
        if shown.why:
            cell.comment = Comment(storable(shown.why), "Taryfa", height=90, width=300)
        return cell

    def _field(self, field: Field) -> Any:
        """A bare value is written much faster than a cell."""
        if isinstance(field, str) and not field.startswith(_NOT_PLAINLY_TEXT):
            return storable(field) or None
        return field if field is None or isinstance(field, int) else self._cell(field)

    def _cell(self, field: Field) -> Any:
        cell = WriteOnlyCell(self._sheet, storable(str(field)) if isinstance(field, str) else field)
        if isinstance(field, str):
            cell.data_type = "s"
            if field.startswith(("=", "+", "-", "@")):
                cell.quotePrefix = True  # stays text even after someone edits the cell
        elif isinstance(field, Decimal):
            places = len(format(field, "f").partition(".")[2])
            cell.number_format = "0." + "0" * places if places else "0"
        elif isinstance(field, date):
            cell.number_format = "yyyy-mm-dd"
            cell.alignment = _UNDER_HEADING
        return cell
