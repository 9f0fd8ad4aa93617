"""What may open a clause at the start of a line: `Rozdział IV`, `Część 2`, `§ 3.`, `4.1.2.`, `7)`, `b)` or a bullet."""

import re
from dataclasses import dataclass
from enum import IntEnum, auto

from extractor.layout.span import Span
from extractor.polish.units import unit_after
from extractor.read.page import Trust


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
    # Before a title in capitals, a Roman numeral may lack its point, or have a stroke that OCR misread.
    ClauseStyle.CHAPTER: re.compile(
        r"(?:(?i:rozdzia[łlt])|CZĘŚĆ|Część) ([IVX]{1,5}|[0-9]{1,2})\b[.:]?|([IVX]{1,5})\.(?= [A-ZŚŹŻ]|$)"
        r"|((?![0-9]+\b)[IVX1lL|]{2,4}|[lL])[.,]?(?= [A-ZŁŚŹŻ]{5})(?! TARYF)"
    ),
    ClauseStyle.SECTION_SIGN: re.compile(r"((?:§ ?|Art\. |ART\. )[0-9]{1,2}[a-z]?)(?:\.|,?(?= [A-ZŚŹŻ]|$))"),
    ClauseStyle.BRACKET: re.compile(rf"{_BULLET}?\(?([0-9]{{1,2}})\)(?= |$)"),
    # OCR makes `¢`, `Cc` and `a&` of a letter. With a point for its bracket, it may be an abbreviation: `r.`, `L.p.`
    ClauseStyle.LETTER: re.compile(rf"{_BULLET}?([a-zA-Z¢©]|Cc|a&)(?:\)|\.(?= ?[a-z]+\b)(?![a-z]\.))"),
}
_STROKES = str.maketrans("1lL|", "IIII")
_POINTS_LOST = re.compile(
    r"[0-9]{1,2}(?:\.? [0-9]{1,2}[. ]|\.[0-9]{1,2} )[0-9]{1,2}(?=\.? [A-ZŁŚŻ][a-ząęłóśż ])"
)  # `3 1.12.`
_LETTER_SLIPS = {"©": "c", "¢": "c", "a&": "a", "Cc": "c"}
_NUMBER = re.compile(
    rf"{_BULLET}?(?P<prefix>[IVX]{{1,4}}\.|[A-H]\.|)(?![lL]\.[pP])(?P<digits>[0-9lL][0-9]{{0,3}}(?:[.,][0-9]{{1,2}})*)"
    r"(?P<suffix>(?:(?<=\.[0-9])|(?<=\.[0-9]{2}))\.?[a-kA-K](?=\. )|)(?P<stop>[.,]?)(?= |$|[A-Z0])"
)
_BEGINS_AS_TEXT = re.compile(r'[^\W\d]|[„"]|[02] ?[a-z]|$')  # OCR reads the words `o` and `z` as digits
_BARE_BULLET = re.compile(rf"{_BULLET}(?=\w)")


@dataclass(frozen=True)
class ClauseLabel:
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
    is_exact: bool  # otherwise a point may have been lost

    @property
    def parts(self) -> tuple[int, ...]:
        return tuple(int(part) for part in re.split("[.,]", re.sub("[lL]", "1", self.digits)))

    @property
    def opens_sentence(self) -> bool:
        return self.rest[:1].isupper()

    @property
    def is_dotted(self) -> bool:
        return "." in self.prefix + self.digits + self.stop


def label_of(line: Span) -> ClauseLabel | None:
    for style, pattern in _LABELS.items():
        match = pattern.match(line.text)
        # A list's marker that stands apart from its text opens nothing that could be cited.
        if match and (style < ClauseStyle.DECIMAL or match.end() < len(line.text)):
            name = match[match.lastindex or 1]
            return ClauseLabel(style, _repaired(name, style), match.end(), match[0].endswith(")"))
    return None


def letter_in_capitals(line: Span) -> ClauseLabel | None:
    """`A. DLA ODBIORCÓW` as an item of a list. It may as well head a part."""
    match = _LABELS[ClauseStyle.LETTER].match(line.text.lower()) if line.text.isupper() else None
    return (
        ClauseLabel(ClauseStyle.LETTER, _repaired(match[1], ClauseStyle.LETTER), match.end(), False) if match else None
    )


def _repaired(name: str, style: ClauseStyle) -> str:
    if style is ClauseStyle.LETTER:
        return _LETTER_SLIPS.get(name, name.lower())
    return name.translate(_STROKES) if style is ClauseStyle.CHAPTER and not name.isdigit() else name


def number_of(line: Span) -> DecimalNumber | None:
    match = _NUMBER.match(line.text)
    if match is None:
        return None
    is_exact = line.tokens[0].word.trust is Trust.EXACT
    if not is_exact and (spaced := _POINTS_LOST.match(line.text)):
        end = spaced.end() + line.text.startswith(".", spaced.end())
        return DecimalNumber("", re.sub("[. ]+", ".", spaced[0]), "", ".", end, line.text[end:].strip(), is_exact)
    if not match["stop"] and match["digits"].isdigit() and unit_after(line.folded, match.end()):
        return None  # a quantity, whose unit may be in capitals
    rest = line.text[match.end() :].strip()
    suffix = match["suffix"].lower()
    return DecimalNumber(match["prefix"], match["digits"], suffix, match["stop"], match.end(), rest, is_exact)


def is_followed_by_text(number: DecimalNumber) -> bool:
    return bool(_BEGINS_AS_TEXT.match(number.rest))


def bullet_end(line: Span) -> int | None:
    match = _BARE_BULLET.match(line.text)
    return match.end() if match else None
