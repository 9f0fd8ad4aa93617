"""What the rest of a document settles about a scanned word, on pages built word by word."""

import pytest

from extractor.layout.mending.pages import mended
from extractor.model import Reading
from extractor.read.page import Grid, GridCell, Medium, Page, TextLine, Trust, Word

AGREED, DISPUTED = Trust.AGREED, Trust.DISPUTED


def words(text, left=0, top=0):
    """`a|b` is a disputed word that Tesseract read as a and RapidOCR as b. A `+` is room for one more digit."""
    found = []
    for part in text.split():
        first, bar, second = part.rstrip("+").partition("|")
        right = left + 5 * (len(second or first) + part.count("+")) - 2.5 * sum(map(first.count, ".,"))
        readings = (Reading(reader="tesseract", text=first), Reading(reader="rapidocr", text=second or first))
        found.append(
            Word(second or first, left, top, right, top + 10, None, None, DISPUTED if bar else AGREED, readings)
        )
        left = right + 3
    return tuple(found)


def column(*texts):
    return Grid(tuple(GridCell(row, 0, words(text, top=12 * row)) for row, text in enumerate(texts)))


def last_cell(*blocks, medium=Medium.SCAN):
    (page,) = mended([Page(1, medium, blocks)])
    return [(word.text, word.trust) for word in page.blocks[-1].cells[-1].words]


@pytest.mark.parametrize(
    ("others", "read", "expected"),
    [
        (["0,471", "4,779"], "6.031|6.031", ("6,031", AGREED)),
        (["0,471", "4,779"], "6031|6.031", ("6,031", AGREED)),
        (["0,471", "4,779"], "6.081|6.031", ("6.031", DISPUTED)),
        (["0,471", "4,779"], "60.31|6.031", ("6.031", DISPUTED)),
        (["0,471", "4,779"], "6.031|6.031+", ("6.031", DISPUTED)),
        (["10,47", "14,77"], "6.031|6.031", ("6.031", DISPUTED)),
        (["1.200", "2.500"], "6.031|6.031", ("6.031", DISPUTED)),
        (["120.124,28", "34,49"], "10.010.36", ("10.010,36", AGREED)),
        (["0,471", "4,779"], "6031", ("6031", DISPUTED)),
        (["0,471", "4,779"], "6,03¹", ("6,03¹", DISPUTED)),
        (["0,471", "4,779"], "6,032¹", ("6,032¹", AGREED)),
    ],
)
def test_a_column_settles_a_comma_and_nothing_more(others, read, expected):
    assert last_cell(column(*others, read)) == [expected]


@pytest.mark.parametrize(
    ("read", "expected"),
    [
        ("Lw-6.1 PO", ("Lw-6.1_PO", AGREED)),
        ("Lw-6.1 P0¹⁾", ("Lw-6.1_PO¹⁾", AGREED)),
        ("LW-6,1_PO", ("Lw-6.1_PO", AGREED)),
        ("Lw-6.1 BÓSYY 5", ("Lw-6.1_PO", AGREED)),
        ("Lw-6.2 BÓSYY 5", ("Lw-6.2_PO", DISPUTED)),
        ("Lw-6.1", ("Lw-6.1", DISPUTED)),
        ("Lw-61_PO", ("Lw-61_PO", DISPUTED)),
        ("1w-6.1_PO|Lw-6.1_PO", ("Lw-6.1_PO", AGREED)),
        ("Lw-5.1_PO|Lw-6.1_PO", ("Lw-6.1_PO", DISPUTED)),
    ],
)
def test_a_symbol_is_held_against_its_repeats_and_siblings(read, expected):
    assert last_cell(TextLine(words("w grupie Lw-6.1_PO")), column("Lw-5.1_PO", "Lw-5.2_PO", read)) == [expected]


@pytest.mark.parametrize(("read", "meant"), [("811", "B11"), ("Bl1", "B11"), ("B12", "B12"), ("14,79", "14,79")])
def test_symbols_without_a_hyphen(read, meant):
    assert last_cell(TextLine(words("w grupie B11")), column("A23", "B21", read)) == [(meant, AGREED)]


def test_a_figure_among_figures_is_no_symbol():
    assert last_cell(TextLine(words("w grupie B11")), column("700", "750", "811")) == [("811", AGREED)]


def test_a_season_is_no_area():
    assert [text for text, _ in last_cell(column("B21", "B22", "B23 ZIMA"))] == ["B23", "ZIMA"]


def test_a_digital_page_is_left_as_it_is():
    assert last_cell(column("W-1_PO", "W-2_PO", "W-3 PO"), medium=Medium.DIGITAL) == [("W-3", AGREED), ("PO", AGREED)]


@pytest.mark.parametrize(("read", "meant"), [("tebski", "łebski"), ("Febski", "Łebski"), ("lubski", "lubski")])
def test_a_word_takes_the_strokes_that_it_has_elsewhere(read, meant):
    assert last_cell(TextLine(words("obszaru łebskiego")), column(read)) == [(meant, AGREED)]


def test_a_one_above_a_roman_two_is_roman():
    (page,) = mended([Page(1, Medium.SCAN, (column("Grupa 1", "Grupa II", "Grupa 111", "1", "2"),))])
    assert [cell.words[-1].text for cell in page.blocks[0].cells] == ["I", "II", "III", "1", "2"]


@pytest.mark.parametrize(
    ("read", "meant"),
    [
        ("dla grup Si, sz, 21, P1, P2, S2", "dla grup S-1, S-2, Z-1, P1, P2, S2"),
        ("w punktach 21, 51, 52 taryfy", "w punktach 21, 51, 52 taryfy"),
        ("w grupach $-1, P-1i P-2", "w grupach S-1, P-1 i P-2"),
        ("o mocy ponad 110. kWh/h", "o mocy ponad 110 kWh/h"),
    ],
)
def test_sentences(read, meant):
    (page,) = mended([Page(1, Medium.SCAN, (TextLine(words("grupy S-1 S-2 Z-1 P-1 P-2")), TextLine(words(read))))])
    assert page.blocks[1].text == meant
