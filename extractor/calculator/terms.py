"""Looking figures up in the tariff of one day. Nothing leaves here as a rate unless it can be trusted."""

import re
from collections import defaultdict
from collections.abc import Sequence
from datetime import date
from typing import NamedTuple

from extractor.calculator.request import Customer
from extractor.calculator.result import Rate
from extractor.calculator.timeline import Timeline
from extractor.errors import RequestError, UntrustedFigureError
from extractor.law.groups import without_area
from extractor.model import Figure, Section, Status, value_text
from extractor.polish.text import fold
from extractor.validate.gate import CheckedTariff
from extractor.validate.golden import GOLDEN_CONFLICT

_HOW_TO_CONFIRM = "with `taryfa review` or in its golden file, and give --golden with the folder of golden files"
_OLD_GAS_NAMES = {"gz50": "e", "gz415": "lw", "gz35": "ls", "gz30": "ln", "gz25": "lm"}
_AREA_STEM = 5  # letters that a town shares with its area: Warszawa, warszawski


class Printed(NamedTuple):
    """A figure, and the tariff that prints it."""

    tariff: CheckedTariff
    figure: Figure

    def covers(self, day: date | None) -> bool:
        return day is None or (self.figure.valid_from or date.min) <= day <= (self.figure.valid_to or date.max)

    def refusal(self) -> UntrustedFigureError:
        figure, place = self.figure, self.figure.evidence
        where = [f"page {place.page}", place.line and f"line {place.line}", place.clause and f"clause {place.clause}"]
        if GOLDEN_CONFLICT in figure.reasons:
            state = f"was read as {value_text(figure.value)}, which is at odds with golden JSON"
        elif figure.value is None:
            state = "is unreadable"
        else:
            state = f"awaits review ({value_text(figure.value)}: {', '.join(figure.reasons) or 'flagged'})"
        return UntrustedFigureError(
            f"{self.tariff.name}: {figure.label} ({', '.join(part for part in where if part)}) {state}. "
            f"Confirm it {_HOW_TO_CONFIRM}."
        )


class Terms:
    """The figures in force on a day (or at the last), for a customer's area and gas."""

    def __init__(self, timeline: Timeline, day: date | None, customer: Customer) -> None:
        self.day = day
        self.layers = timeline.in_force(day)
        self.name = self.layers[-1].name
        self.used: list[Rate] = []
        self.warnings: list[str] = []
        everything = [Printed(tariff, figure) for tariff in self.layers for figure in tariff.decision.figures]
        areas = self._chosen_areas(customer.area, [printed.figure for printed in everything])
        gas = fold(customer.gas_kind)
        gas = _OLD_GAS_NAMES.get(re.sub(r"\W", "", gas), gas)
        self._by_section: dict[Section, list[Printed]] = defaultdict(list)
        for printed in everything:
            area, kind = _area(printed.figure), fold(printed.figure.gas_kind)
            if (not area or not areas or area in areas) and (not kind or not gas or kind == gas):
                self._by_section[printed.figure.section].append(printed)

    def _chosen_areas(self, wanted: str, figures: Sequence[Figure]) -> set[str]:
        """The area's name and its suffix in group symbols. A tariff without areas serves any."""
        names = {(figure.area, figure.group.partition("_")[2]) for figure in figures if _area(figure)}
        if not wanted or not names:
            return set()
        asked = fold(wanted)
        exact = [pair for pair in names if asked in map(fold, pair)]
        alike = [pair for pair in names if fold(pair[0])[:_AREA_STEM] == asked[:_AREA_STEM]]
        chosen = exact or (alike if len({area for area, _ in alike}) == 1 else [])
        if not chosen:
            known = ", ".join(sorted({area or suffix for area, suffix in names}))
            raise RequestError(f"{self.name}: has no area {wanted}. Give --area as one of {known}.")
        return {name for pair in chosen for name in pair if name}

    def all(self, section: Section, *items: str) -> list[Printed]:
        """Newest first, whatever their status."""
        return [printed for printed in self._by_section[section] if not items or printed.figure.item in items]

    def find(
        self, section: Section, item: str, group: str = "", qualifiers: Sequence[str] = ("",), gas_kind: str = ""
    ) -> Printed | None:
        """What the newest tariff that speaks of it says. A figure that names no group or gas serves all."""
        groups = (group, without_area(group), "")
        found = [
            printed
            for printed in self.all(section, item)
            if printed.figure.group in groups
            and printed.figure.qualifier in qualifiers
            and (not gas_kind or printed.figure.gas_kind in (gas_kind, ""))
        ]
        for field in ("area", "gas_kind"):
            if len(choices := sorted({getattr(printed.figure, field) for printed in found} - {""})) > 1:
                raise RequestError(
                    f"{self.name}: {found[0].figure.label} depends on the {field.replace('_', ' ')}. "
                    f"Give --{field.replace('_', '-')} as one of {', '.join(choices)}."
                )

        def distance(printed: Printed) -> tuple[int, ...]:
            figure = printed.figure
            return (
                self._days_outside(printed),
                self.layers.index(printed.tariff),
                groups.index(figure.group),
                qualifiers.index(figure.qualifier),
                -len(figure.area + figure.gas_kind),
                -(figure.valid_from or date.min).toordinal(),
                (figure.valid_to or date.max).toordinal(),
            )

        return min(found, key=distance, default=None)

    def _days_outside(self, printed: Printed) -> int:
        if self.day is None:
            return 0
        figure = printed.figure
        return max(
            ((figure.valid_from or self.day) - self.day).days, (self.day - (figure.valid_to or self.day)).days, 0
        )

    def vouch(self, printed: Printed) -> Figure:
        """The figure, if a calculation may rest on it."""
        if not printed.figure.trusted or printed.figure.value is None:
            raise printed.refusal()
        return printed.figure

    def rate(self, printed: Printed) -> Rate:
        figure = self.vouch(printed)
        if figure.amount is None:
            raise printed.refusal()
        if not printed.covers(self.day) and "protected" not in figure.qualifier:
            dates = f"from {figure.valid_from or 'the start'} until {figure.valid_to or 'the end'}"
            self.warnings.append(f"{figure.label} is used outside its validity, which runs {dates}.")
        place, confirmed = figure.evidence, figure.status is Status.CONFIRMED
        self.used.append(Rate(figure.amount, figure.unit, printed.tariff.name, place.clause, place.page, confirmed))
        return self.used[-1]

    def need(self, section: Section, item: str, group: str = "", qualifiers: Sequence[str] = ("",)) -> Rate:
        printed = self.find(section, item, group, qualifiers)
        if printed is None:
            raise self.absent("/".join(part for part in (section, item, group, qualifiers[0]) if part))
        return self.rate(printed)

    def absent(self, label: str) -> UntrustedFigureError:
        return UntrustedFigureError(
            f"{self.name}: {label} is needed, and was not found. If the document states it, add it {_HOW_TO_CONFIRM}."
        )


def _area(figure: Figure) -> str:
    return figure.area or figure.group.partition("_")[2]
