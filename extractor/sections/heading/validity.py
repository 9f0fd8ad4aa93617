"""How long a tariff is approved for."""

from datetime import date
from decimal import Decimal

from extractor.layout.document import Document
from extractor.layout.span import Span
from extractor.model import Kind
from extractor.polish.dates import PeriodMention, find_periods
from extractor.polish.durations import find_durations
from extractor.sections.common.ledger import evidence_of, stamped_words
from extractor.sections.common.vocabulary import locate, says
from extractor.sections.heading.facts import Facts
from extractor.sections.heading.kind import Classification
from extractor.sections.heading.title import title_lines

_LEAD_IN_LENGTH = 70
_STATEMENT_LENGTH = 110


def parse_validity(facts: Facts, ruling: Span, classification: Classification) -> None:
    kind = classification.kind
    doubt = (
        "the ruling could not be told from the application"
        if classification.doubt and not classification.ruling_start
        else ""
    )
    periods = [period for period in find_periods(ruling.text) if _is_the_tariffs(ruling, period.start)]
    # A change may recite the old end beside the new one, which comes last or, in an extension, is the later.
    if kind is Kind.EXTENSION and says(ruling, "kind.extension"):
        periods.sort(key=lambda period: period.days[1] or date.min)
    if periods:
        _add_period(facts, ruling, periods[0] if kind is Kind.APPROVAL else periods[-1], doubt)
    if kind is Kind.APPROVAL and periods and not periods[0].last:  # "from …" and "until …" stand in two points
        for period in [period for period in periods if period.last][:1]:
            _add_period(facts, ruling, PeriodMention(last=period.last), doubt)
    durations = [found for found in find_durations(ruling.text) if _is_the_tariffs(ruling, found.start)]
    # An amendment that leaves the period alone may still recite it.
    if durations and (kind is Kind.APPROVAL or (not periods and says(ruling, "decision.changes_period"))):
        duration = durations[0] if kind is Kind.APPROVAL else durations[-1]
        facts.add("validity_months", ruling.cut(duration.start, duration.end), Decimal(duration.months), doubt)
    elif kind is Kind.APPROVAL and not periods and (hidden := stamped_words([ruling])):
        message = "A stamp or a signature may hide how long the tariff is approved for."
        facts.ledger.report("unreadable_figure", message, evidence_of(hidden))


def parse_stated_validity(facts: Facts, document: Document) -> None:
    """A company's own print of its tariff says on the title page when it applies."""
    title = Span.join(title_lines(document))
    if place := locate(title, "decision.applies"):
        statement = title.cut(place[1], place[1] + _STATEMENT_LENGTH)
        if period := next(find_periods(statement.text), None):
            _add_period(facts, statement, period)


def _add_period(facts: Facts, text: Span, period: PeriodMention, doubt: str = "") -> None:
    for item, day in (("valid_from", period.first), ("valid_until", period.last)):
        if day:
            facts.add_date(item, text, day, doubt)


def _is_the_tariffs(ruling: Span, start: int) -> bool:
    """An older ruling sets a period for its correction factor too."""
    lead_in = ruling.cut(max(0, start - _LEAD_IN_LENGTH), start)
    factor = locate(lead_in, "decision.correction_factor")
    return not factor or says(lead_in.cut(factor[1]), "decision.tariff") or says(lead_in, "decision.tariff_and_factor")
