"""What sort of document this is."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace

from extractor.layout.document import Block, Document, Paragraph, text_of
from extractor.layout.span import Span
from extractor.model import Kind, Sector
from extractor.read.page import Medium
from extractor.sections.common.amounts import amounts_in
from extractor.sections.common.ledger import stamped_words
from extractor.sections.common.vocabulary import any_says, earliest_in, locate, says
from extractor.sections.heading.sector import filed_under, subject_of

_EVIDENCE_LENGTH = 80
_REASONS_LENGTH = 1500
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
    sector: Sector = Sector.GAS


def classify(document: Document, sectors: frozenset[Sector]) -> Verdict:
    """A tariff of a sector that was not asked for is `other`."""
    if document.has_decision:
        heading, filed = text_of(document.operative), filed_under(document.letterhead)
        body = [document.reasons.cut(0, _REASONS_LENGTH)]
    else:
        heading = _opening(document)
        filed, body = filed_under([heading.cut(0, _LETTERHEAD_LENGTH)]), list(_texts(document.annex))
    if not heading:
        return _other(heading, "it holds no text")
    subject = subject_of(heading, filed, body)
    if subject not in tuple(Sector):
        return _other(heading, f"it is about {subject}" if subject else "it is not about gas, heat or electricity")
    sector = Sector(subject)
    verdict = _ruling(document, heading, filed) if document.has_decision else _bare_tariff(document, heading, filed)
    if sector not in sectors:
        hint = f". To read it, give --sector {sector} or --sector all" if verdict.kind is not Kind.OTHER else ""
        verdict = _other(heading, f"it is about {sector}{hint}")
    return replace(verdict, sector=sector)


def _other(text: Span, why: str, doubt: str = "") -> Verdict:
    return Verdict(Kind.OTHER, text.cut(0, _EVIDENCE_LENGTH), why_other=why, doubt=doubt)


def _bare_tariff(document: Document, opening: Span, filed: Sector | None) -> Verdict:
    if says(opening, "decision.tariff") and _has_tariff_body(document):
        return Verdict(Kind.TARIFF_ONLY, opening.cut(0, _EVIDENCE_LENGTH))
    doubt = f"it is filed under {filed} tariffs, and its title may have been missed" if filed else ""
    return _other(opening, "it is neither a decision nor a tariff", doubt)


def is_storage_tariff(document: Document) -> bool:
    """By its name in the ruling or on its title page: for storage or regasification, and nothing else."""
    text = text_of(document.operative) if document.has_decision else _opening(document).cut(0, _LETTERHEAD_LENGTH)
    names = (text.cut(found.start(), found.start() + _NAME_LENGTH) for found in re.finditer("taryf", text.folded))
    return any(says(name, "decision.storage_tariff") for name in names)


def _opening(document: Document) -> Span:
    return Span.join(_texts(document.annex[:60])).cut(0, _OPENING_LENGTH)


def _texts(blocks: list[Block]) -> Iterator[Span]:
    return (block.span if isinstance(block, Paragraph) else block.heading for block in blocks)


def _has_tariff_body(document: Document) -> bool:
    return any_says(_texts(document.annex), "decision.tariff_body")


def _ruling(document: Document, operative: Span, filed: Sector | None) -> Verdict:
    start = (locate(operative, "decision.resolves") or (0, 0))[0]
    verb = earliest_in(operative.cut(start), "kind")
    if verb is None or not says(operative, "decision.tariff"):
        if filed and verb is None and document.annex and _has_tariff_body(document):
            return Verdict(Kind.APPROVAL, operative.cut(0, 80), doubt="the operative verb could not be read")
        is_unclear = verb is None or operative.page.medium is Medium.SCAN
        may_be_misread = filed and is_unclear and not says(operative, "decision.not_a_tariff")
        doubt = f"it is filed under {filed} tariffs, and its ruling may have been misread" if may_be_misread else ""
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
