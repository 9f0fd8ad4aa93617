"""The rules behind penalties and credits, which a charge may apply only where the tariff states them."""

import pytest

from tests.parsing.documents import figures

ILLEGAL = "1. Nielegalny pobór\n\n1.1. "
PRICES = "\n\n2. Ceny\nGrupa\tCena gazu [gr/kWh]\nW-1\t20,100"


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (
            "Kto nie dostosował się do ograniczeń, płaci iloczyn nadwyżki, czasu trwania ograniczenia "
            "i trzykrotnej stawki stałej.",
            {"restriction_multiplier": "3", "restriction_hours": "restriction"},
        ),
        (
            "Kto nie dostosował się do ograniczeń, płaci iloczyn nadwyżki, ilości godzin w okresie rozliczeniowym "
            "i 2-krotnej stawki stałej oraz iloczyn ilości gazu i 4-krotnej sumy stawki zmiennej i ceny gazu.",
            {"restriction_multiplier": "2", "restriction_hours": "period", "restriction_gas_multiplier": "4"},
        ),
        (
            "Opłatę za przekroczenie mocy umownej określa wzór:\n\nO = (Mm – M) · T · 6 · S/100\n\n"
            "gdzie:\nT – liczba godzin w okresie rozliczeniowym.",
            {"multiplier": "6", "hours": "period"},
        ),
        ("Za moc pobraną ponad umowną nalicza się trzykrotność stawki stałej.", {"multiplier": "3"}),
    ],
)
def test_what_an_overrun_counts(text, expected):
    assert figures(f"1. {text}", "overrun") == {f"overrun/{item}": value for item, value in expected.items()}


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (
            "Opłata to trzykrotność ceny referencyjnej gazu.",
            {"multiplier": "3", "multiplied": "price", "covers_tampering": "yes"},
        ),
        (
            "Kto pobiera gaz bez umowy, płaci pięciokrotność cen i stawek opłat.",
            {"multiplier": "5", "multiplied": "price_and_rates"},
        ),
        (
            "Ilość ryczałtowa to iloczyn mocy odbiorników i 720 godzin.",
            {"flat_by_capacity": "hours", "flat_hours": "720 h"},
        ),
        (
            "Ilości ryczałtowe:\nGrupa\tIlość gazu [m³]\nG-1\t350\nG-2\tiloczyn mocy i ilości godzin w miesiącu",
            {"flat_quantity/G-1": "350 m3", "flat_by_capacity/G-2": "month"},
        ),
        (
            "Ilości ryczałtowe [m³]:\nc ≤ 10 200\n10 <c≤ 20 900\nza każdy 1kW mocy powyżej ~ ~",
            {"flat_quantity/10": "200 m3", "flat_quantity/20": "900 m3", "flat_quantity_per_kw/20": "m3/kW unreadable"},
        ),
    ],
)
def test_how_illegal_use_is_charged(text, expected):
    assert figures(ILLEGAL + text, "illegal_use") == {f"illegal_use/{item}": value for item, value in expected.items()}


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Ciepło spalania jest nie niższe niż 38,0 MJ/m³.", None),
        ("Za obniżenie ciepła spalania przysługuje bonifikata.", "below_nominal"),
        ("Bonifikata przysługuje, gdy ciepło spalania jest niższe niż 38,0 MJ/m³.", "below_minimum"),
        ("Bonifikata za niższe ciepło spalania nie przysługuje.", None),
    ],
)
def test_whether_a_calorific_credit_is_defined(text, expected):
    assert figures(f"1. {text}", "quality").get("quality/calorific_credit") == expected


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Długość przyłącza wyznacza się z dokładnością do 1 m.", "1 m"),
        ("Długość przyłącza zaokrągla się do pełnych metrów.", "1 m"),
        ("Ryczałt dotyczy przyłącza do 5 m.", None),
    ],
)
def test_whether_a_connection_s_length_is_rounded(text, expected):
    assert figures(f"1. Opłata za przyłączenie\n{text}", "connection").get("connection/length_precision") == expected


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Taryfę stosuje się do odbiorców, o których mowa w art. 62b ust. 1 pkt 2 ustawy.", "protected"),
        ("Taryfa jest przeznaczona dla odbiorców w gospodarstwach domowych.", "households"),
        ("Taryfę stosuje się do wszystkich odbiorców, w tym w gospodarstwach domowych.", None),
        ("W okresie do 30 czerwca 2024 r. taryfę stosuje się do odbiorców z art. 62b z ceną maksymalną.", None),
    ],
)
def test_whom_a_tariff_sells_to(text, expected):
    assert figures(f"1. {text}{PRICES}", "gas").get("gas/customers") == expected


def test_a_chapter_on_taking_gas_unlawfully_is_about_illegal_use():
    chapter = "1. POBIERANIE GAZU NIEZGODNIE Z PRAWEM\n1.1. Sprawca płaci:\na) za ponowną legalizację – 110,00 zł."
    assert figures(chapter, "illegal_use") == {"illegal_use/relegalisation": "110.00 zł"}


def test_a_numbered_part_is_a_chapter():
    chapter = (
        "CZĘŚĆ 1 – KARY\n1.1. Nielegalny jest pobór bez umowy.\n1.2. Za ponowną legalizację pobiera się 110,00 zł."
    )
    assert figures(chapter, "illegal_use") == {"illegal_use/relegalisation": "110.00 zł"}
