"""Slips in a request, the freeze, and the groups that fit a customer."""

from datetime import date
from decimal import Decimal

import pytest

from extractor.calculator import Customer, RequestError, bill, compare, illegal_use_charge, supply_credit
from extractor.calculator.groups import groups_that_fit
from tests.calculator.tariffs import FROZEN, PER_M3, SALE, WHOLE, tariff
from tests.calculator.test_bills import JANUARY, amounts, billed, request
from tests.validate.builders import decision

HIGH_PRESSURE = """
group/capacity_max/H = 5000 kWh/h
group/pressure_min/H = 0.5 MPa
rate/gas_price/H/exempt = 18.000 gr/kWh
rate/subscription/H = 300.00 zł/month
"""


@pytest.mark.parametrize(
    ("given", "warning"),
    [
        ({"m3": 10, "conversion": 39.5}, "--conversion is 39.5"),
        ({"group": "W-2", "kwh": 90000}, "110 kWh/h cannot carry that much"),
        ({"group": "W-5", "capacity": 120, "m3": 9000, "conversion": 11}, "120 kWh/h cannot carry that much"),
        ({"kwh": 1, "prepaid": True}, "in spite of --prepaid"),
        ({"kwh": 1, "annual_m3": 900}, "The yearly use 900 is outside W-1"),
        ({"kwh": 1, "conversion": 11}, "--conversion has no effect"),
        ({"kwh": 1, "area": "gdański"}, "--area has no effect"),
        ({"kwh": 1, "frozen_fixed": 3}, "--frozen-fixed has no effect"),
        ({"group": "W-0", "kwh": 1, "months": 1}, "--months has no effect"),
        ({"kwh": 1, "annual_kwh": 50000}, "The yearly use of about 4557 m3 is outside W-1"),
        ({"kwh": 30000}, "far more than a year's use, which the bound of W-1 puts at 300 m3"),
        ({"kwh": 1, "months": 12}, "--months is 12, and the period touches 1"),
        ({"kwh": Decimal("3.100")}, "If 3100 was meant"),
        ({"kwh": 1, "protected": True}, "--protected has no effect"),
        ({"kwh": 9, "readings": {date(2025, 1, 15): Decimal(4)}}, "--reading has no effect"),
        ({"kwh": 1, "phases": 3}, "--phases has no effect"),
    ],
)
def test_each_slip_gets_one_warning(given, warning):
    [said] = billed(tariff(WHOLE), **{"group": "W-1", **given}).warnings
    assert warning in said


@pytest.mark.parametrize(
    ("given", "warning"),
    [
        ({"calorific": 39.5}, "--calorific is 39.5 MJ per m³, and such gas holds 8 to 10.5"),
        ({"use": "heating"}, "--use has no effect"),
    ],
)
def test_slips_against_an_old_tariff_for_a_poorer_gas(given, warning):
    warnings = billed(tariff(PER_M3), "2012-01-01 2012-01-31", group="S-3", m3=9, capacity=40, **given).warnings
    assert warning in warnings[-1]


def test_a_frozen_rate_in_zloty_for_grosze():
    given = {"group": "W-2", "kwh": 9, "frozen_subscription": 3, "frozen_fixed": 9, "frozen_variable": 0.04}
    [warning] = billed(tariff(WHOLE), "2023-05-01 2023-05-31", protected=True, **given).warnings
    assert "--frozen-variable is 0.04 gr/kWh" in warning


def test_a_credit_from_a_frozen_rate_warns_of_the_freeze():
    [warning] = supply_credit(tariff(WHOLE), date(2023, 5, 1), Decimal(24), Customer(group="W-1")).warnings
    assert "freeze may apply" in warning


def test_a_prepaid_sale_with_an_ordinary_network_group():
    result = billed(tariff(SALE), distribution=tariff(WHOLE), group="W-0", distribution_group="W-1", kwh=9)
    assert result.warnings == ("Of the seller's W-0 and the operator's W-1, only one is for a prepaid meter.",)


@pytest.mark.parametrize(("day", "warned"), [("2025-01-15", 0), ("2026-01-15", 1)])
def test_an_amendment_s_day_in_the_wrong_year(day, warned):
    dated = "decision/kind = amendment\ndecision/date = 2024-12-20"
    change = tariff(dated, "rate/subscription/W-1 = 6.00 zł/month", start=day)
    warnings = billed([tariff(WHOLE), change], "2025-03-01 2025-03-31", group="W-1", kwh=9).warnings
    assert ["though it was decided on 2024-12-20" in each for each in warnings] == [True] * warned


def test_a_sound_request_gets_none():
    given = {"group": "W-1", "m3": 20, "conversion": 11.2, "capacity": 50, "annual_m3": 250, "months": 1}
    assert billed(tariff(WHOLE), **given).warnings == ()


def test_vat_as_a_fraction_and_a_price_in_zloty():
    assert (
        "taken for 0.23 %"
        in bill(tariff(WHOLE), *request(JANUARY, group="W-1", kwh=1), vat=Decimal("0.23")).warnings[0]
    )
    penalty = tariff(WHOLE, "illegal_use/multiplier = 3")
    [warning] = illegal_use_charge(penalty, quantity=Decimal(1), reference_price=Decimal("0.255")).warnings
    assert "--reference-price is 0.255 gr/kWh" in warning


@pytest.mark.parametrize(
    ("day", "warned"), [("2022-12-31", 0), ("2023-01-01", 1), ("2024-12-31", 1), ("2025-01-01", 0)]
)
def test_a_bill_of_the_freeze_s_years_warns_of_it(day, warned):
    assert (
        sum("freeze may apply" in each for each in billed(tariff(WHOLE), f"{day} {day}", group="W-1", kwh=1).warnings)
        == warned
    )


def test_the_old_subscription_is_a_ceiling():
    result = billed(
        tariff(WHOLE, FROZEN), "2024-10-01 2024-10-31", group="W-1", kwh=1000, protected=True, frozen_subscription=20
    )
    assert amounts(result) == "239.65 5.00 60.00 31.00"


def test_the_second_cap_is_lower_for_a_large_customer():
    dear = tariff(WHOLE, "rate/gas_price/W-5/exempt = 28.000 gr/kWh")
    given = {"group": "W-5", "kwh": 1000, "capacity": 200, "protected": True, "frozen_subscription": 3}
    assert str(billed(dear, "2024-10-01 2024-10-31", **given).lines[0].amount) == "239.18"


@pytest.mark.parametrize(("gas", "vat"), [("E", "0.00"), ("propane-butane", "23.00"), ("coke-oven", "23.00")])
def test_only_natural_gas_had_the_vat_cut_of_2022(gas, vat):
    priced = tariff(f"rate/gas_price/W-0;gas_kind={gas} = 10.000 gr/kWh")
    assert str(billed(priced, "2022-05-01 2022-05-31", group="W-0", kwh=1000).vat) == vat


def test_a_reading_on_the_day_of_a_change_replaces_the_share_by_days():
    tariffs = [tariff(SALE), tariff(SALE.replace("31.000", "20.000"), start="2025-01-11")]
    assert amounts(billed(tariffs, group="W-0", kwh=310)) == "31.00 42.00"
    assert amounts(billed(tariffs, group="W-0", kwh=310, readings={date(2025, 1, 11): Decimal(200)})) == "62.00 22.00"
    with pytest.raises(RequestError, match="used before that day"):
        billed(tariffs, group="W-0", kwh=310, readings={date(2025, 1, 11): Decimal(4711)})


def test_a_high_pressure_group_fits_no_household():
    whole = tariff(WHOLE, HIGH_PRESSURE)
    assert billed(whole, kwh=1, capacity=60, annual_m3=100).group == "W-1"
    assert billed(tariff(HIGH_PRESSURE, SALE), kwh=1, capacity=60, pressure=2).group == "H"


@pytest.mark.parametrize(
    ("texts", "given", "groups"),
    [
        ([WHOLE, HIGH_PRESSURE], {"annual_kwh": 12000}, ["W-2"]),
        ([WHOLE], {"annual_kwh": 3000, "capacity": 100}, ["W-1"]),
        ([WHOLE], {"capacity": 500}, ["W-5"]),
        ([WHOLE], {"prepaid": True}, ["W-0"]),
        ([PER_M3, "group/capacity_max/S-1 = 25 m3/h\ngroup/capacity_min/S-3 = 25 m3/h"], {"capacity": 110}, ["S-1"]),
        ([PER_M3], {}, ["S-1"]),
        ([HIGH_PRESSURE], {"annual_kwh": 12000}, []),
        (["rate/transmission_exit/EWY = 0.2683 gr/(kWh/h)/h"], {}, []),
    ],
)
def test_the_groups_that_fit(texts, given, groups):
    numbers = {name: value if value is True else Decimal(value) for name, value in given.items()}
    assert groups_that_fit(decision(*texts).tariff, **numbers) == groups


@pytest.mark.parametrize(("annual_kwh", "group", "warned"), [(12000, "W-2", False), (3250, "W-1", True)])
def test_compare_finds_a_group_in_cubic_metres_by_the_nominal_value(annual_kwh, group, warned):
    [offer] = compare([tariff(WHOLE, start="2025-01-01")], *request(JANUARY, kwh=100, annual_kwh=annual_kwh))
    said = offer.bill.warnings if warned else offer.bill.notes
    assert (offer.bill.group, "nominal calorific value" in said[-1]) == (group, True)


def test_compare_warns_that_an_undated_tariff_may_not_have_been_in_force():
    [offer] = compare([tariff(WHOLE)], *request(JANUARY, kwh=100, group="W-1"))
    assert offer.bill.warnings == ("invented.txt has no date, so it may not have been in force.",)
