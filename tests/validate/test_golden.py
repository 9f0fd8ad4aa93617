import json
import unicodedata
from concurrent.futures import ThreadPoolExecutor

import pytest
from click.testing import CliRunner

from extractor.cli.main import main
from extractor.errors import InputError
from extractor.model import Dismissal, Evidence, Finding, Section, value_text
from extractor.store.golden import GoldenFolder, golden_bytes
from extractor.store.results import decision_bytes
from extractor.validate.golden import apply_golden, compare
from tests.validate.builders import decision, golden

SEAL = "fee/seal = "
CASE = "DRG.DRG-2.4212.1.2024.XY"
HEADING = f"decision/case_number = {CASE}\ndecision/date = 2024-05-06"

# What was read, what golden JSON says; the outcome, the figure after it, and the exit codes without and with --strict.
CASES = [
    ("60.00 zł", "60.00 zł", "agrees", ("60.00", "confirmed"), (0, 0)),
    ("60.00 zł", "60.01 zł", "differs", ("60.00", "review"), (1, 1)),
    ("60.00 zł", "60.00 zł/m", "differs", ("60.00", "review"), (1, 1)),
    ("60.00 zł", "80.00 zł ~60.00", "corrected", ("80.00", "confirmed"), (1, 1)),
    ("60.00 zł", "80.00 zł ~30.00", "differs", ("60.00", "review"), (1, 1)),
    ("60.00 zł", "?", "differs", ("60.00", "review"), (1, 1)),
    ("60.00 zł", "x", "corrected", None, (1, 1)),
    ("60.00 zł !review", "80.00 zł", "settled", ("80.00", "confirmed"), (0, 0)),
    ("? zł", "80.00 zł", "settled", ("80.00", "confirmed"), (0, 0)),
    ("60.00 zł !review", "?", "open", ("60.00", "review"), (0, 1)),
    ("60.00 zł !review", "-", "unlisted", ("60.00", "review"), (0, 1)),
    ("-", "80.00 zł", "missing", ("80.00", "confirmed"), (1, 1)),
    ("-", "?", "missing", ("", "unreadable"), (1, 1)),
]


def validate(tmp_path, result, *goldens, options=()):
    (tmp_path / "golden").mkdir(exist_ok=True)
    (tmp_path / "result.json").write_bytes(decision_bytes(result))
    for number, each in enumerate(goldens):
        (tmp_path / "golden" / f"{number}.golden.json").write_bytes(golden_bytes(each))
    arguments = ["validate", str(tmp_path / "result.json"), "--golden", str(tmp_path / "golden"), *options]
    return CliRunner().invoke(main, arguments)


@pytest.mark.parametrize(("read", "expected", "outcome", "after", "exit_codes"), CASES)
def test_each_way_a_figure_can_meet_golden_json(tmp_path, read, expected, outcome, after, exit_codes):
    result, truth = decision(HEADING, SEAL + read), golden(SEAL + expected, case_number=CASE)
    assert compare(result, truth)[-1].outcome == outcome
    fees = apply_golden(result, truth).select(Section.FEE)
    assert [(value_text(fee.value), fee.status) for fee in fees] == ([after] if after else [])
    runs = (validate(tmp_path, result, truth, options=options) for options in ([], ["--strict"]))
    assert tuple(run.exit_code for run in runs) == exit_codes


def test_validate_lists_each_difference_with_its_clause(tmp_path):
    result = decision(HEADING, "fee/seal = 60.00 zł @9.1\nfee/other = 5.00 zł @9.3")
    truth = golden(f"{HEADING}\nfee/seal = 80.00 zł\nfee/extra_seal = 7.00 zł @9.2", case_number=CASE, complete=True)
    output = validate(tmp_path, result, truth).stdout
    assert "differs    fee/seal (clause 9.1, page 3): 60.00 zł (ok), golden 80.00 zł" in output
    assert "missing    fee/extra_seal (clause 9.2)" in output
    assert "extra      fee/other (clause 9.3, page 3)" in output


def test_an_extra_figure_is_listed_and_does_not_fail(tmp_path):
    run = validate(tmp_path, decision(HEADING), golden(HEADING, case_number=CASE, complete=True))
    assert (run.exit_code, "extra      decision/kind" in run.stdout) == (0, True)


@pytest.mark.parametrize(("count", "message"), [(0, "no golden file"), (2, "several golden files")])
def test_validate_needs_exactly_one_golden_file(tmp_path, count, message):
    run = validate(tmp_path, decision(HEADING), *[golden("", case_number=CASE)] * count)
    assert (run.exit_code, message in run.stdout) == (1, True)


def test_validate_goes_on_after_a_broken_file(tmp_path):
    (tmp_path / "a.json").write_text("{")
    (tmp_path / "b.json").write_bytes(decision_bytes(decision()))
    run = CliRunner().invoke(main, ["validate", str(tmp_path)])
    assert (run.exit_code, "a.json" in run.stderr, "invented.txt: passed" in run.stdout) == (3, True, True)


def test_the_entry_with_the_narrowest_scope_counts():
    result = decision("fee/seal;area=a = 60.00 zł\nfee/seal;area=b = 70.00 zł")
    truth = golden("fee/seal = 60.00 zł\nfee/seal;area=b = 70.00 zł")
    assert [comparison.outcome for comparison in compare(result, truth)[1:]] == ["agrees", "agrees"]


def test_settled_and_dismissed_findings_close():
    findings = [
        Finding(check="readers_differ", severity="review", message="", figures=("fee/seal",)),
        *(
            Finding(check="unclaimed_amount", severity="review", message=raw, evidence=(Evidence(page=1, raw=raw),))
            for raw in ("1,00 zł", "2,00 zł")
        ),
    ]
    truth = golden(SEAL + "60.00 zł", dismissed=[Dismissal(raw="1,00 zł")])
    after = apply_golden(decision(SEAL + "60.00 zł !review", findings=findings), truth)
    assert [finding.message for finding in after.findings] == ["2,00 zł"]


@pytest.mark.parametrize(
    ("heading", "name", "found"),
    [
        (HEADING, "another copy.pdf", True),
        ("", "hashed.pdf", True),
        ("", "another copy.pdf", False),
        ("decision/case_number = DRG.DRG-2.4212.7.2024.XY !review", "hashed.pdf", True),
        (f"{HEADING}\ndecision/case_number = {CASE} !review", "another copy.pdf", True),
        (f"decision/case_number = {CASE} !review\ndecision/date = 2024-07-01", "another decision.pdf", False),
    ],
)
def test_a_golden_file_is_found_by_case_number_or_hash(tmp_path, heading, name, found):
    truth = golden(HEADING, case_number=CASE, source_sha256=["hashed.pdf"])
    (tmp_path / "a.golden.json").write_bytes(golden_bytes(truth))
    (tmp_path / "result.json").write_bytes(decision_bytes(decision()))
    assert GoldenFolder(tmp_path).find(decision(heading, name=name)) == (truth if found else None)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1250"])
def test_a_golden_file_saved_by_notepad_loads(tmp_path, encoding):
    truth = golden(SEAL + "60.00 zł", case_number=CASE)
    (tmp_path / "a - Copy.json").write_bytes(golden_bytes(truth).decode().replace("\n", "\r\n").encode(encoding))
    assert GoldenFolder(tmp_path).find(decision(HEADING)) == truth


def test_a_golden_file_with_decomposed_accents_is_the_same(tmp_path):
    truth = golden("decision/company = Żuraw", case_number=CASE)
    (tmp_path / "a.json").write_bytes(unicodedata.normalize("NFD", golden_bytes(truth).decode()).encode())
    assert GoldenFolder(tmp_path).find(decision(HEADING)) == truth


def test_a_slip_in_a_golden_file_stops_only_its_own_decision(tmp_path):
    truth = golden(SEAL + "60.00 zł", case_number=CASE)
    (tmp_path / "a.golden.json").write_bytes(golden_bytes(truth).replace(b"60.00", b"6O.00"))
    folder = GoldenFolder(tmp_path)
    with pytest.raises(InputError, match=r"a\.golden\.json: field figures\[0\]\.value"):
        folder.find(decision(HEADING))
    assert (folder.find(decision("decision/case_number = DRG.7.2020")), len(folder.problems)) == (None, 1)


def test_a_figure_listed_twice_is_an_error(tmp_path):
    twice = golden("fee/seal = 60.00 zł\nfee/other = 70.00 zł")
    (tmp_path / "a.golden.json").write_bytes(golden_bytes(twice).replace(b"other", b"seal"))
    assert "lists fee/seal 2 times" in GoldenFolder(tmp_path).problems[0]


def test_golden_json_has_one_figure_to_a_line():
    lines = golden_bytes(golden(SEAL + "60.00 zł\nfee/other = ?")).decode().splitlines()
    assert [json.loads(line.rstrip(",")) for line in lines if '"section"' in line] == [
        {"section": "fee", "item": "seal", "value": "60.00", "unit": "zł"},
        {"section": "fee", "item": "other", "verdict": "unknown"},
    ]


def test_updates_at_the_same_time_lose_nothing(tmp_path):
    def add(number):
        def change(old):
            return old.model_copy(update={"figures": old.figures + golden(f"fee/other//{number} = 1.00 zł").figures})

        GoldenFolder(tmp_path / "new").update(decision(HEADING), change, confirmed_by="a test")

    with ThreadPoolExecutor(4) as pool:
        list(pool.map(add, range(8)))
    assert len(GoldenFolder(tmp_path / "new").find(decision(HEADING)).figures) == 8


def test_decisions_that_share_a_case_number_keep_their_own_golden_files(tmp_path):
    first, later = (
        decision(f"decision/case_number = DRG.1.2024\ndecision/date = {day}", name=day)
        for day in ("2024-01-05", "2024-04-05")
    )
    folder = GoldenFolder(tmp_path)
    folder.update(first, lambda new: new, confirmed_by="a test")
    copy = first.model_copy(update={"source": later.source})
    assert (len(folder.files_for(copy)), folder.files_for(later)) == (1, [])


@pytest.mark.parametrize(
    ("right", "wrong", "field"), [("gas_price", "gas_prise", "item"), ("exempt", "exmpt", "qualifier")]
)
def test_a_misspelt_rate_is_named_by_its_field(tmp_path, right, wrong, field):
    content = golden_bytes(golden("rate/gas_price/W-1/exempt = 20.100 gr/kWh")).decode()
    (tmp_path / "a.golden.json").write_text(content.replace(right, wrong), encoding="utf-8")
    assert f"figures[0].{field}: '{wrong}' is none of" in GoldenFolder(tmp_path).problems[0]


def test_a_dismissal_outlives_a_renumbered_clause():
    place = Evidence(page=1, raw="1 139,00", clause="6")
    finding = Finding(check="unclaimed_amount", severity="review", message="Unclaimed.", evidence=(place,))
    settled = apply_golden(
        decision(findings=[finding]), golden("", dismissed=[{"raw": "1 139,00", "clause": "6.1.6 6)"}])
    )
    assert settled.findings == ()
