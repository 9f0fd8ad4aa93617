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
        ("Przedsiębiorstwa Gazyfikacji WISŁA S.A. z siedzibą w Kole", "Przedsiębiorstwa Gazyfikacji WISŁA S.A."),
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


def test_a_tariff_for_regasification_alone_is_reported_and_gives_no_rates():
    table = "1. Stawki opłat\nGrupa\tStawka stała [gr/(kWh/h) za h]\tStawka zmienna [gr/kWh]\nR-1\t0,512\t1,210"
    decision = extract(decision_text(table, ruling="zatwierdzam Taryfę dla usług regazyfikacji skroplonego gazu."))
    assert (stated(decision, "rate"), checks(decision)) == ({}, ["unsupported_table", "no_rates"])
