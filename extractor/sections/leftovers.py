"""Reporting each amount that no parser claimed."""

import re

from extractor.layout.document import Paragraph
from extractor.layout.span import Span
from extractor.sections.amounts import Amount, amounts_in
from extractor.sections.ledger import evidence_of
from extractor.sections.passages import Passage
from extractor.sections.tariff import Tariff
from extractor.sections.vocabulary import any_says, says

_PHYSICAL = re.compile(r" ?(?:%|°|[km]?pa\b|k\b|bar\b|kw\b|m[2²]|mm\b|\)|pln|kg|g\b|h\b)")
_GAS_NAME = re.compile(r"g[z2] ?-? ?$")
_CONTEXT = 50


def is_unsupported(passage: Passage) -> bool:
    """A table of storage or regasification rates."""
    if isinstance(passage.block, Paragraph):
        return False
    around = [passage.own_text, *passage.intro[:1], *(row.span for row in passage.block.rows[:3])]
    return (
        any_says(around, "topic.storage")
        and not says(passage.own_text, "rate.subscription", "rate.entry", "rate.exit")
        and not any(says(row.span, "rate.entry", "rate.exit") for row in passage.block.rows)
        and not (says(passage.own_text, "rate.distribution", "excise.exempt"))
    )


def report_leftovers(tariff: Tariff, unsupported: list[Passage]) -> None:
    for passage in unsupported:
        rows = [] if isinstance(passage.block, Paragraph) else passage.block.rows
        text = Span.join([passage.own_text, *(row.span for row in rows)])
        message = f"The schema cannot hold this table of storage or regasification rates: {text.text[:400]}"
        tariff.ledger.report("unsupported_table", message, evidence_of(text, passage.clause))
    for passage in tariff.passages:
        block = passage.block
        for text in (
            [block.span] if isinstance(block, Paragraph) else [block.heading, *(row.span for row in block.rows)]
        ):
            for amount in amounts_in(text):
                if (
                    _is_sum(text, amount)
                    and not tariff.ledger.is_claimed(amount.number)
                    and not says(text, "topic.appeal")
                ):
                    around = text.cut(max(0, amount.start - _CONTEXT), amount.end + _CONTEXT // 2).text
                    message = f"No parser claimed {amount.number.text} in “{around}”."
                    tariff.ledger.report("unclaimed_amount", message, evidence_of(amount.number, passage.clause))


def _is_sum(text: Span, amount: Amount) -> bool:
    """Money, or a decimal that nothing shows to be a pressure, a temperature or the like."""
    if amount.mention:
        return amount.is_money
    before = text.folded[max(0, amount.start - 6) : amount.start]
    if re.search(r"\b[ab] ?[<≤>] ?$", before):  # a group's bound
        return True
    is_bare = not _PHYSICAL.match(text.folded, amount.end) and not _GAS_NAME.search(before)
    return is_bare and bool(re.search(r"[0-9],[0-9]{2}", amount.number.text))
