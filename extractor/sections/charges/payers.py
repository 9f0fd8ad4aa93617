"""Who pays a fee: some groups, a range of group numbers, or the customers of one voltage or kind of meter."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import takewhile

from extractor.layout.span import Span
from extractor.model import Section, Sector, Unit
from extractor.polish.bounds import find_bounds
from extractor.polish.numbers import parse_amount
from extractor.sections.charges.sums import Sum
from extractor.sections.common.context import TariffText
from extractor.sections.common.nearby import words_after, words_before
from extractor.sections.common.vocabulary import any_says, named_in, says

# `0-4`, `od 0 do 4`, `0, 1, 2 i 3`, or a lone `5`
_GROUP_NUMBERS = re.compile(r"(?<![\w.,-])[0-9]{1,2}(?:(?: ?[-÷] ?|, | [a-z]{1,4} )[0-9]{1,2})*(?![\w/]|[.,][0-9])")
_NUMBER = re.compile("[0-9]+")
_LIST_MEMBER = re.compile(r"\S{1,4},")
_ELECTRICITY_VARIANTS = ("qualifier.voltage", "qualifier.metering")
_CAPACITIES = (Unit.KWH_PER_HOUR, Unit.M3_PER_HOUR)


@dataclass(frozen=True)
class Payers:
    groups: Sequence[str] = ("",)
    qualifier: str = ""
    span: Span = field(default_factory=Span)
    doubt: str = ""
    unread: Span = field(default_factory=Span)  # a member of their list that is no symbol


EVERYONE = Payers()


def payers_of(tariff: TariffText, sums: Sequence[Sum]) -> list[Payers]:
    """Each sum's, by its column, or by the words that stand before each or after each."""
    before_each = bool(sums) and payers_in(tariff, sums[0].lead) is not EVERYONE
    payers: list[Payers] = []
    for found in sums:
        texts = [*found.headings, found.lead if before_each else found.after]
        if payers and any_says(texts, "payers.others"):
            payers.append(_numbers_above(payers[-1]))
        else:
            named = (payers_in(tariff, text, found.headings) for text in texts)
            payers.append(next((some for some in named if some is not EVERYONE), EVERYONE))
    return payers


def _numbers_above(lower: Payers) -> Payers:
    """The other groups, where those named before have the lowest numbers."""
    first, _, last = lower.qualifier.partition("-")
    return Payers(qualifier=f"{int(last) + 1}-inf") if first in ("0", "1") and last.isdigit() else EVERYONE


def payers_in(tariff: TariffText, text: Span, headings: Sequence[Span] = ()) -> Payers:
    if not text or says(text, "payers.others"):
        return EVERYONE
    by_sector = _by_variant(text) if tariff.sector is Sector.ELECTRICITY else None
    named = by_sector or _by_symbol(tariff, text, in_heading=text in headings)
    return named or _by_number(text, headings) or _by_capacity(tariff, text) or EVERYONE


def _by_variant(text: Span) -> Payers | None:
    variants = [named[0] for table in _ELECTRICITY_VARIANTS if len(named := named_in(text, table)) == 1]
    return Payers(qualifier="+".join(variants)) if variants else None


def _by_symbol(tariff: TariffText, text: Span, *, in_heading: bool) -> Payers | None:
    is_label = in_heading or text.text.startswith("(")
    mentions = tariff.groups.in_text(text, in_label=is_label) if is_label or says(text, "payers.named") else []
    mentions = [m for m in mentions if not says(words_before(text, m.start, 4), "payers.other_kind_of_group")]
    mentions = list(takewhile(lambda m: not says(words_before(text, m.start, 4), "payers.excepted"), mentions))
    named = dict.fromkeys(symbol for mention in mentions for symbol in mention.symbols)
    symbols = [symbol for symbol in named if symbol in tariff.groups.known]
    if not symbols:
        return None
    before = words_before(text, mentions[0].start, 1)
    unknown = Span.join(mention.span for mention in mentions if not set(mention.symbols) <= set(symbols))
    return Payers(
        tuple(symbols),
        span=Span.join(mention.span for mention in mentions),
        doubt=max(mention.doubt for mention in mentions),
        unread=before if _LIST_MEMBER.fullmatch(before.text) else unknown,
    )


def _by_number(text: Span, headings: Sequence[Span]) -> Payers | None:
    for match in _GROUP_NUMBERS.finditer(text.folded):
        numbers = [int(number) for number in _NUMBER.findall(match[0])]
        lead = words_before(text, match.start(), 5)
        is_open = says(words_after(text, match.end(), 2), "payers.and_above")
        is_range = len(numbers) == 2 and "," not in match[0]
        is_run = len(numbers) > 1 and numbers == list(range(numbers[0], numbers[-1] + 1))
        if (is_open or is_range or is_run) and any_says([lead, *headings], "payers.by_number"):
            return Payers(qualifier=f"{numbers[0]}-{'inf' if is_open else numbers[-1]}", span=text.cut(*match.span()))
    return None


def _by_capacity(tariff: TariffText, text: Span) -> Payers | None:
    """Customers on one side of a capacity are the groups that lie wholly on that side."""
    bounds = [bound for bound in find_bounds(text.text) if bound.unit in _CAPACITIES]
    if len(bounds) != 1 or not says(text, "payers.customers"):
        return None
    (bound,) = bounds
    number = text.cut(bound.start, bound.end)
    limit, item = parse_amount(number.text), "capacity_max" if bound.upper else "capacity_min"
    ends = {
        figure.group: figure.amount
        for figure in tariff.ledger.figures.values()
        if (figure.section, figure.item, figure.unit) == (Section.GROUP, item, bound.unit) and figure.amount is not None
    }
    if limit is None or limit not in ends.values():
        return None
    return Payers(
        [group for group, end in ends.items() if (end <= limit if bound.upper else end >= limit)], span=number
    )
