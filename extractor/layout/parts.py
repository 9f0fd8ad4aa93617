"""Splitting a file into decisions, and a decision into its parts."""

import re
from dataclasses import dataclass, field
from itertools import pairwise, takewhile

from rapidfuzz import fuzz

from extractor.layout.document import Matrix
from extractor.layout.span import Span
from extractor.layout.stream import Item, page_of
from extractor.polish.case_numbers import find_case_numbers

# Lengths in lines.
_LETTERHEAD_LINES = 10
_SUBTITLE_LINES = 4
_LINES_TO_LEGAL_BASIS = 14
_LINES_TO_FIRST_CLAUSE = 8
_OPENING_LINES = 40
# Lengths in characters.
_SHORT_LINE = 50
_LONGEST_SUBTITLE = 70
_LONGEST_TITLE = 110
_LONGEST_ANNEX_TITLE = 140
_SHORTEST_SENTENCE = 30
_HEADING_LIKENESS = 82  # per cent, with the word that OCR has damaged

# These are sought in folded text.
_NUMBERED_TITLE = re.compile(r"(?:decyzja|postanowienie) (?:nr|znak|prezesa|z dnia)\b(?!.* w sprawie).{0,100}")
_NOTICE_TITLE = re.compile(r"informacja(?:$|(?: nr \S+)?(?: prezesa \w+(?: regulacji energetyki)?)? o )")
_NOTICE = re.compile(r"informacja.{0,60} o (?:\w+ ){0,2}(?:decyzji|postanowieni|umorzeni|odmowie|zatwierdzeniu)")
_SUBTITLE = re.compile(
    r"prezesa\b|urzedu regulacji|o (?:decyzji|postanowieniu)|(?:z|\w+,) (?:dnia )?[0-9]|\(?(?:nr|znak|sygn)\b"
    r"|[a-z]{3}[-.]\S{9,50}$"
)
_DATELINE = re.compile(r", (?:dnia|dn\.|[0-9])|^prezes\b")
_OPENS_WITH_LAW = re.compile(r"\W{0,3}(?:dzia.aj.c )?na ?podstawie ?art")
_LEGAL_BASIS = re.compile(
    r"(?:na ?podstawie|stosownie do|zgodnie z|w oparciu o|na mocy):? ?(?:- )?art|po ?rozpatrzeniu|postanawiam"
    r"|\bzatwierdzam?\b(?! sie)"
)
_RULING = re.compile(r"\b(?:postanawiam|zatwierdzam|zmieniam|prostuje|odmawiam|umarzam|przed.uzam)\b")
_HISTORY = re.compile(r"(?:decyzj.|pismem|wnioskiem) (?:z dnia|z [0-9]|prezesa|znak)|w dniu [0-9]")
_ADDRESSEES = re.compile(r"otrzymuj\w+[:;]")
_ANNEX_TITLE = re.compile(
    r"(?:.{0,90} - )?(?:(?:zmiana|korekta)(?: nr \S+)?(?: do)? |[ivx]+ )?taryf[ay]\b(?! zosta| podlega| wchodzi)"
    r"|za.{1,2}cznik(?: nr \S+)?(?: do decyzji|$)|niniejsza (?:zmiana )?taryf\w+(?: stanowi|$)"
    r"|niniejsza zmiana$|spis tre"
)
_TARIFF_NAME = re.compile(
    r"(?:zmiana (?:nr \S+ )?)?taryf[ay](?: nr| dla| sprzeda| w zakresie|$)|za.acznik(?: do| nr|$)"
)
_FIRST_CHAPTER = re.compile(
    r"(?:rozdzia. |cz..c |§ ?)?(?:1|i|a)?[.:]? ?(?:- )?"
    r"(?:(?:postanowienia|informacje|przepisy) (?:og|wst|o taryfie)|objasnieni\w+ (?:pojec|uzyw|okresl))"
)
_ANY_NUMBER = re.compile(r"(?:[0-9]{1,2}|[ivx]{1,4})\.[0-9. ]|§ ?[0-9]|rozdzia")
_CITED = re.compile(
    r"§ ?1(?:[,)\]]| (?:ustaw|kodeks|k\.?p|tego|i |oraz|w zw|pkt|-))"
)  # the end of a citation, at the start of a line
_FIRST_NUMBER = re.compile(r"(?:- )?(?:1\.1\b|1\. |i\. |§ ?1\b|rozdzia. (?:1|i)\b|cz..c (?:a|i)\b)")


@dataclass
class Parts:
    has_decision: bool
    letterhead: list[Item] = field(default_factory=list)
    operative: list[Item] = field(default_factory=list)
    reasons: list[Item] = field(default_factory=list)
    annex: list[Item] = field(default_factory=list)


def split_decisions(items: list[Item]) -> list[list[Item]]:
    titles = [index for index in range(len(items)) if _is_title(items, index)]
    starts = [0, *(_letterhead_start(items, title, previous) for previous, title in pairwise(titles))]
    return [items[start:end] for start, end in zip(starts, [*starts[1:], len(items)], strict=True)]


def split_parts(items: list[Item]) -> Parts:
    title = next((index for index in range(len(items)) if _is_title(items, index)), None)
    if title is None:
        title = _unmarked_title(items)
    if title is None:
        return Parts(has_decision=False, annex=items)
    title += _subtitle_height(items[title + 1 : title + 2 + _SUBTITLE_LINES])
    parts = _split_at_headings(items, title)
    if not parts.annex and _holds_tariff(parts.letterhead):  # it is printed before its decision
        start = _letterhead_start(items, title, 0)
        parts.annex, parts.letterhead = items[:start], parts.letterhead[start:]
    if not parts.reasons and (history := _unmarked_reasons(parts.operative)):
        parts.operative, parts.reasons = parts.operative[:history], parts.operative[history:]
    return parts


def _split_at_headings(items: list[Item], title: int) -> Parts:
    parts = Parts(has_decision=True, letterhead=items[: title + 1])
    current = parts.operative
    instruction: list[Item] = []  # how to appeal: the same in every decision, and not parsed
    has_instructed = False
    for index in range(title + 1, len(items)):
        previous, item = items[index - 1], items[index]
        in_instruction = current is instruction
        if current is parts.operative and _is_heading(item, "uzasadnienie"):
            current = parts.reasons
        elif not in_instruction and _is_heading(item, "pouczenie"):
            current = instruction
        elif _ends_instruction(previous, item, has_instructed) if in_instruction else _opens_annex(previous, item):
            parts.annex = items[index:]
            break
        else:
            current.append(item)
            has_instructed |= in_instruction and isinstance(item, Span) and len(item.text) > _SHORTEST_SENTENCE
    if not (parts.annex or instruction) and (start := _plain_annex_title(current)):
        parts.annex = current[start:]
        del current[start:]
    return parts


def _holds_tariff(items: list[Item]) -> bool:
    titles = (item for item in items[:_LETTERHEAD_LINES] if isinstance(item, Span) and item.text.isupper())
    return any(isinstance(item, Matrix) for item in items) and any(_ANNEX_TITLE.match(line.folded) for line in titles)


def _plain_annex_title(items: list[Item]) -> int | None:
    """A title that is neither all capitals nor at the top of a page, where no annex was found otherwise."""
    for index, (previous, line) in enumerate(pairwise(items), 1):
        if not (isinstance(line, Span) and _may_be_title(line) and _TARIFF_NAME.match(line.folded)):
            continue
        is_numbered = any(_ANY_NUMBER.match(below.folded) for below in _lines(items, index, _LINES_TO_FIRST_CLAUSE))
        if is_numbered and not line.text.endswith(":") and (line.text[:6].isupper() or _ends_text(previous)):
            return index
    return None


def _subtitle_height(below: list[Item]) -> int:
    """The date and the case number may stand between the title and the legal basis."""
    for height, item in enumerate(below):
        if not isinstance(item, Span):
            return 0
        if len(item.text) > _LONGEST_SUBTITLE or not _SUBTITLE.match(item.folded):
            return height if item.text[0].isupper() or item.text.startswith("w sprawie") else 0
    return 0


def _unmarked_reasons(operative: list[Item]) -> int | None:
    """Where a stamp hides their heading, the reasons show by how they begin to tell the case's history."""
    has_ruled = False
    for index, (previous, item) in enumerate(pairwise(operative), 1):
        has_ruled = has_ruled or (isinstance(previous, Span) and bool(_RULING.search(previous.folded)))
        tells_history = isinstance(item, Span) and item.text[0].isupper() and _HISTORY.match(item.folded)
        if has_ruled and tells_history and _ends_text(previous):
            return index
    return None


def _is_heading(item: Item, word: str) -> bool:
    """The word alone on its line with a capital, maybe spaced out, numbered or damaged."""
    if not isinstance(item, Span) or len(item.text) > len(word) * 2 + 6:
        return False
    letters = re.sub(r"[^a-z]", "", item.folded)
    return item.text.lstrip("IVX. ")[:1] not in ("", word[0]) and fuzz.ratio(letters, word) >= _HEADING_LIKENESS


def _may_be_title(line: Span) -> bool:
    ends_sentence = line.text.endswith((".", ",")) and not line.folded.endswith(" r.")
    return len(line.text) <= _LONGEST_TITLE and not line.text[0].islower() and not ends_sentence


def _is_title(items: list[Item], index: int) -> bool:
    """That of a decision, or of a notice of one."""
    line = items[index]
    if not isinstance(line, Span) or not _may_be_title(line):
        return False
    if _NOTICE_TITLE.match(line.folded):
        opening = " ".join(below.folded for below in (line, *_lines(items, index, _SUBTITLE_LINES)))
        return bool(_NOTICE.match(opening)) and "prezes" in opening
    if not _names_decision(line):
        return False
    below = _lines(items, index, _LINES_TO_LEGAL_BASIS)
    if any(map(_names_decision, takewhile(lambda other: not _LEGAL_BASIS.search(other.folded), below))):
        return False  # an entry in a bulletin's list of contents
    following = " ".join(other.folded for other in below)
    return bool(_LEGAL_BASIS.search(following)) or fuzz.partial_ratio("na podstawie art", following[:300]) >= 85


def _names_decision(line: Span) -> bool:
    # "Decyzją z dnia …" begins a sentence, and folds to the same.
    is_numbered = _NUMBERED_TITLE.fullmatch(line.folded) and not line.text.lower().startswith("decyzją")
    return _may_be_title(line) and bool(
        is_numbered or _is_heading(line, "decyzja") or _is_heading(line, "postanowienie")
    )


def _lines(items: list[Item], index: int, count: int) -> list[Span]:
    """Those among the items that follow one."""
    return [item for item in items[index + 1 : index + count] if isinstance(item, Span)]


def _unmarked_title(items: list[Item]) -> int | None:
    """Where OCR lost the title, the legal basis still shows where the decision begins."""
    for index, item in enumerate(items[:_OPENING_LINES]):
        if isinstance(item, Span) and _OPENS_WITH_LAW.match(item.folded):
            return index - 1
    return None


def _letterhead_start(items: list[Item], title: int, previous_title: int) -> int:
    start = title
    for index in range(title - 1, max(previous_title, title - _LETTERHEAD_LINES), -1):
        item = items[index]
        if not isinstance(item, Span) or item.page is not page_of(items[title]) or len(item.text) > _LONGEST_TITLE:
            break
        if _DATELINE.search(item.folded) or any(find_case_numbers(item.text)):
            start = index
    return start


def _opens_annex(previous: Item, item: Item) -> bool:
    """Within the ruling or the reasons, which speak of the tariff all the time, only a plain title does."""
    if isinstance(item, Matrix):
        return False
    stands_out = item.text.isupper() or (page_of(previous) is not item.page and item.text[0].isupper())
    is_title = stands_out and len(item.text) < _LONGEST_ANNEX_TITLE and _ANNEX_TITLE.match(item.folded)
    return bool(_FIRST_CHAPTER.match(item.folded) or (is_title and _ends_text(previous)))


def _ends_instruction(previous: Item, item: Item, has_instructed: bool) -> bool:
    if isinstance(item, Matrix) or _FIRST_CHAPTER.match(item.folded) or _ADDRESSEES.match(item.folded):
        return True
    if has_instructed and _FIRST_NUMBER.match(item.folded) and not _CITED.match(item.folded):
        return True
    is_title = (item.text.isupper() and "taryf" in item.folded) or bool(_ANNEX_TITLE.match(item.folded))
    return is_title and item.text[0].isupper() and (page_of(previous) is not item.page or _ends_text(previous))


def _ends_text(item: Item) -> bool:
    return not isinstance(item, Span) or item.text.endswith((".", ".”")) or len(item.text) < _SHORT_LINE
