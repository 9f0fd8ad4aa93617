"""What the forms for correcting, adding and relabelling figures offer, and what they start from."""

from collections.abc import Sequence
from typing import NamedTuple

from extractor import catalogue
from extractor.export.words import Language, item_entry, values_of
from extractor.model import Figure, Section, Unit
from extractor.polish.numbers import parse_amount
from extractor.review.actions import FORMULA, formula_keys
from extractor.review.audit import REJECTED, Audit, FigurePoint, Point
from extractor.review.typed import key_fields, takes_band

VARIOUS = "*"  # a field in which the figures to relabel differ


class ItemChoice(NamedTuple):
    entry: catalogue.Item
    units: list[Unit]
    """The likeliest first."""
    takes_band: bool


def item_choices(audit: Audit, sections: Sequence[Section] = tuple(Section)) -> dict[Section, list[ItemChoice]]:
    """Each item starts with the unit that it has elsewhere in this decision."""
    used = {(figure.section.value, figure.item): figure.unit for figure in audit.decision.figures}
    return {
        section: [
            ItemChoice(entry, units_for(entry, used.get((entry.section, entry.name))), takes_band(entry))
            for entry in entries
        ]
        for section in sections
        if (entries := catalogue.items(section, audit.sector))
    }


def units_for(entry: catalogue.Item | None, first: Unit | None = None) -> list[Unit]:
    suitable = (*map(Unit, entry.units), *filter(entry.takes, Unit)) if entry else ()
    return list(dict.fromkeys(unit for unit in (first, *(suitable or [Unit.NONE])) if unit is not None))


def correction(figure: Figure, sector: str) -> dict[str, object]:
    entry = item_entry(figure.section, figure.item, sector)
    is_amount = entry is None or entry.type == "amount"
    is_charge = figure.section in (Section.FEE, Section.ILLEGAL_USE) and figure.unit is Unit.ZL
    return {
        "kinds": values_of(figure),
        "units": units_for(entry, figure.unit) if is_amount else [],
        "surcharge": is_charge or figure.surcharge,
        "formula": figure.section is Section.CONNECTION and figure.item in FORMULA,
    }


def added_fields(point: Point | None, audit: Audit, language: Language) -> dict[str, str]:
    """A missed figure is usually the amount on the screen, or a neighbour of the figure on the screen."""
    if point is None:
        return {}
    fields = {"clause": point.place.clause if point.place else ""}
    if isinstance(point, FigurePoint):
        return fields | shared_fields([point], audit, language)
    amount = parse_amount(point.amount)
    fields["value"] = point.amount if amount is None else language.plain(amount)
    neighbours = [audit.figures[name] for name in point.finding.figures if name in audit.figures]
    return fields | shared_fields(neighbours[:1], audit, language)


def shared_fields(points: Sequence[FigurePoint], audit: Audit, language: Language) -> dict[str, str]:
    each = [
        key_fields(figure, audit.sector)
        | {
            "unit": figure.unit,
            "valid_from": language.plain(figure.valid_from),
            "valid_to": language.plain(figure.valid_to),
        }
        for figure in (point.figure for point in points)
    ]
    values = {name: {fields.get(name, "") for fields in each} for fields in each for name in fields}
    return {name: texts.pop() if len(texts) == 1 else VARIOUS for name, texts in values.items()}


def formula_fields(figure: Figure, audit: Audit, language: Language) -> dict[str, str]:
    points = {item: audit.figures.get(key.id) for item, key in formula_keys(figure).items()}
    fields = {
        item: language.plain(point.figure.value) for item, point in points.items() if point and point.state != REJECTED
    }
    offsets = audit.decision.select(Section.CONNECTION, "capacity_offset")
    return fields | {"unit": next((offset.unit for offset in offsets if offset.unit), "")}


def capacity_units(sector: str) -> list[Unit]:
    entry = item_entry(Section.CONNECTION, "capacity_offset", sector)
    return [Unit(unit) for unit in entry.units] if entry else []
