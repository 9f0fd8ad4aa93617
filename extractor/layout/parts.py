"""Splitting a file into decisions, and a decision into its parts."""

import re
from dataclasses import dataclass, field
from itertools import pairwise

from rapidfuzz import fuzz

from extractor.layout.document import Matrix
from extractor.layout.span import Span
from extractor.layout.stream import Item, page_of
from extractor.polish.case_numbers import find_case_numbers

_LETTERHEAD_LINES = 10
_SUBTITLE_LINES = 4
_SUBTITLE = re.compile(
    r"prezesa\b|urzedu regulacji|(?:z|\w+,) (?:dnia )?[0-9]|\(?(?:nr|znak|sygn)\b|[a-z]{3}[-.]\S{9,40}$"
)
_LEGAL_BASIS = re.compile(
    r"(?:na ?podstawie|stosownie do|zgodnie z|w oparciu o|na mocy) ?art|po ?rozpatrzeniu|postanawiam"
    r"|\bzatwierdzam?\b(?! sie)"
)
_ANNEX_TITLE = re.compile(
    r"(?:.{0,90} - )?(?:(?:zmiana|korekta)(?: nr \S+)?(?: do)? )?taryf[ay]\b(?! zosta| podlega| wchodzi)"
    r"|za.{1,2}cznik(?: nr \S+)?(?: do decyzji|$)|niniejsza (?:zmiana )?taryf\w+ stanowi|spis tre"
)
_FIRST_CHAPTER = re.compile(
    r"(?:rozdzia. |cz..c |§ ?)?(?:1|i|a)?[.:]? ?(?:- )?(?:postanowienia|informacje|przepisy) (?:og|wst)"
)
_RULING = re.compile(r"\b(?:postanawiam|zatwierdzam|zmieniam|prostuje|odmawiam|umarzam|przed.uzam)\b")
_HISTORY = re.compile(r"(?:Decyzj.|Pismem|Wnioskiem) (?:z dnia|z [0-9]|Prezesa|znak)|W dniu [0-9]")
_TARIFF_NAME = re.compile(
    r"(?:zmiana (?:nr \S+ )?)?taryf[ay](?: nr| dla| sprzeda| w zakresie|$)|za.acznik(?: do| nr|$)"
)
_ANY_NUMBER = re.compile(r"(?:[0-9]{1,2}|[IVX]{1,4})\.[0-9. ]|§ ?[0-9]|Rozdzia")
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
    parts = Parts(has_decision=True, letterhead=items[: title + 1])
    current = parts.operative
    instruction: list[Item] = []  # how to appeal: the same in every decision, and not parsed
    numbered = False
    for index in range(title + 1, len(items)):
        item = items[index]
        if current is parts.operative and _is_heading(item, "uzasadnienie"):
            current = parts.reasons
        elif current is not instruction and _is_heading(item, "pouczenie"):
            current = instruction
        elif _opens_annex(items[index - 1], item, current is instruction, numbered):
            parts.annex = items[index:]
            break
        else:
            current.append(item)
            numbered = numbered or (current is instruction and isinstance(item, Span) and len(item.text) > 30)
    last = parts.reasons or parts.operative
    if not (parts.annex or instruction) and (start := _plain_annex_title(last)):
        parts.annex = last[start:]
        del last[start:]
    has_table = any(isinstance(item, Matrix) for item in parts.letterhead)
    if not parts.annex and has_table and any(map(_is_annex_title, parts.letterhead[:_LETTERHEAD_LINES])):
        start = _letterhead_start(items, title, 0)  # the tariff is printed before its decision
        parts.annex, parts.letterhead = items[:start], parts.letterhead[start:]
    if not parts.reasons and (start := _unmarked_reasons(parts.operative)):
        parts.operative, parts.reasons = parts.operative[:start], parts.operative[start:]
    return parts


def _is_annex_title(item: Item) -> bool:
    return isinstance(item, Span) and item.text.isupper() and bool(_ANNEX_TITLE.match(item.folded))


def _plain_annex_title(items: list[Item]) -> int | None:
    """A title that is neither all capitals nor at the top of a page, where no annex was found otherwise."""
    for index, (previous, line) in enumerate(pairwise(items), 1):
        if not isinstance(line, Span) or not line.text[0].isupper() or line.text.endswith((".", ",", ":")):
            continue
        if len(line.text) >= 100 or not _TARIFF_NAME.match(line.folded):
            continue
        is_numbered = any(
            isinstance(item, Span) and _ANY_NUMBER.match(item.text) for item in items[index + 1 : index + 8]
        )
        if is_numbered and (line.text[:6].isupper() or _ends_text(previous)):
            return index
    return None


def _subtitle_height(below: list[Item]) -> int:
    """The date and the case number may stand between the title and the legal basis."""
    for height, item in enumerate(below):
        if not isinstance(item, Span) or len(item.text) > 70 or not _SUBTITLE.match(item.folded):
            begins = isinstance(item, Span) and (item.text[0].isupper() or item.text.startswith("w sprawie"))
            return height if begins else 0
    return 0


def _unmarked_reasons(operative: list[Item]) -> int | None:
    """Where a stamp hides their heading, the reasons show by how they begin to tell the case's history."""
    has_ruled = False
    for index, (previous, item) in enumerate(pairwise(operative), 1):
        has_ruled = has_ruled or (isinstance(previous, Span) and bool(_RULING.search(previous.folded)))
        if has_ruled and isinstance(item, Span) and _HISTORY.match(item.text) and _ends_text(previous):
            return index
    return None


def _is_heading(item: Item, word: str) -> bool:
    if not isinstance(item, Span) or len(item.text) > len(word) * 2 + 6:
        return False
    return item.text.lstrip("IVX. ")[:1] not in ("", word[0]) and fuzz.ratio(_letters(item), word) >= 82


def _letters(line: Span) -> str:
    return re.sub(r"[^a-z]", "", line.folded)


def _is_title(items: list[Item], index: int) -> bool:
    line = items[index]
    if not isinstance(line, Span) or line.text.endswith((".", ",")) or line.text[0].islower():
        return False
    numbered = re.fullmatch(r"(?:decyzja|postanowienie) (?:nr|znak|prezesa)\b.{0,50}", line.folded)
    if not (numbered or _is_heading(line, "decyzja") or _is_heading(line, "postanowienie")):
        return False
    following = " ".join(item.folded for item in items[index + 1 : index + 14] if isinstance(item, Span))
    return bool(_LEGAL_BASIS.search(following)) or fuzz.partial_ratio("na podstawie art", following[:300]) >= 85


def _unmarked_title(items: list[Item]) -> int | None:
    """Where OCR lost the title, the legal basis still shows where the decision begins."""
    for index, item in enumerate(items[:40]):
        if isinstance(item, Span) and re.match(r"\W{0,3}(?:dzia.aj.c )?na ?podstawie ?art", item.folded):
            return index - 1
    return None


def _letterhead_start(items: list[Item], title: int, previous_title: int) -> int:
    start = title
    for index in range(title - 1, max(previous_title, title - _LETTERHEAD_LINES), -1):
        item = items[index]
        if not isinstance(item, Span) or item.page is not page_of(items[title]) or len(item.text) > 110:
            break
        if re.search(r", (?:dnia|dn\.|[0-9])|^prezes\b", item.folded) or any(find_case_numbers(item.text)):
            start = index
    return start


def _opens_annex(previous: Item, item: Item, in_instruction: bool, instruction_begun: bool) -> bool:
    if isinstance(item, Matrix):
        return in_instruction
    if _FIRST_CHAPTER.match(item.folded):
        return True
    fresh_page = page_of(previous) is not item.page
    if not in_instruction:
        is_title = item.text.isupper() or (fresh_page and item.text[0].isupper())
        return is_title and len(item.text) < 140 and bool(_ANNEX_TITLE.match(item.folded)) and _ends_text(previous)
    if re.match(r"otrzymuj\w+[:;]", item.folded) or (instruction_begun and _FIRST_NUMBER.match(item.folded)):
        return True
    is_title = (item.text.isupper() and "taryf" in item.folded) or bool(_ANNEX_TITLE.match(item.folded))
    return is_title and item.text[0].isupper() and (fresh_page or _ends_text(previous))


def _ends_text(item: Item) -> bool:
    return not isinstance(item, Span) or item.text.endswith((".", ".”")) or len(item.text) < 50
