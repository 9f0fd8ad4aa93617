"""Following the numbering of clauses, through OCR's damage."""

import re
from dataclasses import dataclass
from enum import IntEnum, auto

from extractor.errors import LimitError
from extractor.layout.document import Clause
from extractor.layout.span import Span


class _Style(IntEnum):
    PART = auto()
    CHAPTER = auto()
    SECTION_SIGN = auto()
    DECIMAL = auto()
    ITEM = auto()
    BRACKET = auto()
    LETTER = auto()
    BULLET = auto()


_BULLET = r"(?:[-–—•·▪] ?)"
_MARKERS = (
    (
        _Style.PART,
        re.compile(r"(?i:cz[eęg][sś$][cć¢]|dzia[łlt]) ([A-Z]|[IVX]{1,4})\b[.:]?|([A-H])\. (?=[A-ZŚŹŻ]\w{3})"),
    ),
    (_Style.CHAPTER, re.compile(r"(?i:rozdzia[łlt]) ([IVX]{1,5}|[0-9]{1,2})\b[.:]?|([IVX]{1,5})\.(?= [A-ZŚŹŻ]|$)")),
    (_Style.SECTION_SIGN, re.compile(r"((?:§ ?|Art\. )[0-9]{1,2}[a-z]?)(?:\.|,?(?= [A-ZŚŹŻ]|$))")),
    (_Style.BRACKET, re.compile(rf"{_BULLET}?\(?([0-9]{{1,2}}\))(?= |$)")),
    (_Style.LETTER, re.compile(rf"{_BULLET}?([a-zA-Z¢]|Cc|a&)(?:\)|\.(?= ?[a-z]{{1,}}\b))")),
)
_DECIMAL = re.compile(
    rf"{_BULLET}?((?:[IVX]{{1,4}}\.|[A-H]\.)?[0-9lL][0-9]{{0,3}}(?:[.,][0-9]{{1,2}})*)([.,]?)(?= |$|[A-Z0])"
)
_LEADS_TO_A_NUMBER = re.compile(r"\b(?:pkt|punk\w+|ust|art|poz|nr|lit|dnia|do|od|i|oraz|lub|w|z|wynosi|niz|sp)\.?$")
_MOST_SKIPPED = 3


@dataclass
class _Level:
    style: _Style
    clause: Clause
    path: tuple[int, ...] = ()


class Numbering:
    """Feed it each line in turn. It knows the clause that is open."""

    def __init__(self, depth_limit: int) -> None:
        self.numbered: list[Clause] = []
        self._root = Clause()
        self._open: list[_Level] = []
        self._depth_limit = depth_limit

    @property
    def clause(self) -> Clause:
        return self._open[-1].clause if self._open else self._root

    def read(self, line: Span, previous: Span, upcoming: list[Span]) -> int | None:
        """The length of the line's marker, if it opens a clause."""
        if _LEADS_TO_A_NUMBER.search(previous.folded[-12:]) and not re.match(
            r"- [0-9a-z]|\S{1,12} [A-ZŚŹŻ]\w", line.text
        ):
            return None
        if (decimal := _DECIMAL.match(line.text)) and self._read_decimal(decimal, line, upcoming):
            return decimal.end()
        for style, pattern in _MARKERS:
            # A list's marker that stands apart from its text opens nothing that could be cited.
            if (match := pattern.match(line.text)) and (style < _Style.DECIMAL or match.end() < len(line.text)):
                label = match[1] or match[2]
                self._open_clause(style, f"{label.lower()[-1]})" if style is _Style.LETTER else label, line)
                return match.end()
        bullet = re.match(rf"{_BULLET}(?=\w)", line.text)
        if bullet and (
            previous.text.endswith((":", ",", ";", "."))
            or (self._is_open(_Style.BULLET) and not line.text[bullet.end()].isdigit())
        ):
            self._open_clause(_Style.BULLET, "", line)
            return bullet.end()
        return None

    def _is_open(self, style: _Style) -> bool:
        return bool(self._open) and self._open[-1].style is style

    def _read_decimal(self, match: re.Match[str], line: Span, upcoming: list[Span]) -> bool:
        prefix, printed = re.match(r"((?:[IVXA-H]+\.)?)(.*)", match[1]).groups()  # type: ignore[union-attr]
        rest = line.text[match.end() :].strip()
        if rest and not (rest[0].isalpha() or rest[0] in '„"' or re.match(r"[02] ?[a-z]", rest)):
            return False
        parts = tuple(int(part) for part in re.split("[.,]", re.sub("[lL]", "1", printed)))
        if len(parts) > self._depth_limit:
            raise LimitError(
                f"has clauses nested more than {self._depth_limit} deep. Raise it with --max-clause-depth."
            )
        current = next((level.path for level in reversed(self._open) if level.style is _Style.DECIMAL), ())
        expected = _successors(current)
        unscrambled = None if rest[:1].islower() and len(printed) < 2 else _unscrambled(parts, expected)
        if len(parts) == 1 and match[2] == "." and not unscrambled and self._is_list_item(parts[0], current, upcoming):
            if rest:
                self._open_clause(_Style.ITEM, f"{parts[0]})", line, parts)
            return bool(rest)
        is_sentence = rest[:1].isupper()
        path = parts if parts in expected else unscrambled if match[2] or not rest[:1].islower() else None
        if (
            path is None
            and is_sentence
            and "," not in printed
            and max(parts) < 40
            and (len(parts) > 1 or match[2] == ".")
        ):
            path = parts
        if path is None or (len(path) == 1 and not match[2]) or ("," in printed and not is_sentence):
            return False
        if "." not in match[0] and len(path) < 3 and not is_sentence:
            return False
        self._open_clause(_Style.DECIMAL, prefix + ".".join(map(str, path)), line, path)
        return True

    def _is_list_item(self, number: int, current: tuple[int, ...], upcoming: list[Span]) -> bool:
        """`7.` after `6.1` is the next chapter, unless it carries on a list."""
        if not current or number > 40:
            return False
        last = next((level.path[0] for level in self._open if level.style is _Style.ITEM), 0)
        following = next(
            (found[1] for line in upcoming if (found := _DECIMAL.match(line.text)) and "." in found[0]), ""
        )
        if following.startswith(f"{number}.") or (not last and number > current[0] and number - current[0] <= 2):
            return False
        return (last > 0 and (number != current[0] + 1 or number == last + 1)) or (len(current) > 1 or number == 1)

    def _open_clause(self, style: _Style, label: str, line: Span, path: tuple[int, ...] = ()) -> None:
        self._close_up_to(style, path)
        parent = self.clause
        is_list_item = style > _Style.DECIMAL
        if is_list_item:
            number = f"{parent.number} {label}".strip()
        else:
            number = (
                f"{parent.number}.{label}" if style is _Style.DECIMAL and label.isdigit() and parent.number else label
            )
        clause = Clause(number, parent, is_list_item, line.page.number)
        self._open.append(_Level(style, clause, path))
        if not is_list_item:
            self.numbered.append(clause)

    def _close_up_to(self, style: _Style, path: tuple[int, ...]) -> None:
        styles = [level.style for level in self._open]
        if style > _Style.DECIMAL:
            del self._open[styles.index(style) if style in styles else len(styles) :]
            return
        self._open = [
            level
            for level in self._open
            if level.style < style
            or (level.style is style is _Style.DECIMAL and level.path == path[: len(level.path)] != path)
        ]


def _successors(path: tuple[int, ...]) -> list[tuple[int, ...]]:
    """The numbers that could come next, the likeliest first."""
    numbers = []
    for step in range(1, _MOST_SKIPPED + 1):
        numbers.append((*path, step))
        for depth in range(len(path), 0, -1):
            sibling = (*path[: depth - 1], path[depth - 1] + step)
            numbers += [sibling, (*sibling, 1), (*sibling, 1, 1), (*sibling, 2)]
    return [*numbers, (*path, 1, 1)]


def _unscrambled(parts: tuple[int, ...], expected: list[tuple[int, ...]]) -> tuple[int, ...] | None:
    """`412` after 4.11 is 4.12."""
    digits = "".join(map(str, parts))
    return next((path for path in expected if len(path) > len(parts) and "".join(map(str, path)) == digits), None)
