"""The parsers, in the order in which they run."""

import re

from extractor.layout.document import Document, LooseTable, Paragraph, Table, text_of
from extractor.model import Clause, Evidence, Figure, FigureKey, Kind, Section, Severity, Status
from extractor.model.vocabulary import WHOLE_TARIFFS
from extractor.sections.charges.connection import parse_connection
from extractor.sections.charges.credits_and_fees import parse_charges
from extractor.sections.charges.flat_quantities import parse_flat_quantities
from extractor.sections.charges.multipliers import parse_multipliers
from extractor.sections.charges.quality import parse_gas
from extractor.sections.common.context import Tariff
from extractor.sections.common.entries import entries_of
from extractor.sections.common.ledger import Claim, Ledger, is_read_twice
from extractor.sections.common.passages import passages_of
from extractor.sections.common.superseded import dismiss_superseded
from extractor.sections.common.vocabulary import any_says, named_in, says
from extractor.sections.groups.shared_bounds import settle_shared_bounds
from extractor.sections.groups.tables import learn_symbols, parse_groups
from extractor.sections.heading.facts import parse_heading
from extractor.sections.heading.kind import Verdict, classify, is_storage_tariff
from extractor.sections.rates.freeze import parse_cap_in_reasons, parse_freeze_dates
from extractor.sections.rates.loose import parse_loose_rates
from extractor.sections.rates.sentences import parse_rate_paragraph
from extractor.sections.rates.tables import parse_rate_table
from extractor.sections.sweep.leftovers import is_unsupported, report_hidden, report_leftovers

_WITH_FIGURES = (*WHOLE_TARIFFS, Kind.AMENDMENT, Kind.CORRECTION)
_CITATION = re.compile(r"\b(?:pkt|punk\w+|ust)\.? ?([0-9]{1,2}(?:\.[0-9]{1,2})+)(?![0-9,]|\.[0-9])")
_TITLE_LENGTH = 60


def parse_document(document: Document) -> tuple[Ledger, list[Clause]]:
    ledger = Ledger()
    verdict = classify(document)
    _enter_kind(ledger, verdict)
    if verdict.kind is Kind.OTHER:
        ledger.report("not_a_gas_tariff", f"This is no gas tariff decision: {verdict.why_other}.", None, Severity.NOTE)
    parse_heading(ledger, document, verdict)
    if verdict.kind in _WITH_FIGURES:
        _parse_tariff(ledger, document, verdict.kind)
    if why := _why_no_rates(ledger, document, verdict.kind):
        ledger.report("no_rates", f"The document gave no price or rate. {why}.", None)
    return ledger, _clauses(document) if verdict.kind in WHOLE_TARIFFS else []


def _why_no_rates(ledger: Ledger, document: Document, kind: Kind) -> str:
    """Empty where it has rates, or needs none."""
    sections = {figure.section for figure in ledger.figures.values()}
    if kind in WHOLE_TARIFFS and Section.RATE not in sections:
        return "Its tariff was not understood" if document.annex else "No tariff was found after the decision"
    is_bare = kind is Kind.AMENDMENT and sections == {Section.DECISION} and not document.clauses
    if is_bare and says(text_of(document.operative), "decision.has_annex"):
        return "The change that it approves was not found"
    return ""


def _enter_kind(ledger: Ledger, verdict: Verdict) -> None:
    key = FigureKey(section=Section.DECISION, item="kind")
    if verdict.span:
        ledger.add(Claim(key, verdict.span, doubt=verdict.doubt), verdict.kind.value)
    else:
        ledger.figures[key.id] = Figure(
            **key.model_dump(), value=verdict.kind.value, status=Status.OK, evidence=Evidence(page=1)
        )


def _parse_tariff(ledger: Ledger, document: Document, kind: Kind) -> None:
    # A change may be spelled out in the ruling itself.
    passages = [*(passages_of(document.operative) if kind is not Kind.APPROVAL else []), *passages_of(document.annex)]
    is_storage = is_storage_tariff(document)
    unsupported = [passage for passage in passages if is_unsupported(passage, is_storage)]
    day = ledger.figures.get("decision/date")
    tariff = Tariff([passage for passage in passages if passage not in unsupported], ledger, day.day if day else None)
    entries = entries_of(tariff.passages)
    tariff.only_gas_kind = _only_gas_kind(tariff)
    if kind in (Kind.AMENDMENT, Kind.CORRECTION):
        dismiss_superseded(tariff)
    learn_symbols(tariff)
    parse_freeze_dates(tariff, document.reasons)
    parse_groups(tariff)
    settle_shared_bounds(ledger)
    parse_connection(tariff)
    parse_flat_quantities(tariff, entries)
    if not is_storage:
        _parse_rates(tariff)
    parse_cap_in_reasons(tariff, document.reasons)
    parse_gas(tariff, entries)
    parse_multipliers(tariff, entries)
    parse_charges(tariff, entries)
    report_leftovers(tariff, unsupported, document.asides)
    report_hidden(tariff)


def _parse_rates(tariff: Tariff) -> None:
    for passage in tariff.passages:
        if any_says([passage.clause.title, *passage.intro[:1]], "topic.example"):
            continue
        match passage.block:
            case Table() as table:
                parse_rate_table(tariff, passage, table)
            case LooseTable() as loose:
                parse_loose_rates(tariff, passage, loose)
            case Paragraph() as paragraph:
                parse_rate_paragraph(tariff, passage, paragraph)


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
