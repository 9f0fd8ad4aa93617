"""What the catalogue says of a rate: the service that it pays for, and what a bill multiplies it by."""

from collections.abc import Collection

from extractor import catalogue
from extractor.model import Figure, Section, Sector

SALE = frozenset({"sale"})
DISTRIBUTION = frozenset({"distribution"})
SUPPLY = SALE | DISTRIBUTION  # what a customer at the end of a network buys


def billed_items(sector: Sector, services: Collection[str] = ()) -> dict[str, catalogue.Item]:
    """In the order of a bill's lines. With no services, those of all."""
    entries = (entry for entry in catalogue.items(Section.RATE, sector) if entry.billed_on)
    order = list(catalogue.services(sector))
    ordered = sorted(
        entries, key=lambda entry: (order.index(entry.service), entry.billed_on != "energy" or entry.national)
    )
    return {entry.name: entry for entry in ordered if not services or entry.service in services}


def network_services(sector: Sector) -> frozenset[str]:
    return frozenset(catalogue.services(sector)) - SALE


def service_of(rate: Figure, sector: Sector) -> str:
    entry = catalogue.find(Section.RATE, rate.item, sector)
    return entry.service if entry else ""


def service_name(service: str, sector: Sector) -> str:
    """As in `gas and distribution`."""
    return sector.value if service in SALE else catalogue.services(sector)[service].label.en.lower()
