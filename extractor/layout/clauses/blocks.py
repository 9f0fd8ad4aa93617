"""Lines and matrices to paragraphs and tables, each in its clause."""

import re
from itertools import groupby, takewhile

from extractor.layout.clauses.numbering import Numbering
from extractor.layout.document import Block, ClauseNode, LooseTable, Matrix, Paragraph, Table
from extractor.layout.shapes import has_amount, is_group_label
from extractor.layout.span import Span
from extractor.layout.stream import Item, page_of
from extractor.layout.tables.aligned.cells import matrix_of
from extractor.layout.tables.aligned.finding import Region, find_regions
from extractor.layout.tables.body import continue_matrix, is_headless, tables_of
from extractor.layout.tables.loose import find_loose_tables

_CAPTION = re.compile(
    r"^(?:\S{1,6}[.)] |§)|\b(?:staw|cen|gaz[ue]?\b|odbiorc|grup|okres|obszar|op.at|bonif|powinno|[0-9]{4} ?r)"
)
_CLAUSE_TITLE = re.compile(r"(?:[0-9]{1,2}|[IVX]{1,4})(?:\.[0-9]{1,2})*\. [A-ZŁŚŻ][^\W\d]{4}")
_INTRODUCES_TABLE = re.compile(r"dla |obszar|tabela|(?:\S{1,6}[.)] )?grup[ay] ")
_ABBREVIATED = re.compile(r"(?:^| )(?:\S{1,4}|pozn\.)$")  # a short word before a point may be an abbreviation
_GROUP_TITLE = re.compile(r"Grupa (?:taryfowa )?[A-Z]|GRUPA (?:TARYFOWA )?[A-Z]{1,2}[-0-9]")
_FOOTNOTE_MARKS = "*¹²³⁴⁵⁶⁷⁸⁹"
_LONGEST_STRAY = 70
_LOOK_AHEAD = 12
_BLOCKS_BETWEEN_TABLES = 6
_MOST_STRAY_LINES = 20


def with_unruled_tables(items: list[Item]) -> list[Item]:
    found: list[Item | Region] = []
    for (_, is_line), group in groupby(items, key=lambda item: (page_of(item).number, isinstance(item, Span))):
        run = list(group)
        if not is_line:
            found += run
            continue
        lines = [item for item in run if isinstance(item, Span)]
        parts = find_regions(lines, after_table=any(isinstance(item, Region) for item in found[-1:]))
        if isinstance(parts[0], Region) and any(isinstance(item, Span) for item in found[-1:]):
            # Its headings may have stayed a page behind.
            behind = list(takewhile(lambda item: isinstance(item, Span), reversed(found[-_MOST_STRAY_LINES:])))
            del found[len(found) - len(behind) :]
            parts = find_regions([*(line for line in reversed(behind) if isinstance(line, Span)), *lines])
        found += parts
    return [matrix_of(part) if isinstance(part, Region) else part for part in found]


def blocks_of(items: list[Item], depth_limit: int) -> tuple[list[Block], list[ClauseNode]]:
    parts = _joined(_with_loose_tables(with_unruled_tables(items)))
    numbering = Numbering(depth_limit)
    blocks: list[Block] = []
    previous = Span()
    for index, part in enumerate(parts):
        if isinstance(part, Span):
            upcoming = [line for line in parts[index + 1 : index + _LOOK_AHEAD] if isinstance(line, Span)]
            _add_line(blocks, part, numbering.read(part, previous, upcoming), numbering.clause)
            previous = part
            continue
        previous = Span()
        numbering.end_footnotes()
        for table in [part] if isinstance(part, LooseTable) else tables_of(part):
            table.clause = numbering.clause
            _borrow_headings(table, blocks)
            blocks.append(table)
    _set_leads(blocks)
    _cite_strays_together(numbering.numbered, blocks)
    return [block for block in blocks if not isinstance(block, Paragraph) or block.lines], numbering.numbered


def _with_loose_tables(items: list[Item]) -> list[Item | LooseTable]:
    found: list[Item | LooseTable] = []
    for is_line, group in groupby(items, key=lambda item: isinstance(item, Span)):
        run = list(group)
        found += find_loose_tables([item for item in run if isinstance(item, Span)]) if is_line else run
    return found


def _joined(parts: list[Item | LooseTable]) -> list[Item | LooseTable]:
    """Tables that a page break or a stamp has cut are made whole."""
    joined: list[Item | LooseTable] = []
    last: Matrix | None = None
    strays: list[Span] = []
    for part in parts:
        if isinstance(part, Matrix):
            interrupted = len(strays) <= _MOST_STRAY_LINES and all(map(_is_stray, strays))
            captioned = any(_CAPTION.search(line.folded) for line in strays if line.text[0] not in _FOOTNOTE_MARKS)
            if last and interrupted and (not captioned or is_headless(part)) and continue_matrix(last, part):
                strays = []
                continue
            last, strays = part, []
        elif isinstance(part, Span):
            strays.append(part)
        else:
            last = None
        joined.append(part)
    return joined


def _is_stray(line: Span) -> bool:
    """Part of a stamp, a signature or a footnote, and no introduction to another table."""
    if line.text[0] in _FOOTNOTE_MARKS:
        return True
    introduces = line.text.endswith(":") or _INTRODUCES_TABLE.match(line.folded) or is_group_label(line.text)
    return not (introduces or _CLAUSE_TITLE.match(line.text) or len(line.text) > _LONGEST_STRAY)


def _add_line(blocks: list[Block], line: Span, marker: int | None, clause: ClauseNode) -> None:
    last = blocks[-1] if blocks else None
    if marker is not None:
        text = line.cut(marker)
        begun = [last.lines.pop()] if isinstance(last, Paragraph) and _is_begun_above(text, last) else []
        blocks.append(Paragraph([*begun, text] if text else [], clause))
    elif isinstance(last, Paragraph) and not (last.lines and _starts_paragraph(last.lines[-1], line)):
        last.lines.append(line)
    else:
        blocks.append(Paragraph([line], clause))


def _is_begun_above(text: Span, above: Paragraph) -> bool:
    """In OCR text, a row's number stands beside the second of its lines."""
    if len(above.lines) < 2 or not text.text[:1].islower() or text.text.startswith("za "):
        return False
    line = above.lines[-1].text
    return line[0].isupper() and line[-1].isalpha() and has_amount(text.text) and not has_amount(line)


def _starts_paragraph(previous: Span, line: Span) -> bool:
    ends_sentence = previous.text.endswith((".", ":")) and not _ABBREVIATED.search(previous.folded[-8:])
    if _GROUP_TITLE.match(line.text) and has_amount(previous.text):
        return True
    # A footnote's raised number may have a line of its own.
    is_footnote_number = line.text.rstrip(")") in ("1", "2", "3")
    return line.text[0] in _FOOTNOTE_MARKS or (ends_sentence and (line.text[0].isupper() or is_footnote_number))


def _borrow_headings(table: Table | LooseTable, blocks: list[Block]) -> None:
    """A list of small tables may give the headings only once."""
    if not isinstance(table, Table) or table.heading:
        return
    earlier = next((block for block in reversed(blocks[-_BLOCKS_BETWEEN_TABLES:]) if isinstance(block, Table)), None)
    if earlier and len(earlier.headings) == len(table.headings) and earlier.clause.parent is table.clause.parent:
        same_clause = table.clause.is_list_item or earlier.clause is table.clause
        table.headings = earlier.headings if same_clause else table.headings
        del table.heading


def _set_leads(blocks: list[Block]) -> None:
    for block in blocks:
        if isinstance(block, Paragraph) and block.clause.parent and not block.clause.lead:
            block.clause.lead = block.span


def _cite_strays_together(clauses: list[ClauseNode], blocks: list[Block]) -> None:
    """OCR may list several clause numbers, and only then their texts. Which text is whose cannot be told."""
    with_text = {block.clause for block in blocks if not isinstance(block, Paragraph) or block.lines}
    with_text |= {clause.parent for clause in clauses if clause.parent}
    first = ""
    for clause in clauses:
        if clause not in with_text:
            first = first or clause.number
        elif first:
            clause.range_from, first = first, ""
