"""The price freeze, as the decision's reasons date it."""

from extractor.layout.document import Paragraph
from extractor.layout.span import Span
from extractor.model import FigureKey, Section
from extractor.polish.dates import find_periods
from extractor.polish.units import PER_VOLUME
from extractor.sections.common.amounts import amounts_in
from extractor.sections.common.context import Tariff
from extractor.sections.common.ledger import Claim, is_read_twice
from extractor.sections.common.passages import sentences
from extractor.sections.common.scope import is_frozen
from extractor.sections.common.vocabulary import says

_ENDS = ("freeze_from", "freeze_until")


def parse_freeze_dates(tariff: Tariff, reasons: Span) -> None:
    for sentence in sentences(reasons) if "62" in reasons.text else ():
        period = next(find_periods(sentence.text), None)
        if (
            period
            and says(sentence, "freeze.customers")
            and all(day is None or day.year >= 2023 for day in period.days)
        ):
            tariff.freeze = period.days
            for item, mention in zip(_ENDS, (period.first, period.last), strict=True):
                if mention:
                    key = FigureKey(section=Section.DECISION, item=item)
                    tariff.ledger.add(Claim(key, sentence.cut(mention.start, mention.end)), mention.value)
            _note_repeats(tariff)
            return


def _note_repeats(tariff: Tariff) -> None:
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


def parse_cap_in_reasons(tariff: Tariff, reasons: Span) -> None:
    """The statutory cap is the one figure in the reasons that customers are billed by."""
    if not any(tariff.freeze) or "gas_price_cap" in tariff.ledger.items:
        return
    for amount in amounts_in(reasons):
        lead = reasons.cut(max(0, amount.start - 70), amount.start)
        if amount.unit in PER_VOLUME and says(lead, "rate.maximum") and says(lead, "rate.price"):
            first, last = tariff.freeze
            key = FigureKey(
                section=Section.RATE, item="gas_price_cap", qualifier="protected", valid_from=first, valid_to=last
            )
            tariff.ledger.add_amount(Claim(key, amount.number, unit=amount.unit, rests_on=[amount.unit_span]))
            return
