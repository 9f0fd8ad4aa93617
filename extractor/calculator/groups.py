"""Which tariff group a customer belongs to."""

import re
from collections.abc import Iterator, Sequence
from decimal import Decimal

from extractor.calculator.request import Customer
from extractor.calculator.terms import Printed, Terms
from extractor.errors import RequestError
from extractor.law.groups import is_prepaid_symbol, without_area
from extractor.model import Figure, Section, Unit

SALE = ("gas_price", "subscription")
DISTRIBUTION = ("distribution_variable", "distribution_fixed", "distribution_capacity")

_STANDING = ("subscription", "distribution_fixed", "distribution_capacity")
_BOUNDS = ("capacity_min", "capacity_max", "annual_min", "annual_max")


def priced_groups(terms: Terms, items: Sequence[str]) -> list[str]:
    groups = dict.fromkeys(printed.figure.group for printed in terms.all(Section.RATE, *items))
    with_areas = {without_area(group) for group in groups if "_" in group}
    return [group for group in groups if group and group not in with_areas] or [*groups]


def groups_named(terms: Terms, name: str, items: Sequence[str]) -> list[str]:
    """`w3` and `W – 3` name W-3, and `W-3.6` names that group in every area."""
    groups = priced_groups(terms, items)
    if name in groups or groups == [""]:
        return [name]
    wanted = _spelling(name)
    return [group for group in groups if wanted in (_spelling(group), _spelling(without_area(group)))]


def _spelling(symbol: str) -> str:
    return re.sub(r"[^0-9a-z.]", "", symbol.casefold().replace(",", "."))


def choose_group(terms: Terms, customer: Customer, items: Sequence[str], option: str = "--group") -> str:
    groups = priced_groups(terms, items)
    if not groups:
        scope = f" for gas {customer.gas_kind}" if customer.gas_kind else ""
        what = "sale or distribution" if "gas_price" in items else "distribution"
        raise RequestError(f"{terms.name}: has no {what} rates{scope}. Give a tariff that has them.")
    if not customer.group:
        fitting = fitting_groups(terms, customer, items, option)
        if len(fitting) > 1:
            raise RequestError(f"{terms.name}: several groups fit. Give {option} as one of {', '.join(fitting)}.")
        return fitting[0]
    named = groups_named(terms, customer.group, items)
    if not named:
        raise RequestError(f"{terms.name}: has no group {customer.group}. Give {option} as one of {', '.join(groups)}.")
    if len(named) > 1:
        raise RequestError(f"{terms.name}: give --area, or {option} as one of {', '.join(named)}.")
    for bound in _bounds(terms, named[0]):
        if bound.figure.item.startswith("capacity") and bound.figure.trusted and _excludes(bound.figure, customer):
            limit = f"{bound.figure.value} {bound.figure.unit}"
            terms.warnings.append(f"The capacity {customer.capacity} is outside {named[0]}, whose bound is {limit}.")
    return named[0]


def fitting_groups(terms: Terms, customer: Customer, items: Sequence[str], option: str = "--group") -> list[str]:
    """One or more. A customer who gives no capacity is taken for a small one."""
    priced = priced_groups(terms, items)
    groups = [group for group in priced if is_prepaid(terms, group) == customer.prepaid]
    bounds = {group: list(_bounds(terms, group)) for group in groups}
    if len(groups) > 1 and any(bounds.values()):
        groups = [
            group
            for group in groups
            if bounds[group] and not any(b.figure.trusted and _excludes(b.figure, customer) for b in bounds[group])
        ]
        if customer.capacity is None:
            groups = [group for group in groups if not any(_is_floor(bound.figure) for bound in bounds[group])]
    elif groups and any(b.figure.trusted and _excludes(b.figure, customer) for b in bounds[groups[0]]):
        groups = []
    groups = [group for group in groups if _is_marked(terms, group, "e_invoice") == customer.e_invoice] or groups
    if not groups:
        raise RequestError(
            f"{terms.name}: no group fits. Check --capacity and the yearly use, "
            f"or give {option} as one of {', '.join(priced)}."
        )
    groups = [group for group in groups if all(bound.figure.trusted for bound in bounds[group])] or groups
    for group in groups:
        for bound in bounds[group]:
            terms.rate(bound)
            if bound.figure.item.startswith("annual") and _measure(bound.figure, customer) is None:
                annual = "--annual-kwh" if bound.figure.unit is Unit.KWH else "--annual-m3"
                raise RequestError(
                    f"{terms.name}: the group depends on the yearly use. "
                    f"Give {annual}, or {option} as one of {', '.join(priced)}."
                )
    return groups


def is_prepaid(terms: Terms, group: str) -> bool:
    if _is_marked(terms, group, "prepaid"):
        return True
    standing = {printed.figure.group for printed in terms.all(Section.RATE, *_STANDING)}
    return is_prepaid_symbol(group) and not standing & {group, without_area(group)}


def gas_of(terms: Terms, group: str) -> str:
    """Empty where the tariff does not say."""
    figures = (printed.figure for section in (Section.RATE, Section.GROUP) for printed in terms.all(section))
    return next((figure.gas_kind for figure in figures if figure.group == group and figure.gas_kind), "")


def _is_marked(terms: Terms, group: str, mark: str) -> bool:
    return any(printed.figure.group in (group, without_area(group)) for printed in terms.all(Section.GROUP, mark))


def _bounds(terms: Terms, group: str) -> Iterator[Printed]:
    return filter(None, (terms.find(Section.GROUP, item, group) for item in _BOUNDS))


def _is_floor(bound: Figure) -> bool:
    return bound.item == "capacity_min"


def _measure(bound: Figure, customer: Customer) -> Decimal | None:
    if bound.item.startswith("capacity"):
        return customer.capacity
    return customer.annual_kwh if bound.unit is Unit.KWH else customer.annual_m3


def _excludes(bound: Figure, customer: Customer) -> bool:
    """A value on a bound belongs to the lower group."""
    value, limit = _measure(bound, customer), bound.amount
    if value is None or limit is None:
        return False
    return value > limit if bound.item.endswith("max") else limit > 0 and value <= limit
