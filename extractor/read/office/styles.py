"""Formatting, as it comes down from the document's defaults through styles to a paragraph or a run."""

import math
from xml.etree.ElementTree import Element

TWIPS = 20  # in a point
_OFF = ("0", "false", "off")
_POINTS_IN = {"pt": 1, "in": 72, "cm": 72 / 2.54, "mm": 72 / 25.4}
_GROUPS = ("numPr", "tabs")


class Formatting(dict[str, dict[str, str]]):
    """Each property's attributes, by its tag. A tab stop's tag is `tab` and its position."""

    def under(self, properties: Element | None) -> "Formatting":
        """With these properties laid over it."""
        if properties is None:
            return self
        merged = Formatting(self)
        for child in properties:
            for each in child if child.tag in _GROUPS else [child]:
                name = f"tab {each.get('pos')}" if each.tag == "tab" else each.tag
                merged[name] = merged.get(name, {}) | {"val": ""} | each.attrib
        return merged

    def value(self, name: str, attribute: str = "val") -> str:
        return self.get(name, {}).get(attribute, "")

    def is_on(self, *names: str) -> bool:
        return any(name in self and self.value(name) not in _OFF for name in names)

    @property
    def is_shaded(self) -> bool:
        is_filled = self.value("shd", "fill").lower() not in ("", "auto", "ffffff")
        is_patterned = self.value("shd") not in ("", "nil", "clear")
        return is_filled or is_patterned or self.value("highlight") not in ("", "none", "white")


class Styles:
    def __init__(self, root: Element) -> None:
        self._styles = {style.get("styleId", ""): style for style in root.iterfind("style")}
        self._paragraph_defaults = Formatting().under(root.find("docDefaults/pPrDefault/pPr"))
        self._run_defaults = Formatting().under(root.find("docDefaults/rPrDefault/rPr"))
        usual = root.find("style[@type='paragraph'][@default='1']")
        self._usual = "" if usual is None else usual.get("styleId", "")
        self._known: dict[tuple[str, ...], Formatting] = {}

    def name_of(self, paragraph: Element) -> str:
        return value_at(paragraph, "pPr/pStyle") or self._usual

    def of_paragraph(self, style: str) -> Formatting:
        return self._resolved(self._paragraph_defaults, "pPr", style)

    def of_run(self, paragraph_style: str, properties: Element | None) -> Formatting:
        run_style = value_at(properties, "rStyle")
        return self._resolved(self._run_defaults, "rPr", paragraph_style, run_style).under(properties)

    def shades_cells(self, table_style: str) -> bool:
        return any(style.find(".//shd") is not None for style in self._lineage(table_style))

    def _resolved(self, defaults: Formatting, kind: str, *names: str) -> Formatting:
        if (kind, *names) not in self._known:
            for name in names:
                for style in self._lineage(name):
                    defaults = defaults.under(style.find(kind))
            self._known[kind, *names] = defaults
        return self._known[kind, *names]

    def _lineage(self, name: str) -> list[Element]:
        """The style last, after those that it is based on."""
        found: dict[str, Element] = {}
        while name in self._styles and name not in found:
            found[name] = self._styles[name]
            name = value_at(found[name], "basedOn")
        return list(found.values())[::-1]


def value_at(element: Element | None, path: str, attribute: str = "val") -> str:
    found = None if element is None else element.find(path)
    return "" if found is None else found.get(attribute, "")


def whole_number(text: str, default: int = 0) -> int:
    try:
        return int(text)
    except ValueError:
        return default


def points(text: str, per_point: int = TWIPS) -> float:
    """A length, which is in fractions of a point unless it names its unit. 0 where there is none."""
    scale = _POINTS_IN.get(text[-2:])
    try:
        length = float(text[:-2]) * scale if scale else float(text) / per_point
    except ValueError:
        return 0
    return length if math.isfinite(length) else 0
