"""The regulator's case numbers: `DTA-4212-10(7)/2011/4017/VII/AG` and `DRG.DRG-2.4212.46.2023.AG`."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

_DASH = r" ?[-–—~]{1,2} ?"
_SLASH = r" ?/ ?"
_DOT = r"(?:[.,]| \.(?=[0-9])) ?"
_LOST_DOT = r"(?<=20[0-9]{2}) (?=[A-ZŁ]{2}(?:[a-z][1-9l]?)?$)"
_OFFICE = r"(?:[A-ZŁ]|(?<![0-9])0)[A-ZŁ][A-ZŁ0][A-ZŁ]?"  # OCR may take the O of a branch office for a zero
_INITIALS = r"[^\W_]{1,6}"
_LETTER_NUMBER = r"(?:[-({] ?[0-9]{1,3}[a-z]? ?[)}]?)"  # which letter of the case this is: `(7)`
_PART_AFTER_YEAR = r"(?:[0-9]{1,6}|[IVXL]{1,7}(?:-?[A-Za-z]{1,3}[0-9]?)?|[Zz]m\w{0,2})"  # `4713`, `XIV`, `Zmd`
_MORE_FOLLOWS = r"(?=\.\w|\. [0-9A-ZŁŚŻ]{2})"

# Until 2016: office, matter, case, year, then the company's number, the tariff's and the clerk's initials.
_SLASHED = (
    rf"{_OFFICE}(?:{_DASH}[0-9]{{1,2}})?{_DASH}[0-9]{{3,4}}{_DASH}[0-9]{{1,4}}[A-Za-z]? ?{_LETTER_NUMBER}?"
    rf"{_SLASH}[0-9]{{4}}(?:-[0-9]{{2,4}})?(?:{_SLASH}[\w|.-]{{1,8}}(?={_SLASH})){{0,5}}{_SLASH}{_INITIALS}"
)
# Since then the same between dots, where each branch adds units before the matter, and parts around the year.
_DOTTED = (
    rf"{_OFFICE}(?:(?:{_DOT}|-)[A-ZŁ]{{1,5}}){{0,2}}(?:(?:{_DASH}|{_DOT})?[0-9]{{1,2}})?(?:{_DOT}|-)[0-9]{{3,4}}"
    rf"(?:(?:{_DOT}|-)[0-9]{{1,4}}[A-Za-z]?(?:\.?\([0-9]{{1,3}}\))?){{1,5}}{_DOT}20[0-9]{{2}}(?:[/-](?:20)?[0-9]{{2}})?"
    rf"(?:\. ?{_PART_AFTER_YEAR}{_MORE_FOLLOWS}){{0,5}}"
    rf"(?:(?:[.,]|\. (?=[A-ZŁŚŻ]{{2}}[a-z]?[0-9]?\b)|{_LOST_DOT}){_INITIALS}(?:[./][A-ZŁŚŻ]{_INITIALS}\b){{0,2}})?"
)
# Until 2004: `DTA-822/3186-A/6/2003/KW`.
_OLDEST = rf"[A-ZŁ]{{3,4}}{_DASH}8[0-9]{{2}}(?:[/-][\w()]{{1,9}}){{1,4}}/(?:19|20)[0-9]{{2}}(?:/\w{{1,6}}){{1,3}}"
# Any other that stands as one word, from an office over the file of a tariff to a year and initials.
_ANY_TARIFF_FILE = r"[A-ZŁ]{3}[\w.-]{0,14}[.-]421[012][./-](?=\S*20[0-9]{2})[\w./()-]{6,50}[^\W_](?=[.,;:)]*(?: |$))"
_CASE_NUMBER = re.compile(rf"(?<![A-Za-z])(?:{_SLASHED}|{_DOTTED}|{_OLDEST}|{_ANY_TARIFF_FILE})")
_DAMAGED = re.compile(r"[A-ZŁ]{3}\S{0,20}[-.]42\S")
_MATTER = re.compile(r"[-.]([0-9]{3,4})[-./]")
_USUAL_INITIALS = re.compile(
    r"[A-KM-ZŁŚŻ]{2}[A-HJKM-ZŁŚŻ]?(?:[a-km-zł][a-zł]?(?<!l))?[1-9]?|[A-Z][a-km-z][A-KM-ZŁŚŻ][a-km-z]?|[0-9]{4}"
)

_ZERO_FOR_SMALL_O = re.compile(r"(?<=[./][A-ZŁ]{2})0(?=[1-9]$)")  # JDo1: a number follows a small letter only
_ROMAN_SLIPS = re.compile(r"(?<=/)(?=[IVX1l|]*[IVXl|])[IVX1l|]+(?=/)|(?<=[0-9]/)(?<!\)/[0-9]{4}/)1{1,3}(?=/[A-ZŁ]\w*$)")
_PUNCTUATION_SLIPS = str.maketrans(",{}", ".()", " ")


@dataclass(frozen=True, slots=True)
class CaseNumber:
    value: str
    start: int
    end: int

    @property
    def has_odd_initials(self) -> bool:
        """The clerk's initials that end it are where OCR confuses o, O and 0, or l, I and 1, or L and Ł."""
        return not _USUAL_INITIALS.fullmatch(re.split("[./]", self.value)[-1])

    @property
    def office(self) -> str:
        return self.value[:3]

    @property
    def subject(self) -> str:
        """The registry's code for the matter: 4212 is gas tariffs."""
        match = _MATTER.search(self.value)
        return match[1] if match else ""


def find_case_numbers(text: str) -> Iterator[CaseNumber]:
    for match in _CASE_NUMBER.finditer(text):
        yield CaseNumber(_repaired(match[0]), *match.span())


def may_hold_case_number(text: str) -> bool:
    """Whether one was printed here, however badly it was read."""
    return bool(_DAMAGED.search(text))


def _repaired(printed: str) -> str:
    value = re.sub(_DASH, "-", re.sub(_LOST_DOT, ".", printed)).translate(_PUNCTUATION_SLIPS)
    value = _ZERO_FOR_SMALL_O.sub("o", value[:3].replace("0", "O") + value[3:])
    return _ROMAN_SLIPS.sub(lambda numeral: re.sub("[1l|]", "I", numeral[0]), value)
