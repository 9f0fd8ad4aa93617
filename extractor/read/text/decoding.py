"""Bytes to text, however the file was saved."""

import codecs
import re
import unicodedata

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_LOWER_CASE = "ąćęłńóśźż"
_POLISH = _LOWER_CASE + _LOWER_CASE.upper()
_SPACES = dict.fromkeys(map(ord, "\u00a0\u2002\u2003\u2005\u2007\u2009\u200a\u202f"), " ")
_INVISIBLE = dict.fromkeys(map(ord, "\u00ad\u200b\u200c\u200d\u2060\ufeff\x00\x1a"))
_PLAIN = _SPACES | _INVISIBLE
_SOFT_HYPHEN_AT_END = re.compile("\u00ad(?= *\n)")
_UTF8_AS_CODE_PAGE = re.compile("Å[‚\x82›\x9b¼]|Ä[…\x85™\x99]|Ĺ[‚›Ľ]")  # ł, ś, ż, ą and ę, each as two letters
_POLISH_AS_WESTERN = re.compile("[a-zA-Z][³ê£Ê][a-zA-Z]")  # ł and ę inside a word
_LETTERS_PER_BROKEN_BYTE = 10  # with so many sound Polish letters, a text is still UTF-8
_HEAD_BYTES = 2000
# `³` after a lone `m`, or after a digit, is a real superscript.
_REAL_SUPERSCRIPT = re.compile(
    r"(?:(?<=(?<![^\W\d])[mM])|(?<=[Nn]m)|(?<=\d)|(?<=\bm ))[³¹](?![a-z])|(?<=\s)[³¹](?=[\s)])"
)


def decode_text(data: bytes) -> str:
    """The text with composed accents, plain spaces and `\\n`. No line is added or lost."""
    text = _undo_wrong_code_page(_decode(data))
    text = text.replace("\r\n", "\n").replace("\r", "\n")
    return plain_characters(_SOFT_HYPHEN_AT_END.sub("-", text))


def plain_characters(text: str) -> str:
    """With composed accents and plain spaces, and without the characters that leave no ink."""
    return unicodedata.normalize("NFC", text).translate(_PLAIN)


def _decode(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return data.decode(encoding, errors="replace")
    head = data[:_HEAD_BYTES]
    if head.count(0) > len(head) // 4:
        return data.decode("utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be", errors="replace")
    as_utf8 = data.decode("utf-8", errors="replace")
    broken = as_utf8.count("\ufffd") - data.count("\ufffd".encode())
    if broken * _LETTERS_PER_BROKEN_BYTE <= _count(_POLISH, as_utf8):
        return as_utf8
    return max((data.decode(page, errors="replace") for page in ("cp1250", "iso8859-2", "cp852")), key=_polishness)


def _polishness(text: str) -> int:
    return 2 * _count(_LOWER_CASE, text) + _count(_LOWER_CASE.upper(), text) - text.count("\ufffd")


def _count(letters: str, text: str) -> int:
    return sum(map(text.count, letters))


def _undo_wrong_code_page(text: str) -> str:
    if _UTF8_AS_CODE_PAGE.search(text):
        import ftfy  # slow to load, and rarely needed

        text = ftfy.fix_encoding(text)
    if len(_POLISH_AS_WESTERN.findall(text)) > _count("łęŁĘ", text):
        return max((_respell(text, "cp1252", page) for page in ("cp1250", "iso8859-2")), key=_polishness)
    if _count("ąśĄŚ", text) or "ł" not in text:  # the two Polish code pages differ only in ą, ś and ź
        return text
    swapped = (_respell(text, "cp1250", "iso8859-2"), _respell(text, "iso8859-2", "cp1250"))
    return max((text, *swapped), key=_polishness)


def _respell(text: str, taken_for: str, written_in: str) -> str:
    letters = {}
    for letter in _POLISH:
        byte = letter.encode(written_in)
        letters[ord(byte.decode(taken_for, errors="ignore") or byte.decode("latin-1"))] = letter
        letters.setdefault(byte[0], letter)
    kept = {match.start() for match in _REAL_SUPERSCRIPT.finditer(text)}
    return "".join(old if index in kept else letters.get(ord(old), old) for index, old in enumerate(text))
