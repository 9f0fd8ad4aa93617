"""Links each amendment, extension and correction of one company to the decision that it changes."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from datetime import date
from functools import cached_property
from typing import NamedTuple

from rapidfuzz.distance import Levenshtein

from extractor import catalogue
from extractor.archive.lookalikes import case_key
from extractor.archive.periods import UNKNOWN_START, Window, first_day
from extractor.model import Decision, Kind, Section
from extractor.model.vocabulary import CHANGES, WHOLE_TARIFFS

_MOST_SLIPS = 2  # in a case number that is cited with the right date
_REACHING_BACK = (Kind.CORRECTION, Kind.TARIFF_ONLY)


class Started(NamedTuple):
    """A decision, with the day on which it came into use if the user knows that."""

    decision: Decision
    day: date | None = None

    @property
    def window(self) -> Window | None:
        return Window(self.day, self.day) if self.day else first_day(self.decision)


@dataclass(frozen=True, eq=False)
class ChainStep:
    decision: Decision
    start: Window
    """When its figures came into use. A correction reaches back to the first day of what it corrects."""
    changes: "ChainStep | None" = None
    inferred: bool = False
    """The link rests on dates, since no case number settles it."""
    given: bool = False
    """The start is the user's word."""

    @property
    def name(self) -> str:
        return name_of(self.decision)

    @property
    def has_own_start(self) -> bool:
        """A correction or an annex reaches back to another step's start, and an extension sets no rates."""
        shares_start = self.changes is not None and self.changes.start == self.start
        return not shares_start and self.kind not in (Kind.CORRECTION, Kind.EXTENSION)

    @cached_property
    def kind(self) -> Kind:
        return self.decision.kind

    @cached_property
    def case(self) -> str:
        return case_key(self.decision.text_of("case_number"))

    @cached_property
    def decided(self) -> date | None:
        return self.decision.date_of("date")

    @cached_property
    def offers(self) -> frozenset[tuple[str, str]]:
        """Each service that it prices, with the gas. A subscription goes with any service, and tells nothing."""
        rates = (rate for rate in self.decision.select(Section.RATE) if rate.item != "subscription")
        entries = ((catalogue.find(Section.RATE, rate.item, self.decision.sector), rate) for rate in rates)
        return frozenset((entry.service, rate.gas_kind) for entry, rate in entries if entry)


@dataclass(eq=False)
class TariffChain:
    """One tariff and its changes, in the order in which they apply."""

    steps: list[ChainStep] = field(default_factory=list)

    @property
    def lacks_tariff(self) -> bool:
        """The first step changes a decision that is not among the results."""
        return self.steps[0].kind in CHANGES


def name_of(decision: Decision) -> str:
    return decision.text_of("case_number") or decision.source.document


def sets_tariff(decision: Decision) -> bool:
    return decision.kind in (*WHOLE_TARIFFS, *CHANGES)


def link_decisions(entries: Iterable[Started], *, together: bool = False) -> tuple[list[TariffChain], list[Decision]]:
    """The chains of one company in one sector, oldest first, and the decisions that no date or citation places.

    With `together` the user has said that these belong together: a change then joins the tariff before it whatever it
    cites, and a tariff without a date comes before the others.
    """
    chains: list[TariffChain] = []
    undated: list[Decision] = []
    ordered = sorted(_best_copies(entries), key=_order)
    any_dated = any(entry.window and entry.decision.kind in WHOLE_TARIFFS for entry in ordered)
    for entry in ordered:
        target, inferred = _target(entry, [step for chain in chains for step in chain.steps], together)
        start = _start(entry, target)
        if start is None and entry.decision.kind in WHOLE_TARIFFS and (together or not any_dated):
            start = UNKNOWN_START
        if start is None:
            undated.append(entry.decision)
        else:
            _add(ChainStep(entry.decision, start, target, inferred, given=entry.day is not None), chains)
    return sorted(chains, key=lambda chain: chain.steps[0].start), undated


def _order(entry: Started) -> tuple[object, ...]:
    """Tariffs come before all changes, so that each change finds its tariff. The order given never matters."""
    kind, source = entry.decision.kind, entry.decision.source
    rank = (*WHOLE_TARIFFS, *CHANGES).index(kind)
    day = _placed(entry) or date.max
    return min(rank, len(WHOLE_TARIFFS)), day, rank, entry.day or date.min, source.path, source.part or 0


def _placed(entry: Started) -> date | None:
    window = entry.window
    return entry.decision.date_of("date") or (window.earliest if window else None)


def _best_copies(entries: Iterable[Started]) -> list[Started]:
    """Of a decision that was read twice, say as text and as a scan, the copy with the most trusted figures."""

    def quality(entry: Started) -> tuple[int, str]:
        return -sum(figure.trusted for figure in entry.decision.figures), entry.decision.source.path

    copies: dict[object, Started] = {}
    for entry in sorted((entry for entry in entries if sets_tariff(entry.decision)), key=quality):
        decision = entry.decision
        case = case_key(decision.text_of("case_number")) or (decision.source.sha256, decision.source.part)
        copies.setdefault((case, decision.kind, decision.date_of("date"), entry.day), entry)
    return list(copies.values())


def _target(entry: Started, steps: Sequence[ChainStep], together: bool) -> tuple[ChainStep | None, bool]:
    """The step that this decision changes, or that it is the annex of, and whether the link is inferred."""
    decision = entry.decision
    if decision.kind is Kind.APPROVAL:
        return None, False
    cited = case_key(decision.text_of("case_number" if decision.kind is Kind.TARIFF_ONLY else "amends"))
    if cited and (same := [step for step in steps if step.case == cited]):
        return same[0], False
    if decision.kind is Kind.TARIFF_ONLY:
        return None, False
    cited_day = decision.date_of("amends_date")
    fitting = [step for step in steps if cited_day and step.decided == cited_day and _may_be(cited, step.case)]
    if len(fitting) == 1:
        return fitting[0], True
    placed = _placed(entry)
    if not together and (cited or cited_day or not placed):
        return None, False
    tariffs = [step for step in steps if step.kind in WHOLE_TARIFFS and _day_of(step) <= (placed or date.max)]
    return max(tariffs, key=_day_of, default=None), bool(tariffs)


def _may_be(cited: str, case: str) -> bool:
    return not cited or not case or Levenshtein.distance(cited, case) <= _MOST_SLIPS


def _day_of(step: ChainStep) -> date:
    return step.decided or step.start.earliest


def _start(entry: Started, target: ChainStep | None) -> Window | None:
    kind, own = entry.decision.kind, entry.window
    if target is None:
        corrected = entry.decision.date_of("amends_date") if kind is Kind.CORRECTION and not entry.day else None
        return Window.after_publication(corrected) if corrected else own
    if (kind in _REACHING_BACK and not entry.day) or (kind is Kind.EXTENSION and not own):
        return target.start
    # No change is in use before what it changes.
    return own and Window(max(own.earliest, target.start.earliest), max(own.latest, target.start.earliest))


def _add(step: ChainStep, chains: list[TariffChain]) -> None:
    chain = next((chain for chain in chains if step.changes in chain.steps), None) or _sibling_chain(step, chains)
    if chain is None:
        chains.append(TariffChain([step]))
    elif step.kind not in _REACHING_BACK or step.given:
        chain.steps.append(step)
    else:
        chain.steps.insert(_place_after(step.changes, chain) if step.changes else 0, step)


def _sibling_chain(step: ChainStep, chains: Sequence[TariffChain]) -> TariffChain | None:
    """Changes to one missing decision still belong together."""
    cited = case_key(step.decision.text_of("amends")) if step.kind in CHANGES else ""
    orphans = (chain for chain in chains if cited and chain.lacks_tariff)
    return next((chain for chain in orphans if case_key(chain.steps[0].decision.text_of("amends")) == cited), None)


def _place_after(target: ChainStep, chain: TariffChain) -> int:
    """Behind the target and its earlier corrections, so that a later amendment still has the last word."""
    place = chain.steps.index(target) + 1
    while place < len(chain.steps) and chain.steps[place].kind in _REACHING_BACK:
        place += 1
    return place
