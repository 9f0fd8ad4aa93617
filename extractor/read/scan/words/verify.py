"""Reads the decisive words again, at other crops and scales for as long as the readers differ."""

import re
from collections.abc import Sequence

from extractor.model import Reading
from extractor.read.page import Trust
from extractor.read.scan.engines import Readers
from extractor.read.scan.reader import Deadline, Reader
from extractor.read.scan.words.agreement import (
    best_spelling,
    share_out,
)
from extractor.read.scan.words.spans import Look, WordSpan, view
from extractor.read.scan.words.verdict import Case, likeliest, settle

_SECOND_LOOK = Look("", 1.35, 0.45, 0.95)
_SECOND_LOOK_ALONE = Look("wide crop", 1.5, 0.6, 1.3)
# At its own width, the III of a case number can lose a stroke to both readers.
_STRETCHED_LOOK = Look("stretched", 1.35, 0.45, 1.5)
_CASE_NUMBER = re.compile(r"/(?:19|20)\d\d/\d")
_FURTHER_LOOKS = (
    (Look("loose crop", 1.6, 0.6, 1.3, 0.02, side=3),),
    (Look("tight crop", 1.2, 0.4, 1.0),),
    (Look("softened", 1.4, 0.5, 1.3, 0.045, side=6), Look("small", 1.8, 0.75, 1.05)),
)
_UNSURE, _SURE = 0.55, 0.85


def verify(runs: Sequence[Sequence[WordSpan]], readers: Readers, deadline: Deadline) -> None:
    """Each run is of neighbouring words, which are read together because a reader needs the context."""
    alone = readers.first is readers.second
    phrases = [[Case(span, [] if alone else [span.text], [span.text] if alone else []) for span in run] for run in runs]
    numbered = [phrase for phrase in phrases if _has_case_number(phrase)]
    others = [phrase for phrase in phrases if not _has_case_number(phrase)]
    _read(numbered, readers.second, [_STRETCHED_LOOK], deadline)
    _read(others, readers.second, [_SECOND_LOOK_ALONE if alone else _SECOND_LOOK], deadline)
    for looks in ((), *_FURTHER_LOOKS):
        for reader in dict.fromkeys(readers):
            _read(phrases, reader, looks, deadline)
        for case in (case for phrase in phrases for case in phrase if not case.settled):
            settle(case)
        phrases = [_unsettled_part(phrase) for phrase in phrases if not all(case.settled for case in phrase)]
    for case in (case for phrase in phrases for case in phrase if not case.settled):
        case.span.text, case.span.trust = likeliest(case), Trust.DISPUTED


def improve_wording(spans: Sequence[WordSpan], readers: Readers, deadline: Deadline) -> None:
    """Where Tesseract is unsure of a plain word and RapidOCR is sure, take RapidOCR's. It stays a single reading."""
    unsure = [span for span in spans if span.trust is Trust.SINGLE and span.confidence < _UNSURE and len(span.text) > 2]
    if readers.first is readers.second:
        return
    pictures = [view(span.strip, span.left, span.right, _SECOND_LOOK, readers.second) for span in unsure]
    for span, guesses in zip(unsure, readers.second.read(pictures, deadline), strict=True):
        text = " ".join(guess.text for guess in guesses)
        span.readings.append(Reading(reader=readers.second.name, text=text))
        if guesses and min(guess.confidence for guess in guesses) > _SURE:
            span.text = best_spelling(text, span.text)


def _has_case_number(phrase: Sequence[Case]) -> bool:
    return any(_CASE_NUMBER.search(case.span.text) for case in phrase)


def _unsettled_part(phrase: list[Case]) -> list[Case]:
    unsettled = [index for index, case in enumerate(phrase) if not case.settled]
    return phrase[max(unsettled[0] - 1, 0) : unsettled[-1] + 2]


def _read(phrases: list[list[Case]], reader: Reader, looks: Sequence[Look], deadline: Deadline) -> None:
    jobs = [(phrase, look) for phrase in phrases for look in looks]
    pictures = [
        view(phrase[0].span.strip, phrase[0].span.left, phrase[-1].span.right, look, reader) for phrase, look in jobs
    ]
    for (phrase, look), guesses in zip(jobs, reader.read(pictures, deadline), strict=True):
        shares = share_out(" ".join(guess.text for guess in guesses), [case.span.text for case in phrase])
        for case, text in zip(phrase, shares, strict=True):
            if not case.settled:
                (case.rapid if reader.name == "rapidocr" else case.tesseract).append(text)
                name = f"{reader.name}, {look.name}" if look.name else reader.name
                case.span.readings.append(Reading(reader=name, text=text))
