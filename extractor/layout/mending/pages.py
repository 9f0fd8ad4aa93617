"""The mending stage from end to end."""

from collections.abc import Sequence

from extractor.layout.mending.figures import mend_figures
from extractor.layout.mending.runs import runs_of, with_runs
from extractor.layout.mending.spelling import mend_spelling
from extractor.layout.mending.symbols import mend_symbols
from extractor.layout.mending.units import mend_units
from extractor.read.page import Medium, Page


def mended(pages: Sequence[Page]) -> list[Page]:
    """Plain text may be someone else's OCR, so its symbols and spelling are mended too."""
    if all(page.medium is Medium.DIGITAL for page in pages):
        return list(pages)
    by_page = [runs_of(page) for page in pages]
    runs = [run for page in by_page for run in page]
    mend_symbols(runs)
    mend_spelling(runs)
    for page, page_runs in zip(pages, by_page, strict=True):
        if page.medium is Medium.SCAN:
            mend_figures(page_runs)
            mend_units(page_runs)
    return [with_runs(page, page_runs) for page, page_runs in zip(pages, by_page, strict=True)]
