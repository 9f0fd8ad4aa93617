"""Why a trusted rate may still not be the one to bill by."""

from collections.abc import Iterator

from extractor.archive.caveats import flagged_start, missing_changes, unread_findings
from extractor.archive.chains import ChainStep
from extractor.archive.lookalikes import case_key
from extractor.archive.standing import Standing
from extractor.calculator.terms import Terms
from extractor.model import Evidence, Kind
from extractor.model.vocabulary import CHANGES


def cautions(terms: Terms, group: str) -> Iterator[str]:
    for standing in terms.standings:
        yield from (finding.message for finding in missing_changes(standing.chain))
        for step in standing.started:
            yield from (
                _of_a_change(step, standing, terms, group) if step.kind in CHANGES else _of_a_tariff(step, terms, group)
            )


def _of_a_change(step: ChainStep, standing: Standing, terms: Terms, group: str) -> Iterator[str]:
    name, cited = step.decision.source.document, step.decision.text_of("amends")
    if step.changes and step.changes.case and cited and case_key(cited) != step.changes.case:
        yield f"{name} changes {cited}, which is not among the tariffs given. Check that it belongs here."
    if not step.given and (flagged := flagged_start(step.decision)):
        yield f"{name} begins by decision/{flagged}, which awaits review. Give its first day, as in {name}@DAY."
    if unread_findings(step.decision):
        yield f"{name} may change more than was understood. `taryfa validate` lists its findings."
    if _sets_other_price(step, terms, group):
        yield f"{name} sets a gas price for {group}, but not for this use. The earlier one is billed."
    used = {(rate.source, rate.figure) for rate in terms.trail.used}
    for figure, setter in standing.unmatched:
        if setter is step and (name, figure.id) in used and step.kind is not Kind.EXTENSION:
            yield f"{name} sets {figure.label}, and it is unclear which earlier figure that replaces. It is billed."


def _of_a_tariff(step: ChainStep, terms: Terms, group: str) -> Iterator[str]:
    places = (place for finding in unread_findings(step.decision) for place in finding.evidence)
    rows = [rate.evidence for rate in terms.rates(group) if rate.group and terms.origin(rate) is step]
    if amounts := [place.raw for place in places if any(_are_level(place, row) for row in rows)]:
        name = step.decision.source.document
        yield f"{name} prints {' and '.join(amounts)} beside the rates of {group}. That is not billed."


def _sets_other_price(change: ChainStep, terms: Terms, group: str) -> bool:
    prices = [rate for rate in terms.rates(group) if rate.item == "gas_price" and not terms.days_outside(rate)]
    used = {(rate.source, rate.figure) for rate in terms.trail.used}
    billed = [price for price in prices if (terms.origin(price).decision.source.document, price.id) in used]
    sets_one = any(terms.origin(price) is change and "protected" not in price.qualifier for price in prices)
    is_older = all(terms.steps.index(terms.origin(price)) < terms.steps.index(change) for price in billed)
    return sets_one and bool(billed) and is_older


def _are_level(one: Evidence, other: Evidence) -> bool:
    if one.page != other.page or not (one.box and other.box):
        return one.line is not None and one.line == other.line
    if one.turn % 180:
        return one.box.left < other.box.right and other.box.left < one.box.right
    return one.box.top < other.box.bottom and other.box.top < one.box.bottom
