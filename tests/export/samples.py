"""An invented decision, made directly from the model."""

import hashlib

from extractor.model import Decision, Evidence, Figure, Finding, Source
from extractor.store.results import decision_bytes

TEXT = """DECYZJA
Gazownia Żuraw Sp. z o.o.
Grupa\tCena\tCena opałowa\tAbonament
W-1\t12,500\t12,890\t5,00
W-2\t12,100\t12,49O\t8,50
Za duplikat faktury pobiera się 15,00 zł, a nie 115,00 zł.
"""
FLAGGED = "rate/gas_price/W-2/heating"


def figure(name, value, unit="", status="ok", line=1, **fields):
    section, item, group, qualifier = [*name.split("/"), "", ""][:4]
    fields.setdefault("evidence", Evidence(page=1, line=line, clause="3.1", raw=(value or "").replace(".", ",")))
    return Figure(
        section=section, item=item, group=group, qualifier=qualifier, value=value, unit=unit, status=status, **fields
    )


def decision(*more, name="żuraw.txt", company="Gazownia Żuraw Sp. z o.o.", case="DRG.1", day="2024-03-22", text=TEXT):
    """Figures in `more` replace those with the same id."""
    figures = [
        figure("decision/kind", "approval"),
        figure("decision/company", company, line=2),
        figure("decision/case_number", case),
        figure("decision/date", day),
        figure("rate/subscription/W-1", "5.00", "zł/month", line=4),
        figure("rate/gas_price/W-1/heating", "12.890", "gr/kWh", line=4),
        figure("rate/gas_price/W-1/exempt", "12.500", "gr/kWh", line=4),
        figure("rate/gas_price/W-2/exempt", "12.100", "gr/kWh", line=5),
        figure(FLAGGED, "12.49", "gr/kWh", "review", line=5, reasons=("decimal_places", "readers_differ")),
        figure("rate/subscription/W-2", "8.50", "zł/month", line=5),
        *more,
    ]
    findings = (
        Finding(
            check="decimal_places",
            severity="review",
            message=f"{FLAGGED} is 12.49 gr/kWh, and the figures beside it have 3 decimal places.",
            figures=(FLAGGED, "rate/gas_price/W-2/exempt"),
            suggestion="12.490",
        ),
        Finding(
            check="unclaimed_amount",
            severity="review",
            message="No parser claimed 15,00.",
            evidence=(Evidence(page=1, line=6, clause="4.2", raw="15,00"),),
        ),
    )
    source = Source(name=name, path=name, sha256=hashlib.sha256(text.encode()).hexdigest(), pages=1)
    return Decision(source=source, figures=tuple({f.id: f for f in figures}.values()), findings=findings)


def store(folder, decision, name="result.json"):
    folder.mkdir(parents=True, exist_ok=True)
    (folder / name).write_bytes(decision_bytes(decision))
    return folder / name
