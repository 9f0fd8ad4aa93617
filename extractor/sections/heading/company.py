"""The company's name and seat."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from rapidfuzz.distance import Prefix

from extractor.layout.document import Document, text_of
from extractor.layout.span import Span, Token
from extractor.polish.names import LEGAL_FORM, in_nominative, tidied
from extractor.read.page import Page, TextLine
from extractor.sections.common.vocabulary import locate, says
from extractor.sections.heading.facts import Facts
from extractor.sections.heading.title import title_lines, title_page

# What announces the applicant, in folded text.
_LEAD_IN = re.compile(
    r"(?:przedsi\w+ (?:energetyczn|cieplownicz)\w+|przedsi\w+(?:stwa|iorcy)|(?<=przez )przedsi\w+stwo"
    r"|\bwnios(?:ku|ek)|\bprzez"
    r"|pod (?:firm|nazw)\w|na rzecz|\b(?:spolki|firmy)(?! (?:z o|akcyj|jawn|komand|cywil)))(?: ?[-:,])? "
)
# `Przedsiębiorstwa Usług Komunalnych` is a name, and `Przedsiębiorstwa PAD RES` has one after it.
_NAME_WITH_PRZEDSIEBIORSTWO = re.compile(
    r"Przedsi\w+o |Przedsi\w+wa [A-ZŁŚŻ][a-ząćęłńóśźż]\w*(?:o ?[-–] ?\w+)*(?:[ij]|ego|ych|ów|ług|ła|[tl]u|twa|eń) "
    r"|PRZEDSI\w+ (?!ENERGETYCZNEGO)\w+(?:[KGJI]I|EGO|ÓW|USŁUG) "
)
_AFTER_NAME = re.compile(r" ?[,(]| w (?!upad|likwid|restruk)| z | oddzia")  # what follows the legal form, if no part
_NO_TOWN = "ZWAN|NIP|KRS|REGON|NINIEJ|PRZY|POSTANAW|ZMIENIAM|ZATWIERDZ|POSIADA|ZAWART|ODDZIA|Oddzia|TARYF|Taryf"
_SEAT = re.compile(
    r" ?(?:[wW][eE]?|:)(?: miejscowo\S+)? ((?:[A-ZŁŚŻŹĆ][^\s,.;(]+)"
    rf"(?:[ -](?:nad |k/)?(?!{_NO_TOWN})[A-ZŁŚŻŹĆ][^\s,.;(]+(?i:[aąeęgijouymhw])\b)?)"
)
_CALLED = re.compile(r",? [(\[]?(?:zwan\w+ (?:dalej|w dalszej)|\(dalej\b)")
_PARTY = re.compile(r"strona:|w sprawie |dotyczy")
_GENITIVE = re.compile(r"\w{3}(?:ów|du|stwa|ego|ej|ych|ich|ni)$")
_CAPITAL = re.compile(r"[A-ZŁŚŻŹĆÓ]")
_ENDS_PHRASE = re.compile(r"[:,]$|/[0-9]")
_CONNECTIVES = {"i", "w", "z", "we", "ze", "im.", "na", "nad", "oraz", "do", "dla"}
# Words with a capital that are no part of a name, most of them in a text all in capitals.
_NO_NAME = re.compile(r"R\.|ZŁOŻY\w+|WYSTĄPI\w+|KTÓR\w+|PRZESYŁOWEGO|DYSTRYBUCYJNEGO|(?i:taryf[aąęy])")
_LONGEST_NAME = 170
_LONGEST_FORM = 70  # with what may stand between it and the seat
_MOST_WORDS = 10
_OPENING_BLOCKS = 60


@dataclass(frozen=True)
class _Party:
    name: str
    span: Span
    seat: Span


def parse_company(facts: Facts, document: Document) -> None:
    """The ruling has the full name, and the tariff's title maybe a short one."""
    operative = text_of(document.operative)
    party, doubt = _find_party(operative), ""
    if party is None:
        party = next(filter(None, map(_find_party, _other_places(document))), None)
        doubt = "the name in the ruling could not be read" if _seat_in(operative) else ""
    if party is None:
        party, doubt = _first_named(document)
    if party is None:
        return
    party = _as_on_title_page(replace(party, name=in_nominative(party.name)), document.pages)
    facts.add("company", party.span, party.name, doubt)
    if party.seat:
        facts.add("seat", party.seat, party.seat.text)


def _other_places(document: Document) -> Iterator[Span]:
    """Where a tariff names its own company, the surest first."""
    yield Span.join(title_lines(document))
    opening = text_of(document.annex[:_OPENING_BLOCKS])
    if author := locate(opening, "decision.drawn_up_by"):
        yield opening.cut(author[0], author[1] + _LONGEST_NAME)
    if seller := locate(opening, "decision.called_seller"):
        before = opening.cut(max(0, seller[0] - _LONGEST_NAME), seller[0])
        forms = list(LEGAL_FORM.finditer(before.folded))
        yield before.cut(forms[-2].end()) if len(forms) > 1 else before
    yield from (line for line in document.letterhead if _PARTY.match(line.folded))


def _first_named(document: Document) -> tuple[_Party | None, str]:
    """The first company in the tariff's opening, with a doubt where it is not the only one."""
    opening = text_of(document.annex[:_OPENING_BLOCKS])
    party = _find_party(title_page(document)) or _find_party(opening)
    last_words = {
        opening.folded[: form.start()].rstrip().rpartition(" ")[2] for form in LEGAL_FORM.finditer(opening.folded)
    }
    is_unsure = party is not None and not party.seat and len(last_words) > 1
    return party, "the tariff names several companies, and none as its author" if is_unsure else ""


def _find_party(text: Span) -> _Party | None:
    seat_at = _seat_in(text)
    end = seat_at[0] if seat_at else _end_without_seat(text)
    if end is None:
        return None
    span = text.cut(_start(text, end), end)
    form = LEGAL_FORM.search(span.folded)
    if form and _AFTER_NAME.match(span.folded, form.end()):
        span = span.cut(0, form.end())
    name = tidied(span.text.strip(" ,-–—:"))
    if not _CAPITAL.search(name) or (form and form.start() == 0):
        return None
    seat = _SEAT.match(text.text, seat_at[1]) if seat_at else None
    return _Party(name, span, text.cut(*seat.span(1)) if seat else Span())


def _seat_in(text: Span) -> tuple[int, int] | None:
    """Where the first "z siedzibą" stands, unless it is that of the regulator's branch."""
    place = locate(text, "decision.seat")
    is_regulators = place and says(text.cut(max(0, place[0] - _LONGEST_FORM // 2), place[0]), "decision.regulator")
    return None if is_regulators else place


def _end_without_seat(text: Span) -> int | None:
    """A name ends with its legal form, or, having none, where the ruling gives it a short one."""
    if form := LEGAL_FORM.search(text.folded):
        return form.end()
    for called in _CALLED.finditer(text.folded):
        if says(text.cut(called.start(), called.end() + _LONGEST_FORM // 2), "decision.called_company"):
            return called.start()
    return None


def _start(text: Span, end: int) -> int:
    """Back from the legal form over the capitalised words, but not past what announces the applicant."""
    earliest = max(0, end - _LONGEST_NAME)
    leads = [lead for lead in _LEAD_IN.finditer(text.folded, earliest, end) if not _is_in_name(text, lead)]
    floor = leads[-1].end() if leads else earliest
    form = LEGAL_FORM.search(text.folded, floor if leads else max(earliest, end - _LONGEST_FORM), end)
    stop = form.start() if form else end
    words = [(token, at) for token, at in zip(text.tokens, text.starts, strict=True) if floor <= at < stop]
    if leads and _is_one_name(text.text[floor:stop].rstrip(" ,").split()):
        return floor
    start = stop
    for token, position in reversed(words):
        word = token.word.text
        follows_title = word in ("-", "–", "—") and "taryf" in text.folded[floor:position]
        if follows_title or _ENDS_PHRASE.search(word) or _is_plain(word):
            break
        if not leads and _is_above(token, words[-1][0]) and not _continues_name(text, floor, position):
            break
        if _CAPITAL.search(word):
            start = position
    return start


def _is_in_name(text: Span, lead: re.Match[str]) -> bool:
    """Whether "Przedsiębiorstwo" belongs to the name: by what follows it, or by an adjective before it."""
    if not lead[0].startswith("przedsi") or lead[0].endswith((": ", ", ")):
        return False
    before = text.text[max(0, lead.start() - _LONGEST_FORM) : lead.start()].split()[-1:]
    after_adjective = any(word[0].isupper() and word.lower().endswith(("ego", "kie", "ne", "we")) for word in before)
    is_capitalised = text.text[lead.start()].isupper()
    return (is_capitalised and after_adjective) or bool(_NAME_WITH_PRZEDSIEBIORSTWO.match(text.text, lead.start()))


def _is_above(token: Token, last: Token) -> bool:
    return token.page is not last.page or token.word.bottom <= (last.word.top + last.word.bottom) / 2


def _continues_name(text: Span, floor: int, position: int) -> bool:
    """On a title page a name may take two lines, of which the first has the noun that such names begin with."""
    above = text.cut(floor, text.text.find(" ", position))
    noun = locate(above, "decision.company_noun")
    is_near = noun is not None and len(above.text[noun[0] :].split()) <= _MOST_WORDS // 2
    return is_near and not says(above.cut((noun or (0,))[0]), "decision.tariff")


def _is_plain(word: str) -> bool:
    return (word.islower() and word not in _CONNECTIVES) or bool(_NO_NAME.fullmatch(word))


def _is_one_name(words: list[str]) -> bool:
    """OCR may have lost one capital inside it, and a short brand may have only one."""
    if "i" in words:  # `Wodociągów, Kanalizacji i Ciepłownictwa`
        words = [word.rstrip(",") if index < words.index("i") else word for index, word in enumerate(words)]
    if not 0 < len(words) <= _MOST_WORDS or any(_ENDS_PHRASE.search(w) or _NO_NAME.fullmatch(w) for w in words):
        return False
    is_brand = len(words) <= 3 and words[0] not in _CONNECTIVES and not _GENITIVE.search(words[0])
    plain = sum(map(_is_plain, words))
    return (is_brand and plain < len(words)) or (not words[0][0].islower() and plain <= 1)


def _as_on_title_page(party: _Party, pages: Sequence[Page]) -> _Party:
    """A name that grammar alone does not put in the nominative may stand so on a line of its own."""
    words = party.name.lower().split()
    if not _GENITIVE.search(words[0]):
        return party
    for page in pages:
        for line in (block for block in page.blocks if isinstance(block, TextLine) and len(block.words) == len(words)):
            others = line.text.lower().split()
            if not _GENITIVE.search(others[0]) and all(map(_differ_only_in_ending, words, others)):
                return replace(party, name=line.text, span=Span.of(Token(word, page) for word in line.words))
    return party


def _differ_only_in_ending(one: str, other: str) -> bool:
    stem = Prefix.similarity(one, other)
    return one == other or (stem >= 4 and max(len(one), len(other)) - stem <= 3)
