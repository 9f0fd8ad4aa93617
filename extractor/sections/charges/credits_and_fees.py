"""Service credits, extra fees, and the fees that follow illegal use."""

import re
from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from decimal import Decimal
from itertools import pairwise

from extractor.layout.shapes import has_amount
from extractor.layout.span import Span
from extractor.model import Figure, FigureKey, Section, Unit
from extractor.polish.numbers import parse_amount
from extractor.sections.charges.sums import Sum, sums_of, with_twins
from extractor.sections.common.amounts import amounts_in
from extractor.sections.common.context import Tariff
from extractor.sections.common.entries import Entry
from extractor.sections.common.ledger import Claim, is_read_twice
from extractor.sections.common.vocabulary import any_says, earliest_in, named_in, says

# Since this regulation, fourteen days' notice is owed to the larger customers only.
_SEVEN_DAYS_NOTICE_SINCE = date(2013, 7, 25)
_ALSO_FOR = re.compile(r"\b(?:jak rowniez|jak i|a takze|oraz) (?=za )")
_ONLY_GROUPS = re.compile(r"(?:(?:dla|w|odbiorc\w+|grup\w*|taryfow\w+|od) )*@(?: \W?zl\W?)?")
_FAILURES_FOLLOW = re.compile(r"\b(?:za|razie|przypadk\w+|tytu.u|gdy|jezeli):$")
_STACKED = re.compile(r"[0-9],[0-9]{2}(?: z.)? [0-9][0-9 ]{0,5},[0-9]{2}")
_FOLLOW_ON_FEES = ("extra_reading_next", "extra_seal", "shared_visit_discount")
_NEXT_OF = {"extra_reading": "extra_reading_next", "seal": "extra_seal"}
_GENERAL_ITEMS = {"outage_notice", "average_wage"}


def parse_charges(tariff: Tariff, entries: list[Entry]) -> None:
    silent: list[tuple[Entry, str]] = []
    for entry in entries:
        _enter_listed_credit(tariff, entry)
        if not re.search(r"[0-9],[0-9]|[0-9](?:,-)? ?(?:z|pln)|^\W*za ", entry.text.folded) and not entry.cells:
            continue
        section = _section(entry)
        sums = with_twins([found for found in sums_of(entry, section) if not tariff.ledger.is_claimed(found.number)])
        if sums:
            _enter(tariff, entry, section, sums)
        elif (
            section is Section.CREDIT
            and re.fullmatch(r"za .*[^:]", entry.text.folded)
            and (items := named_in(entry.text, "credit"))
        ):
            silent.append((entry, _credit_item(tariff, items[0])))
    _enter_lost_credits(tariff, silent)


def _section(entry: Entry) -> Section | None:
    topic = entry.topic
    around = [entry.text, *entry.headings, *entry.passage.intro[:2], entry.passage.clause.title]
    if topic == "illegal_use" and says(entry.text, "fee.resume_supply") and not named_in(entry.text, "illegal_use"):
        return Section.FEE  # illegal use is only one of the causes for which supply was cut
    if topic == "illegal_use":
        return Section.ILLEGAL_USE
    if (
        topic == "credit"
        and named_in(entry.text, "fee")
        and not named_in(entry.text, "credit")
        and says(entry.text, "charge.fee")
    ):
        return Section.FEE
    if topic == "credit" or (
        any_says([entry.text] if topic == "fee" else around, "topic.any_credit") and named_in(entry.text, "credit")
    ):
        return Section.CREDIT
    if not topic and says(entry.text, "charge.failure") and named_in(entry.text, "credit"):
        return Section.CREDIT  # a change may quote one item of the list, without its title
    return Section.FEE if topic == "fee" else None


def _enter(tariff: Tariff, entry: Entry, section: Section | None, sums: list[Sum]) -> None:
    nets = [found for found in sums if not found.gross]
    twins = [found for found in sums if found.gross] if nets else []
    previous: Figure | None = None
    is_stacked = len(nets) > 1 and any(_STACKED.search(span.folded) for span, _ in entry.cells)
    doubt = "two rows may have run together" if is_stacked else ""
    for index, found in enumerate(nets or sums):
        item = _item(tariff, entry, section, found, previous)
        if item is None:
            continue
        key = FigureKey(section=section or Section.FEE, item=item)
        on_top = says(found.lead, "charge.surcharge") or found.lead.text.endswith("+")
        claim = Claim(
            key,
            found.number,
            entry.passage.clause,
            Unit.ZL,
            doubt="it is printed with VAT only" if found.gross else doubt,
            description=_description(entry, found),
            surcharge=on_top and section is not Section.CREDIT,
        )
        for group in _groups(tariff, found) if key.section is Section.FEE else [""]:
            own_key = _free_key(tariff, key.model_copy(update={"group": group}), found.number)
            previous = tariff.ledger.add_amount(replace(claim, key=own_key))
            if nets and len(twins) == len(nets):
                tariff.ledger.add_gross(previous, twins[index].number)
        for other in _also_credited(tariff, found) if section is Section.CREDIT else ():
            tariff.ledger.add_amount(
                replace(claim, key=_free_key(tariff, FigureKey(section=Section.CREDIT, item=other), found.number))
            )


def _groups(tariff: Tariff, found: Sum) -> Sequence[str]:
    """Those that head its column, where the heading says nothing else about them."""
    for heading in found.headings:
        mentions = tariff.groups.in_text(heading, in_label=True)
        if len(mentions) == 1 and not (named := mentions[0]).doubt and is_read_twice(named.span):
            is_plain = _ONLY_GROUPS.fullmatch(f"{heading.folded[: named.start]}@{heading.folded[named.end :]}")
            if is_plain and {*named.symbols} <= tariff.groups.known.keys():
                return named.symbols
    return [""]


def _item(tariff: Tariff, entry: Entry, section: Section | None, found: Sum, previous: Figure | None) -> str | None:
    table = section or Section.FEE
    texts = [found.lead, found.trail] if entry.cells or not found.trail else [found.trail, found.lead]
    if not previous:
        # A list item or a follow-on sentence may leave it to the words before to say what is charged for.
        is_terse = len(found.lead.text) < (45 if entry.cells else 120)
        leads = [*entry.headings[:-1], *entry.passage.intro[:1]] if is_terse else []
        continued = (
            [Span.join([*leads[-1:], found.lead])]
            if entry.passage.clause.is_list_item and section is Section.CREDIT
            else []
        )
        texts += [
            entry.text,
            *continued,
            *(span for span in leads if len(set(named_in(span, table)) - _GENERAL_ITEMS) == 1),
        ]
    if section is Section.CREDIT:
        item = next((named[0] for text in texts if (named := named_in(text, table))), None)
        return _credit_item(tariff, item) if item else _continued_credit(previous, found)
    follow_on = [item for item in named_in(Span.join(texts[:2]), table) if item in _FOLLOW_ON_FEES]
    if follow_on and (
        previous
        or follow_on[0] != "extra_reading_next"
        or "nastepn" in found.lead.folded
        or "kolejn" in found.lead.folded
    ):
        return follow_on[0]
    item = next(filter(None, (earliest_in(text, table) for text in texts)), None)
    if previous and item is None:
        is_next = section is Section.FEE and re.search("nastepn|kolejn(?!os)", found.lead.folded)
        item = _NEXT_OF.get(previous.item, previous.item) if is_next else previous.item
    if item == "interrupt_and_resume" and "wstrzyma" in entry.text.folded and not _is_on_request(entry):
        return "resume_supply"
    return item or ("other" if section else None)


def _continued_credit(previous: Figure | None, found: Sum) -> str:
    """After the small customers' credit for an unannounced outage, a greater one is the large customers'."""
    if previous is None:
        return "other"
    amount = parse_amount(found.number.text)
    is_greater = amount is not None and isinstance(previous.value, Decimal) and amount > 2 * previous.value
    return "outage_notice_large" if previous.item == "outage_notice_small" and is_greater else previous.item


def _also_credited(tariff: Tariff, found: Sum) -> list[str]:
    """One amount may serve several failures: "za …, a także za …"."""
    text = Span.join([found.lead, found.trail])
    cuts = [0, *(match.end() for match in _ALSO_FOR.finditer(text.folded)), len(text.text)]
    named = [named_in(text.cut(start, end), "credit") for start, end in pairwise(cuts)]
    return [_credit_item(tariff, items[0]) for items in named if items] if len(named) > 1 else []


def _is_on_request(entry: Entry) -> bool:
    for_cause = re.search(r"zaleg|zw.ok|przyczyn|powod|art\. ?6b", entry.text.folded)
    return (entry.topic == "fee" or says(entry.text, "topic.fee")) and not for_cause


def _credit_item(tariff: Tariff, item: str) -> str:
    if item != "outage_notice":
        return item
    small_is_given = "credit/outage_notice_small" in tariff.ledger.figures
    is_recent = tariff.issued is not None and tariff.issued >= _SEVEN_DAYS_NOTICE_SINCE
    return "outage_notice_large" if small_is_given or is_recent else "outage_notice_small"


def _free_key(tariff: Tariff, key: FigureKey, number: Span) -> FigureKey:
    """A second, different amount for one item is numbered."""
    taken = tariff.charges.setdefault(key.label, {})
    amount = number if key.item == "other" else parse_amount(number.text)
    return key.model_copy(update={"qualifier": taken.setdefault(amount, str(len(taken) + 1) if taken else "")})


def _description(entry: Entry, found: Sum) -> str:
    text = found.lead.text if len(found.lead.text) > 25 else entry.text.text
    return text.strip(" ,–-:|")


def _enter_listed_credit(tariff: Tariff, entry: Entry) -> None:
    """One amount may introduce a list of the failures that it is owed for."""
    passage = entry.passage
    lead = passage.intro[0] if passage.clause.is_list_item and passage.intro else Span()
    if not _FAILURES_FOLLOW.search(lead.folded) or says(lead, "credit.average_wage"):
        return
    if not any_says(passage.intro[:2], "topic.any_credit"):
        return
    amounts = [amount for amount in amounts_in(lead) if amount.unit is Unit.ZL]
    items = named_in(entry.text, "credit")
    if (
        len(amounts) == 1
        and items
        and not (has_amount(passage.own_text.text) or re.search("%|krotn|[0-9]/[0-9]", entry.text.folded))
    ):
        key = _free_key(
            tariff, FigureKey(section=Section.CREDIT, item=_credit_item(tariff, items[0])), amounts[0].number
        )
        tariff.ledger.add_amount(Claim(key, amounts[0].number, passage.clause, Unit.ZL, description=entry.text.text))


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
