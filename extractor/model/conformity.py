"""What a stored result must satisfy beyond the types of its fields. `json_schema` states the same rules."""

from rapidfuzz import process

from extractor import catalogue
from extractor.model.decision import Decision
from extractor.model.figure import Figure
from extractor.model.vocabulary import Section, Status

WITH_VALUE = (Status.OK, Status.CONFIRMED)


def first_fault(decision: Decision) -> tuple[str, str] | None:
    """The first field that no tariff can have, and why."""
    faults = ((index, fault) for index, figure in enumerate(decision.figures) if (fault := _fault(figure)))
    return next(((f"figures[{index}].{field}", why) for index, (field, why) in faults), None)


def _fault(figure: Figure) -> tuple[str, str] | None:
    if figure.value is None and figure.status in WITH_VALUE:
        return "value", f"a figure that is {figure.status} needs a value"
    item = catalogue.find(figure.section, figure.item)
    if item is None and not _may_come_from_golden(figure):
        names = [item.name for item in catalogue.items(figure.section)]
        nearest = process.extractOne(figure.item, names, score_cutoff=80)
        hint = f" (perhaps {nearest[0]!r})" if nearest else ""
        return "item", f"{figure.item!r} is no item of the section {figure.section}{hint}"
    if item and item.values and figure.value is not None and figure.value not in item.values:
        return "value", f"{figure.value!r} is none of {', '.join(item.values)}"
    return None


def _may_come_from_golden(figure: Figure) -> bool:
    """Golden JSON may add a figure under a name of the auditor's own, unless it is a rate."""
    return figure.section is not Section.RATE and figure.status in (Status.CONFIRMED, Status.UNREADABLE)
