"""The parsers of a decision's heading, in the order in which they run."""

from extractor.layout.document import Document, text_of
from extractor.layout.span import Span
from extractor.model import Kind
from extractor.model.vocabulary import CHANGES, WHOLE_TARIFFS
from extractor.sections.common.ledger import Ledger
from extractor.sections.heading.bulletin import parse_bulletin
from extractor.sections.heading.company import parse_company
from extractor.sections.heading.earlier import parse_earlier_decisions
from extractor.sections.heading.facts import Facts
from extractor.sections.heading.kind import Classification
from extractor.sections.heading.letterhead import parse_letterhead
from extractor.sections.heading.tariff_number import parse_tariff_number
from extractor.sections.heading.title import title_page
from extractor.sections.heading.unit_correction import parse_unit_correction
from extractor.sections.heading.validity import parse_stated_validity, parse_validity


def parse_heading(ledger: Ledger, document: Document, classification: Classification) -> None:
    facts, kind = Facts(ledger), classification.kind
    operative, title = text_of(document.operative), title_page(document)
    ruling = operative.cut(classification.ruling_start)
    # What is no tariff has no stamp: the decision that its first lines cite is another one.
    parse_letterhead(facts, document, Span() if kind is Kind.OTHER else title)
    parse_company(facts, document)
    if kind in (*WHOLE_TARIFFS, *CHANGES):
        parse_tariff_number(facts, document, ruling)
    if kind is Kind.TARIFF_ONLY:
        parse_stated_validity(facts, document)
    elif kind in (Kind.APPROVAL, Kind.AMENDMENT, Kind.EXTENSION):
        parse_validity(facts, ruling, classification)
    if kind in CHANGES:
        parse_earlier_decisions(facts, ruling, operative, document.reasons)
    if kind is Kind.CORRECTION:
        parse_unit_correction(ledger, ruling, classification.sector)
    parse_bulletin(facts, document.bulletin_heads, title if kind is Kind.TARIFF_ONLY else Span())
