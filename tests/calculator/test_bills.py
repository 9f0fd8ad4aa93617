import subprocess
import sys
from dataclasses import fields
from datetime import date
from decimal import Decimal

import pytest

from extractor.calculator import Customer, Period, RequestError, UntrustedFigureError, Usage, bill, compare
from tests.calculator.tariffs import FROZEN, GROUPS, NETWORK, PER_M3, SALE, WHOLE, tariff
from tests.validate.builders import decision, golden

JANUARY = "2025-01-01 2025-01-31"


def request(days, **given):
    given = {name: Decimal(str(value)) if type(value) in (int, float) else value for name, value in given.items()}
    usage = {field.name: given.pop(field.name) for field in fields(Usage) if field.name in given}
    return Period(*map(date.fromisoformat, days.split())), Usage(**usage), Customer(**given)


def billed(tariffs, days=JANUARY, *, distribution=(), vat_rounding="total", **given):
    return bill(tariffs, *request(days, **given), distribution=distribution, vat_rounding=vat_rounding)


def amounts(result):
    return " ".join(str(line.amount) for line in result.lines)


# Gas, subscription, variable distribution, and fixed or capacity; again for each part of the period.
@pytest.mark.parametrize(
    ("days", "given", "expected"),
    [
        (JANUARY, {"group": "W-1", "kwh": 100}, "30.00 5.00 6.00 31.00"),
        (JANUARY, {"group": "w1", "kwh": 100, "use": "heating"}, "30.39 5.00 6.00 31.00"),
        (JANUARY, {"group": "W-0", "kwh": 100}, "31.00 7.00"),
        (JANUARY, {"group": "W-1", "kwh": 0}, "0.00 5.00 0.00 31.00"),
        (JANUARY, {"group": "W-1", "m3": 10, "conversion": 11.249}, "33.60 5.00 6.72 31.00"),
        (JANUARY, {"group": "W-1", "m3": 10, "conversion": 11.25}, "33.90 5.00 6.78 31.00"),
        (JANUARY, {"group": "W-1", "kwh": 100, "meters": 3}, "30.00 15.00 6.00 31.00"),
        ("2025-01-22 2025-01-31", {"group": "W-1", "kwh": 100}, "30.00 5.00 6.00 10.00"),
        ("2025-01-22 2025-02-14", {"group": "W-1", "kwh": 100}, "30.00 10.00 6.00 25.50"),
        ("2025-01-22 2025-02-14", {"group": "W-1", "kwh": 100, "months": 1}, "30.00 5.00 6.00 31.00"),
        ("2025-01-22 2025-02-14", {"group": "W-1", "kwh": 100, "months": 0}, "30.00 0.00 6.00 0.00"),
        (JANUARY, {"group": "W-5", "kwh": 100, "capacity": 200}, "19.00 100.00 3.00 744.00"),
        ("2025-03-01 2025-03-31", {"group": "W-5", "kwh": 100, "capacity": 200}, "19.00 100.00 3.00 743.00"),
        ("2025-10-01 2025-10-31", {"group": "W-5", "kwh": 100, "capacity": 200}, "19.00 100.00 3.00 745.00"),
        ("2025-03-29 2025-03-29", {"group": "W-5", "kwh": 100, "capacity": 200}, "19.00 100.00 3.00 23.00"),
        ("2025-03-30 2025-03-30", {"group": "W-5", "kwh": 100, "capacity": 200}, "19.00 100.00 3.00 24.00"),
    ],
)
def test_the_lines_of_a_bill(days, given, expected):
    assert amounts(billed(tariff(WHOLE), days, **given)) == expected


@pytest.mark.parametrize(
    ("day", "given", "expected"),
    [
        ("2022-12-31", {"group": "W-0"}, "310.00 70.00"),
        ("2023-01-01", {"group": "W-0"}, "200.17 45.00"),
        ("2024-06-30", {"group": "W-0"}, "200.17 45.00"),
        ("2024-07-01", {"group": "W-0"}, "239.65 70.00"),
        ("2024-12-31", {"group": "W-0"}, "239.65 70.00"),
        ("2025-01-01", {"group": "W-0"}, "310.00 70.00"),
        ("2024-06-30", {"group": "W-1", "frozen_subscription": 3}, "200.17 3.00 40.00 10.00"),
        ("2024-06-30", {"group": "W-1", "frozen_subscription": 3, "use": "heating"}, "204.07 3.00 40.00 10.00"),
        ("2024-12-31", {"group": "W-1", "frozen_subscription": 3}, "239.65 3.00 60.00 31.00"),
        ("2025-01-01", {"group": "W-1", "frozen_subscription": 3}, "300.00 5.00 60.00 31.00"),
        ("2024-07-01", {"group": "W-5", "frozen_subscription": 3, "capacity": 200}, "190.00 3.00 30.00 24.00"),
        (
            "2024-06-30",
            {"group": "W-2", "frozen_subscription": 3, "frozen_fixed": 20, "frozen_variable": 2},
            "200.17 3.00 20.00 20.00",
        ),
    ],
)
def test_the_freeze_follows_the_statutes_dates(day, given, expected):
    result = billed(tariff(WHOLE, FROZEN), f"{day} {day}", kwh=1000, months=1, protected=True, **given)
    assert amounts(result) == expected


def test_a_printed_cap_is_cited_and_its_misprinted_dates_do_not_count():
    cap = "rate/gas_price_cap//protected;from=2023-01-01;to=2023-06-30 = 200.17 zł/MWh @4.2"
    result = billed(tariff(WHOLE, FROZEN, cap), "2024-06-16 2024-07-15", group="W-0", kwh=2000, protected=True)
    assert amounts(result) == "200.17 45.00 239.65 70.00"
    assert [line.rate.clause for line in result.lines] == ["4.2", "5.2", "", "5.1"]


def test_a_tariff_of_2021_holds_the_frozen_rates_itself():
    result = billed(tariff(WHOLE, start="2021-12-01"), "2023-01-01 2023-01-31", group="W-1", kwh=1000, protected=True)
    assert amounts(result) == "200.17 5.00 60.00 31.00"


@pytest.mark.parametrize(
    ("day", "vat"),
    [("2010-12-31", 22), ("2011-01-01", 23), ("2021-12-31", 23), ("2022-01-01", 8), ("2022-01-31", 8),
     ("2022-02-01", 0), ("2022-12-31", 0), ("2023-01-01", 23)],
)  # fmt: skip
def test_vat_by_day(day, vat):
    assert billed(tariff("rate/gas_price/W-0 = 10.000 gr/kWh"), f"{day} {day}", kwh=1000, group="W-0").vat == vat


def test_a_change_of_vat_splits_the_period():
    result = billed(tariff(WHOLE), "2022-12-01 2023-01-31", group="W-1", kwh=201)
    assert amounts(result) == "30.30 5.00 6.06 31.00 30.00 5.00 6.00 31.00"
    assert (result.vat, result.gross) == (Decimal("16.56"), Decimal("160.92"))


def test_distribution_alone_kept_its_vat_in_2022():
    assert billed(tariff(NETWORK), "2022-05-01 2022-05-31", group="W-0", kwh=1000).vat == Decimal("16.10")


@pytest.mark.parametrize(("rounding", "vat"), [("total", "0.52"), ("line", "0.53")])
def test_vat_is_rounded_on_the_total_or_by_line(rounding, vat):
    assert billed(tariff(WHOLE), group="W-0", kwh=6, vat_rounding=rounding).vat == Decimal(vat)


def test_an_amendment_changes_only_what_it_lists():
    amendment = tariff("decision/kind = amendment\nrate/gas_price/W-1/exempt = 20.000 gr/kWh", start="2025-01-11")
    result = billed([amendment, tariff(WHOLE)], group="W-1", m3=100, conversion=10.5)
    assert [line.quantity for line in result.lines if line.item == "gas_price"] == [336, 714]  # 32 and 68 m³
    assert amounts(result) == "100.80 1.61 20.16 10.00 142.80 3.39 42.84 21.00"


def test_a_new_tariff_carries_nothing_over():
    result = billed([tariff(WHOLE), tariff(GROUPS, SALE, start="2025-01-01")], group="W-1", kwh=100)
    assert amounts(result) == "30.00 5.00"


def test_a_correction_counts_from_the_start_of_its_tariff():
    correction = tariff("decision/kind = correction\nrate/distribution_variable/W-1 = 2.000 gr/kWh")
    assert amounts(billed([tariff(WHOLE), correction], group="W-1", kwh=100)) == "30.00 5.00 2.00 31.00"


def test_rates_with_dates_of_their_own():
    dated = "rate/gas_price/W-0;to=2025-01-15 = 10.000 gr/kWh\nrate/gas_price/W-0;from=2025-01-16 = 20.000 gr/kWh"
    assert amounts(billed(tariff(dated), group="W-0", kwh=310)) == "15.00 32.00"


AREAS = """
rate/distribution_variable/W-0_GD;area=gdański = 6.000 gr/kWh
rate/distribution_variable/W-0_WA;area=warszawski = 4.000 gr/kWh
"""


@pytest.mark.parametrize(
    "given", [{"area": "warszawski"}, {"area": "Warszawa"}, {"area": "wa"}, {"distribution_group": "w0_wa"}]
)
def test_a_seller_with_one_area_of_an_operator(given):
    assert amounts(billed(tariff(SALE), distribution=tariff(AREAS), group="W-0", kwh=100, **given)) == "31.00 4.00"


@pytest.mark.parametrize(
    ("group", "expected", "warned"), [("S-3", "780.49 200.00 1190.40", False), ("S-1", "900.00 300.00 3.00", True)]
)
def test_the_calorific_correction_applies_to_the_groups_named(group, expected, warned):
    result = billed(tariff(PER_M3), "2012-01-01 2012-01-31", group=group, m3=1000, capacity=40, calorific=32)
    assert (amounts(result), "--calorific" in " ".join(result.warnings)) == (expected, warned)


@pytest.mark.parametrize(
    ("days", "given", "group"),
    [
        (JANUARY, {"annual_m3": 300}, "W-1"),
        (JANUARY, {"annual_m3": 301}, "W-2"),
        (JANUARY, {"annual_m3": 301, "e_invoice": True}, "W-2f"),
        (JANUARY, {"annual_kwh": 3300, "conversion": 11}, "W-1"),
        (JANUARY, {"annual_m3": 301, "capacity": 110}, "W-2"),
        (JANUARY, {"capacity": 111}, "W-5"),
        (JANUARY, {"prepaid": True}, "W-0"),
        ("2025-01-01 2025-12-31", {"conversion": 10}, "W-2"),
    ],
)
def test_the_group_follows_from_capacity_and_yearly_use(days, given, group):
    assert billed(tariff(WHOLE), days, kwh=3010, **given).group == group


def test_the_price_of_one_more_unit():
    result = billed(tariff(WHOLE), group="W-1", kwh=100)
    assert (result.marginal_net, result.marginal_gross, result.marginal_unit) == (
        Decimal("0.36"),
        Decimal("0.4428"),
        "kWh",
    )


@pytest.mark.parametrize(
    ("start", "day", "outside"),
    [
        (None, "2024-03-14", True), (None, "2024-03-15", False),
        (None, "2025-04-14", False), (None, "2025-04-15", True),
        ("2024-04-01", "2024-03-31", True), ("2024-04-01", "2025-03-31", False), ("2024-04-01", "2025-04-01", True),
    ],
)  # fmt: skip
def test_a_warning_outside_the_validity(start, day, outside):
    dated = tariff(WHOLE, "decision/date = 2024-03-01\ndecision/validity_months = 12", start=start)
    assert (
        any("validity" in warning for warning in billed(dated, f"{day} {day}", group="W-0", kwh=1).warnings) == outside
    )


def test_an_extension_lengthens_the_validity():
    first = tariff(WHOLE, "decision/date = 2024-03-01\ndecision/valid_until = 2024-12-31")
    extension = tariff("decision/kind = extension\ndecision/valid_until = 2025-06-30")
    assert billed([first, extension], group="W-0", kwh=1).warnings == ()


@pytest.mark.parametrize(
    ("texts", "days", "given", "remedy"),
    [
        ([WHOLE], JANUARY, {"group": "W-9", "kwh": 1}, "--group as one of W-0, W-1"),
        ([WHOLE], JANUARY, {"kwh": 1}, "--annual-m3"),
        ([WHOLE], JANUARY, {"group": "W-5", "kwh": 1}, "--capacity, in kWh/h"),
        ([WHOLE], JANUARY, {"group": "W-1", "m3": 1}, "--conversion"),
        ([WHOLE], JANUARY, {"group": "W-1"}, "either --kwh"),
        ([WHOLE], JANUARY, {"group": "W-1", "kwh": -1}, "not negative"),
        ([WHOLE], JANUARY, {"group": "W-1", "m3": 1, "conversion": 11254}, "such as 11,254"),
        ([WHOLE], "2025-02-01 2025-01-01", {"group": "W-1", "kwh": 1}, "earlier day as --from"),
        ([WHOLE], "1995-01-01 1995-01-31", {"group": "W-1", "kwh": 1}, "--vat"),
        (
            [WHOLE, FROZEN],
            "2024-01-01 2024-01-31",
            {"group": "W-1", "kwh": 1, "protected": True},
            "--frozen-subscription",
        ),
        ([WHOLE], "2024-01-01 2024-01-31", {"group": "W-0", "kwh": 1, "protected": True}, "--frozen-variable"),
        ([WHOLE], JANUARY, {"group": "W-1", "kwh": 1, "distribution_group": "W-1"}, "--distribution too"),
        ([PER_M3], JANUARY, {"group": "S-1", "kwh": 1}, "--m3"),
        ([AREAS], JANUARY, {"group": "W-0", "kwh": 1}, "--area"),
        ([AREAS], JANUARY, {"group": "W-0", "kwh": 1, "area": "śląski"}, "gdański, warszawski"),
        (["decision/kind = refusal"], JANUARY, {"group": "W-1", "kwh": 1}, "no sale or distribution rates"),
    ],
)
def test_a_bad_request_says_what_to_give(texts, days, given, remedy):
    with pytest.raises(RequestError, match=remedy):
        billed(tariff(*texts), days, **given)


def test_two_tariffs_need_the_day_of_the_change():
    with pytest.raises(RequestError, match="TARIFF@"):
        billed([tariff(WHOLE), tariff(WHOLE)], group="W-1", kwh=1)


@pytest.mark.parametrize(
    ("fault", "truth", "message"),
    [
        ("rate/subscription/W-1 = 5.00 zł/month !review @4.1", None, r"subscription/W-1 \(page 3, clause 4.1\) awaits"),
        ("rate/subscription/W-1 = ? zł/month", None, "unreadable. Confirm it with `taryfa review`"),
        ("rate/gas_price/W-1/heating = 32.390 gr/kWh", None, "exempt .* awaits review .*excise_gap"),
        ("rate/subscription/W-1 = -", None, "subscription/W-1 is needed"),
        ("rate/distribution_fixed/W-1 = -", None, "distribution_capacity/W-1 is needed"),
        ("rate/distribution_variable/W-1 = -", None, "distribution_variable/W-1 is needed"),
        ("", "rate/subscription/W-1 = 6.00 zł/month", "at odds with golden JSON"),
    ],
)
def test_the_gate_stops_only_the_bills_that_need_the_figure(fault, truth, message):
    faulty = tariff(WHOLE, fault, golden=truth and golden(truth))
    with pytest.raises(UntrustedFigureError, match=message):
        billed(faulty, group="W-1", kwh=100)
    assert amounts(billed(faulty, group="W-2", kwh=100)) == "29.00 8.00 5.00 62.00"


@pytest.mark.parametrize(("truth", "basis"), [("", "checks"), (SALE, "partly_golden"), (SALE + NETWORK, "golden")])
def test_a_bill_says_what_stands_behind_it(truth, basis):
    assert billed(tariff(WHOLE, golden=golden(truth)), group="W-1", kwh=1).basis == basis


def test_an_unchecked_decision_is_not_accepted():
    with pytest.raises(TypeError, match="CheckedTariff"):
        billed(decision(WHOLE), group="W-1", kwh=1)


def test_compare_gives_the_cheapest_first_and_the_unpriced_last():
    tariffs = [
        tariff(WHOLE, "rate/subscription/W-2 = ? zł/month", name="flagged"),
        tariff(WHOLE, name="dear"),
        tariff(GROUPS, SALE, "rate/gas_price/W-2/exempt = 25.000 gr/kWh", name="seller"),
    ]
    offers = compare(tariffs, *request(JANUARY, kwh=100, annual_m3=500), distribution=tariff(NETWORK))
    assert [(offer.tariff.name, offer.bill and offer.bill.net) for offer in offers] == [
        ("seller", 100),
        ("dear", 104),
        ("flagged", None),
    ]


def test_compare_marks_a_tariff_that_has_lapsed():
    tariffs = [tariff(WHOLE, "decision/valid_until = 2024-12-31"), tariff(WHOLE)]
    assert [offer.in_force for offer in compare(tariffs, *request(JANUARY, kwh=1, group="W-1"))] == [False, True]


def test_a_tariff_without_any_subscription_is_billed_with_a_warning():
    result = billed(tariff("rate/gas_price/W-1 = 20.000 gr/kWh"), group="W-1", kwh=100)
    assert (amounts(result), "No subscription rate was found" in result.warnings[0]) == ("20.00", True)


def test_the_calculator_and_its_commands_load_no_heavy_library():
    modules = "extractor.calculator, extractor.cli.commands.bill, extractor.cli.commands.charge"
    code = f"import sys, {modules}; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout.split()
    assert not {"numpy", "PIL", "pdfplumber", "pypdfium2", "cv2", "tesserocr", "rapidocr", "flask"} & set(loaded)
