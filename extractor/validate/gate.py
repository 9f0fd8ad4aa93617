"""The gate between extraction and the calculator."""

from collections.abc import Callable
from datetime import date
from typing import final

from extractor.model import Decision, Figure, Golden, Status
from extractor.validate.checks import run_checks
from extractor.validate.golden import apply_golden
from extractor.validate.integrity import IMPLAUSIBLE_VALUE, UNPROVEN_CONFIRMATION, integrity_findings, with_findings
from extractor.validate.objection import Check

# No confirmation that a result claims for itself outweighs these.
_UNSOUND = frozenset({Check.FIGURE_SIZE.value, IMPLAUSIBLE_VALUE})


@final
class CheckedTariff:
    """A decision that has been through the checks, and through golden JSON if there is any.

    The calculator accepts no other type, and the only way to make one is to run the checks.
    `start` is the day on which the tariff came into use, which decisions rarely state.
    """

    __slots__ = ("_decision", "_start")

    def __init__(self, decision: Decision, golden: Golden | None = None, *, start: date | None = None) -> None:
        claimed = _each_figure(decision, _claim_noted)
        checked = run_checks(with_findings(claimed, list(integrity_findings(claimed))))
        settled = checked if golden is None else apply_golden(checked, golden)
        self._decision = _each_figure(settled, _claim_judged)
        stated = self._decision.fact("valid_from")
        self._start = start or (stated.day if stated and stated.trusted else None)

    @property
    def decision(self) -> Decision:
        return self._decision

    @property
    def start(self) -> date | None:
        return self._start

    @property
    def name(self) -> str:
        return self._decision.source.document


def _each_figure(decision: Decision, change: Callable[[Figure], Figure]) -> Decision:
    return decision.model_copy(update={"figures": tuple(map(change, decision.figures))})


def _claim_noted(figure: Figure) -> Figure:
    """Only golden JSON confirms, and it clears a figure's reasons when it does. So reasons that remain still hold."""
    if figure.reasons and figure.trusted and figure.reasons != (UNPROVEN_CONFIRMATION,):
        return figure.model_copy(update={"status": Status.REVIEW})
    if figure.status is Status.CONFIRMED or figure.reasons == (UNPROVEN_CONFIRMATION,):
        return figure.model_copy(update={"status": Status.CONFIRMED, "reasons": (UNPROVEN_CONFIRMATION,)})
    return figure


def _claim_judged(figure: Figure) -> Figure:
    """A sound figure that was saved as confirmed may be used. Its reason stays, so that a calculation warns of it."""
    if figure.status is not Status.CONFIRMED or UNPROVEN_CONFIRMATION not in figure.reasons:
        return figure
    if _UNSOUND.isdisjoint(figure.reasons):
        return figure.model_copy(update={"status": Status.OK, "reasons": (UNPROVEN_CONFIRMATION,)})
    return figure.model_copy(update={"status": Status.REVIEW})
