"""Making whole a formula that wraps inside its cell of an unruled table."""

import re
from collections.abc import Sequence

from extractor.layout.shapes import COST_PLUS, SUM_FORMULA, is_ordinal
from extractor.layout.span import Span

_BEGUN = re.compile(f"{SUM_FORMULA}|{COST_PLUS}")
_REST = re.compile(r"[-−–·×*•.,()0-9 xbB]{1,24}(?:zł)?")
_SIGNS = "+·×*•x"
_REACH = 2  # lines: the row's other cells may stand between its halves


def finishes(chunk: Span, lines_above: Sequence[Sequence[Span]]) -> bool:
    return any(_continues(chunk, start) for line in lines_above[-_REACH:] for start in line)


def with_whole_formulas(lines: Sequence[Sequence[Span]]) -> list[list[Span]]:
    """Each line's chunks, where a wrapped formula stands on the line of its row's other cells."""
    mended = [list(line) for line in lines]
    for first, line in enumerate(mended):
        for start in [chunk for chunk in line if _BEGUN.fullmatch(chunk.text)]:
            below = range(first + 1, min(first + 1 + _REACH, len(mended)))
            below = below[:1] if all(_is_numbered(mended[index]) for index in below) else below
            rest = next(((last, chunk) for last in below for chunk in mended[last] if chunk.overlaps(start)), None)
            if rest and _continues(rest[1], start):
                line.remove(start)
                mended[rest[0]].remove(rest[1])
                home = mended[first + 1] if rest[0] > first + 1 else max(mended[first : first + 2], key=len)
                home[:] = sorted([*home, Span.join([start, rest[1]])], key=lambda chunk: chunk.left)
    return mended


def _is_numbered(line: Sequence[Span]) -> bool:
    return len(line) > 1 and is_ordinal(line[0].text)


def _continues(chunk: Span, start: Span) -> bool:
    if not (chunk.overlaps(start) and _BEGUN.fullmatch(start.text) and _REST.fullmatch(chunk.text)):
        return False
    return start.text.count("(") > start.text.count(")") or start.text[-1] in _SIGNS or chunk.text[0] in f"{_SIGNS}("
