"""The old figures that an amendment or a correction quotes beside the new ones."""

import re

from extractor.layout.document import Paragraph, Table
from extractor.layout.span import Span
from extractor.sections.common.amounts import amounts_in
from extractor.sections.common.context import TariffText
from extractor.sections.common.passages import Passage, sentences, spots_of
from extractor.sections.common.vocabulary import any_says, locate, says

_ANNOUNCES_OLD = re.compile(r"\b(?:jest|bylo):$")
_IS_AND_SHOULD_BE = re.compile(r"\bjest: .{1,300}?(?=powinn|winn)")
_QUOTATION = re.compile(r"[„\"][^„”\"]{1,400}[”\"]")
_BEFORE_OLD_QUOTATION = re.compile(r"\b(?:jest|bylo|zamiast):?$")
_REACH = 90  # characters before an amount
_BESIDE = 30  # characters in which a word is right beside another
_FARTHEST_NEW = 160
_FROM = re.compile(r"\bze?(?: \w+)? ?[„\",]{0,2}$")
_TO = re.compile(r"\W*(?:netto )?(?:na|do)\b")


def dismiss_superseded(tariff: TariffText) -> None:
    for passage, following in zip(tariff.passages, [*tariff.passages[1:], None], strict=False):
        block = passage.block
        if _is_announced_as_old(passage) or (following and _is_replaced(passage, following)):
            for span in passage.texts:
                tariff.ledger.dismiss(span)
        elif isinstance(block, Table):
            for spot in spots_of(block):
                if any_says(spot.near, "change.old") and not any_says(spot.near[:1], "change.new"):
                    tariff.ledger.dismiss(spot.cell.span)
        elif isinstance(block, Paragraph):
            for sentence in sentences(block.span):
                for old in (*_old_amounts(sentence), *_old_quotations(sentence)):
                    tariff.ledger.dismiss(old)
    tariff.superseded = tariff.ledger.claimed_tokens()


def _is_announced_as_old(passage: Passage) -> bool:
    """By a line that ends "jest:" or "zamiast:"."""
    lead = passage.intro[0] if passage.intro else Span()
    ending = lead.cut(max(0, len(lead.text) - _BESIDE))
    is_old = bool(_ANNOUNCES_OLD.search(ending.folded)) or says(ending, "change.old")
    quotes_on = isinstance(passage.block, Paragraph) and says(passage.own_text, "change.new")
    return lead.text.endswith(":") and is_old and not says(ending, "change.new") and not quotes_on


def _is_replaced(passage: Passage, following: Passage) -> bool:
    """A table, and right after it "otrzymuje brzmienie:"."""
    sequel = following.own_text
    place = locate(sequel.cut(0, 40), "change.new") if isinstance(following.block, Paragraph) else None
    return (
        not isinstance(passage.block, Paragraph)
        and place is not None
        and place[0] <= 2
        and following.clause is passage.clause
    )


def _old_quotations(sentence: Span) -> list[Span]:
    old = [sentence.cut(*found.span()) for found in _IS_AND_SHOULD_BE.finditer(sentence.folded)]
    for quotation in _QUOTATION.finditer(sentence.text):
        lead = sentence.cut(max(0, quotation.start() - 25), quotation.start())
        sequel = locate(sentence.cut(quotation.end(), quotation.end() + _BESIDE), "change.new")
        if _BEFORE_OLD_QUOTATION.search(lead.folded) or (sequel and sequel[0] <= 4):
            old.append(sentence.cut(*quotation.span()))
    return old


def _old_amounts(sentence: Span) -> list[Span]:
    amounts = [amount for amount in amounts_in(sentence) if amount.is_money or "," in amount.number.text]
    old, start = [], 0
    for amount, following in zip(amounts, [*amounts[1:], None], strict=False):
        lead = sentence.cut(max(start, amount.start - _REACH), amount.start)
        between = sentence.cut(amount.end, following.start) if following else Span()
        said_old, said_new = locate(lead, "change.old"), locate(lead, "change.new")
        is_called_old = said_old and (not said_new or said_new < said_old)
        goes_from_to = _FROM.search(lead.folded) and _TO.match(between.folded)
        is_replaced = len(between.text) < _FARTHEST_NEW and says(between.cut(0, 40), "change.new") and not said_new
        if is_called_old or goes_from_to or is_replaced:
            old.append(amount.number)
        start = amount.end
    return old
