"""Gives a word the strokes and accents that it has elsewhere in its document: `tebski` is łebski there."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from extractor.layout.mending.runs import WordRun
from extractor.polish.text import fold

_SHORTEST = 6  # letters; a shorter word may well be another
_WORD = re.compile(rf"[^\W\d_]{{{_SHORTEST},30}}")
_STROKED = re.compile("[tfl]")


def mend_spelling(runs: Sequence[WordRun]) -> None:
    texts = Counter(word.text for run in runs for word in run.words)
    words = {text: match[0].lower() for text in texts if (match := _WORD.match(text)) and not text.isupper()}
    beginnings: Counter[str] = Counter()
    for text, word in words.items():
        for end in range(_SHORTEST - 1, len(word) + 1):
            beginnings[word[:end]] += texts[text]
    accented: dict[str, list[str]] = {}
    for beginning in beginnings:
        if not beginning.isascii():
            accented.setdefault(_outline(beginning), []).append(beginning)
    changes = {}
    for text, word in words.items():
        stem = word[:-1]  # `taryfa` and `taryfą` are both right
        fuller = [other for other in accented.get(_outline(stem), ()) if _is_fuller(other, stem)]
        if len(fuller) == 1 and beginnings[fuller[0]] >= beginnings[stem]:
            changes[text] = _respelled(text, fuller[0])
    for run in runs:
        if changes and run.may_be_misread:
            run.words = [replace(word, text=changes[word.text]) if word.text in changes else word for word in run.words]


def _outline(stem: str) -> str:
    return _STROKED.sub("l", fold(stem))


def _is_fuller(other: str, stem: str) -> bool:
    """OCR loses accents, and takes ł for t or f. It seldom does the reverse."""
    differences = [(mine, theirs) for mine, theirs in zip(stem, other, strict=True) if mine != theirs]
    return bool(differences) and all(mine.isascii() and not theirs.isascii() for mine, theirs in differences)


def _respelled(text: str, stem: str) -> str:
    return (stem.capitalize() if text[0].isupper() else stem) + text[len(stem) :]
