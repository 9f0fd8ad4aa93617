"""The steps from a picture to a page."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

import cv2
import numpy as np

from extractor.model import Reading
from extractor.read.options import ReadOptions
from extractor.read.page import Medium, Page, Word
from extractor.read.scan.assemble import ReadSheet, assemble, cell_words
from extractor.read.scan.engines import Readers, load_readers
from extractor.read.scan.pixels import Pixels
from extractor.read.scan.prepare.clean import Print, clean, point_of_page, why_no_print
from extractor.read.scan.prepare.sheet import LevelSheet, enlarged, likely_turns, straighten
from extractor.read.scan.reader import Deadline, Reader
from extractor.read.scan.survey.lying import LyingText
from extractor.read.scan.survey.page import SheetSurvey, survey_cutting, survey_page
from extractor.read.scan.survey.strips import Strip
from extractor.read.scan.words.proofread import proofread
from extractor.read.scan.words.spans import WordSpan, read_strips

_SAMPLE = 4  # strips
_ILLEGIBLE = 0.15  # noise gives a sure word now and then
_CLUTTER = 200  # strips; so many, and none legible, are a picture or noise
_FADED = 0.3
_READS_WELL = 0.6


class _Attempt(NamedTuple):
    sheet: LevelSheet
    survey: SheetSurvey
    sample: dict[Strip, list[WordSpan]]
    legibility: float


def read_page(image: Pixels, number: int, dpi: float, options: ReadOptions, hidden: Sequence[Word]) -> Page:
    deadline = Deadline(options.limits.page_seconds)
    grey = _grey(image)
    page = clean(grey, point_of_page(grey))
    if page is None:
        return Page(number, Medium.SCAN, problem=why_no_print(grey))
    readers = load_readers(options)
    try:
        if page.ghost is not None and _is_legible(page.ghost, readers.first, deadline):
            page = clean(grey, point_of_page(grey), keep_ghost=True) or page
        upright = _set_upright(page, readers.first, deadline)
        if upright.legibility < _ILLEGIBLE and len(upright.survey.strips) > _CLUTTER:
            return Page(number, Medium.SCAN, problem="no legible print in any direction; scan the page again")
        main = _read_sheet(upright, readers, deadline, hidden)
        lying = {text: _read_lying(text, main.sheet, readers, deadline) for text in main.survey.lying}
    except TimeoutError:
        seconds = options.limits.page_seconds
        return Page(number, Medium.SCAN, problem=f"not read within {seconds} s; raise --max-page-seconds")
    return assemble(number, main, lying, dpi)


def read_level_cutting(image: Pixels, dpi: float, options: ReadOptions) -> list[Word]:
    cutting = clean(_grey(image), dpi / 72)
    if cutting is None:
        return []
    readers, deadline = load_readers(options), Deadline(options.limits.page_seconds)
    sheet = enlarged(cutting)
    read = _read_sheet(_Attempt(sheet, survey_cutting(sheet.grey), {}, 1), readers, deadline)
    width, height = (side * 72 / dpi for side in sheet.original_size)
    return [
        replace(word, left=box.left * width, top=box.top * height, right=box.right * width, bottom=box.bottom * height)
        for word in cell_words(read, dpi)
        if (box := word.box)
    ]


def _grey(image: Pixels) -> Pixels:
    cv2.setNumThreads(1)  # one process runs on each core
    return cv2.cvtColor(image, cv2.COLOR_RGB2GRAY) if image.ndim == 3 else image


def _read_sheet(attempt: _Attempt, readers: Readers, deadline: Deadline, hidden: Sequence[Word] = ()) -> ReadSheet:
    sheet, survey, spans, _ = attempt
    spans |= read_strips([strip for strip in survey.strips if strip not in spans], readers.first, deadline)
    _note_hidden_layer(hidden, sheet, [span for strip in survey.strips for span in spans[strip]])
    proofread(sheet, survey, spans, readers, deadline)
    return ReadSheet(sheet, survey, spans)


def _read_lying(text: LyingText, sheet: LevelSheet, readers: Readers, deadline: Deadline) -> ReadSheet:
    """Most such writing runs from the bottom up."""
    parts = (sheet.part(text.rect, turn) for turn in (90, 270))
    attempt = _most_legible(parts, survey_cutting if text.pane else survey_page, readers.first, deadline)
    return _read_sheet(attempt, readers, deadline)


def _set_upright(page: Print, reader: Reader, deadline: Deadline, tries: int = 4) -> _Attempt:
    sheets = (straighten(page, turn) for turn in likely_turns(page)[:tries])
    return _most_legible(sheets, survey_page, reader, deadline)


def _is_legible(ghost: Pixels, reader: Reader, deadline: Deadline) -> bool:
    """Print that has faded can be read. What shows through from the back is mirrored."""
    faded = clean(ghost, point_of_page(ghost), keep_ghost=True)
    return faded is not None and _set_upright(faded, reader, deadline, tries=2).legibility >= _FADED


def _most_legible(
    sheets: Iterable[LevelSheet], surveyor: Callable[[Pixels], SheetSurvey], reader: Reader, deadline: Deadline
) -> _Attempt:
    """Try the likeliest turn on a few lines, and the others only if those read badly."""
    attempts = []
    for sheet in sheets:
        deadline.check()
        survey = surveyor(sheet.grey)
        longest = sorted(survey.strips, key=lambda strip: -len(strip.chain.labels))[:_SAMPLE]
        sample = read_strips(longest, reader, deadline)
        attempts.append(_Attempt(sheet, survey, sample, _legibility(sample)))
        if attempts[-1].legibility >= _READS_WELL:
            break
    return max(attempts, key=lambda attempt: attempt.legibility)


def _legibility(sample: dict[Strip, list[WordSpan]]) -> float:
    """The share of the letters that stand in words of which the reader is sure."""
    spans = [span for found in sample.values() for span in found]
    sure = sum(len(span.text) for span in spans if span.confidence > 0.75 and len(span.text) > 2)
    return sure / max(sum(len(span.text) for span in spans), 10)


def _note_hidden_layer(hidden: Sequence[Word], sheet: LevelSheet, spans: list[WordSpan]) -> None:
    boxed = [(word.text, sheet.rect(word.box)) for word in hidden if word.box]
    if not boxed:
        return
    across, down = np.array([((rect.left + rect.right) / 2, (rect.top + rect.bottom) / 2) for _, rect in boxed]).T
    for span in spans:
        left, top, right, bottom = span.rect
        inside = np.flatnonzero((across >= left) & (across <= right) & (down >= top) & (down <= bottom))
        if len(inside):
            span.readings.append(Reading(reader="text layer", text=" ".join(boxed[index][0] for index in inside)))
