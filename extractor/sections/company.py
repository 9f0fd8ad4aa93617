"""The company's name and seat."""

import re
from dataclasses import dataclass

from extractor.layout.span import Span
from extractor.sections.vocabulary import locate

_LEGAL_FORM = re.compile(
    r"\b(?:[s5]?p[.,] ?z ?[o0¢c]\.? ?[o0][.,]?(?: sp\. ?[kj]\.)?|s\. ?a\.|sp\. ?[kj]\.|s\.c\.|s\.r\.o\.|a\.s\.|gmbh"
    r"|sp\w{1,2}.k\w (?:akcyjn\w+|jawn\w+|komandytow\w+|z ograniczon\w odpowiedzialno\S+))"
)
_LEAD_IN = re.compile(
    r"(?:przedsi\w+ energetyczn\w+|przedsi\w+stwa|\bwnios(?:ku|ek)|\bprzez|pod (?:firm|nazw)\w|na rzecz)(?: ?[-:,])? "
)
_LIMITED = re.compile(r"\b[Ss5]?[Pp][.,] ?[zZ] ?[oO0¢c][.,]? ?[oO0][.,]?")
_SEAT = re.compile(
    r" ?(?:[wW][eE]?|:)(?: miejscowo\S+)? ((?:[A-ZŁŚŻŹĆ][^\s,.;(]+)"
    r"(?:[ -](?:nad |k/)?(?!ZWAN|NIP|KRS|NINIEJ|PRZY)[A-ZŁŚŻŹĆ][^\s,.;(]+)?)"
)
_CONNECTIVES = {"i", "w", "z", "we", "ze", "im.", "na", "nad", "oraz", "do", "dla"}
_LONGEST_NAME = 170


@dataclass(frozen=True)
class Company:
    name: str
    span: Span
    seat: Span


def find_company(text: Span) -> Company | None:
    seat_at = locate(text, "decision.seat")
    form = _LEGAL_FORM.search(text.folded)
    end = seat_at[0] if seat_at else form.end() if form else _end_without_form(text)
    if end is None:
        return None
    start = _start(text, end)
    span = text.cut(start, end)
    if (own_form := _LEGAL_FORM.search(span.folded)) and re.match(
        r" ?[,(]| w (?!upad|likwid)| z ", span.folded[own_form.end() :]
    ):
        span = span.cut(0, own_form.end())
    name = _LIMITED.sub("Sp. z o.o.", span.text.strip(" ,-–—:"))
    if not re.search(r"[A-ZŁŚŻ]", name) or _LEGAL_FORM.match(span.folded):
        return None
    seat = _SEAT.match(text.text, seat_at[1]) if seat_at else None
    return Company(name, span, text.cut(*seat.span(1)) if seat else Span())


def _end_without_form(text: Span) -> int | None:
    called = re.search(r",? \(?zwan\w+ dalej", text.folded)
    return called.start() if called and "energetyczn" in text.folded[: called.start()][-_LONGEST_NAME:] else None


def _start(text: Span, end: int) -> int:
    """Back from the legal form over the capitalised words, but not past what announces the applicant."""
    earliest = max(0, end - _LONGEST_NAME)
    form = _LEGAL_FORM.search(text.folded, max(earliest, end - 70), end)
    leads = [
        lead
        for lead in _LEAD_IN.finditer(text.folded, earliest, end)
        if not _begins_name(text.text[lead.start() : end])
    ]
    floor = leads[-1].end() if leads else earliest
    words = [
        (token.word, at)
        for token, at in zip(text.tokens, text.starts, strict=True)
        if floor <= at < (form.start() if form else end)
    ]
    plain = [word for word, _ in words if word.text.islower() and word.text not in _CONNECTIVES]
    is_one_name = words and not any(re.search(r"[:,]$|^[0-9]", word.text) for word, _ in words)
    if leads and is_one_name and len(plain) <= 1 and not words[0][0].text[0].islower() and len(words) <= 8:
        return words[0][1]  # OCR may have lost a capital inside it
    start = form.start() if form else end
    for word, position in reversed(words):
        on_earlier_line = (
            not leads and start < (form.start() if form else end) and word.bottom <= words[-1][0].top + 1e-6
        )
        if on_earlier_line or word.text.endswith((":", ",")) or (word.text.islower() and word.text not in _CONNECTIVES):
            break
        if re.search(r"[A-ZŁŚŻŹĆÓ]", word.text):
            start = position
    return start


def _begins_name(rest: str) -> bool:
    """ "Przedsiębiorstwo Energetyczne …" may be how the name itself begins."""
    return rest[0].isupper() and not rest.isupper() and bool(re.match(r"Przedsi\w+o ", rest))
