"""Weighs the readings of one word, and says whether they agree."""

import re
from collections import Counter
from dataclasses import dataclass, field

from extractor.polish.symbols import parse_symbol
from extractor.read.page import Trust
from extractor.read.scan.words.agreement import (
    AMBIGUOUS_DECIMAL,
    BARE_METRE,
    DECIMAL,
    best_spelling,
    confirms,
    gist,
    tidy,
    with_separator,
)
from extractor.read.scan.words.shapes import LowMark, count_digits, has_raised_ink, is_one_small_letter, low_mark
from extractor.read.scan.words.spans import WordSpan

_SURE_ALONE = 0.9  # below it, one engine's two readings are too alike to stand without more
_STROKES = re.compile(r"(?<=[/VX])I{2,3}(?=/)")
_RAISED_TAIL = re.compile(r"\d[¹²³⁴]")
_CROSS = re.compile(r"[xX×]")


@dataclass
class Case:
    """The readings of one word. With Tesseract absent, they are all RapidOCR's."""

    span: WordSpan
    tesseract: list[str] = field(default_factory=list)
    rapid: list[str] = field(default_factory=list)
    settled: bool = False


def settle(case: Case) -> None:
    """A reading stands if RapidOCR keeps to it, the other engine saw it too, and no rival has both behind it."""
    gists = [gist(text) for text in case.rapid]
    leading, votes = Counter(gists).most_common(1)[0]
    backed = [text for text, found in zip(case.rapid, gists, strict=True) if found == leading]
    rivals = [text for text in case.rapid if text not in backed]
    if not leading or len(rivals) > 1 or (rivals and votes < (2 if case.tesseract else 4)):
        return
    if not case.tesseract and case.span.confidence < _SURE_ALONE and votes < 4:
        return
    witnesses = [text for text in case.tesseract if confirms(text, backed[0])] if case.tesseract else backed[1:]
    if not witnesses and votes >= 3:
        witnesses = _witnesses_by_shape(case, backed[0])
    others = [text for text in case.tesseract if text not in witnesses]
    if not witnesses or any(confirms(text, rival) for text in others for rival in rivals):
        return
    if _is_contradicted(case, backed, witnesses):
        return
    spelling = best_spelling(max(backed, key=lambda text: text.count("_")), witnesses[0])
    if punctuated := _with_separator(spelling, case.span, backed, witnesses):
        case.span.text, case.span.trust, case.settled = punctuated, Trust.AGREED, True
    case.span.separator_in_doubt = not punctuated


def _is_contradicted(case: Case, backed: list[str], witnesses: list[str]) -> bool:
    reading = backed[0]
    others = Counter(text for text in case.tesseract if text not in witnesses and _is_sound(text))
    raised = [bool(_RAISED_TAIL.search(text)) for text in backed]
    return (
        max(others.values(), default=0) > len(witnesses)
        or _with_more_marks(reading, case) != reading
        or bool(re.fullmatch(r"[\d,. ]+", reading) and count_digits(case.span) > sum(map(str.isdigit, reading)))
        or (any(raised) and not (all(raised) and has_raised_ink(case.span)))
        or (len(case.rapid) == 1 and _hidden_layer_differs(case.span, gist(reading)))
    )


def _with_more_marks(reading: str, case: Case) -> str:
    """The same reading with a comma or dot among its digits, if anyone saw one: marks are lost, seldom invented."""
    found = gist(reading)
    fuller = (text for text in (*case.rapid, *case.tesseract) if gist(text) != found)
    return next((text for text in fuller if _without_mark(text) == found), reading)


def _without_mark(reading: str) -> str:
    return gist(re.sub(r"(?<=\d)[.,](?=\d)", "", reading, count=1))


def _is_sound(reading: str) -> bool:
    """Whether it could well be what is printed: an amount with its comma, or a symbol with its dot."""
    return bool(re.fullmatch(r"([A-Z]\w?-)?\d+[.,]\d+", reading))


def _witnesses_by_shape(case: Case, reading: str) -> list[str]:
    """Where Tesseract missed only a small mark, the shape of the ink can vouch for that."""
    if _CROSS.fullmatch(reading) and is_one_small_letter(case.span):
        return [reading]
    if DECIMAL.fullmatch(reading):
        return _witnesses_to_amount(case, reading)
    if _STROKES.search(reading):  # Tesseract runs the strokes of a Roman numeral together
        return [text for text in case.tesseract if _differs_only_in_strokes(text, reading)]
    if parse_symbol(reading):  # Tesseract loses the dot in W-1.1, and takes the letter in S-3 or L-2 for a digit
        lettered = (re.sub("^[5$]-", "S-", re.sub(r"^1\.?-", "L-", text)) for text in case.tesseract)
        pairs = zip(case.tesseract, lettered, strict=True)
        return [text for text, seen in pairs if confirms(seen, reading) or confirms(seen, reading.replace(".", ""))]
    if BARE_METRE.search(tidy(reading)) and has_raised_ink(case.span):
        return [text for text in case.tesseract if confirms(text, BARE_METRE.sub("m³", tidy(reading)))]
    return []


def _witnesses_to_amount(case: Case, reading: str) -> list[str]:
    mark = low_mark(case.span)
    has_comma = mark is LowMark.COMMA or (mark is LowMark.DOT and not AMBIGUOUS_DECIMAL.fullmatch(reading))
    found = [text for text in case.tesseract if has_comma and confirms(text, with_separator(reading, ""))]
    if found or count_digits(case.span) == len(re.findall(r"\d", reading)):
        merged = re.sub(r"(\d)\1", r"\1", reading, count=1)  # Tesseract takes two close-set twins for one
        found += [text for text in case.tesseract if confirms(text, merged)]
    return found


def _differs_only_in_strokes(tesseract: str, rapid: str) -> bool:
    pattern = "[1hmnut|]{1,3}".join(re.escape(gist(part)) for part in _STROKES.split(rapid))
    return re.fullmatch(pattern, gist(tesseract)) is not None


def _with_separator(text: str, span: WordSpan, backed: list[str], witnesses: list[str]) -> str | None:
    """Choose between a comma and a dot. None if the choice is a factor of a thousand, and still open."""
    if not DECIMAL.fullmatch(text):
        return _commas_as_seen(text, [*backed, *witnesses])
    mark = low_mark(span)
    seen = [any(re.search(r"\d ?, ?\d", reading) for reading in readings) for readings in (backed, witnesses)]
    commas = sum(seen) + (mark is LowMark.COMMA)
    if not AMBIGUOUS_DECIMAL.fullmatch(text):
        return with_separator(text, "," if commas or re.search(r"^0\.|\.\d{4}", text) else ".")
    if commas >= 2:
        return with_separator(text, ",")
    return None


def _commas_as_seen(text: str, readings: list[str]) -> str:
    """In a longer expression, a number takes the comma that any reader saw in it. Symbols have dots."""
    for amount in {found for reading in readings for found in re.findall(r"(?<![\w.,-])\d+,\d+(?![.,]?\d)", reading)}:
        text = re.sub(rf"(?<![\d.,]){amount.replace(',', '[.]')}(?![.,]?\d)", amount, text)
    return text


def _hidden_layer_differs(span: WordSpan, leading: str) -> bool:
    """Someone else's OCR may be the same engine as ours, so it can call for another look but confirms nothing."""
    return any(reading.reader == "text layer" and gist(reading.text) != leading for reading in span.readings)


def likeliest(case: Case) -> str:
    readings = [text for text in case.rapid if text] or [text for text in case.tesseract if text]
    return tidy(_with_more_marks(Counter(readings).most_common(1)[0][0], case)) if readings else ""
