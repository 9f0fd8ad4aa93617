import csv
import io

import pytest
from click.testing import CliRunner

from extractor.cli.main import main
from extractor.export.csv import csv_text
from extractor.model import Golden, GoldenFigure
from extractor.store.golden import golden_bytes
from tests.export.samples import decision, figure, store

FIXED = (
    "document,section,item,group,qualifier,value,unit,status,page,clause,raw,area,gas_kind,valid_from,valid_to,"
    "base_value,base_unit,company,case_number,source"
)


def rows(text, **dialect):
    found = csv.DictReader(io.StringIO(text), **dialect)
    return {"/".join(filter(None, (row["item"], row["group"], row["qualifier"]))): row for row in found}


def export(*arguments):
    return CliRunner().invoke(main, ["export", *map(str, arguments)])


def test_the_fixed_columns_come_first_and_places_are_kept():
    text = csv_text([decision()])
    assert text.startswith(FIXED + ",")
    assert (
        'żuraw.txt,rate,gas_price,W-1,exempt,12.500,gr/kWh,ok,1,3.1,"12,500",,,,,0.12500,zł/kWh,'
        "Gazownia Żuraw Sp. z o.o.,DRG.1,żuraw.txt," in text
    )


def test_an_unreadable_figure_has_a_row_without_a_value():
    row = rows(csv_text([decision(figure("fee/seal", None, "zł", "unreadable"))]))["seal"]
    assert (row["value"], row["status"], row["base_value"]) == ("", "unreadable", "")


@pytest.mark.parametrize("text", ["=1+1", "+1", "-1+1", "@SUM(A1)", " =1", "\t1"])
def test_text_never_runs_as_a_formula(text):
    row = rows(csv_text([decision(name=text, company=text)]))["company"]
    assert row["document"] == row["value"] == row["company"] == "'" + text


def test_a_negative_amount_stays_a_number():
    assert rows(csv_text([decision(figure("fee/other", "-5.00", "zł"))]))["other"]["value"] == "-5.00"


def test_control_codes_are_replaced():
    assert rows(csv_text([decision(company="A\x1b[2J\rB")]))["company"]["value"] == "A\ufffd[2J\ufffdB"


def test_polish_excel_gets_semicolons_commas_and_a_mark(tmp_path):
    result = export(store(tmp_path, decision()), "--format", "csv", "--polish")
    assert result.stdout_bytes.startswith(b"\xef\xbb\xbfdocument;section;")
    row = rows(result.stdout, delimiter=";")["gas_price/W-1/exempt"]
    assert (row["value"], row["base_value"], row["clause"]) == ("12,500", "0,12500", "3.1")


def test_golden_values_are_applied(tmp_path):
    store(tmp_path, decision())
    entry = GoldenFigure(section="rate", item="gas_price", group="W-2", qualifier="heating", value="12.490")
    golden = Golden(case_number="DRG.1", confirmed_by="a test", figures=(entry,))
    (tmp_path / "a.golden.json").write_bytes(golden_bytes(golden))
    row = rows(export(tmp_path, "--golden", tmp_path).stdout)["gas_price/W-2/heating"]
    assert (row["value"], row["status"]) == ("12.490", "confirmed")


def test_a_result_is_never_overwritten_by_its_export(tmp_path):
    path = store(tmp_path, decision())
    before = path.read_bytes()
    assert export(path, "--out", path).exit_code == 2
    assert path.read_bytes() == before


@pytest.mark.parametrize("form", ["csv", "xlsx"])
def test_a_broken_result_gives_one_line_and_no_file(tmp_path, form):
    store(tmp_path, decision())
    (tmp_path / "spoilt.json").write_text("{")
    result = export(tmp_path, "--format", form, "--out", tmp_path / "out")
    assert result.exit_code == 3
    assert "spoilt.json" in result.stderr and result.stderr.count("\n") == 1
    assert not (tmp_path / "out").exists()
