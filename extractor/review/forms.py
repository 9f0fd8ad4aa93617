"""What the forms for correcting and adding a figure offer, and what they start from."""

from extractor.export.words import Language, items_of
from extractor.model import Decision, Figure, Kind, Section, Unit
from extractor.model.figure import DATE_ITEMS, TEXT_ITEMS
from extractor.polish.numbers import parse_amount
from extractor.review.audit import Audit, FigurePoint, Point
from extractor.review.typed import USES

_PRICED_IN_ZLOTY = (Section.CREDIT, Section.FEE)


def choices(decision: Decision) -> dict[str, object]:
    """Each item comes with the unit that it has elsewhere in this decision."""
    units = {(figure.section, figure.item): figure.unit for figure in decision.figures}
    return {
        "items": {
            section: {
                item: units.get((section, item), Unit.ZL if section in _PRICED_IN_ZLOTY else Unit.NONE)
                for item in items_of(section)
            }
            for section in Section
        },
        "groups": list(dict.fromkeys(figure.group for figure in decision.figures if figure.group)),
        "uses": USES,
        "units": list(Unit),
    }


def correction(figure: Figure) -> dict[str, object]:
    return {
        "kinds": list(Kind) if figure.item == "kind" else [],
        "units": [] if figure.item in DATE_ITEMS | TEXT_ITEMS else list(Unit),
    }


def draft(point: Point, audit: Audit, language: Language) -> dict[str, str]:
    """A missed figure is usually the amount on the screen, or a neighbour of the figure on the screen."""
    fields = {"clause": point.place.clause if point.place else ""}
    if isinstance(point, FigurePoint):
        neighbour: FigurePoint | None = point
    else:
        amount = parse_amount(point.amount)
        fields["value"] = point.amount if amount is None else language.plain(amount)
        neighbour = next(filter(None, map(audit.figures.get, point.finding.figures)), None)
    if neighbour:
        figure = neighbour.figure
        names = ("group", "unit", "area", "gas_kind", "valid_from", "valid_to")
        fields |= {name: language.plain(getattr(figure, name)) for name in names}
        fields["use" if figure.section is Section.RATE else "band"] = figure.qualifier
        fields["item"] = f"{figure.section}/{figure.item}"
    return fields
