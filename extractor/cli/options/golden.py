"""Results with their golden JSON applied, for the commands that take `--golden`."""

from collections.abc import Iterable, Iterator
from itertools import chain, islice
from pathlib import Path

import click

from extractor.cli.views.terminal import warn
from extractor.errors import InputError
from extractor.model import Decision, Golden
from extractor.store.golden import GoldenFolder, open_golden_folder
from extractor.store.results import GOLDEN_SUFFIX
from extractor.validate.golden import apply_golden

golden_option = click.option(
    "--golden",
    type=click.Path(path_type=Path),
    metavar="DIR",
    help="Apply the values confirmed in this folder of golden files.",
)


def settled(decisions: Iterable[Decision], golden_folder: Path | None) -> Iterator[Decision]:
    """A decision without a golden file stays as it is. So does one among many whose golden file is broken."""
    if golden_folder is None:
        yield from decisions
        return
    folder, found = open_golden_folder(golden_folder, warn), False
    first = list(islice(rest := iter(decisions), 2))
    for decision in chain(first, rest):
        golden = folder.find(decision) if len(first) == 1 else golden_or_none(folder, decision)
        found |= golden is not None
        yield apply_golden(decision, golden) if golden else decision
    if not found:
        warn(f"Warning: no golden file in {folder.path} is for these results.")


def golden_or_none(folder: GoldenFolder | None, decision: Decision) -> Golden | None:
    """For work on many decisions, which one faulty file must not stop."""
    try:
        return folder.find(decision) if folder else None
    except InputError as error:
        warn(f"Warning: {decision.source.document} counts without golden JSON. {error}")
        return None


def warn_of_unused_audits(paths: Iterable[Path], golden_folder: Path | None) -> None:
    """`taryfa review` keeps its work in the results' own golden/, which these commands apply only when told to."""
    if golden_folder is not None:
        return
    for folder in dict.fromkeys((path if path.is_dir() else path.parent) / "golden" for path in paths):
        if any(folder.glob(f"*{GOLDEN_SUFFIX}")):
            warn(f"Warning: the audit in {folder} is left out. Give --golden {folder} to apply it.")
