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
_POLISH = "ąćęłńóśźżĄĆĘŁŃÓŚŹŻ"
_SPACES = dict.fromkeys(map(ord, "\u00a0\u2002\u2003\u2005\u2007\u2009\u200a\u202f"), " ")
_INVISIBLE = dict.fromkeys(map(ord, "\u00ad\u200b\u200c\u200d\u2060\ufeff\x00\x1a"))
_PLAIN = _SPACES | _INVISIBLE
_SOFT_HYPHEN_AT_END = re.compile("\u00ad(?= *\n)")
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
    head = data[:2000]
    if head.count(0) > len(head) // 4:
        return data.decode("utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be", errors="replace")
    as_utf8 = data.decode("utf-8", errors="replace")
    broken = as_utf8.count("\ufffd") - data.count("\ufffd".encode())
    if broken * 10 <= sum(map(as_utf8.count, _POLISH)):  # a few broken bytes leave it UTF-8
        return as_utf8
    return max((data.decode(page, errors="replace") for page in ("cp1250", "iso8859-2", "cp852")), key=_polishness)


def _polishness(text: str) -> int:
    return sum(map(text.count, _POLISH[:9])) * 2 + sum(map(text.count, _POLISH[9:])) - text.count("\ufffd")


def _undo_wrong_code_page(text: str) -> str:
    if re.search("Å[‚\x82›\x9b¼]|Ä[…\x85™\x99]|Ĺ[‚›Ľ]", text):
        import ftfy  # slow to load, and rarely needed

        text = ftfy.fix_encoding(text)
    if len(re.findall("[a-zA-Z][³ê£Ê][a-zA-Z]", text)) > sum(map(text.count, "łęŁĘ")):
        return max((_respell(text, "cp1252", page) for page in ("cp1250", "iso8859-2")), key=_polishness)
    # The two Polish code pages differ only in ą, ś and ź.
    swapped = (_respell(text, "cp1250", "iso8859-2"), _respell(text, "iso8859-2", "cp1250"))
    return text if sum(map(text.count, "ąśĄŚ")) or "ł" not in text else max((text, *swapped), key=_polishness)


def _respell(text: str, taken_for: str, written_in: str) -> str:
    letters = {}
    for letter in _POLISH:
        byte = letter.encode(written_in)
        letters[ord(byte.decode(taken_for, errors="ignore") or byte.decode("latin-1"))] = letter
        letters.setdefault(byte[0], letter)
    kept = {match.start() for match in _REAL_SUPERSCRIPT.finditer(text)}
    return "".join(old if index in kept else letters.get(ord(old), old) for index, old in enumerate(text))
