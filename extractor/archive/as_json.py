"""What `taryfa tariff` and `taryfa diff` print as JSON."""

from typing import Any

from extractor.archive.chains import ChainStep, name_of
from extractor.archive.differences import Difference
from extractor.archive.grouping import Company
from extractor.archive.in_force import TariffInForce
from extractor.archive.periods import UNKNOWN_START, Window
from extractor.model import Decision, Figure, FigureKey, value_text

Json = dict[str, Any]


def company_json(company: Company) -> Json:
    return {**_names(company), "decisions": [_decision(decision) for decision in company.decisions]}


def tariff_json(tariff: TariffInForce) -> Json:
    return {
        **_names(tariff.company),
        "day": str(tariff.day),
        "certain": tariff.certain,
        "decisions": [_step(step, end) for step, end in tariff.last_days.items()],
        "figures": [
            {
                **_key(figure),
                **_value(figure),
                "sector": step.decision.sector,
                "set_by": step.name,
                "otherwise": otherwise and {**_value(otherwise.figure), "set_by": otherwise.step.name},
            }
            for figure, step, _, otherwise in tariff.figures
        ],
        "findings": [finding.model_dump(include={"check", "severity", "message"}) for finding in tariff.findings],
    }


def difference_json(old: Decision, new: Decision, difference: Difference) -> Json:
    return {
        "old": _decision(old),
        "new": _decision(new),
        "changes": [
            {
                **_key(change.figure),
                "old": change.old and _value(change.old),
                "new": change.new and _value(change.new),
                "change": value_text(change.amount) or None,
                "percent": value_text(change.percent) or None,
                "trusted": change.trusted,
            }
            for change in difference.changes
        ],
        "groups_added": difference.groups_added,
        "groups_removed": difference.groups_removed,
        "unchanged": difference.unchanged,
        "not_compared": difference.not_compared,
    }


def _names(company: Company) -> Json:
    return {"company": company.name, "company_key": company.key, "spellings": company.spellings}


def _decision(decision: Decision) -> Json:
    return {
        "name": name_of(decision),
        "kind": decision.kind,
        "sector": decision.sector,
        "date": value_text(decision.date_of("date")) or None,
        "document": decision.source.document,
    }


def _step(step: ChainStep, end: Window | None) -> Json:
    return {
        **_decision(step.decision),
        "changes": step.changes.name if step.changes else step.decision.text_of("amends") or None,
        "first_day": None if step.start == UNKNOWN_START else _window(step.start),
        "last_day": end and _window(end),
    }


def _window(window: Window) -> Json:
    return {"earliest": str(window.earliest), "latest": str(window.latest)}


def _key(figure: Figure) -> Json:
    return figure.model_dump(mode="json", include=set(FigureKey.model_fields))


def _value(figure: Figure) -> Json:
    stated = figure.model_dump(mode="json", include={"value", "unit", "status", "surcharge"})
    return {**stated, "page": figure.evidence.page, "clause": figure.evidence.clause}
