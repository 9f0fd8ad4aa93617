"""The gas's calorific value: nominal and least values, the correction, and the credit for too low a one."""

import re

from extractor.layout.span import Span
from extractor.model import FigureKey, Section, Unit
from extractor.sections.charges.entering import enter_rule, is_stated
from extractor.sections.charges.quality import unit_of
from extractor.sections.common.amounts import Amount, amounts_in
from extractor.sections.common.context import TariffText
from extractor.sections.common.entries import Entry
from extractor.sections.common.ledger import Claim
from extractor.sections.common.nearby import last_words, words_after
from extractor.sections.common.scope import gas_kind_of
from extractor.sections.common.vocabulary import any_says, locate, says

_UNITS = (Unit.MJ_PER_M3, Unit.KWH_PER_M3)
_MAY_HOLD_VALUE = re.compile(r"(?:\bm\S{1,2}|kwh) ?/ ?[mn]")
_NUMBERED_SYMBOL = re.compile(r"[-~][0-9]")
_PHRASE_END = re.compile("[,;] ")
_CREDIT = FigureKey(section=Section.QUALITY, item="calorific_credit")
_UNLESS_CORRECTED = FigureKey(section=Section.QUALITY, item="calorific_credit_unless_corrected")
_FARTHEST_GAS_KIND = 70  # characters after its value


def parse_calorific(tariff: TariffText, entries: list[Entry]) -> None:
    correcting = ""  # the clause that orders the correction
    for entry in entries:
        if any(_MAY_HOLD_VALUE.search(span.folded) for span in (entry.text, *entry.headings)):
            _parse_cells(tariff, entry)
            _parse_values(tariff, entry)
        if says(entry.text, "gas.correction"):
            _parse_correction(tariff, entry)
            correcting = entry.passage.clause.number
    credit = next((entry for entry in entries if _grants_credit(entry)), None)
    if credit:
        enter_rule(tariff, credit.passage, _CREDIT, credit.text, "gas.calorific", _credit_basis(tariff, credit))
        for entry in entries if correcting else ():
            if _withholds_credit(entry, credit, correcting):
                enter_rule(tariff, entry.passage, _UNLESS_CORRECTED, entry.text, "gas.no_credit")


def _parse_cells(tariff: TariffText, entry: Entry) -> None:
    """A row's label or a column's heading says which value a cell holds, and the other for which gas."""
    labels = [cell for cell, _ in entry.cells if not cell.text[0].isdigit()]
    for cell, headings in entry.cells:
        amounts = amounts_in(cell) if cell not in labels else []
        if len(amounts) == 1 and not any_says([*labels, *headings], "gas.wobbe"):
            kind = gas_kind_of([*headings, *labels, *entry.headings[:-1]]) or tariff.only_gas_kind
            lead = Span.join([*labels, *reversed(headings)])
            key = _key(lead, [*labels, *headings, *entry.passage.intro[:1]], kind)
            _enter_value(tariff, entry, key, amounts[0], unit_of(amounts[0], cell, [*labels, *headings], _UNITS))


def _parse_values(tariff: TariffText, entry: Entry) -> None:
    text = entry.text
    amounts = [amount for amount in amounts_in(text) if amount.mention or "," in amount.number.text]
    amounts = [amount for amount in amounts if unit_of(amount, text, entry.headings, _UNITS)]
    kind_follows = bool(amounts) and says(words_after(text, amounts[0].end, 2), "gas.for")
    for index, amount in enumerate(amounts):
        lead = text.cut(amounts[index - 1].end if index else 0, amount.start)
        end = amounts[index + 1].start if index + 1 < len(amounts) else amount.end + _FARTHEST_GAS_KIND
        around = [text.cut(0, amount.start), *entry.headings, *entry.passage.intro[:1]]
        before, after = _own_words(lead, text.cut(amount.end, end), is_first=not index, is_last=amount is amounts[-1])
        kind = gas_kind_of([after, before, *around] if kind_follows else [lead, *around]) or tariff.only_gas_kind
        if not tariff.ledger.is_claimed(amount.number) and not says(lead, "gas.wobbe"):
            _enter_value(tariff, entry, _key(lead, around, kind), amount, unit_of(amount, text, entry.headings, _UNITS))


def _own_words(before: Span, after: Span, *, is_first: bool, is_last: bool) -> tuple[Span, Span]:
    """Between two values, a comma or "and" parts the words of one from those of the other."""
    start = 0 if is_first else _parting(before) or 0
    return before.cut(start), after.cut(0, None if is_last else _parting(after))


def _parting(between: Span) -> int | None:
    places = [locate(between, "gas.next_value"), *(stop.span() for stop in _PHRASE_END.finditer(between.text))]
    return max((place[0] for place in places if place), default=None)


def _enter_value(tariff: TariffText, entry: Entry, key: FigureKey | None, amount: Amount, unit: Unit | None) -> None:
    if key is None or unit is None:
        return
    figures = tariff.ledger.figures
    earlier = figures.get(key.id)
    if earlier is None and not key.gas_kind:  # a row of its own may name no gas again
        earlier = next((figure for figure in figures.values() if figure.label == key.label), None)
    if earlier and earlier.unit is not unit:  # the same value follows in the other unit
        tariff.ledger.dismiss(amount.number)
    else:
        tariff.ledger.add_amount(Claim(key, amount.number, entry.passage.clause, unit))


def _key(lead: Span, around: list[Span], kind: str) -> FigureKey | None:
    if says(last_words(lead, 6), "formula.floor"):
        return FigureKey(section=Section.QUALITY, item="calorific_floor", gas_kind=kind)
    if not any_says(around, "gas.calorific"):
        return None
    if says(lead, "formula.minimum") or any_says(around, "gas.limit"):
        return FigureKey(section=Section.QUALITY, item="calorific_minimum", gas_kind=kind)
    if any_says(around, "gas.nominal"):
        return FigureKey(section=Section.GAS, item="calorific_value", gas_kind=kind)
    return None


def _parse_correction(tariff: TariffText, entry: Entry) -> None:
    place = locate(entry.text, "gas.correction") or (0, 0)
    mentions = tariff.groups.in_text(entry.text)
    # A damaged symbol is known only when it is looked at alone, and its group must not be left out.
    words = (Span.of([token]) for token in entry.text.tokens if _NUMBERED_SYMBOL.search(token.word.text))
    mentions += filter(None, map(tariff.groups.in_cell, words))
    named = (symbol for mention in mentions for symbol in mention.symbols)
    for group in dict.fromkeys(symbol for symbol in named if symbol in tariff.groups.known) or [""]:
        key = FigureKey(section=Section.GAS, item="calorific_correction", group=group)
        tariff.ledger.add(Claim(key, entry.text.cut(*place), entry.passage.clause), "yes")


def _grants_credit(entry: Entry) -> bool:
    text = entry.text
    is_about_it = says(text, "gas.calorific") and says(text, "topic.any_credit") and says(text, "gas.too_low")
    return is_about_it and not says(text, "gas.no_credit")


def _credit_basis(tariff: TariffText, entry: Entry) -> str:
    has_minimum = is_stated(tariff, Section.QUALITY, "calorific_minimum", "calorific_floor")
    is_minimum = has_minimum or says(entry.text, "formula.minimum", "formula.floor")
    return "below_minimum" if is_minimum and not says(entry.text, "gas.below_nominal") else "below_nominal"


def _withholds_credit(entry: Entry, credit: Entry, correcting: str) -> bool:
    """Beside the credit's clause, it cites the correction's, or speaks of a correction."""
    is_beside = entry.passage.clause.parent is credit.passage.clause.parent
    cites = correcting in (word.rstrip(".,") for word in entry.text.text.split())
    return is_beside and (cites or says(entry.text, "gas.corrected"))
