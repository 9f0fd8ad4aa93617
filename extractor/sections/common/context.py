"""What the parsers of one tariff share."""

import re
from dataclasses import dataclass, field
from datetime import date
from functools import cached_property

from extractor.layout.span import Token
from extractor.model import Sector
from extractor.sections.common.ledger import Ledger
from extractor.sections.common.legend import Legend
from extractor.sections.common.passages import Passage
from extractor.sections.common.scope import Groups
from extractor.sections.common.vocabulary import any_says


@dataclass
class Tariff:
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

    @cached_property
    def _stroked_words(self) -> dict[str, str]:
        """The beginnings of words with ł, under the spellings that OCR makes of them."""
        texts = (text.text.lower() for passage in self.passages for text in passage.texts)
        words = {word for text in texts if "ł" in text for word in re.findall(r"\w{5,30}", text) if "ł" in word}
        starts = (word[:end] for word in words for end in range(5, len(word) + 1))
        return {start.replace("ł", slip): start for start in starts for slip in "tf"}

    def area(self, read: str) -> str:
        """`tebski` is łebski in a tariff that also says `łebskiego`."""
        return self._stroked_words.get(read, read) if "t" in read or "f" in read else read

    def gas_kind(self, group: str, stated: str) -> str:
        return stated or self.groups.known.get(group, "") or self.only_gas_kind
