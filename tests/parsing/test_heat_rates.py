"""Invented heat tables, in the layouts that real tariffs have."""

import pytest

from tests.parsing.documents import sector_rates


def rates(tariff):
    return sector_rates("heat", tariff)


def of(group, year="96000.00", month="8000.00", heat="61.20"):
    return {
        f"heat_capacity_price/{group}/year": f"{year} zł/MW/year",
        f"heat_capacity_price/{group}/month": f"{month} zł/MW/month",
        f"heat_price/{group}": f"{heat} zł/GJ",
    }


SECOND = {"year": "120000.00", "month": "10000.00", "heat": "70.05"}
TITLES = "Wyszczególnienie\tJednostka\tNetto\n"
FIRST_ROWS = (
    "Cena za zamówioną moc cieplną\tzł/MW/rok\t96.000,00\n"
    "rata miesięczna\tzł/MW/m-c\t8.000,00\nCena ciepła\tzł/GJ\t61,20\n"
)
SECOND_ROWS = FIRST_ROWS.replace("96.000", "120.000").replace("8.000", "10.000").replace("61,20", "70,05")
NAMES = [("A", "B"), ("A1", "B-2a"), ("L1/AW", "L2/AW"), ("A.1.1", "A.1.2"), ("WPo", "WIn"), ("I", "II"), ("1", "2a")]


@pytest.mark.parametrize(("one", "two"), NAMES)
def test_groups_down_the_side(one, two):
    table = (
        "1. Ceny:\n\nGrupa taryfowa\tCena za zamówioną moc cieplną\t\tCena ciepła\n\troczna\trata miesięczna\t\n"
        f"\tzł/MW\tzł/MW\tzł/GJ\n{one}\t96 000,00\t8 000,00\t61,20\n{two}\t120 000,00\t10 000,00\t70,05"
    )
    assert rates(table) == of(one) | of(two, **SECOND)


@pytest.mark.parametrize(("one", "two"), NAMES[:-1])
def test_groups_across_the_top(one, two):
    table = (
        f"1. Ceny:\n\nLp.\tWyszczególnienie\tJ.m.\tGrupa taryfowa\t\n\t\t\t{one}\t{two}\n"
        "1.\tCena za zamówioną moc cieplną\tzł/MW/rok\t96 000,00\t120 000,00\n"
        "\tRata miesięczna\tzł/MW/m-c\t8 000,00\t10 000,00\n2.\tCena ciepła\tzł/GJ\t61,20\t70,05"
    )
    assert rates(table) == of(one) | of(two, **SECOND)


@pytest.mark.parametrize(("one", "two"), NAMES)
@pytest.mark.parametrize(
    "layout",
    [
        "1. Ceny\n\nGrupa taryfowa {0}\n\n" + TITLES + "{2}\nGrupa taryfowa {1}\n\n" + TITLES + "{3}",
        "1. Ceny\n1.1. Dla grupy {0}:\n\n" + TITLES + "{2}\n1.2. Dla grupy {1}:\n\n" + TITLES + "{3}",
        "1. Ceny\n\n" + TITLES + "Grupa {0}\t\t\n{2}Grupa {1}\t\t\n{3}",
        "1. Ceny\n\nGrupa {0}\tJednostka\tNetto\n{2}Grupa {1}\tJednostka\tNetto\n{3}",
    ],
    ids=["captions", "clauses", "bands", "corners"],
)
def test_a_table_for_each_group(layout, one, two):
    assert rates(layout.format(one, two, FIRST_ROWS, SECOND_ROWS)) == of(one) | of(two, **SECOND)


def test_a_cell_with_the_year_and_its_instalment():
    table = (
        "1. Ceny:\n\nGrupa taryfowa\tCena za zamówioną moc cieplną zł/MW/rok (zł/MW/m-c)\tCena ciepła zł/GJ\n"
        "A\t96 000,00 (8 000,00)\t61,20"
    )
    assert rates(table) == of("A")


def test_a_list_with_net_and_gross_for_the_only_group():
    tariff = (
        "1. Grupa taryfowa K – odbiorcy zasilani z kotłowni.\n2. Ceny i stawki opłat wynoszą:\n"
        "a) cena za zamówioną moc cieplną – 96 000,00 zł/MW/rok, rata miesięczna – 8 000,00 zł/MW/m-c,\n"
        "b) cena ciepła – 61,20 zł/GJ netto (75,28 zł/GJ brutto),\nc) cena nośnika ciepła – 19,40 zł/t,\n"
        "d) stawka opłaty zmiennej za usługi przesyłowe – 17,35 zł/GJ."
    )
    others = {"carrier_price/K": "19.40 zł/t", "heat_transmission_variable/K": "17.35 zł/GJ"}
    assert rates(tariff) == of("K") | others


def test_a_text_layer_with_single_spaces():
    tariff = (
        "1. Ceny i stawki opłat:\nGrupa Cena za zamówioną moc cieplną Cena ciepła\ntaryfowa zł/MW/rok zł/MW/m-c zł/GJ\n"
        "A1 96 000,00 8 000,00 61,20\nB1 120 000,00 10 000,00 70,05"
    )
    assert rates(tariff) == of("A1") | of("B1", **SECOND)


def test_rates_with_no_group_are_trusted_only_where_the_tariff_has_none():
    table = "2. Ceny:\n\n" + TITLES + "Cena ciepła\tzł/GJ\t61,20"
    assert rates(table) == {"heat_price": "61.20 zł/GJ review"}
    assert rates(f"1. Wytwórca nie dokonuje podziału odbiorców na grupy.\n{table}") == {"heat_price": "61.20 zł/GJ"}


def test_the_prices_that_a_statute_caps_are_not_the_tariffs():
    capped = "2. Ceny z rekompensatą dla grupy A:\n\n" + TITLES + "Cena ciepła\tzł/GJ\t50,00"
    assert rates("1. Ceny dla grupy A:\n\n" + TITLES + FIRST_ROWS + "\n" + capped) == of("A")


def test_a_decimal_comma_that_a_scan_made_a_point():
    assert rates("1. Ceny dla grupy A:\n\n" + TITLES + FIRST_ROWS.replace(",", ".")) == of("A")


def test_an_instalment_follows_its_rate_in_a_table_of_lower_case_labels():
    assert rates("1. Ceny dla grupy A:\n\n" + TITLES + FIRST_ROWS.replace("Cena", "cena")) == of("A")


def test_words_in_a_cell_tell_its_figures_apart():
    table = "1. Ceny:\n\nGrupa taryfowa\tCena za moc zamówioną [zł/MW]\tCena ciepła [zł/GJ]\n"
    assert rates(table + "A\troczna 96 000,00 rata 8 000,00\t61,20") == of("A")


def test_a_number_without_a_unit_casts_no_doubt_on_a_clear_rate():
    stray = "1. Grupa A\n\nPodstawa\tDzień\nCena ciepła według ustawy\t15\n\n"
    assert rates(stray + "2. Ceny dla grupy A:\n\n" + TITLES + FIRST_ROWS) == of("A")


def test_a_cell_that_lists_coined_names():
    table = "1. Ceny:\n\nŹródło\tGrupy taryfowe\tCena ciepła [zł/GJ]\nPort\tS1-WO, S1- WIP-e, S1-WGP/Z\t61,20"
    assert rates(table) == {f"heat_price/{name}": "61.20 zł/GJ" for name in ("S1-WO", "S1-WIP-e", "S1-WGP/Z")}


def test_the_numbers_of_rows_under_a_group_s_title_are_no_groups():
    table = "1. Ceny:\n\nGRUPA 1/W – woda\t\t\nL.p.\tWyszczególnienie\tNetto\n2\tCena ciepła\t61,20 zł/GJ"
    assert rates(table) == {"heat_price/1/W": "61.20 zł/GJ"}


def test_a_caption_after_a_sentence_about_several_groups():
    lead = "1. Tabele dla grup odbiorców M1 i M2 mają brzmienie:\n„Grupa odbiorców M1\n\n"
    assert rates(lead + TITLES + FIRST_ROWS) == of("M1")


def test_a_unit_in_the_cell_after_its_figure():
    rows = "Cena za moc zamówioną\t96 000,00 zł/MW/rok\t\nrata\t8 000,00 zł/MW/m-c\t\nCena ciepła\t61,20\tzł/GJ"
    assert rates("1. Ceny dla grupy A:\n\nRodzaj ceny\tNetto\tUwagi\n" + rows) == of("A")
