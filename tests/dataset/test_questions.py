"""Runs each command and query of docs/questions.md on the invented market."""

import csv
import re
import shlex
import sqlite3
from contextlib import chdir, closing
from pathlib import Path

import pytest
from click.testing import CliRunner

from extractor.cli.main import main
from extractor.model import Golden, GoldenFigure
from extractor.store.golden import golden_bytes
from tests.dataset.market import SELLERS, write_market

PAGE = (Path(__file__).parents[2] / "docs" / "questions.md").read_text(encoding="utf-8")


@pytest.fixture(scope="module")
def answers(tmp_path_factory):
    folder = tmp_path_factory.mktemp("market")
    out = write_market(folder)
    entry = GoldenFigure(section="rate", item="subscription", group="W-2", value="5.00")
    (out / "golden").mkdir()
    golden = Golden(case_number="DRG.Alfa-2022", confirmed_by="a test", figures=(entry,))
    (out / "golden" / "a.golden.json").write_bytes(golden_bytes(golden))

    def run(language, code):
        if language == "sh":
            result = CliRunner().invoke(main, shlex.split(code)[1:], catch_exceptions=False)
            assert result.exit_code == 0, result.stderr
            return result.stdout
        with closing(sqlite3.connect("taryfa.sqlite")) as database:
            return database.execute(code.replace("'now'", "'2026-11-15'")).fetchall()

    with chdir(folder):
        _, *found = [run(*block) for block in re.findall(r"```(\w+)\n(.*?)```", PAGE, re.S)]
    return dict(zip(("dearest", "prices", "expiring", "bills", "audited"), found, strict=True))


def test_the_highest_household_subscription(answers):
    (row,) = csv.DictReader(answers["dearest"].splitlines())
    assert (row["company"], row["value"], row["case_number"]) == ("Omega Gaz S.A.", "14.00", "DRG.Omega-2024")


def test_prices_over_the_years(answers):
    first, *_, last_whole, last = answers["prices"]
    assert first == (2022, "zł/kWh", 10, 0.10, 0.145, 0.19)
    assert last_whole == (2026, "zł/kWh", 10, 0.14, 0.185, 0.23)
    assert last[:3] == (2027, "zł/kWh", 1)


def test_what_expires_next_quarter(answers):
    assert answers["expiring"] == [("2027-03-31", "Alfa Gaz S.A.", "gas", "DRG.Alfa-2026", 1, 0)]


def test_a_year_with_each_seller(answers):
    assert re.findall(r"^\W*\d*\W*(\w+) Gaz", answers["bills"], re.M) == SELLERS
    assert "1992.60" in answers["bills"]  # (12 000 × 0.13 + 12 × 5) × 1.23


def test_how_much_is_audited(answers):
    assert answers["audited"] == [(50, 0, 700, 1, 0, 0.1)]
