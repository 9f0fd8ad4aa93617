"""ZIP files, attachments and portfolios."""

import io
import zipfile
from pathlib import Path

import pypdfium2
import pytest
from click.testing import CliRunner
from PIL import Image
from reportlab.pdfbase import pdfdoc

import extractor
from extractor.batch.single import extract_file
from extractor.cli.main import main
from extractor.errors import InputError, LimitError
from extractor.read.options import Limits, ReadOptions
from extractor.read.picture import page_picture, source_lines
from extractor.read.text.pages import read_text
from tests.read.docx_making import docx, paragraph, zipped
from tests.read.pdf_making import make_pdf

DECISIONS = Path(__file__).parents[2] / "corpus/decisions"
DECISION = """Warszawa, dnia 11 maja 2020 r.
DRG.DRG-2.4212.11.2020.AB
DECYZJA
Na podstawie art. 47 ustawy - Prawo energetyczne, po rozpatrzeniu wniosku
Gazownia Lipowa Sp. z o.o.
z siedziba w Radomiu
zatwierdzam taryfe dla paliw gazowych, na okres 12 miesiecy.
"""
TARIFF = """{}
TARYFA DLA PALIW GAZOWYCH
1. Ceny i stawki oplat, ktore nie zawieraja podatku od towarow i uslug
Cena paliwa gazowego wynosi 10,500 gr/kWh.
"""
OWN_TARIFF = TARIFF.format("Gazownia Lipowa Sp. z o.o.")


@pytest.fixture
def read(tmp_path):
    def decisions(content, **limits):
        (tmp_path / "a").write_bytes(content)
        return extract_file(tmp_path / "a", ReadOptions(limits=Limits(**limits)), cache=False)

    return decisions


@pytest.fixture
def pdf(tmp_path):
    def make(text, **attached):
        def draw(canvas):
            for index, line in enumerate(text.splitlines()):
                canvas.drawString(72, 700 - 16 * index, line)

        document, content = pypdfium2.PdfDocument(make_pdf(tmp_path / "made.pdf", draw).read_bytes()), io.BytesIO()
        for name, data in attached.items():
            document.new_attachment(name).set_data(data)
        document.save(content)
        document.close()
        return content.getvalue()

    return make


def outline(decisions):
    return [(each.source.document, each.kind, len(each.select("rate"))) for each in decisions]


def messages(decision, check):
    return [finding.message for finding in decision.findings if finding.check == check]


def test_an_attached_tariff_is_the_annex_of_its_decision(read, pdf, tmp_path):
    (decision,) = read(pdf(DECISION, taryfa=pdf(OWN_TARIFF)))
    assert outline([decision]) == [("a", "approval", 1)]
    assert (decision.select("rate")[0].evidence.page, decision.source.pages) == (2, 2)
    assert messages(decision, "member_read") == ["taryfa is read as page 2."]
    assert page_picture(tmp_path / "a", 2, 30).tobytes() != page_picture(tmp_path / "a", 1, 30).tobytes()


def test_a_file_pinned_to_a_page_is_read(read, pdf, tmp_path):
    def pin(canvas):
        content = pdfdoc.PDFStream(pdfdoc.PDFDictionary({"Type": "/EmbeddedFile"}), pdf(OWN_TARIFF), filters=())
        file = {"F": pdfdoc.PDFString("taryfa.pdf"), "EF": pdfdoc.PDFDictionary({"F": content})}
        clip = {"Subtype": "/FileAttachment", "Rect": pdfdoc.PDFArray([0, 0, 9, 9]), "FS": pdfdoc.PDFDictionary(file)}
        canvas._addAnnotation(pdfdoc.PDFDictionary(clip))

    assert outline(read(make_pdf(tmp_path / "pinned.pdf", pin).read_bytes())) == [("a", "tariff_only", 1)]


def test_a_cover_or_a_copy_makes_no_decision_of_its_own(read, pdf):
    whole = DECISION + OWN_TARIFF
    assert outline(read(pdf("Ten plik jest pakietem PDF.", decyzja=pdf(whole)))) == [("a", "approval", 1)]
    assert outline(read(pdf(whole, kopia=pdf(whole)))) == [("a", "approval", 1)]


def test_another_companys_tariff_is_not_taken_for_the_annex(read):
    files = {"decyzja.txt": DECISION, "taryfa.txt": TARIFF.format("Gazownia Modrzew S.A.")}
    assert outline(read(zipped(files))) == [("a#1", "approval", 0), ("a#2", "tariff_only", 1)]
    files = {"decyzja.txt": DECISION + OWN_TARIFF, "taryfa.txt": TARIFF.format("")}
    assert outline(read(zipped(files))) == [("a#1", "approval", 1), ("a#2", "tariff_only", 1)]


def test_a_member_gives_the_figures_that_it_gives_alone_and_its_lines_are_shown(read, tmp_path):
    seller = DECISIONS / "seller.txt"
    inner = zipped({"10.txt": seller.read_bytes(), "9.txt": (DECISIONS / "heat.txt").read_bytes()})
    heat, gas = read(zipped({"../../in.zip": inner, "__MACOSX/._in.zip": b"\0\5", "podpis.xades": "<a/>"}))
    assert (heat.kind, heat.source.part, gas.source.part) == ("other", 1, 2)
    assert [(f.id, f.value) for f in gas.figures] == [(f.id, f.value) for f in extractor.extract(seller)[0].figures]
    place = gas.select("rate")[0].evidence
    assert place.raw in source_lines(tmp_path / "a", place.page)[place.line - 1]


def test_pages_saved_as_images_are_one_document_in_the_order_of_their_numbers(read, monkeypatch):
    def recognise(image, **_):
        text = [DECISION + OWN_TARIFF, "Stawka opłaty abonamentowej wynosi 5,00 zł/miesiąc."][image[0, 0]]
        return read_text(text.encode(), Limits())[0]

    def png(grey):
        Image.new("L", (8, 8), grey).save(content := io.BytesIO(), "PNG")
        return content.getvalue()

    monkeypatch.setattr("extractor.read.scan.read_scan", recognise)
    (decision,) = read(zipped({"s10.png": png(1), "s9.png": png(0)}))
    assert {rate.item: rate.evidence.page for rate in decision.select("rate")} == {"gas_price": 1, "subscription": 2}


def test_a_member_that_cannot_be_read_is_a_finding_unless_it_is_the_only_one(read):
    (decision,) = read(zipped({"a.txt": OWN_TARIFF, "b.pdf": b"%PDF-1.4 half"}))
    assert messages(decision, "member_unread") == ["b.pdf is a PDF that was cut short. Download or copy it again."]
    with pytest.raises(InputError, match=r"a/b\.pdf: is a PDF that was cut short"):
        read(zipped({"b.pdf": b"%PDF-1.4 half"}))
    with pytest.raises(InputError, match="holds no documents"):
        read(zipped({}))


def test_a_locked_member_and_a_name_from_a_polish_windows(read):
    content = bytearray(zipped({"za_acznik.txt": OWN_TARIFF}).replace(b"za_", "zał".encode("cp852")))
    assert messages(read(bytes(content))[0], "member_read") == ["załacznik.txt is read as page 1."]
    content[content.index(zipfile.stringCentralDir) + 8] |= 1
    with pytest.raises(InputError, match="needs a password"):
        read(bytes(content))


@pytest.mark.parametrize(
    ("content", "limits", "option"),
    [
        (zipped({"a.zip": zipped({"b.txt": OWN_TARIFF})}), {"nesting": 1}, "--max-nesting"),
        (zipped({name: zipped({"b.txt": " \n" * 300_000}) for name in "ab"}), {"file_mb": 1}, "--max-file-mb"),
        (zipped({f"{number}.txt": "" for number in range(3)}), {"pages": 2}, "--max-pages"),
        (zipped({"a.txt": "a\fb", "b.txt": "c\fd"}), {"pages": 3}, "--max-pages"),
    ],
    ids=range(4),
)
def test_the_limits_count_for_the_whole_archive(read, content, limits, option):
    with pytest.raises(LimitError, match=option):
        read(content, **limits)


def test_a_report_shows_the_lines_and_pictures_of_what_is_inside(pdf, tmp_path):
    word = docx("".join(map(paragraph, TARIFF.format("Gazownia Modrzew S.A.").splitlines())))
    (tmp_path / "a.zip").write_bytes(zipped({"1.pdf": pdf(DECISION + OWN_TARIFF), "2.docx": word}))
    taryfa = CliRunner().invoke
    taryfa(main, ["extract", str(tmp_path / "a.zip"), "--out", str(tmp_path / "out"), "--jobs", "1"])
    for part, evidence in [(1, "data:image/jpeg"), (2, "Cena paliwa gazowego wynosi <mark>10,500")]:
        taryfa(main, ["report", str(tmp_path / f"out/a#{part}.json"), "--out", str(tmp_path / f"{part}.html")])
        assert evidence in (tmp_path / f"{part}.html").read_text(encoding="utf-8")
