"""Reads the decisive words again, and settles how far each can be trusted."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field

from extractor.model import Reading
from extractor.read.page import Trust
from extractor.read.scan.agreement import best_spelling, confirms, gist, share_out, tidy
from extractor.read.scan.engines import Readers
from extractor.read.scan.reader import Deadline, Reader
from extractor.read.scan.spans import Look, Span, view

_SECOND_LOOK = Look("", 1.35, 0.45, 0.3, 1.0)
_SECOND_LOOK_ALONE = Look("wide crop", 1.3, 0.4, 0.3, 1.2)
_FURTHER_LOOKS = (
    (Look("loose crop", 1.6, 0.7, 0.6, 1.3), Look("tight crop", 1.25, 0.35, 0.5, 1.0, 0.035)),
    (Look("stretched", 1.4, 0.5, 0.8, 1.5, 0.03), Look("small", 1.8, 0.8, 1.0, 1.1, 0.02)),
)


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
        case.span.text = _likeliest(case)
        case.span.trust = Trust.DISPUTED


def _unsettled_part(phrase: list[_Case]) -> list[_Case]:
    unsettled = [index for index, case in enumerate(phrase) if not case.settled]
    return phrase[max(unsettled[0] - 1, 0) : unsettled[-1] + 2]


def _read(phrases: list[list[_Case]], reader: Reader, looks: Sequence[Look], deadline: Deadline) -> None:
    jobs = [(phrase, look) for phrase in phrases for look in looks]
    pictures = [
        view(phrase[0].span.strip, phrase[0].span.left, phrase[-1].span.right, look, reader.height)
        for phrase, look in jobs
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
    witnesses = [text for text in case.tesseract if confirms(text, backed[0])] if case.tesseract else backed[1:]
    others = [text for text in case.tesseract if text not in witnesses]
    if not witnesses or any(confirms(text, rival) for text in others for rival in rivals):
        return
    if len(case.rapid) == 1 and _hidden_layer_differs(case.span, leading):
        return
    spelling = max(backed, key=lambda text: len(re.findall(r"\d,\d", text)))
    case.span.text = best_spelling(spelling, witnesses[0])
    case.span.trust = Trust.AGREED
    case.settled = True


def _hidden_layer_differs(span: Span, leading: str) -> bool:
    """Someone else's OCR may be the same engine as ours, so it can call for another look but confirms nothing."""
    return any(reading.reader == "text layer" and gist(reading.text) != leading for reading in span.readings)


def _likeliest(case: _Case) -> str:
    readings = [text for text in case.rapid if text] or [text for text in case.tesseract if text]
    return tidy(Counter(readings).most_common(1)[0][0]) if readings else ""
