from extractor.archive.differences import difference
from extractor.archive.stretches import rate_stretches, tariff_terms
from extractor.model import Evidence, Figure, Sector

PRICE = "gas_price/W-1/exempt"
VARIABLE = "distribution_variable/W-1"


def rows(*decisions):
    found = rate_stretches(decisions)
    return sorted((str(row.figure.value), str(row.first), str(row.last), row.certain) for row in found)


def in_sector(sector, decision):
    return decision.model_copy(update={"sector": Sector(sector)})


def test_an_amendment_cuts_only_the_rate_that_it_changes(decide, rate):
    rates = rate(PRICE, "10"), rate(VARIABLE, "3")
    approval = decide("approval", "A", "2019-12-01", *rates, valid_from="2020-01-01", valid_until="2020-12-31")
    amendment = decide("amendment", "B", "2020-06-01", rate(PRICE, "11"), amends="A")
    extension = decide("extension", "C", "2020-12-28", amends="A", valid_until="2021-03-31")
    assert rows(extension, amendment, approval) == [
        ("10", "2020-01-01", "2020-07-15", False),
        ("11", "2020-07-16", "2021-03-31", False),
        ("3", "2020-01-01", "2021-03-31", True),
    ]


def test_a_later_tariff_ends_the_term_of_the_one_before(decide, rate):
    old = decide("approval", "A", "2019-12-01", rate(PRICE, "10"), valid_from="2020-01-01", valid_until="2020-12-31")
    new = decide("approval", "B", "2020-09-01", rate(PRICE, "12"), valid_from="2020-10-01")
    assert rows(new, old) == [("10", "2020-01-01", "2020-09-30", True), ("12", "2020-10-01", "None", False)]
    assert [(str(term.last), term.replaced) for term in tariff_terms([new, old])] == [
        ("2020-09-30", True),
        ("None", False),
    ]


def test_tariffs_of_different_sectors_run_side_by_side(decide, rate):
    gas = decide("approval", "G", "2020-01-01", rate(PRICE, "10"), valid_until="2020-12-31")
    heat = decide("approval", "H", "2020-03-01", rate("heat_price/A", "40", "zł/GJ"), valid_until="2021-03-31")
    assert [last for _, _, last, _ in rows(gas, in_sector("heat", heat))] == ["2020-12-31", "2021-03-31"]


def test_rates_with_dates_of_their_own_fix_the_first_day(decide, rate):
    first = rate(PRICE, "10", valid_from="2020-06-01", valid_to="2020-12-31")
    tariff = decide("approval", "A", "2020-05-15", first, rate(PRICE, "12", valid_from="2021-01-01"))
    assert rows(tariff)[0] == ("10", "2020-06-01", "2020-12-31", True)


def test_a_tariff_without_a_date_keeps_its_rates(decide, rate):
    assert rows(decide("tariff_only", "", "", rate(PRICE, "10"))) == [("10", "None", "None", False)]


def test_a_correction_of_a_unit_reaches_back_and_clears_the_doubt(decide, rate):
    misprint = rate("network_fixed/B21em", "5.36", "zł/MW/month", "review", reasons=("figure_size",))
    tariff = decide("approval", "A", "2026-02-20", misprint, rate("network_fixed/B21", "21440", "zł/MW/month"))
    key = {"section": "decision", "item": "unit_correction", "group": "B21em", "qualifier": "network_fixed"}
    unit = Figure(**key, value="zł/kW/month", status="ok", evidence=Evidence(page=1))
    correction = decide("correction", "A", "2026-03-17", unit, amends="A")
    found = rate_stretches(in_sector("electricity", each) for each in (correction, tariff))
    assert [(row.figure.unit, row.figure.status, str(row.first)) for row in found] == [
        ("zł/kW/month", "ok", "2026-04-06"),
        ("zł/MW/month", "ok", "2026-04-06"),
    ]
    [change] = difference(*(in_sector("electricity", each) for each in (tariff, correction))).changes
    assert (change.old.unit, change.new.unit) == ("zł/MW/month", "zł/kW/month")
