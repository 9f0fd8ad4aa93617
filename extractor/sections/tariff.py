"""The parsers of a tariff, in the order in which they run."""

import re

from extractor import catalogue
from extractor.layout.document import Document, Paragraph, text_of
from extractor.model import Kind, Sector
from extractor.sections.charges.parse import parse_after_rates, parse_before_rates
from extractor.sections.common.context import TariffText
from extractor.sections.common.entries import entries_of
from extractor.sections.common.ledger import Ledger
from extractor.sections.common.mentions import Groups
from extractor.sections.common.names import coined_names
from extractor.sections.common.passages import passages_of
from extractor.sections.common.superseded import dismiss_superseded
from extractor.sections.common.vocabulary import named_in
from extractor.sections.groups.parse import parse_group_criteria
from extractor.sections.groups.symbols import learn_symbols
from extractor.sections.rates.freeze import parse_cap_in_reasons, parse_freeze_dates
from extractor.sections.rates.parse import parse_rates

_TARIFF_WORD = re.compile("taryf")
_TITLE_BLOCKS, _TITLE_PAGE_LENGTH, _NAME_LENGTH = 10, 600, 150
_GAS_WORD = re.compile(r"wysokomet|zaazot|\bgz|propan|koksow|\bl[wsn]\b")  # a quick look before the slow one


def parse_tariff(ledger: Ledger, document: Document, kind: Kind, sector: Sector) -> None:
    # A change may be spelled out in the ruling itself.
    passages = [*(passages_of(document.operative) if kind is not Kind.APPROVAL else []), *passages_of(document.annex)]
    day = ledger.figures.get("decision/date")
    service = _only_service(document, sector)
    groups = Groups(sector, coined_names(passages, sector, service))
    tariff = TariffText(passages, ledger, day.day if day else None, sector, service, groups)
    entries = entries_of(tariff.passages)
    tariff.only_gas_kind = _only_gas_kind(tariff) if sector is Sector.GAS else ""
    if kind in (Kind.AMENDMENT, Kind.CORRECTION):
        dismiss_superseded(tariff)
    learn_symbols(tariff)
    groups.know_coined()
    if sector is Sector.GAS:
        parse_freeze_dates(tariff, document.reasons)
    parse_group_criteria(tariff)
    parse_before_rates(tariff, entries)
    parse_rates(tariff)
    parse_cap_in_reasons(tariff, document.reasons)
    parse_after_rates(tariff, entries)


def _only_service(document: Document, sector: Sector) -> str:
    """By the tariff's name, in the ruling or on its title page."""
    title_page = text_of(document.annex[:_TITLE_BLOCKS]).cut(0, _TITLE_PAGE_LENGTH)
    text = text_of(document.operative) if document.has_decision else title_page
    for word in _TARIFF_WORD.finditer(text.folded):
        if services := named_in(text.cut(word.start(), word.start() + _NAME_LENGTH), f"{sector}.service"):
            return services[0] if len(services) == 1 and catalogue.services(sector)[services[0]].apart else ""
    return ""


def _only_gas_kind(tariff: TariffText) -> str:
    texts = [passage.own_text for passage in tariff.passages]
    texts += [
        b for p in tariff.passages if not isinstance(p.block, Paragraph) for row in p.block.rows for b in row.bands
    ]
    naming = [text for text in dict.fromkeys(texts) if _GAS_WORD.search(text.folded)]
    kinds = {kind for text in naming for kind in named_in(text, "gas_kind")}
    nitrogen_rich = any("zaazot" in text.folded for text in naming)
    return kinds.pop() if len(kinds) == 1 and not (nitrogen_rich and kinds == {"E"}) else ""
