"""Text that remembers which words of which page it came from."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate

from extractor.polish.text import fold
from extractor.read.page import Page, Word

_BROKEN_WORD = re.compile(r"[^\W\d]{2}[-~¬]$")


@dataclass(frozen=True, eq=False, slots=True)
class Token:
    word: Word
    page: Page


@dataclass(frozen=True, eq=False)
class Span:
    text: str = ""
    tokens: tuple[Token, ...] = ()
    starts: tuple[int, ...] = ()  # where each token begins in the text

    @classmethod
    def of(cls, tokens: Iterable[Token]) -> "Span":
        """The words joined by spaces, and those broken at a line's end made whole."""
        kept = tuple(tokens)
        if len(kept) == 1:  # as most cells are
            return cls(kept[0].word.text, kept, (0,))
        pieces = [token.word.text + " " for token in kept]
        for index in (index for index, piece in enumerate(pieces[:-1]) if piece[-2] in "-~¬"):
            pieces[index] = _joint(kept[index], kept[index + 1])
        return cls("".join(pieces)[:-1], kept, tuple(accumulate(map(len, pieces[:-1]), initial=0)) if kept else ())

    @classmethod
    def join(cls, spans: Iterable["Span"]) -> "Span":
        return cls.of(token for span in spans for token in span.tokens)

    def __bool__(self) -> bool:
        return bool(self.text)

    def cut(self, start: int, end: int | None = None) -> "Span":
        piece = self.text[start:end]
        if piece == self.text == piece.strip():
            return Span(piece, self.tokens, self.starts)
        start += len(piece) - len(piece.lstrip())
        piece = piece.strip()
        if not piece:
            return Span()
        first = max(0, bisect_right(self.starts, start) - 1)
        last = bisect_left(self.starts, start + len(piece))
        return Span(piece, self.tokens[first:last], tuple(offset - start for offset in self.starts[first:last]))

    @cached_property
    def folded(self) -> str:
        return fold(self.text)

    @property
    def page(self) -> Page:
        return self.tokens[0].page

    @cached_property
    def left(self) -> float:
        return min(token.word.left for token in self.tokens)

    @cached_property
    def right(self) -> float:
        return max(token.word.right for token in self.tokens)

    def overlaps(self, other: "Span") -> bool:
        """Whether one stands over the other, at least in part."""
        return self.left < other.right and other.left < self.right

    @cached_property
    def middle(self) -> float:
        """The vertical centre of the typical word."""
        return sorted(token.word.top + token.word.bottom for token in self.tokens)[len(self.tokens) // 2] / 2


def _joint(token: Token, following: Token) -> str:
    text, rest = token.word.text, following.word.text
    wraps = following.page is not token.page or following.word.top > (token.word.top + token.word.bottom) / 2
    if not (wraps and _BROKEN_WORD.search(text) and rest[0].isalpha()):
        return text + " "
    return text if text[-2].islower() and rest[0].isupper() else text[:-1]
