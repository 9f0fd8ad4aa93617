"""Units, in symbols or in words, with the slips that OCR makes in `ł` and `³`."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from extractor.model import Unit
from extractor.polish.text import fold

_ZLOTY = r"(?:z[lti1]ot(?:ych|e|y|ego)|pln|z[lti1}{|!%xfk+£]{1,2}|z[\[\]]?(?=/))"
_GROSZ = r"(?:grosz[a-z]{0,3}|gr)"
_EACH = r"(?:kazd[a-z]{1,3} )?(?:(?:rozpoczet|dostarczon|pobran|odebran|przeslan|zuzyt)[a-z] )?(?:1 ?|jed[a-z]{2} )?"
_PER = rf"(?:\.? ?/{{1,2}} ?|\.? (?:za|na) {_EACH}|[il1](?=[km(]))"
_M3 = r"(?:n?m ?[3³]|n?m[’'°?®*²”\"s]{1,2}|metr[a-z]{0,2} szesc[a-z]*)"
_KWH = r"(?:k ?w{1,2} ?h|kilowatogodzin[a-z]?)"
_MWH = r"(?:mwh|megawatogodzin[a-z]?)"
_HOUR = r"(?:h|godz[a-z]*\.?)"
_MONTH = r"(?:m ?[-~.] ?a?[ce¢]|mc|mies[a-z]*)"
_HOURLY = rf" ?(?:[/il1] ?{_HOUR}|/[nb](?![a-z]))"
_OF_CAPACITY = r"(?: mocy(?: umownej| zamowionej)?)?"
_EACH_HOUR = rf"[)\]}}]{{0,2}}{_OF_CAPACITY},? ?(?:(?:i )?(?:za|na) ?(?:kazd[a-z] )?(?:1 ?)?|[/*x×·] ?){_HOUR}\)?"
_OPEN = r"[(\[{]{0,2} ?"
_NET = r"(?: netto| brutto)?"


def _rate(currency: str, quantity: str) -> str:
    return rf"{currency}{_NET}{_PER}{_OPEN}{quantity}"


# The first that fits wins, so the longer units come first. None is money per something that the schema lacks.
_UNITS: tuple[tuple[str, Unit | None], ...] = (
    (_rate(f"(?:{_ZLOTY}|{_GROSZ})", rf"(?:{_KWH}|{_MWH}|{_M3}){_HOURLY}\)?{_PER}(?:{_MONTH}|rok|dob[a-z])"), None),
    (_rate(_GROSZ, rf"{_KWH}{_HOURLY}(?:{_EACH_HOUR}|\))?"), Unit.GR_PER_KWH_H_HOUR),
    (_rate(_GROSZ, rf"(?:{_M3}|m){_HOURLY}(?:{_EACH_HOUR}|\))?"), Unit.GR_PER_M3_H_HOUR),
    (_rate(_ZLOTY, rf"{_KWH}{_HOURLY}{_EACH_HOUR}"), Unit.ZL_PER_KWH_H_HOUR),
    (_rate(_ZLOTY, rf"{_MWH}{_HOURLY}{_EACH_HOUR}"), Unit.ZL_PER_MWH_H_HOUR),
    (_rate(_ZLOTY, rf"(?:{_M3}|m){_HOURLY}{_EACH_HOUR}"), Unit.ZL_PER_M3_H_HOUR),
    (_rate(_ZLOTY, rf"{_KWH}{_HOURLY}\)?"), Unit.ZL_PER_KWH_H),
    (_rate(_ZLOTY, rf"(?:{_M3}|m){_HOURLY}\)?"), Unit.ZL_PER_M3_H),
    (_rate(f"(?:{_ZLOTY}|{_GROSZ})", rf"(?:{_KWH}|{_MWH}|{_M3}|[km]w)\)? ?/ ?[a-z-]+"), None),
    (_rate(_GROSZ, _KWH), Unit.GR_PER_KWH),
    (_rate(_ZLOTY, _KWH), Unit.ZL_PER_KWH),
    (_rate(_ZLOTY, _MWH), Unit.ZL_PER_MWH),
    (rf"{_rate(_ZLOTY, f'(?:[a-z.]{{3,9}}/)?{_MONTH}')}|{_ZLOTY}{_NET} miesiecznie", Unit.ZL_PER_MONTH),
    (rf"{_rate(_ZLOTY, _M3)}|z[lt]?m[3³?*°]", Unit.ZL_PER_M3),
    (_rate(_GROSZ, f"(?:{_M3}|m)"), Unit.GR_PER_M3),
    (_rate(_ZLOTY, r"(?:mb|m\.b\.|metr[a-z]{0,2}|m)"), Unit.ZL_PER_METRE),
    (rf"(?:{_ZLOTY}|{_GROSZ}){_PER}{_OPEN}(?:1 ?000|tys|gj|mj|[km]w|kg|pakiet|ton)[a-z]*", None),
    (_ZLOTY, Unit.ZL),
    (rf"{_KWH}{_HOURLY}|{_KWH} na {_HOUR}", Unit.KWH_PER_HOUR),
    (rf"(?:{_M3}|m){_HOURLY}|{_M3} na {_HOUR}", Unit.M3_PER_HOUR),
    (rf"{_KWH}{_PER}kw", Unit.KWH_PER_KW),
    (rf"{_M3}{_PER}kw", Unit.M3_PER_KW),
    (rf"{_M3}{_PER}dob[a-z]", Unit.M3_PER_DAY),
    (rf"{_KWH}{_PER}(?:{_M3}|m)", Unit.KWH_PER_M3),
    (rf"m[j\]}}1i]{{1,2}}{_PER}(?:{_M3}|[mn])", Unit.MJ_PER_M3),
    (rf"mg{_PER}(?:{_M3}|m)", Unit.MG_PER_M3),
    (rf"[µupi]{{1,2}}g{_PER}(?:{_M3}|m)", Unit.UG_PER_M3),
    (rf"{_KWH}(?!/h)", Unit.KWH),
    (rf"{_M3}|m(?= ?/ ?rok)", Unit.M3),
    (r"metr[a-z0-9]{0,3}|mb|m", Unit.METRE),
)
_ANY = re.compile("(?<![a-z/])(?:" + "|".join(f"({pattern})" for pattern, _ in _UNITS) + ")(?![a-z])")

PER_VOLUME = frozenset({Unit.GR_PER_KWH, Unit.ZL_PER_KWH, Unit.ZL_PER_MWH, Unit.ZL_PER_M3, Unit.GR_PER_M3})
PER_CAPACITY_HOUR = frozenset(unit for unit in Unit if unit.endswith(")/h"))
RATE_UNITS = PER_VOLUME | PER_CAPACITY_HOUR | {Unit.ZL_PER_MONTH}


@dataclass(frozen=True, slots=True)
class UnitMention:
    unit: Unit | None  # None: money per something that the schema cannot hold
    start: int
    end: int

    @property
    def is_money(self) -> bool:
        return self.unit is None or self.unit.startswith(("zł", "gr"))


def find_units(text: str) -> Iterator[UnitMention]:
    return map(_mention, _ANY.finditer(fold(text)))


def unit_after(folded: str, position: int) -> UnitMention | None:
    """The unit that stands right after a number."""
    lead = re.match(r"[⁰¹²³⁴-⁹*]{0,2}(?:,-)? ?[\[(]?", folded[position : position + 6])
    match = _ANY.match(folded, position + (lead.end() if lead else 0))
    return _mention(match) if match else None


def _mention(match: re.Match[str]) -> UnitMention:
    return UnitMention(_UNITS[(match.lastindex or 1) - 1][1], *match.span())
