"""The typed tariff of one day. Nothing leaves here as a rate unless it can be trusted."""

import re
from collections.abc import Iterable, Sequence
from datetime import date
from typing import TypeVar

from extractor.archive.chains import ChainStep
from extractor.archive.periods import UNKNOWN_START
from extractor.calculator.given import GivenTariffs
from extractor.calculator.request import Customer
from extractor.calculator.result import Rate, Trail
from extractor.errors import RequestError, UntrustedFigureError
from extractor.law.groups import without_area
from extractor.model import Figure, Section, Status, value_text
from extractor.model.tariff import Tariff, TariffGroup
from extractor.model.tariff_figures import AmountFigure, FigureList, typed_figure
from extractor.polish.text import fold
from extractor.validate.golden import GOLDEN_CONFLICT
from extractor.validate.integrity import UNPROVEN_CONFIRMATION

_FigureT = TypeVar("_FigureT", bound=Figure)

_HOW_TO_CONFIRM = "with `taryfa review` or in its golden file, and give --golden with the folder of golden files"
_OLD_GAS_NAMES = {"gz50": "e", "gz415": "lw", "gz35": "ls", "gz30": "ln", "gz25": "lm"}
_AREA_STEM = 5  # letters that a town shares with its area: Warszawa, warszawski


class Terms:
    """What was in force on a day (or at the last), for a customer's area and gas."""

    def __init__(self, given: GivenTariffs, day: date | None, customer: Customer, trail: Trail) -> None:
        self.day, self.trail, self.sector = day, trail, given.sector
        self.standings = given.on(day)
        self.steps = [step for standing in self.standings for step in standing.started]
        self.name = self.steps[0].decision.source.document
        cited = [each for standing in self.standings for each in (*standing.figures, *standing.dormant)]
        areas = self._chosen_areas(customer.area, [figure for figure, _ in cited])
        gas = _OLD_GAS_NAMES.get(re.sub(r"\W", "", fold(customer.gas_kind)), fold(customer.gas_kind))
        if any(figure.gas_kind for figure, _ in cited):
            trail.heeded.add("gas_kind")
        own = [(typed_figure(figure), step) for figure, step in cited if _serves(figure, areas, gas)]
        self._origins = {id(figure): step for figure, step in own}
        self.tariff = Tariff.of((figure for figure, _ in own), self.sector)

    def _chosen_areas(self, wanted: str, figures: Sequence[Figure]) -> set[str]:
        """The area's name and its suffix in group symbols. A tariff without areas serves any."""
        names = {(figure.area, figure.group.partition("_")[2]) for figure in figures if _area(figure)}
        if not wanted or not names:
            return set()
        self.trail.heeded.add("area")
        asked = fold(wanted)
        exact = [pair for pair in names if asked in map(fold, pair)]
        alike = [pair for pair in names if fold(pair[0])[:_AREA_STEM] == asked[:_AREA_STEM]]
        chosen = exact or (alike if len({area for area, _ in alike}) == 1 else [])
        if not chosen:
            known = ", ".join(sorted({area or suffix for area, suffix in names}))
            raise RequestError(f"{self.name}: has no area {wanted}. Give --area as one of {known}.")
        return {name for pair in chosen for name in pair if name}

    @property
    def began(self) -> date:
        """The first day on which the tariff may have been in use. The end of time where nothing says."""
        return date.max if self.is_undated else self.steps[0].start.earliest

    @property
    def is_undated(self) -> bool:
        return self.steps[0].start == UNKNOWN_START

    @property
    def states_its_rules(self) -> bool:
        """Whether the wording of formulas was read. A result that an earlier Taryfa stored holds the amounts alone."""
        return bool(self.tariff.overrun.texts or self.tariff.illegal_use.texts or self.tariff.quality.texts)

    def origin(self, figure: Figure) -> ChainStep:
        return self._origins[id(figure)]

    def groups(self, symbol: str) -> list[TariffGroup]:
        """The group, and the group of every area that it is an instance of."""
        symbols = dict.fromkeys((symbol, without_area(symbol)))
        return [self.tariff.groups[each] for each in symbols if each in self.tariff.groups]

    def rates(self, group: str) -> list[AmountFigure]:
        """The group's own, and those that name no group."""
        own = (rate for each in self.groups(group) for rate in each.rates.amounts)
        return [*own, *self.tariff.common_rates.amounts]

    def all_rates(self) -> list[AmountFigure]:
        own = (rate for group in self.tariff.groups.values() for rate in group.rates.amounts)
        return [*own, *self.tariff.common_rates.amounts]

    def find(
        self, figures: Iterable[_FigureT], item: str, group: str = "", qualifiers: Sequence[str] = ("",)
    ) -> _FigureT | None:
        """What the newest decision that speaks of it says. A figure that names no group serves all."""
        groups = (group, without_area(group), "")
        found = [
            each for each in figures if each.item == item and each.group in groups and each.qualifier in qualifiers
        ]
        self.refuse_several_scopes(found)

        def distance(figure: Figure) -> tuple[int, ...]:
            return (
                self.days_outside(figure),
                -self.steps.index(self.origin(figure)),
                groups.index(figure.group),
                qualifiers.index(figure.qualifier),
                -len(figure.area + figure.gas_kind),
                -(figure.valid_from or date.min).toordinal(),
                (figure.valid_to or date.max).toordinal(),
            )

        return min(found, key=distance, default=None)

    def refuse_several_scopes(self, figures: Sequence[Figure]) -> None:
        for field in ("area", "gas_kind"):
            if len(choices := sorted({getattr(figure, field) for figure in figures} - {""})) > 1:
                raise RequestError(
                    f"{self.name}: {figures[0].label} depends on the {field.replace('_', ' ')}. "
                    f"Give --{field.replace('_', '-')} as one of {', '.join(choices)}."
                )

    def days_outside(self, figure: Figure) -> int:
        """How far the day lies from the figure's own dates."""
        if self.day is None:
            return 0
        return max(
            ((figure.valid_from or self.day) - self.day).days, (self.day - (figure.valid_to or self.day)).days, 0
        )

    def rule(self, part: FigureList, item: str, group: str = "") -> str:
        """What the tariff says in words of how a charge is worked out. Empty where it says nothing."""
        figure = self.find(part.texts, item, group)
        return (self.vouch(figure).value or "") if figure else ""

    def vouch(self, figure: _FigureT) -> _FigureT:
        """The figure, if a calculation may rest on it."""
        if not figure.trusted or figure.value is None:
            raise self._refusal(figure)
        if UNPROVEN_CONFIRMATION in figure.reasons:
            self.trail.warnings.append(
                f"{self.origin(figure).decision.source.document} calls figures confirmed, and no golden file bears "
                "that out. Give --golden with the folder of golden files."
            )
        return figure

    def rate(self, figure: AmountFigure) -> Rate:
        value = self.vouch(figure).value
        assert value is not None
        if self.days_outside(figure) and "protected" not in figure.qualifier:
            dates = f"from {figure.valid_from or 'the start'} until {figure.valid_to or 'the end'}"
            self.trail.warnings.append(f"{figure.label} is used outside its validity, which runs {dates}.")
        source, place = self.origin(figure).decision.source, figure.evidence
        confirmed = figure.status is Status.CONFIRMED
        rate = Rate(value, figure.unit, source.document, place.clause, place.page, confirmed, figure.id, source.path)
        self.trail.used.append(rate)
        return rate

    def need(
        self,
        section: Section,
        figures: Iterable[AmountFigure],
        item: str,
        group: str = "",
        qualifiers: Sequence[str] = ("",),
    ) -> Rate:
        figure = self.find(figures, item, group, qualifiers)
        if figure is None:
            raise self.absent("/".join(part for part in (section, item, group, qualifiers[0]) if part))
        return self.rate(figure)

    def absent(self, label: str) -> UntrustedFigureError:
        return UntrustedFigureError(
            f"{self.name}: {label} is needed, and was not found. If the document states it, add it {_HOW_TO_CONFIRM}."
        )

    def _refusal(self, figure: Figure) -> UntrustedFigureError:
        place = figure.evidence
        where = [f"page {place.page}", place.line and f"line {place.line}", place.clause and f"clause {place.clause}"]
        if GOLDEN_CONFLICT in figure.reasons:
            state = f"was read as {value_text(figure.value)}, which is at odds with golden JSON"
        elif figure.value is None:
            state = "is unreadable"
        else:
            state = f"awaits review ({value_text(figure.value)}: {', '.join(figure.reasons) or 'flagged'})"
        return UntrustedFigureError(
            f"{self.origin(figure).decision.source.document}: {figure.label} "
            f"({', '.join(part for part in where if part)}) {state}. Confirm it {_HOW_TO_CONFIRM}."
        )


def _serves(figure: Figure, areas: set[str], gas: str) -> bool:
    in_area = not areas or _area(figure) in ("", *areas)
    return in_area and (not gas or fold(figure.gas_kind) in ("", gas))


def _area(figure: Figure) -> str:
    return figure.area or figure.group.partition("_")[2]
