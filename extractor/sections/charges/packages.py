"""What one package of a storage service holds."""

import re

from extractor.layout.document import Table
from extractor.model import FigureKey, Section, Sector, Unit
from extractor.polish.bounds import find_bounds
from extractor.polish.numbers import looks_numeric
from extractor.polish.units import find_units
from extractor.sections.charges.entering import qualifier_of
from extractor.sections.common.context import TariffText
from extractor.sections.common.ledger import Claim
from extractor.sections.common.passages import Passage, Spot, spots_of
from extractor.sections.common.vocabulary import any_says, items_named

_UNIT = re.compile(r"\b([km])wh(/h)?")


def parse_packages(tariff: TariffText) -> None:
    for passage in tariff.passages:
        table = passage.block
        if not (isinstance(table, Table) and any_says([table.heading, *passage.intro[:1]], "package.title")):
            continue
        if not any(mention.is_money for text in passage.texts for mention in find_units(text.text)):
            for spot in spots_of(table):
                _parse_cell(tariff, passage, spot)


def _parse_cell(tariff: TariffText, passage: Passage, spot: Spot) -> None:
    cell, label = spot.cell.span, spot.row.cells[0].merged().span
    named = (items_named(span, Sector.GAS, Section.GAS) for span in (*spot.headings, label))
    item = next((items[0] for items in named if len(items) == 1), None)
    printed = next(filter(None, (_UNIT.search(span.folded) for span in (*spot.headings, label))), None)
    if not (spot.column and item and printed):
        return
    unit = Unit(f"{'M' if printed[1] == 'm' else 'k'}Wh{printed[2] or ''}")
    ends = {"max" if bound.upper else "min": cell.cut(bound.start, bound.end) for bound in find_bounds(cell.text)}
    kind = "flexible" if any_says([*spot.headings, label], "package.flexible") else ""
    for end, number in (ends or ({"": cell} if looks_numeric(cell.text) else {})).items():
        key = FigureKey(section=Section.GAS, item=item, qualifier=qualifier_of(str(spot.number), kind, end))
        tariff.ledger.add_amount(Claim(key, number, passage.clause, unit, description=label.text))
