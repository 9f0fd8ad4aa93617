"""What the ink of a word shows by its shape alone, where readers are apt to err together."""

import re

import numpy as np

from extractor.read.scan.pixels import Numbers, Pixels, find_blots, ink_of, runs
from extractor.read.scan.spans import Span

_DIGITS_ONLY = re.compile(r"\W*\d{2,}\W*")


def _ink(span: Span) -> tuple[Pixels, Numbers, Numbers]:
    """The word's ink, and for each column how high above the baseline its ink begins and ends."""
    strip = span.strip
    ink = ink_of(strip.picture[:, span.left : span.right])
    heights = (strip.baseline - np.arange(len(ink)))[:, None] / strip.rise
    return ink, np.where(ink, heights, np.inf).min(axis=0), np.where(ink, heights, -np.inf).max(axis=0)


def raised_mark(span: Span) -> tuple[int, int] | None:
    """The columns of a raised character at the end of a word, such as the mark of a footnote."""
    strip = span.strip
    blots = find_blots(_ink(span)[0])
    sizeable = blots.height >= 0.3 * strip.rise
    raised = sizeable & (blots.bottom < strip.baseline - 0.28 * strip.rise)
    standing = ~raised & (blots.height >= 0.55 * strip.rise)
    if not standing.any():
        return None
    body_ends = blots.right[standing].max()
    trailing = raised & (blots.left >= body_ends - 0.1 * strip.rise)
    if not trailing.any():
        return None
    return span.left + int(blots.left[trailing].min()), span.left + int(blots.right[trailing].max())


def may_have_lost_comma(span: Span) -> bool:
    """Whether a number read as whole has a low mark, or room for one, between its digits."""
    if not _DIGITS_ONLY.fullmatch(span.text):
        return False
    ink, lowest, highest = _ink(span)
    tall = np.flatnonzero(highest > 0.5)
    if not len(tall):
        return False
    rise = span.strip.rise
    if span.text[0].isdigit() and span.text[-1].isdigit():
        inner = slice(tall[0] + round(0.3 * rise), max(tall[-1] - round(0.3 * rise), 0))
        if np.count_nonzero(lowest[inner] < np.median(lowest[tall]).clip(max=0.05) - 0.14) >= 2:
            return True
    upper = ink[: round(span.strip.baseline - 0.3 * rise), tall[0] : tall[-1]].any(axis=0)
    widest = np.diff(runs(~upper)).max(initial=0) / rise
    return bool(widest > (0.62 if "1" in span.text else 0.42))
