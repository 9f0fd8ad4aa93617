"""Each group has the rates that its kind needs."""

from collections.abc import Iterator, Sequence

from extractor.law.groups import is_prepaid_symbol, without_area
from extractor.model import Decision, Figure, Section
from extractor.validate.objection import (
    MOST_COMPARED,
    Check,
    Objection,
    grouped,
    is_protected,
    is_whole_tariff,
    one_slip_apart,
)

_STANDING = frozenset({"distribution_fixed", "distribution_capacity"})


def check_group_rates(decision: Decision) -> Iterator[Objection]:
    # A frozen table may cover only some groups and charges.
    rates = [figure for figure in decision.select(Section.RATE) if figure.group and not is_protected(figure)]
    if not rates or not is_whole_tariff(decision):
        return
    prepaid = {figure.group for figure in decision.select(Section.GROUP, "prepaid")}
    in_tariff = {figure.item for figure in rates}
    for (group, _), row in grouped(rates, lambda figure: (figure.group, figure.area)).items():
        pays_standing = not (group in prepaid or is_prepaid_symbol(group))
        if lacking := _lacking(row, in_tariff, pays_standing):
            message = f"{group} has no {' and no '.join(lacking)}, which a group of its kind needs."
            yield Objection(Check.GROUP_RATES, message, witnesses=row, needs_review=True)
        standing = [figure for figure in row if figure.item in _STANDING]
        if len({figure.item for figure in standing}) > 1:
            message = f"{group} has both a monthly fixed rate and a capacity rate. A group usually pays one of them."
            yield Objection(Check.GROUP_RATES, message, witnesses=standing)
    yield from _unmatched_groups(decision.select(Section.GROUP), rates)


def _lacking(row: Sequence[Figure], in_tariff: set[str], pays_standing: bool) -> list[str]:
    """A group may buy gas alone or distribution alone. What no group of the tariff has is not missed."""
    items = {figure.item for figure in row}
    uses = {figure.qualifier for figure in row if figure.item == "gas_price"}
    needs = {
        "gas price": "subscription" in items and "gas_price" in in_tariff - items,
        "exempt price": "heating" in uses and not uses & {"exempt", ""},
        "subscription": "gas_price" in items and pays_standing and "subscription" in in_tariff - items,
        "variable distribution rate": items & _STANDING and "distribution_variable" in in_tariff - items,
        "fixed or capacity rate": (
            "distribution_variable" in items and pays_standing and in_tariff & _STANDING and not items & _STANDING
        ),
    }
    return [name for name, lacking in needs.items() if lacking]


def _unmatched_groups(definitions: Sequence[Figure], rates: Sequence[Figure]) -> Iterator[Objection]:
    """A group without rates, beside rates without a group, points to a misread symbol."""
    defined = grouped(definitions, lambda figure: without_area(figure.group))
    priced = grouped(rates, lambda figure: without_area(figure.group))
    unpriced = [group for group in defined if group and group not in priced]
    if not unpriced:
        return
    misread = [
        (group, other)
        for group in priced
        if group not in defined and not is_prepaid_symbol(group)
        for other in unpriced[:MOST_COMPARED]
        if one_slip_apart(group, other)
    ]
    message = f"The tariff defines {', '.join(unpriced)}, and no rate was found for that."
    if misread:
        message += f" It has rates for {misread[0][0]}, which it does not define, so a symbol may be misread."
    culprits = [figure for group, other in misread for figure in (*priced[group], *defined[other])]
    witnesses = [figure for group in unpriced for figure in defined[group]]
    yield Objection(Check.GROUP_RATES, message, culprits=culprits, witnesses=witnesses, needs_review=True)
