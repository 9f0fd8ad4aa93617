from decimal import Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from extractor.model import Finding
from extractor.sections.merging import merged
from extractor.sections.sweep.numbers import KNOWLEDGE
from tests.parsing.documents import decision_text, extract

RATES = (
    "4. Ceny\nGrupa\tCena gazu [gr/kWh]\tAbonament [zł/m-c]\nW-1\t20,100\t4,20\nW-2\t19,900\t6,40\nW-3\t19,800\t8,10\n"
)
AMENDS = "zatwierdzam zmianę taryfy dla gazu, stanowiącą załącznik do decyzji."


def reported(tariff, check="unclaimed_amount", **frame):
    """For each such finding, the numbers that it holds."""
    findings = extract(decision_text(tariff, **frame)).findings
    return [[place.raw for place in finding.evidence] for finding in findings if finding.check == check]


@pytest.mark.parametrize("name", KNOWLEDGE["harmless"])
def test_a_harmless_number_is_not_reported(name):
    text = f"{RATES}\n5. Inne\n5.1. Mowa tu: {KNOWLEDGE['harmless'][name]['example']}"
    assert extract(decision_text(text)).findings == ()


@pytest.mark.parametrize("name", KNOWLEDGE["not_charged"])
def test_money_that_is_not_charged_is_only_noted(name):
    text = f"{RATES}\n5. Inne\n5.1. Mowa tu: {KNOWLEDGE['not_charged'][name]['example']}"
    assert [finding.severity for finding in extract(decision_text(text)).findings] == ["note"]


@pytest.mark.parametrize(
    ("words", "number"),
    [
        ("Kaucja to 5 tys. zł.", "5"),
        ("Kaucja to 2024 zł.", "2024"),
        ("Kaucja z pkt 4, 12,50 zł, jest zwrotna.", "12,50"),
        ("Kaucja to 45,- PLN.", "45"),
        ("Kaucja ................ 45", "45"),
        ("Kaucja to sto złotych.", "sto złotych"),
        ("Kaucja to 1O3,31 zł.", "1O3,31"),
        ("Do grup tych nie zalicza się zakładów, które mają ponad 7 700 m3 zbiorników.", "7 700"),
        ("Zawartość argonu nie może przekroczyć 35 g/m3.", "35"),
    ],
)
def test_an_amount_a_bound_or_a_limit_goes_to_review(words, number):
    assert reported(f"{RATES}\n5. Inne\n5.1. {words}") == [[number]]


def test_another_number_is_noted():
    assert reported(f"{RATES}\n5. Inne\n5.1. Zaliczka to 30% należności.", "unclaimed_number") == [["30"]]


def test_an_unclaimed_table_is_one_finding_with_each_amount():
    table = "5. Inne\nRodzaj\tMały [zł]\tDuży [zł]\nszafka\t120\t1 450,00\nkłódka\t15\t22,50"
    assert reported(f"{RATES}\n{table}") == [["120", "1 450,00", "15", "22,50"]]


def test_an_amount_in_a_line_taken_for_a_running_foot():
    pages = "".join(f"5.{n}. Sprzedawca wydaje wezwania.\nWezwanie kosztuje 12 zł, strona {n}\n\f" for n in (1, 2, 3))
    assert any("12" in numbers for numbers in reported(f"{RATES}\n5. Inne\n{pages}5.4. Koniec."))


@pytest.mark.parametrize(("cell", "rows"), [("", [["W-2 19,900"]]), ("–", [])])
def test_an_empty_cell_in_an_amendment(cell, rows):
    assert reported(RATES.replace("6,40", cell), "empty_cell", ruling=AMENDS) == rows


def test_one_cause_gives_one_finding():
    table = "4. Ceny\nCena gazu [gr/kWh]\tAbonament [zł/m-c]\n20,100\t4,20\n"
    (finding,) = [f for f in extract(decision_text(table)).findings if f.check == "rate_without_group"]
    assert (len(finding.figures), [place.raw for place in finding.evidence]) == (2, ["20,100", "4,20"])


WORDS = "opłata za usługę wynosi kwota pkt art. nr poz. dnia do od roku grupy W-2 bonifikata cena – : ( ..... 14 dni"
LINES = f"""{RATES}
5. Bonifikaty
5.1. Za niedotrzymanie standardów obsługi przysługują bonifikaty:
a) za odmowę udzielenia informacji o taryfie – 126,92 zł,
b) za inne uchybienia według umowy.
6. Opłaty dodatkowe
6.1. Sprzedawca wykonuje czynności na zlecenie.""".splitlines()


@settings(derandomize=True, database=None, deadline=None, max_examples=120)
@given(
    grosze=st.integers(100, 9_999_999).filter(lambda grosze: grosze not in (420, 640, 810, 12692, 2010, 1990, 1980)),
    form=st.sampled_from(["{} zł", "{}zł", "{} PLN", "{} złotych", "({} zł)", "„{} zł”", "{} zł/m-c", "{} gr/kWh"]),
    before=st.lists(st.sampled_from(WORDS.split()), max_size=6),
    after=st.lists(st.sampled_from(WORDS.split()), max_size=3),
    line=st.integers(0, len(LINES) - 1),
    joint=st.sampled_from([" ", "\t", "\n"]),
)
def test_an_amount_put_anywhere_comes_out_as_a_figure_or_a_finding(grosze, form, before, after, line, joint):
    printed = f"{grosze // 100},{grosze % 100:02}"
    lines = [*LINES]
    lines[line] += joint + " ".join([*before, form.format(printed), *after])
    decision = extract(decision_text("\n".join(lines)))
    for_review = [place for finding in decision.findings if finding.severity == "review" for place in finding.evidence]
    is_figure = any(Decimal(grosze) / 100 in (figure.amount, figure.gross) for figure in decision.figures)
    assert is_figure or any(printed in place.raw for place in for_review)


def test_the_same_finding_twice_is_given_once():
    finding = Finding(check="unreadable_figure", severity="review", message="A stamp may hide it.")
    assert merged([finding, finding], {}) == [finding]


def test_the_box_of_an_electronic_signature_is_no_table_of_amounts():
    assert reported(f"Signed by\tPodpisano przez\tx\nDate / Data: 2023-03-09\t4\t7\n\n{RATES}") == []


def test_the_bounds_of_a_connection_group_are_only_noted():
    text = f"{RATES}\n5. Inne\n5.1. Podmioty przy sieci o ciśnieniu do 0,5 MPa zalicza się do grupy przyłączeniowej B."
    assert (reported(text), reported(text, "unclaimed_number")) == ([], [["0,5"]])
