"""Tables in OCR text that have their groups across the top."""

import re
from dataclasses import dataclass, field

from extractor.layout.document import MOST_COLUMNS, Cell, LooseTable, Matrix
from extractor.layout.shapes import is_blank_mark, is_group_label, is_unit
from extractor.layout.span import Span, Token
from extractor.polish.numbers import looks_numeric

_Item = Span | LooseTable | Matrix

MARKED_FIGURE = re.compile(r"[0-9],[0-9]+(?: ?[1-9]\)| [12](?= |$))")
_STACKED = re.compile(rf"(?=.*{MARKED_FIGURE.pattern})[0-9][0-9, )]+")
_INTRODUCTION = re.compile(r"[0-9lL]{1,2}[.,][0-9]|[0-9]{1,2}\. ?[A-Z]|[a-z¢][.)] [a-z]{3}|[A-Z][.)] [A-Z]{3}")
_LABEL_BEGINNING = re.compile(r"[A-Z][a-z]\D*")
_LABEL_ENDING = re.compile(r"[a-z]{3}[^0-9.:]{0,40}")
_LEAD = re.compile(r"(?:[0-9]{1,2}\.? )?(?:S[kt][łl]?a|Cen|Op[łl]at)[^0-9]{5,70}:(?: \S+/\S+)?")
_UNIT_TITLE = re.compile(r"j\.?m|jedn")
_THOUSANDS = re.compile(r"[0-9]{1,3} [0-9]{3},[0-9]{2}")
_MOST_AFTER_FIGURES = 3  # words, as of a unit
_FEWEST_GROUPS = 2


def is_stacked(line: Span) -> bool:
    """A line of figures with footnote marks and no label, which shares its cells with another line."""
    return bool(_STACKED.fullmatch(line.text))


def introduces(line: Span) -> bool:
    return bool(_INTRODUCTION.match(line.text))


@dataclass
class _Reader:
    """Goes down the lines. A line that ends in group symbols begins a table, whose rows end in figures."""

    result: list[_Item] = field(default_factory=list)
    heading: list[Cell] = field(default_factory=list)
    table: Matrix | None = None

    def take(self, item: _Item) -> None:
        if not isinstance(item, Span):
            self.heading = []
        elif "," not in item.text and _FEWEST_GROUPS < len(symbols := _cells(item, symbols=True)) <= MOST_COLUMNS:
            self.heading, self.table = symbols, None
        elif self.heading and (self._continues_row(item) or self._begins_row(item)):
            return
        elif (introduces(item) and not is_stacked(item)) or (self.table is None and item.text.endswith(":")):
            self.heading = []
        self.result.append(item)

    def _continues_row(self, line: Span) -> bool:
        if not (self.table and self.result[-1] is self.table):
            return False
        label, first, *_ = self.table.rows[-1]
        if is_stacked(line) and first.packed and not _has_both_lines(first.span):
            first.span = Span.join([first.span, line])
        elif _LABEL_ENDING.fullmatch(line.text):
            label.span = Span.join([label.span, line])
        elif is_unit(line.text):  # a merged cell, level with none of its rows
            lead = next((row[0] for row in reversed(self.table.rows) if not row[1].span), label)
            lead.span = Span.join([lead.span, line])
        else:
            return False
        return True

    def _begins_row(self, line: Span) -> bool:
        width = len(self.heading) - 1
        row = [] if is_stacked(line) else _cells(line, symbols=False)
        above = self.result[-1]
        if _LEAD.fullmatch(line.text):
            row = [Cell(line), *(Cell() for _ in range(width))]
        elif row and isinstance(above, Span) and is_stacked(above):
            self.result.pop()
            row = _packed(row, width, above)
        elif 1 < len(row) <= width and (self.table or any(map(is_unit, row[0].span.text.split()))):
            row = _packed(row, width, Span())
        if len(row) != len(self.heading):
            return False
        row[0].span = Span.join([*self._label_above(row[0].span), row[0].span])
        if self.table is None:
            self.table = Matrix([self.heading], spans_known=True)
            self.result.append(self.table)
        self.table.rows.append(row)
        return True

    def _label_above(self, label: Span) -> list[Span]:
        """Takes out the line on which a row's label begins, where its figures stand on the next."""
        above = self.result[-1]
        if label.text[:1].isupper() or not isinstance(above, Span) or not _LABEL_BEGINNING.fullmatch(above.text):
            return []
        self.result.pop()
        return [above]


def with_transposed(items: list[_Item]) -> list[_Item]:
    reader = _Reader()
    for item in items:
        reader.take(item)
    return reader.result


def _packed(row: list[Cell], width: int, above: Span) -> list[Cell]:
    """A row with fewer figures than there are groups keeps them in one cell, for a parser to share out."""
    return [row[0], *[Cell(Span.join([above, *(cell.span for cell in row[1:])]), packed=True)] * width]


def _has_both_lines(cell: Span) -> bool:
    return len({found[0].rstrip(")")[-1] for found in MARKED_FIGURE.finditer(cell.text)}) != 1


def _cells(line: Span, *, symbols: bool) -> list[Cell]:
    """A label cell, then one for each symbol or figure at the end of the line. A unit after them joins the label."""
    pieces = _pieces(line)

    def fits(index: int) -> bool:
        text = pieces[index].text
        return is_group_label(text) if symbols else is_blank_mark(text) or (looks_numeric(text) and "," in text)

    end = len(pieces)
    while end > max(0, len(pieces) - _MOST_AFTER_FIGURES) and not fits(end - 1):
        end -= 1
    start = end
    while start and fits(start - 1):
        start -= 1
    tail = Span.join(pieces[end:])
    if start == end or (tail and not (_UNIT_TITLE.match(tail.folded) if symbols else "/" in tail.text)):
        return []
    return [Cell(Span.join([*pieces[:start], tail])), *map(Cell, pieces[start:end])]


def _pieces(line: Span) -> list[Span]:
    """Its words, with the thousands of a figure kept together."""
    pieces: list[list[Token]] = []
    for token in line.tokens:
        if pieces and _THOUSANDS.fullmatch(f"{pieces[-1][-1].word.text} {token.word.text}"):
            pieces[-1].append(token)
        else:
            pieces.append([token])
    return list(map(Span.of, pieces))
