"""The company's name and seat."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

from rapidfuzz.distance import Prefix

from extractor.layout.span import Span, Token
from extractor.read.page import Line, Page
from extractor.sections.common.vocabulary import locate

_LEGAL_FORM = re.compile(
    r"\$\.a\.|\b(?:[s5]?p[.,] ?[z2] ?[o0¢c]\.? ?[o0][.,]?(?: sp\. ?[kj]\.)?|(?:p\.)?s\. ?a\.|sp\. ?[kj]\."
    r"|s\.c\.|s\.r\.o\.|a\.s\.|gmbh"
    r"|sp\w{1,2}.k\w (?:akcyjn\w+|jawn\w+|komandytow\w+|[z2] ograniczon\w odpowiedzialno\S+))"
)
_LEAD_IN = re.compile(
    r"(?:przedsi\w+ energetyczn\w+|przedsi\w+stwa|\bwnios(?:ku|ek)|\bprzez|pod (?:firm|nazw)\w|na rzecz"
    r"|\b(?:spolki|firmy)(?! (?:z ogr|akcyj|jawn|komand|cywil)))(?: ?[-:,])? "
)
_LIMITED = re.compile(r"\b[Ss5]?[Pp][.,] ?[zZ2] ?[oO0¢c][.,]? ?[oO0][.,]?")
_SEAT = re.compile(
    r" ?(?:[wW][eE]?|:)(?: miejscowo\S+)? ((?:[A-ZŁŚŻŹĆ][^\s,.;(]+)"
    r"(?:[ -](?:nad |k/)?(?!ZWAN|NIP|KRS|NINIEJ|PRZY|POSTANAW|ZMIENIAM|ZATWIERDZ|POSIADA)[A-ZŁŚŻŹĆ][^\s,.;(]+)?)"
)
_GENITIVE = re.compile(r"\w{3}(?:ów|du|stwa|ego|ej|ych|ni)$")
_CONNECTIVES = {"i", "w", "z", "we", "ze", "im.", "na", "nad", "oraz", "do", "dla"}
_NO_NAME = re.compile(r"R\.|ZŁOŻY\w+|WYSTĄPI\w+|KTÓR\w+|PRZESYŁOWEGO|DYSTRYBUCYJNEGO")  # in a text all in capitals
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
    name = name.replace("$.A.", "S.A.").replace(" 2 ograniczon", " z ograniczon")
    if not re.search(r"[A-ZŁŚŻ]", name) or _LEGAL_FORM.match(span.folded):
        return None
    seat = _SEAT.match(text.text, seat_at[1]) if seat_at else None
    return Company(name, span, text.cut(*seat.span(1)) if seat else Span())


def in_nominative(company: Company, pages: Sequence[Page]) -> Company:
    """A ruling may decline the name, as in "wniosku Zakładów …", and a title page gives it as it is."""
    words = company.name.lower().split()
    if not _GENITIVE.search(words[0]):
        return company
    for page in pages:
        for line in (block for block in page.blocks if isinstance(block, Line) and len(block.words) == len(words)):
            others = line.text.lower().split()
            if not _GENITIVE.search(others[0]) and all(map(_differ_only_in_ending, words, others)):
                return replace(company, name=line.text, span=Span.of(Token(word, page) for word in line.words))
    return company


def _differ_only_in_ending(one: str, other: str) -> bool:
    stem = Prefix.similarity(one, other)
    return one == other or (stem >= 4 and max(len(one), len(other)) - stem <= 3)


def _end_without_form(text: Span) -> int | None:
    called = re.search(r",? \(?zwan\w+ dalej", text.folded)
    return called.start() if called and "energetyczn" in text.folded[: called.start()][-_LONGEST_NAME:] else None


def _start(text: Span, end: int) -> int:
    """Back from the legal form over the capitalised words, but not past what announces the applicant."""
    earliest = max(0, end - _LONGEST_NAME)
    form = _LEGAL_FORM.search(text.folded, max(earliest, end - 70), end)
    stop = form.start() if form else end
    leads = [m for m in _LEAD_IN.finditer(text.folded, earliest, end) if not _begins_name(text.text[m.start() : end])]
    floor = leads[-1].end() if leads else earliest
    words = [(token, at) for token, at in zip(text.tokens, text.starts, strict=True) if floor <= at < stop]
    if leads and _is_one_name([token.word.text for token, _ in words]):
        return floor
    start = stop
    for token, position in reversed(words):
        word, last = token.word, words[-1][0]
        on_earlier_line = token.page is not last.page or word.bottom <= (last.word.top + last.word.bottom) / 2
        if (on_earlier_line and not leads) or re.search("[:,]$|/[0-9]", word.text) or _is_plain(word.text):
            break
        if word.text in ("-", "–", "—") and "taryf" in text.folded[floor:position]:  # a title, then the name
            break
        if re.search(r"[A-ZŁŚŻŹĆÓ]", word.text):
            start = position
    return start


def _is_plain(word: str) -> bool:
    return (word.islower() and word not in _CONNECTIVES) or bool(_NO_NAME.fullmatch(word))


def _is_one_name(words: list[str]) -> bool:
    """OCR may have lost one capital inside it."""
    has_breaks = any(re.search(r"[:,]$|^[0-9]|/[0-9]", word) or _NO_NAME.fullmatch(word) for word in words)
    return 0 < len(words) <= 8 and not words[0][0].islower() and not has_breaks and sum(map(_is_plain, words)) <= 1


def _begins_name(rest: str) -> bool:
    """ "Przedsiębiorstwo Energetyczne …" or "Przedsiębiorstwa Gazyfikacji …" may be how the name itself begins."""
    return bool(re.match(r"Przedsi\w+(?:o |wa (?!Energetycznego)[A-ZŁŚŻ]\w{2,}(?:[ij]|ego|ych|ług|tu) )", rest))
