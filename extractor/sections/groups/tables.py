"""Tariff groups: their symbols, bounds and marks."""

import re
from collections.abc import Sequence
from itertools import islice

from extractor.layout.document import LooseTable, Paragraph, Row, Table
from extractor.layout.shapes import is_blank_mark, is_value
from extractor.layout.span import Span
from extractor.layout.tables.loose import split_label
from extractor.model import Unit
from extractor.polish.bounds import Bound, find_bounds
from extractor.polish.units import find_units
from extractor.sections.common.context import Tariff
from extractor.sections.common.ledger import DOUBTED, evidence_of
from extractor.sections.common.passages import Passage, Spot, sentences, spots_of
from extractor.sections.common.scope import MOST_GROUPS, Mention, gas_kind_of
from extractor.sections.common.vocabulary import any_says, says
from extractor.sections.groups.bounds import (
    MEASURES,
    GroupPlace,
    defines_groups,
    is_elsewhere,
    lost_hour,
    unit_among,
)
from extractor.sections.groups.sentences import parse_common_capacity, parse_group_sentence, with_sequels
from extractor.sections.rates.cell_groups import group_column, group_columns, group_headings, groups_at

_USUAL_LETTERS = {"a": "annual", "b": "capacity"}


def learn_symbols(tariff: Tariff) -> None:
    """Symbols come first, since ranges and damaged symbols are read against them."""
    for passage in tariff.passages:
        for text in passage.texts:
            tariff.groups.note_spellings(text)
    for passage in tariff.passages:
        labels = _labels(tariff, passage)
        for mention, context in labels if labels and not is_elsewhere(passage, "connection") else ():
            for symbol in mention.symbols:
                if not tariff.groups.known.get(symbol) and len(tariff.groups.known) < MOST_GROUPS:
                    tariff.groups.known[symbol] = gas_kind_of([*context, *passage.intro[:2]])


def _labels(tariff: Tariff, passage: Passage) -> list[tuple[Mention, Sequence[Span]]]:
    block = passage.block
    labels: list[tuple[Span, list[Span]]]
    if isinstance(block, Paragraph):
        mentions = tariff.groups.in_text(block.span, in_label=True)
        is_definition = (
            mentions and defines_groups(passage) and (find_bounds(block.span.text) or says(block.span, "group.prepaid"))
        )
        return [(mention, [block.span]) for mention in mentions] if is_definition else []
    if isinstance(block, LooseTable):
        labels = [(split_label(row.span)[0], [*row.bands, block.heading]) for row in block.rows]
    elif columns := group_columns(block):
        labels = [(row.cells[c].span, [*_other_cells(row, c), *row.bands]) for c in columns for row in block.rows]
    else:
        labels = [(span, []) for span in group_headings(block)]
    return [(mention, context) for span, context in labels if span and (mention := tariff.groups.in_cell(span))]


def _other_cells(row: Row, column: int | None) -> list[Span]:
    return [
        cell.merged().span
        for index, cell in enumerate(row.cells)
        if index != column and not is_value(cell.merged().span.text)
    ]


def parse_groups(tariff: Tariff) -> None:
    for passage in tariff.passages:
        if isinstance(passage.block, Paragraph) or is_elsewhere(passage, "illegal_use", "connection"):
            continue
        if isinstance(passage.block, Table):
            for spot in spots_of(passage.block):
                _parse_cell(tariff, passage, passage.block, spot)
        else:
            _parse_loose(tariff, passage, passage.block)
    bounded = {figure.group for figure in tariff.ledger.figures.values() if figure.item.endswith(("_min", "_max"))}
    tables = [passage for passage in tariff.passages if not isinstance(passage.block, Paragraph)]
    defining = [passage for passage in tables if says(passage.own_text, "group.capacity", "group.annual")]
    # A table of bounds has the last word on each group that it lists.
    tabled = bounded | {s for passage in defining for mention, _ in _labels(tariff, passage) for s in mention.symbols}
    for passage in tariff.passages:
        if isinstance(passage.block, Paragraph) and tariff.groups.in_text(passage.block.span, in_label=True):
            for sentence in with_sequels(sentences(passage.block.span)) if defines_groups(passage) else ():
                parse_group_sentence(tariff, passage, sentence, tabled)
    if not any(item.startswith("capacity_") for item in tariff.ledger.items):
        parse_common_capacity(tariff)


def _parse_cell(tariff: Tariff, passage: Passage, table: Table, spot: Spot) -> None:
    cell = spot.cell.merged()
    groups = groups_at(tariff.groups, table, spot)
    if not groups or not cell.span:
        return
    place = GroupPlace(
        tariff,
        passage,
        groups,
        [*_other_cells(spot.row, group_column(table)), *spot.row.bands, *spot.row.earlier_bands, *passage.intro[:2]],
        [cell.span, *spot.headings],
    )
    if spot.cell.span:
        place.add_marks(cell.span)
    if cell.span.folded == "tak":
        for heading in spot.headings[:1]:
            place.add_marks(heading)
    # In a table with groups across the top, the row's label says what is measured.
    near = [*spot.headings, *(span for span in spot.labels if not find_bounds(span.text))]
    if any(unit.is_money for span in (*spot.headings[:1], cell.span) for unit in find_units(span.text)):
        return
    doubt = "the cell may be merged with other rows" if cell.doubtful else ""
    bounds = find_bounds(cell.span.text) or _bare_bound(
        cell.span, [*spot.headings[:1], *(spot.labels[:1] if group_column(table) is None else ())]
    )
    is_illegible = not bounds and any(token.word.trust in DOUBTED for token in spot.cell.span.tokens)
    if is_illegible and not is_blank_mark(cell.span.text) and any_says(spot.headings, "group.capacity", "group.annual"):
        message = f"The bounds of {', '.join(groups.symbols)} cannot be read: “{cell.span.text}”."
        tariff.ledger.report("unreadable_figure", message, evidence_of(cell.span, passage.clause))
    for bound in bounds:
        unit = unit_among(bound, bounds)
        measure = MEASURES.get(unit or Unit.NONE) or (None if unit else _measure_of(near, bound))
        if measure and not re.match(r" ?[mk]pa", cell.span.folded[bound.end :]):
            rest = re.match(r" [0-9]{1,2}$", cell.span.text[bound.end :])  # OCR parted the number
            number = cell.span.cut(bound.start, bound.end + (rest.end() if rest else 0))
            is_astray = _USUAL_LETTERS.get(bound.variable, measure) != measure and not _is_lettered(
                near, bound.variable
            )
            why = "its letter is that of another column" if is_astray else doubt or lost_hour(cell.span, bound)
            place.add_bound(number, bound.upper, measure, unit or _unit_of([*near, *passage.intro[:1]], measure), why)


def _is_lettered(headings: Sequence[Span], letter: str) -> bool:
    return any(re.search(rf"\b{letter}\b", span.folded) for span in headings)


def _bare_bound(span: Span, titles: list[Span]) -> list[Bound]:
    """A plain number under the heading "od" or "do", or in a row that is labelled "moc umowna – do"."""
    ends = [title.cut(title.folded.rfind(" - ") + 1) for title in titles]
    sides = [side for side in ("lower", "upper") for end in ends if len(end.text) < 26 and says(end, f"group.{side}")]
    is_number = re.fullmatch(r"[0-9][0-9 .]*", span.text)
    return [Bound(sides == ["upper"], 0, len(span.text))] if len(sides) == 1 and is_number else []


def _measure_of(near: Sequence[Span], bound: Bound) -> str | None:
    for span in near:
        if re.search(r"[0-9] ?[mk]pa\b", span.folded) and len(near) > 1 and span is near[0]:
            continue  # a band row that was taken for the lowest heading
        if re.search(r"ci.nieni|[mk]pa\b|odczyt|nier.wnomier", span.folded) and not says(span, "group.capacity"):
            return None
        named = [measure for measure in ("capacity", "annual") if says(span, f"group.{measure}")]
        if len(named) > 1:
            return _USUAL_LETTERS.get(bound.variable)
        if named:
            return named[0]
    by_unit = {MEASURES.get(mention.unit or Unit.NONE) for span in near for mention in find_units(span.text)} - {None}
    return by_unit.pop() if len(by_unit) == 1 else None


def _unit_of(spans: Sequence[Span], measure: str) -> Unit | None:
    # No yearly quantity is in metres: the raised 3 was lost.
    units = (Unit.M3 if found.unit is Unit.METRE else found.unit for span in spans for found in find_units(span.text))
    return next((unit for unit in units if unit and MEASURES.get(unit) == measure), None)


def _parse_loose(tariff: Tariff, passage: Passage, table: LooseTable) -> None:
    # OCR glues the variable and the bracket to the unit: `blm’/h]`.
    heading = re.sub(r"\b[a-z]?[\[l1i]?(?=m\W{0,2}/|kwh)", " ", table.heading.folded)
    units = {
        MEASURES[found.unit]: found.unit for found in reversed(list(find_units(heading))) if found.unit in MEASURES
    }
    for row in table.rows:
        label, rest = split_label(row.span)
        groups = tariff.groups.in_cell(label) if label else None
        if not groups:
            continue
        place = GroupPlace(tariff, passage, groups, [*row.bands, table.heading, *passage.intro[:1]], [table.heading])
        place.add_marks(rest)
        # Capacities and yearly quantities are whole numbers. Pressures and load factors are not.
        for bound in (bound for bound in find_bounds(rest.text) if "," not in rest.text[bound.start : bound.end]):
            measure = _USUAL_LETTERS.get(bound.variable) or MEASURES.get(bound.unit or Unit.NONE)
            measure = (
                measure
                or (next(iter(units)) if len(units) == 1 else None)
                or _measure_by_neighbours(tariff, rest, bound)
            )
            doubt = "" if measure else "it may bound the capacity or the yearly quantity"
            measure = measure or "capacity"
            place.add_bound(
                rest.cut(bound.start, bound.end), bound.upper, measure, bound.unit or units.get(measure), doubt
            )


def _measure_by_neighbours(tariff: Tariff, row: Span, bound: Bound) -> str | None:
    """A lower bound whose letter is lost continues the upper bound of the row above."""
    above = islice(reversed(tariff.ledger.figures.values()), 3)
    number = row.text[bound.start : bound.end]
    measures = {f.item.removesuffix("_max") for f in above if f.item.endswith("_max") and f.evidence.raw == number}
    return measures.pop() if len(measures) == 1 else None
