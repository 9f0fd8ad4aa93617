"""Cutting an unruled table's lines into columns and rows."""

from collections import Counter
from dataclasses import dataclass
from itertools import pairwise

from extractor.layout.aligned import Region, SplitLine
from extractor.layout.aligned_rows import cover_empty_cells, gather_rows
from extractor.layout.document import Cell, Matrix
from extractor.layout.shapes import is_group_label, is_ordinal, is_value
from extractor.layout.span import Span


@dataclass
class _Column:
    left: float
    right: float
    values: int = 0
    texts: int = 0

    def overlaps(self, span: Span) -> bool:
        return span.left < self.right and self.left < span.right

    def take(self, chunk: Span) -> None:
        self.left, self.right = min(self.left, chunk.left), max(self.right, chunk.right)
        if is_value(chunk.text) or is_group_label(chunk.text) or is_ordinal(chunk.text):
            self.values += 1
        else:
            self.texts += 1

    @property
    def holds_values(self) -> bool:
        return self.values > self.texts


def matrix_of(region: Region) -> Matrix:
    lines = region.lines
    start = _body_start(lines)
    columns: list[_Column] = []
    for line in sorted((line for line in lines[start:] if line.is_data), key=lambda line: -len(line.chunks)):
        _widen(columns, line.chunks)
    _widen(columns, [line.chunks[0] for line in lines[start:] if not line.is_data and is_value(line.span.text)])
    _add_label_column(columns, lines[start:])
    _add_empty_columns(columns, lines[:start])
    rows = _heading_rows(lines[:start], columns, region.character_width)
    run: list[SplitLine] = []
    for line in lines[start:]:
        if _is_band(line, columns):
            rows += [*_body_rows(run, columns), [Cell(line.span)] * len(columns)]
            run = []
        else:
            run.append(line)
    rows += _body_rows(run, columns)
    return Matrix(rows, spans_known=True, centres=[(column.left + column.right) / 2 for column in columns])


def _body_start(lines: list[SplitLine]) -> int:
    """Bands, and the top of a first label, stand between the heading's last full line and the first figures."""
    data = [index for index, line in enumerate(lines) if line.is_data and not _is_heading_like(line)]
    first = data[0] if data else next(index for index, line in enumerate(lines) if line.is_data)
    last_column = max(line.chunks[-1].left for line in lines[first:] if line.is_data)
    start = first
    while start > 0 and len(lines[start - 1].chunks) == 1:
        above = lines[start - 1].span
        if (
            above.right > last_column
            and len(above.text) < 25
            or above.text.startswith(("[", "("))
            or _wraps(lines, start - 1)
        ):
            break
        start -= 1
    return start


def _wraps(lines: list[SplitLine], index: int) -> bool:
    """A short line that finishes the heading right above it."""
    span = lines[index].span
    above = [chunk for line in lines[max(0, index - 2) : index] if len(line.chunks) > 1 for chunk in line.chunks]
    is_short = len(span.tokens) <= 3 and not span.text[0].isupper() and not is_value(span.text)
    return is_short and any(chunk.left < span.right and span.left < chunk.right for chunk in above)


def _is_heading_like(line: SplitLine) -> bool:
    """Group symbols across the top, or a heading's wrapped `do 15 m`."""
    texts = [chunk.text for chunk in line.chunks]
    values = [text for text in texts if is_value(text)]
    return (len(texts) > 1 and all(map(is_group_label, texts))) or (
        bool(values) and all(text.endswith((" m", "m]", "(b)")) for text in values)
    )


def _widen(columns: list[_Column], chunks: list[Span]) -> None:
    for chunk in chunks:
        hit = [column for column in columns if column.overlaps(chunk)]
        if not hit:
            hit = [_Column(chunk.left, chunk.right)]
            columns += hit
            columns.sort(key=lambda column: column.left)
        if len(hit) == 1:
            hit[0].take(chunk)


def _add_label_column(columns: list[_Column], body: list[SplitLine]) -> None:
    """Labels that wrap around their figures never share a line with them."""
    if not all(column.holds_values for column in columns) or any(is_group_label(line.chunks[0].text) for line in body):
        _widen(columns, [c for line in body if not line.is_data for c in line.chunks if _fits_label(c, columns)])
    else:
        _widen(
            columns,
            [chunk for line in body if not line.is_data for chunk in line.chunks if chunk.right < columns[-1].left],
        )


def _fits_label(chunk: Span, columns: list[_Column]) -> bool:
    return [column.holds_values for column in columns if column.overlaps(chunk)] == [False]


def _add_empty_columns(columns: list[_Column], heading: list[SplitLine]) -> None:
    """A column without a figure on this page still has its unit."""
    fullest = max(reversed(heading), key=lambda line: len(line.chunks), default=None)
    for chunk in fullest.chunks if fullest else []:
        neighbours = [other for other in fullest.chunks if other is not chunk] if fullest else []
        nearest = columns[_nearest(columns, chunk)]
        if not nearest.overlaps(chunk) and any(nearest.overlaps(other) for other in neighbours):
            columns.append(_Column(chunk.left, chunk.right, values=1))
            columns.sort(key=lambda column: column.left)


def _distance(column: _Column, span: Span) -> float:
    return max(column.left - span.right, span.left - column.right)


def _is_band(line: SplitLine, columns: list[_Column]) -> bool:
    if len(line.chunks) > 1 or line.has_value or is_group_label(line.span.text) or is_ordinal(line.span.text):
        return False
    hit = [column for column in columns if column.overlaps(line.span)]
    if len(hit) == 1 and hit[0].holds_values and line.span.text[0].islower() and len(line.span.tokens) <= 2:
        return False
    return len(hit) != 1 or hit[0].holds_values


def _heading_rows(lines: list[SplitLine], columns: list[_Column], width: float) -> list[list[Cell]]:
    """A heading that wraps is put together again, from the pieces that stand over the same columns."""
    pieces: dict[tuple[int, int], list[Span]] = {}
    for line in lines:
        chunks = [part for chunk in line.chunks for part in _split_units(chunk)]
        for chunk in chunks:
            taken = {index for other in chunks if other is not chunk for index in _hits(columns, other)}
            pieces.setdefault(_reach(columns, chunk, taken, width), []).append(chunk)
    rows: list[list[Cell]] = []
    depth = [0] * len(columns)
    for (first, last), spans in sorted(pieces.items(), key=lambda entry: entry[0][0] - entry[0][1]):
        level = max(depth[first : last + 1])
        if level == len(rows):
            rows.append([Cell() for _ in columns])
        rows[level][first : last + 1] = [Cell(Span.join(spans))] * (last - first + 1)
        depth[first : last + 1] = [level + 1] * (last - first + 1)
    return rows


def _split_units(chunk: Span) -> list[Span]:
    """`[zł/m-c] [gr/kWh]` are two headings, however close."""
    cuts = [0, *(index + 1 for index in range(len(chunk.text)) if chunk.text.startswith("] [", index))]
    return [chunk.cut(start, end) for start, end in pairwise([*cuts, len(chunk.text)])]


def _hits(columns: list[_Column], span: Span) -> list[int]:
    return [index for index, column in enumerate(columns) if column.overlaps(span)]


def _reach(columns: list[_Column], chunk: Span, taken: set[int], width: float) -> tuple[int, int]:
    """The narrowest run of columns on which the heading is centred, or failing that, those that it touches."""
    hits = _hits(columns, chunk)
    nearest = _nearest(columns, chunk)
    first, last = (hits[0], hits[-1]) if hits else (nearest, nearest)
    if hits and min(abs(chunk.left - columns[first].left), abs(chunk.right - columns[last].right)) <= width / 2:
        return first, last

    def offset(run: tuple[int, int]) -> float:
        return abs(columns[run[0]].left + columns[run[1]].right - chunk.left - chunk.right) / 2

    runs = [(first, last)] + [
        (start, end)
        for start in range(max(0, first - 2), first + 1)
        for end in range(last, min(len(columns), last + 3))
        if not taken & set(range(start, end + 1)) and (start > 0 or first == 0) and (start, end) != (first, last)
    ]
    centred = [run for run in runs if offset(run) <= 3 * width]
    return min(centred, key=lambda run: run[1] - run[0]) if centred else min(runs[:1] if hits else runs, key=offset)


def _body_rows(lines: list[SplitLine], columns: list[_Column]) -> list[list[Cell]]:
    if not lines:
        return []
    placed = [_place(line, columns) for line in lines]
    counts = Counter(index for line in placed for index in line if columns[index].holds_values)
    key = max(counts, key=lambda index: (counts[index], -index), default=0)
    gathered = gather_rows(lines, placed, key, {index for index, column in enumerate(columns) if column.holds_values})
    rows = []
    for row in gathered:
        cells: dict[tuple[Span, ...], Cell] = {}
        pieces = (tuple(row.pieces.get(index, ())) for index in range(len(columns)))
        rows.append([cells.setdefault(spans, Cell(Span.join(spans))) if spans else Cell() for spans in pieces])
    cover_empty_cells(rows, gathered)
    return rows


def _place(line: SplitLine, columns: list[_Column]) -> dict[int, Span]:
    placed: dict[int, Span] = {}
    for chunk in line.chunks:
        ends_in_value = not is_value(chunk.text) and is_value(chunk.tokens[-1].word.text)
        nearly_touching = len(_hits(columns, chunk)) > 1 and ends_in_value
        for part in [Span.of([token]) for token in chunk.tokens] if nearly_touching else [chunk]:
            for index in _hits(columns, part) or [_nearest(columns, part)]:
                placed[index] = Span.join([placed[index], part]) if index in placed else part
    return placed


def _nearest(columns: list[_Column], span: Span) -> int:
    return min(range(len(columns)), key=lambda index: _distance(columns[index], span))
