"""What may be called agreed, on drawn pages."""

import cv2
import numpy as np
import pytest

from extractor.model import Box
from extractor.read.page import Trust, Word

STAMP = ("URZĄD MIASTA I GMINY", "Za zgodność z oryginałem", "STARSZY REFERENT")
COLUMN = [["W-1", "12,345"], ["W-2", "11,870"], ["W-3", "10,992"], ["W-4", "10,416"], ["W-5", "10,105"]]


def agreed(words):
    return [word.text for word in words if word.trust is Trust.AGREED]


def test_what_decides_a_figure_is_read_twice_and_a_citation_once(paper, read):
    paper.prose().write(150, 300, "Warszawa, dnia 17 marca 2021 r., znak DRG.DRG-2.4212.58.2020.KSi")
    paper.write(150, 350, "Zgodnie z art. 47 ust. 5 opłata w grupie W-2 wynosi 38,20 zł za 15 m przyłącza.")
    result = read(paper.scanned())
    wanted = {"17", "2021", "DRG.DRG-2.4212.58.2020.KSi", "W-2", "38,20", "zł", "15", "m"}
    assert wanted <= set(agreed(result.words))
    assert result.word("47").trust is Trust.SINGLE


def test_the_foot_of_a_bold_one_is_no_lost_comma(paper, read):
    bold = type(paper)("DejaVuSans-Bold").prose()
    bold.write(150, 320, "Opłata ryczałtowa za przyłącze do 15 m długości", 23)
    assert "15" in agreed(read(bold.scanned()).words)


def test_a_roman_numeral_in_a_case_number_keeps_its_strokes(paper, read):
    plain = type(paper)("DejaVuSans").prose()
    plain.write(150, 320, "DRG-4212-23(11)/2016/21874/III/KWo")
    assert "DRG-4212-23(11)/2016/21874/III/KWo" in agreed(read(plain.scanned()).words)


@pytest.mark.parametrize("lift", [8, 16])
def test_raised_digits_stay_raised(paper, read, lift):
    paper.prose()
    for y, before, raised, after in ((320, "Cena to 103,31", "1", " za rok"), (400, "Moc ponad 10 m", "3", "/h gazu")):
        paper.write(paper.write(paper.write(150, y, before), y - lift, raised, 19), y, after)
    result = read(paper.scanned())
    assert [line.text for line in result.lines[3:]] == ["Cena to 103,31¹ za rok", "Moc ponad 10 m³/h gazu"]


@pytest.mark.parametrize(("whole", "fraction"), [("28", "62"), ("7", "11"), ("0", "0116")])
def test_a_number_that_lost_its_comma_is_not_agreed(paper, read, whole, fraction):
    end = paper.prose().write(150, 320, f"Za każdy dzień zwłoki płaci się {whole}")
    paper.write(paper.write(end, 320, ",", ink=255), 320, f"{fraction} złotych")
    figures = [word for word in read(paper.scanned()).words if word.text[0].isdigit()]
    assert figures
    assert agreed(figures) == []


def test_a_lost_comma_that_looks_like_thousands_does_not_fit_its_column(paper, read):
    result = read(paper.prose().table([*COLUMN, ["W-6", "10 034"]]).scanned())
    assert {word.trust for word in result.cell(5, 1).words} == {Trust.DISPUTED}
    assert agreed(result.cell(4, 1).words) == ["10,105"]


@pytest.mark.parametrize(("scale", "trust"), [(1, Trust.AGREED), (0.7, Trust.DISPUTED)])
def test_a_dot_takes_the_comma_of_its_column_and_alone_needs_a_sharp_scan(paper, read, scale, trust):
    paper.prose().table([*COLUMN, ["W-6", "10.034"]]).write(150, 800, "Odbiorca pobiera najwyżej 16.200 jednostek.")
    result = read(cv2.resize(paper.scanned(), None, fx=scale, fy=scale, interpolation=cv2.INTER_AREA))
    assert agreed(result.cell(5, 1).words) == ["10,034"]
    assert result.word("16.200").trust is trust


@pytest.mark.parametrize(("angle", "signed"), [(8, True), (-6, False), (0, True)])
def test_figures_under_a_stamp_are_reported_and_never_agreed(paper, read, angle, signed):
    result = read(paper.prose().table(COLUMN).stamp(560, 440, STAMP, angle, signed=signed).scanned())
    assert result.cell(2, 1).words
    assert agreed(result.cell(2, 1).words) == []
    assert agreed(result.cell(0, 1).words) == ["12,345"]


def test_a_figure_struck_by_a_pen_is_not_agreed(paper, read):
    paper.prose().table(COLUMN).pen.line((505, 416, 560, 466), 0, 2)
    assert agreed(read(paper.scanned()).cell(2, 1).words) == []


def test_a_stamp_on_clear_paper_leaves_no_lines(paper, read):
    assert len(read(paper.prose().stamp(900, 700, STAMP).scanned()).lines) == 3


def test_a_stamp_with_a_case_number_is_kept(paper, read):
    stamp = ("Taryfa zatwierdzona decyzją", "DRG-4212-31(7)/2012/905/III/AS")
    result = read(paper.prose().stamp(900, 700, stamp, 4, signed=False).scanned())
    assert result.word(stamp[1]).trust is Trust.AGREED


def test_a_blot_in_a_cell_is_reported(paper, read):
    paper.prose().table([*COLUMN, ["W-6", ""]]).pen.ellipse((500, 596, 560, 620), 0)
    assert {word.trust for word in read(paper.scanned()).cell(5, 1).words} == {Trust.DISPUTED}


def test_a_hidden_layer_is_kept_as_a_reading_and_decides_nothing(paper, read):
    paper.prose().table(COLUMN).write(150, 800, "Zgodnie z art. 47 ustawy stosuje się ceny netto.")
    image = paper.scanned()
    plain = read(image)
    hidden = [
        Word(text, 0, 0, 0, 0, Box(*plain.word(printed).box)) for printed, text in (("11,870", "11,370"), ("47", "47"))
    ]
    result = read(image, hidden=hidden)
    figure = result.word("11,870")
    assert figure.trust is Trust.AGREED
    assert ("text layer", "11,370") in [(reading.reader, reading.text) for reading in figure.readings]
    assert len(figure.readings) > len(plain.word("11,870").readings) + 1
    assert result.word("47").trust is Trust.SINGLE


def test_the_top_of_a_broken_digit_is_not_agreed(paper, read):
    paper.prose().table([*COLUMN, ["W-6", ""]]).write(490, 618, "7", size=16)
    assert {word.trust for word in read(paper.scanned()).cell(5, 1).words} == {Trust.DISPUTED}


def test_a_raised_mark_with_a_bracket_never_joins_its_figure(paper, read):
    paper.prose().table([["Grupa", "Stawka"], ["", ""], ["C12w", "0,3844"]])
    paper.write(paper.write(190, 394, "C11o") + 4, 384, "2)", 18)
    paper.write(paper.write(490, 394, "0,2456") + 1, 384, "1)", 18)
    paper.write(paper.write(150, 540, "1)", 18) + 8, 550, "stawka dotyczy tylko jednego oddziału")
    result = read(paper.scanned())
    assert result.rows()[1:] == [["C11o²⁾", "0,2456¹⁾"], ["C12w", "0,3844"]]
    assert result.word("0,2456¹⁾").trust is Trust.AGREED
    assert result.lines[-1].text.startswith("¹⁾ stawka")


def test_a_list_is_no_amount(paper, read):
    paper.prose().write(150, 300, "Zasady określone w punktach 22, 24 stosuje się do kwoty 22,24 zł rocznie.")
    assert "22, 24 stosuje się do kwoty 22,24 zł" in read(paper.scanned()).lines[-1].text


def test_struck_words_are_marked_and_underlined_ones_are_not(paper, read):
    paper.prose().table([["W-1", "4,71"], ["W-2", "5,96"]])
    paper.pen.line((488, 385, 552, 385), 0, 2)
    start = paper.write(150, 500, "Opłata wynosi ")
    end = paper.write(start, 500, "sto złotych za każdy odczyt")
    paper.pen.line((start, 492, end, 492), 0, 2)
    paper.pen.line((150, 504, start - 10, 504), 0, 2)
    result = read(paper.scanned())
    assert [word.struck for word in result.cell(1, 1).words] == [True]
    assert [word.text for word in result.words if not word.struck][-5:] == ["Opłata", "wynosi", "W-1", "4,71", "W-2"]


def test_the_bars_of_heavy_print_strike_nothing(paper, read):
    paper.prose().write(150, 320, "Nr 44 z dnia 4 maja dla danej grupy taryfowej", size=24)
    assert not any(word.struck for word in read(cv2.erode(paper.scanned(), np.ones((2, 3)))).words)


def test_a_section_sign_is_no_eight(paper, read):
    for y, text in ((320, "§ 11"), (420, "§ 9"), (520, "811")):
        paper.prose().write(700, y, text)
    assert [line.text for line in read(paper.scanned()).lines[3:]] == ["§ 11", "§ 9", "811"]


def test_dot_leaders_are_not_read(paper, read):
    paper.prose().write(150, 320, "przyłącze o średnicy DN 32 mm" + "." * 50 + " 196,00 zł/m")
    assert read(paper.scanned()).lines[-1].text == "przyłącze o średnicy DN 32 mm 196,00 zł/m"


def test_a_subscript_keeps_its_capitals(paper, read):
    paper.prose().table([["", "0,2240"], ["", "0,1573"], ["Ewy", "0,0448"]])
    for y, base in ((338, "E"), (394, "Lw")):
        paper.write(paper.write(190, y, base), y + 3, "WY", 18)
    assert [row[0] for row in read(paper.scanned()).rows()] == ["EWY", "LwWY", "Ewy"]
