from concurrent.futures import ThreadPoolExecutor

import pypdfium2
import pytest
from reportlab.lib.pdfencrypt import StandardEncryption

from extractor.read.page import Medium
from extractor.read.pdf.fragments import Fragment, Style
from extractor.read.pdf.glyphs import is_nonsense, mend_characters
from extractor.read.picture import page_picture
from tests.read.pdf_making import lines_of, make_pdf, pages_of


@pytest.fixture
def page(tmp_path):
    return lambda draw, **settings: pages_of(make_pdf(tmp_path / "a.pdf", draw, **settings))[0]


def run(canvas, *pieces, y=700):
    """Pieces of (text, size, rise), one hard after another."""
    x = 72
    for text, size, rise in pieces:
        canvas.setFont("Helvetica", size)
        canvas.drawString(x, y + rise, text)
        x += canvas.stringWidth(text)


def test_a_line_runs_across_the_page_in_whatever_order_it_was_drawn(page):
    def draw(canvas):
        canvas.drawString(400, 700.6, "12,50")
        canvas.drawString(72, 688, "W-2")
        canvas.drawString(72, 700, "W-1")

    read = page(draw)
    assert (read.medium, lines_of(read)) == (Medium.DIGITAL, ["W-1 12,50", "W-2"])


@pytest.mark.parametrize("word_space", [-1.2, 0, 25])
def test_justified_text_keeps_its_words(page, word_space):
    assert lines_of(page(lambda c: c.drawString(72, 700, "cena za gaz 1 200", wordSpace=word_space))) == [
        "cena za gaz 1 200"
    ]


def test_a_word_set_letter_by_letter_is_one_word(page):
    assert lines_of(page(lambda c: run(c, *[(letter, 10, 0) for letter in "cena 111,11 ill"]))) == ["cena 111,11 ill"]


def test_character_spacing_that_reaches_the_next_column_parts_the_figures(page):
    assert lines_of(page(lambda c: c.drawString(72, 700, "123", charSpace=60))) == ["1 2 3"]


@pytest.mark.parametrize(
    ("pieces", "expected"),
    [
        ([("10 m", 10, 0), ("3", 6.5, 3.5), ("/h", 10, 0)], "10 m³/h"),
        ([("103,31", 10, 0), ("1", 6.5, 3.5), (" netto", 10, 0)], "103,31¹ netto"),
        ([("103,31", 10, 0), ("1", 7, 2), (" netto", 10, 0)], "103,31¹ netto"),
        ([("103,31", 10, 0), ("2", 10, 4)], "103,31²"),
        ([("103,31", 10, 0), ("2", 8, 5), (")", 8, 5)], "103,31²⁾"),
        ([("8,71 ", 10, 0), ("3)", 6, 4)], "8,71³⁾"),
        ([("1", 6.5, 3.5), ("Cena netto", 10, 0)], "¹ Cena netto"),
        ([("S", 10, 0), ("zd", 6.5, -3), (" = 2", 10, 0)], "Szd = 2"),
        ([("H", 10, 0), ("2", 6.5, -1.5), ("S", 10, 0)], "H2S"),
        ([("0", 10, 0), ("o", 6.5, 3.5), ("C", 10, 0)], "0°C"),
        ([("12", 10, 0), ("1", 6.5, -2)], "12₁"),
    ],
)
def test_raised_and_lowered_characters_stay_on_their_word(page, pieces, expected):
    def draw(canvas):
        canvas.drawString(72, 712, "wiersz nad wierszem badanym")
        canvas.drawString(72, 688, "wiersz pod wierszem badanym")
        run(canvas, *pieces)

    assert lines_of(page(draw))[1:-1] == [expected]


@pytest.mark.parametrize("stored", ["op³ata za us³ugê 10 m³", "op∏ata za us∏ug´ 10 m³"])
def test_polish_letters_kept_in_the_places_of_western_ones(stored):
    style = Style(1, "TimesPL", 10, 0, 0, painted=True)
    fragments = mend_characters([Fragment(word, 0, 1, 0, style, after_space=True) for word in stored.split()])
    assert " ".join(fragment.text for fragment in fragments) == "opłata za usługę 10 m³"


@pytest.mark.parametrize(
    ("font", "stored", "text", "nonsense"),
    [
        ("SymbolMT", "\uf0a3", "≤", False),
        ("Times", "1\x03,50", "1\ufffd,50", False),
        ("Times", "\ue031\ue032\ue02c\ue035", "\ufffd" * 4, True),
        ("*Times New Roman-4711", "12,50", "12,50", True),
    ],
)
def test_glyphs_without_a_trustworthy_character(font, stored, text, nonsense):
    fragments = mend_characters([Fragment(stored, 0, 1, 0, Style(1, font, 10, 0, 0, painted=True), after_space=True)])
    assert (fragments[0].text, is_nonsense(fragments)) == (text, nonsense)


def test_a_hyphen_at_the_end_of_a_line_is_kept(page):
    def draw(canvas):
        canvas.drawString(72, 700, "stawka abona-")
        canvas.drawString(72, 688, "mentowa")

    assert lines_of(page(draw)) == ["stawka abona-", "mentowa"]


def test_bold_faked_by_printing_the_page_twice_is_read_once(page):
    def draw(canvas):
        for shift in (0, 0.4):
            for row in range(12):
                canvas.drawString(72 + shift, 700 - 12 * row + shift / 2, f"W-{row} 11,00")

    assert lines_of(page(draw)) == [f"W-{row} 11,00" for row in range(12)]


@pytest.mark.parametrize(("angle", "size"), [(4, 10), (-12, 10), (45, 60), (0, 60), (90, 10)])
def test_stamps_and_watermarks_stay_out_of_the_lines(page, angle, size):
    def draw(canvas):
        for row in range(3):
            canvas.drawString(72, 700 - 12 * row, f"cena paliwa gazowego {row},50")
        canvas.translate(100, 676)
        canvas.rotate(angle)
        canvas.setFont("Helvetica", size)
        canvas.drawString(0, 0, "KOPIA 2024")

    read = page(draw)
    assert lines_of(read) == [f"cena paliwa gazowego {row},50" for row in range(3)]
    assert [line.text for line in read.asides] == ["KOPIA 2024"]


def test_an_owner_password_is_no_obstacle(page):
    lock = StandardEncryption("", ownerPassword="secret", canCopy=0)
    assert lines_of(page(lambda c: c.drawString(72, 700, "cena 1,25"), encrypt=lock)) == ["cena 1,25"]


@pytest.mark.parametrize("rotate", [0, 90, 180, 270])
@pytest.mark.parametrize("angle", [0, 90, 180, 270])
def test_boxes_lie_on_the_ink_of_a_cropped_and_turned_page(tmp_path, rotate, angle):
    def draw(canvas):
        canvas.drawString(5, 5, "cut")
        canvas.translate(200, 500)
        canvas.rotate(angle)
        canvas.drawString(0, 0, "123,45")

    document = pypdfium2.PdfDocument(make_pdf(tmp_path / "plain.pdf", draw))
    document[0].set_cropbox(40, 60, 500, 800)
    document[0].set_rotation(rotate)
    document.save(tmp_path / "a.pdf")
    document.close()

    (read,) = pages_of(tmp_path / "a.pdf")
    assert (lines_of(read), read.turn) == (["123,45"], (angle - rotate) % 360)
    word = read.blocks[0].words[0]
    assert word.right - word.left == pytest.approx(30.6, abs=0.5)
    picture = page_picture(tmp_path / "a.pdf", 1, 72)
    ink = picture.convert("L").point(lambda grey: 255 * (grey < 200)).getbbox()
    assert [share * side for share, side in zip(word.box, picture.size * 2, strict=True)] == pytest.approx(ink, abs=2.5)


def test_a_blank_page_is_empty_and_no_problem(page):
    read = page(lambda canvas: None)
    assert (read.blocks, read.problem) == ((), "")


def test_a_page_placed_on_another_keeps_its_sizes_and_direction(page):
    def draw(canvas):
        canvas.beginForm("inner")
        run(canvas, ("10 m", 10, 0), ("3", 6.5, 3.5), ("/h", 10, 0))
        canvas.endForm()
        canvas.translate(500, 100)
        canvas.rotate(90)
        canvas.scale(0.5, 0.5)
        canvas.doForm("inner")

    read = page(draw)
    word = read.blocks[0].words[0]
    assert (lines_of(read), read.turn, word.bottom - word.top) == (["10 m³/h"], 90, pytest.approx(5))


def test_pictures_can_be_made_in_several_threads_at_once(tmp_path):
    path = make_pdf(tmp_path / "a.pdf", lambda canvas: canvas.drawString(72, 700, "cena 1,25"))
    with ThreadPoolExecutor(8) as threads:
        pictures = set(threads.map(lambda _: page_picture(path, 1, 50).tobytes(), range(60)))
    assert pictures == {page_picture(path, 1, 50).tobytes()}
