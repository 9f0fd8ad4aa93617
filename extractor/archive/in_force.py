"""A company's tariff as it stood on a day."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from typing import NamedTuple

from extractor.archive import caveats
from extractor.archive.chains import Chain, Step, link_decisions, sets_tariff
from extractor.archive.grouping import Company
from extractor.archive.matching import counterparts
from extractor.archive.periods import Window, first_day
from extractor.archive.standing import Cited, Standing, standing_on
from extractor.errors import RequestError
from extractor.model import Figure, Finding, Severity


class FigureInForce(NamedTuple):
    figure: Figure
    step: Step
    chain: Chain
    otherwise: Cited | None
    """What held instead, if the step that set the figure had not come into use yet."""


@dataclass(frozen=True)
class TariffInForce:
    company: Company
    day: date
    last_days: dict[Step, Window | None]
    """Each decision that counts, with the last day of the tariff that it belongs to."""
    figures: list[FigureInForce]
    findings: list[Finding]

    @property
    def certain(self) -> bool:
        return all(finding.severity is Severity.NOTE for finding in self.findings)


def tariff_on(company: Company, day: date) -> TariffInForce:
    """Where a decision may or may not have come into use, its figures are given, with the earlier ones beside them."""
    chains = link_decisions(company.decisions)
    current, ended = _standings(chains, day, surely=False)
    if not current:
        raise RequestError(_why_none(company, chains, day))
    before = _standings(chains, day, surely=True)[0]
    earlier = [cited for standing in before for cited in standing.figures]
    figures = [
        FigureInForce(*cited, standing.chain, _otherwise(cited, earlier, day))
        for standing in current
        for cited in standing.figures
    ]
    cited_instead = {entry.otherwise.step for entry in figures if entry.otherwise}
    last_days = {step: standing.end for standing in before for step in standing.steps if step in cited_instead}
    last_days |= {step: standing.end for standing in current for step in standing.steps}
    known = {standing.chain for standing in (*current, *ended)}
    findings = [
        *(finding for standing in current for finding in caveats.standing_caveats(standing, day)),
        *map(caveats.lapsed, ended),
        *(caveats.displaced(standing) for standing in before if standing.chain not in known),
        *map(caveats.missing_decision, _gaps(chains, day)),
        *caveats.undated([each for each in company.decisions if sets_tariff(each) and not first_day(each)]),
    ]
    findings.sort(key=lambda finding: finding.severity is Severity.NOTE)
    return TariffInForce(company, day, last_days, figures, findings)


def _standings(chains: Sequence[Chain], day: date, *, surely: bool) -> tuple[list[Standing], list[Standing]]:
    """The tariffs to show, and those left out because they lapsed while another runs on."""
    begun = [standing for chain in chains if (standing := standing_on(chain, day, surely=surely))]
    latest = [standing for standing in begun if not any(other.replaces(standing) for other in begun)]
    running = [standing for standing in latest if not standing.has_lapsed(day)] or latest
    return running, [standing for standing in latest if standing not in running]


def _otherwise(cited: Cited, earlier: Sequence[Cited], day: date) -> Cited | None:
    if cited.step.start.latest <= day:
        return None
    found = counterparts(cited.figure, (other.figure for other in earlier))
    if len(found) != 1 or (found[0].value, found[0].unit) == (cited.figure.value, cited.figure.unit):
        return None
    return next(other for other in earlier if other.figure is found[0])


def _gaps(chains: Sequence[Chain], day: date) -> Iterator[Chain]:
    """Later changes to a missing decision, which may itself have been in force on this day."""
    upcoming = [chain for chain in chains if all(step.start.earliest > day for step in chain.steps)]
    for chain in upcoming:
        decided = chain.steps[0].decision.date_of("amends_date")
        if chain.lacks_tariff and (decided <= day if decided else chain is upcoming[0]):
            yield chain


def _why_none(company: Company, chains: Sequence[Chain], day: date) -> str:
    name = company.name or "this company"
    if not chains:
        return f"No dated result approves or changes a tariff of {name}. Extract the decision that approved one."
    if gap := next(_gaps(chains, day), None):
        return f"No tariff of {name} is known on {day}. {caveats.missing_decision(gap).message} Extract it too."
    first = min(step.start.earliest for chain in chains for step in chain.steps)
    return f"No tariff of {name} is known on {day}: the first began on {first} or later. Choose a later day."
