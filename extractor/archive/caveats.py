"""What a reader must know before relying on a tariff as it stood on a day."""

from collections.abc import Iterator, Sequence
from datetime import date

from extractor.archive.chains import ChainStep, TariffChain, name_of
from extractor.archive.lookalikes import case_key
from extractor.archive.periods import LATEST, SOONEST, UNKNOWN_START
from extractor.archive.standing import Standing
from extractor.model import Decision, Finding, Kind, Section, Severity, value_text

_STARTING_FACTS = ("valid_from", "bulletin_date", "date")  # the first that is stated gives the first day
_PLACING_FACTS = ("kind", "date", "bulletin_date", "valid_from", "valid_until", "validity_months", "amends")


def standing_caveats(standing: Standing) -> Iterator[Finding]:
    day = standing.day
    if standing.chain.lacks_tariff:
        yield missing_decision(standing.chain)
    for step in standing.steps:
        yield from _first_day(step, day)
        yield from _doubts(step, day)
    yield from missing_changes(standing.chain)
    yield from _last_day(standing, day)
    for figure, step in standing.unmatched:
        message = f"{step.name} sets {figure.id}, and it is unclear which earlier figure that replaces. All are shown."
        yield _review("unmatched_change", message)


def missing_changes(chain: TariffChain) -> Iterator[Finding]:
    """Those that a later decision cites. Their days are not known, so they may bear on any day of the tariff."""
    known = {step.case for step in chain.steps}
    for step in chain.steps:
        for cited in step.decision.select(Section.DECISION, "earlier_change"):
            if case_key(case := value_text(cited.value)) not in known:
                known.add(case_key(case))
                message = f"{step.name} cites the change {case}, which is not among these results."
                yield _review("missing_decision", f"{message} It may have set other figures.")


def unread_findings(decision: Decision) -> list[Finding]:
    """Those about something that became no figure."""
    return [finding for finding in decision.findings if finding.severity is Severity.REVIEW and not finding.figures]


def flagged_start(decision: Decision) -> str:
    """The fact that gives its first day, if that is in doubt."""
    fact = next(filter(None, map(decision.fact, _STARTING_FACTS)), None)
    return fact.item if fact and not fact.trusted else ""


def missing_decision(chain: TariffChain) -> Finding:
    change = chain.steps[0].decision
    day = change.date_of("amends_date")
    missing = (change.text_of("amends") or "a decision") + (f" of {day}" if day else "")
    return _review(
        "missing_decision",
        f"{name_of(change)} changes {missing}, which is not among these results, so its figures are missing.",
    )


def lapsed(standing: Standing) -> Finding:
    return _review(
        "tariff_lapsed",
        f"The term of {standing.steps[0].name} ended on {_day_or_range(standing)}, and no result prolongs it."
        " A later decision may be missing.",
    )


def displaced(standing: Standing) -> Finding:
    message = f"The earlier tariff, of {standing.steps[0].name}, applied until a later decision came into use."
    return Finding(check="earlier_tariff", severity=Severity.NOTE, message=message)


def undated(decisions: Sequence[Decision]) -> Iterator[Finding]:
    for decision in decisions:
        yield _review(
            "undated_decision", f"{decision.source.document} has no date that could be read, and is left out."
        )


def _first_day(step: ChainStep, day: date) -> Iterator[Finding]:
    if step.start == UNKNOWN_START and not step.changes:
        yield _review("undated_decision", f"{step.name} has no date that could be read, so its first day is unknown.")
    if step.start.is_exact or not step.has_own_start:
        return
    published = step.decision.date_of("bulletin_date")
    basis = (
        f"publication on {published}" if published else "publication, which is taken to be on the day of the decision"
    )
    message = (
        f"The first day of {step.name} is only known to lie {SOONEST.days} to {LATEST.days} days after {basis}:"
        f" {step.start}."
    )
    if day < step.start.latest:
        yield _review("first_day_uncertain", f"{message} It may not have been in use yet on {day}.")
    else:
        yield Finding(check="first_day_unstated", severity=Severity.NOTE, message=message)


def _doubts(step: ChainStep, day: date) -> Iterator[Finding]:
    decision = step.decision
    if step.inferred and step.changes:
        message = f"{step.name} is taken to change {step.changes.name} by their dates. No case number confirms that."
        yield _review("link_inferred", message)
    if flagged := [item for item in _PLACING_FACTS if (fact := decision.fact(item)) and not fact.trusted]:
        yield _review("flagged_fact", f"The place of {step.name} in time rests on flagged facts: {', '.join(flagged)}.")
    if unread := len(unread_findings(decision)):
        message = f"{step.name} may state more than is shown. Findings that await review: {unread}."
        yield _review("open_findings", message)
    if decision.kind is Kind.CORRECTION and (decided := decision.date_of("date")) and decided > day:
        message = f"{step.name} corrected a slip only on {decided}. The corrected figures are shown."
        yield Finding(check="later_correction", severity=Severity.NOTE, message=message)


def _last_day(standing: Standing, day: date) -> Iterator[Finding]:
    name = standing.steps[0].name
    if standing.end is None:
        yield _review("last_day_unknown", f"No result says when the term of {name} ends.")
    elif standing.has_lapsed:
        yield lapsed(standing)
    elif standing.end.earliest < day:
        yield _review(
            "last_day_uncertain", f"The term of {name} ends on {_day_or_range(standing)}, perhaps before {day}."
        )


def _day_or_range(standing: Standing) -> str:
    end = standing.end
    return f"a day from {end}" if end and not end.is_exact else str(end)


def _review(check: str, message: str) -> Finding:
    return Finding(check=check, severity=Severity.REVIEW, message=message)
