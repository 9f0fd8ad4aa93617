"""Picks the words that can decide a figure, and so deserve a second reading."""

import re
from collections.abc import Sequence

_UNIT = re.compile(
    r"^\W*(z[łlt1]|gr|[kmg]wh?|m[jp]a?|kpa|[mµup]g|pln|m[3³*?'”\"°]?|m-c[ey]?|h|metr\w*|miesi[ęeąa]c\w*|lata?)(\W|$)"
    r"|/(m|h|kwh|mwh|rok)|krotn|%",
    re.IGNORECASE,
)
_COMPOUND_UNIT = re.compile(
    r"(z[łlt1]|gr|wh|mj|g|m\W?)/|m-c|^\w?m[?*'”]+$|^\W?m\W?h\W?$|/\(?(m|h|kwh|mwh)|\w[km]wh|[km]wh\w", re.IGNORECASE
)
_MONTH = re.compile(r"^(stycz|lut|mar[cz]|kwie|maja|czerw|lip[ci]|sierp|wrze|pa[źzż]dz|listop|grud)", re.IGNORECASE)
_SYMBOL = re.compile(r"^\W*[A-ZŁ][A-Za-z]{0,2}[-–—_]\w{1,2}\b|\w+[-./]\w+[-./]\w+[-./]")
_SPACED_SYMBOL = re.compile(r"\W?[A-ZŁ][A-Za-z]?(?: [-–—]| ?[-–—] ) ?[\dO]")
_SIGN = re.compile(r"^[-–—<>=≤≥+×x£]+$|[<>≤≥]")
_CITING = re.compile(r"^\W*(art|ust|poz|pkt|ppkt|lit|punk\w+|rozdzia\w+|str|[§$])\W*$", re.IGNORECASE)
_LISTING = re.compile(r"^(i|oraz|lub|[-–—])$")
_STATUTE = re.compile(r"^\W*(ustaw[aąyi]e?|rozporz[ąa]dzeni\w+|Dz\.?(U\.?)?)$", re.IGNORECASE)
_NAMING = re.compile(r"^\W*(nr|numer|znak|grup[aąyi]e?|taryfow\w+)\W*$", re.IGNORECASE)
_CLAUSE_NUMBER = re.compile(r"^(\d{1,2}\.){0,4}\d{1,2}[.)]?$")
_BRACKETED = re.compile(r"[][|{}/]|^.?z[łl].{0,2}m")
_OPEN_UNIT = re.compile(r"[\[({|l](m\W?|m3|zł|gr|kWh)/?")
_NO_FIGURE = re.compile(r"(\d{1,2}\.){2,5}|[0o]\.[0o]\.?,?")  # a clause number, or the end of `sp. z o.o.`
_PLAIN_WORD = re.compile(r"[^\W\d][a-ząćęłńóśźż]{2}\W?|do|od|na|po|\*+\)?")
_AMOUNT = re.compile(r"\d,\d")
_SHORT_WORD = 3
_SHORT_CELL = 3  # words
_CITATION_WORDS = 9
_SURE = 0.85


def decisive_words(words: Sequence[str], confidences: Sequence[float], *, tabular: bool) -> list[bool]:
    """For each word of a strip, whether to read it again. A `tabular` strip is a cell, or may be one."""
    numeric = [any(character.isdigit() for character in word) for word in words]
    cited = _citations(words, numeric)
    figure = [
        is_number and not is_cited and not _NO_FIGURE.fullmatch(word)
        for word, is_number, is_cited in zip(words, numeric, cited, strict=True)
    ]
    if len(words) > _SHORT_CELL and _CLAUSE_NUMBER.match(words[0]) and not _UNIT.search(words[1]):
        figure[0] &= tabular or not (words[1][:1].isupper() or words[0].endswith(")"))
    is_entry = tabular and len(words) <= _SHORT_CELL * (2 if any(figure) else 1)
    chosen = []
    for index, word in enumerate(words):
        before, after = words[index - 1] if index else "", words[index + 1] if index + 1 < len(words) else ""
        is_sure = confidences[index] >= _SURE
        chosen.append(
            figure[index]
            or bool(_SYMBOL.search(word) or _SPACED_SYMBOL.match(" ".join(words[index : index + 3])))
            or (any(figure[max(index - 1, 0) : index + 2]) and _qualifies_figure(word, is_sure=is_sure))
            or (bool(_COMPOUND_UNIT.search(word)) and (tabular or not is_sure))
            or (tabular and _is_unit_of_table(word, before))
            or (is_entry and _is_terse(word, is_sure=is_sure))
            # A number may have been misread as letters, and then only its place gives it away.
            or (not cited[index] and _is_short(word) and not word.islower() and _expects_figure(before, after))
        )
    return chosen


def _is_short(word: str) -> bool:
    return sum(character.isalpha() for character in word) <= _SHORT_WORD


def _qualifies_figure(word: str, *, is_sure: bool) -> bool:
    is_month = _MONTH.match(word) and not is_sure  # a month read with confidence cannot be another
    return bool(_UNIT.search(word) or _COMPOUND_UNIT.search(word) or _SIGN.search(word) or is_month)


def _is_unit_of_table(word: str, before: str) -> bool:
    return bool((_UNIT.search(word) and _is_short(word)) or _OPEN_UNIT.fullmatch(before))


def _is_terse(word: str, *, is_sure: bool) -> bool:
    """What a cell holds that is not plainly a word: a symbol, a sign, a unit, or a smudge."""
    is_plain = is_sure and _PLAIN_WORD.fullmatch(word)
    return bool((_is_short(word) and not is_plain and not _NO_FIGURE.fullmatch(word)) or _BRACKETED.search(word))


def _expects_figure(before: str, after: str) -> bool:
    return bool(_NAMING.match(before) or _UNIT.search(after) or _MONTH.match(after))


def _citations(words: Sequence[str], numeric: Sequence[bool]) -> list[bool]:
    """The numbers of articles and clauses, and the dates of statutes."""
    cited = []
    listing, statute_ends = False, 0
    for index, word in enumerate(words):
        amount = _AMOUNT.search(word) or _SYMBOL.search(word) or any(map(_UNIT.search, words[index + 1 : index + 2]))
        cited.append(numeric[index] and not amount and (listing or word[0] == "§" or index < statute_ends))
        listing = bool(_CITING.match(word) or (listing and (cited[-1] or _LISTING.match(word))))
        if _STATUTE.match(word) and "z" in words[index + 1 : index + 5]:
            statute_ends = index + _CITATION_WORDS
        elif word.startswith("r.") or word.lower() in ("do", "od") or word.lower().startswith("decyzj"):
            statute_ends = 0
    return cited
