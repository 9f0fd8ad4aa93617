"""Amounts, repaired only where one reading is possible."""

import re
from decimal import Decimal
from functools import lru_cache

FOOTNOTE_MARK = r"(?:[⁰¹²³⁴-⁹*]{1,3}[)⁾]?|⁽[⁰¹²³⁴-⁹]⁾)"

# As written in a sentence. The look-arounds keep it from starting or ending inside another number.
NUMBER = (
    r"(?<![0-9,])(?<![^. ]\.)(?<!^\.)"  # a number may follow dot leaders
    r"(?:[0-9]{1,3}(?:(?:\. ?| )[0-9]{3}){1,3}(?![0-9])(?:,[0-9]{1,8})?|[0-9]{1,12}(?:[,.][0-9]{1,8})?)"
    r"(?![0-9]|[,.][0-9])"
)

_LEADING_ZERO = re.compile(r"0[0-9]")
_THOUSANDS_MARK = re.compile("[ .,]")
_PLAIN = re.compile(r"([0-9]{1,12})(?:,([0-9]{1,8}))?")
_GROUPED = re.compile(r"([1-9][0-9]{0,2}(?:(?:\. ?| )[0-9]{3}){1,3})(?:,([0-9]{1,8}))?")
# A scan may print the dots between thousands and the decimal comma alike. Two last digits can only be grosze.
_GROUPED_ALIKE = re.compile(r"([1-9][0-9]{0,2}(?:[., ][0-9]{3}){1,2})[.,]([0-9]{2})")
_POINTED = re.compile(r"([0-9]{1,12})\.([0-9]{1,8})")
_POINT_OR_THOUSANDS = re.compile(r"[1-9][0-9]{0,2}\.[0-9]{3}")
_MARKED = re.compile(rf" ?{FOOTNOTE_MARK}$| [1-9]\)$|,-$")
_LETTER_FOR_ZERO = re.compile(r"^[0OoQ]{1,2}(?=,[0-9Oo])|(?<=[0-9,])[Oo](?=[0-9,])|(?<=,[0-9])O|(?<=[0-9]{2})O")
_NO_AMOUNT = re.compile(r"[<>≤≥=/]|[0-9]\.[0-9]+\.")  # a bound, a unit, a date or a clause
_LONGEST = 40


@lru_cache(maxsize=4000)
def parse_amount(text: str) -> Decimal | None:
    """`1 370,00`, `1.370,00`, `12.5`, `Q,2657`, `103,31¹`. None for anything else, also for `1.370`."""
    text = _tidy(text)
    if _POINT_OR_THOUSANDS.fullmatch(text):
        return None
    match = _PLAIN.fullmatch(text) or _GROUPED.fullmatch(text) or _POINTED.fullmatch(text)
    match = match or _GROUPED_ALIKE.fullmatch(text)
    if not match or _LEADING_ZERO.match(match[1]):  # `07798` has lost its comma
        return None
    whole = _THOUSANDS_MARK.sub("", match[1])
    return Decimal(f"{whole}.{match[2]}" if match[2] else whole)


def point_readings(text: str) -> tuple[Decimal, Decimal] | None:
    """The two things that `1.370` can mean: the fraction, and the thousands."""
    text = _tidy(text)
    return (Decimal(text), Decimal(text.replace(".", ""))) if _POINT_OR_THOUSANDS.fullmatch(text) else None


def decimal_places(amount: Decimal) -> int:
    return len(format(amount, "f").partition(".")[2])


def looks_numeric(text: str) -> bool:
    """Whether this was printed as a number, however badly it was read: `0,731¢`, `3%`."""
    text = _MARKED.sub("", text[: _LONGEST + 1])
    digits = sum(character in "0123456789" for character in text)
    letters = sum(character.isalpha() for character in text)
    is_other = _NO_AMOUNT.search(text) and not _GROUPED_ALIKE.fullmatch(text)
    return 0 < len(text) <= _LONGEST and digits > letters and not is_other


def _tidy(text: str) -> str:
    if len(text) > _LONGEST:
        return ""
    text = _MARKED.sub("", " ".join(text.split()).strip("|„”“\"' ").rstrip(".,;:| "))
    return _LETTER_FOR_ZERO.sub("0", text)
