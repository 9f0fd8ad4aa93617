"""Accents that a PDF draws apart from their letters, as TeX and some old printer drivers do."""

import re
import unicodedata
from collections.abc import Callable

from extractor.read.pdf.sheet import Rect

NOTHING = "\u2060"  # keeps a character's index, and is removed with the other characters of no width
_COMBINING = {"´": "\u0301", "ˊ": "\u0301", "˙": "\u0307", "˛": "\u0328", "¸": "\u0328", "¨": "\u0308", "ˇ": "\u030c"}
_ACCENT = re.compile(f"[{''.join(_COMBINING)}\u0301\u0307\u0328]|(?<=[lL])[/\u0337\u0338]|[/\u0337\u0338](?=[lL])")
_STROKED = {"l": "ł", "L": "Ł"}
_NEAR = 3  # characters
_MOST_FAR_ACCENTS = 400  # each is looked for all over the page


def with_accents_joined(text: str, ink_of: Callable[[int], Rect]) -> str:
    """As long as the text. `ink_of` gives the place of the character at an index, on the page as it is read."""
    accents = [found.start() for found in _ACCENT.finditer(text)]
    if not accents:
        return text
    characters = list(text)
    for count, index in enumerate(accents):
        near = range(max(index - _NEAR, 0), min(index + _NEAR + 1, len(text)))
        may_be_far = count < _MOST_FAR_ACCENTS and text[index] != "/"
        for place in (*near, *(range(len(text)) if may_be_far else ())):
            letter = _accented(characters[place], text[index])
            if letter and _sits_on(ink_of(index), ink_of(place)):
                characters[place], characters[index] = letter, NOTHING
                break
    return "".join(characters)


def _accented(letter: str, accent: str) -> str:
    if accent in "/\u0337\u0338":
        return _STROKED.get(letter, "")
    whole = unicodedata.normalize("NFC", letter + _COMBINING.get(accent, accent))
    return whole if len(whole) == 1 else ""


def _sits_on(accent: Rect, letter: Rect) -> bool:
    x, y = (accent[0] + accent[2]) / 2, (accent[1] + accent[3]) / 2
    reach, slack = 0.75 * (letter[3] - letter[1]), 0.1 * (letter[2] - letter[0])
    return letter[0] - slack <= x <= letter[2] + slack and letter[1] - reach <= y <= letter[3] + reach
