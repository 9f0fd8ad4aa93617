import pytest

from tests.parsing.documents import checks, decision_text, extract, figures, stated

CORRECTS = "prostuję omyłkę w Taryfie dla paliw gazowych w ten sposób, że "
DISTRIBUTION = "Grupa\tStawka zmienna [gr/kWh]\n"


def rates(tariff, **frame):
    return {label.removeprefix("rate/"): value for label, value in figures(tariff, "rate", **frame).items()}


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


@pytest.mark.parametrize(
    ("sentence", "expected"),
    [
        (
            "Cena gazu dla grupy W-1 wynosi 20,100 gr/kWh, gdy gaz jest zwolniony z akcyzy, albo 20,490 gr/kWh, "
            "gdy służy do celów opałowych i zwolnienie nie przysługuje.",
            {"gas_price/W-1/exempt": "20.100 gr/kWh", "gas_price/W-1/heating": "20.490 gr/kWh"},
        ),
        (
            "Stawka stała w grupach W-1 i W-2 wynosi odpowiednio 7,30 zł/m-c i 26,45 zł/m-c.",
            {"distribution_fixed/W-1": "7.30 zł/month", "distribution_fixed/W-2": "26.45 zł/month"},
        ),
        (
            "Miesięczna opłata abonamentowa to 4,75 zł w grupie W-1 oraz 8,20 zł w grupie W-2.",
            {"subscription/W-1": "4.75 zł/month", "subscription/W-2": "8.20 zł/month"},
        ),
    ],
)
def test_rates_in_sentences(sentence, expected):
    assert rates(f"1. {sentence}") == expected


@pytest.mark.parametrize(
    "change",
    [
        "stawka zmienna w grupie W-1 zamiast „29,600 gr/kWh” powinna wynosić „2,960 gr/kWh”.",
        "stawkę zmienną w grupie W-1 „29,600 gr/kWh” zastępuje się stawką „2,960 gr/kWh”.",
        "stawkę zmienną w grupie W-1 obniża się z 29,600 gr/kWh do 2,960 gr/kWh.",
        f"w tabeli jest:\n\n{DISTRIBUTION}W-1\t29,600\n\npowinno być:\n\n{DISTRIBUTION}W-1\t2,960",
        f"tabela w brzmieniu:\n\n{DISTRIBUTION}W-1\t29,600\n\notrzymuje brzmienie:\n\n{DISTRIBUTION}W-1\t2,960",
    ],
)
def test_a_correction_gives_the_new_figure_only(change):
    assert rates("", ruling=CORRECTS + change) == {"distribution_variable/W-1": "2.960 gr/kWh"}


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


def test_a_storage_table_is_reported_and_not_forced_into_rates():
    decision = extract(decision_text("1. Magazynowanie:\n\nUsługa\tMoc zatłaczania [zł/(MWh/h) za h]\nCiągła\t2,87"))
    assert stated(decision, "rate") == {}
    assert [finding.check for finding in decision.findings if "2,87" in finding.message] == ["unsupported_table"]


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


def test_bounds_in_thousands():
    found = figures("1. Grupy taryfowe:\n\nGrupa\tRoczna ilość [tys. m³]\nW-5\ta ≤ 200\nW-6\ta > 200", "group")
    assert found["group/annual_max/W-5"] == "200000 m3"


@pytest.mark.parametrize(("cell", "note"), [("103,311", "1 Od każdego układu."), ("103,311)", "")])
def test_a_footnote_mark_run_into_its_figure(cell, note):
    table = f"Grupa\tAbonament [zł/m-c]\nW-1\t99,10\nW-2\t100,20\nW-3\t{cell}\n\n{note}"
    assert rates(table)["subscription/W-3"] == "103.31 zł/month"


def test_this_group_is_the_one_that_the_item_before_names():
    text = (
        "§ 1\n1. W grupie W-1 cena gazu wynosi 21,700 gr/kWh.\n\n§ 2\n1. W grupie W-2 cena gazu wynosi 21,608 gr/kWh.\n"
        "2. Stawka opłaty abonamentowej w tej grupie wynosi 62,00 zł za miesiąc."
    )
    assert figures(text, "rate")["rate/subscription/W-2"] == "62.00 zł/month"


def test_a_range_goes_by_the_numbers_of_groups_and_not_by_where_they_first_stand():
    bounds = "1. Grupy taryfowe\n\nGrupa\tMoc [kWh/h]\nK-1\tdo 50\nK-4\tponad 710\nK-2\t50–110\nK-3\t110–710"
    rates = "\n\n2. Ceny\n\nGrupa\tAbonament [zł/m-c]\nK-1 ÷ K-3\t7,68\nK-4\t91,38"
    found = figures(bounds + rates, "rate")
    assert (found["rate/subscription/K-2"], found["rate/subscription/K-4"]) == ("7.68 zł/month", "91.38 zł/month")


def test_two_columns_under_one_heading_are_both_doubted():
    table = "Grupa\tStawka stała [zł/m-c]\t\nG-1\t8,60\t22,50\nG-2\t75,00\tx"
    assert figures(table, "rate")["rate/distribution_fixed/G-2"] == "75.00 zł/month review"


@pytest.mark.parametrize(
    ("text", "label", "value"),
    [
        (
            "Cena gazu bez akcyzy w grupie K-1 wynosi 10,436 gr/kWh. W grupie K-4 cena ta wynosi 10,218 gr/kWh.",
            "gas_price/K-4/exempt",
            "10.218 gr/kWh",
        ),
        (
            "Abonament w grupach K-1, K-2, K-3 i K-4 wynosi odpowiednio 4,20 zł, 7,60 zł, 42,00 zł i 88,00 zł.",
            "subscription/K-3",
            "42.00 zł/month",
        ),
        (
            "Grupa K-3 płaci za dystrybucję stawkę zmienną 2,841 gr za każdą dostarczoną kWh.",
            "distribution_variable/K-3",
            "2.841 gr/kWh",
        ),
        (
            "Ceny\n* Odbiorcom, o których mowa w art. 62b, nalicza się cenę maksymalną 200,17 zł/MWh.",
            "gas_price_cap/protected",
            "200.17 zł/MWh",
        ),
        (
            "Ceny\nSkładnik Jedn. E-1 E-2 E-3\nCena gazu bez akcyzy lub\ngr/kWh 13,713 13,586 13,449\nzwolnionego",
            "gas_price/E-2/exempt",
            "13.586 gr/kWh",
        ),
    ],
)
def test_more_ways_to_state_a_rate(text, label, value):
    assert figures(f"1. {text}", "rate")[f"rate/{label}"] == value


def test_each_subscription_of_a_list_is_monthly():
    text = "1. Abonament wynosi miesięcznie 5,20 zł w grupie P-1, 9,60 zł w grupie P-2 oraz 48,00 zł w grupie P-3."
    assert figures(text, "rate")["rate/subscription/P-3"] == "48.00 zł/month"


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


def test_a_tariff_with_one_group_and_no_table():
    text = """1. Jest jedna grupa taryfowa, oznaczona symbolem GK. Należą do niej odbiorcy o mocy powyżej 200 m³/h.
2. Za obsługę handlową odbiorca płaci abonament w wysokości 96,00 zł miesięcznie.
3. Stawka zmienna za usługę przesyłową wynosi 0,0312 zł za każdy przesłany m³ gazu."""
    assert figures(text, "group", "rate") == {
        "group/capacity_min/GK": "200 m3/h",
        "rate/subscription/GK": "96.00 zł/month",
        "rate/distribution_variable/GK": "0.0312 zł/m3",
    }


def test_units_settle_which_rate_is_which_after_respectively():
    text = "1. W grupie W-5 stawki stała i zmienna wynoszą odpowiednio 0,0386 zł/(m³/h) za h oraz 8,93 gr/m³."
    assert figures(text, "rate") == {
        "rate/distribution_capacity/W-5": "0.0386 zł/(m3/h)/h",
        "rate/distribution_variable/W-5": "8.93 gr/m3",
    }


def test_the_rates_of_2022_are_the_frozen_ones():
    text = "1. Odbiorcy ci płacą za dystrybucję według stawek z 2022 r.: w grupie W-1 stawkę zmienną 4,975 gr/kWh."
    assert figures(text, "rate") == {"rate/distribution_variable/W-1/protected": "4.975 gr/kWh"}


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


def test_a_table_set_in_two_halves():
    heading = "Grupa\tAbonament [zł/m-c]"
    table = f"{heading}\t{heading}\nLw-1\t4,10\tLs-1\t3,90\nLw-2\t6,20\tLs-2\t5,80"
    assert figures(f"1. Stawki\n{table}", "rate") == {
        "rate/subscription/Lw-1": "4.10 zł/month",
        "rate/subscription/Ls-1": "3.90 zł/month",
        "rate/subscription/Lw-2": "6.20 zł/month",
        "rate/subscription/Ls-2": "5.80 zł/month",
    }


def test_a_card_s_bounds_are_for_the_group_in_its_band():
    cards = "Grupa taryfowa A\t\nMoc umowna\tdo 110 kWh/h\nGrupa taryfowa B\t\nMoc umowna\tpowyżej 110 kWh/h"
    assert figures(f"1. Karty grup\n{cards}", "group") == {
        "group/capacity_max/A": "110 kWh/h",
        "group/capacity_min/B": "110 kWh/h",
    }


def test_a_worked_example_gives_no_rates():
    text = (
        "1. Przykład dla grupy D-1\nPozycja\tIlość\tCena netto\nGaz\t1 000 kWh\t0,20615 zł/kWh\nAbonament\t2\t6,50 zł"
    )
    decision = extract(decision_text(text))
    assert (stated(decision, "rate"), checks(decision).count("unclaimed_amount")) == ({}, 2)


def test_rates_listed_under_each_group_s_title():
    text = """1. Ceny
Grupa A - odbiorcy zamawiający moc do 10 m3/h włącznie
   cena gazu ........ 0,5120 zł/m3
Grupa B - odbiorcy zamawiający moc powyżej 10 m3/h
   cena gazu ........ 0,5035 zł/m3"""
    assert figures(text, "group", "rate") == {
        "group/capacity_max/A": "10 m3/h",
        "group/capacity_min/B": "10 m3/h",
        "rate/gas_price/A": "0.5120 zł/m3",
        "rate/gas_price/B": "0.5035 zł/m3",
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
