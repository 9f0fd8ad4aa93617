"""Which of its company's tariffs this is."""

import re

from extractor.layout.document import Document, Paragraph, text_of
from extractor.layout.span import Span
from extractor.sections.heading.facts import Facts

_ANOTHER_THING = r" (?i:z dnia|zmian|decyzj|biulety|za.acznik|za.ącznik)"  # whose number would follow
_NUMBER_AFTER = re.compile(
    rf"(?i:taryf)\w*(?:(?!{_ANOTHER_THING})[^,.;:()]){{0,90}}? ?(?i:n[r°o]|numer)\.? ?"
    r"([0-9]{1,3}(?:/[0-9A-Z]{1,4}){0,2}|[IVXl]{1,6}(?:/[0-9]{4})?)(?![\w-]|\.[0-9]| \([0-9])"
)
_NUMERAL_BEFORE = re.compile(r"(?i:zatwierdz\w+|zmian\w) ([IVX]{2,6}|[VX]) (?i:taryf)")  # `zatwierdzenia XIV taryfy`
_TITLE_BLOCKS = 6
_TITLE_LENGTH = 700


def parse_tariff_number(facts: Facts, document: Document, ruling: Span) -> None:
    """The first mention that was read beyond doubt."""
    title = [b.span.cut(0, _TITLE_LENGTH) for b in document.annex[:_TITLE_BLOCKS] if isinstance(b, Paragraph)]
    places = [*((_NUMBER_AFTER, text) for text in (ruling, *title)), (_NUMERAL_BEFORE, text_of(document.operative))]
    for pattern, text in places:
        match = pattern.search(text.text)
        if match and facts.add("tariff_number", text.cut(*match.span(1)), match[1].replace("l", "I")).trusted:
            return
