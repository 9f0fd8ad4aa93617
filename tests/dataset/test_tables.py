import csv
import io
import json
import sqlite3
import sys
from contextlib import closing
from datetime import date
from decimal import Decimal
from pathlib import Path

import pandas as pd
import pytest
from click.testing import CliRunner

from extractor import Archive
from extractor.calculator import RequestError, UntrustedFigureError
from extractor.cli.main import main
from extractor.dataset.columns import dictionary_markdown
from extractor.model import Golden, GoldenFigure
from extractor.store.golden import golden_bytes
from tests.dataset.market import made, put, tariff
from tests.export.samples import figure

FIXED_COLUMNS = (
    "company,company_key,sector,tariff_group,item,qualifier,area,value,unit,base_value,base_unit,valid_from,valid_to,"
    "dates_certain,status,case_number,source,page,clause"
)
PRICE = {"company": "alfa", "group": "w2", "item": "gas_price", "qualifier": "exempt"}


@pytest.fixture
def out(tmp_path):
    """Alfa's tariff of 2024 is amended on a day that is only known as a range. Delta's price is flagged."""
    put(tmp_path, *tariff(0, 2024))
    put(
        tmp_path,
        *tariff(3, 2024, figure("rate/gas_price/W-5/exempt", "75.000", "gr/kWh", "review", reasons=("under_stamp",))),
    )
    change = (figure("decision/kind", "amendment"), figure("decision/amends", "DRG.Alfa-2024"))
    put(
        tmp_path,
        *made(
            "Alfa", "change", "2024-06-01", "ZMIANA", *change, figure("rate/gas_price/W-2/exempt", "14.500", "gr/kWh")
        ),
    )
    return tmp_path / "out"


def taryfa(*arguments):
    return CliRunner().invoke(main, list(map(str, arguments)), catch_exceptions=False)


def audit(out):
    entry = GoldenFigure(
        section="rate", item="gas_price", group="W-5", qualifier="exempt", value="15.000", was="75.000"
    )
    (out / "golden").mkdir()
    golden = Golden(case_number="DRG.Delta-2024", confirmed_by="a test", figures=(entry,))
    (out / "golden" / "delta.golden.json").write_bytes(golden_bytes(golden))


def test_a_rate_has_a_row_for_each_stretch_of_days(out):
    rows = Archive(out).rates(**PRICE)
    assert [(str(row.value), str(row.valid_from), str(row.valid_to), row.dates_certain) for row in rows] == [
        ("12.000", "2024-01-01", "2024-07-15", False),
        ("14.500", "2024-07-16", "2024-12-31", False),
    ]
    assert Archive(out).rate(company="alfa", group="W-2", item="subscription").dates_certain


def test_a_price_on_a_day_is_one_line(out):
    assert Archive(out).rate(on=date(2024, 8, 1), **PRICE).value == Decimal("14.500")
    with pytest.raises(RequestError, match="2 rates fit"):
        Archive(out).rate(**PRICE)
    with pytest.raises(UntrustedFigureError, match="flagged"):
        Archive(out).rate(**PRICE | {"company": "delta", "group": "W-5"})


@pytest.mark.parametrize(
    ("who", "groups"),
    [
        ({"profile": "house"}, ["W-2", "W-5"]),
        ({"capacity": 500, "annual_kwh": 900_000}, ["W-5", "W-2"]),
        ({"profile": "flat"}, []),
    ],
)
def test_groups_are_chosen_by_who_fits_them(out, who, groups):
    assert [row.tariff_group for row in Archive(out).rates(item="subscription", **who)] == groups


def test_a_household_pays_no_excise(out):
    assert {row.qualifier for row in Archive(out).rates(item="gas_price") if row.household} == {"exempt"}


@pytest.mark.parametrize(
    "filters",
    [
        {"item": "gas_prize"},
        {"on": "June"},
        {"profile": "castle"},
        {"company": "Sigma"},
        {"profile": "house", "capacity": 5},
    ],
)
def test_a_slip_in_a_filter_is_an_error_and_no_empty_answer(out, filters):
    with pytest.raises(RequestError):
        Archive(out).rates(**filters)


def test_a_frame_has_numbers_and_dates(out):
    frame = Archive(out).frame("rates", **PRICE)
    assert frame.value.mean() == 13.25 and list(frame.valid_from.dt.month) == [1, 7]
    assert list(Archive(out).frame("companies").decisions) == [2, 1]


def test_sqlite_has_real_types_and_keys_that_join(out, tmp_path):
    taryfa("export", out, "--out", tmp_path / "a.sqlite")
    with closing(sqlite3.connect(tmp_path / "a.sqlite")) as database:
        cursor = database.execute("SELECT * FROM rates")
        assert ",".join(column[0] for column in cursor.description).startswith(FIXED_COLUMNS)
        count = len(cursor.fetchall())
        joined = "rates JOIN companies USING (company_key) JOIN tariffs USING (tariff_key)"
        joined += " JOIN decisions USING (decision_key)"
        assert database.execute(f"SELECT count(*) FROM {joined}").fetchone() == (count,) == (13,)
        assert database.execute("SELECT DISTINCT typeof(value), typeof(page) FROM rates").fetchall() == [
            ("real", "integer")
        ]
        groups = (
            "SELECT tariff_group, capacity_min, capacity_max, capacity_unit FROM groups WHERE company_key = 'deltagaz'"
        )
        assert database.execute(groups).fetchall() == [("W-5", None, 110, "kWh/h"), ("W-2", 110, None, "kWh/h")]
        assert database.execute("SELECT count(*) FROM dictionary WHERE meaning = ''").fetchone() == (0,)


def test_parquet_is_a_folder_of_typed_tables(out, tmp_path):
    taryfa("export", out, "--format", "parquet", "--out", tmp_path / "tables")
    assert {"companies", "decisions", "groups", "rates", "findings"} <= {
        path.stem for path in (tmp_path / "tables").iterdir()
    }
    rates = pd.read_parquet(tmp_path / "tables" / "rates.parquet")
    assert (rates.value.max(), rates.valid_from.min(), rates.dates_certain.dtype) == (120, date(2024, 1, 1), bool)


def test_parquet_without_its_library_names_the_remedy(out, tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "pyarrow", None)
    result = taryfa("export", out, "--format", "parquet", "--out", tmp_path / "tables")
    assert result.exit_code == 7 and "pip install pyarrow" in result.stderr


def test_the_command_gives_csv_and_json_and_warns_of_flags(out):
    result = taryfa("rates", out, "--on", "1.08.2024", "--item", "gas_price", "--profile", "house", "--sort", "highest")
    assert result.stdout.startswith(FIXED_COLUMNS) and "1 of these rates cannot be trusted" in result.stderr
    assert [(row["value"], row["status"]) for row in csv.DictReader(io.StringIO(result.stdout))] == [
        ("14.500", "ok"),
        ("75.000", "review"),
    ]
    (row,) = json.loads(
        taryfa("rates", out, "--company", "Alfa", "--group", "W-2", "--item", "subscription", "--format", "json").stdout
    )
    assert (row["value"], row["valid_to"], row["dates_certain"]) == ("5.00", "2024-12-31", True)


def test_new_commands_apply_the_folders_audit_and_old_ones_say_that_they_do_not(out):
    audit(out)
    assert Archive(out).rate(**PRICE | {"company": "delta", "group": "W-5"}).status == "confirmed"
    assert "75.000" not in taryfa("rates", out).stdout
    for command in ("export", "report"):
        assert "is left out" in taryfa(command, out).stderr


def test_a_name_is_never_a_formula(tmp_path):
    put(tmp_path, *made("=1+1", "a", "2024-01-01", "", figure("rate/subscription/W-1", "1.00", "zł/month")))
    assert taryfa("rates", tmp_path / "out").stdout.splitlines()[1].startswith("'=1+1")


def test_the_manual_prints_the_dictionary():
    assert dictionary_markdown() in (Path(__file__).parents[2] / "docs" / "tables.md").read_text(encoding="utf-8")


def test_a_day_from_a_frame_can_be_asked_about(out):
    archive = Archive(out)
    row = archive.frame(**PRICE).iloc[0]
    assert archive.rate(**PRICE, on=row.valid_from).printed == row.printed


def test_a_misspelt_sector_is_an_error_and_no_empty_answer(out):
    with pytest.raises(RequestError, match="No sector is called 'gaz'"):
        Archive(out).rates(sector="gaz")
