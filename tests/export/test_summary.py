from collections import Counter

from extractor.cli.views.decision import show_decision
from extractor.export.summary import summary_tables
from extractor.export.words import Language
from extractor.model import Sector
from tests.export.samples import decision, figure

VARIED = decision(
    figure("rate/subscription/W-1", "6.00", "zł/month", area="gdański"),
    figure("rate/subscription/W-1", "7.00", "zł/month", valid_from="2025-01-01"),
    figure("rate/subscription/W-1/protected", "4.00", "zł/month"),
    figure("rate/gas_price/W-3/exempt", "121.00", "zł/MWh"),
    figure("rate/gas_price_cap//protected", "20.017", "gr/kWh"),
    figure("group/capacity_max/W-1", "110", "kWh/h"),
    figure("connection/included_length", "15", "m"),
    figure("connection/lump_sum//10", "1500.00", "zł"),
    figure("connection/lump_sum//inf", None, "zł", "unreadable"),
    figure("fee/meter_lab_check", "97.33", "zł", surcharge=True),
    figure("fee/an_item_of_a_later_version//2", "1.00", "zł"),
)


def test_every_figure_stands_in_exactly_one_cell():
    assert Counter(cell for table in summary_tables(VARIED) for cell in table.figures) == Counter(VARIED.figures)


def test_each_scope_has_a_table_and_each_unit_a_column():
    rates = [table for table in summary_tables(VARIED, Language.POLISH) if table.section == "rate" and table.columns]
    assert [table.title for table in rates] == [
        "Ceny i stawki",
        "Ceny i stawki · obszar gdański",
        "Ceny i stawki · od 01.01.2025",
        "Ceny i stawki · odbiorcy chronieni",
    ]
    assert [column.unit for column in rates[0].columns] == ["gr/kWh", "zł/MWh", "gr/kWh", "zł/m-c"]


def test_the_terminal_shows_rates_flags_and_findings(capsys):
    show_decision(VARIED)
    lines = [" ".join(line.split()) for line in capsys.readouterr().out.splitlines()]
    assert "W-2 12.100 ? 12.49 8.50" in lines
    assert "top band unreadable" in lines
    assert "Laboratory meter check cost + 97.33 zł" in lines
    flag = (
        "Gas price · W-2 · for heating 12,49 line 5, clause 3.1 Gas price (W-2, for heating) is 12.49 gr/kWh, and the"
    )
    assert any(line.startswith(flag) for line in lines)
    assert "review line 6, clause 4.2 No parser claimed 15,00." in lines


def test_a_document_cannot_steer_the_terminal(capsys):
    show_decision(decision(name="\x1b[2J", company="[red]\x1b]0;title\x07"))
    shown = capsys.readouterr().out
    assert "[red]" in shown and "\x1b" not in shown and "\x07" not in shown


def test_a_wide_table_is_cut_and_a_second_qualifier_joins_the_row():
    zones = {
        "G11": ["all_day"],
        "G12": ["peak", "off_peak"],
        "G14": ["s1", "s2", "s3", "s4", "valley"],
        "B22": ["peak+winter"],
    }
    rates = [
        figure(f"rate/network_variable/{group}/{zone}", "0.1", "zł/kWh") for group in zones for zone in zones[group]
    ]
    rates.append(figure("rate/capacity_fee//500", "4.29", "zł/month"))
    tables = summary_tables(decision().model_copy(update={"sector": Sector.ELECTRICITY, "figures": tuple(rates)}))
    assert [(table.title, [row.heading for row in table.rows]) for table in tables] == [
        ("Variable network rate", ["G11", "G12", "B22 · winter"]),
        ("Variable network rate", ["G14"]),
        ("Prices and rates", ["Capacity fee · up to 500 kWh"]),
    ]
