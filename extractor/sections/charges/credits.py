"""Credits for poor service: amounts, or fractions of the average wage."""

from dataclasses import replace

from extractor.layout.shapes import has_amount
from extractor.layout.span import Span
from extractor.model import Figure, FigureKey, Section, Unit
from extractor.polish.multiples import divisors, multiples_in_words
from extractor.sections.charges.entering import as_description, numbered
from extractor.sections.charges.naming import WAGE, credit_item, credit_named
from extractor.sections.charges.sums import Sum, claim_of, net_and_gross
from extractor.sections.common.amounts import amounts_in
from extractor.sections.common.context import TariffText
from extractor.sections.common.entries import Entry, opens_with_for
from extractor.sections.common.ledger import Claim
from extractor.sections.common.nearby import last_words
from extractor.sections.common.vocabulary import any_says, items_named, locate, says


def enter_credits(tariff: TariffText, entry: Entry, sums: list[Sum]) -> None:
    previous: Figure | None = None  # the entry's latest credit
    for found, gross in net_and_gross(sums):
        item = credit_item(tariff, entry, found, previous)
        claim = claim_of(entry, found, _key(tariff, item, found.number))
        figure = tariff.ledger.add_amount(claim)
        if gross:
            tariff.ledger.add_gross(figure, gross.number)
        for other in _also_credited(tariff, found):
            tariff.ledger.add_amount(replace(claim, key=_key(tariff, other, found.number)))
        previous = previous if item == WAGE else figure
    _enter_fraction(tariff, entry, is_priced=previous is not None)


def _key(tariff: TariffText, item: str, number: Span) -> FigureKey:
    return numbered(tariff, FigureKey(section=Section.CREDIT, item=item), number)


def _also_credited(tariff: TariffText, found: Sum) -> list[str]:
    """One amount may serve several failures: "za …, a także za …"."""
    rest, failures = Span.join([found.lead, found.purpose]), []
    while place := locate(rest, "charge.also_for"):
        failures.append(rest.cut(0, place[0]))
        rest = rest.cut(place[1])
    named = (credit_named(tariff, failure) for failure in (*failures, rest))
    return list(filter(None, named)) if failures else []


def _enter_fraction(tariff: TariffText, entry: Entry, *, is_priced: bool) -> None:
    """Beside an amount, the fraction only says where that comes from."""
    fractions = [entry.text.cut(divisor.start, divisor.end) for divisor in divisors(entry.text.text)]
    if is_priced:
        tariff.ledger.dismiss(Span.join(fractions))
        return
    around = [entry.text, *entry.headings, *entry.passage.intro[:2]]
    if len(fractions) == 1 and any(WAGE in items_named(span, tariff.sector, Section.CREDIT) for span in around):
        credit = credit_named(tariff, entry.text) or "other"
        key = FigureKey(section=Section.CREDIT, item="wage_divisor", qualifier=credit)
        key = numbered(tariff, key, fractions[0])
        tariff.ledger.add_amount(Claim(key, fractions[0], entry.passage.clause, description=as_description(entry.text)))


def enter_listed_credit(tariff: TariffText, entry: Entry) -> None:
    """One amount may introduce a list of the failures that it is owed for."""
    lead = entry.introduction
    if not (lead.text.endswith(":") and says(last_words(lead, 1), "charge.failures_follow")):
        return
    is_credit = any_says(entry.passage.intro[:2], "topic.any_credit")
    if not is_credit or WAGE in items_named(lead, tariff.sector, Section.CREDIT) or _has_own_size(entry):
        return
    amounts = [amount.number for amount in amounts_in(lead) if amount.unit is Unit.ZL]
    if len(amounts) == 1 and (item := credit_named(tariff, entry.text)):
        key = _key(tariff, item, amounts[0])
        tariff.ledger.add_amount(Claim(key, amounts[0], entry.passage.clause, Unit.ZL, description=entry.text.text))


def _has_own_size(entry: Entry) -> bool:
    text = entry.text.text
    return has_amount(entry.passage.own_text.text) or "%" in text or any([*multiples_in_words(text), *divisors(text)])


def enter_lost_credits(tariff: TariffText, unpriced: list[Entry]) -> None:
    """A credit that is listed among priced ones has an amount too, even if nothing can be made of it."""
    credits = (figure for figure in tariff.ledger.figures.values() if figure.section is Section.CREDIT)
    if all(figure.item in (WAGE, "wage_divisor") for figure in credits):
        return
    for entry in unpriced:
        text = entry.text
        is_listed = opens_with_for(text) and not text.text.endswith(":") and not divisors(text.text)
        item = credit_named(tariff, text) if is_listed else None
        if item and f"credit/{item}" not in tariff.ledger.figures:
            key = FigureKey(section=Section.CREDIT, item=item)
            tariff.ledger.add(Claim(key, text, entry.passage.clause, Unit.ZL, description=text.text), None)
