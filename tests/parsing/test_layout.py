import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from extractor.errors import LimitError
from tests.parsing.documents import decision_text, extract, figures

seeded = settings(derandomize=True, max_examples=40, deadline=None, database=None)


def clause_numbers(text):
    return [clause.number for clause in extract(decision_text(text)).clauses]


def test_garbled_clause_numbers_follow_from_their_neighbours():
    text = "1. Ogólne\n1.1. Jeden.\n1.2. Dwa.\n13. Trzy.\nl4. Cztery.\n1,5, Pięć, jak w pkt.\n1.1 lit. a.\n2.Definicje"
    assert clause_numbers(text) == ["1", "1.1", "1.2", "1.3", "1.4", "1.5", "2"]


def test_a_contents_list_is_no_clauses():
    assert clause_numbers("Spis treści\n1. Ogólne ..... 3\n2. Ceny\t4\n\n1. Ogólne\n2. Ceny") == ["1", "2"]


def test_numbers_that_stand_apart_are_cited_together():
    text = "1. Zasady\n1.1\n1.2\nZa wznowienie dostaw pobiera się 90,00 zł."
    assert extract(decision_text(text)).select("fee")[0].evidence.clause == "1.1–1.2"


def test_nesting_has_a_limit():
    with pytest.raises(LimitError, match="--max-clause-depth"):
        clause_numbers("1." * 11 + " Głęboko")


@seeded
@given(st.lists(st.integers(0, 3), min_size=1, max_size=25))
def test_any_orderly_numbering_is_recovered(moves):
    paths = [(1,)]
    for move in moves:
        last = paths[-1]
        depth = min(move, len(last))
        paths.append(
            (*last, 1) if depth == 0 and len(last) < 4 else (*last[: max(depth, 1) - 1], last[max(depth, 1) - 1] + 1)
        )
    numbers = [".".join(map(str, path)) for path in paths]
    assert clause_numbers("\n".join(f"{number}. Treść punktu." for number in numbers)) == numbers


COLUMNS = [
    ("Cena gazu bez akcyzy", "[gr/kWh]", "gas_price/{}/exempt", "gr/kWh", 20_000, 3),
    ("Abonament", "[zł/m-c]", "subscription/{}", "zł/month", 900, 2),
    ("Stawka stała", "[zł/m-c]", "distribution_fixed/{}", "zł/month", 2000, 2),
    ("Stawka zmienna", "[gr/kWh]", "distribution_variable/{}", "gr/kWh", 4000, 3),
]
WRITERS = {
    "tabs": "\t".join,
    "pipes": lambda cells: "| " + " | ".join(cells) + " |",
    "centred": lambda cells: "".join(cell.center(26) for cell in cells),
    "left": lambda cells: "".join(cell.ljust(24) for cell in cells),
    "right": lambda cells: "".join(cell.rjust(24) for cell in cells),
}


@seeded
@given(st.permutations(COLUMNS), st.sampled_from(list(WRITERS)), st.lists(st.integers(0, 99), min_size=1, max_size=6))
def test_a_table_reads_back_in_any_order_and_form(columns, form, offsets):
    rows = [["Grupa", *(column[0] for column in columns)], ["", *(column[1] for column in columns)]]
    expected = {}
    for number, offset in enumerate(offsets, 1):
        values = [f"{(base + offset) / 10**places:.{places}f}" for *_, base, places in columns]
        rows.append([f"W-{number}", *(value.replace(".", ",") for value in values)])
        for (_, _, label, unit, *_), value in zip(columns, values, strict=True):
            expected["rate/" + label.format(f"W-{number}")] = f"{value} {unit}"
    assert figures("1. Stawki wynoszą:\n" + "\n".join(map(WRITERS[form], rows)), "rate") == expected


def test_a_dash_pushed_to_the_right_is_not_a_merged_cell():
    table = """1. Grupy taryfowe:
   Grupa      Moc umowna [kWh/h]     Roczna ilość [m³/rok]       Odczyty
    W-1            b ≤ 110                 a > 300                  1
    W-2            b > 110                                –        12
"""
    assert "group/annual_min/W-2" not in figures(table, "group")


def test_a_cell_centred_between_two_rows_spans_both():
    table = """1. Grupy taryfowe:
   Grupa      Moc umowna [kWh/h]     Roczna ilość [m³/rok]
    W-1                                    a ≤ 300
                   b ≤ 110
    W-2                                    a > 300
    W-3            b > 110                    –
"""
    found = figures(table, "group")
    assert [found[f"group/capacity_max/W-{n}"] for n in "12"] == ["110 kWh/h", "110 kWh/h"]


def test_a_merged_cell_that_may_be_top_aligned_or_centred_is_doubted():
    table = """1. Przyłączenie:
   Moc [m³/h]        Ryczałt [zł]     Za metr [zł/m]
     b ≤ 10            2 340,00          104,00
   10 < b ≤ 25         2 500,00
   25 < b ≤ 65         3 063,00          131,00
     b > 65            4 723,00
"""
    assert figures(table, "connection")["connection/per_metre/25"].endswith("review")


def test_blank_cells_of_an_aligned_table_keep_their_columns():
    table = """1. Stawki dystrybucyjne:
    Grupa      zmienna      stała            stała
              [gr/kWh]     [zł/m-c]    [gr/(kWh/h) za h]
     M-1        4,265        2,90
     M-2        2,438                        0,335
"""
    assert figures(table, "rate")["rate/distribution_capacity/M-2"] == "0.335 gr/(kWh/h)/h"


def test_a_list_of_groups_that_wraps_is_one_row():
    table = """1. Stawki:
    Grupa              Stawka zmienna [gr/kWh]
  W-1, W-2,                   4,100
     W-3
     W-4                      3,900
"""
    assert figures(table, "rate")["rate/distribution_variable/W-3"] == "4.100 gr/kWh"
