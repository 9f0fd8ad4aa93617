"""What a user would run without Taryfa. Each gives its time in seconds."""

import sys
import tempfile
import time
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from benchmarks.measure import on_cores, run

_OCRMYPDF = "ocrmypdf -l pol -j 2 --deskew --rotate-pages --output-type pdf --optimize 0"
_PDFPLUMBER = """
import sys, pdfplumber
for path in sys.argv[1:]:
    with pdfplumber.open(path) as pdf:
        for page in pdf.pages:
            page.extract_text(), page.extract_tables(), page.close()
"""


def ocrmypdf(files: Sequence[Path], *options: str) -> float:
    def work(scratch: Path) -> None:
        for file in files:
            run([*_OCRMYPDF.split(), *options, file, scratch / "out.pdf"])

    return _timed(work, cores=2)


def tesseract(files: Sequence[Path]) -> float:
    def work(scratch: Path) -> None:
        for index, file in enumerate(files):
            run(["pdftoppm", "-r", "300", "-gray", file, scratch / str(index)])
        commands = [["tesseract", str(page), "stdout", "-l", "pol"] for page in sorted(scratch.iterdir())]
        with ThreadPoolExecutor(2) as threads:
            list(threads.map(lambda command: run(command, OMP_THREAD_LIMIT="1"), commands))

    return _timed(work, cores=2)


def pdfplumber(files: Sequence[Path]) -> float:
    return _timed(lambda _: run([sys.executable, "-c", _PDFPLUMBER, *files]), cores=1)


def _timed(work: Callable[[Path], None], cores: int) -> float:
    with tempfile.TemporaryDirectory() as scratch, on_cores(cores):
        began = time.perf_counter()
        work(Path(scratch))
        return time.perf_counter() - began
