"""Finding phrases in text whose diacritics are lost or misread. docs/wording.md gives the notation."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache

from rapidfuzz.distance import Levenshtein

from extractor.polish.text import fold

# What OCR without a Polish model makes of each letter, after folding.
_SLIPS = {
    "i": "[il1]",
    "ł": "(?:[lti1fkxr]|[lt]{2})",
    "ą": "(?:[agq3]|ga|ag)",
    "ę": "(?:[egq]|ge|eg)",
    "ś": "(?:[s$§e5d]|s[$d]|[$d]s)",
    "ć": "[c¢e]",
    "ó": "(?:[oe6db]|[eo]{2}|o[d6])",
    "ż": "[z2i]",
    "ź": "[z2i]",
    "ń": "(?:[nhar]|fi)",
}
_WORD = re.compile(r"[a-z0-9$§¢]+")
_FUZZY_FROM = 8  # shorter stems are one letter away from other words: wejści, wyjści
_GAP = "…"
_GAP_WORDS = 6
_MOST_REMEMBERED = 10_000


class Wording:
    """A text, prepared for looking up phrases."""

    def __init__(self, text: str) -> None:
        found = list(_WORD.finditer(fold(text)))
        self._words = [match[0] for match in found]
        self._distinct = frozenset(self._words)
        self.remembered: dict[str, tuple[int, int] | None] = {}  # for callers that ask the same thing often
        self._spans = [match.span() for match in found]

    def locate(self, patterns: Sequence[str]) -> tuple[int, int] | None:
        """Where the earliest of the patterns that hold begins and ends."""
        return min(filter(None, map(self._locate_pattern, patterns)), default=None)

    def _locate_pattern(self, pattern: str) -> tuple[int, int] | None:
        required, forbidden = _parse(pattern)
        places = []
        for phrase in required:
            if (place := self._locate_phrase(phrase)) is None:
                return None
            places.append(place)
        return None if any(map(self._locate_phrase, forbidden)) else places[0]

    def _locate_phrase(self, phrase: tuple["_Term", ...]) -> tuple[int, int] | None:
        openers = phrase[0].stems.among(self._distinct)
        if not openers:
            return None
        for start, word in enumerate(self._words):
            if word in openers and (end := self._follow(phrase[1:], start)) is not None:
                return self._spans[start][0], self._spans[end][1]
        return None

    def _follow(self, terms: tuple["_Term", ...], position: int) -> int | None:
        if not terms:
            return position
        reach = _GAP_WORDS + 1 if terms[0].after_gap else 1
        fitting = terms[0].stems.among(frozenset(self._words[position + 1 : position + 1 + reach]))
        for index in range(position + 1, min(position + 1 + reach, len(self._words))):
            if self._words[index] in fitting and (end := self._follow(terms[1:], index)) is not None:
                return end
        return None


class _Stems:
    """The alternatives for one word. Tariffs repeat their words, so each is judged once."""

    def __init__(self, stems: str) -> None:
        choices = stems.split("|")
        spelled = ("".join(_SLIPS.get(c, "$" if c == "." else c) for c in stem.lstrip("=")) for stem in choices)
        self._exact = re.compile("|".join(spelled))
        self._fuzzy = [fold(stem) for stem in choices if len(stem) >= _FUZZY_FROM and stem == stem.strip("=.")]
        self._judged: tuple[set[str], set[str]] = (set(), set())  # all, and those that fit

    def among(self, words: frozenset[str]) -> frozenset[str]:
        if len(self._judged[0]) > _MOST_REMEMBERED:
            self._judged = (set(), set())
        judged, fitting = self._judged
        if not words <= judged:
            fitting.update(filter(self._fits, words - judged))
            judged.update(words)
        return words & fitting

    def _fits(self, word: str) -> bool:
        return bool(self._exact.match(word)) or (
            len(word) >= _FUZZY_FROM
            and any(
                Levenshtein.distance(stem, word[:length], score_cutoff=1) <= 1
                for stem in self._fuzzy
                if len(word) >= len(stem)
                for length in (len(stem), len(stem) + 1)
            )
        )


_stems = cache(_Stems)


@dataclass(frozen=True)
class _Term:
    stems: _Stems
    after_gap: bool


@cache
def _parse(pattern: str) -> tuple[list[tuple[_Term, ...]], list[tuple[_Term, ...]]]:
    required: list[tuple[_Term, ...]] = []
    forbidden: list[tuple[_Term, ...]] = []
    for part in pattern.split(" & "):
        pieces = part.removeprefix("!").split()
        terms = (_Term(_stems(piece), pieces[index - 1] == _GAP) for index, piece in enumerate(pieces) if piece != _GAP)
        (forbidden if part.startswith("!") else required).append(tuple(terms))
    return required, forbidden
