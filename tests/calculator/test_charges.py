import json

import pytest
from click.testing import CliRunner

from extractor.cli.main import main
from extractor.store.results import decision_bytes
from tests.calculator.tariffs import GROUPS, NETWORK, PER_M3, SALE, WHOLE
from tests.validate.builders import decision

IN_KWH = """
connection/included_length = 15 m
connection/lump_sum//10 = 2000.00 zł
connection/per_metre//10 = 100.00 zł/m
connection/lump_sum//25 = 3000.00 zł
connection/per_capacity//25 = 50.00 zł/(m3/h)
connection/capacity_offset//25 = 10 m3/h
connection/per_metre//25 = ? zł/m
connection/lump_sum//inf = 4000.00 zł
connection/per_capacity//inf = 10.00 zł/(m3/h)
overrun/multiplier = 6
overrun/restriction_multiplier = 3
illegal_use/multiplier = 3
illegal_use/flat_quantity = 1000 kWh/kW
credit/complaint_late = 28.62 zł
credit/repair_delayed = 477.03 zł
quality/mercury = 30.0 µg/m3
quality/multiplier = 2
quality/dew_point_multiplier = 0.1
quality/calorific_minimum = 38.0 MJ/m3
quality/calorific_floor = 9.500 kWh/m3
quality/calorific_multiplier = 2
"""
IN_M3 = """
connection/included_length = 5 m
connection/lump_sum//10 = 1500 zł
illegal_use/multiplier = 5
illegal_use/tampering_multiplier = 2
illegal_use/flat_quantity//10 = 200 m3
illegal_use/flat_quantity//100 = 9000 m3
illegal_use/flat_quantity_per_kw//100 = 150 m3/kW
"""
BY_GROUP = "decision/date = 2005-06-01\nillegal_use/multiplier = 5\nillegal_use/flat_quantity/S-1 = 400 m3"
FILES = {
    "new": WHOLE + IN_KWH,
    "old": PER_M3 + IN_M3,
    "oldest": PER_M3 + BY_GROUP,
    "seller": GROUPS + SALE,
    "operator": NETWORK,
    "change@x": "decision/kind = amendment\nrate/distribution_variable/W-1 = 2.000 gr/kWh",
}
QUALITY = "charge quality-credit new.json --quantity 1000 --reference-price 20 --parameter"


@pytest.fixture
def run(tmp_path, monkeypatch):
    for name, text in FILES.items():
        (tmp_path / f"{name}.json").write_bytes(decision_bytes(decision(text, name=name)))
    monkeypatch.chdir(tmp_path)
    return lambda line: CliRunner().invoke(main, line.split(), catch_exceptions=False)


@pytest.mark.parametrize(
    ("line", "net"),
    [
        ("charge connection new.json --capacity 10 --length 15,4", "2000.00"),
        ("charge connection new.json --capacity 10 --length 15,5", "2100.00"),
        ("charge connection new.json --capacity 11 --length 15", "3050.00"),
        ("charge connection new.json --capacity 25 --length 3", "3750.00"),
        ("charge connection new.json --capacity 26 --length 3", "4260.00"),
        ("charge overrun new.json --group w5 --excess 100 --from 1.03.2025 --to 31.03.2025", "2229.00"),
        (
            "charge overrun new.json --capacity 200 --excess 100 --from 1.03.2025 --to 31.03.2025 "
            "--restriction-hours 10",
            "15.00",
        ),
        ("charge illegal-use new.json --power 2,5 --reference-price 20", "1500.00"),
        ("charge illegal-use new.json --quantity 100 --reference-price 20", "60.00"),
        ("charge illegal-use old.json --group S-1 --power 10", "900.00"),
        ("charge illegal-use old.json --group S-1 --power 10 --tampering", "360.00"),
        ("charge illegal-use old.json --group S-1 --power 11", "40500.00"),
        ("charge illegal-use old.json --group S-1 --power 102", "41850.00"),
        ("charge illegal-use oldest.json --group S-1", "2400.00"),
        ("charge service-credit new.json --item complaint-late --days 3", "85.86"),
        ("charge service-credit new.json --item repair_delayed", "477.03"),
        (f"{QUALITY} mercury --measured 30", "0.00"),
        (f"{QUALITY} mercury --measured 33", "40.00"),
        (f"{QUALITY} dew_point --measured 275 --limit 250", "2.00"),
        (f"{QUALITY} calorific --measured 38", "0.00"),
        (f"{QUALITY} calorific --measured 34,2", "20.00"),
        (f"{QUALITY} calorific --measured 34,1", "41.05"),
        ("charge quality-credit old.json --group S-1 --quantity 1000 --parameter calorific --measured 29,52", "90.00"),
        ("charge supply-credit new.json --group W-5 --on 2025-01-10 --hours 10 --reduction 100", "5.00"),
        ("charge supply-credit new.json --capacity 300 --on 2025-01-10 --hours 10", "15.00"),
        ("charge supply-credit new.json --group W-1 --on 2025-01-10 --hours 48", "2.00"),
        ("charge supply-credit new.json --group W-1 --on 2025-01-10 --hours 48 --reduction 5 --capacity 20", "0.50"),
        (
            "bill seller.json --distribution operator.json --group w1 "
            "--from 01.01.2025 --to 31.01.2025 --m3 10 --conversion 11,254",
            "76.68",
        ),
        (
            "bill operator.json change@x.json@11.01.2025 --group W-1 --from 2025-01-01 --to 2025-01-31 --kwh 310",
            "41.20",
        ),
        ("bill old.json --group S-1 --from 2012-01-01 --to 2012-01-31 --m3 1.000.000", "1200003.00"),
    ],
)
def test_amounts(run, line, net):
    assert json.loads(run(f"{line} --json").stdout)["net"] == net
    assert net in run(line).stdout


@pytest.mark.parametrize(
    ("line", "exit_code", "remedy"),
    [
        ("charge connection new.json --capacity 11 --length 16", 6, "connection/per_metre/25 (page 3) is unreadable"),
        ("charge connection old.json --capacity 11 --length 1", 2, "end at a capacity of 10"),
        ("charge connection seller.json --capacity 1 --length 1", 2, "operator's tariff"),
        ("charge overrun new.json --group W-1 --excess 1 --from 2025-01-01 --to 2025-01-31", 2, "no capacity rate"),
        ("charge illegal-use new.json --power 1", 2, "--reference-price"),
        ("charge illegal-use new.json --reference-price 20", 2, "--power"),
        ("charge service-credit new.json --item late", 2, "complaint_late, repair_delayed"),
        ("charge service-credit new.json --item complaint_late", 2, "--days"),
        (f"{QUALITY} dew_point --measured 5 --limit 3,7", 2, "kelvin"),
        (f"{QUALITY} total_sulphur --measured 50", 6, "quality/total_sulphur is needed"),
        ("bill new.json@soon --from 2025-01-01 --to 2025-01-31 --kwh 1", 2, "'soon' is not a date"),
        ("bill new.json --from 2025-01-01 --to 31.02.2025 --kwh 1", 2, "not a date"),
        ("bill new.json --from 2025-01-01 --to 2025-01-31 --kwh NaN", 2, "not a number"),
        ("bill absent.json --from 2025-01-01 --to 2025-01-31 --kwh 1", 3, "absent.json: cannot be opened"),
        ("bill new.json --from 2025-01-01 --to 2025-01-31 --kwh 1 --golden absent", 3, "absent: is not a folder"),
        ("bill . --from 2025-01-01 --to 2025-01-31 --kwh 1", 2, "Choose one"),
        ("compare old.json --from 2025-01-01 --to 2025-01-31 --kwh 1", 2, "No tariff could be priced"),
    ],
)
def test_refusals(run, line, exit_code, remedy):
    result = run(line)
    assert (result.exit_code, result.stdout) == (exit_code, "")
    assert remedy in result.stderr


def test_a_bill_shows_quantity_rate_amount_and_clause(run):
    output = run("bill new.json --group W-1 --from 2025-01-01 --to 2025-01-31 --kwh 100").stdout
    assert "Gas 100 kWh 30.000 gr/kWh 30.00 clause 4.1" in " ".join(output.split())
    assert "Only the checks stand behind" in output


def test_compare_says_what_each_total_covers(run):
    result = run(
        "compare new.json seller.json old.json --from 2025-01-01 --to 2025-01-31 --kwh 100 --annual-m3 90 --json"
    )
    report = json.loads(result.stdout)
    assert [(offer["document"], offer["covers"], offer["net"]) for offer in report["offers"]] == [
        ("seller", "gas", "35.00"),
        ("new", "gas and distribution", "72.00"),
    ]
    assert {offer["document"] for offer in report["not_priced"]} == {"old"}
    assert "do not all cover the same" in result.stderr


def test_a_source_document_is_read_with_the_limits_of_the_environment(run, tmp_path, monkeypatch):
    (tmp_path / "source.txt").write_text("Taryfa dla paliw gazowych")
    monkeypatch.setenv("TARYFA_MAX_LINE_LENGTH", "10")
    assert run("bill source.txt --from 2025-01-01 --to 2025-01-31 --kwh 1").exit_code == 4
