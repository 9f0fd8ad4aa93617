"""The gate between extraction and the calculator."""

from datetime import date
from typing import final

from extractor.model import Decision, Golden
from extractor.validate.checks import run_checks
from extractor.validate.golden import apply_golden


@final
class CheckedTariff:
    """A decision that has been through the checks, and through golden JSON if there is any.

    The calculator accepts no other type, and the only way to make one is to run the checks.
    `start` is the day on which the tariff came into use, which decisions rarely state.
    """

    __slots__ = ("_decision", "_start")

    def __init__(self, decision: Decision, golden: Golden | None = None, *, start: date | None = None) -> None:
        checked = run_checks(decision)
        self._decision = checked if golden is None else apply_golden(checked, golden)
        stated = self._decision.fact("valid_from")
        self._start = start or (self._decision.date_of("valid_from") if stated and stated.trusted else None)

    @property
    def decision(self) -> Decision:
        return self._decision

    @property
    def start(self) -> date | None:
        return self._start

    @property
    def name(self) -> str:
        return self._decision.source.document
