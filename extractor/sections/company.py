"""The company's name and seat."""

import re
from dataclasses import dataclass

from extractor.layout.span import Span
from extractor.sections.vocabulary import locate

_LEGAL_FORM = re.compile(
    r"\b(?:sp\. ?z ?[o0¢c]\.? ?[o0][.,]?(?: sp\. ?[kj]\.)?|s\. ?a\.|sp\. ?[kj]\.|s\.c\."
    r"|sp\w{1,2}.k\w (?:akcyjn\w+|jawn\w+|komandytow\w+|z ograniczon\w odpowiedzialno\S+))"
)
_LEAD_IN = re.compile(
    r"(?:przedsi\w+ energetyczn\w+|\bwnios(?:ku|ek)(?: z dnia .{5,25}? r\.)?|\bprzez|pod (?:firm|nazw)\w|na rzecz|\bdla(?= [^a-z]))"
    r"(?: przedsi\w+(?= [-:]))?(?: ?[-:,])? "
)
_LIMITED = re.compile(r"\b[Ss][Pp][.,] ?[zZ] ?[oO0¢c][.,]? ?[oO0][.,]?")
_SEAT = re.compile(
    r" ?(?:[wW][eE]?|:)(?: miejscowo\S+)? ((?:[A-ZŁŚŻŹĆ][^\s,.;(]+)(?:[ -](?:nad |k/)?(?!ZWAN|NIP|KRS|NINIEJ|PRZY)[A-ZŁŚŻŹĆ][^\s,.;(]+)?)"
)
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
    if (own_form := _LEGAL_FORM.search(span.folded)) and re.match(r" ?[,(]| w | z ", span.folded[own_form.end() :]):
        span = span.cut(0, own_form.end())
    name = _LIMITED.sub("Sp. z o.o.", span.text.strip(" ,-–—:"))
    if not re.search(r"[A-ZŁŚŻ]", name):
        return None
    seat = _SEAT.match(text.text, seat_at[1]) if seat_at else None
    return Company(name, span, text.cut(*seat.span(1)) if seat else Span())


def _end_without_form(text: Span) -> int | None:
    called = re.search(r",? \(?zwan\w+ dalej", text.folded)
    return called.start() if called and "energetyczn" in text.folded[: called.start()][-_LONGEST_NAME:] else None


def _start(text: Span, end: int) -> int:
    """After the words that announce the applicant, or else at the start of the line."""
    earliest = max(0, end - _LONGEST_NAME)
    leads = list(_LEAD_IN.finditer(text.folded, earliest, end))
    # "Przedsiębiorstwo Energetyczne …" may also be how the name itself begins.
    plain = [lead for lead in leads if not text.text[lead.start()].isupper() or text.text[lead.start() : end].isupper()]
    if plain and not re.search(r"[a-z]{4} [a-z]{4,} [a-z]{4}", text.text[plain[-1].end() : end]):
        return plain[-1].end()
    tokens = list(zip(text.tokens, text.starts, strict=True))
    before = [(token, start) for token, start in tokens if earliest <= start < end]
    start = end
    for token, position in reversed(before):
        word = token.word
        is_plain_word = (
            word.text.islower()
            and len(word.text) > 3
            and not _LEGAL_FORM.search(text.folded[max(0, position - 25) : end])
        )
        if start < end - 12 and (
            word.bottom <= before[-1][0].word.top
            or (word.text.islower() and len(word.text) > 4 and start < end - 45)
            or is_plain_word
            or word.text in "–-"
        ):
            break
        start = position
    return start
