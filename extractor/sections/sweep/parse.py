"""The sweep, which runs when every parser has had its turn."""

from itertools import chain

from extractor.layout.document import Document
from extractor.model import Finding, Kind
from extractor.sections.common.ledger import Ledger
from extractor.sections.sweep.gaps import empty_cell_findings, hidden_findings
from extractor.sections.sweep.places import places_of, places_set_aside
from extractor.sections.sweep.unclaimed import unclaimed_findings


def unaccounted_for(ledger: Ledger, document: Document, kind: Kind) -> list[Finding]:
    is_change = kind in (Kind.AMENDMENT, Kind.CORRECTION)
    blocks = [*(document.operative if is_change else ()), *document.annex]  # a change may stand in the ruling itself
    places = chain(*map(places_of, blocks), places_set_aside(document, ledger.claimed_tokens()))
    return [
        *unclaimed_findings(ledger, places),
        *hidden_findings(ledger, blocks),
        *(empty_cell_findings(ledger, blocks) if is_change else ()),
    ]
