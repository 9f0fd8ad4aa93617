"""One file, with its result in memory."""

from collections.abc import Callable, Sequence
from pathlib import Path

from extractor.batch.file_plan import Outcome
from extractor.batch.inputs import as_input, identify
from extractor.batch.packing import unpack
from extractor.batch.pools.interface import InlinePool, LocalPool
from extractor.batch.scheduler import Run
from extractor.batch.tasks import Parsed
from extractor.errors import TaryfaError
from extractor.model import Decision
from extractor.read.options import ReadOptions
from extractor.read.page import Page

_DEFAULTS = ReadOptions()


def extract_file(
    path: Path | str,
    options: ReadOptions = _DEFAULTS,
    *,
    jobs: int = 1,
    cache: bool = True,
    tell: Callable[[str], None] | None = None,
) -> list[Decision]:
    """With one job the work is done in this process, where the limit on time per page does not apply."""
    pool = InlinePool() if jobs == 1 else LocalPool(jobs)
    outcome = _outcome(Path(path), Run(pool, options, cache=cache, tell=tell), None)
    assert isinstance(outcome, Parsed)
    return [Decision.model_validate_json(result.content) for result in outcome.results]


def read_pages(path: Path, numbers: Sequence[int], run: Run) -> list[Page]:
    """All pages where no numbers are given."""
    outcome = _outcome(path, run, tuple(numbers))
    assert isinstance(outcome, list)
    return [unpack(page) for page in outcome]


def _outcome(path: Path, run: Run, only: tuple[int, ...] | None) -> Outcome | None:
    with run:
        plan = run.plan(identify(as_input(path, path.parent), run.options.limits), only)
        for _ in run.advance(iter([plan])):
            pass
    if isinstance(plan.outcome, TaryfaError):
        raise plan.outcome
    return plan.outcome
