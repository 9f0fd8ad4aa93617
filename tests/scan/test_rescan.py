from devtools.rescan import CellOutcome, compare_tables
from extractor.read.page import Grid, GridCell, Medium, Page, Trust, Word


def page(*rows, doubted=""):
    def cell(row, column, text):
        trust = Trust.DISPUTED if text == doubted else Trust.EXACT
        return GridCell(row, column, (Word(text, 60 * column, 20 * row, 60 * column + 40, 20 * row + 9, trust=trust),))

    cells = (cell(row, column, text) for row, texts in enumerate(rows) for column, text in enumerate(texts.split()))
    return Page(1, Medium.DIGITAL, (Grid(tuple(cells)),))


def test_each_cell_with_a_digit_is_held_against_its_original():
    original = page("A 25,03", "B 155,11", "C 0,2912", "R 9,51")
    scanned = page("A 25,03", "B 155,17", "C 0,2912", doubted="0,2912")
    assert [cell.outcome for cell in compare_tables([original], [scanned])] == [
        CellOutcome.SAME,
        CellOutcome.DIFFERENT,
        CellOutcome.FLAGGED,
        CellOutcome.LOST,
    ]
