"""The limits of the gas's impurities, and of its dew point."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from extractor import catalogue
from extractor.layout.span import Span
from extractor.model import FigureKey, Section, Sector, Unit
from extractor.polish.measures import CELSIUS, KELVIN, MPA, PERCENT, Measure, find_measures, measure_after, units_named
from extractor.polish.numbers import parse_amount
from extractor.polish.units import find_units
from extractor.sections.common.amounts import Amount, amounts_in
from extractor.sections.common.context import TariffText
from extractor.sections.common.entries import Entry
from extractor.sections.common.ledger import Claim
from extractor.sections.common.nearby import shares_of
from extractor.sections.common.seasons import season_of
from extractor.sections.common.vocabulary import any_says, items_named, locate

_MAY_HOLD_LIMIT = re.compile(r"g ?/ ?n?m|%")
_VALUE_CELL = re.compile(r"(?:[<≤+–−-] ?|[a-z.]{2,5} )?[0-9]")
# The digit of a chemical formula or of `m 3`, and the size of dust.
_NO_LIMIT = re.compile(r"(?<![a-z])(?:h|c?o|n?m) ?([23])(?![0-9,])|([0-9]+) ?[µu]m\b")
_ENDS_IN_LIMIT = re.compile(r"[0-9] ?\S{1,2}g ?/ ?m\S{0,3}$")
_TEMPERATURES = (CELSIUS, KELVIN)
_FARTHEST_LIMIT = 140  # characters after its name


def parse_quality(tariff: TariffText, entries: list[Entry]) -> None:
    for entry in entries:
        if any(_MAY_HOLD_LIMIT.search(span.folded) for span in (entry.text, *entry.headings)):
            _parse_limits(tariff, entry)
        if _is_about_dew_point(entry):
            _parse_dew_point(tariff, entry)


def _impurities(span: Span) -> list[str]:
    return items_named(span, Sector.GAS, Section.QUALITY)


def _parse_limits(tariff: TariffText, entry: Entry) -> None:
    named = _impurities(entry.text)
    values = _value_cells(entry)
    for cell, headings in values:
        if len(above := _impurities(Span.join(headings))) == 1:
            _enter_limit(tariff, entry, above[0], cell, [Span.join(headings), entry.text])
    if len(named) == 1 and values:
        # Beside the limit may stand a typical value.
        limits = [(cell, headings) for cell, headings in values if any_says(headings[:1], "gas.highest")]
        cell, headings = (limits or values)[0]
        others = [span for span, _ in entry.cells]
        _enter_limit(tariff, entry, named[0], cell, [*reversed(others), *headings, *entry.headings])
        tariff.ledger.dismiss(Span.join(other for other, _ in values if other.text == cell.text))  # for another gas
    else:
        for item, words, is_before in _words_of_each(entry.text, named):
            _enter_limit(tariff, entry, item, words, [words, *entry.headings], last=is_before)


def _value_cells(entry: Entry) -> list[tuple[Span, list[Span]]]:
    return [(cell, headings) for cell, headings in entry.cells if _is_value(cell)]


def _is_value(cell: Span) -> bool:
    return bool(_VALUE_CELL.match(cell.text)) and not _impurities(cell) and not season_of(cell)


def _words_of_each(text: Span, named: list[str]) -> Iterator[tuple[str, Span, bool]]:
    """Each impurity with the words that hold its limit, and whether those stand before its name."""
    places = sorted((place, item) for item in named if (place := locate(text, f"gas.quality.says.{item}")))
    if not places:
        return
    limit_first = _puts_limit_first(text.cut(0, places[0][0][0]), text.cut(places[-1][0][1]))
    shares = shares_of(text, [place for place, _ in places], lambda _: limit_first)
    for (_, item), words in zip(places, shares, strict=True):
        yield item, words if limit_first else words.cut(0, _FARTHEST_LIMIT), limit_first


def _puts_limit_first(before_names: Span, after_names: Span) -> bool:
    """A limit before the first name may also belong to a name that could not be read."""
    limits = [amount for amount in amounts_in(before_names) if amount.unit in (Unit.MG_PER_M3, Unit.UG_PER_M3)]
    if not limits:
        return False
    is_parted = any(mark in before_names.text[limits[-1].end :] for mark in ",;")
    return not (is_parted and _ENDS_IN_LIMIT.search(after_names.folded))


def _enter_limit(
    tariff: TariffText, entry: Entry, item: str, words: Span, near: Sequence[Span], *, last: bool = False
) -> None:
    allowed = catalogued.units if (catalogued := catalogue.find(Section.QUALITY, item, Sector.GAS)) else ()
    no_limits = {match.start(match.lastindex or 0) for match in _NO_LIMIT.finditer(words.folded)}
    amounts = [amount for amount in amounts_in(words) if amount.start not in no_limits]
    # A lone digit right after the name may be a footnote's mark.
    amounts.sort(key=lambda amount: len(amount.number.text) == 1 and amount.start == 0)
    for amount in reversed(amounts) if last else amounts:
        if unit := unit_of(amount, words, near, allowed):
            # Coke-oven gas is allowed far more than natural gas, whose kinds share their limits.
            gas_kind = "coke-oven" if tariff.only_gas_kind == "coke-oven" else ""
            key = FigureKey(section=Section.QUALITY, item=item, gas_kind=gas_kind)
            number = amount.number.cut(0, len(amount.number.text.removesuffix(unit)))
            tariff.ledger.add_amount(Claim(key, number, entry.passage.clause, unit))
            return


def unit_of(amount: Amount, text: Span, near: Sequence[Span], allowed: Sequence[str]) -> Unit | None:
    """Its own, or the only allowed one in the nearest text that has any."""
    if amount.number.text.endswith(PERCENT):  # such a sign may also be a damaged digit
        return PERCENT if PERCENT in allowed else unit_of(replace(amount, number=Span()), text, near, allowed)
    if own := amount.mention or measure_after(text.folded, amount.end):
        return own.unit if own.unit in allowed else None
    for span in near:
        units = [*(mention.unit for mention in find_units(span.text)), *units_named(span.text)]
        if fitting := {unit for unit in units if unit in allowed}:
            return fitting.pop() if len(fitting) == 1 else None
    return None


def _is_about_dew_point(entry: Entry) -> bool:
    above = [entry.parent, *entry.headings, *entry.passage.intro[:1]] if entry.cells else [entry.introduction]
    return any_says([entry.text, *above], "gas.dew_point") and not _impurities(entry.text)


def _parse_dew_point(tariff: TariffText, entry: Entry) -> None:
    text = entry.text
    measures = list(find_measures(text.text))
    # The same limit may follow in kelvin.
    unit = next((unit for unit in _TEMPERATURES if any(found.unit is unit for found in measures)), None)
    limits = [found for found in measures if unit and found.unit is unit]
    shares = shares_of(text, [(found.start, found.after) for found in limits], season_of)
    for found, words in zip(limits, shares, strict=True):
        _enter_dew_point(tariff, entry, text, found, [words])
    for cell, headings in [] if limits else _value_cells(entry):
        named = [unit for span in (*(span for span, _ in entry.cells), *headings) for unit in units_named(span.text)]
        unit = next((unit for unit in named if unit in _TEMPERATURES), None)
        if unit and len(found_in_cell := list(find_measures(cell.text))) == 1:
            limits.append(replace(found_in_cell[0], unit=unit))
            _enter_dew_point(tariff, entry, cell, limits[-1], [*headings, text])
    for found in measures if limits else ():
        if found.unit in (*_TEMPERATURES, MPA):  # the pressure at which it is measured
            tariff.ledger.dismiss(text.cut(found.start, found.end))


def _enter_dew_point(tariff: TariffText, entry: Entry, text: Span, found: Measure, near: list[Span]) -> None:
    season = next(filter(None, map(season_of, near)), "")
    key = FigureKey(section=Section.QUALITY, item="dew_point", qualifier=season)
    value = parse_amount(text.text[found.start : found.end])
    is_negative = found.sign_start is not None and found.unit is CELSIUS
    has_dash = text.folded[: found.start].endswith("- ") and found.unit is CELSIUS
    number = text.cut(found.sign_start if is_negative and found.sign_start is not None else found.start, found.end)
    doubt = "the dash before it may be a minus" if has_dash else ""
    claim = Claim(key, number, entry.passage.clause, found.unit or Unit.NONE, doubt=doubt)
    tariff.ledger.add(claim, -value if value and is_negative else value)
