"""Which lines of an unruled table make a row."""

import re
from dataclasses import dataclass, field
from itertools import pairwise

from extractor.layout.aligned import SplitLine
from extractor.layout.shapes import is_group_label, is_ordinal, is_value
from extractor.layout.span import Span
from extractor.read.page import Medium


@dataclass
class GatheredRow:
    middle: float
    pieces: dict[int, list[Span]] = field(default_factory=dict)
    between_rows: set[int] = field(default_factory=set)  # columns whose figure stands beside no row


def gather_rows(
    lines: list[SplitLine], placed: list[dict[int, Span]], key: int, value_columns: set[int]
) -> list[GatheredRow]:
    """`placed` has each line's text by column. `key` is the column that nearly every row fills."""
    figures = [{index for index in line if index in value_columns and is_value(line[index].text)} for line in placed]
    anchors = [index for index in range(len(lines)) if _is_anchor(index, placed, figures, key)] or [0]
    cuts = [0, *_cuts(lines, placed, anchors), len(lines)]
    rows = []
    for anchor, (start, end) in zip(anchors, pairwise(cuts), strict=True):
        rows.append(GatheredRow(lines[anchor].span.middle))
        for index in range(start, end):
            for column, span in placed[index].items():
                rows[-1].pieces.setdefault(column, []).append(span)
            if index != anchor and set(placed[index]) <= value_columns:
                rows[-1].between_rows |= {c for c in figures[index] if not re.search(r"[+(]", placed[index][c].text)}
    return rows


def _is_anchor(index: int, placed: list[dict[int, Span]], figures: list[set[int]], key: int) -> bool:
    # A list of groups that wraps is one label.
    in_list = any(line[0].text.endswith((",", " i")) for line in placed[max(0, index - 1) : index + 1] if 0 in line)
    if in_list:
        return bool(figures[index])
    if 0 in placed[index] and figures[index] and is_group_label(placed[index][0].text):
        return True
    if key in placed[index]:
        text = placed[index][key].text
        return not (text[0].islower() and not is_value(text) and not is_ordinal(text))
    if not figures[index] or any(span.text.endswith("+") for span in placed[index].values()):
        return False
    beside_key = any(key in line for line in placed[max(0, index - 1) : index + 2])
    return (0 in placed[index] and key != 0) or (not beside_key and key != 0)


def _cuts(lines: list[SplitLine], placed: list[dict[int, Span]], anchors: list[int]) -> list[int]:
    """The first line of each row after the first."""
    centred = _centred_cuts(anchors, len(lines))
    cuts = []
    for row, (upper, lower) in enumerate(pairwise(anchors)):
        choices = range(upper + 1, lower + 1)
        fallback = centred[row] if centred else lower if anchors[0] == 0 else _opener(lines, choices)
        marked = [index for index in choices if 0 in placed[index] and is_ordinal(placed[index][0].text)]
        if marked and marked[0] != lower and anchors[0] == 0:
            fallback = marked[0]
        formulas = [index for index in choices if any(chunk.text.endswith("+") for chunk in lines[index].chunks)]
        cuts.append(_ruled_cut(lines, choices) or next(iter(formulas), None) or _spaced_cut(lines, choices) or fallback)
    return cuts


def _centred_cuts(anchors: list[int], count: int) -> list[int] | None:
    """Where each row has as many lines below its figure as above it."""
    cuts = [0]
    for anchor, limit in zip(anchors, [*anchors[1:], count], strict=True):
        cuts.append(2 * anchor - cuts[-1] + 1)
        if cuts[-1] > limit:
            return None
    return cuts[1:] if cuts[-1] == count else None


def _opener(lines: list[SplitLine], choices: range) -> int:
    starts = [index for index in choices if lines[index].span.text[0].isupper() or lines[index].span.text[:3] == "za "]
    return starts[0] if starts else choices[len(choices) // 2]


def _ruled_cut(lines: list[SplitLine], choices: range) -> int | None:
    rules = lines[0].span.page.rules
    ruled = [
        index
        for index in choices
        if any(lines[index - 1].span.middle < rule.y < lines[index].span.middle for rule in rules)
    ]
    return ruled[0] if len(ruled) == 1 else None


def _spaced_cut(lines: list[SplitLine], choices: range) -> int | None:
    if lines[0].span.page.medium is Medium.TEXT:  # its blank lines fall anywhere
        return None
    gaps = sorted((lines[index].span.middle - lines[index - 1].span.middle, index) for index in choices)
    return gaps[-1][1] if len(gaps) > 1 and gaps[-1][0] > 1.2 * gaps[-2][0] else None
