"""What the parsers make of a scan's doubts, on pages built word by word."""

from dataclasses import replace

import pytest

from extractor.model import Reading, Source
from extractor.pipeline import decisions_from
from extractor.polish.case_numbers import find_case_numbers
from extractor.polish.dates import find_dates
from extractor.read.options import Limits, ReadOptions
from extractor.read.page import Grid, GridCell, Medium, TextLine, Trust, Word
from extractor.read.text.pages import read_text
from tests.parsing.documents import checks, decision_text, stated

TABLE = "Grupa\tStawka zmienna [gr/kWh]\nObszar jasielski\t\nW-1\t4,100\nW-2\t3,900"
RATE = "rate/distribution_variable/W-1"


def as_scan(text, doubts=None):
    """`doubts` gives some words another trust, and their readings by Tesseract and RapidOCR."""

    def scanned(words):
        found = ((word, *(doubts or {}).get(word.text, (Trust.AGREED, word.text, word.text))) for word in words)
        return tuple(
            replace(
                word, trust=trust, readings=(Reading(reader="tesseract", text=a), Reading(reader="rapidocr", text=b))
            )
            for word, trust, a, b in found
        )

    def block(old):
        if isinstance(old, TextLine):
            return TextLine(scanned(old.words))
        return replace(old, cells=tuple(replace(cell, words=scanned(cell.words)) for cell in old.cells))

    (page,) = read_text(text.encode(), Limits())
    return decide(replace(page, medium=Medium.SCAN, blocks=tuple(map(block, page.blocks))))


def decide(page):
    return decisions_from([page], Source(name="a", path="a", sha256="0", pages=1), ReadOptions())[0]


@pytest.mark.parametrize(
    ("word", "doubt", "check"),
    [
        ("4,100", (Trust.SINGLE, "4,100", "4,100"), "readers_differ"),
        ("4,100", (Trust.DISPUTED, "4,100", "4,700"), "readers_differ"),
        ("4,100", (Trust.OBSCURED, "4,100", "4,100"), "under_stamp"),
        ("W-1", (Trust.DISPUTED, "W-1", "W-7"), "readers_differ"),
        ("[gr/kWh]", (Trust.DISPUTED, "[zł/kWh]", "[gr/kWh]"), "readers_differ"),
        ("jasielski", (Trust.OBSCURED, "jasielski", "jasielski"), "under_stamp"),
    ],
)
def test_a_doubt_about_any_deciding_word_flags_the_figure(word, doubt, check):
    assert stated(as_scan(decision_text(TABLE)))[RATE] == "4.100 gr/kWh"
    decision = as_scan(decision_text(TABLE), {word: doubt})
    assert stated(decision)[RATE] == "4.100 gr/kWh review"
    assert check in checks(decision)


def test_readings_that_all_mean_one_unit_settle_it():
    doubt = {"[gr/kWh]": (Trust.DISPUTED, "[grlkWh]", "[gr/kWh]")}
    assert stated(as_scan(decision_text(TABLE), doubt))[RATE] == "4.100 gr/kWh"


def test_a_stamped_cell_is_unreadable_and_not_dropped():
    decision = as_scan(
        decision_text(TABLE.replace("4,100", "PREZES") + "\nW-3\t3,000"), {"PREZES": (Trust.OBSCURED, "P", "R")}
    )
    assert stated(decision)[RATE] == "gr/kWh unreadable"


def test_two_rows_run_together_are_doubted():
    assert stated(as_scan(decision_text(TABLE.replace("W-1\t", "W-1 W-3\t"))))[RATE].endswith("review")


def test_the_next_group_settles_a_bound_that_only_the_ink_doubts():
    text = decision_text("Grupa\tMoc umowna [kWh/h]\nW-1\tb≤110\nW-2\t110 < b")
    assert stated(as_scan(text, {"110": (Trust.DISPUTED, "110", "110")}))["group/capacity_min/W-2"] == "110 kWh/h"
    assert (
        stated(as_scan(text, {"110": (Trust.DISPUTED, "110", "170")}))["group/capacity_min/W-2"] == "110 kWh/h review"
    )


def test_bounds_of_a_group_with_an_unread_symbol_go_to_no_other():
    text = (
        "1. Ustala się grupę taryfową w1!, do której zalicza się odbiorców o mocy do 110 kWh/h, i grupę taryfową W-0."
    )
    assert stated(as_scan(decision_text(text)), "group") == {}


@pytest.mark.parametrize(
    ("printed", "tesseract", "value"),
    [
        ("DRG.DRG-2.4212.5.2023.JD02", None, "DRG.DRG-2.4212.5.2023.JDo2"),
        ("DRG.DRG-2.4212.5.2023.AK0", None, "DRG.DRG-2.4212.5.2023.AK0 review"),
        ("DRG.DRG-2.4212.5.2023.LW", None, "DRG.DRG-2.4212.5.2023.LW review"),
        ("DTA-4212-7(1)/2012/93/V/AB", "DTA-4212-7(1)/2012/931IV1AB", "DTA-4212-7(1)/2012/93/V/AB review"),
    ],
)
def test_case_numbers_where_both_readers_err_alike(printed, tesseract, value):
    text = decision_text().replace("DRG.DRG-2.4212.5.2023.AB", printed)
    assert (
        stated(as_scan(text, {printed: (Trust.AGREED, tesseract or printed, printed)}))["decision/case_number"] == value
    )


@pytest.mark.parametrize(("verb", "kind"), [("odmawam", "refusal"), ("odrn@#", "other review")])
def test_a_misread_verb(verb, kind):
    decision = as_scan(decision_text(ruling=f"{verb} zatwierdzenia taryfy dla paliw gazowych."))
    assert stated(decision)["decision/kind"] == kind


def test_rows_without_rules_between_them_are_parted():
    def cell(row, column, *lines):
        words = (
            Word(text, 50 * column, 99 + 20 * row + 10 * at, 50 * column + 30, 108 + 20 * row + 10 * at)
            for at, text in enumerate(lines)
        )
        return GridCell(row, column, tuple(words))

    grid = Grid(
        (cell(0, 0, "Grupa"), cell(0, 1, "Zmienna", "gr/kWh"), cell(1, 0, "W-1", "W-2"), cell(1, 1, "4,100", "3,900"))
    )
    (page,) = read_text(decision_text().encode(), Limits())
    assert stated(decide(replace(page, blocks=(*page.blocks, grid))), "rate") == {
        RATE: "4.100 gr/kWh",
        "rate/distribution_variable/W-2": "3.900 gr/kWh",
    }


def test_an_area_whose_stroke_was_read_as_t_takes_the_tariffs_own_spelling():
    text = "1. Do łebskiego należą miejsca zasilane ze stacji LNG.\n\n" + TABLE.replace("jasielski", "tebski")
    assert {figure.area for figure in as_scan(decision_text(text)).figures if figure.section == "rate"} == {"łebski"}


def test_a_one_read_as_a_letter_in_a_symbol():
    text = "1. Stawka opłaty zmiennej dla grup DI i D2 wynosi 3,699 gr/kWh."
    assert stated(as_scan(decision_text(text)), "rate") == {
        "rate/distribution_variable/D1": "3.699 gr/kWh",
        "rate/distribution_variable/D2": "3.699 gr/kWh",
    }


def test_an_amount_that_lost_its_unit_leaves_its_group_to_no_other():
    text = "1. Miesięczna stawka opłaty abonamentowej to 6.14 2 w grupie D1 oraz 10,59 zł w grupie D2."
    assert stated(as_scan(decision_text(text)), "rate") == {"rate/subscription/D1": "10.59 zł/month review"}


def test_a_transmission_rate_whose_group_is_garbled_goes_to_review():
    text = (
        "Rodzaj punktu\tGrupa taryfowa\tStawka stała na wyjściu [gr/(kWh/h) za h]\n"
        "Punkty wyjścia\tfinp 2i2 kwrfy\t0,2206\nPunkty wyjścia do magazynów\tMwy\t0,0441"
    )
    assert stated(as_scan(decision_text(text)), "rate") == {
        "rate/transmission_exit": "0.2206 gr/(kWh/h)/h review",
        "rate/transmission_exit/Mwy": "0.0441 gr/(kWh/h)/h",
    }


@pytest.mark.parametrize(
    ("printed", "value"),
    [
        ("DRG.DRG-3.4212.35.2021 JDo1", "DRG.DRG-3.4212.35.2021.JDo1"),
        ("OGD-4212-9(8)/2005/3561/11/KG", "OGD-4212-9(8)/2005/3561/II/KG"),
        ("OGD-4212-9(8)/2005/11/KG", "OGD-4212-9(8)/2005/11/KG"),
    ],
)
def test_a_lost_dot_and_a_roman_numeral_read_as_digits(printed, value):
    assert [number.value for number in find_case_numbers(printed)] == [value]


@pytest.mark.parametrize(("day", "dates"), [("1 1", ["2009-10-11"]), ("l 1", []), ("1", ["2009-10-01"])])
def test_a_day_split_by_a_space(day, dates):
    assert [str(found.value) for found in find_dates(f"Warszawa, dnia {day} października 2009 r.")] == dates


@pytest.mark.parametrize(
    "text", ["wniosku Gazociągi Odry $.A., z siedzibą w Głogowie", "TARYFA NR 1 – Gazociągi Odry S.A."]
)
def test_a_company_with_a_misread_legal_form_or_after_a_title(text):
    decision = as_scan(f"{text}\n\nTARYFA DLA PALIW GAZOWYCH\n\n{TABLE}")
    assert stated(decision)["decision/company"] == "Gazociągi Odry S.A."


def test_a_space_after_the_underscore_of_a_symbol():
    text = "Grupa\tStawka zmienna [gr/kWh]\nW-0_ GD\t6,214\nW-1.1_GD\t5,848"
    assert stated(as_scan(decision_text(text)), "rate")["rate/distribution_variable/W-0_GD"] == "6.214 gr/kWh"


def test_a_space_after_the_point_of_a_symbol():
    text = "Grupa\tStawka zmienna [gr/kWh]\nW-5.1\t3,214\nW-6A. 1\t2,476"
    assert stated(as_scan(decision_text(text)), "rate")["rate/distribution_variable/W-6A.1"] == "2.476 gr/kWh"


@pytest.mark.parametrize("one", ["I", "l"])
def test_the_end_of_an_amount_whose_thousand_was_misread_is_no_figure(one):
    text = f"1. Opłata za wstrzymanie i wznowienie dostarczania gazu wynosi: {one} 890,52 zł."
    fees = [figure for figure in as_scan(decision_text(text)).figures if figure.section == "fee"]
    assert [(fee.value, fee.status) for fee in fees] == [(None, "unreadable")]


def test_a_decision_filed_under_heat_is_other_though_a_stamp_hides_its_subject():
    text = decision_text(
        ruling="zatwierdzam taryfę dla ciepłk?PSfetMtgoRałącznik.", reasons="Kotły spalają paliwo gazowe."
    )
    assert as_scan(text.replace("4212", "4210")).kind == "other"


def test_a_stamp_over_the_word_after_the_verb_may_hide_an_amendment():
    text = decision_text(ruling="zatwierdzam zwREnę taryfy dla gazu.")
    assert stated(as_scan(text, {"zwREnę": (Trust.OBSCURED, "", "")}))["decision/kind"] == "approval review"


def test_a_stamp_beside_the_end_of_a_date_leaves_the_date():
    text = decision_text(ruling="zatwierdzam taryfę dla gazu do dnia 31 grudnia\n2023 r.      PREZES")
    assert stated(as_scan(text))["decision/valid_until"] == "2023-12-31"


def test_a_letters_reference_is_no_part_of_the_name_after_it():
    text = decision_text(applicant="\nz dnia 2 lutego 2023 r., znak: TE/417/2023.\nZakłady Ina S.A.\nz siedzibą w Kole")
    assert stated(as_scan(text))["decision/company"] == "Zakłady Ina S.A."


def test_a_branch_office_read_with_a_zero():
    assert next(find_case_numbers("0LB-4212-4(13)/2015/1329/X/AGo")).value == "OLB-4212-4(13)/2015/1329/X/AGo"


def test_an_amount_wholly_under_a_stamp_is_reported():
    text = decision_text("1. Za wznowienie dostaw wnosi się opłatę w wysok$ĄSiRRZW")
    assert "unreadable_figure" not in checks(as_scan(text))
    assert "unreadable_figure" in checks(as_scan(text, {"wysok$ĄSiRRZW": (Trust.OBSCURED, "", "")}))


@pytest.mark.parametrize(
    ("read", "meant"), [("LW-3_BI", "Lw-3_BI"), ("Lw-3_Bl", "Lw-3_BI"), ("Lw-3_81", "Lw-3_BI"), ("Lw-3 Bl", "Lw-3_BI")]
)
def test_a_symbol_is_spelt_like_the_rest_of_its_family(read, meant):
    table = f"Grupa\tStawka zmienna [gr/kWh]\nLw-1_BI\t4,100\nLw-2_BI\t3,900\n{read}\t3,700"
    assert stated(as_scan(decision_text(table)))[f"rate/distribution_variable/{meant}"] == "3.700 gr/kWh"


def test_a_symbol_that_lost_its_number_is_doubted():
    table = "Grupa\tStawka zmienna [gr/kWh]\nC-1\t4,100\nC\t3,900"
    assert stated(as_scan(decision_text(table)))["rate/distribution_variable/C"] == "3.900 gr/kWh review"


def test_a_symbol_in_a_list_that_lost_its_point_is_not_another_group():
    table = "1. Grupy taryfowe\nGrupa\tMoc [kWh/h]\nW-5.1_KR, W-5 1_SA\tb > 110"
    assert set(stated(as_scan(decision_text(table)), "group")) == {"group/capacity_min/W-5.1_KR"}


def test_a_bound_that_was_parted_is_unreadable():
    table = "1. Grupy taryfowe\nGrupa\tMoc [kWh/h]\nW-3\tb ≤ 1 10"
    assert stated(as_scan(decision_text(table)))["group/capacity_max/W-3"] == "kWh/h unreadable"


def test_a_scan_may_lose_the_underscore_of_every_symbol():
    table = "Grupa\tStawka zmienna [gr/kWh]\nW-0 GD\t4,100\nW-1.1 GD\t3,900"
    assert set(stated(as_scan(decision_text(table)), "rate")) == {
        "rate/distribution_variable/W-0_GD",
        "rate/distribution_variable/W-1.1_GD",
    }


def test_a_short_name_from_the_title_does_not_stand_in_silently_for_a_garbled_one():
    text = decision_text("GSG Sp. z o.o.", applicant="gm1nna si3ć z siedzibą w Kole")
    assert stated(as_scan(text))["decision/company"] == "GSG Sp. z o.o. review"


def test_a_column_of_formulas_holds_lump_sums_though_its_unit_is_lost():
    table = "1. Opłata za przyłączenie\nMoc [m³/h]\tOR\nb ≤ 10\t1 720,00\nb > 10\t1 720,00 + 38,00 × (b 10)"
    found = stated(as_scan(decision_text(table)), "connection")
    assert (found["connection/lump_sum/10"], found["connection/capacity_offset/inf"]) == ("1720.00 zł", "10 m3/h")


def test_a_cell_over_two_sorts_of_rate_is_doubted():
    def cell(row, column, text, columns=1):
        words = (Word(part, 100 * column, 20 * row, 100 * column + 40, 20 * row + 9) for part in text.split())
        return GridCell(row, column, tuple(words), columns=columns)

    (page,) = read_text(decision_text().encode(), Limits())
    headings = ("Grupa", "Stawka stała [gr/(kWh/h) za h]", "Stawka zmienna [gr/kWh]")
    cells = (*(cell(0, index, text) for index, text in enumerate(headings)), cell(1, 0, "W-1"), cell(1, 1, "4,509", 2))
    found = stated(decide(replace(page, blocks=(*page.blocks, Grid(cells)))), "rate")
    assert found["rate/distribution_capacity/W-1"] == "4.509 gr/(kWh/h)/h review"


def test_an_area_whose_stroked_l_was_read_as_f():
    table = "Stawki obszaru łebskiego:\n\nGrupa\tStawka zmienna [gr/kWh]\nObszar febski\t\nW-1\t4,100"
    assert [figure.area for figure in as_scan(decision_text(table)).select("rate")] == ["łebski"]


def test_a_capacity_joined_to_the_next_word_is_no_yearly_quantity():
    text = "1. Grupy taryfowe\n\n1.1. Grupa P-2 obejmuje odbiorców o mocy ponad 110 kWh/hi do 1320 kWh/h."
    assert "group/annual_min/P-2" not in stated(as_scan(decision_text(text)))


def test_a_rows_number_before_an_amount_is_not_surely_its_thousands():
    text = "1. Usługi na zlecenie odbiorcy\n\n1.1. Założenie plomby\n3. 291,54 zł"
    assert stated(as_scan(decision_text(text)))["fee/seal"] == "3291.54 zł review"


def test_reasons_whose_heading_is_hidden_are_not_the_ruling():
    ruling = "postanawiam przedłużyć okres obowiązywania taryfy dla gazu do dnia 30 września 2023 r."
    reasons = "Decyzją z dnia 17 maja 2022 r. zatwierdzono taryfę na okres do dnia 31 maja 2023 r."
    text = decision_text(ruling=ruling, reasons=reasons).replace("UZASADNIENIE", "")
    assert stated(as_scan(text))["decision/valid_until"] == "2023-09-30"


def test_a_garbled_substance_does_not_shift_the_other_limits():
    text = "1. Zawartość słarkbwodori do 7,0 mg/m³, siarki całkowitej do 40,0 mg/m3, a par rtęci do 30,0 ig/m3."
    assert stated(as_scan(decision_text(text)), "quality") == {
        "quality/total_sulphur": "40.0 mg/m3",
        "quality/mercury": "30.0 µg/m3",
    }


def test_mercury_in_the_wrong_unit_is_flagged():
    text = decision_text("1. Dopuszczalna zawartość par rtęci wynosi 30,0 mg/m³.")
    assert stated(as_scan(text), "quality") == {"quality/mercury": "30.0 mg/m3 review"}


@pytest.mark.parametrize(
    ("printed", "value"),
    [("0P0.4212.3.2023.BH", "OPO.4212.3.2023.BH"), ("OSZ.4212.6.2023.DKI", "OSZ.4212.6.2023.DKI review")],
)
def test_look_alikes_in_a_case_number(printed, value):
    text = decision_text().replace("DRG.DRG-2.4212.5.2023.AB", printed)
    assert stated(as_scan(text))["decision/case_number"] == value


@pytest.mark.parametrize(
    "text",
    [
        decision_text(ruling="zatwierdzam taryfę dla paliw gazowych, stanowiącą załącznik, na okres PREZES."),
        decision_text("1. Nielegalny pobór\nGrupa\tW-1\tW-2\tW-3\nIlość ryczałtowa [m³]\t900\tPREZES.\t4 800"),
    ],
)
def test_a_period_or_a_cell_under_a_stamp_is_reported(text):
    assert "unreadable_figure" in checks(as_scan(text, {"PREZES.": (Trust.OBSCURED, "P", "R")}))
