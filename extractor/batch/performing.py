"""Does one task. Runs in a worker."""

import io
import traceback
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import BinaryIO

from extractor.batch import tasks
from extractor.batch.packing import has_text, lost_page, pack, unpack
from extractor.errors import InputError, RequestError, TaryfaError
from extractor.read.members import open_member, open_members
from extractor.read.opening import Member, naming, open_input
from extractor.read.page import Page

_PAGES_PARSED_IN_A_PAGE_TIME = 25

Allow = Callable[[tasks.NextStep], None]
"""Tells the watchdog that work goes on."""


def perform(task: tasks.Task, content: bytes | None, allow: Allow) -> tasks.Answer:
    """`content` stands in for the file on a machine that does not have it. An error is an answer like any other."""
    try:
        allow(tasks.NextStep(task.options.limits.page_seconds))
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
            # Opened anew for each page: PDFium keeps what it has decoded until the document is closed.
            with (
                _file(task, content) as file,
                open_member(file, task.origin.label, task.member, task.options) as opened,
            ):
                page = opened.page(task.number)
            return tasks.Recognised(task.number, pack(page), lasting=has_text(page) or not page.problem)
        case tasks.Screen():
            from extractor.pipeline import plainly_unwanted

            with naming(task.origin.label):
                return tasks.Screened(plainly_unwanted([unpack(page) for page in task.pages], task.options))
        case tasks.Parse():
            return _parse(task, [unpack(page) for page in task.pages], task.members, allow)
        case _:
            from extractor.read.scan.engines import fingerprint, install_hint

            return tasks.Engines(fingerprint(task.options), install_hint(task.options))


def _file(task: tasks.Task, content: bytes | None) -> BinaryIO:
    return open_input(task.origin.path) if content is None else io.BytesIO(content)


def _skim(task: tasks.Skim, content: bytes | None, allow: Allow) -> tasks.Skimmed | tasks.Parsed:
    pages, members = _pages_without_ocr(task, content, allow)
    if absent := set(task.only or ()) - set(pages):
        count = sum(member.page_count for member in members)
        raise RequestError(f"{task.origin.label}: has no page {min(absent)}. Choose from 1 to {count}.")
    lasting = not task.lost and not any(member.problem for member in members)
    if task.only is None and all(pages.values()):
        return _parse(task, list(filter(None, pages.values())), members, allow)._replace(lasting=lasting)
    return tasks.Skimmed(members, {number: pack(page) if page else None for number, page in pages.items()}, lasting)


def _pages_without_ocr(
    task: tasks.Skim, content: bytes | None, allow: Allow
) -> tuple[dict[int, Page | None], tuple[Member, ...]]:
    seconds = task.options.limits.page_seconds
    pages: dict[int, Page | None] = {number: lost_page(number, problem) for number, problem in task.lost}
    members = []
    with _file(task, content) as file:
        for member, opened in open_members(file, task.origin.label, task.options):
            members.append(member)
            for number in member.numbers:
                if opened and number not in pages and (not task.only or number in task.only):
                    allow(tasks.NextStep(seconds, number))
                    pages[number] = opened.page_without_ocr(number)
            allow(tasks.NextStep(seconds))
    return dict(sorted(pages.items())), tuple(members)


def _parse(task: tasks.Task, pages: Sequence[Page], members: Sequence[Member], allow: Allow) -> tasks.Parsed:
    from extractor.batch.parsing import parse  # a worker that only reads pages never loads the parsers

    allow(tasks.NextStep(task.options.limits.page_seconds * (1 + len(pages) / _PAGES_PARSED_IN_A_PAGE_TIME)))
    with naming(task.origin.label):
        return tasks.Parsed(parse(task, pages, members))
