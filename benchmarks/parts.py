"""The parts of the benchmark. Each gives rows for the table of speed, or for the table of growth."""

import tempfile
import zipfile
from collections.abc import Iterator, Sequence
from contextlib import closing
from copy import deepcopy
from dataclasses import dataclass
from functools import cached_property
from itertools import cycle, islice
from pathlib import Path
from typing import NamedTuple

import click
import docx
import pypdfium2

from benchmarks import peers
from benchmarks.measure import Usage, taryfa

_LONG_DIGITAL = ("outside/electricity-energa-2026.pdf", "word/operator-2024.digital.pdf")
_REAL_SCANS = {
    "real heat bulletins, scanned from paper": "real/heat-*.pdf",
    "a real electricity tariff, as pictures": "real/electricity-*-pictures.pdf",
}
_REAL_DIGITAL = ("outside/electricity-*.pdf", "real/electricity-pge-*.pdf", "real/electricity-tauron-*.pdf")


class Race(NamedTuple):
    work: str
    pages: int
    peer: str
    peer_seconds: float
    seconds: float


class Growth(NamedTuple):
    work: str
    pages: int
    usage: Usage


@dataclass
class Parts:
    data: Path
    files: int
    pages: int
    folder: int

    def ocrmypdf(self) -> Iterator[Race]:
        office, grey = self._scans("office"), self._scans("grey")
        yield Race("office scans", _pages(office), "OCRmyPDF", peers.ocrmypdf(office), self._office_seconds)
        yield Race("grey scans", _pages(grey), "OCRmyPDF", peers.ocrmypdf(grey), taryfa(grey, 2).seconds)

    def tesseract(self) -> Iterator[Race]:
        office = self._scans("office")
        peer = "pdftoppm and Tesseract"
        yield Race("office scans", _pages(office), peer, peers.tesseract(office), self._office_seconds)

    def digital(self) -> Iterator[Race]:
        files = [*self._find("typeset/*.digital.pdf"), *self._find("invented/*.digital.pdf")][:12]
        work = f"{len(files)} born-digital decisions, one core"
        yield Race(work, _pages(files), "pdfplumber", peers.pdfplumber(files), taryfa(files, 1).seconds)
        for pattern in _LONG_DIGITAL:
            long = self._find(pattern)
            work = f"`{long[0].name}`, one core"
            yield Race(work, _pages(long), "pdfplumber", peers.pdfplumber(long), taryfa(long, 1).seconds)

    def real(self) -> Iterator[Race]:
        """OCRmyPDF refuses a page with a digital running head, unless it is told to read all pages afresh."""
        for name, pattern in _REAL_SCANS.items():
            files = self._find(pattern)
            yield Race(name, _pages(files), "OCRmyPDF", peers.ocrmypdf(files, "--force-ocr"), taryfa(files, 2).seconds)
        files = [file for pattern in _REAL_DIGITAL for file in self._find(pattern)]
        work = f"{len(files)} real born-digital tariffs, one core"
        yield Race(work, _pages(files), "pdfplumber", peers.pdfplumber(files), taryfa(files, 1).seconds)

    def workers(self) -> Iterator[Race]:
        office = self._scans("office")
        alone = taryfa(office, 1).seconds
        yield Race("office scans, two workers", _pages(office), "one worker", alone, self._office_seconds)

    def bulletin(self) -> Iterator[Growth]:
        """The same pages in the short bulletin and in the long one, ten times over."""
        for kind, name in (("digital", "born-digital"), ("office", "scanned")):
            with tempfile.TemporaryDirectory() as scratch:
                for repeats in (1, 10):
                    bulletin = _bind(self._find(f"typeset/*.{kind}.pdf"), self.pages // 10, repeats, Path(scratch))
                    yield Growth(f"a {name} bulletin", _pages([bulletin]), taryfa([bulletin], 2))

    def archive(self) -> Iterator[Growth]:
        models = self._find("invented/*.digital.pdf")
        for count in (self.folder // 10, self.folder):
            with tempfile.TemporaryDirectory() as scratch:
                chosen = list(islice(cycle(models), count))
                for index, model in enumerate(chosen):
                    Path(scratch, f"{index}.pdf").write_bytes(_distinct(model, index))
                yield Growth(f"a folder of {count} born-digital files", _pages(chosen), taryfa([Path(scratch)], 2))

    def packed(self) -> Iterator[Growth]:
        models = self._find("invented/*.digital.pdf")
        for count in (self.folder // 100, self.folder // 10):
            with tempfile.TemporaryDirectory() as scratch:
                chosen, packed = list(islice(cycle(models), count)), Path(scratch, "bulletins.zip")
                with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
                    for index, model in enumerate(chosen):
                        archive.writestr(f"{index}.pdf", _distinct(model, index))
                yield Growth(f"a ZIP of {count} born-digital files", _pages(chosen), taryfa([packed], 2))

    def word(self) -> Iterator[Growth]:
        """Pages are counted in the PDF that was printed from the same document."""
        (model,), printed = self._find("word/operator-2024.docx"), self._find("word/operator-2024.digital.pdf")
        for repeats in (1, 10):
            with tempfile.TemporaryDirectory() as scratch:
                document = _repeated(model, repeats, Path(scratch))
                yield Growth("a DOCX tariff", repeats * _pages(printed), taryfa([document], 2))

    @cached_property
    def _office_seconds(self) -> float:
        return taryfa(self._scans("office"), 2).seconds

    def _scans(self, grade: str) -> list[Path]:
        return self._find(f"typeset/*.{grade}.pdf")[: self.files]

    def _find(self, pattern: str) -> list[Path]:
        if files := sorted(self.data.glob(pattern)):
            return files
        raise click.ClickException(f"{self.data} holds no {pattern}. Name the folder of samples with --data.")


def _pages(files: Sequence[Path]) -> int:
    total = 0
    for file in files:
        with closing(pypdfium2.PdfDocument(file)) as document:
            total += len(document)
    return total


def _distinct(pdf: Path, index: int) -> bytes:
    """No two copies are alike, so that nothing can be reused."""
    return pdf.read_bytes() + f"% {index}\n".encode()


def _repeated(model: Path, repeats: int, folder: Path) -> Path:
    document = docx.Document(str(model))
    *content, page_setup = document.element.body
    for element in content * (repeats - 1):
        page_setup.addprevious(deepcopy(element))
    document.save(str(folder / model.name))
    return folder / model.name


def _bind(files: Sequence[Path], pages: int, repeats: int, folder: Path) -> Path:
    sources = [pypdfium2.PdfDocument(file) for file in files]
    leaves = [(source, index) for source in sources for index in range(len(source))]
    with closing(pypdfium2.PdfDocument.new()) as bulletin:
        for source, index in list(islice(cycle(leaves), pages)) * repeats:
            bulletin.import_pages(source, [index])
        bulletin.save(folder / "bulletin.pdf")
    for source in sources:
        source.close()
    return folder / "bulletin.pdf"
