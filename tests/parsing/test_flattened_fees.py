"""Fee tables that have lost their rules, so that a row's number and price stand in the midst of its words."""

import pytest

from tests.parsing.documents import decision_text, extract, stated
from tests.parsing.test_other_sectors_terms import terms

FEES = "1. Opłaty za usługi dodatkowe\n1.1. Za usługi wykonywane na zlecenie odbiorcy pobiera się opłaty:\n"
ILLEGAL_USE = "1. Opłaty za nielegalny pobór\n1.1. Za czynności po stwierdzeniu nielegalnego poboru płaci się:\n"
IN_EITHER_CASE = pytest.mark.parametrize("case", [str, str.upper])


@IN_EITHER_CASE
@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        ("1 Przerwanie. i wznowienie dostaw 110,00 zł", {"fee/interrupt_and_resume": "110.00 zł"}),
        (
            "Wymiana zepsutego gazomierza . .\nz kosztem założenia plomb 61,00 zł",
            {"fee/meter_replacement": "61.00 zł"},
        ),
        (
            "Wykonanie ekspertyzy\n3 | gazomierza według rachunku\nZałożenie plomby na\n4 | kurku głównym 45,00 zł",
            {"fee/seal": "45.00 zł"},
        ),
    ],
)
def test_specks_and_unpriced_rows_do_not_misname_a_fee(case, rows, expected):
    assert stated(extract(decision_text(case(FEES + rows))), "fee") == expected


@IN_EITHER_CASE
def test_a_cited_clause_does_not_end_a_sentence(case):
    text = "1. Rozliczenia\n1.1. Za wznowienie dostaw wstrzymanych według pkt. 4.2. pobiera się opłatę 70,00 zł."
    assert stated(extract(decision_text(case(text))), "fee") == {"fee/resume_supply": "70.00 zł"}


def test_a_row_s_number_does_not_cut_its_name_off():
    rows = (
        "1. Przerwanie i wznowienie dostaw 100,00\n"
        "Przeniesienie licznika w inne\n2. miejsce tego samego 140,00\nbudynku\n"
        "Montaż rejestratora, który ma\n3. służyć kontroli parametrów 150,00\njakościowych energii"
    )
    assert terms("electricity", FEES + rows, "fee") == {
        "fee/interrupt_and_resume": "100.00 zł",
        "fee/meter_move": "140.00 zł",
        "fee/quality_check": "150.00 zł",
    }


def test_a_price_that_begins_above_its_label_belongs_to_it():
    rows = (
        "Założenie plomby 40,00\n- 160,00 zł, gdy bada\nOperator i dodatkowo 70,00\nzł za demontaż\n"
        "Laboratoryjne sprawdzenie licznika"
    )
    assert terms("electricity", FEES + rows, "fee") == {
        "fee/seal": "40.00 zł",
        "fee/meter_lab_check": "160.00 zł",
        "fee/meter_lab_check/part2": "70.00 zł",
    }


def test_a_sum_that_begins_above_its_label_has_parts():
    rows = (
        "Wymiana licznika 50,00 zł\nSuma: opłaty za przygotowanie w\nPoddanie licznika ponownej legalizacji\n"
        "kwocie 160,00 zł oraz 70,00 zł."
    )
    assert terms("electricity", ILLEGAL_USE + rows, "illegal_use") == {
        "illegal_use/meter_replacement": "50.00 zł",
        "illegal_use/relegalisation": "160.00 zł",
        "illegal_use/relegalisation/part2": "70.00 zł",
    }


def test_a_quantity_below_its_first_line_is_still_for_each_ampere():
    rows = "a) jednofazowy 3 000 kWh\ndla układu o pomiarze pośrednim za każdy 1 A\nb) 300 kWh\nprądu obliczeniowego"
    assert terms("electricity", ILLEGAL_USE + rows, "illegal_use") == {
        "illegal_use/flat_quantity": "3000 kWh",
        "illegal_use/flat_quantity/2": "300 kWh/A",
    }


def test_a_formula_s_subscripts_head_no_table():
    text = (
        "1. Bonifikaty\n1.1. Bonifikatę liczy się tak:\nW = A x C + b x t\nUT T T rT T\ngdzie symbole oznaczają:\n"
        "b - bonifikata za niedotrzymanie poziomu napięcia\nw ciągu doby, równa 12,00 zł/godzinę,"
    )
    assert terms("electricity", text, "credit") == {"credit/voltage_deviation": "12.00 zł/h"}


def test_a_rate_that_connection_groups_share_names_them_all():
    text = (
        "1. Opłaty za przyłączenie do sieci\nGrupa za przyłącze napowietrzne za przyłącze kablowe [zł/kW]\n"
        "IV 17,00 60,00\nV 17,00 55,00"
    )
    content = decision_text(text).replace("paliw gazowych", "energii elektrycznej").replace("4212", "4211")
    content = content.replace("PALIW GAZOWYCH", "ENERGII ELEKTRYCZNEJ")
    described = {str(f.value): f.description for f in extract(content, "electricity").figures if f.unit == "zł/kW"}
    assert described == {"17.00": "IV V", "60.00": "IV", "55.00": "V"}
