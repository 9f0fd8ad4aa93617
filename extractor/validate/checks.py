"""Runs every cross-check on a decision. A check flags figures, and never changes a value."""

from collections import defaultdict

from extractor.model import Decision, Figure, Finding, Severity, Status, value_text
from extractor.validate.bounds import check_bounds
from extractor.validate.credits import check_credits
from extractor.validate.decimals import check_decimal_places
from extractor.validate.group_rates import check_group_rates
from extractor.validate.instalments import check_instalments
from extractor.validate.multiples import check_multiples
from extractor.validate.national import check_national_rates
from extractor.validate.objection import Check, Objection
from extractor.validate.references import check_citations, check_date_order, check_repeats
from extractor.validate.sizes import check_sizes
from extractor.validate.taxes import check_excise, check_gross

_CHECKS = (
    check_excise,
    check_gross,
    check_credits,
    check_instalments,
    check_national_rates,
    check_multiples,
    check_bounds,
    check_group_rates,
    check_sizes,
    check_decimal_places,
    check_repeats,
    check_date_order,
    check_citations,
)
_NAMES = frozenset(Check)


def run_checks(decision: Decision) -> Decision:
    """The decision with the checks' flags and findings, in place of those of any earlier run."""
    unchecked = decision.model_copy(update={"figures": tuple(map(_without_check_flags, decision.figures))})
    objections = [objection for check in _CHECKS for objection in check(unchecked)]
    reasons = defaultdict(list)
    for objection in objections:
        for culprit in objection.culprits:
            reasons[culprit.id].append(objection.check.value)
    figures = []
    for figure in unchecked.figures:
        for reason in reasons.get(figure.id, ()):
            figure = figure.flagged(reason)
        figures.append(figure)
    kept = (finding for finding in decision.findings if finding.check not in _NAMES)
    return decision.model_copy(update={"figures": tuple(figures), "findings": (*kept, *map(_finding, objections))})


def _without_check_flags(figure: Figure) -> Figure:
    others = tuple(reason for reason in figure.reasons if reason not in _NAMES)
    if others == figure.reasons:
        return figure
    status = Status.OK if figure.status is Status.REVIEW and not others else figure.status
    return figure.model_copy(update={"status": status, "reasons": others})


def _finding(objection: Objection) -> Finding:
    involved = (*objection.culprits, *objection.witnesses)
    return Finding(
        check=objection.check.value,
        severity=Severity.REVIEW if objection.culprits or objection.needs_review else Severity.NOTE,
        message=objection.message,
        figures=tuple(dict.fromkeys(figure.id for figure in involved)),
        evidence=tuple(dict.fromkeys((*objection.places, *(figure.evidence for figure in involved)))),
        suggestion=value_text(objection.suggestion) or None,
    )
