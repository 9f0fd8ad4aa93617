"""Sets right, or puts in doubt, the small marks that both readers miss together."""

import re
from itertools import pairwise

from extractor.read.page import Trust
from extractor.read.scan.pixels import LETTER
from extractor.read.scan.words.agreement import BARE_METRE
from extractor.read.scan.words.shapes import (
    LowMark,
    before_lowered_capitals,
    begins_with_section_sign,
    count_strokes,
    dot_position,
    gap_after_comma,
    gaps,
    has_raised_ink,
    has_underscore,
    is_lower_case,
    is_slash,
    low_mark,
    may_have_lost_comma,
    small_characters,
)
from extractor.read.scan.words.spans import WordSpan

_OPEN_UNIT = re.compile(r"\[(zł|gr)/\S+")
_STARS = frozenset(".•")
_SPACED_SUFFIX = re.compile(r"(\W?[A-Z]\w?-[\w.]*[^\W_]) ([A-Z]{2,4}\W?)")
_SYMBOL = re.compile(r"(?=.*\d)[A-Za-z]{1,3}-?\d[\w.]*(?: [A-Z]{2,4})?[,;:]?")
_TO_SMALL, _TO_CAPITAL = str.maketrans("0COSUVWXZ", "ocosuvwxz"), str.maketrans("csuvwxz", "CSUVWXZ")
_STROKES = re.compile(r"(?=.*[IlM])[Il1|!M]{1,3}(?P<stop>[.,]?)")  # II and III, as readers give them
_SMALL_WORDS = {"0": "o", "O": "o", "2": "z", "Z": "z", "W": "w"}
_SHORT_NAME = re.compile("[A-Z][A-Za-z]{2,4}")
_WITH_TAILS = "gjpqy"
_SPECKED_O = re.compile("Q[a-tv-ząćęłńóśźż]{5}")  # no Polish word begins so
_SECTION_HEADING = re.compile(r"[§$&358Ss]\d{1,2}\.?")
_CLOSE_LIST = re.compile(r"\d{1,3},\d{1,3}[,.;]?")
_SPACE = 0.27  # in heights of a capital
_ROOM_FOR_UNDERSCORE = 0.72
_BROKEN_NUMBER = re.compile(r"^\W?\d+ (\d{1,2}|\d{4})\W?$|^[,.]\d|\d,\d+ \d+$|\d [,.]\d|^\d+, \d{2,4}$")


def mend_section_sign(line: list[WordSpan]) -> None:
    """Tesseract cannot write §, and makes `811` of the heading § 11."""
    if _SECTION_HEADING.fullmatch("".join(span.text for span in line)) and begins_with_section_sign(line[0]):
        line[0].text, line[0].confidence = f"§ {line[0].text[1:]}".strip(), 1


def mend_clause_number(line: list[WordSpan]) -> None:
    """Close-set, 1.5 reads as 15, and the clauses would fall out of order."""
    if len(line) < 2 or not line[1].text[:1].isupper():
        return
    span = line[0]
    if re.fullmatch(r"(\d{1,2}[.,])+", span.text) and low_mark(span) is not LowMark.COMMA:
        span.text = span.text.replace(",", ".")
    number = re.fullmatch(r"(\d{2,4})(\.?)", span.text.replace(",", "."))
    if number and (position := dot_position(span)) is not None:
        digits = number[1]
        at = min(max(round(position * len(digits)), 1), len(digits) - 1)
        span.text, span.trust = f"{digits[:at]}.{digits[at:]}{number[2]}", Trust.DISPUTED


def mend_small_marks(page: list[WordSpan]) -> None:
    """A unit's bracket and its ³, the underscore in a symbol, a formula's star, and `o` taken for a zero."""
    suffixes = {span.text.rpartition("_")[2] for span in page if "_" in span.text}
    for before, span in pairwise(page):
        if before.strip is span.strip and _OPEN_UNIT.fullmatch(before.text) and re.fullmatch(r"[]|jl1]?", span.text):
            span.text, span.trust = "]", Trust.SINGLE
    for span in page:
        if BARE_METRE.search(span.text) and has_raised_ink(span):
            span.text = BARE_METRE.sub("m³", span.text)
        elif (symbol := _SPACED_SUFFIX.fullmatch(span.text)) and (symbol[2] in suffixes or _has_underscore(span)):
            span.text = f"{symbol[1]}_{symbol[2]}"
        elif re.fullmatch(r"[0o]\.[0o]\.,?", span.text):
            span.text = span.text.replace("0", "o")
        elif _SPECKED_O.match(span.text):
            span.text = f"O{span.text[1:]}"
        elif span.text in _STARS and has_raised_ink(span, 0.2):
            span.text, span.trust = "*", Trust.SINGLE
        elif span.text in _SMALL_WORDS and is_lower_case(span):
            span.text, span.trust = _SMALL_WORDS[span.text], Trust.SINGLE
        elif span.text in ("1", "7") and is_slash(span):
            span.text, span.trust = "/", Trust.SINGLE
        elif (numeral := _STROKES.fullmatch(span.text)) and 2 <= (strokes := count_strokes(span)) <= 3:
            span.text = "I" * strokes + numeral["stop"]
        _mend_case(span)
        _mend_subscript(span)


def part_list(span: WordSpan, *, in_prose: bool) -> None:
    """Both readers may close up `22, 24`. In a table, where lists are rare, one of them must have seen the space."""
    is_likely = in_prose or any(", " in reading.text for reading in span.readings)
    if is_likely and _CLOSE_LIST.fullmatch(span.text) and gap_after_comma(span) > _SPACE:
        span.text = span.text.replace(",", ", ", 1)


def _has_underscore(span: WordSpan) -> bool:
    """One that lay on a table's rule was erased with it, and left a gap wider than a space."""
    return has_underscore(span) or bool(gaps(span).max(initial=0) > _ROOM_FOR_UNDERSCORE)


def _mend_case(span: WordSpan) -> None:
    """In a symbol, only their height tells C11o from C110, and Lw from LW."""
    if span.trust is Trust.SINGLE or not _SYMBOL.fullmatch(span.text):
        return
    places = [at for at, character in enumerate(span.text) if character.isalnum()]
    are_small = small_characters(span)
    if len(are_small) != len(places) or all(are_small):
        return
    characters = list(span.text)
    for at, is_small in zip(places, are_small, strict=True):
        if is_small and at:
            characters[at] = characters[at].translate(_TO_SMALL)
        elif not is_small:
            characters[at] = characters[at].translate(_TO_CAPITAL)
    span.text = "".join(characters)


def _mend_subscript(span: WordSpan) -> None:
    """Lowered capitals, as in the EWY of a transmission point, are read as small letters."""
    if not _SHORT_NAME.fullmatch(span.text) or not (base := before_lowered_capitals(span)):
        return
    if len(base) < len(span.text) and span.text[len(base)] not in _WITH_TAILS:
        letters = (letter.lower() if is_small else letter for letter, is_small in zip(span.text, base, strict=False))
        span.text = "".join(letters) + span.text[len(base) :].upper()


def accept_dots(page: list[WordSpan]) -> None:
    """For a page sharp enough that commas keep their tails: the dot of 1.200 is a dot if no reader ever saw more."""
    for span in page:
        never_comma = not any(re.search(r"\d,\d", reading.text) for reading in span.readings)
        if (
            span.separator_in_doubt
            and span.trust is Trust.DISPUTED
            and never_comma
            and low_mark(span) is not LowMark.COMMA
        ):
            span.trust = Trust.AGREED


def doubt_misshapen_number(span: WordSpan) -> None:
    if span.trust is not Trust.AGREED:
        return
    # A piece of a rule reads as 1, and a lone figure's 7 whose bar went with a rule reads as a bracket.
    is_bare_stroke = span.text == "1" and span.right - span.left < 0.2 * span.strip.rise
    is_headless = re.fullmatch(r"[(/|]\d*,\d+", span.text) and span.right - span.left > span.strip.picture.shape[1] - 8
    # A lone digit lower than the page's small letters is the top of a broken one: a 2 without its foot reads as 7.
    is_stump = re.fullmatch(r"\d", span.text) and span.strip.rise < 0.95 * LETTER
    if fraction := re.fullmatch(r"0 ?(\d{3,})", span.text):
        span.text, span.trust = f"0,{fraction[1]}", Trust.DISPUTED
    elif is_bare_stroke or is_stump or is_headless or _BROKEN_NUMBER.search(span.text) or may_have_lost_comma(span):
        span.trust = Trust.DISPUTED
