"""The regression gate: today's verdicts on the committed scans, against those that were last accepted."""

from collections import Counter
from dataclasses import dataclass
from typing import NamedTuple

from devtools.corpus.scores import score_file
from devtools.corpus.specimens import CORPUS, load_specimen
from devtools.corpus.verdicts import Verdict
from extractor.model.base import Record
from extractor.read.options import ReadOptions
from extractor.read.scan.engines import fingerprint
from extractor.store.atomic import write_atomically

SCANS = CORPUS / "scans"
BASELINE = SCANS / "baseline.json"
# Another build of a reader doubts other figures. This share may then go from right to flagged, and to nothing worse.
_ALLOWANCE = 0.01


class Measurement(Record):
    readers: str
    verdicts: dict[str, dict[str, Verdict]]
    """By file, and then by figure."""

    @property
    def counts(self) -> Counter[Verdict]:
        return Counter(verdict for figures in self.verdicts.values() for verdict in figures.values())

    @property
    def wrong(self) -> list[str]:
        return [
            f"{file} {figure}"
            for file, figures in self.verdicts.items()
            for figure, verdict in figures.items()
            if verdict is Verdict.WRONG
        ]

    @property
    def summary(self) -> str:
        return ", ".join(f"{self.counts[verdict]} {verdict}" for verdict in Verdict)


class Move(NamedTuple):
    """None stands for a figure that is not judged at all."""

    file: str
    figure: str
    before: Verdict | None
    after: Verdict | None

    @property
    def is_gain(self) -> bool:
        if self.before is None or self.after is None:
            return self.after is Verdict.RIGHT or self.before is Verdict.WRONG
        return list(Verdict).index(self.after) < list(Verdict).index(self.before)

    def __str__(self) -> str:
        direction = "gained" if self.is_gain else "lost"
        return f"{direction}: {self.file} {self.figure}: {self.before or 'absent'} -> {self.after or 'absent'}"


@dataclass(frozen=True)
class Report:
    moves: list[Move]
    failures: list[str]

    def __str__(self) -> str:
        gains = sum(move.is_gain for move in self.moves)
        total = f"{gains} gained and {len(self.moves) - gains} lost against the baseline."
        return "\n".join([*map(str, self.moves), total, *self.failures])


def measure_scans() -> Measurement:
    options = ReadOptions()
    verdicts = {}
    for path in sorted(SCANS.glob("*.pdf")):
        score = score_file(path, load_specimen(path.name.partition(".")[0]).golden, options)
        verdicts[path.name] = {judgement.figure: judgement.verdict for judgement in score.judgements}
    return Measurement(readers=fingerprint(options), verdicts=verdicts)


def compare_with(baseline: Measurement, current: Measurement) -> Report:
    moves = [
        Move(file, figure, before.get(figure), after.get(figure))
        for file in sorted(baseline.verdicts.keys() | current.verdicts.keys())
        for before, after in [(baseline.verdicts.get(file, {}), current.verdicts.get(file, {}))]
        for figure in before | after
        if before.get(figure) != after.get(figure)
    ]
    failures = []
    if wrong := sum(move.after is Verdict.WRONG for move in moves):
        failures.append(f"Figures that turned wrong: {wrong}.")
    if gone := baseline.verdicts.keys() - current.verdicts.keys():
        failures.append(f"Scans that are gone: {', '.join(sorted(gone))}.")
    was, now = baseline.counts, current.counts
    excused = 0
    if baseline.readers != current.readers:
        newly_flagged = sum((move.before, move.after) == (Verdict.RIGHT, Verdict.FLAGGED) for move in moves)
        excused = min(newly_flagged, int(_ALLOWANCE * was.total()))
    if (now[Verdict.RIGHT] + excused) * was.total() < was[Verdict.RIGHT] * now.total():
        failures.append(f"The share of right figures fell: from {baseline.summary} to {current.summary}.")
    return Report(moves, failures)


def load_baseline() -> Measurement:
    return Measurement.model_validate_json(BASELINE.read_bytes())


def save_baseline(measurement: Measurement) -> None:
    write_atomically(BASELINE, f"{measurement.model_dump_json(indent=1)}\n".encode())
