import json
from pathlib import Path

import pytest

import extractor
from extractor.model import Golden
from extractor.model.json_schema import schema_files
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


@pytest.mark.parametrize(("name", "text"), schema_files().items(), ids=lambda value: value[:20])
def test_the_json_schema_is_current(name, text):
    assert (ROOT / "schemas" / name).read_text(encoding="utf-8") == text, "Run `make schemas`."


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
