"""A whole archive at once: each rate with the days on which it was in force, and each tariff with its term.

A day that is only known to lie in a range is given as the range's last day, and is not certain.
"""

from collections.abc import Collection, Iterable, Iterator
from datetime import date, timedelta
from typing import NamedTuple

from extractor.archive.chains import ChainStep, Started, TariffChain
from extractor.archive.grouping import Company
from extractor.archive.periods import day_after
from extractor.archive.standing import Standing, ends_of
from extractor.archive.timeline import Timeline, holdings
from extractor.model import Decision, Figure, Section


class Stretch(NamedTuple):
    company: Company
    decision: Decision
    """The one that set the figure."""
    figure: Figure
    first: date | None
    last: date | None
    """Both days are included. None where no document says."""
    certain: bool
    whole: bool
    """False where the figure comes from a change to a tariff that is missing."""


class Term(NamedTuple):
    company: Company
    decisions: tuple[Decision, ...]
    """The tariff, and then its changes."""
    first: date | None
    last: date | None
    certain: bool
    whole: bool
    replaced: bool
    """A later tariff takes over."""


def rate_stretches(decisions: Iterable[Decision], sections: Collection[Section] = (Section.RATE,)) -> Iterator[Stretch]:
    """A figure that a change does not touch keeps one stretch. One that was never surely in force has none."""
    for company, _, timeline in holdings(map(Started, decisions)):
        guessed = _guessed_days(timeline)
        running: dict[tuple[ChainStep, str, str], Stretch] = {}
        for day in timeline.turning_days():
            now = {
                (step, figure.id, figure.unit): (figure, standing)
                for standing in _in_force(timeline, day)
                for figure, step in standing.figures
                if figure.section in sections
            }
            for key in [key for key in running if key not in now]:
                ended = running.pop(key)
                yield ended._replace(last=day - timedelta(days=1), certain=ended.certain and day not in guessed)
            for key, (figure, standing) in now.items():
                if key not in running:
                    whole, certain = not standing.chain.lacks_tariff, day not in guessed
                    running[key] = Stretch(company, key[0].decision, figure, _known(day), None, certain, whole)
        yield from (stretch._replace(certain=False) for stretch in running.values())
        for decision in timeline.undated:
            figures = (figure for figure in decision.figures if figure.section in sections)
            yield from (Stretch(company, decision, figure, None, None, False, False) for figure in figures)


def tariff_terms(decisions: Iterable[Decision]) -> Iterator[Term]:
    """A term ends when it runs out, or earlier if another tariff takes over."""
    for company, _, timeline in holdings(map(Started, decisions)):
        guessed = _guessed_days(timeline)
        replaced_on = _replacements(timeline)
        for chain in timeline.chains:
            first, end = chain.steps[0].start.latest, ends_of(chain)[-1]
            stop = min(filter(None, (end and day_after(end.latest), replaced_on.get(chain))), default=None)
            last = stop and max(first, stop - timedelta(days=1))
            certain = stop is not None and guessed.isdisjoint((first, stop))
            own = tuple(step.decision for step in chain.steps)
            yield Term(company, own, _known(first), last, certain, not chain.lacks_tariff, chain in replaced_on)


def _in_force(timeline: Timeline, day: date) -> list[Standing]:
    return [standing for standing in timeline.latest(day, surely=True) if not standing.has_lapsed]


def _replacements(timeline: Timeline) -> dict[TariffChain, date]:
    """The day from which each tariff was replaced for good."""
    since: dict[TariffChain, date] = {}
    for day in sorted({step.start.latest for chain in timeline.chains for step in chain.steps}):
        living = {standing.chain for standing in timeline.latest(day, surely=True)}
        begun = (chain for chain in timeline.chains if chain.steps[0].start.latest <= day)
        since = {chain: since.get(chain, day) for chain in begun if chain not in living}
    return since


def _guessed_days(timeline: Timeline) -> set[date]:
    """The turning days that stand for a range, or for a start that nobody knows."""
    starts = [step.start for chain in timeline.chains for step in chain.steps]
    ends = [end for chain in timeline.chains for end in ends_of(chain) if end]
    guessed_starts = {start.latest for start in starts if not start.is_exact}
    return {date.min, *guessed_starts, *(day_after(end.latest) for end in ends if not end.is_exact)}


def _known(day: date) -> date | None:
    return None if day == date.min else day
