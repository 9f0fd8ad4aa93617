"""What the parsers of one tariff share."""

from dataclasses import dataclass, field
from datetime import date
from functools import cached_property

from extractor.layout.span import Token
from extractor.sections.ledger import Ledger
from extractor.sections.passages import Passage
from extractor.sections.scope import Groups


@dataclass
class Tariff:
    passages: list[Passage]
    ledger: Ledger
    issued: date | None
    groups: Groups = field(default_factory=Groups)
    superseded: frozenset[Token] = frozenset()  # the old figures that a change quotes
    only_gas_kind: str = ""
    freeze: tuple[date | None, date | None] = (None, None)  # as the decision itself dates it

    # For each credit and fee, the qualifier under which each of its amounts was entered.
    charges: dict[str, dict[object, str]] = field(default_factory=dict)

    @cached_property
    def mentions_kwh(self) -> bool:
        return any("kwh" in text.folded for passage in self.passages for text in passage.texts)

    def gas_kind(self, group: str, stated: str) -> str:
        return stated or self.groups.known.get(group, "") or self.only_gas_kind
