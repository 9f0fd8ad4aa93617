"""Which of the catalogue's rates a figure is, from its unit and the words around it."""

from collections.abc import Sequence
from decimal import Decimal
from functools import cache

from extractor import catalogue
from extractor.catalogue import Item
from extractor.layout.span import Span
from extractor.model import Section, Sector, Unit
from extractor.sections.common.context import TariffText
from extractor.sections.common.passages import Passage
from extractor.sections.common.vocabulary import any_says, items_named, named_in, says

_REACH_OF_A_DEFAULT = 2  # texts beyond a figure's own that may name another rate than its unit does
_REACH_OF_A_SERVICE = 3


@cache
def rates_in(sector: Sector, unit: Unit | None) -> tuple[Item, ...]:
    """The sector's rates that can have this unit. Any can have one that was not read."""
    return tuple(item for item in catalogue.items(Section.RATE, sector) if unit is None or item.takes(unit))


@cache
def ordinary_rates(sector: Sector, unit: Unit | None = None) -> tuple[Item, ...]:
    """Those of them that are read wherever they stand, as the rates of storage are not."""
    return tuple(item for item in rates_in(sector, unit) if not _is_apart(item))


@cache
def _is_apart(item: Item) -> bool:
    service = catalogue.services(item.sector).get(item.service)
    return service is not None and service.apart


def fits_size(item: Item, unit: Unit, amount: Decimal) -> bool:
    limits = item.size(unit)
    return limits is None or amount == 0 or limits[0] <= amount <= limits[1]


def rate_item(tariff: TariffText, unit: Unit | None, near: Sequence[Span], far: Sequence[Span]) -> Item | None:
    """By the nearest text that names exactly one of the rates which have such a unit."""
    possible = rates_in(tariff.sector, unit)
    if service := tariff.service or _service_apart(tariff.sector, [*near, *far[:_REACH_OF_A_SERVICE]]):
        own = [item for item in rates_in(tariff.sector, None) if item.service == service]
        found = _among([item for item in possible if item in own], unit, near, far, foreign="")
        is_point = any(_said(span, [item for item in possible if not item.grouped]) for span in near)
        if found or tariff.service or (any(_said(span, own) for span in near) and not is_point):
            return found
    return _among(ordinary_rates(tariff.sector, unit), unit, near, far, foreign=f"foreign.{tariff.sector}")


def misfit_item(tariff: TariffText, unit: Unit, near: Sequence[Span]) -> Item | None:
    """The rate that a figure's own words name, where its unit is misprinted as that of another."""
    items = ordinary_rates(tariff.sector)
    if tariff.service or any_says(near, f"foreign.{tariff.sector}"):
        return None
    if any(item.takes(unit) and (item.default or named_outright(span, [item])) for item in items for span in near):
        return None
    said = next(filter(None, (_said(span, items) for span in near)), [])
    return said[0] if len(said) == 1 else None


def named_by(span: Span, items: Sequence[Item]) -> list[Item]:
    """Those that the text names or implies."""
    return list(dict.fromkeys((*_said(span, items), *_said(span, items, "implied"))))


def named_outright(span: Span, items: Sequence[Item]) -> list[Item]:
    """Those that the text names by words that need no unit. A price has no plainer word than "price"."""
    return [item for item in named_by(span, items) if _said(span, [item]) or not (item.says or item.default)]


def _said(span: Span, items: Sequence[Item], tier: str = "says") -> list[Item]:
    names = items_named(span, Sector(items[0].sector), Section.RATE, tier) if items else []
    return [item for item in items if item.name in names]


def _service_apart(sector: Sector, spans: Sequence[Span]) -> str:
    for span in spans:
        if names := named_in(span, f"{sector}.service"):
            return names[0] if len(names) == 1 and catalogue.services(sector)[names[0]].apart else ""
    return ""


def _among(
    items: Sequence[Item], unit: Unit | None, near: Sequence[Span], far: Sequence[Span], foreign: str
) -> Item | None:
    # A point of a transmission system may lead to a store, and is no less a point.
    points = [item for item in items if not item.grouped]
    if foreign and any_says(near, foreign) and not any(_said(span, points) for span in near):
        return None
    default = next((item for item in items if item.default and unit), None)
    is_unclear = False
    for span in (*near, *(far[:_REACH_OF_A_DEFAULT] if default else far)):
        named = named_by(span, items)
        if chosen := _chosen(span, named, is_near=span in near, has_unit=unit is not None):
            return chosen
        is_unclear |= bool(named)
        if foreign and not named and not default and says(span, foreign):
            return None
    if default:
        is_named_near = any(named_by(span, rates_in(Sector(default.sector), None)) for span in near)
        is_foreign = bool(foreign) and any_says(far[:1], foreign) and not is_named_near
        return None if is_unclear or is_foreign else default
    return next((item for span in near if unit for item in _said(span, items, "fallback")), None)


def _chosen(span: Span, named: list[Item], *, is_near: bool, has_unit: bool) -> Item | None:
    """A spanning title may have run into a column's own heading, whose words are then the plainer ones."""
    if len(named) < 2:
        return next(iter(named), None)
    said = _said(span, named)
    rivals = [item for item in named if item not in said]
    if len(said) > 1 and not has_unit:
        said = [item for item in said if not _is_apart(item)]
    own = {name for item in said for name in item.qualifiers}
    qualifies_rival = any(named_in(span, f"qualifier.{name}") for item in rivals for name in {*item.qualifiers} - own)
    is_enough = is_near or all(rival.default for rival in rivals)
    return said[0] if len(said) == 1 and is_enough and not qualifies_rival else None


def is_gross_table(passage: Passage) -> bool:
    """By its caption, where its headings are silent."""
    lead = passage.intro[0] if passage.intro else Span()
    is_caption = lead.text.endswith(":") or "brutto" in lead.folded
    is_silent = not says(passage.own_text, "vat.gross", "vat.net")
    return is_caption and is_silent and is_gross([lead]) and not says(lead, "rate.in_brackets")


def is_gross(spans: Sequence[Span]) -> bool:
    for span in spans:
        if sides := named_in(span, "vat"):
            return sides == ["gross"]
    return False
