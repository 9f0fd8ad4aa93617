"""Does one task. Runs in a worker."""

import io
import traceback
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path, PurePosixPath

from extractor.batch import tasks
from extractor.batch.packing import pack, unpack
from extractor.errors import InputError, LimitError, TaryfaError
from extractor.model import Decision, Finding, Severity, Source
from extractor.read.document import OpenFile, open_content
from extractor.read.opening import naming, open_input
from extractor.read.options import ReadOptions
from extractor.read.page import Line, Page
from extractor.store.results import decision_bytes

_PAGES_PARSED_IN_A_PAGE_TIME = 25

Allow = Callable[[float], None]
"""Tells the watchdog that work goes on, and how many seconds its next step may take."""


def perform(task: tasks.Task, content: bytes | None, allow: Allow) -> tasks.Answer:
    """`content` stands in for the file on a machine that does not have it. An error is an answer like any other."""
    try:
        allow(task.options.limits.page_seconds)
        return _perform(task, content, allow)
    except TaryfaError as error:
        return type(error)(str(error))
    except MemoryError:
        return InputError(f"{task.origin.label}: needs more memory than is free. Run it again with fewer --jobs.")
    except Exception as error:
        place = traceback.extract_tb(error.__traceback__)[-1]
        cause = " ".join(f"{type(error).__name__}: {error}".split())[:200]
        return TaryfaError(
            f"{task.origin.label}: met a fault in Taryfa ({cause}, at {Path(place.filename).name}:{place.lineno}). "
            "Please report it, with the file."
        )


def _perform(task: tasks.Task, content: bytes | None, allow: Allow) -> tasks.Answer:
    match task:
        case tasks.Skim():
            return _skim(task, content, allow)
        case tasks.Recognise():
            with _opened(task, content) as document:
                page = document.page(task.number)
            return tasks.Recognised(task.number, pack(page), lasting=_has_text(page) or not page.problem)
        case tasks.Screen():
            from extractor.pipeline import plainly_unwanted

            with naming(task.origin.label):
                return tasks.Screened(plainly_unwanted([unpack(page) for page in task.pages], task.options))
        case tasks.Parse():
            return _parse(task, [unpack(page) for page in task.pages], task.page_count, allow)
        case _:
            from extractor.read.scan.engines import fingerprint, install_hint

            return tasks.Engines(fingerprint(task.options), install_hint(task.options))


@contextmanager
def _opened(task: tasks.Task, content: bytes | None) -> Iterator[OpenFile]:
    """Anew for each task: PDFium keeps what it has decoded until the document is closed."""
    with (
        open_input(task.origin.path) if content is None else io.BytesIO(content) as file,
        open_content(file, task.origin.label, task.options) as document,
    ):
        yield document


def _skim(task: tasks.Skim, content: bytes | None, allow: Allow) -> tasks.Skimmed | tasks.Parsed:
    pages = {}
    with _opened(task, content) as document:
        for number in task.only or range(1, document.page_count + 1):
            allow(task.options.limits.page_seconds)
            pages[number] = document.page_without_ocr(number)
    if task.only is None and all(pages.values()):
        return _parse(task, list(filter(None, pages.values())), document.page_count, allow)
    packed = {number: pack(page) if page else None for number, page in pages.items()}
    return tasks.Skimmed(document.page_count, packed)


def _parse(task: tasks.Task, pages: Sequence[Page], page_count: int, allow: Allow) -> tasks.Parsed:
    from extractor.pipeline import decisions_from

    origin, limits = task.origin, task.options.limits
    allow(limits.page_seconds * (1 + len(pages) / _PAGES_PARSED_IN_A_PAGE_TIME))
    name = PurePosixPath(origin.source_path).name
    source = Source(name=name, path=origin.source_path, sha256=origin.sha256, pages=page_count)
    with naming(origin.label):
        _refuse_blank(pages)
        decisions = decisions_from(pages, source, task.options)
    if len(pages) < page_count:
        decisions = [_noting_unread_pages(decision, len(pages), task.options) for decision in decisions]
    return tasks.Parsed(tuple(map(_result, decisions)))


def _refuse_blank(pages: Sequence[Page]) -> None:
    if any(map(_has_text, pages)):
        return
    if troubled := next((page for page in pages if page.problem), None):
        problem = troubled.problem.rstrip(".")
        if "--max-" in problem:
            raise LimitError(f"has no readable page (page {troubled.number}: {problem}).")
        raise InputError(f"has no readable page (page {troubled.number}: {problem}). Download or scan it again.")
    raise InputError("has only blank pages. Check that it is the right file, or scan it again.")


def _has_text(page: Page) -> bool:
    return any(block.words if isinstance(block, Line) else any(c.words for c in block.cells) for block in page.blocks)


def _noting_unread_pages(decision: Decision, read: int, options: ReadOptions) -> Decision:
    wanted = " or ".join(sorted(options.sectors))
    message = f"Only the first {read} of {decision.source.pages} pages were read, since they are not about {wanted}."
    note = Finding(check="pages_not_read", severity=Severity.NOTE, message=message)
    return decision.model_copy(update={"findings": (*decision.findings, note)})


def _result(decision: Decision) -> tasks.Result:
    ok = sum(figure.trusted for figure in decision.figures)
    return tasks.Result(decision_bytes(decision), decision.source.part, ok, len(decision.figures) - ok)
