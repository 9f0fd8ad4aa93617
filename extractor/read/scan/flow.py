"""The steps from a picture to a page."""

from collections.abc import Sequence
from typing import NamedTuple

import cv2
import numpy as np

from extractor.model import Reading
from extractor.read.options import ReadOptions
from extractor.read.page import Medium, Page, Word
from extractor.read.scan.assemble import assemble
from extractor.read.scan.clean import Print, clean, why_no_print
from extractor.read.scan.engines import load_readers
from extractor.read.scan.pixels import Pixels
from extractor.read.scan.proofread import proofread
from extractor.read.scan.reader import Deadline, Reader
from extractor.read.scan.sheet import Sheet, likely_turns, straighten
from extractor.read.scan.spans import Span, read_strips
from extractor.read.scan.strips import Strip
from extractor.read.scan.survey import Survey, survey_page

_SAMPLE = 4  # strips
_SHARP = 1.2  # a page that had to be enlarged more than this may have lost the tails of its commas
_ILLEGIBLE = 0.05
_CLUTTER = 200  # strips; so many, and none legible, are a picture or noise
_READS_WELL = 0.6


class _Attempt(NamedTuple):
    sheet: Sheet
    survey: Survey
    sample: dict[Strip, list[Span]]
    legibility: float


def read_page(image: Pixels, number: int, dpi: float, options: ReadOptions, hidden: Sequence[Word]) -> Page:
    cv2.setNumThreads(1)
    deadline = Deadline(options.limits.page_seconds)
    grey = cv2.cvtColor(image, cv2.COLOR_RGB2GRAY) if image.ndim == 3 else image
    page = clean(grey)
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


def _legibility(sample: dict[Strip, list[Span]]) -> float:
    """The share of the letters that stand in words of which the reader is sure."""
    spans = [span for found in sample.values() for span in found]
    sure = sum(len(span.text) for span in spans if span.confidence > 0.75 and len(span.text) > 2)
    return sure / max(sum(len(span.text) for span in spans), 10)


def _note_hidden_layer(hidden: Sequence[Word], sheet: Sheet, spans: list[Span]) -> None:
    boxed = [(word.text, sheet.rect(word.box)) for word in hidden if word.box]
    if not boxed:
        return
    across, down = np.array([((rect.left + rect.right) / 2, (rect.top + rect.bottom) / 2) for _, rect in boxed]).T
    for span in spans:
        left, top, right, bottom = span.rect
        inside = np.flatnonzero((across >= left) & (across <= right) & (down >= top) & (down <= bottom))
        if len(inside):
            span.readings.append(Reading(reader="text layer", text=" ".join(boxed[index][0] for index in inside)))
