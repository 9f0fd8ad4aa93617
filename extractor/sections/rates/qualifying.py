"""The parts of a rate's qualifier, each read as the catalogue says: from words, bounds, the unit or footnotes."""

import re
from collections import defaultdict
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, field

from extractor import catalogue
from extractor.catalogue import Qualifier
from extractor.layout.document import Paragraph
from extractor.layout.span import Span
from extractor.polish.bounds import find_bounds
from extractor.polish.numbers import parse_amount
from extractor.sections.common.passages import Passage
from extractor.sections.common.vocabulary import locate, named_in
from extractor.sections.rates.printed import PrintedRate

_LIST_GLUE = re.compile(r"[;:]| (?:i|lub|oraz|albo) |[0-9\]]")
_NO_DIGIT = re.compile("[^0-9]")
_LONGEST_HEADING = 200


@dataclass(eq=False)
class QualifiedRate:
    """A printed rate for one of its groups."""

    printed: PrintedRate
    passage: Passage
    group: str
    area: str
    parts: dict[str, str] = field(default_factory=dict)  # by qualifier
    doubt: str = ""

    @property
    def qualifier(self) -> str:
        return "+".join(filter(None, map(self.parts.get, self.printed.item.qualifiers)))

    def without(self, qualifier: Qualifier) -> Hashable:
        """What it is, but for one part."""
        parts = tuple(part for name, part in sorted(self.parts.items()) if name != qualifier.name and part)
        return self.printed.item, self.group, self.area, self.printed.gross, parts


def parts_named(qualifier: Qualifier, spans: Sequence[Span]) -> list[str]:
    """In the nearest text that names any. "For heating, and exempt" is the exempt price."""
    table = f"qualifier.{qualifier.name}"
    for span in spans:
        if parts := named_in(span, table):
            starts = sorted((locate(span, f"{table}.{part}") or (0, 0))[0] for part in parts)
            is_list = len(parts) > 1 and _LIST_GLUE.search(span.folded, starts[0], starts[1])
            prevails = qualifier.prevails in parts and not is_list and len(span.text) < _LONGEST_HEADING
            return [qualifier.prevails] if prevails else parts
    return []


def qualifiers_of(rate: PrintedRate) -> list[Qualifier]:
    return [catalogue.qualifiers(rate.item.sector)[name] for name in rate.item.qualifiers]


def read_parts(qualifier: Qualifier, rate: PrintedRate, passage: Passage, group: str) -> list[str]:
    """More than one, where the words leave a choice."""
    if qualifier.name in rate.parts:
        return [rate.parts[qualifier.name]]
    match qualifier.read_from:
        case "unit":
            unit = catalogue.unit_parts(rate.unit)
            return [unit.time] if unit and unit.time in qualifier.choices else []
        case "bounds":
            return _band(qualifier, rate)
        case "words":
            return _worded(qualifier, rate, passage, group)
    return []


def _worded(qualifier: Qualifier, rate: PrintedRate, passage: Passage, group: str) -> list[str]:
    if qualifier.for_no_group:
        return [] if group else parts_named(qualifier, rate.near)
    possible = qualifier.choices_for(group)
    if len(possible) == 1 < len(qualifier.choices):  # a group of one zone, whatever columns its cell spans
        named = parts_named(qualifier, rate.near) if isinstance(passage.block, Paragraph) else []
        return possible if possible[0] in named else [*named, *possible]
    wider = parts_named(qualifier, [*rate.bands, *passage.intro[:1]])
    parts = parts_named(qualifier, rate.near) or (wider if len(wider) == 1 else [])
    parts = [part for part in parts if part in possible] or parts
    return [] if qualifier.only_apart and len(parts) > 1 else parts


def _band(qualifier: Qualifier, rate: PrintedRate) -> list[str]:
    """Bands of yearly use go with a monthly amount, and no other."""
    unit = catalogue.unit_parts(rate.unit)
    for span in rate.near if unit and not unit.quantity else ():
        bounds = find_bounds(span.text)
        if any(bound.unit == qualifier.bounds_in for bound in bounds):
            # Only thousands follow a point here, as in "1.200 kWh".
            uppers = [_NO_DIGIT.sub("", span.text[bound.start : bound.end]) for bound in bounds if bound.upper]
            return uppers or ["inf"]
    return []


def tell_apart(rates: Sequence[QualifiedRate]) -> None:
    """Settles the parts that depend on the tariff's other figures."""
    for qualifier in dict.fromkeys(qualifier for rate in rates for qualifier in qualifiers_of(rate.printed)):
        having = [rate for rate in rates if qualifier.name in rate.printed.item.qualifiers]
        if qualifier.only_apart:
            _drop_where_shared(qualifier, having)
        if qualifier.read_from == "marks":
            _number_variants(qualifier, having)
        elif qualifier.read_from == "words" and not (qualifier.optional and len(qualifier.choices) == 1):
            _doubt_unmarked(qualifier, having)
    for cell in _sorted_by([rate for rate in rates if rate.printed.shares_cell], _meaning):
        if len({rate.printed.number.tokens[0] for rate in cell}) > 1:
            for rate in cell:
                rate.doubt = "its cell holds several figures"


def _meaning(rate: QualifiedRate) -> Hashable:
    return rate.passage, rate.printed.item, rate.group, rate.area, rate.qualifier, rate.printed.gross


def _sorted_by(rates: Sequence[QualifiedRate], key: Callable[[QualifiedRate], Hashable]) -> list[list[QualifiedRate]]:
    piles = defaultdict(list)
    for rate in rates:
        piles[key(rate)].append(rate)
    return list(piles.values())


def _drop_where_shared(qualifier: Qualifier, rates: Sequence[QualifiedRate]) -> None:
    """A merged cell that spans summer and winter has no season."""
    for same in _sorted_by(rates, lambda rate: (rate.printed.number.tokens[0], rate.group, rate.printed.item)):
        if len({rate.parts.get(qualifier.name) for rate in same}) > 1:
            for rate in same:
                rate.parts.pop(qualifier.name, None)


def _number_variants(qualifier: Qualifier, rates: Sequence[QualifiedRate]) -> None:
    """Two figures for one thing are its variants, in printed order, where marks or its group say so."""
    for same in _sorted_by(rates, lambda rate: rate.without(qualifier)):
        tables = _sorted_by(same, lambda rate: rate.passage)
        for pile in [same] if len(same) == len(qualifier.choices) else tables:
            printed = _sorted_by(pile, lambda rate: rate.printed.number.tokens[0])
            marks = {copies[0].printed.mark for copies in printed}
            values = {parse_amount(copies[0].printed.number.text) for copies in printed}
            is_marked = len(marks - {""}) == len(printed) and len({rate.passage for rate in pile}) == 1
            is_expected = len(values) > 1 and re.fullmatch(qualifier.groups, pile[0].group)
            if len(printed) == len(qualifier.choices) and (is_marked or is_expected):
                for part, copies in zip(qualifier.choices, printed, strict=True):
                    for rate in copies:
                        rate.parts[qualifier.name] = part


def _doubt_unmarked(qualifier: Qualifier, rates: Sequence[QualifiedRate]) -> None:
    """Beside a price for one excise use, a price for none has more likely lost its words. So has a zone's rate."""

    def kin(rate: QualifiedRate) -> Hashable:
        return rate.passage, rate.without(qualifier) if qualifier.optional else rate.printed.item

    for beside in _sorted_by(rates, kin):
        is_mixed = any(rate.parts.get(qualifier.name) for rate in beside)
        for rate in beside:
            is_needed = is_mixed or 0 < len(qualifier.choices_for(rate.group)) < len(qualifier.choices)
            if is_needed and not rate.parts.get(qualifier.name):
                rate.doubt = rate.doubt or f"its {qualifier.name.replace('_', ' ')} is not named, as it should be"
