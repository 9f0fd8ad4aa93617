"""The CSV export, plain or as Polish Excel expects it."""

import csv
import io
from collections.abc import Iterable, Sequence
from decimal import Decimal

from extractor.export.rows import COLUMNS, Field, figure_rows, storable
from extractor.model import Decision, value_text

_BYTE_ORDER_MARK = "\ufeff"


def csv_text(decisions: Iterable[Decision], polish: bool = False) -> str:
    """One row for each figure. `polish` gives semicolons, decimal commas and a byte order mark."""
    return table_text(COLUMNS, (row for decision in decisions for row in figure_rows(decision)), polish)


def table_text(columns: Sequence[str], rows: Iterable[Iterable[Field]], polish: bool = False) -> str:
    text = io.StringIO()
    writer = csv.writer(text, delimiter=";" if polish else ",", lineterminator="\n")
    writer.writerow(columns)
    writer.writerows([_cell(field, polish) for field in row] for row in rows)
    return (_BYTE_ORDER_MARK if polish else "") + text.getvalue()


def _cell(field: Field, polish: bool) -> str:
    if isinstance(field, bool):
        return str(field).lower()
    if isinstance(field, Decimal):
        return value_text(field).replace(".", "," if polish else ".")
    text = "" if field is None else storable(str(field))
    runs_as_formula = text.startswith("\t") or text.lstrip().startswith(("=", "+", "-", "@"))
    return f"'{text}" if runs_as_formula else text
