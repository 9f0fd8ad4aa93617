"""The factors in penalties and credits, in words (`trzykrotnej`) or in formulas (`= 3 × Q`)."""

import re
from decimal import Decimal

from extractor.layout.span import Span
from extractor.model import FigureKey, Section
from extractor.polish.numbers import parse_amount
from extractor.sections.entries import Entry
from extractor.sections.ledger import Claim
from extractor.sections.tariff import Tariff
from extractor.sections.vocabulary import any_says, says

_NUMERALS = {"dwu": 2, "trzy": 3, "cztero": 4, "pi.cio": 5, "sze.cio": 6, "dziesi.cio": 10}
_TIMES = re.compile(rf"\b(?:([0-9]{{1,2}}) ?[-~]? ?|({'|'.join(_NUMERALS)})-? ?)krotn")
_SIGN = r" ?[*·×x•∙⋅#»] ?"
_FACTOR = r"([0-9]{1,2}(?:,[0-9]{1,2})?)"
_FORMULA = re.compile(rf"= ?(?:[a-z]\w{{0,6}}{_SIGN}){{0,3}}?{_FACTOR}(?={_SIGN}\(?[a-z0-9(]| ?[*·×] |[ .,]*$| gdzie)")
_APART = re.compile(rf"(?<![\w,.]){_FACTOR}{_SIGN}[qc]\w{{1,5}}{_SIGN}[qc]")


def parse_multipliers(tariff: Tariff, entries: list[Entry]) -> None:
    for entry in entries:
        folded = entry.text.folded
        for match in _TIMES.finditer(folded):
            if key := _key_of_times(tariff, entry):
                _enter(tariff, entry, key, entry.text.cut(*match.span(match.lastindex or 0)), _times(match))
                break
        formula = _FORMULA.search(folded) or _APART.search(folded)
        if formula and (key := _key_of_formula(entry, entry.text.cut(max(0, formula.start() - 12), formula.start()))):
            _enter(tariff, entry, key, entry.text.cut(*formula.span(1)), parse_amount(formula[1]))


def _times(match: re.Match[str]) -> Decimal:
    return Decimal(match[1] or next(number for name, number in _NUMERALS.items() if re.fullmatch(name, match[2])))


def _enter(tariff: Tariff, entry: Entry, key: FigureKey, span: Span, value: Decimal | None) -> None:
    tariff.ledger.add(Claim(key, span, entry.passage.clause), value)


def _key_of_times(tariff: Tariff, entry: Entry) -> FigureKey | None:
    around = [entry.text, *entry.passage.intro[:1]]
    if entry.passage.topic == "illegal_use" or says(entry.text, "topic.illegal_use"):
        tampering = any_says(around, "formula.tampering") and "illegal_use/multiplier" in tariff.ledger.figures
        return FigureKey(section=Section.ILLEGAL_USE, item="tampering_multiplier" if tampering else "multiplier")
    for span in around:
        if says(span, "formula.restriction"):
            return FigureKey(section=Section.OVERRUN, item="restriction_multiplier")
        if says(span, "formula.overrun"):
            return FigureKey(section=Section.OVERRUN, item="multiplier")
    return None


def _key_of_formula(entry: Entry, result: Span) -> FigureKey | None:
    passage = entry.passage
    if passage.topic == "illegal_use":
        return FigureKey(section=Section.ILLEGAL_USE, item="multiplier")
    around = [result, entry.text.cut(0, entry.text.text.find("=")), *passage.intro[:1]]
    if any_says(around, "formula.overrun", "formula.restriction"):
        return FigureKey(
            section=Section.OVERRUN,
            item="restriction_multiplier" if any_says(around, "formula.restriction") else "multiplier",
        )
    if passage.topic not in ("quality", "credit"):
        return None
    for span in around:
        if says(span, "formula.dew_point"):
            return FigureKey(section=Section.QUALITY, item="dew_point_multiplier")
        if says(span, "formula.calorific"):
            return FigureKey(section=Section.QUALITY, item="calorific_multiplier")
    return FigureKey(section=Section.QUALITY, item="multiplier")
