"""Each group has the rates that its kind needs: for each service, one on the energy and a standing one."""

from collections.abc import Collection, Iterator, Sequence

from extractor import catalogue
from extractor.catalogue import Item
from extractor.law.groups import is_prepaid_symbol, without_area
from extractor.model import Decision, Figure, Section, Sector
from extractor.validate.objection import (
    MOST_COMPARED,
    Check,
    Objection,
    grouped,
    is_protected,
    is_whole_tariff,
    one_slip_apart,
)

_STANDING = ("month", "capacity_hour", "capacity_month")
_SUBSCRIPTION = ("month_begun",)


def check_group_rates(decision: Decision) -> Iterator[Objection]:
    # A frozen table may cover only some groups and charges.
    rates = [figure for figure in decision.select(Section.RATE) if figure.group and not is_protected(figure)]
    if not rates or not is_whole_tariff(decision):
        return
    prepaid = {figure.group for figure in decision.select(Section.GROUP, "prepaid")}
    services = _services(decision.sector, {figure.item for figure in rates})
    lacks: dict[str, list[Figure]] = {}
    for row in _rows(rates):
        group = row[0].group
        is_prepaid = group in prepaid or (decision.sector is Sector.GAS and is_prepaid_symbol(group))
        if lacking := list(_lacking(row, services, is_prepaid)):
            lacks.setdefault(" and no ".join(lacking), []).extend(row)
        yield from _two_standing_rates(row, decision.sector)
    for lacking_names, figures in lacks.items():
        groups = ", ".join(dict.fromkeys(figure.group for figure in figures))
        message = f"{groups} has no {lacking_names}, which a group of its kind needs."
        yield Objection(Check.GROUP_RATES, message, witnesses=figures, needs_review=True)
    yield from _unmatched_groups(decision, rates)


def _rows(rates: Sequence[Figure]) -> Iterator[list[Figure]]:
    """What each group pays in each area. A rate that names no area holds in all."""
    for of_group in grouped(rates, lambda figure: figure.group).values():
        areas = grouped(of_group, lambda figure: figure.area)
        everywhere = areas.pop("", [])
        yield from [[*own, *everywhere] for own in areas.values()] or [everywhere]


def _services(sector: Sector, in_tariff: set[str]) -> list[tuple[list[Item], list[Item]]]:
    """For each service, the tariff's rates on the energy, and its standing ones. What no group has is not missed."""
    own = [item for item in catalogue.items(Section.RATE, sector) if item.grouped and not item.national]
    services = []
    for items in grouped(own, lambda item: item.service).values():
        variable = _billed_on(items, ("energy",))
        standing = _billed_on(items, _STANDING) or _billed_on(items, _SUBSCRIPTION)
        services.append(([i for i in variable if i.name in in_tariff], [i for i in standing if i.name in in_tariff]))
    return [service for service in services if all(service)]


def _billed_on(items: Sequence[Item], quantities: Sequence[str]) -> list[Item]:
    return [item for item in items if item.billed_on in quantities]


def _lacking(row: Sequence[Figure], services: list[tuple[list[Item], list[Item]]], is_prepaid: bool) -> Iterator[str]:
    """A group may buy one service alone."""
    paid = {figure.item for figure in row}
    for variable, standing in services:
        has_variable, has_standing = (any(item.name in paid for item in items) for items in (variable, standing))
        if has_standing and not has_variable:
            yield _named(variable)
        if has_variable and not has_standing and not is_prepaid:
            yield _named(standing)
    uses = {figure.qualifier for figure in row if figure.item == "gas_price"}
    if "heating" in uses and not uses & {"exempt", ""}:
        yield "exempt price"


def _named(items: Sequence[Item]) -> str:
    return " or ".join(item.name for item in items)


def _two_standing_rates(row: Sequence[Figure], sector: Sector) -> Iterator[Objection]:
    ways = grouped(row, lambda figure: getattr(catalogue.find(Section.RATE, figure.item, sector), "billed_on", ""))
    if "month" in ways and "capacity_hour" in ways:
        message = f"{row[0].group} has both a monthly fixed rate and a capacity rate. A group usually pays one of them."
        yield Objection(Check.GROUP_RATES, message, witnesses=[*ways["month"], *ways["capacity_hour"]])


def _unmatched_groups(decision: Decision, rates: Sequence[Figure]) -> Iterator[Objection]:
    """A group without rates, beside rates without a group, points to a misread symbol."""
    defined = grouped(decision.select(Section.GROUP), lambda figure: without_area(figure.group))
    priced = grouped(rates, lambda figure: without_area(figure.group))
    unpriced = [group for group in defined if group and not _is_priced(group, priced, decision.sector)]
    if not unpriced:
        return
    # Elsewhere than in gas, a group may pay another group's rates, or another company's, and may have no bounds.
    is_gas = decision.sector is Sector.GAS
    undefined = [group for group in priced if group not in defined and not is_prepaid_symbol(group)]
    suspects = undefined if is_gas else []
    misread = [
        (group, other) for group in suspects for other in unpriced[:MOST_COMPARED] if one_slip_apart(group, other)
    ]
    message = f"The tariff defines {', '.join(unpriced)}, and no rate was found for that."
    if misread:
        message += f" It has rates for {misread[0][0]}, which it does not define, so a symbol may be misread."
    culprits = [figure for group, other in misread for figure in (*priced[group], *defined[other])]
    witnesses = [figure for group in unpriced for figure in defined[group]]
    yield Objection(Check.GROUP_RATES, message, culprits=culprits, witnesses=witnesses, needs_review=is_gas)


def _is_priced(group: str, priced: Collection[str], sector: Sector) -> bool:
    """Criteria may be stated for a whole family: a storage site's groups, or `G` and `C2x` in electricity."""
    family = group.removesuffix("x") if sector is Sector.ELECTRICITY else f"{group} "
    return group in priced or any(name.startswith(family) for name in priced)
