"""The decision's own case number and date."""

import re

from extractor.layout.document import Document, text_of
from extractor.layout.span import Span
from extractor.model import Figure
from extractor.polish.case_numbers import find_case_numbers, may_hold_case_number
from extractor.polish.dates import find_dates
from extractor.sections.common.ledger import is_read_twice
from extractor.sections.common.vocabulary import locate, says
from extractor.sections.heading.facts import Facts, doubt_about
from extractor.sections.heading.kind import is_notice

_LINES_ABOVE_TITLE = 14
_STAMP_LENGTH = 190
_CITATION_LENGTH = 130
_DATELINE = re.compile(r"(?=.*[0-9]{4})(?:.*, ?(?:dnia|dn\.|[0-9])|dnia|.*z dnia|z [0-9])")  # `Łódź, dnia … 2026`


def parse_letterhead(facts: Facts, document: Document, title: Span) -> None:
    lines = document.letterhead[-_LINES_ABOVE_TITLE:]
    if is_notice(document):
        _parse_reported(facts, text_of(document.operative))
    if not facts.get("case_number"):
        _parse_case_number(facts, lines)
    if not facts.get("date"):
        _parse_date(facts, lines)
    for text in (title, *document.asides):
        _parse_stamp(facts, text)
    damaged = next((line for line in lines if may_hold_case_number(line.text)), None)
    if damaged and not facts.get("case_number"):
        facts.add("case_number", damaged, None)


def _parse_reported(facts: Facts, notice: Span) -> None:
    """A notice may be dated later than the decision that it opens by citing."""
    place = locate(notice, "decision.by_decision")
    if place is None or place[0] > _CITATION_LENGTH:
        return
    citation = notice.cut(place[0], place[0] + _CITATION_LENGTH)
    verb = locate(citation, "decision.reports") or (len(citation.text), 0)
    citation = citation.cut(0, verb[0])
    _parse_case_number(facts, [citation])
    for mention in find_dates(citation.text)[:1]:
        facts.add_date("date", citation, mention)


def _parse_case_number(facts: Facts, lines: list[Span]) -> None:
    for line in lines:
        for number in find_case_numbers(line.text):
            facts.add_case_number("case_number", line, number)
            return


def _parse_date(facts: Facts, lines: list[Span]) -> None:
    """The last one, since an official journal prints its own date above the decision's."""
    dated = [line for line in lines if find_dates(line.text)]
    datelines = [line for line in lines if _DATELINE.match(line.folded)]
    datelines = [line for line in datelines if line in dated or not any(find_case_numbers(line.text))]
    for line in (datelines or dated)[-1:]:
        if line in dated:
            facts.add_date("date", line, find_dates(line.text)[0])
        else:
            facts.add("date", line, None)


def _parse_stamp(facts: Facts, text: Span) -> None:
    """The stamp on the annex repeats the decision's number and date. Without a decision it is their only source."""
    if place := locate(text, "decision.annex_stamp"):
        stamp = text.cut(place[0], place[0] + _STAMP_LENGTH)
        _parse_stamped_number(facts, stamp, facts.get("case_number"))
        _parse_stamped_date(facts, stamp, facts.get("date"))


def _parse_stamped_number(facts: Facts, stamp: Span, own: Figure | None) -> None:
    number = next(find_case_numbers(stamp.text), None)
    if number is None:
        return
    span = stamp.cut(number.start, number.end)
    is_clear = is_read_twice(span) and not doubt_about(number, span)
    if own is None or (is_clear and not own.trusted and own.value == number.value):
        facts.add_case_number("case_number", stamp, number)  # a clear copy settles a blurred heading
    elif is_clear:
        facts.ledger.add_repeat(own, number.value, span)


def _parse_stamped_date(facts: Facts, stamp: Span, own: Figure | None) -> None:
    for mention in find_dates(stamp.text)[:1]:
        span = stamp.cut(mention.start, mention.end)
        if says(stamp.cut(0, mention.start), "decision.other_date"):
            return
        if own is None:
            facts.add_date("date", stamp, mention)
        elif is_read_twice(span):
            facts.ledger.add_repeat(own, mention.value, span)
