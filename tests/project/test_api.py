import subprocess
import sys
from pathlib import Path

import pytest

import extractor

ROOT = Path(__file__).parents[2]
SELLER = ROOT / "corpus/decisions/seller.txt"
HEAVY = {"pdfplumber", "pypdfium2", "tesserocr", "pytesseract", "rapidocr", "onnxruntime", "cv2", "numpy", "flask"}


def test_each_public_name_resolves():
    assert all(getattr(extractor, name) for name in extractor.__all__)
    assert not hasattr(extractor, "Ledger")


def test_a_decision_survives_saving_and_the_same_input_gives_the_same_bytes(tmp_path):
    for name in ("a.json", "b.json"):
        (decision,) = extractor.extract(SELLER, cache=False)
        extractor.save(decision, tmp_path / name)
    assert (tmp_path / "a.json").read_bytes() == (tmp_path / "b.json").read_bytes()
    assert extractor.load(tmp_path / "a.json") == decision
    assert "seller.txt,rate,subscription,S-5,,103.31,zł/month,ok," in extractor.to_csv([decision])


def test_check_names_the_figure_that_differs(tmp_path):
    altered = tmp_path / "seller.txt"
    altered.write_text(SELLER.read_text(encoding="utf-8").replace("3,54", "3,45"), encoding="utf-8")
    (decision,) = extractor.extract(altered)
    assert extractor.check(decision, golden=ROOT / "golden").differences == ("rate/subscription/W-1.1;gas_kind=E",)
    with pytest.raises(extractor.InputError, match="no golden file"):
        extractor.check(decision, golden=tmp_path)


@pytest.mark.parametrize("arguments", ["--help", "bill {} --group W-1.1 --from 2019-01-01 --to 2019-01-31 --kwh 9"])
def test_help_and_a_bill_from_json_load_no_heavy_library(tmp_path, arguments):
    extractor.save(extractor.extract(SELLER)[0], tmp_path / "seller.json")
    command = [sys.executable, "-X", "importtime", "-m", "extractor", *arguments.format("seller.json").split()]
    log = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=True).stderr
    loaded = {line.rpartition("|")[2].strip() for line in log.splitlines()}
    assert "click" in loaded
    assert not loaded & HEAVY
