import base64
import hashlib
import io
import re

import numpy as np
import pytest
from click.testing import CliRunner
from PIL import Image

from extractor.cli.main import main
from extractor.model import Box, Evidence, Reading, Source
from extractor.review.pictures import close_up, upright, upright_box
from tests.export.samples import FLAGGED, decision, figure, store

BLOT = Box(0.1, 0.2, 0.15, 0.22)


def blotted_page():
    page = Image.new("RGB", (1000, 1500), "white")
    page.paste("black", (100, 300, 150, 330))
    return page


def dark(picture):
    return np.asarray(picture.convert("L")) < 50


@pytest.mark.parametrize("turn", [0, 90, 180, 270])
def test_a_box_follows_its_page_when_that_is_turned(turn):
    page = upright(blotted_page(), turn)
    rows, columns = np.nonzero(dark(page))
    ink = (columns.min() / page.width, rows.min() / page.height, columns.max() / page.width, rows.max() / page.height)
    assert upright_box(BLOT, turn) == pytest.approx(ink, abs=0.002)
    assert dark(close_up(page, upright_box(BLOT, turn))).sum() == 50 * 30


def test_a_turn_is_clockwise():
    assert upright_box(Box(0, 0, 0.1, 0.1), 90) == pytest.approx(Box(0.9, 0, 1, 0.1))


@pytest.mark.parametrize("box", [Box(0, 0, 0, 0), Box(0, 0, 1, 1), Box(0.99, 0.99, 1.02, 1.02)])
def test_a_close_up_stays_on_the_page(box):
    picture = close_up(Image.new("RGB", (1000, 1500), "white"), box)
    assert picture.width > 100 and not dark(picture).any()


@pytest.fixture
def scanned(tmp_path):
    blotted_page().save(tmp_path / "scan.png", dpi=(200, 200))
    seen = {"tesseract": "12,49", "tesseract, small": "12,49", "rapidocr": "12,490", "rapidocr, small": "12,496"}
    readings = tuple(Reading(reader=reader, text=text) for reader, text in seen.items())
    place = Evidence(page=1, box=BLOT, turn=90, readings=readings)
    flagged = figure(FLAGGED, "12.49", "gr/kWh", "review", evidence=place, reasons=("readers_differ",))
    digest = hashlib.sha256((tmp_path / "scan.png").read_bytes()).hexdigest()
    source = Source(name="scan.png", path="scan.png", sha256=digest, pages=1)
    return store(tmp_path, decision().model_copy(update={"source": source, "figures": (flagged,), "findings": ()}))


def test_the_report_is_one_file_with_its_close_ups(scanned):
    CliRunner().invoke(main, ["report", str(scanned), "--sources", str(scanned.parent)], catch_exceptions=False)
    report = scanned.with_suffix(".html").read_text(encoding="utf-8")
    assert all(target.startswith(("#", "data:")) for target in re.findall(r'(?:src|href)="(.*?)"', report))
    assert "<script" not in report and str(scanned.parent) not in report
    assert re.findall("<dt>(\\w+)</dt><dd><code>(.*?)<", report) == [
        ("tesseract", "12,49"),
        ("rapidocr", "12,490 | 12,496"),
    ]
    assert "do not agree" in report
    (picture,) = re.findall(r"base64,(.*?)\"", report)
    assert dark(Image.open(io.BytesIO(base64.b64decode(picture)))).sum() > 1000


def test_a_report_without_its_source_says_so(scanned, tmp_path):
    result = CliRunner().invoke(main, ["report", str(scanned), "--polish", "--out", str(tmp_path / "raport.html")])
    assert result.exit_code == 0 and "--sources" in result.stderr
    assert "Pliku scan.png nie ma już" in (tmp_path / "raport.html").read_text(encoding="utf-8")
