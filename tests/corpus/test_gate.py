"""Our own regression gate, which is `taryfa regress`, and the tools that keep it."""

import json
import subprocess
import warnings
from dataclasses import replace

import pytest
from click.testing import CliRunner

from devtools.corpus import cli
from devtools.corpus.baselines import REAL_BULLETINS, SIMULATED_SCANS, GatedCorpus
from devtools.corpus.specimens import load_specimen
from devtools.corpus.verdicts import LISTED_IN_FULL
from extractor.model import Golden
from extractor.read.options import ReadOptions
from extractor.read.scan.engines import fingerprint
from extractor.regression.baseline import load_baseline
from extractor.store.files import read_record

ACCEPT = "If that is as it should be, accept it with `make baseline`."


def hold_against_baseline(corpus):
    """Another build of a reader doubts other figures, so then 1 % may go from right to flagged."""
    allowed = "0" if load_baseline(corpus.baseline).readers == fingerprint(ReadOptions()) else "1%"
    done = subprocess.run(corpus.regress("--allow-flags", allowed, "--json"), capture_output=True, check=False)
    assert done.stdout, done.stderr.decode()
    report = json.loads(done.stdout)
    line = "{direction}: {document} {figure}: {before} -> {after}: golden {golden}, read {read}"
    told = [*(line.format(**each) for each in report["changes"]), *(each["message"] for each in report["problems"])]
    made_up = [
        each for each in report["changes"] if each["after"] == "unlisted" and LISTED_IN_FULL.match(each["figure"])
    ]
    if done.returncode or report["new_documents"] or made_up:
        pytest.fail("\n".join([*told, *report["new_documents"], ACCEPT]), pytrace=False)
    if told:
        warnings.warn("\n".join(["", *told, ACCEPT]), stacklevel=1)


def test_the_committed_scans_read_no_worse_than_the_baseline(need_tool):
    need_tool("tesseract")
    hold_against_baseline(SIMULATED_SCANS)


def test_the_real_bulletins_read_no_worse_than_the_baseline(need_tool, shared):
    need_tool("tesseract")
    hold_against_baseline(REAL_BULLETINS._replace(documents=shared / "real"))


def test_rewriting_the_baseline_renews_the_drafts_and_never_passes(tmp_path, monkeypatch):
    corpus = GatedCorpus(tmp_path / "in", tmp_path / "drafts", tmp_path / "baseline.json", is_drafted=True)
    corpus.documents.mkdir()
    corpus.golden.mkdir()
    (corpus.golden / "stale.golden.json").write_text('{"confirmed_by": "nobody"}')
    (corpus.documents / "a.txt").write_text(load_specimen("40-cieplownia-jodlowa").text, encoding="utf-8")
    monkeypatch.setattr(cli, "REAL_BULLETINS", corpus)
    monkeypatch.setattr(cli, "SIMULATED_SCANS", corpus._replace(documents=tmp_path / "absent"))
    assert CliRunner().invoke(cli.main, ["rewrite-baseline"], catch_exceptions=False).exit_code == 1
    assert [file.name for file in corpus.golden.iterdir()] == ["a.golden.json"]
    draft = (corpus.golden / "a.golden.json").read_text(encoding="utf-8")
    assert ("78.42" in draft, "Odbiorcy zasilani" in draft) == (True, False)
    assert load_baseline(corpus.baseline).documents["a.txt"].figures["decision/kind"].verdict == "right"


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
