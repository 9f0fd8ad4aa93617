import warnings
from dataclasses import replace

import pytest
from click.testing import CliRunner

from devtools.corpus import cli, gate
from devtools.corpus.gate import Measurement, compare_with, load_baseline, measure_scans
from devtools.corpus.specimens import load_specimen
from extractor.model import Golden
from extractor.store.files import read_record


def test_the_committed_scans_read_no_worse_than_the_baseline(need_tool):
    need_tool("tesseract")
    report = compare_with(load_baseline(), measure_scans())
    if report.failures:
        pytest.fail(str(report), pytrace=False)
    if report.moves:
        warnings.warn(f"\n{report}\nAccept this with `python -m devtools.corpus rewrite-baseline`.", stacklevel=1)


def measured(readers="these", **verdicts):
    """Two hundred figures that are right, but for those named."""
    return Measurement(readers=readers, verdicts={"a.pdf": {f"f{n}": "right" for n in range(200)} | verdicts})


@pytest.mark.parametrize(
    ("current", "passes"),
    [
        (measured(f0="flagged"), True),
        (measured(), True),
        (measured(f1="flagged"), True),
        (measured(f0="flagged", f1="flagged"), False),
        (measured(f0="wrong"), False),
        (measured(made_up="wrong"), False),
        (measured("others", f0="flagged", f1="flagged", f2="flagged"), True),
        (measured("others", f0="flagged", f1="flagged", f2="flagged", f3="flagged"), False),
        (measured("others", f0="flagged", f1="missing"), False),
        (measured("others", f1="wrong"), False),
        (Measurement(readers="these", verdicts={}), False),
    ],
)
def test_what_the_gate_lets_through(current, passes):
    assert (not compare_with(measured(f0="flagged"), current).failures) == passes


def test_the_report_names_what_was_gained_and_lost():
    assert str(compare_with(measured(f0="flagged"), measured(f1="missing"))).splitlines() == [
        "gained: a.pdf f0: flagged -> right",
        "lost: a.pdf f1: right -> missing",
        "1 gained and 1 lost against the baseline.",
    ]


def test_rewriting_the_baseline_never_passes(tmp_path, monkeypatch):
    monkeypatch.setattr(gate, "BASELINE", tmp_path / "baseline.json")
    monkeypatch.setattr(gate, "measure_scans", lambda: measured(f0="wrong"))
    result = CliRunner().invoke(cli.main, ["rewrite-baseline"], catch_exceptions=False)
    assert result.exit_code == 1
    assert "accepted as wrong: a.pdf f0" in result.stdout
    assert load_baseline() == measured(f0="wrong")


def test_rewriting_golden_json_marks_what_it_took_and_never_passes(tmp_path, monkeypatch):
    specimen = load_specimen("refusal")
    kind, *others = specimen.golden.figures
    stale = specimen.golden.model_copy(update={"figures": (kind.model_copy(update={"value": "approval"}), *others)})
    monkeypatch.setattr(cli, "load_specimens", lambda _: [replace(specimen, golden=stale)])
    monkeypatch.setattr(cli, "golden_path", lambda _: tmp_path / "new.json")
    assert CliRunner().invoke(cli.main, ["rewrite-golden", "refusal"], catch_exceptions=False).exit_code == 1
    rewritten = read_record(tmp_path / "new.json", Golden).figures
    assert (rewritten[0].value, rewritten[0].by) == ("refusal", "extraction")
    assert set(others) <= set(rewritten)


def test_score_prints_each_document_and_a_markdown_table():
    result = CliRunner().invoke(cli.main, ["score", "amendment", "--fresh-figures"], catch_exceptions=False)
    assert result.exit_code == 0
    assert result.stdout.splitlines()[1].split() == ["amendment.txt", "15", "0", "0", "0", "100.0"]
    assert "| text | 1 | 2 | 15 | 15 | 0 | 0 | 0 | 100.0 |" in result.stdout
