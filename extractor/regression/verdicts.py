"""Judges what was extracted against golden JSON, figure by figure."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum

from extractor.archive.companies import company_key
from extractor.model import Decision, Evidence, Figure, Golden, GoldenFigure, value_text
from extractor.validate.golden import Comparison, Outcome, compare


class Verdict(StrEnum):
    """From the best to the worst, and then the one that judges nothing."""

    RIGHT = "right"
    FLAGGED = "flagged"
    MISSING = "missing"
    WRONG = "wrong"
    UNLISTED = "unlisted"  # trusted, and golden JSON has no value to hold it against

    @property
    def badness(self) -> int:
        return list(Verdict).index(self)


GRADED = (Verdict.RIGHT, Verdict.FLAGGED, Verdict.MISSING, Verdict.WRONG)


@dataclass(frozen=True)
class Judgement:
    figure: str
    verdict: Verdict
    wanted: str
    got: str
    place: Evidence | None = None
    clause: str = ""

    def __str__(self) -> str:
        return f"{self.verdict}: {self.figure}: want {self.wanted}, got {self.got}"


def judge(golden: Golden, decisions: Sequence[Decision]) -> list[Judgement]:
    """One judgement for each golden figure, and one for each trusted figure that golden JSON lacks."""
    answers: dict[str, list[Comparison]] = {wanted.id: [] for wanted in golden.figures}
    others = []
    for comparison in (each for decision in decisions for each in compare(decision, golden)):
        figure = comparison.figure
        if figure and comparison.entry:
            answers[comparison.entry.id].append(comparison)
        elif figure and figure.trusted:
            verdict = Verdict.WRONG if golden.complete else Verdict.UNLISTED
            place = figure.evidence
            others.append(Judgement(figure.id, verdict, "nothing", _described(figure), place, place.clause))
    return [*(_judgement(wanted, answers[wanted.id], golden) for wanted in golden.figures), *others]


def _judgement(wanted: GoldenFigure, answers: Sequence[Comparison], golden: Golden) -> Judgement:
    """Where several figures answer to one golden figure, the worst of them counts."""
    want = _stated(wanted) if wanted.verdict == "known" else f"no trusted value ({wanted.verdict})"
    is_blank = golden.draft and not wanted.by and wanted.verdict == "unknown"
    judged = [(_verdict(each, each.figure, is_blank), each.figure) for each in answers if each.figure]
    if not judged:
        verdict = Verdict.RIGHT if wanted.verdict == "rejected" else Verdict.MISSING
        return Judgement(wanted.id, verdict, want, "nothing", clause=wanted.clause)
    verdict, worst = max(judged, key=lambda pair: pair[0].badness)
    got = "; ".join(_described(figure) for _, figure in judged)
    return Judgement(wanted.id, verdict, want, got, worst.evidence, worst.evidence.clause)


def _verdict(answer: Comparison, figure: Figure, is_blank: bool) -> Verdict:
    """`is_blank`: the figure was unreadable when the draft was made, and nobody has looked since."""
    if is_blank:
        return Verdict.UNLISTED if figure.trusted else Verdict.FLAGGED
    if not figure.trusted:  # where a person found that the document cannot settle it, a flag is right
        return Verdict.RIGHT if answer.outcome is Outcome.OPEN else Verdict.FLAGGED
    is_same_company = figure.item == "company" and company_key(_stated(figure)) == company_key(answer.expected)
    return Verdict.RIGHT if answer.outcome is Outcome.AGREES or is_same_company else Verdict.WRONG


def _stated(figure: Figure | GoldenFigure) -> str:
    return f"{value_text(figure.value)} {figure.unit}".strip()


def _described(figure: Figure) -> str:
    stated = f'"{figure.evidence.raw}"' if figure.value is None else _stated(figure)
    return f"{stated} ({', '.join((figure.status, *figure.reasons))})"
