"""Which rows of an unruled table a merged cell spans."""

from bisect import bisect_right
from itertools import pairwise

from extractor.layout.document import Cell, Cover
from extractor.layout.span import Span
from extractor.layout.tables.aligned.rows import GatheredRow
from extractor.read.page import Medium, Page

# How far, in rows, a cell may be from the centre of its run. Plain text has only whole lines.
_SLACK = {Medium.TEXT: 0.55, Medium.DIGITAL: 0.25, Medium.SCAN: 0.3}
_SPLIT_FAMILY = 0.2  # W-1.1 and W-1.2 more often share a cell than not
_LONGEST_RUN = 60


def cover_empty_cells(cells: list[list[Cell]], rows: list[GatheredRow], page: Page) -> None:
    partial = [
        column for column in range(len(cells[0])) if 0 < sum(bool(row[column].span) for row in cells) < len(cells)
    ]
    shows_centring = any(row.between_rows for row in rows)
    for column in partial:
        filled = [index for index, row in enumerate(cells) if row[column].span]
        floats = any(column in row.between_rows for row in rows)
        above = [max(0, bisect_right(filled, index) - 1) for index in range(len(cells))]
        ruled = _ruled_runs(cells, rows, column, page)
        centred = _centred_runs(cells, rows, column, _SLACK[page.medium])
        could_be_at_top = filled[0] == 0 and not shows_centring
        for index, row in enumerate(cells):
            cell = row[column]
            source = cells[filled[(ruled or centred or above)[index]]][column]
            if cell.span:
                cell.doubtful = column in rows[index].between_rows and not (ruled or centred)
            elif ruled or (centred and floats):
                row[column] = source
            elif centred:
                is_clear = not could_be_at_top or centred[index] == above[index]
                cell.covered_by, cell.cover = source, Cover.CENTRED if is_clear else Cover.DOUBTFUL
            else:
                cell.covered_by, cell.cover = source, Cover.ABOVE if could_be_at_top else Cover.DOUBTFUL


def share_labels_of_twins(cells: list[list[Cell]]) -> None:
    """A net row and its gross one have one label, which wraps over both."""
    for upper, lower in zip(cells[::2], cells[1::2], strict=False):
        sides = [{above.span.folded, below.span.folded} for above, below in zip(upper, lower, strict=True)]
        end = sides.index({"netto", "brutto"}) if {"netto", "brutto"} in sides else 0
        for column in range(end):
            if not (upper[column].span and lower[column].span.text[:1].isupper()):
                upper[column] = lower[column] = Cell(Span.join([upper[column].span, lower[column].span]))


def _ruled_runs(cells: list[list[Cell]], rows: list[GatheredRow], column: int, page: Page) -> list[int] | None:
    """Row rules stop short of a merged cell. For each row, which of the column's values it has."""
    values = [row[column].span for row in cells if row[column].span]
    centre = (values[0].left + values[0].right) / 2
    owners = [0]
    for upper, lower in pairwise(rows):
        between = [rule for rule in page.rules if upper.middle < rule.y < lower.middle]
        if not between:
            return None
        owners.append(owners[-1] + any(rule.left < centre < rule.right for rule in between))
    held = [owner for owner, row in zip(owners, cells, strict=True) if row[column].span]
    return owners if held == list(range(owners[-1] + 1)) else None


def _centred_runs(cells: list[list[Cell]], rows: list[GatheredRow], column: int, slack: float) -> list[int] | None:
    """The one best way to cut the column into runs that each have their value at the centre."""
    middles = [row.middle for row in rows]
    places = [_place_among(middles, row[column].span.middle) for row in cells if row[column].span]
    families = [row[0].span.text.partition(".")[0] for row in cells]
    # By the number of rows used so far: the misfit, the runs' lengths, and whether another way ties.
    ways: dict[int, tuple[float, tuple[int, ...], bool]] = {0: (0, (), False)}
    for place in places:
        extended: dict[int, tuple[float, tuple[int, ...], bool]] = {}
        for start, (misfit, lengths, tied) in ways.items():
            for end in range(start + 1, min(len(rows), start + _LONGEST_RUN) + 1):
                offset = abs(_place_among(middles, (middles[start] + middles[end - 1]) / 2) - place)
                if offset > slack or not start - 0.5 <= place <= end - 0.5:
                    continue
                splits = end < len(rows) and families[end - 1] == families[end] != ""
                cost = misfit + offset + _SPLIT_FAMILY * splits
                rival = extended.get(end)
                if rival and abs(rival[0] - cost) < 0.05:
                    extended[end] = (*rival[:2], True)
                elif not rival or cost < rival[0]:
                    extended[end] = (cost, (*lengths, end - start), tied)
        ways = extended
    _, lengths, tied = ways.get(len(rows), (0, (), True))
    return None if tied else [owner for owner, length in enumerate(lengths) for _ in range(length)]


def _place_among(middles: list[float], y: float) -> float:
    """A height, counted in rows."""
    index = min(max(bisect_right(middles, y), 1), len(middles) - 1)
    return index - 1 + (y - middles[index - 1]) / max(middles[index] - middles[index - 1], 0.1)
