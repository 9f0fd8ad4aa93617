from tests.parsing.documents import figures

LEAD = "1. Stawki opłat za przyłączenie wynoszą:\n\n"


def test_a_band_whose_ends_have_a_column_each():
    table = (
        "Moc przyłączeniowa b [m³/h]\t\tOpłata ryczałtowa\npowyżej\tdo (włącznie)\t[zł]\n"
        "–\t10\t1 900,00\n10\t25\t2 300,00\n25\t–\t2 800,00"
    )
    assert figures(LEAD + table, "connection") == {
        "connection/lump_sum/10": "1900.00 zł",
        "connection/lump_sum/25": "2300.00 zł",
        "connection/lump_sum/inf": "2800.00 zł",
    }


def test_a_formula_that_counts_from_its_band_s_upper_end_is_flagged():
    table = "Moc przyłączeniowa b [m³/h]\tOpłata ryczałtowa [zł]\n10 < b ≤ 25\t2 500,00 + 33,10 · (b – 25)"
    assert [value.endswith("review") for value in figures(LEAD + table, "connection").values()] == [True] * 3
