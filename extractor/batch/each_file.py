"""Many files, with their results in memory."""

from collections.abc import Callable, Iterable, Iterator

from extractor.batch.file_plan import FilePlan
from extractor.batch.inputs import Input, identify
from extractor.batch.scheduler import Run
from extractor.batch.tasks import Parsed
from extractor.errors import InputError, TaryfaError
from extractor.model import Decision

Extracted = tuple[Input, list[Decision] | TaryfaError]


def extract_each(inputs: Iterable[Input], run: Run, on_progress: Callable[[Input, float], None]) -> Iterator[Extracted]:
    """In the order in which the files end. `on_progress` gets the share of a file that is done."""
    files: dict[FilePlan, Input] = {}
    unopened: list[Extracted] = []

    def plans() -> Iterator[FilePlan]:
        for file in inputs:
            try:
                plan = run.plan(identify(file, run.options.limits))
            except InputError as error:
                unopened.append((file, error))
            else:
                files[plan] = file
                yield plan

    for plan in run.advance(plans()):
        match plan.outcome:
            case Parsed(results):
                yield files.pop(plan), [Decision.model_validate_json(result.content) for result in results]
            case TaryfaError() as error:
                yield files.pop(plan), error
            case _:
                on_progress(files[plan], plan.share_done)
    yield from unopened
