import unicodedata

import pytest

from devtools.corpus.specimens import load_specimen
from extractor.errors import InputError, LimitError
from extractor.read.options import Limits
from extractor.read.text.decoding import decode_text
from extractor.read.text.markup import strip_markup
from extractor.read.text.pages import read_text
from tests.parsing.documents import extract, stated

PLAIN = str.maketrans({"–": "-", "„": '"', "”": '"', "≤": "<", "³": "3", "¹": "*"})
SAVED_AS = {
    "bom": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16 without a bom": lambda text: text.encode("utf-16-be"),
    "windows-1250": lambda text: text.translate(PLAIN).encode("cp1250"),
    "iso 8859-2": lambda text: text.translate(PLAIN).encode("iso8859-2"),
    "1250 taken for latin-1": lambda text: text.translate(PLAIN).encode("cp1250").decode("latin-1").encode(),
    "utf-8 taken for latin-1": lambda text: text.encode().decode("latin-1").encode(),
    "decomposed": lambda text: unicodedata.normalize("NFD", text),
    "crlf": lambda text: text.replace("\n", "\r\n"),
    "non-breaking spaces": lambda text: text.replace(" ", "\u00a0"),
    "thin spaces": lambda text: text.replace(" ", "\u2009"),
    "soft hyphens": lambda text: text.replace("owe", "o\u00adwe"),
    "broken words": lambda text: "\n".join(
        line if "\t" in line else line.replace("nieudziel", "nie-\nudziel").replace("twierdz", "-\ntwierdz")
        for line in text.split("\n")
    ),
    "upper case": str.upper,
    "doubled blank lines": lambda text: text.replace("\n", "\n\n"),
    "dotted dates": lambda text: text.replace("24 października 2018", "24.10.2018"),
    "iso dates": lambda text: text.replace("24 października 2018", "2018-10-24"),
}


def casefolded(decision):
    return {label.casefold(): value.casefold() for label, value in stated(decision).items()}


@pytest.mark.parametrize("name", ["seller", "transposed", "prose"])
@pytest.mark.parametrize("form", SAVED_AS)
def test_a_file_as_people_save_it_gives_the_same_figures(name, form):
    text = load_specimen(name).text
    assert casefolded(extract(SAVED_AS[form](text))) == casefolded(extract(text))


@pytest.mark.parametrize("name", ["network", "31-szamot-grupy-w-naglowku", "21-operator-obszary", "28-beskidy-zmiana"])
def test_capitals_change_no_date_unit_name_or_heading(name):
    clean, capitals = (extract(text) for text in (load_specimen(name).text, load_specimen(name).text.upper()))
    assert casefolded(capitals) == casefolded(clean)
    assert {figure.id.casefold() for figure in capitals.figures} == {figure.id.casefold() for figure in clean.figures}


def test_a_wrong_code_page_is_undone_without_harm_to_a_real_cube():
    damaged = "op³ata sta³a za us³ugê: 5 z³/m³, m³ody, 103,31¹, s¹"
    assert decode_text(damaged.encode()) == "opłata stała za usługę: 5 zł/m³, młody, 103,31¹, są"


@pytest.mark.parametrize(
    ("marked", "plain"),
    [
        (r"$300 < a \leq 1\ 200$", "300 < a ≤ 1 200"),
        ("## **Cena** [zł/m <sup>3</sup>]", "Cena [zł/m³]"),
        ("*2023.AB***PREZES", "2023.AB PREZES"),
        ("za $wiadczenie i ilo$ci", "za $wiadczenie i ilo$ci"),
        ("B = Q * 2 * C", "B = Q * 2 * C"),
        ("zamiast ,,2,96", "zamiast „2,96"),
    ],
)
def test_markup_is_removed(marked, plain):
    assert strip_markup(marked) == plain


def test_evidence_names_the_page_and_the_line_of_the_file():
    (_, page) = read_text(b"one\n\n\ftwo\nthree", Limits())
    assert [(page.number, block.words[0].line) for block in page.blocks] == [(2, 3), (2, 4)]


def test_refusals():
    with pytest.raises(InputError, match="no text"):
        read_text(b" \n", Limits())
    with pytest.raises(LimitError, match=r"line 2 .* --max-line-length"):
        read_text(b"a\n" + b"b" * 11, Limits(line_length=10))
    with pytest.raises(LimitError, match="--max-pages"):
        read_text(b"a\fb\fc", Limits(pages=2))
