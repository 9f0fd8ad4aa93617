import pytest

from tests.parsing.documents import checks, decision_text, extract, extract_all, figures, stated

EARLIER = "Taryfy dla paliw gazowych, zatwierdzonej decyzją z dnia 4 maja 2022 r. znak: DRG.DRG-2.4212.1.2022.AB"


@pytest.mark.parametrize(
    ("ruling", "kind"),
    [
        ("postanawiam zatwierdzic przedlozona taryfe dla gazu na okres jednego roku.", "approval"),
        (f"zatwierdzam zmianę {EARLIER}, stanowiącą załącznik, oraz przedłużam jej okres.", "amendment"),
        (f"z m i e n i a m treść {EARLIER}, zgodnie z załącznikiem.", "amendment"),
        (f"przedłużam okres obowiązywania {EARLIER}, do dnia 31 grudnia 2023 r.", "extension"),
        (f"zatwierdzam zmianę okresu obowiązywania {EARLIER}, do dnia 31 grudnia 2023 r.", "extension"),
        (f"zatwierdzam zmianę {EARLIER}, polegającą na przedłużeniu jej okresu do 31 maja 2024 r.", "extension"),
        ("stwierdzam wygaśnięcie decyzji zatwierdzającej taryfę dla gazu.", "other"),
        (f"postanawiam sprostować omyłkę w treści {EARLIER}.", "correction"),
        ("odmawiam zatwierdzenia taryfy dla paliw gazowych.", "refusal"),
        ("umarzam postępowanie w sprawie zatwierdzenia taryfy dla paliw gazowych.", "discontinuance"),
        ("orzekam o umorzeniu postępowania w sprawie taryfy dla gazu.", "discontinuance"),
        ("postanawiam coś uczynić z taryfą dla gazu.", "other review"),
        ("postanawiam udzielić koncesji na obrót paliwami gazowymi.", "other"),
        ("zatwierdzam Instrukcję Ruchu i Eksploatacji Sieci gazowej.", "other"),
    ],
)
def test_kinds(ruling, kind):
    assert figures("", "decision", ruling=ruling)["decision/kind"] == kind


def test_a_legal_basis_in_other_words():
    text = decision_text().replace("Na podstawie", "Stosownie do").replace("po rozpatrzeniu", "na wniosek")
    assert extract(text).kind == "approval"


def test_heat_made_from_gas_is_other_with_a_reason_and_no_rates():
    table = "Grupa\tCena gazu [gr/kWh]\nW-1\t20,100"
    text = decision_text(table, ruling="zatwierdzam taryfę dla ciepła z kotłowni na paliwo gazowe.")
    decision = extract(text.replace("4212", "4210"))
    assert (decision.kind, stated(decision, "rate")) == ("other", {})
    assert "about heat" in decision.findings[0].message


@pytest.mark.parametrize(
    ("words", "item", "value"),
    [
        ("na okres jednego roku", "validity_months", "12"),
        ("na okres obowiązywania wynoszący 24 miesiące", "validity_months", "24"),
        ("od godz. 6:00 dnia 1 maja 2023 r. do godz. 6:00 dnia 1 stycznia 2024 r.", "valid_until", "2023-12-31"),
        ("na okres dwunastu miesięcy", "validity_months", "12"),
        ("na okres 12-miesiecy", "validity_months", "12"),
        ("i wyznaczam 18-miesięczny okres jej obowiązywania", "validity_months", "18"),
        ("na okres od dnia 1 kwietnia 2023 r. do dnia 31 grudnia 2023 r.", "valid_until", "2023-12-31"),
    ],
)
def test_validity(words, item, value):
    assert figures("", "decision", ruling=f"zatwierdzam taryfę dla gazu {words}.")[f"decision/{item}"] == value


@pytest.mark.parametrize(
    ("applicant", "company"),
    [
        ("przedsiębiorstwa Park źródła Sp. z o.o. z siedzibą w Kole", "Park źródła Sp. z o.o."),
        ("z 2 maja 2022 r. spółki Gazowe Media\nTechniczne S.A. z siedzibą w Kole", "Gazowe Media Techniczne S.A."),
        ("przedsiębiorstwa: Zakłady „Warta” S.A. z siedzibą w Kole", "Zakłady „Warta” S.A."),
        ("dotyczącego Taryfy nr 5 przedsiębiorstwa Gaz i Woda Sp. z 0.0. z stedzibą w Kole", "Gaz i Woda Sp. z o.o."),
        (
            "złożonego przez Przedsiębiorstwo Energetyczne MEGA S.A. z siedzibą w Kole",
            "Przedsiębiorstwo Energetyczne MEGA S.A.",
        ),
        ("Przedsiębiorstwa Gazyfikacji WISŁA S.A. z siedzibą w Kole", "Przedsiębiorstwo Gazyfikacji WISŁA S.A."),
    ],
)
def test_company(applicant, company):
    assert figures("", "decision", applicant=applicant)["decision/company"] == company


@pytest.mark.parametrize("day", ["(J dmarca 2023", "/{3 marca 2023"])
def test_a_handwritten_day_is_unreadable(day):
    assert figures("", "decision", day=day)["decision/date"] == "unreadable"


def test_a_ruling_under_hanging_roman_numerals_is_no_table():
    ruling = "postanawiam\nI.      zatwierdzić zmianę taryfy dla gazu;\nII.     przedłużyć ją do dnia 31 marca 2024 r."
    found = figures("", "decision", ruling=ruling)
    assert (found["decision/kind"], found["decision/valid_until"]) == ("amendment", "2024-03-31")


def test_without_the_operative_verb_a_date_may_be_the_one_applied_for():
    table = "1. Ceny gazu\n\nGrupa taryfowa\tCena gazu [gr/kWh]\nW-1\t20,100"
    found = figures(table, "decision", ruling="z##w##dzam taryfę dla gazu do dnia 31 marca 2024 r.")
    assert found["decision/valid_until"] == "2024-03-31 review"


def test_the_heading_wins_over_the_stamp():
    decision = extract(
        decision_text("Taryfa stanowi załącznik do decyzji z dnia 9.03.2023 r. nr DRG.DRG-2.4212.5.2023.XY")
    )
    assert stated(decision)["decision/case_number"] == "DRG.DRG-2.4212.5.2023.AB"
    assert "annex_stamp" in checks(decision)


def test_a_bulletin_gives_one_result_for_each_decision():
    cover = "BIULETYN BRANŻOWY URZĘDU REGULACJI ENERGETYKI\nPALIWA GAZOWE\nNr 7/2023 (900), 10 marca 2023 r.\n\f"
    refusal = decision_text(ruling="odmawiam zatwierdzenia taryfy dla gazu.").replace("4212.5.", "4212.6.")
    decisions = extract_all(cover + decision_text() + "\f" + refusal)
    assert [(d.source.document, d.kind, d.text_of("case_number"), d.text_of("bulletin_number")) for d in decisions] == [
        ("a.txt#1", "approval", "DRG.DRG-2.4212.5.2023.AB", "7/2023"),
        ("a.txt#2", "refusal", "DRG.DRG-2.4212.6.2023.AB", "7/2023"),
    ]


def test_two_titles_under_one_letterhead_do_not_share_lines():
    text = "DRG.DRG-2.4212.5.2023.AB\n" + "DECYZJA\nNa podstawie art. 47 odmawiam zatwierdzenia taryfy dla gazu.\n" * 3
    assert [decision.kind for decision in extract_all(text)] == ["refusal"] * 3


def test_the_decision_that_an_amendment_cites_is_not_its_stamp():
    annex = "ZMIANA TARYFY NR 2\nzatwierdzonej decyzją Prezesa URE z dnia 17 maja 2021 r., znak: OPO.4212.2.2021.BH"
    decision = extract(decision_text(annex, ruling="zatwierdzam zmianę taryfy, stanowiącą załącznik do decyzji."))
    assert "annex_stamp" not in checks(decision)
    assert stated(decision)["decision/case_number"] == "DRG.DRG-2.4212.5.2023.AB"


def test_the_date_and_the_case_number_may_follow_the_title():
    _, title, rest = decision_text().partition("DECYZJA\n")
    subtitle = "PREZESA URZĘDU REGULACJI ENERGETYKI\nz dnia 7 grudnia 2005 r.\nnr OLB-4212-7(3)/2005/1846/III/WG\n"
    found = stated(extract(title + subtitle + rest))
    assert (found["decision/date"], found["decision/case_number"]) == ("2005-12-07", "OLB-4212-7(3)/2005/1846/III/WG")


def test_replacing_only_the_last_day_is_an_extension():
    ruling = (
        "postanawiam zmienić pkt 2 decyzji z dnia 10 grudnia 2022 r., określający okres obowiązywania taryfy dla gazu, "
        "przez zastąpienie wyrazów „do dnia 31 marca 2023 r.” wyrazami „do dnia 30 czerwca 2023 r.”."
    )
    found = figures("", ruling=ruling)
    assert (found["decision/kind"], found["decision/valid_until"]) == ("extension", "2023-06-30")


def test_a_masthead_with_tabs():
    found = stated(
        extract("BIULETYN BRANŻOWY URE – Paliwa gazowe\tNr 31/2023 (168)\t21 marca 2023 r.\n" + decision_text())
    )
    assert (found["decision/bulletin_number"], found["decision/bulletin_date"]) == ("31/2023", "2023-03-21")


@pytest.mark.parametrize(
    "title",
    [
        "TARYFA DLA PALIW GAZOWYCH Nr 3",
        "Załącznik nr 1",
        "Załącznik\nTaryfa nr 4 w zakresie obrotu gazem",
        "/podpisano kwalifikowanym podpisem elektronicznym/\nTARYFA NR 6",
    ],
)
def test_the_tariff_may_follow_the_reasons_at_once(title):
    decision = decision_text().partition("POUCZENIE")[0]
    found = stated(extract(f"{decision}{title}\n3. Ceny\nGrupa\tAbonament [zł/m-c]\nW-1\t4,20"), "rate")
    assert found == {"rate/subscription/W-1": "4.20 zł/month"}


def test_an_approval_that_yields_no_rates_is_a_finding():
    (finding,) = extract(decision_text()).findings
    assert (finding.check, finding.severity) == ("no_rates", "review")


@pytest.mark.parametrize(
    ("old", "new", "item", "value"),
    [
        ("na okres 12 miesięcy", "na okres kończący się 31 lipca 2023 r", "valid_until", "2023-07-31"),
        ("Gaz Dolina Sp. z o.o. z siedzibą w Jaśle", "Iskra P.S.A.", "company", "Iskra P.S.A."),
        ("Warszawa, dnia 9 marca 2023 r.\n\nDECYZJA", "DECYZJA\nWrocław, dnia 3 czerwca 2023 r.", "date", "2023-06-03"),
    ],
)
def test_more_ways_to_head_a_decision(old, new, item, value):
    assert stated(extract(decision_text().replace(old, new)))[f"decision/{item}"] == value


def test_the_party_may_be_named_only_above_the_title():
    found = stated(extract("Strona: Iskra Domowa S.A., Łódź\n" + decision_text(applicant="strony")))
    assert found["decision/company"] == "Iskra Domowa S.A."


@pytest.mark.parametrize(
    "ruling",
    [
        "W sprawie z wniosku Gaz Dolina S.A. zatwierdzam Taryfę nr 2 dla gazu.",
        "Prezes URE, po rozpoznaniu wniosku Gaz Dolina S.A., zatwierdza Taryfę nr 2 dla gazu.",
    ],
)
def test_a_decision_need_not_open_with_its_legal_basis(ruling):
    found = stated(extract(f"DRG.DRG-2.4212.5.2023.AB\nDECYZJA\n{ruling}"))
    assert (found["decision/kind"], found["decision/case_number"]) == ("approval", "DRG.DRG-2.4212.5.2023.AB")


def test_an_extension_that_recites_the_old_end_last():
    ruling = "postanawiam wydłużyć do 31.07.2023 okres obowiązywania taryfy dla gazu, upływający z dniem 31.03.2023."
    found = figures("", ruling=ruling)
    assert (found["decision/valid_until"], found.get("decision/valid_from")) == ("2023-07-31", None)


def test_a_tariff_printed_before_its_decision():
    tariff = "TARYFA DLA GAZU KOKSOWNICZEGO\n1. Ceny\nGrupa\tAbonament [zł/m-c]\nK-1\t120,00\nK-2\t265,00\n\n"
    found = stated(extract(tariff + decision_text().partition("UZASADNIENIE")[0]))
    assert (found["decision/date"], found["rate/subscription/K-2"]) == ("2023-03-09", "265.00 zł/month")


def test_a_masthead_whose_date_comes_first():
    found = stated(
        extract(
            "BIULETYN BRANŻOWY URE – PALIWA GAZOWE\nWarszawa, dnia 27 marca 2023 r.\tNr 71/2023\n" + decision_text()
        )
    )
    assert found["decision/bulletin_date"] == "2023-03-27"


def test_the_earlier_changes_that_a_ruling_cites():
    ruling = f"przedłużam okres obowiązywania {EARLIER}, zmienionej decyzją DRG.DRG-2.4212.30.2022.AB, o trzy miesiące."
    found = figures("", ruling=ruling)
    assert found["decision/amends"] == "DRG.DRG-2.4212.1.2022.AB"
    assert found["decision/earlier_change/1"] == "DRG.DRG-2.4212.30.2022.AB"


def test_an_amendment_without_its_annex_is_a_finding():
    assert checks(extract(decision_text(ruling=f"zatwierdzam zmianę {EARLIER}, stanowiącą załącznik."))) == ["no_rates"]


def test_a_tariff_for_regasification_alone_gives_no_distribution_rates():
    table = "1. Stawki opłat\nGrupa\tStawka stała [gr/(kWh/h) za h]\tStawka zmienna [gr/kWh]\nR-1\t0,512\t1,210"
    decision = extract(decision_text(table, ruling="zatwierdzam Taryfę dla usług regazyfikacji skroplonego gazu."))
    assert list(stated(decision, "rate")) == ["rate/regas_capacity/R-1", "rate/regas_variable/R-1"]


@pytest.mark.parametrize(
    ("sector", "code", "name"),
    [("heat", "4210", "taryfę dla ciepła"), ("electricity", "4211", "taryfę dla energii elektrycznej")],
)
def test_another_sector_is_read_only_when_asked_for(sector, code, name):
    text = decision_text(ruling=f"zatwierdzam {name} na okres 12 miesięcy.").replace("4212", code)
    asked, unasked = extract(text, sector), extract(text)
    assert (asked.kind, asked.sector, unasked.kind) == ("approval", sector, "other")
    assert f"--sector {sector}" in unasked.findings[0].message


def test_gas_is_other_when_only_heat_is_asked_for():
    assert "--sector gas" in extract(decision_text(), "heat").findings[0].message


@pytest.mark.parametrize(
    "number",
    [
        "OSZ.4210.1.9.11.2022.4713.XIV.EŻ",
        "OSZ.OSZ-1.4212.1.1.16.2022.2023.32033.I.APo1",
        "OŁO.ZWT.4212.22.2022.JB",
        "OKA.4212.25(7).2022.216.XII.RZ",
        "OWR.4212.10.2022.73.XVIII-A.AŁ",
        "OSZ.4212.29.5.2021.253.XVII.Zmd.AS",
        "DRE.WOSE.4212.1.18.2023.JSz/DK",
        "OKR-4212-55(7)/2021/2022/216/XI/MKO2",
        "OLB-4212-30a(12)/2022/254/XIzm/WG",
        "OGD.ZT-2.4212.7.2023.ŁŚ",
        "OPO-ZK.4212.3.2023.AS",
    ],
)
def test_case_numbers_of_the_branch_offices(number):
    text = decision_text().replace("DRG.DRG-2.4212.5.2023.AB", f"Nr {number}")
    assert stated(extract(text))["decision/case_number"] == number


@pytest.mark.parametrize(
    ("applicant", "company"),
    [
        (
            "przedsiębiorstwa\nPrzedsiębiorstwa Usług Wodnych\nSpółka z o.o.",
            "Przedsiębiorstwo Usług Wodnych Spółka z o.o.",
        ),
        (
            "Miejskiego Przedsiębiorstwa Energetyki Cieplnej Spółki z ograniczoną odpowiedzialnością",
            "Miejskie Przedsiębiorstwo Energetyki Cieplnej Spółka z ograniczoną odpowiedzialnością",
        ),
        ("Przedsiębiorstwa Energetycznego „Żar” Spółki Akcyjnej", "Przedsiębiorstwo Energetyczne „Żar” Spółka Akcyjna"),
        ("Przedsiębiorstwa Produkcyjno-Usługowego KORA S.A.", "Przedsiębiorstwo Produkcyjno-Usługowe KORA S.A."),
        ("z dnia 2 maja 2022 r. Przedsiębiorstwa OKO RES Dystrybucja Sp. z o.o.", "OKO RES Dystrybucja Sp. z o.o."),
        ("Przedsiębiorstwa: Ciepło Doliny Sp. z o. o.", "Ciepło Doliny Sp. z o.o."),
        ("Gminnego Zakładu Komunalnego w Kole Sp. z o.o.", "Gminny Zakład Komunalny w Kole Sp. z o.o."),
        ("Zakładów Azotowych „Noteć” S.A.", "Zakłady Azotowe „Noteć” S.A."),
        ("Kolskiej Spółdzielni Mieszkaniowej „Osiedle”", "Kolska Spółdzielnia Mieszkaniowa „Osiedle”"),
        ("przedsiębiorstwa energetycznego:\nChemia Dwory 7 Spółka z o.o.", "Chemia Dwory 7 Spółka z o.o."),
        ("przedsiębiorstwa energetycznego A.NO edo energia S.A.", "A.NO edo energia S.A."),
        ("przedsiębiorstwa energetycznego enerko Polska S.A.", "enerko Polska S.A."),
        ("przedsiębiorstwa energetycznego: 3W Energia Sp. z o.o. Sp. k.", "3W Energia Sp. z o.o. Sp. k."),
        ("przedsiębiorstwa Nowa Moc S.A. (poprzednio: Stara Moc Sp. z o.o.)", "Nowa Moc S.A."),
        ("przedsiębiorstwa Moc Południe S.A. Oddział w Jaśle", "Moc Południe S.A."),
        (
            "przedsiębiorstwa energetycznego Przedsiębiorstwo Wodociągów, Kanalizacji i Ciepłownictwa Sp. z o.o.",
            "Przedsiębiorstwo Wodociągów, Kanalizacji i Ciepłownictwa Sp. z o.o.",
        ),
        ("przedsiębiorcy działającego pod firmą Kotłownie Rejonowe S.A.", "Kotłownie Rejonowe S.A."),
    ],
)
def test_a_company_is_named_whole_and_in_the_nominative(applicant, company):
    found = figures(
        "", "decision", applicant=f"{applicant}\nz siedzibą w Nowym Sączu,\nzwanego dalej „Przedsiębiorstwem”"
    )
    assert (found["decision/company"], found["decision/seat"]) == (company, "Nowym Sączu")


@pytest.mark.parametrize(
    ("applicant", "company"),
    [
        ("Gaz Dolina S.A., który wpłynął do Oddziału Terenowego URE z siedzibą w Łodzi", "Gaz Dolina S.A."),
        ("Spółdzielni Mieszkaniowej w Kole, zwanej dalej „Przedsiębiorstwem”", "Spółdzielnia Mieszkaniowa w Kole"),
    ],
)
def test_a_company_without_a_seat(applicant, company):
    found = figures("", "decision", applicant=applicant)
    assert (found["decision/company"], found.get("decision/seat")) == (company, None)


@pytest.mark.parametrize(
    ("verb", "kind"),
    [
        ("umorzył w całości postępowanie w sprawie zmiany", "discontinuance"),
        ("odmówiła zatwierdzenia", "refusal"),
        ("zatwierdził", "approval"),
    ],
)
@pytest.mark.parametrize("title", ["Informacja o decyzji Prezesa Urzędu Regulacji Energetyki", "INFORMACJA\no decyzji"])
def test_a_notice_of_a_decision(title, verb, kind):
    found = stated(
        extract(f"""Łódź, 14 marca 2023 r.
{title}
Decyzją z 10 marca 2023 r., Nr OŁO.4212.2.2022.AB, Prezes Urzędu Regulacji Energetyki
{verb} taryfy dla gazu, na wniosek z dnia 26 września 2022 r.
Przedsiębiorstwa Gaz Dolina Sp. z o.o. z siedzibą w Jaśle.
Na podstawie art. 105 kodeksu postępowania administracyjnego wydano tę decyzję.
Środkowego Oddziału Terenowego
z siedzibą w Łodzi""")
    )
    heading = [found[f"decision/{item}"] for item in ("kind", "date", "case_number", "company")]
    assert heading == [kind, "2023-03-10", "OŁO.4212.2.2022.AB", "Gaz Dolina Sp. z o.o."]


def test_a_letters_reference_is_not_the_case_that_is_amended():
    applicant = f"z dnia 1 lutego 2023 r., znak: GD.FT.071.8.2023, Gaz Dolina S.A., w sprawie zmiany {EARLIER}"
    found = figures("", applicant=applicant, ruling="zatwierdzam zmianę taryfy.")
    assert (found["decision/amends"], found["decision/amends_date"]) == ("DRG.DRG-2.4212.1.2022.AB", "2022-05-04")


def test_a_correction_under_the_number_of_the_decision_that_it_corrects():
    ruling = "postanawiam sprostować omyłkę w decyzji z 2 marca 2023 r., nr DRG.DRG-2.4212.5.2023.AB, o taryfie."
    found = figures("", ruling=ruling)
    assert (found["decision/amends"], found["decision/amends_date"]) == ("DRG.DRG-2.4212.5.2023.AB", "2023-03-02")


def test_the_period_of_a_correction_factor_is_not_the_tariffs():
    ruling = """postanawiam
1) zatwierdzić taryfę dla gazu,
2) ustalić okres obowiązywania współczynnika korekcyjnego do dnia 31 marca 2025 r.,
3) ustalić okres obowiązywania taryfy do dnia 31 marca 2024 r."""
    assert figures("", ruling=ruling)["decision/valid_until"] == "2024-03-31"


def test_an_approval_beside_a_partial_discontinuance():
    ruling = """postanawiam
1. umorzyć postępowanie w części dotyczącej obrotu,
2. zatwierdzić taryfę dla gazu, stanowiącą załącznik do niniejszej decyzji."""
    assert figures("", ruling=ruling)["decision/kind"] == "approval"


def test_an_amendment_that_recites_the_period_does_not_set_one():
    found = figures("", ruling=f"zatwierdzam zmianę {EARLIER} na okres 12 miesięcy, stanowiącą załącznik.")
    assert (found["decision/kind"], found.get("decision/validity_months")) == ("amendment", None)


def test_a_companys_reprint_of_its_tariff():
    found = stated(
        extract("""Taryfa dla paliw gazowych
zatwierdzona decyzją z dnia 9 grudnia 2022 r. przez Prezesa URE DRG.DRG-2.4212.5.2022.AB,
opublikowaną w Biuletynie Branżowym URE – Paliwa gazowe Nr 201 (1500) 12 grudnia 2022 roku.
Taryfa obowiązuje od 1 stycznia 2023 roku do 31 grudnia 2023 roku.
1. Informacje ogólne
1.1. Grupy taryfowe dotyczą sieci Rury Doliny S.A., zwanej dalej „Operatorem”, dla których
Gaz Dolina Sp. z o.o., zwany dalej „Sprzedawcą”, świadczy usługę.""")
    )
    items = ("company", "date", "valid_from", "valid_until", "bulletin_number", "bulletin_date")
    expected = ["Gaz Dolina Sp. z o.o.", "2022-12-09", "2023-01-01", "2023-12-31", "201/2022", "2022-12-12"]
    assert [found[f"decision/{item}"] for item in items] == expected


def test_an_approval_whose_annex_has_no_text_says_so():
    head = "BIULETYN BRANŻOWY URE - Paliwa gazowe Nr 49 (1863) 10 marca 2023 r.\n" + "-" * 90
    decision = decision_text().partition("TARYFA DLA")[0]
    (finding,) = extract(f"{head}\n{decision}2\n{head}\n3\n{head}\n4\n").findings
    assert (finding.check, "annex has no text" in finding.message) == ("no_rates", True)


def test_a_decision_in_an_official_journal():
    _, _, rest = decision_text().partition("DECYZJA\n")
    head = """DZIENNIK URZĘDOWY WOJEWÓDZTWA
Olsztyn, dnia 3 września 2014 r.
DECYZJA NR OGD-4212-31(17)/2014/156/XIV/AB PREZESA URZĘDU REGULACJI ENERGETYKI
z dnia 2 września 2014 r.
"""
    found = stated(extract(head + rest))
    assert (found["decision/date"], found["decision/case_number"]) == ("2014-09-02", "OGD-4212-31(17)/2014/156/XIV/AB")


def test_the_title_of_a_bare_tariff_claims_no_figure():
    found = stated(
        extract("Taryfa dla paliw gazowych\n\nGrupa\tCena gazu [gr/kWh]\nW-1\t10,500\nW-2\t10,400\n"), "rate"
    )
    assert list(found.values()) == ["10.500 gr/kWh", "10.400 gr/kWh"]


@pytest.mark.parametrize(
    "words",
    [
        "przez zastąpienie jednostki „zł/MW/m- c” jednostką „zł/kW/m-c”",
        "przez wpisanie jednostki „zł/kW/m-c” zamiast „zł/MW/m-c”",
        "gdzie zamiast jednostki „zł/MW/m-c” powinno być „zł/kW/m-c”",
    ],
)
def test_a_correction_of_a_unit(words):
    ruling = f"prostuję w taryfie dla energii elektrycznej składnik stały stawki sieciowej grupy B21em, {words}."
    decision = extract(decision_text(ruling=ruling).replace("4212", "4211"), "electricity")
    assert stated(decision)["decision/unit_correction/B21em/network_fixed"] == "zł/kW/month"


def test_a_correction_of_a_unit_that_names_no_rate_is_reported():
    decision = extract(decision_text(ruling="prostuję w taryfie jednostkę „zł/kWh” na „gr/kWh”."))
    assert checks(decision) == ["uncertain_meaning"]


def test_a_heading_in_capitals_gives_the_same_facts():
    ruling = f"zatwierdzam zmianę {EARLIER}, stanowiącą załącznik, na okres do dnia 31 marca 2024 r."
    text = decision_text(ruling=ruling)
    usual, in_capitals = (stated(extract(one), "decision") for one in (text, text.upper()))
    assert {item: value.upper() for item, value in in_capitals.items()} == {i: v.upper() for i, v in usual.items()}


def test_a_citation_at_the_start_of_a_line_does_not_end_the_instruction():
    appeal = "Od decyzji służy odwołanie według art. 479\n§ 1 ustawy. Podlega ono opłacie 1000,00 zł."
    text = decision_text().replace("Od decyzji służy odwołanie do Sądu Okręgowego.", appeal)
    assert checks(extract(text)) == ["no_rates"]


def test_the_word_for_a_company_in_small_letters_is_not_part_of_its_name():
    applicant = "złożonego przez przedsiębiorstwo\nKalina Energia Sp. z o.o. z siedzibą w Toruniu"
    assert extract(decision_text(applicant=applicant)).text_of("company") == "Kalina Energia Sp. z o.o."
