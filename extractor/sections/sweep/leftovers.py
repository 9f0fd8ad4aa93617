"""Reporting each amount that no parser claimed, and each place where a stamp may hide one."""

import re
from collections.abc import Iterator

from extractor.layout.document import Clause, Paragraph, Table
from extractor.layout.shapes import has_amount
from extractor.layout.span import Span
from extractor.model import Unit
from extractor.polish.units import find_units
from extractor.sections.common.amounts import Amount, amounts_in
from extractor.sections.common.context import Tariff
from extractor.sections.common.ledger import evidence_of, stamped_words
from extractor.sections.common.passages import Passage, sentences, spots_of
from extractor.sections.common.vocabulary import any_says, says

_PHYSICAL = re.compile(r" ?(?:%|°|[km]?pa\b|k\b|bar\b|kw\b|m[2²]|mm\b|\)|pln|kg|g\b|h\b)")
_GAS_NAME = re.compile(r"g[z2] ?-? ?$")
_WHOLE = re.compile(r"(?:^|\+ ?)([0-9]{1,6}(?:[ .][0-9]{3})?)$")
_CONTEXT = 50
_MOST_IN_FIGURE = 3  # words: a longer cell is a label


def is_unsupported(passage: Passage, in_storage_tariff: bool) -> bool:
    """A table of storage or regasification rates. Other tables may name a storage site or an LNG station too."""
    if isinstance(passage.block, Paragraph) or any_says(passage.texts, "rate.entry", "rate.exit"):
        return False
    if in_storage_tariff and not passage.topic:
        return any(has_amount(text.text) for text in passage.texts)
    titles = [passage.own_text] if any_says(passage.texts, "topic.storage") else passage.texts
    is_ordinary = any_says(titles, "rate.subscription", "rate.distribution", "qualifier.excise.exempt")
    return not is_ordinary and any_says([*passage.texts[:4], *passage.intro[:1]], "topic.storage")


def report_leftovers(tariff: Tariff, unsupported: list[Passage], asides: list[Span]) -> None:
    for passage in unsupported:
        text = Span.join(passage.texts)
        message = f"The schema cannot hold this table of storage or regasification rates: {text.text[:400]}"
        tariff.ledger.report("unsupported_table", message, evidence_of(text, passage.clause))
    texts = [(text, passage.clause) for passage in tariff.passages for text in passage.texts]
    for text, clause in (*texts, *((aside, None) for aside in asides)):
        for amount in amounts_in(text):
            if _is_sum(text, amount) and not tariff.ledger.is_claimed(amount.number) and not says(text, "topic.appeal"):
                around = text.cut(max(0, amount.start - _CONTEXT), amount.end + _CONTEXT // 2)
                _report_unclaimed(tariff, amount.number, around, clause)
    for passage in tariff.passages:
        for number, row in _whole_amounts(tariff, passage):
            _report_unclaimed(tariff, number, row.cut(0, _CONTEXT * 3), passage.clause)


def _report_unclaimed(tariff: Tariff, number: Span, around: Span, clause: Clause | None) -> None:
    message = f"No parser claimed {number.text} in “{around.text}”."
    tariff.ledger.report("unclaimed_amount", message, evidence_of(number, clause))


def report_hidden(tariff: Tariff) -> None:
    """A cell, a row or a sentence about money that gave no figure, and that a stamp lies over."""
    for passage in tariff.passages:
        if not stamped_words(passage.texts):
            continue
        is_prose = isinstance(passage.block, Paragraph)
        spots = spots_of(passage.block) if isinstance(passage.block, Table) else ()
        cells = [spot.cell.span for spot in spots if spot.column and not tariff.ledger.is_claimed(spot.cell.span)]
        in_open_cells = {token for cell in cells if len(cell.tokens) <= _MOST_IN_FIGURE for token in cell.tokens}
        for text in sentences(passage.own_text) if is_prose else passage.texts[1:]:
            hidden = stamped_words([text])
            is_silent = not tariff.ledger.is_claimed(text) or not {*hidden.tokens}.isdisjoint(in_open_cells)
            if hidden and is_silent and (not is_prose or says(text, "charge.stated")):
                message = f"A stamp or a signature may hide a figure in “{text.text[: _CONTEXT * 3]}”."
                tariff.ledger.report("unreadable_figure", message, evidence_of(hidden, passage.clause))


def _whole_amounts(tariff: Tariff, passage: Passage) -> Iterator[tuple[Span, Span]]:
    """Unclaimed whole numbers, each with its row, that a heading or a label shows to be amounts."""
    for spot in spots_of(passage.block) if isinstance(passage.block, Table) else ():
        cell = spot.cell.span
        if spot.column and (whole := _WHOLE.search(cell.text)) and not tariff.ledger.is_claimed(cell):
            units = [mention for span in spot.near for mention in find_units(span.text)]
            if any(mention.is_money or passage.topic == "illegal_use" for mention in units):
                yield cell.cut(*whole.span(1)), spot.row.span


def _is_sum(text: Span, amount: Amount) -> bool:
    """Money, a flat quantity, or a decimal that nothing shows to be a pressure, a temperature or the like."""
    if amount.mention:
        return amount.is_money or amount.unit in (Unit.KWH_PER_KW, Unit.M3_PER_KW)
    before = text.folded[max(0, amount.start - 6) : amount.start]
    if re.search(r"\b[ab] ?[<≤>] ?$", before):  # a group's bound
        return True
    is_bare = not _PHYSICAL.match(text.folded, amount.end) and not _GAS_NAME.search(before)
    return is_bare and bool(re.search(r"[0-9],[0-9]{2}", amount.number.text))
