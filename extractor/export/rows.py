"""One row for each figure, with typed cells, for CSV and for the workbook."""

import re
from collections.abc import Iterator
from datetime import date
from decimal import Decimal

from extractor.model import Decision, Kind

Field = Decimal | date | int | str | None

# Outside scripts rely on the first twenty and on their order.
COLUMNS = (
    "document", "section", "item", "group", "qualifier", "value", "unit", "status", "page", "clause", "raw", "area",
    "gas_kind", "valid_from", "valid_to", "base_value", "base_unit", "company", "case_number", "source",
    "surcharge", "gross", "description", "reasons", "sector",
)  # fmt: skip

_UNSTORABLE = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")


def storable(text: str) -> str:
    """Without control codes, which a workbook cannot hold and a terminal would obey."""
    return _UNSTORABLE.sub("\ufffd", text)


def sector_of(decision: Decision) -> str:
    """Empty for a document that is not about a tariff."""
    return "" if decision.kind is Kind.OTHER else decision.sector


def figure_rows(decision: Decision) -> Iterator[tuple[Field, ...]]:
    company, case_number = decision.text_of("company"), decision.text_of("case_number")
    for figure in decision.figures:
        base_value, base_unit = figure.base or (None, "")
        place = figure.evidence
        yield (
            decision.source.document, figure.section, figure.item, figure.group, figure.qualifier, figure.value,
            figure.unit, figure.status, place.page, place.clause, place.raw, figure.area, figure.gas_kind,
            figure.valid_from, figure.valid_to, base_value, base_unit, company, case_number, decision.source.path,
            "yes" if figure.surcharge else "", figure.gross, figure.description, " ".join(figure.reasons),
            sector_of(decision),
        )  # fmt: skip
