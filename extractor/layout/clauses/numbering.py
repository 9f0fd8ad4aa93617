"""Following the numbering of clauses, through OCR's damage."""

import re
from dataclasses import dataclass

from extractor.errors import LimitError
from extractor.layout.clauses.markers import (
    ClauseLabel,
    ClauseStyle,
    DecimalNumber,
    bullet_end,
    is_followed_by_text,
    label_of,
    letter_in_capitals,
    number_of,
)
from extractor.layout.document import ClauseNode
from extractor.layout.span import Span

_Path = tuple[int, ...]

# After such a word, the number that begins the next line carries on the sentence.
_CITES = re.compile(r"\b(?:pkt|punk\w+|ust|art|poz|nr|lit|dnia|do|od|w|z|wynosi|niz|sp)\.?$")
_JOINS = re.compile(r"\b(?:i|oraz|lub)$")
_PLAINLY_OPENS = re.compile(r"- [0-9a-z]|\S{1,12} [A-ZŚŹŻ]\w")
_CHAPTER_TITLE = re.compile(r"[A-ZŁŚŹŻ][^\W\d]{4,}\b[^0-9]*$")
_ENDS_FOOTNOTE = re.compile(r"[.,;0-9]$")
_MOST_SKIPPED = 3
_HIGHEST_CHAPTER = 39
_HIGHEST_POINT = 99


@dataclass
class _Level:
    style: ClauseStyle
    clause: ClauseNode
    path: _Path = ()


class Numbering:
    """Feed it each line and table in turn. It knows the clause that is open."""

    def __init__(self, depth_limit: int) -> None:
        self.numbered: list[ClauseNode] = []
        self._root = ClauseNode()
        self._open: list[_Level] = []
        self._depth_limit = depth_limit
        self._last_chapter = 0  # the last number without a point in it
        self._footnotes: ClauseNode | None = None  # the clause whose table the open list annotates

    @property
    def clause(self) -> ClauseNode:
        return self._open[-1].clause if self._open else self._root

    def read(self, line: Span, previous: Span, upcoming: list[Span]) -> int | None:
        """The length of the line's marker, if it opens a clause. After a table, `previous` is empty."""
        label, lead_in = self._label(line, previous), previous.folded[-12:]
        is_next_item = label is not None and label.position == self._position(label.style) + 1 > 1
        runs_on = _CITES.search(lead_in) or (_JOINS.search(lead_in) and not is_next_item)
        if runs_on and not _PLAINLY_OPENS.match(line.text):
            return None
        if (number := number_of(line)) and is_followed_by_text(number) and self._read_number(number, line, upcoming):
            return number.end
        if label and self._is_in_order(label):
            self._read_label(label, line, follows_table=not previous)
            return label.end
        if (end := bullet_end(line)) and self._is_bullet(line.text[end], previous):
            self._open_clause(ClauseStyle.BULLET, "", line)
            return end
        if self._footnotes and line.text[0].isupper() and _ENDS_FOOTNOTE.search(previous.text):
            self.end_footnotes()
            return 0
        return None

    def end_footnotes(self) -> None:
        """What follows a table's footnotes belongs to the table's clause."""
        if self._footnotes:
            while self._open and self.clause is not self._footnotes:
                self._open.pop()
        self._footnotes = None

    def _label(self, line: Span, previous: Span) -> ClauseLabel | None:
        """In a text all in capitals, a letter is an item where a list is announced or under way."""
        letter = letter_in_capitals(line) if previous.text.isupper() and line.text[1:2] == "." else None
        if letter is None:
            return label_of(line)
        is_due = letter.position == self._position(ClauseStyle.LETTER) + 1 > 1
        return letter if is_due or (letter.position == 1 and previous.text.endswith(":")) else label_of(line)

    def _position(self, style: ClauseStyle) -> int:
        """How far the open list of that style has come."""
        return next((level.path[0] for level in self._open if level.style is style and level.path), 0)

    def _is_in_order(self, label: ClauseLabel) -> bool:
        """`r. o gospodarce` and `r.) oraz` carry on a sentence, so a letter without a bracket must be due."""
        if label.style is not ClauseStyle.LETTER or label.has_bracket:
            return True
        return label.position == 1 or 0 < label.position - self._position(label.style) <= _MOST_SKIPPED

    def _is_bullet(self, first_character: str, previous: Span) -> bool:
        in_list = bool(self._open) and self._open[-1].style is ClauseStyle.BULLET
        return previous.text.endswith((":", ",", ";", ".")) or (in_list and not first_character.isdigit())

    def _read_label(self, label: ClauseLabel, line: Span, *, follows_table: bool) -> None:
        if label.style < ClauseStyle.DECIMAL:
            self._open_clause(label.style, label.name, line)
            return
        if (
            follows_table
            and label.style is ClauseStyle.BRACKET
            and label.position == 1
            and not self._position(label.style)
        ):
            self._footnotes = self.clause
        self._open_clause(label.style, f"{label.name})", line, (label.position,))

    def _read_number(self, number: DecimalNumber, line: Span, upcoming: list[Span]) -> bool:
        parts = number.parts
        if len(parts) > self._depth_limit:
            raise LimitError(
                f"has clauses nested more than {self._depth_limit} deep. Raise it with --max-clause-depth."
            )
        current = next((level.path for level in reversed(self._open) if level.style is ClauseStyle.DECIMAL), ())
        unscrambled = _unscrambled(number, current)
        is_single = len(parts) == 1 and not unscrambled
        if is_single and number.stop == "." and self._is_list_item(parts[0], current, upcoming):
            if number.rest:
                self._open_clause(ClauseStyle.ITEM, f"{parts[0]})", line, parts)
            return bool(number.rest)
        if is_single and not number.stop:
            path = parts if _heads_chapter(number, current, upcoming) else None
        else:
            path = _path_of(number, current, unscrambled)
        if path:
            self._last_chapter = path[0] if len(path) == 1 else self._last_chapter
            self._open_clause(ClauseStyle.DECIMAL, number.prefix + ".".join(map(str, path)) + number.suffix, line, path)
        return path is not None

    def _is_list_item(self, number: int, current: _Path, upcoming: list[Span]) -> bool:
        """`7.` after `6.1` is the next chapter, unless it carries on a list."""
        if not current or number > _HIGHEST_CHAPTER or _next_number(upcoming).startswith(f"{number}."):
            return False
        if last := self._position(ClauseStyle.ITEM):
            return number != current[0] + 1 or number == last + 1 or len(current) > 1
        is_next_chapter = 0 < number - current[0] < _MOST_SKIPPED
        # An amendment numbers its changes, and between them quotes clauses under their own numbers.
        is_next_change = number == self._last_chapter + 1 > 1 and current[0] > number
        return not (is_next_chapter or is_next_change) and (len(current) > 1 or number == 1)

    def _open_clause(self, style: ClauseStyle, label: str, line: Span, path: _Path = ()) -> None:
        self._close_up_to(style, path)
        parent = self.clause
        is_list_item = style > ClauseStyle.DECIMAL
        if is_list_item:
            number = f"{parent.number} {label}".strip()
        elif style is ClauseStyle.DECIMAL and label.isdigit() and parent.number:
            number = f"{parent.number}.{label}"
        else:
            number = label
        clause = ClauseNode(number, parent, is_list_item, line.page.number)
        self._open.append(_Level(style, clause, path))
        if not is_list_item:
            self.numbered.append(clause)
        if not (is_list_item and any(above is self._footnotes for above in clause.ancestors())):
            self._footnotes = None

    def _close_up_to(self, style: ClauseStyle, path: _Path) -> None:
        if style > ClauseStyle.DECIMAL:
            styles = [level.style for level in self._open]
            del self._open[styles.index(style) if style in styles else len(styles) :]
        else:
            self._open = [level for level in self._open if level.style < style or _encloses(level, style, path)]


def _encloses(level: _Level, style: ClauseStyle, path: _Path) -> bool:
    return level.style is style is ClauseStyle.DECIMAL and level.path == path[: len(level.path)] != path


def _next_number(upcoming: list[Span]) -> str:
    return next((found.prefix + found.digits for found in map(number_of, upcoming) if found and found.is_dotted), "")


def _heads_chapter(number: DecimalNumber, current: _Path, upcoming: list[Span]) -> bool:
    """`3 Zasady rozliczeń` has no point, so it must be the next chapter, and its first clause must follow."""
    chapter = number.parts[0]
    is_next = chapter == (current[0] if current else 0) + 1
    return is_next and bool(_CHAPTER_TITLE.match(number.rest)) and _next_number(upcoming).startswith(f"{chapter}.1")


def _path_of(number: DecimalNumber, current: _Path, unscrambled: _Path | None) -> _Path | None:
    """The clause that a number opens: one that is due, or any other where a sentence begins after it."""
    parts, has_comma = number.parts, "," in number.digits
    path = None
    if parts in _successors(current) or (number.suffix and parts == current):
        path = parts
    elif number.stop or not number.rest[:1].islower():
        path = unscrambled
    if path is None and number.opens_sentence and not has_comma and (len(parts) > 1 or number.stop == "."):
        highest = _HIGHEST_POINT if len(parts) > 2 else _HIGHEST_CHAPTER
        path = parts if parts[0] <= _HIGHEST_CHAPTER and max(parts) <= highest else None
    if path is None or number.opens_sentence:
        return path
    may_be_amount = has_comma or (not number.is_dotted and len(path) < 3)
    return None if may_be_amount else path


def _successors(path: _Path) -> list[_Path]:
    """The numbers that could come next, the likeliest first."""
    numbers = []
    for step in range(1, _MOST_SKIPPED + 1):
        numbers.append((*path, step))
        for depth in range(len(path), 0, -1):
            sibling = (*path[: depth - 1], path[depth - 1] + step)
            numbers += [sibling, (*sibling, 1), (*sibling, 1, 1), (*sibling, 2)]
    return [*numbers, (*path, 1, 1)]


def _unscrambled(number: DecimalNumber, current: _Path) -> _Path | None:
    """`412` after 4.11 is 4.12. An excerpt skips many clauses, so there `3.15` after 3.1 may be 3.1.5."""
    parts = number.parts
    if len(number.digits) == 1:
        return None
    expected = _successors(current)
    if not number.is_exact and len(current) > 1:
        expected += [(*current, point) for point in range(_MOST_SKIPPED + 1, 10)]
    digits = "".join(map(str, parts))
    return next((path for path in expected if len(path) > len(parts) and "".join(map(str, path)) == digits), None)
