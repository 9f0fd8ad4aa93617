"""Automatic numbering. The file holds no clause numbers, only the rules by which Word counts them."""

import re
from collections import defaultdict
from string import ascii_lowercase
from xml.etree.ElementTree import Element

from extractor.read.office.styles import Formatting, Styles, value_at, whole_number

_DEPTHS = range(9)
_PLACEHOLDER = re.compile(r"%([1-9])")
_ROMAN = {"m": 1000, "cm": 900, "d": 500, "cd": 400, "c": 100, "xc": 90, "l": 50, "xl": 40, "x": 10, "ix": 9, "v": 5}
_ROMAN |= {"iv": 4, "i": 1}
_LARGEST_SPELT = 4000
_DASHES = ("-", "–", "—", "−", "\uf02d", "")


class ListNumbers:
    """Give it each paragraph in turn."""

    def __init__(self, root: Element, styles: Styles) -> None:
        self._styles = styles
        self._lists = {each.get("numId", ""): each for each in root.iterfind("num")}
        self._schemes = {each.get("abstractNumId", ""): each for each in root.iterfind("abstractNum")}
        self._counts: dict[Element, dict[int, int]] = defaultdict(dict)  # lists of one scheme count together
        self._restarted: set[tuple[Element, int]] = set()

    def count(self, formatting: Formatting, style: str) -> tuple[str, Element | None]:
        """The paragraph's number or bullet, and the definition of its level."""
        used = self._lists.get(formatting.value("numId"))
        scheme = None if used is None else self._scheme_of(used)
        if used is None or scheme is None:
            return "", None
        definitions = [*scheme.iterfind("lvl"), *used.iterfind("lvlOverride/lvl")]
        levels = {whole_number(level.get("ilvl", "")): level for level in definitions}
        styled = next((depth for depth, level in levels.items() if value_at(level, "pStyle") == style), 0)
        depth = whole_number(formatting.value("ilvl"), styled)
        if depth not in levels or depth not in _DEPTHS:
            return "", None
        self._advance(self._counts[scheme], used, levels, depth)
        return _label(levels, depth, self._counts[scheme]), levels[depth]

    def _scheme_of(self, used: Element) -> Element | None:
        scheme = self._schemes.get(value_at(used, "abstractNumId"))
        if list_style := value_at(scheme, "numStyleLink"):
            linked = self._lists.get(self._styles.of_paragraph(list_style).value("numId"))
            return self._schemes.get(value_at(linked, "abstractNumId"))
        return scheme

    def _advance(self, counts: dict[int, int], used: Element, levels: dict[int, Element], depth: int) -> None:
        for above in range(depth + 1):
            restart = value_at(used, f"lvlOverride[@ilvl='{above}']/startOverride")
            start = whole_number(restart or value_at(levels.get(above), "start"))
            if above not in counts or (restart and (used, above) not in self._restarted):
                counts[above] = start
            elif above == depth:
                counts[above] += 1
            self._restarted.add((used, above))
        for below in [each for each in counts if each > depth]:
            restarts_after = whole_number(value_at(levels.get(below), "lvlRestart"), below)
            if depth < restarts_after:
                del counts[below]


def _label(levels: dict[int, Element], depth: int, counts: dict[int, int]) -> str:
    pattern = value_at(levels[depth], "lvlText")
    if value_at(levels[depth], "numFmt") == "bullet":
        return "–" if pattern in _DASHES else "•"
    is_all_decimal = Formatting().under(levels[depth]).is_on("isLgl")

    def number(placeholder: re.Match[str]) -> str:
        level = int(placeholder[1]) - 1
        return _spelt(counts.get(level, 1), "decimal" if is_all_decimal else value_at(levels.get(level), "numFmt"))

    return _PLACEHOLDER.sub(number, pattern)


def _spelt(number: int, form: str) -> str:
    """A count in one of Word's formats. Those that tariffs do not use come out as digits."""
    if form == "none":
        return ""
    if form.endswith(("Letter", "Roman")) and 0 < number < _LARGEST_SPELT:
        rounds, letter = divmod(number - 1, len(ascii_lowercase))
        text = _roman(number) if form.endswith("Roman") else ascii_lowercase[letter] * (rounds + 1)
        return text.upper() if form.startswith("upper") else text
    return {"decimalZero": f"{number:02}", "ordinal": f"{number}."}.get(form, str(number))


def _roman(number: int) -> str:
    text = ""
    for letters, worth in _ROMAN.items():
        times, number = divmod(number, worth)
        text += letters * times
    return text
