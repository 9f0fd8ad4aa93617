"""Rates in tables."""

import pytest

from tests.parsing.documents import DISTRIBUTION, checks, decision_text, extract, figures, rates, stated


def test_figures_in_the_reasons_are_not_rates():
    assert rates("1. Bez zmian.", reasons="Cena gazu w grupie W-1 wynosiła 9,526 gr/kWh.") == {}


def test_the_column_of_gas_kinds_is_not_the_column_of_groups():
    decision = extract(decision_text("Rodzaj gazu\tGrupa\tCena [zł/m³]\nGZ-35\tZ-1\t2,6820\n\tZ-2\t2,6695"))
    assert [(f.group, f.gas_kind) for f in decision.select("rate")] == [("Z-1", "Ls"), ("Z-2", "Ls")]


def test_bare_groups_across_the_top():
    table = "| Opłata | Jednostka | Grupa A | Grupa B |\n|---|---|---|---|\n| Abonament | zł/m-c | 7,00 | 9,00 |"
    assert rates(table) == {"subscription/A": "7.00 zł/month", "subscription/B": "9.00 zł/month"}


def test_a_range_of_groups_gives_a_rate_for_each():
    assert list(rates(DISTRIBUTION + "od W-1 do W-3\t4,100")) == [f"distribution_variable/W-{n}" for n in "123"]


def test_frozen_columns_beside_ordinary_ones():
    text = (
        "1. Stawki zamrożone stosuje się do 30 czerwca 2024 r.\n\n"
        "Grupa\tStawka zmienna [gr/kWh]\tStawka zmienna zamrożona [gr/kWh]\nW-1\t8,760\t6,815"
    )
    assert rates(text) == {
        "distribution_variable/W-1": "8.760 gr/kWh",
        "distribution_variable/W-1/protected": "6.815 gr/kWh",
    }


def test_a_frozen_table_stays_frozen_after_a_page_break():
    intro = "1. Odbiorców chronionych rozlicza się według stawek stosowanych w 2022 r.:\n\n"
    text = f"{intro}{DISTRIBUTION}W-1\t4,100\n\nGaz Dolina, strona druga\n\f{DISTRIBUTION}W-2\t3,900"
    assert list(rates(text)) == ["distribution_variable/W-1/protected", "distribution_variable/W-2/protected"]


def test_a_tabbed_running_foot_does_not_cut_a_table():
    assert len(rates(DISTRIBUTION + "W-1\t4,100\n\nTaryfa nr 2\t3\n\fW-2\t3,900")) == 2


def test_areas_that_the_symbol_does_not_show():
    text = f"1. Obszar taryfowy północny\n\n{DISTRIBUTION}W-1\t4,100\n\n"
    text += f"2. Dla obszaru jasielskiego\n\n{DISTRIBUTION}W-1\t3,900"
    found = [(f.area, str(f.value)) for f in extract(decision_text(text)).select("rate")]
    assert found == [("północny", "4.100"), ("jasielski", "3.900")]


def test_two_values_for_one_rate_go_to_review():
    assert rates(DISTRIBUTION + "W-1\t4,100\nW-1\t3,900") == {"distribution_variable/W-1": "4.100 gr/kWh review"}


OCR_HEADING = """1. Stawki:
Stawki optat Stawki za dystrybucje
Grupa Cena gazu abonamentowych stata zmienna
[z1/m’] [zt/m-c] [zi/m-c] [zt/(m3/h) za h] [zl/m3]
"""


def test_an_ocr_row_without_its_empty_cell_is_placed_by_shape():
    found = rates(OCR_HEADING + "S-1 00,8000 4,00 3,00 0,2100\n5-2 0,700¢ 90,00 0,0300 Q,1800", day="9 marca 2011")
    assert found == {
        "gas_price/S-1": "0.8000 zł/m3",
        "subscription/S-1": "4.00 zł/month",
        "distribution_fixed/S-1": "3.00 zł/month",
        "distribution_variable/S-1": "0.2100 zł/m3",
        "gas_price/S-2": "zł/m3 unreadable",
        "subscription/S-2": "90.00 zł/month",
        "distribution_capacity/S-2": "0.0300 zł/(m3/h)/h",
        "distribution_variable/S-2": "0.1800 zł/m3",
    }


def test_a_symbol_that_lost_its_point_is_doubted_and_a_lost_underscore_is_restored():
    found = rates(DISTRIBUTION + "W-1.1_GD\t6,031\nW-12_GD\t5,890\nW-2.1 GD\t5,588")
    assert found["distribution_variable/W-12_GD"] == "5.890 gr/kWh review"
    assert found["distribution_variable/W-2.1_GD"] == "5.588 gr/kWh"


def test_a_storage_rate_is_no_distribution_rate():
    table = "1. Magazynowanie:\n\nGrupa taryfowa\tMoc zatłaczania [zł/(MWh/h) za h]\nGIM Sól 1pe\t2,87\nMZZ 1r\t3,10"
    assert rates(table) == {
        "storage_injection/GIM Sól 1pe": "2.87 zł/(MWh/h)/h",
        "storage_injection/MZZ 1r": "3.10 zł/(MWh/h)/h",
    }


def test_a_regasification_table_gives_no_distribution_rate():
    table = "1. Stawki opłat za regazyfikację LNG\nGrupa\tStała [zł/m-c]\tZmienna [gr/kWh]\nW-1\t4,10\t5,200"
    assert rates(table) == {"regas_variable/W-1": "5.200 gr/kWh"}


def test_a_transmission_point_keeps_its_whole_name():
    table = (
        "1. Stawki opłat przesyłowych:\n\nPunkty wejścia / wyjścia\t\tStawka [gr/(kWh/h) za h]\n"
        "Punkty wyjścia\tEWY\t0,2711\nPunkty wyjścia do instalacji magazynowych\tEWY PMG\t0,0542\n"
        "Punkty wejścia\tLwWE\t0,2390"
    )
    assert rates(table) == {
        "transmission_exit/EWY": "0.2711 gr/(kWh/h)/h",
        "transmission_exit/EWY PMG": "0.0542 gr/(kWh/h)/h",
        "transmission_entry/LwWE": "0.2390 gr/(kWh/h)/h",
    }


def test_an_amount_that_no_parser_knows_is_reported_with_its_place():
    decision = extract(decision_text("1. Kaucja za butlę wynosi 81,50 zł."))
    (finding,) = [finding for finding in decision.findings if finding.check == "unclaimed_amount"]
    assert (finding.evidence[0].raw, finding.evidence[0].clause) == ("81,50", "1")


def test_a_rate_without_a_group_is_flagged():
    assert "rate_without_group" in checks(extract(decision_text("1. Stawka zmienna wynosi 4,100 gr/kWh.")))


PRICE = "gas_price/W-1/exempt"


@pytest.mark.parametrize(
    ("table", "expected"),
    [
        (
            "Lp. Grupa Cena gazu bez akcyzy [gr/kWh] Abonament [zt/m-c]\n1 2 3 4\n1. W-1 22,370 3,08",
            {PRICE: "22.370 gr/kWh", "subscription/W-1": "3.08 zł/month"},
        ),
        (
            "1. Ceny gazu do celow opatowych:\nGrupa Cena [gr/kWh]\nW-1 23,972",
            {"gas_price/W-1/heating": "23.972 gr/kWh"},
        ),
        (
            "Rodzaj W-1 W-2 J.m.\nCena bez akcyzy 21,340 21,300 gr/kWh",
            {PRICE: "21.340 gr/kWh", "gas_price/W-2/exempt": "21.300 gr/kWh"},
        ),
        ("Grupa Cena bez akcyzy [gr/kWh]\nbrutto netto\nW-1 24,600 20,000", {PRICE: "20.000 gr/kWh"}),
        (
            "1. W nawiasach ceny z VAT.\n\nGrupa\tCena bez akcyzy [gr/kWh]\nW-1\t20,000 (24,600)",
            {PRICE: "20.000 gr/kWh"},
        ),
        ("Grupa\tCena gazu¹ [gr/kWh]\nW-1\t20,000\n\n¹ bez akcyzy", {PRICE: "20.000 gr/kWh"}),
        ("Grupa\tCena na cele opałowe, ze zwolnieniem z akcyzy [gr/kWh]\nW-1\t20,000", {PRICE: "20.000 gr/kWh"}),
        ("Grupa\tCena opałowa (z akcyzą 1,38 zł/GJ) [gr/kWh]\nW-1\t20,390", {"gas_price/W-1/heating": "20.390 gr/kWh"}),
        (
            "1. Ceny podano w gr/kWh, a abonament w zł/m-c.\n\nGrupa\tCena bez akcyzy\tAbonament\nW-1\t20,000\t4,83",
            {PRICE: "20.000 gr/kWh", "subscription/W-1": "4.83 zł/month"},
        ),
        ("1. Cena gazu w grupie W-1 [gr/kWh] to 20,000 24,600", {"gas_price/W-1": "24.600 gr/kWh review"}),
    ],
)
def test_other_shapes_of_table(table, expected):
    assert rates(table) == expected


@pytest.mark.parametrize(("cell", "note"), [("103,311", "1 Od każdego układu."), ("103,311)", "")])
def test_a_footnote_mark_run_into_its_figure(cell, note):
    table = f"Grupa\tAbonament [zł/m-c]\nW-1\t99,10\nW-2\t100,20\nW-3\t{cell}\n\n{note}"
    assert rates(table)["subscription/W-3"] == "103.31 zł/month"


def test_a_range_goes_by_the_numbers_of_groups_and_not_by_where_they_first_stand():
    bounds = "1. Grupy taryfowe\n\nGrupa\tMoc [kWh/h]\nK-1\tdo 50\nK-4\tponad 710\nK-2\t50–110\nK-3\t110–710"
    prices = "\n\n2. Ceny\n\nGrupa\tAbonament [zł/m-c]\nK-1 ÷ K-3\t7,68\nK-4\t91,38"
    found = figures(bounds + prices, "rate")
    assert (found["rate/subscription/K-2"], found["rate/subscription/K-4"]) == ("7.68 zł/month", "91.38 zł/month")


def test_two_columns_under_one_heading_are_both_doubted():
    table = "Grupa\tStawka stała [zł/m-c]\t\nG-1\t8,60\t22,50\nG-2\t75,00\tx"
    assert figures(table, "rate")["rate/distribution_fixed/G-2"] == "75.00 zł/month review"


@pytest.mark.parametrize("title", ["Gaz wysokometanowy z regazyfikacji LNG", "Odbiorcy przy stacji regazyfikacji"])
def test_gas_from_lng_has_ordinary_rates(title):
    table = "Stawka\tj.m.\tN-1\tN-2\nCena gazu\tzł/m³\t1,8460\t1,8215\nOpłata abonamentowa\tzł/m-c\t5,50\t9,20"
    assert figures(f"1. {title}\n{table}", "rate")["rate/gas_price/N-2"] == "1.8215 zł/m3"


def test_the_excise_in_a_footnote_is_no_price():
    table = "Grupa\tCena gazu do celów opałowych* [gr/kWh]\nW-1\t29,897\nW-2\t29,304"
    assert figures(f"1. Ceny\n{table}\n* Cena zawiera podatek akcyzowy w wysokości 0,390 gr/kWh.", "rate") == {
        "rate/gas_price/W-1/heating": "29.897 gr/kWh",
        "rate/gas_price/W-2/heating": "29.304 gr/kWh",
    }


LEGEND = """1. Należność wynosi O = C · Q + Ssd · M · T, gdzie:
C – cena paliwa gazowego [zł/m³],
Ssd – stawka opłaty dystrybucyjnej stałej [zł/(m³/h) za h],
Q – ilość gazu [m³].
"""
BY_SYMBOL = "2. Tabela\nGrupa\tC\tSsd\nW-5\t1,3190\t0,0583\nW-6\t1,3142\t0,0561"


def test_headings_that_are_symbols_mean_what_the_legend_says():
    found = figures(LEGEND + BY_SYMBOL, "rate")
    assert found["rate/gas_price/W-5"] == "1.3190 zł/m3"
    assert found["rate/distribution_capacity/W-6"] == "0.0561 zł/(m3/h)/h"


def test_a_symbol_with_two_meanings_is_not_guessed():
    found = figures(LEGEND + "C – cena paliwa gazowego [gr/kWh].\n" + BY_SYMBOL, "rate")
    assert sorted(found) == ["rate/distribution_capacity/W-5", "rate/distribution_capacity/W-6"]


def test_a_card_for_each_group():
    card = "Grupa taryfowa\tB-{}\nCena gazu bez akcyzy\t{} zł/MWh\nStawka opłaty abonamentowej\t{} zł/m-c\n\n"
    credits = "2. Standardy obsługi\nBrak informacji o taryfie\t75,67 zł\nZwłoka z reklamacją\t15,13 zł"
    text = "1. Ceny\n" + card.format(1, "114,80", "65,00") + card.format(2, "112,35", "130,00") + credits
    assert figures(text, "rate", "credit") == {
        "rate/gas_price/B-1/exempt": "114.80 zł/MWh",
        "rate/subscription/B-1": "65.00 zł/month",
        "rate/gas_price/B-2/exempt": "112.35 zł/MWh",
        "rate/subscription/B-2": "130.00 zł/month",
        "credit/tariff_info_refused": "75.67 zł",
        "credit/complaint_late": "15.13 zł",
    }


def test_a_table_set_in_two_halves():
    heading = "Grupa\tAbonament [zł/m-c]"
    table = f"{heading}\t{heading}\nLw-1\t4,10\tLs-1\t3,90\nLw-2\t6,20\tLs-2\t5,80"
    assert figures(f"1. Stawki\n{table}", "rate") == {
        "rate/subscription/Lw-1": "4.10 zł/month",
        "rate/subscription/Ls-1": "3.90 zł/month",
        "rate/subscription/Lw-2": "6.20 zł/month",
        "rate/subscription/Ls-2": "5.80 zł/month",
    }


def test_a_worked_example_gives_no_rates():
    text = (
        "1. Przykład dla grupy D-1\nPozycja\tIlość\tCena netto\nGaz\t1 000 kWh\t0,20615 zł/kWh\nAbonament\t2\t6,50 zł"
    )
    decision = extract(decision_text(text))
    assert (stated(decision, "rate"), checks(decision).count("unclaimed_amount")) == ({}, 1)


def test_a_column_of_units_under_one_title_is_not_the_next_column_s():
    table = "Grupa\tStawka stała\t\tStawka zmienna [gr/kWh]\n\twysokość\tjednostka\t\nW-1\t6,84\tzł/m-c\t8,412"
    assert rates(f"1. Dystrybucja:\n\n{table}") == {
        "distribution_fixed/W-1": "6.84 zł/month",
        "distribution_variable/W-1": "8.412 gr/kWh",
    }


def test_a_footnote_gives_its_figure_another_unit():
    table = "Grupa\tStawka stała [gr/(kWh/h) za h]\nW-1\t21,70*\nW-2\t0,4382\n\n* stawka stała wyrażona w zł/miesiąc"
    assert rates(f"1. Dystrybucja:\n\n{table}") == {
        "distribution_fixed/W-1": "21.70 zł/month",
        "distribution_capacity/W-2": "0.4382 gr/(kWh/h)/h",
    }


def test_a_storage_group_that_looks_like_a_symbol_keeps_its_space():
    table = "1. Magazynowanie:\n\nGrupa taryfowa\tMoc zatłaczania [zł/(MWh/h) za h]\nKS 1pe\t2,87"
    assert rates(table) == {"storage_injection/KS 1pe": "2.87 zł/(MWh/h)/h"}


def test_transmission_points_need_no_title():
    table = "Punkt\tOznaczenie\tStawka [gr/(kWh/h) za h]\nwejście\tLwWE\t0,2016\nwyjście do magazynu\tEWY PMG\t0,0388"
    assert rates(f"1. Stawki opłat przesyłowych:\n\n{table}") == {
        "transmission_entry/LwWE": "0.2016 gr/(kWh/h)/h",
        "transmission_exit/EWY PMG": "0.0388 gr/(kWh/h)/h",
    }


def test_a_legend_in_capitals_explains_a_heading():
    tariff = "1. Wzór:\nSzd – stawka opłaty zmiennej [gr/kWh],\n\n2. Stawki:\n\nGrupa\tSzd\nW-1\t5,200"
    assert rates(tariff.upper()) == rates(tariff) == {"distribution_variable/W-1": "5.200 gr/kWh"}
