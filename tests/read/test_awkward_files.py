"""The born-digital awkward files give what the clean one gives. The scanned ones are scored with the other scans."""

import pytest

from extractor.layout.render import render_pages
from tests.read.pdf_making import pages_of


@pytest.mark.parametrize("form", ["cropped", "locked", "overprinted", "turned"])
def test_the_same_text_and_tables_as_the_clean_file(shared, form):
    clean, awkward = (pages_of(shared / f"invented/transposed.{name}.pdf") for name in ("digital", form))
    assert "0,0397\t0,0535" in render_pages(clean)
    assert render_pages(awkward) == render_pages(clean)
