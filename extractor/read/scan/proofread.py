"""Takes a page from its first reading to words that each say how far they can be trusted."""

import re
from collections.abc import Sequence
from itertools import groupby, pairwise

from extractor.model import Reading
from extractor.read.page import Trust
from extractor.read.scan.decisive import decisive_words
from extractor.read.scan.engines import Readers
from extractor.read.scan.reader import Deadline
from extractor.read.scan.shapes import may_have_lost_comma, raised_mark
from extractor.read.scan.spans import Look, Span, view
from extractor.read.scan.strips import Strip
from extractor.read.scan.survey import Survey
from extractor.read.scan.verify import verify

_RAISED = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")
_MARK_LOOK = Look("", 1.5, -0.2, 0.3, 1.0)
_FIGURE_WITH_TAIL = re.compile(r"\W*\d[\d,.]*[^/m]{0,3}")
_FEW_WORDS = 4


def proofread(survey: Survey, spans: dict[Strip, list[Span]], readers: Readers, deadline: Deadline) -> None:
    in_prose = {row[0] for row in survey.rows if len(row) == 1 and len(spans[row[0]]) > _FEW_WORDS}
    runs: list[list[Span]] = []
    marks: dict[Span, tuple[int, int]] = {}
    for strip in survey.strips:
        if not strip.is_dash:
            spans[strip] = _join_at_commas(spans[strip])
            runs += _runs_to_verify(spans[strip], marks, tabular=strip not in in_prose)
    _read_without_marks(list(marks), readers, deadline)
    verify(runs, readers, deadline)
    for strip in survey.strips:
        _doubt_lost_commas(spans[strip])
        for span in spans[strip]:
            if strip.covered[span.left : span.right].any():
                span.trust = Trust.OBSCURED
    _restore_marks(marks, readers, deadline)


def _join_at_commas(spans: list[Span]) -> list[Span]:
    """A reader may see a space beside a decimal comma. A real space, as in a list, is wider."""
    joined = spans[:1]
    for span in spans[1:]:
        last = joined[-1]
        parted = re.search(r"\d(, | ,)\d", f"{last.text[-2:]} {span.text[:2]}")
        if parted and span.left - last.right < 0.3 * span.strip.rise:
            last.text, last.right = last.text + span.text, span.right
            last.readings[0] = Reading(reader=last.readings[0].reader, text=last.text)
        else:
            joined.append(span)
    return joined


def _runs_to_verify(spans: list[Span], marks: dict[Span, tuple[int, int]], *, tabular: bool) -> list[list[Span]]:
    """The runs of decisive words. A figure's raised mark is cut off, noted in `marks`, and ends its run."""
    chosen = decisive_words([span.text for span in spans], [span.confidence for span in spans], tabular=tabular)
    runs: list[list[Span]] = []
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


def _read_without_marks(spans: Sequence[Span], readers: Readers, deadline: Deadline) -> None:
    look = Look("", 1.4, 0.5, 0.4, 1.0)
    pictures = [view(span.strip, span.left, span.right, look, readers.first.height) for span in spans]
    for span, tokens in zip(spans, readers.first.read(pictures, deadline), strict=True):
        span.text = "".join(token.text for token in tokens)
        span.readings.append(Reading(reader=f"{readers.first.name}, without the raised mark", text=span.text))


def _restore_marks(marks: dict[Span, tuple[int, int]], readers: Readers, deadline: Deadline) -> None:
    pictures = [view(span.strip, *columns, _MARK_LOOK, readers.second.height) for span, columns in marks.items()]
    for (span, (_, right)), tokens in zip(marks.items(), readers.second.read(pictures, deadline), strict=True):
        text = "".join(token.text for token in tokens)
        digits = re.match(r"[\d¹²³⁴]{1,2}", text)
        span.text += digits[0].translate(_RAISED) if digits else "*"
        span.right = right


def _doubt_lost_commas(spans: list[Span]) -> None:
    doubted = [span for span in spans if span.trust is Trust.AGREED and may_have_lost_comma(span)]
    for span, after in pairwise(spans):
        close = after.left - span.right < span.strip.rise
        if close and re.fullmatch(r"\d+ (\d{1,2}|\d{4})\W*|0 \d+\W*", f"{span.text} {after.text}"):
            doubted += [span, after]
    doubted += [span for span in spans if re.fullmatch(r"0\d{2,}|\d+ (\d{1,2}|\d{4})|,\d+", span.text)]
    for span in doubted:
        if span.trust is Trust.AGREED:
            span.trust = Trust.DISPUTED
