"""The tariffs that a calculation was given, laid on the archive's timeline."""

from collections.abc import Iterator, Sequence
from datetime import date, timedelta
from itertools import combinations, pairwise

from extractor.archive.chains import ChainStep, Started, name_of, sets_tariff
from extractor.archive.grouping import group_by_company
from extractor.archive.lookalikes import case_key
from extractor.archive.periods import UNKNOWN_START
from extractor.archive.standing import Standing, standing_on
from extractor.archive.timeline import Timeline
from extractor.calculator.request import Period, split
from extractor.errors import RequestError
from extractor.model import Decision, Kind, Section
from extractor.model.vocabulary import CHANGES, WHOLE_TARIFFS
from extractor.validate.gate import CheckedTariff

Tariffs = CheckedTariff | Sequence[CheckedTariff]

_LONGEST_USUAL_TERM = timedelta(days=3 * 365)
_NEARLY_A_YEAR_LATE = timedelta(days=330)  # a slip in the year, more likely than so late a start
_GIVE_THE_DAY = "as in TARIFF@2025-01-01"


def started(tariff: CheckedTariff) -> Started:
    """The timeline finds a day that the decision states by itself."""
    is_given = tariff.start != tariff.decision.date_of("valid_from")
    return Started(tariff.decision, tariff.start if is_given else None)


class GivenTariffs:
    """Tariffs and their changes, in any order. Raises `RequestError` where they cannot belong together."""

    def __init__(self, tariffs: Tariffs) -> None:
        given = list(tariffs) if isinstance(tariffs, Sequence) else [tariffs]
        if not given or not all(isinstance(tariff, CheckedTariff) for tariff in given):
            raise TypeError(
                "the calculator takes one or more CheckedTariff: use load_tariff or CheckedTariff(decision)"
            )
        self._idle = [tariff.decision for tariff in given if not sets_tariff(tariff.decision)]
        entries = [started(tariff) for tariff in given if sets_tariff(tariff.decision)]
        if not entries:
            raise RequestError(f"{given[0].name}: has no sale or distribution rates. Give a tariff that has them.")
        self.sector = entries[0].decision.sector
        self._owners = _owners([entry.decision for entry in entries]) if len(entries) > 1 else {}
        self._refuse_mixed_sectors(entries)
        self._refuse_rivals(entries)
        self._refuse_stray_changes(entries)
        if all(entry.decision.kind in CHANGES for entry in entries):
            entries = [entry if entry.window else Started(entry.decision, date.min) for entry in entries]
        self._timeline = Timeline(entries, together=True)
        for decision in self._timeline.undated:
            raise RequestError(f"{_file(decision)}: has no date. Give the day it came into use, {_GIVE_THE_DAY}.")
        self._steps = [step for chain in self._timeline.chains for step in chain.steps]

    def on(self, day: date | None) -> list[Standing]:
        """Before the first start, the first tariff. With no day, the tariffs after all their changes."""
        day = day or max(step.start.latest for step in self._steps)
        if standings := self._timeline.latest(day):
            return standings
        first = self._timeline.chains[0]
        return list(filter(None, [standing_on(first, day, as_of=first.steps[0].start.earliest)]))

    def turning_days(self) -> list[date]:
        return self._timeline.turning_days()

    def outside_validity(self, period: Period) -> Iterator[str]:
        """Why these tariffs were not in force for the whole period, if they were not."""
        first = self._timeline.chains[0].steps[0]
        if period.first < first.start.earliest:
            since = "came into use on" if first.start.is_exact else "cannot have come into use before"
            name = _file(first.decision)
            yield f"The period begins outside the validity of {name}, which {since} {first.start.earliest}."
        for part in split(period, self.turning_days()):
            for standing in self.on(part.last):
                yield from _past_its_term(standing)

    def warnings(self, period: Period) -> Iterator[str]:
        yield from self.outside_validity(period)
        for decision in self._idle:
            yield f"{_file(decision)} sets no tariff, and is left out."
        for step in self._steps:
            if step.given and step.decided and step.start.earliest - step.decided > _NEARLY_A_YEAR_LATE:
                name = _file(step.decision)
                yield f"{name} is taken to apply only from {step.start}, though it was decided on {step.decided}."
        for part in split(period, self.turning_days()):
            for standing in self.on(part.first):
                yield from _uncertain_days(standing, part)
        tariffs = [chain.steps[0] for chain in self._timeline.chains]
        for earlier, later in pairwise(tariffs):
            if later.start.earliest <= period.last and self._differ_in_company(earlier.decision, later.decision):
                yield (
                    f"{_file(later.decision)} is another company's tariff than {_file(earlier.decision)}, and is taken "
                    f"to follow it from {later.start.earliest}. An operator's tariff goes after --distribution."
                )

    def notes(self, period: Period) -> Iterator[str]:
        for standing in self.on(period.last):
            if standing.end is None:
                name = _file(standing.steps[0].decision)
                unknown = "validity" if standing.steps[0].start == UNKNOWN_START else "last day"
                yield f"The {unknown} of {name} is not known, so the period was not checked against it."

    def _differ_in_company(self, one: Decision, other: Decision) -> bool:
        owners = {self._owners.get(id(one), ""), self._owners.get(id(other), "")}
        return len(owners) > 1 and "" not in owners

    def _refuse_mixed_sectors(self, entries: Sequence[Started]) -> None:
        for decision, _ in entries:
            if decision.sector is not self.sector:
                sectors = f"is for {decision.sector}, and {_file(entries[0].decision)} for {self.sector}"
                raise RequestError(f"{_file(decision)}: {sectors}. Give the tariffs of one sector.")

    def _refuse_rivals(self, entries: Sequence[Started]) -> None:
        """Two whole tariffs need their own dates, or the user's word, to say which came first."""
        tariffs = [entry for entry in entries if entry.decision.kind in WHOLE_TARIFFS]
        for one, other in combinations([entry for entry in tariffs if entry.decision.select(Section.RATE)], 2):
            is_told = any(entry.window and entry.window.is_exact for entry in (one, other))
            is_dated = one.window and other.window and not self._differ_in_company(one.decision, other.decision)
            are_alike = one.window == other.window and not _run_side_by_side(one.decision, other.decision)
            if are_alike or not (is_told or is_dated):
                raise RequestError(
                    f"{_file(other.decision)}: give the day it replaced the tariff before it, {_GIVE_THE_DAY}. "
                    "An operator's tariff goes after --distribution."
                )

    def _refuse_stray_changes(self, entries: Sequence[Started]) -> None:
        tariffs = [entry.decision for entry in entries if entry.decision.kind in WHOLE_TARIFFS]
        cases = {case_key(tariff.text_of("case_number")) for tariff in tariffs} - {""}
        for entry in (entry for entry in entries if entry.decision.kind in CHANGES):
            change, name = entry.decision, _file(entry.decision)
            decided = change.date_of("date")
            if entry.day and decided and entry.day < decided and change.kind is Kind.AMENDMENT:
                raise RequestError(
                    f"{name}: was decided on {decided}, and cannot apply from {entry.day}. Give a later day."
                )
            if case_key(change.text_of("amends")) in cases:
                continue
            if tariffs and all(self._differ_in_company(change, tariff) for tariff in tariffs):
                owners = f"{change.text_of('company')}, and not of {tariffs[0].text_of('company')}"
                raise RequestError(
                    f"{name}: changes a tariff of {owners.rstrip('.')}. Give the tariff that it changes."
                )
            if not entry.window and len(tariffs) > 1:
                raise RequestError(f"{name}: does not say which tariff it changes. Give its day, {_GIVE_THE_DAY}.")


def _owners(decisions: Sequence[Decision]) -> dict[int, str]:
    return {id(decision): company.key for company in group_by_company(decisions) for decision in company.decisions}


def _run_side_by_side(one: Decision, other: Decision) -> bool:
    services = [{service for service, _ in ChainStep(decision, UNKNOWN_START).offers} for decision in (one, other)]
    return name_of(one) != name_of(other) and services[0].isdisjoint(services[1])


def _past_its_term(standing: Standing) -> Iterator[str]:
    name, start, end = _file(standing.steps[0].decision), standing.steps[0].start, standing.end
    if standing.chain.lacks_tariff:
        yield f"{name} lists only what it changes. Give the tariff that it changes too."
    if end and standing.has_lapsed:
        yield f"The period ends outside the validity of {name}, which ran until {end.latest} at the latest."
    if not end and start != UNKNOWN_START and standing.day - start.latest > _LONGEST_USUAL_TERM:
        yield f"The period likely lies outside the validity of {name}, which dates from {start.earliest.year}."


def _uncertain_days(standing: Standing, part: Period) -> Iterator[str]:
    for step in standing.started:
        name = _file(step.decision)
        if step.has_own_start and step.start.earliest <= part.first < step.start.latest:
            yield (
                f"The first day of {name} is uncertain: it lies from {step.start}, and the earliest is taken. "
                f"Give the true one, as in {name}@{step.start.latest}."
            )
        if step.given and step.decided and date.min < step.start.earliest < step.decided and step.has_own_start:
            yield f"{name} is taken to apply from {step.start}, though it was decided only on {step.decided}."
    if standing.end and standing.end.earliest < part.last <= standing.end.latest:
        name = _file(standing.steps[0].decision)
        yield f"The last day of {name} is uncertain: it lies from {standing.end}, perhaps before the period ends."


def _file(decision: Decision) -> str:
    return decision.source.document
