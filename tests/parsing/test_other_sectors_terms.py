"""What heat and electricity tariffs state besides their rates."""

import pytest

from tests.parsing.documents import APPROVES, decision_text, extract, stated

TITLES = {"heat": "ciepła", "electricity": "energii elektrycznej"}
CONNECTION = "1. Stawki opłat za przyłączenie do sieci\n"
GROUPS = "1. Podział odbiorców na grupy taryfowe\n"


def terms(sector, tariff, *sections):
    ruling = APPROVES.replace("paliw gazowych", TITLES[sector])
    text = decision_text(tariff, ruling).replace("PALIW GAZOWYCH", TITLES[sector].upper())
    number = {"heat": "4210", "electricity": "4211"}[sector]
    return stated(extract(text.replace("4212", number), sector), *sections)


@pytest.mark.parametrize(
    "text",
    [
        "Średnica przyłącza\tStawka [zł/m]\nDN 25\t145,00\nDN 40\t168,00",
        "Lp.\tŚrednica [mm]\tnetto [zł/mb]\tbrutto [zł/mb]\n1.\t2 x 25\t145,00\t178,35\n2.\t2 x 40\t168,00\t206,64",
        "Średnica nominalna [mm]\t25\t40\nStawka [zł/m]\t145,00\t168,00",
        "Rodzaj przyłącza\t2 x Dn 25\t2 x Dn 40\nsieć preizolowana [zł/m]\t145,00\t168,00",
        "Przyłącze\tzł/m\nØ 25/90\t145,00\nØ 40/110\t168,00",
        "Przyłącze\tJednostka\tStawka\no średnicy 25 mm\tzł/m\t145,00\no średnicy 40 mm\tzł/m\t168,00",
        "Średnica Stawka zł/m\nDN 25 145,00\nDN 40 168,00",
        "Średnica [mm] Stawka [zł/m]\n25 145,00\n40 168,00",
        "Wynoszą one:\na) DN 25 – 145,00 zł/m netto (178,35 zł/m brutto),\nb) DN 40 – 168,00 zł/m netto.",
        "Stawka wynosi 145,00 zł/m dla przyłącza o\nśrednicy DN 25 oraz 168,00 zł/m dla przyłącza DN 40.",
    ],
)
def test_heat_connection_by_diameter(text):
    assert terms("heat", CONNECTION + text, "connection") == {
        "connection/per_metre/DN25": "145.00 zł/m",
        "connection/per_metre/DN40": "168.00 zł/m",
    }


def test_a_second_rate_for_one_diameter_is_numbered():
    table = "Średnica\tTeren zielony [zł/m]\tTeren utwardzony [zł/m]\nDN 25\t145,00\t210,00\nDN 32, 40\t168,00\t–"
    assert terms("heat", CONNECTION + table, "connection") == {
        "connection/per_metre/DN25": "145.00 zł/m",
        "connection/per_metre/DN25+2": "210.00 zł/m",
        "connection/per_metre/DN32": "168.00 zł/m",
        "connection/per_metre/DN40": "168.00 zł/m",
    }


@pytest.mark.parametrize(
    "text",
    [
        "Symbol grupy\tOpis\nA1\todbiorcy zasilani z sieci\nB\todbiorcy o mocy do 110 kWh/h",
        "Grupa A1 – odbiorcy zasilani\nz sieci,\nGrupa B – odbiorcy o mocy do 110 kWh/h",
        "Ustala się grupy:\n– A1 – odbiorcy zasilani z sieci,\n– B – odbiorcy o mocy do 110 kWh/h",
        "1.1. Grupa taryfowa A1:\n\nodbiorcy zasilani z sieci\n\n1.2. Grupa taryfowa B\n\nodbiorcy o mocy do 110 kWh/h",
    ],
)
def test_heat_groups_have_descriptions_and_no_bounds(text):
    assert terms("heat", GROUPS + text, "group") == {
        "group/description/A1": "odbiorcy zasilani z sieci",
        "group/description/B": "odbiorcy o mocy do 110 kWh/h",
    }


def test_a_group_formed_in_a_sentence():
    sentence = "Odbiorcy zasilani z kotłowni tworzą jedną grupę taryfową oznaczoną symbolem B1."
    assert terms("heat", f"{GROUPS}\n1.1. {sentence}", "group") == {"group/description/B1": sentence}


def test_the_legend_of_a_formula_defines_no_group():
    text = "Grupy taryfowe dobiera się według wzoru, gdzie:\nP – moc umowna danego odbiorcy,\nT – liczba godzin w roku."
    assert terms("electricity", GROUPS + text, "group") == {}


def test_electricity_groups_in_a_table_that_has_lost_its_rules():
    text = (
        "GRUPY KRYTERIA KWALIFIKOWANIA\nB21 Zasilani z sieci średniego napięcia o mocy umownej powyżej 40 kW.\n"
        "C11 Zasilani z sieci niskiego napięcia o mocy umownej nie większej\nC11em niż 40 kW, w jednej strefie."
    )
    found = terms("electricity", GROUPS + text, "group")
    assert {label: value for label, value in found.items() if "description" not in label} == {
        "group/voltage/B21": "medium",
        "group/power_min/B21": "40 kW",
        "group/voltage/C11": "low",
        "group/voltage/C11em": "low",
        "group/power_max/C11": "40 kW",
        "group/power_max/C11em": "40 kW",
    }


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (
            "Miesiące\tStrefa dzienna\tStrefa nocna*)\nod 1 stycznia do 31 grudnia\t6⁰⁰ - 13⁰⁰, 15⁰⁰ - 22⁰⁰\t22⁰⁰ - 6⁰⁰"
            "\n\n*) Do strefy nocnej należą wszystkie godziny sobót i niedziel.",
            {"peak": "06:00-13:00, 15:00-22:00", "off_peak": "22:00-06:00", "off_peak+holiday": "00:00-24:00"},
        ),
        (
            "Miesiąc\tStrefa szczytowa\nmaj\t8:00–11:00\nod 1 października do 31 marca\t17:00–21:00",
            {"peak+may": "08:00-11:00", "peak+winter": "17:00-21:00"},
        ),
        (
            "Strefa\tGodziny\nszczyt popołudniowy\tlato 19⁰⁰–22⁰⁰, zima 16⁰⁰–21⁰⁰",
            {"afternoon_peak+summer": "19:00-22:00", "afternoon_peak+winter": "16:00-21:00"},
        ),
        (
            "a) strefa dzienna – w dni robocze od godz. 6.00 do godz. 21.00,\nb) strefa nocna – w godzinach 21-6.",
            {"peak+workday": "06:00-21:00", "off_peak": "21:00-06:00"},
        ),
    ],
)
def test_zone_hours(text, expected):
    found = terms("electricity", f"1. Strefy czasowe w grupie taryfowej G12w:\n\n{text}", "group")
    assert found == {f"group/zone_hours/G12w/{qualifier}": hours for qualifier, hours in expected.items()}


@pytest.mark.parametrize(
    "table",
    [
        "Grupa przyłączeniowa\tnapowietrzne [zł/kW]\tkablowe [zł/kW]\nIV, V\t21,40\t60,15",
        "Stawka [zł/kW]\nGrupa napowietrzne kablowe\nIV 21,40 60,15",
    ],
)
def test_electricity_connection(table):
    metres = (
        "2. Za każdy metr przyłącza powyżej 200 metrów pobiera się dodatkową opłatę:\n"
        "a) 44,10 zł – dla przyłącza kablowego,\nb) 31,90 zł – dla przyłącza napowietrznego."
    )
    assert terms("electricity", f"{CONNECTION}{table}\n\n{metres}", "connection") == {
        "connection/per_capacity/overhead": "21.40 zł/kW",
        "connection/per_capacity/cable": "60.15 zł/kW",
        "connection/per_metre/cable": "44.10 zł/m",
        "connection/per_metre/overhead": "31.90 zł/m",
        "connection/included_length": "200 m",
    }


@pytest.mark.parametrize(
    "text",
    [
        "Lp.\tUsługa\tStawka [zł]\n1.\tPrzerwanie i wznowienie dostaw:\t\n\ta) na napięciu nN\t110,00\n"
        "2.\tSprawdzenie licznika:\t\n\ta) bezpośredniego\t95,00\n\tb) półpośredniego\t140,00",
        "Przerwanie i wznowienie dostaw:\na) na napięciu nN 110,00\nSprawdzenie licznika:\n"
        "a) bezpośredniego 95,00\nb) półpośredniego 140,00",
    ],
)
def test_fees_by_voltage_and_metering(text):
    assert terms("electricity", f"1. Usługi na dodatkowe zlecenie odbiorcy\n\n{text}", "fee") == {
        "fee/interrupt_and_resume/low_voltage": "110.00 zł",
        "fee/meter_check/direct": "95.00 zł",
        "fee/meter_check/semi_indirect": "140.00 zł",
    }


def test_credits_as_fractions_of_the_wage():
    text = (
        "1. Za niedotrzymanie standardów obsługi przysługują bonifikaty:\n"
        "1) 1/50 przeciętnego wynagrodzenia, które wynosi 8 181,72 zł – za nieprzyjęcie zgłoszeń lub reklamacji;\n"
        "2) 1/250 tego wynagrodzenia – za każdy dzień zwłoki w odpowiedzi na reklamację."
    )
    assert terms("electricity", text, "credit") == {
        "credit/average_wage": "8181.72 zł",
        "credit/wage_divisor/fault_report_refused": "50",
        "credit/wage_divisor/complaint_late": "250",
    }


def test_a_customer_who_tampers_pays_another_multiple():
    text = (
        "6. Nielegalne pobieranie energii\n\n6.2. Kto nie ma umowy, płaci pięciokrotność stawek.\n\n"
        "6.3. W przypadku z pkt 6.1 ppkt 2 Operator może obciążyć odbiorcę dwukrotnością stawek."
    )
    assert terms("electricity", text, "illegal_use") == {
        "illegal_use/multiplier": "5",
        "illegal_use/tampering_multiplier": "2",
    }
