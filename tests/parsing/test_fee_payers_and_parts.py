"""Fees that differ by group or have several parts, and connection formulas that cannot be read in full."""

import pytest

from tests.parsing.documents import decision_text, extract, figures

RATES = "1. Grupy taryfowe\nGrupa\tMoc [kWh/h]\nW-1\tb ≤ 110\nW-2\tb ≤ 110\nW-5\tb > 110\n\n"
RESUMING = "2. Za wznowienie dostarczania gazu po wstrzymaniu pobiera się opłatę"


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (
            " 118,40 zł w grupach o oznaczeniach od 0 do 4 oraz 284,00 zł w pozostałych grupach.",
            {"/0-4": "118.40 zł", "/5-inf": "284.00 zł"},
        ),
        (
            ":\na) dla grup z indeksem 1-4 – 90,00 zł,\nb) dla grup z indeksem 5-13 – 180,00 zł.",
            {"/1-4": "90.00 zł", "/5-13": "180.00 zł"},
        ),
        (
            ":\na) 90,00 zł – dla grup W-1 i W-2,\nb) 180,00 zł – dla pozostałych odbiorców.",
            {"/W-1": "90.00 zł", "/W-2": "90.00 zł", "": "180.00 zł"},
        ),
        (
            ":\na) dla odbiorców grup W-1 i W-2 – 58 zł,\nb) dla pozostałych odbiorców ~",
            {"/W-1": "58 zł", "/W-2": "58 zł", "": "zł unreadable"},
        ),
        (
            ":\na) w grupie W-1 – 58 zł,\nb) w pozostałych grupach – według umowy.",
            {"/W-1": "58 zł"},
        ),
        (
            ":\na) w grupach o oznaczeniach 0, 1, 2 i 3 – 90,00 zł,\nb) w grupach 4 i wyższych – 180,00 zł.",
            {"/0-3": "90.00 zł", "/4-inf": "180.00 zł"},
        ),
        (
            ":\na) 85 zł – od odbiorców o mocy do 110 kWh/h,\nb) 170 zł – od odbiorców o mocy powyżej 110 kWh/h.",
            {"/W-1": "85 zł", "/W-2": "85 zł", "/W-5": "170 zł"},
        ),
        (" 58 zł, z wyjątkiem grupy W-5.", {"": "58 zł"}),
    ],
)
def test_who_pays_a_fee(text, expected):
    assert figures(RATES + RESUMING + text, "fee") == {f"fee/resume_supply{who}": fee for who, fee in expected.items()}


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (
            "Opłatę za ponowną legalizację ustala się jako sumę opłaty za badanie w wysokości 100,00 zł "
            "oraz opłaty za montaż w wysokości 55,00 zł.",
            [("relegalisation", "", "100.00", False), ("relegalisation", "part2", "55.00", False)],
        ),
        (
            "Opłatę za wymianę gazomierza ustala się jako sumę ceny nabycia nowego i opłaty za montaż, 55,00 zł.",
            [("meter_replacement", "", "55.00", True)],
        ),
        (
            "Za ponowną legalizację pobiera się 100,00 zł + 55,00 zł za montaż.",
            [("relegalisation", "", "100.00", False), ("relegalisation", "part2", "55.00", False)],
        ),
    ],
)
def test_the_parts_of_a_fee(text, expected):
    fees = extract(decision_text(f"1. Nielegalny pobór\n\n1.1. {text}")).select("illegal_use")
    assert [(fee.item, fee.qualifier, str(fee.value), fee.surcharge) for fee in fees] == expected


def test_a_description_has_no_dot_leader():
    text = "1. Udziela się bonifikat:\na) za nieprzyjęcie zgłoszenia o awarii..............163,63 zł"
    (credit,) = extract(decision_text(text)).select("credit")
    assert (str(credit.value), credit.description) == ("163.63", "za nieprzyjęcie zgłoszenia o awarii")


@pytest.mark.parametrize(
    ("cell", "expected"),
    [
        ("3 898,62 + 44,4# × (b – 25)", ["3898.62 zł review", "zł/(m3/h) unreadable", "25 m3/h review"]),
        ("3 8%8,62 + 44,46 × (b – 25)", ["zł unreadable", "44.46 zł/(m3/h) review", "25 m3/h review"]),
        ("3 898,62 + 44,46 × (b – 2S)", ["3898.62 zł review", "44.46 zł/(m3/h) review", "m3/h unreadable"]),
        ("3 898,62 44,46 × (b – 25)", ["zł unreadable", "zł/(m3/h) unreadable", "25 m3/h review"]),
        ("3 898,62 +", ["3898.62 zł review", "zł/(m3/h) unreadable", "m3/h unreadable"]),
    ],
)
def test_each_part_of_a_damaged_formula_is_a_figure(cell, expected):
    table = f"Moc [m³/h]\tRyczałt [zł]\tZa metr [zł/m]\nb ≤ 25\t2 855,89\t118,46\n25 < b ≤ 65\t{cell}\t143,22"
    found = figures(f"1. Opłata za przyłączenie\n{table}", "connection")
    assert [found.get(f"connection/{item}/65") for item in ("lump_sum", "per_capacity", "capacity_offset")] == expected
