"""Invented electricity tables, in the layouts that real tariffs have."""

import pytest

from tests.parsing.documents import sector_rates


def rates(tariff):
    return sector_rates("electricity", "1. Stawki opłat\n\n" + tariff)


def test_a_unit_row_changes_the_unit_below_it_and_a_label_gives_the_season():
    table = (
        "Grupa taryfowa\tSkładnik zmienny stawki sieciowej\t\t\tSkładnik stały stawki sieciowej\t\n"
        "\tcałodobowy\tdzienny / szczytowy\tnocny / pozaszczytowy\t\t\n\t[zł/MWh]\t\t\t[zł/kW/m-c]\t\n"
        "B22 ZIMA\t\t141,20\t70,15\t21,00\t\n\t[zł/kWh]\t\t\tinstalacja 1-fazowa [zł/m-c]\t3-fazowa [zł/m-c]\n"
        "G11\t0,3100\t\t\t7,10\t11,20"
    )
    assert rates(table) == {
        "network_variable/B22/peak+winter": "141.20 zł/MWh",
        "network_variable/B22/off_peak+winter": "70.15 zł/MWh",
        "network_fixed/B22/winter": "21.00 zł/kW/month",
        "network_variable/G11/all_day": "0.3100 zł/kWh",
        "network_fixed/G11/1_phase": "7.10 zł/month",
        "network_fixed/G11/3_phase": "11.20 zł/month",
    }


@pytest.mark.parametrize("numbers", [("1.\t", "\t", "2.\t"), ("1.\t", "1.1.\t", "2.\t"), ("", "", "")])
def test_sub_rows_take_their_rate_and_unit_from_the_row_above(numbers):
    first, sub, second = numbers
    table = (
        f"{first and 'Lp.' + chr(9)}Stawki opłat\tJedn.\tC11\tC12a\n"
        f"{first}Składnik zmienny stawki sieciowej:\tzł/kWh\t\t\n"
        f"{sub}– całodobowy\t\t0,2100\tx\n{sub}– szczytowy\t\tx\t0,2600\n{sub}– pozaszczytowy\t\tx\t0,1100\n"
        f"{second}Stawka opłaty abonamentowej:\tzł/m-c\t\t\n"
        f"{sub.replace('1', '2', 1)}– w okresie 2-miesięcznym\t\t2,20\t2,30"
    )
    assert rates(table) == {
        "network_variable/C11/all_day": "0.2100 zł/kWh",
        "network_variable/C12a/peak": "0.2600 zł/kWh",
        "network_variable/C12a/off_peak": "0.1100 zł/kWh",
        "subscription/C11/2m": "2.20 zł/month",
        "subscription/C12a/2m": "2.30 zł/month",
    }


FIXED = "Grupa taryfowa\tSkładnik stały stawki sieciowej [zł/kW/m-c]\n"


@pytest.mark.parametrize(
    "tariff",
    [
        FIXED + "C21em\t4,50¹⁾ 18,00²⁾",
        FIXED + "C21em\t4,50 1) 18,00 2)",
        FIXED + "C21em (Sm ≤ 0,100)\t4,50\nC21em (Sm > 0,100)\t18,00",
        f"1.1. Dla Sm ≤ 0,100:\n\n{FIXED}C21em\t4,50\n\n1.2. Dla Sm > 0,100:\n\n{FIXED}C21em\t18,00",
        "Grupa Składnik stały\ntaryfowa [zł/kW/m-c]\n4,50 1)\nC21em\n18,00 2)",
    ],
)
def test_two_rates_of_one_group_are_its_variants(tariff):
    assert rates(tariff) == {
        "network_fixed/C21em/variant1": "4.50 zł/kW/month",
        "network_fixed/C21em/variant2": "18.00 zł/kW/month",
    }


def test_two_figures_that_nothing_tells_apart_are_flagged():
    assert rates(FIXED + "C21\t4,50 18,00") == {"network_fixed/C21": "4.50 zł/kW/month review"}


def test_a_rate_of_a_group_with_zones_needs_its_zone():
    table = "Grupa taryfowa\tSkładnik zmienny stawki sieciowej [zł/kWh]\nG11\t0,3100\nG12\t0,3500"
    assert rates(table) == {
        "network_variable/G11/all_day": "0.3100 zł/kWh",
        "network_variable/G12": "0.3500 zł/kWh review",
    }


def test_a_figure_s_size_chooses_between_the_units_of_its_heading():
    table = "Grupa taryfowa\tStawka jakościowa [zł/MWh] [zł/kWh]\nB21\t31,41\nC21\t0,0314"
    assert rates(table) == {"quality_rate/B21": "31.41 zł/MWh", "quality_rate/C21": "0.0314 zł/kWh"}


def test_a_misprinted_unit_is_flagged_and_changes_no_meaning():
    table = "Grupa taryfowa\tSkładnik stały stawki sieciowej [zł/kWh]\nC21\t0,90\n\n" + FIXED.replace("kW", "MW")
    assert rates(table + "B21\t14,20") == {
        "network_fixed/C21": "0.90 zł/kWh review",
        "network_fixed/B21": "14.20 zł/MW/month review",
    }


def test_national_rates_have_no_group_and_households_have_bands():
    tariff = (
        f"{FIXED}C11\t5,10\n\n2. We wszystkich grupach taryfowych stawka opłaty OZE wynosi 3,50 zł/MWh.\n"
        "3. Stawka opłaty mocowej wynosi:\n1) dla odbiorców innych niż gospodarstwa domowe 0,1412 zł/kWh,\n"
        "2) dla gospodarstw domowych zużywających rocznie:\na) poniżej 500 kWh – 2,86 zł na miesiąc,\n"
        "b) od 500 kWh do 1 200 kWh – 6,86 zł na miesiąc,\nc) powyżej 2 800 kWh – 16,01 zł na miesiąc."
    )
    assert rates(tariff) == {
        "network_fixed/C11": "5.10 zł/kW/month",
        "oze_rate": "3.50 zł/MWh",
        "capacity_fee": "0.1412 zł/kWh",
        "capacity_fee/500": "2.86 zł/month",
        "capacity_fee/1200": "6.86 zł/month",
        "capacity_fee/inf": "16.01 zł/month",
    }


def test_a_letter_stands_for_its_family_of_groups():
    tariff = (
        "Grupa taryfowa\tStawka jakościowa [zł/kWh]\nG11\t0,0314\nG12w\t0,0314\nC11\t0,0314\n\n"
        "2. Stawki opłaty przejściowej dla grup taryfowych G:\n\nRoczne zużycie\tStawka [zł/m-c]\n"
        "poniżej 500 kWh\t0,02\npowyżej 1 200 kWh\t0,33"
    )
    assert {name for name in rates(tariff) if name.startswith("transition")} == {
        f"transition_rate/{group}/{band}" for group in ("G11", "G12w") for band in ("500", "inf")
    }


def test_prices_printed_again_with_excise_are_not_the_tariffs():
    table = "Grupa taryfowa\tCena energii elektrycznej [zł/kWh]\nG11\t{}\n\n"
    tariff = table.format("0,4800") + "2. Ceny z doliczonym podatkiem akcyzowym:\n\n" + table.format("0,4850")
    assert rates(tariff) == {"energy_price/G11/all_day": "0.4800 zł/kWh"}


def test_a_text_layer_places_each_figure_by_its_group_s_zones():
    tariff = (
        "Grupa Składnik zmienny stawki sieciowej Składnik stały Stawka opłaty\n"
        "taryfowa całodobowy dzienny nocny stawki sieciowej abonamentowej\n[zł/kWh] [zł/kW/m-c] [zł/m-c]\n"
        "C11 0,2100 5,10 4,00\nC12b 0,2600 0,1100 5,20 4,10"
    )
    assert rates(tariff) == {
        "network_variable/C11/all_day": "0.2100 zł/kWh",
        "network_fixed/C11": "5.10 zł/kW/month",
        "subscription/C11": "4.00 zł/month",
        "network_variable/C12b/peak": "0.2600 zł/kWh",
        "network_variable/C12b/off_peak": "0.1100 zł/kWh",
        "network_fixed/C12b": "5.20 zł/kW/month",
        "subscription/C12b": "4.10 zł/month",
    }


def test_a_text_layer_with_groups_across_the_top():
    tariff = (
        "Lp. Wyszczególnienie Jednostka C21 C11\n1. Składnik zmienny stawki sieciowej zł/kWh 0,1900 0,2100\n"
        "2. Składnik stały stawki sieciowej zł/kW/m-c 15,00 5,10\n3. Stawka opłaty abonamentowej zł/m-c 9,50 4,00"
    )
    assert rates(tariff) == {
        "network_variable/C21/all_day": "0.1900 zł/kWh",
        "network_variable/C11/all_day": "0.2100 zł/kWh",
        "network_fixed/C21": "15.00 zł/kW/month",
        "network_fixed/C11": "5.10 zł/kW/month",
        "subscription/C21": "9.50 zł/month",
        "subscription/C11": "4.00 zł/month",
    }


def test_bands_of_yearly_use_may_head_the_columns():
    table = "2. Stawki opłaty mocowej:\n\nGospodarstwa domowe\tStawka [zł/m-c]\nponiżej 500 kWh\tpowyżej 2 800 kWh\n"
    table = table.replace("domowe\t", "domowe [zł/m-c]\t")
    assert rates(table + "2,37\t13,25") == {"capacity_fee/500": "2.37 zł/month", "capacity_fee/inf": "13.25 zł/month"}


def test_zones_listed_below_their_group():
    table = "Grupa taryfowa / strefa\tCena energii [zł/kWh]\nG12 dzienna\t0,3500\nnocna\t0,2000\n\n"
    assert rates(table + "Ceny nie zawierają podatku akcyzowego, który wynosi 0,005 zł/kWh.") == {
        "energy_price/G12/peak": "0.3500 zł/kWh",
        "energy_price/G12/off_peak": "0.2000 zł/kWh",
    }


def test_phases_named_inside_a_cell():
    table = "Grupa taryfowa\tSkładnik stały [zł/m-c]\nG11\t1-faz. 7,10 3-faz. 11,20"
    assert rates(table) == {"network_fixed/G11/1_phase": "7.10 zł/month", "network_fixed/G11/3_phase": "11.20 zł/month"}


def test_special_customers_need_no_group():
    table = "Grupa taryfowa\tStawka jakościowa [zł/MWh]\nOdbiorcy specjalni\t3,10\nB21\t31,41"
    assert rates(table) == {"quality_rate/special": "3.10 zł/MWh", "quality_rate/B21": "31.41 zł/MWh"}


def test_a_text_layer_shares_a_short_row_out_by_zones_and_variants():
    tariff = (
        "Lp. Wyszczególnienie Jedn.\nC11 C11em C12a\n1. Składnik zmienny stawki sieciowej: zł/kWh\n"
        "– szczytowy 0,2600\n1,46 1)\n2. Składnik stały stawki sieciowej zł/kW/m-c 5,82 5,90\n5,82 2)\n"
        "3. Stawka jakościowa zł/kWh 0,0321\n4. Stawka opłaty abonamentowej zł/m-c 9,80 4,35"
    )
    assert rates(tariff) == {
        "network_variable/C12a/peak": "0.2600 zł/kWh",
        "network_fixed/C11": "5.82 zł/kW/month",
        "network_fixed/C11em/variant1": "1.46 zł/kW/month",
        "network_fixed/C11em/variant2": "5.82 zł/kW/month",
        "network_fixed/C12a": "5.90 zł/kW/month",
        **{f"quality_rate/{group}": "0.0321 zł/kWh" for group in ("C11", "C11em", "C12a")},
    }


def test_a_text_layer_whose_periods_are_cut_in_two_is_flagged():
    tariff = (
        "Grupa Stawka opłaty abonamentowej\ntaryfowa 12-\ndekadowym 1-miesięcznym\nmiesięcznym\n[zł/m-c]\nG11 4,56 0,38"
    )
    assert [value.endswith("review") for value in rates(tariff).values()] == [True, True]


def test_a_line_that_names_another_zone_is_not_the_one_zone_group_s():
    tariff = "Cena energii elektrycznej [zł/kWh]:\nG11 całodobowa 0,4186\nDzienna 0,4871"
    assert "0.4871 zł/kWh" not in rates(tariff).values()
    assert rates(tariff)["energy_price/G11/all_day"].startswith("0.4186")


def test_bands_of_yearly_use_beside_a_corner_title():
    table = "2. Stawki opłaty mocowej:\n\nZużycie\tponiżej 500 kWh\tpowyżej 2 800 kWh\nStawka [zł/m-c]\t2,37\t13,25"
    assert rates(table) == {"capacity_fee/500": "2.37 zł/month", "capacity_fee/inf": "13.25 zł/month"}


def test_the_other_groups_are_those_that_the_sentence_has_not_named():
    tariff = (
        f"{FIXED}B21\t14,20\nC21\t15,00\n\n2. Stawka jakościowa wynosi 31,41 zł/MWh w grupie B21 oraz 0,0314 zł/kWh"
    )
    found = rates(tariff + " w pozostałych grupach taryfowych.")
    assert (found["quality_rate/B21"], found["quality_rate/C21"]) == ("31.41 zł/MWh", "0.0314 zł/kWh")


def test_a_band_s_bound_may_have_a_point_for_its_thousands():
    tariff = "2. Dla grupy G11 stawka opłaty przejściowej przy zużyciu od 500 do 1.200 kWh wynosi 0,10 zł/m-c."
    assert rates(tariff) == {"transition_rate/G11/1200": "0.10 zł/month"}


def test_a_rate_that_lost_its_phases_is_flagged_beside_one_that_has_them():
    table = "Grupa\tUkład\tSkładnik stały [zł/m-c]\nG11\t1-fazowy\t7,10\nG11\tukład\t11,20"
    assert rates(table) == {"network_fixed/G11/1_phase": "7.10 zł/month", "network_fixed/G11": "11.20 zł/month review"}
