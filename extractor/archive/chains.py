"""Links each amendment, extension and correction of one company to the decision that it changes."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from datetime import date

from rapidfuzz.distance import Levenshtein

from extractor.archive.lookalikes import case_key
from extractor.archive.periods import Window, first_day
from extractor.model import Decision, Kind
from extractor.model.vocabulary import CHANGES, WHOLE_TARIFFS

_MOST_SLIPS = 2  # in a case number that is cited with the right date


@dataclass(frozen=True, eq=False)
class Step:
    decision: Decision
    start: Window
    """When its figures came into use. A correction reaches back to the first day of what it corrects."""
    changes: "Step | None" = None
    inferred: bool = False
    """The link rests on dates, since no case number settles it."""

    @property
    def name(self) -> str:
        return name_of(self.decision)


@dataclass(eq=False)
class Chain:
    """One tariff and its changes, in the order in which they apply."""

    steps: list[Step] = field(default_factory=list)

    @property
    def lacks_tariff(self) -> bool:
        """The first step changes a decision that is not among the results."""
        return self.steps[0].decision.kind in CHANGES


def name_of(decision: Decision) -> str:
    return decision.text_of("case_number") or decision.source.document


def sets_tariff(decision: Decision) -> bool:
    return decision.kind in (*WHOLE_TARIFFS, *CHANGES)


def link_decisions(decisions: Iterable[Decision]) -> list[Chain]:
    """The chains of one company, oldest first. A decision without any date is in none."""
    chains: list[Chain] = []
    dated = [(decision, start) for decision in _best_copies(decisions) if (start := first_day(decision))]
    for decision, start in sorted(dated, key=lambda pair: _order(*pair)):
        target, inferred = _target(decision, [step for chain in chains for step in chain.steps])
        chain = next((chain for chain in chains if target in chain.steps), None) or _sibling_chain(decision, chains)
        if chain is None:
            chains.append(chain := Chain())
        if target and decision.kind in (Kind.CORRECTION, Kind.TARIFF_ONLY):
            chain.steps.insert(_place_after(target, chain), Step(decision, target.start, target, inferred))
        elif decision.kind is Kind.CORRECTION and (corrected := decision.date_of("amends_date")):
            chain.steps.insert(0, Step(decision, Window.after_publication(corrected)))
        else:
            chain.steps.append(Step(decision, start, target, inferred))
    return chains


def _order(decision: Decision, start: Window) -> tuple[date, int]:
    return decision.date_of("date") or start.earliest, (*WHOLE_TARIFFS, *CHANGES).index(decision.kind)


def _best_copies(decisions: Iterable[Decision]) -> list[Decision]:
    """Of a decision that was read twice, say as text and as a scan, the copy with the most trusted figures."""
    copies: dict[object, Decision] = {}
    by_quality = sorted(decisions, key=lambda decision: -sum(figure.trusted for figure in decision.figures))
    for decision in filter(sets_tariff, by_quality):
        case = case_key(decision.text_of("case_number")) or (decision.source.sha256, decision.source.part)
        copies.setdefault((case, decision.kind, decision.date_of("date")), decision)
    return list(copies.values())


def _target(decision: Decision, earlier: Sequence[Step]) -> tuple[Step | None, bool]:
    """The step that this decision changes, or that it is the annex of, and whether the link is inferred."""
    if decision.kind is Kind.APPROVAL:
        return None, False
    cited = case_key(decision.text_of("case_number" if decision.kind is Kind.TARIFF_ONLY else "amends"))
    cases = {step: case_key(step.decision.text_of("case_number")) for step in earlier}
    if cited and (same := [step for step, case in cases.items() if case == cited]):
        return same[0], False
    if decision.kind is Kind.TARIFF_ONLY:
        return None, False
    if day := decision.date_of("amends_date"):
        fitting = [
            step
            for step, case in cases.items()
            if step.decision.date_of("date") == day
            and (not cited or not case or Levenshtein.distance(cited, case) <= _MOST_SLIPS)
        ]
        return (fitting[0], True) if len(fitting) == 1 else (None, False)
    tariffs = [step for step in earlier if step.decision.kind in WHOLE_TARIFFS]
    return (tariffs[-1], True) if tariffs and not cited else (None, False)


def _sibling_chain(decision: Decision, chains: Sequence[Chain]) -> Chain | None:
    """Changes to one missing decision still belong together."""
    cited = case_key(decision.text_of("amends")) if decision.kind in CHANGES else ""
    orphans = (chain for chain in chains if cited and chain.lacks_tariff)
    return next((chain for chain in orphans if case_key(chain.steps[0].decision.text_of("amends")) == cited), None)


def _place_after(target: Step, chain: Chain) -> int:
    """Behind the target and its earlier corrections, so that a later amendment still has the last word."""
    place = chain.steps.index(target) + 1
    while place < len(chain.steps) and chain.steps[place].start == target.start:
        place += 1
    return place
