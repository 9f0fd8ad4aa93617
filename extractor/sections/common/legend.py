"""What the symbols of a tariff's formulas stand for, since a table's heading may be no more than `Ssd`."""

import re
from collections.abc import Iterable, Iterator
from itertools import pairwise

from extractor.layout.document import Paragraph
from extractor.layout.span import Span
from extractor.polish.units import find_units
from extractor.sections.common.passages import Passage

_SYMBOL = r"[A-Z][A-Za-z]{0,4}"
_DEFINITION = re.compile(
    rf"(?i:^|(?<=[,;:\]] )|(?<=gdzie )|(?<=, a ))({_SYMBOL}) (?i:[-–—]|to|oznacza) (?=[a-z]|[A-Z]{{4}})"
)
_HEADING = re.compile(rf"({_SYMBOL})(?: [\[(].*)?")
_LONGEST = 200


class Legend:
    """Only the symbols of prices and rates, and none that the tariff defines with two different units."""

    def __init__(self, passages: Iterable[Passage]) -> None:
        self._meanings: dict[str, dict[object, Span]] = {}
        for passage in passages:
            for symbol, meaning in _definitions(passage.own_text) if isinstance(passage.block, Paragraph) else ():
                if unit := next((found.unit for found in find_units(meaning.text) if found.is_money), None):
                    self._meanings.setdefault(symbol, {}).setdefault(unit, meaning)

    def explain(self, spans: Iterable[Span]) -> list[Span]:
        """The spans, with its meaning after each that is only a symbol."""
        explained = []
        for span in spans:
            symbol = _HEADING.fullmatch(span.text) if self._meanings else None
            meanings = self._meanings.get(symbol[1], {}) if symbol else {}
            explained += [span, *meanings.values()] if len(meanings) == 1 else [span]
        return explained


def _definitions(text: Span) -> Iterator[tuple[str, Span]]:
    for match, following in pairwise([*_DEFINITION.finditer(text.text), None]):
        if match:
            yield (
                match[1],
                text.cut(match.end(), min(match.end() + _LONGEST, following.start() if following else len(text.text))),
            )
