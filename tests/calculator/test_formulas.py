"""A charge follows the formula that its tariff states, or says that the tariff states none."""

import json

import pytest
from click.testing import CliRunner

from extractor.cli.main import main
from extractor.store.results import decision_bytes
from tests.calculator.tariffs import PER_M3, WHOLE
from tests.validate.builders import decision

STATED = """
group/annual_max/S-1;gas_kind=Lw = 800 m3
group/annual_min/S-3;gas_kind=Lw = 800 m3
overrun/restriction_multiplier = 2
overrun/restriction_hours = period
overrun/restriction_gas_multiplier = 2
illegal_use/multiplier = 5
illegal_use/covers_tampering = yes
illegal_use/multiplied = price_and_rates
illegal_use/flat_quantity/S-1 = 400 m3
illegal_use/flat_by_capacity = month
illegal_use/appliance_quantity//1 = 1.5 m3/day
illegal_use/relegalisation = 100.00 zł
illegal_use/relegalisation//part2 = 55.00 zł
connection/included_length = 5 m
connection/lump_sum//6 = 1370.00 zł
connection/per_metre//6 = 39.00 zł/m
"""
MODERN = """
connection/included_length = 15 m
connection/length_precision = 1 m
connection/lump_sum//10 = 2000.00 zł
connection/per_metre//10 = 100.00 zł/m
connection/lump_sum//25 = 3000.00 zł
connection/per_capacity//25 = 50.00 zł/(m3/h)
connection/capacity_offset//25 = 10 m3/h
connection/lump_sum//65 = 3898.62 zł
quality/dew_point//winter = -5 °C
quality/dew_point//summer = 3.7 °C
quality/dew_point_multiplier = 0.1
fee/resume_supply//0-4 = 120.00 zł @4.1
fee/resume_supply//5-inf = 300.00 zł @4.1
fee/meter_check = 130.00 zł @9.1
fee/seal = 100.00 zł @9.1
fee/extra_reading = 40.00 zł @9.1
fee/extra_reading_next = 8.00 zł @9.1
fee/extra_seal = 10.00 zł @9.2
fee/shared_visit_discount = 30.00 zł @9.3
credit/average_wage = 7500.00 zł
credit/wage_divisor//complaint_late = 250
"""
STORED = "overrun/restriction_multiplier = 2\nillegal_use/multiplier = 5"  # amounts alone, with no rules
FILES = {"stated": PER_M3 + STATED, "modern": WHOLE + MODERN, "stored": PER_M3 + STORED}
LIMIT = "--group S-3 --excess 20 --from 2006-10-01 --to 2006-10-31 --restriction-hours 10"
DEW_POINT = "--parameter dew_point --measured 294,965 --quantity 1000 --reference-price 20"
CALORIFIC = "--group S-1 --quantity 1000 --parameter calorific --measured 29,52"


@pytest.fixture
def run(tmp_path, monkeypatch):
    for name, text in FILES.items():
        (tmp_path / f"{name}.json").write_bytes(decision_bytes(decision(text, name=name)))
    monkeypatch.chdir(tmp_path)
    return lambda line: CliRunner().invoke(main, ["charge", *line.split(), "--json"], catch_exceptions=False)


@pytest.mark.parametrize(
    ("line", "net", "warning"),
    [
        (f"overrun stated.json {LIMIT}", "1192.00", "Give --quantity"),
        (f"overrun stated.json {LIMIT} --quantity 100", "1392.00", None),
        (f"overrun stored.json {LIMIT}", "16.00", "does not say which hours count"),
        ("connection stated.json --capacity 6 --length 12,5", "1662.50", "No rule for rounding"),
        ("connection modern.json --capacity 6 --length 16,5", "2200.00", None),
        ("illegal-use stated.json --group S-1 --tampering", "2415.00", None),
        ("illegal-use stated.json --group S-1 --months 2", "2430.00", None),
        ("illegal-use stated.json --appliance 1", "2415.00", None),
        ("illegal-use stated.json --group S-3 --capacity 10 --on 2006-11-05", "37440.00", None),
        ("illegal-use stored.json --group S-1 --quantity 10 --tampering", "45.00", "No multiplier for tampering"),
        ("illegal-use stored.json --group S-1 --quantity 10 --power 3", "45.00", "--power has no effect"),
        (f"quality-credit stored.json {CALORIFIC}", "90.00", "does not say that it defines"),
        (f"quality-credit modern.json {DEW_POINT} --on 2025-01-10", "2.00", None),
        ("service modern.json --item resume-supply --group W-2", "120.00", None),
        ("service modern.json --item resume_supply --item seal --group W-5", "400.00", None),
        ("service modern.json --item meter_check --item seal --item extra_seal", "210.00", None),
        ("service modern.json --item extra_reading --item extra_reading", "48.00", None),
        ("service modern.json --item seal --cost 50", "100.00", "--cost has no effect"),
        ("service stated.json --item illegal_use/relegalisation", "155.00", None),
        ("service-credit modern.json --item complaint_late --days 2", "60.00", None),
    ],
)  # fmt: skip
def test_amounts_and_what_is_said_of_them(run, line, net, warning):
    result = json.loads(run(line).stdout)
    assert result["net"] == net
    assert [warning in said for said in result["warnings"]] == [True] * bool(warning)


@pytest.mark.parametrize(
    ("line", "exit_code", "message"),
    [
        (f"quality-credit stated.json {CALORIFIC}", 2, "defines no credit"),
        ("connection modern.json --capacity 60 --length 15", 6, "connection/per_capacity/65 is needed"),
        ("illegal-use stated.json --group S-3 --capacity 10", 2, "Give --on"),
        ("illegal-use stated.json --appliance 9", 2, "has no appliance 9"),
        ("service modern.json", 2, "resume_supply, meter_check"),
        ("service modern.json --item resume_supply", 2, "--group"),
    ],
)
def test_refusals(run, line, exit_code, message):
    result = run(line)
    assert (result.exit_code, message in result.stderr) == (exit_code, True), result.stderr
