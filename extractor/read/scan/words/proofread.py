"""Takes a page from its first reading to words that each say how far they can be trusted."""

import re
from itertools import groupby

from extractor.model import Reading
from extractor.read.page import Trust
from extractor.read.scan.engines import Readers
from extractor.read.scan.prepare.sheet import LevelSheet
from extractor.read.scan.reader import Deadline
from extractor.read.scan.survey.page import SheetSurvey
from extractor.read.scan.survey.strips import Strip, StripRow
from extractor.read.scan.words.decisive import decisive_words
from extractor.read.scan.words.raised import lift_marks, restore_marks
from extractor.read.scan.words.shapes import is_crossed
from extractor.read.scan.words.small_marks import (
    accept_dots,
    doubt_misshapen_number,
    mend_clause_number,
    mend_section_sign,
    mend_small_marks,
    part_list,
)
from extractor.read.scan.words.spans import WordSpan
from extractor.read.scan.words.struck import is_struck_by_hand, mark_struck_words
from extractor.read.scan.words.verify import improve_wording, verify

_SHARP = 1.2  # a page that had to be enlarged more than this may have lost the tails of its commas
_WORTH_KEEPING = re.compile(r"\d[,.]\d\d|\d{4}|\d ?(z[łl]|gr|kWh|%)|decyzj|zatwierdz|dnia", re.IGNORECASE)
_SUFFIXED_SYMBOL = re.compile(r"\W?[A-Z]\w?-\S+ _?[A-Z]{2,4}\W?")
_NUMBER = re.compile(r"\d[\d,. ]*")
_SEAM = re.compile(r"\d( |, | ,)\d")
_STARS = re.compile(r"\*+\)?")
_HUNDREDS = re.compile(r"\d{3}(,\d\d)?")
_LIKE_ONE = ("|", "I", "l", "!")
_FEW_WORDS = 4

# Gaps, in heights of a capital.
_TOUCHING = 0.17
_LESS_THAN_SPACE = 0.3
_THOUSANDS_GAP = 0.8
_WIDEST_PARTING = 1.1


def proofread(
    sheet: LevelSheet, survey: SheetSurvey, spans: dict[Strip, list[WordSpan]], readers: Readers, deadline: Deadline
) -> None:
    for row in survey.rows:
        mend_section_sign(spans[row[0]])
        if _is_debris(row, spans):
            spans |= {strip: [] for strip in row}
    marks = lift_marks(spans, readers, deadline)
    in_prose = {strip for row in survey.rows for strip in row if len(spans[strip]) > _FEW_WORDS + 2 * (len(row) > 1)}
    runs: list[list[WordSpan]] = []
    for strip in survey.strips:
        if not strip.is_dash:
            spans[strip] = _join_parts(spans[strip], [mark.left for mark in marks if mark.strip is strip])
            mark_struck_words(sheet.grey, strip, spans[strip])
            runs += _runs_to_verify(spans[strip], tabular=strip not in in_prose)
    verify(runs, readers, deadline)
    in_cells = {strip for rows in survey.cells.values() for row in rows for strip in row}
    words = [span for strip in survey.strips for span in spans[strip]]
    improve_wording([span for span in words if not span.is_covered], readers, deadline)
    for strip in in_prose:
        mend_clause_number(spans[strip])
    mend_small_marks(words)
    if sheet.scale <= _SHARP:
        accept_dots(words)
    for span in words:
        part_list(span, in_prose=span.strip in in_prose)
        doubt_misshapen_number(span)
        if _is_obscured(span, in_cell=span.strip in in_cells):
            span.trust = Trust.OBSCURED
    restore_marks(marks, spans)


def _is_obscured(span: WordSpan, *, in_cell: bool) -> bool:
    is_figure = span.trust is Trust.AGREED and not span.is_struck and _NUMBER.fullmatch(span.text)
    return (
        span.is_covered
        or (in_cell and span.strip.of_stamp)
        or bool(is_figure and (is_crossed(span) or is_struck_by_hand(span)))
    )


def _is_debris(row: StripRow, spans: dict[Strip, list[WordSpan]]) -> bool:
    """Whether a row is a stamp's own writing, a scrawl or a smudge. A stamp that says when or in what case is kept."""
    words = [span for strip in row for span in spans[strip]]
    text = " ".join(span.text for span in words)
    if all(span.is_covered or span.strip.of_stamp for span in words):
        return not _WORTH_KEEPING.search(text)
    is_small = sum(len(strip.chain.labels) for strip in row) <= 3 and len(text) <= 3 and "§" not in text
    return is_small and not any(span.confidence > 0.5 and re.search(r"\w", span.text) for span in words)


def _join_parts(spans: list[WordSpan], marks: list[int]) -> list[WordSpan]:
    """Make one span of a number or a symbol that was parted, to be read again whole. `marks` were lifted there."""
    joined = spans[:1]
    for span in spans[1:]:
        last = joined[-1]
        joint = None if any(last.left < mark < span.left for mark in marks) else _joint(last, span)
        if joint is None:
            joined.append(span)
        else:
            last.text, last.right = last.text + joint + span.text, span.right
            last.readings[0] = Reading(reader=last.readings[0].reader, text=last.text)
    return joined


def _joint(one: WordSpan, other: WordSpan) -> str | None:
    """What stands between two spans that are parts of one. None if they are not."""
    gap = (other.left - one.right) / other.strip.rise
    if _STARS.fullmatch(other.text) and one.text[-1:].isalpha() and gap < _LESS_THAN_SPACE:
        return ""
    seam = _SEAM.search(f"{one.text[-2:]} {other.text[:2]}")
    if seam and "," in seam[1] and gap < _LESS_THAN_SPACE:
        return ""
    are_touching = gap < _TOUCHING and (one.text[-1:].isdigit() or other.text[:1].isdigit())
    may_be_thousand = one.text in _LIKE_ONE and gap < _THOUSANDS_GAP and _HUNDREDS.fullmatch(other.text)
    is_parted = gap < _WIDEST_PARTING and (seam or _SUFFIXED_SYMBOL.fullmatch(f"{one.text} {other.text}"))
    return " " if are_touching or may_be_thousand or is_parted else None


def _runs_to_verify(spans: list[WordSpan], *, tabular: bool) -> list[list[WordSpan]]:
    chosen = decisive_words([span.text for span in spans], [span.confidence for span in spans], tabular=tabular)
    chosen = [is_chosen and not span.is_covered for span, is_chosen in zip(spans, chosen, strict=True)]
    runs = groupby(zip(spans, chosen, strict=True), key=lambda pair: pair[1])
    return [[span for span, _ in run] for is_chosen, run in runs if is_chosen]
