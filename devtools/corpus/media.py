"""One decision in any medium: text, born-digital PDF, text aligned with spaces, or a grade of scan."""

import shutil
import subprocess
from dataclasses import replace
from pathlib import Path
from random import Random

from devtools.corpus.scanner import GRADES, scan
from devtools.corpus.specimens import Specimen
from devtools.corpus.style import Rules, Style
from devtools.corpus.typeset import typeset
from extractor.errors import SetupError
from extractor.store.atomic import write_atomically

MEDIA = ("text", "digital", "layout", *GRADES)


def build(specimen: Specimen, medium: str, seed: int, folder: Path, rules: Rules | None = None) -> Path:
    """Writes NAME.txt, NAME.layout.txt or NAME.MEDIUM.pdf. One seed gives a decision one style in every medium."""
    suffix = {"text": "txt", "layout": "layout.txt"}.get(medium, f"{medium}.pdf")
    path = folder / f"{specimen.name}.{suffix}"
    write_atomically(path, _content(specimen, medium, seed, rules))
    return path


def _content(specimen: Specimen, medium: str, seed: int, rules: Rules | None) -> bytes:
    if medium == "text":
        return specimen.text.encode()
    style = Style.drawn(Random(f"style {specimen.name} {seed}"))
    company = next((str(figure.value) for figure in specimen.golden.figures if figure.item == "company"), "")
    pdf = typeset(specimen.text, replace(style, rules=rules or style.rules), running_head=company)
    if medium == "digital":
        return pdf
    if medium == "layout":
        return _aligned_text(pdf)
    return scan(pdf, GRADES[medium], Random(f"{medium} {specimen.name} {seed}"))


def _aligned_text(pdf: bytes) -> bytes:
    if not shutil.which("pdftotext"):
        raise SetupError("The medium `layout` needs pdftotext. Install it: apt-get install poppler-utils.")
    command = ["pdftotext", "-layout", "-enc", "UTF-8", "-", "-"]
    return subprocess.run(command, input=pdf, stdout=subprocess.PIPE, check=True).stdout
