"""What an analyst types, turned into values. Nothing is repaired or guessed: a doubtful entry is refused."""

import re
from collections.abc import Iterable, Mapping
from datetime import date
from decimal import Decimal

from extractor.export.words import items_of
from extractor.model import FigureKey, Kind, Section, Unit, Value, in_base_unit
from extractor.model.figure import DATE_ITEMS, TEXT_ITEMS
from extractor.polish.dates import parse_date
from extractor.polish.symbols import parse_symbol

_AMOUNT = re.compile(r"([0-9]{1,15}|[0-9]{1,3}(\s[0-9]{3}){1,4})([.,][0-9]{1,15})?")
_YES_ITEMS = ("prepaid", "e_invoice", "calorific_correction")
_BAND = re.compile(r"([0-9]{1,9}(\.[0-9]{1,3})?|inf)?")

USES = ("exempt", "heating", "engine", "protected", "exempt+protected", "heating+protected", "engine+protected")


class EntryError(Exception):
    """An action that cannot be saved. Its one argument names the words that say why."""


def typed_in(item: str, text: str) -> Value:
    text = text.strip()
    if not text:
        raise EntryError("empty")
    if item in DATE_ITEMS:
        return _date(text)
    if item == "kind" and text not in tuple(Kind):
        raise EntryError("kind")
    if item in _YES_ITEMS:
        if text.lower() not in ("yes", "tak"):
            raise EntryError("yes")
        return "yes"
    if item in TEXT_ITEMS:
        return " ".join(text.split())
    if not _AMOUNT.fullmatch(text):
        raise EntryError("amount")
    return Decimal("".join(text.split()).replace(",", "."))


def typed_unit(key: FigureKey, text: str) -> Unit:
    if key.item in DATE_ITEMS | TEXT_ITEMS:
        return Unit.NONE
    if text not in tuple(Unit) or (key.section is Section.RATE and not in_base_unit(Decimal(1), Unit(text))):
        raise EntryError("unit")
    return Unit(text)


def typed_key(fields: Mapping[str, str], groups: Iterable[str]) -> FigureKey:
    """The key of a figure that extraction missed. The field `item` is `section/item`."""
    section, _, item = fields.get("item", "").partition("/")
    if section not in tuple(Section) or item not in items_of(Section(section)):
        raise EntryError("item")
    names = ("group", "use", "band", "area", "gas_kind", "valid_from", "valid_to")
    group, use, band, area, gas_kind, valid_from, valid_to = (fields.get(name, "").strip() for name in names)
    band = band.replace(",", ".")
    if not group and section in (Section.GROUP, Section.RATE) and item != "gas_price_cap":
        raise EntryError("group")
    uses = USES if item == "gas_price" else ("protected",) if section == Section.RATE else ()
    if use and use not in uses:
        raise EntryError("use")
    if not _BAND.fullmatch(band) or (band and section in (Section.DECISION, Section.GROUP, Section.RATE)):
        raise EntryError("band")
    return FigureKey(
        section=Section(section),
        item=item,
        group=_group(group, groups),
        qualifier=use or band,
        area=area.lower(),
        gas_kind=gas_kind,
        valid_from=_date(valid_from) if valid_from else None,
        valid_to=_date(valid_to) if valid_to else None,
    )


def _group(text: str, known: Iterable[str]) -> str:
    """Spelt as the decision spells it, so that `w3` does not become a group beside W-3."""
    spellings = {re.sub(r"[\s–-]", "", group).lower(): group for group in known}
    if text in spellings.values():
        return text
    return spellings.get(re.sub(r"[\s–-]", "", text).lower()) or parse_symbol(text) or text


def _date(text: str) -> date:
    if day := parse_date(text):
        return day
    raise EntryError("date")
