"""The earlier decisions that a change cites: the one that it changes, and the changes before it."""

from extractor.layout.span import Span
from extractor.polish.case_numbers import CaseNumber, find_case_numbers
from extractor.polish.dates import DateMention, find_dates
from extractor.sections.common.vocabulary import locate, says
from extractor.sections.heading.facts import Facts
from extractor.sections.heading.sector import TARIFF_FILES

_CITATIONS_LENGTH = 700
_LEAD_IN_LENGTH = 40
_DATE_BEFORE, _DATE_AFTER = 45, 14  # characters from the case number


def parse_earlier_decisions(facts: Facts, ruling: Span, operative: Span, reasons: Span) -> None:
    for text in (ruling, operative, reasons):
        if number := next(iter(_cited(facts, text)), None):
            facts.add_case_number("amends", text, number)
            if day := _date_of(number, text):
                facts.add_date("amends_date", text, day)
            break
    _parse_earlier_changes(facts, operative)


def _cited(facts: Facts, text: Span) -> list[CaseNumber]:
    """The regulator's own, and no letter's reference. A branch office may correct a decision under the same number."""
    own = facts.get("case_number")
    own_number = str(own.value) if own else ""
    cited = []
    for number in find_case_numbers(text.text):
        lead_in = text.cut(max(0, number.start - _LEAD_IN_LENGTH), number.start)
        is_tariff_case = number.subject in TARIFF_FILES or (
            own_number.startswith(number.office) and number.subject.startswith("42")
        )
        if is_tariff_case and not (number.value == own_number and says(lead_in, "decision.this_one")):
            cited.append(number)
    return cited


def _date_of(number: CaseNumber, text: Span) -> DateMention | None:
    for day in find_dates(text.text):
        is_beside = 0 <= number.start - day.end < _DATE_BEFORE or 0 <= day.start - number.end < _DATE_AFTER
        lead_in = text.cut(max(0, min(day.start, number.start) - _LEAD_IN_LENGTH), day.start)
        if is_beside and day.dates_an_act(text.folded) and not says(lead_in, "decision.letter"):
            return day
    return None


def _parse_earlier_changes(facts: Facts, operative: Span) -> None:
    """A ruling cites the tariff as "approved by … and changed by …"."""
    start = locate(operative, "decision.changed_by")
    cited = operative.cut(start[0], start[0] + _CITATIONS_LENGTH) if start else Span()
    known = {figure.value for figure in facts.ledger.figures.values()}
    numbers = {number.value: number for number in _cited(facts, cited) if number.value not in known}
    for index, number in enumerate(numbers.values(), 1):
        facts.add_case_number("earlier_change", cited, number, str(index))
