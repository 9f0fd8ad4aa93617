"""The result of extraction: one decision with its figures and findings."""

from datetime import date
from enum import StrEnum
from typing import Final, Literal

from extractor.model.base import Record
from extractor.model.evidence import Evidence
from extractor.model.figure import Figure
from extractor.model.tariff import Tariff
from extractor.model.vocabulary import Kind, Section, Sector

SCHEMA_VERSION: Final = 1


class Severity(StrEnum):
    NOTE = "note"
    """Worth knowing. The figures keep their status."""
    REVIEW = "review"
    """A person should look: figures were flagged, or something was not understood."""


class Finding(Record):
    check: str
    """A stable name, such as `excise_gap` or `unclaimed_amount`."""
    severity: Severity
    message: str
    figures: tuple[str, ...] = ()
    """The ids of the figures involved."""
    evidence: tuple[Evidence, ...] = ()
    suggestion: str | None = None
    """A value that follows from other figures, for a person to confirm. It is never applied."""


class Source(Record):
    name: str
    path: str
    """Below the input folder, with forward slashes."""
    sha256: str
    pages: int
    part: int | None = None
    """Which decision of the file this is, from 1, where the file holds several."""

    @property
    def document(self) -> str:
        return self.name if self.part is None else f"{self.name}#{self.part}"


class Clause(Record):
    number: str
    title: str = ""
    """The clause's first words."""
    page: int
    cites: tuple[str, ...] = ()
    """The numbers of the tariff's own clauses that this one refers to."""


class Decision(Record):
    format: Literal["taryfa-decision"] = "taryfa-decision"
    schema_version: Literal[1] = SCHEMA_VERSION
    source: Source
    sector: Sector = Sector.GAS
    """Which series the decision belongs to. It says nothing where the kind is `other`."""
    figures: tuple[Figure, ...]
    findings: tuple[Finding, ...] = ()
    clauses: tuple[Clause, ...] = ()

    def select(self, section: Section, item: str | None = None) -> list[Figure]:
        return [figure for figure in self.figures if figure.section == section and item in (None, figure.item)]

    def fact(self, item: str) -> Figure | None:
        """A figure of the `decision` section, such as `date` or `company`."""
        return next(iter(self.select(Section.DECISION, item)), None)

    def text_of(self, item: str) -> str:
        """A fact's text, whatever its status. Empty where the document gives none."""
        figure = self.fact(item)
        return figure.value if figure and isinstance(figure.value, str) else ""

    def date_of(self, item: str) -> date | None:
        """A fact's date, whatever its status."""
        figure = self.fact(item)
        return figure.day if figure else None

    @property
    def kind(self) -> Kind:
        return Kind(self.text_of("kind") or Kind.OTHER)

    @property
    def tariff(self) -> Tariff:
        """The same figures as typed models: groups with their criteria and rates, credits, fees and so on."""
        return Tariff.of(self.figures, self.sector)
