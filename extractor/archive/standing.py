"""One tariff on one day: the figures that are left after its changes."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date
from functools import cached_property
from typing import NamedTuple

from extractor.archive.chains import ChainStep, TariffChain
from extractor.archive.matching import counterparts
from extractor.archive.periods import Window, last_day
from extractor.archive.unit_corrections import in_corrected_unit, unit_corrections
from extractor.law.freeze import FREEZE, freeze_on
from extractor.model import Figure, Kind, Section


class Cited(NamedTuple):
    figure: Figure
    step: ChainStep


@dataclass
class _Layers:
    """The figures of a tariff, with those of each change laid over them."""

    current: list[Cited] = field(default_factory=list)
    dormant: list[Cited] = field(default_factory=list)
    unmatched: list[Cited] = field(default_factory=list)

    def add(self, step: ChainStep, day: date) -> None:
        earlier: dict[tuple[str, str, str], list[int]] = defaultdict(list)
        for place, (figure, _) in enumerate(self.current):
            earlier[figure.section, figure.item, figure.group].append(place)
        for figure in step.decision.figures:
            if figure.section is Section.DECISION:
                continue
            if _applies(figure, day):
                self._lay(Cited(figure, step), earlier.get((figure.section, figure.item, figure.group), []))
            else:
                self.dormant.append(Cited(figure, step))
        if unit_corrections(step.decision):
            self.current = [Cited(in_corrected_unit(figure, step.decision), setter) for figure, setter in self.current]

    def _lay(self, cited: Cited, places: list[int]) -> None:
        """`places` hold the earlier figures of this item and group that nothing has replaced yet."""
        figure, earlier = cited.figure, [self.current[place].figure for place in places]
        replaced = counterparts(figure, earlier)
        if len(replaced) == 1:
            scope = {"area": figure.area or replaced[0].area, "gas_kind": figure.gas_kind or replaced[0].gas_kind}
            self.current[places.pop(earlier.index(replaced[0]))] = Cited(figure.model_copy(update=scope), cited.step)
            return
        self.current.append(cited)
        if replaced or any(_qualified_differently(figure, other) for other in earlier):
            self.unmatched.append(cited)


@dataclass(eq=False)
class Standing:
    chain: TariffChain
    day: date
    started: list[ChainStep]
    """The steps that had come into use."""
    steps: list[ChainStep]
    """Those, and the extensions that carry the tariff to this day."""
    end: Window | None

    @property
    def figures(self) -> list[Cited]:
        return self._layers.current

    @property
    def dormant(self) -> list[Cited]:
        """Figures with dates of their own, which do not include this day."""
        return self._layers.dormant

    @property
    def unmatched(self) -> list[Cited]:
        """Changed figures that may or may not replace one of the tariff's. Both are kept."""
        return self._layers.unmatched

    @property
    def has_lapsed(self) -> bool:
        return self.end is not None and self.end.latest < self.day

    @cached_property
    def services(self) -> set[str]:
        return {service for step in self.steps for service, _ in step.offers}

    def replaces(self, other: "Standing") -> bool:
        return self._is_newer_than(other) and self.competes_with(other)

    def competes_with(self, other: "Standing") -> bool:
        """A company can hold tariffs side by side: one for sale and one for distribution, or one for each gas."""
        if not self.services:
            return not self.chain.lacks_tariff
        same_service = not other.services or bool(self.services & other.services)
        return same_service and (not self._gases or not other._gases or bool(self._gases & other._gases))

    def _is_newer_than(self, other: "Standing") -> bool:
        """The tariff that was changed or extended last is the living one, unless the user has given a day."""
        own, its = self.steps[0], other.steps[0]
        if own.given or its.given:
            return own.start.earliest > its.start.earliest
        return self._last_start > other._last_start

    @cached_property
    def _last_start(self) -> date:
        return max(step.start.earliest for step in self.steps)

    @cached_property
    def _gases(self) -> set[str]:
        kinds = {kind for step in self.steps for _, kind in step.offers}
        return set() if "" in kinds else kinds

    @cached_property
    def _layers(self) -> _Layers:
        layers = _Layers()
        for step in self.started:
            layers.add(step, self.day)
        return layers


def standing_on(chain: TariffChain, day: date, *, surely: bool = False, as_of: date = date.min) -> Standing | None:
    """After the steps that had surely come into use, or after all that may have. None before the first.

    With `as_of`, the steps that had come into use by that day count on earlier days too.
    """
    until = max(day, as_of)
    started = [step for step in chain.steps if (step.start.latest if surely else step.start.earliest) <= until]
    if not started:
        return None
    end, counted = _end(chain, started, day)
    prolonging = [step for step in counted if step not in started and step.kind is Kind.EXTENSION]
    return Standing(chain, day, started, [*started, *prolonging], end)


def ends_of(chain: TariffChain) -> list[Window | None]:
    """The tariff's last day after each of its steps."""
    ends: list[Window | None] = []
    for step in chain.steps:
        ends.append(_end_after(step, chain, ends[-1] if ends else None))
    return ends


def _end(chain: TariffChain, started: Sequence[ChainStep], day: date) -> tuple[Window | None, list[ChainStep]]:
    """A longer term counts from the day it is decided, and a later one counts if it bridges this day."""
    end: Window | None = None
    counted = []
    for step in chain.steps:
        is_decided = step in started or (step.decided or date.max) <= day
        if is_decided or (end and end.earliest < day):
            end = _end_after(step, chain, end)
            counted.append(step)
    return end, counted


def _end_after(step: ChainStep, chain: TariffChain, so_far: Window | None) -> Window | None:
    return last_day(step.decision, chain.steps[0].start, None if step.kind is Kind.TARIFF_ONLY else so_far) or so_far


def _applies(figure: Figure, day: date) -> bool:
    """A frozen rate follows the statute, which was prolonged after many tariffs had printed its dates."""
    if "protected" in figure.qualifier:
        freeze = freeze_on(day)
        if figure.item.startswith("distribution"):
            return freeze.distribution
        if figure.base and (price := figure.base[0] * 100) in {period.value.price_cap for period in FREEZE}:
            return price == freeze.price_cap
    return (figure.valid_from or day) <= day <= (figure.valid_to or day)


def _qualified_differently(figure: Figure, other: Figure) -> bool:
    """One rate says nothing of excise, zone or the like, and the other does."""
    qualifiers = {figure.qualifier, other.qualifier}
    is_frozen = any("protected" in qualifier for qualifier in qualifiers)
    return figure.section is Section.RATE and len(qualifiers) > 1 and "" in qualifiers and not is_frozen
