"""Entering a group's bounds and marks, wherever they were printed."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from extractor.layout.span import Span
from extractor.model import FigureKey, Section, Unit
from extractor.polish.bounds import Bound
from extractor.polish.numbers import parse_amount
from extractor.sections.common.context import Tariff
from extractor.sections.common.ledger import Claim, stamped_words
from extractor.sections.common.passages import Passage
from extractor.sections.common.scope import Mention, area_of, gas_kind_of
from extractor.sections.common.vocabulary import any_says, locate, says

MEASURES = {Unit.KWH_PER_HOUR: "capacity", Unit.M3_PER_HOUR: "capacity", Unit.KWH: "annual", Unit.M3: "annual"}
ELSEWHERE = ("illegal_use", "connection", "credit", "fee")


@dataclass(frozen=True)
class GroupPlace:
    tariff: Tariff
    passage: Passage
    groups: Mention
    context: Sequence[Span]
    near: Sequence[Span] = ()  # where its unit stands

    def claim(self, item: str, group: str, span: Span, unit: Unit = Unit.NONE, doubt: str = "") -> Claim:
        kind = self.tariff.gas_kind(group, gas_kind_of(self.context))
        area = self.tariff.area(area_of(self.context))
        key = FigureKey(section=Section.GROUP, item=item, group=group, gas_kind=kind, area=area)
        return Claim(
            key,
            span,
            self.passage.clause,
            unit,
            [self.groups.span, stamped_words(self.near[1:])],
            doubt or self.groups.doubt,
        )

    def add_bound(self, number: Span, upper: bool, measure: str, unit: Unit | None, doubt: str = "") -> None:
        if number.tokens[0] in self.tariff.superseded:
            return
        in_thousands = measure == "annual" and any(re.search(r"\btys", span.folded) for span in self.near)
        doubt = doubt or ("" if unit else "its unit could not be read")
        for group in self.groups.symbols:
            item = f"{measure}_{'max' if upper else 'min'}"
            claim = self.claim(item, group, number, unit or Unit.NONE, doubt)
            if in_thousands and (amount := parse_amount(number.text)) is not None:
                self.tariff.ledger.add(claim, (amount * 1000).to_integral_value())
            else:
                self.tariff.ledger.add_amount(claim)

    def add_marks(self, span: Span) -> None:
        for mark in ("prepaid", "e_invoice"):
            place = locate(span, f"group.{mark}")
            if place and not re.search(
                r"\b(?:nie|bez|inn\w+ niz|wyjatk\w+|wylacz\w+)\b", span.folded[: place[0]][-45:]
            ):
                for group in self.groups.symbols:
                    self.tariff.ledger.add(self.claim(mark, group, span.cut(*place)), "yes")


def defines_groups(passage: Passage) -> bool:
    texts = [passage.own_text, *passage.intro[:3]]
    return any_says([*texts, *passage.background[:2]], "topic.groups") and not is_elsewhere(passage, *ELSEWHERE)


def is_elsewhere(passage: Passage, *topics: str) -> bool:
    """Connection has groups and bounds of its own, which are not the tariff's."""
    about_groups = passage.topic == "connection" and any_says(
        [passage.own_text, *passage.intro[:1]], "topic.tariff_groups"
    )
    return passage.topic in topics and not about_groups


def lost_hour(text: Span, bound: Bound) -> str:
    lead = text.cut(max(0, bound.start - 45), bound.start)
    is_cut = bound.unit in (Unit.M3, Unit.KWH) and not re.search(
        r"[0-9]|\brok|roczn", lead.folded + text.folded[bound.after :][:12]
    )
    return "a capacity's unit may have lost its “/h”" if is_cut and says(lead, "group.capacity") else ""


def unit_among(bound: Bound, bounds: list[Bound]) -> Unit | None:
    """In `110 < b ≤ 715 kWh/h` the unit serves both ends."""
    following = bounds[bounds.index(bound) + 1 :][:1]
    shared = [other.unit for other in following if other.upper and not bound.upper and other.start - bound.end < 40]
    return bound.unit or (shared[0] if shared else None)
