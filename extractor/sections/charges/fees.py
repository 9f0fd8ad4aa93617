"""Fees for extra services, and those that follow illegal use."""

import re
from collections.abc import Sequence
from dataclasses import replace

from extractor.layout.span import Span
from extractor.model import Figure, FigureKey, Section, Unit
from extractor.sections.charges.entering import as_description, numbered, qualifier_of
from extractor.sections.charges.naming import fee_item
from extractor.sections.charges.payers import EVERYONE, Payers, payers_in, payers_of
from extractor.sections.charges.sums import Sum, claim_of, ends_in_plus, net_and_gross
from extractor.sections.common.context import TariffText
from extractor.sections.common.entries import Entry
from extractor.sections.common.ledger import Claim, evidence_of
from extractor.sections.common.vocabulary import says

_PART = re.compile(r"\+?part([0-9])$")


def enter_fees(tariff: TariffText, entry: Entry, section: Section | None, sums: list[Sum]) -> list[Figure]:
    """Outside any section of charges, only a sum whose words name a fee is one."""
    pairs = net_and_gross(sums)
    nets = [net for net, _ in pairs]
    entered: list[Figure] = []
    latest: list[Figure] = []  # one for each group that pays the sum before
    column: Sequence[Span] = ()  # the headings above that sum
    for (found, gross), payers in zip(pairs, payers_of(tariff, nets), strict=True):
        item = fee_item(tariff, entry, section or Section.FEE, found, next(iter(latest), None))
        if latest and found.headings == column and _is_added(entry, found, item == latest[0].item):
            keys = [_next_part(figure) for figure in latest]
        elif item or section:
            key = FigureKey(section=section or Section.FEE, item=item or "other")
            keys = [numbered(tariff, own, found.number) for own in _for_each(key, payers)]
        else:
            continue
        tariff.ledger.dismiss(payers.span)
        _report_unread_groups(tariff, entry, payers)
        claim = claim_of(entry, found, keys[0])
        claim = replace(
            claim, rests_on=[payers.span], doubt=claim.doubt or payers.doubt, surcharge=_tops_a_cost(found, nets)
        )
        latest = [tariff.ledger.add_amount(replace(claim, key=key)) for key in keys]
        if gross:
            for figure in latest:
                tariff.ledger.add_gross(figure, gross.number)
        entered += latest
        column = found.headings
    return entered


def _for_each(key: FigureKey, payers: Payers) -> list[FigureKey]:
    return [key.model_copy(update={"group": group, "qualifier": payers.qualifier}) for group in payers.groups]


def _report_unread_groups(tariff: TariffText, entry: Entry, payers: Payers) -> None:
    if payers.unread:
        message = f"The list of the groups that pay a fee cannot be read in full: “{entry.text.text[:150]}”."
        tariff.ledger.report("unreadable_figure", message, evidence_of(payers.unread, entry.passage.clause))


def _is_added(entry: Entry, found: Sum, is_same_item: bool) -> bool:
    """Whether it is a further part of the fee before it."""
    if says(found.lead, "charge.cost"):
        return False
    return says(entry.text, "charge.sum") or (is_same_item and ends_in_plus(found.lead))


def _next_part(figure: Figure) -> FigureKey:
    part = _PART.search(figure.qualifier)
    qualifier = qualifier_of(_PART.sub("", figure.qualifier), f"part{int(part[1]) + 1 if part else 2}")
    return FigureKey(section=figure.section, item=figure.item, group=figure.group, qualifier=qualifier)


def _tops_a_cost(found: Sum, sums: Sequence[Sum]) -> bool:
    """A sum that is added to something is on top of a cost, unless that is another sum of its cell or sentence."""
    if says(found.lead, "charge.cost"):
        return True
    beside = [other for other in sums if other.headings == found.headings]
    is_added = ends_in_plus(found.lead) or says(found.lead, "charge.increased")
    return (is_added and found is beside[0]) or (says(found.lead, "charge.sum") and len(beside) == 1)


def enter_lost_fee(tariff: TariffText, entry: Entry, sibling: Figure) -> None:
    """In a list of one fee by who pays it, an item without an amount has lost it."""
    payers = payers_in(tariff, entry.text)
    names_payers = payers is not EVERYONE or says(entry.text, "payers.others")
    if (sibling.group or sibling.qualifier) and names_payers and not says(entry.text, "charge.unpriced"):
        for key in _for_each(FigureKey(section=sibling.section, item=sibling.item), payers):
            claim = Claim(key, entry.text, entry.passage.clause, Unit.ZL, description=as_description(entry.text))
            tariff.ledger.add(claim, None)
