"""The parts of the benchmark. Each gives rows for the table of speed, or for the table of growth."""

import tempfile
from collections.abc import Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass
from functools import cached_property
from itertools import cycle, islice
from pathlib import Path
from typing import NamedTuple

import click
import pypdfium2

from benchmarks import peers
from benchmarks.measure import Usage, taryfa


class Race(NamedTuple):
    work: str
    pages: int
    peer: str
    peer_seconds: float
    seconds: float
    goal: float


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
        yield Race("office scans", _pages(office), "OCRmyPDF", peers.ocrmypdf(office), self._office_seconds, 2)
        yield Race("grey scans", _pages(grey), "OCRmyPDF", peers.ocrmypdf(grey), taryfa(grey, 2).seconds, 2)

    def tesseract(self) -> Iterator[Race]:
        office = self._scans("office")
        peer = "pdftoppm and Tesseract"
        yield Race("office scans", _pages(office), peer, peers.tesseract(office), self._office_seconds, 1.2)

    def digital(self) -> Iterator[Race]:
        files = [*self._find("typeset/*.digital.pdf"), *self._find("invented/*.digital.pdf")][:12]
        work = f"{len(files)} born-digital decisions, one core"
        yield Race(work, _pages(files), "pdfplumber", peers.pdfplumber(files), taryfa(files, 1).seconds, 3)

    def workers(self) -> Iterator[Race]:
        office = self._scans("office")
        alone = taryfa(office, 1).seconds
        yield Race("office scans, two workers", _pages(office), "one worker", alone, self._office_seconds, 1.8)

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
                for index, model in enumerate(chosen):  # no two alike, so that nothing can be reused
                    Path(scratch, f"{index}.pdf").write_bytes(model.read_bytes() + f"% {index}\n".encode())
                yield Growth(f"a folder of {count} born-digital files", _pages(chosen), taryfa([Path(scratch)], 2))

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
