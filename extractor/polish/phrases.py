"""Finding phrases in text whose diacritics are lost or misread. docs/wording.md gives the notation."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from string import ascii_lowercase, digits

from rapidfuzz.distance import Levenshtein

from extractor.polish.text import fold

# What OCR without a Polish model makes of each letter, after folding.
_SLIPS = {
    "i": ("i", "l", "1"),
    "m": ("m", "n", "rn"),
    "ł": (*"lti1fkxr", "ll", "lt", "tl", "tt"),
    "ą": (*"agq3", "ga", "ag"),
    "ę": (*"egq", "ge", "eg"),
    "ś": (*"s$§e5d", "s$", "sd", "$s", "ds"),
    "ć": (*"c¢e",),
    "ó": (*"oe6db", "eo", "oe", "oo", "od", "o6", "6e"),
    "ż": (*"z2i",),
    "ź": (*"z2i",),
    "ń": (*"nhar", "fi"),
}
_CHARACTERS = ascii_lowercase + digits + "$§¢"
_WORD = re.compile(rf"[a-z]{{3,}}(?=[1-9]\))|[{_CHARACTERS}]+")  # `vat4)` has a footnote mark
# For each character of a text: the letters that may be meant there, each with its form.
_READINGS = {
    first: [
        (letter, form) for letter, forms in ({first: (first,)} | _SLIPS).items() for form in forms if form[0] == first
    ]
    for first in _CHARACTERS
}
_FUZZY_FROM = 8  # shorter stems are one letter away from other words: wejści, wyjści
_GAP = "…"
_GAP_WORDS = 6

Place = tuple[int, int]


@dataclass(frozen=True, slots=True)
class _Term:
    stems: frozenset[str]
    after_gap: bool


_Phrase = tuple[_Term, ...]


@dataclass(frozen=True, slots=True)
class _Pattern:
    required: list[_Phrase]
    forbidden: list[_Phrase]


@dataclass(slots=True)
class _Branch:
    """Stems by their letters, so that one walk along a word finds all that it begins with."""

    stems: list[str] = field(default_factory=list)  # those that end here
    onward: defaultdict[str, "_Branch"] = field(default_factory=lambda: defaultdict(_Branch))

    def add(self, stem: str) -> None:
        branch = self
        for letter in stem.strip("=."):
            branch = branch.onward[letter]
        branch.stems.append(stem)

    def beginning(self, word: str) -> list[str]:
        found = [stem for stem in self.stems if not (word and stem.endswith("."))]
        for letter, form in _READINGS.get(word[:1], ()):
            if letter in self.onward and word.startswith(form):
                found += self.onward[letter].beginning(word[len(form) :])
        return found


class Phrasebook:
    """Concepts, each with the patterns that express it."""

    def __init__(self, concepts: Mapping[str, Sequence[str]]) -> None:
        self.patterns = {name: [_parse(pattern) for pattern in patterns] for name, patterns in concepts.items()}
        self.openers = {
            name: frozenset(stem for pattern in patterns for stem in pattern.required[0][0].stems)
            for name, patterns in self.patterns.items()
        }
        phrases = (phrase for found in self.patterns.values() for p in found for phrase in (*p.required, *p.forbidden))
        self._tree = _Branch()
        self._fuzzy: dict[str, list[tuple[str, str]]] = defaultdict(list)
        for stem in sorted({stem for phrase in phrases for term in phrase for stem in term.stems}):
            self._tree.add(stem)
            if len(stem) >= _FUZZY_FROM and stem == stem.strip("=."):
                # With one letter off, either the first two letters stand or the next two do.
                for key in (fold(stem)[:2], f"..{fold(stem)[2:4]}"):
                    self._fuzzy[key].append((stem, fold(stem)))
        self.stems_of = lru_cache(maxsize=50_000)(self._stems_of)

    def _stems_of(self, word: str) -> frozenset[str]:
        exact = self._tree.beginning(word)
        if len(word) < _FUZZY_FROM - 1:
            return frozenset(exact)
        return frozenset(exact).union(
            stem
            for key in (word[:2], f"..{word[2:4]}")
            for stem, plain in self._fuzzy.get(key, ())
            if len(word) >= len(plain) - (not plain.startswith(word))
            and any(Levenshtein.distance(plain, word[: len(plain) + more], score_cutoff=1) <= 1 for more in (0, 1))
        )


class Wording:
    """A text, prepared for looking up a phrasebook's concepts."""

    def __init__(self, text: str, book: Phrasebook) -> None:
        self._folded = fold(text)
        self._book = book
        self._words = list(map(book.stems_of, _WORD.findall(self._folded)))
        self._present = frozenset().union(*self._words)
        self._places: dict[str, Place | None] = {}

    def locate(self, concept: str) -> Place | None:
        """Where the earliest of the concept's patterns that hold begins and ends."""
        if self._present.isdisjoint(self._book.openers[concept]):
            return None
        if concept not in self._places:
            found = min(filter(None, map(self._locate_pattern, self._book.patterns[concept])), default=None)
            self._places[concept] = found and (self._spans[found[0]][0], self._spans[found[1]][1])
        return self._places[concept]

    @cached_property
    def _spans(self) -> list[Place]:
        return [match.span() for match in _WORD.finditer(self._folded)]

    def _locate_pattern(self, pattern: _Pattern) -> Place | None:
        first = self._locate_phrase(pattern.required[0])
        holds = first and all(map(self._locate_phrase, pattern.required[1:]))
        return first if holds and not any(map(self._locate_phrase, pattern.forbidden)) else None

    def _locate_phrase(self, phrase: _Phrase) -> Place | None:
        """The numbers of its first and last word."""
        for term in phrase:
            if self._present.isdisjoint(term.stems):
                return None
        for start, stems in enumerate(self._words):
            if not stems.isdisjoint(phrase[0].stems) and (end := self._follow(phrase[1:], start)) is not None:
                return start, end
        return None

    def _follow(self, terms: _Phrase, position: int) -> int | None:
        if not terms:
            return position
        reach = _GAP_WORDS + 1 if terms[0].after_gap else 1
        for index in range(position + 1, min(position + 1 + reach, len(self._words))):
            if self._words[index] & terms[0].stems and (end := self._follow(terms[1:], index)) is not None:
                return end
        return None


def _parse(pattern: str) -> _Pattern:
    parsed = _Pattern([], [])
    for part in pattern.split(" & "):
        pieces = part.removeprefix("!").split()
        phrase = tuple(
            _Term(frozenset(piece.split("|")), pieces[index - 1] == _GAP)
            for index, piece in enumerate(pieces)
            if piece != _GAP
        )
        (parsed.forbidden if part.startswith("!") else parsed.required).append(phrase)
    return parsed
