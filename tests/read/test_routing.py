"""What is handed to OCR, and how. The OCR itself is replaced by a recorder."""

import random

import numpy as np
import pytest
from PIL import ExifTags, Image, ImageDraw
from reportlab.lib.utils import ImageReader

import extractor.read.scan
from extractor.model import Box
from extractor.read.page import Medium, Page, TextLine, Trust, Word
from extractor.read.picture import page_picture
from tests.read.pdf_making import A4, lines_of, make_pdf, pages_of

PROSE = "Przedsiebiorstwo ustala ceny oraz stawki oplat wedlug zasad opisanych ponizej, osobno dla kazdej grupy"
MORE = "odbiorcow, ktorym dostarcza paliwo gazowe siecia dystrybucyjna niskiego cisnienia"


@pytest.fixture
def scans(monkeypatch):
    calls = []

    def read_scan(image, *, number, dpi, options, hidden=()):
        calls.append({"image": image, "dpi": dpi, "hidden": hidden})
        words = tuple(Word(text, 100, 300, 200, 310) for text in ["read", "by", "the", "recorder"])
        return Page(number, Medium.SCAN, (TextLine(words),))

    monkeypatch.setattr(extractor.read.scan, "read_scan", read_scan)
    return calls


def sheet(size=(1240, 1754), mode="L"):
    """White, with a black block near the top left corner."""
    picture = Image.new("L", size, 255)
    ImageDraw.Draw(picture).rectangle((100, 400, 300, 500), fill=0)
    return picture.convert(mode)


def full_page(canvas):
    canvas.drawImage(ImageReader(sheet()), 0, 0, *A4)


def is_upright(image):
    return image.shape[0] > image.shape[1] and image[450, 200].max() < 30 and image[1300, 1000].min() > 225


@pytest.mark.parametrize(("size", "dpi"), [((1241, 1754), 150), ((1655, 2339), 200), ((2481, 3508), 300)])
def test_a_scan_in_a_pdf_reaches_ocr_pixel_for_pixel(tmp_path, scans, size, dpi):
    noise = np.random.default_rng(1).integers(0, 2, size[::-1], dtype=np.uint8) * 255
    Image.fromarray(noise).convert("1").save(tmp_path / "a.pdf", resolution=dpi)
    pages_of(tmp_path / "a.pdf")
    assert scans[0]["dpi"] == dpi
    assert np.array_equal(scans[0]["image"], noise)


def test_each_page_of_a_mixed_file_goes_its_own_way(tmp_path, scans):
    pages = pages_of(make_pdf(tmp_path / "a.pdf", lambda canvas: canvas.drawString(72, 700, PROSE), full_page))
    assert [page.medium for page in pages] == [Medium.DIGITAL, Medium.SCAN]


@pytest.mark.parametrize("way", ["invisible", "covered", "transparent"])
def test_another_ocr_layer_is_only_a_reading(tmp_path, scans, way):
    def draw(canvas):
        if way != "covered":
            full_page(canvas)
        canvas.setFillAlpha(0 if way == "transparent" else 1)
        canvas.drawString(72, 700, "cena 9,99", mode=3 if way == "invisible" else 0)
        if way == "covered":
            full_page(canvas)

    (page,) = pages_of(make_pdf(tmp_path / "a.pdf", draw))
    assert lines_of(page) == ["read by the recorder"]
    assert [word.text for word in scans[0]["hidden"]] == ["cena", "9,99"]
    assert scans[0]["hidden"][0].box.left == pytest.approx(72 / 595, abs=0.002)


def test_a_digital_running_head_does_not_hide_the_scan_below_it(tmp_path, scans):
    def draw(canvas):
        full_page(canvas)
        canvas.drawString(72, 810, "Biuletyn nr 7/2020")

    (page,) = pages_of(make_pdf(tmp_path / "a.pdf", draw))
    assert lines_of(page) == ["Biuletyn nr 7/2020", "read by the recorder"]
    assert scans[0]["image"][:150].min() == 255, "the head would be read twice"


def test_a_pasted_table_is_read_and_takes_its_place_in_the_text(tmp_path, scans):
    def draw(canvas):
        canvas.drawString(72, 700, "przed")
        canvas.drawImage(ImageReader(sheet((900, 600))), 100, 400, 300, 200)
        canvas.drawString(72, 300, "po")

    (page,) = pages_of(make_pdf(tmp_path / "a.pdf", draw))
    assert lines_of(page) == ["przed", "read by the recorder", "po"]


@pytest.mark.parametrize(
    ("x", "typed", "words"),
    [
        (300, "88,75", ["cena", "za", "gaz", "wynosi", "88,75"]),
        (250, "wynosi", ["cena", "za", "gaz", "wynosi"]),
        (251, "88,75", ["cena", "za", "gaz", "wynosi?", "88,75?"]),
    ],
)
def test_words_typed_over_a_scan_join_its_line(tmp_path, monkeypatch, x, typed, words):
    def read_scan(_image, *, number, **_):
        places = zip(["cena", "za", "gaz", "wynosi"], range(100, 300, 50), strict=True)
        found = (
            Word(t, x + 9, 307, x + 39, 317, Box(x / 595, 300 / 842, (x + 30) / 595, 310 / 842)) for t, x in places
        )
        return Page(number, Medium.SCAN, (TextLine(tuple(found)),))

    monkeypatch.setattr(extractor.read.scan, "read_scan", read_scan)
    (page,) = pages_of(
        make_pdf(tmp_path / "a.pdf", lambda canvas: (full_page(canvas), canvas.drawString(x, 534, typed)))
    )
    (line,) = page.blocks
    assert [word.text + "?" * (word.trust is Trust.OBSCURED) for word in line.words] == words


def test_a_logo_costs_no_ocr(tmp_path, scans):
    def draw(canvas):
        canvas.drawImage(ImageReader(sheet((400, 400))), 72, 740, 70, 70)
        canvas.drawString(72, 700, PROSE)

    (page,) = pages_of(make_pdf(tmp_path / "a.pdf", draw))
    assert (lines_of(page), scans) == ([PROSE], [])


def shuffled(text):
    letters = list("abcdefghijklmnopqrstuvwxyz")
    return text.translate(str.maketrans("".join(letters), "".join(random.Random(3).sample(letters, 26))))


def shifted(text):
    return "".join(chr(ord(character) - 29) if character.isalpha() else character for character in text)


@pytest.mark.parametrize("garble", [shuffled, shifted])
def test_fonts_that_give_the_wrong_letters_are_read_by_ocr(tmp_path, scans, garble):
    def draw(canvas):
        canvas.drawString(40, 700, garble(PROSE))
        canvas.drawString(40, 680, garble(MORE))

    (page,) = pages_of(make_pdf(tmp_path / "a.pdf", draw))
    assert (page.medium, scans[0]["dpi"], list(scans[0]["hidden"])) == (Medium.SCAN, 300, [])
    assert scans[0]["image"].min() == 0


def test_text_drawn_as_outlines_is_read_by_ocr(tmp_path, scans):
    def draw(canvas):
        for index in range(200):
            canvas.circle(72 + index % 50 * 8, 700 - index // 50 * 12, 3, stroke=0, fill=1)

    assert pages_of(make_pdf(tmp_path / "a.pdf", draw))[0].medium is Medium.SCAN


def test_each_frame_of_a_tiff_is_a_page(tmp_path, scans):
    first, second = sheet(mode="1"), sheet(mode="1").rotate(180)
    first.save(tmp_path / "a.tiff", save_all=True, append_images=[second], dpi=(150, 150), compression="group4")
    assert [page.number for page in pages_of(tmp_path / "a.tiff")] == [1, 2]
    assert [(is_upright(call["image"]), call["dpi"]) for call in scans] == [(True, 150), (False, 150)]


@pytest.mark.parametrize("kind", ["JPEG", "TIFF", "PNG"])
def test_exif_rotation_is_applied_for_ocr_and_for_the_picture(tmp_path, scans, kind):
    exif = Image.Exif()
    exif[ExifTags.Base.Orientation] = 6
    sheet().rotate(90, expand=True).save(tmp_path / "photo", kind, exif=exif)
    pages_of(tmp_path / "photo")
    assert is_upright(scans[0]["image"])
    assert is_upright(np.array(page_picture(tmp_path / "photo", 1, 150)))


@pytest.mark.parametrize("stated", [None, 1, 72, 96, 2400])
def test_an_unbelievable_resolution_gives_way_to_that_of_an_a4_sheet(tmp_path, scans, stated):
    sheet().save(tmp_path / "a.png", **({"dpi": (stated, stated)} if stated else {}))
    pages_of(tmp_path / "a.png")
    assert scans[0]["dpi"] == pytest.approx(150, abs=1)


def test_a_pdf_with_one_point_for_each_pixel_is_not_enlarged(tmp_path, scans):
    sheet().save(tmp_path / "a.pdf", resolution=72)
    pages_of(tmp_path / "a.pdf")
    assert (scans[0]["image"].shape, round(scans[0]["dpi"])) == ((1754, 1240), 150)


def test_the_oblong_pixels_of_a_fax_are_made_square(tmp_path, scans):
    sheet((1728, 1100), "1").save(tmp_path / "a.tiff", dpi=(204, 102))
    pages_of(tmp_path / "a.tiff")
    assert (scans[0]["image"].shape, scans[0]["dpi"]) == ((2200, 1728), 204)


def test_transparency_is_white_and_sixteen_bits_keep_their_grey(tmp_path, scans):
    ink = Image.merge("LA", [Image.new("L", (1240, 1754)), sheet().point(lambda grey: 255 - grey)])
    ink.save(tmp_path / "clear.png")
    Image.fromarray(np.full((1754, 1240), 128 * 257, np.uint16)).save(tmp_path / "deep.png")
    pages_of(tmp_path / "clear.png")
    pages_of(tmp_path / "deep.png")
    assert is_upright(scans[0]["image"])
    assert scans[1]["image"][0, 0] == 128


@pytest.mark.parametrize("name", ["a.png", "a.pdf"])
def test_colour_is_passed_on_only_where_there_is_some(tmp_path, scans, name):
    picture = sheet(mode="RGB")
    for _ in range(2):
        picture.save(tmp_path / name, dpi=(150, 150))
        pages_of(tmp_path / name)
        ImageDraw.Draw(picture).rectangle((600, 600, 700, 700), fill=(200, 0, 0))
    assert [call["image"].ndim for call in scans] == [2, 3]
    assert scans[1]["image"][650, 650].tolist() == pytest.approx([200, 0, 0], abs=6)


def test_a_page_that_fails_becomes_a_problem_and_the_next_is_read(tmp_path, monkeypatch):
    def read_scan(*_, **__):
        raise RuntimeError("the engine\ngave up")

    monkeypatch.setattr(extractor.read.scan, "read_scan", read_scan)
    failed, read = pages_of(make_pdf(tmp_path / "a.pdf", full_page, lambda canvas: canvas.drawString(72, 700, "cena")))
    assert (failed.problem, lines_of(read)) == ("the page could not be read (the engine gave up)", ["cena"])
