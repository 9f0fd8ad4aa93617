"""Entering what all the parsers of charges have in common: rules, and items that have several amounts."""

import re

from extractor.layout.span import Span
from extractor.model import FigureKey, Section, value_text
from extractor.polish.bounds import find_bounds
from extractor.polish.numbers import looks_numeric, parse_amount
from extractor.sections.common.context import TariffText
from extractor.sections.common.ledger import Claim
from extractor.sections.common.passages import Passage
from extractor.sections.common.vocabulary import locate

_DOT_LEADER = re.compile(r" ?(?:[._…] ?){3,}(?:[0-9]\S*$)?")  # with the amount that is glued to it
_THOUSANDS_POINT = re.compile(r"\.(?=[0-9]{3})")


def enter_rule(
    tariff: TariffText, passage: Passage, key: FigureKey, text: Span, concept: str, value: str = "yes"
) -> bool:
    """If the text speaks of the concept, its words are the evidence of the rule. The first statement stands."""
    place = locate(text, concept)
    if place and key.id not in tariff.ledger.figures:
        tariff.ledger.add(Claim(key, text.cut(*place), passage.clause), value)
    return place is not None


def qualifier_of(*parts: str) -> str:
    return "+".join(filter(None, parts))


def band_qualifier(label: Span) -> str:
    """The band's upper end, or `inf`."""
    uppers = [label.text[bound.start : bound.end] for bound in find_bounds(label.text) if bound.upper]
    if not uppers and looks_numeric(label.text):
        uppers = [label.text]
    return value_text(parse_amount(_THOUSANDS_POINT.sub("", uppers[-1]))) if uppers else "inf"


def numbered(tariff: TariffText, key: FigureKey, number: Span, *, each_apart: bool = False) -> FigureKey:
    """A second, different amount for one item is numbered. So is each `other`, since no two are one thing."""
    taken = tariff.charges.setdefault(key.label, {})
    amount = number if each_apart or key.item == "other" else parse_amount(number.text)
    ordinal = taken.setdefault(amount, str(len(taken) + 1) if taken else "")
    return key.model_copy(update={"qualifier": qualifier_of(key.qualifier, ordinal)})


def is_stated(tariff: TariffText, section: Section, *items: str) -> bool:
    return any(figure.section is section and figure.item in items for figure in tariff.ledger.figures.values())


def as_description(*spans: Span) -> str:
    return _DOT_LEADER.sub(" ", " ".join(span.text for span in spans)).strip(" ,–-:|")
