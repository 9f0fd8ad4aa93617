"""The tariffs whose last day falls in a span, which is by default the next calendar quarter."""

from datetime import date, timedelta

from extractor.dataset.building import Dataset
from extractor.dataset.rows import TariffRow

_QUARTER = 3  # months


def quarters(today: date, ahead: int, count: int = 1) -> tuple[date, date]:
    """The first and last day of `count` quarters, the first of them `ahead` of today's."""
    first = today.year * 12 + (today.month - 1) // _QUARTER * _QUARTER + ahead * _QUARTER
    start, stop = (date(month // 12, month % 12 + 1, 1) for month in (first, first + count * _QUARTER))
    return start, stop - timedelta(days=1)


def lapsing(dataset: Dataset, first: date, last: date) -> list[TariffRow]:
    tariffs = (row for tables in dataset.by_company for row in tables.tariffs)
    found = [row for row in tariffs if row.valid_to and first <= row.valid_to <= last]
    return sorted(found, key=lambda row: (row.valid_to, row.company_key))
