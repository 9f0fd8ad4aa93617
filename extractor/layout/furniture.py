"""Removing what is on the page and not in the text: stamps, running heads, page numbers and contents lists."""

import re
from collections import Counter
from functools import lru_cache
from itertools import groupby

from rapidfuzz import fuzz, process

from extractor.layout.shapes import has_amount, is_group_label, is_value
from extractor.layout.span import Span
from extractor.layout.stream import Item, page_of
from extractor.polish.case_numbers import find_case_numbers
from extractor.polish.dates import find_dates
from extractor.polish.symbols import SYMBOL
from extractor.polish.units import find_units

_STAMP_WORDS = ("prezes", "urzedu", "regulacji", "energetyki", "upowaznienia", "dyrektor", "departamentu", "rynku")
_STAMP_TAIL = re.compile(r"paliw gazowych|(?:dr |mgr |inz\. )?(?:[a-z]\. |[a-z]+ )[a-z-]+|\[podpis\]")
_OFFICE = re.compile(
    r"departament (?:rynku paliw gazowych|taryf)|(?:starszy |g.owny )?specjalista|naczelnik wydzia.u"
    r"|(?:(?:wice)?prezes|cz.onek) zarz.du"
)
_BULLETIN_HEAD = re.compile(r"^\W{0,3}biulety\w \w?\w?an\w+(?: u|$)")
_PAGE_NUMBER = re.compile(r"[-– ]*(?:str(?:ona|\.)? ?)?[0-9]{1,3}(?: ?(?:z|/) ?[0-9]{1,3})?[-– ]*")
_PAGE_LABEL = re.compile(r"(?:\S{1,12} ){0,3}strona \S{1,3}(?: z [0-9]{1,3})?")
_DOTTED_LEADER = re.compile(r"[^.](?:\.{4,}|(?:\. ){4,}|…{2,}) ?[0-9]{0,3}$")
_EDGE_LINES = 3


def is_bulletin_head(line: Span) -> bool:
    return bool(_BULLETIN_HEAD.match(line.folded)) and not line.text.startswith(("„", '"', ",,"))


def without_furniture(items: list[Item]) -> list[Item]:
    kept = _without_contents(_without_stamps(items))
    pages = [list(group) for _, group in groupby(kept, key=lambda item: page_of(item).number)]
    edges = [[line for line in (*page[:_EDGE_LINES], *page[-_EDGE_LINES:]) if isinstance(line, Span)] for page in pages]
    dropped = _running_heads(edges) | _numbered_feet([page[-1] for page in pages])
    dropped |= {
        line
        for page in pages
        for line in (page[0], *page[-2:])
        if isinstance(line, Span) and _PAGE_NUMBER.fullmatch(line.folded) and not _is_in_text(line, page)
    }
    return [item for item in kept if item not in dropped]


def _is_in_text(number: Span, page: list[Item]) -> bool:
    """A footnote's number, or the end of a sum that wraps."""
    above = [line for line in page[-4:] if isinstance(line, Span)] if number is not page[0] else []
    return _numbers_footnote(number, page[-1]) or any(
        line.text.endswith("+") and line.overlaps(number) for line in above
    )


def _numbers_footnote(line: Span, last: Item) -> bool:
    is_sentence = isinstance(last, Span) and bool(re.fullmatch(r"[A-ZŁŚŻ].* [a-ząćęłńóśźż]{3,}\.", last.text))
    return is_sentence and line.text in ("1", "2", "3") and line.text != str(line.page.number)


def _without_stamps(items: list[Item]) -> list[Item]:
    kept: list[Item] = []
    in_stamp = False
    for item in items:
        if isinstance(item, Span) and (is_bulletin_head(item) or _PAGE_LABEL.fullmatch(item.folded)):
            continue
        in_stamp = isinstance(item, Span) and (_is_stamp(item) or (in_stamp and _ends_stamp(item)))
        if not in_stamp:
            kept.append(item)
    return kept


def _is_stamp(line: Span) -> bool:
    # A stamp may share its line with the end of a date.
    if len(line.text) > 130 or has_amount(line.text) or re.search(r"\b20[0-9]{2} ?r", line.text):
        return False
    if line.text[0].isupper() and _OFFICE.fullmatch(line.folded):
        return True
    words = re.findall(r"[a-z]{3,}", re.sub(r"\b([a-z]) (?=[a-z]\b)", r"\1", line.folded))
    official = sum(map(_is_stamp_word, words))
    # In a sentence, the regulator's name is followed by a comma or a full stop, or leads on.
    return official > 0 and official * 3 >= len(words) * 2 and not re.search(r"[a-z][.,]$", line.text)


@lru_cache(maxsize=20_000)
def _is_stamp_word(word: str) -> bool:
    return bool(process.extractOne(word, _STAMP_WORDS, scorer=fuzz.ratio, score_cutoff=78))


def _ends_stamp(line: Span) -> bool:
    """The department's name, or the signatory's."""
    capitalised = all(word[0].isupper() for word in re.findall(r"[^\W\d]{4,}", line.text))
    is_heading = line.text.isupper() and "paliw" not in line.folded
    return capitalised and not is_heading and bool(_STAMP_TAIL.fullmatch(line.folded)) and "taryf" not in line.folded


def _without_contents(items: list[Item]) -> list[Item]:
    kept: list[Item] = []
    in_contents = False
    for item in items:
        text = item.text if isinstance(item, Span) else item.span.text if in_contents else ""
        # Outside a contents list, dots with no page number lead to an amount on the next line.
        has_leader = bool(_DOTTED_LEADER.search(text[-200:])) and (in_contents or text[-1].isdigit())
        is_entry = (has_leader or (in_contents and re.search(r"[ .][0-9]{1,2}$", text))) and not has_amount(text)
        if not is_entry:
            in_contents = bool(re.fullmatch(r"(?i)spis tre\S+", text))
            kept.append(item)
    return kept


def _running_heads(edges: list[list[Span]]) -> set[Span]:
    """Lines that recur at the edge of pages. The first stays, since it may be the tariff's title."""
    keyed = [{line: re.sub(r"[^a-z]", "", line.folded) for line in page if _may_be_head(line)} for page in edges]
    counts = Counter(key for page in keyed for key in set(page.values()))
    needed = 2 if len(edges) <= 4 else 3
    seen: set[str] = set()
    heads = set()
    for page in keyed:
        heads |= {line for line, key in page.items() if key in seen and counts[key] >= needed}
        seen.update(page.values())
    return heads


def _numbered_feet(last_items: list[Item]) -> set[Span]:
    """The same words before another number on each page, such as the case number and the page's."""
    feet: dict[str, list[Span]] = {}
    for line in last_items:
        if isinstance(line, Span) and (foot := re.fullmatch(r"(.{8,140}) [0-9]{1,3}", line.text)):
            feet.setdefault(foot[1], []).append(line)
    return {line for lines in feet.values() if len({line.text for line in lines}) > 1 for line in lines}


def _may_be_head(line: Span) -> bool:
    text = line.text
    return (
        8 <= len(text) <= 140
        and not text.endswith((":", ",", ";"))
        and not re.match(r"[0-9]{1,2}\.|[a-z]|Grup|Stawk|Cen|Dla |Obszar|Op.at", text)
        and not (has_amount(text) or is_value(text) or find_dates(text) or re.search("[<≤>≥]", text))
        and not (is_group_label(text) or re.match(SYMBOL, text))
        and not any(find_case_numbers(text))
        and not any(unit.is_money for unit in find_units(text))
    )
