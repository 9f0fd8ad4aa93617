"""Whether two readings of a word say the same, and how the word is best written."""

import re
from functools import lru_cache
from itertools import accumulate

from rapidfuzz.distance import Levenshtein

from extractor.polish.text import fold

DECIMAL = re.compile(r"[^\w.,]*(\d{1,3} )?\d+[.,]\d+([^\d.,]\D*|[.,])?")
BARE_METRE = re.compile(r"(?<=[/(\[])m(?=[])/.,]|$)")  # which may have lost its ³
AMBIGUOUS_DECIMAL = re.compile(r"\D*[1-9]\d{0,2}[.,]\d{3}\D*")  # with a dot, it would be thousands

_LOOKALIKES = str.maketrans("—–−‒lio×÷•·,[]{}¹²³⁴", "----110x+**.()()1234")
_SLIPS = tuple(
    (re.compile(slip), meant)
    for slip, meant in (
        (r"^[lIij1|{T](?=(gr|z[łl}|]?|kWh|MWh)[/\])]|m³$)", "["),
        (r"(?<=[³hc])[}lj1|](?=[.,]?$)(?<=[/-]..)|(?<=/m³)[}lj1|](?=[.,]?$)", "]"),
        (r"(?<![a-zA-Z]{2})m(?: ?[3³](?!\d)|[*?'’”\"°%>]+(?!\w))", "m³"),
        (r"(?<![a-zA-Z])zż?[łltkV1I!|}]{1,2}(?![a-zA-Z\d])|(?<![a-zA-Z])z(?=/)", "zł"),
        (r"(?<=^\[)2[1łl](?=/)", "zł"),
        (r"\bz[łb]?(?=\(m³)", "zł/"),
        (r"(?<=/m)[}'’](?=[]}])", "³"),
        (r"\{", "["),
        (r"^[hb][]}ł|jl]$", "h]"),
        (r"(?<=/rok)[ł|jl1]$", "]"),
        (r"^(\d{1,3}(\.\d{3})+)\.(?=\d\d$)", r"\1,"),
        (r"^([1-9]\d{0,2}),(\d{3})[.,](?=\d\d$)", r"\1.\2,"),
        (r"m[-·~][cC]\b", "m-c"),
        (r"\b(z[łl]|gr)[łlIiVvy]?(?=m-c|m³|kWh|MWh)", r"\1/"),
        (r"^(\W?)w(?=-\d)", r"\1W"),
        (r"^(\W?)s(?=-\d)", r"\1S"),
        (r"\}", "]"),
        (r"(?<=^[A-Z]-)[Oo](?=[_.,]|$)", "0"),
        (r"(?<=^W)[Il](?=[.,]?$)", "1"),
        (r"\bk[Ww]{1,2}[hb]", "kWh"),
        (r"(?<=[h³]/)b\b", "h"),
        (r"(?:(?<=-\d)|(?<=^zł))(?=(za|na|do|od|oraz|lub)$)", " "),
        (r"\b(Sp\. ?z ?)?[0oO][.,][0oO]\.(?!\d)", r"\1o.o."),
    )
)
_EDGES = re.compile(r"^[„”\"'‘’`.,:;_ ]+(?!\d)|^[„”\"'‘’` ]+|[„”\"'‘’`.,:;_ ]+$")
_SYMBOL_DASH = re.compile(r"(?<=[A-Za-zŁł]) ?[-–—]+ ?(?=[\dOolIł](?![a-z]{2}))")
_TWO_CASES = re.compile(r"\b(wW|Ww|sS|Ss|xX|Xx|cC|Cc)(?![a-z])")  # Tesseract writes both where it cannot choose
_UNIT = re.compile(r"z1|gr|wh|mj|mg|ug|m3|m-c|/(h|r0k)")
# What Tesseract writes for the characters that its Polish model lacks.
_STAND_INS = {"1": "[1|!]", "≤": r"(?:[^>]|<\D)", "≥": r"(?:[^<]|>\D)", "§": ".", "ø": ".?", "*": r"\D", "°": r"\D"}
# A unit is known by its letters. Its brackets and slashes are thin, and come out as anything.
_UNIT_STAND_INS = {
    **dict.fromkeys("()/-", r"[^2-689mhk]?"),
    "u": "[upynj1]{1,2}",
    "3": "[^mhk]{0,2}",
    "1": "[1tf|!]{1,2}",
}
_DIGIT_TWINS = str.maketrans("lIOo", "1100")


@lru_cache(maxsize=4000)
def gist(text: str) -> str:
    """What is left of a reading without the differences that cannot change its meaning, or are settled apart."""
    text = tidy(text).replace("µ", "u").replace("m²", "m³")
    text = _SYMBOL_DASH.sub("", _TWO_CASES.sub(lambda both: both[0][0], text))
    text = re.sub(r"[ _]|(?<=\d)\.(?=\d{3},\d)", "", _EDGES.sub("", text)) or text.strip()
    return re.sub(r"-+", "-", fold(text.translate(_LOOKALIKES)).translate(_LOOKALIKES))


def confirms(tesseract: str, rapid: str) -> bool:
    """Whether Tesseract saw what RapidOCR did, as far as Tesseract can write it."""
    wanted = gist(rapid)
    is_unit = _UNIT.search(wanted) and not re.search(r"(?<!m)\d", rapid)
    stand_ins = _STAND_INS | _UNIT_STAND_INS if is_unit else _STAND_INS
    pattern = "".join(stand_ins.get(character, re.escape(character)) for character in wanted)
    if "_" in rapid:  # which Tesseract may take for a dot or a dash
        pattern = re.sub(r"(?=[a-z01]{2}$)", "[-.]?", pattern, count=1)
    return bool(wanted) and re.fullmatch(pattern.replace("m3", "m[^mhk/]{0,2}"), gist(tesseract)) is not None


def with_separator(number: str, separator: str) -> str:
    return re.sub(r"(?<=\d)[.,](?=\d)", separator, number)


def best_spelling(rapid: str, other: str) -> str:
    """Of two readings that agree: RapidOCR's signs and case, with the other's spaces, digits and Polish letters."""
    if other.strip(".,:;").isalpha() and fold(other) == fold(rapid) and len(other) > 3:
        return other
    mine, theirs = list(rapid.replace(" ", "")), other.replace(" ", "")
    spaces, their_spaces = _spaces(rapid), _spaces(other)
    for step in Levenshtein.opcodes(_for_alignment("".join(mine)), _for_alignment(theirs)):
        if step.tag not in ("equal", "replace"):
            continue
        for at, their_at in enumerate(range(step.dest_start, step.dest_end), step.src_start):
            if _is_better(theirs[their_at], mine[at], rapid):
                mine[at] = theirs[their_at]
            # Readers miss spaces more often than they invent them, except within a number or a symbol.
            if re.search(r"\d[,.]\d", "".join(mine[max(at - 2, 0) : at + 2])) and their_at not in their_spaces:
                spaces.discard(at)
            elif their_at in their_spaces and not re.search(r"[,._]", "".join(mine[max(at - 1, 0) : at + 1])):
                spaces.add(at)
    text = "".join(" " * (at in spaces and at > 0) + letter for at, letter in enumerate(mine))
    return tidy(text.replace(" ", "_") if "_" in other.strip("_") and "_" not in text else re.sub("_ | _", "_", text))


def _spaces(text: str) -> set[int]:
    """Before which of its other characters the text has a space."""
    return set(accumulate(map(len, text.split()[:-1])))


def _is_better(theirs: str, mine: str, word: str) -> bool:
    # Tesseract makes an Ł of the L in a group's symbol, and is right about the one in a clerk's initials.
    plain = fold(theirs).upper() if theirs.isupper() and re.search(r"20\d\d[./]", word) else fold(theirs)
    accented = not theirs.isascii() and theirs.isalpha() and plain == mine
    numeral = theirs.isdigit() and mine.translate(_DIGIT_TWINS) == theirs and not re.search("[IVX]{2}", word)
    return accented or numeral or (mine, theirs) == (",", ".")


@lru_cache(maxsize=4000)
def tidy(text: str) -> str:
    """Mend the slips that can be read only one way."""
    for slip, meant in _SLIPS:
        text = slip.sub(meant, text)
    return text


def share_out(reading: str, words: list[str]) -> list[str]:
    """Part a reading of several words as `words` are parted."""
    if len(words) == 1:
        return [reading.strip()]
    owners = [index for index, word in enumerate(words) for _ in word.replace(" ", "")]
    letters, spaces = reading.replace(" ", ""), _spaces(reading)
    if not owners:
        return [reading.strip()] + [""] * (len(words) - 1)
    shares = [""] * len(words)
    for step in Levenshtein.opcodes(_for_alignment("".join(words).replace(" ", "")), _for_alignment(letters)):
        parted = False
        for offset, at in enumerate(range(step.dest_start, step.dest_end)):
            parted |= at in spaces
            # An extra character between two words goes with the first, unless a space comes before it.
            position = max(step.src_start - (not parted), 0) if step.tag == "insert" else step.src_start + offset
            shares[owners[min(position, len(owners) - 1)]] += " " * (at in spaces) + letters[at]
    return [share.strip() for share in shares]


def _for_alignment(text: str) -> list[str]:
    return [letter.lower().translate(_LOOKALIKES).replace("≤", "<").replace("≥", ">") for letter in text]
