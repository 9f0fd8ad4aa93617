"""Units, in symbols or in words, with the slips that OCR makes in `ł` and `³`."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import lru_cache

from extractor.catalogue import UnitParts
from extractor.model import Unit
from extractor.polish.text import fold

_ZLOTY = r"(?:z[lti1]ot(?:ych|e|y|ego)|pln|z[lti1}{|!%xfk+£]{1,2}|z[^\sa-z/]?(?=/))"
_GROSZ = r"(?:grosz[a-z]{0,3}|gr)"
_EACH = r"(?:kazd[a-z]{1,3} )?(?:(?:rozpoczet|dostarczon|pobran|odebran|przeslan|zuzyt)[a-z] )?(?:1 ?|jed[a-z]{2} )?"
_PER = rf"(?:\.? ?/{{1,2}} ?|\.? (?:za|na) {_EACH}|[il1](?=[km(]|gj))"
_M3 = r"(?:n?m ?[3³]|n?m[’'°?®*²”\"s]{1,2}|metr[a-z]{0,2} szesc[a-z]*)"
_KWH = r"(?:k ?w{1,2} ?h|kilowatogodzin[a-z]?)"
_MWH = r"(?:m ?wh|megawatogodzin[a-z]?)"
_HOUR = r"(?:h|godz[a-z]*\.?)"
_MONTH = r"(?:m ?[-~.]{1,2} ?a?[ce¢]|m/c|mc|msc|mies[a-z]*)"
_HOURLY = rf" ?(?:[/il1] ?{_HOUR}|/[nb](?![a-z]))"

# The parts of a unit of money. In each table the first that fits wins, so the longer spellings come first.
_MONEY = {"zł": _ZLOTY, "gr": _GROSZ}
_QUANTITIES = {
    "kWh/h": _KWH + _HOURLY,
    "MWh/h": _MWH + _HOURLY,
    "m3/h": rf"(?:{_M3}|m){_HOURLY}",
    "kWh": _KWH,
    "MWh": _MWH,
    "kW": r"k ?w{1,2}|kilowat",
    "MW": r"m ?w{1,2}|megawat",
    "GJ": r"g ?[j\]](?!/)|gj|gigadzul",
    "m3": _M3,
    "package": r"pakiet[a-z]{0,2}",
    "t": r"ton[aey]?|t|mg",
    "m": r"mb|m\.b\.|metr[a-z]{0,2}|m(?! ?[-~.]{1,2} ?a?[ce¢]|/c)",
}
_TIMES = {"h": _HOUR, "day": r"dob[a-z]", "month": _MONTH, "year": r"rok|rocznie"}

_OF_CAPACITY = r"(?: mocy(?: umownej| zamowionej)?)?"
_THEN_PER = (
    rf"[)\]}}]{{0,2}}{_OF_CAPACITY},? ?"
    r"(?:(?:i )?(?:za|na) ?(?:kazd[a-z] )?(?:1 ?)?|[/*x×·] ?|[il1](?=m|rok)|(?=miesiecznie|rocznie))"
)
_OPEN = r"[(\[{]{0,2} ?"
_NET = r"(?: netto| brutto)?"
_PER_CUSTOMER = r"(?:(?:odb|ukl|licz|pkt|punkt|ppe|szt|gazom|umow)[a-z.]{0,7}(?: pom[a-z.]{0,7})? ?/ ?)?"
_PER_SOMETHING_ELSE = rf"{_PER}{_OPEN}(?:1 ?000|tys|mj|kg|[km]var|kva)[a-z]*"


def _one_of(name: str, parts: Mapping[str, str]) -> str:
    return "(?:" + "|".join(f"(?P<{name}{index}>{pattern})" for index, pattern in enumerate(parts.values())) + ")"


_OF_MONEY = (
    rf"{_one_of('money', _MONEY)}(?:{_NET}(?:"
    rf"{_PER}{_OPEN}{_one_of('quantity', _QUANTITIES)}"
    rf"(?:{_THEN_PER}{_one_of('time', _TIMES)}\)?|(?P<unknown_time>\)? ?/ ?[a-z-]+)|(?<=[hnb])\)|)"
    rf"|{_PER}(?:(?P<month_first>{_MONTH})|(?P<year_first>rok)){_PER}{_one_of('last', _QUANTITIES)}"
    rf"|(?P<hourly>{_PER}{_HOUR})|(?P<monthly>{_PER}{_OPEN}{_PER_CUSTOMER}{_MONTH}| miesiecznie)"
    rf"|(?P<unknown>{_PER_SOMETHING_ELSE})"
    r"))?"
)
_OTHER_TIMES = {"monthly": "month", "hourly": "h", "month_first": "month", "year_first": "year"}
_MEASURES = {
    Unit.KWH_PER_HOUR: rf"{_KWH}{_HOURLY}|{_KWH} na {_HOUR}",
    Unit.M3_PER_HOUR: rf"(?:{_M3}|m){_HOURLY}|{_M3} na {_HOUR}",
    Unit.KWH_PER_KW: rf"{_KWH}{_PER}kw",
    Unit.M3_PER_KW: rf"{_M3}{_PER}kw",
    Unit.M3_PER_DAY: rf"{_M3}{_PER}dob[a-z]",
    Unit.KWH_PER_M3: rf"{_KWH}{_PER}(?:{_M3}|m)",
    Unit.MJ_PER_M3: rf"m[j\]}}1i]{{1,2}}{_PER}(?:{_M3}|[mn])",
    Unit.MG_PER_M3: rf"mg{_PER}(?:{_M3}|m)",
    Unit.UG_PER_M3: rf"[µupi]{{1,2}}g{_PER}(?:{_M3}|m)",
    Unit.KWH: rf"{_KWH}(?!/h)",
    Unit.M3: rf"{_M3}|m(?= ?/ ?rok)",
    Unit.METRE: r"metr[a-z0-9]{0,3}|mb|m(?!-c)",
}
_SLASH_AND_LETTER_LOST = r"(?P<zloty_per_m3>z[lt]?m[3³?*°])"
_NO_BARE_GROSZ = rf"(?!{_GROSZ}(?![a-z]|{_NET}{_PER}{_OPEN}[kmgt1]))"  # `gr.` is also short for "group"
_ANY = re.compile(
    rf"(?<![a-z/])(?=[zpgkmnµui])(?:{_SLASH_AND_LETTER_LOST}|{_NO_BARE_GROSZ}{_OF_MONEY}"
    rf"|{_one_of('measure', {unit.value: pattern for unit, pattern in _MEASURES.items()})})(?![a-z])"
)
_BEFORE_UNIT = re.compile(r"[⁰¹²³⁴-⁹*]{0,2}⁾?(?:,-)? ?[\[(]?")


@dataclass(frozen=True, slots=True)
class UnitMention:
    unit: Unit | None  # None: money per something that the schema cannot hold
    start: int
    end: int

    @property
    def is_money(self) -> bool:
        return self.unit is None or self.unit.startswith(("zł", "gr"))


def find_units(text: str) -> Iterator[UnitMention]:
    return iter(_units_in(text))


@lru_cache(maxsize=4000)
def _units_in(text: str) -> tuple[UnitMention, ...]:
    return tuple(map(_mention, _ANY.finditer(fold(text))))


def unit_after(folded: str, position: int) -> UnitMention | None:
    """The unit that stands right after a number."""
    lead = _BEFORE_UNIT.match(folded, position)
    match = _ANY.match(folded, lead.end() if lead else position)
    return _mention(match) if match else None


def _mention(match: re.Match[str]) -> UnitMention:
    return UnitMention(_unit(match), *match.span())


def _unit(match: re.Match[str]) -> Unit | None:
    if match["zloty_per_m3"]:
        return Unit.ZL_PER_M3
    if not (money := _matched(match, "money", _MONEY)):
        return Unit(_matched(match, "measure", _MEASURES))
    quantity = _matched(match, "quantity", _QUANTITIES) or _matched(match, "last", _QUANTITIES)
    time = _matched(match, "time", _TIMES) or next((time for name, time in _OTHER_TIMES.items() if match[name]), "")
    if match["unknown"] or match["unknown_time"] or (money == "gr" and not quantity):
        return None
    if money == "gr" and quantity == "m":  # nothing costs grosze a metre: the raised 3 was lost
        quantity = "m3"
    if money == "gr" and quantity.endswith("/h"):  # a capacity is priced in grosze by the hour alone
        time = time or "h"
    return Unit(str(UnitParts(money, quantity, time)))


def _matched(match: re.Match[str], name: str, parts: Mapping[str, str] | Mapping[Unit, str]) -> str:
    return next((part for index, part in enumerate(parts) if match[f"{name}{index}"]), "")
