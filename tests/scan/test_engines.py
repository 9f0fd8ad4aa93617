import io
import locale
import os
import socket
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytesseract
import pytest
from click.testing import CliRunner

import extractor
from extractor.cli.main import main
from extractor.errors import SetupError
from extractor.read.document import open_content
from extractor.read.options import Engine, ReadOptions
from extractor.read.scan import engines, flow
from extractor.read.scan.prose import BatchedTesseract
from extractor.read.scan.reader import Deadline
from extractor.read.scan.tesseract import TesseractProgram
from extractor.read.scan.traineddata import read_network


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


def fake_program(path, script):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(f"#!{sys.executable}\nimport os, sys\n{script}")
    path.chmod(0o755)


def listing_program(home):
    """Answers as on a Polish Windows, in its code page."""
    (home / "tessdata").mkdir(parents=True)
    listing = f'List of available languages in "{home}/tessdata/" (1):\r\npol\r\n'.encode("cp1250")
    script = f"sys.stdout.buffer.write({listing!r} if '--list-langs' in sys.argv else b'tesseract v5.4.0')"
    fake_program(home / "tesseract.exe", script)


@pytest.mark.usefixtures("_no_tesseract")
@pytest.mark.parametrize("code_page", ["cp1250", "cp1252"])
@pytest.mark.parametrize(("variable", "folder"), [("ProgramFiles", ""), ("LOCALAPPDATA", "Programs")])
def test_tesseract_is_found_where_the_windows_installer_puts_it(monkeypatch, tmp_path, variable, folder, code_page):
    home = tmp_path / "Michał" / folder / "Tesseract-OCR"
    listing_program(home)
    monkeypatch.setenv(variable, str(tmp_path / "Michał"))
    monkeypatch.setattr(locale, "getencoding", lambda: code_page)
    assert engines.find_tesseract(Engine.PYTESSERACT) == ("5.4.0", home / "tessdata", ("pol",))
    result = CliRunner().invoke(main, ["doctor", "--engine", "pytesseract"])
    assert "Scans are read by Tesseract through pytesseract" in result.stdout


@pytest.mark.parametrize(
    ("failure", "costs_one_page"),
    [("os.kill(os.getpid(), 9)", True), ("sys.exit(1)", True), ("sys.exit('Failed loading language pol')", False)],
)
def test_a_killed_program_costs_one_page_and_a_broken_one_stops_the_run(
    monkeypatch, tmp_path, paper, failure, costs_one_page
):
    fake_program(tmp_path / "tesseract", f"print('tesseract 5.4.0') if '--version' in sys.argv else {failure}")
    monkeypatch.setattr(pytesseract.pytesseract, "tesseract_cmd", "tesseract")  # so that it is put back
    program = TesseractProgram(str(tmp_path / "tesseract"), "pol")
    monkeypatch.setattr(flow, "load_readers", lambda _: engines.Readers(program, program))
    file = io.BytesIO()
    paper.prose().image.save(file, "PNG")
    with open_content(file, "scan.png", ReadOptions()) as document:
        if costs_one_page:
            assert "the tesseract program stopped" in document.page(1).problem
        else:
            with pytest.raises(SetupError, match="Failed loading language"):
                document.page(1)


def test_the_batched_network_reads_what_tesseract_does(need_tool, paper):
    need_tool("tesseract")
    tesseract = TesseractProgram("tesseract", "pol")
    network = read_network(engines.find_tesseract(Engine.PYTESSERACT).tessdata / "pol.traineddata")
    if network is None:
        pytest.skip("this machine's Polish data is not from tessdata_fast")
    page = np.array(paper.prose().image)
    lines = [page[top : top + 36, 148:right].copy() for top, right in ((93, 1000), (135, 1030), (177, 1030), (93, 280))]
    batched, plain = (
        [[guess.text for guess in line] for line in reader.read(lines, Deadline(60))]
        for reader in (BatchedTesseract(tesseract, network), tesseract)
    )
    assert batched == plain
    assert batched[0][:2] == ["Odbiorca", "płaci"]


@pytest.mark.parametrize("content", [b"", b"\x18\0\0\0" + bytes(400), bytes(range(256)) * 4])
def test_another_kind_of_language_file_is_left_to_tesseract(tmp_path, content):
    (tmp_path / "pol.traineddata").write_bytes(content)
    assert read_network(tmp_path / "pol.traineddata") is None


WATCH = """
import os, sys

def watch(event, arguments):
    is_network = event == "socket.connect" and not isinstance(arguments[1], (str, bytes))
    if is_network or event in ("socket.getaddrinfo", "socket.gethostbyname", "socket.sendto"):
        note = event
    elif event == "import" and arguments[0] == "onnxruntime":
        note = f"telemetry={os.environ.get('ORT_DISABLE_TELEMETRY')}"
    else:
        return
    with open(os.environ["WATCH_LOG"], "a") as log:
        print(note, file=log)

sys.addaudithook(watch)
"""


@pytest.mark.parametrize(("chosen", "seen"), [(None, "1"), ("true", "true")])
def test_workers_open_no_connection_and_load_onnx_runtime_with_telemetry_off(tmp_path, paper, chosen, seen):
    (tmp_path / "sitecustomize.py").write_text(WATCH)
    paper.prose().image.save(tmp_path / "scan.png")
    environment = os.environ | {
        "PYTHONPATH": os.pathsep.join([str(tmp_path), str(Path(extractor.__file__).parents[1])]),
        "TARYFA_CACHE": str(tmp_path / "cache"),
        "WATCH_LOG": str(tmp_path / "log"),
        "ORT_DISABLE_TELEMETRY": chosen,
    }
    command = [sys.executable, "-m", "extractor", "extract", "scan.png", "--out", "out", "--jobs", "2"]
    subprocess.run(command, cwd=tmp_path, env={key: value for key, value in environment.items() if value}, check=True)
    assert set((tmp_path / "log").read_text().split()) == {f"telemetry={seen}"}
