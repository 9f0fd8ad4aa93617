"""Cutting an unruled table's lines into columns and rows."""

import re
from collections import Counter

from extractor.layout.document import Cell, Matrix
from extractor.layout.shapes import is_blank_mark, is_group_label, is_ordinal, is_value
from extractor.layout.span import Span
from extractor.layout.tables.aligned.finding import Region, SplitLine
from extractor.layout.tables.aligned.headings import Column, attach_lowest_headings, heading_chunks, heading_rows
from extractor.layout.tables.aligned.merges import cover_empty_cells, share_labels_of_twins
from extractor.layout.tables.aligned.rows import gather_rows

_FORMULA_SYMBOL = re.compile(r"[A-Z]{2,}[a-z]+")  # `SSd`
_RAISED_MARKS = re.compile(r"(?:(?:[1-9]\)|[1-3]|\*+) ?)+")


def matrix_of(region: Region) -> Matrix:
    lines = [line for line in region.lines if line.is_data or not _is_raised_mark(line.span, region)]
    start = _body_start(lines)
    columns = _columns(lines[start:], region.character_width)
    _fold_in(columns, [column for column in columns[1:] if _holds_only_blanks(column, lines[start:])], lines[start:])
    heading = heading_chunks(lines[:start], columns, region.character_width)
    attach_lowest_headings(columns, heading, region.character_width)
    unheaded = [column for column in columns if column.heading is None and column.holds_values]
    _fold_in(columns, unheaded if heading else [], lines[start:])
    rows = heading_rows(columns, heading, region.character_width)
    run: list[SplitLine] = []
    for line in lines[start:]:
        if _is_band(line, columns):
            rows += [*_body_rows(run, columns), [Cell(line.span)] * len(columns)]
            run = []
        else:
            run.append(line)
    rows += _body_rows(run, columns)
    return Matrix(rows, spans_known=True, centres=[(column.left + column.right) / 2 for column in columns])


def _is_raised_mark(line: Span, region: Region) -> bool:
    """`pdftotext -layout` gives footnote marks a line of their own. A row's number may be alone on its line too."""
    if not _RAISED_MARKS.fullmatch(line.text):
        return False
    numbers = (other.chunks[0] for other in region.lines if other.is_data and is_ordinal(other.chunks[0].text))
    return not any(abs(number.left - line.left) <= region.character_width for number in numbers)


def _body_start(lines: list[SplitLine]) -> int:
    """Bands, and the top of a first label, stand between the heading's last full line and the first figures."""
    data = [index for index, line in enumerate(lines) if line.is_data]
    start = next((index for index in data if not _is_heading_like(lines[index])), data[0])
    for index, line in enumerate(lines[:start]):  # a numbered row whose figure stands on a later line
        if len(line.chunks) > 1 and is_ordinal(line.chunks[0].text) and line.chunks[1].text[0].isalpha():
            return index
    last_column = max(line.chunks[-1].left for line in lines[start:] if line.is_data)
    while start > 0 and len(lines[start - 1].chunks) == 1:
        above = lines[start - 1].span
        is_unit = above.text.startswith(("[", "(")) or ("]" in above.text and "[" not in above.text)
        ends_heading = is_unit or (above.right > last_column and len(above.text) < 25)
        if ends_heading or _wraps(lines, start - 1):
            break
        start -= 1
    return start


def _wraps(lines: list[SplitLine], index: int) -> bool:
    """A short line that finishes the heading right above it."""
    span = lines[index].span
    above = [chunk for line in lines[max(0, index - 3) : index] for chunk in line.chunks]
    may_be_band = span.text[0].isupper() and len(span.text) > 3 and not _FORMULA_SYMBOL.fullmatch(span.text)
    is_short = len(span.tokens) <= 3 and not may_be_band and not is_value(span.text)
    return is_short and not span.text.startswith("za ") and any(map(span.overlaps, above))


def _is_heading_like(line: SplitLine) -> bool:
    """Group symbols across the top, column numbers, or a heading's wrapped `do 15 m`."""
    texts = [chunk.text for chunk in line.chunks]
    values = [text for text in texts if is_value(text)]
    if any(text.startswith("[z") for text in texts) and all(text.startswith(("do ", "pow", "pon")) for text in values):
        return bool(values)
    return (len(texts) > 1 and all(map(is_group_label, texts))) or (
        bool(values)
        and all(text.endswith((" m", "m]", "(b)")) or text == "3" for text in values)
        and not is_group_label(texts[0])
    )


def _columns(body: list[SplitLine], width: float) -> list[Column]:
    columns: list[Column] = []
    for line in sorted((line for line in body if line.is_data), key=lambda line: -len(line.chunks)):
        # Plain text sets a column a few characters off from one row to the next.
        in_order = len(line.chunks) == len(columns) and all(
            column.distance(chunk) <= 3 * width and len(_hits(columns, chunk)) < 2
            for column, chunk in zip(columns, line.chunks, strict=True)
        )
        for index, chunk in enumerate(line.chunks):
            _take(columns, chunk, [columns[index]] if in_order else None)
    others = [chunk for line in body if not line.is_data for chunk in line.chunks]
    has_symbols = any(is_group_label(line.chunks[0].text) for line in body)
    for chunk in others:
        hit = [columns[index] for index in _hits(columns, chunk)]
        # Labels that wrap around their figures may never share a line with them.
        is_new_label = not hit and not has_symbols and chunk.right < columns[-1].left
        if is_value(chunk.text) or is_new_label or [column.holds_values for column in hit] == [False]:
            _take(columns, chunk)
    return columns


def _fold_in(columns: list[Column], strays: list[Column], body: list[SplitLine]) -> None:
    """Dashes pushed right and centred figures make two columns of one, and no row fills both."""
    for column in strays:
        index = columns.index(column)
        used = [line for line in body if len(line.chunks) > 1 and any(map(column.overlaps, line.chunks))]
        for other in columns[max(0, index - 1) : index + 2]:
            if other not in strays and not any(other.overlaps(chunk) for line in used for chunk in line.chunks):
                other.left, other.right = min(other.left, column.left), max(other.right, column.right)
                columns.remove(column)
                break


def _holds_only_blanks(column: Column, body: list[SplitLine]) -> bool:
    chunks = (chunk for line in body if len(line.chunks) > 1 or line.has_value for chunk in line.chunks)
    return {is_blank_mark(chunk.text) for chunk in chunks if column.overlaps(chunk)} == {True}


def _take(columns: list[Column], chunk: Span, hit: list[Column] | None = None) -> None:
    hit = hit or [column for column in columns if column.overlaps(chunk)]
    if not hit:
        hit = [Column(chunk.left, chunk.right)]
        columns += hit
        columns.sort(key=lambda column: column.left)
    if len(hit) == 1:
        column = hit[0]
        column.left, column.right = min(column.left, chunk.left), max(column.right, chunk.right)
        is_figure = is_value(chunk.text) or is_group_label(chunk.text) or is_ordinal(chunk.text)
        column.values += is_figure
        column.texts += not is_figure


def _is_band(line: SplitLine, columns: list[Column]) -> bool:
    if len(line.chunks) > 1 or line.has_value or is_group_label(line.span.text) or is_ordinal(line.span.text):
        return False
    hit = [column for column in columns if column.overlaps(line.span)]
    if len(hit) == 1 and hit[0].holds_values and line.span.text[0].islower() and len(line.span.tokens) <= 2:
        return False
    if hit and columns[0] not in hit and _is_wrapped_cell(line.span, hit[0], columns):
        return False
    return len(hit) != 1 or hit[0].holds_values


def _is_wrapped_cell(span: Span, column: Column, columns: list[Column]) -> bool:
    """It is flush with the last column or one of words, or begins in lower case where no band begins."""
    letter = (span.right - span.left) / len(span.text)
    is_flush = (column is columns[-1] or not column.holds_values) and abs(span.left - column.left) <= letter
    return is_flush or (span.text[0].islower() and 2 * span.left > columns[0].left + columns[-1].right)


def _body_rows(lines: list[SplitLine], columns: list[Column]) -> list[list[Cell]]:
    if not lines:
        return []
    placed = [_place(line, columns) for line in lines]
    value_columns = {index for index, column in enumerate(columns) if column.holds_values}
    counts = Counter(
        index
        for line in placed
        for index, span in line.items()
        if index in value_columns and (is_value(span.text) or not span.text.islower())
    )
    key = max(counts, key=lambda index: (counts[index], -index), default=0)
    gathered = gather_rows(lines, placed, key, value_columns)
    rows = []
    for row in gathered:
        cells: dict[tuple[Span, ...], Cell] = {}
        pieces = (tuple(row.pieces.get(index, ())) for index in range(len(columns)))
        rows.append([cells.setdefault(spans, Cell(Span.join(spans))) if spans else Cell() for spans in pieces])
    share_labels_of_twins(rows)
    cover_empty_cells(rows, gathered, lines[0].span.page)
    return rows


def _place(line: SplitLine, columns: list[Column]) -> dict[int, Span]:
    placed: dict[int, Span] = {}
    for chunk in line.chunks:
        ends_in_value = not is_value(chunk.text) and is_value(chunk.tokens[-1].word.text)
        nearly_touching = len(_hits(columns, chunk)) > 1 and ends_in_value
        for part in [Span.of([token]) for token in chunk.tokens] if nearly_touching else [chunk]:
            for index in _hits(columns, part) or [_nearest(columns, part)]:
                placed[index] = Span.join([placed[index], part]) if index in placed else part
    return placed


def _hits(columns: list[Column], span: Span) -> list[int]:
    return [index for index, column in enumerate(columns) if column.overlaps(span)]


def _nearest(columns: list[Column], span: Span) -> int:
    return min(range(len(columns)), key=lambda index: columns[index].distance(span))
