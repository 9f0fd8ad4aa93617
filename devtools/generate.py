"""Writes the files that follow from the catalogue and the models. Run it as `make schemas`."""

from collections.abc import Iterator
from pathlib import Path

from extractor import catalogue
from extractor.model import Section, Sector
from extractor.model.json_schema import schema_files

ROOT = Path(__file__).parents[1]
_HEAD = """# The items

What a tariff of each sector can state. `make schemas` writes this page from `extractor/catalogue/`, and
[the schema](schema.md) explains how figures are named. A rate may be printed in any multiple of its unit: `zł/kWh`
stands for `gr/kWh` and `zł/MWh` too.
"""


def generated_files() -> dict[str, str]:
    schemas = {f"schemas/{name}": text for name, text in schema_files().items()}
    return schemas | {"docs/items.md": "\n".join(_item_page()) + "\n"}


def _item_page() -> Iterator[str]:
    yield _HEAD.rstrip()
    for sector in ("", *Sector):
        yield f"\n## {sector.capitalize() or 'Every sector'}\n"
        yield "| section | item | meaning | Polish | unit or type | qualifiers |\n|" + " --- |" * 6
        for item in (item for section in Section for item in catalogue.items(section, sector) if item.sector == sector):
            kind = ", ".join(item.units or item.values) or ("number" if item.type == "amount" else item.type)
            yield _row(item.section, f"`{item.name}`", *item.label, kind, ", ".join(item.qualifiers))
        if own := [qualifier for qualifier in catalogue.qualifiers(sector).values() if qualifier.sector == sector]:
            yield "\n| qualifier | parts |\n| --- | --- |"
            yield from (_row(qualifier.name, _parts(qualifier)) for qualifier in own)


def _parts(qualifier: catalogue.Qualifier) -> str:
    named = ", ".join(f"`{name}` ({choice.label.en})" for name, choice in qualifier.choices.items())
    return f"the band's upper bound in {qualifier.bounds_in}, or `inf`" if qualifier.bounds_in else named


def _row(*cells: str) -> str:
    return "| " + " | ".join(cells) + " |"


if __name__ == "__main__":
    for name, text in generated_files().items():
        (ROOT / name).write_text(text, encoding="utf-8")
