"""The issue of the regulator's bulletin that a decision appeared in."""

import re

from extractor.layout.span import Span
from extractor.polish.dates import DateMention, find_dates
from extractor.sections.common.ledger import is_read_twice
from extractor.sections.common.vocabulary import locate
from extractor.sections.heading.facts import Facts

# `Nr 25/2011`, `Nr 25 (410)/2011`, or `Nr 49 (4863)`, whose year is that of the date beside it.
_ISSUE = re.compile(
    r"\b(?:nr\.?|numer:?) ?(?P<number>[0-9]{1,4})"
    r"(?:(?: ?\([0-9]+\))? ?/ ?(?P<year>(?:19|20)[0-9]{2})| ?\( ?[0-9]+ ?\)|(?=,? (?:z dnia )?[0-9]{1,2} [a-z]))"
)
_HEAD_LENGTH = 130
_DATE_AFTER, _DATE_BEFORE = 26, 6  # characters from the issue's number


def parse_bulletin(facts: Facts, running_heads: list[Span], title: Span) -> None:
    """Every page repeats the running head, so the first that reads cleanly serves. A company's reprint cites it."""
    cited = locate(title, "decision.published_in")
    heads = sorted(running_heads, key=lambda head: not is_read_twice(head))
    for head in (*heads, *([title.cut(cited[0])] if cited else [])):
        issue = _ISSUE.search(head.folded[:_HEAD_LENGTH])
        if issue is None:
            continue
        day = next((day for day in find_dates(head.text) if _is_beside(day, issue)), None)
        year = issue["year"] or (day and day.value.year)
        if year and not facts.get("bulletin_number"):
            facts.add("bulletin_number", head.cut(*issue.span()), f"{int(issue['number'])}/{year}")
        if day and not facts.get("bulletin_date"):
            facts.add_date("bulletin_date", head, day)
        if facts.get("bulletin_number") and facts.get("bulletin_date"):
            return


def _is_beside(day: DateMention, issue: re.Match[str]) -> bool:
    return 0 <= day.start - issue.end() < _DATE_AFTER or 0 <= issue.start() - day.end < _DATE_BEFORE
