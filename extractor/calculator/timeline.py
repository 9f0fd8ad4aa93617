"""Tariffs that follow one another, with the amendments, corrections and extensions between them."""

from collections.abc import Iterator, Sequence
from datetime import date, timedelta

from extractor.archive.periods import Window, first_day, last_day
from extractor.calculator.request import Period
from extractor.errors import RequestError
from extractor.model import Kind, Section
from extractor.model.vocabulary import CHANGES
from extractor.validate.gate import CheckedTariff

Tariffs = CheckedTariff | Sequence[CheckedTariff]

_DAY = timedelta(days=1)


def is_change(tariff: CheckedTariff) -> bool:
    """Whether it lists only what it changes in an earlier tariff."""
    return tariff.decision.text_of("kind") in CHANGES


class Timeline:
    def __init__(self, tariffs: Tariffs) -> None:
        given = list(tariffs) if isinstance(tariffs, Sequence) else [tariffs]
        if not given or not all(isinstance(tariff, CheckedTariff) for tariff in given):
            raise TypeError(
                "the calculator takes one or more CheckedTariff: use load_tariff or CheckedTariff(decision)"
            )
        # A correction or an extension needs no day of its own: it counts from the start of what comes before it.
        self._steps: list[tuple[date, CheckedTariff]] = []
        start = date.min
        for tariff in given:
            follows = tariff.start is None and tariff.decision.text_of("kind") in (Kind.CORRECTION, Kind.EXTENSION)
            start = start if follows else tariff.start or date.min
            if not follows and any(start == other and not is_change(first) for other, first in self._steps):
                self._refuse_same_start(tariff)
            self._steps.append((start, tariff))
        self._steps.sort(key=lambda step: (step[0], is_change(step[1])))

    @staticmethod
    def _refuse_same_start(tariff: CheckedTariff) -> None:
        if tariff.start is None or not is_change(tariff):
            raise RequestError(
                f"{tariff.name}: give the day it replaced the tariff before it, as in TARIFF@2025-01-01. "
                "An operator's tariff goes after --distribution."
            )

    def in_force(self, day: date | None) -> list[CheckedTariff]:
        """The tariff of that day and the changes to it, newest first. Before the first start, the first tariff."""
        day = max(day or date.max, self._steps[0][0])
        layers = []
        for start, tariff in reversed(self._steps):
            if start <= day:
                layers.append(tariff)
                if not is_change(tariff):
                    break
        return layers

    def turning_days(self) -> Iterator[date]:
        """The days from which another rate may apply."""
        for start, tariff in self._steps:
            yield start
            for figure in tariff.decision.select(Section.RATE):
                yield figure.valid_from or date.min
                if figure.valid_to and figure.valid_to < date.max:
                    yield figure.valid_to + _DAY

    def warnings(self, period: Period) -> Iterator[str]:
        """Where the period lies outside the validity of the tariffs that price it."""
        first = self._steps[0][1]
        if (earliest := earliest_use(first)) and period.first < earliest:
            since = "came into use on" if first.start else "cannot have come into use before"
            yield f"The period begins outside the validity of {first.name}, which {since} {earliest}."
        ends = [start - _DAY for start, _ in self._steps if period.first < start <= period.last]
        for day in (*ends, period.last):
            layers = self.in_force(day)
            if is_change(layers[-1]):
                yield f"{layers[-1].name} lists only what it changes. Give the tariff that it changes before it."
            if (end := _latest_day(layers)) and day > end:
                yield f"The period ends outside the validity of {layers[-1].name}, which ran until {end} at the latest."

    def notes(self, period: Period) -> Iterator[str]:
        layers = self.in_force(period.last)
        if _latest_day(layers) is None:
            yield f"The validity of {layers[-1].name} is not known, so the period was not checked against it."


def earliest_use(tariff: CheckedTariff) -> date | None:
    window = _first_day(tariff)
    return window.earliest if window else None


def _first_day(tariff: CheckedTariff) -> Window | None:
    return Window(tariff.start, tariff.start) if tariff.start else first_day(tariff.decision)


def _latest_day(layers: Sequence[CheckedTariff]) -> date | None:
    start, end = _first_day(layers[-1]), None
    if start is None:
        return next(filter(None, (tariff.decision.date_of("valid_until") for tariff in layers)), None)
    for tariff in reversed(layers):
        end = last_day(tariff.decision, start, end)
    return end.latest if end else None
