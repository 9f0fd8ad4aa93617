"""Many files to a folder of results. A file that fails costs that file alone, and one that is done is not redone."""

from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from extractor.batch.file_plan import FilePlan
from extractor.batch.inputs import Input, identify
from extractor.batch.output_folder import OutputFolder
from extractor.batch.scheduler import Run
from extractor.batch.tasks import Parsed
from extractor.errors import InputError, TaryfaError
from extractor.store.sources import Receipt

_FAILED_OCR = "failed"  # no engine's fingerprint, so the next run tries the failed pages again


class Ended(NamedTuple):
    file: Input
    outcome: Receipt | TaryfaError
    earlier: bool = False  # an earlier run did the work


def extract_archive(
    inputs: Sequence[Input],
    folder: OutputFolder,
    run: Run,
    on_progress: Callable[[Input, float], None],
    on_end: Callable[[Ended], None],
) -> None:
    """`on_progress` gets the share of a file that is done."""
    open_files: dict[FilePlan, tuple[Input, str]] = {}

    def plans() -> Iterator[FilePlan]:
        for file in inputs:
            try:
                origin = identify(file, run.options.limits)
            except InputError as error:
                if _is_emptied(file.path):
                    folder.withdraw(file.path, "")
                on_end(Ended(file, error))
                continue
            stem = folder.claim(origin)
            receipt = folder.finished(stem, origin)
            if receipt and (not receipt.ocr or receipt.ocr == run.fingerprint(origin)):
                on_end(Ended(file, receipt, earlier=True))
                continue
            plan = run.plan(origin)
            open_files[plan] = file, stem
            yield plan

    for plan in run.advance(plans()):
        file, stem = open_files[plan] if plan.outcome is None else open_files.pop(plan)
        match plan.outcome:
            case Parsed(results):
                ocr = plan.ocr if plan.lasting else _FAILED_OCR
                on_end(Ended(file, folder.write(stem, plan.origin, ocr, results)))
            case TaryfaError() as error:
                folder.withdraw(file.path, plan.origin.sha256)
                on_end(Ended(file, error))
            case _:
                on_progress(file, plan.share_done)


def _is_emptied(path: Path) -> bool:
    """Unlike a file that cannot be opened just now, an empty one is known to have changed."""
    try:
        return path.stat().st_size == 0
    except OSError:
        return False
