import random
from pathlib import Path

import pytest

from extractor.batch.cache import PageCache
from extractor.batch.packing import pack, unpack
from extractor.model import Box, Reading
from extractor.read.page import Grid, GridCell, Medium, Page, Rule, TextLine, Trust, Word


@pytest.fixture
def cache(tmp_path, monkeypatch):
    monkeypatch.setenv("TARYFA_CACHE", str(tmp_path))
    monkeypatch.setenv("TARYFA_CACHE_MB", "1")
    return PageCache()


def test_a_page_survives_packing():
    word = Word(
        "1,5³", 0.1, 2, 3, 4, Box(0, 0.25, 0.5, 1), trust=Trust.DISPUTED, readings=(Reading(reader="a", text="15"),)
    )
    blocks = (TextLine((word,)), Grid((GridCell(0, 0, (word,), rows=2), GridCell(0, 1, ()))))
    page = Page(3, Medium.SCAN, blocks, (Rule(1, 2, 3),), turn=90, problem="faint")
    assert unpack(pack(page)) == page


def test_any_flipped_bit_is_a_miss_and_the_page_is_stored_again(cache, tmp_path):
    cache.put("key", b"page")
    (file,) = (tmp_path / "pages").iterdir()
    for index in range(len(sound := file.read_bytes())):
        file.write_bytes(sound[:index] + bytes([sound[index] ^ 1]) + sound[index + 1 :])
        assert cache.get("key") is None
        cache.put("key", b"page")
        assert cache.get("key") == b"page"


@pytest.mark.parametrize("error", [PermissionError(13, "locked"), OSError(112, "the host is down")])
def test_a_cache_that_is_locked_or_out_of_reach_is_soon_left_alone(cache, monkeypatch, error):
    tries = []

    def refuse(*_arguments):
        tries.append(error)
        raise error

    monkeypatch.setattr(Path, "read_bytes", refuse)
    monkeypatch.setattr(Path, "write_bytes", refuse)
    for number in range(50):
        cache.put(str(number), b"page")
        assert cache.get(str(number)) is None
    assert len(tries) == 6


def test_a_cache_that_cannot_be_written_is_done_without(cache, tmp_path):
    (tmp_path / "pages").write_text("a file")
    cache.put("key", b"page")
    assert cache.get("key") is None


def test_the_oldest_pages_go_at_the_size_limit(cache, tmp_path):
    page = random.Random(1).randbytes(20_000)
    for number in range(200):
        cache.put(str(number), page)
    assert (cache.get("0"), cache.get("199")) == (None, page)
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
