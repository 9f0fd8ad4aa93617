import cv2
import numpy as np
import pytest
from PIL import Image, ImageDraw, ImageFont

from devtools.corpus.fonts import font_file
from extractor.layout.mending.pages import mended
from extractor.read.options import Engine, ReadOptions
from extractor.read.page import Grid, TextLine
from extractor.read.scan import read_scan

DPI = 200
PROSE = (
    "Odbiorca płaci za pobrany gaz według cen podanych poniżej,",
    "a za gotowość sieci według stawek dla swojej grupy taryfowej.",
    "Opłatę abonamentową nalicza się za każdy rozpoczęty miesiąc.",
)


class Paper:
    """Half an invented page to draw on. Places are in pixels at 200 dpi, and a text's place is on its baseline."""

    def __init__(self, font="DejaVuSerif"):
        self.image = Image.new("L", (1650, 1200), 255)
        self.pen = ImageDraw.Draw(self.image)
        self._font = font_file(font)

    def write(self, x, y, text, size=27, ink=0):
        """Returns where the text ends."""
        font = ImageFont.truetype(self._font, size)
        self.pen.text((x, y), text, ink, font, "ls")
        return x + font.getlength(text)

    def prose(self, y=120):
        for index, line in enumerate(PROSE):
            self.write(150, y + 42 * index, line)
        return self

    def table(self, rows, top=300, *, outer=True, fill=None, baseline=38):
        """Cells of 300 × 56. A cell of None is merged with the one above it, and a row of one cell is a band."""
        count = max(map(len, rows))
        for row, texts in enumerate(rows):
            for column, text in enumerate(texts):
                x, y, width = 150 + 300 * column, top + 56 * row, 300 * count // len(texts)
                if fill and row % 2:
                    self.pen.rectangle((x, y, x + width, y + 56), fill)
                if text is not None:
                    self.pen.line((x, y, x + width, y), 0, 2)
                    self.write(x + 40, y + baseline, text)
                if column or outer:
                    self.pen.line((x, y, x, y + 56), 0, 2)
        right, bottom = 150 + 300 * count, top + 56 * len(rows)
        self.pen.line((150, bottom, right, bottom), 0, 2)
        if outer:
            self.pen.line((right, top, right, bottom), 0, 2)
        return self

    def stamp(self, x, y, lines, angle=8, *, signed=True):
        layer = Image.new("L", (700, 400))
        pen = ImageDraw.Draw(layer)
        font = ImageFont.truetype(font_file("DejaVuSans-Bold"), 22)
        pen.multiline_text((350, 200), "\n".join(lines), 200, font, "mm", 8, "center")
        if signed:
            turns = np.linspace(0, 30, 300)
            pen.line(list(zip(260 + 6 * turns + 25 * np.cos(turns), 200 + 45 * np.sin(turns), strict=True)), 220, 2)
        self.image.paste(0, (x - 350, y - 200), layer.rotate(angle, Image.Resampling.BICUBIC))
        return self

    def scanned(self, skew=0.7):
        turned = self.image.rotate(skew, Image.Resampling.BILINEAR, fillcolor=255)
        return cv2.GaussianBlur(np.array(turned), (0, 0), 0.6)


class Result:
    def __init__(self, page):
        self.page = page
        self.lines = [block for block in page.blocks if isinstance(block, TextLine)]
        self.grids = [block for block in page.blocks if isinstance(block, Grid)]
        self.words = [word for line in self.lines for word in line.words]
        self.words += [word for grid in self.grids for cell in grid.cells for word in cell.words]

    def word(self, text):
        [found] = [word for word in self.words if word.text == text]
        return found

    def cell(self, row, column):
        [found] = [cell for cell in self.grids[0].cells if (cell.row, cell.column) == (row, column)]
        return found

    def rows(self, index=0):
        cells = self.grids[index].cells
        return [
            [" ".join(word.text for word in cell.words) for cell in cells if cell.row == row]
            for row in sorted({cell.row for cell in cells})
        ]


@pytest.fixture
def paper():
    return Paper()


@pytest.fixture
def read(need_tool):
    def read(image, engine=Engine.AUTO, *, options=None, hidden=(), dpi=DPI):
        if engine is not Engine.RAPIDOCR:
            need_tool("tesseract")
        page = read_scan(image, number=3, dpi=dpi, options=options or ReadOptions(engine), hidden=hidden)
        return Result(*mended([page]))

    return read
