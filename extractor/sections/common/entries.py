"""A passage as a list of entries: the rows, list items and sentences that each state one charge."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import groupby, takewhile

from extractor.layout.document import ClauseNode, LooseTable, Paragraph, Row, Table
from extractor.layout.shapes import has_amount, is_ordinal
from extractor.layout.span import Span
from extractor.sections.common.nearby import first_words, last_words
from extractor.sections.common.passages import Passage, sentences
from extractor.sections.common.vocabulary import says

_FIRST_WORD = re.compile(r"[^A-Za-z]{0,7}(\w+)")
_VERBAL_NOUN = re.compile(r"[nc]ie$")
_ENDS_IN_AMOUNT = re.compile(r"[0-9],[0-9]{2}(?: z.)?$")
_DASHED_AMOUNT = re.compile(r"[-–—] [0-9]")
_PART_TITLE = re.compile(r"(?:[A-H]|[IVX]{1,3})\.? [A-ZŁŚŻ][^0-9]+")  # `A Bonifikaty`, above rows A.1 and A.2
_ROW_NUMBER = re.compile(r"([0-9]{1,2})\.? ")
_NUMBERED_ITEM = re.compile(r"[0-9]\)$")
_SUB_ROW = re.compile(r"[a-zA-Z][.)] |[-–—] |[a-z0-9]")
_STOPS = (".", ",", ";", ":")
_LONGEST_UNFINISHED = 600
_TALLEST_CELL = 8  # lines
_LINES_TO_NUMBER = 2  # from a row's first line


@dataclass(frozen=True)
class Entry:
    text: Span
    passage: Passage
    headings: list[Span] = field(default_factory=list)
    cells: list[tuple[Span, list[Span]]] = field(default_factory=list)  # of a table's row, each with its headings
    title: Span = field(default_factory=Span)  # of its part of the table
    parent: Span = field(default_factory=Span)  # the row that this one is a case of
    is_detached: bool = False  # it follows the amount of the list item that holds it, and is no part of that list

    @cached_property
    def topic(self) -> str:
        if self.cells:
            return self.passage.topic or self.passage.topic_of(self.title)
        return self.passage.topic_of(self.text)

    @property
    def introduction(self) -> Span:
        """The sentence that a list item completes."""
        if self.is_detached or not self.passage.clause.is_list_item:
            return Span()
        return self.parent or next(iter(self.passage.intro), Span())


def entries_of(passages: list[Passage]) -> list[Entry]:
    entries: list[Entry] = []
    mended = Span()  # the latest row that its number had cut in two
    for passage in passages:
        block = passage.block
        if isinstance(block, Paragraph):
            title = _list_title(passage, entries[-1]) if entries else Span()
            own = list(_sentences(passage, block, title or _whole_introduction(passage, mended)))
            if entries and own and _is_cut_by_number(entries[-1], own[0]):
                mended = Span.join([entries.pop().text, own[0].text])
                own[0] = replace(own[0], text=mended, parent=Span())
            entries += own
        elif isinstance(block, Table):
            entries += _rows(passage, block)
        else:
            entries += [Entry(row.span, passage, [block.heading]) for row in block.rows]
    return entries


def _sentences(passage: Passage, block: Paragraph, parent: Span) -> Iterator[Entry]:
    is_detached = False
    for segment in _segments(block.lines):
        for text in _with_asides(sentences(segment)):
            if text:
                yield Entry(text, passage, parent=Span() if is_detached else parent, is_detached=is_detached)
        is_detached = is_detached or (passage.clause.is_list_item and has_amount(segment.text))


def _is_cut_by_number(above: Entry, entry: Entry) -> bool:
    """In a table that has lost its rules, a row's number stands halfway down it, and seems to begin a list item."""
    clause, head = entry.passage.clause, above.text
    if above.cells or clause is above.passage.clause or not _NUMBERED_ITEM.search(clause.number):
        return False
    is_item = above.passage.clause.is_list_item and head.tokens[0] is above.passage.clause.lead.tokens[0]
    is_unfinished = not head.text.endswith(_STOPS) and not has_amount(head.text)
    return is_unfinished and not is_item and _opens_label(head) and not opens_with_for(entry.text)


def _whole_introduction(passage: Passage, mended: Span) -> Span:
    is_introduced = bool(mended) and any(span.tokens[-1] is mended.tokens[-1] for span in passage.intro[:1])
    return mended if is_introduced and passage.clause.is_list_item else Span()


def _list_title(passage: Passage, above: Entry) -> Span:
    """In a table that has lost its rules, the title of each list but the first ends the last item of the one before."""
    is_in_lists = passage.clause.is_list_item and above.passage.clause.is_list_item and not above.cells
    if not (is_in_lists and _numbered_clause(above.passage) is _numbered_clause(passage)):
        return Span()
    introduces = any(span.tokens[-1] is above.text.tokens[-1] for span in passage.intro[:1])
    return above.text if ":" in last_words(above.text, 2).text and not introduces else above.parent


def lines_by_clause(passages: list[Passage]) -> Iterator[list[tuple[Passage, Span]]]:
    """The lines outside tables, clause by clause. A table that has lost its rules may be cut into many passages."""
    for _, run in groupby(passages, _numbered_clause):
        yield [(passage, line) for passage in run for line in lines_of(passage)]


def footnote(passages: list[Passage], marked: Passage, mark: str) -> Span:
    """It may stand below the last of several tables of one clause."""
    below = takewhile(lambda passage: passage.clause is marked.clause, passages[passages.index(marked) :])
    return next((passage.own_text for passage in below if passage.own_text.text.startswith(f"{mark} ")), Span())


def _numbered_clause(passage: Passage) -> ClauseNode | None:
    return next((level for level in (passage.clause, *passage.clause.ancestors()) if not level.is_list_item), None)


def lines_of(passage: Passage) -> list[Span]:
    """None for a table whose columns are known."""
    block = passage.block
    if isinstance(block, LooseTable):
        return [*block.heading_lines, *(row.span for row in block.rows)]
    return block.lines if isinstance(block, Paragraph) else []


def _rows(passage: Passage, table: Table) -> Iterator[Entry]:
    title, parent = Span(), Span()
    for row in table.rows:
        cells = _filled_cells(table, row)
        text = Span.join(dict.fromkeys(span for span, _ in cells))
        if row.bands or _PART_TITLE.fullmatch(text.text):
            title = row.bands[0] if row.bands else text
        if not text:
            continue
        is_case = bool(_SUB_ROW.match(text.text)) and text is not title
        yield Entry(text, passage, [*row.bands, table.heading], cells, title, parent if is_case else Span())
        if not is_case:
            parent = text if len({span for span, _ in cells}) == 1 else Span()


def _filled_cells(table: Table, row: Row) -> list[tuple[Span, list[Span]]]:
    """Without the row's number."""
    cells = [(cell.span, headings) for cell, headings in zip(row.cells, table.headings, strict=True)]
    return [(span, headings) for span, headings in cells[is_ordinal(cells[0][0].folded) :] if span]


def _segments(lines: list[Span]) -> list[Span]:
    """Where no table was recognised, its rows have run together as one paragraph."""
    segments: list[list[Span]] = []
    for index, line in enumerate(lines):
        if not segments or _begins_row(line, segments[-1], lines[index : index + _LINES_TO_NUMBER]):
            segments.append([])
        segments[-1].append(line)
    return [Span.join(segment) for segment in segments]


def _begins_row(line: Span, row_so_far: list[Span], ahead: list[Span]) -> bool:
    """Each begins with "Za …" or with the name of an act, or follows the amount that ends the row above."""
    first, above = _FIRST_WORD.match(line.text), row_so_far[-1]
    if first is None or says(last_words(above, 1), "charge.conjunction") or _awaits_label(row_so_far):
        return False
    if _DASHED_AMOUNT.match(line.text):
        return bool(_ENDS_IN_AMOUNT.search(above.text))
    word = line.cut(*first.span(1))
    # In capitals every word looks like a first one, so a row must have had its amount or its number.
    may_be_first = not line.text.isupper() or _is_complete(row_so_far, ahead)
    if not (may_be_first and word.text[0].isupper() and len(word.text) > 1):
        return says(first_words(line.cut(first.start(1)), 2), "charge.for_failure")
    return bool(_ENDS_IN_AMOUNT.search(above.text)) or _opens_label(line)


def _opens_label(line: Span) -> bool:
    first = _FIRST_WORD.match(line.text)
    word = line.cut(*first.span(1)) if first else Span()
    return bool(_VERBAL_NOUN.search(word.folded)) or says(word, "charge.opener")


def _is_complete(row: list[Span], ahead: list[Span]) -> bool:
    is_next_ahead = any(number - 1 in _row_numbers(row) for number in _row_numbers(ahead))
    return is_next_ahead or any(has_amount(line.text) for line in row)


def _row_numbers(lines: list[Span]) -> list[int]:
    return [int(number[1]) for line in lines if (number := _ROW_NUMBER.match(line.text))]


def _awaits_label(lines: list[Span]) -> bool:
    """A price that takes more lines than its label begins above it."""
    if len(lines) > _TALLEST_CELL or lines[-1].text.endswith(_STOPS) or any(map(_opens_label, lines)):
        return False
    opening = first_words(lines[0], 4)
    is_bare_amount = bool(_DASHED_AMOUNT.match(opening.text)) and has_amount(opening.text)
    if is_bare_amount:
        return len(lines) > 1 and not says(opening, "charge.for")
    return says(first_words(opening, 2), "charge.sum") and not any(has_amount(line.text) for line in lines)


def opens_with_for(text: Span) -> bool:
    """Whether it begins "za …", as what a charge is for does."""
    first = _FIRST_WORD.match(text.text)
    return first is not None and says(text.cut(*first.span(1)), "charge.for")


def _with_asides(parts: list[Span]) -> list[Span]:
    """A second sentence that only adds a condition stays with the "Za …" whose amount follows it."""
    joined: list[Span] = []
    for part in parts:
        if joined and _awaits_amount(joined[-1]) and not opens_with_for(part):
            joined[-1] = Span.join([joined[-1], part])
        else:
            joined.append(part)
    return joined


def _awaits_amount(text: Span) -> bool:
    return len(text.text) < _LONGEST_UNFINISHED and opens_with_for(text) and not has_amount(text.text)
