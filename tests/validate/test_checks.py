import pytest

from extractor.model import Clause, Evidence, Repeat, Status
from extractor.validate.checks import run_checks
from tests.validate.builders import decision


def prices(*rows, unit="gr/kWh", scope="", use="heating"):
    return "\n".join(
        f"rate/gas_price/W-{number}/{qualifier}{scope} = {value} {unit}"
        for number, row in enumerate(rows, 1)
        for qualifier, value in zip(("exempt", use), row.split(), strict=True)
    )


def column(item, unit, values, scope=""):
    return "\n".join(f"rate/{item}/W-{n}{scope} = {value} {unit}" for n, value in enumerate(values.split(), 1))


def credits(**values):
    return "\n".join(f"credit/{item} = {value} zł" for item, value in values.items())


def ladder(measure, unit, **groups):
    return "\n".join(
        f"group/{measure}_{side}/{group.replace('_', '-')} = {value} {unit}"
        for group, bounds in groups.items()
        for side, value in zip(("min", "max"), bounds.split(":"), strict=True)
        if value
    )


def flagged(*texts):
    return {figure.label for figure in run_checks(decision(*texts)).figures if figure.status is Status.REVIEW}


def findings(*texts):
    return [(finding.check, finding.severity) for finding in run_checks(decision(*texts)).findings]


IN_2024 = "decision/date = 2024-05-06"
WAGE_OF_2023 = {"repair_delayed": "477.03", "safe_work_refused": "238.52", "complaint_late": "28.62"}
BOTH_OF_W1 = {"rate/gas_price/W-1/exempt", "rate/gas_price/W-1/heating"}

CLEAN = {
    "excise of 2024": (IN_2024, prices("21.500 21.890")),
    "excise of 2018": ("decision/date = 2018-05-06", prices("9.500 9.862")),
    "excise of the coming year": ("decision/date = 2021-12-17", prices("19.500 19.890")),
    "excise of an unknown gas": (IN_2024, prices("21.500 21.914")),
    "excise rounded either way": (prices("9.50 9.86", "9.41 9.78", "9.30 9.66"),),
    "excise per MWh": (prices("215.00 218.90", unit="zł/MWh"),),
    "excise per m³": (prices("1.2000 1.2397", unit="zł/m3"),),
    "excise in grosze per m³": (prices("120.00 123.46", unit="gr/m3", scope=";gas_kind=Lw"),),
    "excise of propane-butane": (prices("31.000 31.457", scope=";gas_kind=propane-butane"),),
    "a trailing zero left out": (prices("21.500 21.890", "21.400 21.790", "21.48 21.870"),),
    "engine prices": (prices("9.500 12.478", "9.400 12.378", "9.300 12.278", use="engine"),),
    "gross": (IN_2024, "rate/subscription/W-1 = 6.40 zł/month ~7.87"),
    "gross without VAT in 2022": ("decision/date = 2022-03-01", "rate/subscription/W-1 = 6.40 zł/month ~6.40"),
    "credits": (IN_2024, credits(**WAGE_OF_2023)),
    "credits with their wage": (IN_2024, credits(**WAGE_OF_2023, average_wage="7155.48")),
    "credits from the year before": ("decision/date = 2025-01-09", credits(**WAGE_OF_2023)),
    "credits of an unknown wage": (
        credits(repair_delayed="650.00", complaint_late="39.00", meter_swap_notice="195.00"),
    ),
    "old credits rounded to ten": (
        "decision/date = 2007-03-01",
        credits(
            outage_info_refused="8.80", safe_work_refused="88.10", outage_notice_large="176.20", complaint_late="1"
        ),
    ),
    "a single odd credit": (credits(complaint_late="31.17"),),
    "shared bounds": (ladder("annual", "m3", W_1=":300", W_2="300:1200", W_2f="300:1200", W_3="1200:"),),
    "bounds in whole numbers": (ladder("capacity", "kWh/h", W_1=":110", W_2="111:710", W_3="711:"),),
    "two ladders": (ladder("capacity", "kWh/h", W_1=":110", W_2="110:", W_8=":16460", W_9="16460:"),),
    "a ladder of other letters": (ladder("capacity", "m3/h", G_1=":10", G_2="10:", H="0:5000"),),
    "an amendment of some groups": (
        "decision/kind = amendment",
        ladder("capacity", "kWh/h", W_1=":110", W_3="710:"),
        "rate/gas_price/W-1 = 20.000 gr/kWh\nrate/subscription/W-3 = 9.00 zł/month",
    ),
    "a prepaid group": (
        "rate/gas_price/W-0 = 21.000 gr/kWh\nrate/gas_price/W-1 = 20.000 gr/kWh\nrate/subscription/W-1 = 4.00 zł/month",
    ),
    "a frozen table of some groups": (
        column("distribution_variable", "gr/kWh", "6.100 5.100"),
        column("distribution_fixed", "zł/month", "6.10 15.10"),
        "rate/distribution_variable/W-1/protected = 4.1000 gr/kWh",
    ),
    "transmission": (column("transmission_entry", "gr/(kWh/h)/h", "0.3114 0.0623"),),
    "propane-butane per m³": (column("gas_price", "zł/m3", "17.2000", ";gas_kind=propane-butane"),),
    "coarse rates": (column("distribution_variable", "gr/kWh", "5.9 4.2 3.1"),),
    "whole złoty beside grosze": (
        "fee/seal = 82.00 zł\nfee/resume_supply = 58 zł\nfee/meter_check = 163 zł\nfee/other = 90.00 zł",
    ),
    "a subscription of whole złoty": (column("subscription", "zł/month", "4.17 9.5 20.00 60 12.00"),),
}


@pytest.mark.parametrize("texts", CLEAN.values(), ids=CLEAN)
def test_a_clean_decision_raises_no_alarm(texts):
    assert findings(*texts) == []


FAULTY = {
    "excise": ([prices("41.500 43.890", "41.400 41.790")], "excise_gap", BOTH_OF_W1),
    "excise off by its last digit": ([prices("21.500 21.891")], "excise_gap", BOTH_OF_W1),
    "another excise in one row": ([prices("9.500 9.879", "9.400 9.762", "9.300 9.662")], "excise_gap", BOTH_OF_W1),
    "gross": (
        [IN_2024, "rate/subscription/W-1 = 6.40 zł/month ~7.87\nrate/subscription/W-2 = 9.40 zł/month ~11.66"],
        "gross_vat",
        {"rate/subscription/W-2"},
    ),
    "one credit": ([credits(**WAGE_OF_2023, meter_swap_notice="148.11")], "credit_wage", {"credit/meter_swap_notice"}),
    "two grosze off": (
        [credits(**WAGE_OF_2023, meter_swap_notice="143.13")],
        "credit_wage",
        {"credit/meter_swap_notice"},
    ),
    "the stated wage": ([credits(**WAGE_OF_2023, average_wage="7755.48")], "credit_wage", {"credit/average_wage"}),
    "one of two credits": (
        [credits(tariff_info_refused="85.43", complaint_late="17.69")],
        "credit_wage",
        {"credit/complaint_late"},
    ),
    "either of two credits": (
        [credits(tariff_info_refused="195.03", complaint_late="31.17")],
        "credit_wage",
        {"credit/complaint_late", "credit/tariff_info_refused"},
    ),
    "a gap": (
        [ladder("annual", "m3", W_1=":300", W_2="800:1200", W_3="1200:")],
        "group_bounds",
        {"group/annual_max/W-1", "group/annual_min/W-2"},
    ),
    "the odd bound out": (
        [ladder("annual", "m3", W_1=":300", W_2="300:1200", W_2f="300:7200", W_3="1200:")],
        "group_bounds",
        {"group/annual_max/W-2f"},
    ),
    "the odd capacity out": (
        [
            ladder("annual", "m3", W_1=":300", W_2="300:900", W_3="900:"),
            ladder("capacity", "m3/h", W_1=":10", W_2=":16", W_3=":10"),
        ],
        "group_bounds",
        {"group/capacity_max/W-2"},
    ),
    "an empty range": (
        [ladder("capacity", "m3/h", W_1="65:10")],
        "group_bounds",
        {"group/capacity_min/W-1", "group/capacity_max/W-1"},
    ),
    "a misread symbol": (
        [ladder("capacity", "m3/h", W_1=":10", W_3="10:"), column("subscription", "zł/month", "4.00 9.00")],
        "group_rates",
        {"rate/subscription/W-2", "group/capacity_min/W-3"},
    ),
    "a price without its comma": (
        [column("gas_price", "gr/kWh", "22894 22.894")],
        "figure_size",
        {"rate/gas_price/W-1"},
    ),
    "a price too high for its time": (
        ["decision/date = 2016-02-01", column("gas_price", "gr/kWh", "97.52")],
        "figure_size",
        {"rate/gas_price/W-1"},
    ),
    "a price far from its column": (
        [column("gas_price", "zł/m3", "0.7800 2.7500 0.7400")],
        "figure_size",
        {"rate/gas_price/W-2"},
    ),
    "a rate in the wrong unit": ([column("subscription", "gr/kWh", "7.19")], "figure_size", {"rate/subscription/W-1"}),
    "a limit without its comma": (
        ["quality/hydrogen_sulphide = 70 mg/m3"],
        "figure_size",
        {"quality/hydrogen_sulphide"},
    ),
    "a lone credit without its comma": ([credits(complaint_late="2862")], "figure_size", {"credit/complaint_late"}),
    "a lump sum without its comma": (
        ["connection/lump_sum//10 = 219600 zł"],
        "figure_size",
        {"connection/lump_sum/10"},
    ),
    "a subscription without its comma": (
        [column("subscription", "zł/month", "719 8.84")],
        "decimal_places",
        {"rate/subscription/W-1"},
    ),
    "a lone subscription without its comma": (
        ["rate/subscription/W-1 = 855 zł/month\nrate/distribution_fixed/W-1 = 20.58 zł/month"],
        "decimal_places",
        {"rate/subscription/W-1"},
    ),
    "a fee without its comma": (
        ["fee/seal = 129.77 zł @9.1\nfee/extra_reading_next = 811 zł @9.2"],
        "decimal_places",
        {"fee/extra_reading_next"},
    ),
    "a footnote mark": (
        [column("subscription", "zł/month", "7.19 103.311")],
        "decimal_places",
        {"rate/subscription/W-2"},
    ),
    "a digit too many": (
        [column("distribution_variable", "gr/kWh", "6.031 5.8901 5.588")],
        "decimal_places",
        {"rate/distribution_variable/W-2"},
    ),
    "a digit too few": (
        [column("distribution_variable", "zł/m3", "0.3157 0.284 0.1866")],
        "decimal_places",
        {"rate/distribution_variable/W-2"},
    ),
    "validity before the decision": (
        [IN_2024, "decision/valid_until = 2023-12-31"],
        "date_order",
        {"decision/date", "decision/valid_until"},
    ),
    "a case from the future": (
        [IN_2024, "decision/case_number = DRG.DRG-2.4212.1.2029.XY !review"],
        "date_order",
        {"decision/case_number"},
    ),
}


@pytest.mark.parametrize(("texts", "check", "culprits"), FAULTY.values(), ids=FAULTY)
def test_a_fault_flags_the_culprit_alone(texts, check, culprits):
    assert flagged(*texts) == culprits
    assert (check, "review") in findings(*texts)


NOTED = {
    "a credit one grosz off": ([credits(**WAGE_OF_2023, meter_swap_notice="143.12")], "credit_wage"),
    "credits of another year": (["decision/date = 2020-06-01", credits(**WAGE_OF_2023)], "credit_wage"),
    "the excise of another year": ([IN_2024, prices("21.500 21.862")], "excise_gap"),
    "the excise of another gas": ([prices("21.500 21.909", scope=";gas_kind=E")], "excise_gap"),
    "a freeze outside the statute": (["decision/freeze_until = 2025-06-30"], "freeze_dates"),
}


@pytest.mark.parametrize(("texts", "check"), NOTED.values(), ids=NOTED)
def test_a_note_leaves_the_figures_ok(texts, check):
    assert findings(*texts) == [(check, "note")]
    assert flagged(*texts) == set()


def test_an_unreadable_credit_gets_a_suggestion_and_no_value():
    checked = run_checks(decision(credits(**WAGE_OF_2023, tariff_info_refused="?")))
    assert [finding.suggestion for finding in checked.findings] == ["143.11"]
    assert (checked.figures[-1].value, checked.figures[-1].status) == (None, Status.UNREADABLE)


def test_a_missing_rate_is_reported_and_its_neighbours_stay_ok():
    texts = column("gas_price", "gr/kWh", "20.000 20.000"), column("subscription", "zł/month", "4.00")
    assert findings(*texts) == [("group_rates", "review")]
    assert flagged(*texts) == set()


def with_repeat(original, item, value):
    repeat = Repeat(value=value, evidence=Evidence(page=4))
    figures = [f.model_copy(update={"repeats": (repeat,)}) if f.item == item else f for f in original.figures]
    return run_checks(original.model_copy(update={"figures": tuple(figures)}))


@pytest.mark.parametrize(
    ("item", "value", "checks"),
    [
        ("date", "2024-05-06", []),
        ("date", "2024-05-08", ["annex_stamp"]),
        ("freeze_from", "2023-01-01", ["freeze_dates"]),
    ],
)
def test_the_decision_prevails_over_a_repeat(item, value, checks):
    checked = with_repeat(decision(IN_2024, "decision/freeze_from = 2024-01-01"), item, value)
    assert [finding.check for finding in checked.findings] == checks
    assert all(figure.status is Status.OK for figure in checked.figures)


def test_a_date_that_the_stamp_bears_out_is_not_the_culprit():
    checked = with_repeat(decision(IN_2024, "decision/valid_until = 2023-12-31"), "date", "2024-05-06")
    assert [figure.item for figure in checked.figures if not figure.trusted] == ["valid_until"]


def test_a_cited_clause_exists():
    clauses = [Clause(number="1.1", page=2, cites=("2", "2.1", "7.4")), Clause(number="2.1.1", page=2)]
    [finding] = run_checks(decision(clauses=clauses)).findings
    assert (finding.check, finding.message) == (
        "cited_clause",
        "Clause 1.1 cites clause 7.4, which was not found in the tariff.",
    )


@pytest.mark.parametrize("texts", [case[0] for case in FAULTY.values()], ids=FAULTY)
def test_checks_change_no_value_and_can_run_twice(texts):
    original = decision(*texts)
    once = run_checks(original)
    assert [figure.value for figure in once.figures] == [figure.value for figure in original.figures]
    assert run_checks(once) == once


def test_a_readers_flag_outlives_the_checks():
    assert flagged("rate/subscription/W-1 = 4.00 zł/month !review") == {"rate/subscription/W-1"}
