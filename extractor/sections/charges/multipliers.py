"""The factors in penalties and credits, in words (`trzykrotnej`) or in formulas (`= 3 × Q`)."""

import re
from decimal import Decimal

from extractor.layout.span import Span
from extractor.model import FigureKey, Section
from extractor.polish.numbers import parse_amount
from extractor.sections.common.context import Tariff
from extractor.sections.common.entries import Entry
from extractor.sections.common.ledger import Claim
from extractor.sections.common.vocabulary import any_says, says

_NUMERALS = {"dwu": 2, "trzy": 3, "cztero": 4, "pi.cio": 5, "sze.cio": 6, "dziesi.cio": 10}
_TIMES = re.compile(
    rf"\b(?:([0-9]{{1,2}}) ?[-~]? ?|({'|'.join(_NUMERALS)})-? ?)krotn|mno[zż]\w+ przez ([0-9]{{1,2}})\b"
)
_SIGN = r"(?: ?[*·×•∙⋅#»«'] ?| x ?|(?<=[0-9])x(?=[a-z])| [.:-] (?=[qc]))"
_FACTOR = r"([0-9]{1,2}(?:,[0-9]{1,2})?)"
# A number that multiplies: with a sign on one side at least, and not a divisor or the 1 in (1 − H/Hn).
_FORMULA = re.compile(
    rf"=(?: ?(?=[0-9,]{{1,5}}{_SIGN})|[^=;]{{1,60}}?{_SIGN}){_FACTOR}(?={_SIGN}|[ .]*$|,? gdzie| ?/|, )"
)
_APART = re.compile(rf"(?<![\w,.]){_FACTOR}{_SIGN}[qc]\w{{1,5}}{_SIGN}[qc]")
_OVERRUN = FigureKey(section=Section.OVERRUN, item="multiplier")
_RESTRICTION = FigureKey(section=Section.OVERRUN, item="restriction_multiplier")
_ILLEGAL_USE = FigureKey(section=Section.ILLEGAL_USE, item="multiplier")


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
    return Decimal(
        match[1] or match[3] or next(number for name, number in _NUMERALS.items() if re.fullmatch(name, match[2]))
    )


def _enter(tariff: Tariff, entry: Entry, key: FigureKey, span: Span, value: Decimal | None) -> None:
    tariff.ledger.add(Claim(key, span, entry.passage.clause), value)


def _key_of_times(tariff: Tariff, entry: Entry) -> FigureKey | None:
    passage = entry.passage
    if says(entry.text, "formula.restriction"):
        return _RESTRICTION
    if "umown" in entry.text.folded and says(entry.text, "formula.overrun"):
        return _OVERRUN
    if entry.topic == "illegal_use":
        tampering = (
            any_says([entry.text, *passage.intro[:1]], "formula.tampering") and _ILLEGAL_USE.id in tariff.ledger.figures
        )
        return FigureKey(section=Section.ILLEGAL_USE, item="tampering_multiplier") if tampering else _ILLEGAL_USE
    return _penalty([*passage.intro[:3], entry.text])


def _penalty(around: list[Span]) -> FigureKey | None:
    if any_says(around, "formula.restriction"):
        return _RESTRICTION
    return _OVERRUN if any_says(around, "formula.overrun") else None


def _key_of_formula(entry: Entry, result: Span) -> FigureKey | None:
    passage = entry.passage
    if entry.topic == "illegal_use":
        return _ILLEGAL_USE
    around = [result, entry.text.cut(0, max(0, entry.text.text.find("="))), *passage.intro[:1]]
    if entry.topic not in ("quality", "credit") and not any_says(around, "topic.any_credit"):
        return _penalty(around)
    for span in around:
        for kind in ("dew_point", "calorific"):
            if says(span, f"formula.{kind}"):
                return FigureKey(section=Section.QUALITY, item=f"{kind}_multiplier")
    return FigureKey(section=Section.QUALITY, item="multiplier")
