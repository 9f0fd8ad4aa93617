"""Which section an entry's sums belong to, and which item each of them is."""

from collections.abc import Iterable
from datetime import date
from decimal import Decimal

from extractor.layout.span import Span
from extractor.model import Figure, Section, Sector
from extractor.polish.numbers import parse_amount
from extractor.sections.charges.sums import Sum
from extractor.sections.common.context import TariffText
from extractor.sections.common.entries import Entry
from extractor.sections.common.nearby import first_words, last_words
from extractor.sections.common.vocabulary import any_says, earliest_item, items_named, says

WAGE = "average_wage"

# Since this regulation, fourteen days' notice is owed to the larger customers only.
_SEVEN_DAYS_NOTICE_SINCE = date(2013, 7, 25)
_TELLING_ROWS = 20
_LEAST_WAGE = 1500  # złoty: more than any credit
_FOLLOW_ON_FEES = ("shared_visit_discount", "extra_seal", "extra_reading_next")
_NEXT_OF = {"extra_reading": "extra_reading_next", "seal": "extra_seal"}
# In characters. Words this few may leave it to those before to say what is charged for.
_TERSE_CELL, _TERSE_SENTENCE = 45, 120


def section_of(tariff: TariffText, entry: Entry) -> Section | None:
    text, topic = entry.text, entry.topic
    if topic == "illegal_use":
        # Illegal use is only one of the causes for which supply is cut, and later resumed.
        resumes = "resume_supply" in items_named(text, tariff.sector, Section.FEE)
        is_fee = resumes and not items_named(text, tariff.sector, Section.ILLEGAL_USE)
        return Section.FEE if is_fee else Section.ILLEGAL_USE
    names_credit = bool(credit_named(tariff, text)) or _names_wage(tariff, text)
    if topic == "credit":
        is_fee = not names_credit and says(text, "charge.fee") and bool(items_named(text, tariff.sector, Section.FEE))
        return Section.FEE if is_fee else Section.CREDIT
    if names_credit and _speaks_of_credits(entry):
        return Section.CREDIT
    lists_fees = says(entry.introduction, "charge.is_charged") and earliest_item(
        entry.introduction, tariff.sector, Section.FEE
    )
    return Section.FEE if topic == "fee" or lists_fees else None


def _speaks_of_credits(entry: Entry) -> bool:
    if entry.topic == "fee":
        return says(entry.text, "topic.any_credit")
    around = [entry.text, *entry.headings, *entry.passage.intro[:2], entry.passage.clause.title]
    # A change may quote one item of the list, without its title.
    rows = entry.passage.texts[:_TELLING_ROWS] if entry.cells else []
    is_quoted = not entry.topic and any_says([entry.text, *rows], "charge.failure")
    return is_quoted or any_says(around, "topic.any_credit")


def credit_named(tariff: TariffText, text: Span) -> str | None:
    named = [item for item in items_named(text, tariff.sector, Section.CREDIT) if item != WAGE]
    item = next(iter(named), None)
    if item not in (None, "outage_notice_large") or tariff.sector is Sector.HEAT:
        return item
    if not says(text, "charge.outage_notice"):
        return item
    small_is_given = "credit/outage_notice_small" in tariff.ledger.figures
    if says(text, "charge.public_notice") and not small_is_given:  # large customers are told one by one
        return "outage_notice_small"
    is_recent = tariff.issued is not None and tariff.issued >= _SEVEN_DAYS_NOTICE_SINCE
    return "outage_notice_large" if item or small_is_given or is_recent else "outage_notice_small"


def _names_wage(tariff: TariffText, text: Span) -> bool:
    return WAGE in items_named(text, tariff.sector, Section.CREDIT)


def credit_item(tariff: TariffText, entry: Entry, found: Sum, previous: Figure | None) -> str:
    texts = _own_texts(entry, found)
    if previous is None:
        leads = _lead_ins(entry, found)
        completed = [Span.join([*leads[-1:], found.lead])] if entry.passage.clause.is_list_item else []
        texts += [entry.text, *completed, *_naming_one(tariff, leads, Section.CREDIT)]
    amount = parse_amount(found.number.text)
    item = next(filter(None, (credit_named(tariff, text) for text in texts)), None)
    if amount is None:
        is_wage = item is None and any(_names_wage(tariff, text) for text in texts)
    else:
        is_wage = amount >= _LEAST_WAGE and any(_names_wage(tariff, text) for text in (*texts, entry.passage.own_text))
    return WAGE if is_wage else item or _continued_credit(None if _stands_apart(found) else previous, amount)


def _stands_apart(found: Sum) -> bool:
    """It is a cap, or is charged for something of its own, and so is no second amount of the item before it."""
    if says(last_words(found.lead, 5), "charge.cap") or says(first_words(found.after, 4), "charge.for_distance"):
        return True
    return says(first_words(found.lead, 4), "charge.and_for") and not says(found.lead, "charge.same_again")


def _continued_credit(previous: Figure | None, amount: Decimal | None) -> str:
    """After the small customers' credit for an unannounced outage, a greater one is the large customers'."""
    if previous is None:
        return "other"
    is_greater = amount is not None and previous.amount is not None and amount > 2 * previous.amount
    return "outage_notice_large" if previous.item == "outage_notice_small" and is_greater else previous.item


def fee_item(tariff: TariffText, entry: Entry, section: Section, found: Sum, previous: Figure | None) -> str | None:
    """In the section of fees or in that of illegal use. None where no words name one."""
    texts = _own_texts(entry, found)
    if section is Section.FEE and (follow_on := _follow_on_fee(tariff, entry, found, previous)):
        return follow_on
    if previous is None:
        around = Span.join([found.lead, found.after])  # an amount may stand in the midst of its row's words
        texts += [entry.text, around, entry.parent, *_naming_one(tariff, _lead_ins(entry, found), section)]
    item = next(filter(None, (earliest_item(text, tariff.sector, section) for text in texts)), None)
    if item is None and previous and not _stands_apart(found):
        is_next = section is Section.FEE and says(found.lead, "charge.next")
        item = _NEXT_OF.get(previous.item, previous.item) if is_next else previous.item
    if item == "interrupt_and_resume" and says(entry.text, "charge.suspended") and not _is_on_request(entry):
        return "resume_supply"
    return item


def _follow_on_fee(tariff: TariffText, entry: Entry, found: Sum, previous: Figure | None) -> str | None:
    """A further seal or reading, or the discount for a shared visit."""
    named = items_named(Span.join(_own_texts(entry, found)), tariff.sector, Section.FEE)
    item = next((item for item in _FOLLOW_ON_FEES if item in named), None)
    is_next = says(found.lead, "charge.next")
    if item is None and is_next:
        above = entry.parent or entry.introduction
        return _NEXT_OF.get(earliest_item(above, tariff.sector, Section.FEE) or "")
    is_first_reading = item == "extra_reading_next" and previous is None and not is_next
    return None if is_first_reading else item


def _own_texts(entry: Entry, found: Sum) -> list[Span]:
    return [found.lead, found.purpose] if entry.cells else [found.purpose, found.lead]


def _lead_ins(entry: Entry, found: Sum) -> list[Span]:
    is_terse = len(found.lead.text) < (_TERSE_CELL if entry.cells else _TERSE_SENTENCE)
    if entry.parent:
        return [entry.parent]
    return [*entry.headings[:-1], *entry.passage.intro[:1]] if is_terse and not entry.is_detached else []


def _naming_one(tariff: TariffText, spans: Iterable[Span], section: Section) -> list[Span]:
    """An introduction that names several items settles none. "Interrupt and resume" holds "resume", and is one."""
    naming = []
    for span in spans:
        named = set(items_named(span, tariff.sector, section)) - {WAGE}
        if len(named) == 1 or named == {"interrupt_and_resume", "resume_supply"}:
            naming.append(span)
    return naming


def _is_on_request(entry: Entry) -> bool:
    is_ordered = entry.topic == "fee" or says(entry.text, "topic.fee")
    return is_ordered and not says(entry.text, "charge.for_cause")
