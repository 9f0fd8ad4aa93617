import hashlib
from itertools import count

import pytest

from extractor.model import Decision, Evidence, Figure, Source
from extractor.store.results import decision_bytes


@pytest.fixture
def rate():
    """A rate from its label, such as `gas_price/W-1/exempt`."""

    def make(label, value, unit="gr/kWh", status="ok", **scope):
        key = dict(zip(("item", "group", "qualifier"), label.split("/"), strict=False))
        evidence = Evidence(page=2, clause="4.1")
        return Figure(section="rate", **key, **scope, value=value, unit=unit, status=status, evidence=evidence)

    return make


@pytest.fixture
def decide():
    """A decision from its kind, case number, date, figures and other facts."""
    numbers = count(1)

    def make(kind, case_number, day, *figures, company="Gazownia Nadnotecka Sp. z o.o.", **facts):
        facts |= {"kind": kind, "case_number": case_number, "date": day, "company": company}
        stated = [
            Figure(section="decision", item=item, value=value, status="ok", evidence=Evidence(page=1))
            for item, value in facts.items()
            if value
        ]
        name = f"{next(numbers)}.txt"
        source = Source(name=name, path=name, sha256=hashlib.sha256(name.encode()).hexdigest(), pages=2)
        return Decision(source=source, figures=(*stated, *figures))

    return make


@pytest.fixture
def save(tmp_path):
    """Writes a result into the folder `results`, and gives its path."""

    def write(decision):
        path = tmp_path / "results" / f"{decision.source.name}.json"
        path.parent.mkdir(exist_ok=True)
        path.write_bytes(decision_bytes(decision))
        return str(path)

    return write
