"""The coefficients of short-term, interruptible and other special services."""

import re
from collections.abc import Sequence
from itertools import product

from extractor import catalogue
from extractor.layout.document import Table
from extractor.layout.span import Span
from extractor.model import FigureKey, Section, Sector, Unit
from extractor.polish.bounds import find_bounds
from extractor.polish.measures import DAY, HOUR, PERCENT, Measure, find_measures
from extractor.polish.units import find_units, unit_after
from extractor.sections.charges.entering import as_description, numbered, qualifier_of
from extractor.sections.common.context import TariffText
from extractor.sections.common.entries import Entry
from extractor.sections.common.ledger import Claim
from extractor.sections.common.nearby import shares_of
from extractor.sections.common.passages import Passage, Spot, spots_of
from extractor.sections.common.seasons import MONTHS, months_in, roman_month
from extractor.sections.common.vocabulary import any_says, earliest_in, items_named, named_in, says

_COEFFICIENT = re.compile(r"[0-9]{1,2},[0-9]{1,4}")
_NUMBER_CELL = re.compile(r"([0-9]{1,3}(?:,[0-9]{1,4})?) ?(%)?")
_PRODUCTS = "qualifier.product"
_UNITS = {"interruptible_days": DAY, "interruptible_notice": HOUR}


def parse_coefficients(tariff: TariffText, entries: list[Entry]) -> None:
    for passage in tariff.passages:
        table = passage.block
        if not isinstance(table, Table) or any(mention.is_money for mention in find_units(table.heading.text)):
            continue
        if service := _service(passage, table.heading):
            for spot in spots_of(table):
                _parse_cell(tariff, passage, service, spot)
    for entry in entries:
        is_worded = not entry.cells and any_says([entry.text, entry.introduction], "coefficient.factor")
        if is_worded and (service := _service(entry.passage, entry.text)):
            _parse_sentence(tariff, entry, service)


def _service(passage: Passage, text: Span) -> str | None:
    """By the nearest words that name one alone."""
    clause = passage.clause
    titles = (level.title for level in (clause, *clause.ancestors()) if level.parent)
    named = (named_in(span, "special_service") for span in (text, *passage.intro[:2], *titles))
    return next((services[0] for services in named if len(services) == 1), None)


def _parse_cell(tariff: TariffText, passage: Passage, service: str, spot: Spot) -> None:
    match = _NUMBER_CELL.fullmatch(spot.cell.span.text)
    if match is None or not spot.column:
        return
    number, label = spot.cell.span.cut(*match.span(1)), spot.row.cells[0].merged().span
    near = [*spot.near, *spot.row.bands]
    if service == "interruptible" and (limits := named_in(Span.join(spot.headings), "interruption")):
        level = label.text.split()[0] if label.text[:1].isdigit() else str(spot.number)
        key = FigureKey(section=Section.COEFFICIENT, item=limits[0], qualifier=level)
        tariff.ledger.dismiss(label)
        tariff.ledger.add_amount(Claim(key, number, passage.clause, _UNITS[limits[0]], description=label.text))
    elif any_says([*near, *passage.intro[:2]], "coefficient.factor"):
        is_percent = bool(match[2]) or any("%" in span.text for span in spot.headings)
        qualifiers = _cell_qualifiers(tariff, passage, near) if service == "short_term" else [""]
        tariff.ledger.dismiss(Span.join(span for span in near if months_in(span) or _days_band([span])))
        for qualifier in qualifiers:
            _enter(tariff, passage, _item(service, near, is_percent), qualifier, number, is_percent, spot.near)


def _cell_qualifiers(tariff: TariffText, passage: Passage, near: Sequence[Span]) -> list[str]:
    term = _days_band(near) or _product([*near, *passage.intro[:1]])
    by_month = says(passage.own_text, "coefficient.month")
    in_numerals = [month for span in near if by_month and (month := roman_month(span.text))]
    months = next(filter(None, map(months_in, near)), in_numerals[:1] or [""])
    return [qualifier_of(term, month, _storage_rate(tariff.legend.explain(near))) for month in months]


def _storage_rate(near: Sequence[Span]) -> str:
    """Each rate of storage has coefficients of its own."""
    storage = {item.name for item in catalogue.items(Section.RATE, Sector.GAS) if item.service == "storage"}
    named = (storage.intersection(items_named(span, Sector.GAS, Section.RATE)) for span in near)
    return next((rates.pop() for rates in named if len(rates) == 1), "")


def _days_band(near: Sequence[Span]) -> str:
    for span in near:
        if not months_in(span) and any(bound.unit is DAY for bound in find_bounds(span.text)):
            uppers = [span.text[bound.start : bound.end] for bound in find_bounds(span.text) if bound.upper]
            return f"{uppers[-1]}d" if uppers else "inf"
    return ""


def _product(spans: Sequence[Span]) -> str:
    return next((named[0] for span in spans if len(named := named_in(span, _PRODUCTS)) == 1), "")


def _parse_sentence(tariff: TariffText, entry: Entry, service: str) -> None:
    text = entry.text
    factors = [found for found in find_measures(text.text) if _is_factor(text, found)]
    places = [(found.start, found.after) for found in factors]
    terms = shares_of(text, places, lambda lead: len(factors) == 1 or _product_before(lead))
    seasons = shares_of(text, places, months_in)
    named_months: list[str] = []
    for found, term, season in zip(factors, terms, seasons, strict=True):
        number, is_percent = text.cut(found.start, found.end), found.unit is PERCENT
        months = months_in(season)
        if not months and named_months and says(season, "coefficient.other_months"):
            months = [month for month in MONTHS if month not in named_months]
        named_months += months
        products = [earliest_in(term, _PRODUCTS) or _product([text, entry.introduction])]
        qualifiers = [qualifier_of(*parts) for parts in product(products, months or [""])]
        for qualifier in qualifiers if service == "short_term" else [""]:
            _enter(tariff, entry.passage, _item(service, [text], is_percent), qualifier, number, is_percent, [text])


def _product_before(lead: Span) -> bool:
    """In "for a week it is 7/30 of the monthly charge times 2,0", a second product is only what is multiplied."""
    named = named_in(lead, _PRODUCTS)
    return len(named) == 1 or (len(named) == 2 and says(lead, "coefficient.of_monthly_charge"))


def _is_factor(text: Span, found: Measure) -> bool:
    if found.unit is PERCENT:
        return "=" not in text.text and not text.folded[found.after :].startswith(" -")
    is_bare = found.unit is None and unit_after(text.folded, found.end) is None
    return is_bare and bool(_COEFFICIENT.fullmatch(text.text[found.start : found.end]))


def _item(service: str, near: Sequence[Span], is_percent: bool) -> str:
    if service != "interruptible":
        return "other" if is_percent else service
    if is_percent and any_says(near, "coefficient.discount"):
        return "interruptible_discount"
    return "interruptible_minimum" if not is_percent and any_says(near, "coefficient.least") else "other"


def _enter(
    tariff: TariffText,
    passage: Passage,
    item: str,
    qualifier: str,
    number: Span,
    is_percent: bool,
    near: Sequence[Span],
) -> None:
    key = FigureKey(section=Section.COEFFICIENT, item=item, qualifier=qualifier if item == "short_term" else "")
    unit = PERCENT if is_percent else Unit.NONE
    claim = Claim(numbered(tariff, key, number), number, passage.clause, unit, description=as_description(*near))
    tariff.ledger.add_amount(claim)
