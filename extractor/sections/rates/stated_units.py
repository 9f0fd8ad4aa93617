"""The unit that a text gives to the figures near it."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from extractor.layout.span import Span
from extractor.model import Unit
from extractor.polish.units import find_units

_AFTER_A_NUMBER = re.compile("[0-9] ?$")


@dataclass(frozen=True)
class StatedUnit:
    unit: Unit | None  # None: one that the schema cannot hold
    span: Span
    others: tuple["StatedUnit", ...] = ()  # the other units in the same text

    @property
    def ambiguous(self) -> bool:
        return bool(self.others)


def stated_unit(spans: Sequence[Span]) -> StatedUnit | None:
    """The unit of money in the nearest text that gives one."""
    for span in spans:
        mentions = [mention for mention in find_units(span.text) if mention.is_money]
        # A heading may quote an amount, such as the excise, before it gives its own unit.
        mentions = [m for m in mentions if not _AFTER_A_NUMBER.search(span.text[: m.start][-2:])] or mentions
        mentions = [mention for mention in mentions if mention.unit is not Unit.ZL] or mentions
        distinct: dict[Unit | None, StatedUnit] = {}
        for mention in mentions:
            distinct.setdefault(mention.unit, StatedUnit(mention.unit, span.cut(mention.start, mention.end)))
        if distinct:
            first, *others = distinct.values()
            return StatedUnit(first.unit, first.span, tuple(others))
    return None
