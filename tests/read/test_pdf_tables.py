import pytest

from extractor.read.document import open_content
from extractor.read.options import ReadOptions
from extractor.read.page import Grid, TextLine
from tests.read.pdf_making import grids_of, lines_of, make_pdf, pages_of

#  grupa |     stawka
#        | netto | brutto
#  W-1   | 1,00  | 1,23
INNER = [(200, 640, 200, 700), (300, 640, 300, 680), (200, 680, 400, 680), (100, 660, 400, 660)]
TOP, BOTTOM = (100, 700, 400, 700), (100, 640, 400, 640)
SIDES = [(100, 640, 100, 700), (400, 640, 400, 700)]
ALL = [*INNER, TOP, BOTTOM, *SIDES]
TABLE = {
    (0, 0): ("grupa", 2, 1), (0, 1): ("stawka", 1, 2),
    (1, 1): "netto", (1, 2): "brutto",
    (2, 0): "W-1", (2, 1): "1,00", (2, 2): "1,23",
}  # fmt: skip


@pytest.fixture
def page(tmp_path):
    def read(*steps):
        return pages_of(make_pdf(tmp_path / "a.pdf", lambda canvas: [step(canvas) for step in steps]))[0]

    return read


def text(canvas):
    canvas.setFillGray(0)
    places = [(110, 677), (280, 686), (210, 666), (310, 666), (110, 646), (210, 646), (310, 646)]
    for (x, y), word in zip(places, ["grupa", "stawka", "netto", "brutto", "W-1", "1,00", "1,23"], strict=True):
        canvas.drawString(x, y, word)


def stroked(rules):
    return lambda canvas: canvas.lines(rules)


def thin_rectangles(canvas):
    canvas.setFillGray(0)
    for x0, y0, x1, y1 in ALL:
        canvas.rect(x0, y0, x1 - x0 or 0.5, y1 - y0 or 0.5, stroke=0, fill=1)


def gradients(canvas):
    for x0, y0, x1, y1 in ALL:
        canvas.saveState()
        clip = canvas.beginPath()
        clip.rect(x0, y0, x1 - x0 or 0.5, y1 - y0 or 0.5)
        canvas.clipPath(clip, stroke=0)
        canvas.linearGradient(x0, y0, x1, y1, ["black", "black"])
        canvas.restoreState()


def doubled(canvas):
    canvas.lines(ALL + [(x0 + 1.5, y0 + 1.5, x1 + 1.5, y1 + 1.5) for x0, y0, x1, y1 in ALL])


def in_a_scaled_form(canvas):
    canvas.beginForm("rules")
    canvas.lines([[side / 2 for side in rule] for rule in ALL])
    canvas.endForm()
    canvas.saveState()
    canvas.scale(2, 2)
    canvas.doForm("rules")
    canvas.restoreState()


def word_shading(canvas):
    """The cell, each line of its text, and the seam inside a merged cell, all in one grey."""
    canvas.setFillGray(0.85)
    for x, y, width, height in [(100, 660, 100, 20), (100, 680.5, 100, 20), (105, 674, 90, 12), (100, 680, 100, 0.5)]:
        canvas.rect(x, y, width, height, stroke=0, fill=1)


WAYS = {
    "stroked": [stroked(ALL)],
    "rectangles": [thin_rectangles],
    "gradients": [gradients],
    "doubled": [doubled],
    "wide-border": [stroked(ALL), lambda canvas: canvas.rect(96, 636, 308, 68), stroked([(96, 660, 404, 660)])],
    "form": [in_a_scaled_form],
    "shaded": [word_shading, thin_rectangles],
    "no-sides": [stroked([*INNER, TOP, BOTTOM])],
    "open-below": [stroked([*INNER, TOP, *SIDES])],
    "open-above": [stroked([*INNER, BOTTOM, *SIDES])],
    "no-border": [stroked(INNER)],
    "underlined": [stroked([*ALL, (210, 644, 230, 644)])],
}


@pytest.mark.parametrize("way", WAYS)
def test_cells_and_spans_whichever_way_the_rules_are_drawn(page, way):
    read = page(*WAYS[way], text)
    assert (grids_of(read), lines_of(read), read.rules) == ([TABLE], [], ())


def test_a_table_takes_its_place_among_the_lines_inside_a_page_frame(page):
    def prose(canvas):
        canvas.rect(30, 30, 535, 780)
        canvas.drawString(100, 600, "po tabeli")
        canvas.drawString(100, 720, "przed tabela")

    read = page(prose, stroked(ALL), text)
    assert [type(block) for block in read.blocks] == [TextLine, Grid, TextLine]
    assert grids_of(read) == [TABLE]


def test_a_box_and_rules_between_rows_make_no_grid(page):
    read = page(stroked([TOP, BOTTOM, *SIDES, (100, 660, 400, 660)]), text)
    assert (grids_of(read), lines_of(read)[-1]) == ([], "W-1 1,00 1,23")
    assert [(rule.left, rule.right, rule.y) for rule in read.rules] == [(100, 400, y) for y in (142, 182, 202)]


def test_two_columns_of_prose_with_a_rule_between_them_are_no_table(page):
    def draw(canvas):
        canvas.lines([(50, 790, 550, 790), (300, 60, 300, 790), (50, 60, 550, 60)])
        for y in range(100, 760, 12):
            canvas.drawString(60, y, "tekst w lewej kolumnie")
            canvas.drawString(310, y, "tekst w prawej kolumnie")

    read = page(draw)
    assert (grids_of(read), len(lines_of(read))) == ([], 55)


def test_graph_paper_is_no_table(page):
    read = page(lambda canvas: canvas.grid(range(10, 590, 6), range(10, 830, 6)), text)
    assert (grids_of(read), lines_of(read)[-1]) == ([], "W-1 1,00 1,23")


def test_a_sideways_heading_is_read_in_its_own_order(page):
    def draw(canvas):
        canvas.grid([100, 200, 250], [600, 620, 700])
        for x, y, word in [(110, 650, "grupa"), (110, 606, "W-1"), (210, 606, "1,00")]:
            canvas.drawString(x, y, word)
        canvas.rotate(90)
        canvas.drawString(625, -220, "cena za")
        canvas.drawString(625, -232, "paliwo gazowe")

    assert grids_of(page(draw))[0][0, 1] == "cena za paliwo gazowe"


def test_a_sideways_table_on_an_upright_page_keeps_its_rows(page):
    def prose_then_turn(canvas):
        canvas.drawString(72, 800, "tekst strony, ktory jest dluzszy od calej tabeli pod nim")
        canvas.translate(900, 0)
        canvas.rotate(90)

    assert grids_of(page(prose_then_turn, stroked(ALL), text)) == [TABLE]


def test_a_stamp_across_a_table_stays_out_of_its_cells(page):
    def stamp(canvas):
        canvas.translate(210, 645)
        canvas.rotate(15)
        canvas.drawString(0, 0, "ZATWIERDZONO 2024")
        canvas.rect(-5, -5, 130, 20)

    assert grids_of(page(stroked(ALL), text, stamp)) == [TABLE]


def test_real_tables_from_word_and_distiller(shared):
    def row(name, number, label):
        with (shared / "outside" / name).open("rb") as file, open_content(file, name, ReadOptions()) as document:
            grid = grids_of(document.page(number))[0]
        (index,) = (row for (row, _), content in grid.items() if content == label)
        return [content for (row, _), content in grid.items() if row == index][1:]

    assert row("electricity-tauron-2026.pdf", 3, "G12") == ["", "0,2841", "0,0558", "", "", "", "7,38", "10,86"]
    assert row("electricity-energa-2026.pdf", 41, "G12") == ["", "0,3844", "0,0827", "", "", "", "14,35", "20,17"]
