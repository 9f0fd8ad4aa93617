"""Wordings and layouts in which a figure could be taken for another one."""

import pytest

from tests.parsing.documents import DISTRIBUTION, decision_text, extract, stated
from tests.parsing.test_other_sectors_terms import terms

GROUPS = "1. Grupy taryfowe\n"
CONNECTION = "1. Opłaty za przyłączenie do sieci\n"
FEES = "1. Opłaty za usługi dodatkowe\n"
CREDITS = "1. Bonifikaty za niedotrzymanie standardów jakościowych obsługi\n"
RATES = f"\n\n2. Stawki opłat\n{DISTRIBUTION}W-1\t5,123\nW-2\t4,123\n"


def read(text, section):
    """By id, without the section."""
    figures = stated(extract(decision_text(text + RATES)), section)
    return {label.partition("/")[2]: value for label, value in figures.items()}


def test_a_verb_does_not_part_a_bound_from_its_negation():
    text = (
        "1.1. Grupa W-1 – odbiorcy, których moc umowna nie jest większa niż 110 kWh/h.\n"
        "1.2. Grupa W-2 – odbiorcy, których moc umowna nie jest mniejsza niż 111 kWh/h."
    )
    assert read(GROUPS + text, "group") == {"capacity_max/W-1": "110 kWh/h", "capacity_min/W-2": "111 kWh/h"}


def test_a_monthly_quantity_is_no_yearly_one():
    text = "1.1. Do grupy W-1 należą odbiorcy, którzy biorą miesięcznie do 100 m3 gazu, o mocy do 10 m3/h."
    assert read(GROUPS + text, "group") == {"capacity_max/W-1": "10 m3/h"}


def test_bands_across_the_top_need_no_title():
    table = (
        "Wyszczególnienie\tb ≤ 10 m3/h\tb > 10 m3/h\nOpłata ryczałtowa [zł]\t1 800,00\t2 100,00\n"
        "Stawka za każdy metr [zł/m]\t70,00\t80,00"
    )
    assert read(CONNECTION + table, "connection") == {
        "lump_sum/10": "1800.00 zł",
        "lump_sum/inf": "2100.00 zł",
        "per_metre/10": "70.00 zł/m",
        "per_metre/inf": "80.00 zł/m",
    }


def test_a_connection_s_gross_amounts_and_advance_are_not_its_rates():
    text = (
        "1.1. Opłata za przyłączenie przy mocy do 10 m3/h to 1 650,00 zł netto (2 029,50 zł brutto) oraz "
        "62,00 zł netto (76,26 zł brutto) za każdy następny metr.\n"
        "1.2. Za wydanie warunków przyłączenia pobiera się zaliczkę 300,00 zł."
    )
    assert read(CONNECTION + text, "connection") == {"lump_sum/10": "1650.00 zł", "per_metre/10": "62.00 zł/m"}


def test_in_capitals_a_conjunction_is_no_connection_group():
    text = "1.1. Grupa A płaci 25%, a podmioty z grupy C – 100% rzeczywistych nakładów na przyłączenie."
    assert read((CONNECTION + text).upper(), "connection") == {"cost_share/A": "25 %", "cost_share/C": "100 %"}


@pytest.mark.parametrize("first", ["bL10", "BL10"])
def test_a_band_with_a_misread_sign_is_no_group(first):
    rows = f"1.1. Stawki wynoszą:\n[m3/h] [zł] [zł/m]\n{first} 1500 33\n10<b<25 1600 34"
    assert read(CONNECTION + rows, "connection")["lump_sum/10"] == "1500 zł"


@pytest.mark.parametrize("label", ["2x025", "2 x O25", "2×Ø25", "2 x fi 25"])
def test_a_diameter_s_sign_may_be_misread(label):
    table = f"Średnica przyłącza\tStawka [zł/m]\n{label}\t210,00\n{label.replace('25', '32')}\t230,00"
    assert terms("heat", CONNECTION + table, "connection") == {
        "connection/per_metre/DN25": "210.00 zł/m",
        "connection/per_metre/DN32": "230.00 zł/m",
    }


@pytest.mark.parametrize(
    "rest", [", a za wydanie zaświadczenia 90,00 zł.", ", nie więcej jednak niż 90,00 zł w ciągu roku."]
)
def test_a_cap_or_another_service_is_no_second_amount_of_a_fee(rest):
    text = f"1.1. Za dodatkowy odczyt pobiera się opłatę 25,00 zł{rest}"
    assert read(FEES + text, "fee") == {"extra_reading": "25.00 zł", "other": "90.00 zł"}


def test_an_excepted_group_is_no_payer():
    text = "1.1. Odbiorcy grup innych niż W-1 płacą za dodatkowy odczyt 40,00 zł."
    assert read(FEES + text, "fee") == {"extra_reading": "40.00 zł"}


def test_notice_by_announcement_is_the_small_customers():
    text = "1.1. Za niepowiadomienie 14 dni wcześniej, przez ogłoszenie, o planowanej przerwie przysługuje 126,92 zł."
    assert read(CREDITS + text, "credit") == {"outage_notice_small": "126.92 zł"}


def test_a_gas_may_be_named_after_one_value_and_before_the_next():
    text = "1. Jakość gazu\n1.1. Ciepło spalania nie może być niższe niż 30,0 MJ/m3 dla gazu Lw, a dla Ls – 26,0 MJ/m3."
    figures = extract(decision_text(text)).figures
    found = {(f.gas_kind, str(f.value), f.trusted) for f in figures if f.item == "calorific_minimum"}
    assert found == {("Lw", "30.0", True), ("Ls", "26.0", True)}


def test_flat_quantities_may_be_listed_by_appliance():
    text = (
        "1. Nielegalny pobór\n1.1. Ilość ryczałtowa, według rodzaju odbiornika, to:\n"
        "a) kuchenka – 200 m3,\nb) kocioł – 3 500 m3."
    )
    assert read(text, "illegal_use") == {"appliance_quantity/1": "200 m3", "appliance_quantity/2": "3500 m3"}


def test_zone_hours_may_be_worded_in_every_cell():
    text = (
        "1. Strefy czasowe dla grupy taryfowej G12w:\nMiesiące\tStrefa szczytowa\tStrefa pozaszczytowa\n"
        "Cały rok\tW dni robocze w godzinach 6:00 - 21:00\tW dni robocze w godzinach 21:00 - 6:00 i całą dobę w soboty"
    )
    assert terms("electricity", text, "group") == {
        "group/zone_hours/G12w/peak+workday": "06:00-21:00",
        "group/zone_hours/G12w/off_peak+workday": "21:00-06:00",
        "group/zone_hours/G12w/off_peak+holiday": "00:00-24:00",
    }


@pytest.mark.parametrize(
    "words",
    ["którzy nie biorą rocznie więcej niż", "niepobierający więcej niż", "których pobór nie powinien przekroczyć"],
)
def test_a_negated_verb_turns_a_bound(words):
    assert read(f"{GROUPS}1.1. Grupa W-1 – odbiorcy {words} 3 350 kWh.", "group") == {"annual_max/W-1": "3350 kWh"}


def test_those_left_out_of_a_group_do_not_bound_it():
    assert read(f"{GROUPS}1.1. Do grupy W-1 nie zalicza się odbiorców o mocy powyżej 710 kWh/h.", "group") == {}


def test_a_quantity_in_capitals_numbers_no_clause():
    text = "2. Grupy taryfowe\n2.4. Do grupy W-1 naleza odbiorcy, ktorych moc nie przekracza\n25 m3/h, a nie inni."
    assert stated(extract(decision_text(text.upper())), "group") == {"group/capacity_max/W-1": "25 m3/h"}


@pytest.mark.parametrize(
    ("name", "item", "unit"), [("Opłata ryczałtowa", "lump_sum", "zł"), ("Stawka za każdy metr", "per_metre", "zł/m")]
)
def test_each_band_may_follow_its_amount(name, item, unit):
    text = f"1.1. {name} to 300,00 {unit} przy mocy do 10 m3/h i 350,00 {unit} przy mocy od 10 do 25 m3/h."
    assert read(CONNECTION + text, "connection") == {f"{item}/10": f"300.00 {unit}", f"{item}/25": f"350.00 {unit}"}


@pytest.mark.parametrize(
    ("words", "expected"),
    [
        ("wynosi 100,00 zł + 23% VAT, tj. 123,00 zł", {"resume_supply": "100.00 zł"}),
        ("wynosi 123,00 zł (w tym VAT 23,00 zł)", {"resume_supply": "123.00 zł review"}),
        ("przy długu, który przekracza 200,00 zł, wynosi 85,00 zł", {"resume_supply": "85.00 zł"}),
        ("wynosi 85,00 zł oraz 1,15 zł za każdy kilometr", {"resume_supply": "85.00 zł", "other": "1.15 zł"}),
        ("wynosi 80,00 zł (W-1), 95,00 zł (W-2)", {"resume_supply/W-1": "80.00 zł", "resume_supply/W-2": "95.00 zł"}),
    ],
)
def test_not_every_amount_beside_a_fee_is_that_fee(words, expected):
    assert read(f"{FEES}1.1. Opłata za wznowienie dostaw {words}.", "fee") == expected
