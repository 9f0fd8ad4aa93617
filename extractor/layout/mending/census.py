"""The symbols of groups that a document prints clearly, and what OCR makes of them."""

import re
from collections import Counter
from collections.abc import Sequence

from extractor.layout.mending.runs import WordRun
from extractor.polish.symbols import names_a_gas, parse_symbol, repair_symbol
from extractor.read.page import Trust, Word

LONGEST_SYMBOL = 24  # characters
_MOST_SYMBOLS = 1000
_DRESSED = re.compile(r"(?P<core>.*?)(?P<tail>[⁰¹²³⁴-⁹⁽⁾*]*[,;:.]?)")  # with its footnote mark and punctuation
_LOOK_ALIKES = str.maketrans("li|!]osbz,–—", "111110582.--")
# Well formed, and more likely a slip of OCR: W-l, wW-4, W-0O, G-LT, Bl1.
_SUSPECT = re.compile(r"-[lIO]$|^(?i:(.)\1-|vv)|-.*[0-9][OolI](?![a-zA-Z])|-L[A-Z]|^[A-Z]l[0-9]")
_TWO_DIGITS = re.compile(r"(?P<family>\D+-)[0-9]{2}(?:T?_\w+|T)?")


class SymbolCensus:
    """How often each symbol was read clearly."""

    def __init__(self, runs: Sequence[WordRun]) -> None:
        clear = (Trust.AGREED, Trust.EXACT)
        texts = Counter(
            word.text for run in runs for word in run.words if word.trust in clear and word.text[:1].isupper()
        )
        self.counts: Counter[str] = Counter()
        for text, count in texts.items():
            symbol = parse_symbol(text)
            if symbol and not symbol.isalpha() and not names_a_gas(symbol) and not _SUSPECT.search(symbol):
                self.counts[symbol] += count
        self.counts = Counter(dict(self.counts.most_common(_MOST_SYMBOLS)))
        self.areas = Counter(symbol.partition("_")[2] for symbol in self.counts.elements() if "_" in symbol)
        self._families = Counter(symbol.partition("-")[0] for symbol in self.counts.elements() if "-" in symbol)
        self._by_look: dict[str, list[str]] = {}
        for symbol in self.counts:
            self._by_look.setdefault(look_of(symbol), []).append(symbol)

    def meant(self, text: str) -> str | None:
        """The symbol that this is, or the only one that OCR could have made into it."""
        symbol = parse_symbol(text)
        if symbol and not _SUSPECT.search(symbol):
            return self._as_spelt_by_most(symbol)
        alike = self._by_look.get(look_of(text), [])
        return alike[0] if len(alike) == 1 else repair_symbol(text, self.counts)

    def without_hyphen(self, text: str) -> str | None:
        """The only symbol that looks like this once its hyphen is lost."""
        alike = self._by_look.get(look_of(f"{text[:1]}-{text[1:]}"), [])
        return alike[0] if len(alike) == 1 else None

    def _as_spelt_by_most(self, symbol: str) -> str:
        """Lw and LW differ only in size."""
        family, hyphen, number = symbol.partition("-")
        spellings = [other for other in sorted(self._families) if other.lower() == family.lower()]
        return f"{max(spellings, key=self._families.__getitem__)}-{number}" if hyphen and spellings else symbol

    def is_odd(self, symbol: str) -> bool:
        """`W-12` among W-1.1 and W-2.1 has lost its point, `W` its number, and `W-0O` is a zero read twice."""
        if plain := _TWO_DIGITS.fullmatch(symbol):
            family = [other.removeprefix(plain["family"]) for other in self.counts if other.startswith(plain["family"])]
            return any("." in number for number in family) and not any(number.startswith("9") for number in family)
        return bool(_SUSPECT.search(symbol))


def look_of(text: str) -> str:
    return text.lower().translate(_LOOK_ALIKES)


def undressed(word: Word) -> tuple[str, str]:
    match = _DRESSED.fullmatch(word.text)
    return (match["core"], match["tail"]) if match else (word.text, "")
