import pickle
import random
import sqlite3
from contextlib import closing

import pytest

from extractor.batch.cache import PageCache
from extractor.batch.packing import pack, unpack
from extractor.model import Box, Reading
from extractor.read.page import Cell, Grid, Line, Medium, Page, Rule, Trust, Word


@pytest.fixture
def cache(tmp_path, monkeypatch):
    monkeypatch.setenv("TARYFA_CACHE", str(tmp_path))
    monkeypatch.setenv("TARYFA_CACHE_MB", "1")
    with closing(PageCache()) as opened:
        yield opened


def test_a_page_survives_packing():
    word = Word(
        "1,5³", 0.1, 2, 3, 4, Box(0, 0.25, 0.5, 1), trust=Trust.DISPUTED, readings=(Reading(reader="a", text="15"),)
    )
    blocks = (Line((word,)), Grid((Cell(0, 0, (word,), rows=2), Cell(0, 1, ()))))
    page = Page(3, Medium.SCAN, blocks, (Rule(1, 2, 3),), turn=90, problem="faint")
    assert unpack(pack(page)) == page


@pytest.mark.parametrize(
    ("mode", "value"), [(1, b"0123456789abcdef page"), (1, 7), (4, pickle.dumps(b"page")), (2, None)]
)
def test_a_damaged_entry_is_a_miss(cache, tmp_path, mode, value):
    cache.put("key", b"page")
    assert cache.get("key") == b"page"
    with closing(sqlite3.connect(tmp_path / "pages/cache.db")) as database, database:
        database.execute("UPDATE Cache SET mode = ?, value = ?", (mode, value))
    assert cache.get("key") is None


def test_a_damaged_database_is_begun_again(cache, tmp_path):
    cache.put("key", b"page")
    cache.close()
    (tmp_path / "pages/cache.db").write_bytes(b"no database" * 500)
    assert cache.get("key") is None
    cache.put("key", b"page")
    assert cache.get("key") == b"page"


def test_a_cache_that_cannot_be_written_is_done_without(cache, tmp_path):
    (tmp_path / "pages").write_text("a file")
    cache.put("key", b"page")
    assert cache.get("key") is None


def test_the_oldest_pages_go_at_the_size_limit(cache, tmp_path):
    page = random.Random(1).randbytes(20_000)
    for number in range(200):
        cache.put(str(number), page)
    assert (cache.get("0"), cache.get("199")) == (None, page)
    cache.close()
    assert sum(file.stat().st_size for file in (tmp_path / "pages").iterdir()) < 1.1 * 2**20


def test_pages_are_found_by_content_unless_the_cache_is_refused(rig):
    rig.scan("in/a.tiff", 10, 11)
    rig.extract()
    rig.pages_read()
    (rig.folder / "in/a.tiff").rename(rig.folder / "in/b.tiff")
    assert (rig.extract(out="second").returncode, rig.pages_read()) == (0, [])
    assert (rig.extract("--no-cache", out="third").returncode, rig.pages_read()) == (0, [10, 11])
    assert rig.contents("second") == rig.contents("third")


def test_another_model_reads_scans_again_and_leaves_the_rest(rig):
    rig.scan("in/a.tiff", 10)
    rig.text("in/b.txt")
    (rig.folder / "models").mkdir()
    (rig.folder / "models/rec.onnx").write_text("another model")
    rig.extract()
    run = rig.extract(env=rig.env | {"TARYFA_MODELS": "models"})
    assert rig.pages_read() == [10, 10]
    assert "in/b.txt: already done" in run.stderr


def test_other_sectors_give_new_results_from_the_same_pages(rig):
    rig.scan("in/a.tiff", 10)
    rig.extract()
    rig.pages_read()
    assert "earlier run" not in rig.extract(env=rig.env | {"TARYFA_SECTOR": "heat gas"}).stdout
    assert "earlier run" in rig.extract("--sector", "gas", "--sector", "heat").stdout
    assert rig.pages_read() == []
