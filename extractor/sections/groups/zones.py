"""The hours of each zone of an electricity group."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

from extractor.layout.document import Table
from extractor.layout.span import Span
from extractor.polish.hours import find_hours
from extractor.sections.common.context import Tariff
from extractor.sections.common.nearby import first_words
from extractor.sections.common.passages import Passage, Spot, spots_of
from extractor.sections.common.scope import Mention
from extractor.sections.common.seasons import months_in, season_of
from extractor.sections.common.vocabulary import any_says, named_in, says
from extractor.sections.groups.criteria import GroupPlace

_WHOLE_DAY = "00:00-24:00"


def parse_zone_hours(tariff: Tariff) -> None:
    for passage in tariff.passages:
        table = passage.block
        if isinstance(table, Table) and any_says([table.heading, *passage.intro[:1]], "zone_hours.title"):
            _parse_table(tariff, passage, table)
        elif says(passage.own_text, "zone_hours.whole_day"):
            _parse_days_off(tariff, passage)


def _parse_days_off(tariff: Tariff, passage: Passage) -> None:
    """A note may put whole days into one zone, for the groups that it names or for those of its clause."""
    text = passage.own_text
    zones, days = named_in(text, "qualifier.zone"), named_in(text, "zone_day")
    zones = [zone for zone in zones if zone != "all_day"]
    groups = _groups(tariff, [text, *passage.intro[:1], *passage.background[:1]])
    is_in_zones = any_says([*passage.intro, *passage.background], "zone_hours.title")
    if groups and is_in_zones and len(zones) == 1 and days == ["holiday"]:
        place = GroupPlace(tariff, passage, groups, [])
        for claim in place.claims("zone_hours", text, qualifier=f"{zones[0]}+holiday"):
            tariff.ledger.add(replace(claim, description=text.text), _WHOLE_DAY)


def _parse_table(tariff: Tariff, passage: Passage, table: Table) -> None:
    stated: dict[tuple[str, str], list[tuple[Span, str]]] = defaultdict(list)
    places: dict[str, Span] = {}
    for spot in spots_of(table):
        labels = _labels(spot)
        zones = next(filter(None, (named_in(span, "qualifier.zone") for span in labels)), [])
        groups = _groups(tariff, [*labels, *passage.intro[:1]])
        if len(zones) != 1 or groups is None:
            continue
        for when, span, hours in _hours(spot.cell.span, labels):
            for symbol in groups.symbols:
                places[symbol] = groups.span
                stated[symbol, "+".join([zones[0], *when])].append((span, hours))
    # One zone's hours may be spread over several cells.
    for (symbol, qualifier), parts in stated.items():
        cells, stretches = dict.fromkeys(cell for cell, _ in parts), dict.fromkeys(hours for _, hours in parts)
        place = GroupPlace(tariff, passage, Mention((symbol,), places[symbol]), [])
        place.add_text("zone_hours", Span.join(cells), ", ".join(stretches), qualifier)


def _labels(spot: Spot) -> list[Span]:
    before = (cell.merged().span for cell in reversed(spot.row.cells[: spot.column]))
    worded = [span for span in before if months_in(span) or not any(find_hours(span.text))]
    return [*worded, *spot.headings, *spot.row.bands]


def _groups(tariff: Tariff, spans: Sequence[Span]) -> Mention | None:
    for span in spans:
        if mentions := tariff.groups.in_text(span, in_label=True):
            symbols = dict.fromkeys(symbol for mention in mentions for symbol in mention.symbols)
            return Mention(tuple(symbols), Span.join(mention.span for mention in mentions))
    return None


def _hours(cell: Span, labels: list[Span]) -> Iterator[tuple[list[str], Span, str]]:
    """A cell's hours, each with the months and days on which they hold."""
    stretches = [] if months_in(first_words(cell, 3)) else list(find_hours(cell.text))
    before = cell.cut(0, stretches[0].start) if stretches else cell
    days = next(filter(None, (named_in(span, "zone_day") for span in (before, *labels))), [])[:1]
    for part_of_year in _parts_of_year(labels):
        for stretch in stretches:
            yield [*part_of_year, *days], cell, stretch.text
        rest = cell.cut(stretches[-1].end) if stretches else cell
        if says(rest, "zone_hours.whole_day"):
            yield [*part_of_year, *(named_in(rest, "zone_day")[:1] or days)], cell, _WHOLE_DAY


def _parts_of_year(labels: list[Span]) -> list[list[str]]:
    if season := next(filter(None, map(season_of, labels)), ""):
        return [[season]]
    months = next(filter(None, map(months_in, labels)), [])
    return [[month] for month in months] if 0 < len(months) < 12 else [[]]
