"""The sweep, which runs when every parser has had its turn."""

from extractor.layout.document import Document
from extractor.sections.common.context import Tariff
from extractor.sections.common.passages import Passage
from extractor.sections.sweep.leftovers import report_hidden, report_leftovers


def sweep(tariff: Tariff, document: Document, unsupported: list[Passage]) -> None:
    report_leftovers(tariff, unsupported, document.asides)
    report_hidden(tariff)
