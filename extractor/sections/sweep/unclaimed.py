"""Reporting the numbers that no parser claimed: one finding for each table or clause."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from decimal import Decimal
from functools import cache

from extractor.layout.document import ClauseNode
from extractor.model import Evidence, Finding, Severity
from extractor.sections.common.ledger import Ledger, evidence_of
from extractor.sections.common.vocabulary import says
from extractor.sections.sweep.numbers import Nature, PrintedNumber, names_unit, numbers_in
from extractor.sections.sweep.places import ColumnTexts, TextPlace

_BEFORE, _AFTER = 50, 30  # characters quoted around a number
_LONGEST_QUOTE = 150
_MOST_LISTED = 12
_MOST_NOTED = 500  # several times what the longest real tariffs give
_PRICES = (Nature.MONEY, Nature.SUM)
_SENTENCE_REACH = 200
_BAND = re.compile(r"(?:^|(?<=[+A-Z]))[0-9]{2,}(?![a-z_])")
_NOT_OF_A_NUMBER = re.compile(r"[^0-9,]")


@dataclass(frozen=True)
class _Leftover:
    number: PrintedNumber
    place: TextPlace

    @property
    def evidence(self) -> Evidence:
        return evidence_of(self.number.span, self.place.clause)

    @property
    def quote(self) -> str:
        text = self.place.text
        if self.place.context is not text and self.place.holds_figures:
            return self.place.context.text[:_LONGEST_QUOTE]
        return text.cut(max(0, self.number.start - _BEFORE), self.number.end + _AFTER).text

    @property
    def home(self) -> object:
        """What its finding is about: a table, a clause with its lists, or a page."""
        clause = self.place.clause
        levels = (level for level in (clause, *clause.ancestors()) if level.parent) if clause else ()
        numbered: ClauseNode | None = next((level for level in levels if not level.is_list_item), None)
        return self.place.table or numbered or self.number.span.page.number


class _Accounts:
    """What the parsers made of the tariff, by which a number that they left is judged."""

    def __init__(self, ledger: Ledger) -> None:
        self._ledger = ledger
        self._values = {figure.amount for figure in ledger.figures.values()}
        self._bands = {band for figure in ledger.figures.values() for band in _BAND.findall(figure.qualifier)}
        self._has_figures = cache(self._find_figures)
        self._has_unit = cache(lambda column: any(map(names_unit, column.headings)))

    def cover(self, number: PrintedNumber, place: TextPlace) -> bool:
        """A row's band, such as a diameter or a yearly use, lives on in its figures' qualifier."""
        if self._ledger.is_claimed(number.span):
            return True
        if not place.table or number.nature in _PRICES or number.span.text.replace(" ", "") not in self._bands:
            return False
        gave_figures = self._ledger.is_claimed(place.context) or (place.column and self._has_figures(place.column))
        return not place.holds_figures or bool(gave_figures)

    def may_lack(self, number: PrintedNumber, place: TextPlace) -> bool:
        """Whether it may be a price, a bound or a limit that is missing from the figures."""
        if place.is_set_aside:
            return number.nature is Nature.MONEY or (number.nature is Nature.SUM and "," in number.span.text)
        if number.nature in _PRICES:
            return True
        if number.nature is Nature.UNCHARGED or (place.table and says(place.context, "sweep.e_signature")):
            return False
        if place.holds_figures:
            return number.nature in (Nature.BOUND, Nature.FACTOR) or self._is_where_figures_are(number, place)
        if number.nature is not Nature.BOUND or _value(number) in self._values:  # a tariff repeats its bounds
            return False
        around = place.text.cut(max(0, number.start - _SENTENCE_REACH), number.end + _SENTENCE_REACH)
        return says(around, "sweep.criterion")

    def _is_where_figures_are(self, number: PrintedNumber, place: TextPlace) -> bool:
        """A table that was understood may have a column of other numbers too, such as diameters."""
        cell, column = place.text, place.column
        if column is None:  # a row that was not cut into cells
            return number.end >= len(cell.text.rstrip(".;"))
        if cell.text[0].isalpha() or (number.nature is Nature.MEASURE and cell.tokens[0] is place.context.tokens[0]):
            return False  # a label
        return self._has_figures(column) or self._has_unit(column) or not self._ledger.is_claimed(place.context)

    def _find_figures(self, column: ColumnTexts) -> bool:
        return any(cell.text[:1].isdigit() and self._ledger.is_claimed(cell) for cell in column.cells)


def unclaimed_findings(ledger: Ledger, places: Iterable[TextPlace]) -> Iterator[Finding]:
    accounts = _Accounts(ledger)
    homes: dict[object, list[_Leftover]] = {}
    minor = []
    for place in {place.text: place for place in places}.values():  # a merged cell stands in several places
        for number in (number for number in numbers_in(place.text) if not accounts.cover(number, place)):
            leftover = _Leftover(number, place)
            if accounts.may_lack(number, place):
                homes.setdefault(leftover.home, []).append(leftover)
            elif not place.is_set_aside:
                minor.append(leftover)
    for leftovers in homes.values():
        yield _finding("unclaimed_amount", Severity.REVIEW, _about_amounts(leftovers), leftovers)
    if minor:
        message = f"No figure holds these numbers, and none looks like a price: {_listed(minor)}."
        yield _finding("unclaimed_number", Severity.NOTE, message, minor[:_MOST_NOTED])


def _value(number: PrintedNumber) -> Decimal | None:
    whole, _, fraction = _NOT_OF_A_NUMBER.sub("", number.span.text).partition(",")
    return Decimal(f"{whole}.{fraction}") if whole and "," not in fraction else None


def _about_amounts(leftovers: list[_Leftover]) -> str:
    first = leftovers[0]
    if len(leftovers) == 1:
        return f"No parser claimed {first.number.span.text} in “{first.quote}”."
    return f"No parser claimed {len(leftovers)} amounts: {_listed(leftovers)}. The first is in “{first.quote}”."


def _listed(leftovers: list[_Leftover]) -> str:
    texts = list(dict.fromkeys(leftover.number.span.text for leftover in leftovers))
    return "; ".join(texts[:_MOST_LISTED] + ["…"] * (len(texts) > _MOST_LISTED))


def _finding(check: str, severity: Severity, message: str, leftovers: list[_Leftover]) -> Finding:
    return Finding(check=check, severity=severity, message=message, evidence=tuple(one.evidence for one in leftovers))
