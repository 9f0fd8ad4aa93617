"""The coefficients of short-term and interruptible services."""

import pytest

from tests.parsing.documents import figures

SHORT = "1. Umowy krótkoterminowe\n\n1.1. "


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (
            SHORT + "Stawkę mnoży się przez współczynnik: 1,3 (kwartał), 1,6 (miesiąc) lub 2,4 (doba).",
            {"short_term/quarterly": "1.3", "short_term/monthly": "1.6", "short_term/daily": "2.4"},
        ),
        (
            SHORT + "Współczynnik dla umowy kwartalnej wynosi 1,3, a dla dobowej 2,4.",
            {"short_term/quarterly": "1.3", "short_term/daily": "2.4"},
        ),
        (
            SHORT + "Stosuje się współczynniki:\na) 1,27 – dla produktu kwartalnego,\nb) 2,20 – dla śróddziennego.",
            {"short_term/quarterly": "1.27", "short_term/within_day": "2.20"},
        ),
        (
            SHORT + "Stosuje się współczynniki:\nMiesiąc\tUmowa dobowa\tUmowa miesięczna\nmaj\t2,1\t1,3\nluty\t5\t3,1",
            {
                "short_term/daily+may": "2.1",
                "short_term/monthly+may": "1.3",
                "short_term/daily+feb": "5",
                "short_term/monthly+feb": "3.1",
            },
        ),
        (
            SHORT + "Mnożniki:\nOkres usługi\tWspółczynnik K\ndo 30 dób\t1,5\npowyżej 30 dób\t1,1",
            {"short_term/30d": "1.5", "short_term/inf": "1.1"},
        ),
        (
            "1. Usługi przerywane\n\n1.1. Jeżeli współczynnik D jest mniejszy niż 0,05, przyjmuje się 0,05.\n\n"
            "1.2. Stosuje się rabat 6%.",
            {"interruptible_minimum": "0.05", "interruptible_discount": "6 %"},
        ),
        (SHORT + "Współczynnik konwersji wynosi 11,2.", {}),
    ],
)
def test_coefficients(text, expected):
    assert figures(text, "coefficient") == {f"coefficient/{label}": value for label, value in expected.items()}


def test_the_other_months():
    text = SHORT + "Stawkę mnoży się przez 2,2 w miesiącach od listopada do lutego i 1,3 w pozostałych miesiącach."
    found = figures(text, "coefficient")
    assert [label[-3:] for label, value in found.items() if value == "2.2"] == ["nov", "dec", "jan", "feb"]
    assert list(found.values()).count("1.3") == 8


@pytest.mark.parametrize(
    ("table", "months"),
    [
        ("Miesiąc\tIV\tV\nWspółczynnik\t1,5\t1,2", ["apr"]),
        ("Okres\tII kwartał\tIII kwartał\nWspółczynnik\t1,5\t1,2", ["apr", "may", "jun"]),
    ],
)
def test_months_in_numerals_and_quarters(table, months):
    found = figures(f"{SHORT}Współczynniki:\n{table}", "coefficient")
    assert [label[-3:] for label, value in found.items() if value == "1.5"] == months


def test_what_a_storage_package_holds_is_no_rate():
    table = (
        "Instalacja\tPojemność czynna [MWh]\tMoc zatłaczania w pakiecie elastycznym [MWh/h]\n"
        "PMG Łęgi\t200\tod 0,059 do 0,148"
    )
    assert figures(f"1. Jeden pakiet obejmuje:\n{table}", "gas", "rate") == {
        "gas/package_volume/1": "200 MWh",
        "gas/package_injection/1+flexible+min": "0.059 MWh/h",
        "gas/package_injection/1+flexible+max": "0.148 MWh/h",
    }
