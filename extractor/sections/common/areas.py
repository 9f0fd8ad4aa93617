"""The tariff area that a text names."""

import re
from collections.abc import Iterable

from extractor.layout.span import Span
from extractor.model import Sector

_AREA = re.compile(
    r"\b(?:obszar|rejon|stref|oddzia|lokalizacj)\w*(?: taryfow\w+| dystrybuc\w+| dzia.ania| zasilania)?:?"
    r"(?: nr| w| we)? "
    r"[„\"]?(?P<name>[a-z0-9][\w-]*)(?P<more>(?: [a-z][\w-]*){0,2})"
)
_ADJECTIVE = re.compile(
    r"(\w{2,}[scz]k)i(?:ego|m|ej)?|(\w{3,}[scz]k)a|(\w{3,}(?:dni))(?:ego|m|ej|a)?|(\w{3,}(?:[nw]))(?:ego|ym|ej|y|a)"
)
_NOT_A_NAME = re.compile(r"obowiazuj|stosuj|taryfow|rozliczeniow|oddzia|dzia.an|dystrybuc|kt.r|dany|danego|w.a.ciw")


def area_of(spans: Iterable[Span], sector: Sector = Sector.GAS) -> str:
    for span in spans:
        # Outside gas, a zone is one of the day.
        matches = [m for m in _AREA.finditer(span.folded) if sector is Sector.GAS or not m[0].startswith("stref")]
        names = {name for match in matches if (name := _area_name(span, match))}
        if names:
            return names.pop() if len(names) == 1 else ""
    return ""


def _area_name(span: Span, match: re.Match[str]) -> str:
    name = span.text[match.start("name") : match.end("name")]
    in_company_name = match.start() > 0 and span.text[match.start()].isupper() and not match[0].startswith("obszar")
    if in_company_name or _NOT_A_NAME.match(match["name"]):
        return ""
    adjective = _ADJECTIVE.fullmatch(name.lower())
    if adjective and (name[0].islower() or not name.lower().endswith("a")):  # Warka is a town
        return _nominative(adjective)
    if name[0].islower():
        return ""
    more = span.text[match.start("more") : match.end("more")].split()
    while more and not all(word[0].isupper() and len(word) > 2 for word in more):
        more.pop()
    return " ".join([name, *more]).lower()


def _nominative(adjective: re.Match[str]) -> str:
    stem = adjective[adjective.lastindex or 1]
    return stem + {1: "i", 2: "i", 3: "", 4: "y"}[adjective.lastindex or 1]
