"""What a born-digital page shows is what is read. In each case a reader sees 88,75 in the last cell of a table."""

import pytest
from reportlab.pdfbase.pdfmetrics import stringWidth

import extractor.read.pdf.cuttings
from extractor.errors import SetupError
from extractor.layout.document import Matrix
from extractor.layout.stream import items_of
from extractor.read.document import open_content
from extractor.read.options import ReadOptions
from extractor.read.page import Medium, Trust, Word
from tests.read.pdf_making import form, lines_of, pages_of, raw_pdf, stream


def text(words, x=310, y=666, size=10):
    return f"BT /F {size} Tf {x} {y} Td ({words}) Tj ET "


RULES = "100 660 300 20 re 100 680 300 20 re 200 660 100 40 re S "
TABLE = RULES + "".join(
    text(*each)
    for each in [("Grupa", 110, 686), ("Cena", 210, 686), ("Abonament", 310, 686), ("W-1", 110), ("1,25", 210)]
)
OLD, NEW = text("85,20"), text("88,75")
WHITEOUT = "q 1 g 305 662 60 16 re f Q "
DOT = "BI /W 1 /H 1 /BPC 8 /CS /G /F /AHx ID {}> EI"
STATES = "/ExtGState << /Clear << /ca 0 >> /Faint << /ca 0.3 >> >>"
RESOURCES = f"{STATES} /XObject << /X 10 0 R >>"


@pytest.fixture
def read(tmp_path):
    def page(content, *objects, **settings):
        settings.setdefault("resources", RESOURCES)
        return pages_of(raw_pdf(tmp_path / "a.pdf", content, *objects, **settings))[0]

    return page


def last_cell(page):
    """Its words, each with its trust unless that is exact."""
    (matrix,) = (item for item in items_of([page]) if isinstance(item, Matrix))
    assert [cell.span.text for cell in matrix.rows[1][:2]] == ["W-1", "1,25"]
    words = (token.word for token in matrix.rows[1][2].span.tokens)
    return " ".join(word.text + ("" if word.trust is Trust.EXACT else f" ({word.trust})") for word in words)


UNSEEN = {
    "white": f"q 1 g {OLD} Q {NEW}",
    "white, and drawn last": f"{NEW} q 1 g {text('85,20', 350)} Q",
    "nearly white": f"q 0.98 g {OLD} Q {NEW}",
    "transparent": f"q /Clear gs {OLD} Q {NEW}",
    "unpainted": f"q 3 Tr {OLD} Q {NEW}",
    "tiny": text("85,20", 350, size=0.4) + NEW,
    "clipped": f"q 0 0 10 10 re W n {OLD} Q {NEW}",
    "on a layer that is off": f"/OC /Off BDC {OLD} EMC {NEW}",
    "under a box": OLD + WHITEOUT + NEW,
    "under a coloured box": f"{OLD} q 1 1 0.6 rg 305 662 60 16 re f Q {NEW}",
    "under a thick line": f"{OLD} q 1 G 14 w 305 670 m 365 670 l S Q {NEW}",
    "under a picture": f"{OLD} q 60 0 0 16 305 662 cm {DOT.format('FF')} Q {NEW}",
    "under two boxes": OLD + WHITEOUT + text("86,70") + WHITEOUT + NEW,
    "the same, under a box": NEW + WHITEOUT + NEW,
    "one digit under a box": f"{text('88,78')} q 1 g 329.5 662 8 16 re f Q {text('5', 329.46)}",
    "black on black": f"345 662 40 16 re f {text('85,20', 350)} {NEW}",
    "grey on its own grey": f"q 0.6 g 301 661 98 18 re f {OLD} Q {NEW}",
}
SEEN = {
    "white on a dark band": f"301 661 98 18 re f q 1 g {NEW} Q",
    "pale": f"q 0.85 g {NEW} Q",
    "under a highlight": f"{NEW} q /Faint gs 1 1 0 rg 305 662 60 16 re f Q",
    "under a box on a layer that is off": f"{NEW} /OC /Off BDC {WHITEOUT} EMC",
    "with its foot clipped": f"q 300 667 100 20 re W n {NEW} Q",
    "underlined": f"{NEW} 310 664.5 m 335 664.5 l S",
    "struck on a layer that is off": f"{NEW} /OC /Off BDC 310 669 m 335 669 l S EMC",
    "over a painted-out border": f"300 669 m 400 669 l S q 1 g 301 661 98 18 re f Q {NEW}".replace(
        "300 669", "308 669"
    ),
    "with a ghost space": text("8 ") + text("8,75", 315.56),
    "with a space of no width": "BT /F 10 Tf 310 666 Td -2.78 Tw (88 ,75) Tj ET",
    "under a pale watermark": f"{NEW} q 0.8 g {text('KOPIA NR 2', 230, 662, 20)} Q",
    "under a watermark as small as the text": f"{NEW} q 0.7 g {text('KOPIA 2', 312, 668)} Q",
}


@pytest.mark.parametrize("way", [*UNSEEN, *SEEN])
def test_only_text_that_shows_is_read(read, monkeypatch, way):
    monkeypatch.setattr(extractor.read.pdf.cuttings, "recognise_cutting", lambda *_: [])
    assert last_cell(read(TABLE + (UNSEEN | SEEN)[way])) == "88,75"


@pytest.mark.parametrize("hidden", [form(OLD, entries="/OC 5 0 R"), form(OLD, box="0 0 20 20"), form(OLD + WHITEOUT)])
def test_text_that_a_form_hides_is_not_read(read, hidden):
    assert last_cell(read(f"{TABLE} /X Do {NEW}", hidden)) == "88,75"


def test_a_figure_that_is_partly_covered_is_not_trusted(read):
    assert last_cell(read(f"{TABLE} {NEW} 1 g 329.5 662 8 16 re f")) == "88,7 (obscured)"


def test_a_figure_printed_over_another_is_not_trusted(read):
    assert last_cell(read(TABLE + OLD + NEW)).endswith("(obscured)")


PLACE = "/Rect [305 662 365 678]"
LOOK = form("1 g 0 0 60 16 re f 0 g " + text("88,75", 5, 4), box="0 0 60 16")
ANNOTATIONS = {
    "a text box over the old figure": (OLD, f"/Subtype /FreeText {PLACE} /AP << /N 10 0 R >>"),
    "a stamp over it": (OLD, f"/Subtype /Stamp {PLACE} /AP << /N 10 0 R >>"),
    "a field": ("", f"/Subtype /Widget /FT /Tx /T (a) /V (88,75) {PLACE} /AP << /N 10 0 R >>"),
    "a field with no look": ("", f"/Subtype /Widget /FT /Tx /T (a) /V (88,75) {PLACE}"),
    "a text box with no look": ("", f"/Subtype /FreeText /Contents (88,75) {PLACE}"),
    "a hidden box": (NEW, f"/Subtype /FreeText /F 2 /Contents (85,20) {PLACE}"),
    "a box for print only": (NEW, f"/Subtype /Square /F 36 /IC [1 1 1] {PLACE}"),
    "a note": (NEW, f"/Subtype /Text /Contents (85,20) {PLACE}"),
    "a white box": (text("85,20", 350) + NEW, "/Subtype /Square /IC [1 1 1] /C [1 1 1] /Rect [345 662 385 678]"),
    "a strike": (
        text("85,20", 340) + NEW,
        "/Subtype /StrikeOut /C [1 0 0] /Rect [340 663 365 675] /QuadPoints [340 675 365 675 340 663 365 663]",
    ),
}


@pytest.mark.parametrize("kind", ANNOTATIONS)
def test_annotations_are_read_as_they_show(read, kind):
    content, annotation = ANNOTATIONS[kind]
    assert last_cell(read(TABLE + content, LOOK, page=f"/Annots [<< /Type /Annot {annotation} >>]")) == "88,75"


STRIKES = {
    "level": "310 669 m 335 669 l S",
    "a thin bar": "310 669 25 0.6 re f",
    "double": "310 668.5 m 335 668.5 l 310 670.5 m 335 670.5 l S",
    "slanted": "308 664 m 337 675 l S",
    "by hand": "308 668 m 316 672 326 667 337 671 c S",
    "across the cell": "300 669 m 400 669 l S",
}


@pytest.mark.parametrize("way", STRIKES)
def test_a_struck_figure_gives_way_to_one_in_the_margin_for_review(read, way):
    page = read(TABLE + OLD + STRIKES[way] + " " + text("88,75", 420))
    assert (last_cell(page), len(items_of([page]))) == ("88,75 (corrected)", 1)


def test_a_figure_typed_next_to_a_struck_one_is_the_text(read):
    assert last_cell(read(TABLE + OLD + STRIKES["level"] + " " + text("88,75", 335))) == "88,75"


def test_struck_words_leave_their_sentence(read):
    page = read(text("Oplata wynosi 50,00 zl netto", 72, 700) + "137 703 m 162 703 l S " + text("60,00", 137, 711))
    assert [item.text for item in items_of([page])] == ["Oplata wynosi 60,00 zl netto"]


def test_a_line_that_happens_to_cross_a_figure_deletes_nothing(read):
    page = read(text("cena 88,75", 72, 700) + "20 703 m 300 703 l S")
    assert [(word.text, word.struck, word.trust) for word in page.blocks[0].words] == [
        ("cena", False, Trust.EXACT),
        ("88,75", False, Trust.OBSCURED),
    ]


def test_a_user_unit_makes_no_difference(read):
    assert last_cell(read(f"0.1 0 0 0.1 0 0 cm {TABLE} {NEW}", page="/UserUnit 10", box="0 0 59.5 84.2")) == "88,75"


@pytest.mark.parametrize("accent_first", [False, True])
def test_accents_drawn_apart_join_their_letters(read, accent_first):
    accents = [text("\xb4", 72 + stringWidth(before, "Helvetica", 10) + 1, 700) for before in ("ilo", "ilos")]
    pieces = [text("ilosc gazu", 72, 700), *accents]
    assert lines_of(read("".join(reversed(pieces) if accent_first else pieces))) == ["ilość gazu"]


PICTURE = f"q 30 0 0 11 310 664 cm {DOT.format('00')} Q "
OUTLINES = "".join(f"{x} 666 m {x + 5} 666 {x + 5} 673 {x + 2} 673 c {x} 673 {x} 670 {x} 666 c f " for x in (310, 316))


@pytest.mark.parametrize("ink", [PICTURE, OLD + PICTURE, OUTLINES])
def test_ink_with_no_text_is_read_by_ocr_and_joins_its_cell(read, monkeypatch, ink):
    cuttings = []

    def recognise_cutting(picture, *_):
        cuttings.append(picture)
        return [Word("88,75", 9, 9, 34, 19, trust=Trust.AGREED)]

    monkeypatch.setattr(extractor.read.pdf.cuttings, "recognise_cutting", recognise_cutting)
    page = read(TABLE + ink)
    assert (page.medium, last_cell(page), len(cuttings)) == (Medium.DIGITAL, "88,75 (agreed)", 1)
    assert cuttings[0].width < 500


def test_without_ocr_the_text_is_still_read_and_the_rest_reported(read, monkeypatch):
    def recognise_cutting(*_):
        raise SetupError("No OCR engine is installed.")

    monkeypatch.setattr(extractor.read.pdf.cuttings, "recognise_cutting", recognise_cutting)
    page = read(TABLE + PICTURE)
    assert (last_cell(page), page.problem) == ("", "some words are pictures. No OCR engine is installed.")


def needs_ocr(path):
    with path.open("rb") as file, open_content(file, path, ReadOptions()) as document:
        return document.page_without_ocr(1) is None


SCAN = "595 0 0 842 0 0 cm BI /W 2 /H 2 /BPC 8 /CS /G /F /AHx ID 00FFFFFF> EI"
TILING = "/PatternType 1 /PaintType 1 /TilingType 1 /BBox [0 0 595 842] /XStep 595 /YStep 842 /Resources << >>"
HEAD = text("Biuletyn nr 7", 72, 820)
STRIPS = "".join(f"q 400 0 0 2 100 {y} cm {DOT.format('80')} Q " for y in range(300, 600, 2))
TILES = "".join(
    f"q 50 0 0 50 {x} {y} cm {DOT.format('80')} Q " for x in range(100, 400, 50) for y in range(300, 450, 50)
)


@pytest.mark.parametrize(
    ("content", "settings"),
    [
        ("/Pattern cs /P scn 0 0 595 842 re f 0 g", {"resources": "/Pattern << /P 10 0 R >>"}),
        ("", {"page": "/Annots [<< /Type /Annot /Subtype /Stamp /Rect [0 0 595 842] /AP << /N 11 0 R >> >>]"}),
        (STRIPS, {}),
        (TILES, {}),
    ],
    ids=["tiling pattern", "stamp annotation", "strips", "tiles"],
)
@pytest.mark.parametrize("head", ["", HEAD], ids=["alone", "under a running head"])
def test_a_scan_is_found_however_it_is_stored(tmp_path, content, settings, head):
    assert needs_ocr(raw_pdf(tmp_path / "a.pdf", f"{content} {head}", stream(SCAN, TILING), form(SCAN), **settings))


def test_a_grey_band_and_a_logo_in_the_head_cost_no_ocr(tmp_path):
    band, logo = "q 0.75 g 72 300 450 100 re f Q ", f"q 60 0 0 25 450 800 cm {DOT.format('00')} Q "
    assert not needs_ocr(raw_pdf(tmp_path / "a.pdf", TABLE + band + logo + HEAD))


def test_a_watermark_drawn_as_outlines_costs_no_ocr(tmp_path):
    assert not needs_ocr(raw_pdf(tmp_path / "a.pdf", f"q 0.75 g {OUTLINES} Q {TABLE}"))


@pytest.mark.parametrize(("shade", "is_print"), [("DD", False), ("20", True)])
def test_a_pale_picture_under_the_text_is_a_watermark(tmp_path, shade, is_print):
    lines = "".join(text("cena za paliwo gazowe i jego dostawe", 110, y) for y in range(320, 440, 12))
    ground = f"q 400 0 0 300 100 300 cm {DOT.format(shade)} Q "
    assert needs_ocr(raw_pdf(tmp_path / "a.pdf", ground + lines)) is is_print
