import re
from datetime import date
from decimal import Decimal

import pytest

from extractor.model import Evidence, Finding, Golden, GoldenFigure
from extractor.store.golden import golden_bytes
from extractor.validate.checks import run_checks
from tests.export.samples import FLAGGED, decision, figure, store

SUBSCRIPTION = "rate/subscription/W-1"


def test_a_correction_is_saved_with_who_when_and_the_value_before(folder, tab):
    store(folder / "out", decision(figure(FLAGGED, "12.49", "zł/MWh", "review")))
    assert tab.act("correct", FLAGGED, value="12,490", unit="gr/kWh").json["message"].endswith("= 12.490 gr/kWh")
    (entry,) = tab.golden().figures
    assert (entry.value, entry.unit, entry.was, entry.by) == (Decimal("12.490"), "gr/kWh", "12.49", "analyst")
    assert entry.at.tzinfo
    assert tab.figures()[FLAGGED].status == "confirmed"
    assert FLAGGED not in tab.queue()


def test_an_objection_to_a_typed_value_stays_open_until_it_is_corrected(open_tab):
    assert "unusually large" in open_tab().act("correct", FLAGGED, value="12490").json["warning"]
    tab = open_tab()
    assert FLAGGED in tab.queue() and "A check objects to this value" in tab.panel(FLAGGED)
    tab.act("confirm", FLAGGED)
    assert tab.figures()[FLAGGED].status == "review"
    assert tab.act("correct", FLAGGED, value="12,490").json["warning"] == ""
    assert FLAGGED not in tab.queue()


def test_a_value_is_kept_despite_the_objection_that_was_seen_and_no_other(tab):
    tab.act("correct", SUBSCRIPTION, value="90000,00")
    tab.act("keep", SUBSCRIPTION)
    (entry,) = tab.golden().figures
    assert (entry.kept, entry.was, tab.figures()[SUBSCRIPTION].status) == (("figure_size",), "5.00", "confirmed")
    assert "kept the value" in tab.panel(SUBSCRIPTION)
    tab.act("correct", SUBSCRIPTION, value="80000,00")
    assert SUBSCRIPTION in tab.queue()


def test_a_flag_goes_when_its_cause_is_corrected(folder, tab):
    exempt, heating = "rate/gas_price/W-1/exempt", "rate/gas_price/W-1/heating"
    store(folder / "out", run_checks(decision(figure(heating, "12.590", "gr/kWh"))))
    assert {exempt, heating} <= set(tab.queue())
    tab.act("correct", heating, value="12,890")
    assert {exempt, heating}.isdisjoint(tab.queue())


@pytest.mark.parametrize(("typed", "value"), [("3.434,62", "3434.62"), ("1.200.000", "1200000"), ("3.434", "3.434")])
def test_points_part_thousands_only_where_they_cannot_be_decimal(tab, typed, value):
    tab.act("correct", SUBSCRIPTION, value=typed)
    assert str(tab.figures()[SUBSCRIPTION].value) == value


@pytest.mark.parametrize("subject", [FLAGGED, SUBSCRIPTION])
def test_what_cannot_be_settled_leaves_the_queue_and_is_never_trusted(tab, subject):
    assert tab.act("unsettled", subject, comment=" ").status_code == 422
    tab.act("unsettled", subject, comment="<i>a stamp covers it")
    assert subject not in tab.queue() and tab.figures()[subject].status == "review"
    assert "&lt;i&gt;a stamp covers it" in tab.panel(subject)
    assert "&lt;i&gt;a stamp covers it" in tab.get("/download.html").text


def test_a_surcharge_can_be_cleared_with_a_comment(folder, tab):
    store(folder / "out", decision(figure("fee/seal", "7.10", "zł", surcharge=True)))
    tab.act("correct", "fee/seal", value="7,10", surcharge="no", comment="a flat fee")
    assert (tab.figures()["fee/seal"].surcharge, tab.golden().figures[0].comment) == (False, "a flat fee")


def test_a_whole_formula_takes_the_place_of_an_unreadable_lump_sum(folder, tab):
    lump_sum = figure("connection/lump_sum//65", None, "zł", "unreadable", line=6)
    store(folder / "out", decision(lump_sum))
    assert tab.act("formula", lump_sum.id, lump_sum="3 898,62", capacity_offset="25", unit="m3/h").status_code == 422
    tab.act("formula", lump_sum.id, lump_sum="3 898,62", per_capacity="44,46", capacity_offset="25", unit="m3/h")
    parts = [f for f in tab.figures().values() if f.section == "connection"]
    assert [(f.id, str(f.value), f.unit, f.status, f.evidence.line) for f in parts] == [
        ("connection/lump_sum/65", "3898.62", "zł", "confirmed", 6),
        ("connection/per_capacity/65", "44.46", "zł/(m3/h)", "confirmed", 6),
        ("connection/capacity_offset/65", "25", "m3/h", "confirmed", 6),
    ]


def test_a_box_drawn_on_a_turned_page_becomes_the_evidence(tab):
    fee = {"item": "fee/seal", "value": "7,10", "unit": "zł", "page": "1", "turn": "90"}
    for wrong in ({"box": "0.5,0.1,0.4,0.2"}, {"box": "nan,0,1,1"}, {"box": "0,0,1"}, {"box": "0,0,1,1", "page": "2"}):
        assert tab.act("add", FLAGGED, **fee | wrong).status_code == 422
    tab.act("add", FLAGGED, **fee, box="0.9,0,1,0.1")
    place = tab.figures()["fee/seal"].evidence
    assert (place.box, place.turn) == (pytest.approx((0, 0, 0.1, 0.1)), 90)


def test_each_amount_of_one_finding_is_settled_apart(folder, tab):
    places = tuple(Evidence(page=1, line=6, clause="4.2", raw=raw) for raw in ("15,00", "115,00"))
    finding = Finding(check="unclaimed_amount", severity="review", message="Two amounts.", evidence=places)
    store(folder / "out", decision().model_copy(update={"findings": (finding,)}))
    _, first, second = tab.queue()
    tab.act("reject", first)
    assert tab.queue() == [FLAGGED, second]


def test_reviewing_a_draft_confirms_only_what_was_reviewed(folder, tab):
    drafted = tuple(
        GoldenFigure(**each.model_dump(include=set(GoldenFigure.model_fields) - {"evidence", "surcharge"}))
        for each in decision().figures
    )
    draft = Golden(case_number="DRG.1", confirmed_by="nobody", draft=True, complete=True, figures=drafted)
    (folder / "golden").mkdir()
    (folder / "golden" / "a.golden.json").write_bytes(golden_bytes(draft))
    assert FLAGGED in tab.queue() and "0 of 10 figures confirmed" in tab.get().text
    tab.act("confirm", SUBSCRIPTION)
    assert [name for name, each in tab.figures().items() if each.status == "confirmed"] == [SUBSCRIPTION]
    tab.act("reopen", SUBSCRIPTION)
    assert tab.golden().draft and set(tab.golden().figures) == set(drafted)


def test_correcting_twice_keeps_both_earlier_values(tab):
    tab.act("correct", SUBSCRIPTION, value="6,00")
    tab.act("correct", SUBSCRIPTION, value="1 200,50")
    (entry,) = tab.golden().figures
    assert (entry.was, entry.note) == ("5.00", "Replaces 6.00 zł/month by analyst.")
    assert tab.figures()[SUBSCRIPTION].value == Decimal("1200.50")


def test_a_unit_and_a_date_can_be_corrected(tab):
    tab.act("correct", "rate/gas_price/W-1/exempt", value="12,500", unit="zł/MWh")
    tab.act("correct", "decision/date", value="23.03.2024")
    assert tab.figures()["rate/gas_price/W-1/exempt"].unit == "zł/MWh"
    assert tab.figures()["decision/date"].value == date(2024, 3, 23)


@pytest.mark.parametrize(
    ("subject", "fields"),
    [
        *((FLAGGED, {"value": text}) for text in ("", "12,4,9", "1.20,50", "12,49O", "1e5", "NaN", "-1", "12 49")),
        (FLAGGED, {"value": "1", "unit": "zł"}),
        ("decision/date", {"value": "31.02.2024"}),
        ("decision/kind", {"value": "whatever"}),
    ],
)
def test_a_doubtful_entry_is_refused_and_nothing_is_written(tab, subject, fields):
    assert tab.act("correct", subject, **fields).status_code == 422
    assert tab.golden() is None


def test_an_unreadable_figure_needs_a_value(folder, tab):
    store(folder / "out", decision(figure("fee/seal", None, "zł", "unreadable")))
    assert tab.act("confirm", "fee/seal").status_code == 422
    tab.act("correct", "fee/seal", value="7,10")
    assert tab.figures()["fee/seal"].value == Decimal("7.10")


def test_a_rejected_figure_leaves_the_tariff_and_can_be_reopened(tab):
    tab.act("reject", FLAGGED)
    assert FLAGGED not in tab.figures()
    assert 'class="cell rejected"' in tab.get("/sheet").text
    tab.act("reopen", FLAGGED)
    assert tab.queue()[0] == FLAGGED


def test_an_unclaimed_amount_becomes_a_figure_and_undo_takes_back_both(tab):
    before = tab.queue()
    saved = tab.act("add", before[-1], item="fee/other", value="15,00", unit="zł", clause="4.2")
    assert (tab.figures()["fee/other"].value, tab.figures()["fee/other"].evidence.clause) == (Decimal("15.00"), "4.2")
    assert tab.queue() == [FLAGGED]
    assert "<mark>15,00</mark>" in tab.panel("fee/other")
    tab.post(verb="undo", change=saved.json["change"])
    assert tab.queue() == before
    assert "fee/other" not in tab.figures()


def test_an_added_rate_needs_a_group_and_may_not_replace_one(tab):
    rate = {"item": "rate/subscription", "value": "9", "unit": "zł/month"}
    assert [tab.act("add", FLAGGED, **rate, group=group).status_code for group in ("", "w1", "W – 3")] == [
        422,
        422,
        200,
    ]
    assert tab.figures()["rate/subscription/W-3"].value == 9


@pytest.mark.parametrize(
    "fields", [{"item": "fee/seal", "use": "engine"}, {"use": "heating"}, {"band": "10"}, {"item": "rate/seal"}]
)
def test_a_figure_that_cannot_exist_is_not_added(tab, fields):
    sound = {"item": "rate/distribution_fixed", "value": "9", "unit": "zł/month", "group": "W-1"}
    assert [tab.act("add", FLAGGED, **entry).status_code for entry in (sound | fields, sound)] == [422, 200]


def test_settling_one_finding_leaves_the_others_open(folder, tab):
    findings = tuple(
        Finding(check="page_unread", severity="review", message=f"Page {page}.", evidence=(Evidence(page=page),))
        for page in (2, 3)
    )
    store(folder / "out", decision().model_copy(update={"findings": findings}))
    _, second, third = tab.queue()
    tab.act("reject", second)
    assert tab.queue() == [FLAGGED, third]


def confirm_rates(tab):
    number, seen = re.findall(r'data-table="(\d+)" data-seen="(\w+)"', tab.get("/sheet").text)[1]
    return lambda: tab.post(verb="confirm_table", subject=number, seen=seen)


def test_a_table_is_confirmed_at_once_without_touching_corrections(tab):
    tab.act("correct", SUBSCRIPTION, value="6,00")
    confirm_rates(tab)()
    figures = tab.figures()
    assert {figure.section for figure in figures.values() if figure.status == "confirmed"} == {"rate"}
    assert all(figure.status == "confirmed" for figure in figures.values() if figure.section == "rate")
    assert figures[SUBSCRIPTION].value == 6


def test_a_new_extraction_voids_a_table_that_was_looked_over(folder, tab):
    confirm = confirm_rates(tab)
    store(folder / "out", decision(figure(SUBSCRIPTION, "50.00", "zł/month")))
    assert confirm().status_code == 409


def test_a_second_tab_neither_overwrites_nor_undoes_newer_work(open_tab):
    first, second = open_tab(), open_tab()
    seen_earlier = second.seen(FLAGGED)
    saved = first.act("correct", FLAGGED, value="12,490")
    assert second.post(verb="confirm", subject=FLAGGED, seen=seen_earlier).status_code == 409
    second.act("correct", FLAGGED, value="12,491")
    assert first.post(verb="undo", change=saved.json["change"]).status_code == 409
    first.act("confirm", SUBSCRIPTION)
    assert [str(entry.value) for entry in first.golden().figures] == ["12.491", "5.00"]


def test_work_outlives_a_restart_and_a_new_extraction(folder, open_tab):
    open_tab().act("correct", FLAGGED, value="12,490")
    store(folder / "out", decision(figure(FLAGGED, None, "gr/kWh", "unreadable")))
    assert FLAGGED not in open_tab().queue()
    assert open_tab().figures()[FLAGGED].value == Decimal("12.490")


def test_a_new_reading_at_odds_with_a_confirmed_one_returns_to_the_queue(folder, tab):
    tab.act("confirm", SUBSCRIPTION)
    store(folder / "out", decision(figure(SUBSCRIPTION, "50.00", "zł/month")))
    assert SUBSCRIPTION in tab.queue()
    assert "differs from what was confirmed earlier" in tab.panel(SUBSCRIPTION)


def test_an_entry_that_covers_two_areas_stays_for_the_other(folder, tab):
    north, south = (figure("rate/subscription/W-9", "1.00", "zł/month", area=area) for area in ("north", "south"))
    store(folder / "out", decision(north, south))
    entry = GoldenFigure(section="rate", item="subscription", group="W-9", value="1.00")
    (folder / "golden").mkdir()
    golden = Golden(case_number="DRG.1", confirmed_by="a test", figures=(entry,))
    (folder / "golden" / "a.golden.json").write_bytes(golden_bytes(golden))
    tab.act("correct", north.id, value="2,00")
    assert [(tab.figures()[f.id].value, tab.figures()[f.id].status) for f in (north, south)] == [
        (2, "confirmed"),
        (1, "confirmed"),
    ]
