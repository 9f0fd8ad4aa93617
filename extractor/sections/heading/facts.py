"""Entering a fact of the decision in the ledger."""

import re
from dataclasses import dataclass

from extractor.layout.span import Span
from extractor.model import Figure, FigureKey, Section, Value
from extractor.polish.case_numbers import CaseNumber
from extractor.polish.dates import DateMention
from extractor.sections.common.ledger import Claim, Ledger, is_exact

_ZERO_IN_INITIALS = re.compile("[A-Z]0.?$")
_PUNCTUATION = re.compile(r"[^\w/]")


@dataclass(frozen=True)
class Facts:
    ledger: Ledger

    def get(self, item: str) -> Figure | None:
        return self.ledger.figures.get(FigureKey(section=Section.DECISION, item=item).id)

    def add(self, item: str, span: Span, value: Value | None, doubt: str = "", qualifier: str = "") -> Figure:
        key = FigureKey(section=Section.DECISION, item=item, qualifier=qualifier)
        return self.ledger.add(Claim(key, span, doubt=doubt), value)

    def add_date(self, item: str, text: Span, mention: DateMention, doubt: str = "") -> Figure:
        return self.add(item, text.cut(mention.start, mention.end), mention.value, doubt)

    def add_case_number(self, item: str, text: Span, number: CaseNumber, qualifier: str = "") -> Figure:
        span = text.cut(number.start, number.end)
        return self.add(item, span, number.value, doubt_about(number, span), qualifier)


def doubt_about(number: CaseNumber, span: Span) -> str:
    """Empty where there is no reason to doubt a case number as read."""
    word = span.tokens[0].word
    # Readers lose a thin stroke beside a slash together, and seldom invent one.
    if "/" in number.value and len(span.tokens) == 1 and any(_size(r.text) > _size(word.text) for r in word.readings):
        return "one reading has more characters"
    if number.has_odd_initials and (not is_exact(span) or _ZERO_IN_INITIALS.search(number.value)):
        return "OCR may have misread its initials"
    return ""


def _size(text: str) -> int:
    return len(_PUNCTUATION.sub("", text))
