"""The invented decisions against their golden JSON, as written and under changes that must not matter."""

import unicodedata
from random import Random

import pytest

from devtools.corpus.specimens import load_specimens
from devtools.corpus.verdicts import judge
from tests.parsing.documents import extract, extract_all

SPECIMENS = {specimen.name: specimen for specimen in load_specimens()}
SECTORS = {"40-cieplownia-jodlowa": "heat", "41-energetyka-zalesie": "electricity"}
# These print a gross figure that does not fit its net one, on purpose.
MISPRINTED = {
    "07-podlasie-netto-brutto": ["rate/subscription/W-1.2"],
    "13-pomorze-dwa-obszary": ["rate/subscription/N-2"],
}
STAMP = ["PREZES", "URZĘDU REGULACJI ENERGETYKI", "z upoważnienia", "DYREKTOR", "DEPARTAMENTU RYNKU", "PALIW GAZOWYCH"]


@pytest.mark.parametrize("name", SPECIMENS)
def test_each_figure_is_right(name):
    specimen = SPECIMENS[name]
    judged = judge(specimen.golden, extract_all(specimen.text, SECTORS.get(name, "gas")))
    misses = [(j.verdict, j.figure) for j in judged if j.verdict != "right"]
    assert misses == [("flagged", figure) for figure in MISPRINTED.get(name, [])]


def without_diacritics(text, _):
    letters = unicodedata.normalize("NFD", text.replace("ł", "l").replace("Ł", "L"))
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


def _inserted(text, random, lines):
    old = text.split("\n")
    place = random.randrange(len(old) // 2, len(old))
    return "\n".join([*old[:place], *lines, *old[place:]])


def with_a_page_break(text, random):
    return _inserted(text, random, ["", "– 9 –", "\f"])


def with_a_stamp(text, random):
    return _inserted(text, random, ["", *STAMP, ""])


def with_columns_reordered(text, random):
    """All columns but the first, in tabbed tables without merged headings. A table's parts have one width."""
    tables = [[line.split("\t") for line in paragraph.split("\n")] for paragraph in text.split("\n\n")]
    merged = {len(row) for rows in tables for row in rows[:2] if not all(row)}
    orders = {width: [0, *random.sample(range(1, width), width - 1)] for width in range(1, 12) if width not in merged}
    return "\n\n".join(
        "\n".join("\t".join(row[index] for index in orders.get(len(row), range(len(row)))) for row in rows)
        for rows in tables
    )


def amounts(text, name):
    figures = extract(text, SECTORS.get(name, "gas")).figures
    return {(without_diacritics(f.id, None), f.amount, f.unit, f.status) for f in figures if f.amount is not None}


@pytest.mark.parametrize("change", [without_diacritics, with_a_page_break, with_a_stamp, with_columns_reordered])
@pytest.mark.parametrize("name", SPECIMENS)
def test_no_figure_changes(name, change):
    text = SPECIMENS[name].text
    expected = amounts(text, name)
    for changed in {change(text, Random(f"{name} {seed}")) for seed in range(3)}:
        assert amounts(changed, name) == expected
