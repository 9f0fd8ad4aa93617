"""`taryfa doctor`: which OCR engines and languages are installed, and whether the chosen ones load."""

from importlib import metadata

import click

from extractor.cli.options.reading import reading_options
from extractor.cli.views.terminal import say, say_table
from extractor.read.options import Engine, ReadOptions
from extractor.read.scan import engines


@click.command("doctor")
@reading_options
def command(options: ReadOptions) -> None:
    """Say which OCR engines and languages are installed, and which will read scans."""
    model = engines.recogniser_model(options.models)
    rows = [_tesseract_row(engine) for engine in (Engine.TESSEROCR, Engine.PYTESSERACT)]
    rows.append([Engine.RAPIDOCR, "ready", metadata.version("rapidocr"), model.name])
    say_table(["engine", "state", "version", "languages or model"], rows)
    engine = engines.resolve_engine(options)
    engines.load_readers(options)
    say()
    if engine is Engine.RAPIDOCR:
        say(engines.install_hint(options) or "Scans are read by RapidOCR, and each figure twice.")
    else:
        say(f"Scans are read by Tesseract through {engine}, and each figure again by RapidOCR.")


def _tesseract_row(engine: Engine) -> list[str]:
    found = engines.find_tesseract(engine)
    if found is None:
        return [engine, "not found", "", ""]
    state = "ready" if engines.LANGUAGE in found.languages else "lacks Polish"
    return [engine, state, found.version, " ".join(found.languages)]
