"""Scores the product on one document, and adds scores up."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from devtools.corpus.scanner import GRADES
from devtools.corpus.verdicts import judge
from extractor.batch.single import extract_file
from extractor.cli.views.terminal import warn
from extractor.errors import InputError
from extractor.model import Golden
from extractor.read.options import ReadOptions
from extractor.regression.verdicts import GRADED, Judgement, Verdict

_NAME_WIDTH = 52
HEADING = " " * _NAME_WIDTH + "".join(f"{verdict:>9}" for verdict in (*GRADED, "% right"))


@dataclass(frozen=True)
class Score:
    judgements: list[Judgement]
    pages: int

    @property
    def counts(self) -> Counter[Verdict]:
        return Counter(judgement.verdict for judgement in self.judgements)

    def line(self, name: str, *, show_misses: bool) -> str:
        counts = self.counts
        line = f"{name:{_NAME_WIDTH}}" + "".join(f"{counts[verdict]:9}" for verdict in GRADED) + f"{_share(counts):>9}"
        misses = (f"    {each}" for each in self.judgements if show_misses and each.verdict is not Verdict.RIGHT)
        return "\n".join((line, *misses))


def score_file(path: Path, golden: Golden, options: ReadOptions, *, jobs: int = 1, cache: bool = False) -> Score:
    """In a file that is refused, every figure is missing."""
    try:
        decisions = extract_file(path, options, jobs=jobs, cache=cache)
    except InputError as error:
        warn(f"Error: {error}")
        decisions = []
    return Score(judge(golden, decisions), decisions[0].source.pages if decisions else 0)


def markdown_table(by_medium: Mapping[str, Sequence[Score]]) -> str:
    """A row for each medium, and their totals. A figure that was made up counts among the figures."""
    rows = dict(by_medium)
    grades = [medium for medium in by_medium if medium in GRADES]
    if len(grades) > 1:
        rows["all scans"] = [score for grade in grades for score in by_medium[grade]]
    if len(by_medium) > max(1, len(grades)):
        rows["all"] = [score for scores in by_medium.values() for score in scores]
    heading = ["medium", "documents", "pages", "figures", *GRADED, "% right"]
    lines = [heading, ["---", *["---:"] * (len(heading) - 1)]]
    for name, scores in rows.items():
        counts = sum((score.counts for score in scores), Counter[Verdict]())
        numbers = [len(scores), sum(score.pages for score in scores), counts.total(), *(counts[v] for v in GRADED)]
        lines.append([name, *map(str, numbers), _share(counts)])
    return "\n".join(f"| {' | '.join(line)} |" for line in lines)


def _share(counts: Counter[Verdict]) -> str:
    """Rounded down, so that 100.0 means all."""
    return f"{1000 * counts[Verdict.RIGHT] // max(1, counts.total()) / 10:.1f}"
