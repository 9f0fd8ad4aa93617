"""The five real decisions, from their text to the grosz, through the command."""

import csv
import json
import shutil
from pathlib import Path

import pytest
from click.testing import CliRunner

from extractor.cli.main import main
from extractor.store.golden import GoldenFolder, golden_bytes
from extractor.store.results import decision_bytes, load_decision
from extractor.validate.objection import Check
from tests.validate import builders

GOLDEN = Path(__file__).parents[2] / "golden"
BLUE_MARCH = "--group W-4 --from 2025-03-01 --to 2025-03-31 --kwh 200000 --capacity 900"


def taryfa(*parts):
    """Strings are split into arguments, and paths stay whole."""
    arguments = [word for part in parts for word in (part.split() if isinstance(part, str) else [str(part)])]
    return CliRunner().invoke(main, arguments, catch_exceptions=False)


def totals(*parts):
    result = taryfa(*parts, "--json")
    assert result.exit_code == 0, result.stderr
    return json.loads(result.stdout)


@pytest.fixture(scope="module")
def results(shared, tmp_path_factory):
    """Each result's file, by the first word of its source's name."""
    out = tmp_path_factory.mktemp("results")
    assert taryfa("extract", *sorted(shared.glob("decisions/*.txt")), "--jobs 1 --out", out).exit_code == 0
    return {load_decision(path).source.name.split("-")[0]: path for path in out.glob("[!.]*.json")}


def test_each_worked_bill_is_right_without_golden_json(shared, results):
    with (shared / "bills.csv").open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    assert rows
    for row in rows:
        tariff, operator = (results.get(Path(row[name]).name.split("-")[0]) for name in ("tariff", "distribution"))
        got = totals("bill", tariff, *(["--distribution", operator] if operator else []), row["arguments"])
        assert [got[name] for name in ("net", "vat", "gross", "basis")] == [
            row["net"],
            row["vat"],
            row["gross"],
            "checks",
        ]


def test_a_bill_straight_from_the_source_document(shared):
    options = "--group W-1 --from 2025-01-01 --to 2025-02-28 --m3 120 --conversion 11.254"
    assert totals("bill", shared / "decisions/andrysiewicz-2024.txt", options)["gross"] == "815.69"


def test_a_public_invoice_across_a_change_of_distribution_rates(tmp_path):
    network = "rate/distribution_fixed/W-3 = 50.83 zł/month\nrate/distribution_variable/W-3 = {} gr/kWh"
    tariffs = {
        "seller": "rate/gas_price/W-3/exempt = 23.965 gr/kWh\nrate/subscription/W-3 = 6.40 zł/month",
        "old": network.format("4.411"),
        "new": network.format("5.502"),
    }
    for name, text in tariffs.items():
        (tmp_path / f"{name}.json").write_bytes(decision_bytes(builders.decision(text)))
    got = totals(
        *("bill", tmp_path / "seller.json", "--distribution", tmp_path / "old.json"),
        *("--distribution", tmp_path / "new.json@2025-01-01"),
        "--group w3 --from 31.12.2024 --to 25.02.2025 --m3 805 --conversion 11,450 --months 2",
    )
    assert (got["net"], got["vat"], got["gross"]) == ("2828.69", "650.60", "3479.29")


def test_golden_json_releases_the_exempt_price(results):
    assert taryfa("bill", results["blue"], BLUE_MARCH).exit_code == 6
    got = totals("bill", results["blue"], BLUE_MARCH, "--golden", GOLDEN)
    assert (got["net"], got["basis"]) == ("100854.38", "golden")


def test_the_heating_price_is_refused_until_it_is_confirmed(results, tmp_path):
    request = ("bill", results["blue"], BLUE_MARCH, "--use heating --golden", tmp_path)
    file = Path(shutil.copy(GOLDEN / "blue-projekt-2024.golden.json", tmp_path))
    refused = taryfa(*request)
    assert (refused.exit_code, "rate/gas_price/W-4/heating (page 1" in refused.stderr) == (6, True)
    golden = GoldenFolder(tmp_path).find(load_decision(results["blue"]))
    [confirmed] = builders.golden("rate/gas_price/W-4/heating = 42.228 gr/kWh").figures
    figures = tuple(confirmed if entry.label == confirmed.label else entry for entry in golden.figures)
    file.write_bytes(golden_bytes(golden.model_copy(update={"figures": figures})))
    assert totals(*request)["net"] == "101634.38"


@pytest.mark.parametrize(
    ("name", "kind", "options", "net"),
    [
        ("andrysiewicz", "connection", "--capacity 10 --length 27", "3381.84"),
        ("anco", "connection", "--capacity 20 --length 30", "2377.00"),
        ("anco", "overrun", "--group S-3 --excess 5 --from 2011-11-01 --to 2011-11-30", "374.76"),
        ("andrysiewicz", "illegal-use", "--power 24 --reference-price 25", "18000.00"),
        (
            "andrysiewicz",
            "quality-credit",
            "--parameter hydrogen_sulphide --measured 8,4 --quantity 10000 --reference-price 25",
            "1000.00",
        ),
    ],
)
def test_charges(results, name, kind, options, net):
    assert totals("charge", kind, results[name], options)["net"] == net


MOW_LIMIT = "--group G-3 --excess 20 --from 2006-10-01 --to 2006-10-31 --restriction-hours 10"
PROTECTED = "--group W-1 --kwh 1000 --protected --frozen-subscription"


@pytest.mark.parametrize(
    ("command", "name", "options", "net"),
    [
        ("bill", "andrysiewicz", f"--from 2024-06-01 --to 2024-06-30 {PROTECTED} 5", "254.14"),
        ("bill", "andrysiewicz", f"--from 2024-10-01 --to 2024-10-31 {PROTECTED} 20", "386.25"),
        ("charge overrun", "mow", MOW_LIMIT, "1343.98"),
        ("charge overrun", "mow", f"{MOW_LIMIT} --quantity 200", "1744.86"),
        ("charge connection", "mow", "--capacity 6 --length 12,5", "1662.50"),
        ("charge illegal-use", "mow", "--appliance 3 --appliance 24kW --gas-kind E", "17696.30"),
        ("charge illegal-use", "mow", "--group G-3 --capacity 100 --on 2006-11-05 --tampering", "151163.20"),
        ("charge illegal-use", "andrysiewicz", "--power 24 --reference-price 25 --tampering", "18000.00"),
        ("charge service", "mow", "--item illegal_use/relegalisation", "155.00"),
        ("charge service", "anco", "--item resume_supply --group G-1", "58.00"),
        ("charge service", "andrysiewicz", "--item meter_check --item seal", "227.10"),
        ("charge quality-credit", "mow", "--group G-1 --parameter calorific --measured 36 --quantity 1000", "66.61"),
    ],
)
def test_each_tariff_s_own_rules(results, command, name, options, net):
    assert totals(command, results[name], options)["net"] == net


def test_what_a_tariff_does_not_define_is_refused(results):
    credit = "--group G-1 --parameter calorific --measured 36 --quantity 1000"
    assert "defines no credit" in taryfa("charge quality-credit", results["anco"], credit).stderr
    assert taryfa("charge service", results["anco"], "--item resume_supply --group S-3").exit_code == 6


def test_a_seller_to_protected_customers_warns_of_the_freeze(results):
    got = totals("bill", results["andrysiewicz"], "--group W-1 --from 2024-06-01 --to 2024-06-30 --kwh 1000")
    assert (got["net"], "protected customers only" in got["warnings"][0]) == ("477.20", True)


def test_a_household_is_in_no_high_pressure_group(results):
    options = "--capacity 6 --annual-m3 500 --gas-kind E --m3 50 --from 2006-10-01 --to 2006-10-31"
    assert totals("bill", results["mow"], options)["group"] == "G-0"


def test_a_careless_amendment_counts_from_its_own_date(shared, results):
    amendment, march = (
        shared / "careless/axpo-amendment.txt",
        "--group W-3 --from 2025-03-01 --to 2025-03-31 --kwh 3100",
    )
    assert totals("bill", amendment, Path(f"{results['axpo']}@2024-05-01"), march)["net"] == "599.00"
    assert taryfa("bill", results["blue"], amendment, march).exit_code == 2


def test_a_typed_price_without_its_comma_is_refused(results, tmp_path):
    def bill_with(value):
        entries = builders.golden(f"rate/gas_price/Z-2 = {value} zł/m3").figures
        GoldenFolder(tmp_path).update(
            load_decision(results["anco"]), lambda old: old.model_copy(update={"figures": entries})
        )
        return taryfa(
            "bill", results["anco"], "--group Z-2 --m3 100 --from 2011-11-01 --to 2011-11-30 --json --golden", tmp_path
        )

    assert (bill_with("7319").exit_code, json.loads(bill_with("0.7319").stdout)["net"]) == (6, "113.24")


def sums(*parts):
    got = totals("bill", *parts)
    return " ".join(got[name] for name in ("net", "vat", "gross"))


def test_heat_straight_from_a_scanned_bulletin(shared, need_tool):
    need_tool("tesseract")
    options = "--group A --from 2020-01-01 --to 2020-01-31 --capacity 0,12 --gj 95,5 --carrier-m3 1,5"
    assert sums(shared / "real/heat-borne-2019.pdf", options) == "6681.92 1536.84 8218.76"


def test_electricity(shared, tmp_path):
    taryfa("extract", shared / "outside/electricity-energa-2026.pdf", "--sector all --jobs 1 --out", tmp_path)
    energa, tauron = tmp_path / "electricity-energa-2026.json", shared / "outside/electricity-tauron-2026.pdf"
    assert [
        sums(
            energa,
            "--group G11 --from 2026-01-01 --to 2026-02-28",
            "--phases 1 --billing-period 2m --kwh 400 --annual-kwh 2400",
        ),
        sums(
            energa,
            "--group G12 --from 2026-03-01 --to 2026-03-31 --phases 3 --billing-period 1m",
            "--zone peak=300 --zone off_peak=500 --annual-kwh 9000",
        ),
        sums(
            tauron,
            "--group G12w --from 2026-01-01 --to 2026-06-30 --phases 3 --billing-period 6m",
            "--zone peak=900 --zone off_peak=1100 --annual-kwh 4000",
        ),
    ] == ["211.42 48.63 260.05", "240.25 55.26 295.51", "653.96 150.41 804.37"]


def test_a_connection_with_an_unreadable_rate_is_refused(results):
    refused = taryfa("charge connection", results["anco"], "--capacity 40 --length 20")
    assert refused.exit_code == 6
    assert "connection/per_metre/100" in refused.stderr
    assert "unreadable" in refused.stderr


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("blue", {("excise_gap", "review"), ("credit_wage", "note")}),
        ("axpo", {("annex_stamp", "note")}),
        ("mow", {("annex_stamp", "note")}),
        ("andrysiewicz", {("freeze_dates", "note")}),
        ("anco", {("credit_wage", "review"), ("cited_clause", "note")}),  # OCR lost the number of clause 4.5
    ],
)
def test_the_checks_find_the_true_cases_and_no_others(results, name, expected):
    findings = load_decision(results[name]).findings
    assert {(finding.check, finding.severity) for finding in findings if finding.check in set(Check)} == expected


def test_the_texts_pass_against_golden_json(results):
    result = taryfa("validate", *results.values(), "--golden", GOLDEN)
    assert (result.exit_code, "  extra " in result.stdout) == (0, False), result.stdout


def test_the_digital_pdfs_pass_against_the_golden_json_of_their_texts(shared):
    result = taryfa("validate", *sorted(shared.glob("typeset/*.digital.pdf")), "--golden", GOLDEN)
    assert (result.exit_code, "3 passed" in result.stdout) == (0, True), result.stdout
