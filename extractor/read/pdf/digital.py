"""Arranges a born-digital page's fragments and rules as lines and grids."""

from bisect import bisect_right
from collections import Counter
from collections.abc import Iterable, Sequence

from extractor.read.page import Grid, GridCell, Medium, Page, Rule, TextLine, Word
from extractor.read.pdf.fragments import Fragment
from extractor.read.pdf.lines import lines_of, slanted_lines, word_of
from extractor.read.pdf.sheet import PdfSheet, Rect, area_of, bounds, overlap
from extractor.read.pdf.shelf import by_turn
from extractor.read.pdf.stamps import without_stamps
from extractor.read.pdf.tables import find_tables, joined, numbered

_SHORTEST_RULE = 20.0
_WIDEST_BORDER = 5.5
_TALL_CELL, _FULL_CELL = 350.0, 150  # in points, and in words
_FIGURE_VOTES = 5
_FEWEST_SIDEWAYS_LINES = 4  # fewer are a note in the margin

Filled = dict[Rect, list[Fragment]]


def digital_page(number: int, fragments: Sequence[Fragment], rules: Sequence[Rect], sheet: PdfSheet) -> Page:
    level, stamped = without_stamps(fragments, sheet)
    turn = main_turn(level, sheet.rotate)
    rules = joined([sheet.turned(rule, 0, turn) for rule in rules])
    blocks: list[tuple[float, TextLine | Grid]] = []
    frames = []
    for cells in sorted(find_tables(rules), key=lambda cells: area_of(bounds(cells))):  # inner tables first
        filled, rest = _fill(cells, level, sheet, turn)
        if _is_table(filled):
            level = rest
            frames.append(bounds(cells))
            blocks.append((frames[-1][1], _grid(filled, sheet, turn)))
    asides = slanted_lines(stamped, sheet, turn)
    for own_turn, group in by_turn(level).items():
        lines = lines_of(group, sheet, turn)
        if own_turn == turn:
            blocks += [((line.words[0].top + line.words[0].bottom) / 2, line) for line in lines]
        elif len(lines) >= _FEWEST_SIDEWAYS_LINES and len(group) > 2 * len(lines):
            blocks += [(sheet.size(turn)[1], line) for line in lines_of(group, sheet, own_turn)]
        else:
            asides += lines
    return Page(
        number,
        Medium.DIGITAL,
        blocks=tuple(block for _, block in sorted(blocks, key=lambda placed: placed[0])),
        rules=tuple(Rule(*rule[::2], rule[1], sheet.box(rule, turn)) for rule in _free_rules(rules, frames)),
        turn=(turn - sheet.rotate) % 360,
        asides=tuple(asides),
    )


def main_turn(fragments: Iterable[Fragment], as_shown: int) -> int:
    """The way the page is shown counts double, since a short page may have long sideways headings."""
    lengths = {turn: sum(len(fragment.text) for fragment in group) for turn, group in by_turn(fragments).items()}
    return max(lengths, key=lambda turn: lengths[turn] * (2 if turn == as_shown else 1), default=as_shown)


def _fill(cells: list[Rect], fragments: list[Fragment], sheet: PdfSheet, turn: int) -> tuple[Filled, list[Fragment]]:
    """The fragments in each cell, and those outside the table."""
    filled: Filled = {cell: [] for cell in sorted(cells, key=area_of)}
    floors = sorted({side for cell in cells for side in cell[1::2]})
    levels: list[list[Rect]] = [[] for _ in range(len(floors) + 1)]  # the cells at each height
    for cell in filled:
        for level in levels[bisect_right(floors, cell[1]) : bisect_right(floors, cell[3])]:
            level.append(cell)
    rest: list[Fragment] = []
    for fragment in fragments:
        left, top, right, bottom = sheet.turned(fragment.rect, fragment.style.turn, turn)
        x = (left + right) / 2
        for cell in levels[bisect_right(floors, (top + bottom) / 2)]:
            if cell[0] <= x < cell[2]:
                filled[cell].append(fragment)
                break
        else:
            rest.append(fragment)
    return filled, rest


def _is_table(filled: Filled) -> bool:
    """Not a form with one entry, and not a page of two columns with a rule between them."""
    page_columns = sum(cell[3] - cell[1] > _TALL_CELL and len(inside) > _FULL_CELL for cell, inside in filled.items())
    is_rest_of_row = len({cell[1] for cell in filled}) == 1 and len(filled) > 2  # all that a page break left of it
    return sum(map(bool, filled.values())) > (0 if is_rest_of_row else 1) and page_columns < 2


def _grid(filled: Filled, sheet: PdfSheet, turn: int) -> Grid:
    own_turn = _table_turn(filled, turn)
    placed = {sheet.turned(cell, turn, own_turn): fragments for cell, fragments in filled.items()}
    columns = numbered(cell[side] for cell in placed for side in (0, 2))
    rows = numbered(cell[side] for cell in placed for side in (1, 3))
    cells = [
        GridCell(
            row=rows[top],
            column=columns[left],
            words=_cell_words(fragments, sheet, own_turn),
            rows=rows[bottom] - rows[top],
            columns=columns[right] - columns[left],
            width=right - left,
            box=sheet.box((left, top, right, bottom), own_turn),
        )
        for (left, top, right, bottom), fragments in placed.items()
    ]
    return Grid(tuple(sorted(cells, key=lambda cell: (cell.row, cell.column))))


def _table_turn(filled: Filled, turn: int) -> int:
    """A whole table may lie sideways on its page. Headings may be sideways in it, but its figures never are."""
    votes = Counter({turn: 1})
    for first, *_ in filter(None, filled.values()):
        votes[first.style.turn] += _FIGURE_VOTES if first.text[0].isdigit() else 1
    return votes.most_common(1)[0][0]


def _cell_words(fragments: list[Fragment], sheet: PdfSheet, turn: int) -> tuple[Word, ...]:
    if len(fragments) == 1:
        return (word_of(fragments[0], sheet, turn),)
    lines = (line for group in by_turn(fragments).values() for line in lines_of(group, sheet, turn))
    return tuple(word for line in lines for word in line.words)


def _free_rules(rules: Iterable[Rect], tables: Sequence[Rect]) -> list[Rect]:
    free = (
        rule
        for rule in rules
        if rule[2] - rule[0] >= _SHORTEST_RULE and not any(overlap(rule, table, _WIDEST_BORDER) for table in tables)
    )
    return sorted(free, key=lambda rule: (rule[1], rule[0]))
