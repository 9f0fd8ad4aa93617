"""Reads the decisive words again, and settles how far each can be trusted."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field

from extractor.model import Reading
from extractor.polish.symbols import parse_symbol
from extractor.read.page import Trust
from extractor.read.scan.agreement import (
    AMBIGUOUS_DECIMAL,
    DECIMAL,
    best_spelling,
    confirms,
    gist,
    share_out,
    tidy,
    with_separator,
)
from extractor.read.scan.engines import Readers
from extractor.read.scan.reader import Deadline, Reader
from extractor.read.scan.shapes import LowMark, is_one_small_letter, low_mark
from extractor.read.scan.spans import Look, Span, view

_SECOND_LOOK = Look("", 1.35, 0.45, 0.9)
_SECOND_LOOK_ALONE = Look("wide crop", 1.5, 0.6, 1.3)
_FURTHER_LOOKS = (
    (Look("loose crop", 1.6, 0.6, 1.15, 0.02),),
    (Look("tight crop", 1.2, 0.4, 1.0),),
    (Look("softened", 1.4, 0.5, 1.1, 0.05), Look("small", 1.8, 0.75, 1.05)),
)
_UNSURE, _SURE = 0.65, 0.85
_SURE_ALONE = 0.9  # below it, one engine's two readings are too alike to stand without more
_CROSS = re.compile(r"[xX×]")


@dataclass
class _Case:
    """The readings of one word. With Tesseract absent, they are all RapidOCR's."""

    span: Span
    tesseract: list[str] = field(default_factory=list)
    rapid: list[str] = field(default_factory=list)
    settled: bool = False


def verify(runs: Sequence[Sequence[Span]], readers: Readers, deadline: Deadline) -> None:
    """Each run is of neighbouring words, which are read together because a reader needs the context."""
    alone = readers.first is readers.second
    phrases = [
        [_Case(span, [] if alone else [span.text], [span.text] if alone else []) for span in run] for run in runs
    ]
    _read(phrases, readers.second, [_SECOND_LOOK_ALONE if alone else _SECOND_LOOK], deadline)
    for looks in ((), *_FURTHER_LOOKS):
        for reader in dict.fromkeys(readers):
            _read(phrases, reader, looks, deadline)
        for case in (case for phrase in phrases for case in phrase if not case.settled):
            _settle(case)
        phrases = [_unsettled_part(phrase) for phrase in phrases if not all(case.settled for case in phrase)]
    for case in (case for phrase in phrases for case in phrase if not case.settled):
        case.span.text, case.span.trust = _likeliest(case), Trust.DISPUTED


def improve_wording(spans: Sequence[Span], readers: Readers, deadline: Deadline) -> None:
    """Where Tesseract is unsure of a plain word and RapidOCR is sure, take RapidOCR's. It stays a single reading."""
    unsure = [span for span in spans if span.trust is Trust.SINGLE and span.confidence < _UNSURE and len(span.text) > 2]
    if readers.first is readers.second:
        return
    pictures = [view(span.strip, span.left, span.right, _SECOND_LOOK, readers.second) for span in unsure]
    for span, tokens in zip(unsure, readers.second.read(pictures, deadline), strict=True):
        text = " ".join(token.text for token in tokens)
        span.readings.append(Reading(reader=readers.second.name, text=text))
        if tokens and min(token.confidence for token in tokens) > _SURE:
            span.text = best_spelling(text, span.text)


def _unsettled_part(phrase: list[_Case]) -> list[_Case]:
    unsettled = [index for index, case in enumerate(phrase) if not case.settled]
    return phrase[max(unsettled[0] - 1, 0) : unsettled[-1] + 2]


def _read(phrases: list[list[_Case]], reader: Reader, looks: Sequence[Look], deadline: Deadline) -> None:
    jobs = [(phrase, look) for phrase in phrases for look in looks]
    pictures = [
        view(phrase[0].span.strip, phrase[0].span.left, phrase[-1].span.right, look, reader) for phrase, look in jobs
    ]
    for (phrase, look), tokens in zip(jobs, reader.read(pictures, deadline), strict=True):
        shares = share_out(" ".join(token.text for token in tokens), [case.span.text for case in phrase])
        for case, text in zip(phrase, shares, strict=True):
            if not case.settled:
                (case.rapid if reader.name == "rapidocr" else case.tesseract).append(text)
                name = f"{reader.name}, {look.name}" if look.name else reader.name
                case.span.readings.append(Reading(reader=name, text=text))


def _settle(case: _Case) -> None:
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
    if any(
        others.count(text) > len(witnesses) and gist(text) != gist(witnesses[0]) and _is_sound(text) for text in others
    ):
        return
    if _with_more_marks(backed[0], case) != backed[0]:
        return
    if len(case.rapid) == 1 and _hidden_layer_differs(case.span, leading):
        return
    spelling = best_spelling(max(backed, key=lambda text: text.count("_")), witnesses[0])
    if punctuated := _with_separator(spelling, case.span, backed, witnesses):
        case.span.text, case.span.trust, case.settled = punctuated, Trust.AGREED, True
    case.span.separator_in_doubt = not punctuated


def _with_more_marks(reading: str, case: _Case) -> str:
    """The same reading with a comma or dot among its digits, if anyone saw one: marks are lost, seldom invented."""
    found = gist(reading)
    fuller = (text for text in (*case.rapid, *case.tesseract) if gist(text) != found)
    return next((text for text in fuller if _without_mark(text) == found), reading)


def _without_mark(reading: str) -> str:
    return gist(re.sub(r"(?<=\d)[.,](?=\d)", "", reading, count=1))


def _is_sound(reading: str) -> bool:
    """Whether it could well be what is printed: an amount with its comma, or a symbol with its dot."""
    return bool(re.fullmatch(r"([A-Z]\w?-)?\d+[.,]\d+", reading))


def _witnesses_by_shape(case: _Case, reading: str) -> list[str]:
    """Where Tesseract missed only a small mark, the shape of the ink can vouch for that."""
    if _CROSS.fullmatch(reading) and is_one_small_letter(case.span):
        return [reading]
    if DECIMAL.fullmatch(reading) and (mark := low_mark(case.span)):
        could_be_thousands = AMBIGUOUS_DECIMAL.fullmatch(reading) and mark is not LowMark.COMMA
        bare = re.sub(r"(?<=\d)[.,](?=\d)", "", reading)
        return [text for text in case.tesseract if confirms(text, bare) and not could_be_thousands]
    if parse_symbol(reading):  # readers lose the dot in W-1.1, and never invent one
        return [text for text in case.tesseract if confirms(text, reading.replace(".", ""))]
    return []


def _with_separator(text: str, span: Span, backed: list[str], witnesses: list[str]) -> str | None:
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


def _hidden_layer_differs(span: Span, leading: str) -> bool:
    """Someone else's OCR may be the same engine as ours, so it can call for another look but confirms nothing."""
    return any(reading.reader == "text layer" and gist(reading.text) != leading for reading in span.readings)


def _likeliest(case: _Case) -> str:
    readings = [text for text in case.rapid if text] or [text for text in case.tesseract if text]
    return tidy(_with_more_marks(Counter(readings).most_common(1)[0][0], case)) if readings else ""
