"""The bounds of tariff groups."""

import pytest

from tests.parsing.documents import figures


def test_bounds_in_thousands():
    found = figures("1. Grupy taryfowe:\n\nGrupa\tRoczna ilość [tys. m³]\nW-5\ta ≤ 200\nW-6\ta > 200", "group")
    assert found["group/annual_max/W-5"] == "200000 m3"


@pytest.mark.parametrize(
    "text",
    [
        "Tabela 1. Granice mocy umownej (w kWh/h)\nGrupa\tMoc umowna\nW-1\tdo 110\nW-0\tdo 110",
        "Są dwie grupy taryfowe, obie dla odbiorców o mocy do 110 kWh/h: W-1, z odczytami, oraz W-0, bez odczytów.",
    ],
)
def test_bounds_whose_words_stand_before_the_groups(text):
    assert figures(f"1. Grupy taryfowe\n{text}", "group") == {
        "group/capacity_max/W-1": "110 kWh/h",
        "group/capacity_max/W-0": "110 kWh/h",
    }


def test_a_capacity_in_cubic_metres_is_not_trusted_as_a_yearly_quantity():
    text = "1. Do grupy taryfowej G-2 zalicza się odbiorców o mocy umownej powyżej 65 m³."
    assert figures(text, "group") == {"group/annual_min/G-2": "65 m3 review"}


def test_a_card_s_bounds_are_for_the_group_in_its_band():
    cards = "Grupa taryfowa A\t\nMoc umowna\tdo 110 kWh/h\nGrupa taryfowa B\t\nMoc umowna\tpowyżej 110 kWh/h"
    assert figures(f"1. Karty grup\n{cards}", "group") == {
        "group/capacity_max/A": "110 kWh/h",
        "group/capacity_min/B": "110 kWh/h",
    }


@pytest.mark.parametrize(
    "text",
    [
        "Kryterium\tGrupa V1\tGrupa V2\nMoc umowna – powyżej [kWh/h]\t–\t110\nMoc umowna – do [kWh/h]\t110\t–",
        "Moc umowna [kWh/h]\tGrupa\ndo 110\tV1\nponad 110\tV2",
    ],
)
def test_more_tables_of_bounds(text):
    assert figures(f"1. Grupy taryfowe\n{text}", "group") == {
        "group/capacity_max/V1": "110 kWh/h",
        "group/capacity_min/V2": "110 kWh/h",
    }


def test_one_sentence_may_bound_every_group():
    table = "Grupa\tIlość roczna [kWh]\nW-1\tdo 3 350\nW-2\tponad 3 350"
    found = figures(f"1. Wszystkie grupy obejmują odbiorców o mocy umownej do 110 kWh/h.\n{table}", "group")
    assert found["group/capacity_max/W-1"] == found["group/capacity_max/W-2"] == "110 kWh/h"


def test_a_column_of_symbols_for_each_area():
    table = "Obszar radomski\tObszar sanocki\tMoc [kWh/h]\nW-1_RA\tW-1_SA\tb ≤ 110\nW-5_RA\tW-5_SA\tb > 110"
    found = figures(f"1. Grupy taryfowe\n{table}", "group")
    assert found["group/capacity_min/W-5_RA"] == found["group/capacity_min/W-5_SA"] == "110 kWh/h"


@pytest.mark.parametrize(
    "text",
    [
        "Grupa\tMoc umowna [kWh/h]\nCiśnienie nie wyższe niż 0,5 MPa\t\nW-1\tb ≤ 110\n"
        "Ciśnienie wyższe niż 0,5 MPa\t\nW-8\tb ≤ 110",
        "Grupa\tCiśnienie [MPa]\tMoc umowna [kWh/h]\nW-1\tp ≤ 0,5\tb ≤ 110\nW-8\tp > 0,5\tb ≤ 110",
        "a) sieć o ciśnieniu do 0,5 MPa:\nGrupa\tMoc umowna [kWh/h]\nW-1\tb ≤ 110\n\n"
        "b) sieć o ciśnieniu powyżej 0,5 MPa:\nGrupa\tMoc umowna [kWh/h]\nW-8\tb ≤ 110",
        "a) W-1 – odbiorcy o mocy do 110 kWh/h, zasilani z sieci o ciśnieniu do 0,5 MPa,\n"
        "b) W-8 – odbiorcy o mocy do 110 kWh/h, zasilani z sieci o ciśnieniu powyżej 0,5 MPa.",
    ],
)
def test_groups_that_differ_in_pressure_alone(text):
    assert figures(f"1. Grupy taryfowe\n{text}", "group") == {
        "group/capacity_max/W-1": "110 kWh/h",
        "group/pressure_max/W-1": "0.5 MPa",
        "group/capacity_max/W-8": "110 kWh/h",
        "group/pressure_min/W-8": "0.5 MPa",
    }


def test_an_introduction_that_names_both_pressures_gives_neither():
    text = "1. Grupy taryfowe dla sieci do 0,5 MPa i powyżej 0,5 MPa:\nGrupa\tMoc umowna [kWh/h]\nW-1\tb ≤ 110"
    assert figures(text, "group") == {"group/capacity_max/W-1": "110 kWh/h"}


def test_unevenness_readings_and_a_footnote():
    table = (
        "Grupa\tWskaźnik nierównomierności [c]\tLiczba odczytów OSD w roku\tLiczba odczytów Odbiorcy w roku\n"
        "W-0¹⁾\t–\t–\t–\nW-1.12T\t–\t1\t12\nW-6A\tc ≤ 0,571\t12\t–\nW-6B\t0,571 < c ≤ 0,9\t12\t–\n\n"
        "¹⁾ Grupa dla odbiorców z układem przedpłatowym."
    )
    assert figures(f"1. Grupy taryfowe\n{table}", "group") == {
        "group/prepaid/W-0": "yes",
        "group/readings/W-1.12T": "1",
        "group/self_readings/W-1.12T": "12",
        "group/unevenness_max/W-6A": "0.571",
        "group/readings/W-6A": "12",
        "group/unevenness_min/W-6B": "0.571",
        "group/unevenness_max/W-6B": "0.9",
        "group/readings/W-6B": "12",
    }


def test_a_band_that_names_another_network_ends_the_pressure():
    table = "Grupa\tMoc [kWh/h]\nSieć o ciśnieniu do 0,5 MPa\t\nW-1\tb ≤ 110\nSieć przesyłowa\t\nE-1\tb ≤ 110"
    found = figures(f"1. Grupy taryfowe\n{table}", "group")
    assert [label for label in found if "pressure" in label] == ["group/pressure_max/W-1"]


@pytest.mark.parametrize(
    "text",
    [
        "a) gaz zaazotowany Lw\nGrupa Moc umowna [m3/h]\nS-1 b ≤ 10",
        "Paliwo      Symbol grupy      Moc umowna b [m3/h]\ngaz Lw      S-1               do 10\n"
        "gaz Lw      S-2               powyżej 10",
        "Grupa dla odbiorców z układem przedpłatowym.\n\n1.1. Grupa S-1 obejmuje odbiorców o mocy do 10 m3/h.",
    ],
)
def test_capitals_give_the_same_groups(text):
    found = figures(f"1. Grupy taryfowe\n{text}".upper(), "group")
    assert found["group/capacity_max/S-1"] == "10 m3/h"
    assert found == figures(f"1. Grupy taryfowe\n{text}", "group")
