"""Tables that only their alignment shows, with cells that wrap."""

import pytest

from tests.parsing.documents import figures

CREDITS = "1. Bonifikaty za niedotrzymanie standardów obsługi:\n\n"
FEES = "1. Usługi na zlecenie odbiorcy:\n\n"
CONNECTION = "1. Opłata za przyłączenie:\n\n"
TWO_CREDITS = {"credit/tariff_info_refused": "98.36 zł", "credit/complaint_late": "19.67 zł"}


@pytest.mark.parametrize(
    "rows",
    [
        """
       10 < b ≤ 25         148,20          2 640,00 + 61,50 · (b −
                                                    10)""",
        """
                                           2 640,00 + 61,50 · (b
       10 < b ≤ 25         148,20
                                                   − 10)""",
        """
                                             2 640,00 + 61,50
       10 < b ≤ 25         148,20
                                                × (b - 10)""",
    ],
)
def test_a_formula_that_wraps_is_one_formula(rows):
    table = """
     Moc b [m3/h]      Za metr [zł/m]          Ryczałt [zł]
          b ≤ 10           131,70                2 600,00"""
    assert figures(CONNECTION + table + rows, "connection") == {
        "connection/per_metre/10": "131.70 zł/m",
        "connection/lump_sum/10": "2600.00 zł",
        "connection/per_metre/25": "148.20 zł/m",
        "connection/lump_sum/25": "2640.00 zł",
        "connection/per_capacity/25": "61.50 zł/(m3/h)",
        "connection/capacity_offset/25": "10 m3/h",
    }


def test_the_end_of_a_formula_alone_is_no_lump_sum():
    table = "Moc [m³/h]\tRyczałt [zł]\ndo 10\t2 600,00\npowyżej 10\t300)"
    assert figures(CONNECTION + table, "connection")["connection/lump_sum/inf"] == "zł unreadable"


@pytest.mark.parametrize(
    "table",
    [
        """
  Lp.                     Uchybienie                                zł
        Nieudzielenie na żądanie informacji o zasadach
   1                                                               98,36
        rozliczeń i o taryfach
        Przekroczenie terminu odpowiedzi na wniosek lub
   2                                                               19,67
        reklamację""",
        """
   a)   za nieudzielenie na żądanie Odbiorcy informacji
        o obowiązujących zasadach
        rozliczeń i o taryfach                                     98,36 zł
   b)   za przekroczenie terminu odpowiedzi na wniosek lub
        reklamację                                                 19,67 zł""",
        """
  Lp.                     Uchybienie                                zł
   a)   nieudzielenie na żądanie Odbiorcy informacji o zasadach    98,36
        rozliczeń i o taryfach
   b)   przekroczenie czternastodniowego terminu odpowiedzi na     19,67
        pisemny wniosek Odbiorcy albo złożoną przez niego
        reklamację""",
        """
  Lp.                     Uchybienie                                zł
   1.   za nieudzielenie informacji o taryfach                     98,36
\f        za przekroczenie terminu odpowiedzi na wniosek lub
   2.                                                              19,67
        reklamację""",
    ],
)
def test_each_wrapped_description_goes_with_its_own_amount(table):
    assert figures(CREDITS + table, "credit") == TWO_CREDITS


def test_a_row_of_words_between_figures_keeps_its_number():
    table = """
  Lp.             Rodzaj usługi                               Opłata
   1    Sprawdzenie wskazań gazomierza                       96,70 zł
        Laboratoryjne sprawdzenie wskazań        kwota z faktury laboratorium
   2
        gazomierza                               powiększona o 88,20 zł
   3    Założenie plomby                                     67,40 zł"""
    assert figures(FEES + table, "fee") == {
        "fee/meter_check": "96.70 zł",
        "fee/meter_lab_check": "88.20 zł",
        "fee/seal": "67.40 zł",
    }


def test_a_last_row_in_lower_case_is_a_row():
    table = """1. Nielegalny pobór

      Moc odbiorników P [kW]          Ilość ryczałtowa [kWh]
              P ≤ 100                        88 000
     za każdy kW powyżej 100 kW               1 100"""
    assert figures(table, "illegal_use") == {
        "illegal_use/flat_quantity/100": "88000 kWh",
        "illegal_use/flat_quantity_per_kw/100": "1100 kWh/kW",
    }


def test_a_length_in_a_heading_begins_no_row():
    table = """
        Moc              Za każdy       Ryczałt      Za każdy m³/h mocy
       [m³/h]              metr           [zł]         przyłączeniowej
                        powyżej 15                       [zł/(m³/h)]
                         m [zł/m]
        do 65             121,40        2 250,00           44,00"""
    found = figures(CONNECTION + table, "connection")
    assert (found["connection/per_metre/65"], found["connection/per_capacity/65"]) == ("121.40 zł/m", "44.00 zł/(m3/h)")


def test_like_rows_at_the_edges_of_pages_are_no_running_head():
    table = """1. Grupy taryfowe

     Grupa      Moc umowna [kWh/h]      Zużycie roczne [kWh]      Gazomierz
      DP-1           b ≤ 110                 a ≤ 3 350             zwykły
\f      DP-2           b ≤ 110            3 350 < a ≤ 13 350         zwykły
      DP-3           b ≤ 110                a > 13 350             zwykły"""
    assert figures(table, "group")["group/annual_max/DP-2"] == "13350 kWh"


def test_a_foot_with_the_case_number_and_the_page_is_no_row():
    page = """
     Składnik              Jednostka        GA-0        GA-1
     Cena gazu               gr/kWh        39,407      38,652
     Abonament               zł/m-c          –          5,20
DRG.DRG-2.4212.5.2023.AB                     3
\f2. Pozostałe postanowienia nie ulegają zmianie.
DRG.DRG-2.4212.5.2023.AB                     4"""
    assert set(figures(page, "rate")) == {"rate/gas_price/GA-0", "rate/gas_price/GA-1", "rate/subscription/GA-1"}


def test_footnote_marks_that_pdftotext_lowered_are_no_digits():
    table = """1. Ceny

     Grupa        Abonament [zł/m-c]
      Z-01)              3,35
      Z-1                5,45
      Z-2               11,46
      Z-3              103,311
1
    Opłatę pobiera się za każdy układ pomiarowy."""
    found = figures(table + "\n\f2. Koniec.", "rate", reasons="Koszty.\n\f")
    assert (found["rate/subscription/Z-0"], found["rate/subscription/Z-3"]) == ("3.35 zł/month", "103.31 zł/month")


def test_dots_that_lead_to_an_amount_on_the_next_line_are_no_contents_list():
    text = CREDITS + "a) za nieudzielenie informacji o taryfach ........\n98,36 zł"
    assert figures(text, "credit") == {"credit/tariff_info_refused": "98.36 zł"}


def test_a_legal_form_that_wraps_is_no_list():
    applicant = "przedsiębiorstwa Gaz Dolina Sp. z o.o. Sp.\nk. z siedzibą w Jaśle"
    assert figures("", "decision", applicant=applicant)["decision/company"] == "Gaz Dolina Sp. z o.o. Sp. k."


def test_a_heading_over_a_net_and_a_gross_column_belongs_to_both():
    table = """1. Ceny

   Grupa       Abonament          Cena gazu
               [zł/miesiąc]    bez akcyzy [gr/kWh]
             z VAT    bez VAT    z VAT     bez VAT
    G-1       5,63      4,58     34,424     27,987
    G-2      10,23      8,32     34,316     27,899"""
    found = figures(table, "rate")
    assert (found["rate/subscription/G-2"], found["rate/gas_price/G-2/exempt"]) == ("8.32 zł/month", "27.899 gr/kWh")


def test_a_wide_space_does_not_part_a_bound_from_its_word():
    table = """1. Grupy taryfowe

   Grupa        Moc [m³/h]        Roczne zużycie [m³/rok]
    A1           do 10                   do  1310
    A2           do 10              powyżej  1310"""
    assert figures(table, "group")["group/annual_min/A2"] == "1310 m3"


def test_a_band_row_as_wide_as_the_page_does_not_part_a_table_from_its_heading():
    table = """1. Ceny

 Grupa taryfowa           Cena gazu [zł/m3]         Abonament [zł/m-c]
Sieć gazowa o ciśnieniu do 0,5 MPa włącznie dla odbiorców gazu wysokometanowego
      G-0                      0,7798                      6,10
      G-1                      0,7517                      8,60"""
    assert figures(table, "rate")["rate/gas_price/G-1"] == "0.7517 zł/m3"


def test_a_number_far_from_the_next_is_not_surely_its_thousands():
    assert figures(FEES + "Za założenie plomby 5              129,77 zł", "fee") == {"fee/seal": "5129.77 zł review"}


def test_a_net_row_and_its_gross_one_share_a_wrapped_label():
    table = """1. Ceny

   Składnik             J.m.       Wartość       W-1         W-2
   Paliwo gazowe do     gr/kWh     netto       22,136      21,974
   celów opałowych                 brutto      27,227      27,028"""
    assert figures(table, "rate") == {
        "rate/gas_price/W-1/heating": "22.136 gr/kWh",
        "rate/gas_price/W-2/heating": "21.974 gr/kWh",
    }


def test_a_whole_column_may_carry_bracketed_footnote_marks():
    table = """1. Ceny

     Grupa        Abonament [zł/m-c]
      W-1               5,201)
      W-2               8,901)
1)
    Stawka obejmuje koszt faktury."""
    assert figures(table, "rate")["rate/subscription/W-2"] == "8.90 zł/month"


def test_a_line_of_wrapped_vat_headings_is_no_row():
    table = """1. Ceny

   Grupa       Abonament [zł/m-c]     Cena gazu [gr/kWh]
              bez       z VAT         bez       z VAT
              VAT                     VAT
    G-1       4,58       5,63        27,987     34,424"""
    assert figures(table, "rate") == {"rate/subscription/G-1": "4.58 zł/month", "rate/gas_price/G-1": "27.987 gr/kWh"}


def test_a_surcharge_that_wraps_stays_in_its_row():
    table = """
  Lp.            Czynność                        Stawka [zł]
   1    Dodatkowy odczyt gazomierza                  28
                                        koszt badania według faktury +
   2    Laboratoryjne badanie gazomierza
                                                     74
   3    Założenie plomby                             45"""
    assert figures(FEES + table, "fee") == {
        "fee/extra_reading": "28 zł",
        "fee/meter_lab_check": "74 zł",
        "fee/seal": "45 zł",
    }


def test_the_end_of_a_wrapped_unit_belongs_to_the_heading():
    table = """1. Stawki opłat za dystrybucję
   Grupa         Stawka stała                Stawka zmienna dystrybucji
                 [zł/(m3/h)                  [zł/m3]
                    za h]
    W-5           0,0468                     0,2493
    W-6           0,0502                     0,2218"""
    assert figures(table, "rate")["rate/distribution_capacity/W-5"] == "0.0468 zł/(m3/h)/h"


def test_headings_one_space_apart_part_where_their_first_word_repeats():
    table = """1. Stawki opłat przesyłowych
   Grupa       Stawka opłaty na wejściu Stawka opłaty na wyjściu
                do systemu [gr/(kWh/h) z systemu [gr/(kWh/h) za
                        za h]                      h]
    E-1                0,3265                    0,1940
    E-2                0,0653                    0,0388"""
    found = figures(table, "rate")
    assert found["rate/transmission_entry/E-1"] == "0.3265 gr/(kWh/h)/h"
    assert found["rate/transmission_exit/E-2"] == "0.0388 gr/(kWh/h)/h"


def test_a_footnote_mark_on_the_line_does_not_hide_a_gross_column():
    table = """1. Ceny
      Grupa        Cena gazu bez akcyzy2) [gr/kWh]
                      bez VAT       z VAT4)
      W-1             20,785        25,566
      W-2             20,612        25,353"""
    assert figures(table, "rate") == {
        "rate/gas_price/W-1/exempt": "20.785 gr/kWh",
        "rate/gas_price/W-2/exempt": "20.612 gr/kWh",
    }


def test_a_sentence_that_wraps_before_its_groups_is_no_table():
    text = """a) za nieudzielenie informacji o zasadach rozliczeń – 98,36 zł,
b) za przedłużenie terminu rozpatrzenia reklamacji złożonej przez odbiorców grup
W-5 i W-6 – 19,67 zł."""
    assert figures(CREDITS + text, "credit") == TWO_CREDITS


def test_numbered_groups_whose_criteria_are_wrapped_sentences():
    table = """1. Ustala się grupy taryfowe:
      Lp.     Symbol grupy              Kryteria kwalifikowania
      1.       G-1          Odbiorcy gazu ziemnego o mocy umownej do 10 m3/h
                            Odbiorcy gazu ziemnego o mocy umownej powyżej 10 m3/h do
      2.       G-2
                            65 m3/h włącznie
                            Odbiorcy gazu ziemnego o mocy umownej powyżej 65
      3.       G-3
                            m3/h"""
    assert figures(table, "group") == {
        "group/capacity_max/G-1": "10 m3/h",
        "group/capacity_min/G-2": "10 m3/h",
        "group/capacity_max/G-2": "65 m3/h",
        "group/capacity_min/G-3": "65 m3/h",
    }


def test_units_one_space_apart_head_their_own_columns():
    table = """1. Stawki opłat za dystrybucję
   Grupa       stała      stała       zmienna
               zł/m-c zł/(m3/h)/h      zł/m3
    S-1         2,10       —           0,3470
    S-4          —       0,0214        0,1985"""
    found = figures(table, "rate")
    assert found["rate/distribution_fixed/S-1"] == "2.10 zł/month"
    assert found["rate/distribution_capacity/S-4"] == "0.0214 zł/(m3/h)/h"


def test_a_surcharge_does_not_take_the_next_row_s_amount():
    table = """
  Lp.            Czynność                        Opłata
   3.   Badanie laboratoryjne układu      według faktury laboratorium +
        pomiarowego                       112,00 zł za demontaż i montaż
   4.   Założenie plomby                  46,00 zł
   5.   Dodatkowy odczyt                  27,00 zł"""
    assert figures(FEES + table, "fee") == {
        "fee/meter_lab_check": "112.00 zł",
        "fee/seal": "46.00 zł",
        "fee/extra_reading": "27.00 zł",
    }
