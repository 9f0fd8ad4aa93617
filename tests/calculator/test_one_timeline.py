"""Seeded histories of one company: no order of arguments matters, and every command sees the same rates."""

import random
from datetime import date, timedelta
from decimal import Decimal

import pytest

from extractor.archive.grouping import group_by_company
from extractor.archive.in_force import tariff_on
from extractor.archive.stretches import rate_stretches
from extractor.calculator import Customer, Period, RequestError, Usage, bill, compare
from tests.calculator.tariffs import SALE, WHOLE, tariff

REQUEST = Usage(kwh=Decimal(1000)), Customer(group="W-2")
RATES = {"gas_price/W-2/exempt": "{}.000 gr/kWh", "subscription/W-2": "{}.00 zł/month"}
MARCH = Period(date(2025, 3, 1), date(2025, 3, 31))


def heading(kind, case, day, company="Żuraw", **facts):
    facts |= {"kind": kind, "case_number": case, "date": day, "company": company}
    return "\n".join(f"decision/{item} = {value}" for item, value in facts.items())


def history(rng):
    """Approvals and their changes, some with a stated first day. Each rate has a value of its own."""
    day, tariffs, values = date(2015, 1, 1), [], iter(rng.sample(range(10, 45), 30))
    approval = latest = None
    for number in range(rng.randint(3, 7)):
        kind = rng.choice(["approval", "amendment", "amendment", "correction", "extension"]) if number else "approval"
        case, day = f"DRG.{number}00{number}.{number}", day + timedelta(days=rng.randint(10, 150))
        facts = {}
        if kind in ("approval", "amendment") and rng.random() < 0.4:
            facts["valid_from"] = day + timedelta(days=rng.randint(14, 45))
        if kind in ("approval", "extension"):
            facts |= rng.choice([{"validity_months": 12}, {"valid_until": day + timedelta(days=rng.randint(200, 400))}])
        if kind != "approval":
            facts["amends"] = rng.choice([approval, latest]) if kind == "correction" else approval
        changed = {"approval": list(RATES), "extension": []}.get(kind, rng.sample(list(RATES), rng.randint(1, 2)))
        rates = [f"rate/{label} = {RATES[label].format(next(values))}" for label in changed]
        tariffs.append(tariff(heading(kind, case, day, **facts), *rates, name=f"{number}.txt"))
        approval = case if kind == "approval" else approval
        latest = case if kind in ("approval", "amendment") else latest
    return tariffs


def rates_of(result):
    return {line.item: line.rate.value for line in result.lines}


@pytest.mark.parametrize("seed", range(12))
def test_the_order_of_tariffs_changes_no_amount(seed):
    rng = random.Random(seed)
    tariffs, period = history(rng), Period(date(2015, 1, 1), date(2017, 12, 31))
    orders = [rng.sample(tariffs, len(tariffs)) for _ in range(3)]
    assert len({bill(order, period, *REQUEST) for order in orders}) == 1
    offers = [{(offer.tariff.name, offer.bill) for offer in compare(order, period, *REQUEST)} for order in orders]
    assert offers[0] == offers[1] == offers[2]


@pytest.mark.parametrize("seed", range(12))
def test_bill_compare_and_tariff_agree_on_each_day(seed):
    rng = random.Random(seed)
    tariffs = history(rng)
    decisions = [each.decision for each in tariffs]
    [company], stretches = group_by_company(decisions), list(rate_stretches(decisions))
    decided = [decision.date_of("date") for decision in decisions]
    days = [day + timedelta(days=shift) for day in decided for shift in (13, 14, 44, 45, rng.randint(0, 420))]
    for day in (day for day in days if day >= decided[0] + timedelta(days=45)):
        shown = tariff_on(company, day)
        expected = {entry.figure.item: entry.figure.value for entry in shown.figures}
        doubts = {finding.check for finding in shown.findings}
        billed = bill(tariffs, Period(day, day), *REQUEST)
        assert rates_of(billed) == expected
        assert any("is uncertain" in warning for warning in billed.warnings) == bool(
            doubts & {"first_day_uncertain", "last_day_uncertain"}
        )
        ranked = [rates_of(offer.bill) for offer in compare(tariffs, Period(day, day), *REQUEST) if offer.ranked]
        assert ranked == ([] if "tariff_lapsed" in doubts else [expected])
        if shown.certain:
            assert {row.figure.item: row.figure.value for row in stretches if row.first <= day <= row.last} == expected


APPROVAL = heading("approval", "DRG.1", "2024-04-11", validity_months=24)
AMENDMENT = heading("amendment", "DRG.2", "2024-12-20", amends="DRG.1") + "\nrate/subscription/W-2 = 10.00 zł/month"


@pytest.mark.parametrize("start", [None, "2024-05-01"])
def test_an_amendment_without_a_day_counts_from_its_own_date(start):
    tariffs = [tariff(AMENDMENT), tariff(APPROVAL, SALE, start=start)]
    december = bill(tariffs, Period(date(2024, 12, 1), date(2024, 12, 31)), *REQUEST)
    march = bill(tariffs, MARCH, *REQUEST)
    assert (str(december.net), str(march.net), march.warnings) == ("298.00", "300.00", ())


@pytest.mark.parametrize(
    ("change", "start", "message"),
    [
        (AMENDMENT, "2024-06-01", "was decided on 2024-12-20"),
        (heading("amendment", "DRG.7", "2024-12-20", "Czapla", amends="DRG.6"), None, "a tariff of Czapla"),
        (heading("approval", "DRG.7", "2024-12-20", "Czapla") + SALE, None, "goes after --distribution"),
        ("decision/kind = amendment", None, "has no date"),
    ],
)
def test_a_change_that_cannot_belong_is_refused(change, start, message):
    with pytest.raises(RequestError, match=message):
        bill([tariff(APPROVAL, SALE), tariff(change, start=start)], MARCH, *REQUEST)


def test_another_company_s_tariff_does_not_end_distribution_in_silence():
    seller = tariff(heading("approval", "DRG.7", "2024-12-20", "Czapla"), SALE, start="2025-03-16")
    warnings = " ".join(bill([tariff(APPROVAL, WHOLE), seller], MARCH, *REQUEST).warnings)
    assert "another company's tariff" in warnings
    assert "prices distribution from 2025-03-16 to 2025-03-31" in warnings


def test_compare_ranks_only_whole_tariffs_in_force():
    cheap = "\nrate/gas_price/W-2/exempt = 9.000 gr/kWh\nrate/subscription/W-2 = 1.00 zł/month"
    tariffs = [
        tariff(heading("correction", "DRG.9", "2025-01-05", "Bocian", amends="DRG.8") + cheap, name="fragment"),
        tariff(heading("approval", "DRG.0", "2023-03-01", validity_months=36) + cheap, name="replaced"),
        tariff(heading("approval", "DRG.5", "2024-03-01", "Czapla", valid_until="2025-03-15") + cheap, name="lapsing"),
        tariff(APPROVAL, SALE, name="current"),
    ]
    assert [(offer.tariff.name, offer.unranked) for offer in compare(tariffs, MARCH, *REQUEST)] == [
        ("replaced", "not_in_force"),
        ("lapsing", "partly_in_force"),
        ("current", None),
        ("fragment", "fragment"),
    ]


def test_compare_follows_a_company_from_one_tariff_to_the_next():
    dearer = heading("approval", "DRG.3", "2025-02-20", valid_from="2025-03-17"), SALE.replace("29.000", "31.000")
    offers = compare([tariff(*dearer, name="new"), tariff(APPROVAL, SALE, name="old")], MARCH, *REQUEST)
    assert [(offer.tariff.name, str(offer.bill.net)) for offer in offers if offer.ranked] == [("old", "307.68")]
