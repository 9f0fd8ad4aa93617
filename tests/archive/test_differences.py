from decimal import Decimal

import pytest

from extractor.archive.differences import difference

PRICE = "gas_price/W-1/exempt"


@pytest.mark.parametrize(
    ("old", "new", "amount", "percent"),
    [
        (("9.208", "gr/kWh"), ("10.282", "gr/kWh"), Decimal("1.074"), Decimal("11.66")),
        (("200.00", "zł/MWh"), ("19.000", "gr/kWh"), Decimal("-1"), Decimal("-5")),
        (("0", "gr/kWh"), ("1.000", "gr/kWh"), Decimal("1"), None),
        (("1.2000", "zł/m3"), ("11.000", "gr/kWh"), None, None),
        ((None, "gr/kWh", "unreadable"), ("11.000", "gr/kWh"), None, None),
    ],
)
def test_a_change_in_amount_and_per_cent(decide, rate, old, new, amount, percent):
    decisions = (decide("approval", "A", "2020-01-01", rate(PRICE, *value)) for value in (old, new))
    [change] = difference(*decisions).changes
    assert (change.amount, change.percent) == (amount, percent)


@pytest.mark.parametrize(("status", "unchanged"), [("ok", 1), ("review", 0)])
def test_an_equal_amount_is_unchanged_only_if_it_is_trusted(decide, rate, status, unchanged):
    old = decide("approval", "A", "2020-01-01", rate(PRICE, "200.00", "zł/MWh"))
    found = difference(old, decide("approval", "B", "2021-01-01", rate(PRICE, "20.000", status=status)))
    assert (found.unchanged, len(found.changes)) == (unchanged, 1 - unchanged)


@pytest.mark.parametrize(("kind", "went", "not_compared"), [("approval", ["W-2"], 0), ("amendment", [], 1)])
def test_a_group_goes_only_from_a_whole_tariff(decide, rate, kind, went, not_compared):
    old = decide("approval", "A", "2020-01-01", rate(PRICE, "10", gas_kind="E"), rate("gas_price/W-2/exempt", "9"))
    found = difference(old, decide(kind, "B", "2021-01-01", rate(PRICE, "11"), rate("gas_price/W-3/exempt", "8")))
    assert (found.groups_added, found.groups_removed, found.not_compared) == (["W-3"], went, not_compared)
    assert found.changes[0].percent == 10


def test_areas_are_compared_each_with_itself(decide, rate):
    old = decide("approval", "A", "2020-01-01", rate(PRICE, "10", area="gdański"), rate(PRICE, "20", area="poznański"))
    new = decide("approval", "B", "2021-01-01", rate(PRICE, "21", area="poznański"), rate(PRICE, "12", area="gdański"))
    assert [change.percent for change in difference(old, new).changes] == [5, 20]
