"""Who pays a fee: some groups, a range of group numbers, or the customers of one voltage or kind of meter."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from extractor.layout.span import Span
from extractor.model import Sector
from extractor.sections.charges.sums import Sum
from extractor.sections.common.context import Tariff
from extractor.sections.common.nearby import words_before
from extractor.sections.common.vocabulary import any_says, named_in, says

_NUMBER_RANGE = re.compile(r"(?<![\w.,-])([0-9]{1,2})(?: ?[-÷] ?| [a-z]{2} )([0-9]{1,2})(?![\w/]|[.,][0-9])")
_LIST_MEMBER = re.compile(r"\S{1,4},")
_ELECTRICITY_VARIANTS = ("qualifier.voltage", "qualifier.metering")


@dataclass(frozen=True)
class Payers:
    groups: Sequence[str] = ("",)
    qualifier: str = ""
    span: Span = field(default_factory=Span)
    doubt: str = ""
    unread: Span = field(default_factory=Span)  # a member of their list that is no symbol


EVERYONE = Payers()


def payers_of(tariff: Tariff, sums: Sequence[Sum]) -> list[Payers]:
    """Each sum's, by its column, or by the words that stand before each or after each."""
    before_each = bool(sums) and payers_in(tariff, sums[0].lead) is not EVERYONE
    payers: list[Payers] = []
    for found in sums:
        named = [_payers_under(tariff, found.headings), payers_in(tariff, found.lead if before_each else found.after)]
        own = next((some for some in named if some is not EVERYONE), EVERYONE)
        is_rest = any_says([*found.headings, found.lead if before_each else found.after], "payers.others")
        payers.append(_numbers_above(payers[-1]) if is_rest and payers else own)
    return payers


def _numbers_above(lower: Payers) -> Payers:
    """The other groups, where those named before have the lowest numbers."""
    first, _, last = lower.qualifier.partition("-")
    return Payers(qualifier=f"{int(last) + 1}-inf") if first in ("0", "1") and last.isdigit() else EVERYONE


def _payers_under(tariff: Tariff, headings: Sequence[Span]) -> Payers:
    for heading in headings:
        if (named := payers_in(tariff, heading, headings)) is not EVERYONE:
            return named
    return EVERYONE


def payers_in(tariff: Tariff, text: Span, headings: Sequence[Span] = ()) -> Payers:
    if says(text, "payers.others"):
        return EVERYONE
    if tariff.sector is Sector.ELECTRICITY:
        variants = [named[0] for table in _ELECTRICITY_VARIANTS if len(named := named_in(text, table)) == 1]
        if variants:
            return Payers(qualifier="+".join(variants))
    mentions = tariff.groups.in_text(text, in_label=bool(headings))
    mentions = [m for m in mentions if not says(words_before(text, m.start, 4), "payers.other_kind_of_group")]
    symbols = [symbol for mention in mentions for symbol in mention.symbols]
    if symbols and set(symbols) <= tariff.groups.known.keys():
        doubt = max(mention.doubt for mention in mentions)
        before = words_before(text, mentions[0].start, 1)
        unread = before if _LIST_MEMBER.fullmatch(before.text) else Span()
        return Payers(tuple(dict.fromkeys(symbols)), "", Span.join(mention.span for mention in mentions), doubt, unread)
    numbers = _NUMBER_RANGE.search(text.folded)
    if numbers and any_says([words_before(text, numbers.start(), 5), *headings], "payers.by_number"):
        return Payers(qualifier=f"{numbers[1]}-{numbers[2]}", span=text.cut(*numbers.span()))
    return EVERYONE
