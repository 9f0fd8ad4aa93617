"""Choosing rows of the `rates` table. The command, the Python object and the browser all ask this way."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date

from extractor.archive.grouping import find_company
from extractor.dataset.building import CompanyTables, Dataset
from extractor.dataset.profiles import Profile
from extractor.dataset.rows import RateRow
from extractor.errors import RequestError
from extractor.export.words import SEPARATOR, Language, items_of, qualifier_parts
from extractor.law.groups import without_area
from extractor.model import Section, Sector, Status


@dataclass(frozen=True, kw_only=True)
class RateQuery:
    """What is left empty chooses every row."""

    first: date | None = None
    last: date | None = None
    """The rate was in force on some day from `first` to `last`."""
    company: str = ""
    sector: str = ""
    group: str = ""
    item: str = ""
    qualifier: str = ""
    """The rate's qualifier has each of these parts."""
    customers: Sequence[Profile] = ()
    """One of them would pay the rate."""

    def __post_init__(self) -> None:
        if self.first and self.last and self.first > self.last:
            raise RequestError(f"The days run backwards, from {self.first} to {self.last}. Give the earlier one first.")
        if self.item and self.item not in (items := items_of(Section.RATE)):
            raise RequestError(f"No rate is called {self.item!r}. Give one of {', '.join(items)}.")
        if self.sector and self.sector not in set(Sector):
            raise RequestError(f"No sector is called {self.sector!r}. Give one of {', '.join(Sector)}.")

    def rows(self, dataset: Dataset) -> Iterator[RateRow]:
        for tables in self._companies(dataset):
            yield from (
                row
                for row in tables.rates
                if self._is_named(row) and self._is_in_force(row) and self._is_paid(row, tables)
            )

    def _companies(self, dataset: Dataset) -> list[CompanyTables]:
        if not self.company:
            return dataset.by_company
        wanted = find_company([tables.company for tables in dataset.by_company], self.company)
        return [tables for tables in dataset.by_company if tables.company is wanted]

    def _is_named(self, row: RateRow) -> bool:
        if self.item not in ("", row.item) or self.sector not in ("", row.sector):
            return False
        if self.qualifier and not set(self.qualifier.split("+")) <= set(row.qualifier.split("+")):
            return False
        symbols = (row.tariff_group, without_area(row.tariff_group))
        return not self.group or bare_symbol(self.group) in map(bare_symbol, symbols)

    def _is_in_force(self, row: RateRow) -> bool:
        if self.first is None and self.last is None:
            return True
        has_begun = row.valid_from is not None and row.valid_from <= (self.last or date.max)
        return has_begun and (row.valid_to or date.max) >= (self.first or date.min)

    def _is_paid(self, row: RateRow, tables: CompanyTables) -> bool:
        fitting = (tables.fits(who, row.tariff_key, row.tariff_group, row.qualifier) for who in self.customers)
        return not self.customers or any(fitting)


def bare_symbol(symbol: str) -> str:
    """The same for `w3`, `W-3` and `W – 3`."""
    return re.sub(r"[\s–-]", "", symbol).lower()


def by_value(rows: Iterable[RateRow], *, highest_first: bool) -> list[RateRow]:
    """Values compare only within one item and unit. Flagged ones come last, so that no misreading tops a ranking."""
    sign = -1 if highest_first else 1
    return sorted(rows, key=lambda row: (not is_trusted(row), row.item, row.base_unit, sign * (row.base_value or 0)))


def is_trusted(row: RateRow) -> bool:
    return row.status in (Status.OK, Status.CONFIRMED)


def rate_detail(row: RateRow, language: Language) -> str:
    """What tells a rate from its company's others of that charge."""
    variant = language.parts(Section.RATE, row.item, qualifier_parts(row.qualifier), row.sector)
    area = row.area and language.say("scope.area", row.area)
    gas_kind = row.gas_kind and language.say("scope.gas_kind", language.gas_kind(row.gas_kind))
    return SEPARATOR.join(filter(None, (row.tariff_group, variant, area, gas_kind)))


def rate_days(row: RateRow, language: Language) -> str:
    """Such as `≈ 2024-05-26 – ?`, where a day is uncertain and the end unknown."""
    first, last = (language.plain(day) or "?" for day in (row.valid_from, row.valid_to))
    return f"{first} – {last}" if row.dates_certain else f"≈ {first} – {last}"
