"""Reporting where a figure may be missing with no number to show for it: under a stamp, or in an empty cell."""

from collections import Counter
from collections.abc import Iterator

from extractor.law.groups import is_prepaid_symbol
from extractor.layout.document import Block, Cell, Paragraph, Row, Table
from extractor.layout.span import Span
from extractor.model import Evidence, Finding, Section, Severity
from extractor.sections.common.ledger import Ledger, evidence_of, stamped_words
from extractor.sections.common.passages import Passage, passages_of, sentences
from extractor.sections.common.vocabulary import says
from extractor.sections.sweep.places import texts_of

_LONGEST_QUOTE = 150
_MOST_WORDS_IN_FIGURE = 3  # a longer cell is a label
_FEWEST_WORDS_IN_LINE = 5


def hidden_findings(ledger: Ledger, blocks: list[Block]) -> Iterator[Finding]:
    """One for each page on which a stamp lies over a cell, a row or a sentence that could hold a figure."""
    pages: dict[int, list[tuple[Span, Evidence]]] = {}
    is_stamped = any(stamped_words(texts_of(block)) for block in blocks)
    for passage in passages_of(blocks) if is_stamped else ():
        for text in _hiding(ledger, passage):
            evidence = evidence_of(stamped_words([text]), passage.clause)
            pages.setdefault(evidence.page, []).append((text, evidence))
    for hidden in pages.values():
        yield Finding(
            check="unreadable_figure",
            severity=Severity.REVIEW,
            message=f"A stamp or a signature may hide a figure in “{hidden[0][0].text[:_LONGEST_QUOTE]}”.",
            evidence=tuple(evidence for _, evidence in hidden),
        )


def _hiding(ledger: Ledger, passage: Passage) -> Iterator[Span]:
    block = passage.block
    if isinstance(block, Paragraph):
        for sentence in sentences(block.span):
            hidden = stamped_words([sentence])
            # Where a whole line is covered, the words that would show it to be about money may be gone too.
            covers_line = len(hidden.tokens) >= _FEWEST_WORDS_IN_LINE and bool(passage.topic)
            if hidden and not ledger.is_claimed(sentence) and (covers_line or says(sentence, "sweep.about_money")):
                yield sentence
        return
    for row in block.rows:
        cells = [cell.span for cell in row.cells[1:]] if isinstance(row, Row) else []
        open_cells = [cell for cell in cells if _may_have_held_figure(ledger, cell)]
        is_silent = stamped_words([row.span]) and not ledger.is_claimed(row.span)
        if (open_cells or is_silent) and not says(row.span, "sweep.e_signature"):  # its box may pass for a table
            yield row.span


def _may_have_held_figure(ledger: Ledger, cell: Span) -> bool:
    """A parser may have taken a stamp's words in a cell for a label."""
    if len(cell.tokens) > _MOST_WORDS_IN_FIGURE or not stamped_words([cell]):
        return False
    is_all_words = len(stamped_words([cell]).tokens) == len(cell.tokens) and not any(map(str.isdigit, cell.text))
    gave_figure = any(figure.evidence.raw == cell.text for figure in ledger.figures.values())
    return not ledger.is_claimed(cell) or (is_all_words and not gave_figure)


def empty_cell_findings(ledger: Ledger, blocks: list[Block]) -> Iterator[Finding]:
    """In a change, the earlier figure stays in force wherever a new one was lost, and no check could miss it."""
    for table in (block for block in blocks if isinstance(block, Table)):
        if rows := _short_rows(ledger, table):
            yield Finding(
                check="empty_cell",
                severity=Severity.REVIEW,
                message=f"A cell is empty in “{rows[0].text[:_LONGEST_QUOTE]}”, where the other rows have a figure.",
                evidence=tuple(evidence_of(row, table.clause) for row in rows),
            )


def _short_rows(ledger: Ledger, table: Table) -> list[Span]:
    """Those with fewer figures than most, and a cell that lacks even a dash."""
    filled = {row: {n for n, cell in enumerate(row.cells) if _is_figure(ledger, cell.span)} for row in table.rows}
    counts = Counter(len(columns) for columns in filled.values() if columns)
    usual = max(counts, key=lambda count: (counts[count], count), default=0)
    with_figures = set().union(*filled.values())
    return [
        row.span
        for row, columns in filled.items()
        if len(columns) < usual
        and not _needs_no_figure(row)
        and any(_is_empty(ledger, row.cells[n]) for n in with_figures)
    ]


def _is_figure(ledger: Ledger, cell: Span) -> bool:
    return cell.text[:1].isdigit() and ledger.is_claimed(cell)


def _needs_no_figure(row: Row) -> bool:
    """A prepaid group pays no standing charge, and a row may only introduce the next."""
    return not row.span or row.span.text.endswith(":") or is_prepaid_symbol(row.cells[0].span.text)


def _is_empty(ledger: Ledger, cell: Cell) -> bool:
    """Under a bound or a connection rate, an empty cell continues the one above."""
    if cell.span or cell.covered_by is None:
        return not cell.span
    above = cell.covered_by.span.text
    spanning = (figure for figure in ledger.figures.values() if figure.section in (Section.GROUP, Section.CONNECTION))
    return not any(figure.evidence.raw in above for figure in spanning)
