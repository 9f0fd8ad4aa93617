"""Entering what a group asks of its customers, wherever that was printed."""

from collections.abc import Sequence
from dataclasses import dataclass

from extractor.layout.span import Span
from extractor.model import FigureKey, Section, Unit
from extractor.polish.bounds import Bound, find_bounds
from extractor.polish.measures import KPA, MPA
from extractor.polish.numbers import parse_amount
from extractor.sections.common.areas import area_of
from extractor.sections.common.context import TariffText
from extractor.sections.common.ledger import Claim, stamped_words
from extractor.sections.common.mentions import Mention
from extractor.sections.common.nearby import words_after, words_before
from extractor.sections.common.passages import Passage
from extractor.sections.common.scope import gas_kind_of
from extractor.sections.common.vocabulary import any_says, locate, says

MEASURES = {
    Unit.KWH_PER_HOUR: "capacity",
    Unit.M3_PER_HOUR: "capacity",
    Unit.KWH: "annual",
    Unit.M3: "annual",
    MPA: "pressure",
    KPA: "pressure",
}
USUAL_LETTERS = {"a": "annual", "b": "capacity", "c": "unevenness"}
CHARGE_TOPICS = ("illegal_use", "connection", "credit", "fee")

_MARKS = ("prepaid", "e_invoice")
_LEAD_WORDS = 6  # before a mark or a bound, these may change its sense
_WITHIN_A_RANGE = 40  # characters between its two ends


@dataclass(frozen=True)
class GroupPlace:
    """A place in the tariff that speaks of some groups."""

    tariff: TariffText
    passage: Passage
    groups: Mention
    context: Sequence[Span]  # where their gas and area may be named
    near: Sequence[Span] = ()  # where a bound's unit stands

    def claims(
        self, item: str, span: Span, unit: Unit = Unit.NONE, doubt: str = "", qualifier: str = ""
    ) -> list[Claim]:
        """One for each of the groups."""
        area, stated_kind = area_of(self.context), gas_kind_of(self.context)
        rests_on = [self.groups.span, stamped_words(self.near[1:])]
        claims = []
        for group in self.groups.symbols:
            kind = self.tariff.gas_kind(group, stated_kind)
            key = FigureKey(
                section=Section.GROUP, item=item, group=group, qualifier=qualifier, gas_kind=kind, area=area
            )
            claims.append(Claim(key, span, self.passage.clause, unit, rests_on, doubt or self.groups.doubt))
        return claims

    def add_text(self, item: str, span: Span, text: str, qualifier: str = "") -> None:
        for claim in self.claims(item, span, qualifier=qualifier):
            self.tariff.ledger.add(claim, text)

    def add_bound(self, number: Span, upper: bool, measure: str, unit: Unit | None, doubt: str = "") -> None:
        if number.tokens[0] in self.tariff.superseded:
            return
        if unit is None and measure != "unevenness":
            doubt = doubt or "its unit could not be read"
        thousands = (
            parse_amount(number.text) if measure == "annual" and any_says(self.near, "group.thousands") else None
        )
        for claim in self.claims(f"{measure}_{'max' if upper else 'min'}", number, unit or Unit.NONE, doubt):
            if thousands is None:
                self.tariff.ledger.add_amount(claim)
            else:
                self.tariff.ledger.add(claim, (thousands * 1000).to_integral_value())

    def add_marks(self, span: Span) -> None:
        for mark in _MARKS:
            place = locate(span, f"group.{mark}")
            if place and not says(words_before(span, place[0], _LEAD_WORDS), "group.negated"):
                self.add_text(mark, span.cut(*place), "yes")

    def add_pressure(self, span: Span) -> None:
        for bound, unit in pressure_range(span):
            self.add_bound(span.cut(bound.start, bound.end), bound.upper, "pressure", unit)


def groups_in(tariff: TariffText, text: Span) -> list[Mention]:
    """In capitals, the preposition after the word "grupa" looks like a symbol."""
    mentions = tariff.groups.in_text(text, in_label=True)
    if not text.text.isupper():
        return mentions
    return [found for found in mentions if not (found.span.text.isalpha() and says(found.span, "group.preposition"))]


def defines_groups(passage: Passage) -> bool:
    texts = [passage.own_text, *passage.intro[:3], *passage.background[:2]]
    return any_says(texts, "topic.groups") and not is_elsewhere(passage, *CHARGE_TOPICS)


def is_elsewhere(passage: Passage, *topics: str) -> bool:
    """Connection has groups and bounds of its own, which are not the tariff's."""
    if passage.topic == "connection" and any_says([passage.own_text, *passage.intro[:1]], "topic.tariff_groups"):
        return False
    return passage.topic in topics


def bounds_with_units(text: Span) -> list[tuple[Bound, Unit | None]]:
    """In `110 < b ≤ 715 kWh/h` the unit serves both ends."""
    bounds = find_bounds(text.text)
    found = []
    for bound, following in zip(bounds, [*bounds[1:], None], strict=False):
        is_range = following and following.upper and not bound.upper and following.start - bound.end < _WITHIN_A_RANGE
        found.append((bound, bound.unit or (following.unit if following and is_range else None)))
    return found


def measure_of(text: Span, bound: Bound, unit: Unit | None) -> str | None:
    """What a bound measures, as far as its own text tells. Only the index of unevenness has no unit."""
    if unit is not None:
        return None if MEASURES.get(unit) == "annual" and _is_for_shorter_time(text, bound) else MEASURES.get(unit)
    is_named = says(words_before(text, bound.start, _LEAD_WORDS), "group.unevenness")
    return "unevenness" if is_named or USUAL_LETTERS.get(bound.variable) == "unevenness" else None


def _is_for_shorter_time(text: Span, bound: Bound) -> bool:
    """A quantity for a month or a day is no yearly one."""
    around = [words_before(text, bound.start, _LEAD_WORDS), words_after(text, bound.after, 3)]
    return any_says(around, "group.shorter_time") and not any_says(around, "group.year")


def pressure_range(span: Span) -> list[tuple[Bound, Unit | None]]:
    """Empty too where the text names both sides of a bound, as "up to 0,5 MPa or above 0,5 MPa" does."""
    if "pa" not in span.folded:
        return []
    ends = [found for found in bounds_with_units(span) if found[1] in (MPA, KPA)]
    numbers = {span.text[bound.start : bound.end] for bound, _ in ends}
    return ends if len(numbers) == len({bound.upper for bound, _ in ends}) == len(ends) else []


def lost_hour(text: Span, bound: Bound) -> str:
    """The doubt about a quantity that its sentence calls a capacity."""
    if bound.unit not in (Unit.M3, Unit.KWH):
        return ""
    lead = words_before(text, bound.start, _LEAD_WORDS)
    is_yearly = any_says([lead, words_after(text, bound.after, 2)], "group.year")
    follows_another = any(character.isdigit() for character in lead.text)
    is_cut = says(lead, "group.capacity") and not is_yearly and not follows_another
    return "a capacity's unit may have lost its “/h”" if is_cut else ""
