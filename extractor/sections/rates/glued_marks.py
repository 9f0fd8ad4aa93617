"""A footnote's mark that plain text has joined to its figure."""

import re
from functools import lru_cache

from extractor.layout.document import Table
from extractor.layout.span import Span
from extractor.sections.common.passages import Passage, Spot

_DECIMAL = re.compile(r"[0-9 ]+,([0-9]+)")
_GLUED_MARK = re.compile(r"[0-9 ]+,([0-9]{2,5})([1-4])(\)?)")


def without_footnote(passage: Passage, table: Table, spot: Spot, number: Span) -> Span:
    """`103,311` is 103,31¹ where its column has two decimal places, and the table has a footnote 1."""
    glued = _GLUED_MARK.fullmatch(number.text)
    if not glued or not (glued[3] or glued[2] in passage.notes):
        return number
    is_plain_mark = glued[3] and glued[2] in passage.notes
    return (
        number.cut(0, glued.start(2)) if is_plain_mark or _usual_places(table, spot.column) == len(glued[1]) else number
    )


@lru_cache(maxsize=64)
def _usual_places(table: Table, column: int) -> int | None:
    """The decimal places that most of the column has, and at least two of its figures."""
    found = (_DECIMAL.fullmatch(row.cells[column].span.text) for row in table.rows)
    places = sorted(len(match[1]) for match in found if match)
    usual = places[len(places) // 2 - 1 + len(places) % 2] if places else None
    return usual if usual is not None and places.count(usual) >= 2 else None
