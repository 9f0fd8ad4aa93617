"""Finds the OCR engines on this machine, chooses among them, and loads the chosen ones."""

import hashlib
import os
import sys
import threading
from functools import cache, lru_cache
from importlib import metadata, util
from pathlib import Path
from typing import NamedTuple

from extractor.errors import SetupError
from extractor.read.options import Engine, ReadOptions
from extractor.read.scan.installed import PROGRAM, Tesseract, ask_program, find_program
from extractor.read.scan.reader import Reader

LANGUAGE = "pol"
_LANGUAGE_FILE = f"{LANGUAGE}.traineddata"
_INSTALL_COMMANDS = {
    "darwin": "brew install tesseract tesseract-lang",
    "win32": "winget install UB-Mannheim.TesseractOCR, with Polish ticked",
}
_INSTALL = _INSTALL_COMMANDS.get(sys.platform, "sudo apt install tesseract-ocr tesseract-ocr-pol")


class Readers(NamedTuple):
    """Without Tesseract, the two are the same reader."""

    first: Reader
    second: Reader


def resolve_engine(options: ReadOptions) -> Engine:
    """The engine that will read the page. Raises SetupError if the one asked for is not usable."""
    if options.engine is Engine.AUTO:
        return next(filter(_is_usable, (Engine.TESSEROCR, Engine.PYTESSERACT)), Engine.RAPIDOCR)
    if not _is_usable(options.engine):
        raise SetupError(
            f"The engine {options.engine} is not installed, or lacks Polish. "
            f"Install Tesseract ({_INSTALL}), or use --engine auto. `taryfa doctor` shows what was found."
        )
    return options.engine


def install_hint(options: ReadOptions) -> str | None:
    if options.engine is Engine.AUTO and resolve_engine(options) is Engine.RAPIDOCR:
        return f"Scans are read by RapidOCR alone. Tesseract with Polish makes that several times faster: {_INSTALL}"
    return None


def fingerprint(options: ReadOptions) -> str:
    """Changes whenever the engines or their models do."""
    engine = resolve_engine(options)
    parts = [engine.value, _digest(recogniser_model(options.models))]
    if tesseract := find_tesseract(engine):
        parts.append(tesseract.version)
        if tesseract.tessdata and (data := tesseract.tessdata / _LANGUAGE_FILE).is_file():
            parts.append(_digest(data))
    return " ".join(parts)


def recogniser_model(folder: Path | None) -> Path:
    """The recogniser in the user's folder, or else the one that came with RapidOCR."""
    if folder is None:
        package = util.find_spec("rapidocr")
        if package is None or package.origin is None:
            raise SetupError("RapidOCR is not installed. Run: pip install rapidocr")
        folder = Path(package.origin).parent / "models"
    models = sorted(folder.glob("*.onnx"))
    recognisers = [model for model in models if "rec" in model.name.lower()] or models
    if len(recognisers) != 1:
        raise SetupError(f"{folder} holds {len(recognisers)} recogniser models. It needs one, named like *rec*.onnx.")
    return recognisers[0]


def find_tesseract(engine: Engine) -> Tesseract | None:
    if engine is Engine.RAPIDOCR:
        return None
    # One process runs on each core, and Tesseract reads this when it is loaded.
    os.environ.setdefault("OMP_THREAD_LIMIT", "1")
    prefix = os.environ.get("TESSDATA_PREFIX")
    program = ask_program(find_program(), prefix)
    if engine is Engine.PYTESSERACT:
        return program
    if not _library_loads():
        return None
    # The wheel brings its own Tesseract but no languages, so it borrows the program's.
    tessdata = program.tessdata if program else Path(prefix) if prefix else None
    languages = sorted(path.stem for path in tessdata.glob("*.traineddata")) if tessdata else []
    return Tesseract(metadata.version("tesserocr"), tessdata, tuple(languages))


def load_readers(options: ReadOptions) -> Readers:
    return _load(resolve_engine(options), recogniser_model(options.models), find_program(), threading.get_ident())


@lru_cache(maxsize=8)
def _load(engine: Engine, model: Path, program: str | None, _thread: int) -> Readers:
    """Kept for each thread, since two threads must not share one Tesseract."""
    from extractor.read.scan.prose import BatchedTesseract
    from extractor.read.scan.rapid import RapidRecogniser
    from extractor.read.scan.tesseract import TesseractLibrary, TesseractProgram
    from extractor.read.scan.traineddata import read_network

    rapid = RapidRecogniser(model)
    tesseract = find_tesseract(engine)
    if tesseract is None:
        return Readers(rapid, rapid)
    first: Reader
    if engine is Engine.TESSEROCR and tesseract.tessdata:
        first = TesseractLibrary(tesseract.tessdata, LANGUAGE)
    else:
        first = TesseractProgram(program or PROGRAM, LANGUAGE)
    network = read_network(tesseract.tessdata / _LANGUAGE_FILE) if tesseract.tessdata else None
    return Readers(BatchedTesseract(first, network) if network else first, rapid)


def _is_usable(engine: Engine) -> bool:
    tesseract = find_tesseract(engine)
    return engine is Engine.RAPIDOCR or (tesseract is not None and LANGUAGE in tesseract.languages)


@cache
def _library_loads() -> bool:
    try:
        import tesserocr  # noqa: F401
    except (ImportError, ValueError):  # some builds set signal handlers, which only the main thread may do
        return False
    return True


@cache
def _digest(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()[:16]
