"""Telling a table's headings and band rows from its body."""

import re

from rapidfuzz import fuzz

from extractor.layout.document import Cell, Cover, Matrix, Row, Table
from extractor.layout.shapes import has_amount, is_blank_mark, is_group_label, is_ordinal, is_range, is_value
from extractor.layout.span import Span
from extractor.layout.tables.cut_rows import mend_cut_row
from extractor.polish.units import find_units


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
    first.rows += second.rows
    return True


def tables_of(matrix: Matrix) -> list[Table]:
    """One table, or more where another heading begins part-way down."""
    tables: list[Table] = []
    heading: list[list[Cell]] = []
    bands: list[Span] = []
    pending: list[list[Cell]] = []  # rows since the last row of the body
    for row in matrix.rows:
        if _is_column_numbers(row):
            continue
        if not (_is_body(row) or (tables and not pending and _is_wordy_body(row))):
            if not (tables and not pending and _continues(tables[-1].rows[-1], row)):
                pending.append(row)
            continue
        split = len(pending)
        while split and _is_band(pending[split - 1], in_body=bool(tables)):
            split -= 1
        new_heading = pending[:split]
        if not tables or (new_heading and not _is_same(new_heading, heading)):
            heading, bands = new_heading, []
            tables.append(Table(_column_headings(heading, len(row), matrix.spans_known), []))
        earlier = tables[-1].rows[-1].earlier_bands if tables[-1].rows else []
        if new_bands := [_filled(band)[0].span for band in reversed(pending[split:])]:
            bands, earlier = new_bands, [*bands, *earlier][:8]
        elif tables[-1].rows and not matrix.spans_known:
            _cover_from_above(tables[-1].rows[-1].cells, row)
        tables[-1].rows.append(Row(row, bands, earlier))
        pending = []
    if not tables:
        return [Table([[] for _ in matrix.rows[0]], [Row(row, [], []) for row in pending])]
    tables[-1].rows += [Row(row, [], []) for row in pending]
    return tables


def _filled(row: list[Cell]) -> list[Cell]:
    return [cell for cell in dict.fromkeys(row) if cell.span]


def _is_column_numbers(row: list[Cell]) -> bool:
    texts = [cell.span.text.strip(".()") for cell in _filled(row)]
    return len(texts) > 2 and texts == [str(number) for number in range(1, len(texts) + 1)]


def _is_body(row: list[Cell]) -> bool:
    texts = [cell.span.text for cell in _filled(row)]
    if not texts or (
        len(texts) > 1 and all(is_group_label(text) for text in texts[1:] if len(text) > 1) and _across(texts)
    ):
        return False
    if is_group_label(texts[0]) and (len(texts) == 1 or not any(unit.is_money for unit in find_units(texts[1]))):
        return bool(re.search("[0-9]", texts[0])) or len(texts) > 1
    if len(texts) == 1:
        return is_value(texts[0])
    figures = [text for text in texts[1:] if is_value(text) and not is_blank_mark(text) and not text.endswith(" m")]
    has_money = any(re.search(r"[0-9] ?(?:z[łlt]|ZŁ)(?!/GJ)", text) and "[" not in text for text in texts)
    only_blanks = all(map(is_blank_mark, texts[1:]))
    return bool(figures) or has_money or only_blanks or is_ordinal(texts[0]) or is_range(texts[0])


def _across(texts: list[str]) -> bool:
    """Group symbols across the top."""
    return sum(is_group_label(text) and not is_blank_mark(text) for text in texts[1:]) * 2 > len(texts[1:]) and not (
        is_range(texts[0]) or (len(texts) == 2 and is_ordinal(texts[0]))
    )


def _is_wordy_body(row: list[Cell]) -> bool:
    """A row of words among the figures, such as a fee that is "as invoiced"."""
    texts = [cell.span.text for cell in _filled(row)]
    is_heading = any(
        re.match(r"(?i)grup[ay] taryf|symbol|l\.?p\b|wyszczeg|nazwa|rodzaj|stawki|ceny|moc ", t) for t in texts
    )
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
    again, first = (" ".join(cell.span.folded for row in part for cell in _filled(row)) for part in (rows, heading))
    same_digits = set(re.findall("[0-9]{2,}", again)) <= set(re.findall("[0-9]{2,}", first))
    symbols_again, symbols = (
        {c.span.text for row in part for c in _filled(row)[1:] if _is_symbol(c)} for part in (rows, heading)
    )
    has_other_groups = bool(symbols_again) and symbols_again.isdisjoint(symbols)
    return (
        same_digits
        and not has_other_groups
        and any(fuzz.token_sort_ratio(again, part) >= 94 for part in (first, first[-len(again) :]))
    )


def _is_symbol(cell: Cell) -> bool:
    return is_group_label(cell.span.text) and bool(re.search("[0-9]", cell.span.text))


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
            if not line[column].span and all(above[column] is above[column - 1] for above in merged):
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
