import socket

import pytest
from click.testing import CliRunner

from extractor.cli.main import main
from extractor.errors import SetupError
from extractor.read.options import Engine, ReadOptions
from extractor.read.scan import engines


@pytest.fixture
def _no_tesseract(monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.delenv("TESSDATA_PREFIX", raising=False)


@pytest.mark.usefixtures("_no_tesseract")
def test_without_tesseract_rapidocr_reads_and_a_hint_is_given():
    assert engines.resolve_engine(ReadOptions()) is Engine.RAPIDOCR
    assert "tesseract" in engines.install_hint(ReadOptions()).lower()
    assert engines.install_hint(ReadOptions(Engine.RAPIDOCR)) is None
    assert "RapidOCR alone" in CliRunner().invoke(main, ["doctor"]).stdout


@pytest.mark.usefixtures("_no_tesseract")
@pytest.mark.parametrize("engine", ["tesserocr", "pytesseract"])
def test_an_engine_that_is_asked_for_and_absent_is_refused(engine):
    result = CliRunner().invoke(main, ["doctor", "--engine", engine])
    assert result.exit_code == SetupError.exit_code
    assert f"The engine {engine} is not installed" in result.stderr


def test_doctor_lists_engines_and_languages(need_tool):
    need_tool("tesseract")
    result = CliRunner().invoke(main, ["doctor"])
    [row] = [line.split() for line in result.stdout.splitlines() if line.startswith("pytesseract")]
    assert result.exit_code == 0
    assert "ready" in row and "pol" in row
    assert engines.install_hint(ReadOptions()) is None


def test_without_the_library_the_program_reads(need_tool, monkeypatch):
    need_tool("tesseract")
    monkeypatch.setattr(engines, "_library_loads", lambda: False)
    assert engines.resolve_engine(ReadOptions()) is Engine.PYTESSERACT


def test_a_folder_of_models_is_used_without_the_network(tmp_path, paper, read, monkeypatch):
    (tmp_path / "other_rec.onnx").symlink_to(engines.recogniser_model(None))
    monkeypatch.delattr(socket, "socket")
    result = read(paper.prose().scanned(), Engine.RAPIDOCR, options=ReadOptions(Engine.RAPIDOCR, tmp_path))
    assert engines.recogniser_model(tmp_path).name == "other_rec.onnx"
    assert result.words[0].text == "Odbiorca"


def test_a_folder_without_a_sound_model_is_refused(tmp_path):
    options = ReadOptions(Engine.RAPIDOCR, tmp_path)
    with pytest.raises(SetupError, match="holds 0 recogniser models"):
        engines.load_readers(options)
    (tmp_path / "rec.onnx").write_text("not a model")
    with pytest.raises(SetupError, match="is not a RapidOCR recogniser"):
        engines.load_readers(options)


def test_the_fingerprint_follows_engine_and_model(tmp_path, need_tool):
    need_tool("tesseract")
    (tmp_path / "rec.onnx").write_text("another model")
    choices = (ReadOptions(Engine.RAPIDOCR), ReadOptions(Engine.RAPIDOCR, tmp_path), ReadOptions(Engine.PYTESSERACT))
    assert len({engines.fingerprint(options) for options in choices}) == 3
