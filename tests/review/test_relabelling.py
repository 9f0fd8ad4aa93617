import pytest

from tests.export.samples import FLAGGED, decision, figure, store

SUBSCRIPTIONS = ["rate/subscription/W-1", "rate/subscription/W-2"]
EXEMPT = ["rate/gas_price/W-1/exempt", "rate/gas_price/W-2/exempt"]
HEATING = ["rate/gas_price/W-1/heating", FLAGGED]
FIXED = {"item": "rate/distribution_fixed"}


def rates(tab):
    return {name: str(each.value) for name, each in tab.figures().items() if each.section == "rate"}


def test_a_column_moves_to_another_charge_with_its_evidence_and_back(tab):
    before = tab.get("/sheet").text
    saved = tab.relabel(SUBSCRIPTIONS, **FIXED)
    moved = tab.figures()["rate/distribution_fixed/W-2"]
    assert (str(moved.value), moved.status, moved.evidence.line, moved.evidence.raw) == ("8.50", "confirmed", 5, "8,50")
    assert set(SUBSCRIPTIONS).isdisjoint(tab.figures())
    assert "rate/subscription" not in tab.get("/sheet").text
    assert "<mark>8,50</mark>" in tab.panel(moved.id)
    tab.post(verb="undo", change=saved.json["change"])
    assert tab.get("/sheet").text == before


def test_a_column_that_is_moved_back_is_as_it_was_read(tab):
    tab.relabel(SUBSCRIPTIONS, **FIXED)
    tab.relabel(["rate/distribution_fixed/W-1", "rate/distribution_fixed/W-2"], item="rate/subscription")
    assert [(entry.id, entry.was) for entry in tab.golden().figures] == [(name, None) for name in SUBSCRIPTIONS]


def test_a_qualifier_that_the_new_charge_cannot_have_is_dropped(tab):
    tab.relabel(EXEMPT, item="rate/distribution_variable")
    assert rates(tab)["rate/distribution_variable/W-1"] == "12.500"


def test_a_column_gets_another_unit(tab):
    tab.relabel(EXEMPT, unit="zł/MWh")
    assert [tab.figures()[name].unit for name in EXEMPT] == ["zł/MWh", "zł/MWh"]


def test_a_row_gets_another_group(tab):
    tab.relabel(["rate/gas_price/W-1/exempt", "rate/gas_price/W-1/heating", "rate/subscription/W-1"], group="w3")
    assert {name for name in rates(tab) if "W-2" not in name} == {
        "rate/gas_price/W-3/exempt",
        "rate/gas_price/W-3/heating",
        "rate/subscription/W-3",
    }


def test_taken_cells_are_swapped_only_when_asked(tab):
    assert "Other figures are there" in tab.relabel(EXEMPT, **{"use.excise": "heating"}).text
    assert tab.golden() is None
    tab.relabel(EXEMPT, swap="on", **{"use.excise": "heating"})
    assert (rates(tab)[EXEMPT[0]], rates(tab)["rate/gas_price/W-1/heating"]) == ("12.890", "12.500")
    assert tab.figures()[EXEMPT[0]].evidence.raw == "12,890"


def test_an_unreadable_figure_moves_along_and_stays_open(folder, tab):
    store(folder / "out", decision(figure(SUBSCRIPTIONS[0], None, "zł/month", "unreadable")))
    tab.relabel(SUBSCRIPTIONS, **FIXED)
    assert tab.figures()["rate/distribution_fixed/W-1"].status == "unreadable"
    assert "rate/distribution_fixed/W-1" in tab.queue()


@pytest.mark.parametrize(
    "fields", [{}, {"group": "W-9"}, {"item": "fee/seal"}, {"unit": "zł"}, {"use.excise": "engine"}]
)
def test_what_would_lose_or_spoil_a_figure_is_refused(tab, fields):
    assert tab.relabel(SUBSCRIPTIONS, **fields).status_code == 422
    assert tab.golden() is None


def test_a_figure_is_not_lost_with_its_area(folder, tab):
    northern = figure("rate/subscription/W-9", "1.00", "zł/month", area="north")
    store(folder / "out", decision(northern))
    assert tab.relabel([northern.id], area="").status_code == 422
    assert tab.relabel([northern.id], area="South").status_code == 200
    assert "rate/subscription/W-9;area=south" in rates(tab)


def test_a_column_that_has_changed_since_it_was_shown_is_refused(tab):
    assert tab.post(verb="relabel", subjects=SUBSCRIPTIONS, seen="earlier", fields=FIXED).status_code == 409


def statuses(tab, names):
    return [tab.figures()[name].status for name in names]


def test_a_flagged_value_stays_flagged_where_it_is_moved_until_someone_confirms_it(tab):
    moved = ["rate/gas_price/W-1/engine", "rate/gas_price/W-2/engine"]
    tab.relabel(HEATING, **{"use.excise": "engine"})
    assert statuses(tab, moved) == ["confirmed", "review"]
    assert moved[1] in tab.queue() and 'data-do="confirm"' in tab.panel(moved[1])
    assert "Checked by" not in tab.panel(moved[1])
    tab.act("confirm", moved[1])
    assert "moved_in_doubt" not in tab.figures()[moved[1]].reasons


@pytest.mark.parametrize(("tick", "status"), [({}, "review"), ({"vouch": "on"}, "confirmed")])
def test_a_person_may_vouch_for_the_flagged_values_while_moving_them(folder, tab, tick, status):
    store(folder / "out", decision(figure(SUBSCRIPTIONS[0], "5.00", "zł/month", "review", reasons=("under_stamp",))))
    assert 'name="vouch"' in tab.get("/forms/relabel", subject=SUBSCRIPTIONS).text
    tab.relabel(SUBSCRIPTIONS, **FIXED, **tick)
    assert statuses(tab, ["rate/distribution_fixed/W-1"]) == [status]


def test_nobody_vouches_for_a_flagged_value_that_is_only_swapped_out_of_the_way(tab):
    tab.relabel(EXEMPT, swap="on", vouch="on", **{"use.excise": "heating"})
    assert "moved_in_doubt" in tab.figures()[EXEMPT[1]].reasons


def test_an_unreadable_figure_does_not_take_on_the_value_that_it_is_swapped_with(folder, tab):
    store(folder / "out", decision(figure(EXEMPT[0], None, "gr/kWh", "unreadable", line=4)))
    tab.relabel(EXEMPT, swap="on", **{"use.excise": "heating"})
    assert (rates(tab)[EXEMPT[0]], rates(tab)[HEATING[0]]) == ("12.890", "None")
