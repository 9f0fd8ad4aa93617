"""A passage as a list of entries: the rows, list items and sentences that each state one charge."""

import re
from dataclasses import dataclass, field
from functools import cached_property

from extractor.layout.document import Paragraph, Table
from extractor.layout.shapes import is_ordinal
from extractor.layout.span import Span
from extractor.sections.common.passages import Passage, sentences
from extractor.sections.common.vocabulary import says

_FIRST_WORD = re.compile(r"[^A-Za-z]{0,7}([A-ZŁŚŻ]\w+|za(?= (?:nie|odm|prze|uni)))")


@dataclass(frozen=True)
class Entry:
    text: Span
    passage: Passage
    headings: list[Span] = field(default_factory=list)
    cells: list[tuple[Span, list[Span]]] = field(default_factory=list)  # of a table's row, each with its headings
    title: Span = field(default_factory=Span)  # of its part of the table

    @cached_property
    def topic(self) -> str:
        if self.cells:
            return self.passage.topic or self.passage.topic_of(self.title)
        return self.passage.topic_of(self.text)


def entries_of(passages: list[Passage]) -> list[Entry]:
    entries: list[Entry] = []
    for passage in passages:
        block = passage.block
        if isinstance(block, Paragraph):
            entries += [
                Entry(text, passage) for part in _segments(block.lines) for text in _with_asides(sentences(part))
            ]
        elif isinstance(block, Table):
            title = Span()
            for row in block.rows:
                cells = [(cell.span, headings) for cell, headings in zip(row.cells, block.headings, strict=True)]
                cells = [
                    (span, headings)
                    for index, (span, headings) in enumerate(cells)
                    if span and (index or not is_ordinal(span.text))
                ]
                text = Span.join(dict.fromkeys(span for span, _ in cells))
                title = row.bands[0] if row.bands else text if _is_title(text) else title
                entries.append(Entry(text, passage, [*row.bands, block.heading], cells, title))
        else:
            entries += [Entry(row.span, passage, [block.heading]) for row in block.rows]
    return [entry for entry in entries if entry.text]


def _is_title(row: Span) -> bool:
    """`A Bonifikaty`, above rows A.1 and A.2."""
    return bool(re.fullmatch(r"(?:[A-H]|[IVX]{1,3})\.? [A-ZŁŚŻ][^0-9]+", row.text))


def _segments(lines: list[Span]) -> list[Span]:
    """OCR runs a table's rows together. Each begins with "Za …" or with the name of an act."""
    segments: list[list[Span]] = [[]]
    for line in lines:
        first = _FIRST_WORD.match(line.text)
        word = line.cut(*first.span(1)) if first else Span()
        after_amount = segments[-1] and re.search(r"[0-9],[0-9]{2}(?: z.)?$", segments[-1][-1].text)
        goes_on = segments[-1] and re.search(r"\b(?:rowniez|takze|oraz|lub)$", segments[-1][-1].folded)
        if (
            word
            and not goes_on
            and (after_amount or re.search(r"(?:nie|cie)$", word.folded) or says(word, "charge.opener"))
        ):
            segments.append([])
        segments[-1].append(line)
    return [Span.join(segment) for segment in segments if segment]


def _with_asides(parts: list[Span]) -> list[Span]:
    """A second sentence that only adds a condition stays with the "Za …" whose amount follows it."""
    joined: list[Span] = []
    for part in parts:
        unfinished = (
            joined and re.match(r"\W*za ", joined[-1].folded) and not re.search("[0-9],[0-9]|[0-9] z", joined[-1].text)
        )
        if unfinished and len(joined[-1].text) < 600 and not part.folded.startswith("za "):
            joined[-1] = Span.join([joined[-1], part])
        else:
            joined.append(part)
    return joined
