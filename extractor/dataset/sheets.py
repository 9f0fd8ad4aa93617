"""The workbook of an archive: the sheets of its decisions, and two more with the days that the timeline resolves."""

from typing import Any

from extractor.dataset.building import Dataset
from extractor.dataset.rows import RateRow, TariffRow
from extractor.export.rows import Field
from extractor.export.words import Language, qualifier_parts
from extractor.export.workbook import workbook_bytes
from extractor.export.worksheet import StatusCell, Worksheet, fitted
from extractor.model import Section

_RATE_WIDTHS = {
    "company": 36, "sector": 14, "group": 10, "item": 26, "qualifier": 22, "area": 10, "gas_kind": 8, "value": 11,
    "unit": 14, "valid_from": 12, "valid_to": 12, "dates_certain": 10, "household": 10, "status": 15, "case_number": 32,
    "source": 28, "page": 8, "clause": 8,
}  # fmt: skip
_TARIFF_WIDTHS = {
    "company": 44, "sector": 20, "case_number": 36, "valid_from": 12, "valid_to": 12, "dates_certain": 10,
    "replaced": 10,
}  # fmt: skip


def archive_workbook(dataset: Dataset, language: Language) -> bytes:
    def more_sheets(book: Any) -> None:
        rates = _sheet(book, "heading.in_force", _RATE_WIDTHS, language)
        tariffs = _sheet(book, "heading.tariffs", _TARIFF_WIDTHS, language)
        for tables in dataset.by_company:
            for rate in tables.rates:
                rates.add(_rate_fields(rate, language))
            for tariff in tables.tariffs:
                tariffs.add(_tariff_fields(tariff, language))

    return workbook_bytes(dataset.decisions, language, more_sheets)


def _sheet(book: Any, title: str, widths: dict[str, int], language: Language) -> Worksheet:
    headings = [fitted(language.say(f"heading.{name}"), least=width) for name, width in widths.items()]
    return Worksheet(book, language.say(title), headings)


def _rate_fields(row: RateRow, language: Language) -> list[Field | StatusCell]:
    return [
        row.company, language.term("sector", row.sector), row.tariff_group,
        language.item(Section.RATE, row.item, row.sector),
        language.parts(Section.RATE, row.item, qualifier_parts(row.qualifier), row.sector), row.area,
        language.gas_kind(row.gas_kind), StatusCell(row.value, row.status), language.unit(row.unit), row.valid_from,
        row.valid_to, _yes_or_no(row.dates_certain, language), _yes_or_no(row.household, language),
        language.term("status", row.status), row.case_number, row.source, row.page, row.clause,
    ]  # fmt: skip


def _tariff_fields(row: TariffRow, language: Language) -> list[Field]:
    return [
        row.company, language.term("sector", row.sector), row.case_number, row.valid_from, row.valid_to,
        _yes_or_no(row.dates_certain, language), _yes_or_no(row.replaced, language),
    ]  # fmt: skip


def _yes_or_no(holds: bool, language: Language) -> str:
    return language.say("value.yes" if holds else "value.no")
