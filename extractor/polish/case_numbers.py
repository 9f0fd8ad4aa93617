"""The regulator's case numbers: `DTA-4212-10(7)/2011/4017/VII/AG` and `DRG.DRG-2.4212.46.2023.AG`."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

_DASH = r" ?[-–—~]{1,2} ?"
_SLASH = r" ?/ ?"
_DOT = r"[.,] ?"
_LOST_DOT = r"(?<=20[0-9]{2}) (?=[A-ZŁ]{2}(?:[a-z][1-9l]?)?$)"
_OFFICE = r"(?:[A-ZŁ]|(?<![0-9])0)[A-ZŁ][A-ZŁ0][A-ZŁ]?"  # OCR may take the O of a branch office for a zero
_INITIALS = r"[^\W_]{1,6}"
_OLD = (
    rf"{_OFFICE}(?:{_DASH}[0-9]{{1,2}})?{_DASH}[0-9]{{3,4}}{_DASH}[0-9]{{1,4}} ?(?:[-({{] ?[0-9]{{1,3}} ?[)}}]?)?"
    rf"{_SLASH}[0-9]{{4}}(?:{_SLASH}[\w|-]{{1,8}}(?={_SLASH})){{0,5}}{_SLASH}{_INITIALS}"
)
_NEW = (
    rf"{_OFFICE}(?:{_DOT}[A-ZŁ]{{2,5}})?(?:(?:{_DASH}|{_DOT})[0-9]{{1,2}})?{_DOT}[0-9]{{3,4}}(?:{_DOT}[0-9]{{1,4}}){{1,2}}"
    rf"{_DOT}20[0-9]{{2}}(?:\.[0-9]{{1,6}}(?=\.))?"
    rf"(?:(?:[.,]|\. (?=[A-Z]{{2}}[a-z]?\b)|{_LOST_DOT}){_INITIALS}(?:[./][A-Z]{_INITIALS}){{0,2}})?"
)
_OLDEST = rf"[A-ZŁ]{{3,4}}{_DASH}8[0-9]{{2}}(?:[/-][\w()]{{1,9}}){{1,4}}/(?:19|20)[0-9]{{2}}(?:/\w{{1,6}}){{1,3}}"
_CASE_NUMBER = re.compile(rf"(?<![A-Za-z])(?:{_OLD}|{_NEW}|{_OLDEST})")
_USUAL_INITIALS = re.compile(
    r"[A-KM-ZŁŚŻ]{2}[A-HJKM-ZŁŚŻ]?(?:[a-km-zł][a-zł]?(?<!l))?[1-9]?|[A-Z][a-km-z][A-KM-ZŁŚŻ][a-km-z]?|[0-9]{4}"
)
_ROMAN_SLIPS = re.compile(r"(?<=/)(?=[IVX1l|]*[IVXl|])[IVX1l|]+(?=/)|(?<=[0-9]/)(?<!\)/[0-9]{4}/)1{1,3}(?=/[A-ZŁ]\w*$)")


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
    def subject(self) -> str:
        """The registry's code for the matter: 4212 is gas tariffs."""
        match = re.search(r"[-.]([0-9]{3,4})[-.]", self.value)
        return match[1] if match else ""


def find_case_numbers(text: str) -> Iterator[CaseNumber]:
    for match in _CASE_NUMBER.finditer(text):
        value = (
            re.sub(_DASH, "-", re.sub(_LOST_DOT, ".", match[0])).replace(" ", "").translate(str.maketrans(",{}", ".()"))
        )
        value = re.sub(r"^\w{3}", lambda office: office[0].replace("0", "O"), value)
        value = re.sub(r"(?<=[./][A-ZŁ]{2})0(?=[1-9]$)", "o", value)  # JDo1: a number follows a small letter only
        yield CaseNumber(_ROMAN_SLIPS.sub(lambda numeral: re.sub("[1l|]", "I", numeral[0]), value), *match.span())
