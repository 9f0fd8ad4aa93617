"""Turning, straightening and cleaning a page, and finding its tables."""

import cv2
import numpy as np
import pypdfium2
import pytest
from PIL import Image

from extractor.read.options import Engine, Limits, ReadOptions
from extractor.read.page import Medium, Page, Trust
from extractor.read.pixels import recognise_cutting
from extractor.read.scan import flow

RATES = [
    ["Grupa", "Cena [gr/kWh]", "Opłata [zł/m-c]"],
    ["W-1.1", "17,305", "7,25"],
    ["W-3.6_GD", "16,971", "–"],
    ["W-4", "15,008", "3 477,98"],
]
FIRST_LINE = "Odbiorca płaci za pobrany gaz według cen podanych poniżej,"


@pytest.mark.parametrize("engine", [Engine.TESSEROCR, Engine.PYTESSERACT, Engine.RAPIDOCR])
def test_each_engine_reads_a_table_twice(paper, read, engine):
    if engine is Engine.TESSEROCR:
        pytest.importorskip("tesserocr")
    result = read(paper.prose().table(RATES).scanned(), engine)
    assert result.lines[0].text == FIRST_LINE
    assert result.rows() == RATES
    figure = result.word("17,305")
    assert figure.trust is Trust.AGREED
    first, second = (reading.reader for reading in figure.readings[:2])
    assert first == ("rapidocr" if engine is Engine.RAPIDOCR else "tesseract")
    assert second.startswith("rapidocr") and second != first
    assert result.word("pobrany").trust is Trust.SINGLE


@pytest.mark.parametrize("turn", [0, 90, 180, 270])
def test_a_misfed_sheet_is_turned_and_boxes_point_at_the_original(paper, read, turn):
    paper.prose().write(900, 700, "48,15")
    image = np.rot90(paper.scanned(skew=-3), turn // 90).copy()
    result = read(image)
    assert result.page.turn == turn
    assert result.lines[0].text == FIRST_LINE
    word = result.word("48,15")
    assert word.right - word.left == pytest.approx(76 * 72 / 200, abs=2)
    height, width = image.shape
    left, top, right, bottom = np.multiply(word.box, (width, height, width, height)).astype(int)
    assert (right - left) * (bottom - top) < 3500
    inside, around = image[top:bottom, left:right], image[top - 60 : bottom + 60, left - 60 : right + 60]
    assert np.count_nonzero(inside < 128) == np.count_nonzero(around < 128) > 200


@pytest.mark.parametrize("engine", [Engine.AUTO, Engine.RAPIDOCR])
def test_a_wrong_first_guess_at_the_turn_is_put_right(paper, read, monkeypatch, engine):
    monkeypatch.setattr(flow, "likely_turns", lambda page: [180, 90, 0, 270])
    result = read(paper.prose().scanned(), engine)
    assert (result.page.turn, result.lines[0].text) == (0, FIRST_LINE)


def test_merged_cells_are_spans(paper, read):
    rows = [["Grupa", "Moc", "Ilość"], ["Obszar północny i zachodni"], ["W-1", "b ≤ 110", "1"], ["W-2", None, ""]]
    result = read(paper.prose().table(rows).scanned())
    assert result.cell(1, 0).columns == 3
    assert (result.cell(2, 1).rows, result.rows()[2][1].replace(" ", "")) == (2, "b≤110")
    assert result.cell(3, 2).words == ()


def test_a_table_without_outer_borders(paper, read):
    assert read(paper.prose().table(RATES, outer=False).scanned()).rows() == RATES


def test_tables_one_above_another_stay_apart(paper, read):
    paper.prose().table(RATES).table(RATES, top=585).write(150, 565, "Ceny dla drugiego obszaru:")
    result = read(paper.scanned())
    assert [result.rows(0), result.rows(1)] == [RATES, RATES]
    assert result.page.blocks[-2].text == "Ceny dla drugiego obszaru:"


def test_broken_rules(paper, read):
    rules = np.array(type(paper)().table([[""] * 3] * 4).image) < 128
    pixels = np.array(paper.prose().table(RATES).image)
    patches = cv2.resize(np.random.default_rng(1).random((120, 165)), (1650, 1200))
    pixels[rules & (patches < 0.38)] = 255
    paper.image = Image.fromarray(pixels)
    assert read(paper.scanned()).rows() == RATES


@pytest.mark.parametrize("dithered", [False, True])
def test_grey_rows(paper, read, dithered):
    image = paper.prose().table(RATES, fill=205).scanned()
    if dithered:
        image = np.array(Image.fromarray(image).convert("1").convert("L"))
    assert read(image).rows() == RATES


def test_white_print_on_a_dark_heading(paper, read):
    paper.prose().table(RATES).pen.rectangle((150, 300, 1050, 356), 50)
    for column, text in enumerate(RATES[0]):
        paper.write(190 + 300 * column, 338, text, ink=255)
    assert read(paper.scanned()).rows() == RATES


@pytest.mark.parametrize("baseline", [24, 50])
def test_figures_hard_against_a_rule_keep_their_bars_and_commas(paper, read, baseline):
    rows = [["7,30", "77,71", "3,11"], ["7,11", "21,70", "47,25"]]
    assert read(paper.prose().table(rows, baseline=baseline).scanned()).rows() == rows


def test_a_table_ruled_only_between_rows_gives_lines_and_rules(paper, read):
    paper.prose()
    for row, texts in enumerate(RATES):
        paper.pen.line((150, 300 + 56 * row, 1050, 300 + 56 * row), 0, 2)
        for column, text in enumerate(texts):
            paper.write(190 + 300 * column, 338 + 56 * row, text)
    result = read(paper.scanned())
    assert [line.text for line in result.lines[3:]] == [" ".join(row) for row in RATES]
    assert np.diff([rule.y for rule in result.page.rules]) == pytest.approx([56 * 72 / 200] * 3, abs=0.6)
    assert result.word("17,305").left == pytest.approx(result.word("15,008").left, abs=1)


def test_a_stroke_in_line_with_another_tables_rule_is_no_rule(paper, read):
    paper.prose().table(RATES)
    for y in (750, 790, 830):
        paper.pen.line((150, y, 1050, y), 0, 2)
    for x in (150, 600, 1050):
        paper.pen.line((x, 750, x, 830), 0, 2)
    for y, texts in ((780, ("Grupa", "Stawka")), (820, ("Lw-1", "4,30"))):
        paper.write(389, y, texts[0])
        paper.write(700, y, texts[1])
    assert read(paper.scanned()).rows(1) == [["Grupa", "Stawka"], ["Lw-1", "4,30"]]


def test_dashes_in_a_sentence_are_not_a_rule(paper, read):
    paper.prose().write(150, 400, "dla gazu GZ — 5 — 39,5 MJ/m³ według normy")
    result = read(paper.scanned())
    assert result.page.rules == ()
    assert result.word("39,5").trust is Trust.AGREED


def test_a_photograph_in_perspective_on_a_dark_desk(paper, read):
    lit = (np.array(paper.prose().table(RATES).prose(700).prose(900).image) * np.linspace(0.6, 0.9, 1650)).astype("u1")
    corners = np.float32([[0, 0], [1650, 0], [1650, 1200], [0, 1200]])
    seen = cv2.getPerspectiveTransform(corners, np.float32([[110, 60], [1560, 90], [1630, 1130], [40, 1170]]))
    photograph = cv2.cvtColor(cv2.warpPerspective(lit, seen, (1650, 1200), borderValue=50), cv2.COLOR_GRAY2RGB)
    assert read(photograph).rows() == RATES


@pytest.mark.parametrize("shape", [(2339, 1654), (1, 1), (3, 4000)])
@pytest.mark.parametrize("shade", [200, 255])
def test_a_blank_page_is_empty(read, shape, shade):
    assert read(np.full(shape, shade, np.uint8), Engine.RAPIDOCR).page == Page(3, Medium.SCAN)


def test_a_page_too_dark_or_too_faint_is_reported(paper, read):
    faint = np.maximum(np.asarray(paper.prose().prose(400).prose(700).image), 235)
    assert "too faint" in read(faint).page.problem
    assert "too dark" in read(np.zeros_like(faint)).page.problem


def test_a_speckled_blank_page_is_empty(read):
    image = np.where(np.random.default_rng(0).random((1754, 1241)) < 0.002, 0, 255).astype(np.uint8)
    assert read(image).page.blocks == ()


def test_a_page_past_its_time_says_so(paper, read):
    page = read(paper.prose().scanned(), options=ReadOptions(limits=Limits(page_seconds=0))).page
    assert page.blocks == ()
    assert "--max-page-seconds" in page.problem


def test_reading_again_gives_the_same_page(paper, read):
    image = paper.prose().table(RATES).scanned()
    first = read(image).page
    read(np.rot90(image).copy())
    assert read(image).page == first


def test_a_real_scan_gives_each_figure_in_its_row(shared, read):
    with pypdfium2.PdfDocument(shared / "outside" / "water-decision-2021.scan.pdf") as document:
        result = read(np.array(document[7].render(scale=200 / 72).to_pil()))
    figures = [" ".join(row[-3:]) for index in (0, 1) for row in result.rows(index) if "," in row[-1]]
    assert figures == [
        "3,00 3,04 3,09",
        "2,59 2,59 2,59",
        "4,52 4,56 4,59",
        "5,13 5,19 5,25",
        "7,14 7,22 7,30",
        "5,46 5,51 5,56",
    ]


def test_a_page_of_noise_is_reported_and_not_read(read):
    image = cv2.resize((np.random.default_rng(0).random((110, 90)) * 255).astype(np.uint8), (900, 1100))
    page = read(image).page
    assert page.blocks == ()
    assert "no legible print" in page.problem


@pytest.mark.parametrize("text", ["88,75", "3.1.12.", "110,17 zł"])
def test_a_cutting_is_read_where_it_stands(paper, need_tool, text):
    need_tool("tesseract")
    paper.write(10, 32, text)
    words = recognise_cutting(paper.image.crop((0, 0, 160, 44)), 200, ReadOptions())
    assert " ".join(word.text for word in words) == text
    assert words[0].left == pytest.approx(10 * 72 / 200, abs=1.5)
    assert "," not in text or words[0].trust is Trust.AGREED


def test_a_figure_centred_on_two_columns_is_not_cut_at_its_comma(paper, read):
    paper.prose().table([["7,83", "11,77"], [""], ["14,35", "20,17"]])
    paper.write(412, 394, "19,88")
    assert read(paper.scanned()).rows() == [["7,83", "11,77"], ["19,88"], ["14,35", "20,17"]]


def test_a_rule_that_stops_under_a_line_of_writing_parts_only_what_is_below(paper, read):
    paper.prose().table([["Usługa", "Stawka"]])
    paper.pen.rectangle((150, 356, 750, 490), outline=0, width=2)
    paper.pen.line((450, 405, 450, 490), 0, 2)
    paper.write(170, 392, "Wznowienie dostarczania energii:")
    paper.write(170, 450, "na napięciu niskim")
    paper.write(560, 450, "119,33")
    rows = read(paper.scanned()).rows()
    assert rows[1:] == [["Wznowienie dostarczania energii:"], ["na napięciu niskim", "119,33"]]


def test_dotted_rules(paper, read):
    paper.prose().table(RATES)
    image = np.array(paper.image)
    ink = (image < 128).astype(np.uint8)
    rules = sum(cv2.morphologyEx(ink, cv2.MORPH_OPEN, np.ones(shape)) for shape in ((1, 50), (50, 1))) > 0
    down, across = np.indices(image.shape)
    image[rules & ((down + across) % 7 > 2)] = 255
    paper.image = Image.fromarray(image)
    assert read(paper.scanned()).rows() == RATES


@pytest.mark.parametrize("turn", [90, 270])
def test_a_table_on_its_side_among_level_prose(paper, read, turn):
    table = type(paper)().table(RATES, top=20).image.crop((140, 10, 1060, 30 + 56 * len(RATES)))
    paper.prose(40).prose(170).image.paste(table.rotate(turn, expand=True), (400, 275))
    result = read(paper.scanned(0.3))
    assert result.rows() == RATES
    assert len(result.lines) == 6


def test_upright_headings(paper, read):
    paper.prose().table([["G11", "0,2464"], ["G12", "0,2841"]], top=500)
    for left, text in ((150, "Grupa"), (450, "Całodobowy")):
        heading = type(paper)()
        heading.write(10, 35, text)
        paper.image.paste(heading.image.crop((0, 0, 190, 50)).rotate(90, expand=True), (left + 120, 305))
        paper.pen.rectangle((left, 300, left + 300, 500), outline=0, width=2)
    assert read(paper.scanned()).rows()[0] == ["Grupa", "Całodobowy"]


@pytest.mark.parametrize("strength", [0.2, 0.35])
def test_the_back_of_the_sheet_is_not_read(paper, read, strength):
    back = cv2.GaussianBlur(np.array(type(paper)().prose(140).prose(330).prose(700).image)[:, ::-1], (0, 0), 1)
    front = paper.prose().table(RATES).scanned()
    result = read((front * (1 - strength * (1 - back / 255))).astype(np.uint8))
    assert result.rows() == RATES
    assert len(result.lines) == 3


def test_faded_print_is_read_beside_dark_print(paper, read):
    paper.prose()
    for y in (400, 450, 500, 550):
        paper.write(150, y, "Opłata za wznowienie dostarczania paliwa gazowego wynosi 118,40 zł.", ink=150)
    assert [word.text for word in read(paper.scanned()).words].count("118,40") == 4
