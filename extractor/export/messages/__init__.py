"""Findings, warnings and errors in Polish. They are stored in English, so each is matched to a known sentence.

The TOML files beside this one hold the sentences. In English, `{}` stands for values, names or a known phrase, and
`{phrase}` for a known phrase alone. `{any}` stays as it is, like a file's name or the number of a clause. In Polish,
`{}` or `{1}` takes them in order or by number.
"""

import re
import tomllib
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from datetime import date
from functools import cache, lru_cache
from importlib.resources import files
from typing import NamedTuple

from extractor.export.words import Language, dictionary, item_entry, qualifier_naming, qualifier_parts
from extractor.model import Finding, Section

_LONGEST = 1200  # characters; it bounds the matching of a message that someone has edited
_HOLE = re.compile(r"\{(phrase|any|)\}")
_QUOTED = re.compile(r"(“.*?”(?![\w”]))", re.DOTALL)
_SENTENCE_BREAK = re.compile(r"(?<=\.) (?=[A-Z`]|--)")
_LIST_BREAK = re.compile(r"(, | and | or |; )")
# What values and names never hold: a small English word, two plain words in a row, or a colon that ends a subject.
_NO_VALUE = re.compile(r"(?<!\S)(?:[Tt]he|is|of|for|was|not|has|its?|with|at|in|[a-z]{2,} [a-z]{2,})(?!\S)|: ")
_FIGURE_LABEL = re.compile(rf"\b({'|'.join(Section)})/(\w+)((?:/[^\s/,:;]*[^\s/,:;.])*)")
_ISO_DAY = re.compile(r"(?<![\w-])[0-9]{4}-[0-9]{2}-[0-9]{2}\b")
_AMOUNT = re.compile(r"(?<![\w.-])[0-9]+\.[0-9]+(?![\w.]*\w)")
_MONEY_UNIT = re.compile(r"(?<!\S)(?:(?:zł|gr|kWh|MJ|mg|µg)/\S+|m3\b\S*)")


class KnownSentence(NamedTuple):
    english: re.Pattern[str]
    holes: list[str]
    polish: str


def finding_message(finding: Finding, language: Language, sector: str | None = None) -> str:
    """What the check itself said. Empty where that is not known in the language."""
    return translated(finding.message, language, sector) or ""


def in_language(message: str, language: Language) -> str:
    """A warning or an error, which is better given in English than not at all."""
    return translated(message, language) or message


def translated(message: str, language: Language, sector: str | None = None) -> str | None:
    """With figures called by their names. None for a message that has no Polish."""
    if language is Language.ENGLISH:
        return _outside_quotes(message, language, sector)
    return _in_polish(message, sector) if len(message) <= _LONGEST else None


@cache
def known_sentences() -> list[KnownSentence]:
    """The wordiest first, so that a general one does not take a message from its own."""
    sources = (file for file in files(__name__).iterdir() if file.name.endswith(".toml"))
    pairs = [pair for file in sources for pair in tomllib.loads(file.read_text("utf-8")).items()]
    sentences = []
    for english, polish in sorted(pairs, key=lambda pair: (-len(_HOLE.sub("", pair[0])), pair[0])):
        pieces = _HOLE.split(english)
        pattern = re.compile("(.+?)".join(map(re.escape, pieces[::2])), re.DOTALL)
        sentences.append(KnownSentence(pattern, pieces[1::2], polish))
    return sentences


@lru_cache(maxsize=4096)
def _in_polish(message: str, sector: str | None) -> str | None:
    return next(_readings(message, sector), None)


def _readings(message: str, sector: str | None) -> Iterator[str]:
    """As one known sentence, or else as several."""
    for english, kinds, polish in known_sentences():
        if (match := english.fullmatch(message)) and not any(map(_cuts_a_quotation, match.groups())):
            holes = [_FILLERS[kind](text, sector) for text, kind in zip(match.groups(), kinds, strict=True)]
            if None not in holes:
                yield polish.format(*holes)
    for gap in _SENTENCE_BREAK.finditer(message):
        if (first := _in_polish(message[: gap.start()], sector)) and (rest := _in_polish(message[gap.end() :], sector)):
            yield f"{first} {rest}"


def _cuts_a_quotation(text: str) -> bool:
    return "“" in _QUOTED.sub("", text)


def _hole(text: str, sector: str | None) -> str | None:
    """A known phrase, or a list of phrases, names and values. The items of a list hold no English."""
    if phrase := _in_polish(text, sector):
        return phrase
    pieces = [text] if "“" in text else _LIST_BREAK.split(text)
    items = [_in_polish(piece, sector) or _name_or_value(piece, sector) for piece in pieces[::2]]
    if None in items:
        return None
    pieces[::2] = (item or "" for item in items)
    pieces[1::2] = (_in_polish(joint, sector) or joint for joint in pieces[1::2])
    return "".join(pieces)


def _name_or_value(text: str, sector: str | None) -> str | None:
    polish = Language.POLISH
    if item_entry(Section.RATE, text, sector):
        return polish.item(Section.RATE, text, sector)
    if way := qualifier_naming(text, sector):
        return polish.label(way.choices[text].label)
    if f"gas_kind.{text}" in dictionary():
        return polish.gas_kind(text)
    return None if _NO_VALUE.search(_QUOTED.sub("", text)) else _outside_quotes(text, polish, sector)


_FILLERS: Mapping[str, Callable[[str, str | None], str | None]] = {
    "": _hole,
    "phrase": _in_polish,
    "any": lambda text, _: text,
}


def _outside_quotes(text: str, language: Language, sector: str | None) -> str:
    """What a document prints is quoted, and stays as it is."""
    pieces = _QUOTED.split(text)
    pieces[::2] = (_localised(piece, language, sector) for piece in pieces[::2])
    return "".join(pieces)


def _localised(text: str, language: Language, sector: str | None) -> str:
    text = _MONEY_UNIT.sub(lambda unit: language.unit(unit[0]), text)
    if language is Language.POLISH:
        text = _AMOUNT.sub(lambda amount: amount[0].replace(".", ","), text)
        text = _ISO_DAY.sub(_polish_day, text)
    return _FIGURE_LABEL.sub(lambda label: _named(label, language, sector), text)


def _polish_day(match: re.Match[str]) -> str:
    with suppress(ValueError):
        return Language.POLISH.plain(date.fromisoformat(match[0]))
    return match[0]


def _named(label: re.Match[str], language: Language, sector: str | None) -> str:
    section, item, rest = label.groups()
    if not item_entry(section, item, sector):
        return label[0]
    details = [
        language.parts(section, item, qualifier_parts(piece), sector) if piece.islower() else piece
        for piece in rest.split("/")
        if piece
    ]
    name = language.item(section, item, sector)
    return f"{name} ({', '.join(details)})" if details else name
