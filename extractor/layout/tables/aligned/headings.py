"""Which columns of an unruled table each heading stands over."""

import re
from dataclasses import dataclass
from functools import cache
from itertools import pairwise

from extractor.layout.document import MOST_COLUMNS, Cell
from extractor.layout.span import Span
from extractor.layout.tables.aligned.finding import SplitLine

# What it costs, in widths of a character, to leave a heading without a column of its own.
_SKIP_LOWEST = 30
_SKIP_HIGHER = 5
_VAT_SIDE = re.compile(r"(?:netto|brutto|(?:bez |z )?vat)(?: ?[1-9¹²³⁴][)⁾]?|\*+)?")


@dataclass(eq=False)
class Column:
    left: float
    right: float
    values: int = 0
    texts: int = 0
    heading: Span | None = None  # the lowest one

    def overlaps(self, span: Span) -> bool:
        return span.left < self.right and self.left < span.right

    def distance(self, span: Span) -> float:
        return max(self.left - span.right, span.left - self.right)

    @property
    def holds_values(self) -> bool:
        return self.values > self.texts

    @property
    def centre(self) -> float:
        """Figures may be pushed to one side, so the heading knows better."""
        return _centre(self.heading) if self.heading else (self.left + self.right) / 2


def heading_chunks(lines: list[SplitLine], columns: list[Column], width: float) -> list[list[Span]]:
    seams = [left for line in lines for chunk in line.chunks for left in _seams(chunk, columns)]
    return [[part for chunk in line.chunks for part in _parted(chunk, columns, width, seams)] for line in lines]


def _seams(chunk: Span, columns: list[Column]) -> list[float]:
    """Where a heading's capitalised first word comes again, over the next column."""
    first, *rest = (token.word for token in chunk.tokens)
    if not first.text.istitle() or sum(chunk.left <= column.centre <= chunk.right for column in columns) < 2:
        return []
    return [word.left for word in rest if word.text == first.text][: len(columns)]


def _parted(chunk: Span, columns: list[Column], width: float, seams: list[float]) -> list[Span]:
    """Close-set headings part before a second unit, and between two columns at a wide space or a seam."""
    words = [token.word for token in chunk.tokens]
    gaps = [right.left - left.right for left, right in pairwise(words)]
    cuts = [0]
    for index, gap in enumerate(gaps, 1):
        is_second_unit = all(word.text.startswith(("zł/", "gr/")) for word in words[index - 1 : index + 1]) or (
            words[index].text[0] == "[" and any("[" in w.text or "]" in w.text for w in words[cuts[-1] : index])
        )
        is_wide = gap > max(0.9 * width, 1.8 * min(gaps))
        is_gutter = not any(c.left < words[index - 1].right and words[index].left < c.right for c in columns)
        is_seam = any(words[index - 1].right <= seam and abs(words[index].left - seam) <= 1.5 * width for seam in seams)
        if len(cuts) < MOST_COLUMNS and (is_second_unit or (is_gutter and (is_wide or is_seam))):
            cuts.append(index)
    return [Span.of(chunk.tokens[start:end]) for start, end in pairwise([*cuts, len(words)])] if cuts[1:] else [chunk]


def attach_lowest_headings(columns: list[Column], lines: list[list[Span]], width: float) -> None:
    """Pairs columns with the headings that have none below them, in order. One left over is an empty column."""
    lowest = [
        (chunk, _SKIP_LOWEST if depth == len(lines) - 1 and len(line) > 1 else _SKIP_HIGHER)
        for depth, line in enumerate(lines)
        for chunk in line
        if not any(chunk.overlaps(other) for below in lines[depth + 1 :] for other in below)
        and sum(chunk.left <= column.centre <= chunk.right for column in columns) < 2
    ]
    lowest.sort(key=lambda entry: entry[0].left)

    @cache
    def best(heading: int, column: int) -> tuple[float, tuple[tuple[int, int], ...]]:
        if heading == len(lowest) or column == len(columns):
            return sum(skip for _, skip in lowest[heading:]), ()
        chunk, skip = lowest[heading]
        cost = (max(0, columns[column].distance(chunk)) + abs(columns[column].centre - _centre(chunk)) / 10) / width
        paired, skipped = best(heading + 1, column + 1), best(heading + 1, column)
        return min(
            (paired[0] + cost, ((heading, column), *paired[1])),
            (skipped[0] + skip, skipped[1]),
            best(heading, column + 1),
        )

    pairs = dict(best(0, 0)[1])
    for index, (chunk, skip) in enumerate(lowest):
        if index in pairs:
            columns[pairs[index]].heading = chunk
        elif skip == _SKIP_LOWEST and not any(column.overlaps(chunk) for column in columns):
            columns.append(Column(chunk.left, chunk.right, values=1, heading=chunk))
    columns.sort(key=lambda column: column.left)


def heading_rows(columns: list[Column], lines: list[list[Span]], width: float) -> list[list[Cell]]:
    """A heading that wraps is put together again, from the pieces that stand over the same columns."""
    pieces: dict[tuple[int, int], list[Span]] = {}
    taxed = [
        index for index, column in enumerate(columns) if column.heading and _VAT_SIDE.fullmatch(column.heading.folded)
    ]
    pairs = [(first, last) for first, last in zip(taxed[::2], taxed[1::2], strict=False) if last == first + 1]
    for line in lines:
        for chunk in line:
            taken = {index for other in line if other is not chunk for index in _under(columns, other)}
            reach = _pair_under(chunk, columns, pairs) or _reach(columns, chunk, taken, width)
            pieces.setdefault(reach, []).append(chunk)
    rows: list[list[Cell]] = []
    depth = [0] * len(columns)
    for (first, last), spans in sorted(pieces.items(), key=lambda entry: entry[0][0] - entry[0][1]):
        level = max(depth[first : last + 1])
        if level == len(rows):
            rows.append([Cell() for _ in columns])
        rows[level][first : last + 1] = [Cell(Span.join(spans))] * (last - first + 1)
        depth[first : last + 1] = [level + 1] * (last - first + 1)
    return rows


def _pair_under(chunk: Span, columns: list[Column], pairs: list[tuple[int, int]]) -> tuple[int, int] | None:
    """What stands over a net or a gross column is the heading of both."""
    over = [(a, b) for a, b in pairs if chunk.left < columns[b].right and columns[a].left < chunk.right]
    is_own = _VAT_SIDE.fullmatch(chunk.folded) or chunk.folded in ("bez", "z")
    return over[0] if len(over) == 1 and not is_own else None


def _centre(span: Span) -> float:
    return (span.left + span.right) / 2


def _under(columns: list[Column], chunk: Span) -> list[int]:
    own = [index for index, column in enumerate(columns) if column.heading is chunk]
    return own or [index for index, column in enumerate(columns) if chunk.left <= column.centre <= chunk.right]


def _reach(columns: list[Column], chunk: Span, taken: set[int], width: float) -> tuple[int, int]:
    """The run of columns on which the heading is best centred, unless it is flush with one's edge."""
    under = _under(columns, chunk)
    if under and columns[under[0]].heading is chunk:
        return under[0], under[0]
    for index, column in enumerate(columns):
        edges = column.heading or column
        if abs(chunk.left - edges.left) <= width / 3 and abs(chunk.left - column.left) <= width / 3:
            return index, max([index, *under])
    nearest = min(range(len(columns)), key=lambda index: abs(columns[index].centre - _centre(chunk)))
    first, last = (under[0], under[-1]) if under else (nearest, nearest)
    wider = [
        (start, end)
        for start in range(max(0, first - 2), first + 1)
        for end in range(last, min(len(columns), last + 3))
        if not taken & set(range(start, end + 1)) and (start > 0 or first == 0)
    ]

    def misfit(run: tuple[int, int]) -> float:
        offset = abs((columns[run[0]].centre + columns[run[1]].centre) / 2 - _centre(chunk))
        return offset + 2 * width * (run[1] - run[0])

    return min([(first, last), *wider], key=misfit)
