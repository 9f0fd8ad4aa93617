import pytest

from extractor.layout.build import documents_of
from extractor.layout.document import Paragraph
from extractor.read.options import Limits
from extractor.read.text.pages import read_text
from tests.parsing.documents import decision_text


def cited(tariff):
    """The last word of each paragraph, with its clause."""
    (document,) = documents_of(read_text(decision_text(tariff).encode(), Limits()), Limits().clause_depth)
    paragraphs = [block for block in document.annex if isinstance(block, Paragraph)]
    return {block.span.text.split()[-1].strip(".,;:"): block.clause.citation for block in paragraphs}


@pytest.mark.parametrize("line", ["L.p. Wyszczególnienie", "r. o gospodarce", "t.j. ustawa"])
def test_an_abbreviation_opens_no_item(line):
    assert set(cited(f"6. Bonifikaty\n6.1. Przysługują według tabeli:\n{line} koniec.").values()) == {"", "6", "6.1"}


def test_a_list_goes_on_after_a_conjunction():
    found = cited("4.1. Opłata zależy od:\na) mocy umownej lub\nb) pobranej ilości.")
    assert (found["lub"], found["ilości"]) == ("4.1 a)", "4.1 b)")


def test_inserted_and_high_numbers():
    found = cited("2.2.2. Strefy doby.\n2.2.2a. Strefy sezonu.\n3. Rozliczenia\n3.1.59. Odbiorca wybiera.")
    assert (found["sezonu"], found["wybiera"]) == ("2.2.2a", "3.1.59")


def test_chapters_without_a_point():
    found = cited("1 Informacje wstępne\n1.1 Taryfa dotyczy źródeł do\n2 MW mocy.\n2 Zasady rozliczeń\n2.1 Są proste.")
    assert (found["mocy"], found["rozliczeń"], found["proste"]) == ("1.1", "2", "2.1")


def test_an_amendment_returns_to_its_own_numbers_after_a_quotation():
    found = cited("1. Pkt 1.2 uchyla się.\n2. Pkt 6.1 otrzymuje brzmienie:\n6.1.1. Dla miasta.\n3. Reszta zostaje.")
    assert (found["miasta"], found["zostaje"]) == ("6.1.1", "3")


def test_the_text_after_a_tables_footnotes_is_in_the_tables_clause():
    table = "Grupa\tStawka [zł/m-c]\nW-1\t4,20\nW-2\t5,20"
    assert cited(f"7.1. Stawki\n{table}\n1) dla domów,\n2) dla firm,\nStawki mogą wzrosnąć.")["wzrosnąć"] == "7.1"


def test_a_text_without_page_breaks_loses_its_heads_and_feet():
    def page_break(number):
        head = "BIULETYN BRANŻOWY URE - Paliwa gazowe Nr 49 (1863) 10 marca 2023 r."
        return f"\nTaryfa Gaz Dolina sp. z o.o. {number}\n{number + 3}\n\n{head}\n{'-' * 80}\n"

    tariff = f"1.1. Taryfa dotyczy{page_break(1)}małych odbiorców{page_break(2)}oraz dużych."
    (document,) = documents_of(read_text(decision_text(tariff).encode(), Limits()), 10)
    assert document.annex[-1].span.text == "Taryfa dotyczy małych odbiorców oraz dużych."


def test_the_addressees_are_no_clauses():
    text = decision_text("1. Definicje").replace("TARYFA DLA", "Otrzymują:\n1. Gaz Dolina S.A.\n2. a/a\nTARYFA DLA")
    (document,) = documents_of(read_text(text.encode(), Limits()), 10)
    assert [clause.lead.text for clause in document.clauses] == ["Definicje"]


def test_a_list_of_contents_without_page_numbers():
    chapters = "1. Definicje\n{}2. Grupy odbiorców\n{}3. Ceny\n"
    found = cited("Spis treści\n" + chapters.format("", "") + chapters.format("Są w ustawie.\n", "Jest jedna.\n"))
    assert (found["ustawie"], found["jedna"]) == ("1", "2")


def test_a_lettered_list_in_capitals_is_no_row_of_parts():
    found = cited("4.19. OPŁATA WYNOSI:\nA. DLA MAŁYCH ODBIORCÓW MNIEJ,\nB. POZOSTALI PŁACĄ WIĘCEJ.")
    assert (found["MNIEJ"], found["WIĘCEJ"]) == ("4.19 a)", "4.19 b)")
