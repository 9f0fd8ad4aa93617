"""A monthly instalment is a twelfth of the yearly figure."""

from collections.abc import Iterator
from decimal import ROUND_HALF_UP

from extractor import catalogue
from extractor.model import Decision, Section
from extractor.validate.objection import Check, Objection, Valued, amounts, grouped, last_place, least_trusted, printed

_MONTHS = 12


def check_instalments(decision: Decision) -> Iterator[Objection]:
    for yearly, monthly in _pairs(decision):
        if not _agree(yearly, monthly):
            twelfth = (yearly.value / _MONTHS).quantize(last_place(monthly.value), ROUND_HALF_UP)
            message = (
                f"{monthly.figure.label} is {printed(monthly.figure)}, and a twelfth of {yearly.value} is {twelfth}."
            )
            both = (yearly.figure, monthly.figure)
            culprits = least_trusted(both)
            suggestion = twelfth if culprits == [monthly.figure] else None
            yield Objection(Check.INSTALMENT, message, culprits=culprits, witnesses=both, suggestion=suggestion)


def instalments_that_agree(decision: Decision) -> set[str]:
    """The ids of both figures of each pair, which vouch for one another's comma."""
    return {one.figure.id for pair in _pairs(decision) if _agree(*pair) for one in pair}


def _agree(yearly: Valued, monthly: Valued) -> bool:
    """Rounded either way."""
    return abs(yearly.value / _MONTHS - monthly.value) < last_place(monthly.value)


def _pairs(decision: Decision) -> Iterator[tuple[Valued, Valued]]:
    def charge(rate: Valued) -> tuple[object, ...]:
        figure, parts = rate.figure, catalogue.unit_parts(rate.figure.unit)
        return figure.item, figure.group, figure.area, figure.valid_from, parts and parts._replace(time="")

    for rates in grouped(amounts(decision.select(Section.RATE)), charge).values():
        by_time = grouped(rates, lambda rate: (catalogue.unit_parts(rate.figure.unit) or catalogue.UnitParts("")).time)
        if len(by_time.get("year", ())) == len(by_time.get("month", ())) == 1:
            yield by_time["year"][0], by_time["month"][0]
