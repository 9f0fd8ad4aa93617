"""Invented decisions for tests, written one figure to a line: `ID = VALUE UNIT [!STATUS] [@CLAUSE] [~GROSS]`."""

import re

from extractor.model import Decision, Evidence, Figure, Golden, GoldenFigure, Source

_LINE = re.compile(r"(\S+) = (\S+)(?: ([^!@~\s]\S*))?(?: !(\w+))?(?: @(\S+))?(?: ~(\S+))?")
_SCOPE = {"from": "valid_from", "to": "valid_to"}


def _key(identity):
    label, *scope = identity.split(";")
    key = dict(zip(("section", "item", "group", "qualifier"), label.split("/"), strict=False))
    return key | {_SCOPE.get(name, name): value for name, value in (part.split("=") for part in scope)}


def _rows(text):
    """A later line replaces an earlier one for the same figure, and the value `-` removes it."""
    rows = (_LINE.fullmatch(line.strip()).groups() for line in text.splitlines() if line.strip())
    return [row for row in {row[0]: row for row in rows}.values() if row[1] != "-"]


def decision(*texts, name="invented.txt", **fields):
    """The value `?` is unreadable."""
    figures = [
        Figure(
            **_key(identity),
            value=None if value == "?" else value,
            unit=unit or "",
            status="unreadable" if value == "?" else status or "ok",
            reasons=("readers_differ",) if status == "review" else (),
            evidence=Evidence(page=3, clause=clause or "", raw=value),
            gross=gross,
        )
        for identity, value, unit, status, clause, gross in _rows("\n".join(("decision/kind = approval", *texts)))
    ]
    return Decision(source=Source(name=name, path=name, sha256=name, pages=9), figures=figures, **fields)


def golden(text, **fields):
    """The value `?` is unknown, `x` is rejected, and `~` gives the value that was corrected."""
    verdicts = {"?": "unknown", "x": "rejected"}
    figures = [
        GoldenFigure(
            **_key(identity),
            value=None if value in verdicts else value,
            verdict=verdicts.get(value, "known"),
            unit=unit or "",
            clause=clause or "",
            was=was,
        )
        for identity, value, unit, _, clause, was in _rows(text)
    ]
    return Golden(confirmed_by="a test", figures=figures, **fields)
