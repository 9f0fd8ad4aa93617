"""Findings, warnings and errors in Polish. They are stored in English, so each is matched to a known sentence."""

import re
from contextlib import suppress
from datetime import date
from functools import cache, lru_cache

from extractor.export.words import Language, dictionary, item_entry, qualifier_parts
from extractor.model import Finding, Section

_LONGEST = 1200  # characters; it bounds the matching of a message that someone has edited
_QUOTED = re.compile(r"(“.*?”(?![\w”]))", re.DOTALL)
_SENTENCE_BREAK = re.compile(r"(?<=\.) (?=[A-Z0-9])")
_LIST_BREAK = re.compile(r"(, | and |; )")
_ENGLISH = re.compile(r"\b(?:the|and|or|is|of|for|was|not|has|its|with|at|in|from|which|than|may|be)\b", re.IGNORECASE)
_FIGURE_LABEL = re.compile(rf"\b({'|'.join(Section)})/(\w+)((?:/[^\s/,:;]*[^\s/,:;.]|/(?=/))*)")
_ISO_DAY = re.compile(r"\b[0-9]{4}-[0-9]{2}-[0-9]{2}\b")
_AMOUNT = re.compile(r"(?<![\w.-])[0-9]+\.[0-9]+(?![\w.]*\w)")
_MONEY_UNIT = re.compile(r"(?:zł|gr|m3)\S*")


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
def _patterns() -> list[tuple[re.Pattern[str], str]]:
    """The wordiest first, so that a general pattern does not take a sentence from its own."""
    pairs = [pair for key, pair in dictionary().items() if key.startswith("message.")]
    pairs.sort(key=lambda pair: -len(pair[0]))
    return [
        (re.compile("(.+?)".join(map(re.escape, english.split("{}"))), re.DOTALL), polish) for english, polish in pairs
    ]


@lru_cache(maxsize=4096)
def _in_polish(message: str, sector: str | None) -> str | None:
    for pattern, polish in _patterns():
        if match := pattern.fullmatch(message):
            holes = [_hole(text, sector) for text in match.groups()]
            if None not in holes:
                return polish.format(*holes, raw=match.groups())
    first, *others = _SENTENCE_BREAK.split(message, maxsplit=1)
    sentences = [_in_polish(sentence, sector) for sentence in (first, *others)] if others else [None]
    return None if None in sentences else " ".join(filter(None, sentences))


def _hole(text: str, sector: str | None) -> str | None:
    """A known phrase, a list of them, or else values and names."""
    if phrase := _in_polish(text, sector):
        return phrase
    unquoted = _QUOTED.sub("", text)
    if not _ENGLISH.search(_FIGURE_LABEL.sub("", unquoted)) and not _LIST_BREAK.search(unquoted):
        return _outside_quotes(text, Language.POLISH, sector)
    first, *others = _LIST_BREAK.split(text, maxsplit=1)
    if not others:
        return None
    joint, rest = others
    left, right = _hole(first, sector), _hole(rest, sector)
    return left and right and left + joint.replace("and", Language.POLISH.say("value.and")) + right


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
