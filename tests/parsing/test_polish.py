from datetime import date
from decimal import Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from extractor.polish.bounds import find_bounds
from extractor.polish.case_numbers import find_case_numbers
from extractor.polish.dates import find_dates, find_periods, parse_date
from extractor.polish.numbers import parse_amount
from extractor.polish.phrases import Phrasebook, Wording
from extractor.polish.symbols import parse_symbol, repair_symbol
from extractor.polish.text import fold
from extractor.polish.units import find_units

seeded = settings(derandomize=True, max_examples=200, deadline=None, database=None)
MONTHS = "stycznia lutego marca kwietnia maja czerwca lipca sierpnia września października listopada grudnia"


@pytest.mark.parametrize(
    ("printed", "amount"),
    [
        ("00,9027", "0.9027"),
        ("Q,2657", "0.2657"),
        ("1.370,00", "1370.00"),
        ("1 200", "1200"),
        ("103,31¹", "103.31"),
        ("0,771¹⁾", "0.771"),
        ("96,00*", "96.00"),
        ("1O,50", "10.50"),
    ],
)
def test_an_amount_with_one_reading_is_repaired(printed, amount):
    assert str(parse_amount(printed)) == amount


@pytest.mark.parametrize("printed", ["0,731¢", "3%", "1.370", "07798", "l4,86", "4,8,6", "12 5", "", "٣"])
def test_an_amount_without_one_reading_is_refused(printed):
    assert parse_amount(printed) is None


@seeded
@given(st.integers(0, 10**8), st.integers(1, 4), st.sampled_from(["", " ", "."]))
def test_a_printed_amount_reads_back_with_its_decimal_places(digits, places, separator):
    amount = Decimal(digits).scaleb(-places)
    printed = f"{amount:,f}".translate({ord(","): separator, ord("."): ","})
    assert parse_amount(printed).as_tuple() == amount.as_tuple()


@seeded
@given(st.dates(date(1998, 1, 1), date(2060, 1, 1)))
def test_a_date_reads_back_in_each_form(day):
    named = f"{day.day} {MONTHS.split()[day.month - 1]} {day.year} r."
    forms = [named, named.upper(), fold(named), f"{day:%d.%m.%Y}", day.isoformat()]
    assert [parse_date(form) for form in forms] == [day] * len(forms)


@pytest.mark.parametrize("printed", ["(J dczerwca 2011", "31 lutego 2020", "5 marja 2020", "123 maja 2020"])
def test_a_doubtful_date_is_no_date(printed):
    assert find_dates(printed) == []


@pytest.mark.parametrize(
    ("text", "days"),
    [
        ("od dnia 1 lipca do dnia 31 grudnia 2024 r.", [("2024-07-01", "2024-12-31")]),
        ("01.01.2025 – 30.06.2025", [("2025-01-01", "2025-06-30")]),
        ("ustawa z dnia 15 grudnia 2022 r., do 30 czerwca 2024 r.", [("None", "2024-06-30")]),
        ("W 2023 r. stosuje się stawki z 2022 r.", [("2023-01-01", "2023-12-31")]),
    ],
)
def test_periods(text, days):
    assert [tuple(map(str, period.days)) for period in find_periods(text)] == days


@seeded
@given(
    st.sampled_from(["W", "Lw", "GZ", "S"]),
    st.sampled_from(["-", " – ", "–", "~", "=-"]),
    st.from_regex(r"[0-9][ABf]?(\.[0-9]{1,2}T?)?(_[A-Z]{2})?", fullmatch=True),
)
def test_a_symbol_keeps_all_but_its_separator(prefix, dash, tail):
    assert parse_symbol(prefix + dash + tail) == f"{prefix}-{tail}"


def test_a_damaged_symbol_is_repaired_only_to_one_known_family():
    assert repair_symbol("5-3", ["S-3", "Z-3"]) == "S-3"
    assert repair_symbol("wW-4", ["W-3"]) == "W-4"
    assert repair_symbol("3-2", ["S-2", "B-2"]) is None
    assert repair_symbol("5-3", ["W-3"]) is None


@pytest.mark.parametrize(
    ("text", "bounds"),
    [
        ("1 200 < a ≤ 8 000", [">1 200", "<8 000"]),
        ("300<bs600", [">300", "<600"]),
        ("b < 10 300 < a < 8000", ["<10", ">300", "<8000"]),
        ("powyżej 710 kWh/h, nie większej jednak niż 6 580 kWh/h", [">710", "<6 580"]),
        ("dla grup M-1 i S-1 – 450 m³", []),
    ],
)
def test_bounds(text, bounds):
    assert ["><"[bound.upper] + text[bound.start : bound.end] for bound in find_bounds(text)] == bounds


@pytest.mark.parametrize(
    ("printed", "unit"),
    [
        ("[gr/(kWh/h) za h]", "gr/(kWh/h)/h"),
        ("zł/(m³ /h) za godz.", "zł/(m3/h)/h"),
        ("{z}/m-c]", "zł/month"),
        ("[z1/m’]", "zł/m3"),
        ("zm?", "zł/m3"),
        ("[PLN/mb]", "zł/m"),
        ("groszy za kilowatogodzinę", "gr/kWh"),
        ("zł/MWh/m-c", "zł/MWh/month"),
        ("[zł/kW/m- c]", "zł/kW/month"),
        ("zł / MW / rok", "zł/MW/year"),
        ("zł/MW miesięcznie", "zł/MW/month"),
        ("zł/pakiet/m-c", "zł/package/month"),
        ("zł/MWh za dobę", "zł/MWh/day"),
        ("zł/GJ", "zł/GJ"),
        ("[z#/ MWh]", "zł/MWh"),
        ("zł/m-c/MW", "zł/MW/month"),
        ("zł/tonę", "zł/t"),
        ("zł/kvarh", None),
        ("zł/kW/tydzień", None),
    ],
)
def test_units(printed, unit):
    assert [mention.unit for mention in find_units(printed)] == [unit]


def test_a_case_number_loses_its_ocr_slips_and_not_the_next_sentence():
    text = "DTA-4212-3(7)/2011/41 /V1I/AB oraz DRG.DRG-2.4212.4.2023.AG. Taryfa"
    assert [n.value for n in find_case_numbers(text)] == ["DTA-4212-3(7)/2011/41/VII/AB", "DRG.DRG-2.4212.4.2023.AG"]


@pytest.mark.parametrize(
    ("pattern", "text", "found"),
    [
        ("opłat stał", "OPTATY STATEJ", True),
        ("abonamentow", "abonamentcwej", True),
        ("wejści", "wyjścia", False),
        ("=przedłuż", "przedłożoną", False),
        ("gaz.", "gazowe", False),
        ("za. … metr & !ponad", "za każdy dalszy metr", True),
        ("za. … metr & !ponad", "za metr ponad", False),
    ],
)
def test_phrases(pattern, text, found):
    assert (Wording(text, Phrasebook({"it": [pattern]})).locate("it") is not None) is found


@seeded
@given(st.text(max_size=60))
def test_folding_keeps_positions(text):
    assert len(fold(text)) == len(text)


@pytest.mark.parametrize(
    "number", ["OWR-4212-1/2013/587/IX-A/MB", "OŁO-4212-2(8)/2012/204/III/BG", "DTA-822/27-A/8/2003/AK"]
)
def test_case_numbers_of_other_offices_and_years(number):
    assert [found.value for found in find_case_numbers(f"Znak: {number}")] == [number]
