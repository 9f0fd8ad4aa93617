"""A correction may change a rate's unit, and leave its digits as they were printed."""

from extractor import catalogue
from extractor.model import Decision, Figure, Section, Status, Unit

_SIZE_CHECK = "figure_size"


def unit_corrections(decision: Decision) -> list[Figure]:
    """Each names the rate's item as its qualifier, and has the new unit as its value."""
    return decision.select(Section.DECISION, "unit_correction")


def in_corrected_unit(figure: Figure, correction: Decision) -> Figure:
    """The figure itself where the correction does not name it. Its size is judged again in the new unit."""
    named = (each for each in unit_corrections(correction) if each.qualifier == figure.item)
    stated = next((each for each in named if each.group in (figure.group, "")), None)
    entry = catalogue.find(figure.section, figure.item, correction.sector)
    if stated is None or entry is None:
        return figure
    if not stated.trusted or not entry.takes(str(stated.value)):
        return figure.flagged("uncertain_meaning")
    figure = figure.model_copy(update={"unit": Unit(str(stated.value))})
    size = entry.size(figure.unit)
    if size is None or figure.amount is None:
        return figure
    if not size[0] <= figure.amount <= size[1]:
        return figure.flagged(_SIZE_CHECK)
    return (
        figure.model_copy(update={"status": Status.OK, "reasons": ()}) if figure.reasons == (_SIZE_CHECK,) else figure
    )
