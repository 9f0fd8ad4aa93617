"""Pages set in two columns, and pages that only look so."""

import pytest

from extractor.layout.stream import items_of
from tests.read.pdf_making import make_pdf, pages_of


def prose(name, count):
    return [f"{name} wiersz numer {number} tekstu, ktory wypelnia lam" for number in range(count)]


def column(lines, x, top=700):
    def draw(canvas):
        for index, line in enumerate(lines):
            canvas.drawString(x, top - 12 * index, line)

    return draw


@pytest.fixture
def read(tmp_path):
    def items(*steps, **settings):
        return items_of(pages_of(make_pdf(tmp_path / "a.pdf", lambda c: [step(c) for step in steps], **settings)))

    return items


@pytest.mark.parametrize("offset", [0, 5])
def test_each_column_is_read_to_its_end_between_what_runs_across(read, offset):
    title, foot = (
        f"{name}, ktory biegnie przez cala szerokosc strony i przez oba jej lamy" for name in ("Tytul", "Dol")
    )
    left, right = prose("lewy", 9), prose("prawy", 6)
    items = read(column([title], 60, 730), column(left, 60), column(right, 310, 700 - offset), column([foot], 60, 585))
    assert [item.text for item in items] == [title, *left, *right, foot]


def test_a_title_under_both_columns_stays_with_its_table(read):
    def table(canvas):
        canvas.grid([60, 300, 540], [540, 555, 570])
        for x, y, word in [(70, 559, "Grupa"), (400, 559, "Cena"), (70, 544, "W-1"), (400, 544, "1,25")]:
            canvas.drawString(x, y, word)

    items = read(column(prose("lewy", 7), 60), column(prose("prawy", 6), 310), column(["5. Ceny"], 60, 580), table)
    assert [item.text for item in items[-3:-1]] == [prose("prawy", 6)[-1], "5. Ceny"]


def test_two_pages_on_a_sheet_keep_its_number_and_their_places_on_it(read):
    items = read(column(prose("lewa", 8), 60, 500), column(prose("prawa", 8), 480, 500), pagesize=(842, 595))
    word = items[8].tokens[0].word
    assert (word.text, items[8].page.number, word.box.left) == ("prawa", 1, pytest.approx(480 / 842, abs=0.002))


@pytest.mark.parametrize("amount", ["120,00 zl", "120,00 zl netto za kazde zlecenie"])
def test_labels_beside_their_amounts_are_no_columns(read, amount):
    labels = [f"{line} oraz jeszcze wiecej" for line in prose("usluga", 10)]
    items = read(column(labels, 60), column([amount] * 10, 380))
    assert [item.text for item in items] == [f"{label} {amount}" for label in labels]


def test_ruled_rows_of_prose_are_no_columns(read):
    def rules(canvas):
        canvas.lines([(60, y, 540, y) for y in range(697, 600, -24)])

    items = read(column(prose("usluga", 8), 60), column(prose("oplata", 8), 310), rules)
    assert len(items) == 8
