"""Removing what is on the page and not in the text: stamps, running heads, page numbers and contents lists."""

import re
from collections import Counter
from functools import lru_cache
from itertools import takewhile

from rapidfuzz import fuzz, process

from extractor.layout.shapes import has_amount, is_group_label, is_value
from extractor.layout.span import Span
from extractor.layout.stream import Item, page_of
from extractor.polish.case_numbers import find_case_numbers
from extractor.polish.dates import find_dates
from extractor.polish.symbols import SYMBOL
from extractor.polish.units import find_units

# The regulator's stamp and letter paper, in folded text.
_STAMP_WORDS = (
    *("prezes", "urzedu", "regulacji", "energetyki", "upowaznienia", "dyrektor", "departamentu", "rynku"),
    *("oddzialu", "terenowego"),
)
_STAMP_TAIL = re.compile(
    r"paliw gazowych|rynkow energii elektrycznej i ciepla|z siedziba we? [a-z]+|\[podpis\]"
    r"|(?:dr |mgr |inz\. )?(?:[a-z]\. |[a-z]+ )[a-z-]+"
)
_OFFICE = re.compile(
    r"departament (?:rynku paliw gazowych|taryf)|(?:starszy |g.owny )?specjalista|naczelnik wydzia.u"
    r"|(?:(?:wice)?prezes|cz.onek) zarz.du"
)
_SIGNED_OR_CONTACT = re.compile(r"/ ?(?:-|podpisano [a-z ]+) ?/$|(?:tel\.?|faks|fax\.?|e-mail): .{8,110}$")
_BULLETIN_HEAD = re.compile(r"^(?:\W{0,3}|nr [0-9]{1,4} ?[(/].{5,35} )biulety\w \w?\w?an\w+(?: u|$)")
_RULE = re.compile(r"[-_]{40,}")
_ADDRESSEES = re.compile(r"otrzymuj\w+[:;]$")
_TO_THE_FILES = re.compile(r"(?:[0-9][.)] ?)?(?:a/a|aa|ad acta)\b")  # the last of the addressees
_YEAR = re.compile(r"\b20[0-9]{2} ?r")
_SPACED_LETTER = re.compile(r"\b([a-z]) (?=[a-z]\b)")
_LEADS_ON = re.compile(r"[a-z][.,]$")

_PAGE_NUMBER = re.compile(r"[-– ]*(?:str(?:ona|\.)? ?)?[0-9]{1,3}(?: ?(?:z|/) ?[0-9]{1,3})?[-– ]*")
_PAGE_LABEL = re.compile(r"(?:\S{1,12} ){0,3}strona \S{1,3}(?: z [0-9]{1,3})?")
_NUMBERED_FOOT = re.compile(r"(.{8,140}?) [0-9]{1,3}(?: z [0-9]{1,3})?")
_FOOTNOTE = re.compile(r"[A-ZŁŚŻ].* [a-ząćęłńóśźż]{3,}\.")
_BEGINS_AS_TEXT = re.compile(r"[0-9]{1,2}\.|[a-z]|(?i:grup|stawk|cen|dla |obszar|op.at)")

_CONTENTS_TITLE = re.compile(r"spis (?:tre\S+|rzeczy:?)(?: taryfy.{0,20})?|zawarto.. taryfy:?")
_DOTTED_LEADER = re.compile(r"[^.](?:\.{4,}|(?:\. ){4,}|…{2,}) ?(?:str\. ?)?[0-9]{0,3}$")
_LEADS_TO_EARLY_PAGE = re.compile(r"(?:\.{4}|(?:\. ){4}|…{2}) ?(?:str\. ?)?[1-6]$")
_ENDS_WITH_PAGE = re.compile(r"[ .][0-9]{1,2}$")
_OPENS_ENTRY = re.compile(r"[0-9IVX]{1,4}\.")

_EDGE_LINES = 3
_MOST_CONTENTS_LINES = 40
_SHORTEST_ENTRY = 6  # letters
_ENTRY_LIKENESS = 90  # per cent
_MOST_ADDRESSEE_LINES = 10
_LONGEST_STAMP_LINE = 130
_STAMP_WORD_LIKENESS = 78  # per cent
_HEAD_LENGTHS = range(8, 141)


def is_bulletin_head(line: Span) -> bool:
    return bool(_BULLETIN_HEAD.match(line.folded)) and not line.text.startswith(("„", '"', ",,"))


def without_furniture(items: list[Item]) -> list[Item]:
    pages = [page for page in map(_without_stamps, _sheets(_without_contents(_without_addressees(items)))) if page]
    pages = [_without_page_numbers(page) for page in pages]
    edges = [[line for line in (*page[:_EDGE_LINES], *page[-_EDGE_LINES:]) if isinstance(line, Span)] for page in pages]
    dropped = _running_heads(edges) | _numbered_feet([page[-1] for page in pages if page])
    return [item for page in pages for item in page if item not in dropped]


def _sheets(items: list[Item]) -> list[list[Item]]:
    """The pages as printed. A text that has lost its page breaks still shows them by the bulletin's running head."""
    sheets: list[list[Item]] = []
    for item in items:
        if not sheets or page_of(item) is not page_of(sheets[-1][-1]) or _is_head_in_text(item):
            sheets.append([])
        sheets[-1].append(item)
    return sheets


def _is_head_in_text(item: Item) -> bool:
    return isinstance(item, Span) and is_bulletin_head(item)


def _without_page_numbers(page: list[Item]) -> list[Item]:
    """The bulletin numbers the pages of a tariff that may have numbers of its own."""
    numbers = {
        line
        for line in (page[0], *page[-2:])
        if isinstance(line, Span) and _PAGE_NUMBER.fullmatch(line.folded) and not _is_in_text(line, page)
    }
    return [item for item in page if item not in numbers]


def _is_in_text(number: Span, page: list[Item]) -> bool:
    """A footnote's number, or the end of a sum that wraps."""
    above = [line for line in page[-4:] if isinstance(line, Span)] if number is not page[0] else []
    ends_sum = any(line.text.endswith("+") and line.overlaps(number) for line in above)
    return ends_sum or _numbers_footnote(number, page[-1])


def _numbers_footnote(line: Span, last: Item) -> bool:
    is_sentence = isinstance(last, Span) and bool(_FOOTNOTE.fullmatch(last.text))
    return is_sentence and line.text in ("1", "2", "3") and line.text != str(line.page.number)


def _without_addressees(items: list[Item]) -> list[Item]:
    """Their numbers would pass for the tariff's first clauses."""
    dropped: set[Item] = set()
    for index, item in enumerate(items):
        if isinstance(item, Span) and _ADDRESSEES.match(item.folded):
            below = items[index + 1 : index + _MOST_ADDRESSEE_LINES]
            ends = (n for n, line in enumerate(below, 1) if isinstance(line, Span) and _TO_THE_FILES.match(line.folded))
            dropped.update(line for line in below[: next(ends, 0)] if isinstance(line, Span))
    return [item for item in items if item not in dropped]


def _without_stamps(items: list[Item]) -> list[Item]:
    kept: list[Item] = []
    in_stamp = False
    for item in items:
        if isinstance(item, Span) and _is_printed_on_every_page(item):
            continue
        in_stamp = isinstance(item, Span) and (_is_stamp(item) or (in_stamp and _ends_stamp(item)))
        if not in_stamp:
            kept.append(item)
    return kept


def _is_printed_on_every_page(line: Span) -> bool:
    return is_bulletin_head(line) or bool(_PAGE_LABEL.fullmatch(line.folded) or _RULE.fullmatch(line.folded))


def _is_stamp(line: Span) -> bool:
    # A stamp may share its line with the end of a date.
    if len(line.text) > _LONGEST_STAMP_LINE or has_amount(line.text) or _YEAR.search(line.folded):
        return False
    if _SIGNED_OR_CONTACT.match(line.folded) or (line.text[0].isupper() and _OFFICE.fullmatch(line.folded)):
        return True
    if line.folded.startswith(("decyzja", "informacja", "postanowienie", "o decyzji")):
        return False
    words = re.findall(r"[a-z]{3,}", _SPACED_LETTER.sub(r"\1", line.folded))
    official = sum(map(_is_stamp_word, words))
    # In a sentence, the regulator's name is followed by a comma or a full stop.
    return official > 0 and official * 3 >= len(words) * 2 and not _LEADS_ON.search(line.text)


@lru_cache(maxsize=20_000)
def _is_stamp_word(word: str) -> bool:
    return bool(process.extractOne(word, _STAMP_WORDS, scorer=fuzz.ratio, score_cutoff=_STAMP_WORD_LIKENESS))


def _ends_stamp(line: Span) -> bool:
    """The department's name, the branch's seat, or the signatory's name."""
    capitalised = all(word[0].isupper() or word == "siedzibą" for word in re.findall(r"[^\W\d]{4,}", line.text))
    is_heading = line.text.isupper() and "paliw" not in line.folded
    return capitalised and not is_heading and bool(_STAMP_TAIL.fullmatch(line.folded)) and "taryf" not in line.folded


def _without_contents(items: list[Item]) -> list[Item]:
    kept: list[Item] = []
    in_contents = False
    resume = 0
    for index, item in enumerate(items):
        if index < resume:
            continue
        text = item.text if isinstance(item, Span) else item.span.text if in_contents else ""
        following = " ".join(line.text for line in items[index + 1 : index + 2] if isinstance(line, Span))
        in_contents = in_contents or _opens_untitled_contents(text, following)
        if not (in_contents and (_is_contents_entry(text) or _wraps_to(text, following))):
            in_contents = bool(_CONTENTS_TITLE.fullmatch(text.lower()))
            resume = _first_entry_again(items, index + 1) if in_contents else 0
            in_contents = in_contents and not resume
            kept.append(item)
    return kept


def _first_entry_again(items: list[Item], first: int) -> int:
    """A list of contents may have no page numbers. It ends where the tariff begins with its first entry, or 0."""
    lines = list(takewhile(lambda item: isinstance(item, Span), items[first : first + _MOST_CONTENTS_LINES]))
    titles = [re.sub(r"[^a-z]", "", line.folded) for line in lines if isinstance(line, Span)]
    if not titles or len(titles[0]) < _SHORTEST_ENTRY:
        return 0
    again = (n for n in range(2, len(titles)) if fuzz.ratio(titles[0], titles[n]) >= _ENTRY_LIKENESS)
    return next((first + n for n in again), 0)


def _opens_untitled_contents(text: str, following: str) -> bool:
    """Dots may lead to a price too, but a list of contents begins at one of the first pages."""
    return bool(_LEADS_TO_EARLY_PAGE.search(text[-200:]) and _DOTTED_LEADER.search(following[-200:]))


def _is_contents_entry(text: str) -> bool:
    return bool(_DOTTED_LEADER.search(text[-200:]) or _ENDS_WITH_PAGE.search(text)) and not has_amount(text)


def _wraps_to(text: str, following: str) -> bool:
    """Whether an entry of the contents has its page number on the next line."""
    return not has_amount(text) and not _OPENS_ENTRY.match(following) and bool(_DOTTED_LEADER.search(following[-200:]))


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
        if isinstance(line, Span) and (foot := _NUMBERED_FOOT.fullmatch(line.text)):
            feet.setdefault(foot[1], []).append(line)
    return {line for lines in feet.values() if len({line.text for line in lines}) > 1 for line in lines}


def _may_be_head(line: Span) -> bool:
    text = line.text
    if len(text) not in _HEAD_LENGTHS or text.endswith((":", ",", ";")) or _BEGINS_AS_TEXT.match(text):
        return False
    holds_figure = has_amount(text) or is_value(text) or find_dates(text) or re.search("[<≤>≥]", text)
    names_something = is_group_label(text) or re.match(SYMBOL, text) or any(find_case_numbers(text))
    return not (holds_figure or names_something or any(unit.is_money for unit in find_units(text)))
