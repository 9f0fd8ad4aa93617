"""What an analyst types, turned into values. Nothing is repaired or guessed: a doubtful entry is refused."""

import re
from collections.abc import Iterable, Mapping
from datetime import date
from decimal import Decimal

from pydantic import ValidationError

from extractor import catalogue
from extractor.dataset.selecting import bare_symbol
from extractor.export.words import BAND, Language, item_entry, qualifier_naming, qualifier_parts, values_of, ways_of
from extractor.model import Box, Decision, Evidence, FigureKey, Section, Unit, Value, in_base_unit
from extractor.model.figure import DATE_ITEMS, TEXT_ITEMS
from extractor.polish.dates import parse_date
from extractor.polish.symbols import parse_symbol
from extractor.review.pictures import upright_box

_AMOUNT = re.compile(r"([0-9]{1,15}|[0-9]{1,3}(\s[0-9]{3}){1,4})([.,][0-9]{1,15})?")
# A lone point is a decimal point, as in 12.345. Before a comma or another point it can only part thousands.
_DOTTED_THOUSANDS = re.compile(r"[1-9][0-9]{0,2}((\.[0-9]{3}){1,4},[0-9]{1,15}|(\.[0-9]{3}){2,4})")
_DIAMETER = re.compile(r"DN[0-9]{1,4}")
_LETTERS_AND_NUMBER = re.compile(r"([A-Za-z]+)[\s–-]*([0-9]\S*)")
_YES_ITEMS = ("prepaid", "e_invoice", "calorific_correction")
_UNBANDED = (Section.DECISION, Section.GROUP, Section.RATE)


class EntryError(Exception):
    """An action that cannot be saved. Its one argument names the words that say why."""


def typed_in(key: FigureKey, text: str) -> Value:
    text = " ".join(text.split())
    if not text:
        raise EntryError("empty")
    if key.item in DATE_ITEMS:
        return typed_date(text)
    if values := values_of(key) or (["yes"] if key.item in _YES_ITEMS else []):
        spellings = {language.term("value", value): value for value in values for language in Language}
        if text not in values and text.lower() not in spellings:
            raise EntryError("yes" if "yes" in values else "kind")
        return spellings.get(text.lower(), text)
    return text if key.item in TEXT_ITEMS else typed_amount(text)


def typed_amount(text: str) -> Decimal:
    if _DOTTED_THOUSANDS.fullmatch(text):
        text = text.replace(".", "")
    if not _AMOUNT.fullmatch(text):
        raise EntryError("amount")
    return Decimal("".join(text.split()).replace(",", "."))


def typed_date(text: str) -> date:
    if day := parse_date(text):
        return day
    raise EntryError("date")


def typed_unit(key: FigureKey, text: str) -> Unit:
    if key.item in DATE_ITEMS | TEXT_ITEMS:
        return Unit.NONE
    try:
        unit = Unit(text)
    except ValueError as error:
        raise EntryError("unit") from error
    if key.section is Section.RATE and not in_base_unit(Decimal(1), unit):
        raise EntryError("unit")
    return unit


def typed_place(fields: Mapping[str, str], decision: Decision) -> Evidence | None:
    """A box that was drawn on the upright page, as `left,top,right,bottom`, or a line of a text."""
    if not (fields.get("box") or fields.get("line")):
        return None
    stated = {name: fields[name] for name in ("page", "line", "turn") if fields.get(name)}
    try:
        place = Evidence.model_validate({**stated, "clause": fields.get("clause", "").strip()})
        box = Box(*map(float, fields["box"].split(","))) if fields.get("box") else None
    except (ValidationError, ValueError, TypeError) as error:
        raise EntryError("box") from error
    is_on_page = box is None or (0 <= box.left < box.right <= 1 and 0 <= box.top < box.bottom <= 1)
    if not (is_on_page and 1 <= place.page <= decision.source.pages and place.turn in (0, 90, 180, 270)):
        raise EntryError("box")
    return place.model_copy(update={"box": box and upright_box(box, 360 - place.turn)})


def key_fields(key: FigureKey, sector: str) -> dict[str, str]:
    """A key as the forms hold it: `item` is `section/item`, and each way of qualifying it has a field of its own."""
    fields = {name: str(getattr(key, name) or "") for name in ("group", "area", "gas_kind", "valid_from", "valid_to")}
    own = ways_of(item_entry(key.section, key.item, sector)).values()
    ways = {part: next((way for way in own if part in way.choices), None) for part in qualifier_parts(key.qualifier)}
    return {
        **fields,
        **{f"use.{way.name}": part for part, way in ways.items() if way},
        "band": "+".join(part for part, way in ways.items() if not way),
        "item": f"{key.section}/{key.item}",
    }


def typed_key(fields: Mapping[str, str], decision: Decision, inherited: Mapping[str, str] | None = None) -> FigureKey:
    """The key that the fields spell. What they leave out is `inherited`, as far as the item can have it."""
    inherited = inherited or {}
    given = {name: text.strip() for name, text in {**inherited, **fields}.items()}
    section, _, item = given.get("item", "").partition("/")
    entry = item_entry(section, item, decision.sector)
    if entry is None:
        raise EntryError("item")
    group = given.get("group", "")
    needs_group = section in (Section.GROUP, Section.RATE) and entry.grouped and inherited.get("group") != ""
    if needs_group and not group:
        raise EntryError("group")
    first, last = (typed_date(given[name]) if given.get(name) else None for name in ("valid_from", "valid_to"))
    return FigureKey(
        section=Section(section),
        item=item,
        group=_group(group, (figure.group for figure in decision.figures)) if "group" in fields else group,
        qualifier="+".join(filter(None, (*_uses(entry, fields, inherited), _band(entry, fields, inherited)))),
        area=given.get("area", "").lower() if "area" in fields else given.get("area", ""),
        gas_kind=given.get("gas_kind", ""),
        valid_from=first,
        valid_to=last,
    )


def _uses(entry: catalogue.Item, fields: Mapping[str, str], inherited: Mapping[str, str]) -> list[str]:
    """The named parts of a qualifier, in the item's order. The field `use` gives several at once."""
    typed = {name.removeprefix("use."): part for name, part in fields.items() if name.startswith("use.")}
    for part in qualifier_parts(fields.get("use", "")):
        way = qualifier_naming(part, entry.sector)
        typed[way.name if way else ""] = part
    ways = ways_of(entry)
    if any(part and (name not in ways or part not in ways[name].choices) for name, part in typed.items()):
        raise EntryError("use")
    return [typed.get(name, inherited.get(f"use.{name}", "")) for name in entry.qualifiers]


def takes_band(entry: catalogue.Item) -> bool:
    return entry.section not in _UNBANDED or any(way.bounds_in for way in ways_of(entry).values())


def _band(entry: catalogue.Item, fields: Mapping[str, str], inherited: Mapping[str, str]) -> str:
    if "band" not in fields:
        return inherited.get("band", "") if takes_band(entry) else ""
    band = fields["band"].strip().replace(",", ".")
    if band and not (takes_band(entry) and (BAND.fullmatch(band) or _DIAMETER.fullmatch(band))):
        raise EntryError("band")
    return band


def _group(text: str, known: Iterable[str]) -> str:
    """Spelt as the decision spells it, so that `w3` does not become a group beside W-3."""
    spellings = {bare_symbol(group): group for group in known}
    if text in spellings.values():
        return text
    if bare_symbol(text) in spellings:
        return spellings[bare_symbol(text)]
    hyphenated = {
        letters.lower(): letters
        for letters, hyphen, _ in (each.partition("-") for each in spellings.values())
        if hyphen
    }
    if (symbol := _LETTERS_AND_NUMBER.fullmatch(text)) and symbol[1].lower() in hyphenated:
        return f"{hyphenated[symbol[1].lower()]}-{symbol[2]}"
    return parse_symbol(text) or text
