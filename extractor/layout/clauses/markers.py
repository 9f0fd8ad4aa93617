"""What may open a clause at the start of a line: `Rozdział IV`, `§ 3.`, `4.1.2.`, `7)`, `b)` or a bullet."""

import re
from dataclasses import dataclass
from enum import IntEnum, auto

from extractor.layout.span import Span


class ClauseStyle(IntEnum):
    """From the outermost in. Those after `DECIMAL` are items of lists."""

    PART = auto()
    CHAPTER = auto()
    SECTION_SIGN = auto()
    DECIMAL = auto()
    ITEM = auto()  # `3.` within a numbered clause
    BRACKET = auto()
    LETTER = auto()
    BULLET = auto()


_BULLET = r"(?:[-–—•·▪] ?)"
_LABELS = {
    ClauseStyle.PART: re.compile(
        r"(?i:cz[eęg][sś$][cć¢]|dzia[łlt]) ([A-Z]|[IVX]{1,4})\b[.:]?|([A-H])\. (?=[A-ZŚŹŻ]\w{3})"
    ),
    ClauseStyle.CHAPTER: re.compile(r"(?i:rozdzia[łlt]) ([IVX]{1,5}|[0-9]{1,2})\b[.:]?|([IVX]{1,5})\.(?= [A-ZŚŹŻ]|$)"),
    ClauseStyle.SECTION_SIGN: re.compile(r"((?:§ ?|Art\. |ART\. )[0-9]{1,2}[a-z]?)(?:\.|,?(?= [A-ZŚŹŻ]|$))"),
    ClauseStyle.BRACKET: re.compile(rf"{_BULLET}?\(?([0-9]{{1,2}})\)(?= |$)"),
    # OCR makes `¢`, `Cc` and `a&` of a letter. With a point for its bracket, it may be an abbreviation: `r.`, `L.p.`
    ClauseStyle.LETTER: re.compile(rf"{_BULLET}?([a-zA-Z¢]|Cc|a&)(?:\)|\.(?= ?[a-z]+\b)(?![a-z]\.))"),
}
_LETTER_SLIPS = {"¢": "c", "a&": "a", "Cc": "c"}
_NUMBER = re.compile(
    rf"{_BULLET}?(?P<prefix>[IVX]{{1,4}}\.|[A-H]\.|)(?P<digits>[0-9lL][0-9]{{0,3}}(?:[.,][0-9]{{1,2}})*)"
    r"(?P<suffix>(?:(?<=\.[0-9])|(?<=\.[0-9]{2}))[a-kA-K](?=\.)|)(?P<stop>[.,]?)(?= |$|[A-Z0])"
)
_BEGINS_AS_TEXT = re.compile(r'[^\W\d]|[„"]|[02] ?[a-z]|$')  # OCR reads the words `o` and `z` as digits
_BARE_BULLET = re.compile(rf"{_BULLET}(?=\w)")


@dataclass(frozen=True)
class Label:
    """A marker of any style but a decimal number or a bullet."""

    style: ClauseStyle
    name: str  # `IV`, `§ 3`, `7` or `b`
    end: int
    has_bracket: bool

    @property
    def position(self) -> int:
        """In its list, from 1."""
        if self.style is ClauseStyle.LETTER:
            return ord(self.name) - ord("a") + 1
        return int(self.name) if self.name.isdigit() else 0


@dataclass(frozen=True)
class DecimalNumber:
    """`4.1.2.`, `II.3` or `2.2.2a.` as printed. Whether it numbers a clause depends on those before it."""

    prefix: str
    digits: str
    suffix: str
    stop: str
    end: int
    rest: str  # the line's text after it

    @property
    def parts(self) -> tuple[int, ...]:
        return tuple(int(part) for part in re.split("[.,]", re.sub("[lL]", "1", self.digits)))

    @property
    def opens_sentence(self) -> bool:
        return self.rest[:1].isupper()

    @property
    def is_dotted(self) -> bool:
        return "." in self.prefix + self.digits + self.stop


def label_of(line: Span) -> Label | None:
    for style, pattern in _LABELS.items():
        match = pattern.match(line.text)
        # A list's marker that stands apart from its text opens nothing that could be cited.
        if match and (style < ClauseStyle.DECIMAL or match.end() < len(line.text)):
            name = match[match.lastindex or 1]
            name = _LETTER_SLIPS.get(name, name.lower()) if style is ClauseStyle.LETTER else name
            return Label(style, name, match.end(), match[0].endswith(")"))
    return None


def number_of(line: Span) -> DecimalNumber | None:
    match = _NUMBER.match(line.text)
    if match is None:
        return None
    rest = line.text[match.end() :].strip()
    return DecimalNumber(match["prefix"], match["digits"], match["suffix"].lower(), match["stop"], match.end(), rest)


def is_followed_by_text(number: DecimalNumber) -> bool:
    return bool(_BEGINS_AS_TEXT.match(number.rest))


def bullet_end(line: Span) -> int | None:
    match = _BARE_BULLET.match(line.text)
    return match.end() if match else None
