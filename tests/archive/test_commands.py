import json

import pytest
from click.testing import CliRunner

from extractor.cli.main import main
from extractor.model import Golden, GoldenFigure
from extractor.store.golden import golden_bytes

PRICE = "gas_price/W-1/exempt"


def taryfa(*arguments):
    return CliRunner().invoke(main, list(map(str, arguments)), catch_exceptions=False)


@pytest.fixture
def files(decide, rate, save):
    rates = rate(PRICE, "10.000"), rate("gas_price/W-2/exempt", "9.000")
    return [
        save(decide("approval", "DRG.1", "2020-01-01", *rates, valid_until="2020-12-31")),
        save(decide("amendment", "DRG.2", "2020-06-01", rate(PRICE, "71.000", status="review"), amends="DRG.1")),
        save(decide("refusal", "DRG.3", "2020-02-01", company="Huta \x1b[31mSzkła S.A.")),
    ]


@pytest.fixture
def results(files, tmp_path):
    return tmp_path / "results"


@pytest.fixture
def golden(tmp_path):
    entry = GoldenFigure(section="rate", item="gas_price", group="W-1", qualifier="exempt", value="11.000")
    folder = tmp_path / "golden"
    folder.mkdir()
    content = golden_bytes(Golden(case_number="DRG.2", confirmed_by="a test", figures=(entry,)))
    (folder / "amendment.golden.json").write_bytes(content)
    return folder


def test_tariff_lists_the_companies_without_control_codes(results):
    output = taryfa("tariff", results).stdout
    assert "Gazownia Nadnotecka" in output
    assert "Huta \ufffd[31mSzkła" in output
    listed = json.loads(taryfa("tariff", results, "--json").stdout)["companies"]
    assert [len(company["decisions"]) for company in listed] == [2, 1]


def test_tariff_cites_each_figure_and_marks_doubt(results):
    output = taryfa("tariff", results, "--company", "nadnotecka", "--on", "20.06.2020").stdout
    for expected in ("? 71.000 [2]", "9.000 [1]", "10.000 [1]", "14 to 45 days", "may not have been in use"):
        assert expected in output


def test_tariff_as_json_with_golden_values(results, golden):
    arguments = ["--company", "nadnotecka", "--on", "2020-09-01", "--group", "w1", "--golden", golden, "--json"]
    tariff = json.loads(taryfa("tariff", results, *arguments).stdout)
    [figure] = tariff["figures"]
    assert (figure["value"], figure["status"], figure["set_by"]) == ("11.000", "confirmed", "DRG.2")
    assert tariff["decisions"][1]["changes"] == "DRG.1"
    assert tariff["decisions"][1]["first_day"] == {"earliest": "2020-06-15", "latest": "2020-07-16"}


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--on", "2020-09-01"], "Choose one with --company"),
        (["--company", "huta"], "No dated result approves"),
        (["--company", "nadnotecka", "--group", "W-9"], "It has: W-1, W-2"),
    ],
)
def test_tariff_refuses_in_one_line(results, arguments, message):
    result = taryfa("tariff", results, *arguments)
    assert (result.exit_code, result.stdout, result.stderr.count("\n")) == (2, "", 1)
    assert message in result.stderr


def test_diff_marks_a_flagged_figure_until_golden_json_settles_it(files, golden):
    assert "? 71.000" in taryfa("diff", *files[:2]).stdout
    [change] = json.loads(taryfa("diff", *files[:2], "--golden", golden, "--json").stdout)["changes"]
    assert (change["change"], change["percent"], change["trusted"]) == ("1.000", "10.00", True)


def test_diff_refuses_a_refusal_and_a_folder_of_several(files, results):
    assert "sets no tariff" in taryfa("diff", files[0], files[2]).stderr
    assert "holds 3 decisions" in taryfa("diff", files[0], results).stderr
