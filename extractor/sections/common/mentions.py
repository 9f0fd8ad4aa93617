"""A tariff's groups, and where a text names them."""

import re
from dataclasses import dataclass, field
from itertools import islice

from extractor.layout.shapes import without_group_word
from extractor.layout.span import Span
from extractor.model import Sector
from extractor.polish.symbols import BARE_SYMBOL, SYMBOL, names_a_gas, parse_symbol
from extractor.sections.common.names import CoinedNames

_PREFIX_AND_NUMBER = re.compile(r"(\D+)([0-9]+)")
_DIGIT = re.compile("[0-9]")
_DIGITS = re.compile("[0-9]+")
_AFTER_LABEL = re.compile(r"$| ?[-(,:]| (?:i|oraz|do|dla) ")
_SYMBOL = re.compile(SYMBOL)
_AFTER_GROUP_WORD = re.compile(
    r"\bgrup\w*(?: odbiorc\w+)?(?: taryfow\w+)?(?:,? (?:o|oznaczon\w+) symbol\w+)?:? [„\"]?$"
)
_BARE = re.compile(rf"(?<![\w/.-]){BARE_SYMBOL}(?![\w/-]|\.\w)")
_LIST_GLUE = re.compile(r" ?(?:,|;|/|i|oraz|lub|a takze|, a takze)? ?")
_RANGE_GLUE = re.compile(r" ?(?:do|-|÷|…|\.\.\.) ?")
_FAMILY = re.compile(r"([ABCGN][0-9]?)x{0,2}")
_LETTERS_AND_NUMBER = re.compile(r"([A-Za-z]+)([0-9].*)")
MOST_GROUPS = 1000  # the largest operator has some hundreds
_LONGEST_LIST = 600


@dataclass(frozen=True)
class Mention:
    """A list of groups in a text."""

    symbols: tuple[str, ...]
    span: Span
    start: int = 0
    end: int = 0
    doubt: str = ""


@dataclass
class Groups:
    """The tariff's groups, in the order in which they are first printed."""

    sector: Sector = Sector.GAS
    coined: CoinedNames = field(default_factory=CoinedNames)
    known: dict[str, str] = field(default_factory=dict)  # each symbol's gas kind
    hyphenated: set[str] = field(default_factory=set)  # the symbols printed with a hyphen anywhere

    def know_coined(self) -> None:
        for symbol in islice(self.coined.symbols.values(), MOST_GROUPS):
            self.known.setdefault(symbol, "")
        for family in [symbol for symbol in self.known if self.members(symbol) != [symbol]]:
            del self.known[family]

    def members(self, symbol: str) -> list[str]:
        """In electricity, "the groups G" or "C1x" stands for all whose symbols begin so."""
        family = _FAMILY.fullmatch(symbol) if self.sector is Sector.ELECTRICITY else None
        members = [other for other in self.known if family and re.match(rf"{family[1]}[0-9]", other)]
        return members or [symbol]

    def note_spellings(self, span: Span) -> None:
        if self.sector is Sector.GAS and len(self.hyphenated) < MOST_GROUPS:  # only gas symbols are that regular
            symbols = (parse_symbol(match[0]) or "" for match in islice(_SYMBOL.finditer(span.text), MOST_GROUPS))
            self.hyphenated.update(symbol for symbol in symbols if "-" in symbol and not names_a_gas(symbol))

    def in_cell(self, span: Span) -> Mention | None:
        """A cell or row label, where a bare letter is a group too."""
        if coined := self.coined.listed(span.text):
            return Mention(tuple(coined), span)
        symbol = parse_symbol(without_group_word(span.text))
        if symbol and symbol != "X":
            return Mention((self._spelled(symbol),), span)
        mentions = self.in_text(span, in_label=True)
        symbols = tuple(dict.fromkeys(symbol for mention in mentions for symbol in mention.symbols))
        named = Span.join(mention.span for mention in mentions)
        return Mention(symbols, named, doubt=max(mention.doubt for mention in mentions)) if symbols else None

    def in_text(self, span: Span, *, in_label: bool = False) -> list[Mention]:
        mentions: list[Mention] = []
        patterns = (_BARE, _SYMBOL, self.coined.pattern)
        places = {match.start(): match for pattern in patterns for match in pattern.finditer(span.text)}
        for start, match in sorted(places.items()):
            last = mentions[-1] if mentions else None
            symbol = self.coined.of(match[0]) or self._spelled(parse_symbol(match[0]) or "")
            if not symbol or (last and start < last.end):
                continue
            glue = span.folded[last.end : start] if last and start - last.end < 14 else None
            announced = bool(_AFTER_GROUP_WORD.search(span.folded[max(0, start - 50) : start]))
            listed = (
                glue is not None
                and (not symbol.isalpha() or (glue != " " and self._may_follow(last, symbol)))
                and bool(_LIST_GLUE.fullmatch(glue) or _RANGE_GLUE.fullmatch(glue))
            )
            if not self._is_group(
                symbol, announced or (in_label and start <= 3 and _ends_label(span, match.end())), listed
            ):
                continue
            if last and listed and start - last.start < _LONGEST_LIST:
                more = self._between(last.symbols[-1], symbol) if _RANGE_GLUE.fullmatch(glue or "") else [symbol]
                symbols = tuple(dict.fromkeys((*last.symbols, *(more or [symbol]))))
                mentions[-1] = Mention(
                    symbols,
                    span.cut(last.start, match.end()),
                    last.start,
                    match.end(),
                    last.doubt or ("" if more else "the groups inside the range are not known"),
                )
            else:
                mentions.append(Mention((symbol,), span.cut(*match.span()), *match.span()))
        return mentions

    def _may_follow(self, listed: Mention | None, letters: str) -> bool:
        """After `W-5,` capitals are more likely a word than a group."""
        return letters in self.known or (listed is not None and listed.symbols[-1].isalpha())

    def _is_group(self, symbol: str, announced: bool, listed: bool) -> bool:
        if symbol.isalpha() or not symbol[0].isalpha():
            is_known = symbol in self.known or self.coined.of(symbol) is not None
            return (announced or listed) and (is_known or (symbol not in ("E", "Lw", "Ls", "I", "W")))
        is_telling = announced or listed or ("-" in symbol and self.sector is Sector.GAS)
        return symbol in self.known or self.coined.of(symbol) is not None or (is_telling and not names_a_gas(symbol))

    def _spelled(self, symbol: str) -> str:
        """`W1` is `W-1` in a document that hyphenates its W groups."""
        match = _LETTERS_AND_NUMBER.fullmatch(symbol)
        if match and any(other.startswith(f"{match[1]}-") for other in self.hyphenated):
            return f"{match[1]}-{match[2]}"
        return symbol

    def _between(self, first: str, last: str) -> list[str]:
        order = list(self.known)
        if first in order and last in order and order.index(first) < order.index(last):
            # Groups are not always first printed in their order, so those of one family go by their numbers.
            (family, low), (other, high) = _rank(first), _rank(last)
            if family == other and low:
                return [symbol for symbol in order if _rank(symbol)[0] == family and low <= _rank(symbol)[1] <= high]
            return order[order.index(first) : order.index(last) + 1]
        ends = [_PREFIX_AND_NUMBER.fullmatch(symbol) for symbol in (first, last)]
        if ends[0] and ends[1] and ends[0][1] == ends[1][1]:
            return [f"{ends[0][1]}{number}" for number in range(int(ends[0][2]), int(ends[1][2]) + 1)]
        return []


def _rank(symbol: str) -> tuple[tuple[str, str], tuple[int, ...]]:
    """Its letters and its area, and its numbers."""
    name, _, area = symbol.partition("_")
    return (_DIGIT.split(name)[0], area), tuple(map(int, _DIGITS.findall(name)))


def _ends_label(span: Span, end: int) -> bool:
    """`A (odbiorcy domowi)` begins with a symbol; `W okresie` does not."""
    return bool(_AFTER_LABEL.match(span.folded[end:])) or span.text[end - 1].isdigit()
