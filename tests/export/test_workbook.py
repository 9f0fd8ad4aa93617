import io
import re
import zipfile
from datetime import datetime

from click.testing import CliRunner
from openpyxl import load_workbook

from extractor.cli.main import main
from extractor.export.words import Language
from extractor.export.workbook import workbook_bytes
from extractor.model import Sector
from tests.export.samples import decision, figure, store


def opened(*decisions):
    return load_workbook(io.BytesIO(workbook_bytes(decisions)))


def test_rates_are_group_by_charge_with_units_in_the_headings():
    book = opened(decision())
    assert book.sheetnames == ["Rates", "Decisions", "Figures", "Findings"]
    heading, first, _ = book["Rates"].values
    assert heading[4:] == (
        "Gas price\nexcise-exempt\ngr/kWh",
        "Gas price\nfor heating\ngr/kWh",
        "Subscription\nzł/month",
    )
    assert first == ("żuraw.txt", "W-1", "Gazownia Żuraw Sp. z o.o.", datetime(2024, 3, 22), 12.5, 12.89, 5)
    assert [cell.number_format for cell in book["Rates"][2][4:]] == ["0.000", "0.000", "0.00"]


def test_only_flagged_cells_are_coloured_and_they_say_why():
    rates = opened(decision())["Rates"]
    assert [cell.coordinate for row in rates["E2:G3"] for cell in row if cell.fill.fill_type] == ["F3"]
    assert "decimal places" in rates["F3"].comment.text


def test_other_units_and_frozen_rates_never_share_a_cell():
    frozen = figure("rate/gas_price/W-1/exempt+protected", "10.000", "gr/kWh")
    cap = figure("rate/gas_price_cap//protected", "200.17", "zł/MWh")
    heading, *rows = opened(decision(frozen, cap))["Rates"].values
    assert (heading[4], heading[-1]) == ("Protected customers", "Price cap\nzł/MWh")
    assert [(row[1], row[4], row[5], row[-1]) for row in rows] == [
        ("W-1", None, 12.5, None),
        ("W-2", None, 12.1, None),
        ("W-1", "yes", 10, None),
        (None, "yes", None, 200.17),
    ]


def test_every_figure_and_finding_has_a_row():
    book = opened(decision(), decision(name="other.txt"))
    assert book["Figures"].max_row == 1 + 2 * len(decision().figures)
    assert [row[2] for row in book["Findings"].values][1:3] == ["decimal_places", "unclaimed_amount"]


def test_text_is_never_a_formula():
    content = workbook_bytes([decision(figure("rate/subscription/=A1", "1", "zł/month"), company="=1+1\x07")])
    assert load_workbook(io.BytesIO(content))["Rates"]["C2"].value == "=1+1\ufffd"
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        assert not any(b"<f>" in archive.read(name) for name in archive.namelist())


def test_the_command_writes_a_polish_workbook_by_its_suffix(tmp_path):
    out = tmp_path / "stawki.xlsx"
    CliRunner().invoke(main, ["export", str(store(tmp_path, decision())), "--out", str(out), "--polish"])
    assert load_workbook(out)["Stawki"]["G1"].value == "Abonament\nzł/m-c"


def test_the_default_name_never_replaces_an_earlier_workbook(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    arguments = ["export", str(store(tmp_path, decision())), "--format", "xlsx"]
    assert [CliRunner().invoke(main, arguments).exit_code for _ in range(2)] == [0, 2]
    assert load_workbook("taryfa.xlsx").sheetnames[0] == "Rates"


def test_a_polish_workbook_has_no_english_in_it():
    book = load_workbook(io.BytesIO(workbook_bytes([decision()], Language.POLISH)))
    texts = " ".join(str(value) for sheet in book for row in sheet.values for value in row)
    assert "Cena gazu" in texts and "sąsiednich wartości liczba miejsc po przecinku to 3" in texts
    assert re.findall(r"\b(?:\w+_\w+|the|rate|month|review|ok|exempt|document|gas)\b", texts) == []


def test_each_sector_has_its_own_sheet_of_rates():
    rate = figure("rate/network_variable/B23/peak+winter", "0.1000", "zł/kWh")
    power = decision().model_copy(update={"sector": Sector.ELECTRICITY, "figures": (decision().fact("kind"), rate)})
    book = opened(decision(), power)
    assert book.sheetnames[:2] == ["Rates – Gas", "Rates – Electricity"]
    assert [row[4:] for row in book["Rates – Electricity"].values] == [
        ("Variant", "Variable network rate\npeak\nzł/kWh"),
        ("winter", 0.1),
    ]
