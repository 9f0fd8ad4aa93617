"""Golden JSON: a decision's figures as they should be, for every copy of that decision."""

from datetime import date, datetime
from typing import Any, Final, Literal, Self
from unicodedata import normalize

from pydantic import ValidationInfo, field_validator, model_validator

from extractor import catalogue
from extractor.model.base import Record
from extractor.model.evidence import Evidence
from extractor.model.figure import FigureKey, StoredValue, Value, typed_value
from extractor.model.vocabulary import Section, Sector, Unit

GOLDEN_VERSION: Final = 1


class GoldenFigure(FigureKey):
    """An area, gas kind or date that is left out matches any."""

    value: StoredValue | None = None
    unit: Unit = Unit.NONE
    verdict: Literal["known", "unknown", "rejected"] = "known"
    """`unknown`: the source cannot settle it. `rejected`: the document states no such figure. Neither has a value."""
    clause: str = ""
    """Where the document states it, to name the place when extraction misses it."""
    was: str | None = None
    """The extracted value that this one corrects."""
    surcharge: bool | None = None
    """Whether the fee comes on top of a cost. Left out, it stays as it was read."""
    description: str = ""
    kept: tuple[str, ...] = ()
    """The checks that object to this value, where someone saw the objection and kept the value."""
    doubted: bool = False
    """The figure was flagged when a person moved it to this key, and nobody has judged its value since."""
    evidence: Evidence | None = None
    """Where a person found the figure, in the copy that `evidence_in` names."""
    evidence_in: str = ""
    """One of the file's `source_sha256`. Left out, it means any of them."""
    by: str = ""
    at: datetime | None = None
    note: str = ""
    comment: str = ""
    """A person's own words, such as why the figure cannot be settled."""

    @model_validator(mode="before")
    @classmethod
    def _compose_accents(cls, entry: Any) -> Any:
        """Some editors save `ń` as two characters."""
        if not isinstance(entry, dict):
            return entry
        return {name: normalize("NFC", text) if type(text) is str else text for name, text in entry.items()}

    @field_validator("value", mode="before")
    @classmethod
    def _type_by_item(cls, value: Any, info: ValidationInfo) -> Value | None:
        return typed_value(info.data.get("item", ""), value)

    @field_validator("item", "qualifier")
    @classmethod
    def _names_a_rate(cls, name: str, info: ValidationInfo) -> str:
        """A misspelt rate would correct nothing, and a bill would go on without the correction."""
        choices = [choice for qualifier in catalogue.qualifiers().values() for choice in qualifier.choices]
        known = [item.name for item in catalogue.items(Section.RATE)] if info.field_name == "item" else choices
        is_band = info.field_name == "qualifier" and (name.isdigit() or name == "inf")
        if info.data.get("section") is Section.RATE and name and not (is_band or set(name.split("+")) <= set(known)):
            raise ValueError(f"{name!r} is none of {', '.join(known)}")
        return name

    @model_validator(mode="after")
    def _value_fits_verdict(self) -> Self:
        if (self.value is None) == (self.verdict == "known"):
            raise ValueError('give either a "value", or a "verdict" of "unknown" or "rejected"')
        return self

    @property
    def oddity(self) -> str:
        """What the catalogue has against this entry. The file opens all the same, since an earlier Taryfa took it."""
        item = catalogue.find(self.section, self.item)
        if item is None:
            return f"{self.item!r} is no item of the section {self.section}"
        if self.is_impossible:
            return f"{self.value!r} is none of {', '.join(item.values)}"
        return "" if self.unit_fits else f"{self.unit} is no unit of {self.item}"

    @property
    def is_impossible(self) -> bool:
        """It is a text that its item cannot be."""
        item = catalogue.find(self.section, self.item)
        return bool(item and item.values) and self.value not in (None, *(item.values if item else ()))

    @property
    def unit_fits(self) -> bool:
        """In any sector that has the item."""
        items = [item for sector in Sector if (item := catalogue.find(self.section, self.item, sector)) and item.units]
        return not self.unit or not items or any(item.takes(self.unit) for item in items)

    def describes(self, key: FigureKey) -> bool:
        scope = ("area", "gas_kind", "valid_from", "valid_to")
        return (self.section, self.item, self.group, self.qualifier) == (
            key.section,
            key.item,
            key.group,
            key.qualifier,
        ) and all(getattr(self, name) in (getattr(key, name), "", None) for name in scope)


class Dismissal(Record):
    """An unclaimed amount that a person has looked at and settled."""

    raw: str
    clause: str = ""
    by: str = ""
    at: datetime | None = None


class Golden(Record):
    format: Literal["taryfa-golden"] = "taryfa-golden"
    schema_version: Literal[1] = GOLDEN_VERSION
    case_number: str = ""
    decided_on: date | None = None
    """Tells apart decisions that share a case number, as a correction may with what it corrects."""
    source_sha256: tuple[str, ...] = ()
    """Identifies a decision that has no case number. `HASH#2` is the second decision in a file."""
    confirmed_by: str
    """Who or what stands behind the figures that name nobody themselves."""
    complete: bool = False
    """Whether every figure is listed, so that any other is an extra."""
    draft: bool = False
    """Written from a result, and checked by nobody. It serves regression tests, and confirms nothing."""
    note: str = ""
    figures: tuple[GoldenFigure, ...] = ()
    dismissed: tuple[Dismissal, ...] = ()

    def reviewed(self) -> Self:
        """What somebody stands behind: all of it, or in a draft the entries that a person has signed."""
        if not self.draft:
            return self
        signed = {
            "figures": tuple(entry for entry in self.figures if entry.by),
            "dismissed": tuple(dismissal for dismissal in self.dismissed if dismissal.by),
        }
        return self.model_copy(update={**signed, "complete": False, "draft": False})
