"""A figure's decimal places fit its unit and its column: the last guard against a lost comma or a stray digit."""

from collections import Counter
from collections.abc import Iterator, Sequence
from decimal import Decimal

from extractor.model import Decision, Figure, Section, Unit
from extractor.validate.instalments import instalments_that_agree
from extractor.validate.objection import (
    Check,
    Objection,
    Valued,
    amounts,
    decided_on,
    grouped,
    is_protected,
    is_typeset,
    printed,
)
from extractor.validate.sizes import size_problem
from extractor.validate.taxes import prices_that_agree

_MONEY = frozenset({Unit.ZL, Unit.ZL_PER_MONTH, Unit.ZL_PER_METRE, Unit.ZL_PER_M3_H})
_GROSZ_PLACES = 2
_LISTS = (Section.CREDIT, Section.FEE, Section.ILLEGAL_USE)  # here one column holds many items
_FAR_APART = 4


def check_decimal_places(decision: Decision) -> Iterator[Objection]:
    day = decided_on(decision)
    vouched = prices_that_agree(decision) | instalments_that_agree(decision)
    figures = (figure for figure in decision.figures if figure.section is Section.RATE or figure.unit in _MONEY)
    # A figure of impossible size is flagged already, and must not cast doubt on its column.
    sound = [amount for amount in amounts(figures) if not size_problem(*amount, day, decision.sector)]
    largest = {
        unit: max(amount.value for amount in alike)
        for unit, alike in grouped(_with_grosze(sound), lambda amount: amount.figure.unit).items()
    }
    for column in grouped(sound, lambda amount: _column(amount.figure)).values():
        if (unit := column[0].figure.unit) in _MONEY:
            yield from _money(column, largest.get(unit), decision)
        else:
            yield from (objection for objection in _unit_rates(column) if objection.culprits[0].id not in vouched)


def _column(figure: Figure) -> tuple[object, ...]:
    item = "" if figure.section in _LISTS else figure.item
    table = figure.evidence.clause if figure.section is Section.RATE else ""
    return figure.section, item, figure.unit, is_protected(figure), figure.valid_from, table


def _objection(amount: Valued, why: str) -> Objection:
    figure = amount.figure
    return Objection(Check.DECIMAL_PLACES, f"{figure.label} is {printed(figure)}, {why}.", culprits=[figure])


def _with_grosze(column: Sequence[Valued]) -> list[Valued]:
    return [amount for amount in column if amount.places == _GROSZ_PLACES]


def _money(column: Sequence[Valued], largest_anywhere: Decimal | None, decision: Decision) -> Iterator[Objection]:
    """Złoty and grosze. People do write `58 zł` beside `82,00 zł`, so a short figure needs more against it."""
    for amount in column:
        if amount.places > _GROSZ_PLACES:
            yield _objection(amount, "finer than a grosz. A comma may have moved, or a footnote mark joined it")
    full = _with_grosze(column)
    short = [amount for amount in column if amount.places < _GROSZ_PLACES]
    largest = max((amount.value for amount in full), default=largest_anywhere)
    if largest is None or len(short) > max(len(full), 1):
        return
    day = decided_on(decision)
    clauses = {amount.figure.evidence.clause for amount in full}
    only_whole_zloty = full and not any(amount.value % 1 for amount in full)
    for amount in short:
        restored = amount.value.scaleb(amount.places - _GROSZ_PLACES)
        if restored < 1 or is_typeset(amount.figure) or size_problem(amount.figure, restored, day, decision.sector):
            continue
        odd_in_its_table = len(short) * 4 <= len(column) + 2 and amount.figure.evidence.clause in clauses
        not_a_round_sum = full and amount.value % 5
        would_fit_in = not (only_whole_zloty and restored % 1)
        if amount.value > largest * _FAR_APART or (would_fit_in and (odd_in_its_table or not_a_round_sum)):
            yield _objection(amount, f"and the figures beside it have two decimal places. It may be {restored}")


def _unit_rates(column: Sequence[Valued]) -> Iterator[Objection]:
    """Rates per kWh, m³ or capacity, which a table prints to a fixed number of places."""
    usual, count = Counter(amount.places for amount in column).most_common(1)[0]
    if count >= 2 and count * 3 >= len(column) * 2:
        values = {amount.value for amount in column if amount.places == usual}
        for amount in column:
            is_only_shorter = amount.places < usual and is_typeset(amount.figure)
            if amount.places != usual and amount.value not in values and not is_only_shorter:
                yield _objection(amount, f"and the figures beside it have {usual} decimal places")
    elif len(column) == 2 and count == 1:
        smaller, larger = sorted(column, key=lambda amount: amount.value)
        has_moved = larger.places < smaller.places and larger.value > smaller.value * _FAR_APART
        if has_moved and not is_typeset(larger.figure):
            yield _objection(smaller, f"and its column also holds {larger.value}. A comma may have moved")
            yield _objection(larger, f"and its column also holds {smaller.value}. A comma may have moved")
