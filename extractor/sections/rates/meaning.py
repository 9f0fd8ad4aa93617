"""Which rate a figure is, from the words around it."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from extractor.layout.span import Span
from extractor.model import Unit
from extractor.polish.units import PER_CAPACITY_HOUR, PER_VOLUME, RATE_UNITS, find_units
from extractor.sections.common.passages import Passage
from extractor.sections.common.vocabulary import any_says, locate, named_in, says

_HOURLY = {Unit.ZL_PER_M3_H: Unit.ZL_PER_M3_H_HOUR, Unit.ZL_PER_KWH_H: Unit.ZL_PER_KWH_H_HOUR}


@dataclass(frozen=True)
class StatedUnit:
    unit: Unit | None  # None: one that the schema cannot hold
    span: Span
    ambiguous: bool = False


def stated_unit(spans: Sequence[Span]) -> StatedUnit | None:
    """The unit of money in the nearest text that gives one."""
    for span in spans:
        mentions = [mention for mention in find_units(span.text) if mention.is_money]
        # A heading may quote an amount, such as the excise, before it gives its own unit.
        mentions = [m for m in mentions if not re.search("[0-9] ?$", span.text[: m.start][-2:])] or mentions
        mentions = [mention for mention in mentions if mention.unit is not Unit.ZL] or mentions
        if mentions:
            first = mentions[0]
            return StatedUnit(first.unit, span.cut(first.start, first.end), len({m.unit for m in mentions}) > 1)
    return None


def rate_unit(unit: Unit | None, near: Sequence[Span]) -> Unit | None:
    """The unit of a rate, where the words complete it: `zł` for a subscription is per month."""
    if unit in RATE_UNITS:
        return unit
    if unit in _HOURLY and any_says(near, "rate.hourly"):
        return _HOURLY[unit]
    if unit in (Unit.ZL, Unit.ZL_PER_METRE, Unit.NONE) and _says_only(near, "subscription"):
        return Unit.ZL_PER_MONTH
    if unit is Unit.ZL and any_says(near, "rate.monthly") and any_says(near, "rate.fixed"):
        return Unit.ZL_PER_MONTH
    if unit is Unit.ZL_PER_METRE and (_says_only(near, "price") or _says_only(near, "variable")):
        return Unit.ZL_PER_M3  # the raised 3 was lost
    return None


def _says_only(near: Sequence[Span], name: str) -> bool:
    for span in near:
        if named := [other for other in ("subscription", "fixed", "variable", "price") if says(span, f"rate.{other}")]:
            return named == [name]
    return False


def rate_item(unit: Unit | None, near: Sequence[Span], far: Sequence[Span]) -> str | None:
    """By the nearest text that names exactly one of the rates which have such a unit."""
    if any_says(near, "rate.foreign") and not any_says(near, "rate.entry", "rate.exit"):
        return None
    if unit in PER_CAPACITY_HOUR:
        return _capacity_item(near, far)
    for span in (*near, *far):
        items = _items(span, unit)
        if len(items) == 1:
            return items[0]
        if len(items) > 1 and span in near and (last := _last_named(span, items)):
            return last
        if not items and says(span, "rate.foreign"):
            return None
    return "gas_price" if unit in PER_VOLUME and any_says(near, "rate.price_alone") else None


def _capacity_item(near: Sequence[Span], far: Sequence[Span]) -> str | None:
    for span in (*near, *far[:2]):
        if sides := [side for side in ("entry", "exit") if says(span, f"rate.{side}")]:
            is_distribution = span not in near and any_says(near, "topic.distribution")
            return (
                "distribution_capacity" if is_distribution else f"transmission_{sides[0]}" if len(sides) == 1 else None
            )
    return None if any_says(far[:1], "rate.foreign") and not any_says(near, "rate.fixed") else "distribution_capacity"


def _items(span: Span, unit: Unit | None) -> list[str]:
    named = set(named_in(span, "rate"))
    candidates = {
        "gas_price": "price" in named and unit is not Unit.ZL_PER_MONTH,
        "subscription": "subscription" in named and unit not in PER_VOLUME,
        "distribution_fixed": unit not in PER_VOLUME
        and ("fixed" in named or (unit is not None and "distribution" in named)),
        "distribution_variable": unit is not Unit.ZL_PER_MONTH
        and ("variable" in named or (unit is not None and "distribution" in named and "fixed" not in named)),
    }
    return [item for item, fits in candidates.items() if fits]


def _last_named(span: Span, items: list[str]) -> str | None:
    """A spanning title may have run into the column's own heading, which then comes last."""
    telling = {"subscription": "subscription", "distribution_fixed": "fixed", "distribution_variable": "variable"}
    places = {item: locate(span, f"rate.{telling[item]}") for item in items if item in telling}
    found = [item for item, place in places.items() if place]
    if len(found) == 1 and not (found == ["distribution_variable"] and named_in(span, "qualifier.excise")):
        return found[0]
    return None


def excise_uses(spans: Sequence[Span]) -> list[str]:
    """The excise treatments in the nearest text that names any. "For heating, and exempt" is the exempt price."""
    for span in spans:
        if uses := named_in(span, "qualifier.excise"):
            starts = sorted((locate(span, f"qualifier.excise.{use}") or (0, 0))[0] for use in uses)
            is_list = re.search(
                r"[;:]| (?:i|lub|oraz|albo) |[0-9\]]", span.folded[starts[0] : starts[min(1, len(uses) - 1)]]
            )
            return ["exempt"] if "exempt" in uses and not is_list and len(span.text) < 200 else uses
    return []


def is_gross_table(passage: Passage) -> bool:
    """By its caption, where its headings are silent."""
    lead = passage.intro[0] if passage.intro else Span()
    is_caption = lead.text.endswith(":") or "brutto" in lead.folded
    return (
        is_caption
        and is_gross([lead])
        and not says(passage.own_text, "vat.gross", "vat.net")
        and "nawias" not in lead.folded
    )


def is_gross(spans: Sequence[Span]) -> bool:
    for span in spans:
        if sides := named_in(span, "vat"):
            return sides == ["gross"]
    return False
