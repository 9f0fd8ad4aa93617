"""Rates in sentences and lists."""

import pytest

from tests.parsing.documents import DISTRIBUTION, figures, rates

CORRECTS = "prostuję omyłkę w Taryfie dla paliw gazowych w ten sposób, że "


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


def test_this_group_is_the_one_that_the_item_before_names():
    text = (
        "§ 1\n1. W grupie W-1 cena gazu wynosi 21,700 gr/kWh.\n\n§ 2\n1. W grupie W-2 cena gazu wynosi 21,608 gr/kWh.\n"
        "2. Stawka opłaty abonamentowej w tej grupie wynosi 62,00 zł za miesiąc."
    )
    assert figures(text, "rate")["rate/subscription/W-2"] == "62.00 zł/month"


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
