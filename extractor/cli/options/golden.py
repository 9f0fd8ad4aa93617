"""Results with their golden JSON applied, for the commands that take `--golden`."""

from collections.abc import Iterable, Iterator
from pathlib import Path

import click

from extractor.cli.views.terminal import warn
from extractor.model import Decision
from extractor.store.golden import open_golden_folder
from extractor.store.results import GOLDEN_SUFFIX
from extractor.validate.golden import apply_golden

golden_option = click.option(
    "--golden",
    type=click.Path(path_type=Path),
    metavar="DIR",
    help="Apply the values confirmed in this folder of golden files.",
)


def settled(decisions: Iterable[Decision], golden_folder: Path | None) -> Iterator[Decision]:
    """A decision without a golden file stays as it is."""
    folder = open_golden_folder(golden_folder, warn) if golden_folder else None
    found = False
    for decision in decisions:
        golden = folder.find(decision) if folder else None
        found |= golden is not None
        yield apply_golden(decision, golden) if golden else decision
    if folder and not found:
        warn(f"Warning: no golden file in {folder.path} is for these results.")


def warn_of_unused_audits(paths: Iterable[Path], golden_folder: Path | None) -> None:
    """`taryfa review` keeps its work in the results' own golden/, which these commands apply only when told to."""
    if golden_folder is not None:
        return
    for folder in dict.fromkeys((path if path.is_dir() else path.parent) / "golden" for path in paths):
        if any(folder.glob(f"*{GOLDEN_SUFFIX}")):
            warn(f"Warning: the audit in {folder} is left out. Give --golden {folder} to apply it.")
