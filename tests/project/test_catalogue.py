import csv
import io
import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import extractor
from extractor import catalogue
from extractor.model import Kind, Section, Sector
from tests.parsing.documents import decision_text

NEW_ENTRY = """
[rate.green_surcharge]
label = { en = "Green surcharge", pl = "Dopłata zielona" }
says = ["dopłat zielon"]
units = ["zł/GJ"]
plausible = [0.5, 20]
service = "sale"
"""


def test_one_new_entry_and_no_code_makes_a_new_rate(tmp_path):
    shutil.copytree(Path(extractor.__file__).parent, tmp_path / "extractor")
    with (tmp_path / "extractor/catalogue/gas.toml").open("a", encoding="utf-8") as file:
        file.write(NEW_ENTRY)
    table = "1. Ceny:\n\nGrupa\tCena gazu [gr/kWh]\tDopłata zielona [zł/GJ]\nW-1\t21,500\t2,40\nW-2\t21,400\t240,00"
    (tmp_path / "a.txt").write_text(decision_text(table), encoding="utf-8")

    def python(*arguments):
        environment = os.environ | {"PYTHONPATH": str(tmp_path), "PYTHONUTF8": "1"}
        done = subprocess.run([sys.executable, *arguments], cwd=tmp_path, env=environment, capture_output=True)
        assert done.returncode == 0, done.stderr
        return done.stdout.decode("utf-8-sig")

    python("-m", "extractor", "extract", "a.txt", "--out", "out")
    rows = csv.DictReader(io.StringIO(python("-m", "extractor", "export", "out", "--format", "csv")))
    found = [(row["group"], row["value"], row["unit"], row["status"]) for row in rows if "green" in row["item"]]
    assert found == [("W-1", "2.40", "zł/GJ", "ok"), ("W-2", "240.00", "zł/GJ", "review")]
    findings = json.loads((tmp_path / "out/a.json").read_bytes())["findings"]
    assert any("outside the plausible 0.5 to 20" in finding["message"] for finding in findings)
    assert "Green surcharge" in python("-m", "extractor", "extract", "a.txt")
    polish = "from extractor.export.words import Language; print(Language.POLISH.item('rate', 'green_surcharge'))"
    assert python("-c", polish).strip() == "Dopłata zielona"
    assert "green_surcharge" in python("-c", "from extractor.model.json_schema import *; print(schema_files())")


@pytest.mark.parametrize("sector", Sector)
def test_each_entry_names_what_exists(sector):
    for item in catalogue.items(sector=sector):
        assert item.section in tuple(Section), item.name
        assert set(item.qualifiers) <= set(catalogue.qualifiers(sector)), item.name
        assert item.service in ("", *catalogue.services(sector)), item.name
        assert all(size.low < size.high for size in item.plausible), item.name
        assert item.type == catalogue.find(item.section, item.name).type, item.name


def test_the_catalogue_knows_every_kind_of_decision():
    assert list(catalogue.find("decision", "kind").values) == list(Kind)


def test_a_unit_made_of_parts_is_one_object():
    assert extractor.Unit("gr/kW/day") is extractor.Unit("gr/kW/day")
    assert extractor.Unit("gr/kWh") is extractor.Unit.GR_PER_KWH
