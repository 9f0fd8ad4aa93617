"""One document to its figures: the heading first, then the tariff."""

import re
from dataclasses import dataclass

from extractor.layout.document import Document, Paragraph, text_of
from extractor.model import Clause, Evidence, Figure, FigureKey, Finding, Kind, Section, Sector, Severity, Status
from extractor.model.vocabulary import WHOLE_TARIFFS
from extractor.sections.common.ledger import Claim, Ledger, is_read_twice
from extractor.sections.common.vocabulary import says
from extractor.sections.heading.kind import Classification, classify, is_notice
from extractor.sections.heading.parse import parse_heading
from extractor.sections.merging import merged
from extractor.sections.sweep.parse import unaccounted_for
from extractor.sections.tariff import parse_tariff

_WITH_FIGURES = (*WHOLE_TARIFFS, Kind.AMENDMENT, Kind.CORRECTION)
_SECTIONS = list(Section)
_CITATION = re.compile(r"\b(?:pkt|punk\w+|ust)\.? ?([0-9]{1,2}(?:\.[0-9]{1,2})+)(?![0-9,]|\.[0-9])")
_TITLE_LENGTH = 60
_MOST_WORDS_IN_TITLE = 100


@dataclass(frozen=True)
class ParsedDocument:
    sector: Sector
    figures: list[Figure]
    findings: list[Finding]
    clauses: list[Clause]


def parse_document(document: Document, sectors: frozenset[Sector]) -> ParsedDocument:
    ledger = Ledger()
    classification = classify(document, sectors)
    kind = classification.kind
    _enter_kind(ledger, classification)
    if kind is Kind.OTHER:
        wanted = " or ".join(sector for sector in Sector if sector in sectors)
        message = f"This is no {wanted} tariff decision: {classification.why_other}."
        ledger.report("not_a_gas_tariff", message, None, Severity.NOTE)
    parse_heading(ledger, document, classification)
    unaccounted = []
    if kind in _WITH_FIGURES:
        parse_tariff(ledger, document, kind, classification.sector)
        unaccounted = unaccounted_for(ledger, document, kind)
    if why := _why_no_rates(ledger, document, kind):
        ledger.report("no_rates", f"The document gave no price or rate. {why}.", None)
    return ParsedDocument(
        classification.sector,
        sorted(ledger.figures.values(), key=lambda figure: _SECTIONS.index(figure.section)),
        [*merged(ledger.findings, ledger.figures), *unaccounted],
        _clauses(document) if kind in WHOLE_TARIFFS else [],
    )


def _why_no_rates(ledger: Ledger, document: Document, kind: Kind) -> str:
    """Empty where it has rates, or needs none."""
    sections = {figure.section for figure in ledger.figures.values()}
    has_annex = says(text_of(document.operative), "decision.has_annex")
    lacks_tariff = kind in WHOLE_TARIFFS and Section.RATE not in sections
    lacks_change = kind is Kind.AMENDMENT and has_annex and sections == {Section.DECISION} and not document.clauses
    if not (lacks_tariff or lacks_change):
        return ""
    if is_notice(document):
        return "It is only a notice of the decision"
    if has_annex and _has_only_a_title(document):
        return "Its annex has no text. If this is the text of a PDF, extract that PDF, whose pictures can be read"
    if lacks_change:
        return "The change that it approves was not found"
    return "Its tariff was not understood" if document.annex else "No tariff was found after the decision"


def _has_only_a_title(document: Document) -> bool:
    is_prose = all(isinstance(block, Paragraph) for block in document.annex)
    return is_prose and not document.clauses and len(text_of(document.annex).tokens) <= _MOST_WORDS_IN_TITLE


def _enter_kind(ledger: Ledger, classification: Classification) -> None:
    key = FigureKey(section=Section.DECISION, item="kind")
    if classification.span:
        ledger.add(Claim(key, classification.span, doubt=classification.doubt), classification.kind.value)
    else:
        ledger.figures[key.id] = Figure(
            **key.model_dump(), value=classification.kind.value, status=Status.OK, evidence=Evidence(page=1)
        )


def _clauses(document: Document) -> list[Clause]:
    cites: dict[object, list[str]] = {}
    for block in document.annex:
        if isinstance(block, Paragraph):
            owner = next((c for c in (block.clause, *block.clause.ancestors()) if not c.is_list_item), None)
            numbers = (block.span.cut(*match.span(1)) for match in _CITATION.finditer(block.span.folded))
            # A scan's clause numbers are read once, which is too little to say that one is wrong.
            cites.setdefault(owner, []).extend(number.text for number in numbers if is_read_twice(number))
    return [
        Clause(
            number=c.number,
            title=c.lead.text[:_TITLE_LENGTH],
            page=c.page,
            cites=tuple(dict.fromkeys(cites.get(c, []))),
        )
        for c in document.clauses
    ]
