"""Whether two readings of a word say the same, and how the word is best written."""

import re

from rapidfuzz.distance import Levenshtein


def fold(text: str) -> str:
    return text.lower().translate(str.maketrans("ąćęłńóśźż", "acelnoszz"))


_LOOKALIKES = str.maketrans("—–−‒li|!o×•·µ[]{}¹²³⁴", "----11110x**u()()1234")
_CUBIC = re.compile(r"(?<![a-zA-Z]{2})m ?(?:[3³]|[*?'’”\"°%>²]+(?![\w]))")
_ZLOTY = re.compile(r"(?<![a-zA-Z])z[łlt1I!ł]{1,2}(?![a-zA-Z\d])|(?<![a-zA-Z])z(?=/)")
_EDGES = re.compile(r"^[„”\"'‘’`.,:;_ ]+(?!\d)|^[„”\"'‘’` ]+|[„”\"'‘’`.,:;_ ]+$")
# Between digits a dot can only be a comma that lost its tail, unless it could be parting thousands.
_PLAIN_DECIMAL = re.compile(r"(?<![\d.,])(0(?=[.,]\d)|\d+(?=[.,](?:\d{1,2}|\d{4,})(?!\d)))[.,](?=\d+(?![.,]?\d))")
# What Tesseract writes for the characters that its Polish model lacks.
_STAND_INS = {"≤": r"(?:[^>]|<\D)", "≥": r"(?:[^<]|>\D)", "_": r"\D?", "u": "[upy]", "§": ".", "*": r"\D", "°": r"\D"}
_DIGIT_TWINS = str.maketrans("lI|!Oo", "111100")


def gist(text: str) -> str:
    """What is left of a reading without the differences that cannot change its meaning."""
    text = _ZLOTY.sub("zl", _CUBIC.sub("m3", text.replace("µ", "u")))
    text = _EDGES.sub("", text).replace(" ", "") or text.strip()
    text = re.sub(r"-+", "-", fold(text.translate(_LOOKALIKES)).translate(_LOOKALIKES))
    return _PLAIN_DECIMAL.sub(r"\1,", text)


def confirms(tesseract: str, rapid: str) -> bool:
    """Whether Tesseract saw what RapidOCR did, as far as Tesseract can write it."""
    wanted = gist(rapid)
    pattern = "m[^m/]{0,2}".join(
        "".join(_STAND_INS.get(character, re.escape(character)) for character in part) for part in wanted.split("m3")
    )
    return bool(wanted) and re.fullmatch(pattern, gist(tesseract)) is not None


def best_spelling(rapid: str, other: str) -> str:
    """Of two readings that agree: RapidOCR's signs and case, with the other's commas, digits and Polish letters."""
    if other.strip(".,:;").isalpha() and fold(other) == fold(rapid) and len(other) > 3:
        return other
    letters = list(rapid)
    for edit in Levenshtein.editops(rapid, other):
        if edit.tag == "replace":
            mine, theirs = rapid[edit.src_pos], other[edit.dest_pos]
            accented = not theirs.isascii() and theirs.isalpha() and fold(theirs) == mine
            numeral = theirs.isdigit() and mine.translate(_DIGIT_TWINS) == theirs and not re.search("[IVX]{2}", rapid)
            if accented or numeral or (mine, theirs) == (".", ","):
                letters[edit.src_pos] = theirs
    return tidy("".join(letters))


def tidy(text: str) -> str:
    text = _ZLOTY.sub("zł", _CUBIC.sub("m³", text))
    return re.sub(r"(?<=\d) ?, ?(?=\d)", ",", text) if re.fullmatch(r"[\d ]+ ?, ?\d+", text) else text


def share_out(reading: str, words: list[str]) -> list[str]:
    """Part a reading of several words as `words` are parted."""
    if len(words) == 1:
        return [reading.strip()]
    if len(parts := reading.split()) == len(words) and all(
        abs(len(part) - len(word)) <= 1 for part, word in zip(parts, words, strict=True)
    ):
        return parts
    joined = " ".join(words)
    shares = [""] * len(words)
    for step in Levenshtein.opcodes(joined, reading):
        for offset, character in enumerate(reading[step.dest_start : step.dest_end]):
            position = step.src_start if step.tag == "insert" else step.src_start + offset
            shares[joined.count(" ", 0, position)] += character
    return [share.strip() for share in shares]
