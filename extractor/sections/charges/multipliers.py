"""The factors in penalties and credits, and what each of them multiplies."""

from collections.abc import Iterator
from itertools import takewhile

from extractor.layout.span import Span
from extractor.model import FigureKey, Section, Sector
from extractor.polish.multiples import Multiple, formula_factor, multiples_in_words
from extractor.sections.charges.entering import enter_rule
from extractor.sections.common.context import TariffText
from extractor.sections.common.entries import Entry
from extractor.sections.common.ledger import Claim
from extractor.sections.common.nearby import words_after, words_before
from extractor.sections.common.vocabulary import any_says, named_in, says

_OVERRUN = FigureKey(section=Section.OVERRUN, item="multiplier")
_RESTRICTION = FigureKey(section=Section.OVERRUN, item="restriction_multiplier")
_RESTRICTION_GAS = FigureKey(section=Section.OVERRUN, item="restriction_gas_multiplier")
_ILLEGAL_USE = FigureKey(section=Section.ILLEGAL_USE, item="multiplier")
_TAMPERING = FigureKey(section=Section.ILLEGAL_USE, item="tampering_multiplier")
_COVERS_TAMPERING = FigureKey(section=Section.ILLEGAL_USE, item="covers_tampering")
# For a multiplier: the rule that says what it multiplies, and the table of wording that has the rule's values.
_RULES = {
    _OVERRUN: (FigureKey(section=Section.OVERRUN, item="hours"), "counted_hours"),
    _RESTRICTION: (FigureKey(section=Section.OVERRUN, item="restriction_hours"), "counted_hours"),
    _ILLEGAL_USE: (FigureKey(section=Section.ILLEGAL_USE, item="multiplied"), "multiplied"),
}
_LONGEST_LEGEND = 12  # entries


def parse_multipliers(tariff: TariffText, entries: list[Entry]) -> None:
    first_stated: dict[FigureKey, int] = {}
    for index, entry in enumerate(entries):
        for key, multiple in _multiples(tariff, entry):
            if tariff.sector is Sector.GAS or key in (_ILLEGAL_USE, _TAMPERING):
                number = entry.text.cut(multiple.start, multiple.end)
                tariff.ledger.add(Claim(key, number, entry.passage.clause), multiple.value)
                first_stated.setdefault(key, index)
    if tariff.sector is not Sector.GAS:
        return
    for key, index in first_stated.items():
        if key in _RULES:
            _enter_what_is_multiplied(tariff, key, entries[index : index + _LONGEST_LEGEND])
    if _ILLEGAL_USE in first_stated and _TAMPERING not in first_stated:
        _enter_tampering_cover(tariff, entries[first_stated[_ILLEGAL_USE]])


def _multiples(tariff: TariffText, entry: Entry) -> Iterator[tuple[FigureKey, Multiple]]:
    """An entry's first multiple in words, one of the gas taken that may follow it, and the factor of its formula."""
    text = entry.text
    in_words = list(multiples_in_words(text.text))
    if in_words and (key := _key_of_words(tariff, entry)):
        of_gas = [found for found in in_words if says(words_after(text, found.end, 6), "formula.variable_rate")]
        of_gas = of_gas if key == _RESTRICTION else []
        yield from ((_RESTRICTION_GAS, found) for found in of_gas[:1])
        yield from [(key, found) for found in in_words if found not in of_gas][:1]
    factor = formula_factor(text.text)
    if factor and (key := _key_of_formula(entry, factor)):
        yield key, factor


def _key_of_words(tariff: TariffText, entry: Entry) -> FigureKey | None:
    intro = entry.passage.intro
    if says(entry.text, "formula.restriction"):
        return _RESTRICTION
    if says(entry.text, "formula.overrun") and says(entry.text, "formula.contracted"):
        return _OVERRUN
    if entry.topic == "illegal_use":
        is_second = _ILLEGAL_USE.id in tariff.ledger.figures
        return _TAMPERING if is_second and any_says([entry.text, *intro[:1]], "formula.tampering") else _ILLEGAL_USE
    return _penalty([*intro[:3], entry.text])


def _penalty(around: list[Span]) -> FigureKey | None:
    if any_says(around, "formula.restriction"):
        return _RESTRICTION
    return _OVERRUN if any_says(around, "formula.overrun") else None


def _key_of_formula(entry: Entry, factor: Multiple) -> FigureKey | None:
    if entry.topic == "illegal_use":
        return _ILLEGAL_USE
    text = entry.text
    result = words_before(text, max(0, text.text.rfind("=", 0, factor.start)), 2)
    around = [result, text.cut(0, max(0, text.text.find("="))), *entry.passage.intro[:1]]
    if entry.topic not in ("quality", "credit") and not any_says(around, "topic.any_credit"):
        return _penalty(around)
    kinds = (kind for span in around for kind in ("dew_point", "calorific") if says(span, f"formula.{kind}"))
    kind = next(kinds, None)
    return FigureKey(section=Section.QUALITY, item=f"{kind}_multiplier" if kind else "multiplier")


def _enter_what_is_multiplied(tariff: TariffText, multiplier: FigureKey, entries: list[Entry]) -> None:
    """The multiplier's sentence says it, or the legend of its formula."""
    key, table = _RULES[multiplier]
    clause = entries[0].passage.clause
    for entry in takewhile(lambda entry: clause in (entry.passage.clause, entry.passage.clause.parent), entries):
        if named := named_in(entry.text, table):
            enter_rule(tariff, entry.passage, key, entry.text, f"{table}.{named[0]}", named[0])
            return


def _enter_tampering_cover(tariff: TariffText, entry: Entry) -> None:
    """In law, illegal use includes tampering. So a lone multiplier covers it, unless its clause says otherwise."""
    texts = [entry.text, *entry.passage.intro[:1]]
    if any_says(texts, "formula.without_contract") and not any_says(texts, "formula.bypass"):
        return
    for text in (*texts, *(clause.title for clause in entry.passage.clause.ancestors())):
        if enter_rule(tariff, entry.passage, _COVERS_TAMPERING, text, "formula.illegal_use"):
            return
