"""The hours of each zone of an electricity group."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from extractor.layout.document import Table
from extractor.layout.span import Span
from extractor.polish.hours import find_hours
from extractor.sections.common.context import TariffText
from extractor.sections.common.mentions import Mention
from extractor.sections.common.nearby import shares_of
from extractor.sections.common.passages import Passage, Spot, sentences, spots_of
from extractor.sections.common.seasons import MONTHS, months_in, season_of
from extractor.sections.common.vocabulary import any_says, locate, named_in, says
from extractor.sections.groups.criteria import GroupPlace

_ZONES = "qualifier.zone"
_WHOLE_DAY = "00:00-24:00"
_NO_GROUP = Mention(("",), Span())

_Cell = tuple[Span, list[Span]]  # words that hold hours, and those that say whose they are, nearest first


def parse_zone_hours(tariff: TariffText) -> None:
    for passage in tariff.passages:
        block = passage.block
        if not any_says([passage.own_text, *passage.intro[:2], *passage.background[:1]], "zone_hours.title"):
            continue
        if isinstance(block, Table):
            _enter(tariff, passage, [(spot.cell.span, _labels(block, spot)) for spot in spots_of(block)])
        else:
            for sentence in sentences(Span.join(passage.texts)):
                _enter(tariff, passage, _by_zone(sentence))


def _labels(table: Table, spot: Spot) -> list[Span]:
    """Where every cell is worded, nothing sets the headings apart, and they are the first row."""
    headings = spot.headings or [table.rows[0].cells[spot.column].span]
    before = (cell.merged().span for cell in reversed(spot.row.cells[: spot.column]))
    worded = [span for span in before if months_in(span) or not any(find_hours(span.text))]
    return [*worded, *headings, *spot.row.bands]


def _by_zone(sentence: Span) -> list[_Cell]:
    """Each zone's hours follow its name. A note on whole days may name its zone anywhere."""
    names = sorted(place for zone in _zones(sentence) if (place := locate(sentence, f"{_ZONES}.{zone}")))
    if len(names) == 1:
        return [(sentence, [sentence.cut(*names[0]), sentence.cut(0, names[0][0])])]
    shares = shares_of(sentence, names, lambda _: False)
    opening = sentence.cut(0, names[0][0]) if names else Span()
    return [(words, [sentence.cut(*name), opening]) for name, words in zip(names, shares, strict=True)]


def _zones(span: Span) -> list[str]:
    """The whole day of a Sunday is no zone of its own."""
    return [zone for zone in named_in(span, _ZONES) if zone != "all_day"]


def _enter(tariff: TariffText, passage: Passage, cells: list[_Cell]) -> None:
    stated: dict[tuple[Mention, str], list[tuple[Span, str]]] = defaultdict(list)
    common = _groups(tariff, [*passage.intro[:1], *passage.background[:1]]) or _NO_GROUP
    for cell, labels in cells:
        zones = next(filter(None, map(_zones, labels)), [])
        if len(zones) == 1:
            groups = _groups(tariff, labels) or common
            for when, hours in _hours(cell, labels):
                stated[groups, "+".join([zones[0], *when])].append((cell, hours))
    # One zone's hours may be spread over several cells. With no group named, those may be different groups' too.
    for (groups, qualifier), parts in stated.items():
        spans, stretches = dict.fromkeys(cell for cell, _ in parts), dict.fromkeys(hours for _, hours in parts)
        if groups is not _NO_GROUP or len(spans) == 1:
            place = GroupPlace(tariff, passage, groups, [])
            place.add_text("zone_hours", Span.join(spans), ", ".join(stretches), qualifier)


def _groups(tariff: TariffText, spans: Sequence[Span]) -> Mention | None:
    for span in spans:
        if mentions := tariff.groups.in_text(span, in_label=True):
            return Mention(tuple(dict.fromkeys(symbol for mention in mentions for symbol in mention.symbols)), span)
    return None


def _hours(cell: Span, labels: list[Span]) -> Iterator[tuple[list[str], str]]:
    """A cell's hours, each with the months and days on which they hold. Words in the cell hold until the next."""
    parts_of_year, days, start = _parts_of_year(labels) or [[]], _days(labels), 0
    for stretch in find_hours(cell.text):
        lead, start = cell.cut(start, stretch.start), stretch.end
        parts_of_year, days = _parts_of_year([lead]) or parts_of_year, _days([lead]) or days
        yield from (([*part, *days], stretch.text) for part in parts_of_year)
    rest = cell.cut(start)
    if says(rest, "zone_hours.whole_day") and (days := _days([rest, *labels])):
        yield from (([*part, *days], _WHOLE_DAY) for part in _parts_of_year(labels) or [[]])


def _days(spans: list[Span]) -> list[str]:
    return next((named for span in spans if len(named := named_in(span, "zone_day")) == 1), [])


def _parts_of_year(spans: list[Span]) -> list[list[str]]:
    if season := next(filter(None, map(season_of, spans)), ""):
        return [[season]]
    months = next(filter(None, map(months_in, spans)), [])
    return [[month] for month in months] if len(months) < len(MONTHS) else []
