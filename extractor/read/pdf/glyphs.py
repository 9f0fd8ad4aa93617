"""Whether a page's fonts give the characters that they show, and repairs where the right ones are known."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Sequence

from extractor.read.pdf.fragments import Fragment
from extractor.read.symbol_font import SYMBOL_FONT
from extractor.read.text.decoding import decode_text

_UNKNOWN = "\ufffd"
_NO_CHARACTER = re.compile("[\x00-\x1f\x7f-\x9f\ue000-\uf8ff\ufffd\U000f0000-\U0010ffff]")
_NEEDS_CARE = re.compile("[^ -~\xa1-\xac\xae-\u017f\u2010-\u2026]")
_NO_WIDTH = re.compile("[\u200c-\u200f\u202a-\u202e\u2060-\u2064\ufeff]")
_SIGN_FONT = re.compile("symbol|dings|dingbat|math|mt-?extra|cmex|cmsy", re.I)
_LIGATURE_OR_MATH_LETTER = re.compile("[\ufb00-\ufb06\U0001d400-\U0001d7ff]")
_MISSPELT = re.compile("[a-z][³ê∏´][a-z]")
_MAC_LETTERS = {ord(letter.encode("mac_latin2").decode("mac_roman")): letter for letter in "ąćęłńśźżĄĆĘŁŃŚŹŻ"}
# Acrobat's OCR can replace a scan by fonts made from its ink. They look right, whatever it took them for.
_ACROBAT_OCR_FONT = re.compile(r"(^|\+)(Fd\d{3,}|\*.+-\d{3,})")
_LONG_WORD = re.compile(r"[^\W\d_]{5,}")
_VOWEL = re.compile("[aeiouyąęó]", re.I)
_STRAY = re.compile(r"[^\w.,:;()\[\]/%§*+=<>≤≥„”“\"'’…•–—−-]|(?<=[a-z])[A-Z](?![hW])")
_FEWEST_UNKNOWN = 12
_FEWEST_LETTERS = 80
_FEWEST_VOWELS = 0.27  # Polish and English have about 0.4
_MOST_STRAYS = 0.2


def mend_characters(fragments: Sequence[Fragment]) -> list[Fragment]:
    """A glyph that stands for no character becomes U+FFFD, so that a figure with one cannot pass for another."""
    if _MISSPELT.search("".join(fragment.text for fragment in fragments)):
        for of_one_font in _by_font(fragments).values():
            _respell(of_one_font)
    for fragment in fragments:
        if _NEEDS_CARE.search(fragment.text):
            fragment.text = _mended(fragment.text, fragment.style.font)
    return [fragment for fragment in fragments if fragment.text]


def _by_font(fragments: Sequence[Fragment]) -> dict[str, list[Fragment]]:
    groups = defaultdict(list)
    for fragment in fragments:
        groups[fragment.style.font].append(fragment)
    return groups


def _respell(fragments: Sequence[Fragment]) -> None:
    """Older fonts keep Polish letters in the places of Western ones: `op³ata` from Windows, `op∏ata` from a Mac."""
    text = "\n".join(fragment.text for fragment in fragments)
    is_from_mac = re.search("[a-z][∏´]|[∏´][a-z]", text) and not re.search("[łę]", text)
    respelt = (text.translate(_MAC_LETTERS) if is_from_mac else decode_text(text.encode())).split("\n")
    if len(respelt) == len(fragments):
        for fragment, word in zip(fragments, respelt, strict=True):
            fragment.text = word


def _mended(text: str, font: str) -> str:
    if "symbol" in font.lower():
        text = "–" if text == "\x10" else text.translate(SYMBOL_FONT).strip()  # the minus, by its glyph's number
    elif "ding" in font.lower():
        text = _NO_CHARACTER.sub("•", text)
    text = _NO_WIDTH.sub("", text.replace("\xad", "-"))  # a soft hyphen here was printed
    text = _LIGATURE_OR_MATH_LETTER.sub(lambda found: unicodedata.normalize("NFKC", found[0]), text)
    return _NO_CHARACTER.sub(_UNKNOWN, unicodedata.normalize("NFC", text))


def is_nonsense(fragments: Sequence[Fragment]) -> bool:
    """True where any font of running text gives no characters, or the wrong ones. Takes mended fragments."""
    return any(
        _ACROBAT_OCR_FONT.search(font) or _is_garbled(" ".join(fragment.text for fragment in group))
        for font, group in _by_font(fragments).items()
        if not _SIGN_FONT.search(font)
    )


def _is_garbled(text: str) -> bool:
    if text.count(_UNKNOWN) >= _FEWEST_UNKNOWN or _UNKNOWN * 4 in text:
        return True
    letters = "".join(set(_LONG_WORD.findall(text[:2000])))
    if len(letters) >= _FEWEST_LETTERS and len(_VOWEL.findall(letters)) < _FEWEST_VOWELS * len(letters):
        return True
    sample = text[:2000].replace(" ", "")
    return len(sample) >= _FEWEST_LETTERS and len(_STRAY.findall(sample)) > _MOST_STRAYS * len(sample)
