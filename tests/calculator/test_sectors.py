"""Bills for storage, regasification, transmission, heat and electricity, by invented tariffs with round figures."""

import json
import shutil

import pytest
from click.testing import CliRunner

from extractor.calculator import CheckedTariff
from extractor.cli.main import main
from extractor.store.results import decision_bytes
from tests.calculator.test_bills import billed
from tests.validate.builders import decision

HEAT = """
rate/heat_capacity_price/A/year = 120000.00 zł/MW/year @3.1
rate/heat_capacity_price/A/month = 10000.00 zł/MW/month @3.1
rate/heat_price/A = 40.00 zł/GJ @3.1
rate/carrier_price/A = 10.00 zł/m3 @3.1
rate/heat_transmission_fixed/A/year = 36000.00 zł/MW/year @3.2
rate/heat_transmission_variable/A = 20.00 zł/GJ @3.2
connection/per_metre//DN25 = 150.00 zł/m
connection/per_metre//DN40 = 170.00 zł/m
"""
GRID = """
rate/network_variable/G11/all_day = 0.3000 zł/kWh
rate/network_variable/G12/peak = 0.4000 zł/kWh
rate/network_variable/G12/off_peak = 0.1000 zł/kWh
rate/network_variable/G12as/peak = 0.3000 zł/kWh
rate/network_variable/G12as/off_peak+variant1 = 0.3000 zł/kWh
rate/network_variable/G12as/off_peak+variant2 = 0.0300 zł/kWh
rate/network_variable/B21/all_day+summer = 100.00 zł/MWh
rate/network_variable/B21/all_day+winter = 200.00 zł/MWh
rate/network_fixed/G11/1_phase = 8.00 zł/month
rate/network_fixed/G11/3_phase = 12.00 zł/month
rate/network_fixed/G12 = 14.00 zł/month
rate/network_fixed/G12as = 16.00 zł/month
rate/network_fixed/B21 = 20000.00 zł/MW/month
rate/subscription/G11/1m = 4.00 zł/month
rate/subscription/G11/2m = 2.00 zł/month
rate/subscription/G11/1m+remote = 1.00 zł/month
rate/subscription/G12 = 4.00 zł/month
rate/subscription/G12as = 4.00 zł/month
rate/subscription/B21/1m = 15.00 zł/month
rate/quality_rate = 0.0300 zł/kWh
rate/oze_rate = 7.00 zł/MWh
rate/cogeneration_rate = 3.00 zł/MWh
rate/capacity_fee//500 = 4.00 zł/month
rate/capacity_fee//1200 = 10.00 zł/month
rate/capacity_fee//inf = 24.00 zł/month
rate/capacity_fee = 0.2000 zł/kWh
"""
SELLER = """
rate/energy_price/G11/all_day = 0.5000 zł/kWh
rate/energy_price/G12/peak = 0.6000 zł/kWh
rate/energy_price/G12/off_peak = 0.4000 zł/kWh
"""
STORAGE = """
rate/storage_package/1p = 1000 zł/package/month
rate/storage_volume/1r = 2.00 zł/MWh/month
rate/storage_injection/1r = 3.00 zł/(MWh/h)/h
rate/storage_withdrawal/1r = 1.00 zł/(MWh/h)/h
"""
TERMINAL = (
    "rate/regas_capacity = 5.0000 zł/(MWh/h)/h\nrate/regas_variable = 0.8000 zł/MWh\nrate/lng_reloading = 4.0000 zł/MWh"
)
PIPELINE = """
rate/transmission_exit/EWY = 0.2000 gr/(kWh/h)/h
rate/transmission_entry/E = 0.4000 gr/(kWh/h)/h
rate/transmission_exit/E = 0.3000 gr/(kWh/h)/h
"""
COMPANY = "decision/company = Żuraw\ndecision/valid_from = 2026-01-01\ndecision/valid_until = 2026-12-31\n"
FILES = {
    "heat": (COMPANY + HEAT, "heat"),
    "grid": (COMPANY + GRID, "electricity"),
    "seller": (SELLER, "electricity"),
    "storage": (STORAGE, "gas"),
    "terminal": (TERMINAL, "gas"),
    "pipeline": (PIPELINE, "gas"),
}
JANUARY = "--from 2026-01-01 --to 2026-01-31"
G11 = f"{JANUARY} --group G11 --kwh 1000"
G12 = f"{JANUARY} --group G12 --zone peak=600 --zone off-peak=400 --annual-kwh 9000"
B21 = "grid.json --group B21 --capacity 50"


@pytest.fixture
def run(tmp_path, monkeypatch):
    for name, (text, sector) in FILES.items():
        (tmp_path / f"{name}.json").write_bytes(decision_bytes(decision(text, name=name, sector=sector)))
    monkeypatch.chdir(tmp_path)
    return lambda line: CliRunner().invoke(main, line.split(), catch_exceptions=False)


@pytest.mark.parametrize(
    ("line", "amounts"),
    [
        (f"storage.json {JANUARY} --group 1p --packages 3", "3000.00"),
        (f"storage.json {JANUARY} --group 1r --volume-mwh 500 --withdrawal-mwh-h 2", "1000.00 1488.00"),
        (f"terminal.json {JANUARY} --capacity 2000 --kwh 1000000 --reloaded-mwh 10", "800.00 7440.00 40.00"),
        (f"pipeline.json {JANUARY} --group EWY --capacity 1000", "1488.00"),
        (f"pipeline.json {JANUARY} --group E --capacity 1000 --point entry", "2976.00"),
        (f"heat.json {JANUARY} --capacity 0,2 --gj 100,5 --carrier-m3 2", "4020.00 2000.00 20.00 2010.00 600.00"),
        (f"grid.json {G11} --phases 1 --billing-period 2m --annual-kwh 499", "300.00 8.00 30.00 2.00 7.00 3.00 4.00"),
        (
            f"grid.json {G11} --phases 3 --billing-period 1m --remote-reading --annual-kwh 500",
            "300.00 12.00 30.00 1.00 7.00 3.00 10.00",
        ),
        (f"grid.json {G12}", "240.00 40.00 14.00 30.00 4.00 7.00 3.00 24.00"),
        (
            f"seller.json --distribution grid.json {G12}",
            "360.00 160.00 5.00 240.00 40.00 14.00 30.00 4.00 7.00 3.00 24.00",
        ),
        (
            f"grid.json {JANUARY} --group G12as --annual-kwh 1200 --zone peak=100 "
            "--zone off_peak+variant1=200 --zone off_peak+variant2=700",
            "30.00 60.00 21.00 16.00 30.00 4.00 7.00 3.00 10.00",
        ),
        (f"{B21} {JANUARY} --kwh 1000 --capacity-fee-kwh 600", "200.00 1000.00 30.00 15.00 7.00 3.00 120.00"),
        (
            f"{B21} --from 2026-06-01 --to 2026-06-30 --kwh 1000 --capacity-fee-kwh 0",
            "100.00 1000.00 30.00 15.00 7.00 3.00 0.00",
        ),
    ],
)
def test_the_lines_of_each_kind_of_bill(run, line, amounts):
    result = json.loads(run(f"bill {line} --json").stdout)
    assert (" ".join(each["amount"] for each in result["lines"]), result["warnings"]) == (amounts, [])
    assert result["net"] in run(f"bill {line}").stdout


@pytest.mark.parametrize(
    ("line", "remedy"),
    [
        (f"storage.json {JANUARY} --group 1p", "--packages"),
        (f"pipeline.json {JANUARY} --group E --capacity 1", "--point entry or exit"),
        (f"heat.json {JANUARY} --gj 1", "--capacity, in MW"),
        (f"heat.json {JANUARY} --kwh 1 --capacity 1", "--gj"),
        (f"grid.json {G11} --billing-period 1m --annual-kwh 1", "--phases as one of 1, 3"),
        (f"grid.json {G11} --phases 1 --billing-period 6m --annual-kwh 1", "--billing-period as one of 1m, 2m"),
        (f"grid.json {G11} --phases 1 --billing-period 1m", "--annual-kwh"),
        (f"grid.json {JANUARY} --group G12 --zone peak=1", "--zone peak=KWH --zone off_peak=KWH"),
        (f"grid.json {JANUARY} --group G12 --kwh 1", "priced by zone"),
        (f"grid.json {G12} --zone dusk=1", "dusk, which is no zone"),
        (f"grid.json {G12} --zone peak=1", "names the same thing twice"),
        (f"grid.json {G12.replace('G12', 'G12as')}", "--zone off_peak+variant1=KWH"),
        (f"seller.json --distribution heat.json {G12}", "--distribution is for heat"),
        (f"grid.json heat.json {G12}", "the tariffs of one sector"),
    ],
)
def test_an_incomplete_request_says_what_to_give(run, line, remedy):
    result = run(f"bill {line}")
    assert (result.exit_code, remedy in result.stderr) == (2, True), result.stderr


@pytest.mark.parametrize(
    ("line", "day", "vat", "said"),
    [
        ("heat.json --capacity 1 --gj 1", "2022-01-31", "8", "Heat carrier"),
        ("heat.json --capacity 1 --gj 1", "2022-10-01", "5", "A price cap may apply"),
        ("seller.json --group G11 --kwh 1", "2022-01-01", "5", "reactive energy"),
        ("seller.json --group G11 --kwh 1", "2025-12-31", "23", "A price cap may apply"),
        (f"{B21} --kwh 1", "2026-01-01", "23", "Not computed: Capacity fee"),
        (f"{B21} --kwh 1", "2027-01-01", "23", "are those of 2026"),
    ],
)
def test_the_law_of_the_day(run, line, day, vat, said):
    result = json.loads(run(f"bill {line} --from {day} --to {day} --json").stdout)
    assert (result["lines"][0]["vat_rate"], said in " ".join(result["notes"] + result["warnings"])) == (vat, True)


@pytest.mark.parametrize(("year", "excise"), [(2021, "5.00"), (2022, "0.00"), (2026, "5.00")])
def test_a_household_s_excise(run, year, excise):
    result = json.loads(run(f"bill seller.json {G11.replace('2026', str(year))} --json").stdout)
    assert [line["amount"] for line in result["lines"] if line["item"] == "excise"] == [excise]


@pytest.mark.parametrize(
    ("stated", "year", "net", "warned"),
    [
        ("included", 2026, "500.00", False),
        ("excluded", 2018, "520.00", False),
        ("excluded", 2021, "505.00", False),
        ("", 2018, "500.00", True),
        ("", 2021, "505.00", True),
    ],
)
def test_excise_is_not_added_to_prices_that_hold_it(stated, year, net, warned):
    seller = CheckedTariff(decision(SELLER, stated and f"decision/excise = {stated}", sector="electricity"))
    result = billed(seller, f"{year}-01-01 {year}-01-31", group="G11", kwh=1000)
    assert (str(result.net), any("include the excise" in each for each in result.warnings)) == (net, warned)


BUSINESS = {"group": "B21", "kwh": 1000, "capacity": 50, "capacity_fee_kwh": 600}
ABOLISHED = "rate/transition_rate/B21 = 0.00 zł/kW/month\nrate/transition_rate/G11 = 0.00 zł/month"
NO_HEAT_PRICE = (
    "rate/heat_transmission_fixed/B/month = 3000.00 zł/MW/month\nrate/heat_transmission_variable/B = 20.00 zł/GJ"
)


@pytest.mark.parametrize(
    ("texts", "sector", "given", "warning"),
    [
        ([GRID, SELLER, ABOLISHED], "electricity", BUSINESS, ""),
        ([GRID], "electricity", BUSINESS | {"capacity_fee_kwh": 6000}, "more than the whole quantity"),
        (
            [GRID, "rate/oze_rate = 3.50 zł/MWh", "rate/cogeneration_rate = 2.90 zł/MWh"],
            "electricity",
            BUSINESS,
            "2025",
        ),
        ([HEAT], "heat", {"gj": 95, "capacity": 120}, "1 MW is 1000 kW"),
        ([HEAT, NO_HEAT_PRICE], "heat", {"group": "B", "gj": 95, "capacity": 1}, "has no heat price for B"),
    ],
)
def test_what_deserves_a_warning(texts, sector, given, warning):
    warnings = billed(CheckedTariff(decision(*texts, sector=sector)), "2026-01-01 2026-01-31", **given).warnings
    assert [warning in each for each in warnings] == ([True] if warning else [])


MISPRINTED = """PREZES
URZĘDU REGULACJI ENERGETYKI
Nr OŁO.ZWT.4211.22.2025.JB
Łódź, dnia 20 lutego 2026 r.

DECYZJA

po rozpatrzeniu wniosku przedsiębiorstwa energetycznego PGE ENERGIA CIEPŁA Spółka Akcyjna z siedzibą w Warszawie
zatwierdzam taryfę dla energii elektrycznej na okres 12 miesięcy.

UZASADNIENIE

Wymyślona taryfa, do której pasuje prawdziwe sprostowanie.

TARYFA DLA ENERGII ELEKTRYCZNEJ

7. Tabela stawek opłat

Stawka\tJednostka\tB21em
Składnik zmienny stawki sieciowej\tzł/MWh\t100,00
Składnik stały stawki sieciowej\tzł/MW/m-c\t20,00
Stawka jakościowa\tzł/MWh\t33,06
Stawka opłaty abonamentowej\tzł/m-c\t15,00
"""


def test_a_real_correction_of_a_unit_reaches_the_bill(run, shared, tmp_path):
    (tmp_path / "misprinted.txt").write_text(MISPRINTED, encoding="utf-8")
    shutil.copy(shared / "real" / "electricity-20612.txt", tmp_path / "correction.txt")
    asked = "--group B21em --capacity 50 --kwh 1000 --from 2026-03-07 --to 2026-04-06 --months 1 --json"
    assert run(f"bill misprinted.txt@2026-03-07 {asked}").exit_code == 6
    result = run(f"bill correction.txt misprinted.txt@2026-03-07 {asked}")
    assert [line["amount"] for line in json.loads(result.stdout)["lines"]] == ["100.00", "1000.00", "33.06", "15.00"]


def test_a_heat_connection_goes_by_its_diameter(run):
    assert json.loads(run("charge connection heat.json --band dn40 --length 12 --json").stdout)["net"] == "2040.00"
    assert "DN25, DN40" in run("charge connection heat.json --length 12").stderr


def test_compare_takes_the_sector_from_the_request(run):
    table = run(f"compare . {G12}").stdout
    assert table.index("Electricity alone") < table.index("525.00") < table.index("Distribution alone")
    assert "4 of another sector" in table
    [offer] = json.loads(run(f"compare . {JANUARY} --gj 1 --capacity 1 --json").stdout)["offers"]
    assert (offer["document"], offer["rank"]) == ("heat", 1)


def test_a_company_s_sectors_stand_side_by_side(run):
    line = "tariff heat.json grid.json --on 2026-03-01 --json"
    assert {figure["sector"] for figure in json.loads(run(line).stdout)["figures"]} == {"heat", "electricity"}
    assert {figure["sector"] for figure in json.loads(run(f"{line} --sector heat").stdout)["figures"]} == {"heat"}
    assert "of one sector" in run("diff heat.json grid.json").stderr
