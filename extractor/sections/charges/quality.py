"""The gas itself: nominal calorific values, the calorific correction, and quality limits."""

import re

from extractor.layout.span import Span
from extractor.model import FigureKey, Section, Unit
from extractor.polish.units import find_units
from extractor.sections.common.amounts import Amount, amounts_in
from extractor.sections.common.context import Tariff
from extractor.sections.common.entries import Entry
from extractor.sections.common.ledger import Claim
from extractor.sections.common.scope import gas_kind_of
from extractor.sections.common.vocabulary import any_says, locate, named_in, says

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
        if re.search("kor|nominaln", text.folded) and says(text, "gas.correction"):
            _parse_correction(tariff, entry)


def _unit_of(amount: Amount, spans: list[Span], allowed: tuple[Unit, ...]) -> Unit | None:
    if amount.mention:
        return amount.unit if amount.unit in allowed else None
    for span in spans:
        if units := {mention.unit for mention in find_units(span.text) if mention.unit in allowed}:
            return units.pop() if len(units) == 1 else None
    return None


def _parse_limits(tariff: Tariff, entry: Entry) -> None:
    across = [
        (cell, Span.join(headings))
        for cell, headings in entry.cells
        if len(named_in(Span.join(headings), "quality")) == 1
    ]
    for cell, heading in across:
        _enter_limit(tariff, entry, named_in(heading, "quality")[0], amounts_in(cell), [heading, entry.text])
    text = entry.text
    limits = [(cell, headings) for cell, headings in entry.cells if any_says(headings[:1], "gas.highest")]
    if len(limits) == 1 and len(items := named_in(text, "quality")) == 1:  # beside it may stand a typical value
        _enter_limit(tariff, entry, items[0], amounts_in(limits[0][0]), [text, *limits[0][1], *entry.headings])
        return
    names = sorted((place, item) for item in named_in(text, "quality") if (place := locate(text, f"quality.{item}")))
    amount_first = names and _puts_amount_first(text.cut(0, names[0][0][0]), text.cut(names[-1][0][1]))
    for index, ((start, end), item) in enumerate(names):
        if amount_first:
            part = text.cut(names[index - 1][0][1] if index else 0, start)
        else:
            part = text.cut(end, names[index + 1][0][0] if index + 1 < len(names) else end + 140)
        amounts = [a for a in amounts_in(part) if a.number.text != "3" or "m" not in part.folded[a.start - 3 : a.start]]
        amounts = [
            a for a in amounts if not re.fullmatch(r".?h ?2 ?s.?.?", part.folded[max(0, a.start - 2) : a.end + 2])
        ]
        # A footnote mark after the name may have been read as a digit.
        amounts.sort(key=lambda amount: len(amount.number.text) == 1 and amount.start == 0)
        _enter_limit(tariff, entry, item, amounts[::-1] if amount_first else amounts, [part, *entry.headings])


def _puts_amount_first(before_names: Span, after_names: Span) -> bool:
    """An amount before the first name may also belong to a name that OCR garbled."""
    limits = [amount for amount in amounts_in(before_names) if amount.unit in _CONCENTRATIONS]
    ends_in_limit = re.search(r"[0-9] ?\S{1,2}g ?/ ?m\S{0,3}$", after_names.folded)
    return bool(limits) and not (ends_in_limit and re.search("[,;]", before_names.text[limits[-1].end :]))


def _enter_limit(tariff: Tariff, entry: Entry, item: str, amounts: list[Amount], near: list[Span]) -> None:
    for amount in amounts:
        if unit := _unit_of(amount, near, _CONCENTRATIONS):
            key = FigureKey(section=Section.QUALITY, item=item)
            tariff.ledger.add_amount(Claim(key, amount.number, entry.passage.clause, unit))
            return


def _parse_calorific_values(tariff: Tariff, entry: Entry) -> None:
    text = entry.text
    amounts = [
        a for a in amounts_in(text) if _unit_of(a, entry.headings, _CALORIFIC) and ("," in a.number.text or a.mention)
    ]
    kind_follows = bool(amounts) and bool(re.match(r"\W{1,4}dla ", text.folded[amounts[0].end :]))
    for index, amount in enumerate(amounts):
        lead = text.cut(amounts[index - 1].end if index else 0, amount.start)
        trail = text.cut(amount.end, amounts[index + 1].start if index + 1 < len(amounts) else amount.end + 70)
        around = [text.cut(0, amount.start), *entry.headings, *entry.passage.intro[:1]]
        kind = gas_kind_of([trail if kind_follows else lead, *around]) or tariff.only_gas_kind
        if not (key := _calorific_key(lead, around, kind)):
            continue
        unit = _unit_of(amount, entry.headings, _CALORIFIC) or Unit.NONE
        earlier = tariff.ledger.figures.get(key.id)
        if earlier is None or earlier.unit is unit:  # the same value may follow in the other unit
            tariff.ledger.add_amount(Claim(key, amount.number, entry.passage.clause, unit))


def _calorific_key(lead: Span, around: list[Span], kind: str) -> FigureKey | None:
    if says(lead.cut(max(0, len(lead.text) - 40)), "formula.floor"):
        return FigureKey(section=Section.QUALITY, item="calorific_floor", gas_kind=kind)
    if not any_says(around, "gas.calorific"):
        return None
    if says(lead, "formula.minimum") or any_says(around, "gas.limit"):
        return FigureKey(section=Section.QUALITY, item="calorific_minimum", gas_kind=kind)
    return (
        FigureKey(section=Section.GAS, item="calorific_value", gas_kind=kind)
        if any_says(around, "gas.nominal")
        else None
    )


def _parse_correction(tariff: Tariff, entry: Entry) -> None:
    place = locate(entry.text, "gas.correction") or (0, 0)
    named = [symbol for mention in tariff.groups.in_text(entry.text) for symbol in mention.symbols]
    # OCR's `S$-3` and `$-4` are no symbols to the eye of a sentence, and must not be left out.
    damaged = [token for token in entry.text.tokens if re.search(r"[-~][0-9]", token.word.text)]
    named += [s for token in damaged if (found := tariff.groups.in_cell(Span.of([token]))) for s in found.symbols]
    for group in dict.fromkeys(symbol for symbol in named if symbol in tariff.groups.known) or [""]:
        key = FigureKey(section=Section.GAS, item="calorific_correction", group=group)
        tariff.ledger.add(Claim(key, entry.text.cut(*place), entry.passage.clause), "yes")
