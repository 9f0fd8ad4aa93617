"""`taryfa validate`"""

from collections.abc import Iterator, Sequence
from pathlib import Path

import click

from extractor.cli.options.tariffs import decisions_in
from extractor.cli.views.terminal import say, warn
from extractor.errors import InputError
from extractor.model import Decision, Evidence, Figure, Finding
from extractor.store.golden import GoldenFolder, open_golden_folder
from extractor.store.results import result_files
from extractor.validate.checks import run_checks
from extractor.validate.golden import FAILING, GOLDEN_CONFLICT, Comparison, Outcome, apply_golden, compare
from extractor.validate.objection import printed


@click.command("validate")
@click.argument("paths", nargs=-1, required=True, type=click.Path(path_type=Path))
@click.option("--golden", type=click.Path(path_type=Path), metavar="DIR", help="Compare with these golden files too.")
@click.option("--strict", is_flag=True, help="Also fail on a flagged figure that golden JSON does not settle.")
@click.pass_context
def command(ctx: click.Context, paths: tuple[Path, ...], golden: Path | None, strict: bool) -> None:
    """Run the cross-checks on results, folders of results or source documents.

    With --golden, exit 1 if an `ok` figure differs, a golden figure is absent, or a decision has no golden file or
    several.
    """
    folder = None if golden is None else open_golden_folder(golden)
    passed, failed, exit_code = 0, 0, 0
    for path in result_files(paths):
        try:
            decisions = decisions_in(path)
        except InputError as error:
            warn(f"Error: {error}")
            exit_code = error.exit_code
            continue
        for decision in decisions:
            passes = _validate(run_checks(decision), folder, strict)
            passed, failed = passed + passes, failed + (not passes)
    if passed + failed > 1:
        say(f"{passed} passed, {failed} failed.")
    ctx.exit(exit_code or int(failed > 0))


def _validate(decision: Decision, folder: GoldenFolder | None, strict: bool) -> bool:
    extracted = len(decision.figures)
    lines: list[tuple[str, str]] = []
    fails, against = False, ""
    if folder:
        files = folder.files_for(decision)
        if len(files) == 1 and (golden := folder.find(decision)):
            comparisons = compare(decision, golden)
            lines += _differences(comparisons)
            fails = any(comparison.outcome in FAILING for comparison in comparisons)
            agreeing = sum(comparison.outcome is Outcome.AGREES for comparison in comparisons)
            against = f", {agreeing} agree with {files[0].name}"
            decision = apply_golden(decision, golden)
        else:
            several = f"several golden files: {', '.join(map(str, files))}. Keep one of them"
            lines.append(("golden", f"It has {several if files else f'no golden file in {folder.path}'}."))
            fails = True
    flagged = [figure for figure in decision.figures if not figure.trusted and GOLDEN_CONFLICT not in figure.reasons]
    lines += [(figure.status, _flagged(figure)) for figure in flagged]
    lines += [_finding(finding) for finding in decision.findings if finding.check != GOLDEN_CONFLICT]
    fails = fails or (strict and bool(flagged))
    verdict = "FAILED" if fails else "passed"
    say(f"{decision.source.document}: {verdict}. {extracted} figures, {len(flagged)} flagged{against}.")
    for kind, text in lines:
        say(f"  {kind:<11}{' '.join(text.split())}")
    return not fails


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
