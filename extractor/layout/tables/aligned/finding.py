"""Finding tables that have no upright rules, from how their words line up."""

import re
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from statistics import median

from extractor.layout.document import MOST_COLUMNS
from extractor.layout.shapes import (
    begins_like_band,
    has_amount,
    is_blank_mark,
    is_group_label,
    is_ordinal,
    is_range,
    is_value,
)
from extractor.layout.span import Span, Token
from extractor.layout.tables.aligned.formulas import finishes, with_whole_formulas

_NEW_HEADING = re.compile(r"\[|^Grupa|^L\.?p\b")
_NOTE_OR_FIGURE = re.compile(r"[*¹²³]|[0-9](?![0-9]?- ?[a-z])")
_OPENS_WITH_WORD = re.compile(r"[^\W\d][a-ząćęłńóśźż]|[^\W\d]{4}")  # and not with a symbol
_COLUMN_GAP = 1.45  # in widths of a character
_WIDEST_SPACE, _UNEVEN_SPACE = 4, 1.05  # of justified prose, in the same measure
_SHORTEST_PROSE = 40  # characters
_NUMBERED = re.compile(
    r"(?:(?:[0-9]{1,2}|[A-H]|[IVX]{1,4})(?:\.[0-9]{1,2})+\.?|§ ?[0-9]+\.?|Tabela \S+|Rozdzia. \S+)(?: |$)"
)
_CHAPTER = re.compile(r"(?:[IVX]{1,4}|[0-9]{1,2})\. [A-ZŁŚŻ]|ROZDZIAŁ |CZĘŚĆ ")
_LISTED = re.compile(r"(?:[0-9]{1,2}|[IVX]{1,4}|[a-z])[.)] ")
_HANGING_LETTERS = re.compile(r"(?:[IVX]{1,4}|[A-Z])\.")  # they number a paragraph, and look like a group
_BOUND_WORDS = ("do", "od", "powyżej", "ponad", "<", "≤", ">", "≥")
_FEW_WORDS = 4
_LONGEST_LABEL = 70  # characters
_WIDER_FACE = 1.17
_GAP_IN_A_BOUND = 1.7  # times the gap between columns
_CLOSE_LINES = 1.7  # in heights of a word
_MOST_BETWEEN_ROWS = 14
_MOST_HEADING_LINES = 14


@dataclass(eq=False)
class SplitLine:
    """A line, cut at its wide gaps."""

    span: Span
    chunks: list[Span]

    @cached_property
    def has_value(self) -> bool:
        texts = [chunk.text for chunk in self.chunks[is_ordinal(self.chunks[0].text) :]]
        texts = [text for text, following in pairwise([*texts, ""]) if not _is_bullet(text, following)]
        # A heading may wrap before its "powyżej 15 m".
        return any(is_value(text) and not (text.endswith(" m") and is_range(text)) for text in texts)

    @cached_property
    def is_data(self) -> bool:
        if len(self.chunks) < 2 or (_NUMBERED.match(self.span.text) and len(self.chunks) == 2):
            return False
        if not self.has_value and _HANGING_LETTERS.fullmatch(self.chunks[0].text):
            return False
        first, second = self.chunks[0].text, self.chunks[1].text
        if first.isalpha() and _is_bullet(second[0], second[1:].lstrip()) and len(self.chunks) == 2:
            return False  # in capitals, a formula's symbol looks like a group's
        is_numbered_group = is_ordinal(first) and is_group_label(second) and not second.isalpha() and second[-1] != ":"
        return self.has_value or is_numbered_group or (is_group_label(first) and len(first) > 1)


@dataclass(eq=False)
class Region:
    """The lines of one table, with its headings."""

    lines: list[SplitLine]
    character_width: float


def _is_bullet(text: str, following: str) -> bool:
    """A dash before words opens a list's item or a symbol's meaning, and is no empty cell."""
    return is_blank_mark(text) and bool(_OPENS_WITH_WORD.match(following)) and not is_value(following)


def find_regions(lines: list[Span], *, after_table: bool = False) -> list[Span | Region]:
    """Consecutive lines of one page, with each table's lines gathered. `after_table`: the page before ended in one."""
    width = median((t.word.right - t.word.left) / len(t.word.text) for line in lines for t in line.tokens)
    spaces = sorted(b.word.left - a.word.right for line in lines for a, b in pairwise(line.tokens)) or [width]
    # A typewriter's space is as wide as a letter, and wider still between the ink of two words.
    unit = max(width, min(spaces[len(spaces) // 3], 1.5 * width) * 1.25)
    split = [SplitLine(line, _chunks(line, unit)) for line in lines]
    margin = sorted(line.left for line in lines)[len(lines) // 10] + 2 * width
    found: list[Span | Region] = []
    done = 0
    for first, last in _bodies(split, margin):
        if first < done:
            continue
        body = [line for line in split[first : last + 1] if line.is_data]
        start = first - _heading_height(split[max(done, first - _MOST_HEADING_LINES) : first], body, margin)
        if last + 1 < len(split) and finishes(lines[last + 1], [line.chunks for line in split[start : last + 1]]):
            last += 1
        end = last + 1 + _tail_height(split[last : last + 8], split[first : last + 1], margin)
        is_last_row = after_table and first <= 2 and not any(_is_prose(line, body, margin) for line in split[:first])
        if is_last_row or _is_table(split[start:end], body):
            found += [*lines[done:start], Region(_mended(split[start:end]), width)]
            done = end
    return found + lines[done:]


def _mended(lines: list[SplitLine]) -> list[SplitLine]:
    whole = with_whole_formulas([line.chunks for line in lines])
    return [
        line if chunks == line.chunks else SplitLine(Span.join(chunks), chunks)
        for line, chunks in zip(lines, whole, strict=True)
        if chunks
    ]


def _chunks(line: Span, width: float) -> list[Span]:
    tokens = [token for token in line.tokens if token.word.text != "|"] or list(line.tokens)
    gaps = [right.word.left - left.word.right for left, right in pairwise(tokens)]
    if max(gaps, default=0) > _COLUMN_GAP * width:  # this line may be set in a wider face than its page
        width = max(width, _WIDER_FACE * median((t.word.right - t.word.left) / len(t.word.text) for t in tokens))
    if max(gaps, default=0) <= _COLUMN_GAP * width or _is_justified(tokens, gaps, width):
        return [line]
    is_marked = is_ordinal(tokens[0].word.text) or is_blank_mark(tokens[0].word.text)
    if is_marked and len(gaps) > 1 and _is_justified(tokens[1:], gaps[1:], width):  # with a hanging indent
        return [Span.of(tokens[:1]), Span.of(tokens[1:])]
    pieces: list[list[Token]] = [[tokens[0]]]
    for token, gap in zip(tokens[1:], gaps, strict=True):
        opens_bound = pieces[-1][-1].word.text in _BOUND_WORDS and token.word.text[0].isdigit()
        if gap > _COLUMN_GAP * width * (_GAP_IN_A_BOUND if opens_bound else 1):
            pieces.append([])
        pieces[-1].append(token)
    return [Span.of(piece) for piece in pieces] if len(pieces) <= MOST_COLUMNS else [line]


def _is_justified(tokens: list[Token], gaps: list[float], width: float) -> bool:
    """Stretched prose, and OCR's stray double spaces, have no gap that stands out."""
    texts = [token.word.text for token in tokens]
    words = sum(text[0].islower() and len(text) > 1 for text in texts)
    has_figures = any(map(has_amount, texts))
    is_prose = sum(map(len, texts)) > _SHORTEST_PROSE and words * (2 if has_figures else 3) >= len(tokens)
    return is_prose and max(gaps) - _UNEVEN_SPACE * width <= median(gaps) <= _WIDEST_SPACE * width


def _bodies(lines: list[SplitLine], margin: float) -> list[tuple[int, int]]:
    bodies: list[tuple[int, int]] = []
    for index in (index for index, line in enumerate(lines) if line.is_data):
        between = lines[bodies[-1][1] + 1 : index] if bodies else []
        joins = bodies and len(between) <= _MOST_BETWEEN_ROWS and not _separates(between, lines[index], margin)
        if joins:
            bodies[-1] = (bodies[-1][0], index)
        else:
            bodies.append((index, index))
    return bodies


def _separates(between: list[SplitLine], row: SplitLine, margin: float) -> bool:
    """Prose, or the heading of another table."""
    return any(
        _is_prose(line, [row], margin) or (len(line.chunks) > 1 and _NEW_HEADING.search(line.span.text))
        for line in between
    )


def _is_prose(line: SplitLine, body: list[SplitLine], margin: float) -> bool:
    text, chunks = line.span.text, line.chunks
    if _NUMBERED.match(text) or (len(chunks) == 1 and _CHAPTER.match(text)):
        return True
    is_listed = bool(_LISTED.match(text))
    has_columns = len(chunks) > 2 or (len(chunks) == 2 and not is_listed)
    is_wrapped_row = len(chunks) == 2 and chunks[1].text[0].islower() and len(line.span.tokens) <= _FEW_WORDS
    if has_columns or is_wrapped_row or line.span.left > margin or is_ordinal(text):
        return False
    last_column = min(row.chunks[-1].left for row in body)
    is_numbered_row = is_ordinal(body[0].chunks[0].text) and line.span.right < last_column
    return (is_listed and not is_numbered_row) or _runs_past(line, last_column) or _starts_outside(line, body, margin)


def _runs_past(line: SplitLine, last_column: float) -> bool:
    """A sentence reaches into the table's last column."""
    text = line.span.text
    is_band = text[0].isupper() and begins_like_band(line.span.folded)
    is_long = len(text) > _LONGEST_LABEL and not is_band
    return line.span.right > last_column and (text.endswith((".", ":")) or is_long)


def _starts_outside(line: SplitLine, body: list[SplitLine], margin: float) -> bool:
    """A sentence or an introduction begins left of the table."""
    text, left = line.span.text, min(row.span.left for row in body)
    is_far_left = line.span.left < left - (margin - line.span.left) - 1
    introduces = text.endswith(":") and len(line.span.tokens) >= _FEW_WORDS and line.span.left < left
    return introduces or (is_far_left and text.endswith((".", ":")))


def _heading_height(above: list[SplitLine], body: list[SplitLine], margin: float) -> int:
    """Lines at the margin belong to the table only below a line that clearly does."""
    height = 0
    left = min(row.span.left for row in body)
    for count, line in enumerate(reversed(above), 1):
        lone = len(line.chunks) == 1
        if _is_prose(line, body, margin) or (lone and height and line.span.text.endswith((":", "."))):
            break
        at_margin = lone and line.span.left <= margin
        if not at_margin or (left <= margin and count == height + 1 and _is_corner(line)):
            height = count
        elif count > height + 3:
            break
    return height


def _is_corner(line: SplitLine) -> bool:
    return line.span.folded in ("grupa", "symbol", "symbol grupy", "grupa taryfowa", "moc", "lp.")


def _tail_height(lines: list[SplitLine], table: list[SplitLine], margin: float) -> int:
    """The last row's wrapped label, or rows whose other cells are merged upwards."""
    height = 0
    body = [line for line in table if line.is_data]
    sentence_edges = {
        line.chunks[-1].left for line in table if len(line.chunks[-1].tokens) > 3 and line.chunks[-1].left > margin
    }
    last_column = max(row.chunks[-1].left for row in body)
    for previous, line in pairwise(lines):
        text = line.span.text
        word = line.span.tokens[0].word
        is_close = line.span.middle - previous.span.middle < _CLOSE_LINES * (word.bottom - word.top)
        is_in_column = line.span.right < last_column or any(abs(line.span.left - left) < 1 for left in sentence_edges)
        wraps = is_close and not text[0].isupper() and not _NOTE_OR_FIGURE.match(text) and is_in_column
        is_row = len(line.chunks) == 1 and (is_group_label(text) or (line.has_value and line.span.left > margin))
        if _is_prose(line, body, margin) or not (wraps or is_row) or (text.isdigit() and not is_close):
            break
        height += 1
    return height


def _is_table(lines: list[SplitLine], body: list[SplitLine]) -> bool:
    if sum(len(line.chunks) > 1 for line in lines) < 2:
        return len(body[0].chunks) > 2 and is_group_label(body[0].chunks[0].text) and body[0].has_value
    widest = max(body, key=lambda line: len(line.chunks))
    gutters = [(left.right, right.left) for left, right in pairwise(widest.chunks)]
    others = [line for line in lines if line is not widest and len(line.chunks) > 1]
    return any(
        left.right < end and start < right.left
        for line in others
        for left, right in pairwise(line.chunks)
        for start, end in gutters
    )
