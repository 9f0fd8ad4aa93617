"""What a connection's fee rests on: the length that it covers, how length is rounded, shares and discounts."""

import re
from decimal import Decimal

from extractor.layout.span import Span
from extractor.model import FigureKey, Section, Unit
from extractor.polish.bounds import find_bounds
from extractor.polish.measures import PERCENT
from extractor.polish.multiples import percentages
from extractor.sections.charges.entering import as_description, numbered
from extractor.sections.common.amounts import amounts_in
from extractor.sections.common.context import TariffText
from extractor.sections.common.entries import Entry
from extractor.sections.common.ledger import Claim
from extractor.sections.common.nearby import words_before
from extractor.sections.common.passages import Passage
from extractor.sections.common.vocabulary import any_says, locate, says

_INCLUDED_LENGTH = FigureKey(section=Section.CONNECTION, item="included_length")
_PRECISION = FigureKey(section=Section.CONNECTION, item="length_precision")
_MAY_HOLD_LENGTH = re.compile(r"[0-9] ?m(?:b|etr\w*)?\b")
_CONNECTION_GROUP = re.compile(r"(?<![\w-])(?<!, (?=A [A-Z]{2}))[ABC](?![\w-])")  # in capitals, ", A …" is "and"


def is_about_connection(passage: Passage) -> bool:
    """A connection's rate for each further metre may be called an extra fee."""
    texts = [passage.own_text, *passage.intro[:1]]
    is_for_metres = any_says(texts, "connection.per_metre") and any_says(texts, "topic.connection")
    return passage.topic == "connection" or (passage.topic == "fee" and is_for_metres)


def parse_terms(tariff: TariffText, entries: list[Entry]) -> None:
    texts = [(passage, text) for passage in tariff.passages for text in passage.texts]
    lengths = [(p, text) for p, text in texts if _MAY_HOLD_LENGTH.search(text.folded) and is_about_connection(p)]
    # A table's heading is the surest place.
    for passage, text in sorted(lengths, key=lambda found: len(found[0].texts) == 1):
        _parse_lengths(tariff, passage, text)
    for entry in entries:
        if says(entry.text, "connection.whole_metres") and entry.topic == "connection":
            _enter_whole_metres(tariff, entry)
        if not entry.cells and any(percentages(entry.text.text)) and entry.topic == "connection":
            _parse_shares(tariff, entry)


def _parse_lengths(tariff: TariffText, passage: Passage, text: Span) -> None:
    """The first included length that was read beyond doubt stands."""
    starts_of_bounds = {bound.start for bound in find_bounds(text.text)}
    for amount in amounts_in(text):
        if amount.unit is not Unit.METRE:
            continue
        lead = words_before(text, amount.start, 4)
        if says(lead, "connection.precision"):
            tariff.ledger.add_amount(Claim(_PRECISION, amount.number, passage.clause, Unit.METRE))
        elif amount.start in starts_of_bounds or says(lead, "connection.covers"):
            earlier = tariff.ledger.figures.get(_INCLUDED_LENGTH.id)
            if not (earlier and earlier.trusted) or earlier.evidence.raw == amount.number.text:
                tariff.ledger.add_amount(Claim(_INCLUDED_LENGTH, amount.number, passage.clause, Unit.METRE))


def _enter_whole_metres(tariff: TariffText, entry: Entry) -> None:
    place = locate(entry.text, "connection.whole_metres") or (0, 0)
    tariff.ledger.add(Claim(_PRECISION, entry.text.cut(*place), entry.passage.clause, Unit.METRE), Decimal(1))


def _parse_shares(tariff: TariffText, entry: Entry) -> None:
    text = entry.text
    if any_says([text, entry.introduction], "connection.real_cost"):
        item = "cost_share"
    elif says(text, "connection.discount"):
        item = "discount"
    else:
        return
    start = 0
    for share in percentages(text.text):
        letters = _CONNECTION_GROUP.findall(text.text, start, share.start) if item == "cost_share" else []
        key = FigureKey(section=Section.CONNECTION, item=item, qualifier=letters[0] if len(letters) == 1 else "")
        number, start = text.cut(share.start, share.end), share.end
        key = numbered(tariff, key, number, each_apart=True)
        claim = Claim(key, number, entry.passage.clause, PERCENT, description=as_description(text))
        tariff.ledger.add(claim, share.value)
