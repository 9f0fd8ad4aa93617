"""Which rates the heading of an OCR table speaks of."""

import re
from collections import Counter
from dataclasses import dataclass

from extractor import catalogue
from extractor.catalogue import Item
from extractor.layout.document import LooseTable
from extractor.layout.span import Span
from extractor.model import Unit
from extractor.polish.units import find_units
from extractor.sections.common.context import TariffText
from extractor.sections.common.passages import Passage
from extractor.sections.common.vocabulary import named_in
from extractor.sections.rates.meaning import named_outright, ordinary_rates, rate_item, rates_in

_MOST_ROWS_WITH_UNITS = 12
_CUT_NUMBER = re.compile(r"(?<!\S)[0-9]{1,2}-(?= (?!mies|faz|dni))")  # `12-`, with its "miesięczny" a line below
_GARBLED_HOURLY_UNIT = re.compile(r"[\[{(]z\S{3,}h[)\]}]")


@dataclass(frozen=True)
class LooseColumn:
    item: Item
    units: tuple[Unit, ...]  # those of the heading that it can have
    qualifier: str = ""
    part: str = ""  # with a qualifier and no part, it is for the groups that have none
    is_unsure: bool = False  # the heading does not plainly give its part


def loose_columns(tariff: TariffText, table: LooseTable, passage: Passage) -> list[list[LooseColumn]]:
    """For each rate, its column or the columns of its parts, in the order in which tariffs usually print them."""
    heading = table.heading
    units = _units(tariff, heading)
    for row in () if units else table.rows[:_MOST_ROWS_WITH_UNITS]:
        units |= _units(tariff, row.span)
    units = units or _units(tariff, Span.join(passage.intro[:1]))
    if Unit.ZL_PER_M3 in units and _GARBLED_HOURLY_UNIT.search(heading.folded):
        units |= Counter([Unit.ZL_PER_M3_H_HOUR])  # the only hourly unit that such a tariff can have
    items = _items(tariff, heading, units)
    if (
        units.total() == 1
        and len(items) < 2
        and (only := rate_item(tariff, next(iter(units)), [heading], passage.intro))
    ):
        items = [only]
    return [_by_parts(item, _left_for(item, items, units), heading) for item in items]


def _left_for(item: Item, items: list[Item], units: Counter[Unit]) -> tuple[Unit, ...]:
    """The units that it can have, less those whose every mention a rate with no other choice takes."""
    choices = {other: tuple(filter(other.takes, units)) for other in items}
    taken = Counter(own[0] for other, own in choices.items() if len(own) == 1 and other is not item)
    return tuple(unit for unit in choices[item] if units[unit] > taken[unit]) or choices[item]


def _units(tariff: TariffText, span: Span) -> Counter[Unit]:
    return Counter(found.unit for found in find_units(span.text) if found.unit and rates_in(tariff.sector, found.unit))


def _items(tariff: TariffText, heading: Span, units: Counter[Unit]) -> list[Item]:
    possible = [item for item in ordinary_rates(tariff.sector) if any(map(item.takes, units))]
    found = named_outright(heading, possible)
    for unit, count in units.items():
        taking = [item for item in found if item.takes(unit)]
        others = [item for item in possible if item.takes(unit) and item not in found]
        if not taking:
            found += [item for item in others if item.default]
        # A heading that OCR destroyed is still known by its unit, as a subscription is beside prices.
        if count > len(taking) and not any(item.qualifiers[:1] == ["excise"] for item in taking):
            services = {item.service for item in found} - {item.service for item in taking}
            found += [item for item in others if item.billed_on == "month_begun" and item.service in services]
    return [item for item in possible if item in found and not _is_explained(item, found, units)]


def _is_explained(item: Item, found: list[Item], units: Counter[Unit]) -> bool:
    """ "Fixed" may head the capacity rate alone, where the subscription takes the heading's only monthly unit."""
    has_default = any(other.default and other.service == item.service and other is not item for other in found)
    rivals = [other for other in found if other.service != item.service and other.units == item.units]
    mentions = sum(count for unit, count in units.items() if item.takes(unit))
    return has_default and item.billed_on == "month" and mentions <= len(rivals)


def _by_parts(item: Item, units: tuple[Unit, ...], heading: Span) -> list[LooseColumn]:
    qualifiers = [catalogue.qualifiers(item.sector)[name] for name in item.qualifiers]
    if any(qualifier.read_from == "unit" for qualifier in qualifiers):
        return [LooseColumn(item, (unit,)) for unit in units]
    named = {
        qualifier: parts for qualifier in qualifiers if (parts := named_in(heading, f"qualifier.{qualifier.name}"))
    }
    # Where groups have their own zones, a heading that has lost those words still has their columns.
    unnamed = {q: list(q.choices) for q in qualifiers if any(choice.alone for choice in q.choices.values())}
    for qualifier, parts in (unnamed | named).items():
        is_broken = len(named) > 1 or (not qualifier.choices[parts[0]].groups and _CUT_NUMBER.search(heading.text))
        others = [part for part in unnamed.get(qualifier, ()) if part not in parts]
        return [
            *(
                LooseColumn(
                    item, units, qualifier.name, part, bool(is_broken) or qualifier not in named or part in others
                )
                for part in qualifier.choices
                if part in (*parts, *others)
            ),
            *([LooseColumn(item, units, qualifier.name)] if qualifier.only_apart else []),
        ]
    return [LooseColumn(item, units)]
