"""Which tariff group a customer belongs to."""

from collections.abc import Callable, Collection
from dataclasses import replace
from decimal import Decimal

from extractor.calculator.request import Customer
from extractor.calculator.services import SUPPLY, billed_items
from extractor.calculator.terms import Terms
from extractor.errors import RequestError
from extractor.law.excise import MJ_PER_KWH, NOMINAL_CALORIFIC_VALUE
from extractor.law.groups import is_household_symbol, is_prepaid_symbol, plain_spelling, without_area
from extractor.model import Sector, Unit
from extractor.model.tariff import Tariff
from extractor.model.tariff_figures import AmountFigure

# Each measure by which groups are bounded, with the field of a customer that it is held against.
_MEASURES = {"capacity": "capacity", "power": "capacity", "annual": "annual_m3", "pressure": "pressure"}
_BOUNDS = tuple(f"{measure}_{side}" for measure in _MEASURES for side in ("min", "max"))
_CHOOSING_FIELDS = ("capacity", "annual_m3", "annual_kwh", "pressure", "prepaid", "e_invoice")
_KPA_PER_MPA = 1000
_NEAR_A_BOUND = Decimal("0.05")  # how far real gas may lie from its nominal calorific value


def groups_that_fit(
    tariff: Tariff,
    *,
    capacity: Decimal | None = None,
    annual_kwh: Decimal | None = None,
    annual_m3: Decimal | None = None,
    prepaid: bool = False,
) -> list[str]:
    """The groups of a whole tariff, in every area and for every gas, that such a customer may be in.

    `capacity` is in kWh/h, and without it the customer is a small one on a low-pressure network. Where only one of
    the yearly uses is given, the other follows from the gas's nominal calorific value.
    """

    customer = Customer(capacity=capacity, annual_kwh=annual_kwh, annual_m3=annual_m3, prepaid=prepaid)

    def customer_of(group: str) -> Customer:
        in_m3 = any(bound.unit is Unit.M3_PER_HOUR for bound in bounds_of(tariff, group))
        own_capacity = capacity / nominal_kwh_per_m3(tariff, group) if capacity and in_m3 else capacity
        return replace(with_nominal_use(tariff, group, customer), capacity=own_capacity)

    return _fitting(tariff, [group for group in priced_groups(tariff, SUPPLY) if group], customer_of)


def with_nominal_use(tariff: Tariff, group: str, customer: Customer) -> Customer:
    """A yearly use that was given in one unit alone, also in the other, by the nominal value of the group's gas."""
    m3, kwh = customer.annual_m3, customer.annual_kwh
    if m3 is None and kwh is not None:
        return replace(customer, annual_m3=kwh / nominal_kwh_per_m3(tariff, group))
    if kwh is None and m3 is not None:
        return replace(customer, annual_kwh=m3 * nominal_kwh_per_m3(tariff, group))
    return customer


def nominal_use_remark(tariff: Tariff, group: str, customer: Customer) -> tuple[str, bool] | None:
    """What to say where the nominal value placed the customer, and whether the true one could place them elsewhere."""
    nominal = with_nominal_use(tariff, group, customer)
    unmeasured = (bound for bound in bounds_of(tariff, group) if _measure(bound, customer) is None)
    gaps = [
        abs(use / bound.value - 1)
        for bound in unmeasured
        if bound.value and (use := _measure(bound, nominal)) is not None
    ]
    remark = f"The group {group} was found by the gas's nominal calorific value. --conversion gives the true one."
    return (remark, min(gaps) < _NEAR_A_BOUND) if gaps else None


def nominal_kwh_per_m3(tariff: Tariff, group: str) -> Decimal:
    return NOMINAL_CALORIFIC_VALUE.get(gas_of(tariff, group), NOMINAL_CALORIFIC_VALUE["E"]) / MJ_PER_KWH


def priced_groups(tariff: Tariff, services: Collection[str] = ()) -> list[str]:
    """Where no rate of these services names a group, the empty name stands for all."""
    items = billed_items(tariff.sector, services)
    groups = [symbol for symbol, group in tariff.groups.items() if group.rates.all(*items)]
    with_areas = {without_area(group) for group in groups if "_" in group}
    if not groups and tariff.common_rates.all(*items):
        return [""]
    return [group for group in groups if group not in with_areas]


def groups_named(tariff: Tariff, name: str, services: Collection[str]) -> list[str]:
    """`w3` and `W – 3` name W-3, and `W-3.6` names that group in every area."""
    groups = priced_groups(tariff, services)
    if name in groups or groups == [""]:
        return [name]
    wanted = plain_spelling(name)
    return [group for group in groups if wanted in (plain_spelling(group), plain_spelling(without_area(group)))]


def choose_group(terms: Terms, customer: Customer, services: Collection[str] = (), option: str = "--group") -> str:
    groups = priced_groups(terms.tariff, services)
    if not groups:
        scope = f" for gas {customer.gas_kind}" if customer.gas_kind else ""
        what = "distribution" if services and "sale" not in services else "sale or distribution"
        raise RequestError(f"{terms.name}: has no {what} rates{scope}. Give a tariff that has them.")
    terms.trail.heeded.add("group")
    if not customer.group and len(groups) > 1:
        fitting = fitting_groups(terms, customer, services, option)
        if len(fitting) > 1:
            raise RequestError(f"{terms.name}: several groups fit. Give {option} as one of {', '.join(fitting)}.")
        return fitting[0]
    named = groups_named(terms.tariff, customer.group or groups[0], services)
    if not named:
        raise RequestError(f"{terms.name}: has no group {customer.group}. Give {option} as one of {', '.join(groups)}.")
    if len(named) > 1:
        raise RequestError(f"{terms.name}: give --area, or {option} as one of {', '.join(named)}.")
    _warn_of_misfit(terms, named[0], customer)
    return named[0]


def fitting_groups(
    terms: Terms, customer: Customer, services: Collection[str], option: str = "--group", *, nominal: bool = False
) -> list[str]:
    """One or more. A customer who gives no capacity is taken for a small one.

    With `nominal`, a yearly use in the wrong unit is converted and not refused.
    """

    def customer_of(group: str) -> Customer:
        return with_nominal_use(terms.tariff, group, customer) if nominal else customer

    priced = priced_groups(terms.tariff, services)
    choices = f"{option} as one of {', '.join(priced)}"
    groups = _fitting(terms.tariff, priced, customer_of)
    if not groups:
        raise RequestError(f"{terms.name}: no group fits. Check --capacity and the yearly use, or give {choices}.")
    if len(priced) > 1:
        terms.trail.heeded.update(_CHOOSING_FIELDS)
    for bound in (bound for group in groups for bound in bounds_of(terms.tariff, group)):
        terms.rate(bound)
        terms.trail.heeded.add(_field_for(bound))
        if bound.item.startswith("annual") and _measure(bound, customer_of(bound.group)) is None:
            annual = "--annual-kwh" if bound.unit is Unit.KWH else "--annual-m3"
            raise RequestError(f"{terms.name}: the group depends on the yearly use. Give {annual}, or {choices}.")
    return groups


def _fitting(tariff: Tariff, priced: list[str], customer_of: Callable[[str], Customer]) -> list[str]:
    customers = {group: customer_of(group) for group in priced}
    bounds = {group: bounds_of(tariff, group) for group in priced}
    floors = {group: _unmeasured_floors(bounds[group], customers[group]) for group in priced}
    groups = [group for group in priced if is_prepaid(tariff, group) == customers[group].prepaid]
    if tariff.sector is Sector.GAS and any(bounds[group] for group in groups):
        groups = [group for group in groups if bounds[group]]
    groups = [group for group in groups if not any(floor.value for floor in floors[group])]
    groups = [
        group for group in groups if customers[group].capacity is not None or not _pays_by_the_hour(tariff, group)
    ]
    groups = [group for group in groups if not any(_excludes(bound, customers[group]) for bound in bounds[group])]
    preferences: list[Callable[[str], bool]] = [
        lambda group: not floors[group],
        lambda group: is_marked(tariff, group, "e_invoice") == customers[group].e_invoice,
        lambda group: all(bound.trusted for bound in bounds[group]),
    ]
    if tariff.sector is Sector.ELECTRICITY:  # only households have no contracted power
        preferences.append(lambda group: is_household_symbol(group) == (customers[group].capacity is None))
    for is_preferred in preferences:
        groups = list(filter(is_preferred, groups)) or groups
    return groups


def _pays_by_the_hour(tariff: Tariff, group: str) -> bool:
    """Only large customers pay for each hour of a contracted capacity."""
    items = [name for name, entry in billed_items(tariff.sector).items() if entry.billed_on == "capacity_hour"]
    return any(tariff.groups[each].rates.all(*items) for each in _symbols(tariff, group))


def _unmeasured_floors(bounds: list[AmountFigure], customer: Customer) -> list[AmountFigure]:
    """A customer who states no capacity or pressure is taken to lie below any bound on it."""
    floors = (bound for bound in bounds if bound.item.endswith("min") and not bound.item.startswith("annual"))
    return [floor for floor in floors if _measure(floor, customer) is None]


def _warn_of_misfit(terms: Terms, group: str, customer: Customer) -> None:
    trail = terms.trail
    nominal = with_nominal_use(terms.tariff, group, customer)
    for bound in bounds_of(terms.tariff, group):
        is_yearly = bound.item.startswith("annual")
        trail.heeded.update(("annual_m3", "annual_kwh") if is_yearly else (_field_for(bound),))
        value, measured = _measure(bound, nominal), _measure(bound, customer)
        if value is None or not _excludes(bound, nominal):
            continue
        if measured is not None or not bound.value or abs(value / bound.value - 1) >= _NEAR_A_BOUND:
            what = "yearly use" if is_yearly else _field_for(bound)
            given = f"of about {value:.0f} {bound.unit}" if measured is None else measured
            limit = f"{bound.value} {bound.unit} in {terms.name}"
            trail.warnings.append(f"The {what} {given} is outside {group}, whose bound is {limit}.")
    trail.heeded.update(("prepaid", "e_invoice"))
    if customer.prepaid and not is_prepaid(terms.tariff, group):
        trail.warnings.append(f"{group} is no group for a prepaid meter, and is billed in spite of --prepaid.")
    if customer.e_invoice and not is_marked(terms.tariff, group, "e_invoice"):
        trail.warnings.append(f"{group} is no group for electronic invoices, and is billed in spite of --e-invoice.")


def is_prepaid(tariff: Tariff, group: str) -> bool:
    if is_marked(tariff, group, "prepaid"):
        return True
    if tariff.sector is not Sector.GAS or not is_prepaid_symbol(group):
        return False
    standing = [name for name, entry in billed_items(tariff.sector).items() if entry.billed_on != "energy"]
    return not any(tariff.groups[each].rates.all(*standing) for each in _symbols(tariff, group))


def is_marked(tariff: Tariff, group: str, mark: str) -> bool:
    return any(mark in tariff.groups[each].criteria for each in _symbols(tariff, group))


def gas_of(tariff: Tariff, group: str) -> str:
    """The group's gas, or that of the rates which name no group. Empty where the tariff does not say."""
    kinds = (
        *(tariff.groups[each].gas_kind for each in _symbols(tariff, group)),
        *(rate.gas_kind for rate in tariff.common_rates.amounts),
    )
    return next(filter(None, kinds), "")


def bounds_of(tariff: Tariff, group: str) -> list[AmountFigure]:
    """One for each kind of bound, where the group's own goes before that of the group in every area."""
    stated = [bound for each in _symbols(tariff, group) for bound in tariff.groups[each].criteria.all(*_BOUNDS)]
    return list({bound.item: bound for bound in reversed(stated)}.values())


def _symbols(tariff: Tariff, group: str) -> list[str]:
    return [each for each in dict.fromkeys((group, without_area(group))) if each in tariff.groups]


def _field_for(bound: AmountFigure) -> str:
    field = _MEASURES[bound.item.partition("_")[0]]
    return "annual_kwh" if field == "annual_m3" and bound.unit is Unit.KWH else field


def _measure(bound: AmountFigure, customer: Customer) -> Decimal | None:
    value: Decimal | None = getattr(customer, _field_for(bound))
    return value * _KPA_PER_MPA if value and bound.unit == "kPa" else value


def _excludes(bound: AmountFigure, customer: Customer) -> bool:
    """A value on a bound belongs to the lower group."""
    value, limit = _measure(bound, customer), bound.value
    if value is None or limit is None or not bound.trusted:
        return False
    return value > limit if bound.item.endswith("max") else limit > 0 and value <= limit
