import pytest

from extractor.validate.checks import run_checks
from tests.validate.builders import decision

HEAT = """
rate/heat_capacity_price/A/year = 120124.28 zł/MW/year
rate/heat_capacity_price/A/month = 10010.36 zł/MW/month
rate/heat_price/A = 34.49 zł/GJ
"""
ELECTRICITY = """
decision/date = 2026-03-05
rate/oze_rate = 7.30 zł/MWh
rate/quality_rate = 3.27 zł/MWh
rate/quality_rate/B21 = 33.16 zł/MWh
rate/quality_rate/C11 = 0.0332 zł/kWh
rate/quality_rate/C11em = 0.0332 zł/kWh
rate/network_variable/C11/all_day = 0.1855 zł/kWh
rate/network_variable/C11em/all_day+variant1 = 0.3710 zł/kWh
rate/network_variable/C11em/all_day+variant2 = 0.2783 zł/kWh
rate/network_fixed/C11 = 5.11 zł/kW/month
rate/network_fixed/C11em/variant1 = 1.28 zł/kW/month
rate/network_fixed/C11em/variant2 = 5.11 zł/kW/month
"""


def flags(sector, *texts):
    checked = run_checks(decision(*texts, sector=sector))
    return {figure.label: figure.reasons for figure in checked.figures if not figure.trusted}


def findings(sector, *texts):
    return run_checks(decision(*texts, sector=sector)).findings


@pytest.mark.parametrize(("sector", "tariff"), [("heat", HEAT), ("electricity", ELECTRICITY)])
def test_a_sound_tariff_gives_no_finding(sector, tariff):
    assert findings(sector, tariff) == ()


def test_an_instalment_is_a_twelfth_of_the_year():
    assert flags("heat", HEAT, "rate/heat_capacity_price/A/month = 10070.36 zł/MW/month") == {
        "rate/heat_capacity_price/A/year": ("instalment",),
        "rate/heat_capacity_price/A/month": ("instalment",),
    }


def test_a_doubted_instalment_gets_the_twelfth_as_a_suggestion():
    (finding,) = findings("heat", HEAT, "rate/heat_capacity_price/A/month = 10070.36 zł/MW/month !review")
    assert finding.suggestion == "10010.36"


@pytest.mark.parametrize(
    ("line", "check"),
    [
        ("rate/quality_rate/C11 = 0.0382 zł/kWh", "national_rate"),
        ("rate/quality_rate/B21 = 38.16 zł/MWh", "national_rate"),
        ("rate/oze_rate = 7.80 zł/MWh", "national_rate"),
        ("rate/network_fixed/C11em/variant1 = 1.78 zł/kW/month", "em_multiple"),
    ],
)
def test_a_misread_electricity_rate(line, check):
    assert flags("electricity", ELECTRICITY, line) == {line.split()[0]: (check,)}


def test_another_years_national_rate_is_a_note():
    assert [finding.severity for finding in findings("electricity", ELECTRICITY, "rate/oze_rate = 3.50 zł/MWh")] == [
        "note"
    ]


def test_a_tariff_of_december_may_print_next_years_national_rate():
    assert findings("electricity", ELECTRICITY, "decision/date = 2025-12-17") == ()


def test_em_groups_that_follow_another_rule_are_left_alone():
    other = """rate/network_fixed/C11em/variant1 = 2.56 zł/kW/month
    rate/network_variable/C11em/all_day+variant1 = 0.5565 zł/kWh"""
    assert findings("electricity", ELECTRICITY, other) == ()


def test_a_group_that_lacks_its_variable_rate():
    (finding,) = findings("electricity", ELECTRICITY, "rate/network_fixed/C21 = 19.09 zł/kW/month")
    assert (finding.check, finding.figures) == ("group_rates", ("rate/network_fixed/C21",))


def test_the_gas_regulations_credits_are_not_asked_of_electricity():
    credits = "credit/tariff_info_refused = 178.07 zł\ncredit/safe_work_refused = 593.57 zł"
    assert findings("electricity", ELECTRICITY, credits) == ()


@pytest.mark.parametrize(("gross", "checks"), [("36.21", []), ("34.49", ["gross_vat"])])
def test_gross_heat_in_the_year_of_the_cuts(gross, checks):
    found = findings("heat", HEAT, "decision/date = 2022-08-26", f"rate/heat_price/A = 34.49 zł/GJ ~{gross}")
    assert [finding.check for finding in found] == checks


@pytest.mark.parametrize(("group", "severities"), [("C1x", []), ("R", ["note"])])
def test_an_electricity_group_without_rates_of_its_own(group, severities):
    found = findings("electricity", ELECTRICITY, f"group/power_max/{group} = 40 kW")
    assert [finding.severity for finding in found] == severities


def test_a_rate_without_an_area_holds_in_every_area():
    rates = "rate/network_variable/G11/all_day;area=east = 0.3088 zł/kWh\nrate/network_fixed/G11 = 6.90 zł/month"
    assert findings("electricity", ELECTRICITY, rates) == ()
