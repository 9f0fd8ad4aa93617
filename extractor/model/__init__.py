"""The stored decision, the typed tariff over it, and golden JSON."""

from extractor.model.decision import SCHEMA_VERSION, Clause, Decision, Finding, Severity, Source
from extractor.model.evidence import Box, Evidence, Reading
from extractor.model.figure import Figure, FigureKey, Repeat, Value, typed_value, value_text
from extractor.model.golden import Dismissal, Golden, GoldenFigure
from extractor.model.vocabulary import Kind, Section, Sector, Status, Unit, in_base_unit

__all__ = [
    "SCHEMA_VERSION", "Box", "Clause", "Decision", "Dismissal", "Evidence", "Figure", "FigureKey", "Finding", "Golden",
    "GoldenFigure", "Kind", "Reading", "Repeat", "Section", "Sector", "Severity", "Source", "Status", "Unit", "Value",
    "in_base_unit", "typed_value", "value_text",
]  # fmt: skip
