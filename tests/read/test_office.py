import csv
import io
import subprocess

import pytest
from PIL import Image

import extractor
from extractor.errors import InputError, LimitError
from extractor.layout.render import render_pages
from extractor.read.document import open_content
from extractor.read.office import libreoffice
from extractor.read.options import Limits, ReadOptions
from extractor.read.picture import page_picture, source_lines
from tests.read.docx_making import cell, docx, paragraph, picture, row, run, table, zipped

RAISED = '<w:vertAlign w:val="superscript"/>'
BEGIN, SEPARATE, END = (f'<w:r><w:fldChar w:fldCharType="{mark}"/></w:r>' for mark in ("begin", "separate", "end"))
TITLE = "Taryfa dla paliw gazowych, przeznaczona dla odbiorców przyłączonych do sieci dystrybucyjnej Operatora"
WHITE = '<w:color w:val="FFFFFF"/>'


def pages(content, **limits):
    with open_content(io.BytesIO(content), "a.docx", ReadOptions(limits=Limits(**limits))) as document:
        return [document.page_without_ocr(number + 1) for number in range(document.page_count)]


def shown(*body, **parts):
    """As the parsers see it."""
    lines = render_pages(pages(docx("".join(body), **parts))).splitlines()
    return [line for line in lines if line and not line.startswith("--- page")]


@pytest.mark.parametrize(
    ("pieces", "text"),
    [
        (["8", f"<w:del>{run('5')}</w:del><w:ins>{run('8')}</w:ins>", ",75"], "88,75"),
        ([f"<w:moveFrom>{run('1,00')}</w:moveFrom><w:moveTo>{run('2,00')}</w:moveTo>"], "2,00"),
        ([run("85,20", "<w:vanish/>"), run("88,75", '<w:vanish w:val="0"/>')], "88,75"),
        ([run("85,20", '<w:rStyle w:val="Heir"/>'), "88,75"], "88,75"),
        ([run("88,75", "<w:rPrChange><w:rPr><w:vanish/></w:rPr></w:rPrChange>")], "88,75"),
        ([run("1", WHITE), "88,75 ", run("zł", WHITE + '<w:shd w:fill="000080"/>')], "88,75 zł"),
        (["0,2456", run("1)", RAISED), " zł/m", run("3", RAISED)], "0,2456¹⁾ zł/m³"),
        (["103,31 ", run("1", '<w:position w:val="8"/>')], "103,31¹"),
        (["b ", '<w:r><w:sym w:font="Symbol" w:char="F0A3"/></w:r>', " 110"], "b ≤ 110"),
        (["b ", run("³", '<w:rFonts w:ascii="Symbol"/>'), " 110"], "b ≥ 110"),
        (["W", "<w:r><w:noBreakHyphen/></w:r>", "1 3\u00a0350"], "W-1 3 350"),
        (
            [BEGIN, "REF ", BEGIN, SEPARATE, "x", END, SEPARATE, "4.1", END],
            "4.1",
        ),
        ([f"<w:sdt><w:sdtContent><w:hyperlink>{run('ure', '<w:caps/>')}</w:hyperlink></w:sdtContent></w:sdt>"], "URE"),
        ([f"<m:oMath><m:f><m:num>{run('1')}</m:num><m:den>{run('50')}</m:den></m:f></m:oMath>"], "1/50"),
        ([f"<m:oMath><m:sSup><m:e>{run('10')}</m:e><m:sup>{run('3')}</m:sup></m:sSup></m:oMath>"], "10³"),
    ],
)
def test_a_paragraph_is_read_as_word_shows_it(pieces, text):
    styles = (
        '<w:style w:styleId="Hidden"><w:basedOn w:val="Heir"/><w:rPr><w:vanish/></w:rPr></w:style>'
        '<w:style w:styleId="Heir"><w:basedOn w:val="Hidden"/></w:style>'
    )
    assert shown(paragraph(*pieces), styles=styles) == [text]


def test_struck_text_is_marked_apart_from_what_replaces_it():
    (page,) = pages(docx(paragraph(run("85,20", "<w:strike/>"), "88,75")))
    assert [(word.text, word.struck) for word in page.blocks[0].words] == [("85,20", True), ("88,75", False)]
    assert shown(paragraph(run("85,20", "<w:strike/>"), "88,75")) == ["88,75"]


def level(depth, form, text, more=""):
    settings = f'<w:start w:val="1"/><w:numFmt w:val="{form}"/><w:lvlText w:val="{text}"/>{more}'
    return f'<w:lvl w:ilvl="{depth}">{settings}</w:lvl>'


def test_clauses_are_numbered_as_word_counts_them():
    levels = level(0, "upperRoman", "%1.") + level(1, "decimal", "%1.%2.", "<w:isLgl/>")
    levels += level(2, "lowerLetter", "%3)")
    restart = '<w:lvlOverride w:ilvl="0"><w:startOverride w:val="9"/></w:lvlOverride>'
    numbering = f'<w:abstractNum w:abstractNumId="7">{levels}</w:abstractNum>' + "".join(
        f'<w:num w:numId="{number}"><w:abstractNumId w:val="7"/>{more}</w:num>'
        for number, more in [(1, ""), (2, restart)]
    )
    styles = '<w:style w:styleId="H"><w:pPr><w:numPr><w:numId w:val="1"/></w:numPr></w:pPr></w:style>'

    def item(depth, used=1, more="", text="x"):
        numbered = f'<w:numPr><w:ilvl w:val="{depth}"/><w:numId w:val="{used}"/></w:numPr>'
        return paragraph(text, properties=f'<w:pStyle w:val="H"/>{numbered}{more}')

    by_style = paragraph("x", properties='<w:pStyle w:val="H"/>')
    deleted = item(1, more="<w:rPr><w:del/></w:rPr>", text="")
    body = [by_style, item(1), item(2), item(2), deleted, item(1), item(2), item(0, used=0), item(0), item(1)]
    lines = shown(*body, item(0, used=2), item(0, used=2), numbering=numbering, styles=styles)
    assert [line.removesuffix(" x") for line in lines] == "I. 1.1. a) b) 1.2. a) x II. 2.1. IX. X.".split()  # noqa: SIM905


def test_merged_cells_deleted_rows_and_slivers_of_columns():
    two = '<w:gridSpan w:val="2"/>'
    content = table(
        row(cell("Grupa", '<w:vMerge w:val="restart"/>'), cell("Cena", '<w:gridSpan w:val="3"/>')),
        row(cell("unseen", "<w:vMerge/>"), cell("netto", two), "brutto"),
        row("W-0", cell("9,99", two), "9,99", properties="<w:del/>"),
        row("W-1", "1,00", cell("1,23", two)),
        widths=(2000, 2000, 15, 2000),
    )
    ((grid,),) = (page.blocks for page in pages(docx(content)))
    assert [(each.words[0].text, each.row, each.column, each.rows, each.columns) for each in grid.cells] == [
        ("Grupa", 0, 0, 2, 1),
        ("Cena", 0, 1, 1, 2),
        ("netto", 1, 1, 1, 1),
        ("brutto", 1, 2, 1, 1),
        ("W-1", 2, 0, 1, 1),
        ("1,00", 2, 1, 1, 1),
        ("1,23", 2, 2, 1, 1),
    ]


def test_lines_stacked_in_one_row_become_rows():
    stacked = row(paragraph("W-1") + paragraph("W-2"), paragraph("1,00") + paragraph("2,00"))
    assert shown(table(row("Grupa", "Cena"), stacked)) == ["Grupa\tCena", "W-1\t1,00", "W-2\t2,00"]


def test_a_table_in_a_frame_and_a_table_made_with_tabs():
    inner = table(row("Grupa", "Cena"), row("W-1", "1,00"))
    assert shown(table(row(paragraph("Ceny:") + inner, ""))) == ["Ceny:", "Grupa\tCena", "W-1\t1,00"]
    stop, tab = '<w:tabs><w:tab w:val="right" w:pos="5000"/></w:tabs>', "<w:r><w:tab/></w:r>"
    rows = [("Grupa taryfowa", "Cena"), ("W-1", "1,00"), ("W-2.12T", "12,00")]
    assert shown(*(paragraph(a, tab, b, properties=stop) for a, b in rows)) == ["\t".join(each) for each in rows]


def test_a_table_typed_with_spaces_in_a_typewriter_face():
    lines = ["Składnik opłaty      A1       A2", "Cena gazu         52,40    51,85", "Abonament                   5,60"]
    body = (paragraph(run(line, '<w:rFonts w:ascii="Courier New"/>')) for line in lines)
    assert shown(*body) == ["Składnik opłaty\tA1\tA2", "Cena gazu\t52,40\t51,85", "Abonament\t\t5,60"]


def test_a_footnote_follows_the_table_that_cites_it():
    cited = paragraph("0,2456", '<w:r><w:footnoteReference w:id="5"/></w:r>')
    note = paragraph("<w:r><w:footnoteRef/></w:r>", " W nocy.", '<w:r><w:footnoteReference w:id="6"/></w:r>')
    lines = shown(
        table(row("Grupa", "Cena"), row("G12", cited)),
        paragraph("Dalej."),
        footnotes=f'<w:footnote w:id="5">{note}</w:footnote>',
    )
    assert lines[1:] == ["G12\t0,2456¹", "¹ W nocy.²", "Dalej."]


def test_a_text_box_is_read_once_and_a_header_only_where_it_is_shown():
    box = f"<w:txbxContent>{paragraph('W ramce')}</w:txbxContent>"
    forms = f"<mc:Choice><w:drawing>{box}</w:drawing></mc:Choice><mc:Fallback><w:pict>{box}</w:pict></mc:Fallback>"
    body = paragraph("Tekst", f"<w:r><mc:AlternateContent>{forms}</mc:AlternateContent></w:r>")
    section = (
        '<w:sectPr><w:headerReference w:type="default" r:id="header"/>'
        '<w:footerReference w:type="first" r:id="footer"/></w:sectPr>'
    )
    assert shown(body, section, header=paragraph("Biuletyn"), footer=paragraph("x")) == ["Biuletyn", "Tekst", "W ramce"]


def test_pages_end_where_word_ended_them():
    turn, hard = "<w:r><w:lastRenderedPageBreak/></w:r>", '<w:r><w:br w:type="page"/></w:r>'
    body = paragraph("raz", hard) + paragraph(turn, "dwa") + paragraph(turn, "trzy")
    assert [page.blocks[0].text for page in pages(docx(body))] == ["raz", "dwa", "trzy"]


def test_a_large_picture_is_a_page_to_scan_and_its_cropped_part_is_not_shown(tmp_path):
    image, content = Image.new("L", (1200, 1200), 255), io.BytesIO()
    image.paste(0, (0, 0, 1200, 590))
    image.save(content, "PNG", dpi=(300, 300))
    body = paragraph("przed", picture(40)) + paragraph(picture(400, 't="50000"')) + paragraph("po")
    (path := tmp_path / "a.docx").write_bytes(docx(body, content.getvalue()))
    assert [page is None for page in pages(path.read_bytes())] == [False, True, False]
    assert (source_lines(path, 3), source_lines(path, 2)) == (["przed", "po"], None)
    assert page_picture(path, 2, 100).convert("L").getextrema() == (255, 255)


def test_what_cannot_be_read_is_reported(tmp_path):
    sheet = '<w:r><w:object><o:OLEObject ProgID="Excel.Sheet.12"/></w:object></w:r>'
    prices = table(row("Grupa", "Cena gazu [gr/kWh]"), row("W-1", paragraph(picture(30))), row("W-2", "10,500"))
    body = paragraph(TITLE, sheet) + prices + paragraph(picture(400))
    (tmp_path / "a.docx").write_bytes(docx(body, image=b"\x01\0\0\0 a metafile"))
    (decision,) = extractor.extract(tmp_path / "a.docx", engine="rapidocr")
    first, second = (finding.message for finding in decision.findings if finding.check == "page_unread")
    assert "an embedded object (Excel.Sheet.12) and a picture in a table's cell" in first
    assert "such as EMF" in second
    assert [rate.group for rate in decision.select("rate") if rate.trusted] == ["W-2"]


def test_evidence_names_the_line_that_shows_the_figure(tmp_path):
    prices = table(row("Grupa", "Cena gazu [gr/kWh]"), row("W-1", "10,500"), row("W-2", "10,400"))
    (tmp_path / "a.docx").write_bytes(docx(paragraph(TITLE) + paragraph("") + prices))
    place = extractor.extract(tmp_path / "a.docx")[0].select("rate")[1].evidence
    assert source_lines(tmp_path / "a.docx", place.page)[place.line - 1] == "W-2\t10,400"


@pytest.mark.parametrize(
    ("content", "error", "cause"),
    [
        (docx("<w:p>"), InputError, "is a damaged Word file"),
        (docx("<w:sdt>" * 3000 + "</w:sdt>" * 3000), InputError, "is a damaged Word file"),
        (docx(table(row(cell("a", '<w:gridSpan w:val="999999999"/>')))), InputError, "is a damaged Word file"),
        (docx(paragraph("a"))[:-30], InputError, "cut short"),
        (docx(paragraph("")), InputError, "holds no text"),
        (docx(" " * 300_000), LimitError, "--max-file-mb"),
        (
            zipped({"[Content_Types].xml": "", "word/a": "", "_rels/.rels": "<!DOCTYPE a []><a/>"}),
            InputError,
            "damaged",
        ),
    ],
    ids=range(7),
)
def test_a_bad_file_gets_its_cause(content, error, cause):
    with pytest.raises(error, match=cause):
        pages(content, file_mb=1)


@pytest.mark.parametrize("name", ["coke-gas-2013", "seller-2018", "steelworks-2003"])
def test_word_files_give_the_rates_of_their_keys(shared, name):
    (decision,) = extractor.extract(shared / "word" / f"{name}.docx")
    with (shared / "word" / f"{name}.key.csv").open(encoding="utf-8") as key:
        rates = {(r["item"], r["group"], r["value"]) for r in csv.DictReader(key) if r["section"] == "rate"}
    assert {(rate.item, rate.group, str(rate.value)) for rate in decision.select("rate") if rate.trusted} == rates


@pytest.mark.parametrize("suffix", ["doc", "rtf", "odt"])
def test_older_formats_go_through_libreoffice(tmp_path, suffix):
    program = libreoffice.find_libreoffice() or pytest.skip("LibreOffice is not installed")
    rows = "<tr><td>Grupa</td><td>Cena gazu [gr/kWh]</td></tr><tr><td>W-1</td><td>10,500</td></tr>"
    (tmp_path / "a.html").write_text(f"<html><body><p>{TITLE}</p><table>{rows}</table></body></html>")
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    convert = [program, profile, "--headless", "--infilter=HTML (StarWriter)", "--convert-to", suffix, "a.html"]
    subprocess.run(convert, cwd=tmp_path, check=True, capture_output=True)
    (rate,) = extractor.extract(tmp_path / f"a.{suffix}")[0].select("rate")
    assert (rate.group, str(rate.value), rate.status) == ("W-1", "10.500", "ok")


def test_without_libreoffice_the_message_says_what_to_do(monkeypatch):
    monkeypatch.setattr(libreoffice, "find_libreoffice", lambda: None)
    with pytest.raises(InputError, match=r"needs LibreOffice\. Install that, or save the file as DOCX"):
        pages(rb"{\rtf1 Taryfa}")


def test_libreoffice_is_found_where_windows_installs_it(tmp_path, monkeypatch):
    program = tmp_path / "LibreOffice/program/soffice"
    program.parent.mkdir(parents=True)
    program.touch(0o755)
    monkeypatch.setenv("PATH", "")
    monkeypatch.setenv("ProgramFiles", str(tmp_path))
    assert libreoffice.find_libreoffice() == str(program)
