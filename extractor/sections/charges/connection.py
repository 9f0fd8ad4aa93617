"""Connection fees: a lump sum for each band of capacity, which may be a formula, and a rate for each further metre."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

from extractor.layout.document import LooseTable, Paragraph, Table
from extractor.layout.shapes import is_blank_mark, is_range
from extractor.layout.span import Span
from extractor.layout.tables.loose import band_length
from extractor.model import FigureKey, Section, Unit
from extractor.polish.bounds import find_bounds
from extractor.polish.numbers import NUMBER, looks_numeric, parse_amount
from extractor.polish.units import find_units
from extractor.sections.charges.flat_quantities import band_qualifier
from extractor.sections.common.amounts import amounts_in
from extractor.sections.common.context import Tariff
from extractor.sections.common.ledger import Claim
from extractor.sections.common.passages import Passage, Spot, sentences, spots_of
from extractor.sections.common.scope import gas_kind_of
from extractor.sections.common.vocabulary import any_says, says
from extractor.sections.rates.meaning import is_gross, stated_unit
from extractor.sections.rates.twins import are_twins, pair_up

_FORMULA = re.compile(
    rf"(?P<lump_sum>{NUMBER})(?: ?z.)? ?\+ ?(?P<per_capacity>{NUMBER})(?: ?z.)? ?[^\w\s(]{{0,2}}x? ?"
    rf"(?:[(\[{{] ?[a-z](?: ?[-~] ?| )(?P<capacity_offset>{NUMBER}) ?[)\]}}]|[a-z](?! ?[-~] ?[0-9]))(?![a-z])"
)
_FACTOR_LAST = re.compile(
    rf"(?P<lump_sum>{NUMBER})(?: ?z.)? ?\+ ?\( ?[a-z] ?- ?(?P<capacity_offset>{NUMBER}) ?\)"
    rf" ?[*·×x] ?(?P<per_capacity>{NUMBER})"
)
_ABOVE = re.compile(rf"(?: mocy(?: przy.aczeniowej)?)? (?:ponad|powyzej|przekraczaj\w+) ({NUMBER})")
_LOOSE_CELL = re.compile(rf"{_FORMULA.pattern}|[0-9] [0-9]{{3}}(?:,[0-9]{{2}})?(?= |$)|\S+")
_CAPACITY_UNITS = {Unit.M3_PER_HOUR: Unit.ZL_PER_M3_H, Unit.KWH_PER_HOUR: Unit.ZL_PER_KWH_H}


@dataclass(frozen=True)
class _Band:
    tariff: Tariff
    passage: Passage
    label: Span  # empty where one fee serves every capacity
    capacity_unit: Unit
    gas_kind: str = ""
    doubt: str = ""

    def add(self, item: str, number: Span) -> None:
        units = {"lump_sum": Unit.ZL, "per_metre": Unit.ZL_PER_METRE, "capacity_offset": self.capacity_unit}
        unit = units.get(item, _CAPACITY_UNITS[self.capacity_unit])
        key = FigureKey(
            section=Section.CONNECTION, item=item, qualifier=band_qualifier(self.label), gas_kind=self.gas_kind
        )
        ends = [self.label.cut(bound.start, bound.end) for bound in find_bounds(self.label.text) if bound.upper]
        self.tariff.ledger.dismiss(self.label)
        self.tariff.ledger.add_amount(Claim(key, number, self.passage.clause, unit, ends or [self.label], self.doubt))

    def add_lump_sum(self, span: Span) -> None:
        formula = _FORMULA.match(span.folded) or _FACTOR_LAST.match(span.folded)
        if formula is None:
            self.add("lump_sum", _without_unit(span))
            return
        for item, text in formula.groupdict().items():
            if text:
                self.add(item, span.cut(*formula.span(item)))


def parse_connection(tariff: Tariff) -> None:
    passages = [passage for passage in tariff.passages if _may_hold_fees(passage) and passage.topic == "connection"]
    for passage in passages:
        block = passage.block
        if isinstance(block, Table):
            for spot in spots_of(block):
                _parse_cell(tariff, passage, block, spot)
        elif isinstance(block, LooseTable):
            _parse_loose(tariff, passage, block)
        else:
            parts = sentences(block.span)
            for index, sentence in enumerate(parts):
                _parse_sentence(tariff, passage, sentence, [*parts[max(0, index - 1) : index], *passage.intro[:1]])
    _parse_included_length(tariff, sorted(passages, key=lambda passage: isinstance(passage.block, Paragraph)))


def _may_hold_fees(passage: Passage) -> bool:
    return not isinstance(passage.block, Paragraph) or bool(
        re.search(r"[0-9](?:,-)? ?(?:z|m|pln|\+)", passage.own_text.folded)
    )


def _without_unit(span: Span) -> Span:
    amounts = amounts_in(span)
    is_alone = amounts and amounts[0].start == 0 and not re.search(r"[0-9+]|^\)", span.text[amounts[0].end :])
    return amounts[0].number if is_alone else span


def _capacity_unit(spans: Sequence[Span]) -> Unit:
    units = (mention.unit for span in spans for mention in find_units(span.text))
    return next((unit for unit in units if unit in _CAPACITY_UNITS), Unit.M3_PER_HOUR)


def _parse_cell(tariff: Tariff, passage: Passage, table: Table, spot: Spot) -> None:
    cell = spot.cell.merged()
    span = cell.span
    near = tariff.legend.explain([*spot.headings, *(label for label in spot.labels if not is_range(label.text))])
    if (
        not span
        or is_blank_mark(span.text)
        or is_range(span.text)
        or not (span.text[0].isdigit() or looks_numeric(span.text))
    ):
        return
    item = _item([span, *near]) or ("lump_sum" if _has_formulas(table, spot.column) else None)
    if item is None or is_gross(spot.headings):
        tariff.ledger.dismiss(span if item else Span())
        return
    label = _band_label(table, spot)
    band = _Band(
        tariff,
        passage,
        label,
        _capacity_unit([label, table.heading, table.rows[0].cells[0].span]),
        gas_kind_of([*spot.headings, *spot.row.bands]),
        "the cell may be merged with other rows" if cell.doubtful else "",
    )
    if item == "lump_sum":
        band.add_lump_sum(span)
    else:
        band.add(item, _without_unit(span))
    if item == "per_capacity" and (offset := _offset(near, table.heading, label)):
        band.add("capacity_offset", offset)


def _offset(near: Sequence[Span], heading: Span, label: Span) -> Span:
    """A rate for each unit of capacity may count only those above a number, or above the band's lower end."""
    for span in near:
        if above := re.search(rf"/ ?h{_ABOVE.pattern}", span.folded):
            return span.cut(*above.span(1))
    if any(re.search(r"(?:ponad|powyzej) doln", span.folded) for span in (*near, heading)):
        return next((label.cut(b.start, b.end) for b in find_bounds(label.text) if not b.upper), Span())
    return Span()


@lru_cache(maxsize=64)
def _has_formulas(table: Table, column: int) -> bool:
    return any(_FORMULA.match(row.cells[column].span.folded) for row in table.rows)


def _item(near: Sequence[Span]) -> str | None:
    stated = stated_unit(near)
    for_each_unit = any(re.search(r"\bza (?:kazd\w+ |1 ){1,2}(?:m.|kwh) ?/ ?h", span.folded) for span in near[1:3])
    if (for_each_unit or (stated and stated.unit in _CAPACITY_UNITS.values())) and "+" not in near[0].text:
        return "per_capacity"
    if (stated and stated.unit is Unit.ZL_PER_METRE) or any_says(near[:3], "connection.per_metre"):
        return "per_metre"
    is_capacity = any(mention.unit in _CAPACITY_UNITS for span in near[:2] for mention in find_units(span.text))
    is_sum = stated.unit is Unit.ZL if stated else any_says(near, "connection.lump_sum") and not is_capacity
    return "lump_sum" if is_sum else None


def _band_label(table: Table, spot: Spot) -> Span:
    for cell, headings in zip(spot.row.cells, table.headings, strict=True):
        is_capacity = any_says(headings, "connection.capacity") or _names_capacity(Span.join(headings))
        if is_capacity and not stated_unit(headings) and re.search("[0-9]", cell.merged().span.text):
            return cell.merged().span
    for row in table.rows[:2]:  # bands across the top
        if is_range(row.cells[spot.column].span.text) and says(row.cells[0].span, "connection.capacity"):
            return row.cells[spot.column].span
    labels = [
        span for span in spot.near if is_range(span.text) and not re.search(r"[0-9] ?m{1,2}\b(?![3³/])", span.text)
    ]
    return next(iter(labels), None) or _band_in([*spot.near, *spot.row.bands])


def _names_capacity(span: Span) -> bool:
    return any(mention.unit in _CAPACITY_UNITS for mention in find_units(span.text))


def _band_in(spans: Sequence[Span]) -> Span:
    for span in spans:
        if bounds := [bound for bound in find_bounds(span.text) if bound.unit in _CAPACITY_UNITS]:
            return span.cut(max(0, bounds[-1].start - 25), bounds[-1].after)
    return Span()


def _parse_loose(tariff: Tariff, passage: Passage, table: LooseTable) -> None:
    units = [m.unit for m in find_units(table.heading.text) if m.unit in (Unit.ZL, Unit.ZL_PER_METRE)]
    for row in table.rows:
        length = band_length(row.span)
        band = _Band(tariff, passage, row.span.cut(0, length), _capacity_unit([table.heading]))
        rest = row.span.cut(length)
        cells = [rest.cut(*cell.span()) for cell in _LOOSE_CELL.finditer(rest.folded) if re.search("[0-9]", cell[0])]
        if len(cells) == 4 and are_twins(*cells[:2]):
            tariff.ledger.dismiss(rest)
            cells = [net for net, _ in pair_up(cells)]
        if not length or not cells:
            continue
        if len(cells) > 2 or re.search(r"\+", _FORMULA.sub("", rest.folded)):
            band.add("lump_sum", rest)
            continue
        # A metre costs less than the whole connection, whichever column comes first.
        first, last = (parse_amount(cell.text) for cell in (cells[0], cells[-1]))
        is_reversed = (
            units[:1] == [Unit.ZL_PER_METRE]
            and len(cells) == 2
            and first is not None
            and (last is None or first < last)
        )
        lump_sum, *per_metre = cells[::-1] if is_reversed else cells
        band.add_lump_sum(lump_sum)
        for cell in per_metre:
            band.add("per_metre", cell)


def _parse_sentence(tariff: Tariff, passage: Passage, sentence: Span, before: list[Span]) -> None:
    start = 0
    for amount in amounts_in(sentence):
        if amount.start < start or not (amount.is_money or _FORMULA.match(sentence.folded, amount.start)):
            continue
        lead, formula = sentence.cut(start, amount.start), _FORMULA.match(sentence.folded, amount.start)
        after = re.split(r"[,;+]| oraz | plus | i | a ", sentence.folded[amount.end :])[0][:30]
        label = _band_in([sentence.cut(0, amount.start), sentence, *before])
        band = _Band(tariff, passage, label, _capacity_unit([label]))
        start = formula.end() if formula else amount.end
        if formula:
            band.add_lump_sum(sentence.cut(*formula.span()))
        elif amount.unit in _CAPACITY_UNITS.values():
            band.add("per_capacity", amount.number)
            if offset := _ABOVE.match(sentence.folded, amount.end):
                band.add("capacity_offset", sentence.cut(*offset.span(1)))
        elif amount.unit is Unit.ZL_PER_METRE or any_says(
            [lead, sentence.cut(amount.end, amount.end + len(after))], "connection.per_metre"
        ):
            band.add("per_metre", amount.number)
        elif amount.unit is Unit.ZL and (
            says(lead, "connection.lump_sum")
            or after.startswith(" - oplata ryczalt")
            or (label and passage.clause.is_list_item)
        ):
            band.add("lump_sum", amount.number)


def _parse_included_length(tariff: Tariff, passages: list[Passage]) -> None:
    """The first mention that was read beyond doubt."""
    key = FigureKey(section=Section.CONNECTION, item="included_length")
    for passage in passages:
        for text in passage.texts:
            for bound in find_bounds(text.text):
                is_precision = "dok" in text.folded[max(0, bound.start - 22) : bound.start]
                claim = Claim(key, text.cut(bound.start, bound.end), passage.clause, Unit.METRE)
                if bound.unit is Unit.METRE and not is_precision and tariff.ledger.add_amount(claim).trusted:
                    return
            if covered := re.search(r"rycza\w+ obejmuje (?:\w+ )?([0-9]{1,3}) m przy.acz", text.folded):
                tariff.ledger.add_amount(Claim(key, text.cut(*covered.span(1)), passage.clause, Unit.METRE))
