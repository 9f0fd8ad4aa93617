"""What the parsers of one tariff share."""

from dataclasses import dataclass, field
from datetime import date
from functools import cached_property

from extractor.layout.span import Token
from extractor.model import Sector
from extractor.sections.common.ledger import Ledger
from extractor.sections.common.legend import Legend
from extractor.sections.common.mentions import Groups
from extractor.sections.common.passages import Passage
from extractor.sections.common.vocabulary import any_says


@dataclass
class TariffText:
    passages: list[Passage]
    ledger: Ledger
    issued: date | None
    sector: Sector = Sector.GAS
    service: str = ""  # storage or regasification, where the tariff is for that alone
    groups: Groups = field(default_factory=Groups)
    superseded: frozenset[Token] = frozenset()  # the old figures that a change quotes
    rates_seen: set[str] = field(default_factory=set)  # the items of the rates that were found so far
    only_gas_kind: str = ""
    freeze: tuple[date | None, date | None] = (None, None)  # as the decision itself dates it

    # For each credit and fee, the qualifier under which each of its amounts was entered.
    charges: dict[str, dict[object, str]] = field(default_factory=dict)

    @cached_property
    def legend(self) -> Legend:
        return Legend(self.passages)

    @cached_property
    def has_no_groups(self) -> bool:
        """It says so, as a producer with one customer may."""
        return not self.groups.known and any_says((passage.own_text for passage in self.passages), "symbol.none")

    @cached_property
    def mentions_kwh(self) -> bool:
        return any("kwh" in text.folded for passage in self.passages for text in passage.texts)

    def gas_kind(self, group: str, stated: str) -> str:
        return stated or self.groups.known.get(group, "") or self.only_gas_kind
