"""Small PDFs for the tests of reading. Positions are ReportLab's: points from the bottom left corner."""

from reportlab.pdfgen.canvas import Canvas

from extractor.read.document import open_content
from extractor.read.options import ReadOptions
from extractor.read.page import Grid, TextLine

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


def raw_pdf(path, content, *objects, page="", resources="", box="0 0 595 842"):
    """One page from its operators, for what ReportLab cannot make. Further objects are numbered from 10.

    /F is Helvetica, and the layer /Off (object 5) is switched off.
    """
    font = "<< /Type /Font /Subtype /Type1 /BaseFont /Helvetica /Encoding /WinAnsiEncoding >>"
    numbered = {
        1: "<< /Type /Catalog /Pages 2 0 R /OCProperties << /OCGs [5 0 R] /D << /OFF [5 0 R] >> >> >>",
        2: f"<< /Type /Pages /Kids [3 0 R] /Count 1 /MediaBox [{box}] >>",
        3: f"<< /Type /Page /Parent 2 0 R /Contents 4 0 R /Resources 6 0 R {page} >>",
        4: stream(content),
        5: "<< /Type /OCG /Name (old) >>",
        6: f"<< /Font << /F {font} >> /Properties << /Off 5 0 R >> {resources} >>",
        **dict(enumerate(objects, 10)),
    }
    body = "".join(f"{number} 0 obj\n{text}\nendobj\n" for number, text in numbered.items())
    path.write_bytes(f"%PDF-1.7\n{body}trailer\n<< /Root 1 0 R >>\n%%EOF\n".encode("latin-1"))
    return path


def stream(content, entries=""):
    return f"<< {entries} /Length {len(content)} >>\nstream\n{content}\nendstream"


def form(content, box="0 0 595 842", entries=""):
    return stream(content, f"/Type /XObject /Subtype /Form /BBox [{box}] /Resources 6 0 R {entries}")


def pages_of(path, **options):
    with path.open("rb") as file, open_content(file, path, ReadOptions(**options)) as document:
        return [document.page(number) for number in range(1, document.page_count + 1)]


def lines_of(page):
    return [block.text for block in page.blocks if isinstance(block, TextLine)]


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
