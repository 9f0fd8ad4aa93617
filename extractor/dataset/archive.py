"""The typed object over a folder of results."""

import os
import warnings
from collections.abc import Callable, Iterator, Sequence
from datetime import date, datetime
from decimal import Decimal
from pathlib import Path
from typing import TYPE_CHECKING, TypedDict, Unpack

from extractor.dataset.building import Dataset
from extractor.dataset.columns import TABLES, TableName
from extractor.dataset.formats import data_frame
from extractor.dataset.profiles import Profile, profiles_named
from extractor.dataset.rows import CompanyRow, DecisionRow, FindingRow, GroupRow, RateRow, TariffRow
from extractor.dataset.selecting import RateQuery, is_trusted
from extractor.errors import RequestError, UntrustedFigureError
from extractor.model import Decision
from extractor.store.golden import GoldenFolder, open_golden_folder
from extractor.store.results import load_decision, result_files
from extractor.validate.golden import apply_golden

if TYPE_CHECKING:
    from pandas import DataFrame

_Path = str | os.PathLike[str]

RESULTS_FOLDER = "taryfa-results"  # where `taryfa review` puts the results of a folder of documents


class RateFilters(TypedDict, total=False):
    """Days are dates or ISO text. `profile`, or a `capacity` in kWh/h and a yearly use, choose groups by who fits."""

    on: date | str | None
    first: date | str | None
    last: date | str | None
    company: str
    sector: str
    group: str
    item: str
    qualifier: str
    profile: str
    capacity: Decimal | int | None
    annual_kwh: Decimal | int | None
    annual_m3: Decimal | int | None


class Archive:
    """Results, or folders of them, as tables. Each folder's own `golden/` applies, unless `golden` names another."""

    def __init__(self, path: _Path, *more: _Path, golden: _Path | None = None) -> None:
        self._dataset = load_dataset(
            [Path(each) for each in (path, *more)], None if golden is None else Path(golden), warnings.warn
        )

    @property
    def companies(self) -> list[CompanyRow]:
        return [row for tables in self._dataset.by_company for row in tables.companies]

    @property
    def decisions(self) -> list[DecisionRow]:
        return [row for tables in self._dataset.by_company for row in tables.decisions]

    @property
    def tariffs(self) -> list[TariffRow]:
        return [row for tables in self._dataset.by_company for row in tables.tariffs]

    @property
    def groups(self) -> list[GroupRow]:
        return [row for tables in self._dataset.by_company for row in tables.groups]

    @property
    def findings(self) -> list[FindingRow]:
        return [row for tables in self._dataset.by_company for row in tables.findings]

    def rates(self, **filters: Unpack[RateFilters]) -> list[RateRow]:
        """Flagged rates are among them: see each row's `status`."""
        return list(rate_query(**filters).rows(self._dataset))

    def rate(self, **filters: Unpack[RateFilters]) -> RateRow:
        """The one rate that the filters leave. It is refused if it is flagged."""
        rows = self.rates(**filters)
        rows = [row for row in rows if row.qualifier == filters.get("qualifier", "")] or rows
        if len(rows) != 1:
            examples = "".join(f" One is {row.figure_id} from {row.valid_from}." for row in rows[:1])
            raise RequestError(f"{len(rows)} rates fit, and not one.{examples} List them with `rates`.")
        (row,) = rows
        if not is_trusted(row):
            raise UntrustedFigureError(f"{row.source}: {row.figure_id} is flagged. Settle it with `taryfa review`.")
        return row

    def frame(self, table: TableName = "rates", **filters: Unpack[RateFilters]) -> "DataFrame":
        """A table for pandas. The filters are for `rates`."""
        if table not in TABLES:
            raise RequestError(f"No table is called {table!r}. Give one of {', '.join(TABLES)}.")
        if filters and table != "rates":
            raise RequestError(f"Only `rates` takes filters. Filter the frame of {table} with pandas.")
        frame: DataFrame = data_frame(table, self.rates(**filters) if filters else self._dataset.table(table))
        return frame


def rate_query(**filters: Unpack[RateFilters]) -> RateQuery:
    if unknown := set(filters) - set(RateFilters.__annotations__):
        raise TypeError(f"no filter is called {', '.join(sorted(unknown))}")
    on, first, last = (_day(given) for given in (filters.get("on"), filters.get("first"), filters.get("last")))
    if on and (first or last):
        raise RequestError("Give either one day, or a first and a last day.")
    return RateQuery(
        first=on or first,
        last=on or last,
        company=filters.get("company", ""),
        sector="" if filters.get("sector") == "all" else filters.get("sector", ""),
        group=filters.get("group", ""),
        item=filters.get("item", ""),
        qualifier=filters.get("qualifier", ""),
        customers=_customers(filters),
    )


def _customers(filters: RateFilters) -> list[Profile]:
    sizes = {name: size for name in ("capacity", "annual_kwh", "annual_m3") if (size := filters.get(name)) is not None}
    if profile := filters.get("profile"):
        if sizes:
            raise RequestError("Give either a profile, or a capacity and a yearly use.")
        return profiles_named(profile)
    return [Profile.model_validate(sizes)] if sizes else []


def _day(given: date | str | None) -> date | None:
    if isinstance(given, datetime):  # a frame's days are pandas timestamps
        return given.date()
    try:
        return date.fromisoformat(given) if isinstance(given, str) else given
    except ValueError as error:
        raise RequestError(f"{given!r} is not a date. Write it as 2025-01-31.") from error


def load_dataset(paths: Sequence[Path], golden: Path | None, tell: Callable[[str], None]) -> Dataset:
    """`tell` hears of golden files that cannot be read."""
    return Dataset(_settled(paths, golden, tell))


def _settled(paths: Sequence[Path], golden: Path | None, tell: Callable[[str], None]) -> Iterator[Decision]:
    folders: dict[Path, GoldenFolder] = {}
    for path in paths:
        place = golden or own_golden(path)
        if place and place not in folders:
            folders[place] = open_golden_folder(place, tell=tell)
        for decision in map(load_decision, result_files([path])):
            truth = folders[place].find(decision) if place else None
            yield apply_golden(decision, truth) if truth else decision


def own_golden(path: Path) -> Path | None:
    """Where `taryfa review` keeps the audit of this folder, or of the folder that holds this result."""
    folder = path if path.is_dir() else path.parent
    return next(filter(Path.is_dir, (folder / "golden", folder / RESULTS_FOLDER / "golden")), None)
