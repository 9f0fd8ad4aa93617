"""A company's tariff as it stood on a day."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from typing import NamedTuple

from extractor.archive import caveats
from extractor.archive.chains import ChainStep, Started, TariffChain
from extractor.archive.grouping import Company
from extractor.archive.matching import counterparts
from extractor.archive.periods import Window
from extractor.archive.standing import Cited
from extractor.archive.timeline import Timeline, by_sector
from extractor.errors import RequestError
from extractor.model import Figure, Finding, Severity


class FigureInForce(NamedTuple):
    figure: Figure
    step: ChainStep
    chain: TariffChain
    otherwise: Cited | None
    """What held instead, if the step that set the figure had not come into use yet."""


@dataclass(frozen=True)
class TariffInForce:
    company: Company
    day: date
    last_days: dict[ChainStep, Window | None]
    """Each decision that counts, with the last day of the tariff that it belongs to."""
    figures: list[FigureInForce]
    findings: list[Finding]

    @property
    def certain(self) -> bool:
        return all(finding.severity is Severity.NOTE for finding in self.findings)


def tariff_on(company: Company, day: date) -> TariffInForce:
    """Where a decision may or may not have come into use, its figures are given, with the earlier ones beside them.

    The company's tariffs in different sectors are all given.
    """
    timelines = [Timeline(map(Started, decisions)) for decisions in by_sector(company.decisions).values()]
    tariff = TariffInForce(company, day, {}, [], [])
    for timeline in timelines:
        _add_sector(tariff, timeline)
    if not tariff.last_days:
        raise RequestError(_why_none(company, [chain for timeline in timelines for chain in timeline.chains], day))
    tariff.findings.sort(key=lambda finding: finding.severity is Severity.NOTE)
    return tariff


def _add_sector(tariff: TariffInForce, timeline: Timeline) -> None:
    day = tariff.day
    current, before, latest = timeline.on(day), timeline.on(day, surely=True), timeline.latest(day)
    earlier = [cited for standing in before for cited in standing.figures]
    figures = [
        FigureInForce(*cited, standing.chain, _otherwise(cited, earlier, day))
        for standing in current
        for cited in standing.figures
    ]
    tariff.figures.extend(figures)
    cited_instead = {entry.otherwise.step for entry in figures if entry.otherwise}
    tariff.last_days.update({step: old.end for old in before for step in old.steps if step in cited_instead})
    tariff.last_days.update({step: standing.end for standing in current for step in standing.steps})
    shown, unreplaced = ({standing.chain for standing in standings} for standings in (current, latest))
    tariff.findings.extend(finding for standing in current for finding in caveats.standing_caveats(standing))
    tariff.findings.extend(caveats.lapsed(standing) for standing in latest if standing.chain not in shown)
    tariff.findings.extend(caveats.displaced(standing) for standing in before if standing.chain not in unreplaced)
    tariff.findings.extend(map(caveats.missing_decision, _gaps(timeline.chains, day)))
    tariff.findings.extend(caveats.undated(timeline.undated))


def _otherwise(cited: Cited, earlier: Sequence[Cited], day: date) -> Cited | None:
    if cited.step.start.latest <= day:
        return None
    found = counterparts(cited.figure, (other.figure for other in earlier))
    if len(found) != 1 or (found[0].value, found[0].unit) == (cited.figure.value, cited.figure.unit):
        return None
    return next(other for other in earlier if other.figure is found[0])


def _gaps(chains: Sequence[TariffChain], day: date) -> Iterator[TariffChain]:
    """Later changes to a missing decision, which may itself have been in force on this day."""
    upcoming = [chain for chain in chains if all(step.start.earliest > day for step in chain.steps)]
    for chain in upcoming:
        decided = chain.steps[0].decision.date_of("amends_date")
        if chain.lacks_tariff and (decided <= day if decided else chain is upcoming[0]):
            yield chain


def _why_none(company: Company, chains: Sequence[TariffChain], day: date) -> str:
    name = company.name or "this company"
    if not chains:
        return f"No dated result approves or changes a tariff of {name}. Extract the decision that approved one."
    if gap := next(_gaps(chains, day), None):
        return f"No tariff of {name} is known on {day}. {caveats.missing_decision(gap).message} Extract it too."
    first = min(step.start.earliest for chain in chains for step in chain.steps)
    return f"No tariff of {name} is known on {day}: the first began on {first} or later. Choose a later day."
