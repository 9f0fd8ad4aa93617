"""Folding of case and diacritics."""

import unicodedata
from functools import lru_cache

_LOOK_ALIKES = {"ł": "l", "µ": "µ", "μ": "µ", "ﬂ": "f", "ﬁ": "f"} | dict.fromkeys("–—−‐‑‒", "-")


class _Folding(dict[int, str]):
    def __missing__(self, code: int) -> str:
        lower = chr(code).lower()[0]
        self[code] = _LOOK_ALIKES.get(lower) or unicodedata.normalize("NFD", lower)[0]
        return self[code]


_FOLDING = _Folding()


def fold(text: str) -> str:
    """Lower case, no diacritics, one kind of dash. The length stays, so that positions in it hold in the original."""
    return text.lower() if text.isascii() else _folded(text)


@lru_cache(maxsize=4000)
def _folded(text: str) -> str:
    return text.translate(_FOLDING)
