"""Tesseract as a reader of single lines: in this process through tesserocr, or as a program through pytesseract."""

import re
import tempfile
from collections.abc import Sequence
from pathlib import Path

from PIL import Image

from extractor.errors import SetupError
from extractor.read.scan.pixels import Pixels
from extractor.read.scan.reader import Deadline, Guess

_RAW_LINE = 13  # the page segmentation mode that skips Tesseract's own layout analysis
_BAD_INSTALLATION = re.compile("language|data file|initialize", re.IGNORECASE)  # any other failure costs one page
_WORD_LEVEL = "5"


class _Tesseract:
    name = "tesseract"
    height = 36  # what its network takes, so that it scales nothing again
    margin = 0  # in a margin it sees quotes and dots


class TesseractLibrary(_Tesseract):
    def __init__(self, tessdata: Path, language: str) -> None:
        import tesserocr

        try:
            self._api = tesserocr.PyTessBaseAPI(str(tessdata), language, psm=_RAW_LINE, oem=tesserocr.OEM.LSTM_ONLY)
        except RuntimeError as error:
            raise SetupError(f"Tesseract cannot load its Polish data from {tessdata}. Install it again.") from error
        self._api.SetVariable("tessedit_do_invert", "0")

    def read(self, lines: Sequence[Pixels], deadline: Deadline) -> list[list[Guess]]:
        found = []
        for line in lines:
            deadline.check()
            height, width = line.shape
            self._api.SetImageBytes(line.tobytes(), width, height, 1, width)
            found.append([_guess(row) for row in _word_rows(self._api.GetTSVText(0))])
        return found


class TesseractProgram(_Tesseract):
    def __init__(self, program: str, language: str) -> None:
        self._program, self._language = program, language

    def read(self, lines: Sequence[Pixels], deadline: Deadline) -> list[list[Guess]]:
        found: list[list[Guess]] = [[] for _ in lines]
        for row in _word_rows(self._run(lines, deadline) if lines else ""):
            found[int(row[1]) - 1].append(_guess(row))
        return found

    def _run(self, lines: Sequence[Pixels], deadline: Deadline) -> str:
        """All lines go in as the pages of one TIFF, since starting the program costs more than reading a line."""
        import pytesseract

        pytesseract.pytesseract.tesseract_cmd = self._program
        first, *rest = (Image.fromarray(line) for line in lines)
        config = f"--psm {_RAW_LINE} --oem 1 --dpi 200 -c tessedit_do_invert=0"
        with tempfile.TemporaryDirectory(prefix="taryfa-") as folder:
            path = Path(folder, "lines.tiff")
            first.save(path, save_all=True, append_images=rest)
            try:
                return str(pytesseract.image_to_data(str(path), self._language, config, timeout=deadline.check()))
            except (pytesseract.TesseractError, pytesseract.TesseractNotFoundError) as error:
                cause = " ".join(str(error).split())
                if isinstance(error, pytesseract.TesseractError) and not _BAD_INSTALLATION.search(cause):
                    raise OSError(f"the tesseract program stopped with status {error.status}") from error
                raise SetupError(f"The tesseract program failed: {cause}. Try --engine rapidocr.") from error
            except RuntimeError as error:  # how pytesseract reports its time-out
                raise TimeoutError from error


def _word_rows(tsv: str) -> list[list[str]]:
    rows = (row.split("\t") for row in tsv.splitlines())
    return [row for row in rows if row[0] == _WORD_LEVEL and row[-1].strip()]


def _guess(row: list[str]) -> Guess:
    *_, confidence, text = row
    return Guess("".join(text.split()), float(confidence) / 100)
