"""A figure's unit fits its item, and its size fits its unit, its time and its column.

The catalogue's ranges are meant to catch a lost or shifted decimal comma, and a figure under the wrong heading.
"""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from statistics import median

from extractor import catalogue
from extractor.model import Decision, Figure, Section, Sector
from extractor.validate.objection import Check, Objection, amounts, decided_on, family, grouped, printed

_PRICE_SPREAD = 2  # the groups of one gas pay nearly the same price


def check_sizes(decision: Decision) -> Iterator[Objection]:
    day = decided_on(decision)
    for figure, value in amounts(decision.figures):
        if problem := size_problem(figure, value, day, decision.sector):
            yield Objection(Check.FIGURE_SIZE, f"{figure.label} is {printed(figure)}, {problem}.", culprits=[figure])
    yield from _odd_prices(decision, day)
    yield from _shifted_bands(decision)


def size_problem(figure: Figure, value: Decimal, day: date | None, sector: Sector | None = None) -> str | None:
    """Why this figure cannot have this value, if it cannot."""
    item = catalogue.find(figure.section, figure.item, sector)
    if item is None:
        return None
    if figure.section is Section.RATE and not item.takes(figure.unit):
        return "a unit that does not suit such a rate"
    is_price = item.service == "sale" and item.billed_on == "energy"
    is_free = value == 0 and catalogue.unit_parts(figure.unit) is not None and not is_price
    limits = item.size(figure.unit, figure.gas_kind, day)
    if is_free or limits is None or limits[0] <= value <= limits[1]:
        return None
    return f"outside the plausible {limits[0].normalize():f} to {limits[1].normalize():f}"


def _odd_prices(decision: Decision, day: date | None) -> Iterator[Objection]:
    prices = [price for price in amounts(decision.select(Section.RATE, "gas_price")) if not size_problem(*price, day)]
    columns = grouped(
        prices, lambda price: (family(price.figure), price.figure.qualifier, price.figure.unit, price.figure.valid_from)
    )
    for column in columns.values():
        if len(column) < 3:
            continue
        usual = median(price.value for price in column)
        for figure, value in column:
            if not usual / _PRICE_SPREAD <= value <= usual * _PRICE_SPREAD:
                message = f"{figure.label} is {printed(figure)}, and the groups beside it pay about {usual}."
                yield Objection(Check.FIGURE_SIZE, message, culprits=[figure])


def _shifted_bands(decision: Decision) -> Iterator[Objection]:
    """A formula counts capacity from its band's lower end. One that counts from the upper end is another band's."""
    figures = decision.select(Section.CONNECTION)
    for offset, value in amounts(decision.select(Section.CONNECTION, "capacity_offset")):
        if offset.qualifier.isdigit() and value >= int(offset.qualifier):
            band = [figure for figure in figures if figure.qualifier == offset.qualifier]
            message = f"{offset.label} is {printed(offset)}, outside the plausible 0 to {offset.qualifier}."
            yield Objection(Check.FIGURE_SIZE, message, culprits=band)
