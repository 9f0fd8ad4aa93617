"""The tables by name, and their columns as the row classes declare them."""

import inspect
from collections.abc import Mapping
from datetime import date
from decimal import Decimal
from functools import cache
from typing import Literal, get_args

from extractor.dataset.rows import CompanyRow, DecisionRow, DictionaryRow, FindingRow, GroupRow, RateRow, TariffRow
from extractor.model.base import Record

TableName = Literal["companies", "decisions", "tariffs", "groups", "rates", "findings", "dictionary"]

TABLES: Mapping[TableName, type[Record]] = {
    "companies": CompanyRow,
    "decisions": DecisionRow,
    "tariffs": TariffRow,
    "groups": GroupRow,
    "rates": RateRow,
    "findings": FindingRow,
    "dictionary": DictionaryRow,
}
_TYPES: Mapping[object, str] = {str: "text", int: "integer", Decimal: "number", date: "date", bool: "boolean"}


@cache
def columns_of(table: TableName) -> tuple[DictionaryRow, ...]:
    return tuple(
        DictionaryRow(
            table_name=table,
            column_name=name,
            type=_TYPES[next(iter(get_args(field.annotation)), field.annotation)],
            meaning=field.description or "",
        )
        for name, field in TABLES[table].model_fields.items()
    )


def dictionary_markdown() -> str:
    """The data dictionary as docs/tables.md prints it."""
    lines = []
    for table, row in TABLES.items():
        lines += [
            f"### `{table}`",
            "",
            inspect.getdoc(row) or "",
            "",
            "| column | type | meaning |",
            "| --- | --- | --- |",
        ]
        lines += [f"| `{column.column_name}` | {column.type} | {column.meaning} |" for column in columns_of(table)]
        lines.append("")
    return "\n".join(lines)
