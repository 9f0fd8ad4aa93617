"""Fees for services, for resuming a supply, and for the work that follows illegal use."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from decimal import Decimal

from extractor.calculator.given import GivenTariffs, Tariffs
from extractor.calculator.groups import choose_group
from extractor.calculator.request import ANYONE, Customer, check_quantities
from extractor.calculator.result import Charge, Line, Rate, Trail, priced
from extractor.calculator.slips import NO_EFFECT, unheeded_options
from extractor.calculator.terms import Terms
from extractor.errors import RequestError
from extractor.law.groups import group_number
from extractor.model import Section, Unit
from extractor.model.tariff_figures import AmountFigure

_DISCOUNT = "shared_visit_discount"
_GROUP_RANGE = re.compile(r"([0-9]+)-([0-9]+|inf)")  # groups numbered 0-4
_ADDED_PART = re.compile(r"\+?part[0-9]+$")
_PENALTY = "illegal_use/"


def service_fee(
    tariffs: Tariffs, items: Sequence[str], customer: Customer = ANYONE, *, cost: Decimal | None = None
) -> Charge:
    """The fees for what is done in one visit, such as `["meter_check", "seal", "extra_seal"]`.

    `seal/2` names a second amount of an item, and `illegal_use/seal` a fee that follows illegal use.
    `cost` is the invoice or the meter's price that some fees come on top of.
    """
    check_quantities(cost=cost)
    terms = Terms(GivenTariffs(tariffs), None, customer, trail := Trail())
    if not items:
        raise RequestError(f"{terms.name}: give --item as one of {', '.join(_names(terms))}.")
    names = [item.replace("-", "_") for item in items]
    fees = [_fee(terms, _as_repeated(terms, name, names[:place]), customer) for place, name in enumerate(names)]
    lines = [priced(part.item, 1, "", terms.rate(part)) for parts in fees for part in parts]
    lines += _discounts(terms, [parts[0] for parts in fees])
    on_top = list(dict.fromkeys(part.item for parts in fees for part in parts if part.surcharge))
    if on_top and cost is not None:
        lines.append(priced("cost", 1, "", Rate(cost, Unit.ZL, "--cost")))
    elif on_top:
        trail.warnings.append(
            f"The fee for {' and '.join(on_top)} comes on top of an invoice or a price. Give --cost to add that."
        )
    elif cost is not None:
        trail.warnings.append(f"--cost {NO_EFFECT}")
    trail.warnings.extend(unheeded_options(trail, customer))
    return trail.charge(lines)


def _fees(terms: Terms) -> dict[str, list[AmountFigure]]:
    """By the name that a request gives. A range of groups and an added part are no part of it."""
    tariff = terms.tariff
    penalties = [figure for figure in tariff.illegal_use.amounts if figure.unit is Unit.ZL]
    fees: dict[str, list[AmountFigure]] = {}
    for figure in (*tariff.fees.amounts, *penalties):
        parts = [part for part in _ADDED_PART.sub("", figure.qualifier).split("+") if not _GROUP_RANGE.fullmatch(part)]
        prefix = _PENALTY if figure.section is Section.ILLEGAL_USE else ""
        fees.setdefault(f"{prefix}{figure.item}/{'+'.join(parts)}".rstrip("/"), []).append(figure)
    return fees


def _names(terms: Terms) -> list[str]:
    return [name for name in _fees(terms) if name != _DISCOUNT]


def _as_repeated(terms: Terms, name: str, earlier: Sequence[str]) -> str:
    """Some things, such as a reading, have a fee of their own for each further one."""
    return f"{name}_next" if name in earlier and f"{name}_next" in terms.tariff.fees else name


def _fee(terms: Terms, name: str, customer: Customer) -> list[AmountFigure]:
    """The fee for the customer's group, and the parts that are added to it."""
    if name not in _names(terms):
        remedy = f"Give --item as one of {', '.join(_names(terms))}" if _names(terms) else "No fee was found in it"
        raise RequestError(f"{terms.name}: has no fee {name}. {remedy}.")
    figures = _fees(terms)[name]
    by_group = any(figure.group or _GROUP_RANGE.match(figure.qualifier) for figure in figures)
    group = choose_group(terms, customer) if by_group else ""
    own = [figure for figure in figures if _is_in_range(figure, group)]
    ranges_first = sorted(
        {each.qualifier for each in own if not _ADDED_PART.search(each.qualifier)}, key=len, reverse=True
    )
    fee = terms.find(own, figures[0].item, group, ranges_first)
    if fee is None:
        raise terms.absent(f"{figures[0].section}/{figures[0].item}/{group}")
    added = (each for each in own if each.qualifier != fee.qualifier == _ADDED_PART.sub("", each.qualifier))
    return [fee, *(each for each in added if (each.group, each.area) == (fee.group, fee.area))]


def _is_in_range(figure: AmountFigure, group: str) -> bool:
    numbers, number = _GROUP_RANGE.match(figure.qualifier), group_number(group)
    return numbers is None or (number is not None and Decimal(numbers[1]) <= number <= Decimal(numbers[2]))


def _discounts(terms: Terms, fees: Sequence[AmountFigure]) -> Iterator[Line]:
    """The second and each further service from the tariff's table of services costs less."""
    stated = terms.tariff.fees.amounts
    discount = terms.find(stated, _DISCOUNT)
    if discount is None:
        return
    [(table, _)] = Counter(_clause(figure) for figure in stated).most_common(1)
    listed = [fee for fee in fees if fee.section is Section.FEE and _clause(fee) == table and not _is_an_addition(fee)]
    for fee in listed[1:]:
        rate = terms.rate(discount)
        line = priced(_DISCOUNT, 1, "", replace(rate, value=min(rate.value, fee.value or rate.value)))
        yield replace(line, amount=-line.amount)


def _clause(figure: AmountFigure) -> str:
    """Without the letter of a list's point."""
    return figure.evidence.clause.partition(" ")[0]


def _is_an_addition(fee: AmountFigure) -> bool:
    return fee.item == "extra_seal" or fee.item.endswith("_next")
