"""What sort of document this is."""

import re
from dataclasses import dataclass

from extractor.layout.document import Document, Paragraph, text_of
from extractor.layout.span import Span
from extractor.model import Kind
from extractor.polish.case_numbers import find_case_numbers
from extractor.read.page import Medium
from extractor.sections.common.amounts import amounts_in
from extractor.sections.common.ledger import stamped_words
from extractor.sections.common.vocabulary import earliest_in, locate, says

GAS_TARIFFS = "4212"
_OTHER_TARIFFS = {"4210": "heat", "4211": "electricity"}
_OPENING_LENGTH = 4000
_LETTERHEAD_LENGTH = 300
_NAME_LENGTH = 130


@dataclass(frozen=True)
class Verdict:
    kind: Kind
    span: Span  # the words that show it
    ruling_start: int = 0  # where the operative part turns from the application to what is decided
    why_other: str = ""
    doubt: str = ""


def classify(document: Document) -> Verdict:
    operative = text_of(document.operative)
    opening = _opening(document)
    filed_under = [number.subject for line in document.letterhead for number in find_case_numbers(line.text)]
    filed_as_gas = GAS_TARIFFS in filed_under
    subject = operative if document.has_decision else opening
    if why := why_not_gas(subject, filed_as_gas) if subject else "it holds no text":
        return Verdict(Kind.OTHER, subject.cut(0, 80), why_other=why)
    if not document.has_decision:
        if says(opening, "decision.tariff") and _has_tariff_body(document):
            return Verdict(Kind.TARIFF_ONLY, opening.cut(0, 80))
        cites_gas = any(
            number.subject == GAS_TARIFFS for number in find_case_numbers(opening.text[:_LETTERHEAD_LENGTH])
        )
        doubt = "it is filed under gas tariffs, and its title may have been missed" if cites_gas else ""
        return Verdict(Kind.OTHER, opening.cut(0, 80), why_other="it is neither a decision nor a tariff", doubt=doubt)
    other = next((_OTHER_TARIFFS[code] for code in filed_under if code in _OTHER_TARIFFS), None)
    if other and not filed_as_gas and not says(operative, "decision.gas_tariff"):
        return Verdict(Kind.OTHER, operative.cut(0, 80), why_other=f"it is filed under tariffs for {other}")
    if not (filed_as_gas or says(operative, "decision.gas") or says(document.reasons.cut(0, 1500), "decision.gas")):
        return Verdict(Kind.OTHER, operative.cut(0, 80), why_other="it is not about gas")
    return _ruling(document, operative, filed_as_gas)


def is_storage_tariff(document: Document) -> bool:
    """By its name in the ruling or on its title page: for storage or regasification, and nothing else."""
    text = text_of(document.operative) if document.has_decision else _opening(document).cut(0, _LETTERHEAD_LENGTH)
    names = (text.cut(found.start(), found.start() + _NAME_LENGTH) for found in re.finditer("taryf", text.folded))
    return any(says(name, "decision.storage_tariff") for name in names)


def why_not_gas(text: Span, filed_as_gas: bool = False) -> str:
    subject = earliest_in(text, "other_subject")
    place = locate(text, f"other_subject.{subject}") if subject else None
    gas = locate(text, "decision.gas_tariff")
    return f"it is about {subject}" if place and not filed_as_gas and (gas is None or place < gas) else ""


def _opening(document: Document) -> Span:
    blocks = document.annex[:60]
    return Span.join(b.span if isinstance(b, Paragraph) else b.heading for b in blocks).cut(0, _OPENING_LENGTH)


def _has_tariff_body(document: Document) -> bool:
    texts = [block.span if isinstance(block, Paragraph) else block.heading for block in document.annex]
    return any(says(text, "decision.gas") for text in texts) and any(says(t, "decision.tariff_body") for t in texts)


def _ruling(document: Document, operative: Span, filed_as_gas: bool) -> Verdict:
    start = (locate(operative, "decision.resolves") or (0, 0))[0]
    verb = earliest_in(operative.cut(start), "kind")
    if verb is None or not says(operative, "decision.tariff"):
        if filed_as_gas and verb is None and document.annex and _has_tariff_body(document):
            return Verdict(Kind.APPROVAL, operative.cut(0, 80), doubt="the operative verb could not be read")
        is_unclear = verb is None or operative.page.medium is Medium.SCAN
        may_be_misread = filed_as_gas and is_unclear and not says(operative, "decision.not_a_tariff")
        doubt = "it is filed under gas tariffs, and its ruling may have been misread" if may_be_misread else ""
        return Verdict(Kind.OTHER, operative.cut(0, 80), why_other="it does not decide on a tariff", doubt=doubt)
    first, last = locate(operative.cut(start), f"kind.{verb}") or (0, 0)
    ruling = operative.cut(start + first)
    kind = Kind(verb)
    if says(ruling.cut(0, 160), "decision.not_a_tariff"):
        return Verdict(Kind.OTHER, ruling.cut(0, 80), why_other="it does not decide on a tariff")
    if kind in (Kind.APPROVAL, Kind.AMENDMENT, Kind.EXTENSION):
        kind = _sort_of_change(document, ruling, kind)
    is_hidden = kind is Kind.APPROVAL and stamped_words([ruling.cut(last - first, last - first + 10)])
    doubt = "a stamp lies over what is approved" if is_hidden else ""
    return Verdict(kind, ruling.cut(0, last - first), start + first, doubt=doubt)


def _sort_of_change(document: Document, ruling: Span, verb: Kind) -> Kind:
    head = ruling.cut(0, 70)
    if (
        verb is Kind.APPROVAL
        and not says(ruling.cut(0, (locate(ruling, "decision.tariff") or (110,))[0]), "decision.changes")
        and not says(head, "decision.changes_period")
    ):
        return Kind.APPROVAL
    has_figures = any(
        not isinstance(block, Paragraph) or any(a.is_money for a in amounts_in(block.span) if a.unit != "zł")
        for block in (*document.operative, *document.annex)
    )
    has_annex = says(ruling, "decision.has_annex")
    only_period = says(ruling, "decision.changes_period") and not (has_figures or has_annex)
    also_amends = verb is not Kind.AMENDMENT and says(ruling, "decision.changes_tariff")
    return Kind.EXTENSION if only_period and not also_amends else Kind.AMENDMENT
