import json
from pathlib import Path

import jsonschema
import pytest

import extractor
from devtools.generate import generated_files
from extractor.model import Golden
from extractor.store.files import read_record
from extractor.store.golden import golden_bytes

ROOT = Path(__file__).parents[2]
V1 = Path(__file__).with_name("formats") / "v1"


def holds_all_of(opened, stored):
    if isinstance(stored, dict):
        return all(name in opened and holds_all_of(opened[name], value) for name, value in stored.items())
    if isinstance(stored, list):
        return len(opened) == len(stored) and all(map(holds_all_of, opened, stored))
    return opened == stored


def schema_errors(name, stored):
    schema = json.loads((ROOT / "schemas" / f"{name}.schema.json").read_bytes())
    return list(jsonschema.Draft202012Validator(schema).iter_errors(stored))


@pytest.mark.parametrize("name", generated_files())
def test_what_follows_from_the_catalogue_is_current(name):
    assert (ROOT / name).read_text(encoding="utf-8") == generated_files()[name], "Run `make schemas`."


@pytest.mark.parametrize(("name", "file"), [("decision", "scan"), ("decision", "text"), ("golden", "gross.golden")])
def test_the_json_schema_accepts_version_1(name, file):
    assert schema_errors(name, json.loads((V1 / f"{file}.json").read_bytes())) == []


@pytest.mark.parametrize(
    ("item", "field", "slip"),
    [
        ("gas_price", "value", "banana"),
        ("gas_price", "item", "gas_prize"),
        ("gas_price", "value", None),
        ("gas_price", "unit", "zł/banana"),
        ("kind", "value", "aproval"),
        ("date", "value", "yesterday"),
    ],
)
def test_what_no_tariff_can_state_is_refused_by_the_schema_and_on_loading(tmp_path, item, field, slip):
    stored = json.loads((V1 / "text.json").read_bytes())
    index = next(index for index, figure in enumerate(stored["figures"]) if figure["item"] == item)
    stored["figures"][index][field] = slip
    (tmp_path / "edited.json").write_text(json.dumps(stored))
    assert schema_errors("decision", stored)
    with pytest.raises(extractor.InputError, match=rf"edited\.json: field figures\[{index}\]\.{field}: "):
        extractor.load(tmp_path / "edited.json")


def test_a_fee_that_golden_json_added_under_its_own_name_still_opens(tmp_path):
    stored = json.loads((V1 / "text.json").read_bytes())
    added = {"section": "fee", "item": "reminder", "value": "5.00", "status": "confirmed", "evidence": {"page": 1}}
    stored["figures"].append(added)
    (tmp_path / "audited.json").write_text(json.dumps(stored))
    assert schema_errors("decision", stored) == []
    assert extractor.load(tmp_path / "audited.json").figures[-1].item == "reminder"


@pytest.mark.parametrize("name", ["scan.json", "text.json"])
def test_a_result_of_version_1_opens_whole(name):
    stored = json.loads((V1 / name).read_bytes())
    assert holds_all_of(extractor.load(V1 / name).model_dump(mode="json"), stored)


def test_a_golden_file_of_version_1_opens_whole_and_applies():
    path = V1 / "gross.golden.json"
    assert holds_all_of(json.loads(golden_bytes(read_record(path, Golden))), json.loads(path.read_bytes()))
    settled = extractor.check(extractor.load(V1 / "scan.json"), golden=V1).decision
    (corrected,) = [figure for figure in settled.figures if figure.label == "rate/subscription/W-2"]
    assert (str(corrected.value), corrected.status) == ("8.69", "confirmed")


def test_a_newer_version_is_refused_by_name(tmp_path):
    path = tmp_path / "later.json"
    path.write_bytes((V1 / "scan.json").read_bytes().replace(b'"schema_version": 1', b'"schema_version": 99'))
    with pytest.raises(extractor.InputError, match=r"later\.json: has schema version 99.*Upgrade"):
        extractor.load(path)
