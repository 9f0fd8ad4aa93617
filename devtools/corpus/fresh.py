"""Gives a decision other figures, so that a measurement is not taken on digits that the reader was tuned on.

An amount is replaced wherever it is printed, and in the golden JSON. The cross-checks stay true: prices keep their
excise gap, gross figures their VAT, credits their fractions of one wage, yearly rates their twelve instalments, and
neighbouring groups their shared bounds.
"""

import re
from collections.abc import Collection, Iterable, Iterator
from dataclasses import replace
from decimal import ROUND_HALF_UP, Decimal
from random import Random
from typing import NamedTuple

from devtools.corpus.specimens import Specimen
from extractor import catalogue
from extractor.model import GoldenFigure, Section, in_base_unit

_AMOUNT = re.compile(r"(?<![\d,./-])(?:\d{1,3}(?:(?P<gap>[ .\u00a0])\d{3})+|\d+)(?:,\d+)?(?!\d|[,./]\d)")
_VAT_FACTORS = (Decimal("1.23"), Decimal("1.22"), Decimal("1.08"))
_WAGE_DIVISORS = (10, 15, 30, 50, 150, 200, 250, 300)
_GROSZ = Decimal("0.01")
_NATIONAL = {item.name for item in catalogue.items() if item.national}
_MONTHS = 12
_YEARS = range(1990, 2100)


class _Printed(NamedTuple):
    """An amount with its decimal places, since 4,50 and 4,500 are different figures."""

    amount: Decimal
    exponent: object


_Changes = dict[_Printed, Decimal]


def with_fresh_figures(specimen: Specimen, seed: int) -> Specimen:
    random = Random(f"figures {specimen.name} {seed}")
    source = specimen.text.replace("{,}", ",").replace("\\,", " ")  # amounts in LaTeX change too
    printed = {_printed(_amount(match)) for match in _AMOUNT.finditer(source)}
    figures = [figure for figure in specimen.golden.figures if isinstance(figure.value, Decimal)]
    families = [
        _shifted_prices([figure for figure in figures if _is_own_price(figure)], random),
        _credits_of_another_wage([figure for figure in figures if figure.section is Section.CREDIT], printed, random),
        _moved_bounds([figure for figure in figures if figure.item.startswith("annual_")], printed, random),
        *_scaled_charges(figures, random),
    ]
    fixed = {_key(figure) for figure in figures if not _may_change(figure)}
    changes: _Changes = {}
    for family in families:  # the figures of a family check each other, so all of them change or none
        if family.keys() <= printed and not family.keys() & (fixed | changes.keys()):
            changes |= family
        else:
            fixed |= family.keys()
    if re.search("brutto|z vat", specimen.text.lower()):
        changes = _gross_changes(changes, printed - fixed) | changes

    text = _AMOUNT.sub(lambda match: _reprinted(match, changes), source)
    golden_figures = tuple(
        figure.model_copy(update={"value": changes.get(_key(figure), figure.value)}) if figure in figures else figure
        for figure in specimen.golden.figures
    )
    return replace(specimen, text=text, golden=specimen.golden.model_copy(update={"figures": golden_figures}))


def _is_own_price(figure: GoldenFigure) -> bool:
    """A frozen price is set by statute."""
    return figure.item == "gas_price" and "protected" not in figure.qualifier


def _is_charge(figure: GoldenFigure) -> bool:
    """An amount that no other figure checks. A whole number is left alone, since it may also be a day or a clause."""
    free = figure.section not in (Section.CREDIT, Section.QUALITY, Section.GAS) and "gas_price" not in figure.item
    return free and figure.item not in _NATIONAL and figure.unit.startswith(("zł", "gr")) and _key(figure).exponent != 0


def _may_change(figure: GoldenFigure) -> bool:
    return _is_own_price(figure) or _is_charge(figure) or figure.section is Section.CREDIT or "annual_" in figure.item


def _shifted_prices(prices: list[GoldenFigure], random: Random) -> _Changes:
    """Every price moves by one step, which keeps the excise gaps, also between prices in different units."""
    scales = {figure: base[0] for figure in prices if (base := in_base_unit(Decimal(1), figure.unit))}
    if not scales:
        return {}
    lowest = min(_key(figure).amount * scale for figure, scale in scales.items())
    coarsest = max(_last_place(_key(figure).amount) * scale for figure, scale in scales.items())
    step = round(lowest * _factor(random, -0.15, 0.3) / coarsest) * coarsest
    return {
        _key(figure): _rounded_like(_key(figure).amount + step / scale, _key(figure))
        for figure, scale in scales.items()
    }


def _credits_of_another_wage(credits: list[GoldenFigure], printed: Collection[_Printed], random: Random) -> _Changes:
    """Credits stay as they are unless all are fractions of one wage, and the text does not state that wage."""
    olds = [_key(figure) for figure in credits]
    factor = _factor(random, 0.85, 1.2)
    for wage in (max(olds).amount * divisor for divisor in _WAGE_DIVISORS if olds):
        shares = {old: wage / d for old in olds for d in _WAGE_DIVISORS if abs(wage / d - old.amount) <= _GROSZ}
        if len(shares) == len(set(olds)) and not any(abs(other.amount - wage) < 2 for other in printed):
            return {old: _rounded_like(share * factor, old) for old, share in shares.items()}
    return {old: old.amount for old in olds}


def _moved_bounds(bounds: list[GoldenFigure], printed: Collection[_Printed], random: Random) -> _Changes:
    """One factor keeps the bounds in order. A bound stays if it could be a year, or is continued as `od 301`."""
    factor = _factor(random, 1.02, 1.2)
    olds = {_key(figure) for figure in bounds if _key(figure).amount}
    if any(old.amount < 100 or old.amount in _YEARS or _printed(old.amount + 1) in printed for old in olds):
        return {old: old.amount for old in olds}
    return {old: Decimal(round(old.amount * factor / 10) * 10) for old in olds}


def _scaled_charges(figures: Iterable[GoldenFigure], random: Random) -> Iterator[_Changes]:
    """One factor for each item keeps its order across the groups, and one for all connection fees keeps their steps."""
    factors: dict[str, Decimal] = {}
    charges = list(filter(_is_charge, figures))
    instalments = {(each.item, each.group): _key(each) for each in charges if each.qualifier == "month"}
    for figure in charges:
        kind = figure.section if figure.section is Section.CONNECTION else figure.item
        factor = factors.setdefault(kind, _factor(random, 0.75, 1.3))
        old, monthly = _key(figure), instalments.get((figure.item, figure.group))
        if figure.qualifier == "year" and monthly:
            yield {old: _MONTHS * _rounded_like(monthly.amount * factor, monthly)}
        else:
            yield {old: _rounded_like(old.amount * factor, old)}


def _gross_changes(changes: _Changes, printed: Collection[_Printed]) -> _Changes:
    """At the one VAT rate that explains most amounts, since another may fit a few by chance."""
    by_rate = (
        {
            gross: _rounded_like(new * vat, net)
            for net, new in changes.items()
            if net.exponent and (gross := _printed(_rounded_like(net.amount * vat, net))) in printed
        }
        for vat in _VAT_FACTORS
    )
    return max(by_rate, key=len)


def _reprinted(match: re.Match[str], changes: _Changes) -> str:
    new = changes.get(_printed(_amount(match)))
    if new is None:
        return match[0]
    return f"{new:,f}".translate({ord(","): match["gap"] or "", ord("."): ","})


def _amount(match: re.Match[str]) -> Decimal:
    return Decimal(re.sub(r"[^\d,]", "", match[0]).replace(",", "."))


def _printed(amount: Decimal) -> _Printed:
    return _Printed(amount, amount.as_tuple().exponent)


def _key(figure: GoldenFigure) -> _Printed:
    assert isinstance(figure.value, Decimal)
    return _printed(figure.value)


def _last_place(amount: Decimal) -> Decimal:
    return Decimal(1).scaleb(int(amount.as_tuple().exponent))


def _rounded_like(amount: Decimal, old: _Printed) -> Decimal:
    return amount.quantize(old.amount, ROUND_HALF_UP)


def _factor(random: Random, low: float, high: float) -> Decimal:
    return Decimal(f"{random.uniform(low, high):.6f}")
