"""One tariff on one day: the figures that are left after its changes."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import NamedTuple

from extractor.archive.chains import Chain, Step
from extractor.archive.matching import counterparts
from extractor.archive.periods import Window, last_day
from extractor.law.freeze import FREEZE, freeze_on
from extractor.model import Figure, Kind, Section


class Cited(NamedTuple):
    figure: Figure
    step: Step


@dataclass(eq=False)
class Standing:
    chain: Chain
    steps: list[Step]
    """Those that had come into use."""
    end: Window | None
    figures: list[Cited] = field(default_factory=list)
    unmatched: list[Cited] = field(default_factory=list)
    """Changed figures that may or may not replace one of the tariff's. Both are kept."""

    def has_lapsed(self, day: date) -> bool:
        return self.end is not None and self.end.latest < day

    def replaces(self, other: "Standing") -> bool:
        """A company can hold tariffs side by side: one for sale and one for distribution, or one for each gas."""
        if self._last_decided <= other._last_decided:
            return False
        if not self._services:
            return not self.chain.lacks_tariff
        same_service = not other._services or bool(self._services & other._services)
        return same_service and (not self._gases or not other._gases or bool(self._gases & other._gases))

    @property
    def _last_decided(self) -> date:
        return max(step.start.earliest for step in self.steps)

    @property
    def _rates(self) -> list[Figure]:
        figures = (figure for step in self.steps for figure in step.decision.select(Section.RATE))
        return [figure for figure in figures if figure.item != "subscription"]

    @property
    def _services(self) -> set[str]:
        return {figure.item.partition("_")[0] for figure in self._rates}

    @property
    def _gases(self) -> set[str]:
        kinds = {figure.gas_kind for figure in self._rates}
        return set() if "" in kinds else kinds


def standing_on(chain: Chain, day: date, *, surely: bool) -> Standing | None:
    """After the steps that had surely come into use, or after all that may have. None before the first."""
    steps = [step for step in chain.steps if (step.start.latest if surely else step.start.earliest) <= day]
    if not steps:
        return None
    end, prolonging = _end(chain, steps, day)
    standing = Standing(chain, steps, end)
    for step in steps:
        _apply(step, standing, day)
    standing.steps += [step for step in prolonging if step not in steps and step.decision.kind is Kind.EXTENSION]
    return standing


def _end(chain: Chain, started: Sequence[Step], day: date) -> tuple[Window | None, list[Step]]:
    """A longer term counts from the day it is decided, and a later one counts if it bridges this day."""
    end: Window | None = None
    counted = []
    for step in chain.steps:
        decided = step in started or (step.decision.date_of("date") or date.max) <= day
        if decided or (end and end.earliest < day):
            end = (
                last_day(step.decision, chain.steps[0].start, None if step.decision.kind is Kind.TARIFF_ONLY else end)
                or end
            )
            counted.append(step)
    return end, counted


def _apply(step: Step, standing: Standing, day: date) -> None:
    earlier = {cited.figure: place for place, cited in enumerate(standing.figures)}
    for figure in step.decision.figures:
        if figure.section is Section.DECISION or not _applies(figure, day):
            continue
        replaced = counterparts(figure, earlier)
        if len(replaced) == 1:
            standing.figures[earlier.pop(replaced[0])] = Cited(_scoped_like(figure, replaced[0]), step)
            continue
        standing.figures.append(Cited(figure, step))
        if len(replaced) > 1 or any(_names_excise_differently(figure, other) for other in earlier):
            standing.unmatched.append(standing.figures[-1])


def _applies(figure: Figure, day: date) -> bool:
    """A frozen rate follows the statute, which was prolonged after many tariffs had printed its dates."""
    if "protected" in figure.qualifier:
        freeze = freeze_on(day)
        if figure.item.startswith("distribution"):
            return freeze.distribution
        if figure.base and (price := figure.base[0] * 100) in {period.value.price_cap for period in FREEZE}:
            return price == freeze.price_cap
    return (figure.valid_from or day) <= day <= (figure.valid_to or day)


def _scoped_like(figure: Figure, replaced: Figure) -> Figure:
    scope = {"area": figure.area or replaced.area, "gas_kind": figure.gas_kind or replaced.gas_kind}
    return figure.model_copy(update=scope)


def _names_excise_differently(figure: Figure, other: Figure) -> bool:
    """One price says nothing of excise and the other does."""
    same_price = figure.item == other.item == "gas_price" and figure.group == other.group
    qualifiers = {figure.qualifier, other.qualifier}
    return same_price and "" in qualifiers and bool(qualifiers & {"exempt", "heating", "engine"})
