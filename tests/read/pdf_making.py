"""Small PDFs for the tests of reading. Positions are ReportLab's: points from the bottom left corner."""

from reportlab.pdfgen.canvas import Canvas

from extractor.read.document import open_content
from extractor.read.options import ReadOptions
from extractor.read.page import Grid, Line

A4 = (595, 842)


def make_pdf(path, *drawings, **settings):
    """One page for each function, which draws on a canvas set in 10-point Helvetica."""
    canvas = Canvas(str(path), **{"pagesize": A4, **settings})
    for draw in drawings:
        canvas.setFont("Helvetica", 10)
        draw(canvas)
        canvas.showPage()
    canvas.save()
    return path


def pages_of(path, **options):
    with path.open("rb") as file, open_content(file, path, ReadOptions(**options)) as document:
        return [document.page(number) for number in range(1, document.page_count + 1)]


def lines_of(page):
    return [block.text for block in page.blocks if isinstance(block, Line)]


def grids_of(page):
    """Each table as {(row, column): text}, or (text, rows, columns) for a merged cell."""
    return [
        {(cell.row, cell.column): _content(cell) for cell in block.cells}
        for block in page.blocks
        if isinstance(block, Grid)
    ]


def _content(cell):
    text = " ".join(word.text for word in cell.words)
    return text if cell.rows == cell.columns == 1 else (text, cell.rows, cell.columns)
