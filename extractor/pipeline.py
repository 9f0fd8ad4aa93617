"""From the pages of a file to its checked decisions."""

from collections.abc import Sequence

from extractor.layout.build import documents_of
from extractor.layout.span import Span
from extractor.layout.stream import items_of
from extractor.model import Decision, Evidence, Finding, Severity, Source
from extractor.read.options import ReadOptions
from extractor.read.page import Page
from extractor.sections.heading.sector import is_plainly_about_other
from extractor.sections.parse import parse_document
from extractor.validate.checks import run_checks


def decisions_from(pages: Sequence[Page], source: Source, options: ReadOptions) -> list[Decision]:
    documents = documents_of(pages, options.limits.clause_depth)
    decisions = []
    for index, document in enumerate(documents):
        parsed = parse_document(document, options.sectors)
        unread = [_unread(page) for page in document.pages if page.problem]
        decision = Decision(
            source=source.model_copy(update={"part": index + 1 if len(documents) > 1 else None}),
            sector=parsed.sector,
            figures=tuple(parsed.figures),
            findings=(*unread, *parsed.findings),
            clauses=tuple(parsed.clauses),
        )
        decisions.append(run_checks(decision))
    return decisions


def plainly_unwanted(first_pages: Sequence[Page], options: ReadOptions) -> bool:
    """Whether the rest of a scan can go unread."""
    text = Span.join(item if isinstance(item, Span) else item.span for item in items_of(first_pages))
    return is_plainly_about_other(text, options.sectors)


def _unread(page: Page) -> Finding:
    message = f"Page {page.number} could not be read: {page.problem.rstrip('.')}."
    return Finding(
        check="page_unread", severity=Severity.REVIEW, message=message, evidence=(Evidence(page=page.number),)
    )
