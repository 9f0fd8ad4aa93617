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
