"""The gas itself: nominal calorific values, the calorific correction, and quality limits."""

import re

from extractor.layout.span import Span
from extractor.model import FigureKey, Section, Unit
from extractor.polish.units import find_units
from extractor.sections.amounts import Amount, amounts_in
from extractor.sections.entries import Entry
from extractor.sections.ledger import Claim
from extractor.sections.scope import gas_kind_of
from extractor.sections.tariff import Tariff
from extractor.sections.vocabulary import any_says, locate, named_in, says

_CONCENTRATIONS = (Unit.MG_PER_M3, Unit.UG_PER_M3)
_CALORIFIC = (Unit.MJ_PER_M3, Unit.KWH_PER_M3)


def parse_gas(tariff: Tariff, entries: list[Entry]) -> None:
    for entry in entries:
        text = entry.text
        around = " ".join(span.folded for span in (text, *entry.headings))
        if re.search(r"g ?/ ?n?m", around):
            _parse_limits(tariff, entry)
        if re.search(r"(?:\bm\S{1,2}|kwh) ?/ ?[mn]", around):
            _parse_calorific_values(tariff, entry)
        if "kor" in text.folded and says(text, "gas.correction"):
            _parse_correction(tariff, entry)


def _unit_of(amount: Amount, spans: list[Span], allowed: tuple[Unit, ...]) -> Unit | None:
    if amount.mention:
        return amount.unit if amount.unit in allowed else None
    for span in spans:
        if units := {mention.unit for mention in find_units(span.text) if mention.unit in allowed}:
            return units.pop() if len(units) == 1 else None
    return None


def _parse_limits(tariff: Tariff, entry: Entry) -> None:
    text = entry.text
    places = sorted((place, item) for item in named_in(text, "quality") if (place := locate(text, f"quality.{item}")))
    for index, ((_, end), item) in enumerate(places):
        part = text.cut(end, places[index + 1][0][0] if index + 1 < len(places) else end + 140)
        for amount in amounts_in(part):
            stray_cube = amount.number.text == "3" and part.folded[: amount.start].rstrip().endswith("m")
            if not stray_cube and (unit := _unit_of(amount, [part, *entry.headings], _CONCENTRATIONS)):
                key = FigureKey(section=Section.QUALITY, item=item)
                tariff.ledger.add_amount(Claim(key, amount.number, entry.passage.clause, unit))
                break


def _parse_calorific_values(tariff: Tariff, entry: Entry) -> None:
    text, start = entry.text, 0
    amounts = [
        amount
        for amount in amounts_in(text)
        if _unit_of(amount, entry.headings, _CALORIFIC) and ("," in amount.number.text or amount.mention)
    ]
    for amount in amounts:
        lead, start = text.cut(start, amount.start), amount.end
        around = [text.cut(0, amount.start), *entry.headings, *entry.passage.intro[:1]]
        unit = _unit_of(amount, entry.headings, _CALORIFIC) or Unit.NONE
        if says(lead, "formula.floor", "formula.minimum"):
            item = (
                "calorific_floor"
                if says(lead.cut(max(0, len(lead.text) - 40)), "formula.floor")
                else "calorific_minimum"
            )
            key = FigureKey(section=Section.QUALITY, item=item)
        elif (
            any_says(around, "gas.calorific") and any_says(around, "gas.nominal") and not any_says(around, "gas.limit")
        ):
            trailing = (
                text.cut(amount.end, amount.end + 60)
                if re.match(r" (?:- )?dla ", text.folded[amount.end :])
                else Span()
            )
            kind = gas_kind_of([trailing, lead, *around]) or tariff.only_gas_kind
            key = FigureKey(section=Section.GAS, item="calorific_value", gas_kind=kind)
        else:
            continue
        earlier = tariff.ledger.figures.get(key.id)
        if earlier is None or earlier.unit is unit:  # the same value may follow in the other unit
            tariff.ledger.add_amount(Claim(key, amount.number, entry.passage.clause, unit))


def _parse_correction(tariff: Tariff, entry: Entry) -> None:
    place = locate(entry.text, "gas.correction") or (0, 0)
    named = [symbol for mention in tariff.groups.in_text(entry.text) for symbol in mention.symbols]
    # OCR's `S$-3` and `$-4` are no symbols to the eye of a sentence, and must not be left out.
    damaged = [token for token in entry.text.tokens if re.search(r"[-~][0-9]", token.word.text)]
    named += [s for token in damaged if (found := tariff.groups.in_cell(Span.of([token]))) for s in found.symbols]
    for group in dict.fromkeys(symbol for symbol in named if symbol in tariff.groups.known) or [""]:
        key = FigureKey(section=Section.GAS, item="calorific_correction", group=group)
        tariff.ledger.add(Claim(key, entry.text.cut(*place), entry.passage.clause), "yes")
