"""Service credits, extra fees, and the fees that follow illegal use."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date
from itertools import count

from extractor.layout.shapes import is_blank_mark
from extractor.layout.span import Span
from extractor.model import Figure, FigureKey, Section, Unit
from extractor.polish.numbers import looks_numeric, parse_amount
from extractor.polish.units import find_units
from extractor.sections.amounts import amounts_in
from extractor.sections.entries import Entry
from extractor.sections.ledger import Claim, is_read_twice
from extractor.sections.rate_meaning import is_gross
from extractor.sections.tariff import Tariff
from extractor.sections.vocabulary import any_says, earliest_in, named_in, says

# Since this regulation, fourteen days' notice is owed to the larger customers only.
_SEVEN_DAYS_NOTICE_SINCE = date(2013, 7, 25)
_FOLLOW_ON_FEES = ("extra_reading_next", "extra_seal", "shared_visit_discount")


@dataclass(frozen=True)
class _Sum:
    number: Span
    lead: Span  # the entry's words since the sum before
    headings: list[Span]


def parse_charges(tariff: Tariff, entries: list[Entry]) -> None:
    silent: list[tuple[Entry, str]] = []
    for entry in entries:
        if not re.search(r"[0-9],[0-9]|[0-9] ?(?:z|pln)|^\W*za ", entry.text.folded) and not entry.cells:
            continue
        section = _section(entry)
        sums = [found for found in _sums(entry, section) if not tariff.ledger.is_claimed(found.number)]
        if sums:
            _enter(tariff, entry, section, sums)
        elif (
            section is Section.CREDIT
            and entry.text.folded.startswith("za ")
            and (items := named_in(entry.text, "credit"))
        ):
            silent.append((entry, _credit_item(tariff, items[0])))
    _enter_lost_credits(tariff, silent)


def _section(entry: Entry) -> Section | None:
    topic = entry.passage.topic
    around = [entry.text, *entry.headings, *entry.passage.intro[:2]]
    if topic == "illegal_use" and says(entry.text, "fee.resume_supply") and not named_in(entry.text, "illegal_use"):
        return Section.FEE  # illegal use is only one of the causes for which supply was cut
    if topic == "illegal_use":
        return Section.ILLEGAL_USE
    if topic == "credit" or (
        topic != "fee" and any_says(around, "topic.any_credit") and named_in(entry.text, "credit")
    ):
        return Section.CREDIT
    return Section.FEE if topic == "fee" else None


def _sums(entry: Entry, section: Section | None) -> Iterator[_Sum]:
    """Amounts in złoty. Where a table or a list is about charges, OCR may have lost or garbled the "zł"."""
    said: list[Span] = []
    for span, headings in entry.cells or [(entry.text, [])]:
        units = {mention.unit for heading in headings for mention in find_units(heading.text)}
        is_priced = Unit.ZL in units or (section is not None and not units and "," in span.text)
        if (
            entry.cells
            and is_priced
            and looks_numeric(span.text)
            and len(span.tokens) <= 2
            and not is_blank_mark(span.text)
            and "z" not in span.text
        ):
            yield _Sum(span, Span.join(said), headings)
            continue
        start = 0
        for amount in amounts_in(span):
            bare = (
                amount.mention is None
                and re.search(r",\w{2}$", amount.number.text)
                and not re.match(r" ?(?:%|[km]pa|k\b)", span.folded[amount.end :])
            )
            if amount.unit is Unit.ZL or (bare and section and units <= {Unit.ZL}):
                yield _Sum(amount.number, Span.join([*said, span.cut(start, amount.start)]), headings)
                start, said = amount.end, []
        said.append(span.cut(start))


def _enter(tariff: Tariff, entry: Entry, section: Section | None, sums: list[_Sum]) -> None:
    previous: Figure | None = None
    for found in sums:
        if previous and _is_gross(entry, found):
            gross = parse_amount(found.number.text)
            tariff.ledger.dismiss(found.number)
            if gross is not None and is_read_twice(found.number):
                tariff.ledger.add_gross(previous, gross)
            continue
        item = _item(tariff, entry, section, found, previous)
        if item is None:
            continue
        key = FigureKey(section=section or Section.FEE, item=item)
        claim = Claim(
            _free_key(tariff, key, found.number),
            found.number,
            entry.passage.clause,
            Unit.ZL,
            description=_description(entry, found),
            surcharge=key.section is not Section.CREDIT
            and (says(found.lead, "charge.surcharge") or found.lead.text.endswith("+")),
        )
        if not previous and len(sums) == 1 and _is_gross(entry, found):
            claim = replace(claim, doubt="it is printed with VAT only")
        previous = tariff.ledger.add_amount(claim)


def _is_gross(entry: Entry, found: _Sum) -> bool:
    after = entry.text.folded.partition(found.number.folded)[2][:14]
    return (
        is_gross(found.headings)
        or bool(re.match(r" ?(?:z. )?\(?brutto(?! [0-9])", after))
        or found.lead.folded.rstrip(": ").endswith("brutto")
    )


def _item(tariff: Tariff, entry: Entry, section: Section | None, found: _Sum, previous: Figure | None) -> str | None:
    table = section or Section.FEE
    # A list item or a follow-on sentence may leave it to the words before to say what is charged for.
    leads = [] if entry.cells and len(entry.text.text) > 45 else entry.passage.intro[:1]
    if section is Section.CREDIT:
        items = named_in(found.lead, table) or named_in(entry.text, table)
        items = items or [item for span in leads if len(named := named_in(span, table)) == 1 for item in named]
        return _credit_item(tariff, items[0]) if items and items != ["average_wage"] * bool(entry.cells) else "other"
    follow_on = [item for item in named_in(found.lead, table) if item in _FOLLOW_ON_FEES]
    if previous:
        return (
            follow_on[0]
            if follow_on
            else (len(found.lead.text) > 150 and earliest_in(found.lead, table)) or previous.item
        )
    item = (
        (follow_on[0] if follow_on and not entry.cells else None)
        or earliest_in(found.lead, table)
        or earliest_in(entry.text, table)
    )
    item = item or next((earliest_in(span, table) for span in leads if len(found.lead.text) < 120), None)
    if item == "interrupt_and_resume" and section is None and "wstrzyma" in entry.text.folded:
        return "resume_supply"  # the supply was cut for a cause, not on request
    return item or ("other" if section else None)


def _credit_item(tariff: Tariff, item: str) -> str:
    if item != "outage_notice":
        return item
    small_is_given = "credit/outage_notice_small" in tariff.ledger.figures
    is_recent = tariff.issued is not None and tariff.issued >= _SEVEN_DAYS_NOTICE_SINCE
    return "outage_notice_large" if small_is_given or is_recent else "outage_notice_small"


def _free_key(tariff: Tariff, key: FigureKey, number: Span) -> FigureKey:
    """A second, different amount for one item is numbered."""
    for ordinal in count(1):
        numbered = key.model_copy(update={"qualifier": str(ordinal) if ordinal > 1 else ""})
        taken = tariff.ledger.figures.get(numbered.id)
        if taken is None or (key.item != "other" and taken.value == parse_amount(number.text)):
            break
    return numbered


def _description(entry: Entry, found: _Sum) -> str:
    text = found.lead.text if len(found.lead.text) > 25 else entry.text.text
    return text.strip(" ,–-:|")


def _enter_lost_credits(tariff: Tariff, silent: list[tuple[Entry, str]]) -> None:
    """A credit that is listed among priced ones has an amount too, even if OCR made nothing of it."""
    if not any(
        figure.section is Section.CREDIT and figure.item != "average_wage" for figure in tariff.ledger.figures.values()
    ):
        return
    for entry, item in silent:
        key = FigureKey(section=Section.CREDIT, item=item)
        if key.id not in tariff.ledger.figures and item != "average_wage":
            tariff.ledger.add(Claim(key, entry.text, entry.passage.clause, Unit.ZL, description=entry.text.text), None)
