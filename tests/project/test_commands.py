"""What the commands say where a file is not what they expect."""

import subprocess
import sys
from pathlib import Path

import pytest
from click.testing import CliRunner

from extractor.cli.main import main
from tests.parsing.documents import decision_text

DECISION = decision_text("1. Ceny\nGrupa\tCena gazu [gr/kWh]\tAbonament [zł/m-c]\nW-1\t20,100\t4,00")
AUGUST = ("--group", "W-1", "--from", "2023-08-01", "--to", "2023-08-31")


def taryfa(*arguments, **settings):
    return CliRunner().invoke(main, [str(argument) for argument in arguments], catch_exceptions=False, **settings)


@pytest.fixture
def source(tmp_path):
    (tmp_path / "a.txt").write_text(DECISION, encoding="utf-8")
    return tmp_path / "a.txt"


@pytest.fixture
def result(source, tmp_path):
    taryfa("extract", source, "--out", tmp_path / "out", "--jobs", 1)
    return tmp_path / "out" / "a.json"


def test_a_report_does_not_overwrite_the_source(source, result):
    assert taryfa("report", result, "--out", source).exit_code == 2
    assert source.read_text(encoding="utf-8") == DECISION


def test_a_decision_in_place_of_a_result_is_sent_to_extract(source):
    done = taryfa("export", source)
    assert (done.exit_code, "run `taryfa extract`" in done.stderr) == (3, True)


def test_a_decision_is_billed_whatever_its_name(source):
    assert "205.00" in taryfa("bill", source.rename(source.with_suffix(".json")), *AUGUST, "--kwh", 1000).stdout


def test_a_point_that_may_mean_thousands_is_pointed_out(result):
    assert "taken for a decimal point" in taryfa("bill", result, *AUGUST, "--kwh", "1.000").stderr


def test_a_golden_folder_that_matches_nothing_is_pointed_out(result, tmp_path):
    assert "no golden file" in taryfa("export", result, "--golden", tmp_path / "out").stderr


def test_a_command_without_the_option_names_the_variable(source):
    done = taryfa("bill", source, *AUGUST, "--kwh", 1, env={"TARYFA_MAX_LINE_LENGTH": "20"})
    assert (done.exit_code, "TARYFA_MAX_LINE_LENGTH" in done.stderr) == (4, True)


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs a device that is always full")
def test_output_that_cannot_be_written_is_one_line(result):
    with Path("/dev/full").open("w") as full:
        command = [sys.executable, "-m", "extractor", "export", result]
        done = subprocess.run(command, stdout=full, stderr=subprocess.PIPE, text=True, check=False)
    assert (done.returncode, len(done.stderr.splitlines())) == (5, 1)


def test_a_folder_s_markdown_is_read_if_it_is_a_decision_and_odd_names_stay_on_one_line(tmp_path):
    folder = tmp_path / "in"
    folder.mkdir()
    (folder / "a.md").write_text(DECISION.replace("DECYZJA", "## DECYZJA"), encoding="utf-8")
    (folder / "README.md").write_text("# Notes")
    (folder / "bad\nname\x1b[31m.pdf").touch()
    done = taryfa("extract", folder, "--out", tmp_path / "out", "--jobs", 1)
    summary = (tmp_path / "out" / "taryfa-summary.txt").read_text(encoding="utf-8")
    assert summary.startswith("1 file read: 1 decision") and "1 other file passed over" in summary
    assert all("\x1b" not in text and "\nname" not in text for text in (summary, done.stderr))
