"""A cell's lines, grouped into the labels or figures that they spell. A wrapped line stays with its beginning."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from itertools import pairwise

from extractor.layout.shapes import is_group_label, is_range, is_value, without_group_word
from extractor.layout.span import Span, Token
from extractor.polish.bounds import find_bounds
from extractor.polish.units import find_units

_BULLET = re.compile(r"[-–—−•·▪■○o] |[-–—−•](?=[^\W\d])|(?:[a-z]|[0-9]{1,2})\) ?\S|(?:[a-z]|[0-9]{1,2})\. [^\W\d]")
_UNFINISHED = re.compile(r"(?:[+/(<≤>≥]|[^\W\d]-| [^\W\d])$")  # a sign, a broken word, or a word of one letter
_NAMES_GROUP = re.compile(r"[A-Z][A-Za-z]{0,2}-?[0-9]\S* ")  # and goes on to describe it
_CONTINUING = "+([<≤>≥"
LEVEL = 0.35  # in line heights
_CELL_MARGINS = 1.6  # in line heights: the two margins of a cell, and the space before a word
_PARAGRAPH_GAP = 0.7  # in line heights


class Opening(Enum):
    """What shows that a line begins a label."""

    BULLET = auto()
    SYMBOL = auto()  # a group, a range or a size
    CAPITAL = auto()
    SMALL_LETTER = auto()


@dataclass(eq=False)
class StackEntry:
    lines: list[Span]
    opening: Opening = Opening.SYMBOL

    @property
    def span(self) -> Span:
        return Span.join(self.lines)

    @property
    def top(self) -> float:
        return self.lines[0].middle

    @property
    def bottom(self) -> float:
        return self.lines[-1].middle

    @property
    def middle(self) -> float:
        return (self.top + self.bottom) / 2

    def distance(self, other: "StackEntry") -> float:
        """From the other's middle to the nearest of these lines, in line heights."""
        return max(self.top - other.middle, other.middle - self.bottom, 0) / line_height(self.lines[0])

    def is_level(self, other: "StackEntry") -> bool:
        return self.distance(other) < LEVEL


def line_height(line: Span) -> float:
    return max(token.word.bottom - token.word.top for token in line.tokens) or 1


def lines_of(span: Span) -> list[Span]:
    if len(span.tokens) == 1:
        return [span]
    lines: list[list[Token]] = []
    for token in span.tokens:
        if not lines or token.word.top > (lines[-1][0].word.top + lines[-1][0].word.bottom) / 2:
            lines.append([])
        lines[-1].append(token)
    return [span] if len(lines) == 1 else [Span.of(line) for line in lines]


def figures_of(lines: Sequence[Span]) -> list[StackEntry]:
    """Empty unless most of the cell is figures: one may be "as invoiced", or illegible."""
    figures = _grouped(lines, _continues_figure)
    plain = sum(is_value(figure.lines[0].text) or is_value(figure.span.text) for figure in figures)
    return figures if 2 * plain > len(figures) else []


def units_of(lines: Sequence[Span]) -> list[StackEntry]:
    """Empty unless the cell begins with a unit."""
    return _grouped(lines, lambda _, line: not _is_unit(line)) if _is_unit(lines[0]) else []


def labels_of(lines: Sequence[Span], width: float, row_starts: Sequence[StackEntry] = ()) -> list[StackEntry]:
    """Each line that may begin a label does. `row_starts` are figures or units that surely stand in different rows."""
    labels = [StackEntry([lines[0]], _opening(lines[0]))]
    for above, line in pairwise(lines):
        new = StackEntry([line], _opening(line))
        are_two_rows = all(any(each.is_level(start) for start in row_starts) for each in (labels[-1], new))
        if _begins_label(labels[-1], new, is_broken=is_ended(above, line, width), are_two_rows=are_two_rows):
            labels.append(new)
        else:
            labels[-1].lines.append(line)
    return labels


def is_ended(line: Span, following: Span, width: float) -> bool:
    """Whether the writer ended the line: the next word had room on it, or a gap follows."""
    height, word = line_height(line), following.tokens[0].word
    needed = line.right - line.left + word.right - word.left + _CELL_MARGINS * height
    return needed < width or following.middle - line.middle > (1 + _PARAGRAPH_GAP) * height


def _grouped(lines: Sequence[Span], continues: Callable[[Span, Span], bool]) -> list[StackEntry]:
    entries = [StackEntry([lines[0]])]
    for above, line in pairwise(lines):
        if continues(above, line):
            entries[-1].lines.append(line)
        else:
            entries.append(StackEntry([line]))
    return entries


def _opening(line: Span) -> Opening:
    if _BULLET.match(line.text):
        return Opening.BULLET
    if is_group_label(line.text) or is_value(line.text) or _NAMES_GROUP.match(without_group_word(line.text)):
        return Opening.SYMBOL
    return Opening.SMALL_LETTER if line.text[0].islower() else Opening.CAPITAL


def _begins_label(label: StackEntry, new: StackEntry, *, is_broken: bool, are_two_rows: bool) -> bool:
    above, line = label.lines[-1], new.lines[0]
    if new.opening is Opening.BULLET or above.text.endswith(":"):
        return True
    if above.text.endswith(",") or _continues_figure(above, line):
        return False
    if new.opening is not Opening.SMALL_LETTER:
        return label.opening is not Opening.BULLET or is_broken
    if label.opening is Opening.SMALL_LETTER:
        return is_broken or are_two_rows
    return label.opening is Opening.CAPITAL and is_broken and are_two_rows


def _continues_figure(above: Span, line: Span) -> bool:
    if is_range(line.text):
        return _are_two_ends(above, line) or above.text.endswith(tuple(_CONTINUING))
    is_unfinished = bool(_UNFINISHED.search(above.text)) and not (is_value(above.text) and is_value(line.text))
    return is_unfinished or above.text.endswith("+") or line.text[0] in _CONTINUING or _is_unit(line)


def _are_two_ends(above: Span, line: Span) -> bool:
    """A lower bound over an upper one is a single range that has wrapped."""
    return [[bound.upper for bound in find_bounds(each.text)] for each in (above, line)] == [[False], [True]]


def _is_unit(line: Span) -> bool:
    return any(unit.start <= 1 for unit in find_units(line.text))
