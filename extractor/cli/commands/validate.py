"""`taryfa validate`"""

import json
from collections.abc import Sequence
from pathlib import Path

import click

from extractor.cli.options.documents import decisions_under
from extractor.cli.options.workers import StartRun, run_options
from extractor.cli.views.terminal import say, warn
from extractor.cli.views.validation import Validated, show_validated, validated_json
from extractor.errors import InputError, TaryfaError
from extractor.model import Decision
from extractor.store.golden import GoldenFolder, open_golden_folder
from extractor.validate.checks import run_checks
from extractor.validate.golden import apply_golden, compare


@click.command("validate")
@click.argument("paths", nargs=-1, required=True, type=click.Path(readable=False, path_type=Path))
@click.option("--golden", type=click.Path(path_type=Path), metavar="DIR", help="Compare with these golden files too.")
@click.option("--strict", is_flag=True, help="Also fail on a flagged figure that golden JSON does not settle.")
@click.option("--json", "wants_json", is_flag=True, help="Print one JSON object.")
@run_options
def command(paths: Sequence[Path], golden: Path | None, strict: bool, wants_json: bool, start_run: StartRun) -> None:
    """Run the cross-checks on results, documents or folders of either.

    With --golden, exit 1 if an `ok` figure differs, a golden figure is absent, or a decision has no golden file or
    several.
    """
    folder = None if golden is None else open_golden_folder(golden, tell=lambda _problem: None)
    errors: list[TaryfaError] = [InputError(problem) for problem in (folder.problems if folder else ())]
    passes, documents = [], []
    for outcome in decisions_under(paths, start_run):
        if isinstance(outcome, TaryfaError):
            errors.append(outcome)
            continue
        validated = _validated(run_checks(outcome), folder, strict)
        passes.append(validated.passed)
        if wants_json:
            documents.append(validated_json(validated))
        else:
            show_validated(validated)
    exit_code = errors[-1].exit_code if errors else int(not all(passes))
    if wants_json:
        say(json.dumps({"passed": not exit_code, "documents": documents, "errors": list(map(str, errors))}, indent=1))
    elif len(passes) > 1:
        say(f"{passes.count(True)} passed, {passes.count(False)} failed.")
    for error in errors:
        warn(f"Error: {error}")
    raise SystemExit(exit_code)


def _validated(decision: Decision, folder: GoldenFolder | None, strict: bool) -> Validated:
    extracted = len(decision.figures)
    if folder is None:
        return Validated(decision, extracted, strict)
    try:
        files = folder.files_for(decision)
    except InputError:
        return Validated(decision, extracted, strict, golden_problem="Its golden file cannot be read.")
    if len(files) == 1 and (golden := folder.find(decision)):
        settled = apply_golden(decision, golden)
        return Validated(settled, extracted, strict, files[0], golden.draft, compare(decision, golden))
    several = f"several golden files: {', '.join(map(str, files))}. Keep one of them"
    problem = f"It has {several if files else f'no golden file in {folder.path}'}."
    return Validated(decision, extracted, strict, golden_problem=problem)
