"""A tariff in force as the terminal shows it. A mark such as [2] cites the decision that set a figure."""

from collections.abc import Mapping, Sequence
from textwrap import shorten

from extractor.archive.chains import ChainStep
from extractor.archive.in_force import FigureInForce, TariffInForce
from extractor.archive.periods import UNKNOWN_START
from extractor.cli.views.terminal import say, say_table
from extractor.export.summary import summary_tables
from extractor.export.words import Language
from extractor.model import Figure, Kind, value_text

_ENGLISH = Language.ENGLISH
_WIDEST_VALUE = 48  # characters


def show_tariff(tariff: TariffInForce) -> None:
    marks = {step: f"[{number}]" for number, step in enumerate(tariff.last_days, 1)}
    say(f"{tariff.company.name or 'The tariff'} on {tariff.day}")
    say()
    _show_decisions(tariff, marks)
    if tariff.findings:
        say()
        for finding in tariff.findings:
            say(f"{finding.severity.capitalize()}: {finding.message}")
    for chain in dict.fromkeys(entry.chain for entry in tariff.figures):
        _show_figures([entry for entry in tariff.figures if entry.chain is chain], marks)
    _show_alternatives(tariff, marks)
    if not all(entry.figure.trusted for entry in tariff.figures):
        say()
        say("Figures marked ? await review: see `taryfa review`, and then add --golden.")


def _show_decisions(tariff: TariffInForce, marks: Mapping[ChainStep, str]) -> None:
    rows = (
        [
            marks[step],
            step.name,
            _ENGLISH.term("value", step.decision.kind),
            value_text(step.decision.date_of("date")),
            "" if step.kind is Kind.EXTENSION or step.start == UNKNOWN_START else str(step.start),
            str(end or ""),
        ]
        for step, end in tariff.last_days.items()
    )
    say_table(["", "Decision", "Kind", "Date", "First day", "Tariff's last day"], rows)


def _show_figures(entries: Sequence[FigureInForce], marks: Mapping[ChainStep, str]) -> None:
    cited = {entry.figure: _cited(entry.figure, marks[entry.step]) for entry in entries}
    for table in summary_tables(entries[0].step.decision.model_copy(update={"figures": tuple(cited)})):
        say()
        rows = [[row.heading, *(cited[cell] if cell else "" for cell in row.cells)] for row in table.rows]
        if table.columns:
            say(table.title)
            headings = [table.corner, *("\n".join(column.lines) for column in table.columns)]
            say_table(headings, rows, numeric=range(1, len(headings)))
        else:
            units = (_ENGLISH.unit(figure.unit) for figure in table.figures)
            say_table([table.title, "", ""], ([*row, unit] for row, unit in zip(rows, units, strict=True)), (1,))


def _show_alternatives(tariff: TariffInForce, marks: Mapping[ChainStep, str]) -> None:
    rows = [
        [
            _ENGLISH.figure_name(entry.figure),
            _cited(entry.otherwise.figure, marks[entry.otherwise.step]),
            _ENGLISH.unit(entry.otherwise.figure.unit),
        ]
        for entry in tariff.figures
        if entry.otherwise
    ]
    if rows:
        say()
        say_table(["If the newer decision was not in use yet", "", ""], rows, numeric=(1,))


def _cited(figure: Figure, mark: str) -> str:
    return f"{table_value(figure)} {mark}"


def table_value(figure: Figure) -> str:
    """With a mark of doubt, and cut short where it is a description. JSON has the whole of it."""
    text = shorten(_ENGLISH.value_of(figure), _WIDEST_VALUE, placeholder=" …")
    return text if figure.trusted else f"? {text}"
