"""A table's row that a page break has cut in two, made whole."""

import re

from extractor.layout.document import Cell, Matrix
from extractor.layout.shapes import begins_like_band, is_ordinal, is_value
from extractor.layout.span import Span

_NEW_ITEM = re.compile(r"[-–—•] |(?:[a-z]|[0-9]{1,2})[.)] ")


def mend_cut_row(first: Matrix, second: Matrix) -> None:
    """Moves the rest of the first's last row out of the second, which has the same columns and goes on from it."""
    repeated = 0
    while repeated < min(len(first.rows), len(second.rows)) and _same(first.rows[repeated], second.rows[repeated]):
        repeated += 1
    if repeated == len(second.rows) or not _is_rest(first.rows[-1], second.rows[repeated]):
        return
    whole = dict(zip(second.rows.pop(repeated), first.rows[-1], strict=True))
    for rest, beginning in whole.items():
        beginning.span = Span.join([beginning.span, rest.span])
        beginning.doubtful |= rest.doubtful
    second.rows = [[whole.get(cell, cell) for cell in row] for row in second.rows[repeated:]]


def _same(row: list[Cell], other: list[Cell]) -> bool:
    return [cell.span.text for cell in row] == [cell.span.text for cell in other]


def _is_rest(above: list[Cell], row: list[Cell]) -> bool:
    if [above.index(cell) for cell in above] != [row.index(cell) for cell in row]:
        return False  # merged otherwise, as a band row is
    pairs = [(beginning.span, rest.span) for beginning, rest in dict(zip(above, row, strict=True)).items() if rest.span]
    begun = next((cell.span for cell in above if cell.span), None)
    if not pairs or not begun or begun.page is pairs[0][1].page:
        return False
    has_no_label = not row[0].span and bool(above[0].span)
    has_figures = any(is_value(rest.text) for _, rest in pairs)
    is_unnumbered = has_no_label and is_ordinal(above[0].span.text)
    if has_figures and any(is_value(cell.span.text) for cell in above[1:]):
        return all(beginning.text.endswith("+") for beginning, rest in pairs if is_value(rest.text))
    return all(
        _goes_on(beginning, rest, is_unnumbered=is_unnumbered) if beginning else has_figures or has_no_label
        for beginning, rest in pairs
    )


def _goes_on(beginning: Span, rest: Span, *, is_unnumbered: bool) -> bool:
    if beginning.text.endswith(":") or _NEW_ITEM.match(rest.text) or rest.text.endswith(":"):
        return False
    if is_value(beginning.text) and not beginning.text.endswith("+"):
        return not is_value(rest.text) and not rest.text[0].isupper()  # its unit
    opens_small = rest.text[0].islower() or rest.text[0] in "(["
    return is_unnumbered or (opens_small and not (begins_like_band(rest.folded) and len(beginning.tokens) < 3))
