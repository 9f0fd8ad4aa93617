"""A band of capacity, and its lump sum, which may be a formula."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

from extractor.layout.span import Span
from extractor.model import FigureKey, Section, Unit
from extractor.polish.bounds import find_bounds
from extractor.polish.numbers import NUMBER
from extractor.polish.units import find_units
from extractor.sections.charges.entering import band_qualifier
from extractor.sections.common.amounts import amounts_in
from extractor.sections.common.context import TariffText
from extractor.sections.common.ledger import Claim
from extractor.sections.common.passages import Passage

CAPACITY_UNITS = {Unit.M3_PER_HOUR: Unit.ZL_PER_M3_H, Unit.KWH_PER_HOUR: Unit.ZL_PER_KWH_H}

# 1 567 + 30 × (b − 10), or 1350 + 60 × b
FORMULA = re.compile(
    rf"(?P<lump_sum>{NUMBER})(?: ?z.)? ?\+ ?(?P<per_capacity>{NUMBER})(?: ?z.)? ?[^\w\s(]{{0,2}}x? ?"
    rf"(?:[(\[{{] ?[a-z](?: ?[-~] ?| )(?P<capacity_offset>{NUMBER}) ?[)\]}}]|[a-z](?! ?[-~] ?[0-9]))(?![a-z])"
)
# 1 567 + (b − 10) × 30
_FACTOR_LAST = re.compile(
    rf"(?P<lump_sum>{NUMBER})(?: ?z.)? ?\+ ?\( ?[a-z] ?- ?(?P<capacity_offset>{NUMBER}) ?\)"
    rf" ?[*·×x] ?(?P<per_capacity>{NUMBER})"
)
# Where each part stands in a formula that cannot be read as a whole.
_PARTS = {
    "lump_sum": re.compile(r"^([^+(]+?) ?\+"),
    "per_capacity": re.compile(r"\+ ?([^+(*·×x]+?) ?[*·×x(]"),
    "capacity_offset": re.compile(r"[a-z] ?[-~] ?([^()]+?) ?(?:\)|$)"),
}
_FORMULA_SIGN = re.compile(r"[0-9].*(?:\+(?! ?vat)|[×*·] ?[0-9(]|\( ?[a-z] ?[-~])")
_MORE_FIGURES = re.compile(r"[0-9+]|^\)")
_FARTHEST_LOWER_END = 25  # characters before the upper one


@dataclass(frozen=True)
class Band:
    tariff: TariffText
    passage: Passage
    label: Span  # empty where one fee serves every capacity
    capacity_unit: Unit
    gas_kind: str = ""
    doubt: str = ""

    def add(self, item: str, number: Span) -> None:
        self.tariff.ledger.add_amount(self._claim(item, number))

    def add_lump_sum(self, span: Span, *, among_formulas: bool = False) -> None:
        formula = FORMULA.match(span.folded) or _FACTOR_LAST.match(span.folded)
        if formula:
            self.tariff.ledger.dismiss(span.cut(*formula.span()))
            for item in (item for item, text in formula.groupdict().items() if text):
                self.add(item, span.cut(*formula.span(item)))
        elif _FORMULA_SIGN.search(span.folded) or (among_formulas and len(amounts_in(span)) > 1):
            self.add_damaged_formula(span)
        else:
            self.add("lump_sum", without_unit(span))

    def add_damaged_formula(self, span: Span) -> None:
        """Each part gets a figure, so that no one part can pass for the whole fee, and each can be corrected."""
        doubted = replace(self, doubt=f"its formula “{span.text}” cannot be read as a whole")
        for item, pattern in _PARTS.items():
            if part := pattern.search(span.folded):
                doubted.add(item, span.cut(*part.span(1)))
            else:
                self.tariff.ledger.add(self._claim(item, span), None)
        self.tariff.ledger.dismiss(span)

    def _claim(self, item: str, number: Span) -> Claim:
        units = {"lump_sum": Unit.ZL, "per_metre": Unit.ZL_PER_METRE, "capacity_offset": self.capacity_unit}
        unit = units.get(item, CAPACITY_UNITS[self.capacity_unit])
        qualifier = band_qualifier(self.label)
        key = FigureKey(section=Section.CONNECTION, item=item, qualifier=qualifier, gas_kind=self.gas_kind)
        ends = [self.label.cut(bound.start, bound.end) for bound in find_bounds(self.label.text) if bound.upper]
        self.tariff.ledger.dismiss(self.label)
        return Claim(key, number, self.passage.clause, unit, ends or [self.label], self.doubt)


def without_unit(span: Span) -> Span:
    """The number, where a cell holds one alone."""
    amounts = amounts_in(span)
    is_alone = amounts and amounts[0].start == 0 and not _MORE_FIGURES.search(span.text[amounts[0].end :])
    return amounts[0].number if is_alone else span


def capacity_unit(spans: Sequence[Span]) -> Unit:
    units = (mention.unit for span in spans for mention in find_units(span.text))
    return next((unit for unit in units if unit in CAPACITY_UNITS), Unit.M3_PER_HOUR)


def band_in(spans: Sequence[Span]) -> Span:
    """The last range of capacity in the nearest text that has any."""
    for span in spans:
        if bounds := [bound for bound in find_bounds(span.text) if bound.unit in CAPACITY_UNITS]:
            return span.cut(max(0, bounds[-1].start - _FARTHEST_LOWER_END), bounds[-1].after)
    return Span()
