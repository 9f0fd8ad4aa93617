"""Telling a table's headings and band rows from its body."""

import re

from rapidfuzz import fuzz

from extractor.layout.document import Cell, Cover, Matrix, Row, Table
from extractor.layout.shapes import (
    has_amount,
    is_blank_mark,
    is_group_label,
    is_ordinal,
    is_range,
    is_unit,
    is_value,
    without_group_word,
)
from extractor.layout.span import Span
from extractor.layout.tables.cut_rows import mend_cut_row
from extractor.polish.symbols import as_coined
from extractor.polish.units import find_units

_MOST_EARLIER_BANDS = 8
_ROWS_OF_A_PAGE = 30
_SAME_HEADING = 94  # per cent, which leaves room for OCR's slips
_COLUMN_TITLE = re.compile(r"(?i)(?:netto|brutto|j\.? ?m|jedn|cen[ay]\b|stawk[ai]\b|wartość|wysokość|rodzaj |wyszczeg)")
_HEADING_WORD = re.compile(r"(?i)grup[ay] taryf|symbol|l\.?p\b|wyszczeg|nazwa|rodzaj|stawki|ceny|moc ")
_MONEY = re.compile(r"[0-9] ?(?:z[łlt]|ZŁ)(?!/GJ)")
_YEARLY_USE = re.compile(r"kWh(?!/h)")
_LONG_NUMBER = re.compile("[0-9]{2,}")


def is_headless(matrix: Matrix) -> bool:
    first = next((row for row in matrix.rows if len(_filled(row)) > 1), None)
    return first is None or _is_body(first)


def continue_matrix(first: Matrix, second: Matrix) -> bool:
    """Adds the second to the first, if their columns are the same."""
    width = len(first.rows[0])
    if len(second.rows[0]) != width and not _spread(second, first.centres):
        return False
    mend_cut_row(first, second)
    if not second.rows:
        return True
    # A merged cell that the page break cut is empty on the new page.
    for above, cell in zip(first.rows[-1], second.rows[0], strict=True):
        if not cell.span and _is_body(first.rows[-1]):
            cell.covered_by, cell.cover = above.merged(), Cover.ABOVE
    _rejoin_merged(first, second)
    first.rows += second.rows
    return True


def _rejoin_merged(first: Matrix, second: Matrix) -> None:
    """A figure that spans rows goes on below a page break. That is certain where no other cell is left empty."""
    near_the_break = (first.rows[-_ROWS_OF_A_PAGE:], second.rows[:_ROWS_OF_A_PAGE])
    upper, lower = ([row for row in rows if any(map(_is_figure, row))] for rows in near_the_break)
    if not (upper and lower and first.spans_known and not first.centres) or upper[-1] is not first.rows[-1]:
        return
    if any(_is_band(row, in_body=True) for row in second.rows[: second.rows.index(lower[0])][-1:]):
        return
    for column, (above, cell) in enumerate(zip(upper[-1], lower[0], strict=True)):
        cells = [row[column] for row in (*upper, *lower)]
        spans_rows = cells.count(above) > 1 or cells.count(cell) > 1
        if _is_figure(above) and not cell.span and spans_rows:
            is_sure = all(other.span or other is cell for other in cells)
            whole = above if is_sure else Cell(above.span, doubtful=True)
            for row in lower:
                row[column] = whole if row[column] is cell else row[column]


def tables_of(matrix: Matrix) -> list[Table]:
    """One table, or more where another heading begins part-way down."""
    tables: list[Table] = []
    heading: list[list[Cell]] = []
    full_headings: list[list[Span]] = []  # the last that were printed whole
    bands: list[Span] = []
    pending: list[list[Cell]] = []  # rows since the last row of the body
    figure_columns = {column for row in matrix.rows for column, cell in enumerate(row) if _is_figure(cell)}
    for row in matrix.rows:
        if _is_column_numbers(row):
            continue
        follows_body = bool(tables) and not pending
        is_lead = bool(tables or pending) and _leads_sub_rows(row, figure_columns)
        is_heading = _is_under_a_heading(row, pending, figure_columns, is_first=not tables)
        if is_heading or not (_is_body(row) or is_lead or (follows_body and _is_wordy_body(row))):
            if not (follows_body and _continues(tables[-1].rows[-1], row)):
                pending.append(row)
            continue
        new_heading, new_bands = _split_bands(pending, in_body=bool(tables))
        if not tables or (new_heading and not _is_same(new_heading, heading)):
            heading, headings = new_heading, _column_headings(new_heading, len(row), matrix.spans_known)
            if tables and _changes_units_only(headings, full_headings, figure_columns):
                headings = list(map(_over, headings, full_headings))
            else:
                full_headings, bands = headings, []
            tables.append(Table(headings, []))
        earlier = tables[-1].rows[-1].earlier_bands if tables[-1].rows else []
        if new_bands:
            bands, earlier = new_bands, [*bands, *earlier][:_MOST_EARLIER_BANDS]
        elif tables[-1].rows and not matrix.spans_known:
            _cover_from_above(tables[-1].rows[-1].cells, row)
        tables[-1].rows.append(Row(row, bands, earlier))
        pending = []
    if not tables:
        return [Table([[] for _ in matrix.rows[0]], [Row(row, [], []) for row in pending])]
    tables[-1].rows += [Row(row, [], []) for row in pending]
    return tables


def _is_under_a_heading(row: list[Cell], pending: list[list[Cell]], figures: set[int], *, is_first: bool) -> bool:
    """Ranges or numbers are headings beside a cell that a heading shares, or alone over columns of figures."""
    above = _filled(pending[-1]) if pending else []
    ranges = [cell for cell in _filled(row) if is_range(cell.span.text) and row.index(cell) in figures]
    is_shared = len(above) > 1 and (row[0] is above[0] or all(cell in (*above, *ranges) for cell in _filled(row)))
    # Under the symbols of groups, such ranges would be their bounds.
    are_bands_of_use = len(ranges) > 1 and all(_YEARLY_USE.search(cell.span.text) for cell in ranges)
    are_bands_of_use = are_bands_of_use and is_first and not _symbols(pending)
    return (is_shared or are_bands_of_use) and not any(map(_is_figure, row))


def _split_bands(rows: list[list[Cell]], *, in_body: bool) -> tuple[list[list[Cell]], list[Span]]:
    """The heading, and the bands after it, nearest first. A row of units may come after a band."""
    units = [row for row in rows if all(is_unit(cell.span.text) for cell in _filled(row)) and _filled(row)]
    others = [row for row in rows if row not in units]
    split = len(others)
    while split and _is_band(others[split - 1], in_body=in_body):
        split -= 1
    bands = others[split:]
    return [row for row in rows if row not in bands], [_filled(band)[0].span for band in reversed(bands)]


def _changes_units_only(new: list[list[Span]], old: list[list[Span]], figure_columns: set[int]) -> bool:
    """A column of figures that had words over it now has none, so the old words still hold."""

    def is_worded(headings: list[Span]) -> bool:
        return not all(is_unit(span.text) for span in headings)

    return any(is_worded(old[column]) and not is_worded(new[column]) for column in figure_columns)


def _over(new: list[Span], old: list[Span]) -> list[Span]:
    has_unit = any(is_unit(span.text) for span in new)
    return [*new, *(span for span in old if not (has_unit and is_unit(span.text)))]


def _is_figure(cell: Cell) -> bool:
    return has_amount(cell.span.text) and is_value(cell.span.tokens[0].word.text)


def _leads_sub_rows(row: list[Cell], figure_columns: set[int]) -> bool:
    """A rate's name and unit, with its figures in the rows below."""
    filled = _filled(row)
    has_room = bool(figure_columns) and not any(row[column].span for column in figure_columns)
    return has_room and len(filled) > 1 and is_unit(filled[-1].span.text) and not is_unit(filled[0].span.text)


def _filled(row: list[Cell]) -> list[Cell]:
    return [cell for cell in dict.fromkeys(row) if cell.span]


def _is_column_numbers(row: list[Cell]) -> bool:
    texts = [cell.span.text.strip(".()") for cell in _filled(row)]
    return len(texts) > 2 and texts == [str(number) for number in range(1, len(texts) + 1)]


def _is_body(row: list[Cell]) -> bool:
    texts = [cell.span.text for cell in _filled(row)]
    if not texts or _titles_a_group(row, texts):
        return False
    first, *rest = texts
    if rest and all(is_group_label(text) for text in rest if len(text) > 1) and _across(texts):
        return False
    if is_group_label(first) and not any(unit.is_money for text in rest[:1] for unit in find_units(text)):
        return any(map(str.isdigit, first)) or bool(rest)
    if not rest:
        return is_value(first)
    has_figures = any(is_value(text) and not is_blank_mark(text) and not text.endswith(" m") for text in rest)
    has_figures |= any(map(_is_figure, _filled(row)[1:]))
    has_money = any(_MONEY.search(text) and "[" not in text for text in texts)
    return has_figures or has_money or all(map(is_blank_mark, rest)) or is_ordinal(first) or is_range(first)


def _titles_a_group(row: list[Cell], texts: list[str]) -> bool:
    """A group's name as a band, or beside the titles of that group's columns."""
    name = without_group_word(texts[0])
    is_announced = name != texts[0]
    if not (is_group_label(name) or (is_announced and as_coined(name))):
        return False
    if len(texts) == 1:
        return is_announced or row.count(_filled(row)[0]) == len(row) > 1
    return all(_COLUMN_TITLE.match(text) and not has_amount(text) for text in texts[1:])


def _across(texts: list[str]) -> bool:
    """Group symbols across the top."""
    return sum(is_group_label(text) and not is_blank_mark(text) for text in texts[1:]) * 2 > len(texts[1:]) and not (
        is_range(texts[0]) or (len(texts) == 2 and is_ordinal(texts[0]))
    )


def _is_wordy_body(row: list[Cell]) -> bool:
    """A row of words among the figures, such as a fee that is "as invoiced"."""
    texts = [cell.span.text for cell in _filled(row)]
    is_heading = any(map(_HEADING_WORD.match, texts)) or _titles_a_group(row, texts or [""])
    return len(texts) > 1 and not is_heading and not any(unit.is_money for text in texts for unit in find_units(text))


def _is_band(row: list[Cell], *, in_body: bool) -> bool:
    filled = _filled(row)
    return len(filled) == 1 and (in_body or filled[0] is row[0] or row.count(filled[0]) >= max(2, len(row) - 1))


def _continues(previous: Row, row: list[Cell]) -> bool:
    """The rest of a row that a page break cut. It is added to that row."""
    filled = _filled(row)
    pairs = [(previous.cells[row.index(cell)], cell) for cell in filled if row.count(cell) == 1]
    wordy = all(len(above.span.tokens) > 3 and cell.span.text[0].islower() for above, cell in pairs)
    if len(pairs) != len(filled) or not wordy or any(has_amount(cell.span.text) for cell in filled):
        return False
    for above, cell in pairs:
        above.span = Span.join([above.span, cell.span])
    return True


def _is_same(rows: list[list[Cell]], heading: list[list[Cell]]) -> bool:
    """Whether the heading is only repeated, as on a new page."""
    again, first = (" ".join(cell.span.folded for row in part for cell in _filled(row)) for part in (rows, heading))
    same_digits = set(_LONG_NUMBER.findall(again)) <= set(_LONG_NUMBER.findall(first))
    same_units = _money_units(again) <= _money_units(first) and not all(is_unit(c.span.text) for c in _filled(rows[0]))
    has_other_groups = bool(_symbols(rows)) and _symbols(rows).isdisjoint(_symbols(heading))
    is_alike = any(fuzz.token_sort_ratio(again, part) >= _SAME_HEADING for part in (first, first[-len(again) :]))
    return same_digits and same_units and is_alike and not has_other_groups


def _money_units(text: str) -> set[object]:
    return {found.unit for found in find_units(text) if found.is_money}


def _symbols(rows: list[list[Cell]]) -> set[str]:
    texts = {cell.span.text for row in rows for cell in _filled(row)}
    return {text for text in texts if is_group_label(text) or as_coined(without_group_word(text))}


def _column_headings(rows: list[list[Cell]], width: int, spans_known: bool) -> list[list[Span]]:
    if not spans_known:
        rows = _with_spans(rows)
    return [
        [cell.span for cell in dict.fromkeys(row[column] for row in reversed(rows)) if cell.span]
        for column in range(width)
    ]


def _with_spans(rows: list[list[Cell]]) -> list[list[Cell]]:
    """An empty heading continues the one to its left, as long as both stand under the same ones."""
    merged: list[list[Cell]] = []
    for row in rows:
        line = list(row)
        for column in range(1, len(row)):
            titles = merged[:1] if is_unit(line[column - 1].span.text) else merged  # one unit serves a title's columns
            if not line[column].span and all(above[column] is above[column - 1] for above in titles):
                line[column] = line[column - 1]
        merged.append(line)
    return merged


def _cover_from_above(above: list[Cell], row: list[Cell]) -> None:
    for source, cell in zip(above, row, strict=True):
        if not cell.span:
            cell.covered_by = source if source.span else source.covered_by


def _spread(matrix: Matrix, centres: list[float]) -> bool:
    """An unruled table's next page lacks the columns that are empty there."""
    if not centres or not matrix.centres:
        return False
    shift = centres[0] - matrix.centres[0]
    places = [
        min(range(len(centres)), key=lambda index: abs(centres[index] - centre - shift)) for centre in matrix.centres
    ]
    if len(set(places)) < len(places):
        return False
    matrix.rows = [
        [row[places.index(index)] if index in places else Cell() for index in range(len(centres))]
        for row in matrix.rows
    ]
    return True
