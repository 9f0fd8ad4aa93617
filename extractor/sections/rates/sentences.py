"""Rates in sentences and lettered lists."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import pairwise

from extractor import catalogue
from extractor.layout.document import Paragraph
from extractor.layout.span import Span
from extractor.model import Section, Unit
from extractor.sections.common.amounts import Amount, amounts_in
from extractor.sections.common.areas import area_of
from extractor.sections.common.context import TariffText
from extractor.sections.common.mentions import Mention
from extractor.sections.common.passages import Passage, sentences
from extractor.sections.common.scope import period_of
from extractor.sections.common.vocabulary import any_says, items_named, locate, says
from extractor.sections.rates.completing import rate_unit
from extractor.sections.rates.freeze import cap_in_place_of
from extractor.sections.rates.meaning import is_gross, rate_item, rates_in
from extractor.sections.rates.printed import PrintedRate
from extractor.sections.rates.qualifying import parts_named
from extractor.sections.rates.stated_units import stated_unit

_SEPARATOR = re.compile(r"[,;(]| (?:i|oraz|a|natomiast|zas|lub|albo) ")
_TAIL_END = re.compile(r" oraz (?![a-z]{1,3}-?[0-9])|;|, (?:przy czym|a |z zastrz)")
_SIDE_BY_SIDE = re.compile(r"[0-9],[0-9]+ \(?[0-9][0-9 .]{0,6},[0-9]")
_ANY_AMOUNT = re.compile(r"[0-9],[0-9]|[0-9](?:,-)? ?(?:z|gr|pln)")
_ENDS_IN_A_FIGURE = re.compile(r"[0-9],[0-9]+$")
_PHRASE_END = re.compile(r"$|[,;.”\"]| (?:i|oraz|dla|w|na) ")
_IN_GROUP = re.compile(r" ?(?:w|dla) grup")
_MOST_EARLIER_PHRASES = 8
_REACH_OF_GROUPS = 4
_ROWS_AROUND = 8
_LAST_WORDS = 24  # characters before an amount


@dataclass(frozen=True)
class _Phrase:
    amount: Amount
    before: Span
    after: Span


def paragraph_rates(tariff: TariffText, passage: Passage, paragraph: Paragraph) -> Iterator[list[PrintedRate]]:
    """Those of each sentence."""
    if not _ANY_AMOUNT.search(paragraph.span.folded):
        return
    said: list[Span] = []
    for sentence in (sentence for text in _rows_apart(paragraph.lines) for sentence in sentences(text)):
        rates = _respectively(sentence, list(_rates_in(tariff, passage, sentence, said[::-1])))
        is_row = _ENDS_IN_A_FIGURE.search(sentence.text) and not _is_lone_national(sentence, rates)
        if _SIDE_BY_SIDE.search(sentence.text) or (rates and is_row and _is_among_columns(tariff, passage)):
            rates = [replace(rate, doubt="it stands in a table whose columns were not recognised") for rate in rates]
        yield rates
        said = [*said[:1], *said[1:][-1:], sentence]  # the paragraph's first sentence, and its last two


def _is_lone_national(sentence: Span, rates: list[PrintedRate]) -> bool:
    """One figure of such a rate is every column's."""
    return len(rates) == 1 and rates[0].item.national and rates[0].rests_on[0].tokens[0] in sentence.tokens


def _is_among_columns(tariff: TariffText, passage: Passage) -> bool:
    """Whether a line of its chapter has figures side by side, so that one alone may stand in any column."""
    chapter = passage.clause.parent if passage.clause.parent and passage.clause.parent.parent else passage.clause
    index = tariff.passages.index(passage)
    around = tariff.passages[max(0, index - _ROWS_AROUND) : index + _ROWS_AROUND]
    return any(
        isinstance(other.block, Paragraph) and _SIDE_BY_SIDE.search(other.own_text.text)
        for other in around
        if chapter in (other.clause, *other.clause.ancestors())
    )


def _rows_apart(lines: list[Span]) -> list[Span]:
    """In OCR text, a line that ends in a figure is a table's row, unless the next goes on with its unit."""
    rows: list[list[Span]] = [[]]
    for line in lines:
        if rows[-1] and _ENDS_IN_A_FIGURE.search(rows[-1][-1].text) and not line.text[0].islower():
            rows.append([])
        rows[-1].append(line)
    return [Span.join(row) for row in rows]


def _rates_in(tariff: TariffText, passage: Passage, sentence: Span, said: list[Span]) -> Iterator[PrintedRate]:
    phrases = _phrases(tariff, passage, sentence)
    earlier: list[Span] = []
    for phrase in phrases:
        own = [span for span in (phrase.before, phrase.after) if span.text.strip(",;")]
        far = [*earlier, *said, *passage.intro, *passage.background]
        if rate := _rate(tariff, passage, phrase.amount, own, earlier, far):
            yield rate
        *latest, opening = [*own, *earlier] or [Span()]  # the opening words may name the group of a long list
        earlier = [span for span in (*latest[:_MOST_EARLIER_PHRASES], opening) if span]


def _phrases(tariff: TariffText, passage: Passage, sentence: Span) -> list[_Phrase]:
    """Each amount with the words before and after it that are its own."""
    lead_unit = stated_unit([sentence, *passage.intro[:1]])
    takes_unit = bool(lead_unit and lead_unit.unit and rates_in(tariff.sector, lead_unit.unit))
    amounts = [
        amount
        for amount in amounts_in(sentence)
        if amount.is_money or (takes_unit and amount.mention is None and _ends_phrase(sentence, amount))
    ]
    if not amounts:
        return []
    lists = [range(mention.start, mention.end) for mention in tariff.groups.in_text(sentence)]
    tail = _TAIL_END.search(sentence.folded, amounts[-1].end)
    ends = [tail.start() if tail else len(sentence.text)]
    trailing = _facets(tariff, sentence.cut(amounts[-1].end, ends[0])) - _facets(
        tariff, sentence.cut(0, amounts[0].start)
    )
    for amount, following in reversed(list(pairwise(amounts))):
        cuts = [
            cut
            for cut in _SEPARATOR.finditer(sentence.folded, amount.end, following.start)
            if not any(cut.start() in symbols for symbols in lists)
        ]
        cuts = ([cut for cut in cuts if cut[0] != ","] or cuts)[::-1] if trailing else cuts
        ends.insert(0, cuts[0].start() if cuts else amount.end)
    return [
        _Phrase(amount, sentence.cut(start, amount.start), sentence.cut(amount.end, end))
        for amount, start, end in zip(amounts, [0, *ends], ends, strict=False)
    ]


def _facets(tariff: TariffText, span: Span) -> set[str]:
    found = {
        "groups": tariff.groups.in_text(span),
        **{name: parts_named(qualifier, [span]) for name, qualifier in catalogue.qualifiers(tariff.sector).items()},
        "period": period_of([span]),
        "area": area_of([span], tariff.sector),
    }
    return {name for name, value in found.items() if value}


def _respectively(sentence: Span, rates: list[PrintedRate]) -> list[PrintedRate]:
    """ "In groups A and B, respectively, 7 and 26"."""
    shared = {rate.groups.symbols if rate.groups else () for rate in rates}
    if not says(sentence, "rate.respectively") or len(rates) < 2 or len(shared) > 1:
        return rates
    symbols = shared.pop()
    if (
        len(symbols) == 1
        and len({(rate.item, rate.unit) for rate in rates}) == len(rates)
        and _differ_in_unit(sentence, rates)
    ):
        return rates
    if len(symbols) != len(rates) or len({rate.item for rate in rates}) > 1:
        return [replace(rate, doubt="the sentence pairs figures and words by their order") for rate in rates]
    return [
        replace(rate, groups=rate.groups and replace(rate.groups, symbols=(symbol,)))
        for rate, symbol in zip(rates, symbols, strict=True)
    ]


def _differ_in_unit(sentence: Span, rates: list[PrintedRate]) -> bool:
    """Then their units, and not their order, tell apart the rates that follow "respectively"."""
    after = {*sentence.cut((locate(sentence, "rate.respectively") or (0, 0))[0]).tokens}
    units = [rate.unit for rate in rates if rate.number.tokens[0] in after]
    return len(set(units)) == len(units)


def _ends_phrase(sentence: Span, amount: Amount) -> bool:
    return "," in amount.number.text and bool(_PHRASE_END.match(sentence.text, amount.end))


def _rate(
    tariff: TariffText, passage: Passage, amount: Amount, own: list[Span], earlier: list[Span], far: list[Span]
) -> PrintedRate | None:
    if tariff.ledger.is_claimed(amount.number) or any_says(own[:1], "rate.excise_itself"):
        return None
    stated = stated_unit([amount.unit_span] if amount.mention else [*own, *far])
    is_listed = stated is not None and stated.unit is Unit.ZL and _groups(tariff, own) is not None
    words = [*own, *(earlier if is_listed and earlier else far[:1])]
    unit = rate_unit(tariff.sector, stated.unit, words) if stated else None
    if stated is None or unit is None:
        return None
    near = [*own, *earlier]
    item = rate_item(tariff, unit, own, far)
    if item is None:
        return None
    # Among fees and credits, an amount whose unit had to be completed is a rate only if its own words say so.
    is_named = any(item.name in items_named(span, tariff.sector, Section.RATE) for span in near)
    if stated.unit is not unit and passage.topic and not (is_named and item.billed_on == "month_begun"):
        return None
    if "excise" not in item.qualifiers and any_says(
        [span.cut(max(0, len(span.text) - _LAST_WORDS)) for span in own[:1]], "rate.excise"
    ):
        return None
    is_for_the_rest = any_says(own, "rate.remaining_groups") and _groups(tariff, own) is None
    groups = _remaining(tariff, amount.number, [*far, passage.previous]) if is_for_the_rest else _groups(tariff, near)
    if groups is None and (cap := cap_in_place_of(tariff, item, [*near, *far[:1]])):
        item = cap
    elif groups is None and not any_says(near, "group.all"):
        leads = far[len(earlier) :][:_REACH_OF_GROUPS]
        if any_says(near, "group.same"):  # what was said last, and not what a clause above is about
            leads = [*(span for span in leads if span not in passage.intro), passage.previous, *leads]
        groups = _groups(tariff, leads)
    if groups and _has_groups_on_both_sides(tariff, own):
        groups = replace(groups, doubt="groups are named both before and after it")
    return PrintedRate(
        amount.number,
        item,
        unit,
        groups,
        near,
        rests_on=[stated.span],
        parts=_recalled_use(own, far),
        gross=amount.gross if amount.gross is not None else is_gross(own),
    )


def _recalled_use(own: list[Span], far: list[Span]) -> dict[str, str]:
    """ "This price" has the excise treatment of the last one named."""
    excise = catalogue.qualifiers()["excise"]
    uses = parts_named(excise, far[:3]) if any_says(own, "rate.same_price") and not parts_named(excise, own) else []
    return {excise.name: uses[0]} if len(uses) == 1 else {}


def _groups(tariff: TariffText, spans: list[Span]) -> Mention | None:
    for span in spans:
        if mentions := tariff.groups.in_text(span, in_label=True):
            symbols = tuple(dict.fromkeys(symbol for mention in mentions for symbol in mention.symbols))
            is_tangled = len(mentions) > 1 or says(span, "rate.excepting")
            doubt = "the sentence does not plainly say which groups it is for" if is_tangled else mentions[0].doubt
            return Mention(symbols, Span.join(mention.span for mention in mentions), doubt=doubt)
    return None


def _remaining(tariff: TariffText, number: Span, before: list[Span]) -> Mention:
    """ "In the other groups": those that the words before it do not name."""
    lists = [named for span in before[:_REACH_OF_GROUPS] if (named := _groups(tariff, [span]))]
    rest = tuple(symbol for symbol in tariff.groups.known if not any(symbol in named.symbols for named in lists))
    doubt = "" if len(lists) == 1 and rest else "it is not plain which groups remain"
    return Mention(rest or ("",), number, doubt=doubt)


def _has_groups_on_both_sides(tariff: TariffText, own: list[Span]) -> bool:
    """As where OCR lost the unit of an earlier amount, and left its group behind."""
    if len(own) < 2 or not _IN_GROUP.match(own[1].folded):
        return False
    before, after = ({symbol for named in tariff.groups.in_text(span) for symbol in named.symbols} for span in own)
    return bool(before and after) and before != after
