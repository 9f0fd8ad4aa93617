"""Tables as Word users make them, from the PDF to the rows that the parsers get."""

import pytest

from extractor.layout.stream import items_of
from extractor.layout.tables.cut_rows import mend_cut_row
from tests.read.pdf_making import make_pdf, pages_of

HEADING = ["Nazwa", "Cena", "Abonament"]
WALLS = [60, 220, 320, 420]


def table(*rows, top=760):
    """`|` ends a line of a cell, and `~` before a line lowers it by half a line. `^1)` is raised."""

    def draw(canvas):
        floors = [top]
        for row in rows:
            floors.append(floors[-1] - 12 * max(cell.count("|") + 1 for cell in row) - 6)
            for wall, cell in zip(WALLS, row, strict=False):
                for index, line in enumerate(cell.split("|")):
                    write(canvas, wall + 4, floors[-2] - 12 * (index + 1) - 6 * ("~" in line), line.lstrip("~"))
        canvas.grid(WALLS, floors)

    return draw


def write(canvas, x, y, line):
    text, _, mark = line.partition("^")
    canvas.drawString(x, y, text)
    canvas.setFontSize(6)
    canvas.drawString(x + canvas.stringWidth(text, "Helvetica", 10), y + 3.5, mark)
    canvas.setFontSize(10)


def shown(rows):
    return [[cell.span.text + "?" * cell.doubtful for cell in row] for row in rows]


@pytest.fixture
def body(tmp_path):
    def read(*rows):
        (matrix,) = items_of(pages_of(make_pdf(tmp_path / "a.pdf", table(HEADING, *rows))))
        return shown(matrix.rows[1:])

    return read


STACKS = {
    "a group on each line": (
        ["W-1|z licznikiem|W-2", "1,00||2,00", "5,00||x"],
        [["W-1 z licznikiem", "1,00", "5,00"], ["W-2", "2,00", "x"]],
    ),
    "a list with gaps": (
        ["Stawka zmienna:|- calodobowa|- dzienna|- nocna", "|0,10||", "||0,20|0,05"],
        [["Stawka zmienna:", "", ""], ["- calodobowa", "0,10", ""], ["- dzienna", "", "0,20"], ["- nocna", "", "0,05"]],
    ),
    "wrapped items": (
        [
            "Oplata za odczyt licznika przez|Operatora|a) za pierwszy odczyt w danym|roku|b) za kolejny",
            "|||9,00|4,00",
            "",
        ],
        [
            ["Oplata za odczyt licznika przez Operatora", "", ""],
            ["a) za pierwszy odczyt w danym roku", "9,00", ""],
            ["b) za kolejny", "4,00", ""],
        ],
    ),
    "figures spaced otherwise than their labels": (
        ["Oplata:|a) pierwsza|b) druga|c) trzecia", "1,00|2,00|3,00", ""],
        [["Oplata:", "", ""], ["a) pierwsza", "1,00", ""], ["b) druga", "2,00", ""], ["c) trzecia", "3,00", ""]],
    ),
    "one figure for both": (
        ["dzienna|nocna", "0,20|0,05", "~7,00"],
        [["dzienna", "0,20", "7,00"], ["nocna", "0,05", "7,00"]],
    ),
    "one figure for all, or for the middle one": (
        ["W-1|W-2|W-3", "1,00|2,00|3,00", "|7,00|"],
        [["W-1", "1,00", "7,00?"], ["W-2", "2,00", "7,00?"], ["W-3", "3,00", "7,00?"]],
    ),
    "two figures told apart by footnotes": (
        ["- dzienna|- nocna|", "0,40|0,08|", "0,30|0,30^1)|0,04^2)"],
        [["- dzienna", "0,40", "0,30"], ["- nocna", "0,08", "0,30¹⁾ 0,04²⁾"]],
    ),
    "a unit on each line": (
        ["Stawka stala|Stawka zmienna", "zl/m-c|gr/kWh", "5,00|2,10"],
        [["Stawka stala", "zl/m-c", "5,00"], ["Stawka zmienna", "gr/kWh", "2,10"]],
    ),
    "two units for one label": (
        ["Cena za moc", "zl/MW/rok|zl/MW/m-c", "120,00|10,00"],
        [["Cena za moc", "zl/MW/rok", "120,00"], ["Cena za moc", "zl/MW/m-c", "10,00"]],
    ),
    "small letters that fill their lines": (
        ["w szczycie przedpoludniowym|w szczycie popoludniowym doby|poza szczytem", "0,40|0,50|0,08", ""],
        [
            ["w szczycie przedpoludniowym", "0,40", ""],
            ["w szczycie popoludniowym doby", "0,50", ""],
            ["poza szczytem", "0,08", ""],
        ],
    ),
    "a group that is described": (
        ["Grupa W-5|Grupa W-6 z licznikiem", "1,00|2,00", ""],
        [["Grupa W-5", "1,00", ""], ["Grupa W-6 z licznikiem", "2,00", ""]],
    ),
    "two groups that share a net and a gross figure": (
        ["W-1|W-2", "netto|brutto", "5,00|6,15"],
        [["W-1 W-2", "netto", "5,00"], ["W-1 W-2", "brutto", "6,15"]],
    ),
    "sizes": (["25|32", "150,00|170,00", ""], [["25", "150,00", ""], ["32", "170,00", ""]]),
    "a figure between two labels": (
        ["W-1|W-2|W-3", "1,00|2,00|3,00", "~7,00||9,00"],
        [["W-1", "1,00", "7,00?"], ["W-2", "2,00", ""], ["W-3", "3,00", "9,00?"]],
    ),
}


@pytest.mark.parametrize("kind", STACKS)
def test_stacked_lines_become_rows(body, kind):
    stacked, rows = STACKS[kind]
    assert body(stacked) == rows


@pytest.mark.parametrize(
    "label",
    [
        "W-1|",
        "W-1|z licznikiem",
        "W-1|(brutto)",
        "Grupa|W-1",
        "W-1|W-2",
        "W-1, W-2,|W-3",
        "Cena za paliwo gazowe oraz jego|dostarczanie",
        "Stawka miesiecznej Oplaty|Abonamentowej",
        "za kazdy dodatkowy odczyt stanu|gazomierza",
    ],
)
def test_a_wrapped_label_does_not_part_net_from_gross(body, label):
    assert [row[1:] for row in body([label, "1,00|1,23", "5,00|6,15"])] == [["1,00 1,23", "5,00 6,15"]]


@pytest.mark.parametrize("wrapped", ["powyzej 110|do 2200", "2 150,00 +|41,00 x (b-10)", "27,35|zl/m-c"])
def test_a_wrapped_figure_is_one(body, wrapped):
    assert body(["W-2|W-3", wrapped, ""]) == [["W-2 W-3", wrapped.replace("|", " "), ""]]


def test_an_upright_rule_that_stops_short_still_parts_columns(tmp_path):
    def draw(canvas):
        table(HEADING)(canvas)
        canvas.lines([(60, 700, 420, 700), (320, 700, 320, 728), *((x, 700, x, 742) for x in (60, 220, 420))])
        lines = [("Stawka:", "", ""), ("- dzienna", "1,00", "2,00"), ("- nocna", "", "3,00")]
        for y, line in zip((731, 718, 705), lines, strict=True):
            for wall, text in zip(WALLS, line, strict=False):
                canvas.drawString(wall + 4, y, text)

    (matrix,) = items_of(pages_of(make_pdf(tmp_path / "a.pdf", draw)))
    assert shown(matrix.rows[1:]) == [["Stawka:", "", ""], ["- dzienna", "1,00", "2,00"], ["- nocna", "", "3,00"]]


LAST = ["Stawka zmienna", "3,00", "4,00"]
CUTS = {
    "its label": (["Stawka oplaty", "1,00", "2,00"], [["abonamentowej", "", ""], LAST]),
    "under the heading again": (["Stawka oplaty", "1,00", "2,00"], [HEADING, ["abonamentowej", "", ""], LAST]),
    "before its figures": (["Stawka oplaty", "", ""], [["abonamentowej", "1,00", "2,00"], LAST]),
    "the last row": (["Stawka oplaty", "1,00", "2,00"], [["abonamentowej", "", ""]]),
}


def rows_over_pages(path, last_row, next_rows):
    pages = pages_of(make_pdf(path, table(HEADING, ["Cena", "8,00", "9,00"], last_row, top=140), table(*next_rows)))
    first, second = items_of(pages)
    mend_cut_row(first, second)
    return shown(first.rows[2:] + second.rows)


@pytest.mark.parametrize("cut", CUTS)
def test_a_row_cut_by_the_page_is_made_whole(tmp_path, cut):
    last_row, next_rows = CUTS[cut]
    whole = ["Stawka oplaty abonamentowej", "1,00", "2,00"]
    assert rows_over_pages(tmp_path / "a.pdf", last_row, next_rows) == [whole] + [LAST] * (LAST in next_rows)


def test_a_new_row_on_the_next_page_stays_one(tmp_path):
    rows = [["za odczyt", "1,00", "2,00"], ["za plombe", "3,00", "4,00"]]
    assert rows_over_pages(tmp_path / "a.pdf", rows[0], rows[1:]) == rows


def test_a_table_keeps_its_columns_on_a_page_where_all_its_cells_are_merged(tmp_path):
    def rest(canvas):
        canvas.grid([60, 220, 420], [740, 760])
        canvas.drawString(64, 746, "Stawka")
        canvas.drawString(310, 746, "3,00")

    _, second = items_of(pages_of(make_pdf(tmp_path / "a.pdf", table(HEADING, LAST, top=140), rest)))
    assert shown(second.rows) == [["Stawka", "3,00", "3,00"]]


def test_level_rules_alone_keep_wrapped_labels_with_their_figures(tmp_path):
    def draw(canvas):
        canvas.lines([(60, y, 420, y) for y in (760, 742, 712, 682)])
        for y, label in [
            (748, "Usluga"),
            (730, "Odczyt licznika"),
            (718, "na zlecenie"),
            (700, "Zalozenie"),
            (688, "plomby"),
        ]:
            canvas.drawString(64, y, label)
        for y, figure in [(748, "Oplata"), (724, "20,67 zl"), (694, "35,00 zl")]:
            canvas.drawString(350, y, figure)

    (matrix,) = items_of(pages_of(make_pdf(tmp_path / "a.pdf", draw)))
    assert shown(matrix.rows[1:]) == [["Odczyt licznika na zlecenie", "20,67 zl"], ["Zalozenie plomby", "35,00 zl"]]


def test_a_real_tariff_with_stacked_rows_and_pictured_clause_numbers(shared):
    title, matrix, _ = items_of(pages_of(shared / "real" / "electricity-pge-excerpt.pdf")[3:])
    assert title.text.startswith("7.2. ")
    assert [row[3:] for row in shown(matrix.rows[6:13])] == [
        ["73,76", "64,46", "", "", ""],
        ["", "", "85,12", "", ""],
        ["", "", "44,67", "", ""],
        ["", "", "", "66,11", "66,11"],
        ["", "", "", "124,38", "160,78"],
        ["", "", "", "22,98", "22,98"],
        ["", "", "", "", "16,85"],
    ]
