"""`taryfa diff`"""

import json
from decimal import Decimal
from pathlib import Path

import click

from extractor.archive.as_json import difference_json
from extractor.archive.chains import name_of, sets_tariff
from extractor.archive.differences import Difference, FigurePair, difference
from extractor.archive.grouping import group_by_company
from extractor.cli.options.golden import golden_option, settled, warn_of_unused_audits
from extractor.cli.options.tariffs import decisions_in
from extractor.cli.views.tariff import table_value
from extractor.cli.views.terminal import say, say_table, warn
from extractor.errors import RequestError
from extractor.export.words import Language
from extractor.model import Decision, Figure, value_text
from extractor.store.results import result_files

_ENGLISH = Language.ENGLISH
_RESULT = click.Path(path_type=Path)


@click.command("diff")
@click.argument("old", type=_RESULT)
@click.argument("new", type=_RESULT)
@golden_option
@click.option("--json", "as_json", is_flag=True, help="Print one JSON object.")
def command(old: Path, new: Path, golden: Path | None, as_json: bool) -> None:
    """Show what changed between two decisions, in amounts and per cent, and which groups came or went.

    OLD and NEW are results of `taryfa extract`, or the decisions' own files.
    """
    warn_of_unused_audits((old, new), golden)
    before, after = _one_decision(old, golden), _one_decision(new, golden)
    if before.sector is not after.sector:
        raise RequestError(f"OLD is for {before.sector}, and NEW for {after.sector}. Give two decisions of one sector.")
    if len(group_by_company([before, after])) > 1:
        warn("These decisions do not name the same company.")
    if (first := before.date_of("date")) and (second := after.date_of("date")) and second < first:
        warn("NEW is older than OLD.")
    found = difference(before, after)
    if as_json:
        say(json.dumps(difference_json(before, after, found), ensure_ascii=False, indent=1))
    else:
        _show(before, after, found)


def _one_decision(path: Path, golden: Path | None) -> Decision:
    decisions = list(settled((found for file in result_files([path]) for found in decisions_in(file)), golden))
    if len(decisions) > 1:
        raise RequestError(f"{path}: holds {len(decisions)} decisions. Give the JSON result of one of them.")
    if not sets_tariff(decisions[0]):
        raise RequestError(f"{path}: sets no tariff (its kind is {decisions[0].kind}). Give an approval or a change.")
    return decisions[0]


def _show(old: Decision, new: Decision, found: Difference) -> None:
    for label, decision in (("Old", old), ("New", new)):
        facts = (name_of(decision), decision.kind, value_text(decision.date_of("date")), decision.text_of("company"))
        say(f"{label}: {', '.join(filter(None, facts))}")
    say()
    if found.changes:
        say_table(["Figure", "Old", "New", "Unit", "Change", "%"], map(_row, found.changes), numeric=(1, 2, 4, 5))
        say()
    for label, groups in (("came", found.groups_added), ("went", found.groups_removed)):
        if groups:
            say(f"Groups that {label}: {', '.join(groups)}")
    say(f"Figures listed: {len(found.changes)}. Unchanged: {found.unchanged}.")
    if found.not_compared:
        say(f"Not compared, since a change to a tariff states only what it changes: {found.not_compared}.")
    if not all(change.trusted for change in found.changes):
        say("Figures marked ? await review, and so do the changes worked out from them.")


def _row(change: FigurePair) -> list[str]:
    old, unit = _value(change.old), change.figure.unit
    if change.old and change.old.unit != unit:
        old += f" {_ENGLISH.unit(change.old.unit)}"
    name = _ENGLISH.figure_name(change.figure)
    return [name, old, _value(change.new), _ENGLISH.unit(unit), _signed(change.amount), _signed(change.percent)]


def _value(figure: Figure | None) -> str:
    return "–" if figure is None else table_value(figure)


def _signed(amount: Decimal | None) -> str:
    return "" if amount is None else f"{amount:+f}"
