"""One fact that a decision states: what it is, its value, and how far it can be trusted."""

import re
from datetime import date
from decimal import Decimal
from typing import Annotated, Any, Self

from pydantic import PlainSerializer, ValidationInfo, WithJsonSchema, field_validator

from extractor import catalogue
from extractor.model.base import Record
from extractor.model.evidence import Evidence
from extractor.model.vocabulary import Section, Status, Unit, in_base_unit

Value = Decimal | date | str

DATE_ITEMS = frozenset(item.name for item in catalogue.items() if item.type == "date")
# Golden files may hold a `name`, which extraction never gives.
TEXT_ITEMS = frozenset(item.name for item in catalogue.items() if item.type == "text") | {"name"}
AMOUNT_PATTERN = r"-?[0-9]{1,15}(\.[0-9]{1,15})?"


def value_text(value: Value | None) -> str:
    """A value as JSON and CSV hold it: ISO dates, and amounts with their printed decimal places."""
    if isinstance(value, Decimal):
        return format(value, "f")
    return "" if value is None else str(value)


def typed_value(item: str, value: object) -> Value | None:
    """Values are strings in JSON, so the item decides whether `8` is a name or an amount."""
    if value is None or isinstance(value, Decimal | date):
        return value
    if not isinstance(value, str):
        raise ValueError('write the value in quotes, as in "12.50", so that its decimal places are kept')
    if item in TEXT_ITEMS:
        return value
    if item in DATE_ITEMS:
        return date.fromisoformat(value)
    if not re.fullmatch(AMOUNT_PATTERN, value):
        raise ValueError(f'{value!r} is not an amount: write digits and a decimal point, as in "12.50"')
    return Decimal(value)


StoredValue = Annotated[
    Value, PlainSerializer(value_text, return_type=str, when_used="json"), WithJsonSchema({"type": "string"})
]


class FigureKey(Record):
    """What a figure is. No two figures of a decision share all of these fields."""

    section: Section
    item: str
    group: str = ""
    qualifier: str = ""
    area: str = ""
    gas_kind: str = ""
    valid_from: date | None = None
    valid_to: date | None = None

    @property
    def id(self) -> str:
        """The key as one string, such as `rate/gas_price/W-1/exempt;gas_kind=E`. Findings cite it."""
        scope = {"area": self.area, "gas_kind": self.gas_kind, "from": self.valid_from, "to": self.valid_to}
        return self.label + "".join(f";{name}={value}" for name, value in scope.items() if value)

    @property
    def label(self) -> str:
        """The key without its area, gas kind and dates."""
        return "/".join(part for part in (self.section, self.item, self.group, self.qualifier) if part)


class Repeat(Record):
    """Another place that states the same figure, such as the stamp on the annex."""

    value: str
    evidence: Evidence


class Figure(FigureKey):
    value: StoredValue | None = None
    """Net, in the printed unit, with the printed decimal places. Absent when the figure is unreadable."""
    unit: Unit = Unit.NONE
    status: Status
    reasons: tuple[str, ...] = ()
    """The names of the findings that flagged this figure."""
    evidence: Evidence
    gross: Decimal | None = None
    """The figure with VAT, where the document prints both."""
    surcharge: bool = False
    """The fee is this amount on top of a cost, such as a laboratory's invoice."""
    description: str = ""
    """The document's own words for a credit or fee."""
    repeats: tuple[Repeat, ...] = ()

    @field_validator("value", mode="before")
    @classmethod
    def _type_by_item(cls, value: Any, info: ValidationInfo) -> Value | None:
        return typed_value(info.data.get("item", ""), value)

    @property
    def trusted(self) -> bool:
        return self.status in (Status.OK, Status.CONFIRMED)

    @property
    def amount(self) -> Decimal | None:
        """The value, where it is a number."""
        return self.value if isinstance(self.value, Decimal) else None

    @property
    def day(self) -> date | None:
        """The value, where it is a date."""
        return self.value if isinstance(self.value, date) else None

    @property
    def base(self) -> tuple[Decimal, Unit] | None:
        """A rate in złoty, and per kWh or kW in place of MWh or MW."""
        return None if self.amount is None else in_base_unit(self.amount, self.unit)

    def flagged(self, reason: str) -> Self:
        """This figure, sent to review. A confirmed figure stays confirmed, and an unreadable one unreadable."""
        status = Status.REVIEW if self.status is Status.OK else self.status
        return self.model_copy(update={"status": status, "reasons": tuple(dict.fromkeys((*self.reasons, reason)))})
