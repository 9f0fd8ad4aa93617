"""Judges what was extracted against golden JSON, figure by figure."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum

from extractor.archive.companies import company_key
from extractor.model import Decision, Figure, Golden, GoldenFigure, value_text
from extractor.validate.golden import Comparison, Outcome, compare

# Every golden file lists all of these, so a trusted one that it lacks was made up.
_LISTED_IN_FULL = re.compile(r"rate/.*|group/(capacity|annual)_.*")


class Verdict(StrEnum):
    RIGHT = "right"
    FLAGGED = "flagged"
    MISSING = "missing"
    WRONG = "wrong"


@dataclass(frozen=True)
class Judgement:
    figure: str
    verdict: Verdict
    wanted: str
    got: str

    def __str__(self) -> str:
        return f"{self.verdict}: {self.figure}: want {self.wanted}, got {self.got}"


def judge(golden: Golden, decisions: Sequence[Decision]) -> list[Judgement]:
    """One judgement for each golden figure, and one for each figure that was made up."""
    comparisons = [comparison for decision in decisions for comparison in compare(decision, golden)]
    found: dict[GoldenFigure, list[Comparison]] = {wanted: [] for wanted in golden.figures}
    made_up = []
    for comparison in comparisons:
        figure = comparison.figure
        if figure and comparison.entry:
            found[comparison.entry].append(comparison)
        elif figure and figure.trusted and (golden.complete or _LISTED_IN_FULL.fullmatch(figure.label)):
            made_up.append(Judgement(figure.id, Verdict.WRONG, "nothing", _described(figure)))
    return [*(_judgement(wanted, matches) for wanted, matches in found.items()), *made_up]


def _judgement(wanted: GoldenFigure, matches: Sequence[Comparison]) -> Judgement:
    """Where several figures answer to one golden figure, the worst of them counts."""
    absent = Verdict.RIGHT if wanted.verdict == "rejected" else Verdict.MISSING
    verdict = max(map(_verdict, matches), key=list(Verdict).index, default=absent)
    want = _stated(wanted) if wanted.verdict == "known" else f"no trusted value ({wanted.verdict})"
    got = "; ".join(_described(match.figure) for match in matches if match.figure)
    return Judgement(wanted.id, verdict, want, got or "nothing")


def _verdict(match: Comparison) -> Verdict:
    if match.outcome in (Outcome.AGREES, Outcome.OPEN):  # where the document contradicts itself, a flag is right
        return Verdict.RIGHT
    if match.outcome is Outcome.SETTLED:
        return Verdict.FLAGGED
    figure = match.figure
    if figure and figure.item == "company" and company_key(_stated(figure)) == company_key(match.expected):
        return Verdict.RIGHT
    return Verdict.WRONG


def _stated(figure: Figure | GoldenFigure) -> str:
    return f"{value_text(figure.value)} {figure.unit}".strip()


def _described(figure: Figure) -> str:
    return f"{_stated(figure)} ({', '.join((figure.status, *figure.reasons))}; page {figure.evidence.page})"
