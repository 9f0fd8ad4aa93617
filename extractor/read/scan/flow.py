"""The steps from a picture to a page."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import cv2
import numpy as np

from extractor.model import Reading
from extractor.read.options import ReadOptions
from extractor.read.page import Medium, Page, Word
from extractor.read.scan.assemble import assemble, words_of
from extractor.read.scan.engines import load_readers
from extractor.read.scan.pixels import Pixels
from extractor.read.scan.prepare.clean import Print, clean, point_of_page, why_no_print
from extractor.read.scan.prepare.sheet import LevelSheet, enlarged, likely_turns, straighten
from extractor.read.scan.reader import Deadline, Reader
from extractor.read.scan.survey.page import SheetSurvey, survey_cutting, survey_page
from extractor.read.scan.survey.strips import Strip
from extractor.read.scan.words.proofread import proofread
from extractor.read.scan.words.spans import WordSpan, read_strips

_SAMPLE = 4  # strips
_SHARP = 1.2  # a page that had to be enlarged more than this may have lost the tails of its commas
_ILLEGIBLE = 0.05
_CLUTTER = 200  # strips; so many, and none legible, are a picture or noise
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
        sheet, survey, spans, legibility = _set_upright(page, readers.first, deadline)
        if legibility < _ILLEGIBLE and len(survey.strips) > _CLUTTER:
            return Page(number, Medium.SCAN, problem="no legible print in any direction; scan the page again")
        spans |= read_strips([strip for strip in survey.strips if strip not in spans], readers.first, deadline)
        _note_hidden_layer(hidden, sheet, [span for strip in survey.strips for span in spans[strip]])
        proofread(survey, spans, readers, deadline, is_sharp=sheet.scale <= _SHARP)
    except TimeoutError:
        seconds = options.limits.page_seconds
        return Page(number, Medium.SCAN, problem=f"not read within {seconds} s; raise --max-page-seconds")
    return assemble(number, sheet, survey, spans, dpi)


def read_level_cutting(image: Pixels, dpi: float, options: ReadOptions) -> list[Word]:
    cutting = clean(_grey(image), dpi / 72)
    if cutting is None:
        return []
    readers, deadline = load_readers(options), Deadline(options.limits.page_seconds)
    sheet = enlarged(cutting)
    survey = survey_cutting(sheet.grey)
    spans = read_strips(survey.strips, readers.first, deadline)
    proofread(survey, spans, readers, deadline, is_sharp=True)
    width, height = (side * 72 / dpi for side in sheet.original_size)
    return [
        replace(word, left=box.left * width, top=box.top * height, right=box.right * width, bottom=box.bottom * height)
        for rows in survey.cells.values()
        for word in words_of(rows, sheet, spans, dpi)
        if (box := word.box)
    ]


def _grey(image: Pixels) -> Pixels:
    cv2.setNumThreads(1)  # one process runs on each core
    return cv2.cvtColor(image, cv2.COLOR_RGB2GRAY) if image.ndim == 3 else image


def _set_upright(page: Print, reader: Reader, deadline: Deadline) -> _Attempt:
    """Try the likeliest turn on a few lines, and the others only if those read badly."""
    attempts = []
    for turn in likely_turns(page):
        deadline.check()
        sheet = straighten(page, turn)
        survey = survey_page(sheet.grey)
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
