"""A rate that is set for the whole country is the same for every group, and is the one that was published."""

from collections import Counter
from collections.abc import Iterator, Sequence
from datetime import date
from decimal import ROUND_HALF_UP, Decimal

from extractor import catalogue
from extractor.law.national_rates import published_rate
from extractor.model import Decision, Figure, Section, in_base_unit
from extractor.validate.objection import (
    Check,
    Objection,
    Valued,
    amounts,
    decided_on,
    grouped,
    last_place,
    one_slip_apart,
    printed,
)

_FIRST_MONTH_FOR_NEXT_YEAR = 10  # a tariff approved from then on may print the next year's rates


def check_national_rates(decision: Decision) -> Iterator[Objection]:
    national = {item.name for item in catalogue.items(Section.RATE, decision.sector) if item.national}
    rates = [
        rate for rate in amounts(decision.select(Section.RATE)) if rate.figure.item in national and rate.figure.base
    ]
    # A rate with no group may be that of special customers, who pay a share of it.
    of_groups = (rate for rate in rates if rate.figure.group)
    for alike in grouped(of_groups, lambda r: (r.figure.item, r.figure.qualifier, r.figure.valid_from)).values():
        yield from _against_each_other(alike)
    day = decided_on(decision)
    for rate in rates:
        yield from _against_the_published(rate, rate.figure.valid_from or day)


def _in_base(amount: Decimal, figure: Figure) -> Decimal:
    return (in_base_unit(amount, figure.unit) or (amount,))[0]


def _against_each_other(rates: Sequence[Valued]) -> Iterator[Objection]:
    """33,06 zł/MWh and 0,0331 zł/kWh agree, so they are compared at the coarser one's places."""
    step = max(_in_base(last_place(rate.value), rate.figure) for rate in rates)
    rounded = {rate.figure.id: _in_base(rate.value, rate.figure).quantize(step, ROUND_HALF_UP) for rate in rates}
    odd = _minority(rates, rounded)
    for of_one_unit in grouped(rates, lambda rate: rate.figure.unit).values():
        odd = odd or _minority(of_one_unit, {rate.figure.id: rate.value for rate in of_one_unit})
    if odd:
        usual = next(rate.figure for rate in rates if rate.figure not in odd)
        message = f"{odd[0].label} is {printed(odd[0])}, and {usual.label} is {printed(usual)}. The rate is national."
        is_outvoted = len(odd) * 3 <= len(rates)
        culprits = odd if is_outvoted else [rate.figure for rate in rates]
        yield Objection(Check.NATIONAL_RATE, message, culprits=culprits, witnesses=[usual])


def _minority(rates: Sequence[Valued], values: dict[str, Decimal]) -> list[Figure]:
    usual = Counter(values.values()).most_common(1)[0][0]
    return [rate.figure for rate in rates if values[rate.figure.id] != usual]


def _against_the_published(rate: Valued, day: date | None) -> Iterator[Objection]:
    """Only what looks like a misreading of the published value goes to review."""
    if day is None:
        return
    figure = rate.figure
    years = [day.year, *([day.year + 1] if day.month >= _FIRST_MONTH_FOR_NEXT_YEAR else [])]
    known = {
        year: value for year in years if (value := published_rate(figure.item, figure.qualifier, year)) is not None
    }
    if len(known) < len(years) or _in_base(rate.value, figure) in known.values():
        return
    as_printed = {
        year: (value / _in_base(Decimal(1), figure)).quantize(last_place(rate.value)) for year, value in known.items()
    }
    misread = [year for year, value in as_printed.items() if one_slip_apart(value, rate.value)]
    year = (misread or years)[-1]
    message = f"{figure.label} is {printed(figure)}, and the rate published for {year} is {as_printed[year]}."
    if misread:
        yield Objection(Check.NATIONAL_RATE, message, culprits=[figure], suggestion=as_printed[year])
    else:
        yield Objection(Check.NATIONAL_RATE, message, witnesses=[figure])
