import io
import re
from dataclasses import replace
from decimal import Decimal
from random import Random

import pypdfium2
import pytest

from devtools.corpus.fresh import with_fresh_figures
from devtools.corpus.manuscript import Span, Text, parse_manuscript
from devtools.corpus.media import build
from devtools.corpus.scanner import GRADES
from devtools.corpus.specimens import GOLDEN, load_specimen, load_specimens
from devtools.corpus.style import Rules, Style
from devtools.corpus.typeset import typeset
from extractor.model import Decision, Evidence, Figure, FigureKey, Golden, Source
from extractor.store.files import read_record
from extractor.validate.checks import run_checks

SPECIMENS = load_specimens()
each_specimen = pytest.mark.parametrize("specimen", SPECIMENS, ids=lambda specimen: specimen.name)


def spans_of(table):
    [[grid]] = parse_manuscript(table)
    return set(grid.spans)


def test_headings_merge_across_and_down():
    table = (
        "Grupa\tStawki\t\t\n\tstałe\t\tzmienne\n\t[zł]\t[gr/h]\t[gr]\nObszar taryfowy gdański\t\t\t\nW-1\t1,00\t–\t2,00"
    )
    assert spans_of(table) == {Span(0, 0, 2, 0), Span(0, 1, 0, 3), Span(1, 1, 1, 2), Span(3, 0, 3, 3)}


def test_an_empty_cell_continues_a_bound_but_not_a_rate():
    assert spans_of("Grupa\tMoc umowna\nW-1\tb ≤ 110\nW-2\t") == {Span(1, 1, 2, 1)}
    assert spans_of("Grupa\tStawka za moc umowną\tCena\nW-1\t4,00\t9,000\nW-2\t\t9,000") == set()


def test_a_table_that_runs_on_has_no_heading():
    [[grid]] = parse_manuscript("W-3\t9,000\nW-4\t8,000")
    assert grid.heading_rows == 0


def test_markdown_is_set_as_it_would_print():
    [[title, grid]] = parse_manuscript("## **Ceny**\n\n| Grupa | Cena |\n|---|---|\n| A | 3,10<sup>2)</sup> |")
    assert (title.text, grid.rows) == ("Ceny", (("Grupa", "Cena"), ("A", "3,10²⁾")))


def test_wrapped_lines_are_joined_and_three_blank_lines_break_the_page():
    line = "słowo " * 15
    assert parse_manuscript(f"{line}\nkoniec\n\n– 2 –\n\n\n\nTARYFA") == [[Text(f"{line}koniec")], [Text("TARYFA")]]


@each_specimen
def test_typesetting_keeps_every_amount(specimen):
    amounts = set(re.findall(r"\d+,\d+", specimen.text))
    for rules in Rules:
        style = replace(Style.drawn(Random(f"{specimen.name} {rules}")), rules=rules)
        with pypdfium2.PdfDocument(typeset(specimen.text, style)) as document:
            text = " ".join(page.get_textpage().get_text_bounded() for page in document)
        assert [amount for amount in amounts if amount not in text] == []


@pytest.mark.parametrize("grade", GRADES)
def test_a_scan_is_an_image_at_its_resolution_and_its_seed_decides_it(grade, tmp_path):
    specimen = replace(load_specimen("refusal"), text="DECYZJA")
    first, again, other = (build(specimen, grade, seed, tmp_path).read_bytes() for seed in (1, 1, 2))
    assert first == again != other
    with pypdfium2.PdfDocument(io.BytesIO(first)) as document:
        [image] = document[0].get_objects()
        assert min(image.get_px_size()) == pytest.approx(8.27 * GRADES[grade].dpi, abs=2)


def flags_on(golden):
    """What the cross-checks make of the golden figures themselves."""
    fields = {*FigureKey.model_fields, "value", "unit"}
    figures = [
        Figure(**entry.model_dump(include=fields), status="ok", evidence=Evidence(page=1))
        for entry in golden.figures
        if entry.verdict == "known"
    ]
    checked = run_checks(Decision(source=Source(name="a", path="a", sha256="", pages=1), figures=figures))
    return {(figure.id, figure.reasons) for figure in checked.figures if not figure.trusted}


@each_specimen
def test_fresh_figures_are_printed_and_pass_the_same_checks(specimen):
    for seed in range(5):
        fresh = with_fresh_figures(specimen, seed)
        digits = re.sub(r"(?<=\d)[ .\u00a0](?=\d{3})", "", fresh.text)
        for old, new in zip(specimen.golden.figures, fresh.golden.figures, strict=True):
            assert old == new or str(new.value).replace(".", ",") in digits
        assert flags_on(fresh.golden) <= flags_on(specimen.golden)


def test_fresh_figures_differ_by_seed_and_keep_their_vat():
    specimen = load_specimen("gross")
    texts = [with_fresh_figures(specimen, seed).text for seed in (1, 1, 2)]
    assert specimen.text != texts[0] == texts[1] != texts[2]
    row = re.search(r"^W-1\t(.*)", texts[0], re.MULTILINE)[1]
    price, gross_price, fee, gross_fee = map(Decimal, row.replace(",", ".").split())
    assert (price, fee) != (Decimal("22.894"), Decimal("7.19"))
    assert abs(price * Decimal("1.23") - gross_price) <= Decimal("0.0005")
    assert abs(fee * Decimal("1.23") - gross_fee) <= Decimal("0.005")


def test_no_two_golden_files_share_a_case_number():
    cases = [case for path in GOLDEN.glob("*.golden.json") if (case := read_record(path, Golden).case_number)]
    assert len(cases) == len(set(cases)) >= 10


def test_an_amount_that_fits_another_vat_rate_by_chance_is_not_taken_for_gross():
    specimen = load_specimen("gross")
    with_stray = replace(specimen, text=f"{specimen.text}\n\n8,77 zł")  # 7,19 with 22 % VAT
    assert with_fresh_figures(with_stray, 1).text.endswith("8,77 zł")
