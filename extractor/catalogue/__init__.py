"""What a tariff can state: one data file for each sector, and common.toml for what they share.

docs/architecture.md explains an entry's fields.
"""

from extractor.catalogue.entries import Choice, Item, Label, Qualifier, Sector, Service
from extractor.catalogue.loading import find, items, qualifiers, services, units
from extractor.catalogue.money import UnitParts, base_unit, unit_parts

__all__ = [
    "Choice", "Item", "Label", "Qualifier", "Sector", "Service", "UnitParts", "base_unit", "find", "items",
    "qualifiers", "services", "unit_parts", "units",
]  # fmt: skip
