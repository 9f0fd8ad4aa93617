import pytest

from tests.parsing.documents import decision_text, extract, figures

FEES = "1. Usługi na zlecenie odbiorcy\n\n1.1. "
ILLEGAL = "1. Nielegalny pobór\n\n1.1. "
RULES = ("illegal_use/multiplied", "illegal_use/covers_tampering")  # test_penalty_rules.py has them


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (
            FEES + "Za wznowienie dostaw pobiera się 172,20 zł brutto, czyli 140,00 zł netto.",
            {"fee/resume_supply": "140.00 zł"},
        ),
        (FEES + "Za dodatkowy odczyt pobiera się 3#,(0 zt.", {"fee/extra_reading": "zł unreadable"}),
        (
            FEES + "Każda plomba ponad komplet kosztuje 4,50 zł. Podczas jednego dojazdu opłatę zmniejsza się o 17 zł.",
            {"fee/extra_seal": "4.50 zł", "fee/shared_visit_discount": "17 zł"},
        ),
        ("1. Ponowne uruchomienie dostawy gazu kosztuje 48,00 zł.", {"fee/resume_supply": "48.00 zł"}),
        (
            "Czynność\tCena [zł]\nWstrzymanie i ponowne uruchomienie dostaw na życzenie odbiorcy\t164,00",
            {"fee/interrupt_and_resume": "164.00 zł"},
        ),
        (ILLEGAL + "Opłatę określa wzór ON = 3 . CRG : QR", {"illegal_use/multiplier": "3"}),
        (ILLEGAL + "Nalicza się opłatę Onp=5xCxQr", {"illegal_use/multiplier": "5"}),
        (
            ILLEGAL + "Opłaty:\nzałożenie plomb 110,00 zł za sztukę\n4 Ponowna legalizacja układu 94,00 zł",
            {"illegal_use/seal": "110.00 zł", "illegal_use/relegalisation": "94.00 zł"},
        ),
        (
            "1. Odbiorca, który nie ograniczył poboru, płaci za nadwyżkę mocy trzykrotną stawkę stałą.",
            {"overrun/restriction_multiplier": "3"},
        ),
        (
            "1. Bonifikaty i pozostałe opłaty\n\n1.1. Bonifikatę 80,94 zł ma ten, od kogo nie przyjęto zgłoszenia.",
            {"credit/fault_report_refused": "80.94 zł"},
        ),
        (
            "IV. BONIFIKATY\nSkładać je można pisemnie. Za rozpatrzenie reklamacji po terminie należy się 25,38 zł.",
            {"credit/complaint_late": "25.38 zł"},
        ),
        (
            "1. Udziela się bonifikat:\n\n1) za nieprzyjęcie zgłoszenia od odbiorcy z grupy L-3\n176,26 zł",
            {"credit/fault_report_refused": "176.26 zł"},
        ),
        (
            "6. Czynności zlecane przez odbiorcę\nLp. Usługa Opłata [zł]\nSprawdzenie wskazań\n1. gazomierza 53,00",
            {"fee/meter_check": "53.00 zł"},
        ),
        (FEES + "Za malowanie szafki pobiera się 55,00 zł.", {"fee/other": "55.00 zł"}),
        (
            FEES + "Za dodatkowy odczyt pobiera się 28,00 zł, a za odczyt każdego kolejnego gazomierza 6,00 zł.",
            {"fee/extra_reading": "28.00 zł", "fee/extra_reading_next": "6.00 zł"},
        ),
        (
            ILLEGAL + "Sprawca płaci 45,00 zł za założenie plomby i 130,00 zł za ponowną legalizację.",
            {"illegal_use/seal": "45.00 zł", "illegal_use/relegalisation": "130.00 zł"},
        ),
        ("1. Za wznowienie dostaw po nielegalnym poborze pobiera się 250,00 zł.", {"fee/resume_supply": "250.00 zł"}),
        (
            ILLEGAL + "Opłata to ONP = 3 · CRG · Q, a ilość ryczałtowa wynosi 1 100 kWh/kW.",
            {"illegal_use/multiplier": "3", "illegal_use/flat_quantity": "1100 kWh/kW"},
        ),
        (
            ILLEGAL + "Ilość ryczałtowa wynosi 400 m³ w grupie W-1 oraz 2 800 m³ w grupie W-2.",
            {"illegal_use/flat_quantity/W-1": "400 m3", "illegal_use/flat_quantity/W-2": "2800 m3"},
        ),
        ("1. Opłata za przekroczenie mocy umownej wynosi O = (Mm – M) · T · 6 · S/100.", {"overrun/multiplier": "6"}),
        (
            "1. Udziela się bonifikat:\n\n1) 126,92 zł – za odmowę informacji o terminie wznowienia dostaw, "
            "jak również za nieprzyjęcie zgłoszenia o awarii;",
            {"credit/outage_info_refused": "126.92 zł", "credit/fault_report_refused": "126.92 zł"},
        ),
        (
            "1. Bonifikaty za standardy obsługi liczy się od wynagrodzenia, które wyniosło 6. 346 15 PLN.",
            {"credit/average_wage": "zł unreadable"},
        ),
        (
            "1. Gaz może zawierać do 7,0 mg/m³ siarkowodoru i 30,0 µg/m³ par rtęci.",
            {"quality/hydrogen_sulphide": "7.0 mg/m3", "quality/mercury": "30.0 µg/m3"},
        ),
        (
            "1. Przyłączenie\n\nMoc [m³/h]\tDo 5 m [zł]\tDopłata za 1 m ponad 5 m [zł/m]\n"
            "do 10\t1.150,00\t32,00\npowyżej 10\t1 150 + 20 × (b – 10)\t",
            {
                "connection/included_length": "5 m",
                "connection/lump_sum/10": "1150.00 zł",
                "connection/per_metre/10": "32.00 zł/m",
                "connection/lump_sum/inf": "1150 zł",
                "connection/per_capacity/inf": "20 zł/(m3/h)",
                "connection/capacity_offset/inf": "10 m3/h",
                "connection/per_metre/inf": "32.00 zł/m",
            },
        ),
    ],
)
def test_charges(text, expected):
    found = figures(text, "credit", "fee", "illegal_use", "overrun", "quality", "connection")
    assert {label: value for label, value in found.items() if label not in RULES} == expected


def test_a_fee_on_top_of_an_invoice_is_a_surcharge():
    text = (
        FEES + "Laboratoryjne sprawdzenie gazomierza: kwota z faktury powiększona o 97,33 zł. Założenie plomby: 40 zł."
    )
    fees = extract(decision_text(text)).select("fee")
    assert [(fee.item, fee.surcharge) for fee in fees] == [("meter_lab_check", True), ("seal", False)]


def test_each_calorific_value_takes_the_gas_named_after_it():
    text = "1. Ciepło spalania jest nie niższe niż 31,0 MJ/n’® dla gazu GZ-41,5 oraz 38,0 MJ/m³ dla gazu GZ-50."
    found = [(f.gas_kind, str(f.value)) for f in extract(decision_text(text)).select("quality")]
    assert found == [("Lw", "31.0"), ("E", "38.0")]


def test_gross_fees_in_an_ocr_table_are_not_second_fees():
    text = "1. Optaty dodatkowe\nUstuga netto brutto\nWznowienie dostaw 100,00 123,00\nKontrola gazomierza 80,00 98,40"
    assert figures(text, "fee") == {"fee/resume_supply": "100.00 zł", "fee/meter_check": "80.00 zł"}


def test_a_fee_printed_only_with_vat_is_flagged():
    assert figures(FEES + "Założenie plomby: 49,20 zł brutto.", "fee") == {"fee/seal": "49.20 zł review"}


def test_two_amounts_in_one_cell_are_doubted():
    row = "Dodatkowy odczyt – każdy kolejny odczyt\t27,00 zł 6,00 zł"
    found = figures(f"1. Usługi na zlecenie odbiorcy\nCzynność\tOpłata\n{row}", "fee")
    assert sorted(found.values()) == ["27.00 zł review", "6.00 zł review"]


def test_a_whole_surcharge_takes_its_unit_from_the_heading():
    table = "Czynność\tStawka [zł]\nWymiana gazomierza\tcena gazomierza + 68\nZałożenie plomby\t45"
    fees = extract(decision_text(f"1. Usługi dodatkowe\n{table}")).select("fee")
    assert [(fee.item, str(fee.value), fee.surcharge) for fee in fees] == [
        ("meter_replacement", "68", True),
        ("seal", "45", False),
    ]


def test_flat_quantities_with_groups_across_the_top():
    table = "Grupa taryfowa\tW-1\tW-2\nIlość ryczałtowa [m³]\t900\t3 500"
    assert figures(f"1. Nielegalny pobór\n{table}", "illegal_use") == {
        "illegal_use/flat_quantity/W-1": "900 m3",
        "illegal_use/flat_quantity/W-2": "3500 m3",
    }


def test_whole_numbers_that_no_parser_claims_are_reported():
    table = "Rodzaj\tStrefa I\tStrefa II\nKaucja [zł]\t900\t3 500"
    findings = extract(decision_text(f"1. Zabezpieczenia\n{table}")).findings
    assert [place.raw for f in findings if f.check == "unclaimed_amount" for place in f.evidence] == ["900", "3 500"]


def test_a_credit_worded_as_a_condition():
    text = "1. Bonifikaty za standardy obsługi: 113,25 zł, gdy Sprzedawca nie poinformuje o zasadach rozliczeń."
    assert figures(text, "credit") == {"credit/tariff_info_refused": "113.25 zł"}


def test_fees_under_groups_are_for_those_groups():
    rates = "1. Stawki\nGrupa\tAbonament [zł/m-c]\nZ-1\t3,60\nZ-2\t5,90\nZ-3\t48,00\n"
    fees = "2. Czynności na zlecenie\nCzynność\tGrupy Z-1 i Z-2\tGrupa Z-3\nDodatkowy odczyt\t22,00 zł\t37,00 zł"
    assert figures(rates + fees, "fee") == {
        "fee/extra_reading/Z-1": "22.00 zł",
        "fee/extra_reading/Z-2": "22.00 zł",
        "fee/extra_reading/Z-3": "37.00 zł",
    }


def test_both_credits_for_an_outage_in_one_sentence():
    text = (
        "1. Bonifikata za niepowiadomienie o przerwie w sieci niskiego ciśnienia wynosi 24,86 zł, a w innej 248,56 zł."
    )
    assert figures(text, "credit") == {
        "credit/outage_notice_small": "24.86 zł",
        "credit/outage_notice_large": "248.56 zł",
    }


def test_a_credit_that_a_change_quotes_without_its_title():
    text = "1) lit. b otrzymuje brzmienie: „za rozpatrzenie reklamacji po terminie – 32,73 zł za każdy dzień zwłoki”."
    assert figures(text, "credit") == {"credit/complaint_late": "32.73 zł"}


@pytest.mark.parametrize("heading", ["Moc [m³/h]\tdo 10\tpowyżej 10", "Opłata\tMoc b [m³/h]\t\n\tb ≤ 10\tb > 10"])
def test_connection_bands_across_the_top(heading):
    table = f"{heading}\nRyczałt [zł]\t1.180,00\t1.640,00\nZa metr [zł/mb]\t34,00\t38,00"
    assert figures(f"1. Opłata za przyłączenie\n{table}", "connection") == {
        "connection/lump_sum/10": "1180.00 zł",
        "connection/lump_sum/inf": "1640.00 zł",
        "connection/per_metre/10": "34.00 zł/m",
        "connection/per_metre/inf": "38.00 zł/m",
    }


@pytest.mark.parametrize(
    "text",
    [
        "Przy mocy powyżej 10 m³/h ryczałt wynosi 1 590 zł i rośnie o 33 zł za każdy 1 m³/h ponad 10 m³/h.",
        "Moc [m³/h]\tRyczałt [zł]\tZa każdy m³/h ponad 10 m³/h [zł]\ndo 10\t1 590\t–\npowyżej 10\t1 590\t33",
        "Moc [m³/h]\tRyczałt [zł]\tZa każdy m³/h ponad dolną granicę [zł]\ndo 10\t1 590\t–\npowyżej 10\t1 590\t33",
    ],
)
def test_a_rate_for_capacity_keeps_where_it_begins(text):
    found = figures(f"1. Opłata za przyłączenie\n{text}", "connection")
    assert (found["connection/per_capacity/inf"], found["connection/capacity_offset/inf"]) == (
        "33 zł/(m3/h)",
        "10 m3/h",
    )


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (
            "1. Jakość\nWielkość\tLimit\nsiarkowodór (H <sub>2</sub> S) [mg/m³]\t7,0\nsiarka całkowita [mg/m³]\t40,0",
            {"quality/hydrogen_sulphide": "7.0 mg/m3", "quality/total_sulphur": "40.0 mg/m3"},
        ),
        (
            "1. Nielegalny pobór\nIlość ryczałtowa nie może być większa niż 1 050 kWh na każdy kW mocy odbiorników.",
            {"illegal_use/flat_quantity": "1050 kWh/kW"},
        ),
        (
            FEES + "Odczyt dodatkowy – za 57,00 zł, a każdy kolejny podczas tej samej wizyty – za 12,00 zł.",
            {"fee/extra_reading": "57.00 zł", "fee/extra_reading_next": "12.00 zł"},
        ),
        (
            FEES + "Łącząc usługi w jednym dojeździe, Operator odlicza od drugiej i kolejnych po 44,00 zł.",
            {"fee/shared_visit_discount": "44.00 zł"},
        ),
        (
            "1. Udziela się bonifikaty, gdy Operator nie sprawdzi gazomierza\nKapitał zakładowy 12 480 500,00 zł\n"
            "w ciągu 14 dni – w wysokości 19,67 zł.",
            {"credit/meter_check_late": "19.67 zł"},
        ),
    ],
)
def test_charges_and_limits_among_other_numbers(text, expected):
    assert figures(text, "credit", "fee", "illegal_use", "quality") == expected


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (FEES + "Przerwanie i wznowienie dostawy gazu 45,- zł", {"fee/interrupt_and_resume": "45 zł"}),
        (
            "1. Bonifikata w kwocie 73,00 zł należy się w razie:\na) nieprzyjęcia zgłoszenia o awarii,\n"
            "b) nieudzielenia informacji o zasadach rozliczeń.",
            {"credit/fault_report_refused": "73.00 zł", "credit/tariff_info_refused": "73.00 zł"},
        ),
        (
            "1. Wykaz kwot\nPoz.\tTreść\tzł\nA\tOpłaty związane z nielegalnym poborem\t\nA.1\tzałożenie plomb\t138,00\n"
            "B\tUsługi na zlecenie Odbiorcy\t\nB.1\tzałożenie plomby\t92,00",
            {"illegal_use/seal": "138.00 zł", "fee/seal": "92.00 zł"},
        ),
        (
            "1. Nielegalny pobór\nIlość ryczałtowa równa się iloczynowi 1 050 kWh i mocy odbiorników wyrażonej w kW.",
            {"illegal_use/flat_quantity": "1050 kWh/kW"},
        ),
        (
            "1. Nielegalny pobór\nRyczałtowe ilości gazu: w grupie WM - 1 – 900 m³, w grupie WM - 2 – 4.500 m³.",
            {"illegal_use/flat_quantity/WM-1": "900 m3", "illegal_use/flat_quantity/WM-2": "4500 m3"},
        ),
    ],
)
def test_more_ways_to_list_charges(text, expected):
    assert figures(text, "credit", "fee", "illegal_use") == expected


def test_a_limit_beside_a_typical_value():
    table = "Parametr\tJednostka\tTypowa\tDopuszczalna\nSiarkowodór\tmg/m³\t1,4\t7,0\nRtęć\tµg/m³\t6,1\t30,0"
    assert figures(f"1. Jakość\n{table}", "quality") == {
        "quality/hydrogen_sulphide": "7.0 mg/m3",
        "quality/mercury": "30.0 µg/m3",
    }


def test_a_lump_sum_plus_a_rate_for_capacity_in_a_list():
    text = "1. Przyłączenie:\na) moc powyżej 10 m³/h – 2 760 zł plus 64 zł za każdy 1 m³/h ponad 10 m³/h."
    assert figures(text, "connection")["connection/lump_sum/inf"] == "2760 zł"


@pytest.mark.parametrize(
    "text",
    [
        "Punkt rosy wody przy 5,5 MPa nie przekracza +3,7 °C od 1 kwietnia do 30 września "
        "i –5 °C od 1 października do 31 marca.",
        "Temperatura punktu rosy wynosi:\na) w okresie 1.04 – 30.09: +3,7° C (276,85 K),\n"
        "b) w okresie 1.10 – 31.03: -5°C (268,15 K).",
        "Jakość\nParametr\tJednostka\tWartość\nPunkt rosy wody dla 5,5 MPa od 1 kwietnia do 30 września\t°C\t+3,7\n"
        "Punkt rosy wody dla 5,5 MPa od 1 października do 31 marca\t°C\t-5",
    ],
)
def test_the_dew_point_by_season(text):
    assert figures(f"1. {text}", "quality") == {
        "quality/dew_point/summer": "3.7 °C",
        "quality/dew_point/winter": "-5 °C",
    }


def test_limits_in_percent_and_beside_a_particle_s_size():
    table = "Parametr\tJednostka\tWartość\nTlen\t% mol\t0,2\nPył o średnicy cząstek większej niż 5 µm\tmg/m³\t1,0"
    assert figures(f"1. Jakość\n{table}\n\n2. Zawartość dwutlenku węgla nie przekracza 3,0%.", "quality") == {
        "quality/oxygen": "0.2 %",
        "quality/dust": "1.0 mg/m3",
        "quality/carbon_dioxide": "3.0 %",
    }


def test_a_flat_quantity_that_is_a_formula():
    table = "Moc [kW]\tIlość ryczałtowa [kWh]\nc ≤ 100\t164 600\nc > 100\t164 600 + 2 200 × (c – 100)"
    assert figures(f"1. Nielegalny pobór\n{table}", "illegal_use") == {
        "illegal_use/flat_quantity/100": "164600 kWh",
        "illegal_use/flat_quantity_per_kw/100": "2200 kWh/kW",
    }


def test_other_amounts_beside_a_connection_s_table_are_no_band():
    text = (
        "1. Opłata za przyłączenie\nMoc [m³/h]\tRyczałt [zł]\tZa metr [zł/m]\ndo 10\t1 800,00\t70,00\n\n"
        "1.1. Za własny wykop opłatę pomniejsza się o 20 zł za każdy metr.\n\n1.2. Za plan przyłącza: 900 zł."
    )
    assert figures(text, "connection") == {
        "connection/lump_sum/10": "1800.00 zł",
        "connection/per_metre/10": "70.00 zł/m",
    }


def test_a_credit_after_the_wage_that_it_comes_from():
    text = "1. Bonifikata za zwłokę z reklamacją to 1/250 wynagrodzenia (6 346,15 zł), tj. 25,38 zł."
    assert figures(text, "credit") == {"credit/average_wage": "6346.15 zł", "credit/complaint_late": "25.38 zł"}


def test_least_calorific_values_in_a_column_for_each_gas():
    table = (
        "Wielkość\tJednostka\tGaz E\tGaz Lw\nCiepło spalania, co najmniej\tMJ/m³\t34,0\t30,0\n"
        "Liczba Wobbego\tMJ/m³\t45,0\t37,5"
    )
    found = extract(decision_text(f"1. Jakość\n{table}")).select("quality")
    assert [(figure.item, figure.gas_kind, str(figure.value)) for figure in found] == [
        ("calorific_minimum", "E", "34.0"),
        ("calorific_minimum", "Lw", "30.0"),
    ]


def test_capitals_do_not_cut_a_fee_s_words_apart():
    text = ILLEGAL + "Za sprawdzenie stanu układu pomiarowego i ponowne jego\noplombowanie pobiera się 214,00 zł."
    assert figures(text.upper(), "illegal_use") == {"illegal_use/inspection_and_seal": "214.00 zł"}


def test_an_amount_that_a_change_names_before_quoting_its_clause():
    text = (
        "1. W pkt 14.4 wyrazy „1 047,00 zł” zastępuje się wyrazami „1 139,00 zł”, więc otrzymuje on brzmienie:\n\n"
        "„14.4. Opłata za zainstalowanie układu przedpłatowego wynosi 1 139,00 zł.”"
    )
    decision = extract(
        decision_text(text, ruling="zatwierdzam zmianę taryfy dla paliw gazowych, stanowiącą załącznik.")
    )
    assert [(fee.item, str(fee.value)) for fee in decision.select("fee")] == [("prepaid_meter", "1139.00")]
    assert "unclaimed_amount" not in [finding.check for finding in decision.findings]
