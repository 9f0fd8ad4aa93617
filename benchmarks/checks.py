"""How many misread rates the cross-checks catch: `python -m benchmarks.checks DECISION...`

Each rate that is `ok` is spoilt in turn, in every way of each kind, and counts as caught if the checks then flag it.
"""

from collections import Counter
from collections.abc import Callable, Iterator
from decimal import Decimal
from pathlib import Path

import click

from extractor.cli.options.tariffs import decisions_in
from extractor.cli.views.terminal import say_table
from extractor.model import Decision, Section, Status
from extractor.validate.checks import run_checks


def altered_digits(text: str) -> Iterator[str]:
    for place, digit in enumerate(text):
        if digit.isdigit():
            yield from (text[:place] + other + text[place + 1 :] for other in "0123456789" if other != digit)


def shifted_commas(text: str) -> Iterator[str]:
    """One place to the left, and one to the right."""
    return (f"{Decimal(text).scaleb(shift):f}" for shift in (-1, 1))


def lost_comma(text: str) -> Iterator[str]:
    if "." in text:
        yield text.replace(".", "")


FAULTS: dict[str, Callable[[str], Iterator[str]]] = {
    "digit altered": altered_digits,
    "comma shifted": shifted_commas,
    "comma lost": lost_comma,
}


def tally(decision: Decision, spoil: Callable[[str], Iterator[str]]) -> Counter[str]:
    """Counts the faults `tried` and `caught`."""
    count: Counter[str] = Counter()
    figures = run_checks(decision).figures
    for index, figure in enumerate(figures):
        if figure.section is not Section.RATE or figure.status is not Status.OK:
            continue
        for text in spoil(f"{figure.amount:f}"):
            spoilt = (*figures[:index], figure.model_copy(update={"value": Decimal(text)}), *figures[index + 1 :])
            checked = run_checks(decision.model_copy(update={"figures": spoilt}))
            count.update(tried=1, caught=int(not checked.figures[index].trusted))
    return count


def _share(count: Counter[str]) -> str:
    return f"{count['caught'] / count['tried']:.1%} of {count['tried']}" if count["tried"] else "-"


@click.command(help=__doc__)
@click.argument("paths", nargs=-1, required=True, type=click.Path(exists=True, dir_okay=False, path_type=Path))
def main(paths: tuple[Path, ...]) -> None:
    decisions = [decision for path in paths for decision in decisions_in(path)]
    rows = {each.source.document: [tally(each, spoil) for spoil in FAULTS.values()] for each in decisions}
    rows["all"] = [sum(column, Counter()) for column in zip(*rows.values(), strict=True)]
    table = ([name, *map(_share, counts)] for name, counts in rows.items())
    say_table(["decision", *FAULTS], table, numeric=range(1, len(FAULTS) + 1))


if __name__ == "__main__":
    main()
