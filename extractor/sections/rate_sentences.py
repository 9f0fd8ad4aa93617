"""Rates in sentences and lettered lists."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from extractor.layout.span import Span
from extractor.model import Unit
from extractor.polish.units import PER_VOLUME, RATE_UNITS
from extractor.sections.amounts import Amount, amounts_in
from extractor.sections.passages import Passage, sentences
from extractor.sections.rate_meaning import is_gross, rate_item, rate_unit, stated_unit
from extractor.sections.rates import PrintedRate, enter_rates
from extractor.sections.scope import Mention, is_frozen, period_of
from extractor.sections.tariff import Tariff
from extractor.sections.vocabulary import any_says

_SEPARATOR = re.compile(r"[,;(]| (?:i|oraz|a|natomiast|zas|lub) ")
_MOST_EARLIER_PHRASES = 8


@dataclass(frozen=True)
class _Phrase:
    amount: Amount
    before: Span
    after: Span


def parse_rate_paragraph(tariff: Tariff, passage: Passage, text: Span) -> None:
    if not re.search(r"[0-9],[0-9]|[0-9] ?(?:z|gr|pln)", text.folded):
        return
    said: list[Span] = []
    for sentence in sentences(text):
        enter_rates(tariff, passage, list(_rates_in(tariff, passage, sentence, said[-2:][::-1])))
        said.append(sentence)


def _rates_in(tariff: Tariff, passage: Passage, sentence: Span, said: list[Span]) -> Iterator[PrintedRate]:
    phrases = _phrases(tariff, passage, sentence)
    earlier: list[Span] = []
    for phrase in phrases:
        own = [span for span in (phrase.before, phrase.after) if span]
        far = [*earlier, *said, *passage.intro, *passage.background]
        if rate := _rate(tariff, passage, phrase.amount, own, earlier, far):
            yield rate
        earlier = [*own, *earlier][:_MOST_EARLIER_PHRASES]


def _phrases(tariff: Tariff, passage: Passage, sentence: Span) -> list[_Phrase]:
    lead_unit = stated_unit([sentence, *passage.intro[:1]])
    takes_unit = lead_unit is not None and lead_unit.unit in RATE_UNITS
    amounts = [
        amount
        for amount in amounts_in(sentence)
        if amount.is_money or (takes_unit and amount.mention is None and _ends_phrase(sentence, amount))
    ]
    lists = [range(mention.start, mention.end) for mention in tariff.groups.in_text(sentence)] if amounts else []
    phrases, start = [], 0
    for amount, following in zip(amounts, [*amounts[1:], None], strict=False):
        limit = following.start if following else len(sentence.text)
        cuts = (match.start() for match in _SEPARATOR.finditer(sentence.folded, amount.end, limit))
        end = (
            next((cut for cut in cuts if not any(cut in symbols for symbols in lists)), amount.end)
            if following
            else limit
        )
        if not following and (
            clause_end := re.search(r" oraz |;|, (?:przy czym|a |z zastrz)", sentence.folded[amount.end :])
        ):
            end = amount.end + clause_end.start()
        if following and (mark := re.match(r" ?\((?:netto|brutto)\)", sentence.folded[amount.end :])):
            end = amount.end + mark.end()
        phrases.append(_Phrase(amount, sentence.cut(start, amount.start), sentence.cut(amount.end, end)))
        start = end
    return phrases


def _ends_phrase(sentence: Span, amount: Amount) -> bool:
    return "," in amount.number.text and bool(
        re.match(r"$|[,;.”\"]| (?:i|oraz|dla|w|na) ", sentence.text[amount.end :])
    )


def _rate(
    tariff: Tariff, passage: Passage, amount: Amount, own: list[Span], earlier: list[Span], far: list[Span]
) -> PrintedRate | None:
    if tariff.ledger.is_claimed(amount.number):
        return None
    stated = stated_unit([amount.unit_span] if amount.mention else [*own, *far])
    unit = rate_unit(stated.unit, [*own, *far[:1]]) if stated else None
    if stated is None or unit is None or (stated.unit is Unit.ZL and passage.topic):
        return None
    item = rate_item(unit, own, far)
    if item is None:
        return None
    near = [*own, *earlier]
    groups = _groups(tariff, near)
    if (
        item == "gas_price"
        and unit in PER_VOLUME
        and groups is None
        and _is_cap(tariff, passage, [*near, *far[:1]], amount)
    ):
        item = "gas_price_cap"
    elif groups is None and not any_says(near, "group.all"):
        groups = _groups(tariff, far[len(earlier) :][:4])
    return PrintedRate(
        amount.number,
        item,
        unit,
        groups,
        near,
        rests_on=[stated.span],
        gross=amount.gross if amount.gross is not None else is_gross(own),
    )


def _groups(tariff: Tariff, spans: list[Span]) -> Mention | None:
    for span in spans:
        if mentions := tariff.groups.in_text(span, in_label=True):
            symbols = tuple(dict.fromkeys(symbol for mention in mentions for symbol in mention.symbols))
            certain = (
                len(mentions) == 1
                and mentions[0].certain
                and not re.search(r"wyjatk|wylacz|poza |inn\w+ niz", span.folded)
            )
            return Mention(symbols, Span.join(mention.span for mention in mentions), certain=certain)
    return None


def _is_cap(tariff: Tariff, passage: Passage, near: list[Span], amount: Amount) -> bool:
    """One price for all protected customers, set by statute."""
    if tariff.issued and tariff.issued.year < 2022:
        return False
    found = period_of(near)
    in_freeze = found is not None and all(day is None or 2023 <= day.year <= 2025 for day in found[0].days)
    has_own_prices = any(figure.item == "gas_price" for figure in tariff.ledger.figures.values())
    is_maximum = any_says(near, "rate.maximum")
    return is_frozen(near, tariff.issued) or (in_freeze and (is_maximum or (has_own_prices and any(tariff.freeze))))
