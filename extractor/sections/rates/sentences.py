"""Rates in sentences and lettered lists."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import pairwise

from extractor.layout.document import Paragraph
from extractor.layout.span import Span
from extractor.model import Unit
from extractor.polish.units import PER_VOLUME, RATE_UNITS
from extractor.sections.common.amounts import Amount, amounts_in
from extractor.sections.common.context import Tariff
from extractor.sections.common.passages import Passage, sentences
from extractor.sections.common.scope import Mention, area_of, is_frozen, period_of
from extractor.sections.common.vocabulary import any_says
from extractor.sections.rates.entering import PrintedRate, enter_rates
from extractor.sections.rates.meaning import excise_uses, is_gross, rate_item, rate_unit, stated_unit

_SEPARATOR = re.compile(r"[,;(]| (?:i|oraz|a|natomiast|zas|lub|albo) ")
_TAIL_END = re.compile(r" oraz (?![a-z]{1,3}-?[0-9])|;|, (?:przy czym|a |z zastrz)")
_SIDE_BY_SIDE = re.compile(r"[0-9],[0-9]+ \(?[0-9][0-9 ]{0,5},[0-9]")
_MOST_EARLIER_PHRASES = 8


@dataclass(frozen=True)
class _Phrase:
    amount: Amount
    before: Span
    after: Span


def parse_rate_paragraph(tariff: Tariff, passage: Passage, paragraph: Paragraph) -> None:
    if not re.search(r"[0-9],[0-9]|[0-9](?:,-)? ?(?:z|gr|pln)", paragraph.span.folded):
        return
    said: list[Span] = []
    for sentence in (sentence for text in _rows_apart(paragraph.lines) for sentence in sentences(text)):
        rates = _respectively(sentence, list(_rates_in(tariff, passage, sentence, said[::-1])))
        if _SIDE_BY_SIDE.search(sentence.text):
            rates = [replace(rate, doubt="it stands in a table whose columns were not recognised") for rate in rates]
        enter_rates(tariff, passage, rates)
        said = [*said[:1], *said[1:][-1:], sentence]  # the paragraph's first sentence, and its last two


def _rows_apart(lines: list[Span]) -> list[Span]:
    """In OCR text, a line that ends in a figure is a table's row, unless the next goes on with its unit."""
    rows: list[list[Span]] = [[]]
    for line in lines:
        if rows[-1] and re.search(r"[0-9],[0-9]+$", rows[-1][-1].text) and not line.text[0].islower():
            rows.append([])
        rows[-1].append(line)
    return [Span.join(row) for row in rows]


def _rates_in(tariff: Tariff, passage: Passage, sentence: Span, said: list[Span]) -> Iterator[PrintedRate]:
    phrases = _phrases(tariff, passage, sentence)
    earlier: list[Span] = []
    for phrase in phrases:
        own = [span for span in (phrase.before, phrase.after) if span.text.strip(",;")]
        far = [*earlier, *said, *passage.intro, *passage.background]
        if rate := _rate(tariff, passage, phrase.amount, own, earlier, far):
            yield rate
        earlier = [*own, *earlier][:_MOST_EARLIER_PHRASES]


def _phrases(tariff: Tariff, passage: Passage, sentence: Span) -> list[_Phrase]:
    """Each amount with the words before and after it that are its own."""
    lead_unit = stated_unit([sentence, *passage.intro[:1]])
    takes_unit = lead_unit is not None and lead_unit.unit in RATE_UNITS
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


def _facets(tariff: Tariff, span: Span) -> set[str]:
    found = {
        "groups": tariff.groups.in_text(span),
        "use": excise_uses([span]),
        "period": period_of([span]),
        "area": area_of([span]),
    }
    return {name for name, value in found.items() if value}


def _respectively(sentence: Span, rates: list[PrintedRate]) -> list[PrintedRate]:
    """ "In groups A and B, respectively, 7 and 26"."""
    shared = {rate.groups.symbols if rate.groups else () for rate in rates}
    if "odpowiednio" not in sentence.folded or len(rates) < 2 or len(shared) > 1:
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
    after = {*sentence.cut(sentence.folded.index("odpowiednio")).tokens}
    units = [rate.unit for rate in rates if rate.number.tokens[0] in after]
    return len(set(units)) == len(units)


def _ends_phrase(sentence: Span, amount: Amount) -> bool:
    return "," in amount.number.text and bool(
        re.match(r"$|[,;.”\"]| (?:i|oraz|dla|w|na) ", sentence.text[amount.end :])
    )


def _rate(
    tariff: Tariff, passage: Passage, amount: Amount, own: list[Span], earlier: list[Span], far: list[Span]
) -> PrintedRate | None:
    if tariff.ledger.is_claimed(amount.number) or any_says(own[:1], "rate.excise_itself"):
        return None
    stated = stated_unit([amount.unit_span] if amount.mention else [*own, *far])
    is_listed = stated is not None and stated.unit is Unit.ZL and _groups(tariff, own) is not None
    unit = rate_unit(stated.unit, [*own, *(earlier if is_listed and earlier else far[:1])]) if stated else None
    if (
        stated is None
        or unit is None
        or (stated.unit is Unit.ZL and passage.topic and not any_says([*own, *earlier], "rate.subscription"))
    ):
        return None
    item = rate_item(unit, own, far)
    if item is None:
        return None
    near = [*own, *earlier]
    groups = _groups(tariff, near)
    if item == "gas_price" and unit in PER_VOLUME and groups is None and _is_cap(tariff, [*near, *far[:1]]):
        item = "gas_price_cap"
    elif groups is None and not any_says(near, "group.all"):
        leads = far[len(earlier) :][:4]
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
        use=_recalled_use(own, far),
        gross=amount.gross if amount.gross is not None else is_gross(own),
    )


def _recalled_use(own: list[Span], far: list[Span]) -> str | None:
    """ "This price" has the excise treatment of the last one named."""
    uses = excise_uses(far[:3]) if any_says(own, "rate.same_price") and not excise_uses(own) else []
    return uses[0] if len(uses) == 1 else None


def _groups(tariff: Tariff, spans: list[Span]) -> Mention | None:
    for span in spans:
        if mentions := tariff.groups.in_text(span, in_label=True):
            symbols = tuple(dict.fromkeys(symbol for mention in mentions for symbol in mention.symbols))
            is_tangled = len(mentions) > 1 or re.search(r"wyjatk|wylacz|poza |inn\w+ niz", span.folded)
            doubt = "the sentence does not plainly say which groups it is for" if is_tangled else mentions[0].doubt
            return Mention(symbols, Span.join(mention.span for mention in mentions), doubt=doubt)
    return None


def _has_groups_on_both_sides(tariff: Tariff, own: list[Span]) -> bool:
    """As where OCR lost the unit of an earlier amount, and left its group behind."""
    if len(own) < 2 or not re.match(r" ?(?:w|dla) grup", own[1].folded):
        return False
    before, after = ({symbol for named in tariff.groups.in_text(span) for symbol in named.symbols} for span in own)
    return bool(before and after) and before != after


def _is_cap(tariff: Tariff, near: list[Span]) -> bool:
    """One price for all protected customers, set by statute."""
    if tariff.issued and tariff.issued.year < 2022:
        return False
    found = period_of(near)
    in_freeze = found is not None and all(day is None or 2023 <= day.year <= 2025 for day in found[0].days)
    has_own_prices = "gas_price" in tariff.ledger.items
    is_maximum = any_says(near, "rate.maximum")
    is_for_protected = is_maximum and any_says(near, "freeze.customers")
    return (
        is_for_protected
        or is_frozen(near, tariff.issued)
        or (in_freeze and (is_maximum or (has_own_prices and any(tariff.freeze))))
    )
