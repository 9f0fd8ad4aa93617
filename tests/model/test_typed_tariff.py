from datetime import date
from decimal import Decimal

import pytest

from extractor.store.results import decision_bytes
from tests.calculator.tariffs import WHOLE
from tests.validate.builders import decision

MORE = """
decision/company = Żuraw
decision/date = 2024-03-01
decision/validity_months = 12
rate/gas_price_cap//protected = 200.17 zł/MWh
rate/subscription/W-9;area=gdański = 7.00 zł/month
rate/subscription/W-9;area=poznański = ? zł/month
credit/complaint_late = 28.62 zł
fee/seal = 60.00 zł !review
connection/lump_sum//25 = 3000.00 zł
connection/per_capacity//25 = 50.00 zł/(m3/h)
connection/included_length = 15 m
"""
DECISION = decision(WHOLE, MORE)


def test_each_value_keeps_its_unit_status_and_evidence():
    rate = DECISION.tariff.groups["W-1"].rate("gas_price", "exempt")
    assert (rate.value, rate.unit, rate.status, rate.evidence.clause) == (Decimal("30.000"), "gr/kWh", "ok", "4.1")


def test_each_part_of_a_tariff_has_its_place():
    tariff = DECISION.tariff
    validity, [band] = tariff.validity, tariff.connection_bands
    assert (tariff.company.name.value, validity.decided_on.value, validity.months.value) == (
        "Żuraw",
        date(2024, 3, 1),
        12,
    )
    assert (tariff.groups["W-1"].criteria.annual_max.value, tariff.groups["W-1"].criteria.annual_min) == (300, None)
    assert (tariff.credits["complaint_late"].value, tariff.fees["seal"].status) == (Decimal("28.62"), "review")
    assert (band.up_to, band.per_capacity.value, band.per_metre, tariff.connection["included_length"].value) == (
        25,
        50,
        None,
        15,
    )
    assert tariff.common_rates.get("gas_price_cap", "protected").unit == "zł/MWh"


def test_a_lookup_never_guesses():
    groups = DECISION.tariff.groups
    assert [groups["W-9"].rate("subscription", area=area).value for area in ("gdański", "poznański")] == [7, None]
    with pytest.raises(KeyError, match="Give area="):
        groups["W-9"].rate("subscription")
    with pytest.raises(KeyError, match="There is: gas_price exempt, gas_price heating"):
        groups["W-1"].rate("gas_price")


def test_the_view_follows_the_figures_and_is_not_stored():
    assert DECISION.tariff.groups
    assert DECISION.model_copy(update={"figures": ()}).tariff.groups == {}
    assert b'"tariff"' not in decision_bytes(DECISION)
