"""Which lines of an unruled table make a row."""

import re
from dataclasses import dataclass, field
from itertools import pairwise

from extractor.layout.shapes import is_group_label, is_ordinal, is_value
from extractor.layout.span import Span
from extractor.layout.tables.aligned.finding import SplitLine
from extractor.read.page import Medium

_IN_A_FORMULA = re.compile(r"[+(]")
_WORD = re.compile(r"[^\W\d]{4}")
_NARROW = 25  # characters: how full a shorter line is says little
_FOR = re.compile(r"[Zz]a (?!każd|kazd)")
# The defined terms that tariffs capitalise begin no row.
_CAPITAL = re.compile(r"(?!Odbiorc|Operator|Sprzedawc|Przedsi|Taryf|Umow|Klient)[A-ZŁŚŻŹ][a-ząćęłńóśźż]|[-–] [a-z]")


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
    anchors = _numbered_anchors(placed, figures)
    anchors = anchors or [index for index in range(len(lines)) if _is_anchor(index, placed, figures, key)] or [0]
    cuts = [0, *_cuts(lines, placed, anchors), len(lines)]
    rows = []
    for anchor, (start, end) in zip(anchors, pairwise(cuts), strict=True):
        rows.append(GatheredRow(lines[anchor].span.middle))
        for index in range(start, end):
            for column, span in placed[index].items():
                rows[-1].pieces.setdefault(column, []).append(span)
            if index != anchor and set(placed[index]) <= value_columns:
                rows[-1].between_rows |= {c for c in figures[index] if not _IN_A_FORMULA.search(placed[index][c].text)}
    return rows


def _numbered_anchors(placed: list[dict[int, Span]], figures: list[set[int]]) -> list[int]:
    """Each number begins a row, and so does a second figure under the one beside it."""
    numbered = [index for index, line in enumerate(placed) if 0 in line]
    if len(numbered) < 2 or not all(is_ordinal(placed[index][0].text) for index in numbered):
        return []
    anchors: list[int] = []
    taken: set[int] = set()
    for index, line in enumerate(placed):
        if 0 in line or figures[index] & taken:
            anchors.append(index)
            taken = set()
        taken |= figures[index] if anchors else set()
    return anchors


def _is_anchor(index: int, placed: list[dict[int, Span]], figures: list[set[int]], key: int) -> bool:
    # A list of groups that wraps is one label.
    in_list = any(line[0].text.endswith((",", " i")) for line in placed[max(0, index - 1) : index + 1] if 0 in line)
    if in_list:
        return bool(figures[index])
    if 0 in placed[index] and figures[index] and is_group_label(placed[index][0].text):
        return True
    if key in placed[index]:
        text = placed[index][key].text
        is_under_figure = index > 0 and bool(figures[index] & figures[index - 1])
        return is_under_figure or not text[0].islower() or is_value(text) or is_ordinal(text)
    if not figures[index] or any(span.text.endswith("+") for span in placed[index].values()):
        return False
    beside_key = any(key in line for line in placed[max(0, index - 1) : index + 2])
    return (0 in placed[index] and key != 0) or (not beside_key and key != 0)


def _cuts(lines: list[SplitLine], placed: list[dict[int, Span]], anchors: list[int]) -> list[int]:
    """The first line of each row after the first."""
    centred = _centred_cuts(anchors, len(lines))
    opens = _opening_lines(placed)
    cuts = []
    for row, (upper, lower) in enumerate(pairwise(anchors)):
        choices = range(upper + 1, lower + 1)
        fallback = centred[row] if centred else lower if anchors[0] == 0 else _opener(lines, choices)
        marked = [index for index in choices if 0 in placed[index] and is_ordinal(placed[index][0].text)]
        if marked and marked[0] != lower and anchors[0] == 0:
            fallback = marked[0]
        worded = min((index for index in choices if opens[index]), key=lambda i: abs(i - fallback), default=None)
        cuts.append(_ruled_cut(lines, choices) or _spaced_cut(lines, choices) or worded or fallback)
    return cuts


def _opening_lines(placed: list[dict[int, Span]]) -> list[bool]:
    """The lines whose label begins as the first row's does, or else those after a short one."""
    column = min((index for line in placed for index in line if _WORD.search(line[index].text)), default=0)
    labels = [line.get(column, Span()) for line in placed]
    first = next(filter(None, labels), Span())
    for pattern in (_FOR, _CAPITAL):
        if pattern.match(first.text):
            return [bool(pattern.match(label.text)) for label in labels]
    if (
        sum(bool(label) and label.tokens[0].word.text == first.tokens[0].word.text for label in labels) > 1
        and first.text[0].isupper()
    ):
        return [label.text.startswith(first.tokens[0].word.text) for label in labels]
    widest = max(len(label.text) for label in labels)
    return [
        bool(above and label) and widest > _NARROW and len(above.text) + len(label.tokens[0].word.text) < 0.85 * widest
        for above, label in pairwise([Span(), *labels])
    ]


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
