"""The decision itself: its kind, case number, dates, validity and bulletin issue."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from extractor.layout.document import Document, Paragraph, text_of
from extractor.layout.span import Span
from extractor.model import Figure, FigureKey, Kind, Section, Value
from extractor.model.vocabulary import CHANGES, WHOLE_TARIFFS
from extractor.polish.case_numbers import CaseNumber, find_case_numbers
from extractor.polish.dates import DateMention, find_dates, find_periods
from extractor.read.page import Medium
from extractor.sections.common.ledger import Claim, Ledger, evidence_of, is_read_twice, stamped_words
from extractor.sections.common.vocabulary import locate, says
from extractor.sections.heading.company import find_company, in_nominative
from extractor.sections.heading.kind import Verdict
from extractor.sections.heading.sector import TARIFF_FILES

_NUMERALS = {"jedn": 1, "dwoch": 2, "dwu ": 2, "trzech": 3, "czterech": 4, "pieciu": 5, "szesciu": 6, "siedmiu": 7}
_NUMERALS |= {"osmiu": 8, "dziewieciu": 9, "dziesieciu": 10, "jedenastu": 11, "dwunastu": 12, "pietnastu": 15}
_NUMERALS |= {
    "jeden": 1,
    "dwa ": 2,
    "trzy ": 3,
    "cztery": 4,
    "szesc ": 6,
    "dziewiec ": 9,
    "dwanascie": 12,
    "osiemnascie": 18,
}
_NUMERALS |= {"osiemnastu": 18, "dwudziestu czterech": 24, "trzydziestu szesciu": 36}
_VALIDITY = re.compile(
    rf"\b(?:na|przez)(?: okres| czas)?(?: kolejnych)? (?:(?P<digits>[0-9]{{1,2}})(?: ?\([a-z :]+\))?"
    r"(?:-?\w{1,3}\b)?[- ]?"
    rf"|(?P<words>{'|'.join(_NUMERALS)})\w*? ?(?:\([0-9]+\) )?)?(?:kolejnych )?(?P<unit>miesi|rok|lat)"
    r"|(?P<adjective>[0-9]{1,2})[- ]{1,3}miesi.czn\w+ (?:okres|termin)"
    r"|okres (?:jej )?obowi\w+ (?:tej )?(?:taryfy )?(?:wynosi |- )(?P<stated>[0-9]{1,2}) miesi"
)
_TARIFF_NUMBER = re.compile(
    r"(?i:taryf)\w*(?:(?! z dnia| (?i:zmian))[^,.;:()]){0,90}? ?(?i:n[r°o]|numer)\.? ?"
    r"([0-9]{1,3}(?:/[0-9A-Z]{1,4}){0,2}|[IVXl]{1,6}(?:/[0-9]{4})?)(?![\w-]|\.[0-9])"
)
_BULLETIN_NUMBER = re.compile(
    r"\b(?:nr\.?|numer:?) ?([0-9]{1,3})(?: ?\([0-9]+\))? ?/ ?((?:19|20)[0-9]{2})|\bnr\.? ?([0-9]{1,3}) ?\([0-9]+\)"
)
_TITLE_LENGTH = 1500
_CITATIONS_LENGTH = 500


@dataclass(frozen=True)
class _Facts:
    ledger: Ledger
    doubt: str = ""

    def add(self, item: str, span: Span, value: Value | None) -> Figure:
        return self.ledger.add(Claim(FigureKey(section=Section.DECISION, item=item), span, doubt=self.doubt), value)

    def add_case_number(self, item: str, text: Span, number: CaseNumber, qualifier: str = "") -> Figure:
        span = text.cut(number.start, number.end)
        is_doubtful = number.has_odd_initials and (
            span.page.medium is Medium.SCAN or re.search("[A-Z]0", number.value[-3:])
        )
        doubt = "OCR may have misread its initials" if is_doubtful else ""
        # Readers lose a thin stroke beside a slash together, and seldom invent one.
        lengths = [len(re.sub(r"[^\w/]", "", reading.text)) for reading in evidence_of(span).readings]
        if (
            "/" in number.value
            and len(span.tokens) == 1
            and max(lengths, default=0) > len(re.sub(r"[^\w/]", "", span.tokens[0].word.text))
        ):
            doubt = "one reading has more characters"
        key = FigureKey(section=Section.DECISION, item=item, qualifier=qualifier)
        return self.ledger.add(Claim(key, span, doubt=doubt), number.value)

    def add_date(self, item: str, text: Span, mention: DateMention) -> Figure:
        return self.add(item, text.cut(mention.start, mention.end), mention.value)


def parse_heading(ledger: Ledger, document: Document, verdict: Verdict) -> None:
    facts, kind = _Facts(ledger), verdict.kind
    operative = text_of(document.operative)
    ruling = operative.cut(verdict.ruling_start)
    title = text_of(document.annex[:40]).cut(0, _TITLE_LENGTH)
    # What is no tariff has no stamp: the decision that its first lines cite is another one.
    _parse_letterhead(facts, document, Span() if kind is Kind.OTHER else title)
    parties = [line for line in document.letterhead if re.match(r"strona:|w sprawie |dotyczy", line.folded)]
    _parse_company(facts, document, [operative, title, text_of(document.annex[:60]), *parties])
    if kind in (*WHOLE_TARIFFS, *CHANGES):
        _parse_tariff_number(facts, [ruling, *_title_lines(document)])
        doubt = (
            "the ruling could not be told from the application" if verdict.doubt and not verdict.ruling_start else ""
        )
        _parse_validity(_Facts(ledger, doubt), ruling, kind)
    if kind in CHANGES:
        _parse_amended(facts, [ruling, operative, document.reasons])
        _parse_earlier_changes(facts, operative)
    _parse_bulletin(facts, document.bulletin_heads)


def _title_lines(document: Document) -> list[Span]:
    return [block.span.cut(0, 700) for block in document.annex[:6] if isinstance(block, Paragraph)]


def _parse_letterhead(facts: _Facts, document: Document, title: Span) -> None:
    lines = document.letterhead[-14:]
    number = next(((line, n) for line in lines for n in find_case_numbers(line.text)), None)
    case = facts.add_case_number("case_number", *number) if number else None
    dated = [
        line
        for line in lines
        if re.search(r", ?(?:dnia|dn\.|[0-9])|^dnia|z dnia|^z [0-9]", line.folded) and re.search("[0-9]{4}", line.text)
    ]
    dated = [line for line in dated if not any(find_case_numbers(line.text)) or find_dates(line.text)]
    day = None
    for line in dated[-1:] or [line for line in lines if find_dates(line.text)][-1:]:
        mentions = find_dates(line.text)
        day = facts.add_date("date", line, mentions[0]) if mentions else facts.add("date", line, None)
    for text in (title, *document.asides):
        _parse_stamp(facts, text, case, day)
    garbled = [line for line in lines if re.search(r"[A-Z]{3}\S*[-.]42\S+", line.text)]
    if garbled and "decision/case_number" not in facts.ledger.figures:
        facts.add("case_number", garbled[0], None)


def _parse_stamp(facts: _Facts, title: Span, case: Figure | None, day: Figure | None) -> None:
    """The stamp on the annex repeats the decision's number and date. Without a decision it is their only source."""
    place = locate(title, "decision.annex_stamp")
    stamp = title.cut(place[0], place[0] + 190) if place else Span()
    for number in list(find_case_numbers(stamp.text))[:1]:
        span = stamp.cut(number.start, number.end)
        if case is None:
            facts.add_case_number("case_number", stamp, number)
        elif not case.trusted and case.value == number.value and is_read_twice(span):
            facts.add_case_number("case_number", stamp, number)  # the stamp's clear copy settles a blurred heading
        elif is_read_twice(span) and not (number.has_odd_initials and span.page.medium is Medium.SCAN):
            facts.ledger.add_repeat(case, number.value, span)
    for mention in find_dates(stamp.text)[:1]:
        span = stamp.cut(mention.start, mention.end)
        if day is None and "ustaw" not in stamp.folded[: mention.start]:
            facts.add_date("date", stamp, mention)
        elif day and is_read_twice(span):
            facts.ledger.add_repeat(day, mention.value, span)


def _parse_company(facts: _Facts, document: Document, texts: list[Span]) -> None:
    """The ruling has the full name, and the tariff's title maybe a short one."""
    found = next(filter(None, map(find_company, texts)), None)
    if found:
        is_stand_in = locate(texts[0], "decision.seat") and found.span.tokens[0] not in texts[0].tokens
        doubt = "the name in the ruling could not be read" if is_stand_in else ""
        found = in_nominative(found, document.pages)
        _Facts(facts.ledger, doubt).add("company", found.span, found.name)
        if found.seat:
            facts.add("seat", found.seat, found.seat.text)


def _parse_tariff_number(facts: _Facts, texts: list[Span]) -> None:
    """The first mention that was read beyond doubt."""
    for text in texts:
        match = _TARIFF_NUMBER.search(text.text)
        if match and facts.add("tariff_number", text.cut(*match.span(1)), match[1].replace("l", "I")).trusted:
            return


def _parse_validity(facts: _Facts, ruling: Span, kind: Kind) -> None:
    if kind is Kind.CORRECTION:
        return
    periods = list(find_periods(ruling.text))
    # A change may recite the old end beside the new one, which comes last or, in an extension, is the later.
    if kind is Kind.EXTENSION and says(ruling, "kind.extension"):
        periods.sort(key=lambda period: period.days[1] or date.min)
    for period in periods[-1:] if kind in CHANGES else periods[:1]:
        if period.first:
            facts.add_date("valid_from", ruling, period.first)
        if period.last:
            facts.add_date("valid_until", ruling, period.last)
    for match in _validities(ruling) if kind is Kind.APPROVAL or not periods else ():
        digits = match["digits"] or match["stated"] or match["adjective"]
        count = int(digits) if digits else _NUMERALS[match["words"]] if match["words"] else 1
        months = count * (12 if match["unit"] in ("rok", "lat") else 1)
        facts.add("validity_months", ruling.cut(*match.span()), Decimal(months))
        return
    if kind is Kind.APPROVAL and not periods and (hidden := stamped_words([ruling])):
        message = "A stamp or a signature may hide how long the tariff is approved for."
        facts.ledger.report("unreadable_figure", message, evidence_of(hidden))


def _validities(ruling: Span) -> Iterator[re.Match[str]]:
    for match in _VALIDITY.finditer(ruling.folded):
        counted = match["digits"] or match["words"] or match["stated"] or match["adjective"]
        if counted or (
            match["unit"] == "rok" and not re.match(r"u? (?:[0-9]|gaz|taryf)", ruling.folded[match.end() :])
        ):
            yield match


def _parse_amended(facts: _Facts, texts: list[Span]) -> None:
    own = facts.ledger.figures.get("decision/case_number")
    for text in texts:
        for number in find_case_numbers(text.text):
            if own is None or number.value != own.value:
                facts.add_case_number("amends", text, number)
                near = [
                    d
                    for d in find_dates(text.text)
                    if -45 < number.start - d.end < 30 or 0 <= d.start - number.end < 14
                ]
                if near and "z dnia" in text.folded[max(0, near[0].start - 9) : near[0].start]:
                    facts.add_date("amends_date", text, near[0])
                return


def _parse_earlier_changes(facts: _Facts, operative: Span) -> None:
    """A ruling cites the tariff as "approved by … and changed by …"."""
    start = locate(operative, "decision.changed_by")
    cited = operative.cut(start[0], start[0] + _CITATIONS_LENGTH) if start else Span()
    known = {figure.value for figure in facts.ledger.figures.values()}
    tariffs = (number for number in find_case_numbers(cited.text) if number.subject in TARIFF_FILES)
    numbers = {number.value: number for number in tariffs if number.value not in known}
    for index, number in enumerate(numbers.values(), 1):
        facts.add_case_number("earlier_change", cited, number, str(index))


def _is_beside(day: DateMention, number: re.Match[str]) -> bool:
    return 0 <= day.start - number.end() < 26 or 0 <= number.start() - day.end < 6


def _parse_bulletin(facts: _Facts, heads: list[Span]) -> None:
    """Every page repeats the running head, so the first that reads cleanly serves."""
    for head in sorted(heads, key=lambda head: not is_read_twice(head)):
        number = _BULLETIN_NUMBER.search(head.folded[:130])
        days = [day for day in find_dates(head.text) if number and _is_beside(day, number)]
        year = number and (number[2] or (days and days[0].value.year))
        if number and year and "decision/bulletin_number" not in facts.ledger.figures:
            facts.add("bulletin_number", head.cut(*number.span()), f"{int(number[1] or number[3])}/{year}")
        if number and days and "decision/bulletin_date" not in facts.ledger.figures:
            facts.add_date("bulletin_date", head, days[0])
