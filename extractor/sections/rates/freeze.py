"""The price freeze, as the decision's reasons date it."""

from extractor import catalogue
from extractor.catalogue import Item
from extractor.layout.document import Paragraph
from extractor.layout.span import Span
from extractor.model import FigureKey, Section
from extractor.polish.dates import find_periods
from extractor.sections.common.amounts import amounts_in
from extractor.sections.common.context import TariffText
from extractor.sections.common.ledger import Claim, is_read_twice
from extractor.sections.common.passages import sentences
from extractor.sections.common.scope import FREEZE_YEARS, is_frozen, period_of
from extractor.sections.common.vocabulary import any_says, items_named, says

_ENDS = ("freeze_from", "freeze_until")
_PRICE, _CAP = "gas_price", "gas_price_cap"
_REACH_OF_THE_CAP = 70  # characters before its amount


def parse_freeze_dates(tariff: TariffText, reasons: Span) -> None:
    for sentence in sentences(reasons) if "62" in reasons.text else ():
        period = next(find_periods(sentence.text), None)
        if (
            period
            and says(sentence, "freeze.customers")
            and all(day is None or day.year >= FREEZE_YEARS[0] for day in period.days)
        ):
            tariff.freeze = period.days
            for item, mention in zip(_ENDS, (period.first, period.last), strict=True):
                if mention:
                    key = FigureKey(section=Section.DECISION, item=item)
                    tariff.ledger.add(Claim(key, sentence.cut(mention.start, mention.end)), mention.value)
            _note_repeats(tariff)
            return


def _note_repeats(tariff: TariffText) -> None:
    for passage in tariff.passages:
        if not isinstance(passage.block, Paragraph) or "202" not in passage.own_text.text:
            continue
        for sentence in sentences(passage.own_text):
            period = next(find_periods(sentence.text), None)
            if period is None or not is_frozen([sentence], tariff.issued):
                continue
            for item, mention in zip(_ENDS, (period.first, period.last), strict=True):
                figure = tariff.ledger.figures.get(f"decision/{item}")
                if figure and mention and is_read_twice(span := sentence.cut(mention.start, mention.end)):
                    tariff.ledger.add_repeat(figure, mention.value, span, passage.clause)


def parse_cap_in_reasons(tariff: TariffText, reasons: Span) -> None:
    """The statutory cap is the one figure in the reasons that customers are billed by."""
    if not any(tariff.freeze) or _CAP in tariff.ledger.items:
        return
    cap = catalogue.find(Section.RATE, _CAP)
    for amount in amounts_in(reasons):
        lead = reasons.cut(max(0, amount.start - _REACH_OF_THE_CAP), amount.start)
        is_price = _PRICE in items_named(lead, tariff.sector, Section.RATE, "implied")
        if amount.unit and cap and cap.takes(amount.unit) and is_price and says(lead, "rate.maximum"):
            first, last = tariff.freeze
            key = FigureKey(section=Section.RATE, item=_CAP, qualifier="protected", valid_from=first, valid_to=last)
            tariff.ledger.add_amount(Claim(key, amount.number, unit=amount.unit, rests_on=[amount.unit_span]))
            return


def cap_in_place_of(tariff: TariffText, item: Item, near: list[Span]) -> Item | None:
    """A price for no group may be the one that the statute sets for all protected customers."""
    if item.name != _PRICE or (tariff.issued and tariff.issued.year < FREEZE_YEARS[0] - 1):
        return None
    found = period_of(near)
    in_freeze = found is not None and all(day is None or day.year in FREEZE_YEARS for day in found[0].days)
    is_maximum = any_says(near, "rate.maximum")
    is_for_protected = is_frozen(near, tariff.issued) or (is_maximum and any_says(near, "freeze.customers"))
    follows_own_prices = _PRICE in tariff.rates_seen and any(tariff.freeze)
    is_cap = is_for_protected or (in_freeze and (is_maximum or follows_own_prices))
    return catalogue.find(Section.RATE, _CAP) if is_cap else None
