"""The parsers of a tariff, in the order in which they run."""

import re

from extractor.layout.document import Document, Paragraph
from extractor.model import Kind, Sector
from extractor.sections.charges.parse import parse_after_rates, parse_before_rates
from extractor.sections.common.context import Tariff
from extractor.sections.common.entries import entries_of
from extractor.sections.common.ledger import Ledger
from extractor.sections.common.passages import passages_of
from extractor.sections.common.superseded import dismiss_superseded
from extractor.sections.common.vocabulary import named_in
from extractor.sections.groups.parse import parse_group_criteria
from extractor.sections.groups.tables import learn_symbols
from extractor.sections.heading.kind import is_storage_tariff
from extractor.sections.rates.freeze import parse_cap_in_reasons, parse_freeze_dates
from extractor.sections.rates.parse import parse_rates
from extractor.sections.sweep.leftovers import is_unsupported
from extractor.sections.sweep.parse import sweep


def parse_tariff(ledger: Ledger, document: Document, kind: Kind, sector: Sector) -> None:
    # A change may be spelled out in the ruling itself.
    passages = [*(passages_of(document.operative) if kind is not Kind.APPROVAL else []), *passages_of(document.annex)]
    is_storage = is_storage_tariff(document)
    unsupported = [passage for passage in passages if is_unsupported(passage, is_storage)]
    day = ledger.figures.get("decision/date")
    tariff = Tariff(
        [passage for passage in passages if passage not in unsupported], ledger, day.day if day else None, sector
    )
    entries = entries_of(tariff.passages)
    tariff.only_gas_kind = _only_gas_kind(tariff)
    if kind in (Kind.AMENDMENT, Kind.CORRECTION):
        dismiss_superseded(tariff)
    learn_symbols(tariff)
    parse_freeze_dates(tariff, document.reasons)
    parse_group_criteria(tariff)
    parse_before_rates(tariff, entries)
    if not is_storage:
        parse_rates(tariff)
    parse_cap_in_reasons(tariff, document.reasons)
    parse_after_rates(tariff, entries)
    sweep(tariff, document, unsupported)


def _only_gas_kind(tariff: Tariff) -> str:
    texts = [passage.own_text for passage in tariff.passages]
    texts += [
        b for p in tariff.passages if not isinstance(p.block, Paragraph) for row in p.block.rows for b in row.bands
    ]
    naming = [
        text
        for text in dict.fromkeys(texts)
        if re.search(r"wysokomet|zaazot|\bgz|propan|koksow|\bl[wsn]\b", text.folded)
    ]
    kinds = {kind for text in naming for kind in named_in(text, "gas_kind")}
    nitrogen_rich = any("zaazot" in text.folded for text in naming)
    return kinds.pop() if len(kinds) == 1 and not (nitrogen_rich and kinds == {"E"}) else ""
