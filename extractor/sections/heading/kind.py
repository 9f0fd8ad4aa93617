"""What sort of document this is."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from extractor.layout.document import Block, Document, Paragraph, text_of
from extractor.layout.span import Span
from extractor.model import Kind, Sector
from extractor.sections.common.amounts import amounts_in
from extractor.sections.common.ledger import is_exact, stamped_words
from extractor.sections.common.vocabulary import any_says, earliest_in, locate, says
from extractor.sections.heading.sector import filed_under, subject_of

_EVIDENCE_LENGTH = 80
_REASONS_LENGTH = 1500
_OPENING_LENGTH = 4000
_LETTERHEAD_LENGTH = 300
_OBJECT_LENGTH = 160  # what the operative verb acts on
_WORD_LENGTH = 10
_TITLE_LINES = 5
_NOT_ON_A_TARIFF = "it does not decide on a tariff"


@dataclass(frozen=True)
class Classification:
    kind: Kind
    span: Span  # the words that show it
    ruling_start: int = 0  # where the operative part turns from the application to what is decided
    why_other: str = ""
    doubt: str = ""
    sector: Sector = Sector.GAS


def classify(document: Document, sectors: frozenset[Sector]) -> Classification:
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
    classification = (
        _ruling(document, heading, filed) if document.has_decision else _bare_tariff(document, heading, filed)
    )
    if sector not in sectors:
        hint = f". To read it, give --sector {sector} or --sector all" if classification.kind is not Kind.OTHER else ""
        classification = _other(heading, f"it is about {sector}{hint}")
    return replace(classification, sector=sector)


def _other(text: Span, why: str, doubt: str = "") -> Classification:
    return Classification(Kind.OTHER, text.cut(0, _EVIDENCE_LENGTH), why_other=why, doubt=doubt)


def _bare_tariff(document: Document, opening: Span, filed: Sector | None) -> Classification:
    if (name := locate(opening, "decision.tariff")) and _has_tariff_body(document):
        return Classification(Kind.TARIFF_ONLY, opening.cut(*name))  # no more, since its evidence counts as claimed
    doubt = f"it is filed under {filed} tariffs, and its title may have been missed" if filed else ""
    return _other(opening, "it is neither a decision nor a tariff", doubt)


def _opening(document: Document) -> Span:
    return Span.join(_texts(document.annex[:60])).cut(0, _OPENING_LENGTH)


def _texts(blocks: list[Block]) -> Iterator[Span]:
    for block in blocks:
        yield (
            block.span
            if isinstance(block, Paragraph)
            else Span.join([block.heading, *(r.span for r in block.rows[:3])])
        )


def _has_tariff_body(document: Document) -> bool:
    return any_says(_texts(document.annex), "decision.tariff_body")


def is_notice(document: Document) -> bool:
    """Whether this only reports a decision, in the past tense: an "Informacja o decyzji"."""
    return says(Span.join(document.letterhead[-_TITLE_LINES:]), "decision.notice")


def _ruling(document: Document, operative: Span, filed: Sector | None) -> Classification:
    verbs = "reported" if is_notice(document) else "kind"
    found = _operative_verb(operative, verbs)
    if found is None or not says(operative, "decision.tariff"):
        return _without_verb(document, operative, filed, has_verb=found is not None)
    kind, start, end = found
    ruling = operative.cut(start)
    if says(ruling.cut(0, _OBJECT_LENGTH), "decision.not_a_tariff"):
        return _other(ruling, _NOT_ON_A_TARIFF)
    if kind in (Kind.APPROVAL, Kind.AMENDMENT, Kind.EXTENSION):
        kind = _sort_of_change(document, ruling, kind)
    is_hidden = kind is Kind.APPROVAL and stamped_words([operative.cut(end, end + _WORD_LENGTH)])
    return Classification(
        kind, operative.cut(start, end), start, doubt="a stamp lies over what is approved" if is_hidden else ""
    )


def _operative_verb(operative: Span, verbs: str) -> tuple[Kind, int, int] | None:
    """The first after "postanawiam", if there is such a word. What is approved outweighs what is dropped beside it."""
    resolves = locate(operative, "decision.resolves")
    for start in (resolves[0], 0) if resolves else (0,):
        text = operative.cut(start)
        verb = earliest_in(text, verbs)
        if verb in (Kind.REFUSAL, Kind.DISCONTINUANCE) and says(text, "decision.approves_annex"):
            verb = Kind.APPROVAL
        if verb and (place := locate(text, f"{verbs}.{verb}")):
            return Kind(verb), start + place[0], start + place[1]
    return None


def _without_verb(document: Document, operative: Span, filed: Sector | None, *, has_verb: bool) -> Classification:
    if says(operative, "decision.ends_earlier"):
        return _other(operative, "it ends or repeals an earlier decision")
    if filed and not has_verb and _has_tariff_body(document):
        return Classification(
            Kind.APPROVAL, operative.cut(0, _EVIDENCE_LENGTH), doubt="the operative verb could not be read"
        )
    may_be_misread = filed and not (has_verb and is_exact(operative)) and not says(operative, "decision.not_a_tariff")
    doubt = f"it is filed under {filed} tariffs, and its ruling may have been misread" if may_be_misread else ""
    return _other(operative, _NOT_ON_A_TARIFF, doubt)


def _sort_of_change(document: Document, ruling: Span, verb: Kind) -> Kind:
    """Any of these verbs may approve a change of the figures, of the period alone, or of both."""
    if verb is Kind.APPROVAL and not _approves_change(ruling):
        return Kind.APPROVAL
    if not says(ruling, "decision.changes_period") or says(ruling, "decision.has_annex") or _has_figures(document):
        return Kind.AMENDMENT
    also_amends = verb is not Kind.AMENDMENT and says(ruling, "decision.changes_tariff")
    return Kind.AMENDMENT if also_amends else Kind.EXTENSION


def _approves_change(ruling: Span) -> bool:
    tariff = locate(ruling, "decision.tariff")
    approved = ruling.cut(0, tariff[0] if tariff else _OBJECT_LENGTH)
    return says(approved, "decision.changes") or says(ruling.cut(0, _EVIDENCE_LENGTH), "decision.changes_period")


def _has_figures(document: Document) -> bool:
    """A table, or a rate in a sentence. A plain sum may be the stamp duty."""
    return any(
        not isinstance(block, Paragraph) or any(a.is_money for a in amounts_in(block.span) if a.unit != "zł")
        for block in (*document.operative, *document.annex)
    )
