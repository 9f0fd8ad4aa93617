"""Each block with the words that introduce it, and each table cell with the words that give it meaning."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise
from weakref import WeakKeyDictionary

from extractor.layout.document import Block, Cell, ClauseNode, Paragraph, Row, Table
from extractor.layout.shapes import is_blank_mark, is_group_label, is_ordinal, is_range, is_unit, is_value
from extractor.layout.span import Span
from extractor.sections.common.vocabulary import says

_SENTENCE_END = re.compile(r"(?<=[.;])(?<![0-9] \.) (?=[A-ZŚŻŹŁ])")
_ABBREVIATION = re.compile(
    r"(?:\b(?:pkt|tj|np|ul|nr|dz|u|ust|art|tzn|sp|lit|ww|tab)|\.[a-z]|z [0o](?:\. ?[0o])?|0\.0)\.$|;$"
)
_WORD_IN_CAPITALS = re.compile(r"[A-ZĄĆĘŁŃÓŚŹŻ]{1,20}\b(?! ?[a-ząćęłńóśźż])")
_NO_FULL_STOP = re.compile(r"(?: |[ 0-9]r|pkt\.? [0-9.]+)\.$")  # a speck, or the point after a year or a cited clause
_CAPTION = re.compile(r"staw|cen|odbiorc|tabel|op.at|okres|powinn|grup")
_SUB_ITEM = re.compile(r"[-–—•]|[a-z][.)]")
_INSTALMENT = re.compile(r"(?i)(?:[-–] |w tym:? )?(?:miesięczna )?rata(?: miesięczna| m-?c\S*)?:?$")
_NOTE_MARK = re.compile(r"[¹²³⁴-⁹]|\*+|[1-4](?=\)? [A-ZŁŚŻ][a-ząę])")
_OPENING_WORDS = 30  # characters
_NEAREST_SENTENCES = 4
_MOST_LEAD_INS = 12
_LONGEST_SENTENCE = 2000
_LONGEST_LEAD_IN = 900
_TOPICS = ("illegal_use", "credit", "quality", "fee", "connection")


def sentences(span: Span) -> list[Span]:
    cuts = [
        match.end()
        for match in _SENTENCE_END.finditer(span.text)
        if not _ABBREVIATION.search(span.folded[max(0, match.start() - 7) : match.start()])
        and not _goes_on_in_capitals(span, match.start())
    ]
    # What runs on beyond any real sentence is cut too, since parsers weigh each part of one against the others.
    ends = [stop for start, end in pairwise([0, *cuts, len(span.text)]) for stop in _stops(span.text, start, end)]
    return [span.cut(start, end) for start, end in pairwise([0, *ends])]


def _goes_on_in_capitals(span: Span, point: int) -> bool:
    """There, no capital shows that a sentence begins, so the point and the word after it must."""
    word = _WORD_IN_CAPITALS.match(span.text, point + 1)
    if word is None:
        return False
    is_joined = says(span.cut(*word.span()), "sentence.joint") and not span.text.startswith(".", word.end())
    return is_joined or bool(_NO_FULL_STOP.search(span.folded, max(0, point - 20), point))


def _stops(text: str, start: int, end: int) -> Iterator[int]:
    while end - start > _LONGEST_SENTENCE:
        start = max(text.rfind(", ", start, start + _LONGEST_SENTENCE) + 2, start + _LONGEST_SENTENCE // 2)
        yield start
    yield end


@dataclass(eq=False)
class Passage:
    block: Block
    intro: list[Span]  # the sentences that lead to it, in its clause and those above, nearest first
    background: list[Span]  # what its clause said before an earlier table
    previous: Span  # the paragraph before it, in whatever clause
    in_illegal_use: bool = False  # its chapter is about that, whatever its own words suggest
    notes: dict[str, Span] = field(default_factory=dict)  # a table's footnotes, by their marks

    @property
    def clause(self) -> ClauseNode:
        return self.block.clause

    @cached_property
    def own_text(self) -> Span:
        return self.block.span if isinstance(self.block, Paragraph) else self.block.heading

    @cached_property
    def texts(self) -> list[Span]:
        """A paragraph, or a table's heading and each of its rows."""
        return [self.own_text, *(() if isinstance(self.block, Paragraph) else (row.span for row in self.block.rows))]

    @cached_property
    def topic(self) -> str:
        return self.topic_of(self.own_text)

    def topic_of(self, text: Span) -> str:
        """What a part of this passage is about, by the nearest words that name a topic."""
        if self.in_illegal_use:
            return "illegal_use"
        return next(
            (found[0] for span in (text, self.own_text, *self.intro, *self.background) if (found := _topics(span))), ""
        )


def _topics(span: Span) -> list[str]:
    return [topic for topic in _TOPICS if says(span, f"topic.{topic}")]


def _is_numbered(clause: ClauseNode) -> bool:
    return any(level.parent and not level.is_list_item for level in (clause, *clause.ancestors()))


def _is_in_illegal_use(clause: ClauseNode, openings: dict[ClauseNode, Span]) -> bool:
    """By a chapter's title or, where that names no topic, by how its first clause begins."""
    for chapter in clause.ancestors():
        opening = openings.get(chapter, Span()).cut(0, _OPENING_WORDS)
        if (_topics(chapter.title) or _topics(opening)) == ["illegal_use"]:
            return True
    return False


def _opens_list(previous: Passage, clause: ClauseNode) -> bool:
    """A sentence that leads to a new list may follow the last item of an earlier one."""
    are_siblings = clause.is_list_item and previous.clause is not clause and previous.clause.parent is clause.parent
    return are_siblings and previous.own_text is not previous.clause.lead and previous.own_text.text.endswith(":")


def passages_of(blocks: list[Block]) -> list[Passage]:
    recent: dict[ClauseNode, list[Span]] = {}  # each clause's last sentences since its last table
    passages: list[Passage] = []
    openings: dict[ClauseNode, Span] = {}  # each chapter's first numbered clause
    for block in blocks:
        clause = block.clause
        if clause.parent and clause.parent.parent and not clause.is_list_item:
            openings.setdefault(clause.parent, clause.title)
        if passages and clause.parent and _opens_list(passages[-1], clause):
            recent[clause.parent] = recent.get(passages[-1].clause, [])
        intro = list(recent.get(clause, []))
        background = []
        for level in (clause, *clause.ancestors()):
            # The title page introduces no numbered clause.
            said = recent.get(level, []) if level.parent or not _is_numbered(clause) else []
            intro += said if level is not clause else []
            if level.lead and not (isinstance(block, Paragraph) and level.lead is block.span):
                is_said = any(span.tokens[0] is level.title.tokens[0] for span in said)
                background += [] if is_said else [level.title]
        # A table that carries on after a page break or a stamp is introduced by what introduced its first part.
        earlier = next((p for p in reversed(passages[-8:]) if not isinstance(p.block, Paragraph)), None)
        is_captioned = any(_CAPTION.search(span.folded) for span in recent.get(clause, []))
        if earlier and earlier.clause is clause and not isinstance(block, Paragraph) and not is_captioned:
            intro = [*recent[clause], *earlier.intro]
        previous = next((p.own_text for p in passages[-1:] if isinstance(p.block, Paragraph)), Span())
        passages.append(
            Passage(block, intro[:_MOST_LEAD_INS], background, previous, _is_in_illegal_use(clause, openings))
        )
        if earlier and isinstance(block, Paragraph) and (mark := _NOTE_MARK.match(block.span.text)):
            earlier.notes.setdefault(mark[0], block.span)
        elif isinstance(block, Paragraph):
            latest = [span.cut(max(0, len(span.text) - _LONGEST_LEAD_IN)) for span in sentences(block.span)]
            worded = [span for span in latest[::-1] if len(span.text) > 3 or is_group_label(span.text)]
            recent[clause] = (worded + recent.get(clause, []))[: _NEAREST_SENTENCES if clause.parent else 2]
        else:
            recent[clause] = []
    return passages


@dataclass(frozen=True)
class Spot:
    """A table cell among its row's labels and its column's headings."""

    cell: Cell
    row: Row
    number: int  # of the row, from 1
    column: int
    labels: list[Span]  # nearest first
    headings: list[Span]
    holds_figures: bool  # its column does, and not labels
    leads: list[Span] = field(default_factory=list)  # the labels of the rows that its row is a sub-row of

    @property
    def near(self) -> list[Span]:
        return [*self.labels, *self.headings]


_SPOTS: WeakKeyDictionary[Table, list[Spot]] = WeakKeyDictionary()  # every parser walks every table


def spots_of(table: Table) -> Iterator[Spot]:
    if table not in _SPOTS:
        _SPOTS[table] = list(_spots(table))
    return iter(_SPOTS[table])


def _spots(table: Table) -> Iterator[Spot]:
    label_columns = [column for column in range(len(table.headings)) if _holds_labels(table, column)]
    for number, (row, leads) in enumerate(zip(table.rows, _leads(table, label_columns), strict=True), 1):
        for column, cell in enumerate(row.cells):
            labels = [span for span in _labels(row, label_columns, column) if span is not cell.span]
            above = [span for lead in leads for span in _labels(lead, label_columns, column) if span not in labels]
            yield Spot(cell, row, number, column, labels, table.headings[column], column not in label_columns, above)


def _labels(row: Row, label_columns: list[int], column: int) -> list[Span]:
    """Those to the left of the column come first, since a table may have a column of units for each group."""
    nearest_first = sorted(label_columns, key=lambda other: (other > column, abs(other - column)))
    spans = dict.fromkeys(row.cells[other].merged().span for other in nearest_first)
    return [span for span in spans if span and not is_blank_mark(span.text)]


def _leads(table: Table, label_columns: list[int]) -> Iterator[list[Row]]:
    """For each row, those that it is a sub-row of: the last main row, and a later one that has no figures."""
    main: Row | None = None
    middle: list[Row] = []
    for row in table.rows:
        if main is None or row.bands is not main.bands or not _is_sub_row(row, main, label_columns):
            main, middle = row, []
            yield []
            continue
        has_figures = any(cell.span for column, cell in enumerate(row.cells) if column not in label_columns)
        middle = middle if has_figures else [row]
        yield [*(middle if has_figures else []), main]


def _is_sub_row(row: Row, main: Row, label_columns: list[int]) -> bool:
    number, own_number = main.cells[0].span, row.cells[0].span
    if is_ordinal(number.text):
        is_below = own_number.text.startswith(f"{number.text.rstrip('.')}.") or _SUB_ITEM.fullmatch(own_number.text)
        return not own_number or own_number is number or bool(is_below and not _SUB_ITEM.fullmatch(number.text))
    own = [row.cells[c].span for c in label_columns if row.cells[c].span and row.cells[c] is not main.cells[c]]
    words = [span.text for span in own if not is_unit(span.text)]
    lead = next((main.cells[column].span.text for column in label_columns if main.cells[column].span), "")
    if words and _INSTALMENT.match(words[0]):
        return True
    if not words or _SUB_ITEM.match(words[0]):
        return not _SUB_ITEM.match(lead)
    return lead[:1].isupper() and words[0][0].islower()


def _holds_labels(table: Table, column: int) -> bool:
    texts = [row.cells[column].span.text for row in table.rows if row.cells[column].span]
    texts = [text for text in texts if not is_blank_mark(text)]
    labels = sum(is_group_label(text) or is_range(text) or not is_value(text) for text in texts)
    return labels * 2 > len(texts)
