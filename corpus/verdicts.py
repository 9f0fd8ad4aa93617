"""Judges what was extracted against golden JSON, figure by figure."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from enum import StrEnum

from extractor.history.companies import company_key
from extractor.model import Decision, Figure, Golden, GoldenFigure, Section, value_text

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
    figures = [figure for decision in decisions for figure in decision.figures]
    return [*(_judge_figure(wanted, figures) for wanted in golden.figures), *_made_up(golden, figures)]


def _judge_figure(wanted: GoldenFigure, figures: Sequence[Figure]) -> Judgement:
    found = [figure for figure in figures if wanted.describes(figure)]
    trusted = [figure for figure in found if figure.trusted]
    if not found:
        verdict = Verdict.RIGHT if wanted.verdict == "rejected" else Verdict.MISSING
    elif wanted.verdict == "unknown":  # the document contradicts itself, so a flag is the right answer
        verdict = Verdict.WRONG if trusted else Verdict.RIGHT
    elif not trusted:
        verdict = Verdict.FLAGGED
    else:
        verdict = Verdict.RIGHT if all(_agrees(figure, wanted) for figure in trusted) else Verdict.WRONG
    want = _stated(wanted) if wanted.verdict == "known" else f"no trusted value ({wanted.verdict})"
    return Judgement(wanted.id, verdict, want, "; ".join(map(_described, found)) or "nothing")


def _made_up(golden: Golden, figures: Sequence[Figure]) -> Iterator[Judgement]:
    for figure in figures:
        listed_in_full = golden.complete or _LISTED_IN_FULL.fullmatch(figure.label)
        if listed_in_full and figure.trusted and not any(wanted.describes(figure) for wanted in golden.figures):
            yield Judgement(figure.id, Verdict.WRONG, "nothing", _described(figure))


def _agrees(figure: Figure, wanted: GoldenFigure) -> bool:
    if isinstance(wanted.value, Decimal):
        return (figure.value, figure.unit) == (wanted.value, wanted.unit)
    got, want = value_text(figure.value), value_text(wanted.value)
    if (figure.section, figure.item) == (Section.DECISION, "company"):
        return company_key(got) == company_key(want)
    return got.replace(" ", "") == want.replace(" ", "")


def _stated(figure: Figure | GoldenFigure) -> str:
    return f"{value_text(figure.value)} {figure.unit}".strip()


def _described(figure: Figure) -> str:
    return f"{_stated(figure)} ({', '.join((figure.status, *figure.reasons))}; page {figure.evidence.page})"
