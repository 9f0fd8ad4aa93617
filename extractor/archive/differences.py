"""What changed between two decisions."""

from collections.abc import Iterator
from dataclasses import dataclass
from decimal import ROUND_HALF_UP, Decimal
from typing import NamedTuple

from extractor.archive.matching import counterparts
from extractor.archive.unit_corrections import in_corrected_unit, unit_corrections
from extractor.model import Decision, Figure, Section, in_base_unit
from extractor.model.vocabulary import CHANGES


class FigurePair(NamedTuple):
    """A figure that is in only one of the decisions has None for the other."""

    old: Figure | None
    new: Figure | None

    @property
    def figure(self) -> Figure:
        figure = self.new or self.old
        assert figure
        return figure

    @property
    def trusted(self) -> bool:
        return all(figure.trusted for figure in self if figure)

    @property
    def amount(self) -> Decimal | None:
        """New less old, in the new figure's unit. None where they cannot be compared, as with m³ and kWh."""
        old = self._old_in_new_unit()
        return None if old is None or self.figure.amount is None else self.figure.amount - old

    @property
    def percent(self) -> Decimal | None:
        old, amount = self._old_in_new_unit(), self.amount
        return (100 * amount / old).quantize(Decimal("0.01"), ROUND_HALF_UP) if old and amount is not None else None

    @property
    def is_same(self) -> bool:
        if not self.old or not self.new or self.old.value is None or self.old.surcharge != self.new.surcharge:
            return False
        return self.amount == 0 or (self.old.value, self.old.unit) == (self.new.value, self.new.unit)

    def _old_in_new_unit(self) -> Decimal | None:
        if not self.old or not self.new or self.old.surcharge != self.new.surcharge:
            return None
        if self.old.unit == self.new.unit:
            return self.old.amount
        old, one_new = self.old.base, in_base_unit(Decimal(1), self.new.unit)
        return old[0] / one_new[0] if old and one_new and old[1] == one_new[1] else None


@dataclass(frozen=True)
class Difference:
    changes: list[FigurePair]
    """Also the pairs that seem the same while one of the two is flagged."""
    unchanged: int
    groups_added: list[str]
    groups_removed: list[str]
    not_compared: int
    """Figures of one decision that the other, which only changes a tariff, has no cause to state."""


def difference(old: Decision, new: Decision) -> Difference:
    """An amendment states only what it changes, so what it leaves out has neither come nor gone."""
    old_is_whole, new_is_whole = old.kind not in CHANGES, new.kind not in CHANGES
    olds = _tariff_figures(old)
    in_new_units = (
        [corrected for figure in olds if (corrected := in_corrected_unit(figure, new)) is not figure]
        if unit_corrections(new)
        else []
    )
    pairs = list(_pairs(olds, [*_tariff_figures(new), *in_new_units]))
    compared = [pair for pair in pairs if (pair.old or old_is_whole or not new_is_whole) and (pair.new or new_is_whole)]
    changes = [pair for pair in compared if not (pair.is_same and pair.trusted)]
    old_groups, new_groups = _groups(old), _groups(new)
    return Difference(
        changes=changes,
        unchanged=len(compared) - len(changes),
        groups_added=[group for group in new_groups if old_is_whole and group not in old_groups],
        groups_removed=[group for group in old_groups if new_is_whole and group not in new_groups],
        not_compared=len(pairs) - len(compared),
    )


def _pairs(olds: list[Figure], news: list[Figure]) -> Iterator[FigurePair]:
    paired = set()
    for new in news:
        found = counterparts(new, olds)
        old = _latest_period(found, new) if len({(each.area, each.gas_kind) for each in found}) == 1 else None
        paired.add(old)
        yield FigurePair(old, new)
    yield from (FigurePair(old, None) for old in olds if old not in paired)


def _latest_period(olds: list[Figure], new: Figure) -> Figure:
    """Of a rate with several periods, the same period, or else the last one."""
    same = [old for old in olds if (old.valid_from, old.valid_to) == (new.valid_from, new.valid_to)]
    return max(same or olds, key=lambda old: str(old.valid_from or ""))


def _tariff_figures(decision: Decision) -> list[Figure]:
    return [figure for figure in decision.figures if figure.section is not Section.DECISION]


def _groups(decision: Decision) -> list[str]:
    figures = (figure for figure in decision.figures if figure.section in (Section.GROUP, Section.RATE))
    return list(dict.fromkeys(figure.group for figure in figures if figure.group))
