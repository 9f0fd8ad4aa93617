"""What `taryfa validate` found in one decision, as lines and as JSON."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from extractor.cli.views.terminal import say
from extractor.model import Decision, Evidence, Figure, Finding, value_text
from extractor.validate.golden import FAILING, GOLDEN_CONFLICT, Comparison, Outcome
from extractor.validate.objection import printed

_DIFFERENCES = (*FAILING, Outcome.SETTLED, Outcome.EXTRA)


@dataclass(frozen=True)
class Validated:
    decision: Decision  # with golden JSON applied
    extracted: int  # how many figures it had before that
    is_strict: bool
    golden_file: Path | None = None
    is_draft: bool = False
    comparisons: Sequence[Comparison] = ()
    golden_problem: str = ""

    @property
    def flagged(self) -> list[Figure]:
        return [each for each in self.decision.figures if not each.trusted and GOLDEN_CONFLICT not in each.reasons]

    @property
    def findings(self) -> list[Finding]:
        return [finding for finding in self.decision.findings if finding.check != GOLDEN_CONFLICT]

    @property
    def agreeing(self) -> int:
        return sum(comparison.outcome is Outcome.AGREES for comparison in self.comparisons)

    @property
    def passed(self) -> bool:
        differs = any(comparison.outcome in FAILING for comparison in self.comparisons)
        return not (differs or self.golden_problem or (self.is_strict and self.flagged))


def show_validated(validated: Validated) -> None:
    draft = ", a draft" if validated.is_draft else ""
    against = f", {validated.agreeing} agree with {validated.golden_file.name}{draft}" if validated.golden_file else ""
    counts = f"{validated.extracted} figures, {len(validated.flagged)} flagged{against}"
    say(f"{validated.decision.source.document}: {'passed' if validated.passed else 'FAILED'}. {counts}.")
    lines = [("golden", validated.golden_problem)] if validated.golden_problem else []
    lines += _differences(validated.comparisons)
    lines += [(figure.status, _flagged(figure)) for figure in validated.flagged]
    lines += map(_finding, validated.findings)
    for kind, text in lines:
        say(f"  {kind:<11}{' '.join(text.split())}")


def validated_json(validated: Validated) -> dict[str, Any]:
    source = validated.decision.source
    return {
        "document": source.document,
        "source": source.path,
        "passed": validated.passed,
        "figures": validated.extracted,
        "golden": validated.golden_file and str(validated.golden_file),
        "draft": validated.is_draft,
        "golden_problem": validated.golden_problem or None,
        "agreeing": validated.agreeing,
        "differences": [_difference_json(each) for each in validated.comparisons if each.outcome in _DIFFERENCES],
        "flagged": [_figure_json(figure) for figure in validated.flagged],
        "findings": [finding.model_dump(mode="json", exclude_defaults=True) for finding in validated.findings],
    }


def _difference_json(comparison: Comparison) -> dict[str, Any]:
    figure, entry = comparison.figure, comparison.entry
    subject = _figure_json(figure) if figure else {"figure": entry and entry.id, "clause": entry and entry.clause}
    return {**subject, "outcome": comparison.outcome, "golden": comparison.expected}


def _figure_json(figure: Figure) -> dict[str, Any]:
    return {
        "figure": figure.id,
        "value": value_text(figure.value) or None,
        "unit": figure.unit,
        "status": figure.status,
        "reasons": figure.reasons,
        **figure.evidence.model_dump(include={"page", "line", "clause", "raw"}),
    }


def _differences(comparisons: Sequence[Comparison]) -> Iterator[tuple[str, str]]:
    for comparison in comparisons:
        figure, entry, outcome = comparison.figure, comparison.entry, comparison.outcome
        if figure is None and entry:
            clause = f" (clause {entry.clause})" if entry.clause else ""
            yield outcome, f"{entry.id}{clause}: not extracted, golden {comparison.expected}"
        elif figure and outcome is Outcome.EXTRA:
            yield outcome, f"{_named(figure)}: {_reading(figure)}, not in the complete golden file"
        elif figure and outcome in (Outcome.DIFFERS, Outcome.CORRECTED, Outcome.SETTLED):
            yield outcome, f"{_named(figure)}: {_reading(figure)} ({figure.status}), golden {comparison.expected}"


def _flagged(figure: Figure) -> str:
    reasons = f" [{', '.join(figure.reasons)}]" if figure.reasons else ""
    return f"{_named(figure)}: {_reading(figure)}{reasons}"


def _finding(finding: Finding) -> tuple[str, str]:
    place = f" ({_place(finding.evidence[0])})" if finding.evidence else ""
    suggestion = f" Suggested: {finding.suggestion}." if finding.suggestion else ""
    kind = "note" if finding.severity == "note" else "finding"
    return kind, f"{finding.check}{place}: {finding.message}{suggestion}"


def _reading(figure: Figure) -> str:
    return f'"{figure.evidence.raw}"' if figure.value is None else printed(figure)


def _named(figure: Figure) -> str:
    return f"{figure.id} ({_place(figure.evidence)})"


def _place(evidence: Evidence) -> str:
    where = f"line {evidence.line}" if evidence.line else f"page {evidence.page}"
    return f"clause {evidence.clause}, {where}" if evidence.clause else where
