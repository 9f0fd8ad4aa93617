"""Wording that resembles what a rule looks for, and means something else."""

import pytest

from tests.parsing.documents import figures

RATES = "1. Stawki\nGrupa\tAbonament [zł/m-c]\nW-1\t3,60\nW-2\t5,90\nW-5\t48,00\n"
FEES = "2. Usługi na zlecenie odbiorcy\n"
NETWORK = "Grupa\tStawka stała [zł/m-c]\tStawka zmienna [gr/kWh]\nW-1\t4,10\t5,200"
BOTH_RATES = {"rate/distribution_fixed/W-1": "4.10 zł/month", "rate/distribution_variable/W-1": "5.200 gr/kWh"}


@pytest.mark.parametrize(
    ("text", "section"),
    [
        (RATES + "2. We wszystkich grupach moc umowną zamawia się z dokładnością do 1 kWh/h.", "group"),
        (RATES + "2. Wszystkie grupy, z wyjątkiem W-5, obejmują odbiorców o mocy umownej do 110 kWh/h.", "group"),
        ("1. Jest jedna grupa taryfowa W-2. Nie należą do niej odbiorcy o mocy umownej do 110 kWh/h.", "group"),
        ("1. Bonifikaty liczy się od stawki 100,00 zł:\na) za nieprzyjęcie zgłoszenia – 50% stawki.", "credit"),
        ("1. Za odmowę udostępnienia gazomierza do kontroli odbiorca płaci 150,00 zł.", "credit"),
        ("1. Opłata za przyłączenie\nKażda dopłata obejmuje kolejne 10 m przyłącza.", "connection"),
    ],
)
def test_what_gives_no_such_figure(text, section):
    assert figures(text, section) == {}


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("1. Stawki opłat zgodne z rozporządzeniem z 2022 r.\n" + NETWORK, BOTH_RATES),
        ("1. Stawki podano w tabeli (przykład obliczenia zawiera załącznik):\n" + NETWORK, BOTH_RATES),
        (
            "1. Dystrybucja\n Grupa    Stawka stała [w zł/m-c]      Stawka zmienna [w gr/kWh]\n"
            "  W-1              4,10                          5,200",
            BOTH_RATES,
        ),
        (
            "1. Jakość\nParametr\tZawartość [mg/m³]\tMaksymalna bonifikata [%]\nSiarkowodór\t7,0\t10",
            {"quality/hydrogen_sulphide": "7.0 mg/m3"},
        ),
        (
            "1. Gaz zawiera najwyżej 7,0 mg/m³ siarkowodoru, 40,0 mg/m³ siarki całkowitej i pyłu do 1,0 mg/m³.",
            {"quality/hydrogen_sulphide": "7.0 mg/m3", "quality/total_sulphur": "40.0 mg/m3"},
        ),
        (
            "1. Opłaty za nielegalny pobór\nCzynność\tOpłata [zł]\nDodatkowe opłaty\t\nZałożenie plomby\t138,00",
            {"illegal_use/seal": "138.00 zł"},
        ),
        (FEES + "Założenie plomby\nKapitał zakładowy wpłacony w całości\n46,00 zł", {"fee/seal": "46.00 zł"}),
        (
            FEES + "Założenie plomby – 57,00 zł, a poza kolejnością – 90,00 zł.",
            {"fee/seal": "57.00 zł", "fee/seal/2": "90.00 zł"},
        ),
        (
            "1. Grupy taryfowe\nGrupa\tKryterium\nW-2\tmoc umowna - 10 - 65 m³/h",
            {"group/capacity_min/W-2": "10 m3/h", "group/capacity_max/W-2": "65 m3/h"},
        ),
        (
            "1. Grupy taryfowe\nGrupa taryfowa\tW-2\tW-2\n\tod\tdo\nMoc umowna [kWh/h]\t110\t710",
            {"group/capacity_min/W-2": "110 kWh/h", "group/capacity_max/W-2": "710 kWh/h"},
        ),
    ],
)
def test_what_keeps_its_plain_meaning(text, expected):
    assert figures(text, "rate", "group", "quality", "fee", "illegal_use") == expected


def test_a_group_that_a_heading_excepts_does_not_get_its_fee():
    table = "Czynność\tWszystkie grupy oprócz W-5\tGrupa W-5\nDodatkowy odczyt\t22,00 zł\t37,00 zł"
    assert figures(RATES + FEES + table, "fee") == {
        "fee/extra_reading": "22.00 zł",
        "fee/extra_reading/W-5": "37.00 zł",
    }


@pytest.mark.parametrize(
    "ruling",
    [
        "postanawiam zmienić okres obowiązywania taryfy dla gazu, ustalony do 31.12.2023, skracając go do 30.06.2023.",
        "zatwierdzam Taryfę dla gazu.\n\nNa wniosek Przedsiębiorstwa ustalam okres jej obowiązywania do 30.06.2023.",
    ],
)
def test_the_last_day_in_a_ruling(ruling):
    assert figures("", ruling=ruling, reasons="")["decision/valid_until"] == "2023-06-30"


def test_a_tariff_for_gas_and_for_regasification_has_rates():
    ruling = "zatwierdzam Taryfę dla paliw gazowych oraz usług regazyfikacji skroplonego gazu ziemnego."
    assert figures("1. Dystrybucja\n" + NETWORK, "rate", ruling=ruling) == BOTH_RATES
