"""Why a trusted rate may still not be the one to bill by."""

from collections.abc import Iterator, Sequence

from extractor.archive.caveats import unread_findings
from extractor.archive.lookalikes import case_key
from extractor.calculator.terms import Terms
from extractor.model import Evidence, Section
from extractor.validate.gate import CheckedTariff


def cautions(terms: Terms, group: str) -> Iterator[str]:
    *changes, tariff = terms.layers
    for index, change in enumerate(changes):
        if _changes_another(change, terms.layers[index + 1 :]):
            amended = change.decision.text_of("amends")
            yield f"{change.name} changes {amended}, which is not among the tariffs given. Check that it belongs here."
        if unread_findings(change.decision):
            yield f"{change.name} may change more than was understood. `taryfa validate` lists its findings."
        if _sets_other_price(change, terms, group):
            yield f"{change.name} sets a gas price for {group}, but not for this use. The earlier one is billed."
    places = (place for finding in unread_findings(tariff.decision) for place in finding.evidence)
    rows = [rate.evidence for rate in tariff.decision.select(Section.RATE) if rate.group == group]
    if amounts := [place.raw for place in places if any(_are_level(place, row) for row in rows)]:
        yield f"{tariff.name} prints {' and '.join(amounts)} beside the rates of {group}. That is not billed."


def _changes_another(change: CheckedTariff, earlier: Sequence[CheckedTariff]) -> bool:
    cited = case_key(change.decision.text_of("amends"))
    cases = [case_key(tariff.decision.text_of("case_number")) for tariff in earlier]
    return bool(cited) and all(cases) and cited not in cases


def _sets_other_price(change: CheckedTariff, terms: Terms, group: str) -> bool:
    prices = [price for price in change.decision.select(Section.RATE, "gas_price") if price.group == group]
    billed = {(rate.source, rate.value) for rate in terms.used}
    newer = terms.layers[: terms.layers.index(change) + 1]
    is_billed = any(
        (tariff.name, price.value) in billed
        for tariff in newer
        for price in tariff.decision.select(Section.RATE, "gas_price")
    )
    return any("protected" not in price.qualifier for price in prices) and not is_billed


def _are_level(one: Evidence, other: Evidence) -> bool:
    if one.page != other.page or not (one.box and other.box):
        return one.line is not None and one.line == other.line
    if one.turn % 180:
        return one.box.left < other.box.right and other.box.left < one.box.right
    return one.box.top < other.box.bottom and other.box.top < one.box.bottom
