"""Finds the cell of a ruled row whose stacked lines label rows of their own."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from decimal import ROUND_HALF_UP, Decimal
from functools import cached_property
from itertools import pairwise, zip_longest

from extractor.layout.document import Cell
from extractor.layout.shapes import is_ordinal, is_range
from extractor.layout.span import Span
from extractor.layout.tables.stacked.entries import (
    Opening,
    StackEntry,
    figures_of,
    is_ended,
    labels_of,
    units_of,
)
from extractor.polish.numbers import FOOTNOTE_MARK, parse_amount

_MARKED = re.compile(f"{FOOTNOTE_MARK}$|^{FOOTNOTE_MARK}")
_WITH_VAT = (Decimal("1.22"), Decimal("1.23"))
_SIZE = re.compile("[0-9 x×/]+")  # a pipe's, such as 2 x 25

Rows = list[list[Cell]]


@dataclass(frozen=True)
class StackedBand:
    """The ruled rows that one cell of labels spans."""

    rows: Rows
    key: Cell
    labels: list[StackEntry]
    figures: dict[Cell, list[StackEntry]]  # of the other cells that lie within it

    @cached_property
    def priced(self) -> list[StackEntry]:
        """The labels that have figures of their own, unlike the line that leads into a list."""
        beside = {self.label_of(figure) for stack in self.figures.values() for figure in stack}
        followers = [*self.labels[1:], None]
        leads = {label for label, following in zip(self.labels, followers, strict=True) if _leads(label, following)}
        counts = {len(stack) for stack in self.figures.values()}
        listed = [label for label in self.labels if label not in leads]
        return listed if len(listed) in counts else [each for each in self.labels if each in listed or each in beside]

    def label_of(self, entry: StackEntry) -> StackEntry:
        return min(self.labels, key=lambda label: label.distance(entry))

    def is_level(self, entry: StackEntry) -> bool:
        return self.label_of(entry).is_level(entry)


def bands_at(
    rows: Rows, start: int, lines: Mapping[Cell, list[Span]], widths: Mapping[Cell, float]
) -> Iterator[StackedBand]:
    """One for each cell of several lines that begins in this row, and may hold labels."""
    above = rows[start - 1] if start else []
    filled = [cell for cell in dict.fromkeys(rows[start]) if cell in lines]
    for key in filled:
        if len(lines[key]) < 2 or key in above or not _may_label(lines[key], is_first=key is filled[0]):
            continue
        spanned = [row for row in rows[start:] if key in row]
        outside = {key, *above, *(cell for row in rows[start + len(spanned) :][:1] for cell in row)}
        if any(cell.span and cell in outside and not all(cell in row for row in spanned) for cell in cells_of(spanned)):
            continue
        first_column = rows[start].index(key)
        inside = [cell for cell in cells_of([row[first_column:] for row in spanned]) if cell not in outside]
        figures = {cell: stack for cell in inside if cell in lines and (stack := figures_of(lines[cell]))}
        if figures:
            units = [units_of(lines[cell]) for cell in inside if cell in lines]
            labels = units_of(lines[key]) or labels_of(lines[key], widths[key], _row_starts(lines[key], units, figures))
            yield _settled(StackedBand(spanned, key, labels, figures), widths[key])


def _row_starts(
    labels: list[Span], units: list[list[StackEntry]], figures: dict[Cell, list[StackEntry]]
) -> list[StackEntry]:
    """Two figures may be a net and a gross one. Two units, or a figure on each of many lines, are several rows."""
    stacks = [stack for stack in units if len(stack) > 1]
    stacks += [stack for stack in figures.values() if len(stack) == len(labels) > 2]
    return [entry for stack in stacks for entry in stack]


def cells_of(rows: Rows) -> list[Cell]:
    return list(dict.fromkeys(cell for row in rows for cell in row))


def _may_label(lines: list[Span], *, is_first: bool) -> bool:
    """Ranges may, and sizes in the first column. Amounts and the rows' numbers do not."""
    if all(is_ordinal(line.text) and not line.text.isdigit() for line in lines):
        return False
    if not figures_of(lines) or any(is_range(line.text) for line in lines):
        return True
    return is_first and all(_SIZE.fullmatch(line.text) for line in lines)


def _settled(band: StackedBand, width: float) -> StackedBand:
    """With the lines that only seemed to begin a label or a figure given back to the one above."""
    figures = {cell: _with_variants_joined(stack, band) for cell, stack in band.figures.items()}
    beside = {band.label_of(figure) for stack in figures.values() for figure in stack}
    labels = band.labels[:1]
    for label, following in zip_longest(band.labels[1:], band.labels[2:]):
        last = labels[-1]
        is_over = last in beside or is_ended(last.lines[-1], label.lines[0], width)
        has_a_job = label in beside or _leads(label, following)
        is_listed = label.opening in (Opening.BULLET, last.opening) and label.opening is not Opening.CAPITAL
        if is_listed or (is_over and has_a_job) or last.lines[-1].text.endswith(":"):
            labels.append(label)
        else:
            last.lines += label.lines
            if label in beside:
                beside.add(last)
    return StackedBand(band.rows, band.key, labels, figures if _differ(labels, figures, width) else {})


def _differ(labels: list[StackEntry], figures: dict[Cell, list[StackEntry]], width: float) -> bool:
    """Two lines may be one label beside a net and a gross figure. Two labels begin alike."""
    if len(labels) != 2 or any(label.opening is Opening.BULLET for label in labels):
        return True
    first, second = labels
    if first.opening is not second.opening or (first.opening is Opening.SYMBOL and are_net_and_gross(figures)):
        return False
    share_a_word = first.lines[0].tokens[0].word.text == second.lines[0].tokens[0].word.text
    is_staggered = len({first.is_level(stack[0]) for stack in figures.values() if len(stack) == 1}) > 1
    is_plain = first.opening is Opening.SYMBOL or share_a_word or is_staggered
    return is_plain or is_ended(first.lines[-1], second.lines[0], width)


def are_net_and_gross(figures: dict[Cell, list[StackEntry]]) -> bool:
    """Two groups may share such a pair, and one stands beside each figure only by chance."""
    pairs = [[parse_amount(figure.span.text) for figure in stack] for stack in figures.values() if len(stack) == 2]
    amounts = [(net, gross) for net, gross in pairs if net and gross]
    return bool(amounts) and all(
        any((net * factor).quantize(gross, ROUND_HALF_UP) == gross for factor in _WITH_VAT) for net, gross in amounts
    )


def _with_variants_joined(stack: list[StackEntry], band: StackedBand) -> list[StackEntry]:
    """Two figures that footnotes tell apart are one entry, unless each has a label."""
    joined = stack[:1]
    for above, figure in pairwise(stack):
        are_marked = all(_MARKED.search(each.span.text) for each in (above, figure))
        are_labelled = band.is_level(above) and band.is_level(figure) and band.label_of(above) != band.label_of(figure)
        if are_marked and not are_labelled and joined[-1] is above:
            joined[-1] = StackEntry(above.lines + figure.lines)
        else:
            joined.append(figure)
    return joined


def _leads(label: StackEntry, following: StackEntry | None) -> bool:
    if following is None:
        return False
    opens_list = following.opening is Opening.BULLET and label.opening is not Opening.BULLET
    return opens_list or label.lines[-1].text.endswith(":")


def holds_rows(band: StackedBand) -> bool:
    if not band.figures or len(band.priced) < 2:
        return False
    ruled_rows = {next(index for index, row in enumerate(band.rows) if cell in row) for cell in band.figures}
    if len(ruled_rows) > 1 and not all(label.opening is Opening.BULLET for label in band.priced):
        return False  # a merged cell, all of whose lines hold for each of its rows
    labelled = {band.label_of(figure) for stack in band.figures.values() for figure in stack if band.is_level(figure)}
    return len(labelled) > 1 or any(len(stack) == len(band.priced) for stack in band.figures.values())
