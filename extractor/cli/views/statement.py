"""Printing a bill or a charge, as a table or as JSON."""

import json
from collections.abc import Iterable
from decimal import Decimal
from typing import Any

from extractor import catalogue
from extractor.calculator import Basis, Bill, Charge, Line, Rate
from extractor.cli.views.terminal import say, say_table, warn
from extractor.model import Section, Sector

_BASES = {
    Basis.GOLDEN: "Golden JSON stands behind every figure that was taken from the tariff.",
    Basis.PARTLY_GOLDEN: "Golden JSON stands behind some of the figures, and only the checks behind the others.",
    Basis.CHECKS: "Only the checks stand behind these figures. No golden JSON confirms them.",
}


def present(charge: Charge, as_json: bool) -> None:
    warn_of(charge.warnings)
    if as_json:
        say_json(as_object(charge))
        return
    if isinstance(charge, Bill):
        say(f"Group {groups}, {_span(charge)}\n" if (groups := groups_of(charge)) else f"{_span(charge)}\n")
    _say_lines(charge)
    say()
    if isinstance(charge, Bill) and charge.marginal_net:
        say(
            f"One more {charge.marginal_unit} costs {_trimmed(charge.marginal_net)} zł net, "
            f"{_trimmed(charge.marginal_gross)} zł with VAT."
        )
    for note in (*charge.notes, _BASES[charge.basis]):
        say(note)


def warn_of(warnings: Iterable[str]) -> None:
    for warning in dict.fromkeys(warnings):
        warn(f"Warning: {warning}")


def groups_of(bill: Bill) -> str:
    return " with distribution ".join(dict.fromkeys(filter(None, (bill.group, bill.distribution_group))))


def _span(bill: Bill) -> str:
    periods = [line.period for line in bill.lines if line.period]
    return f"{periods[0].first} to {periods[-1].last}" if periods else ""


def _trimmed(value: Decimal) -> str:
    return f"{value.normalize():f}"


def _say_lines(charge: Charge) -> None:
    in_parts = len({line.period for line in charge.lines}) > 1
    with_documents = len({line.rate.source for line in charge.lines if line.rate.page}) > 1
    rows = [
        [
            _name(line, charge.sector if isinstance(charge, Bill) else None),
            *([str(line.period)] if in_parts else []),
            _quantity(line),
            f"{line.rate.value:f} {line.rate.unit}",
            str(line.amount),
            _citation(line.rate, with_documents),
        ]
        for line in charge.lines
    ]
    headings = ["Charge", *(["Days"] if in_parts else []), "Quantity", "Rate", "zł", "From"]
    totals = {"Net": charge.net}
    if isinstance(charge, Bill):
        rates = " and ".join(dict.fromkeys(f"{line.vat_rate} %" for line in charge.lines))
        totals |= {f"VAT {rates}": charge.vat, "Gross": charge.gross}
    rows += [[name, *[""] * (len(headings) - 3), str(amount), ""] for name, amount in totals.items()]
    say_table(headings, rows, numeric=range(len(headings) - 4, len(headings) - 1))


def _name(line: Line, sector: Sector | None) -> str:
    """The energy itself goes by its sector, and a rate that is named after its service by both."""
    entry = catalogue.find(Section.RATE, line.item, sector)
    if entry is None:
        name = line.item.replace("_", " ")
    elif (entry.service, entry.billed_on) == ("sale", "energy"):
        name = entry.sector
    else:
        name = line.item.replace("_", ", ", 1) if line.item.startswith(entry.service) else entry.label.en
    return ", ".join(filter(None, (name[0].upper() + name[1:], line.zone)))


def _quantity(line: Line) -> str:
    unit = f"{line.unit}s" if line.unit in ("month", "day", "year", "package") and line.quantity != 1 else line.unit
    return f"{line.quantity:f} {unit}".strip() + (f" × {line.factor}" if line.factor else "")


def _citation(rate: Rate, with_document: bool) -> str:
    if rate.page is None:
        return rate.source
    place = f"clause {rate.clause}" if rate.clause else f"page {rate.page}"
    return f"{rate.source}, {place}" if with_document else place


def say_json(value: object) -> None:
    say(json.dumps(value, ensure_ascii=False, indent=1, default=_as_text))


def _as_text(value: object) -> str:
    return f"{value:f}" if isinstance(value, Decimal) else str(value)


def as_object(charge: Charge) -> dict[str, Any]:
    totals: dict[str, Any] = {"net": charge.net}
    if isinstance(charge, Bill):
        totals |= {
            "vat": charge.vat,
            "gross": charge.gross,
            "sector": charge.sector,
            "group": charge.group,
            "distribution_group": charge.distribution_group,
            "marginal": {"net": charge.marginal_net, "gross": charge.marginal_gross, "per": charge.marginal_unit},
        }
    lines = [_line_object(line) for line in charge.lines]
    return {**totals, "basis": charge.basis, "lines": lines, "notes": charge.notes, "warnings": charge.warnings}


def _line_object(line: Line) -> dict[str, Any]:
    return {
        "item": line.item,
        "zone": line.zone,
        "from": line.period and line.period.first,
        "to": line.period and line.period.last,
        "quantity": line.quantity,
        "unit": line.unit,
        "factor": line.factor,
        "rate": line.rate.value,
        "rate_unit": line.rate.unit,
        "amount": line.amount,
        "vat_rate": line.vat_rate,
        "source": line.rate.source,
        "figure": line.rate.figure,
        "clause": line.rate.clause,
        "page": line.rate.page,
    }
