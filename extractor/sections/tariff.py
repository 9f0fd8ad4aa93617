"""What the parsers of one tariff share."""

from dataclasses import dataclass, field
from datetime import date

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

    def gas_kind(self, group: str, stated: str) -> str:
        return stated or self.groups.known.get(group, "") or self.only_gas_kind
