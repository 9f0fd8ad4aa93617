"""Slips in golden JSON and in results give no confident amount."""

import json
from decimal import Decimal

import pytest
from click.testing import CliRunner

from extractor.calculator import CheckedTariff, UntrustedFigureError, connection_fee
from extractor.cli.main import main
from extractor.model import Evidence, Status
from extractor.store.golden import GoldenFolder, golden_bytes
from extractor.store.results import decision_bytes
from extractor.validate.checks import run_checks
from extractor.validate.golden import apply_golden, compare
from tests.calculator.tariffs import WHOLE, tariff
from tests.calculator.test_bills import billed
from tests.validate.builders import decision, golden

PRICE = "rate/gas_price/W-2/exempt"
FIXED = "rate/distribution_fixed/W-2"


def net(checked):
    return str(billed(checked, group="W-2", kwh=100).net)


def with_entries(truth, **fields):
    return truth.model_copy(update={"figures": tuple(entry.model_copy(update=fields) for entry in truth.figures)})


def edited(result, identity, **fields):
    figures = [
        figure.model_validate(figure.model_dump() | fields) if figure.id == identity else figure
        for figure in result.figures
    ]
    return result.model_copy(update={"figures": tuple(figures)})


@pytest.mark.parametrize("typed", ["29000 gr/kWh", "-62.00 zł/month", "62.00 gr/kWh", "0.00 zł/month"])
def test_a_typed_value_that_fails_the_checks_is_refused(typed):
    with pytest.raises(UntrustedFigureError, match="awaits review"):
        net(tariff(WHOLE, f"{FIXED} = ? zł/month", golden=golden(f"{FIXED} = {typed}")))


def test_an_objection_that_someone_saw_and_kept():
    truth = golden(f"{PRICE} = 2900.000 gr/kWh")
    with pytest.raises(UntrustedFigureError, match="figure_size"):
        net(tariff(WHOLE, f"{PRICE} = ? gr/kWh", golden=truth))
    kept = tariff(WHOLE, f"{PRICE} = ? gr/kWh", golden=with_entries(truth, kept=("figure_size",)))
    assert (net(kept), kept.decision.findings) == ("2975.00", ())


def test_a_flag_goes_when_its_cause_is_corrected():
    misread = run_checks(decision(WHOLE, "rate/gas_price/W-1/heating = 36.390 gr/kWh"))
    settled = apply_golden(misread, golden("rate/gas_price/W-1/heating = 30.390 gr/kWh"))
    assert [sum(not figure.trusted for figure in each.figures) for each in (misread, settled)] == [2, 0]


@pytest.mark.parametrize(("signed_by", "basis"), [("", "checks"), ("an analyst", "partly_golden")])
def test_a_draft_confirms_only_what_a_person_has_signed(signed_by, basis):
    draft = with_entries(golden(f"{PRICE} = 29.000 gr/kWh", draft=True, complete=True), by=signed_by)
    assert billed(tariff(WHOLE, golden=draft), group="W-2", kwh=100).basis == basis


@pytest.mark.parametrize(
    ("fields", "reason"),
    [
        ({"value": "26.000"}, "evidence_differs"),
        ({"value": "0.000", "evidence": {"page": 1}}, "implausible_value"),
        ({"status": "confirmed", "reasons": ["readers_differ"]}, "readers_differ"),
        ({"status": "ok", "reasons": ["readers_differ"]}, "readers_differ"),
        ({"status": "confirmed", "value": "2900.000"}, "figure_size"),
    ],
)
def test_a_result_that_was_edited_is_not_believed(fields, reason):
    with pytest.raises(UntrustedFigureError, match=reason):
        net(CheckedTariff(edited(decision(WHOLE), PRICE, **fields)))


def test_a_duplicate_with_another_value_is_refused():
    twin = decision(f"{PRICE} = 28.000 gr/kWh").figures[-1]
    result = decision(WHOLE)
    with pytest.raises(UntrustedFigureError, match="duplicate_figure"):
        net(CheckedTariff(result.model_copy(update={"figures": (*result.figures, twin)})))


def test_a_printed_zero_is_billed_with_a_warning():
    result = billed(tariff(WHOLE, f"{FIXED} = 0.00 zł/month"), group="W-2", kwh=100)
    assert (str(result.net), "as zero" in result.warnings[0]) == ("42.00", True)


def test_a_result_saved_with_its_golden_values_bills_with_a_warning():
    truth = golden(f"{PRICE} = 28.000 gr/kWh ~29.000")
    saved = apply_golden(decision(WHOLE), truth)
    alone, borne_out = (billed(CheckedTariff(saved, each), group="W-2", kwh=100) for each in (None, truth))
    assert (str(alone.net), alone.basis, "no golden file bears that out" in alone.warnings[0]) == (
        "103.00",
        "checks",
        True,
    )
    assert (borne_out.net, borne_out.basis, borne_out.warnings) == (alone.net, "partly_golden", ())


def test_what_a_person_adds_to_an_entry_reaches_the_figure():
    fee = edited(decision("fee/seal = 60.00 zł"), "fee/seal", surcharge=True)
    place = Evidence(page=7, clause="9.1")
    truth = with_entries(golden("fee/seal = 60.00 zł", source_sha256=["invented.txt"]), surcharge=False, evidence=place)
    here, elsewhere = (
        apply_golden(fee, each).figures[-1] for each in (truth, truth.model_copy(update={"source_sha256": ()}))
    )
    assert (here.surcharge, here.evidence.page, elsewhere.evidence.page) == (False, 7, 3)


def test_a_figure_that_cannot_be_settled_is_no_conflict():
    settled = apply_golden(decision("fee/seal = 60.00 zł"), golden("fee/seal = ? ~60.00"))
    assert (settled.figures[-1].status, settled.findings) == (Status.REVIEW, ())


def test_odd_entries_are_warnings(tmp_path):
    odd = golden(
        "fee/wax_seal = 5.00 zł\nfee/seal = 5.00 zł/m\ndecision/kind = aproval", source_sha256=["invented.txt"]
    )
    (tmp_path / "odd.golden.json").write_bytes(golden_bytes(odd))
    folder = GoldenFolder(tmp_path)
    assert (len(folder.oddities), folder.problems) == (3, [])
    assert net(CheckedTariff(decision(WHOLE), folder.find(decision()))) == "104.00"


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "golden").mkdir()
    for name in ("sound", "other"):
        (tmp_path / f"{name}.json").write_bytes(decision_bytes(decision(WHOLE, name=f"{name}.txt")))
    (tmp_path / "golden/other.golden.json").write_text("{ broken")
    return tmp_path


def run(command, path, *options):
    request = "--group W-2 --from 2025-01-01 --to 2025-01-31 --kwh 100 --json"
    return CliRunner().invoke(main, [command, str(path), *request.split(), *map(str, options)], catch_exceptions=False)


def test_a_broken_golden_file_stops_only_its_own_bill(folder):
    option = "--golden", folder / "golden"
    sound, own, both = (
        run("bill", folder / "sound.json", *option),
        run("bill", folder / "other.json", *option),
        run("compare", folder, *option),
    )
    assert (json.loads(sound.stdout)["net"], "other.golden.json" in sound.stderr, own.exit_code) == ("104.00", True, 3)
    assert len(json.loads(both.stdout)["offers"]) == 2


@pytest.mark.parametrize(("command", "path"), [("bill", "sound.json"), ("compare", "")])
def test_a_command_says_that_it_leaves_the_folder_s_audit_out(folder, command, path):
    assert "golden is left out" in run(command, folder / path).stderr


@pytest.mark.parametrize("printed", ["29,00¢", ""])
def test_an_ok_rate_needs_its_digits_in_the_evidence(printed):
    typed = edited(decision(WHOLE), PRICE, value="29.009", evidence=Evidence(page=3, raw=printed))
    with pytest.raises(UntrustedFigureError):
        net(CheckedTariff(typed))


def test_a_correction_finds_its_group_however_that_is_spelt():
    assert net(tariff(WHOLE, golden=golden("rate/distribution_fixed/w2 = 63.00 zł/month ~62.00"))) == "105.00"


BAND = "connection/included_length = 15 m\nconnection/per_metre//65 = 143.22 zł/m\nconnection/lump_sum//65 = ? zł"
LUMP_SUM = "connection/lump_sum//65 = 3898.62 zł\n"
REST = "connection/per_capacity//65 = 44.46 zł/(m3/h)\nconnection/capacity_offset//65 = 25 m3/h\n"


def fee_by_the_unread_formula(typed):
    place = Evidence(page=5, raw="3 898.62 + 44,46 × (b - 25)")
    scanned = edited(decision(WHOLE, BAND), "connection/lump_sum/65", evidence=place)
    return str(connection_fee(CheckedTariff(scanned, golden(typed)), Decimal(60), Decimal(15)).net)


def test_a_formula_that_is_corrected_whole_counts_whole():
    assert fee_by_the_unread_formula(LUMP_SUM + REST) == "5454.72"


@pytest.mark.parametrize("rest", ["", REST.partition("\n")[0], REST.replace("44.46", "0")])
def test_half_a_formula_is_refused(rest):
    with pytest.raises(UntrustedFigureError):
        fee_by_the_unread_formula(LUMP_SUM + rest)


@pytest.mark.parametrize(
    ("read", "listed", "outcomes"),
    [
        ("illegal_use/relegalisation//part2 = 55.00 zł", "illegal_use/relegalisation//2 = 55.00 zł", "agrees"),
        ("illegal_use/relegalisation//part2 = 56.00 zł", "illegal_use/relegalisation//2 = 55.00 zł", "differs"),
        ("fee/seal/W-1 = 60 zł\nfee/seal/W-2 = 60 zł", "fee/seal = 60 zł", "agrees agrees"),
        ("fee/seal/W-1 = 60 zł\nfee/seal = ? zł", "fee/seal = 90 zł", "extra settled"),
        ("overrun/hours = period\nfee/seal = 60 zł", "", "unlisted extra"),
        (
            "group/pressure_max/W-1 = 1 MPa\ngroup/pressure_max/W-2 = 1 MPa",
            "group/pressure_max/W-1 = 1 MPa",
            "agrees extra",
        ),
    ],
)
def test_a_golden_file_older_than_the_extraction_still_fits(read, listed, outcomes):
    truth = golden(f"decision/kind = approval\n{listed}", complete=True)
    assert " ".join(each.outcome for each in compare(decision(read), truth)[1:]) == outcomes
