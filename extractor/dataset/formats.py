"""The tables as SQLite, Parquet and pandas. Numbers are floats there, and `rates.printed` keeps the exact digits."""

import importlib
import io
import sqlite3
from collections.abc import Iterable, Mapping, Sequence
from contextlib import closing
from datetime import date
from decimal import Decimal
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from extractor.dataset.columns import TableName, columns_of
from extractor.errors import SetupError
from extractor.model.base import Record

_SQL_TYPES = {"text": "TEXT", "integer": "INTEGER", "number": "REAL", "date": "TEXT", "boolean": "INTEGER"}
_ARROW_TYPES = {"text": "string", "integer": "int64", "number": "float64", "date": "date32", "boolean": "bool"}
_PANDAS_TYPES = {"text": "string", "integer": "Int64", "number": "float64", "date": "datetime64[s]", "boolean": "bool"}
_INDEXED = ("company_key", "decision_key", "tariff_key")


def sqlite_bytes(tables: Mapping[TableName, Iterable[Record]]) -> bytes:
    with TemporaryDirectory() as folder:  # not every build of SQLite can serialize a database
        path = Path(folder, "tables.sqlite")
        _write_sqlite(path, tables)
        return path.read_bytes()


def _write_sqlite(path: Path, tables: Mapping[TableName, Iterable[Record]]) -> None:
    with closing(sqlite3.connect(path)) as database:
        database.execute("BEGIN")
        for table, rows in tables.items():
            columns = columns_of(table)
            declared = ", ".join(f'"{column.column_name}" {_SQL_TYPES[column.type]}' for column in columns)
            database.execute(f'CREATE TABLE "{table}" ({declared})')
            places = ", ".join("?" * len(columns))
            values = ([_for_sqlite(value) for _, value in row] for row in rows)
            database.executemany(f'INSERT INTO "{table}" VALUES ({places})', values)
            for key in (column.column_name for column in columns if column.column_name in _INDEXED):
                database.execute(f'CREATE INDEX "{table}_{key}" ON "{table}" ("{key}")')
        database.commit()


def parquet_bytes(table: TableName, rows: Sequence[Record]) -> bytes:
    arrow, parquet = _optional("pyarrow"), _optional("pyarrow.parquet")
    schema = arrow.schema(
        arrow.field(
            column.column_name, arrow.type_for_alias(_ARROW_TYPES[column.type]), metadata={"meaning": column.meaning}
        )
        for column in columns_of(table)
    )
    content = io.BytesIO()
    parquet.write_table(arrow.table({name: _column(rows, name) for name in schema.names}, schema=schema), content)
    return content.getvalue()


def data_frame(table: TableName, rows: Sequence[Record]) -> Any:
    pandas = _optional("pandas")
    types = {column.column_name: _PANDAS_TYPES[column.type] for column in columns_of(table)}
    return pandas.DataFrame({name: pandas.Series(_column(rows, name), dtype=kind) for name, kind in types.items()})


def _column(rows: Iterable[Record], name: str) -> list[object]:
    return [_as_float(getattr(row, name)) for row in rows]


def _as_float(value: object) -> object:
    return float(value) if isinstance(value, Decimal) else value


def _for_sqlite(value: object) -> object:
    return value.isoformat() if isinstance(value, date) else _as_float(value)


def _optional(module: str) -> Any:
    try:
        return importlib.import_module(module)
    except ImportError as error:
        library = module.partition(".")[0]
        raise SetupError(f"This needs {library}, which is not installed. Run: pip install {library}") from error
