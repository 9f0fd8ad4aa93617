"""Takes a page from its first reading to words that each say how far they can be trusted."""

import re
from collections.abc import Sequence
from itertools import groupby

from extractor.model import Reading
from extractor.read.page import Trust
from extractor.read.scan.engines import Readers
from extractor.read.scan.reader import Deadline
from extractor.read.scan.survey.page import SheetSurvey
from extractor.read.scan.survey.strips import Strip, StripRow
from extractor.read.scan.words.columns import check_columns
from extractor.read.scan.words.decisive import decisive_words
from extractor.read.scan.words.shapes import is_crossed, may_be_cut_digit, raised_mark
from extractor.read.scan.words.small_marks import (
    accept_dots,
    doubt_misshapen_number,
    mend_clause_number,
    mend_small_marks,
)
from extractor.read.scan.words.spans import PLAIN, WordSpan, view
from extractor.read.scan.words.verify import improve_wording, verify

_RAISED = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")
_FIGURE_WITH_TAIL = re.compile(r"(?!.*m ?[23]\W*$).*\d[^/m]{0,3}")  # the 3 of m³ is no footnote
_WORTH_KEEPING = re.compile(r"\d[,.]\d\d|\d{4}|\d ?(z[łl]|gr|kWh|%)|decyzj|zatwierdz|dnia", re.IGNORECASE)
_SUFFIXED_SYMBOL = re.compile(r"\W?[A-Z]\w?-\S+ _?[A-Z]{2,4}\W?")
_NUMBER = re.compile(r"\d[\d,. ]*")
_FEW_WORDS = 4


def proofread(
    survey: SheetSurvey, spans: dict[Strip, list[WordSpan]], readers: Readers, deadline: Deadline, *, is_sharp: bool
) -> None:
    for row in survey.rows:
        if _is_debris(row, spans):
            spans |= {strip: [] for strip in row}
    in_prose = {strip for row in survey.rows for strip in row if len(spans[strip]) > _FEW_WORDS + 2 * (len(row) > 1)}
    runs: list[list[WordSpan]] = []
    marks: dict[WordSpan, tuple[int, int]] = {}
    for strip in survey.strips:
        if not strip.is_dash:
            spans[strip] = _join_parts(spans[strip])
            runs += _runs_to_verify(spans[strip], marks, tabular=strip not in in_prose)
    _read_without_marks(list(marks), readers, deadline)
    verify(runs, readers, deadline)
    in_cells = {strip for rows in survey.cells.values() for row in rows for strip in row}
    words = [span for strip in survey.strips for span in spans[strip]]
    improve_wording([span for span in words if not span.is_covered], readers, deadline)
    for strip in in_prose:
        mend_clause_number(spans[strip])
    mend_small_marks(words)
    if is_sharp:
        accept_dots(words)
    for span in words:
        doubt_misshapen_number(span)
        if _is_obscured(span, in_cell=span.strip in in_cells):
            span.trust = Trust.OBSCURED
    check_columns([span for span in words if span.strip not in in_prose])
    _restore_marks(marks, readers, deadline)


def _is_obscured(span: WordSpan, *, in_cell: bool) -> bool:
    is_figure = span.trust is Trust.AGREED and _NUMBER.fullmatch(span.text)
    return span.is_covered or (in_cell and span.strip.of_stamp) or bool(is_figure and is_crossed(span))


def _is_debris(row: StripRow, spans: dict[Strip, list[WordSpan]]) -> bool:
    """Whether a row is a stamp's own writing, a scrawl or a smudge. A stamp that says when or in what case is kept."""
    words = [span for strip in row for span in spans[strip]]
    text = " ".join(span.text for span in words)
    if all(span.is_covered or span.strip.of_stamp for span in words):
        return not _WORTH_KEEPING.search(text)
    is_small = sum(len(strip.chain.labels) for strip in row) <= 3 and len(text) <= 3
    return is_small and not any(span.confidence > 0.5 and re.search(r"\w", span.text) for span in words)


def _join_parts(spans: list[WordSpan]) -> list[WordSpan]:
    """Make one span of a number or a symbol that was parted, to be read again whole."""
    joined = spans[:1]
    for span in spans[1:]:
        last, gap = joined[-1], (span.left - joined[-1].right) / span.strip.rise
        seam = re.search(r"\d( |, | ,)\d", f"{last.text[-2:]} {span.text[:2]}")
        touching = gap < 0.17 and (last.text[-1:].isdigit() or span.text[:1].isdigit())
        may_be_thousand = last.text in ("|", "I", "l", "!") and gap < 0.8 and re.match(r"\d{3}(,\d\d)?$", span.text)
        if (
            touching
            or may_be_thousand
            or (gap < 1.1 and (seam or _SUFFIXED_SYMBOL.fullmatch(f"{last.text} {span.text}")))
        ):
            space = "" if seam and "," in seam[1] and gap < 0.3 else " "
            last.text, last.right = last.text + space + span.text, span.right
            last.readings[0] = Reading(reader=last.readings[0].reader, text=last.text)
        else:
            joined.append(span)
    return joined


def _runs_to_verify(
    spans: list[WordSpan], marks: dict[WordSpan, tuple[int, int]], *, tabular: bool
) -> list[list[WordSpan]]:
    """The runs of decisive words. A figure's raised mark is cut off, noted in `marks`, and ends its run."""
    chosen = decisive_words([span.text for span in spans], [span.confidence for span in spans], tabular=tabular)
    chosen = [is_chosen and not span.is_covered for span, is_chosen in zip(spans, chosen, strict=True)]
    runs: list[list[WordSpan]] = []
    for is_chosen, group in groupby(zip(spans, chosen, strict=True), key=lambda pair: pair[1]):
        if is_chosen:
            runs.append([])
            for span, _ in group:
                runs[-1].append(span)
                if _FIGURE_WITH_TAIL.fullmatch(span.text) and (mark := raised_mark(span)):
                    marks[span] = (mark[0], span.right)
                    span.right = mark[0]
                    runs.append([])
    return [run for run in runs if run]


def _read_without_marks(spans: Sequence[WordSpan], readers: Readers, deadline: Deadline) -> None:
    pictures = [view(span.strip, span.left, span.right, PLAIN, readers.first) for span in spans]
    for span, guesses in zip(spans, readers.first.read(pictures, deadline), strict=True):
        span.text = "".join(guess.text for guess in guesses)
        span.readings.append(Reading(reader=f"{readers.first.name}, without the raised mark", text=span.text))


def _restore_marks(marks: dict[WordSpan, tuple[int, int]], readers: Readers, deadline: Deadline) -> None:
    """A mark is read with its figure, since alone it could be anything."""
    pictures = [view(span.strip, span.left, right, PLAIN, readers.second) for span, (_, right) in marks.items()]
    for (span, (left, right)), guesses in zip(marks.items(), readers.second.read(pictures, deadline), strict=True):
        whole = re.sub("[•·]", "*", "".join(guess.text for guess in guesses))
        mark = re.match(r"[\d¹²³⁴]{1,2}|[°*'”\"]", whole[len(span.text.replace(" ", "")) :])
        span.text, span.right = span.text + (mark[0].translate(_RAISED) if mark else "*"), right
        if span.trust is Trust.AGREED and (not mark or may_be_cut_digit(span, left)):
            span.trust = Trust.DISPUTED
