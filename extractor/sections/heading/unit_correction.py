"""A correction that replaces a rate's unit, and no figure."""

from extractor.layout.span import Span
from extractor.model import FigureKey, Section, Sector
from extractor.polish.units import UnitMention, find_units
from extractor.sections.common.ledger import Claim, Ledger, evidence_of
from extractor.sections.common.mentions import Groups
from extractor.sections.common.vocabulary import items_named, says

_LEAD_IN_LENGTH = 25


def parse_unit_correction(ledger: Ledger, ruling: Span, sector: Sector) -> None:
    """The figure's group is the one corrected, or none for all, and its qualifier is the rate's item."""
    units = [unit for unit in find_units(ruling.text) if unit.is_money and not _follows_number(ruling, unit)]
    if len({unit.unit for unit in units}) < 2 or not says(ruling, "decision.unit"):
        return
    new = [unit for unit in units if not says(_lead_in(ruling, unit), "change.old")][-1:]
    items = items_named(ruling, sector, Section.RATE)
    if len(units) > 2 or len(items) != 1 or not new or new[0].unit is None:
        message = "It corrects a unit, and which rate takes which unit was not understood."
        ledger.report("uncertain_meaning", message, evidence_of(ruling.cut(units[0].start, units[-1].end)))
        return
    groups = [symbol for mention in Groups(sector).in_text(ruling) for symbol in mention.symbols]
    doubt = "its group could not be read" if not groups and says(ruling, "decision.one_group") else ""
    for group in groups or [""]:
        key = FigureKey(section=Section.DECISION, item="unit_correction", group=group, qualifier=items[0])
        ledger.add(Claim(key, ruling.cut(new[0].start, new[0].end), doubt=doubt), str(new[0].unit))


def _lead_in(ruling: Span, unit: UnitMention) -> Span:
    """The words before a unit, back to the quotation before it."""
    text = ruling.cut(max(0, unit.start - _LEAD_IN_LENGTH), unit.start)
    return text.cut(text.text.rfind("”") + 1)


def _follows_number(ruling: Span, unit: UnitMention) -> bool:
    return ruling.text[: unit.start].rstrip()[-1:].isdigit()
