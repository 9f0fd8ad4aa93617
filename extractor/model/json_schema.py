"""The JSON Schema of results and of golden files: the models' fields, and the catalogue's items."""

import json
from typing import Any

from extractor import catalogue
from extractor.catalogue.money import MONEY_UNITS
from extractor.model.conformity import WITH_VALUE
from extractor.model.decision import Decision
from extractor.model.figure import AMOUNT_PATTERN, DATE_ITEMS, TEXT_ITEMS
from extractor.model.golden import Golden
from extractor.model.vocabulary import Section, Status, Unit

_Schema = dict[str, Any]
_DIALECT = {"$schema": "https://json-schema.org/draft/2020-12/schema"}
_DATE_PATTERN = "[0-9]{4}-[0-9]{2}-[0-9]{2}"


def schema_files() -> dict[str, str]:
    result, golden = Decision.model_json_schema(), Golden.model_json_schema()
    result["$defs"]["Figure"]["allOf"] = [*map(_items_of, Section), *_values(), _trusted_has_value()]
    golden["$defs"]["GoldenFigure"]["allOf"] = [_items_of(Section.RATE), *_values()]
    for schema in (result, golden):
        schema["$defs"]["Unit"]["enum"] = list(dict.fromkeys((*Unit, *catalogue.units(), *MONEY_UNITS)))
    return {
        name: json.dumps(_DIALECT | schema, indent=2, ensure_ascii=False) + "\n"
        for name, schema in (("decision.schema.json", result), ("golden.schema.json", golden))
    }


def _has(**fields: object) -> _Schema:
    return {"properties": {name: {"enum": values} for name, values in fields.items()}, "required": list(fields)}


def _items_of(section: Section) -> _Schema:
    known = _has(item=[item.name for item in catalogue.items(section)])
    from_golden = _has(status=[Status.CONFIRMED, Status.UNREADABLE])
    return {
        "if": _has(section=[section]),
        "then": known if section is Section.RATE else {"anyOf": [known, from_golden]},
    }


def _values() -> list[_Schema]:
    def value(**rule: object) -> _Schema:
        return {"properties": {"value": rule}}

    return [
        {"if": _has(item=sorted(DATE_ITEMS)), "then": value(pattern=f"^{_DATE_PATTERN}$")},
        {"if": _has(item=sorted(DATE_ITEMS | TEXT_ITEMS)), "else": value(pattern=f"^{AMOUNT_PATTERN}$")},
        *(
            {"if": _has(section=[item.section], item=[item.name]), "then": value(enum=[*item.values, None])}
            for item in catalogue.items()
            if item.values
        ),
    ]


def _trusted_has_value() -> _Schema:
    has_value = {"properties": {"value": {"type": "string"}}, "required": ["value"]}
    return {"if": _has(status=list(WITH_VALUE)), "then": has_value}
