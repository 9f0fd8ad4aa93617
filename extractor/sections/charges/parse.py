"""The parsers of charges, in the order in which they run."""

import re
from itertools import pairwise

from extractor.layout.document import ClauseNode
from extractor.layout.span import Span
from extractor.model import Figure, Section, Sector
from extractor.sections.charges.calorific import parse_calorific
from extractor.sections.charges.coefficients import parse_coefficients
from extractor.sections.charges.connection.parse import parse_connection
from extractor.sections.charges.credits import enter_credits, enter_listed_credit, enter_lost_credits
from extractor.sections.charges.customers import parse_customers
from extractor.sections.charges.excise import parse_excise
from extractor.sections.charges.fees import enter_fees, enter_lost_fee
from extractor.sections.charges.flat_quantities import parse_flat_quantities
from extractor.sections.charges.multipliers import parse_multipliers
from extractor.sections.charges.naming import section_of
from extractor.sections.charges.packages import parse_packages
from extractor.sections.charges.quality import parse_quality
from extractor.sections.charges.sums import sums_of
from extractor.sections.common.amounts import amounts_in
from extractor.sections.common.context import TariffText
from extractor.sections.common.entries import Entry, opens_with_for
from extractor.sections.common.vocabulary import says

_MAY_HOLD_SUM = re.compile(r"[0-9][,/][0-9]|[0-9](?:,-)? ?(?:z|pln)")


def parse_before_rates(tariff: TariffText, entries: list[Entry]) -> None:
    """These tables hold amounts in the units of rates, so they are claimed first."""
    parse_connection(tariff, entries)
    parse_flat_quantities(tariff, entries)
    if tariff.sector is Sector.GAS:
        parse_packages(tariff)


def parse_after_rates(tariff: TariffText, entries: list[Entry]) -> None:
    if tariff.sector is Sector.GAS:
        parse_quality(tariff, entries)
        parse_calorific(tariff, entries)
        parse_coefficients(tariff, entries)
        parse_customers(tariff, entries)
    parse_excise(tariff, entries)
    parse_multipliers(tariff, entries)
    _parse_credits_and_fees(tariff, entries)


def _parse_credits_and_fees(tariff: TariffText, entries: list[Entry]) -> None:
    unpriced_credits: list[Entry] = []
    listed_fees: dict[ClauseNode | None, Figure] = {}  # the latest fee of each list
    for entry in entries:
        enter_listed_credit(tariff, entry)
        clause = entry.passage.clause
        if entry.cells or _MAY_HOLD_SUM.search(entry.text.folded) or opens_with_for(entry.text):
            section = section_of(tariff, entry)
            sums = sums_of(entry, among_charges=section is not None)
            free = [found for found in sums if not tariff.ledger.is_claimed(found.number)]
            if section is Section.CREDIT:
                enter_credits(tariff, entry, free)
                unpriced_credits += [] if free else [entry]
            elif (fees := enter_fees(tariff, entry, section, free)) and clause.is_list_item:
                listed_fees[clause.parent] = fees[-1]
        elif clause.is_list_item and clause.parent in listed_fees and entry.text.tokens[0] is clause.lead.tokens[0]:
            enter_lost_fee(tariff, entry, listed_fees[clause.parent])
    enter_lost_credits(tariff, unpriced_credits)
    _dismiss_announced(tariff, entries)


def _dismiss_announced(tariff: TariffText, entries: list[Entry]) -> None:
    """A change may name a new amount first, and then quote the whole clause that states it."""
    for entry, following in pairwise(entries):
        if says(entry.text, "change.new") and not entry.cells:
            quoted = {a.number.text for a in amounts_in(following.text) if tariff.ledger.is_claimed(a.number)}
            tariff.ledger.dismiss(Span.join(a.number for a in amounts_in(entry.text) if a.number.text in quoted))
