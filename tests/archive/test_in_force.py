from datetime import date

import pytest

from extractor.archive.grouping import group_by_company
from extractor.archive.in_force import tariff_on
from extractor.errors import RequestError

PRICE = "gas_price/W-1/exempt"
VARIABLE = "distribution_variable/W-1"


def on(day, *decisions):
    [company] = group_by_company(decisions)
    return tariff_on(company, date.fromisoformat(day))


def cited(tariff):
    return [(str(entry.figure.value), entry.step.name) for entry in tariff.figures]


def doubts(tariff):
    return {finding.check for finding in tariff.findings if finding.severity == "review"}


@pytest.fixture
def approval(decide, rate):
    rates = rate(PRICE, "10.000", gas_kind="E"), rate(VARIABLE, "3.000", gas_kind="E")
    return decide("approval", "DRG.10.2020", "2020-01-01", *rates, bulletin_date="2020-01-02", valid_until="2020-12-31")


@pytest.fixture
def amendment(decide, rate):
    facts = {"amends": "DRG.10.2020", "bulletin_date": "2020-06-01"}
    return decide("amendment", "DRG.20.2020", "2020-05-29", rate(PRICE, "11.000"), **facts)


@pytest.mark.parametrize(
    ("day", "price", "otherwise"),
    [
        ("2020-06-14", ("10.000", "DRG.10.2020"), None),
        ("2020-06-15", ("11.000", "DRG.20.2020"), "10.000"),
        ("2020-07-15", ("11.000", "DRG.20.2020"), "10.000"),
        ("2020-07-16", ("11.000", "DRG.20.2020"), None),
    ],
)
def test_an_amendment_comes_into_use_14_to_45_days_after_publication(approval, amendment, day, price, otherwise):
    tariff = on(day, amendment, approval)
    assert cited(tariff) == [price, ("3.000", "DRG.10.2020")]
    entry = tariff.figures[0]
    assert (entry.otherwise and str(entry.otherwise.figure.value)) == otherwise
    assert entry.figure.gas_kind == "E"
    assert doubts(tariff) == ({"first_day_uncertain"} if otherwise else set())


def test_a_stated_first_day_leaves_no_doubt(decide, rate, approval):
    change = decide(
        "amendment", "B", "2020-05-29", rate(PRICE, "11.000"), amends="DRG.10.2020", valid_from="2020-07-01"
    )
    assert cited(on("2020-06-30", approval, change))[0][0] == "10.000"
    tariff = on("2020-07-01", approval, change)
    assert (cited(tariff)[0][0], tariff.certain) == ("11.000", True)


def test_a_correction_reaches_back_but_does_not_undo_an_amendment(decide, rate, approval, amendment):
    correction = decide("correction", "C", "2020-08-01", rate(PRICE, "10.100"), amends="DRG.10.2020")
    assert cited(on("2020-03-01", approval, amendment, correction))[0] == ("10.100", "C")
    assert cited(on("2020-09-01", approval, amendment, correction))[0] == ("11.000", "DRG.20.2020")


def test_a_correction_of_an_amendment_starts_with_it(decide, rate, approval, amendment):
    correction = decide("correction", "C", "2020-08-01", rate(PRICE, "11.100"), amends="DRG.20.2020")
    assert cited(on("2020-03-01", approval, amendment, correction))[0] == ("10.000", "DRG.10.2020")
    assert cited(on("2020-07-20", approval, amendment, correction))[0] == ("11.100", "C")


def test_a_tariff_lapses_unless_it_is_extended(decide, approval):
    extension = decide("extension", "E", "2020-12-28", amends="DRG.10.2020", valid_until="2021-06-30")
    assert doubts(on("2020-12-31", approval)) == set()
    assert doubts(on("2021-01-01", approval)) == {"tariff_lapsed"}
    extended = on("2021-01-01", approval, extension)
    assert extended.certain
    assert [step.name for step in extended.last_days] == ["DRG.10.2020", "E"]
    assert doubts(on("2021-07-01", approval, extension)) == {"tariff_lapsed"}


@pytest.mark.parametrize(
    ("day", "expected"),
    [("2021-01-14", set()), ("2021-01-15", {"last_day_uncertain"}), ("2021-02-15", {"tariff_lapsed"})],
)
def test_a_term_in_months_ends_as_uncertainly_as_it_begins(decide, rate, day, expected):
    assert doubts(on(day, decide("approval", "A", "2020-01-01", rate(PRICE, "10"), validity_months="12"))) == expected


def test_a_new_tariff_replaces_the_whole_old_one(decide, rate, approval):
    newer = decide("approval", "N", "2020-10-01", rate("gas_price/W-2/exempt", "12.000"), valid_until="2021-12-31")
    assert cited(on("2020-12-01", approval, newer)) == [("12.000", "N")]


def test_tariffs_for_sale_and_for_distribution_run_side_by_side(decide, rate):
    sale = decide("approval", "S", "2020-01-01", rate(PRICE, "10.000"), valid_until="2020-12-31")
    network = decide("approval", "D", "2020-03-01", rate(VARIABLE, "3.000"), valid_until="2021-12-31")
    assert cited(on("2020-09-01", sale, network)) == [("10.000", "S"), ("3.000", "D")]
    later = on("2021-09-01", sale, network)
    assert (cited(later), doubts(later)) == ([("3.000", "D")], {"tariff_lapsed"})


def test_a_change_to_a_missing_decision_is_not_laid_over_another_tariff(decide, rate, approval):
    facts = {"amends": "DRG.99.2021", "amends_date": "2021-01-10", "valid_until": "2021-12-31"}
    orphan = decide("amendment", "O", "2021-06-01", rate(PRICE, "15.000"), **facts)
    tariff = on("2021-09-01", approval, orphan)
    assert (cited(tariff), doubts(tariff)) == ([("15.000", "O")], {"missing_decision"})
    assert "DRG.99.2021 of 2021-01-10" in tariff.findings[0].message
    assert "missing_decision" in doubts(on("2021-03-01", approval, orphan))
    assert doubts(on("2020-09-01", approval, orphan)) == set()


@pytest.mark.parametrize(
    ("facts", "expected"),
    [
        ({"amends": "DRG. 1O.2020"}, set()),
        ({"amends": "DRG.16.2020", "amends_date": "2020-01-01"}, {"link_inferred"}),
        ({}, {"link_inferred"}),
    ],
)
def test_a_damaged_or_absent_citation_still_links(decide, rate, approval, facts, expected):
    tariff = on("2020-09-01", approval, decide("amendment", "B", "2020-05-29", rate(PRICE, "11.000"), **facts))
    assert (cited(tariff), doubts(tariff)) == ([("11.000", "B"), ("3.000", "DRG.10.2020")], expected)


def test_another_case_number_without_a_date_is_another_decision(decide, rate, approval):
    change = decide("amendment", "B", "2020-05-29", rate(PRICE, "11.000"), amends="DRG.16.2020")
    assert "missing_decision" in doubts(on("2020-09-01", approval, change))


def test_a_rate_counts_only_within_its_own_dates(decide, rate):
    periods = rate(PRICE, "10.000", valid_to="2020-06-30"), rate(PRICE, "12.000", valid_from="2020-07-01")
    decision = decide("approval", "A", "2020-01-01", *periods)
    assert [cited(on(day, decision)) for day in ("2020-06-30", "2020-07-01")] == [[("10.000", "A")], [("12.000", "A")]]


def test_a_change_that_fits_two_areas_replaces_neither(decide, rate):
    areas = rate(VARIABLE, "3.000", area="gdański"), rate(VARIABLE, "4.000", area="poznański")
    base = decide("approval", "A", "2020-01-01", *areas, valid_until="2020-12-31")
    tariff = on("2020-09-01", base, decide("correction", "C", "2020-02-01", rate(VARIABLE, "3.100"), amends="A"))
    assert (len(tariff.figures), doubts(tariff)) == (3, {"unmatched_change"})


def test_the_better_of_two_copies_counts(decide, rate, approval):
    scan = decide("approval", "DRG.10.2020", "2020-01-01", rate(PRICE, "70.000", status="review"))
    assert cited(on("2020-09-01", scan, approval)) == [("10.000", "DRG.10.2020"), ("3.000", "DRG.10.2020")]


def test_an_annex_in_its_own_file_joins_its_decision(decide, rate):
    decision = decide("approval", "A", "2020-01-01", valid_until="2020-12-31")
    tariff = on("2020-09-01", decide("tariff_only", "A", "2020-01-01", rate(PRICE, "10.000")), decision)
    assert (cited(tariff), tariff.certain) == ([("10.000", "A")], True)


def test_a_refusal_changes_nothing_and_an_undated_decision_is_reported(decide, rate, approval):
    others = decide("refusal", "R", "2020-03-01"), decide("amendment", "U", "", rate(PRICE, "11.000"))
    tariff = on("2020-09-01", approval, *others)
    assert (cited(tariff)[0], doubts(tariff)) == (("10.000", "DRG.10.2020"), {"undated_decision"})


def test_a_day_before_the_first_tariff_is_refused(approval):
    with pytest.raises(RequestError, match="2020-01-16 or later"):
        on("2020-01-15", approval)


@pytest.mark.parametrize(("day", "shown"), [("2024-06-30", ["3.000", "2.500", "200.17"]), ("2024-07-01", ["3.000"])])
def test_frozen_rates_follow_the_statute_and_not_the_printed_dates(decide, rate, day, shown):
    frozen = rate(f"{VARIABLE}/protected", "2.500", valid_to="2023-12-31")
    cap = rate("gas_price_cap//protected", "200.17", "zł/MWh")
    tariff = on(day, decide("approval", "A", "2023-11-01", rate(VARIABLE, "3.000"), frozen, cap))
    assert [value for value, _ in cited(tariff)] == shown


def test_while_a_new_tariff_may_not_be_in_use_the_old_one_is_named(decide, rate, approval):
    newer = decide("approval", "N", "2020-10-01", rate("gas_price/W-2/exempt", "12.000"), valid_until="2021-12-31")
    findings = {finding.check: finding.message for finding in on("2020-10-20", approval, newer).findings}
    assert findings.keys() == {"first_day_uncertain", "earlier_tariff"}
    assert "DRG.10.2020" in findings["earlier_tariff"]


def test_a_missing_amendment_that_a_later_ruling_cites(decide, approval, amendment):
    facts = {"amends": "DRG.10.2020", "earlier_change": "DRG.20.2020", "valid_until": "2021-06-30"}
    extension = decide("extension", "DRG.30.2020", "2020-11-02", **facts)
    assert doubts(on("2021-03-01", approval, extension)) == {"missing_decision"}
    assert doubts(on("2021-03-01", approval, amendment, extension)) == set()
