"""Which groups a table's cell is for."""

import re
from collections.abc import Iterator
from functools import lru_cache
from itertools import pairwise, takewhile

from extractor.layout.document import Table
from extractor.layout.shapes import is_group_label, is_unit
from extractor.layout.span import Span
from extractor.polish.symbols import names_a_gas
from extractor.sections.common.mentions import Groups, Mention
from extractor.sections.common.names import holds_points, is_list_of_names, names_a_group
from extractor.sections.common.passages import Spot
from extractor.sections.common.vocabulary import any_says

_DIGIT = re.compile("[0-9]")
_AFTER_SYMBOL = re.compile(r" [-–(]| [a-z]")


@lru_cache(maxsize=8)
def group_column(table: Table) -> int | None:
    """The column of symbols. A column of gas kinds (`E`, `GZ-50`) or of formula symbols (`Ssd`) looks much the same."""
    scores = {}
    for column, headings in enumerate(table.headings):
        texts = [row.cells[column].span.text for row in table.rows if row.cells[column].span]
        titles = [span for span in headings if not is_unit(span.text)][:2]
        has_own_symbol = any(is_group_label(span.text) or names_a_group(span) for span in headings)
        is_titled = any_says(titles, "group.title", "symbol.title") and not has_own_symbol
        is_titled = is_titled and not any_says(headings[:1], "symbol.row_number")
        is_titled = is_titled and not _holds_formula_symbols(table, titles, texts)
        is_titled = is_titled or holds_points(table, column)
        symbols = [text for text in texts if _starts_with_symbol(text) or (is_titled and is_list_of_names(text))]
        telling = [text for text in symbols if _DIGIT.search(text) and not names_a_gas(text.replace(" ", ""))]
        if (is_titled and symbols) or (len(telling) * 2 > len(texts) and not any_says(headings[:1], "group.gas_title")):
            scores[column] = (is_titled, len(symbols))
    return max(scores, key=lambda column: scores[column], default=None)


@lru_cache(maxsize=8)
def group_columns(table: Table) -> list[int]:
    """A table may be set in halves, side by side, each with its own column of symbols under the same title."""
    column = group_column(table)
    if column is None:
        return []
    titles = [headings[0].text if headings else "" for headings in table.headings]
    same = [other for other, title in enumerate(titles) if title == titles[column] != ""]
    return same if same and all(right - left > 1 for left, right in pairwise(same)) else [column]


def _holds_formula_symbols(table: Table, titles: list[Span], texts: list[str]) -> bool:
    """`SP` or `Ssd` under the title "Symbol", in a table with a rate and its unit in each row."""
    has_units = any(is_unit(cell.span.text) for row in table.rows[:1] for cell in row.cells)
    return has_units and not any_says(titles, "symbol.title") and "".join(texts).isalpha()


@lru_cache(maxsize=4000)
def _starts_with_symbol(text: str) -> bool:
    return text != "X" and (is_group_label(text) or is_group_label(_AFTER_SYMBOL.split(text)[0]))


def group_headings(table: Table) -> list[Span]:
    """Symbols across the top."""
    spans = dict.fromkeys(span for headings in table.headings[1:] for span in headings if is_group_label(span.text))
    is_titled = any_says([table.heading], "group.title") and group_column(table) is None
    return [span for span in spans if is_titled or (_DIGIT.search(span.text) and not names_a_gas(span.text))]


def groups_at(groups: Groups, table: Table, spot: Spot) -> Mention | None:
    column = group_column(table)
    if column is not None:
        column = max((other for other in group_columns(table) if other <= spot.column), default=column)
        found = _in_every_area(groups, (cell.merged().span for cell in spot.row.cells[column:]))
        # The column may list a group's zones below its symbol.
        leads = [row.cells[column].span for row in table.rows[: spot.number] if row.cells[column].span in spot.leads]
        is_sub_row = spot.row.cells[column].span.text[:4].lstrip("-–— ").isalpha()
        return found or (groups.in_cell(leads[-1]) if leads and is_sub_row else None)
    for span in spot.headings:
        found = groups.in_cell(span)
        if found and all(
            symbol in groups.known or not (symbol.isalpha() or names_a_gas(symbol)) for symbol in found.symbols
        ):
            return found
    cards = [band for band in spot.row.bands[:1] if is_group_label(band.text)]
    labels = [span for span in (*spot.labels, *spot.leads) if not span.text.isalpha() or span.text in groups.known]
    named = (groups.in_text(span, in_label=True) for span in (*labels, *cards))
    return next((mentions[0] for mentions in named if len(mentions) == 1), None)


def _in_every_area(groups: Groups, cells: Iterator[Span]) -> Mention | None:
    """The first cell's group, and the same group of other areas where a column for each follows: `W-1_RA | W-1_SA`."""
    first = groups.in_cell(next(cells))
    stem, has_area, _ = first.symbols[0].partition("_") if first else ("", "", "")
    same = takewhile(lambda cell: cell.text.startswith(f"{stem}_"), cells) if has_area else ()
    others = [mention for cell in same if (mention := groups.in_cell(cell))]
    if not (first and others):
        return first
    named = [first, *others]
    symbols = tuple(dict.fromkeys(symbol for mention in named for symbol in mention.symbols))
    return Mention(symbols, Span.join(mention.span for mention in named), doubt=max(m.doubt for m in named))
