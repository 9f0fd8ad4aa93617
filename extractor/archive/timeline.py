"""The one answer to "what was in force that day": a company's tariffs in one sector, with their changes."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from datetime import date
from typing import NamedTuple

from extractor.archive.chains import Started, TariffChain, link_decisions
from extractor.archive.grouping import Company, group_by_company
from extractor.archive.lookalikes import case_key
from extractor.archive.periods import day_after
from extractor.archive.standing import Standing, ends_of, standing_on
from extractor.law.freeze import FREEZE
from extractor.model import Decision, Sector


class Timeline:
    def __init__(self, entries: Iterable[Started], *, together: bool = False) -> None:
        self.chains, self.undated = link_decisions(entries, together=together)

    def latest(self, day: date, *, surely: bool = False) -> list[Standing]:
        """The tariffs that had begun and that no other had replaced, lapsed or not.

        A decision counts from the first day on which it may have come into use, or with `surely` from the last.
        """
        begun = [standing for chain in self.chains if (standing := standing_on(chain, day, surely=surely))]
        return [standing for standing in begun if not any(other.replaces(standing) for other in reversed(begun))]

    def on(self, day: date, *, surely: bool = False) -> list[Standing]:
        """The tariffs in force, which may be several side by side. Where all have lapsed, those."""
        latest = self.latest(day, surely=surely)
        return [standing for standing in latest if not standing.has_lapsed] or latest

    def turning_days(self) -> list[date]:
        """The days from which the answer may be another, in order."""
        return sorted({*(entry.start for entry in FREEZE), *(day for chain in self.chains for day in _turns(chain))})


def _turns(chain: TariffChain) -> Iterator[date]:
    for step, end in zip(chain.steps, ends_of(chain), strict=True):
        yield from step.start
        yield from map(day_after, end or ())
        yield step.decided or step.start.earliest
        for first, last in {(figure.valid_from, figure.valid_to) for figure in step.decision.figures}:
            yield from filter(None, (first, last and day_after(last)))


class Holding(NamedTuple):
    """What one company has in one sector."""

    company: Company
    sector: Sector
    timeline: Timeline


def holdings(entries: Iterable[Started]) -> Iterator[Holding]:
    started = {id(entry.decision): entry for entry in entries}
    for company in group_by_company(entry.decision for entry in started.values()):
        for sector, alike in by_sector(company.decisions).items():
            for own in [alike] if company.key else _strangers(alike):
                yield Holding(company, sector, Timeline(started[id(decision)] for decision in own))


def by_sector(decisions: Iterable[Decision]) -> dict[Sector, list[Decision]]:
    sectors = defaultdict(list)
    for decision in decisions:
        sectors[decision.sector].append(decision)
    return {sector: sectors[sector] for sector in Sector if sector in sectors}


def _strangers(decisions: Iterable[Decision]) -> list[list[Decision]]:
    """Decisions that name no company replace no other. Only a case number joins them."""
    cases: dict[object, list[Decision]] = defaultdict(list)
    for decision in decisions:
        cases[case_key(decision.text_of("amends") or decision.text_of("case_number")) or id(decision)].append(decision)
    return list(cases.values())
