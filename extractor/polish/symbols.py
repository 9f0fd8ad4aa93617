"""The symbols of tariff groups: `W-3.6_WA`, `G – 0`, `B1`, `H`."""

import re
from collections.abc import Collection
from functools import lru_cache

_DOUBLED = re.compile(r"(.)\1")
_LETTER_FOR_ZERO = re.compile("^[Oo](?![A-Za-z0-9])")
_FOOTNOTE_MARK = re.compile(r"(?:[⁰¹²³⁴-⁹*]+[)⁾]?|(?<=[0-9])[1-9]\))$")
_SPACED_UNDERSCORE = re.compile(r" ?_ ?")
_DASH = r"[-–—−‐‑‒~=]{1,2}"
_PREFIX = r"[A-Z][A-Za-z]{0,3}"
_TAIL = r"[0-9]{1,2}[A-Za-z]{0,3}(?:\.[0-9]{1,2}[A-Za-z]{0,2}){0,2}(?:[_/-][A-Z]{1,4}(?![a-z0-9-]))?"
_LETTERED_TAIL = r"[A-Z]{1,4}[0-9]?"

# In "grupa A – 5 zł" the dash leads to an amount.
_SPACED_DASH = r" ?[-–—−] ?(?![0-9]+ (?:zł|gr|m[3³]|kWh|[0-9]{3}))"

# Safe to look for in a sentence.
SYMBOL = (
    rf"(?:(?<![\w/.-])|(?<=[0-9]-))(?:{_PREFIX}(?:{_DASH}|{_SPACED_DASH})?{_TAIL}|[A-Z]{{1,2}}-{_LETTERED_TAIL})"
    r"(?![^\W⁰¹²³⁴-⁹]|,[0-9]|\.[0-9_]|\.[A-Z]{2}\b|/| [0-9]{1,2}T?_)"
)
# A symbol only where the place says so: in the column of groups, or after the word "grupa".
BARE_SYMBOL = r"(?:[A-Z]{1,3}|[A-Z]{1,2}[a-z]{1,2}(?<=w[ey])|L[wsnm])"

_WHOLE = re.compile(rf"({_PREFIX})( ?{_DASH} ?| )?({_TAIL})|([A-Z]{{1,2}}) ?{_DASH} ?({_LETTERED_TAIL})|{BARE_SYMBOL}")
_DAMAGED = re.compile(rf"([A-Za-z0-9$§]{{1,4}}) ?{_DASH} ?([0-9lILOo][\w.,]{{0,10}})")
_PREFIX_SLIPS = {"5": "S", "3": "SB", "8": "SB", "$": "S", "§": "S", "2": "Z", "7": "Z", "6": "G", "C": "G", "1": "L"}
_DIGIT_SLIPS = str.maketrans("lIOo,", "1100.")
_ANY_DASH = re.compile(rf" ?{_DASH} ?")
_SPACED_JOINT = re.compile(r" ?([/.]) ?(?=\w)")
_POINT = re.compile(r"(?:E|L[wW]?)(?:W[EY]|w[ey])(?: [A-Z]{2,4})?")
_GAS_NAME = re.compile(r"G[Z2]-?(?:50|41|35|30|25)", re.IGNORECASE)
_LONGEST = 24
_LONGEST_PREFIX = 4
_COINED = re.compile(r"[^\W_][\w.+/-]{0,15}(?: [\w.+/-]{1,12}){0,3}")
_PLAIN_WORD = re.compile(r"[^\W\d_]{4,}\.?")
_NO_NAME = re.compile(r"(?i)l\.?p|nr|poz|vat|j\.?m|[km]wh?|gj|z[łl].*|dn ?[0-9]+|[0-9]+[.,][0-9]{2,}|[0-9 ]{3,}")


@lru_cache(maxsize=4000)
def parse_symbol(text: str) -> str | None:
    """The symbol with its separator made a plain hyphen. One printed without a separator stays so."""
    text = _tidy(text)
    match = _WHOLE.fullmatch(text)
    if not match:
        return None
    if match[1]:
        return f"{match[1]}{'-' if match[2] else ''}{match[3]}"
    return f"{match[4]}-{match[5]}" if match[4] else text


@lru_cache(maxsize=4000)
def as_coined(text: str) -> str | None:
    """The text as a group's name, if it is short and no ordinary words: `L1/AW`, `2a`, `GIM Kawerna 1pe`."""
    name = _SPACED_JOINT.sub(r"\1", _ANY_DASH.sub("-", _tidy(text)))
    if not _COINED.fullmatch(name) or _NO_NAME.fullmatch(name) or name[0].islower():
        return None
    first, *rest = name.split()
    is_abbreviation = not _PLAIN_WORD.fullmatch(first) or (len(first) <= _LONGEST_PREFIX and not first.istitle())
    words = [word for word in rest if _PLAIN_WORD.fullmatch(word)]
    is_phrase = any(map(str.islower, words)) or (bool(words) and not any(map(str.isdigit, name)))
    return name if is_abbreviation and not is_phrase else None


def squeezed(text: str) -> str:
    """A name without what typists vary: spaces, the kind of dash, footnote marks."""
    return _ANY_DASH.sub("-", _tidy(text).replace(" ", ""))


def is_point(text: str) -> bool:
    """A point of a transmission system, by its gas and its side: `EWE`, `LwWY`, `EWY PMG`."""
    return bool(_POINT.fullmatch(_tidy(text)))


def names_a_gas(symbol: str) -> bool:
    """GZ-50 looks like a group, and is a kind of gas."""
    return bool(_GAS_NAME.fullmatch(symbol))


@lru_cache(maxsize=4000)
def is_symbol_like(text: str) -> bool:
    return parse_symbol(text) is not None or bool(_DAMAGED.fullmatch(_tidy(text)))


def repair_symbol(text: str, known: Collection[str]) -> str | None:
    """The one known symbol that OCR could have turned into this: `5-3` for S-3, `wW-4` for W-4."""
    match = _DAMAGED.fullmatch(_tidy(text))
    if not match:
        return None
    prefix = _DOUBLED.sub(r"\1", match[1].upper().replace("VV", "W").replace("S$", "S"))
    prefixes = {prefix, match[1].upper(), *(letter + prefix[1:] for letter in _PREFIX_SLIPS.get(prefix[0], ""))}
    number, underscore, area = match[2].partition("_")
    tails = {match[2], number.translate(_DIGIT_SLIPS) + underscore + area}
    readings = {f"{prefix}-{tail}".upper() for prefix in prefixes for tail in tails}
    fitting = [symbol for symbol in known if symbol.upper() in readings]
    tail = match[2] if re.fullmatch(_TAIL, match[2]) else _LETTER_FOR_ZERO.sub("0", match[2])
    if not fitting and re.fullmatch(_TAIL, tail):  # a new member of a known family
        families = {symbol.partition("-")[0] for symbol in known}
        fitting = [f"{family}-{tail}" for family in families if family.upper() in prefixes]
    return fitting[0] if len(fitting) == 1 else None


def _tidy(text: str) -> str:
    if len(text) > _LONGEST:
        return ""
    text = _FOOTNOTE_MARK.sub("", " ".join(text.split()).strip("|„”\"' ").rstrip(".,;:"))
    return _SPACED_UNDERSCORE.sub("_", text)
