"""Choosing groups by who fits them, since W-3 means different customers at different companies."""

import tomllib
from collections.abc import Mapping
from decimal import Decimal
from functools import cache
from importlib.resources import files

from extractor.calculator.groups import groups_that_fit
from extractor.errors import RequestError
from extractor.model import Sector
from extractor.model.base import Record
from extractor.model.tariff import Tariff

ANY_HOUSEHOLD = "household"


class Profile(Record):
    """A customer. Without a capacity, a small one."""

    sector: Sector | None = None
    capacity: Decimal | None = None
    annual_kwh: Decimal | None = None
    annual_m3: Decimal | None = None
    symbols: str = ""
    pays_no: tuple[str, ...] = ()

    def groups_in(self, tariff: Tariff) -> list[str]:
        if self.sector not in (None, tariff.sector):
            return []
        groups = groups_that_fit(tariff, capacity=self.capacity, annual_kwh=self.annual_kwh, annual_m3=self.annual_m3)
        return [group for group in groups if group.startswith(self.symbols)]

    def pays(self, qualifier: str) -> bool:
        return set(self.pays_no).isdisjoint(qualifier.split("+"))


@cache
def households() -> Mapping[str, Profile]:
    entries = tomllib.loads((files(__package__) / "profiles.toml").read_text("utf-8"))
    return {name: Profile(**entry) for name, entry in entries.items()}


def profiles_named(name: str) -> list[Profile]:
    if name == ANY_HOUSEHOLD:
        return list(households().values())
    if name not in households():
        raise RequestError(f"No profile is called {name!r}. Give one of {', '.join((ANY_HOUSEHOLD, *households()))}.")
    return [households()[name]]
